"""Newton's method for u₁ᴴ·v₁ = 0, where σ_min is stationary.

Near a Jordan block the landscape has a plateau, on which several stationary points crowd
together. From afar they look like one multiple zero, so the method leaps towards it.
"""

from collections.abc import Callable
from typing import NamedTuple

from wilkinson.arithmetic.gaussian import Gaussian
from wilkinson.search.complex.singular_values import QUARTER_TURN, Probe, half_angle

# On a plateau, the relief within the reach of the eigenvalues is this many bits below the level.
_PLATEAU_BITS = 8
_FIRST_LEAP_BITS = 2


class Curvature(NamedTuple):
    """How u₁ᴴ·v₁ changes over a step of `length` to the right, and over one upward."""

    length: int
    right: Gaussian
    up: Gaussian

    @property
    def determinant(self) -> int:
        """Positive where the landscape is shaped like a saddle."""
        return (self.right.conjugate() * self.up).im

    def step(self, gradient: Gaussian) -> Gaussian:
        x, y = (self.up.conjugate() * gradient).im, (gradient.conjugate() * self.right).im
        return Gaussian(x, y) * self.length // (self.determinant or 1)

    def is_plateau(self, probe: Probe, scale: int) -> bool:
        relief = (abs(self.right) + abs(self.up)) * scale * scale // self.length
        return relief << _PLATEAU_BITS < probe.level << probe.precision

    def ridge_direction(self, precision: int) -> Gaussian:
        """That in which the second derivative is largest."""
        return half_angle((self.right - self.up * QUARTER_TURN).conjugate(), precision)


def stationary_point(
    look: Callable[[Gaussian], Probe],
    probe: Probe,
    curvature: Curvature | None,
    scale: int,
    reach: int,
    bits: int,
) -> tuple[Probe, Curvature] | None:
    """A saddle, or the top of a plateau, to 2^−bits of `scale`, by steps no longer than `reach`.

    The curvature is measured afresh only when progress is slow.
    """
    tolerance, leaper = (scale >> bits) + 4, _Leaper()
    last, setbacks = reach >> 12, 0
    for _ in range(bits + 40):
        gradient, fresh = probe.overlaps[0][0], curvature is None
        if curvature is None:
            length = max(last >> 8 + 2 * leaper.bits, tolerance << 6)
            right, up = (
                look(probe.point + offset).overlaps[0][0] - gradient
                for offset in (Gaussian(length), Gaussian(0, length))
            )
            curvature = Curvature(length, right, up)
        plateau = curvature.is_plateau(probe, scale)
        if curvature.determinant <= 0 and not plateau:
            return None
        step = curvature.step(gradient)
        length = abs(step)
        is_level = abs(gradient) * scale << bits + 4 <= probe.level << probe.precision
        if is_level or length <= tolerance:
            return probe, curvature
        if not fresh and (plateau or length > reach):
            curvature = None
            continue
        probe, step, length = leaper.advance(probe, step) if fresh else (probe, step, length)
        if fresh and length > 2 * last:
            setbacks += 1
            if plateau:  # The steps may be caught on a line of symmetry that holds no zero.
                step = step * Gaussian(4, 3) // 5
        if (length > reach and not plateau) or setbacks > (8 if plateau else 2):
            return None
        longest = min(scale // 3, reach)
        probe = look(probe.point + (step * longest // abs(step) if abs(step) > longest else step))
        if 3 * (last.bit_length() - length.bit_length()) < (length // tolerance).bit_length():
            curvature = None
        last = length
    return None


class _Leaper:
    """Towards a zero of multiplicity m, Newton's step goes 1/m of the way. A leap goes all but
    2^−bits of it, and `bits` doubles until a leap lands among the single zeros."""

    def __init__(self) -> None:
        self.bits = self._multiplicity = 0
        self._most_bits: int | None = None
        self._before: tuple[Probe, Gaussian] | None = None

    def advance(self, probe: Probe, step: Gaussian) -> tuple[Probe, Gaussian, int]:
        """Where to start from, the move, and the length of Newton's step from there."""
        if self.bits and self._before and abs(step) << self.bits > 2 * abs(self._before[1]):
            (probe, step), self.bits = self._before, self.bits // 2
            self._most_bits = self.bits
        elif multiplicity := self._multiplicity_at(probe, step):
            self._multiplicity, self.bits = multiplicity, max(2 * self.bits, _FIRST_LEAP_BITS)
            if self._most_bits is not None:
                self.bits = min(self.bits, self._most_bits)
        else:
            self.bits = 0
        self._before = probe, step
        if not self.bits:
            return probe, step, abs(step)
        whole = step * self._multiplicity
        return probe, whole - (whole >> self.bits), abs(step)

    def _multiplicity_at(self, probe: Probe, step: Gaussian) -> int:
        """The m ≥ 2 that fits the last two steps, or 0."""
        if self._before is None:
            return 0
        moved, shortened = probe.point - self._before[0].point, self._before[1] - step
        multiplicity = (2 * abs(moved) + abs(shortened)) // (2 * abs(shortened) or 1)
        fits = 8 * abs(moved - shortened * multiplicity) < abs(shortened)
        return multiplicity if fits and multiplicity > 1 else 0
