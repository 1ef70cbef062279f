"""Witnesses from vectors that are nearly orthogonal, and two that cost no search."""

from fractions import Fraction
from itertools import permutations

from wilkinson.arithmetic.gaussian import Gaussian
from wilkinson.matrices.rational import ComplexRational, RationalMatrix
from wilkinson.proof.witness import VectorWitness
from wilkinson.search.complex.singular_values import Vector, dot
from wilkinson.search.modes import Modes


def orthogonalised(eigenvalue: ComplexRational, left: Vector, right: Vector) -> VectorWitness:
    length, overlap = dot(left, left).re, dot(left, right)
    right = [y * length - x * overlap for x, y in zip(left, right, strict=True)]
    return VectorWitness(eigenvalue, left, right)


def modal_witness(modes: Modes, real: bool) -> VectorWitness:
    """The left eigenvector of λ_i is orthogonal to the right one of λ_j. That gives a distance of
    about |λ_i − λ_j|. For a conjugate pair, the real part of one and the imaginary of the other do.
    """
    eigenvalues = modes.form.eigenvalues

    def is_allowed(i: int, j: int) -> bool:
        first, second = eigenvalues[i], eigenvalues[j]
        return not real or not (first.im or second.im) or first == second.conjugate()

    pairs = [(i, j) for _, i, j in modes.pairs if is_allowed(i, j)]
    i, j = min(pairs, key=lambda pair: (eigenvalues[pair[0]] - eigenvalues[pair[1]]).norm())
    left = [x.conjugate() for x in modes.form.left.rows()[i]]
    right = [row[j] for row in modes.form.right.rows()]
    if real:
        left = [Gaussian(x.re) for x in left]
        right = [Gaussian(x.im if eigenvalues[j].im else x.re) for x in right]
    return orthogonalised((eigenvalues[i] + eigenvalues[j]).times(modes.unit / 2), left, right)


def crude_witness(a: RationalMatrix) -> VectorWitness:
    """The best with u and v among the coordinate vectors."""
    re, im, denominator = a.cleared()
    entries = [list(map(Gaussian, *parts)) for parts in zip(re, im, strict=True)]
    order = range(a.order)
    rows = [sum(entries[i][j].norm() for j in order if j != i) for i in order]
    columns = [sum(entries[i][j].norm() for i in order if i != j) for j in order]

    def doubled_cost(pair: tuple[int, int]) -> int:
        i, j = pair
        gap = (entries[i][i] - entries[j][j]).norm()
        return 2 * (rows[i] + columns[j] - entries[i][j].norm()) + gap

    i, j = min(permutations(order, 2), key=doubled_cost)
    eigenvalue = (entries[i][i] + entries[j][j]).times(Fraction(1, 2 * denominator))
    left, right = ([Gaussian(int(k == index)) for k in order] for index in (i, j))
    return VectorWitness(eigenvalue, left, right)
