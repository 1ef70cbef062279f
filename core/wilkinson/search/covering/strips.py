"""Covers one edge by a strip, adding rungs where the verifier's own tests ask for them.

The rung that matters runs along the valley of the height, which is narrow in β and seldom level.
"""

from contextlib import suppress
from itertools import pairwise
from math import isqrt

from wilkinson.arithmetic.gaussian import Gaussian
from wilkinson.proof.real.separation import RealSeparation
from wilkinson.proof.real.strip import Frame, Node, Step, Strip, covering_square, step_of
from wilkinson.proof.work import strip_test_cost
from wilkinson.search.covering.forms import Centre
from wilkinson.search.covering.frames import find_frame, vector_on_grid
from wilkinson.search.covering.heights import Heights, Lowest, between
from wilkinson.search.covering.space import Space
from wilkinson.search.covering.tight import TightPoint
from wilkinson.search.real.scalars import dot

Betas = tuple[int, int]
"""Those of a rung, at the start and at the end of the edge."""

_MOST_RUNGS = 80


class DipError(Exception):
    """An end of the edge is much lower than was thought, at a β that had not been tried."""

    def __init__(self, point: Gaussian) -> None:
        self.point = point


class _NoRoomError(Exception):
    """A node cannot prove more than the target."""


def find_strip(
    heights: Heights,
    separation: RealSeparation,
    start: Gaussian,
    end: Gaussian,
    tight: TightPoint | None,
) -> Strip | None:
    """None if the edge must be cut. A `tight` point is at the start."""
    last = heights.lowest(end)
    first = Lowest(last.margin, tight.beta) if tight else heights.lowest(start)
    margin, beta = min(first, last, key=lambda x: x.margin)
    natural = heights.natural_beta(start), heights.natural_beta(end)
    own = natural[0] if first.margin <= last.margin else natural[1]
    if all(natural) and 4 * abs(beta - own) < beta > 3 * heights.target:
        valley = max(beta * natural[0] // own, start.im), max(beta * natural[1] // own, end.im)
    else:
        valley = max(beta, start.im), max(beta, end.im)
    if not (tight or heights.interpolates((start, valley[0]), (end, valley[1]))):
        return None
    lowest = Lowest(margin, isqrt(valley[0] * valley[1]))
    if margin > 2 * heights.excess(heights.ceiling):
        with suppress(_NoRoomError):
            return _framed(
                heights, separation, (start, end), heights.ceiling, lowest, valley, tight
            )
    return _framed(heights, separation, (start, end), heights.target, lowest, valley, tight)


def _framed(
    heights: Heights,
    separation: RealSeparation,
    ends: tuple[Gaussian, Gaussian],
    level: int,
    lowest: Lowest,
    valley: Betas,
    tight: TightPoint | None,
) -> Strip | None:
    null = tight and tight.null_vector(lowest.beta)
    frame = find_frame(heights, *ends, level, lowest, null)
    if frame is None:
        return None
    if tight is not None:
        with tight.space.precision.context():
            exact = vector_on_grid(tight.space, tight.null_vector(), tight.beta, tight.digits)
        frame = frame._replace(soft=((exact, *frame.soft[0][1:]), *frame.soft[1:]))
    return _Rungs(heights, separation, frame, valley, tight).strip()


class _Rungs:
    def __init__(
        self,
        heights: Heights,
        separation: RealSeparation,
        frame: Frame,
        valley: Betas,
        tight: TightPoint | None,
    ) -> None:
        self._heights, self._space, self._frame = heights, heights.space, frame
        self._valley, self._tight, self._ladder = valley, tight, separation.ladder(frame)
        self._ends = frame.start, frame.end
        self._needed = max(heights.lowest(x).margin for x in self._ends[bool(tight) :])
        self._stride = heights.space.real(abs(frame.end - frame.start)) ** 2
        self._floor = self._first_rung()
        self._steps: dict[Betas, Step] = {}
        self._held: dict[Betas, bool] = {valley: True} if tight else {}
        self._cost = strip_test_cost(self._space.order, frame, 3 * heights.top.bit_length()) / 1000

    def strip(self) -> Strip | None:
        """The cells beside the valley come first, since they are the likeliest to fail."""
        valley, top = self._valley, self._heights.top
        rungs = list(dict.fromkeys([self._floor, valley, (max(top, *valley),) * 2]))
        if len(rungs) == 1:
            rungs.append((2 * rungs[0][0],) * 2)
        if not (self._holds(valley) and self._holds(self._floor)):
            return None
        done: set[tuple[Betas, Betas]] = set()
        while open_ := [k for k, cell in enumerate(pairwise(rungs)) if cell not in done]:
            middle = rungs.index(valley)
            k = min(open_, key=lambda k: abs(2 * (k - middle) + 1))
            low, high = rungs[k : k + 2]
            passes = self._bridges(low, high, low if k < middle else high)
            if passes is None:
                return None
            if passes:
                done.add((low, high))
                continue
            new = _between(low, high)
            if len(rungs) == _MOST_RUNGS or new in rungs:
                return None
            rungs.insert(k + 1, new)
        tight = rungs.index(valley) if self._tight else None
        return Strip(self._frame, tuple(self._step(x).rung for x in rungs), tight)

    def _holds(self, betas: Betas) -> bool:
        if betas not in self._held:
            self._space.spend(self._cost)
            self._held[betas] = self._ladder.rung(self._step(betas), self._space.host)
        return self._held[betas]

    def _bridges(self, low: Betas, high: Betas, far: Betas) -> bool | None:
        """False if the cell needs another rung; None if the edge is too long."""
        host = self._space.host
        if self._tight and self._valley in (low, high):
            return self._corner(far)
        for end, point in enumerate(self._ends):
            centres = [(x[end], self._centre(x, end)) for x in (low, high)]
            if not self._heights.bridges(point, *centres):
                return False
        if not self._holds(far):
            return None
        self._space.spend(self._cost)
        return self._ladder.cell(self._step(low), self._step(high), host)

    def _corner(self, far: Betas) -> bool | None:
        margin, (start, end), valley = self._heights.margin, self._ends, self._valley
        rise, run = margin(start, far[0]), margin(end, valley[1])
        if rise > 30 * run:
            return False
        self._space.spend(3 * self._cost)
        failure = self._ladder.corner(self._step(valley), self._step(far), self._space.host)
        if failure is None:
            return self._holds(far) or None
        # Unless one side fails alone, blame that which leads higher.
        i, j = failure
        return False if (2 * rise > run if bool(i) == bool(j) else j) else None

    def _first_rung(self) -> Betas:
        """The highest below the valley that has the room to answer for all below it."""
        heights, level, (start, end) = self._heights, self._frame.level, self._ends

        def has_room(point: Gaussian, beta: int) -> bool:
            excess = heights.excess(isqrt(covering_square(level, point, beta)))
            return beta <= point.im or heights.margin(point, beta) > 2 * excess

        beta = 1 << min(self._valley).bit_length() - 2
        while beta << 12 > level and not (has_room(start, beta) and has_room(end, beta)):
            beta >>= max((beta // level).bit_length() // 3, 1)
        return max(beta, start.im), max(beta, end.im)

    def _level(self, betas: Betas, end: int) -> int:
        level = self._frame.level
        if betas == self._floor:
            return isqrt(covering_square(level, self._ends[end], betas[end]))
        return level

    def _centre(self, betas: Betas, end: int) -> Centre:
        point, beta, level = self._ends[end], betas[end], self._level(betas, end)
        heights, margin = self._heights, self._heights.margin(point, beta)
        if margin < 0 or (3 * margin < heights.lowest(point).margin and beta >= point.im):
            heights.note_dip(point, beta)
            raise DipError(point)
        if level > self._frame.level + 1:
            return heights.centre(point, beta, level)
        # Far from the valley the soft vectors serve less well, and the stride must be afforded.
        is_far = beta > 4 * self._valley[end]
        centre = heights.modest(point, beta, self._needed + 8 * self._stride * is_far)
        if 3 * centre.room < 4 * heights.excess(self._frame.level):
            raise _NoRoomError
        return centre

    def _step(self, betas: Betas) -> Step:
        if betas not in self._steps:
            start, end = self._node(betas, 0), self._node(betas, 1)
            if self._tight:  # A corner cell interpolates z itself, so its sign matters.
                own = start if betas == self._valley else self._step(self._valley).rung[0]
                start, end = _aligned(start, own), _aligned(end, own)
            self._steps[betas] = step_of(self._frame, (start, end), betas == self._floor)
        return self._steps[betas]

    def _node(self, betas: Betas, end: int) -> Node:
        space, tight, beta, level = self._space, self._tight, betas[end], self._level(betas, end)
        if tight and betas == self._valley and not end:
            rough = space.entries(self._centre(betas, 1).z)
            with tight.space.precision.context():
                return _on_grid(tight.space, tight.centre(rough), beta, level, tight.digits)
        return _on_grid(space, self._centre(betas, end), beta, level, space.depth(level) + 9)


def _between(low: Betas, high: Betas) -> Betas:
    """At the same share of the way at both ends."""
    spans = [y - x for x, y in zip(low, high, strict=True)]
    k = spans.index(max(spans))
    rise = between(low[k], high[k]) - low[k]
    start, end = (x + span * rise // max(spans[k], 1) for x, span in zip(low, spans, strict=True))
    return start, end


def _on_grid(space: Space, centre: Centre, beta: int, level: int, digits: int) -> Node:
    length, up, (c, columns) = space.real(level), space.real(beta), centre.twist or (0, [])
    mu = (length**2 + space.dense.inner(centre.z, centre.z) - c * c) / 2 - centre.m
    # The product of their lengths is c·β.
    factors = [(c / 10**digits, 1), (up, 1), (space.one * 10**digits, 0)]
    twist = (
        space.on_grid(space.entries(column * factor), power, digits)
        for column, (factor, power) in zip(columns, factors, strict=False)
    )
    return Node(
        beta,
        space.on_grid([mu], 2, digits, length**2)[0],
        space.on_grid([-centre.p * up], 3, digits, length**2 * up)[0],
        tuple(space.on_grid(space.entries(centre.z), 1, digits, length)),
        tuple(map(tuple, twist)),
    )


def _aligned(node: Node, other: Node) -> Node:
    if node.twist or dot(node.z, other.z) >= 0:
        return node
    return node._replace(z=tuple(-x for x in node.z))
