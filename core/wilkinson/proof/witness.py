"""Upper bounds: matrices that have an exactly multiple eigenvalue."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import lcm

from wilkinson.arithmetic.gaussian import Gaussian, GaussianMatrix
from wilkinson.matrices.rational import ComplexRational, RationalMatrix
from wilkinson.proof.refusal import require


@dataclass(frozen=True)
class MatrixWitness:
    """A rational matrix B with a multiple eigenvalue.

    The proof is `matrix` alone. The rest describes it: `eigenvalue` is accurate to the working
    precision, and `rank` is that of the optimal perturbation which B − A approximates.
    """

    matrix: RationalMatrix
    eigenvalue: ComplexRational
    multiplicity: int
    rank: int


@dataclass(frozen=True)
class VectorWitness:
    """A number λ and vectors u ⊥ v. They stand for A + E, where R = λI − A and

        E = R·v·vᴴ/‖v‖² + u·uᴴ·R/‖u‖² − u·(uᴴ·R·v)·vᴴ/(‖u‖²·‖v‖²)

    is the least matrix with (A + E)·v = λv and uᴴ·(A + E) = λuᴴ. An eigenvalue whose left and
    right eigenvectors are orthogonal is multiple.
    """

    eigenvalue: ComplexRational
    left: Sequence[Gaussian]
    right: Sequence[Gaussian]

    @property
    def is_real(self) -> bool:
        return not self.eigenvalue.im and not any(x.im for x in (*self.left, *self.right))

    def squared_parts(self, a: RationalMatrix) -> tuple[Fraction, Fraction, Fraction]:
        """‖E‖² in three parts: from uᴴ·R·v, from the rest of R·v, and from the rest of uᴴ·R."""
        u, v, rv, ur, denominator = self._images(a)
        uu, vv = u.squared_norm(), v.squared_norm()
        require(uu > 0 and vv > 0, "a vector of the witness is zero")
        require(
            not (u.adjoint() @ v).squared_norm(),
            "the witness's vectors are not orthogonal, so its eigenvalues may be distinct",
        )
        shared = Fraction((ur @ v).squared_norm(), uu * vv * denominator**2)
        column = Fraction(rv.squared_norm(), vv * denominator**2)
        row = Fraction(ur.squared_norm(), uu * denominator**2)
        return shared, column - shared, row - shared

    def applied_to(self, a: RationalMatrix) -> RationalMatrix:
        """A + E."""
        u, v, rv, ur, denominator = self._images(a)
        uu, vv = u.squared_norm(), v.squared_norm()
        change = (rv * Gaussian(uu) - u @ (ur @ v)) @ v.adjoint() + u @ (ur * Gaussian(vv))
        cleared, own = GaussianMatrix.cleared(a)
        total = change + cleared * Gaussian(denominator // own * uu * vv)
        return total.times(Fraction(1, denominator * uu * vv))

    def _images(
        self, a: RationalMatrix
    ) -> tuple[GaussianMatrix, GaussianMatrix, GaussianMatrix, GaussianMatrix, int]:
        """u, v, d·R·v, d·uᴴ·R and the denominator d."""
        u, v = (GaussianMatrix.of([[x] for x in vector]) for vector in (self.left, self.right))
        cleared, own = GaussianMatrix.cleared(a)
        re, im = self.eigenvalue.re, self.eigenvalue.im
        d = lcm(own, re.denominator, im.denominator)
        value, factor, row = Gaussian(int(re * d), int(im * d)), Gaussian(d // own), u.adjoint()
        return u, v, v * value - cleared @ v * factor, row * value - row @ cleared * factor, d
