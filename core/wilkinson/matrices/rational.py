"""Square matrices and numbers with rational real and imaginary parts."""

import sys
from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import lcm
from typing import NamedTuple, cast

from wilkinson.numerals import printable

Rows = tuple[tuple[Fraction, ...], ...]
IntegerRows = list[list[int]]


@dataclass(frozen=True, slots=True)
class ComplexRational:
    re: Fraction
    im: Fraction = Fraction(0)


class Doubles(NamedTuple):
    """A matrix of finite little-endian doubles, row after row. `im` is None if it is real."""

    order: int
    re: bytes
    im: bytes | None

    def parts(self) -> list[Sequence[float]]:
        parts = [array("d", part) for part in (self.re, self.im) if part is not None]
        for part in parts if sys.byteorder == "big" else ():
            part.byteswap()
        return list(parts)

    def largest(self) -> Fraction:
        """Of the real and imaginary parts, in size."""
        return Fraction(max(max(max(part), -min(part)) for part in self.parts()))


class _Part:
    """Stands in for a part that has not been set, and makes it from the doubles."""

    def __init__(self, index: int) -> None:
        self._index, self._name = index, ("re", "im")[index]

    def __get__(self, matrix: "RationalMatrix | None", owner: type) -> Rows | None:
        doubles = matrix and matrix.doubles
        if doubles is None and not self._index:  # To a dataclass, this says: no default.
            raise AttributeError(self._name)
        if not doubles or (self._index and doubles.im is None):
            return None
        n, entries = doubles.order, doubles.parts()[self._index]
        rows = vars(matrix)[self._name] = _rows(entries[k : k + n] for k in range(0, n * n, n))
        return rows


_RE, _IM = (cast(Rows, _Part(index)) for index in (0, 1))


@dataclass(frozen=True)
class RationalMatrix:
    """`im` is None exactly when the matrix is real; build with `of` to keep it so.

    One that is made `of_doubles` makes its fractions only when they are asked for.
    """

    re: Rows = _RE
    im: Rows | None = _IM

    __repr__ = printable

    @classmethod
    def of_doubles(cls, doubles: Doubles) -> "RationalMatrix":
        matrix = object.__new__(cls)
        vars(matrix)["_doubles"] = doubles
        return matrix

    @property
    def doubles(self) -> Doubles | None:
        return vars(self).get("_doubles")

    @classmethod
    def of(
        cls,
        re: Iterable[Iterable[Fraction | int]],
        im: Iterable[Iterable[Fraction | int]] | None = None,
    ) -> "RationalMatrix":
        imaginary = _rows(im or ())
        return cls(_rows(re), imaginary if any(map(any, imaginary)) else None)

    @property
    def order(self) -> int:
        return self.doubles.order if self.doubles else len(self.re)

    @property
    def is_real(self) -> bool:
        return (self.doubles or self).im is None

    @property
    def imaginary(self) -> Rows:
        """The imaginary part, zeros included."""
        return self.im or ((Fraction(0),) * self.order,) * self.order

    def __sub__(self, other: "RationalMatrix") -> "RationalMatrix":
        return RationalMatrix.of(
            _difference(self.re, other.re), _difference(self.imaginary, other.imaginary)
        )

    def subtracted_from(self, scalar: ComplexRational) -> "RationalMatrix":
        """scalar·I − this matrix."""
        re, im = (
            [[s - x if i == j else -x for j, x in enumerate(row)] for i, row in enumerate(part)]
            for s, part in ((scalar.re, self.re), (scalar.im, self.imaginary))
        )
        return RationalMatrix.of(re, im)

    def cleared(self) -> tuple[IntegerRows, IntegerRows, int]:
        """Integer matrices P, Q and the least d > 0 with this matrix = (P + iQ)/d."""
        re, im, denominator = self._cleared
        return list(map(list, re)), list(map(list, im)), denominator

    @cached_property
    def _cleared(self) -> tuple[IntegerRows, IntegerRows, int]:
        denominator = lcm(*{x.denominator for row in self.re + (self.im or ()) for x in row})
        re, im = (
            [[x.numerator * (denominator // x.denominator) for x in row] for row in part]
            for part in (self.re, self.imaginary)
        )
        return re, im, denominator

    def squared_norm(self) -> Fraction:
        """The square of the Frobenius norm."""
        re, im, denominator = self.cleared()
        return Fraction(sum(x * x for row in re + im for x in row), denominator**2)


def _rows(rows: Iterable[Iterable[Fraction | float]]) -> Rows:
    return tuple(tuple(x if type(x) is Fraction else Fraction(x) for x in row) for row in rows)


def _difference(first: Rows, second: Rows) -> list[list[Fraction]]:
    return [
        [x - y for x, y in zip(left, right, strict=True)]
        for left, right in zip(first, second, strict=True)
    ]
