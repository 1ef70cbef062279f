"""Descent along a flat and curved valley.

A normal matrix can have a whole circle of nearest matrices, and one that is ε from normal has in
its place a valley of slope ε. A straight step leaves the floor so soon that a descent creeps. Here
each step is long, and is judged only after a descent has brought it back to the floor.
"""

from collections.abc import Iterator
from itertools import islice

from wilkinson.search.real.chart import Chart, Point
from wilkinson.search.real.descent import Step, descend
from wilkinson.search.real.linear import plus, scaled
from wilkinson.search.real.scalars import Real, Vector, dot, length
from wilkinson.search.real.stratum import Strata

_BACKTRACKS = 6
# In a valley so level that it hides half the digits of its bottom, guard digits serve no purpose.
_LEVEL_SLACK = 10**4
# As the reciprocal of its curvature.
_FLATTEST_SIDE = 30


class _Sides:
    """One curvature, that of the sides.

    BFGS would learn how flat the floor is, stride along it, and so climb the sides again.
    """

    def __init__(self) -> None:
        self._reciprocal: Real = 1

    def newton_step(self, gradient: Vector) -> Vector:
        return scaled(gradient, -self._reciprocal)

    def learn(self, move: Vector, change: Vector, expected: Vector) -> None:
        if (found := dot(move, change)) > 0:
            self._reciprocal = min(found / dot(change, change), _FLATTEST_SIDE)


def follow_valley(strata: Strata, start: Point, tolerance: Real) -> Iterator[Step]:
    """Ever lower points of the floor, by Barzilai and Borwein's steps.

    What remains is measured by the slope alone. Where that is below the tolerance, the point is
    the exact minimum for a matrix as close as that to A.
    """

    def on_floor(point: Point) -> Chart | None:
        """The sides are steep, so the gradient stops changing only at the floor."""
        chart = None
        for step in islice(descend(strata, point, _Sides), 30 + 4 * strata.precision.digits):
            previous, chart = chart, step.chart
            slope = length(chart.gradient)
            if max(slope, chart.error) <= tolerance * chart.distance:
                break
            if previous and length(plus(chart.gradient, -1, previous.gradient)) * 100 < slope:
                break
        return chart

    chart, stride = on_floor(start), 1 / strata.noise
    steepest = 0
    while chart is not None:
        gradient = chart.gradient
        slope = max(length(gradient), chart.error) / chart.distance
        yield Step(chart, slope, strata)
        steepest = max(steepest, slope)
        if steepest**2 < tolerance and slope < _LEVEL_SLACK * tolerance:
            return
        stride = min(stride, chart.distance / length(gradient) / 2)
        for _ in range(_BACKTRACKS):
            trial = on_floor(strata.moved(chart.point, scaled(gradient, -stride), chart.weight))
            secant = trial and _secant_stride(chart, trial)
            if trial is not None and trial.cost <= chart.cost * (1 + strata.noise):
                chart, stride = trial, secant or 4 * stride
                break
            stride = min(stride / 2, secant or stride / 4)
        else:
            return


def _secant_stride(first: Chart, second: Chart) -> Real | None:
    """The reciprocal of the curvature between two points, if that is positive."""
    move = plus(second.point.change, -1, first.point.change)
    curvature = dot(move, second.gradient) - dot(move, first.gradient)
    return dot(move, move) / curvature if curvature > 0 else None
