"""Quasi-Newton descent of ‖E‖² along one manifold."""

from collections.abc import Iterator
from typing import NamedTuple, Protocol

from wilkinson.search.real.chart import Chart, Point
from wilkinson.search.real.linear import plus, scaled
from wilkinson.search.real.scalars import Real, Vector, dot, length
from wilkinson.search.real.stratum import Strata

_MEMORY = 24
_BACKTRACKS = 8


class Step(NamedTuple):
    """A point on the way, and an estimate of how far the minimum still is, as a share of ‖E‖."""

    chart: Chart
    remaining: Real
    strata: Strata

    @property
    def doubt(self) -> Real:
        """The share of the cost that may still be wrong."""
        return max(self.remaining**2, self.strata.noise)


class Curvature(Protocol):
    """What a descent believes of the cost's second derivatives."""

    def newton_step(self, gradient: Vector) -> Vector: ...

    def learn(self, move: Vector, change: Vector, expected: Vector) -> None:
        """The gradient's `change` over a `move`, and the change that the model `expected`."""


class _Bfgs:
    """The limited-memory BFGS inverse Hessian. It starts at I, that of a flat manifold."""

    def __init__(self) -> None:
        self._pairs: list[tuple[Vector, Vector, Real]] = []

    def newton_step(self, gradient: Vector) -> Vector:
        step, factors = scaled(gradient, -1), []
        for move, change, reciprocal in reversed(self._pairs):
            factors.append(dot(move, step) * reciprocal)
            step = plus(step, -factors[-1], change)
        for move, change, reciprocal in self._pairs:
            step = plus(step, factors.pop() - dot(change, step) * reciprocal, move)
        return step

    def learn(self, move: Vector, change: Vector, expected: Vector) -> None:
        """Powell's damping keeps the model convex, and lengthens steps where the cost is not."""
        found, modelled = dot(move, change), dot(move, expected)
        if modelled <= 0:
            return
        if 5 * found < modelled:
            share = 4 * modelled / (5 * (modelled - found))
            change = plus(scaled(change, share), 1 - share, expected)
        self._pairs = [*self._pairs[1 - _MEMORY :], (move, change, 1 / dot(move, change))]


def descend(strata: Strata, start: Point, model: type[Curvature] = _Bfgs) -> Iterator[Step]:
    """Ever nearer points of the manifold through or near `start`, until rounding hides the way.

    Yields nothing if the manifold cannot be reached.
    """
    one = strata.precision.real(1)
    distance = length(start.change)
    chart = strata.settle(start, distance / max(start.reach, distance) / 2, one / 100, patience=12)
    if chart is not None and not _is_well_weighted(chart):
        chart = _reweighted(strata, chart)
    if chart is None:
        return
    curvature, radius = model(), one / 2
    while True:
        distance, gradient = chart.distance, chart.gradient
        direction = chart.normals.complement(curvature.newton_step(gradient))
        slope, size = length(gradient) / distance, length(direction) / distance
        error = chart.error / distance
        yield Step(chart, max(slope, size, error), strata)
        if max(slope, error) <= strata.noise:
            return

        full = share = one if size <= radius else radius / size
        for _ in range(_BACKTRACKS):
            trial = _try_step(strata, chart, scaled(direction, share), gradient)
            if trial is not None:
                break
            share /= 3
        else:
            return
        radius = min(one, max(radius, 2 * share * size) if share == full else 2 * share * size)

        if _is_well_weighted(trial):
            move = plus(trial.position, -1, chart.position)
            change = plus(trial.gradient, -1, gradient)
            curvature.learn(move, change, scaled(gradient, -share))
            chart = trial
        elif reweighted := _reweighted(strata, trial):
            chart, curvature = reweighted, model()
        else:
            return


def _is_well_weighted(chart: Chart) -> bool:
    return bool(chart.natural_weight < 4 * chart.weight < 16 * chart.natural_weight)


def _reweighted(strata: Strata, chart: Chart) -> Chart | None:
    return strata.settle(chart.point, chart.natural_weight, strata.precision.real(1) / 100, 5)


def _try_step(strata: Strata, chart: Chart, step: Vector, gradient: Vector) -> Chart | None:
    """Step along the tangent and return to the manifold, if that lowers the cost enough."""
    accuracy = max(length(step), chart.error) / chart.distance / 30
    trial = strata.settle(strata.moved(chart.point, step, chart.weight), chart.weight, accuracy, 5)
    if trial is None:
        return None
    doubt = 2 * (chart.error**2 + trial.error**2) + strata.noise * chart.cost
    return trial if trial.cost <= chart.cost + dot(gradient, step) / 100 + doubt else None
