"""Small files that expand to too much are refused by a limit, before the work is done."""

import gzip

import numpy as np
import pytest
import scipy.io

from tests.files.test_binary import saved, with_sheet_edited, workbook, zipped
from tests.matrices.checks import assert_entries
from wilkinson.errors import InputError, LimitError
from wilkinson.limits import Limits
from wilkinson_server.files import read_matrix

SMALL = Limits(max_order=4, max_input_bytes=10**7)
MANY = 300_000


def exceeded(data):
    with pytest.raises(LimitError) as caught:
        read_matrix(data, limits=SMALL)
    return caught.value


@pytest.mark.parametrize(
    ("start", "repeated", "cause"),
    [
        ("%%MatrixMarket matrix array real general\n9000 9000\n", "1\n", "the order 9000"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 300000\n", "1 1 1\n", "lines"),
        ("# name: A\n# type: matrix\n# rows: 2\n# columns: 2\n", "1 ", "words"),
        ("[", "[1,2],", "brackets"),
        ('{"A": [', "{},", "brackets"),
        ("\\begin{matrix}", "1&", "separators"),
        ("", "\n", "lines"),
        ("", " ", "spaces"),
        ("A = [", "x", "letters"),
        ("", "7", "max-entry-digits"),
    ],
)
def test_texts(start, repeated, cause):
    assert cause in exceeded(gzip.compress((start + repeated * MANY).encode())).message


def test_long_numbers_in_a_large_script_keep_their_digits():
    numbers = [10**4000 + k for k in range(33 * 33)]
    rows = [numbers[k::33] for k in range(33)]
    literal = str(rows).replace(str(numbers[0]), "h")
    matrix = read_matrix(f"h = {numbers[0]}\nA = {10**20} * np.array({literal})".encode())
    assert_entries(matrix, [[10**20 * x for x in row] for row in rows])


def with_cells(xml):
    return with_sheet_edited(workbook(S=[[1]]), b"</sheetData>", xml + b"</sheetData>")


def test_empty_cells_without_end():
    assert "workbook" in exceeded(with_cells(b"<row>" + b"<c/>" * MANY + b"</row>")).message


def test_one_string_in_every_cell():
    cells = b"<row>" + b'<c t="s"><v>0</v></c>' * 100 + b"</row>"
    links = '<Relationships><Relationship Id="1" Type="/{}" Target="{}"/>{}</Relationships>'
    strings = '<Relationship Id="2" Type="/sharedStrings" Target="strings.xml"/>'
    book = {
        "[Content_Types].xml": "",
        "_rels/.rels": links.format("officeDocument", "book.xml", ""),
        "_rels/book.xml.rels": links.format("worksheet", "sheet.xml", strings),
        "book.xml": '<workbook><sheets><sheet name="S" r:id="1"/></sheets></workbook>',
        "strings.xml": f"<sst><si><t>{'text ' * 2000}</t></si></sst>",
        "sheet.xml": b"<worksheet><sheetData>" + cells * 100 + b"</sheetData></worksheet>",
    }
    assert exceeded(zipped(book)).data["limit"] == "max-input-bytes"


def test_a_long_sheet_beside_the_matrix_is_not_read_to_its_end():
    data = workbook(Log=[[1, 2, 3]] * 1000, A=[[1, 2], [3, 4]])
    assert_entries(read_matrix(data, name="A", limits=SMALL), [[1, 2], [3, 4]])


def test_entities_are_never_expanded():
    data = with_sheet_edited(
        workbook(S=[[1]]), b"<worksheet", b'<!DOCTYPE w [<!ENTITY a "1">]><worksheet'
    )
    with pytest.raises(InputError, match="entities"):
        read_matrix(data)


def test_a_cell_array_without_end():
    data = saved(scipy.io.savemat, {"c": np.array([1.0, "x"], object)})
    cells = data[data.index(b"\x0e\0\0\0", 136) :]
    body = data[136:] + cells * 60_000
    assert "cells" in exceeded(data[:132] + len(body).to_bytes(4, "little") + body).message


@pytest.mark.parametrize(("format", "header"), [("4", 0), ("5", 128)])
def test_too_many_variables(format, header):
    data = saved(scipy.io.savemat, {"x": 1.0}, format=format)
    with pytest.raises(InputError, match="limit of 10000 variables"):
        read_matrix(data + data[header:] * 10_000)


def test_too_many_files():
    with pytest.raises(InputError, match="limit of 10000 files"):
        read_matrix(zipped(dict.fromkeys(map(str, range(10_001)), "")))
