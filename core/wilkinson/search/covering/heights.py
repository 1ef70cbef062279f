"""How much the relaxation proves at a point of the plane: its least height over β."""

from collections.abc import Callable
from itertools import pairwise
from math import isqrt
from typing import NamedTuple

from wilkinson.arithmetic.gaussian import Gaussian
from wilkinson.proof.real.strip import largest_beta
from wilkinson.search.covering.relaxation import Centre, Relaxation
from wilkinson.search.covering.space import Space
from wilkinson.search.real.scalars import Real

_SEEDS = 5
_REMEMBERED = 80


class Lowest(NamedTuple):
    """`margin` is the height at `beta` less the square of the target."""

    margin: Real
    beta: int


class Heights:
    """No level above `ceiling` is wanted. Multipliers are centred for `target`."""

    def __init__(self, space: Space, ceiling: int) -> None:
        self.space, self.ceiling, self.target = space, ceiling, ceiling
        top = largest_beta(space.grid, ceiling)
        spare = max(top.bit_length() - 3, 0)
        self.top = (top >> spare) + 1 << spare
        self._centres: dict[Gaussian, dict[tuple[int, int], Centre]] = {}
        self._recent: list[tuple[Gaussian, int, Centre]] = []
        # Where a dip between the seeds was once missed.
        self.dips: list[int] = []

    @property
    def goal(self) -> Real:
        return self.space.real(self.target) ** 2

    def centre(self, point: Gaussian, beta: int, level: int = 0) -> Centre:
        """For a `level` above the target, if one is given."""
        level, known = max(level, self.target), self._centres.setdefault(point, {})
        if (beta, level) not in known:
            near = [*((point, x, centre) for (x, _), centre in known.items()), *self._recent]
            start = min(near, key=lambda x: abs(x[0] - point) + abs(x[1] - beta), default=None)
            relaxation = Relaxation(self.space, point, beta)
            found = relaxation.centre(self.space.real(level) ** 2, start and start[2])
            known[beta, level] = found
            self._recent = [(point, beta, found), *self._recent[:_REMEMBERED]]
        return known[beta, level]

    def margin(self, point: Gaussian, beta: int) -> Real:
        centre = self.centre(point, beta)
        lack = self.goal - centre.square
        return min(centre.room - lack, -centre.room) if lack else centre.room

    def lowest(self, point: Gaussian) -> Lowest:
        floor = max(point.im, 1 << self.target.bit_length() - 2)
        betas = [floor, max(self.top, 2 * floor)]
        while len(betas) < _SEEDS and betas[1] > 2 * betas[0]:
            betas = sorted([*betas, *(between(x, y) for x, y in pairwise(betas))])
        betas += [x for x, _ in self._centres.get(point, ()) if x >= floor]
        betas += [x for x in self.dips[-2:] if x >= floor]
        margins = {beta: self.margin(point, beta) for beta in betas}
        beta = refine_least(margins, lambda x: self.margin(point, x), between)
        return Lowest(margins[beta], beta)


def between(low: int, high: int) -> int:
    """A round number near the middle, so that neighbouring strips ask for the same ones."""
    middle = isqrt(low * high)
    spare = max((middle - low).bit_length() - (1 if high > 3 * low else 2), 1)
    return middle + (1 << spare - 1) >> spare << spare


def refine_least(
    values: dict[int, Real], value: Callable[[int], Real], middle: Callable[[int, int], int]
) -> int:
    """Adds to `values` until the least is known to a fraction of itself, and says where it is."""
    for _ in range(30):
        places = sorted(values)
        best = min(places, key=values.__getitem__)
        k = places.index(best)
        sides = [x for x in places[max(k - 1, 0) : k + 2] if x != best]
        rises = [values[x] - values[best] for x in sides]
        # If it is convex, the rise on one side limits the fall on the other.
        spans = [abs(x - best) for x in sides]
        falls = [
            rise * (16 * span // other) / 16
            for rise, span, other in zip(rises[::-1], spans, spans[::-1], strict=True)
        ]
        side = sides[falls.index(max(falls))]
        new = middle(*sorted((best, side)))
        if max(falls) <= abs(values[best]) or new in values:
            break
        values[new] = value(new)
    return min(values, key=values.__getitem__)
