"""Shows that a symmetric matrix of polynomials in s and u is positive definite for 0 ≤ s, u ≤ 1."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import chain, pairwise, product
from math import isqrt
from operator import add, mul

from wilkinson.host import Host

Triangle = list[list[int]]
"""A symmetric matrix, by the rows of its lower triangle."""
Power = tuple[int, int]
Form = dict[Power, Triangle]
"""Σ sⁱ·uʲ·form[i, j]."""


def is_definite(matrix: Triangle, bits: int) -> bool:
    """True proves it positive definite. False may also mean that `bits` are too few to tell.

    Rows and columns are scaled by powers of two to a diagonal near 4^bits. Cholesky's method,
    rounding down, then writes the matrix as LLᵀ + R. As no L_jj reaches 2^(bits + 1), the entries
    of R lie in [0, 2^(bits + 1)), but for the diagonal, which keeps enough to dominate them.
    """
    shifts = [row[-1].bit_length() // 2 - bits for row in matrix]
    kept = len(matrix) << bits + 1
    factor: list[tuple[list[int], int, int]] = []
    for row, own in zip(matrix, shifts, strict=True):
        line: list[int] = []
        for x, (earlier, pivot, shift) in zip(row, factor, strict=False):
            total = own + shift
            scaled = x >> total if total > 0 else x << -total
            line.append((scaled - sum(map(mul, line, earlier))) // pivot)
        scaled = row[-1] >> 2 * own if own > 0 else row[-1] << -2 * own
        square = scaled - sum(map(mul, line, line)) - kept
        if square <= 0:
            return False
        factor.append((line, isqrt(square), own))
    return True


def find_indefinite(form: Form, bits: int, host: Host) -> Power | None:
    """None proves the form positive definite; otherwise, the Bernstein coefficient that may not be.

    Its value is a convex combination of these. Those on the sides s = 0 and u = 0 are tried first.
    """
    size, (m, k) = len(form[0, 0]), map(max, zip(*form, strict=True))
    zero = [0] * (size * (size + 1) // 2)
    flat = defaultdict(lambda: zero, {power: list(chain(*form[power])) for power in form})
    along_s = [_bernstein([flat[i, j] for i in range(m + 1)]) for j in range(k + 1)]
    grid = [_bernstein(column) for column in zip(*along_s, strict=True)]
    for i, j in sorted(product(range(m + 1), range(k + 1)), key=lambda x: (min(x) > 0, sum(x))):
        host.check_time()
        starts = (r * (r + 1) // 2 for r in range(size + 1))
        if not is_definite([grid[i][j][start:end] for start, end in pairwise(starts)], bits):
            return i, j
    return None


def _bernstein(powers: Sequence[list[int]]) -> list[list[int]]:
    """The c_k with Σ sᵏ·powers[k] = Σ sᵏ·(1 − s)^(m − k)·c_k, by Horner's rule."""
    result = [powers[0]]
    for power in powers[1:]:
        result[1:] = [list(map(add, x, y)) for x, y in pairwise([*result, power])]
    return result


def lifted(form: Form) -> Form:
    """A form whose value at (α, sα, uα, ξ) is twice that of the given one at (α, ξ).

    Where the least eigenvalue all but touches zero at s = u = 0, along α, Bernstein coefficients
    fail. Here its growth, like s² and u², has two coordinates of its own.
    """
    size = len(form[0, 0]) + 2
    result: Form = defaultdict(lambda: [[0] * (r + 1) for r in range(size)])
    for power, ((corner,), *rows) in form.items():
        rest, first = _factored(power)
        for r, (edge, *inner) in enumerate(rows, 3):
            result[rest][r][first] = 2 * edge
            result[power][r][3:] = [2 * x for x in inner]
        rest, second = _factored(rest)
        result[rest][max(first, second)][min(first, second)] += corner << (first == second)
    return dict(result)


def _factored(power: Power) -> tuple[Power, int]:
    """sⁱuʲ·α as a lower power times α, sα or uα, which are numbered 0, 1 and 2."""
    i, j = power
    return ((i - 1, j), 1) if i else ((0, j - 1), 2) if j else (power, 0)
