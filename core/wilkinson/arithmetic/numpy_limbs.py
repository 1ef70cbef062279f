"""Exact integer matrices whose products run in BLAS.

Entries are cut into limbs of 22 bits, each at most 2²¹ in size. A sum of up to 2¹¹ products of
limbs is then an integer of at most 2⁵³, and so is every partial sum: doubles hold them all exactly,
in whatever order they are added.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from wilkinson.matrices.rational import Doubles

BITS = 22
_HALF = 1 << BITS - 1
_LONGEST_SUM, _MOST_TERMS = 2048, 512


class Limbs:
    """Σ limbs[k]·2^(BITS·(k + offset)), for doubles in the shape (count, rows, columns).

    It has the operators of the other integer matrices.
    """

    def __init__(self, limbs: Any, offset: int = 0) -> None:
        self.limbs, self.offset = limbs, offset

    @classmethod
    def carried(cls, sums: Any, offset: int = 0) -> "Limbs":
        """From arrays of int64 below 2⁶² in the places of the limbs."""
        limbs: list[Any] = []
        carry = np.int64(0)
        while len(limbs) < len(sums) or carry.any():
            total = carry + sums[len(limbs)] if len(limbs) < len(sums) else carry
            carry = total + _HALF >> BITS
            limbs.append(total - (carry << BITS))
        used = [k for k, limb in enumerate(limbs) if limb.any()] or [0]
        return cls(np.array(limbs[used[0] : used[-1] + 1], float), offset + used[0])

    @classmethod
    def of_rows(cls, rows: Sequence[Sequence[int]]) -> "Limbs":
        rest = np.array(rows, object)
        sums = []
        for _ in range(int(abs(rest).max()).bit_length() // (2 * BITS)):
            low = (rest & (1 << 2 * BITS) - 1).astype(np.int64)
            sums += [low, low * 0]
            rest = rest >> 2 * BITS
        return cls.carried([*sums, rest.astype(np.int64)])

    @classmethod
    def of_doubles(cls, values: Any, shift: int) -> "Limbs":
        """⌊values·2^shift + 1/2⌋. The products must be below 2¹⁰²³."""
        rest = np.ldexp(values, shift)
        whole = np.floor(rest)
        rest = whole + (rest - whole >= 0.5)
        sums: list[Any] = []
        while not sums or rest.any():
            high = np.trunc(rest / 2**BITS)
            sums.append((rest - high * 2**BITS).astype(np.int64))
            rest = high
        return cls.carried(sums)

    @classmethod
    def of_bytes(cls, data: bytes, order: int, width: int) -> "Limbs":
        """Of little-endian integers of so many bytes, at most 7, in two's complement."""
        words = np.zeros((order, order, 8), np.uint8)
        words[:, :, 8 - width :] = np.frombuffer(data, np.uint8).reshape(order, order, width)
        return cls.carried([words.view("<i8")[:, :, 0] >> 64 - 8 * width])

    def to_bytes(self, width: int) -> bytes:
        places = enumerate(self.limbs.astype(np.int64), self.offset)
        words = np.ascontiguousarray(sum(limb << BITS * k for k, limb in places), "<i8")
        return words.view(np.uint8).reshape(-1, 8)[:, :width].tobytes()

    def rows(self) -> Any:
        total = np.zeros(self.limbs.shape[1:], object)
        for k in range(0, len(self.limbs), 2):
            pair = self.limbs[k] + (self.limbs[k + 1] * 2**BITS if k + 1 < len(self.limbs) else 0)
            total += pair.astype(np.int64).astype(object) << BITS * (k + self.offset)
        return total.tolist()

    def approx(self, shift: int) -> Any:
        """Doubles near the entries times 2^−shift."""
        places = (BITS * (k + self.offset) - shift for k in range(len(self.limbs)))
        return sum(np.ldexp(limb, place) for limb, place in zip(self.limbs, places, strict=True))

    def transpose(self) -> "Limbs":
        return Limbs(self.limbs.transpose(0, 2, 1), self.offset)

    def diagonal(self) -> list[int]:
        return list(Limbs(self.limbs.diagonal(0, 1, 2)[:, None], self.offset).rows()[0])

    def identity(self) -> "Limbs":
        return Limbs(np.eye(self.limbs.shape[1])[None])

    def __neg__(self) -> "Limbs":
        return Limbs(-self.limbs, self.offset)

    def __abs__(self) -> "Limbs":
        """The highest limb that is not zero has the sign of the whole."""
        sign = np.zeros(self.limbs.shape[1:])
        for limb in self.limbs:
            sign = np.where(limb, np.sign(limb), sign)
        return Limbs(self.limbs * sign, self.offset)

    def __add__(self, other: "Limbs") -> "Limbs":
        terms = self, other
        offset = min(x.offset for x in terms)
        count = max(x.offset + len(x.limbs) for x in terms) - offset
        sums = np.zeros((count, *self.limbs.shape[1:]))
        for x in terms:
            sums[x.offset - offset :][: len(x.limbs)] += x.limbs
        return Limbs.carried(sums.astype(np.int64), offset)

    def __sub__(self, other: "Limbs") -> "Limbs":
        return self + -other

    def __mul__(self, other: "Limbs | int") -> "Limbs":
        if isinstance(other, int):
            return self.entrywise(Limbs.of_rows([[other]]))
        if self.limbs[0].size < other.limbs[0].size:  # The larger one is not copied.
            return (other.transpose() * self.transpose()).transpose()
        (_, rows, inner), columns = self.limbs.shape, other.limbs.shape[2]
        if inner > _LONGEST_SUM:
            first, second = (
                Limbs(self.limbs[:, :, part], self.offset)
                * Limbs(other.limbs[:, part], other.offset)
                for part in (slice(_LONGEST_SUM), slice(_LONGEST_SUM, None))
            )
            return first + second
        sums, wide = self._sums(other, (rows, columns)), np.concatenate(other.limbs, axis=1)
        for k, limb in enumerate(self.limbs):
            products = (limb @ wide).astype(np.int64).reshape(rows, -1, columns)
            sums[k : k + len(other.limbs)] += products.transpose(1, 0, 2)
        return Limbs.carried(sums, self.offset + other.offset)

    def entrywise(self, other: "Limbs") -> "Limbs":
        """The products of the entries. A row stands for a matrix of such rows."""
        sums = self._sums(other, self.limbs.shape[1:])
        for k, limb in enumerate(other.limbs):
            sums[k : k + len(self.limbs)] += (self.limbs * limb).astype(np.int64)
        return Limbs.carried(sums, self.offset + other.offset)

    def _sums(self, other: "Limbs", shape: tuple[int, ...]) -> Any:
        """Zeros for a product. Each will get a term of at most 2⁵³ for each limb of the shorter."""
        if min(len(self.limbs), len(other.limbs)) >= _MOST_TERMS:
            raise OverflowError("these entries are too long for limbs")
        return np.zeros((len(self.limbs) + len(other.limbs) - 1, *shape), np.int64)

    def __rshift__(self, bits: int) -> "Limbs":
        """Rounded down."""
        count = -(-bits // BITS)
        scaled = self * (1 << count * BITS - bits)
        sums, dropped = list(scaled.limbs.astype(np.int64)), count - scaled.offset
        sums += [sums[0] * 0] * (dropped + 1 - len(sums))
        for k in range(dropped):
            sums[k + 1] = sums[k + 1] + (sums[k] >> BITS)
        return Limbs.carried(sums[max(dropped, 0) :], max(-dropped, 0))

    def plus(self, number: int) -> "Limbs":
        """With it added to every entry."""
        return self + Limbs.of_rows([[number]])

    def squared_norm(self) -> int:
        total = 0
        for j, first in enumerate(self.limbs):
            for k, second in enumerate(self.limbs[: j + 1]):
                sums = (first * second).astype(np.int64).sum(axis=1)
                total += sum(sums.tolist()) << BITS * (j + k + 2 * self.offset) + (j != k)
        return total

    def bit_length(self) -> int:
        """Within two of that of the largest entry."""
        top = int(abs(self.limbs[-1]).max())
        return top.bit_length() + BITS * (self.offset + len(self.limbs) - 1) if top else 0


def arrays_of(doubles: Doubles) -> list[Any]:
    parts = (part for part in (doubles.re, doubles.im) if part is not None)
    return [np.frombuffer(part, "<f8").reshape(doubles.order, -1) for part in parts]


def exponent_of(doubles: Doubles) -> int:
    """An e with all of them below 2^e."""
    return max(int(np.frexp(abs(part).max())[1]) for part in arrays_of(doubles))


@lru_cache(maxsize=1)
def places_of(doubles: Doubles) -> int:
    """The fewest binary places that hold them all."""
    fractions, exponents = np.frexp(np.concatenate(arrays_of(doubles)))
    mantissas = np.ldexp(fractions, 53).astype(np.int64)
    lowest = np.frexp(mantissas & -mantissas)[1] + exponents - 54
    return -int(lowest.min(where=mantissas != 0, initial=0))
