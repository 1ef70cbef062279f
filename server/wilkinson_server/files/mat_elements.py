"""Expands and checks the elements of a version 5 .mat file before SciPy reads them.

SciPy expands a compressed element without bound, allocates whatever size an element declares,
and can crash the process on a type code that does not exist.
"""

import struct
import zlib
from collections.abc import Iterator
from itertools import islice
from math import prod

from wilkinson.errors import LimitError
from wilkinson.formats.options import check_count
from wilkinson.limits import Limits

_HEADER = 128
_MATRIX, _COMPRESSED = 14, 15
_PLAIN_TYPES = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}
_CELL, _STRUCT, _OBJECT, _CHAR, _SPARSE, _FUNCTION, _OPAQUE = 1, 2, 3, 4, 5, 16, 17
_COMPLEX_FLAG = 0x800
_DEEPEST = 32
_VERSION_4_SIZES = (8, 4, 4, 2, 2, 1)

Element = tuple[int, memoryview]


class _Allowance:
    """The elements that a file may hold: every member of a cell array or a struct has several."""

    def __init__(self, limits: Limits) -> None:
        self._order = limits.max_order
        self._left = 4 * limits.max_order**2 + 100_000

    def take(self, elements: Iterator[Element]) -> list[Element]:
        taken = list(islice(elements, self._left + 1))
        self._left -= len(taken)
        if self._left < 0:
            raise LimitError("the number of cells and fields in the file", "max_order", self._order)
        return taken


def check_version_4(data: bytes) -> None:
    """Counts the variables, since SciPy is slow to list each."""
    order = "<" if int.from_bytes(data[:4], "little") < 1000 else ">"
    position = count = 0
    while position + 20 <= len(data):
        kind, rows, columns, is_complex, name = struct.unpack_from(f"{order}5I", data, position)
        halves = 2 if is_complex and kind % 10 != 2 else 1
        position += 20 + name + rows * columns * halves * _VERSION_4_SIZES[kind // 10 % 10]
        count += 1
        check_count(count, "variables")


def plain_variables(data: bytes, limits: Limits) -> tuple[list[bytes], list[str]]:
    """An uncompressed file for each variable that SciPy can list, and the names of the others.

    Raises ValueError for a damaged file.
    """
    order = "<" if data[126:128] == b"IM" else ">"
    files, objects, room = [], [], limits.max_input_bytes
    allowance = _Allowance(limits)
    for count, (kind, content) in enumerate(_elements(memoryview(data)[_HEADER:], order), 1):
        check_count(count, "variables")
        if kind == _COMPRESSED:
            stream = zlib.decompressobj()
            expanded = stream.decompress(content, room + 1)
            room -= len(expanded)
            size = limits.max_input_bytes - room
            limits.check("max_input_bytes", size, "the size of the file, once decompressed,")
            _require(stream.eof)
            kind, content = next(_elements(memoryview(expanded), order))
        _require(kind == _MATRIX)
        parts = _checked_parts(content, order, 0, allowance)
        if _flags(parts, order) & 0xFF == _OPAQUE:
            objects.append(bytes(parts[1][1]).decode("latin-1"))
        elif len(parts[2][1]):  # The variable without a name holds MATLAB's own bookkeeping.
            files.append(data[:_HEADER] + struct.pack(f"{order}II", kind, len(content)) + content)
    return files, objects


def _require(condition: bool) -> None:
    if not condition:
        raise ValueError("a malformed element")


def _elements(data: memoryview, order: str) -> Iterator[Element]:
    position = 0
    while position < len(data):
        kind, size = struct.unpack_from(f"{order}II", data, position)
        if kind >> 16:  # Up to four bytes of data share the eight of the tag.
            _require(kind >> 16 <= 4)
            yield kind & 0xFFFF, data[position + 4 : position + 4 + (kind >> 16)]
            position += 8
        else:
            _require(position + 8 + size <= len(data))
            yield kind, data[position + 8 : position + 8 + size]
            position += 8 + size + (0 if kind == _COMPRESSED else -size % 8)


def _flags(parts: list[Element], order: str) -> int:
    _require(len(parts[0][1]) == 8)
    return int(struct.unpack_from(f"{order}I", parts[0][1])[0])


def _checked_parts(
    content: memoryview, order: str, depth: int, allowance: _Allowance
) -> list[Element]:
    """An array's flags, dimensions, name and data, in the number and types that its class has."""
    _require(depth < _DEEPEST)
    parts = allowance.take(_elements(content, order))
    flags = _flags(parts, order)
    kind, halves = flags & 0xFF, 2 if flags & _COMPLEX_FLAG else 1
    containers = {_CELL: 3, _STRUCT: 5, _OBJECT: 6, _FUNCTION: 3, _OPAQUE: 4}
    plain = containers.get(kind, {_CHAR: 4, _SPARSE: 5 + halves}.get(kind, 3 + halves))
    _require(len(parts) >= plain and all(code in _PLAIN_TYPES for code, _ in parts[:plain]))
    members = parts[plain:]
    for code, member in members:
        _require(code == _MATRIX and kind in containers)
        if member:
            _checked_parts(member, order, depth + 1, allowance)
    if kind in (_FUNCTION, _OPAQUE):
        _require(len(members) == 1)
        return parts
    _require(len(parts[1][1]) <= 4 * 32)
    sides = struct.unpack(f"{order}{len(parts[1][1]) // 4}i", parts[1][1])
    _require(len(sides) >= 2 and min(sides) >= 0)
    if kind in containers:
        fields = 1
        if kind != _CELL:
            (length,) = struct.unpack(f"{order}i", parts[plain - 2][1])
            fields = len(parts[plain - 1][1]) // max(length, 1)
        _require(len(members) == prod(sides) * fields)
    if depth and kind != _SPARSE:
        _require(prod(sides) <= len(content))
    return parts
