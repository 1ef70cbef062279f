"""Sizes and indices, as the formats that list entries by their place write them."""

import re
from fractions import Fraction

from wilkinson.errors import InputError
from wilkinson.formats.text.lines import Line
from wilkinson.matrices.algebra import Entry
from wilkinson.matrices.entries import quoted

NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eEdD][+-]?[0-9]+)?")
ZERO_ENTRY = Entry(Fraction(0))


def sizes(line: Line, count: int) -> list[int]:
    words = line.text.split()
    if len(words) != count or not all(map(_is_whole, words)):
        cause = f"the size must be {count} whole numbers, not {quoted(line.text.strip())}"
        raise InputError(cause, line=line.number)
    return list(map(int, words))


def indices(words: list[str], order: int, line: int) -> tuple[int, int]:
    """The row and column that the first two words give, counted from 0."""
    for word in words[:2]:
        if not _is_whole(word) or not 1 <= int(word) <= order:
            raise InputError(f"an index must be from 1 to {order}, not {quoted(word)}", line=line)
    return int(words[0]) - 1, int(words[1]) - 1


def _is_whole(word: str) -> bool:
    return word.isascii() and word.isdigit() and len(word) <= 100
