"""Covers one edge by a strip, adding rungs where the verifier's own tests ask for them."""

from fractions import Fraction

from wilkinson.arithmetic.gaussian import Gaussian
from wilkinson.proof.real.separation import RealSeparation
from wilkinson.proof.real.strip import Frame, Multipliers, Rung, Step, Strip, lowest_level
from wilkinson.search.covering.frames import find_frame, on_arc, vector_on_grid
from wilkinson.search.covering.heights import Heights, Lowest, between
from wilkinson.search.covering.relaxation import Centre, Relaxation, multiplier_form, newton_cost, residual_form
from wilkinson.search.covering.space import Space
from wilkinson.search.covering.tight import TightPoint
from wilkinson.search.real.scalars import dot

_MOST_RUNGS = 40


class DipError(Exception):
    """An end of the edge is below the target, at a β that had not been tried."""


def find_strip(
    heights: Heights,
    separation: RealSeparation,
    start: Gaussian,
    end: Gaussian,
    tight: TightPoint | None,
) -> Strip | None:
    """None if the edge must be cut. A `tight` point is at the start."""
    space, lowest = heights.space, heights.lowest(end)
    if tight is None:
        lowest = min(lowest, heights.lowest(start))
        if not _interpolates(heights, start, end, lowest.beta):
            return None
    else:
        lowest = Lowest(lowest.margin, tight.beta)
    is_roomy = lowest.margin > 2 * (space.real(heights.ceiling) ** 2 - heights.goal)
    level = heights.ceiling if is_roomy else heights.target
    frame = find_frame(heights, start, end, level, lowest, tight and tight.null_vector())
    if frame is None:
        return None
    if tight is not None:
        with tight.space.precision.context():
            first = vector_on_grid(tight.space, tight.null_vector(), tight.beta, tight.digits)
        frame = frame._replace(soft=((first, *frame.soft[0][1:]), *frame.soft[1:]))
    return _Rungs(heights, separation, frame, tight).strip(lowest.beta)


def _interpolates(heights: Heights, start: Gaussian, end: Gaussian, beta: int) -> bool:
    """Whether the multipliers of the ends serve in the middle: a look before the exact tests."""
    space = heights.space
    form = residual_form(space, on_arc(start, end, Fraction(1, 2)), beta)
    for point in (start, end):
        form = form + multiplier_form(space, heights.centre(point, beta)) * (space.one / 2)
    return space.dense.cholesky(form) is not None


class _Rungs:
    def __init__(
        self, heights: Heights, separation: RealSeparation, frame: Frame, tight: TightPoint | None
    ) -> None:
        self._heights, self._space, self._frame, self._tight = heights, heights.space, frame, tight
        self._ladder = separation.ladder(frame)
        self._steps: dict[int, Step] = {}
        self._held: dict[int, bool] = {}
        self._cost = 2 * newton_cost(self._space.order) * (2 * len(frame.soft) + 1)

    def strip(self, critical: int) -> Strip | None:
        """The cells beside the `critical` β come first, since they are the likeliest to fail."""
        self._floor = floor = self._first_beta(critical)
        betas = sorted({floor, max(critical, floor), max(self._heights.top, 2 * floor)})
        tight = self._tight and self._tight.beta
        if not all(self._holds(beta) for beta in betas[-2::-1] if beta != tight):
            return None
        done: set[tuple[int, int]] = set()
        while cells := [x for x in zip(betas, betas[1:], strict=False) if x not in done]:
            low, high = min(cells, key=lambda x: min(abs(x[0] - critical), abs(x[1] - critical)))
            near, far = sorted((low, high), key=lambda x: abs(x - critical))
            if near != tight and not self._holds(near):
                return None
            passes = high < 1024 * low and self._bridges(near, far)
            if passes is None or (passes and not self._holds(far)):
                return None
            if passes:
                done.add((low, high))
            elif len(betas) == _MOST_RUNGS or (high - low) << 14 < high:
                return None
            else:
                betas = sorted([*betas, between(low, high)])
        rungs = tuple(self._step(beta)[0] for beta in betas)
        return Strip(self._frame, rungs, betas.index(tight) if tight else None)

    def _holds(self, beta: int) -> bool:
        if beta not in self._held:
            self._space.spend(self._cost)
            self._held[beta] = self._ladder.rung(self._step(beta), self._space.host) is None
        return self._held[beta]

    def _bridges(self, near: int, far: int) -> bool | None:
        """False if the cell needs another rung; None if the edge is too long."""
        ladder, host = self._ladder, self._space.host
        steps = self._step(near), self._step(far)
        if self._tight and near == self._tight.beta:
            self._space.spend(3 * self._cost)
            failure = ladder.corner(*steps, host)
            if failure is None:
                return True
            # Failing that, the side that leads higher is the longer one.
            margin, frame = self._heights.margin, self._frame
            is_tall = 2 * margin(frame.start, far) > margin(frame.end, near)
            i, j = failure
            return False if (is_tall if bool(i) == bool(j) else j) else None
        if not all(self._bridges_at(x, near, far) for x in (self._frame.start, self._frame.end)):
            return False
        self._space.spend(self._cost)
        if ladder.cell(*sorted(steps), host) is None:
            return True
        return False if self._holds(far) else None

    def _bridges_at(self, point: Gaussian, first: int, second: int) -> bool:
        """The cell's test at one end of the edge, in floating point."""
        space, n = self._space, self._space.order
        space.spend(newton_cost(n) / 2)
        total = None
        for own, other in ((first, second), (second, first)):
            centre = self._centre(point, own)
            ratio = space.real(own) / space.real(other)
            form = Relaxation(space, point, other).form(centre._replace(p=centre.p * ratio))
            scale = space.real(other) / space.real(first)
            side = form[:n, n:] * scale
            form = space.dense.blocks([[form[:n, :n], side], [side.T, form[n:, n:] * scale**2]])
            total = form if total is None else total + form
        return space.dense.cholesky(total) is not None

    def _first_beta(self, critical: int) -> int:
        """The highest that has the room to answer for all below it."""
        frame, heights = self._frame, self._heights
        least = min(frame.start.im, frame.end.im)
        if self._tight and (critical - least) << 6 < critical:
            return critical if lowest_level(frame, critical) <= frame.level + 1 else critical * 7 // 8
        beta = 1 << critical.bit_length() - (2 if self._tight else 1)
        while beta > least:
            extra = self._space.real(lowest_level(frame, beta)) ** 2 - heights.goal
            if all(heights.margin(x, beta) > 2 * extra for x in (frame.start, frame.end)):
                return beta
            if beta << 12 < frame.level:
                return beta
            beta >>= max((beta // frame.level).bit_length() // 3, 1)
        return least

    def _centre(self, point: Gaussian, beta: int) -> Centre:
        level = self._level(beta)
        centre = self._heights.centre(point, beta, level * (level > self._frame.level))
        if self._heights.margin(point, beta) < 0:
            self._heights.dips.append(beta)
            raise DipError
        return centre

    def _level(self, beta: int) -> int:
        return lowest_level(self._frame, beta) if beta == self._floor else self._frame.level

    def _step(self, beta: int) -> Step:
        if beta not in self._steps:
            frame, space, tight, level = self._frame, self._space, self._tight, self._level(beta)
            digits = 2 * space.depth(level) + 7
            if tight and beta == tight.beta:
                rough = space.entries(self._heights.centre(frame.start, beta).z)
                with tight.space.precision.context():
                    start = _on_grid(tight.space, tight.centre(rough), beta, level, tight.digits)
            else:
                start = _on_grid(space, self._centre(frame.start, beta), beta, level, digits)
            end = _on_grid(space, self._centre(frame.end, beta), beta, level, digits)
            if tight:  # A corner cell interpolates z itself, so its sign matters.
                own = start if beta == tight.beta else self._step(tight.beta).rung.start
                start, end = _aligned(start, own), _aligned(end, own)
            self._steps[beta] = Step(Rung(beta, start, end), level)
        return self._steps[beta]


def _on_grid(space: Space, centre: Centre, beta: int, level: int, digits: int) -> Multipliers:
    length, up = space.real(level), space.real(beta)
    mu = (length**2 + space.dense.inner(centre.z, centre.z)) / 2 - centre.m
    return Multipliers(
        *space.on_grid([mu], 2, digits, length**2),
        *space.on_grid([-centre.p * up], 3, digits, length**2 * up),
        tuple(space.on_grid(space.entries(centre.z), 1, digits, length)),
    )


def _aligned(multipliers: Multipliers, other: Multipliers) -> Multipliers:
    sign = 1 if dot(multipliers.z, other.z) >= 0 else -1
    return multipliers._replace(z=tuple(sign * x for x in multipliers.z))
