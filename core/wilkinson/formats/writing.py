"""Matrices as text that this package, and the format's own programs, read back."""

import json
import re
from collections.abc import Callable
from fractions import Fraction

from wilkinson.errors import InputError
from wilkinson.matrices.algebra import Entry
from wilkinson.matrices.entries import quoted
from wilkinson.matrices.formula import HALF, Formula, Real
from wilkinson.matrices.matrix import Matrix
from wilkinson.matrices.spelling import (
    GREEK,
    entry_text,
    number_text,
    part_texts,
    reserved_parameters,
    terminating,
)
from wilkinson.numerals import integer_text


def write_text(matrix: Matrix, format: object) -> str:
    """Every format holds the entries exactly, or refuses."""
    if not isinstance(format, str) or format not in WRITERS:
        raise InputError(f"the format must be one of {', '.join(WRITERS)}")
    return WRITERS[format](matrix)


def _cells(matrix: Matrix, spell: Callable[[Entry], str]) -> list[list[str]]:
    return [list(map(spell, row)) for row in matrix.entries]


def _csv(matrix: Matrix) -> str:
    return "".join(",".join(row) + "\n" for row in _cells(matrix, _csv_cell))


def _csv_cell(entry: Entry) -> str:
    """A spreadsheet would compute `-A1+B2`. In parentheses it is text there, and the same here."""
    text = entry_text(entry)
    is_formula = text.startswith("-") and any(isinstance(part, Formula) for part in entry)
    return f"({text})" if is_formula else text


def _matlab(matrix: Matrix) -> str:
    rows = [" ".join(row) for row in _cells(matrix, entry_text)]
    return "[" + ";\n ".join(rows) + "]\n"


def _numpy(matrix: Matrix) -> str:
    def python(entry: Entry) -> str:
        text = entry_text(entry, "j").replace("^", "**")
        return re.sub(r"\b(sqrt|exp|log|sin|cos|pi)\b", r"np.\1", text)

    rows = [f"[{', '.join(row)}]" for row in _cells(matrix, python)]
    return "np.array([" + ",\n          ".join(rows) + "])\n"


def _market(matrix: Matrix) -> str:
    field = "real" if matrix.is_real else "complex"
    lines = [f"%%MatrixMarket matrix array {field} general", f"{matrix.order} {matrix.order}"]
    for column, entries in enumerate(zip(*matrix.entries, strict=True), 1):
        for row, entry in enumerate(entries, 1):
            parts = entry[: 1 if matrix.is_real else 2]
            if any(terminating(part) is None for part in parts):
                cause = (
                    f"Matrix Market holds only decimals, and {quoted(entry_text(entry))} is none"
                )
                raise InputError(f"{cause}; use csv, matlab, latex or json", row=row, column=column)
            lines.append(" ".join(map(number_text, parts)))
    return "\n".join(lines) + "\n"


def _latex(matrix: Matrix) -> str:
    rows = [" & ".join(row) for row in _cells(matrix, _latex_entry)]
    return "\\begin{bmatrix}\n" + " \\\\\n".join(rows) + "\n\\end{bmatrix}\n"


def _latex_entry(entry: Entry) -> str:
    if not entry.im:
        return _latex_real(entry.re)
    imaginary = _latex_factor(entry.im) + r"\,i"
    return _latex_sum(_latex_real(entry.re), imaginary) if entry.re else imaginary


def _latex_sum(left: str, right: str) -> str:
    return f"{left} - {right[1:]}" if right.startswith("-") else f"{left} + {right}"


def _latex_factor(x: Real) -> str:
    text = _latex_real(x)
    is_sum = isinstance(x, Formula) and x.operator == "+"
    return rf"\left({text}\right)" if is_sum else text


def _latex_real(x: Real) -> str:
    if isinstance(x, Fraction):
        return _latex_number(x)
    if not x.operands:
        if reserved_parameters(x):
            raise InputError(f"in LaTeX the parameter {quoted(x.text)} would be read as a constant")
        name = x.text.replace("_", r"\_")
        if x.text in GREEK:
            return f"\\{name}"
        return name if len(name) == 1 and name != "e" else rf"\mathit{{{name}}}"
    if len(x.operands) == 1:
        return rf"\{x.operator}\left({_latex_real(x.operands[0])}\right)"
    left, right = x.operands
    if x.operator == "+":
        return _latex_sum(_latex_real(left), _latex_factor(right))
    if x.operator == "/":
        return rf"\frac{{{_latex_real(left)}}}{{{_latex_real(right)}}}"
    if x.operator == "*":
        factor = _latex_factor(right)
        return f"-{factor}" if left == -1 else rf"{_latex_factor(left)} \cdot {factor}"
    if right == HALF:
        return rf"\sqrt{{{_latex_real(left)}}}"
    base = _latex_real(left)
    if not base.lstrip("\\").isalnum():
        base = rf"\left({base}\right)"
    return f"{base}^{{{_latex_real(right)}}}"


def _latex_number(x: Fraction) -> str:
    if terminating(x) is None:
        top, bottom = integer_text(abs(x.numerator)), integer_text(x.denominator)
        return rf"{'-' if x < 0 else ''}\frac{{{top}}}{{{bottom}}}"
    mantissa, _, exponent = number_text(x).partition("e")
    return rf"{mantissa} \times 10^{{{exponent}}}" if exponent else mantissa


WRITERS: dict[str, Callable[[Matrix], str]] = {
    "csv": _csv,
    "mtx": _market,
    "matlab": _matlab,
    "numpy": _numpy,
    "latex": _latex,
    "json": lambda matrix: json.dumps(part_texts(matrix.entries), ensure_ascii=False) + "\n",
}
