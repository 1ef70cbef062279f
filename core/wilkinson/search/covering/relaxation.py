"""Multipliers for one block T = [a β; −γ a], by the method of centres.

With K·(v₁, v₂) = AV − VT, a level ℓ is proved when

    F = KᵀK + I₂⊗zzᵀ − (ℓ² + |z|²)/2·I − [m p; p −m]⊗I

is positive definite. Newton's method maximises log det F, which leaves the most room for
interpolation. It is concave in zzᵀ though not in z, so a step may need damping.
"""

from typing import NamedTuple

from wilkinson.arithmetic.gaussian import Gaussian
from wilkinson.search.covering.space import Dense, Space
from wilkinson.search.real.scalars import Real, rough_root

_PATIENCE = 60


class Centre(NamedTuple):
    """Multipliers that prove ℓ² = `square`, and with the `room` that they have, `height`."""

    m: Real
    p: Real
    z: Dense
    square: Real
    room: Real

    @property
    def height(self) -> Real:
        return self.square + self.room


def residual_form(space: Space, point: Gaussian, beta: int) -> Dense:
    """KᵀK."""
    m, unit = space.shifted(point), space.identity
    up = space.real(beta)
    down = space.real(point.im) ** 2 / up
    gram, cross = m.T @ m, m.T * down - m * up
    return space.dense.blocks(
        [[gram + unit * (up * up), cross], [cross.T, gram + unit * (down * down)]]
    )


def multiplier_form(space: Space, centre: Centre) -> Dense:
    """F − KᵀK."""
    m, p, z, square, _ = centre
    unit, outer = space.identity, z @ z.T
    shift, side = (square + space.dense.inner(z, z)) / 2, unit * -p
    return space.dense.blocks(
        [[outer - unit * (shift + m), side], [side, outer - unit * (shift - m)]]
    )


class Relaxation:
    def __init__(self, space: Space, point: Gaussian, beta: int) -> None:
        self._space, self._dense = space, space.dense
        self._residual = residual_form(space, point, beta)

    def form(self, centre: Centre) -> Dense:
        """F."""
        return self._residual + multiplier_form(self._space, centre)

    def centre(self, goal: Real, start: Centre | None) -> Centre:
        """For ℓ² = `goal` or, if that is out of reach, for nearly the most that is not."""
        space, n = self._space, self._space.order
        here, (factor, value) = self._feasible(start or self._cold(goal), goal)
        for _ in range(_PATIENCE):
            space.spend(newton_cost(n))
            inverse = self._dense.inverse(factor)
            room = 2 / self._dense.trace(inverse)
            (dm, dp, *dz), gain = self._newton(inverse, here.z)
            here, lack = here._replace(room=room), goal - here.square
            is_stalled = 12 * room < lack or 10**6 * room < goal
            if 50 * gain < min(max(room / goal, space.one / 10**4), 1) and (not lack or is_stalled):
                break
            length = space.one if gain * 4 < 1 else 1 / rough_root(1 + gain)
            rise = lack * 0 if is_stalled or gain > 2 else min(lack, room * 7 / 10)
            for _ in range(12):
                square = goal if rise == lack else here.square + rise
                z = here.z + space.column(dz) * length
                trial = Centre(here.m + dm * length, here.p + dp * length, z, square, room)
                found = self._dense.cholesky(self.form(trial))
                if found and found[1] > value - 3 * float(rise / room):
                    here, (factor, value) = trial, found
                    break
                length, rise = length / 2, rise / 2
            else:
                break
        return here

    def _cold(self, goal: Real) -> Centre:
        """z along the direction that costs least."""
        space, dense, n = self._space, self._dense, self._space.order
        inverse = dense.inverse(dense.cholesky(self._residual + space.wide_identity * goal)[0])
        z = dominant(space, inverse[:n, :n] + inverse[n:, n:])
        return Centre(goal * 0, goal * 0, z * rough_root(goal), goal, goal)

    def _feasible(self, start: Centre, goal: Real) -> tuple[Centre, tuple[Dense, float]]:
        """The same multipliers, at a level so low that F is safely definite."""
        size = self._dense.inner(start.z, start.z)
        if size * 100 < goal:  # At z = 0 its gradient vanishes.
            start = start._replace(z=self._cold(goal).z)
        drop = goal * 0
        while not (found := self._dense.cholesky(self.form(start._replace(square=goal - drop)))):
            self._space.spend(newton_cost(self._space.order) / 4)
            drop = 4 * drop or abs(goal - start.square) + start.room
        start = start._replace(square=goal - 3 * drop / 2)
        return start, self._dense.cholesky(self.form(start)) if drop else found

    def _newton(self, inverse: Dense, z: Dense) -> tuple[list[Real], Real]:
        """The step in (m, p, z), and twice the gain in log det F that it promises."""
        space, dense, n = self._space, self._dense, self._space.order
        inner, trace = dense.inner, dense.trace
        a, b, c = inverse[:n, :n], inverse[:n, n:], inverse[n:, n:]
        bt = b.T
        az, bz, btz, cz = a @ z, b @ z, bt @ z, c @ z
        aa, bb, cc, ab, bc = inner(a, a), inner(b, b), inner(c, c), inner(a, b), inner(b, c)
        total = trace(a) + trace(c)
        even, odd = a @ az + bt @ bz, b @ btz + c @ cz
        with_m = z * (aa - cc) - (even - odd) * 2
        with_p = (z * (ab + bc) - (a @ btz + b @ az + bt @ cz + c @ bz)) * 2
        with_shift = z * ((aa + 2 * bb + cc) / 4) - (even + odd)
        half = (
            dense.blocks([[az, cz, bz * 2, with_shift * 2]]) @ dense.blocks([[az, cz, btz, z]]).T
            + a * (inner(z, az) - 1)
            + c * (inner(z, cz) - 1)
            + b * (2 * inner(z, bz))
        )
        mixed = 2 * (ab - bc)
        corner = dense.matrix([[aa - 2 * bb + cc, mixed], [mixed, 2 * (inner(a, c) + inner(b, bt))]])
        side, main = dense.blocks([[with_m, with_p]]), half + half.T
        top = space.column([trace(c) - trace(a), -2 * trace(b)])
        gradient = dense.blocks([[top], [(az + cz) * 2 - z * total]])
        for damping in (100, 103, 120, 220, 10**4):
            shifted = main + space.identity * (total * damping / 100)
            if found := dense.cholesky(dense.blocks([[corner, side.T], [side, shifted]])):
                step = dense.solve(found[0], gradient)
                return space.entries(step), inner(step, gradient)
        return [total * 0] * (n + 2), total * 0


def dominant(space: Space, matrix: Dense, sweeps: int = 4) -> Dense:
    """Roughly, the unit eigenvector of the largest eigenvalue of a semidefinite matrix."""
    diagonal = [row[i] for i, row in enumerate(space.dense.rows(matrix))]
    best = diagonal.index(max(diagonal))
    vector = matrix[:, best : best + 1]
    for _ in range(sweeps):
        vector = matrix @ (vector * (1 / rough_root(space.dense.inner(vector, vector))))
    return vector * (1 / rough_root(space.dense.inner(vector, vector)))


def newton_cost(order: int) -> float:
    return 250 + order**3 / 60
