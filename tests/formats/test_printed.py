import io

import mpmath
import numpy as np
import pytest
import sympy

from tests.matrices.checks import assert_entries, read, refusal
from wilkinson.formats.convert import as_matrix

WIDE = """>> A

A =

   1.0e+03 *

  Columns 1 through 2

    0.0015   -0.0020
    1.0000         0
         0    0.5000

  Column 3

    0.0030
    0.0040
    0.0050

>>
"""


def test_matlab_factor_and_column_blocks():
    matrix = read(WIDE)
    assert_entries(matrix, [[1.5, -2, 3], [1000, 0, 4], [0, 500, 5]])
    assert "multiplied every entry by the factor '1000'" in matrix.notes


@pytest.mark.parametrize(
    "text",
    [
        "ans =\n\n    1.5000   -2.0000\n         0    0.2500\n",
        "A = 1.5 -2\n    0 0.25",
        "A =\n\n  2×2 single matrix\n\n   1.5  -2\n   0  0.25",
        "A =\n\n Column 1:\n\n   1.5\n   0\n\n Column 2:\n\n  -2\n  0.25",
        "A = 1e-2 *\n150 -200\n0 25",
        "A =\n\nCommon scale factor is 0.01\n\n   150  -200\n   0  25",
        "       3/2           -2\n       0              1/4",
        "julia> A\n2×2 Matrix{Float64}:\n 1.5  -2.0\n 0.0   0.25",
        "2×2 UpperTriangular{Rational{Int64}, Matrix{Rational{Int64}}}:\n 3//2  -2\n  ⋅    1//4",
        "> A\n     [,1]  [,2]\n[1,]  1.5 -2.00\n[2,]  0.0  0.25",
        "     [,1]\n[1,]  1.5\n[2,]  0.0\n      [,2]\n[1,] -2.00\n[2,]  0.25",
        "       a     b\n[1,] 1.5 -2.00\n[2,] 0.0  0.25",
        "     [,1]  [,2]\nx  1.5 -2.00\ny  0.0  0.25",
        "A =\n\n[3/2,  -2]\n[  0, 1/4]",
        "     [1.5    -2 ]\nA := [          ]\n     [ 0    0.25]",
    ],
)
def test_displays(text):
    assert_entries(read(text), [[1.5, -2], [0, 0.25]])


@pytest.mark.parametrize(
    "text",
    [
        "A =\n\n   1.0000 + 2.0000i  -3.0000 - 0.5000i\n   0.0000 + 0.0000i   0.0000 -10.0000i",
        "A =\n\n    1 +  2i   -3 -  0.5i\n    0 +  0i    0 - 10i",
        "2×2 Matrix{ComplexF64}:\n 1.0+2.0im  -3.0-0.5im\n 0.0+0.0im   0.0-10.0im",
        "      [,1]     [,2]\n[1,] 1+ 2i -3- 0.5i\n[2,] 0+ 0i  0-10.0i",
    ],
)
def test_complex_displays(text):
    assert_entries(read(text), [[1 + 2j, -3 - 0.5j], [0, -10j]])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (WIDE.replace("Column 3", "Column 4"), "column 3 should come next"),
        (WIDE.replace("    0.0050\n", ""), "these columns have 2 rows"),
        (WIDE.replace("-0.0020", ""), "line 9: its heading announces 2 entries"),
        (WIDE.partition("  Column 3")[0], "no more columns follow"),
        ("1 2\n1.0e+03 *\n3 4", "a factor must stand once"),
        ("3×3 Matrix{Int64}:\n 1 2\n 3 4", "another size"),
        ("9×9 Matrix{Int64}:\n 1 … 2\n ⋮ ⋱\n 3 … 4", "cut short"),
        ("A =\n   (1,1)   5\n   (2,2)   6", "sparse"),
        ("⎡x    ⎤\n⎢─   1⎥\n⎢2    ⎥\n⎣1   2⎦", "several lines"),
    ],
)
def test_bad_displays(text, message):
    assert message in refusal(text).message


def _saved(array, **options):
    file = io.StringIO()
    np.savetxt(file, array, **options)
    return file.getvalue()


@pytest.mark.parametrize("seed", range(24))
def test_what_numpy_prints_and_saves(seed):
    random = np.random.default_rng(seed)
    order = int(random.integers(2, 14))
    re, im = random.integers(-999, 999, (2, order, order)) / 2.0 ** random.integers(0, 4, order)
    scale = [1, 1, 10**9][seed % 3]
    array = [re.astype(int), re, re + 1j * im, 1j * im][seed % 4] * scale
    texts = [str(array), repr(array), str(array.tolist()), str(list(array))]
    texts += [np.array2string(array, separator=", "), np.array2string(array, sign="+")]
    texts += [_saved(array), _saved(array, delimiter=",", header="one\ntwo", footer="end")]
    for text in texts:
        assert_entries(read(text), array.tolist())


@pytest.mark.parametrize("width", range(30, 120, 7))
@pytest.mark.parametrize("show", [str, repr])
def test_numpy_summaries_are_refused_wherever_the_lines_break(show, width):
    with np.printoptions(linewidth=width):
        assert "cut short" in refusal(show(np.arange(1600).reshape(40, 40) / 7)).message


@pytest.mark.parametrize(
    "show",
    [
        str,
        sympy.latex,
        sympy.mathematica_code,
        sympy.octave_code,
        sympy.julia_code,
        sympy.maple_code,
        lambda matrix: str(matrix.tolist()),
        lambda matrix: sympy.latex(matrix, mat_str="array", mat_delim="(", mode="equation"),
    ],
)
def test_what_sympy_prints(show):
    x, half, root = sympy.Symbol("x"), sympy.Rational(1, 2), sympy.sqrt(2)
    matrix = sympy.Matrix(
        [
            [half, -root / 2, 1 + 2 * sympy.I],
            [sympy.pi * root, sympy.exp(2), sympy.cos(sympy.pi / 7)],
            [x**2 - 1, x * (x + 1), 3 / (x + 2)],
        ]
    )
    assert (read(show(matrix)).to_sympy() - matrix).expand().is_zero_matrix


@pytest.mark.parametrize("unicode", [True, False])
def test_sympy_pretty_printing(unicode):
    matrix = sympy.Matrix(
        [[1, sympy.Rational(-1, 2), 0], [2 + 3 * sympy.I, 5, -7], [sympy.pi, 1, 2]]
    )
    assert read(sympy.pretty(matrix, use_unicode=unicode)).to_sympy() == matrix


@pytest.mark.parametrize("show", [str, repr])
@pytest.mark.parametrize("rows", [[[1.5, -2], [3, 0.25]], [[1 + 2j, -2], [3, 0.25 - 1j]]])
def test_what_mpmath_prints(show, rows):
    assert_entries(as_matrix(show(mpmath.matrix(rows))), rows)
