"""Raises the real lower bound in passes, each nearer to the witness than the last.

A pass proves one target level along the whole axis and round the eigenvalues above it. Edges with
room are proved for the witness's own level at once, so a later pass redoes only the others.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from math import isqrt

from wilkinson.arithmetic.gaussian import Gaussian
from wilkinson.host import Host
from wilkinson.matrices.rational import RationalMatrix
from wilkinson.proof.complex.separation import Circle
from wilkinson.proof.real.separation import Path, RealFencing, RealSeparation
from wilkinson.proof.witness import MatrixWitness
from wilkinson.search.complex.distance import ComplexSearch
from wilkinson.search.complex.fences import outline
from wilkinson.search.complex.vertices import StuckError, Vertex
from wilkinson.search.covering.edges import Edges
from wilkinson.search.covering.heights import Heights
from wilkinson.search.covering.paths import LowError, Mender
from wilkinson.search.covering.relaxation import Relaxation, dominant, newton_cost
from wilkinson.search.covering.space import Space
from wilkinson.search.covering.tight import find_tight_point
from wilkinson.search.real.distance import nearest_from
from wilkinson.search.real.scalars import DOUBLE_DIGITS, rough_root
from wilkinson.search.real.starts import Lead

# The passes fall short of the witness by these many bits; None is for all that are wanted.
_GAPS = (4, None, 7, 10, 13, 16, 19)
_DOUBLE_DEPTH = 6
_MOST_RETREATS = 12


class _NearerError(Exception):
    """A nearer matrix has been found, and the pass must start again below it."""


class Covering:
    """`offer` is given each real matrix that is found on the way."""

    def __init__(
        self,
        search: ComplexSearch,
        separation: RealSeparation,
        witness: MatrixWitness,
        offer: Callable[[MatrixWitness], None],
        host: Host,
        work: float,
    ) -> None:
        self._search, self._modes, self._offer = search, search.modes, offer
        ceiling = self._level_of(witness)
        depth = Space(self._modes.grid, DOUBLE_DIGITS, host).depth(ceiling)
        digits = DOUBLE_DIGITS if depth <= _DOUBLE_DEPTH else 2 * depth + 14
        self._space = Space(self._modes.grid, digits, host, work)
        self._heights = Heights(self._space, ceiling)
        self._edges = Edges(self._heights, separation, search.saddles.landscape)
        self._searched: list[Gaussian] = []
        self._note(witness)

        form, centre = separation.form, self._space.centre.re
        circles = {k: search.best_circle(k) for k, x in enumerate(form.eigenvalues) if x.im >= 0}
        self._circles = {k: circle for k, (level, circle) in circles.items() if level >= ceiling}
        self._edges.circles = [x for k, x in self._circles.items() if k not in separation.upper]
        reach = self._space.size + 2 * ceiling
        ends = {centre - reach, centre + reach}
        for k, radius in self._edges.circles:
            ends |= {form.eigenvalues[k].re - radius, form.eigenvalues[k].re + radius}
        far = max(abs(x - centre) for x in ends)
        self._axis = [Gaussian(x) for x in sorted(ends | {centre - far, centre + far})]
        # One eigenvalue needs no fence: the one that would have the hardest.
        meeting = next(iter(self._edges.tight), Gaussian(0))
        crowded = [k for k in separation.upper if k not in self._circles]
        crowded.sort(key=lambda k: (form.eigenvalues[k] - meeting).norm())
        self._fences: dict[int, list[Gaussian]] = {k: [] for k in crowded[1:]}

    def passes(self, floor: int) -> Iterator[RealFencing]:
        """Ever better evidence for levels above `floor`, until the work or the time runs out."""
        for gap in _GAPS:
            with self._space.precision.context():
                is_done = self._pass(gap, floor)
            if is_done:
                floor = self._heights.target
                yield self._fencing()
            if floor >= self._heights.ceiling:
                return

    def _pass(self, gap: int | None, floor: int) -> bool:
        heights = self._heights
        best = heights.ceiling
        for _ in range(_MOST_RETREATS):
            best = min(best, heights.ceiling)
            heights.target = best - (best >> gap) if gap else best
            if heights.target <= floor:
                break
            try:
                try:
                    self._mend_all()
                    return True
                except LowError as low:
                    self._search_at(low.point, 0)
                    if gap is None:
                        break
                    margin = heights.lowest(low.point).margin
                    share = max(1 + min(margin, margin * 0) / heights.goal, margin * 0)
                    best = int(heights.target * Fraction(rough_root(share)))
            except _NearerError:
                continue
            except StuckError:
                break
        return False

    def _mend_all(self) -> None:
        host, eigenvalues = self._space.host, self._modes.form.eigenvalues
        Mender(self._edges, self._axis, None, self._search_at).mend()
        for done, (k, vertices) in enumerate(self._fences.items(), 1):
            host.report("Proving the real bound", done / (len(self._fences) + 1))
            vertices += () if vertices else self._outline(k)
            Mender(self._edges, vertices, eigenvalues[k], self._search_at).mend()

    def _fencing(self) -> RealFencing:
        curves: list[Circle | Path] = [
            self._circles[k] for k in self._edges.separation.upper if k in self._circles
        ]
        curves += [self._edges.path(vertices, True) for vertices in self._fences.values()]
        return RealFencing(self._edges.path(self._axis, False), curves)

    def _outline(self, index: int) -> list[Gaussian]:
        """Along each ray, the first point that is well clear, or on a crest, or on the axis."""
        modes, saddles, ceiling = self._modes, self._search.saddles, self._heights.ceiling
        centre = modes.form.eigenvalues[index]

        def ray(start: Gaussian, direction: Gaussian, stride: int) -> list[Vertex]:
            probe = saddles.landscape.rough(start)
            found = saddles.sketchy.climb(
                probe, direction, stride, lambda x: x.level > 2 * ceiling or x.point.im <= 0
            ).point
            if found.im * 8 <= centre.im:
                found = centre + (found - centre) * centre.im // (centre.im - found.im)
                found = Gaussian(found.re)
            return [Vertex(found, ceiling)]

        path = outline(modes, index, 6, ceiling, ray, self._edges.separation.upper)
        return [vertex.point for vertex in path]

    def _level_of(self, witness: MatrixWitness) -> int:
        """Just below its distance."""
        square = (witness.matrix - self._modes.rational).squared_norm() / self._modes.unit**2
        level = isqrt(int(square))
        return level - (level >> self._modes.bits)

    def _note(self, witness: MatrixWitness) -> None:
        space = self._space
        depth = space.depth(self._heights.ceiling)
        if tight := find_tight_point(self._modes, witness, depth, space.host):
            self._heights.hints.append((tight.point, tight.beta))
            near = [x for x in self._edges.tight if abs(x - tight.point) << 24 < tight.beta]
            self._edges.tight.setdefault(near[0] if near else tight.point, tight)

    def _search_at(self, point: Gaussian, reach: int) -> None:
        """A low point may be near a matrix that is nearer than the witness, or just as near."""
        heights, modes = self._heights, self._modes
        reach = max(2 * reach, modes.nearest_distance(point) >> 6)
        if any(abs(point - x) <= reach for x in (*self._edges.tight, *self._searched)):
            return
        self._searched.append(point)
        self._space.spend(200 * newton_cost(self._space.order))
        witness = nearest_from(
            modes.rational, self._lead(point), heights.ceiling * modes.unit, modes.bits, self._space.host
        )
        if witness is None:
            return
        level = self._level_of(witness)
        if level < heights.ceiling - (heights.ceiling >> modes.bits + 1):
            self._offer(witness)
            heights.ceiling = level
            self._edges.tight.clear()
            self._note(witness)
            raise _NearerError
        if level < heights.ceiling + (heights.ceiling >> 8):
            self._note(witness)

    def _lead(self, point: Gaussian) -> Lead:
        """E = (VT − AV)·Vᵀ, for the V along which F is least."""
        space, dense, n = self._space, self._space.dense, self._space.order
        beta = self._heights.lowest(point).beta
        form = Relaxation(space, point, beta).form(self._heights.centre(point, beta))
        vector = dominant(space, dense.inverse(dense.cholesky(form)[0]))
        plane = dense.blocks([[vector[:n, :], vector[n:, :]]])
        up, zero = space.real(beta), space.one * 0
        block = dense.matrix([[zero, up], [-(space.real(point.im) ** 2) / up, zero]])
        gram = plane.T @ plane + space.identity[:2, :2] * (space.one / 1000)
        change = (plane @ block - space.shifted(point) @ plane) @ (
            dense.inverse(dense.cholesky(gram)[0]) @ plane.T
        )
        unit = self._modes.unit
        rows = [[Fraction(x) * space.size * unit for x in row] for row in dense.rows(change)]
        reach = self._modes.nearest_distance(point) * unit
        return Lead(RationalMatrix.of(rows), point.times(unit), reach)
