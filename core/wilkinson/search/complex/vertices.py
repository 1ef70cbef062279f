"""Where a fence's vertices go: on crests, and at or beside the saddles that it must cross."""

from collections import Counter
from dataclasses import replace
from typing import NamedTuple

from wilkinson.arithmetic.gaussian import Gaussian
from wilkinson.search.complex.ridges import Saddle
from wilkinson.search.complex.saddles import ROUGH_BITS, Saddles
from wilkinson.search.complex.singular_values import QUARTER_TURN, Probe, direction_of

LOW_BITS = 10
"""A point counts as low if its level exceeds the target by less than this many bits."""

# A fence that returns to one saddle more often than this is going round in circles.
_MOST_VISITS = 6


class Vertex(NamedTuple):
    """A vertex. `gate` is the saddle on the edge that leads to it, if there is one."""

    point: Gaussian
    level: int
    gate: Probe | None = None


class StuckError(Exception):
    """This outline cannot be mended."""


class Vertices:
    def __init__(self, saddles: Saddles) -> None:
        self._saddles, self._modes, self._landscape = saddles, saddles.modes, saddles.landscape
        self._gates: dict[Gaussian, tuple[Vertex, Vertex]] = {}
        self._visits = Counter[Gaussian]()

    @property
    def target(self) -> int:
        """The level to prove: just below the lowest saddle."""
        return self._saddles.level - (self._saddles.level >> self._modes.bits)

    def begin_fence(self) -> None:
        self._visits.clear()

    def _is_high(self, probe: Probe) -> bool:
        return probe.level > 3 * self.target

    def _is_low(self, level: int) -> bool:
        return (level - self.target) << LOW_BITS < self.target

    def _is_clear(self, level: int) -> bool:
        """Whether a rough probe is enough to show that it is above the target."""
        return level > self.target and not self._modes.are_tied(level, self.target)

    def on_ray(self, start: Gaussian, direction: Gaussian, stride: int) -> list[Vertex]:
        """Where a fence that goes anticlockwise crosses this ray from its eigenvalue."""
        probe = self._landscape.rough(start)
        crest = self._saddles.sketchy.climb(probe, direction, stride, self._is_high)
        if crest.level < self.target + (self.target >> 3):
            crest = self._saddles.coarse.climb(crest, direction, stride >> 4, self._is_high)
        saddle = self._saddle_below(crest, direction) or self._saddles.beside(crest)
        if saddle is not None:
            return self._through(saddle, direction * QUARTER_TURN, gated=True)
        return [self._lifted(crest)]

    def between(self, p: Vertex, q: Vertex, dip: Gaussian) -> list[Vertex]:
        """Vertices that take the way from p to q uphill from a point where it is too low."""
        span = q.point - p.point
        across = direction_of(span * QUARTER_TURN, self._modes.precision)
        delicate = self._is_low(p.level) or self._is_low(q.level)
        reach = (delicate and min(abs(dip - p.point), abs(dip - q.point))) or abs(span)

        def enough(probe: Probe) -> bool:
            is_far = delicate and abs(probe.point - dip) > reach
            return self._is_high(probe) or (is_far and self._is_clear(probe.level))

        walker = replace(self._saddles.rough, bits=min(self._bits_for(dip, reach), ROUGH_BITS))
        crest = walker.climb(walker.look(dip), across, reach // 8, enough)
        is_clear = self._is_clear(crest.level)
        if is_clear and delicate and crest.on_crease:
            return [Vertex(crest.point, crest.level)]
        if not any(self._saddles.are_one(crest, end) for end in (p, q)):
            saddle = self._saddle_below(crest, across)
            if saddle and self._is_usable(saddle, p, q, anywhere=not is_clear):
                return self._through(saddle, span, gated=not delicate)
        if self._modes.are_tied(crest.level, self.target):
            return self._finely_between(p, q, dip, across, reach)
        return [self._lifted(crest)]

    def _finely_between(
        self, p: Vertex, q: Vertex, dip: Gaussian, across: Gaussian, reach: int
    ) -> list[Vertex]:
        """Beside a saddle, where levels differ by less than rough probes can tell."""
        saddles = self._saddles

        def enough(probe: Probe) -> bool:
            return abs(probe.point - dip) > reach and probe.level > saddles.level

        fine = saddles.fine(dip)
        quick = replace(fine, bits=min(self._bits_for(dip, reach), fine.bits))
        crest = quick.climb(fine.look(dip), across, reach // 8, enough)
        if crest.level < saddles.level:
            crest = fine.climb(crest, across, reach >> 12, enough)
        saddle = saddles.finely_below(crest, across, reach)
        if saddle and self._is_usable(saddle, p, q, anywhere=crest.level <= self.target):
            return self._through(saddle, q.point - p.point, gated=False)
        if crest.level > self.target:
            return [Vertex(crest.point, crest.level)]
        return [self._lifted(self._landscape.rough(crest.point))]

    def _bits_for(self, point: Gaussian, reach: int) -> int:
        """A crease's crest rises like reach², and falls off to the sides in proportion."""
        return 14 + 2 * (self._modes.nearest_distance(point) // (4 * reach + 1)).bit_length()

    def _saddle_below(self, crest: Probe, across: Gaussian) -> Saddle | None:
        """The low saddle that a low crest leads down to. Finding it may lower the target."""
        saddle = self._saddles.below(crest, across) if self._is_low(crest.level) else None
        if saddle and self._is_low(crest.level) and self._is_low(saddle.probe.level):
            return saddle
        return None

    def _is_usable(self, saddle: Saddle, p: Vertex, q: Vertex, anywhere: bool) -> bool:
        """Whether it is neither end of the edge and, unless `anywhere`, lies beside the edge."""
        point = saddle.probe.point
        near, far = sorted(abs(point - end.point) for end in (p, q))
        noise = 16 * self._saddles.fine(point).tolerance(point)
        if near <= noise or self._visits[point] >= _MOST_VISITS:
            return False
        return anywhere or far < abs(q.point - p.point)

    def _lifted(self, crest: Probe) -> Vertex:
        if not self._is_clear(crest.level):
            crest = self._saddles.coarse.lift(crest, self.target * 5 // 4)
            if not self._is_clear(crest.level):
                raise StuckError
        return Vertex(crest.point, crest.level)

    def _through(self, saddle: Saddle, travel: Gaussian, gated: bool) -> list[Vertex]:
        """A gate, one edge along the ridge, takes one tight test; a vertex takes two."""
        probe = saddle.probe
        self._visits[probe.point] += 1
        if not gated or self._visits[probe.point] > 1 or saddle.on_plateau(self._modes):
            return [Vertex(probe.point, probe.level)]
        first, second = self._gate(saddle)
        if ((second.point - first.point) * travel.conjugate()).re < 0:
            first, second = second, first
        return [first, second._replace(gate=probe)]

    def _gate(self, saddle: Saddle) -> tuple[Vertex, Vertex]:
        """The ends of a segment through the saddle, as far as the ridge is seen to rise."""
        point = saddle.probe.point
        if point not in self._gates:
            if self._modes.is_real and (mirror := self._gates.get(point.conjugate())):
                first, second = (
                    Vertex(vertex.point.conjugate(), vertex.level) for vertex in mirror
                )
            else:
                ways = saddle.along, -saddle.along
                first, second = (self._gate_end(saddle.probe, way) for way in ways)
            self._gates[point] = first, second
        return self._gates[point]

    def _gate_end(self, saddle: Probe, direction: Gaussian) -> Vertex:
        scale = self._modes.nearest_distance(saddle.point)
        best = saddle
        for length in (scale >> 6, scale >> 3, scale >> 2, scale >> 1, scale):
            probe = self._landscape.rough(saddle.moved(direction, length))
            if not self._modes.are_tied(probe.level, best.level):
                if probe.level < best.level:
                    break
                best = probe
        return Vertex(best.point, best.level)
