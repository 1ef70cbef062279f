"""Cuts the axis, and cuts and bends a fence, until every edge is proved."""

from collections.abc import Callable
from fractions import Fraction

from wilkinson.arithmetic.gaussian import Gaussian
from wilkinson.proof.complex.separation import enclosed
from wilkinson.search.complex.singular_values import QUARTER_TURN
from wilkinson.search.covering.edges import Edges
from wilkinson.search.covering.heights import on_arc, refine_least
from wilkinson.search.covering.strips import DipError
from wilkinson.search.real.scalars import Real

_MOST_CUTS = 400
# Below this share of the goal, a margin is lost in the multipliers' own errors.
_FINEST_BITS = 20


class LowError(Exception):
    """The path cannot avoid this point, which is below the target or too near it."""

    def __init__(self, point: Gaussian) -> None:
        self.point = point


class Mender:
    """Mends `vertices` in place. A fence has its `own` eigenvalue inside, and the others outside.

    `suspect` is told of each edge that fails with little margin, and may add a tight point.
    """

    def __init__(
        self,
        edges: Edges,
        vertices: list[Gaussian],
        own: Gaussian | None,
        suspect: Callable[[Gaussian, int], None],
    ) -> None:
        self._edges, self._heights, self._vertices = edges, edges.heights, vertices
        self._own, self._suspect = own, suspect
        form = edges.separation.form
        self._upper = [form.eigenvalues[k] for k in edges.separation.upper]
        self._settled: set[Gaussian] = set()

    def mend(self) -> None:
        edges, vertices = self._edges, self._vertices
        for _ in range(_MOST_CUTS):
            k = next((k for k in range(len(vertices) - 1) if self._is_open(k)), None)
            if k is None:
                return
            p, q = vertices[k : k + 2]
            if tight := self._tight_beside(k):
                self._pass_through(k, tight)
                continue
            vertices[k + 1 : k + 1] = cuts = edges.try_complex(p, q)
            if cuts or not self._is_open(k) or self._moves(k) or self._moves(k + 1):
                continue
            try:
                if not edges.try_strip(p, q):
                    self._cut(k)
            except DipError as dip:
                if edges.is_tight(dip.point):  # Any other vertex will be moved.
                    raise LowError(dip.point) from None
        raise LowError(min(p, q, key=self._margin))

    def _is_open(self, k: int) -> bool:
        p, q = self._vertices[k : k + 2]
        is_free = self._own is not None and not (p.im or q.im)
        return p != q and not is_free and not self._edges.is_proved(p, q)

    def _margin(self, point: Gaussian) -> Real:
        """Beyond the square of the target, more is no better."""
        goal = self._heights.goal
        if self._edges.is_tight(point):
            return goal * 0
        return min(self._heights.lowest(point).margin, goal)

    def _tight_beside(self, k: int) -> Gaussian | None:
        """A witness's point that the edge has to pass through."""
        p, q = self._vertices[k : k + 2]
        for point in self._edges.tight:
            if point not in self._vertices and (self._own is None) == (not point.im):
                is_beside = ((p - point) * (q - point).conjugate()).re < 0
                if is_beside and self._may_replace(k + 1, k + 1, point):
                    return point
        return None

    def _pass_through(self, k: int, point: Gaussian) -> None:
        """An end of the edge that is very near the point would have too little margin to keep."""
        vertices = self._vertices
        near, far = sorted((k, k + 1), key=lambda j: abs(vertices[j] - point))
        is_spare = 4 * abs(vertices[near] - point) < abs(vertices[far] - point)
        if self._own is None:
            is_spare &= 0 < near < len(vertices) - 1
        else:
            near %= len(vertices) - 1
        if (
            is_spare
            and vertices[near] not in self._edges.tight
            and self._may_replace(near, near + 1, point)
        ):
            self._replace(near, point)
        else:
            vertices.insert(k + 1, point)

    def _replace(self, k: int, point: Gaussian) -> None:
        self._vertices[k] = point
        if not k:
            self._vertices[-1] = point

    def _may_replace(self, start: int, end: int, point: Gaussian) -> bool:
        """Whether the fence still holds its own eigenvalue alone, with this for these vertices."""
        if self._own is None:
            return True
        ring = self._vertices[:-1]
        ring[start:end] = [point]
        return [self._upper[k] for k in enclosed([*ring, ring[0]], self._upper)] == [self._own]

    def _cut(self, k: int) -> None:
        p, q = self._vertices[k : k + 2]
        lower = min(p, q, key=self._margin)
        if self._margin(lower) * 100 < self._heights.goal:
            self._suspect(lower, abs(q - p))
            if self._tight_beside(k):
                return
        higher = max(self._margin(p), self._margin(q))
        if abs(q - p) << 12 < self._heights.target or higher * 2**_FINEST_BITS < self._heights.goal:
            raise LowError(lower)
        middle = on_arc(p, q, Fraction(1, 2))
        if not self._may_replace(k + 1, k + 1, middle):
            middle = (p + q) >> 1
        self._vertices.insert(k + 1, middle)
        if 3 * self._margin(middle) > self._margin(p) + self._margin(q):
            self._settled.add(middle)

    def _moves(self, k: int) -> bool:
        """Takes a vertex of a fence uphill, across the way that the fence goes."""
        vertices, goal = self._vertices, self._heights.goal
        here = vertices[k]
        if self._edges.is_tight(here):
            return False
        margin = self._margin(here)
        is_fixed = self._own is None or here in self._edges.tight
        if margin > 0 and (is_fixed or here in self._settled or 2 * margin > goal):
            return False
        if is_fixed:
            raise LowError(here)
        k %= len(vertices) - 1
        before, after = vertices[k - 1 if k else -2], vertices[k + 1]
        across = (after - before) * QUARTER_TURN
        if not here.im:
            across = Gaussian(max(abs(before - here), abs(after - here)))
        reach = min(filter(None, (abs(before - here), abs(after - here))))
        crest = self._climb(k, across * reach // max(abs(across), 1))
        if self._margin(crest) <= 0:
            raise LowError(crest)
        self._settled.add(crest)
        if self._margin(crest) < margin * 5 / 4:
            self._settled.add(here)
            return False
        self._replace(k, crest)
        return True

    def _climb(self, k: int, across: Gaussian) -> Gaussian:
        """The first crest on the line, or a point that is high enough."""
        here, goal = self._vertices[k], self._heights.goal
        one = 1 << 24

        def place(position: int) -> Gaussian:
            a, b = here + across * position // one
            return Gaussian(a, max(b, 0))

        def depth(position: int) -> Real:
            point = place(position)
            return -self._margin(point) if self._may_replace(k, k + 1, point) else goal

        step = one >> 3
        depths = {0: depth(0), step: depth(step)}
        if depths[step] >= depths[0]:
            step = -step
        for _ in range(8):
            depths[step] = depths[step] if step in depths else depth(step)
            if 2 * depths[step] < -goal:
                return place(step)
            if min(depths, key=depths.__getitem__) != step:
                break
            step *= 2
        return place(refine_least(depths, depth, lambda x, y: (x + y) // 2))
