"""Numbers as spreadsheets write them: decimal commas, grouped thousands and percentages."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from wilkinson.errors import InputError
from wilkinson.formats.grid import Grid
from wilkinson.matrices.entries import quoted

SPACED_THOUSANDS = r"[+-]?[1-9]\d{0,2}(?:[ ']\d{3})+(?:[.,]\d+)?"

_MARKED = r"(?<![\w.,])\d*[.,][\d.,]*"
_FORMS = {
    ".": r"(?:\d*|[1-9]\d{0,2}(?:,\d{3})+)(?:\.\d*)?",
    ",": r"(?:\d*|[1-9]\d{0,2}(?:\.\d{3})+)(?:,\d+)?",
}
_GROUPING = {".": ",", ",": "."}
_SETTLE = "say which is the decimal mark with the option decimal (--decimal . or --decimal ,)"


class _Number(NamedTuple):
    text: str
    row: int
    column: int
    marks: str
    """The decimal marks under which it is a number."""


def plain_decimals(grid: Grid, mark: str | None, *, points_in_doubt: bool = False) -> None:
    """Rewrite the cells with a decimal point and no grouping.

    With `points_in_doubt` (a table with semicolons) even 1.234 needs another cell to vouch for it.
    """
    rows = [list(map(str, cells)) for cells in grid.rows]
    text = "\n".join(map("\n".join, rows))
    if any(sign in text for sign in " '%") or re.search(r"\([\d.]+\)", text):
        rows = [
            [_unformatted(cell, grid, row, column) for column, cell in enumerate(cells, 1)]
            for row, cells in enumerate(rows, 1)
        ]
    if "," in text or mark == "," or points_in_doubt:
        numbers = list(_marked_numbers(rows))
        mark = mark or _evident_mark(numbers, grid, points_in_doubt)
        for number in numbers:
            if mark not in number.marks:
                cause = f"{quoted(number.text)} is not a number when the decimal mark is {mark!r}"
                raise _error(cause, number, grid)
        plain = str.maketrans({_GROUPING[mark]: "", mark: "."})
        for row, column in {(number.row - 1, number.column - 1) for number in numbers}:
            rows[row][column] = re.sub(_MARKED, lambda m: m[0].translate(plain), rows[row][column])
        if any("," in number.text or mark == "," for number in numbers):
            role = "decimal mark" if mark == "," else "thousands separator"
            grid.notes.append(f"read the comma as the {role}")
    grid.rows = rows


def _unformatted(cell: str, grid: Grid, row: int, column: int) -> str:
    if re.fullmatch(SPACED_THOUSANDS, cell):
        return re.sub("[ ']", "", cell)
    if percentage := re.fullmatch(r"([+-]?[\d.,]+) ?%", cell):
        return f"{percentage[1]}e-2"
    if re.fullmatch(r"\([\d.]+\)", cell):
        cause = "may be an accountant's negative number; write it with a sign, or without ( )"
    elif re.fullmatch(r"[+-]?[\d.,]+ +[+-][\d.,]+", cell):
        cause = "may be two entries; separate all entries in the same way"
    else:
        return cell
    raise InputError(f"{quoted(cell)} {cause}", line=grid.line(row), row=row, column=column)


def _marked_numbers(rows: list[list[str]]) -> Iterator[_Number]:
    marked = re.compile(_MARKED)
    forms = [(mark, re.compile(form)) for mark, form in _FORMS.items()]
    for row, cells in enumerate(rows, 1):
        for column, cell in enumerate(cells, 1):
            # In Rational(1,2), or the pair (1,2), the comma is no decimal mark.
            if "(" not in cell or "," not in cell:
                for text in marked.findall(cell):
                    marks = "".join(mark for mark, form in forms if form.fullmatch(text))
                    if marks:
                        yield _Number(text, row, column, marks)


def _evident_mark(numbers: list[_Number], grid: Grid, points_in_doubt: bool) -> str:
    sure = [number for number in numbers if len(number.marks) == 1]
    mark = sure[0].marks if sure else "."
    for number in sure:
        if number.marks != mark:
            cause = f"{quoted(number.text)} and {quoted(sure[0].text)} differ in their decimal mark"
            raise _error(f"{cause}; write all entries with the same one", number, grid)
    # 0,5 shows that 1,234 is a decimal, but only the like of 1.000,5 that 1.234 is grouped.
    grouping = _GROUPING[mark]
    if not any(grouping in number.text for number in sure):
        for number in numbers:
            if grouping in number.text or (points_in_doubt and not sure):
                whole, decimal = (re.sub("[.,]", sign, number.text) for sign in ("", "."))
                cause = f"{quoted(number.text)} may mean {whole} or {decimal}; {_SETTLE}"
                raise _error(cause, number, grid, option="decimal")
    return mark


def _error(cause: str, number: _Number, grid: Grid, option: str | None = None) -> InputError:
    line = grid.line(number.row)
    return InputError(cause, line=line, row=number.row, column=number.column, option=option)
