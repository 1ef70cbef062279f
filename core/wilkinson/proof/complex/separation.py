"""Lower bounds: closed curves that keep the eigenvalues apart.

If σ_min(ζI − A) > ε on a closed curve, no matrix within ε of A has an eigenvalue on it, so as the
matrix moves no eigenvalue crosses it. Let ε also exceed ‖A − Ã‖, where the eigenvalues of Ã are
known exactly. If all of them but one have a curve to themselves, then every two are parted by a
curve, and stay so in every matrix within ε of A. Hence d ≥ ε.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from wilkinson.arithmetic.gaussian import Gaussian
from wilkinson.host import Host
from wilkinson.proof.complex.modal import ModalForm
from wilkinson.proof.complex.segment import find_dip
from wilkinson.proof.refusal import require


class Circle(NamedTuple):
    """A circle centred on the eigenvalue of this index."""

    eigenvalue: int
    radius: int


class ExactTest(NamedTuple):
    """The level, and the bits of it to keep, for the exact test of an edge."""

    level: int
    bits: int


@dataclass(frozen=True)
class Polygon:
    """The last vertex repeats the first. The modal form clears the edges without an exact test."""

    vertices: Sequence[Gaussian]
    tests: Sequence[ExactTest | None]


Curve = Circle | Polygon


def enclosed(vertices: Sequence[Gaussian], points: Sequence[Gaussian]) -> list[int]:
    """The indices of the points whose rays to the right cross the closed path an odd number of
    times. Its winding number is odd about these, and even about the others."""
    return [
        index
        for index, point in enumerate(points)
        if sum(
            ((p - point).conjugate() * (q - point)).im * (q.im - p.im) > 0
            for p, q in pairwise(vertices)
            if (p.im > point.im) != (q.im > point.im)
        )
        % 2
    ]


class Separation:
    """Checks curves for one matrix, and remembers the edges: neighbours share them."""

    def __init__(self, form: ModalForm) -> None:
        self.a, self.form = form.a, form
        self._dips: dict[tuple[Gaussian, Gaussian, ExactTest], Gaussian | None] = {}

    def proved_level(self, curves: Sequence[Curve], host: Host) -> int:
        """An ε such that every matrix within ε of A has distinct eigenvalues."""
        fenced, levels = set(), []
        for number, curve in enumerate(curves):
            host.report("Proving the lower bound", number / len(curves))
            eigenvalue, level = self.fence(curve, f"curves[{number}]", host)
            fenced.add(eigenvalue)
            levels.append(level)
        unfenced = len(self.form.eigenvalues) - len(fenced)
        require(unfenced <= 1, f"{unfenced} eigenvalues have no curve around them; only 1 may")
        return min(levels)

    def fence(self, curve: Curve, name: str, host: Host) -> tuple[int, int]:
        """The one eigenvalue inside the curve, and a lower bound on σ_min along it."""
        if isinstance(curve, Circle):
            eigenvalue, level = curve.eigenvalue, self.form.on_circle(*curve)
        else:
            eigenvalue = self._only_eigenvalue_in(curve, name)
            edges = zip(pairwise(curve.vertices), curve.tests, strict=True)
            level = min(self.edge_level(p, q, test, host) for (p, q), test in edges)
        require(level > self.form.drift, f"{name} may enter the pseudospectrum")
        return eigenvalue, level

    def _only_eigenvalue_in(self, polygon: Polygon, name: str) -> int:
        vertices = polygon.vertices
        require(len(vertices) > 1 and vertices[0] == vertices[-1], f"{name} is not closed")
        require(len(polygon.tests) == len(vertices) - 1, f"{name} needs a test for each edge")
        inside = enclosed(vertices, self.form.eigenvalues)
        require(len(inside) == 1, f"{name} encloses {len(inside)} eigenvalues, not 1")
        return inside[0]

    def edge_level(self, p: Gaussian, q: Gaussian, test: ExactTest | None, host: Host) -> int:
        """A lower bound on σ_min along the edge."""
        if test is None:
            return self.modal_level(p, q)
        return test.level if self.dip(p, q, test, host) is None else 0

    def modal_level(self, p: Gaussian, q: Gaussian) -> int:
        """The modal form's bound on a disc that holds the edge."""
        p, q, _ = self._standard(p, q)
        return self.form.on_disc((p + q) >> 1, abs(q - p) // 2 + 2)

    def dip(self, p: Gaussian, q: Gaussian, test: ExactTest, host: Host) -> Gaussian | None:
        """None if the edge passes its exact test; otherwise a point at which it fails."""
        p, q, mirrored = self._standard(p, q)
        if (p, q, test) not in self._dips:
            share = find_dip(self.a, p, q, *test, self.form.on_disc(p, 0), host)
            point = None if share is None else p + (q - p) * share.numerator // share.denominator
            self._dips[p, q, test] = point
        point = self._dips[p, q, test]
        return point.conjugate() if mirrored and point is not None else point

    def _standard(self, p: Gaussian, q: Gaussian) -> tuple[Gaussian, Gaussian, bool]:
        """One name for an edge, its reverse and, if A is real, its mirror image."""
        names = [(p, q, False), (q, p, False)]
        if self.a.im is None:
            names += [(x.conjugate(), y.conjugate(), True) for x, y, _ in names]
        return max(names)
