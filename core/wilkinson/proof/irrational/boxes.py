"""Interval arithmetic on complex numbers."""

from dataclasses import dataclass

from wilkinson.matrices.intervals import Interval, Outward

_ZERO = Interval.point(0)


@dataclass(frozen=True)
class Box:
    """A rectangle. The result of an operation holds that of every choice of operands."""

    outward: Outward
    re: Interval
    im: Interval = _ZERO

    @property
    def excludes_zero(self) -> bool:
        return bool(self.re.sign or self.im.sign)

    @property
    def is_zero(self) -> bool:
        return self.re == self.im == _ZERO

    def __add__(self, other: "Box") -> "Box":
        add = self.outward.add
        return Box(self.outward, add(self.re, other.re), add(self.im, other.im))

    def __neg__(self) -> "Box":
        return Box(self.outward, -self.re, -self.im)

    def __mul__(self, other: "Box") -> "Box":
        add, times = self.outward.add, self.outward.multiply
        if self.im == other.im == _ZERO:
            return Box(self.outward, times(self.re, other.re))
        re = add(times(self.re, other.re), -times(self.im, other.im))
        return Box(self.outward, re, add(times(self.re, other.im), times(self.im, other.re)))

    def __truediv__(self, other: "Box") -> "Box":
        """Raises `UndecidedError` if the divisor may be zero."""
        conjugate = Box(self.outward, other.re, -other.im)
        top, norm = self * conjugate, (other * conjugate).re
        return Box(self.outward, *(self.outward.divide(part, norm) for part in (top.re, top.im)))

    def __pow__(self, exponent: int) -> "Box":
        """For an exponent of at least 1."""
        if exponent == 1:
            return self
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def exp(self) -> "Box":
        modulus = Box(self.outward, self.outward.exp(self.re))
        if self.im == _ZERO:
            return modulus
        return modulus * Box(self.outward, *self.outward.cos_sin(self.im))
