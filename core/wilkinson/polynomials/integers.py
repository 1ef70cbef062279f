"""Small tools on integers, of either arithmetic."""

from collections.abc import Iterable
from math import isqrt
from typing import Any

SMALL_PRIMES = [p for p in range(2, 1000) if all(p % q for q in range(2, isqrt(p) + 1))]


def sign(x: Any) -> int:
    return 1 if x > 0 else -1 if x else 0


def valuation(number: Any, base: int) -> int:
    """The greatest e for which base^e divides a non-zero number."""
    powers, exponent = [type(number)(base)], 0
    while not number % powers[-1]:
        powers.append(powers[-1] ** 2)
    for k in range(len(powers) - 2, -1, -1):
        quotient, remainder = divmod(number, powers[k])
        if not remainder:
            number, exponent = quotient, exponent + (1 << k)
    return exponent


def split_square(number: int) -> tuple[int, int]:
    """s and r with number = s²·r > 0. Only the square of a large prime can remain in r."""
    root, rest = 1, 1
    for prime in SMALL_PRIMES:
        exponent = valuation(number, prime)
        number //= prime**exponent
        root, rest = root * prime ** (exponent // 2), rest * prime ** (exponent % 2)
    large = isqrt(number)
    return (root * large, rest) if large * large == number else (root, rest * number)


def upper_hull(points: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
    """The vertices of the least concave majorant of points that are given from left to right."""
    hull: list[tuple[int, int]] = []
    for x, y in points:
        while len(hull) > 1:
            (x0, y0), (x1, y1) = hull[-2:]
            if (y1 - y0) * (x - x0) > (y - y0) * (x1 - x0):
                break
            hull.pop()
        hull.append((x, y))
    return hull
