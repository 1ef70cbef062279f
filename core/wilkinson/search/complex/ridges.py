"""Local moves on the landscape: up to a crest, and along it down to a saddle."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from wilkinson.arithmetic.gaussian import Gaussian
from wilkinson.search.complex.newton import Curvature, stationary_point
from wilkinson.search.complex.singular_values import QUARTER_TURN, Probe, direction_of
from wilkinson.search.modes import Modes


@dataclass(frozen=True)
class Saddle:
    """`across` leads over the ridge, `along` follows it; a smooth saddle has a `curvature`."""

    probe: Probe
    across: Gaussian
    along: Gaussian
    curvature: Curvature | None = None

    def on_plateau(self, modes: Modes) -> bool:
        scale = modes.nearest_distance(self.probe.point)
        return self.curvature is not None and self.curvature.is_plateau(self.probe, scale)


class _Sample(NamedTuple):
    position: int
    slope: int
    step: int | None
    probe: Probe


class _LostError(Exception):
    """The ridge ended, or led too far."""


@dataclass(frozen=True)
class Walker:
    """Moves by `look`, a rough or a fine probe, and stops within 2^−bits of the local scale."""

    modes: Modes
    look: Callable[[Gaussian], Probe]
    bits: int

    def tolerance(self, point: Gaussian) -> int:
        return (self.modes.nearest_distance(point) >> self.bits) + 4

    def climb(
        self,
        start: Probe,
        direction: Gaussian,
        stride: int,
        enough: Callable[[Probe], bool] = lambda _: False,
    ) -> Probe:
        """Go uphill on a line through `start`, to the first crest or until it is high `enough`."""
        uphill = direction if start.slope(direction) >= 0 else -direction

        def sample(position: int, probe: Probe) -> _Sample:
            crossing = probe.crossing(uphill)
            return _Sample(position, probe.slope(uphill), crossing and crossing[0], probe)

        return self._summit(
            lambda position, _: sample(position, self.look(start.moved(uphill, position))),
            sample(0, start),
            stride,
            enough,
        )

    def descend(self, crest: Probe, across: Gaussian, stride: int) -> Saddle | None:
        """The saddle below a crest point. Newton's method is quick; creases need the slow way."""
        saddle = None if crest.on_crease else self.newton(crest, None)
        if saddle and saddle.probe.level <= crest.level + (crest.level >> self.bits // 2):
            return saddle
        return self.follow_crest(crest, across, stride)

    def follow_crest(self, start: Probe, across: Gaussian, stride: int) -> Saddle | None:
        """Minimise, along the ridge, the maximum across it. That holds on a crease too."""
        scale = self.modes.nearest_distance(start.point)

        def crest_from(probe: Probe, stride: int) -> Probe:
            def lost(found: Probe) -> bool:
                if abs(found.point - start.point) > 8 * scale or found.level << 24 < start.level:
                    raise _LostError
                return False

            lost(probe)
            return self.climb(probe, across, stride, lost)

        def sample(position: int, last: _Sample) -> _Sample:
            step = position - last.position
            crest = crest_from(self.look(last.probe.moved(downhill, step)), abs(step) // 2)
            return _Sample(position, -crest.ridge_slope(across), None, crest)

        try:
            first = crest_from(start, stride)
            if first.ridge_slope(across) > 0:
                across = -across
            downhill = across * QUARTER_TURN
            start_sample = _Sample(0, -first.ridge_slope(across), None, first)
            found = self._summit(sample, start_sample, stride, lambda _: False)
        except _LostError:
            return None
        return Saddle(found, across, found.crease_direction() if found.on_crease else downhill)

    def newton(self, probe: Probe, curvature: Curvature | None, reach: int = 0) -> Saddle | None:
        """The smooth saddle near the probe; with a `reach`, only one about that near."""
        scale = self.modes.nearest_distance(probe.point)
        found = stationary_point(self.look, probe, curvature, scale, reach or 2 * scale, self.bits)
        if found is None:
            return None
        probe, curvature = found
        along = curvature.ridge_direction(probe.precision)
        return Saddle(probe, along * QUARTER_TURN, along, curvature)

    def lift(self, probe: Probe, goal: int) -> Probe:
        """Go uphill, turning as needed, towards the level `goal`."""
        for turn in range(24):
            if probe.level >= goal:
                break
            steepest = direction_of(probe.overlaps[0][0].conjugate(), probe.precision)
            # Every other move slants, since the steepest line only zigzags across a ridge.
            direction = probe.crease_direction() if probe.on_crease and turn % 2 else steepest
            stride = self.modes.nearest_distance(probe.point) // 8
            probe = self.climb(probe, direction, stride, lambda found: found.level >= goal)
        return probe

    def _summit(
        self,
        sample_at: Callable[[int, _Sample], _Sample],
        first: _Sample,
        stride: int,
        enough: Callable[[Probe], bool],
    ) -> Probe:
        """Where the slope, positive at `first`, changes sign: secants, safeguarded by bisection."""
        tolerance = self.tolerance(first.probe.point)
        latest, previous, low, high = first, first, 0, None
        older = old = 0
        for _ in range(4 * self.bits + 40):
            steps = [] if latest.step is None else [latest.step]
            run, rise = latest.position - previous.position, latest.slope - previous.slope
            if run * rise < 0:
                steps.append(-latest.slope * run // rise)
            step = min(steps, key=abs, default=None)
            if enough(latest.probe) or (step is not None and abs(step) <= tolerance):
                break
            if high is None:
                # Never stride over an eigenvalue.
                longest = self.modes.nearest_distance(latest.probe.point) * 2 // 5
                stride = max(stride, 4 * tolerance)
                step = min(stride if step is None else step, longest)
                stride = 3 * step
            elif high - low <= tolerance:
                break
            else:
                step = _bracketed(latest.position, step, low, high, tolerance, older)
            older, old = old if high is not None else 0, abs(step)
            previous, latest = latest, sample_at(latest.position + step, latest)
            if latest.slope > 0:
                low = latest.position
            else:
                high = latest.position
        return latest.probe


def _bracketed(
    position: int, step: int | None, low: int, high: int, margin: int, older: int
) -> int:
    """The step, if it is shrinking and about within the bracket; otherwise one to the middle."""
    if step is not None and not 0 < older < 2 * abs(step):
        margin = min(margin, (high - low) // 2)
        inside = min(max(position + step, low + margin), high - margin)
        if 16 * abs(position + step - inside) < high - low:
            return inside - position
    return (low + high) // 2 - position
