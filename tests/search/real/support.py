import random
from fractions import Fraction

import sympy
from sympy.polys.matrices import DomainMatrix

from wilkinson.host import DEFAULT_HOST
from wilkinson.matrices.rational import RationalMatrix
from wilkinson.search.complex.landscape import Landscape
from wilkinson.search.complex.saddles import Saddles
from wilkinson.search.modes import find_modes, size_of
from wilkinson.search.real.distance import nearest_real


def random_matrix(seed):
    """Orders 3 to 8 in turn; small integers, Gaussian decimals, or a skew part that dominates."""
    generator = random.Random(seed)
    order, kind = range(3 + seed % 6), seed // 6 % 3
    if kind == 0:
        return [[Fraction(generator.randint(-9, 9)) for _ in order] for _ in order]
    rows = [[Fraction(round(generator.gauss(0, 1000)), 1000) for _ in order] for _ in order]
    if kind == 1:
        return rows
    return [[rows[i][j] - rows[j][i] / 2 for j in order] for i in order]


def exact(matrix):
    rows = matrix.re if isinstance(matrix, RationalMatrix) else matrix
    return sympy.Matrix([list(map(Fraction, row)) for row in rows])


def multiplicity(matrix):
    """The largest of any eigenvalue, by SymPy."""
    coefficients = DomainMatrix.from_Matrix(exact(matrix)).to_field().charpoly()
    _, factors = sympy.Poly(coefficients, sympy.Dummy(), domain="QQ").sqf_list()
    return max(power for _, power in factors)


def squared_distance(first, second):
    total = sum(x * x for x in exact(first) - exact(second))
    return Fraction(total.p, total.q)


def search(rows, bits=56, host=DEFAULT_HOST):
    """The witness, which is checked, and its squared distance."""
    a = RationalMatrix.of([map(Fraction, row) for row in rows])
    modes = find_modes(lambda _: (a, Fraction(0)), size_of(a), 60, DEFAULT_HOST)
    saddles = Saddles(Landscape(modes, DEFAULT_HOST)).lowest(6)
    # The saddles are rough, and a floor that is too high would end the search early.
    witness = nearest_real(a, saddles, saddles[0].level * Fraction(999, 1000), bits, host)
    assert witness.matrix.is_real and multiplicity(witness.matrix) == witness.multiplicity >= 2
    return witness, squared_distance(a, witness.matrix)
