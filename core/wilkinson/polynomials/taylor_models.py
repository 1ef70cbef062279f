"""Short stand-ins for a polynomial on small intervals, with a proved error.

The distance equation has coefficients of thousands of digits, and zeros over hundreds of orders
of magnitude. Within one octave few terms matter, and only their leading bits.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

from wilkinson.arithmetic import backend
from wilkinson.polynomials.integers import substitute, upper_hull

_ZERO, _ONE = Fraction(0), Fraction(1)


class TaylorModel(NamedTuple):
    """A function f = q + e on [0, 1], where q has these coefficients and |e|, |e′| ≤ error.

    f has the signs and the zeros of the polynomial that it stands for, on some interval.
    """

    coefficients: list[Any]
    error: int

    def restricted(self, lower: Fraction, upper: Fraction) -> "TaylorModel":
        """f(lower + (upper − lower)·x), for dyadic 0 ≤ lower < upper ≤ 1."""
        scale = max(lower.denominator, upper.denominator)
        left, width, bits = int(lower * scale), int((upper - lower) * scale), scale.bit_length() - 1
        arithmetic, m = backend("polynomials"), len(self.coefficients) - 1
        terms = [c << bits * (m - k) for k, c in enumerate(self.coefficients)]
        if left:
            terms = arithmetic.translate(terms, left)
        if width > 1:
            terms = [c * arithmetic.integer(width) ** k for k, c in enumerate(terms)]
        return _trimmed([c >> bits * m for c in terms], self.error)

    def zoomed(self, lower: Fraction, upper: Fraction) -> "TaylorModel":
        """Like `restricted`, in steps of doubling depth: the degree falls as the numbers grow."""
        model, start, width, cells = self, _ZERO, _ONE, 4
        while (upper - lower) * cells <= 1:
            left, right = Fraction(lower * cells // 1, cells), -Fraction(-upper * cells // 1, cells)
            model = model.restricted((left - start) / width, (right - start) / width)
            start, width, cells = left, right - left, cells * cells
        if upper - lower == width:
            return model
        return model.restricted((lower - start) / width, (upper - start) / width)

    def bernstein(self) -> list[Any]:
        """q in the basis C(m, k)·xᵏ(1 − x)^(m−k), each coefficient to within 1."""
        terms = backend("polynomials").translate(self.coefficients[::-1], 1)[::-1]
        return [
            c // binomial for c, binomial in zip(terms, _binomials(len(terms) - 1), strict=True)
        ]

    def value(self, numerator: int, bits: int) -> Any:
        """f(numerator/2^bits), to within twice the error."""
        top = backend("polynomials").integer(numerator)
        total = 0
        for coefficient in reversed(self.coefficients):
            total = (total * top >> bits) + coefficient
        return total


def _trimmed(floors: list[Any], error: int) -> TaylorModel:
    """Each coefficient is off by at most 1, also when a trailing −1 becomes 0."""
    error += len(floors) ** 2
    while len(floors) > 2 and -1 <= floors[-1] <= 0:
        floors.pop()
    return TaylorModel(floors, error)


@lru_cache(maxsize=64)
def _binomials(m: int) -> list[int]:
    row = [1]
    for k in range(m):
        row.append(row[-1] * (m - k) // (k + 1))
    return row


class Octaves:
    """A non-constant integer polynomial p on the positive axis, cut at the powers of 2."""

    def __init__(self, coefficients: Sequence[int]) -> None:
        self._coefficients = coefficients
        self._sizes = [(k, c.bit_length()) for k, c in enumerate(coefficients) if c]

    def candidates(self) -> list[int]:
        """Ascending e, such that every positive zero lies inside the union of the [2^(e−1), 2^e].

        Three octaves away from every slope of the Newton polygon, one term is larger than all the
        others together: their sum is under 2·2·(1/8 + 1/64 + …) = 4/7 of it.
        """
        hull = upper_hull(self._sizes)
        slopes = {(x - y) // (j - i) for (i, x), (j, y) in pairwise(hull)}
        return sorted({slope + offset for slope in slopes for offset in range(-2, 5)})

    def model(self, e: int, precision: int) -> TaylorModel:
        """p(2^e·y)/y^k for some k, its largest term having `precision` bits. Good for y ≥ 1/2 only.

        Each term under y^k is then below 1, and its derivative below twice the degree.
        """
        unit = max([size + e * k for k, size in self._sizes]) - precision
        first, dropped = 0, unit - len(self._coefficients)
        for k, size in self._sizes:
            if dropped + k > unit:
                break
            first, dropped = k, max(dropped, size + (e - 1) * k)
        last = max([k for k, size in self._sizes if size + e * k > unit])
        integer = backend("polynomials").integer
        floors = [
            integer(c >> unit - e * k if unit > e * k else c << e * k - unit)
            for k, c in enumerate(self._coefficients[first : last + 1], first)
        ]
        return _trimmed([*floors, integer(0)], 3 * len(self._coefficients) ** 2)

    def vanishes_at(self, x: Fraction) -> bool:
        """Decided exactly, and mostly by the rational root theorem."""
        lowest, highest = (self._coefficients[self._sizes[end][0]] for end in (0, -1))
        if highest % x.denominator or lowest % x.numerator:
            return False
        return not substitute(self._coefficients, x)
