"""Matrix Market, and Octave's text files."""

import io

import numpy as np
import pytest
import scipy.io
import scipy.sparse

from tests.matrices.checks import assert_entries, read, refusal


def market(kind, *lines):
    return "\n".join([f"%%MatrixMarket matrix {kind}", *lines])


def octave(kind, *lines, name="A"):
    return "\n".join([f"# name: {name}", f"# type: {kind}", *lines, "", ""])


SIZE = "# rows: 2\n# columns: 2"


@pytest.mark.parametrize("layout", [np.asarray, scipy.sparse.coo_matrix])
@pytest.mark.parametrize("field", [int, float, complex])
@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric", "hermitian"])
def test_what_scipy_writes(layout, field, symmetry):
    re, im = np.random.default_rng(5).integers(-3, 4, (2, 5, 5))
    a = {int: re, float: re / 8, complex: re / 8 + 1j * im}[field]
    a = (
        a
        + {"general": 0, "symmetric": a.T, "skew-symmetric": -a.T, "hermitian": a.conj().T}[
            symmetry
        ]
    )
    file = io.BytesIO()
    scipy.io.mmwrite(file, layout(a), symmetry=symmetry)
    assert_entries(read(file.getvalue()), a.tolist())


def test_duplicates_are_added_exactly_and_reported():
    matrix = read(market("coordinate real general", "2 2 3", "1 2 0.1", "2 1 1D1", "1 2 0.2"))
    assert_entries(matrix, [[0, "0.3"], [10, 0]])
    assert "1 duplicate" in matrix.notes[0]


def test_pattern():
    assert_entries(read(market("coordinate pattern symmetric", "2 2 1", "2 1")), [[0, 1], [1, 0]])


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        (octave("matrix", SIZE, " 1 0.1", " -0 4"), [[1, "0.1"], [0, 4]]),
        (octave("complex matrix", SIZE, " (1,2) (0,-1)", " (3,0) 4"), [[1 + 2j, -1j], [3, 4]]),
        (octave("int32 matrix", "# ndims: 2", " 2 2", "1", "2", "3", "4"), [[1, 3], [2, 4]]),
        (octave("diagonal matrix", SIZE, "5", "6"), [[5, 0], [0, 6]]),
        (octave("sparse complex matrix", "# nnz: 1", SIZE, "2 1 (7,1)"), [[0, 0], [7 + 1j, 0]]),
        (octave("scalar", "3", name="n") + octave("matrix", SIZE, "1 2", "3 4"), [[1, 2], [3, 4]]),
    ],
)
def test_octave(text, rows):
    assert_entries(read("# Created by Octave\n" + text), rows)


def test_octave_names():
    text = "".join(octave("matrix", SIZE, f"{x} 0", "0 0", name=n) for x, n in enumerate("AB"))
    assert refusal(text).data["names"] == ["A", "B"]
    assert_entries(read(text, name="B"), [[1, 0], [0, 0]])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (market("coordinate real"), "the banner must be like"),
        (market("coordinate real diagonal", "2 2 0"), "the symmetry must be"),
        (market("array pattern general", "2 2"), "coordinate format"),
        (market("array real general"), "size is missing"),
        (market("array real general", "2 2 4"), "2 whole numbers"),
        (market("array real general", "2 2", "1", "2", "3"), "cut short"),
        (market("coordinate real general", "2 2 1", "1 1 1", "2 2 1"), "line 4: the size calls"),
        (market("coordinate real general", f"{10**12} {10**12} 0"), "max-order"),
        (market("coordinate real general", f"2 2 {10**30}"), "cut short"),
        (market("coordinate real general", "2 2 1", "0 1 1"), "line 3: an index must be from 1"),
        (market("coordinate real general", "2 2 1", "1 1 1 2"), "3 numbers a line"),
        (market("coordinate real general", "2 2 1", "2 1 nan"), "line 3, row 2, column 1"),
        (market("coordinate real general", "2 2 1", "2 1 1,5"), "not a finite decimal"),
        (market("coordinate integer general", "2 2 1", "1 1 1.5"), "the banner says integer"),
        (market("coordinate real symmetric", "2 2 2", "1 2 1", "2 1 1"), "mirror image"),
        (market("coordinate real skew-symmetric", "2 2 1", "1 1 1"), "must be zero"),
        (market("coordinate complex hermitian", "2 2 1", "1 1 1 1"), "must be real"),
        (octave("matrix", SIZE, "1 2"), "2 lines of entries, and there are 1"),
        (octave("matrix", SIZE, "1 2", "3 NaN"), "line 6, row 2, column 2"),
        (octave("matrix", "# rows: 99999", "# columns: 99999"), "max-order"),
        (octave("matrix", "# ndims: 3", "2 2 2"), "has 3"),
        (octave("permutation matrix", "# size: 2", "# orient: c", "2", "1"), "save a full"),
    ],
)
def test_bad_files(text, message):
    assert message in refusal(text).message
