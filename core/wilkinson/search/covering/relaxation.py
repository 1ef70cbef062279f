"""Multipliers for one block, by the method of centres.

Newton's method maximises log det F, which leaves the most room for interpolation, while the level
is raised to its goal.
"""

from collections.abc import Callable
from functools import partial
from itertools import islice

from wilkinson.arithmetic.gaussian import Gaussian
from wilkinson.search.covering.forms import (
    Centre,
    Twist,
    dominant,
    multiplier_form,
    residual_form,
    resolvent,
    softest,
)
from wilkinson.search.covering.newton import Step, plain_step, twisting_step
from wilkinson.search.covering.space import Dense, Space
from wilkinson.search.real.scalars import Real, rough_root

_PATIENCE = 60
# |z|² is held to about so many times the height: a long z turns, and interpolates badly.
_LONGEST_Z = 64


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
        step = partial(plain_step, self._space, stiffness)
        found = self._converged(*self._feasible(start, goal), goal, step, stiffness)
        if start is None or stiffness or 100 * found.height > 99 * goal:
            return found
        # It may be a maximum in z that is only local.
        return max(found, self.centre(goal, None), key=lambda centre: centre.height)

    def twisted(self, start: Centre, goal: Real) -> Centre:
        """The same with a twist, in the three directions where F is least."""
        space, dense, n = self._space, self._dense, self._space.order
        start = start._replace(square=start.square - goal / 64)
        found = dense.cholesky(self.form(start))
        inverse = dense.inverse(found[0])
        columns = [x for x, _ in islice(softest(space, inverse[:n, :n] + inverse[n:, n:]), 3)]
        start = start._replace(twist=Twist(goal * 0, columns))
        return self._converged(start, found, goal, partial(twisting_step, space, goal), goal * 0)

    def _converged(
        self,
        here: Centre,
        found: tuple[Dense, float],
        goal: Real,
        step: Callable[[Dense, Centre, Real], Step],
        stiffness: Real,
    ) -> Centre:
        space, dense, (factor, value) = self._space, self._dense, found
        for _ in range(_PATIENCE):
            inverse = dense.inverse(factor)
            room, lack = 2 / rough_root(dense.inner(inverse, inverse)), goal - here.square
            here, scale = here._replace(room=room), _LONGEST_Z * (goal if lack else goal + room)
            moved, gain = step(inverse, here, scale)
            is_high = not lack or 12 * room < lack or 10**6 * room < goal
            if is_high and 20 * gain < min(max(room / goal, space.one / 10**4), 1):
                break
            length = space.one if gain < 1 else 1 / rough_root(gain)
            rise = lack * 0 if is_high or gain > 4 else min(lack, room * 3 / 4)
            for _ in range(12):
                trial = moved(length)._replace(square=goal if rise == lack else here.square + rise)
                found = dense.cholesky(self.form(trial))
                old, new = (
                    dense.inner(x.z, x.z) / scale + stiffness * (x.m**2 + x.p**2) / 2
                    for x in (here, trial)
                )
                if found and found[1] > value + float(new - old - rise * dense.trace(inverse)):
                    here, (factor, value) = trial, found
                    break
                length, rise = length / 2, rise / 2
            else:
                break
        return here

    def _feasible(self, start: Centre | None, goal: Real) -> tuple[Centre, tuple[Dense, float]]:
        """The start's multipliers, at a level so low that F is definite; or else a fresh start."""
        space, dense = self._space, self._dense
        if start is not None:
            if dense.inner(start.z, start.z) * 100 < goal:  # At 0 its gradient vanishes.
                start = start._replace(z=self._softest(goal) * (rough_root(goal) / 4))
            drop = goal * 0
            while drop < 8 * goal:
                space.spend_steps(1 / 4)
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
