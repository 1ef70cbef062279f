"""Exact Gaussian integers, and matrices and monic polynomials over them, on either arithmetic."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import chain, cycle
from math import isqrt
from operator import mul
from typing import Any, NamedTuple

from wilkinson.arithmetic import backend, uses_numpy
from wilkinson.budget import quotient_cost
from wilkinson.host import DEFAULT_HOST, Host
from wilkinson.matrices.rational import ComplexRational, Doubles, IntegerRows, RationalMatrix

# Where products of limbs beat FLINT's, and pay for the packing.
_PACKING_ORDER, _PACKING_BITS = 48, 700
_LONGEST_PACKED = 2000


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
    """re + i·im, for integer matrices of the current arithmetic; `im` is None when it is zero.

    The parts of a `packed` one are `numpy_limbs.Limbs`: quicker, with the same answers.
    """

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
        if matrix.doubles and uses_numpy():
            from wilkinson.arithmetic.numpy_limbs import places_of

            places = places_of(matrix.doubles)
            if packed := _packed_doubles(matrix.doubles, places):
                return packed, 1 << places
        re, im, denominator = matrix.cleared()
        return cls.of_parts(re, im), denominator

    @classmethod
    def rounded(cls, matrix: RationalMatrix, unit: Fraction) -> "GaussianMatrix":
        """The nearest to `matrix`/`unit`: at most its order away, in the Frobenius norm."""
        top, bottom = unit.denominator, unit.numerator
        doubles = matrix.doubles if uses_numpy() and (top * bottom).bit_count() == 1 else None
        if doubles and (packed := _packed_doubles(doubles, top.bit_length() - bottom.bit_length())):
            return packed
        re, im = (
            [
                [(2 * top * x.numerator // (bottom * x.denominator) + 1) >> 1 for x in r]
                for r in part
            ]
            for part in (matrix.re, matrix.im or ())
        )
        return cls.of_parts(re, im)

    @property
    def is_packed(self) -> bool:
        return _is_packed(self.re)

    def packed(self, always: bool = False) -> "GaussianMatrix":
        """The same, in limbs if that pays; or `always`, unless the entries are very long."""
        if self.is_packed or not (always or (self.order >= _PACKING_ORDER and uses_numpy())):
            return self
        from wilkinson.arithmetic.numpy_limbs import Limbs

        parts = [_rows(part) for part in (self.re, self.im) if part is not None]
        longest = max(max(map(int.bit_length, chain(*rows))) for rows in parts)
        if longest > (_LONGEST_PACKED if always else _PACKING_BITS):
            return self
        return GaussianMatrix(*map(Limbs.of_rows, parts))

    def _each(self, change: Callable[[Any], Any]) -> "GaussianMatrix":
        return GaussianMatrix(change(self.re), None if self.im is None else change(self.im))

    def _plain(self) -> "GaussianMatrix":
        build = backend("matrices").integer_matrix
        return self._each(lambda part: build(part.rows())) if self.is_packed else self

    def _alike(self, other: "GaussianMatrix") -> tuple["GaussianMatrix", "GaussianMatrix"]:
        if self.is_packed == other.is_packed:
            return self, other
        x, y = self.packed(always=True), other.packed(always=True)
        return (x, y) if x.is_packed and y.is_packed else (self._plain(), other._plain())

    def _fit_for(self, scalar: Gaussian) -> "GaussianMatrix":
        return self._plain() if scalar.bit_length() > _LONGEST_PACKED else self

    @property
    def order(self) -> int:
        """The number of rows."""
        return len(self.re.limbs[0]) if self.is_packed else backend("matrices").order_of(self.re)

    def parts(self) -> tuple[IntegerRows, IntegerRows]:
        re = _rows(self.re)
        return re, [[0] * len(row) for row in re] if self.im is None else _rows(self.im)

    def rows(self) -> list[list[Gaussian]]:
        return [list(map(Gaussian, re, im)) for re, im in zip(*self.parts(), strict=True)]

    def times(self, unit: Fraction) -> RationalMatrix:
        top, bottom = unit.numerator, unit.denominator
        re, im = (
            [[Fraction(x * top, bottom) for x in row] for row in part] for part in self.parts()
        )
        return RationalMatrix.of(re, im)

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, GaussianMatrix) and not (self - other).bit_length()
        )

    def __add__(self, other: "GaussianMatrix") -> "GaussianMatrix":
        x, y = self._alike(other)
        return GaussianMatrix(x.re + y.re, _sum(x.im, y.im))

    def __sub__(self, other: "GaussianMatrix") -> "GaussianMatrix":
        x, y = self._alike(other)
        return GaussianMatrix(x.re - y.re, _sum(x.im, None if y.im is None else -y.im))

    def __mul__(self, factor: Gaussian) -> "GaussianMatrix":
        return self._fit_for(factor)._product(factor.re, factor.im or None)

    def __matmul__(self, other: "GaussianMatrix") -> "GaussianMatrix":
        x, y = self._alike(other)
        product = x._product(y.re, y.im)
        is_thin = product.is_packed and min(product.re.limbs.shape[1:]) < _PACKING_ORDER
        return product._plain() if is_thin else product

    def __rshift__(self, bits: int) -> "GaussianMatrix":
        """Multiply by 2^−bits and round each part to the nearest integer."""
        if bits <= 0:
            return self * Gaussian(1 << -bits)
        half = 1 << bits - 1
        if self.is_packed and bits <= _LONGEST_PACKED:
            return self._each(lambda part: part.plus(half) >> bits)
        re, im = ([[x + half >> bits for x in row] for row in part] for part in self.parts())
        return GaussianMatrix.of_parts(re, im)

    def entrywise(self, other: "GaussianMatrix") -> "GaussianMatrix":
        """The products of the entries. A single row stands for a matrix of such rows."""
        x, y = self._alike(other)
        if x.is_packed:
            return x._product(y.re, y.im, type(x.re).entrywise)
        pairs = zip(self.rows(), cycle(other.rows()))
        return GaussianMatrix.of([list(map(mul, xs, ys)) for xs, ys in pairs])

    def _product(self, re: Any, im: Any, times: Callable[..., Any] = mul) -> "GaussianMatrix":
        real = times(self.re, re)
        if self.im is not None and im is not None:
            real = real - times(self.im, im)
        first = None if im is None else times(self.re, im)
        return GaussianMatrix(real, _sum(first, None if self.im is None else times(self.im, re)))

    def transpose(self) -> "GaussianMatrix":
        return self._each(lambda part: part.transpose())

    def conjugate(self) -> "GaussianMatrix":
        return GaussianMatrix(self.re, None if self.im is None else -self.im)

    def adjoint(self) -> "GaussianMatrix":
        return self.transpose().conjugate()

    def minus(self, scalar: Gaussian) -> "GaussianMatrix":
        """This matrix − scalar·I."""
        like = type(self.re).identity if self.is_packed else backend("matrices").identity_like
        return self + GaussianMatrix(like(self.re)) * -scalar

    def real_diagonal(self) -> list[int]:
        if self.is_packed:
            return list(self.re.diagonal())
        return [row[i] for i, row in enumerate(_rows(self.re))]

    def row_sums(self) -> list[int]:
        """Of |re| + |im|."""
        if not self.is_packed:
            return [sum(map(abs, re + im)) for re, im in zip(*self.parts(), strict=True)]
        sizes = self._each(abs)
        ones = GaussianMatrix.of_parts([[1]] * self.transpose().order, [])
        return [re + im for ((re, im),) in (sizes @ ones).rows()]

    def squared_norm(self) -> int:
        """The square of the Frobenius norm."""
        return sum(
            part.squared_norm() if _is_packed(part) else sum(x * x for x in chain(*_rows(part)))
            for part in (self.re, self.im)
            if part is not None
        )

    def bit_length(self) -> int:
        """That of the largest real or imaginary part, to within two; 0 only if all are zero."""
        return max(
            part.bit_length() if _is_packed(part) else max(map(int.bit_length, chain(*_rows(part))))
            for part in (self.re, self.im)
            if part is not None
        )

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
        plain = self._plain()
        return backend("matrices").charpoly(plain.re, plain.im, is_real, host)

    def surely_distinct(self) -> bool:
        """Quick. True proves that the eigenvalues are distinct; False leaves it open."""
        plain = self._plain()
        return bool(backend("matrices").surely_distinct(plain.re, plain.im))

    def has_distinct_eigenvalues(self, host: Host = DEFAULT_HOST) -> bool:
        """Decided exactly."""
        return self.surely_distinct() or len(repeated_part(self.charpoly(host))) == 1

    def approx_inverse(self, bits: int) -> tuple["GaussianMatrix", int]:
        """X with entries of about `bits` bits and s with M·X ≈ 2^s·I, by elimination in as many.

        Raises ZeroDivisionError if M is singular to that precision.
        """
        plain = self._plain()
        re, im, shift = backend("matrices").approx_inverse(plain.re, plain.im, bits)
        return GaussianMatrix.of_parts(re, im), shift


@lru_cache(maxsize=3)
def _packed_doubles(doubles: Doubles, shift: int) -> GaussianMatrix | None:
    """Times 2^shift, and rounded. None if that is too long for limbs."""
    from wilkinson.arithmetic.numpy_limbs import Limbs, arrays_of, exponent_of

    if abs(shift) > 2000 or exponent_of(doubles) + shift > _PACKING_BITS:
        return None
    re, *im = (Limbs.of_doubles(part, shift) for part in arrays_of(doubles))
    return GaussianMatrix(re, *(part for part in im if part.bit_length()))


def _is_packed(part: Any) -> bool:
    return hasattr(part, "limbs")


def _rows(part: Any) -> IntegerRows:
    rows: IntegerRows = part.rows() if _is_packed(part) else backend("matrices").integer_rows(part)
    return rows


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
