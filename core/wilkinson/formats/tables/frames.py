"""Labelled displays, as pandas and R print them: labels with spaces, and columns wrapped in blocks.

Spaces alone do not say where such a label ends, but each column is aligned on its right edge.
"""

import re
from collections.abc import Sequence
from itertools import pairwise

from wilkinson.formats.tables.margins import Row
from wilkinson.formats.text.cells import are_counting, are_labels, is_entry
from wilkinson.formats.text.lines import Line

_FOOTER = r"\[\d+ rows x \d+ columns\]"
_LONGEST_LINE = 20_000


def frame_rows(lines: Sequence[Line]) -> list[Row] | None:
    """The header and then the rows, each with its label first; None if this is no such display."""
    kept = [line for line in lines if not re.fullmatch(_FOOTER, line.text.strip())]
    if len(kept) < 3 or any(len(text) > _LONGEST_LINE for _, text in kept):
        return None
    table: list[Row] = []
    for heads, body in _blocks(
        [Line(n, text.rstrip().removesuffix("\\").rstrip()) for n, text in kept]
    ):
        block = next(filter(None, (_columns(head, body) for head in heads[::-1][:2])), None)
        if block is None:
            return None
        if table and [row.cells[0] for row in block] != [row.cells[0] for row in table]:
            return None
        if not table:
            table = block
            continue
        for row, more in zip(table, block, strict=True):
            row.cells.extend(more.cells[1:])
    top, side = table[0].cells[1:], [row.cells[0] for row in table[1:]]
    edges = top, [label.strip("[,]") for label in side]
    is_labelled = top == side or all(are_labels(edge) or are_counting(edge) for edge in edges)
    return table if is_labelled and len(top) == len(side) > 1 else None


def _blocks(lines: list[Line]) -> list[tuple[list[Line], list[Line]]]:
    """The lines above each run of rows, and those rows."""
    blocks: list[tuple[list[Line], list[Line]]] = [([lines[0]], [])]
    margin = _indent(lines[-1].text)
    for line in lines[1:]:
        words = line.text.split()
        if (
            len(words) > 1
            and is_entry(words[-1])
            and _indent(line.text) <= margin + line.text.lstrip().startswith("[")
        ):
            blocks[-1][1].append(line)
        elif blocks[-1][1]:
            blocks.append(([line], []))
        else:
            blocks[-1][0].append(line)
    return blocks


def _indent(text: str) -> int:
    return len(text) - len(text.lstrip())


def _columns(head: Line, body: list[Line]) -> list[Row] | None:
    words = [list(re.finditer(r"\S+", text)) for _, text in body]
    ends = {word.end() for word in re.finditer(r"\S+", head.text)}
    # A paste often loses the spaces before its first line.
    shift = len(body[0].text) - len(head.text) if body and not _indent(head.text) else 0
    edges: list[int] = []
    for column in zip(*(row[:0:-1] for row in words), strict=False):
        end = column[0].end()
        if end - shift not in ends or not all(x.end() == end and is_entry(x[0]) for x in column):
            break
        edges.insert(0, end)
    if not edges or edges[-1] != len(head.text) + shift or (shift and len(edges) < 2):
        return None
    labels = [
        text[: row[-len(edges)].start()].strip() for (_, text), row in zip(body, words, strict=True)
    ]
    cuts = [0, *(edge - shift for edge in edges)]
    names = [head.text[a:b].strip() for a, b in pairwise(cuts)]
    # Before the first column's label may stand the name of them all.
    names[0] = re.split(r"\s{2,}", names[0])[-1]
    if any(re.search(r"\s{2}|\s[-+]?\d*\.\d+$", label) for label in labels):
        return None
    rows = [
        Row(number, [label, *(word[0] for word in row[-len(edges) :])])
        for (number, _), label, row in zip(body, labels, words, strict=True)
    ]
    return [Row(head.number, ["", *names]), *rows]
