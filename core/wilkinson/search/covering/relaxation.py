"""Multipliers for one block T = [a β; −γ a], by the method of centres.

With K·(v₁, v₂) = AV − VT, a level ℓ is proved when

    F = KᵀK + I₂⊗zzᵀ − (ℓ² + |z|²)/2·I − [m p; p −m]⊗I

is positive definite. Newton's method maximises log det F, which leaves the most room for
interpolation. It is concave in zzᵀ though not in z, so a step may need damping.
"""

from collections.abc import Iterator
from typing import NamedTuple

from wilkinson.arithmetic.gaussian import Gaussian
from wilkinson.search.covering.space import Dense, Space
from wilkinson.search.real.scalars import Real, rough_root

_PATIENCE = 60
# |z|² is held to about so many times the height: a long z turns, and interpolates badly.
_LONGEST_Z = 64


class Centre(NamedTuple):
    """Multipliers that prove ℓ² = `square`, and with the `room` that they have, `height`."""

    m: Real
    p: Real
    z: Dense
    square: Real
    room: Real

    @property
    def ease(self) -> Real:
        """The square of the share by which β² may change before these multipliers give out."""
        return self.room / (self.room + abs(self.m) + abs(self.p))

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
        self._space, self._dense, self._place = space, space.dense, (point, beta)
        self._residual = residual_form(space, point, beta)

    def form(self, centre: Centre) -> Dense:
        """F."""
        return self._residual + multiplier_form(self._space, centre)

    def centre(self, goal: Real, start: Centre | None, stiffness: Real = 0) -> Centre:
        """For ℓ² = `goal` or, if that is out of reach, for nearly the most that is not.

        m² + p² is held down in proportion to the `stiffness`.
        """
        space, dense = self._space, self._dense
        here, (factor, value) = self._feasible(start, goal)
        for _ in range(_PATIENCE):
            space.spend(newton_cost(space.order))
            local = _Expansion(space, dense.inverse(factor))
            room, lack = 2 / rough_root(local.square), goal - here.square
            here, scale = here._replace(room=room), _LONGEST_Z * (goal if lack else goal + room)
            dm, dp, dz, gain = local.newton(here, scale, stiffness)
            is_high = not lack or 12 * room < lack or 10**6 * room < goal
            if is_high and 20 * gain < min(max(room / goal, space.one / 10**4), 1):
                break
            bend_m, bend_p = local.bend(dz)
            length = space.one if gain < 1 else 1 / rough_root(gain)
            rise = lack * 0 if is_high or gain > 4 else min(lack, room * 3 / 4)
            for _ in range(12):
                m = here.m + (dm + bend_m * length) * length
                p = here.p + (dp + bend_p * length) * length
                square = goal if rise == lack else here.square + rise
                trial = Centre(m, p, here.z + dz * length, square, room)
                found = dense.cholesky(self.form(trial))
                old, new = (
                    dense.inner(x.z, x.z) / scale + stiffness * (x.m**2 + x.p**2) / 2
                    for x in (here, trial)
                )
                if found and found[1] > value + float(new - old - rise * local.trace):
                    here, (factor, value) = trial, found
                    break
                length, rise = length / 2, rise / 2
            else:
                break
        return here

    def _feasible(self, start: Centre | None, goal: Real) -> tuple[Centre, tuple[Dense, float]]:
        """The start's multipliers, at a level so low that F is definite; or else a fresh start."""
        space, dense, n = self._space, self._dense, self._space.order
        if start is not None:
            if dense.inner(start.z, start.z) * 100 < goal:  # At 0 its gradient vanishes.
                start = start._replace(z=self._softest(goal) * (rough_root(goal) / 4))
            drop = goal * 0
            while drop < 8 * goal:
                space.spend(newton_cost(n) / 4)
                if found := dense.cholesky(self.form(start._replace(square=goal - drop))):
                    start = start._replace(square=goal - 3 * drop / 2)
                    return start, dense.cholesky(self.form(start)) if drop else found
                drop = 4 * drop or abs(goal - start.square) + min(start.room, goal / 4)
        start = Centre(goal * 0, goal * 0, self._softest(goal) * rough_root(goal), goal, goal)
        if not (found := dense.cholesky(self.form(start))):
            start = start._replace(square=-2 * goal)
        return start, found or dense.cholesky(self.form(start))

    def _softest(self, goal: Real) -> Dense:
        n, inverse = self._space.order, resolvent(self._space, *self._place, goal)
        return dominant(self._space, inverse[:n, :n] + inverse[n:, n:])


class _Expansion:
    """log det F to second order, from the blocks of F⁻¹ = [a b; bᵀ c]."""

    def __init__(self, space: Space, inverse: Dense) -> None:
        self._space, dense, n = space, space.dense, space.order
        a, b, c = inverse[:n, :n], inverse[:n, n:], inverse[n:, n:]
        self._blocks, inner = (a, b, b.T, c), dense.inner
        aa, bb, cc, ab, bc = inner(a, a), inner(b, b), inner(c, c), inner(a, b), inner(b, c)
        # The traces of F⁻¹ and of its square.
        self.trace, self.square = dense.trace(inverse), aa + 2 * bb + cc
        self._with_shift = aa - cc, 2 * (ab + bc)
        self._curvature = aa - 2 * bb + cc, 2 * (ab - bc), 2 * (inner(a, c) + inner(b, b.T))

    def _mixed(self, z: Dense) -> tuple[list[Dense], list[Dense]]:
        """The blocks times z, and the curvatures that join z with m, with p and with the shift."""
        a, b, bt, c = self._blocks
        az, bz, btz, cz = images = [x @ z for x in self._blocks]
        even, odd = a @ az + bt @ bz, b @ btz + c @ cz
        with_m = z * self._with_shift[0] - (even - odd) * 2
        with_p = z * self._with_shift[1] - (a @ btz + b @ az + bt @ cz + c @ bz) * 2
        return images, [with_m, with_p, z * (self.square / 2) - (even + odd) * 2]

    def newton(self, here: Centre, scale: Real, stiffness: Real) -> tuple[Real, Real, Dense, Real]:
        """The step in m, p and z, and twice the gain that it promises in

        log det F − |z|²/scale − stiffness·(m² + p²)/2.
        """
        space, dense, (a, b, _, c), z = self._space, self._space.dense, self._blocks, here.z
        (az, bz, btz, cz), (with_m, with_p, with_shift) = self._mixed(z)
        half = (
            dense.blocks([[az, cz, bz * 2, with_shift]]) @ dense.blocks([[az, cz, btz, z]]).T
            + a * (dense.inner(z, az) - 1)
            + c * (dense.inner(z, cz) - 1)
            + b * (2 * dense.inner(z, bz))
        )
        mm, mp, pp = self._curvature
        corner = dense.matrix([[mm + stiffness, mp], [mp, pp + stiffness]])
        side = dense.blocks([[with_m, with_p]])
        main, pull = half + half.T, self.trace + 2 / scale
        top = space.column([dense.trace(c) - dense.trace(a), -2 * dense.trace(b)])
        top -= space.column([here.m, here.p]) * stiffness
        gradient = dense.blocks([[top], [(az + cz) * 2 - z * pull]])
        damping = scale * 0
        for _ in range(20):
            shifted = main + space.identity * (pull + damping)
            if found := dense.cholesky(dense.blocks([[corner, side.T], [side, shifted]])):
                step = dense.solve(found[0], gradient)
                dm, dp = space.entries(step[:2, :])
                return dm, dp, step[2:, :], dense.inner(step, gradient)
            damping = 4 * damping or self.trace / 256
        return scale * 0, scale * 0, z * 0, scale * 0

    def bend(self, step: Dense) -> tuple[Real, Real]:
        """The m and p that undo the square of a step in z, so that it can follow a curved valley."""
        first, second = (self._space.dense.inner(step, x) for x in self._mixed(step)[1][:2])
        mm, mp, pp = self._curvature
        determinant = -2 * (mm * pp - mp * mp)
        if not determinant < 0:
            return first * 0, first * 0
        return (pp * first - mp * second) / determinant, (mm * second - mp * first) / determinant


def resolvent(space: Space, point: Gaussian, beta: int, goal: Real) -> Dense:
    """(KᵀK + goal·I)⁻¹."""
    space.spend(newton_cost(space.order) / 2)
    form = residual_form(space, point, beta) + space.wide_identity * goal
    return space.dense.inverse(space.dense.cholesky(form)[0])


def softest(space: Space, inverse: Dense) -> Iterator[tuple[Dense, Real]]:
    """Roughly, a form's eigenvectors and eigenvalues, the least first, from its inverse."""
    while True:
        column = dominant(space, inverse)
        image = inverse @ column
        cost = 1 / space.dense.inner(column, image)
        yield column, cost
        inverse = inverse - image @ (image * cost).T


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
