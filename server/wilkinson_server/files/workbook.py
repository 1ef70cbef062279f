"""The cells of an .xlsx workbook, streamed from its XML with a bound on the work.

A library would build every cell, string and style first, and a file of a few kilobytes can
expand to millions of them.
"""

import posixpath
import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple
from xml.parsers import expat

from wilkinson.errors import InputError, LimitError
from wilkinson.limits import Limits

_CHUNK = 2**16
_EXCEL_COLUMNS = 2**14
# The numbers of Excel's own formats for dates and times.
_DATE_FORMATS = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)}

Attributes = dict[str, str]
Element = tuple[str, str, Attributes, str]
"""Its name, its parent's name, its attributes and its text."""


class Cell(NamedTuple):
    row: int
    column: int
    kind: str
    """One of number, date and text."""
    value: str | None
    """None for a formula that has no stored value."""
    is_formula: bool


class Workbook:
    def __init__(self, members: Mapping[str, bytes], limits: Limits) -> None:
        self._members, self._limits = members, limits
        # Several sheets of the largest matrix, at three elements to a cell.
        self._room = 12 * limits.max_order**2 + 200_000
        book = self._targets("")["officeDocument"][0][1]
        targets = self._targets(book)
        paths = dict(targets.get("worksheet", ()))
        self.sheets: dict[str, str] = {}
        """The path of each worksheet, by its name."""
        self.awaits_computing = True
        """Whether its writer asks for all formulas to be computed when it is opened."""
        for name, _, attributes, _ in self._elements(book):
            if name == "sheet" and attributes["id"] in paths:
                self.sheets[attributes["name"]] = paths[attributes["id"]]
            elif name == "calcPr":
                self.awaits_computing = attributes.get("fullCalcOnLoad") in ("1", "true")
        self._dates = {k for _, path in targets.get("styles", ()) for k in self._date_styles(path)}
        self._strings: list[str] = []
        # Some writers list the strings among the parts, but make no link to them.
        links = targets.get("sharedStrings") or [("", "xl/sharedStrings.xml")]
        self._unread_strings = self._shared(links[0][1])

    def cells(self, sheet: str) -> Iterator[Cell]:
        """Those that are not empty, row by row. Rows and columns count from 1."""
        row, column, is_formula = 0, 0, False
        texts: list[str] = []
        for name, parent, attributes, text in self._elements(self.sheets[sheet]):
            if name == "row":
                row, column = int(float(attributes.get("r", row + 1))), 0
            elif name == "f" and parent == "c":
                is_formula = True
            elif (name == "v" and parent == "c") or (name == "t" and parent != "rPh"):
                texts.append(text)
            elif name == "c" and parent == "row":
                column = _column(attributes["r"]) if "r" in attributes else column + 1
                value = "".join(texts)
                if value or is_formula:
                    yield Cell(row, column, *self._meaning(value, attributes), is_formula)
                texts, is_formula = [], False

    def _meaning(self, value: str, attributes: Attributes) -> tuple[str, str | None]:
        kind = attributes.get("t", "n")
        if not value:
            return "text", None
        if kind == "s":
            return "text", self._string(int(value))
        if kind == "b":
            return "text", str(value != "0")
        if kind == "d" or (kind == "n" and int(attributes.get("s") or 0) in self._dates):
            return "date", value
        return "number" if kind == "n" else "text", value

    def _string(self, index: int) -> str:
        """Only as many are read as the cells so far refer to."""
        while len(self._strings) <= index:
            text = next(self._unread_strings, None)
            if text is None:
                raise ValueError("a cell refers to a string that is missing")
            self._strings.append(text)
        return self._strings[index]

    def _shared(self, path: str) -> Iterator[str]:
        runs: list[str] = []
        for name, parent, _, text in self._elements(path):
            if name == "t" and parent != "rPh":
                runs.append(text)
            elif name == "si":
                yield "".join(runs)
                runs = []

    def _date_styles(self, path: str) -> Iterator[int]:
        formats, style = set(_DATE_FORMATS), 0
        for name, parent, attributes, _ in self._elements(path):
            number = int(attributes.get("numFmtId", 0))
            if name == "numFmt" and parent == "numFmts":
                code = re.sub(
                    r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]', "", attributes["formatCode"][:255]
                )
                (formats.add if re.search("(?i)[dmyhs]", code) else formats.discard)(number)
            elif name == "xf" and parent == "cellXfs":
                if number in formats:
                    yield style
                style += 1

    def _targets(self, part: str) -> dict[str, list[tuple[str, str]]]:
        """The identifier and the path of each part that this one refers to, by kind."""
        folder, file = posixpath.split(part)
        targets: dict[str, list[tuple[str, str]]] = {}
        for name, _, link, _ in self._elements(posixpath.join(folder, "_rels", f"{file}.rels")):
            path = posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/")
            if name == "Relationship" and path in self._members:
                targets.setdefault(link["Type"].rpartition("/")[2], []).append((link["Id"], path))
        return targets

    def _elements(self, path: str) -> Iterator[Element]:
        """Each as it ends, but a row as it starts. Names lose the prefixes of their namespaces."""
        opened: list[tuple[str, Attributes]] = [("", {})]
        ended: list[Element] = []
        texts: list[str] = []

        def start(name: str, attributes: Attributes) -> None:
            name = name.rpartition(":")[2]
            if name == "sheet":
                attributes = {key.rpartition(":")[2]: value for key, value in attributes.items()}
            opened.append((name, attributes))
            texts.clear()
            self._room -= 1
            if name == "row":
                ended.append((name, "", attributes, ""))

        def end(_: str) -> None:
            name, attributes = opened.pop()
            if name != "row":
                ended.append((name, opened[-1][0], attributes, "".join(texts)))

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = texts.append, _refuse_doctype
        data, last_seen = self._members[path], 0
        for position in range(0, len(data), _CHUNK):
            parser.Parse(data[position : position + _CHUNK], position + _CHUNK >= len(data))
            last_seen = position if ended else last_seen
            # A tag without end is parsed anew with every chunk.
            if self._room < 0 or position - last_seen > 32 * _CHUNK:
                raise LimitError("the size of the workbook", "max_order", self._limits.max_order)
            yield from ended
            ended.clear()


def _refuse_doctype(*_: object) -> None:
    raise InputError("the workbook declares XML entities, which no spreadsheet does")


def _column(reference: str) -> int:
    number = 0
    for letter in reference[:4].rstrip("0123456789").upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    if not 1 <= number <= _EXCEL_COLUMNS:
        raise ValueError("a column that no sheet has")
    return number
