"""Zip archives: an .npz, an .xlsx workbook, or a zipped matrix file."""

import io
import zipfile
from dataclasses import replace

from wilkinson.errors import InputError
from wilkinson.formats.encoded import read_expanded
from wilkinson.formats.options import ReadOptions, check_count, choose
from wilkinson.limits import Limits
from wilkinson.matrices.matrix import Matrix

_OTHER_DOCUMENTS = {
    "xl/workbook.bin": "binary .xlsb workbooks are not read; save it as .xlsx or CSV",
    "content.xml": "OpenDocument files are not read; save the sheet as .xlsx or CSV",
    "word/document.xml": "this is a Word document; copy the matrix out of it as text",
    "Index/Document.iwa": "Numbers documents are not read; export the sheet as .xlsx or CSV",
}


def read_archive(data: bytes, options: ReadOptions, limits: Limits) -> Matrix:
    members = _members(data, limits)
    for name, cause in _OTHER_DOCUMENTS.items():
        if name in members:
            raise InputError(cause)
    if "[Content_Types].xml" in members:
        from wilkinson_server.files.xlsx import read_xlsx

        return read_xlsx(members, options, limits)
    if all(name.endswith(".npy") for name in members):
        from wilkinson_server.files.npy import read_npz

        return read_npz(members, options, limits)
    notes: list[str] = []
    if len(members) > 1:
        name, notes = choose(dict.fromkeys(members, ()), options.name)
        members, options = {name: members[name]}, replace(options, name=None)
    (content,) = members.values()
    if content.startswith(b"PK"):
        raise InputError("this archive holds another; extract that first")
    matrix = read_expanded(content, options, limits)
    return matrix.noted((*notes, *matrix.notes), matrix.format)


def _members(data: bytes, limits: Limits) -> dict[str, bytes]:
    """The declared sizes are checked first, and no member is expanded beyond its own."""
    check_count(data.count(b"PK\1\2"), "files")
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        files = [
            member
            for member in archive.infolist()
            if not member.is_dir() and not member.filename.startswith("__MACOSX/")
        ]
        total = sum(member.file_size for member in files)
        limits.check("max_input_bytes", total, "the size of the file, once decompressed,")
        members = {}
        for member in files:
            if member.flag_bits & 1:
                raise InputError("the archive is encrypted; extract the matrix's file from it")
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise InputError("only deflate is expanded in an archive; extract the file first")
            if member.filename in members:
                raise InputError("the archive holds two files of the same name")
            with archive.open(member) as file:
                members[member.filename] = file.read(member.file_size + 1)
        return members
