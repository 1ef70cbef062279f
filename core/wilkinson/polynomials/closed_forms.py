"""Closed forms of the zeros that are rational or quadratic."""

from collections.abc import Sequence
from fractions import Fraction
from math import gcd
from typing import NamedTuple

from wilkinson.arithmetic import backend
from wilkinson.numerals import integer_text
from wilkinson.polynomials.integers import SMALL_PRIMES, sign, split_square, substitute
from wilkinson.polynomials.real_zeros import IsolatedZero

# A prime clears a typical polynomial with probability e^(−3/2), so these all fail once in 20,000.
_SIEVE = SMALL_PRIMES[-40:]
# Up to this degree, factoring is quicker than sieving first.
_SMALL_DEGREE = 12


class Surd(NamedTuple):
    """(rational + multiple·√radicand)/denominator, in lowest terms."""

    rational: int
    denominator: int
    multiple: int = 0
    radicand: int = 1

    def text(self) -> str:
        top = self._numerator("{}*", "sqrt({})")
        if self.denominator == 1:
            return top
        top = f"({top})" if self.rational and self.multiple else top
        return f"{top}/{integer_text(self.denominator)}"

    def latex(self) -> str:
        top = self._numerator("{}", r"\sqrt{{{}}}")
        if self.denominator == 1:
            return top
        minus = "-" if top[0] == "-" and not (self.rational and self.multiple) else ""
        return rf"{minus}\frac{{{top[len(minus) :]}}}{{{integer_text(self.denominator)}}}"

    def _numerator(self, times: str, root: str) -> str:
        if not self.multiple:
            return integer_text(self.rational)
        size = abs(self.multiple)
        term = times.format(integer_text(size)) if size > 1 else ""
        term += root.format(integer_text(self.radicand))
        if not self.rational:
            return term if self.multiple > 0 else f"-{term}"
        return f"{integer_text(self.rational)} {'+' if self.multiple > 0 else '-'} {term}"


def closed_forms(zeros: Sequence[IsolatedZero]) -> list[Surd | None]:
    """For each zero its closed form, or None: then its degree is proved to be above 2."""
    known: dict[int, list[list[int]]] = {}
    for zero in zeros:
        if id(zero.polynomial) not in known:  # Hashing would read megabytes for each zero.
            known[id(zero.polynomial)] = _small_factors(zero.polynomial)
    return [
        next(filter(None, (_root_at(zero, factor) for factor in known[id(zero.polynomial)])), None)
        for zero in zeros
    ]


def _small_factors(coefficients: Sequence[int]) -> list[list[int]]:
    """The irreducible factors of degree 1 and 2, with positive leading coefficients."""
    arithmetic = backend("polynomials")
    p = arithmetic.polynomial(list(coefficients))
    primes = (prime for prime in _SIEVE if coefficients[-1] % prime)
    if p.degree() > _SMALL_DEGREE and not all(
        arithmetic.has_small_modular_factor(p, prime) for prime in primes
    ):
        return []
    factors = (f.coeffs() for f in arithmetic.irreducible_factors(p) if f.degree() <= 2)
    return [[int(c) * sign(factor[-1]) for c in factor] for factor in factors]


def _root_at(zero: IsolatedZero, factor: list[int]) -> Surd | None:
    if len(factor) == 2:
        holds = zero.lower <= Fraction(-factor[0], factor[1]) <= zero.upper
        return Surd(-factor[0], factor[1]) if holds else None
    before, after = (sign(substitute(factor, end)) for end in (zero.lower, zero.upper))
    if before == after:
        return None
    c, b, a = factor
    multiple, radicand = split_square(b * b - 4 * a * c)
    common = gcd(b, multiple, 2 * a)
    return Surd(-b // common, 2 * a // common, after * multiple // common, radicand)
