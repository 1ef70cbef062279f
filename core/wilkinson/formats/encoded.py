"""A file's bytes: compressed, in a binary format, or text in some encoding."""

import codecs
import io
from collections.abc import Callable
from importlib import import_module

from wilkinson.errors import InputError
from wilkinson.formats.options import ReadOptions
from wilkinson.formats.text.detection import read_text
from wilkinson.limits import Limits
from wilkinson.matrices.matrix import Matrix

BINARY_READERS: dict[str, Callable[[str, bytes, ReadOptions, Limits], Matrix]] = {}
"""By kind ("npy", "zip", "mat"). They need NumPy, so a host that has it adds them."""

BINARY_KINDS = {"npy": "a NumPy .npy", "zip": "an .npz, .xlsx or .zip", "mat": "a MATLAB .mat"}

_COMPRESSIONS = {b"\x1f\x8b": "gzip", b"BZh": "bz2", b"\xfd7zXZ\0": "lzma"}
_REFUSED: dict[bytes | tuple[bytes, ...], str] = {
    b"\x89HDF": "HDF5 files are not read; save the matrix as .mat with -v7, .npy or CSV",
    b"\xd0\xcf\x11\xe0": "old .xls and encrypted workbooks are not read; save it as .xlsx or CSV",
    b"Octave-1-": "Octave's own binary format is not read; save it with -text or -v7",
    (b"RDX", b"RDA", b"X\n\0\0"): "R's data files are not read; save it with write.csv",
    (b"\x80\x02", b"\x80\x03", b"\x80\x04", b"\x80\x05"): "pickles are never read; use numpy.save",
    b"%PDF": "this is a PDF document; copy the matrix out of it as text",
    b"{\\rtf": "this is a rich-text (RTF) document; save it as plain text",
    (b"\x89PNG", b"\xff\xd8\xff", b"GIF8"): "this is an image, not a matrix file",
}
# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = {
    (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE): "utf-32",
    (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE): "utf-16",
    (codecs.BOM_UTF8,): "utf-8-sig",
}


def read_bytes(data: bytes, options: ReadOptions, limits: Limits) -> Matrix:
    limits.check("max_input_bytes", len(data), "the size of the file")
    return read_expanded(_decompressed(data, limits), options, limits)


def read_expanded(data: bytes, options: ReadOptions, limits: Limits) -> Matrix:
    """For bytes that are, or have come out of, the one layer of compression that is expanded."""
    if data.startswith(tuple(_COMPRESSIONS)):
        raise InputError("the file is compressed twice; expand it first")
    if data[257:262] == b"ustar":
        raise InputError("this is a tar archive; extract the matrix's file from it")
    for signature, cause in _REFUSED.items():
        if data.startswith(signature):
            raise InputError(cause)
    if data[124:128] in (b"\0\2IM", b"\2\0MI") or data.startswith(b"MATLAB 7.3 MAT"):
        raise InputError("MATLAB v7.3 (HDF5) files are not read; in MATLAB, save it with -v7")
    if kind := _binary_kind(data):
        if kind not in BINARY_READERS:
            raise InputError(
                f"this is {BINARY_KINDS[kind]} file, which needs the server engine, the command "
                "line or wilkinson_server.files.read_matrix",
                binary=kind,
            )
        return BINARY_READERS[kind](kind, data, options, limits)
    text, notes = _decoded(data)
    matrix = read_text(text, options, limits)
    return matrix.noted((*notes, *matrix.notes), matrix.format)


def _decompressed(data: bytes, limits: Limits) -> bytes:
    """Expands one layer, and never more than the limit's worth of it."""
    module = next((name for mark, name in _COMPRESSIONS.items() if data.startswith(mark)), None)
    if module is None:
        return data
    try:
        with import_module(module).open(io.BytesIO(data)) as file:
            data = bytes(file.read(limits.max_input_bytes + 1))
    except ImportError:
        raise InputError(f"this Python cannot expand {module} files; expand it first") from None
    except Exception:  # Each module has errors of its own for a damaged stream.
        raise InputError(f"the {module} stream is damaged or cut short") from None
    limits.check("max_input_bytes", len(data), "the size of the file, once decompressed,")
    return data


def _binary_kind(data: bytes) -> str | None:
    if data.startswith(b"\x93NUMPY"):
        return "npy"
    if data.startswith((b"PK\3\4", b"PK\5\6")):
        return "zip"
    return "mat" if data[124:128] in (b"\0\1IM", b"\1\0MI") or _is_version_4(data) else None


def _is_version_4(data: bytes) -> bool:
    """MAT version 4 has no signature, but a header of five integers: type, …, complex, name."""
    return len(data) > 20 and any(
        int.from_bytes(data[:4], order) % 1000 <= 52
        and int.from_bytes(data[:4], order) // 1000 == (order == "big")
        and int.from_bytes(data[12:16], order) <= 1
        and 0 < int.from_bytes(data[16:20], order) <= 256
        for order in ("little", "big")
    )


def _decoded(data: bytes) -> tuple[str, list[str]]:
    encoding = next((name for marks, name in _MARKS.items() if data.startswith(marks)), None)
    if encoding is None and b"\0" in data.rstrip(b"\0"):
        # Digits are ASCII, so UTF-16 without a mark has a zero in nearly every other byte.
        even, odd = data[0::2].count(0), data[1::2].count(0)
        if max(even, odd) >= len(data) // 3 and min(even, odd) <= len(data) // 16:
            encoding = "utf-16-be" if even > odd else "utf-16-le"
        elif not data.isascii():
            raise InputError("the file is neither text nor a .mat, .npy, .npz or .xlsx file")
    try:
        return data.decode(encoding or "utf-8"), []
    except UnicodeDecodeError:
        if encoding:
            name = encoding.removesuffix("-sig").upper()
            raise InputError(f"the text is damaged or cut short: it is not valid {name}") from None
    # Code pages agree on ASCII, and so on every number. What else they hold is kept as U+FFFD,
    # which no entry may contain: guessing the page could turn a letter into a minus sign.
    note = "the text is not UTF-8, so its characters outside ASCII were left unread"
    return data.decode("ascii", "replace"), [note]
