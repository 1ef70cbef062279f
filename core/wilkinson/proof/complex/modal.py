"""Lower bounds on σ_min(ζI − A) from an approximate eigendecomposition.

All numbers are Gaussian integers. For any V, W and Λ = diag(λ_j), with VW near enough to a multiple
of I, the matrix Ã = VΛV⁻¹ has exactly the eigenvalues λ_j, lies near A, and has the resolvent

    (ζI − Ã)⁻¹ = V·D(ζ)·W·(VW)⁻¹,  D(ζ) = diag(1/(ζ − λ_j)).
"""

from collections.abc import Sequence
from math import isqrt
from operator import mul
from typing import Any

from wilkinson.arithmetic.gaussian import Gaussian, GaussianMatrix
from wilkinson.proof.refusal import require


def ceil_sqrt(value: int) -> int:
    return isqrt(value) + 1


def _ceil_div(dividend: int, divisor: int) -> int:
    return -(-dividend // divisor)


class ModalForm:
    """`drift` ≥ ‖A − Ã‖; `weights[j]` ≥ ‖v_j‖·‖w_j‖; `floor` ≤ σ_min(VW)."""

    def __init__(
        self,
        a: GaussianMatrix,
        eigenvalues: Sequence[Gaussian],
        right: GaussianMatrix,
        left: GaussianMatrix,
        shift: int,
    ) -> None:
        self.eigenvalues, self.right, self.left, self.shift = eigenvalues, right, left, shift
        self.a, self.makings = a, (a, eigenvalues, right, left, shift)
        scale = 1 << shift
        self.floor = scale - ceil_sqrt((right @ left).minus(Gaussian(scale)).squared_norm())
        require(self.floor > 0, "the left eigenvectors do not invert the right ones")

        # A − Ã = (AV − VΛ)·W·(VW)⁻¹
        residual = (a @ right - right @ GaussianMatrix.diagonal(eigenvalues)) @ left
        self.drift = _ceil_div(ceil_sqrt(residual.squared_norm()), self.floor)

        g, h = (right.adjoint() @ right).rows(), (left @ left.adjoint()).rows()
        order = range(len(eigenvalues))
        self.weights = [ceil_sqrt(g[j][j].re * h[j][j].re) for j in order]
        # ‖V·diag(r)·W‖_F² = r·form·rᴴ for a row r. The form is kept to within 2^dropped an entry.
        self._dropped = max(2 * min(self.weights).bit_length() - 40, 0)
        products = [[g[j][i] * h[i][j] >> self._dropped for j in order] for i in order]
        self._form = GaussianMatrix.of(products)
        # ‖V‖·‖W‖ ≤ condition, by Gershgorin's theorem.
        self.condition = ceil_sqrt(_largest_row_sum(g) * _largest_row_sum(h))
        # Reciprocals are integers over this denominator.
        self._one = 1 << max(x.bit_length() for x in eigenvalues) + 32
        self._known: dict[tuple[Any, ...], int] = {}

    def on_disc(self, centre: Gaussian, radius: int) -> int:
        """A lower bound on σ_min(ζI − A) for |ζ − centre| ≤ radius; it may be negative."""
        return self._clearance(centre, radius, None)

    def on_circle(self, index: int, radius: int) -> int:
        """The same for |ζ − λ_index| = radius; negative if the circle holds another λ_j."""
        return self._clearance(self.eigenvalues[index], radius, index)

    def _clearance(self, *place: Any) -> int:
        if place not in self._known:
            self._known[place] = self._resolvent_clearance(*place) - self.drift
        return self._known[place]

    def _resolvent_clearance(self, centre: Gaussian, radius: int, own: int | None) -> int:
        """The bound for Ã. With r_j = 1/(centre − λ_j) and r_own = 0, ‖V·D(ζ)·W‖ is at most both

        ‖V·diag(r)·W‖_F + Σ weights[j]·|1/(ζ − λ_j) − r_j|  and  condition/min|ζ − λ_j|.
        """
        one = self._one
        xs, ys, gaps, spread = [], [], [], 0
        for j, ((re, im), weight) in enumerate(zip(self.eigenvalues, self.weights, strict=True)):
            x, y = centre.re - re, centre.im - im
            norm = x * x + y * y
            distance = isqrt(norm)
            gap = radius if j == own else distance - radius
            if gap <= 0:
                return 0
            gaps.append(gap)
            xs.append(one * x // norm if norm else 0)
            ys.append(-one * y // norm if norm else 0)
            # The 3 covers the rounding of r_j, and of this quotient.
            spread += weight * (3 + (one * radius // (distance * gap) if norm else one // gap))
        (re_row,), (im_row,) = (GaussianMatrix.of_parts([xs], [ys]) @ self._form).parts()
        square = sum(map(mul, re_row + im_row, xs + ys)) + sum(map(abs, xs + ys)) ** 2
        frobenius = ceil_sqrt(square << self._dropped)
        return max(
            self.floor * one // (frobenius + spread), self.floor * min(gaps) // self.condition
        )


def _largest_row_sum(rows: list[list[Gaussian]]) -> int:
    return max(sum(abs(re) + abs(im) for re, im in row) for row in rows)
