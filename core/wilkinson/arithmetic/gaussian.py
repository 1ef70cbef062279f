"""Exact Gaussian integers, and matrices and monic polynomials over them, on either arithmetic."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import isqrt
from typing import Any, NamedTuple

from wilkinson.arithmetic import backend
from wilkinson.budget import quotient_cost
from wilkinson.host import DEFAULT_HOST, Host
from wilkinson.matrices.rational import ComplexRational, IntegerRows, RationalMatrix


class Gaussian(NamedTuple):
    """re + i·im. `//` and `>>` round each part to the nearest integer."""

    re: int
    im: int = 0

    def __add__(self, other: "Gaussian") -> "Gaussian":  # type: ignore[override]
        return Gaussian(self.re + other.re, self.im + other.im)

    def __sub__(self, other: "Gaussian") -> "Gaussian":
        return Gaussian(self.re - other.re, self.im - other.im)

    def __neg__(self) -> "Gaussian":
        return Gaussian(-self.re, -self.im)

    def __mul__(self, other: "Gaussian | int") -> "Gaussian":  # type: ignore[override]
        if isinstance(other, int):
            return Gaussian(self.re * other, self.im * other)
        (a, b), (c, d) = self, other
        return Gaussian(a * c - b * d, a * d + b * c)

    def __floordiv__(self, divisor: int) -> "Gaussian":
        half = divisor // 2
        return Gaussian((self.re + half) // divisor, (self.im + half) // divisor)

    def __rshift__(self, bits: int) -> "Gaussian":
        """Multiply by 2^−bits; `bits` may be negative."""
        if bits <= 0:
            return Gaussian(self.re << -bits, self.im << -bits)
        half = 1 << bits - 1
        return Gaussian(self.re + half >> bits, self.im + half >> bits)

    def __abs__(self) -> int:
        """The modulus, rounded down."""
        return isqrt(self.norm())

    def __bool__(self) -> bool:
        return bool(self.re or self.im)

    def norm(self) -> int:
        """The square of the modulus."""
        return self.re * self.re + self.im * self.im

    def conjugate(self) -> "Gaussian":
        return Gaussian(self.re, -self.im)

    def bit_length(self) -> int:
        return max(self.re.bit_length(), self.im.bit_length())

    def times(self, unit: Fraction) -> ComplexRational:
        return ComplexRational(self.re * unit, self.im * unit)


Polynomial = list[Gaussian]
"""Coefficients, the constant one first."""


class GaussianMatrix:
    """re + i·im, for integer matrices of the current arithmetic; `im` is None when it is zero."""

    def __init__(self, re: Any, im: Any = None) -> None:
        self.re, self.im = re, im

    @classmethod
    def of_parts(cls, re: IntegerRows, im: IntegerRows) -> "GaussianMatrix":
        build = backend("matrices").integer_matrix
        return cls(build(re), build(im) if any(map(any, im)) else None)

    @classmethod
    def of(cls, rows: Sequence[Sequence[tuple[int, int]]]) -> "GaussianMatrix":
        return cls.of_parts(
            [[x[0] for x in row] for row in rows], [[x[1] for x in row] for row in rows]
        )

    @classmethod
    def diagonal(cls, entries: Sequence[Gaussian]) -> "GaussianMatrix":
        padding = [(0, 0)] * len(entries)
        return cls.of([[*padding[:j], x, *padding[j + 1 :]] for j, x in enumerate(entries)])

    @classmethod
    def cleared(cls, matrix: RationalMatrix) -> tuple["GaussianMatrix", int]:
        """M and the least d > 0 with `matrix` = M/d."""
        re, im, denominator = matrix.cleared()
        return cls.of_parts(re, im), denominator

    @classmethod
    def rounded(cls, matrix: RationalMatrix, unit: Fraction) -> "GaussianMatrix":
        """The nearest to `matrix`/`unit`: at most its order away, in the Frobenius norm."""
        top, bottom = unit.denominator, unit.numerator
        re, im = (
            [
                [(2 * top * x.numerator // (bottom * x.denominator) + 1) >> 1 for x in r]
                for r in part
            ]
            for part in (matrix.re, matrix.im or ())
        )
        return cls.of_parts(re, im)

    @property
    def order(self) -> int:
        return int(backend("matrices").order_of(self.re))

    def parts(self) -> tuple[IntegerRows, IntegerRows]:
        unpack = backend("matrices").integer_rows
        re = unpack(self.re)
        return re, [[0] * len(row) for row in re] if self.im is None else unpack(self.im)

    def rows(self) -> list[list[Gaussian]]:
        return [list(map(Gaussian, re, im)) for re, im in zip(*self.parts(), strict=True)]

    def times(self, unit: Fraction) -> RationalMatrix:
        top, bottom = unit.numerator, unit.denominator
        re, im = (
            [[Fraction(x * top, bottom) for x in row] for row in part] for part in self.parts()
        )
        return RationalMatrix.of(re, im)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, GaussianMatrix) and self.parts() == other.parts()

    def __add__(self, other: "GaussianMatrix") -> "GaussianMatrix":
        return GaussianMatrix(self.re + other.re, _sum(self.im, other.im))

    def __sub__(self, other: "GaussianMatrix") -> "GaussianMatrix":
        return GaussianMatrix(
            self.re - other.re, _sum(self.im, None if other.im is None else -other.im)
        )

    def __mul__(self, factor: Gaussian) -> "GaussianMatrix":
        return self._product(factor.re, factor.im or None)

    def __matmul__(self, other: "GaussianMatrix") -> "GaussianMatrix":
        return self._product(other.re, other.im)

    def __rshift__(self, bits: int) -> "GaussianMatrix":
        """Multiply by 2^−bits and round each part to the nearest integer."""
        if bits <= 0:
            return self * Gaussian(1 << -bits)
        half = 1 << bits - 1
        re, im = ([[x + half >> bits for x in row] for row in part] for part in self.parts())
        return GaussianMatrix.of_parts(re, im)

    def _product(self, re: Any, im: Any) -> "GaussianMatrix":
        real = self.re * re
        if self.im is not None and im is not None:
            real = real - self.im * im
        return GaussianMatrix(
            real,
            _sum(None if im is None else self.re * im, None if self.im is None else self.im * re),
        )

    def adjoint(self) -> "GaussianMatrix":
        return GaussianMatrix(
            self.re.transpose(), None if self.im is None else -self.im.transpose()
        )

    def minus(self, scalar: Gaussian) -> "GaussianMatrix":
        """This matrix − scalar·I."""
        identity = backend("matrices").identity_like(self.re)
        return self + GaussianMatrix(identity) * -scalar

    def squared_norm(self) -> int:
        """The square of the Frobenius norm."""
        return sum(x * x for part in self.parts() for row in part for x in row)

    def bit_length(self) -> int:
        """That of the largest real or imaginary part."""
        return max(max(map(abs, row)) for part in self.parts() for row in part).bit_length()

    def charpoly(self, host: Host = DEFAULT_HOST) -> Polynomial:
        """det(xI − M)."""
        return _polynomial(self._charpoly(False, host))

    def real_charpoly(self, host: Host = DEFAULT_HOST) -> list[int]:
        """det(xI − M), in half the time, for a matrix that is known to have a real one."""
        return [re for re, _ in self._charpoly(True, host)]

    def _charpoly(self, is_real: bool, host: Host) -> Any:
        if host.budget is not None:
            order, bits = self.order, self.bit_length() + 4
            # Each prime takes a reduction and an elimination, and then the residues are joined.
            primes = (1 + order * bits / 60) * (1 if is_real or self.im is None else 2)
            host.spend(primes * (5000 + order**2 * (bits / 30 + order + 30)))
            host.spend(order * quotient_cost(order * bits))
        return backend("matrices").charpoly(self.re, self.im, is_real, host)

    def surely_distinct(self) -> bool:
        """Quick. True proves that the eigenvalues are distinct; False leaves it open."""
        return bool(backend("matrices").surely_distinct(self.re, self.im))

    def has_distinct_eigenvalues(self, host: Host = DEFAULT_HOST) -> bool:
        """Decided exactly."""
        return self.surely_distinct() or len(repeated_part(self.charpoly(host))) == 1

    def approx_inverse(self, bits: int) -> tuple["GaussianMatrix", int]:
        """X with entries of about `bits` bits and s with M·X ≈ 2^s·I, by elimination in as many.

        Raises ZeroDivisionError if M is singular to that precision.
        """
        re, im, shift = backend("matrices").approx_inverse(self.re, self.im, bits)
        return GaussianMatrix.of_parts(re, im), shift


def _sum(first: Any, second: Any) -> Any:
    return second if first is None else first if second is None else first + second


def _polynomial(pairs: Iterable[tuple[int, int]]) -> Polynomial:
    return [Gaussian(re, im) for re, im in pairs]


def repeated_part(monic: Polynomial) -> Polynomial:
    """gcd(p, p′), monic: the multiple roots of p, each with its multiplicity less one."""
    return _polynomial(backend("matrices").repeated_part(monic))


def quotient(dividend: Polynomial, monic: Polynomial) -> Polynomial:
    remainder, result = list(dividend), []
    while len(remainder) >= len(monic):
        result.append(leading := remainder.pop())
        for k, coefficient in enumerate(monic[:-1], len(remainder) - len(monic) + 1):
            remainder[k] -= leading * coefficient
    return result[::-1]


def squarefree_layers(monic: Polynomial) -> list[Polynomial]:
    """Square-free s₁, s₂, … with product p: the roots of s_k have multiplicity k or more in p."""
    layers = []
    while len(monic) > 1:
        repeated = repeated_part(monic)
        layers.append(quotient(monic, repeated))
        monic = repeated
    return layers
