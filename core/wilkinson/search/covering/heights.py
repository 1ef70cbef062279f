"""How much the relaxation proves at a point of the plane: its least height over β."""

from collections.abc import Callable
from fractions import Fraction
from itertools import islice, pairwise
from math import isqrt
from typing import NamedTuple

from wilkinson.arithmetic.gaussian import Gaussian
from wilkinson.proof.real.strip import largest_beta
from wilkinson.search.covering.forms import Centre, resolvent, softest
from wilkinson.search.covering.relaxation import Relaxation
from wilkinson.search.covering.space import Dense, Space
from wilkinson.search.real.scalars import Real, rough_root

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
        self._twisted: dict[tuple[Gaussian, int, int], Centre] = {}
        self._twists = False
        # A corner cell has no twist.
        self.tight_betas: list[int] = []
        self._modest: dict[tuple[Gaussian, int, Real], Centre] = {}
        self._natural: dict[Gaussian, int] = {}
        self._lowest: dict[tuple[Gaussian, int], Lowest] = {}

    @property
    def goal(self) -> Real:
        return self.space.real(self.target) ** 2

    def excess(self, level: int) -> Real:
        """The margin that it takes to prove this level."""
        return self.space.real(level) ** 2 - self.goal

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
        centre, goal = known[beta, level], self.space.real(level) ** 2
        is_tight = level == self.ceiling and any(32 * abs(beta - x) < x for x in self.tight_betas)
        if not self._twists or is_tight or 8 * (centre.height - goal) > goal:
            return centre
        if (key := (point, beta, level)) not in self._twisted:
            self._twisted[key] = Relaxation(self.space, point, beta).twisted(centre, goal)
        is_better = self._twisted[key].height > centre.height + centre.room / 2
        return self._twisted[key] if is_better else centre

    def start_twisting(self) -> bool:
        """Twists are slow to find, so they wait until they are needed. False if they have begun."""
        had, self._twists = self._twists, True
        if not had:
            self._lowest.clear()
        return not had

    def modest(self, point: Gaussian, beta: int, needed: Real) -> Centre:
        """Multipliers that keep the `needed` room, but smaller than the centre's if that pays."""
        best = centre = self.centre(point, beta)
        goal, size = self.goal, abs(centre.m) + abs(centre.p)
        for scale in (2 * (goal + centre.room), 2 * goal):
            if 8 * best.ease < 1 and 8 * scale < size and not centre.twist:
                if (key := (point, beta, scale)) not in self._modest:
                    share = scale / size
                    start = centre._replace(m=centre.m * share, p=centre.p * share)
                    relaxation = Relaxation(self.space, point, beta)
                    self._modest[key] = relaxation.centre(goal, start, 1 / scale**2)
                found, size = self._modest[key], scale * 4
                is_enough = found.square == goal and 2 * found.room > min(needed, centre.room)
                best = found if is_enough and found.ease > 2 * best.ease else best
        return best

    def margin(self, point: Gaussian, beta: int) -> Real:
        centre = self.centre(point, beta)
        margin = centre.height - self.goal
        return min(margin, -centre.room) if centre.square < self.goal else margin

    def note_dip(self, point: Gaussian, beta: int) -> None:
        self._lowest[point, self.target] = self._find_lowest(point, beta)

    def lowest(self, point: Gaussian) -> Lowest:
        if (point, self.target) not in self._lowest:
            self._lowest[point, self.target] = self._find_lowest(point, self.natural_beta(point))
        return self._lowest[point, self.target]

    def interpolates(self, start: tuple[Gaussian, int], end: tuple[Gaussian, int]) -> bool:
        """Whether the multipliers of two nodes serve halfway: a look before the exact tests."""
        space, (p, first), (q, last) = self.space, start, end
        beta = isqrt((first**2 + last**2) // 2)
        space.spend_steps(1 / 2)
        point = on_arc(p, q, Fraction(1, 2))
        forms = [self._at(point, beta, x[1], self.centre(*x), beta) for x in (start, end)]
        return space.dense.cholesky(forms[0] + forms[1]) is not None

    def bridges(self, point: Gaussian, low: tuple[int, Centre], high: tuple[int, Centre]) -> bool:
        """The test of a cell at one end of its edge, in floating point."""
        self.space.spend_steps(1 / 2)
        form = self._at(point, high[0], *low, low[0]) + self._at(point, low[0], *high, low[0])
        return self.space.dense.cholesky(form) is not None

    def _at(self, point: Gaussian, beta: int, own: int, centre: Centre, unit: int) -> Dense:
        """F at this β, with multipliers found for their `own`, in the basis (x, unit·y)."""
        space, n = self.space, self.space.order
        up = space.real(beta)
        ratio, twist = space.real(own) / up, centre.twist
        centre = centre._replace(
            p=centre.p * ratio, twist=twist and twist._replace(c=twist.c * ratio)
        )
        form, scale = Relaxation(space, point, beta).form(centre), up / space.real(unit)
        side = form[:n, n:] * scale
        return space.dense.blocks([[form[:n, :n], side], [side.T, form[n:, n:] * scale**2]])

    def natural_beta(self, point: Gaussian) -> int:
        """The β that fits the near-eigenvector, |x|/|y| at its largest. The height rises steeply
        beyond it, and where the distance is small its valley is too narrow to find otherwise.

        It is 0 if no one vector stands out.
        """
        if point not in self._natural:
            space, dense, n = self.space, self.space.dense, self.space.order
            space.spend_steps(1)
            beta = max(point.im, self.ceiling)
            inverse = resolvent(space, point, beta, self.goal)
            (first, _), (second, cost), (_, third) = islice(softest(space, inverse), 3)
            plane = dense.blocks([[first, second]])
            (a, b), (_, c) = dense.rows(plane[:n, :].T @ plane[:n, :])
            (d, e), (_, f) = dense.rows(plane[n:, :].T @ plane[n:, :])
            mean, zero = (a * f + c * d) / 2 - b * e, a * 0
            determinant = max(d * f - e * e, (self.space.real(beta) / 8) ** 2)
            root = rough_root(max(mean * mean - determinant * (a * c - b * b), zero))
            ratio = rough_root(max(mean + root, zero) / determinant)
            natural = min(max(int(Fraction(ratio) * beta), point.im), self.top)
            self._natural[point] = natural * (third > 8 * cost)
        return self._natural[point]

    def _find_lowest(self, point: Gaussian, guess: int) -> Lowest:
        floor = max(point.im, 1 << self.target.bit_length() - 2)
        betas = [floor, max(self.top, 2 * floor)]
        while len(betas) < _SEEDS and betas[1] > 2 * betas[0]:
            betas = sorted([*betas, *(between(x, y) for x, y in pairwise(betas))])
        betas += [x for x, _ in self._centres.get(point, ()) if x >= floor]
        betas += [guess] * (guess >= min(floor, point.im or guess) > 0)
        margins = {beta: self.margin(point, beta) for beta in betas}
        beta = refine_least(margins, lambda x: self.margin(point, x), between)
        return Lowest(margins[beta], beta)


def on_arc(start: Gaussian, end: Gaussian, share: Fraction) -> Gaussian:
    """A strip is straight in (a, b²)."""
    square = start.im**2 + int((end.im**2 - start.im**2) * share)
    return Gaussian(start.re + int((end.re - start.re) * share), isqrt(square))


def between(low: int, high: int) -> int:
    """A round number near the middle, so that neighbouring strips ask for the same ones."""
    if high - low < 8:
        return low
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
