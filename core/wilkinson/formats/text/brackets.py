"""Splitting text at the separators that lie outside all brackets, keeping count of lines."""

import re

from wilkinson.errors import InputError
from wilkinson.formats.text.lines import Line

CONTINUED = "\v"
"""Stands for a line end that a continuation mark has turned into a space."""

_PAIRS = {"(": ")", "[": "]", "{": "}"}
_BRACKETS = r"[()\[\]{}]"


def part(piece: Line, start: int, end: int | None = None) -> Line:
    """A slice without the space around it."""
    text = piece.text[start:end]
    start += len(text) - len(text.lstrip())
    return Line(piece.number + _line_ends(piece.text[:start]), text.strip())


def split(piece: Line, separator: str) -> list[Line]:
    """`separator` is a regular expression. Empty parts are kept."""
    parts, start, number = [], 0, piece.number
    pattern, position = re.compile(f"(?P<bracket>{_BRACKETS})|{separator}"), 0
    while found := pattern.search(piece.text, position):
        if found["bracket"]:
            position = closing(piece, found.start())
            continue
        parts.append(part(Line(number, piece.text[start : found.start()]), 0))
        number += _line_ends(piece.text[start : found.end()])
        start = position = found.end()
    return [*parts, part(Line(number, piece.text[start:]), 0)]


def split_texts(piece: Line, separator: str) -> list[str]:
    """The same for a single character, without line numbers; quick when there is no bracket."""
    if re.search(_BRACKETS, piece.text):
        return [text for _, text in split(piece, separator)]
    return [text.strip() for text in piece.text.split(separator)]


def closing(piece: Line, start: int) -> int:
    """The position just after the bracket that closes the one at `start`."""
    opened: list[int] = []
    for found in re.compile(_BRACKETS).finditer(piece.text, start):
        if found[0] in _PAIRS:
            opened.append(found.start())
        elif not opened or _PAIRS[piece.text[opened.pop()]] != found[0]:
            line = part(piece, found.start()).number
            raise InputError(f"this {found[0]} closes no bracket of its kind", line=line)
        elif not opened:
            return found.end()
    cause = f"this {piece.text[opened[-1]]} is never closed; is the text cut short?"
    raise InputError(cause, line=part(piece, opened[-1]).number)


def inside(piece: Line, openers: str) -> Line | None:
    """What a piece holds, if it is one pair of brackets of these kinds."""
    if piece.text[:1] and piece.text[0] in openers and closing(piece, 0) == len(piece.text):
        return part(piece, 1, -1)
    return None


def _line_ends(text: str) -> int:
    return text.count("\n") + text.count(CONTINUED)
