import pytest

from tests.matrices.checks import assert_entries, read, refusal

A = [["1.5", -2], [3, "0.25"]]


@pytest.mark.parametrize(
    "text",
    [
        "[1.5 -2; 3 0.25]",
        "A = [1.5, -2; 3, 1/4];",
        "A = [\n  1.5, -2,\n  3, .25;\n];",
        "A = [ ...\n 1.5 ... the first\n -2; ...\n 3 0.25]",
        "A =\n[1.5 -2 % one\n 3 0.25] # two",
        "%{\nA = [0 0; 0 0]\n%}\nA = [3 - 1.5 -2; 1+ 2 1 / 4]",
        "[1.5 3; -2 0.25]'",
        "[1.5 3; -2 0.25].'",
        "[[1.5 -2]; [3 0.25]]",
        "1/4 * [6 -8; 12 1]",
        "-[-6 8; -12 -1] ./ 4",
        "sym([1.5 -2; 3 0.25])",
        "clear; clc\nA = [1.5 -2; 3 0.25]; b = [1; 2];\n[V, D] = eig(A)\ndisp(A)",
        "h = 1/2; q = h^2;\nA = [1+h -2; 3 q]",
        ">> A = [1.5 -2; 3 1/4]\n\nA =\n\n    1.5000   -2.0000\n    3.0000    0.2500\n\n>> ",
        "[[1.5, -2], [3, 0.25]]",
        "[[1.5, -2],\n [3, 1/4],\n]",
        '[["3/2", "\\u22122"], [3, 25e-2]]',
        "[[ 1.5  -2.  ]\n [ 3.    0.25]]",
        "((1.5, -2), (3, 0.25))",
        "[(1.5, -2), (3, 0.25)]",
        "[array([1.5, -2]), array([3, 0.25])]",
        "[[np.float64(1.5), Fraction(-2, 1)], [Decimal('3'), Rational(1, 4)]]",
        "import numpy as np\nA = np.array([[1.5, -2], [3, 0.25]], dtype=np.float64)\nprint(A)",
        ">>> A = np.array([[1.5, -2],\n...               [3, 0.25]])",
        "In [3]: A\nOut[3]: \narray([[ 1.5 , -2.  ],\n       [ 3.  ,  0.25]])",
        "np.array([[1.5, 3], [-2, 0.25]]).T",
        "np.matrix('1.5 -2; 3 0.25')",
        "tensor([[ 1.5000, -2.0000],\n        [ 3.0000,  0.2500]], dtype=torch.float64)",
        "Matrix([\n[3/2,  -2],\n[  3, 1/4]])",
        "sp.Matrix(2, 2, [1.5, -2, 3, 0.25])",
        "Float64[3//2 -2; 3 1//4]",
        "A <- matrix(c(1.5, 3L, -2, 0.25), nrow = 2)",
        "> matrix(c(1.5, -2,\n+ 3, 0.25), 2, 2, byrow=TRUE)",
        "matrix(data = c(1.5, 3, -2, 0.25), ncol = 2)",
        "structure(c(1.5, 3, -2, 0.25), dim = c(2L, 2L))",
        "rbind(c(1.5, -2), c(3, 0.25))",
        "cbind(c(1.5, 3), c(-2, 0.25))",
        "m = {{1.5`20., -2}, {Sqrt[9], 2.5*^-1}} // MatrixForm (* mine *)",
        "Out[4]//MatrixForm= {{3/2, -2}, {3, 1/4}}",
        "double A[2][2] = {{1.5, -2}, {3, 0.25}};",
        "A := Matrix([[1.5, -2], [3, .25]]):",
        "Matrix(2, 2, [[1.5, -2], [3, .25]]);",
        "Matrix(2,2,{(1, 1) = 1.5, (1, 2) = -2, (2, 1) = 3, (2, 2) = .25},datatype = anything,"
        "storage = rectangular,order = Fortran_order,shape = [])",
        "A := <<1.5, 3> | <-2, 0.25>>;",
        "<<1.5 | -2>, <3 | 0.25>>",
        "<1.5, -2; 3, 0.25>",
        "<1.5, 3 | -2, 0.25>",
        "A: matrix([1.5, -2], [3, 0.25])",
        '{"re": [[1.5, -2], [3, 0.25]]}',
        '{"columns": [0, 1], "index": [0, 1], "data": [[1.5, -2], [3, 0.25]]}',
        "[1.5, -2]\n[3, 0.25]",
    ],
)
def test_literals(text):
    assert_entries(read(text), A)


@pytest.mark.parametrize(
    "text",
    [
        "[1+2i -3j; 4 - 5i 6]",
        "[1-2i 4+5i; 3i 6]'",
        "[1 + 2im -3im; 4-5*im 6]",
        "{{1 + 2 I, -3 \\[ImaginaryI]}, {Complex[4, -5], 6}}",
        "[[1.  +2.j 0.  -3.j]\n [4.  -5.j 6.  +0.j]]",
        '{"re": [[1, 0], [4, 6]], "im": [[2, -3], [-5, 0]]}',
        '[[{"re": 1, "im": 2}, "-3i"], ["4-5j", 6]]',
    ],
)
def test_complex_literals(text):
    assert_entries(read(text), [[1 + 2j, -3j], [4 - 5j, 6]])


def test_e_is_eulers_number_where_the_language_says_so():
    for text in ("{{E, 1}, {0, 1}}", "Matrix([[E, 1], [0, 1]])"):
        assert read(text) == read("[exp(1) 1; 0 1]")
    assert read("[E 1; 0 1]").parameters == ("E",)


@pytest.mark.parametrize(
    "text",
    [
        "A = [1 2; 3 4], B = [5 6; 7 8];",
        '{"A": [[1, 2], [3, 4]], "B": {"re": [[5, 6], [7, 8]]}, "n": 2}',
        "A =\n\n  1  2\n  3  4\n\nB =\n\n  5  6\n  7  8\n",
        r"A = \begin{pmatrix} 1&2\\3&4 \end{pmatrix}, B = \begin{pmatrix} 5&6\\7&8 \end{pmatrix}",
    ],
)
def test_several_matrices_are_listed_and_picked_by_name(text):
    assert "'A' (2×2), 'B' (2×2)" in refusal(text).message
    assert_entries(read(text, name="A"), [[1, 2], [3, 4]])
    assert_entries(read(text, name="B"), [[5, 6], [7, 8]])
    assert "skipped 'A'" in read(text, name="B").notes[0]
    assert "nothing is named 'C'" in refusal(text, name="C").message


@pytest.mark.parametrize(
    "later",
    [
        "A(1, 2) = 7",
        "A = A + 1",
        "A = [5 6; 7 8]",
        "A[0, 1] = 7",
        "A[[0, 1]] = A[[1, 0]]",
        "A[:, 0] *= 2",
        "A *= 2",
        "A.flat = 3",
        "np.fill_diagonal(A, 0)",
        "[Q, A] = qr(A)",
        "for k = 1:2, A(k, k) = 0; end",
        "for k = 1:2 A(k, k) = 0; end",
        "if x: A = 0",
        "A <- t(A)",
    ],
)
def test_a_statement_that_may_change_the_matrix_is_refused(later):
    error = refusal(f"A = [1 2; 3 4];\n{later}")
    assert "may change 'A'" in error.message
    assert error.data["line"] == 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[]", "empty"),
        ("[1 2 3]", "1 row and 3 columns"),
        ("[1 2;\n3 4", "line 1: this [ is never closed"),
        ("[1 2;\n3 4)", "line 2: this ) closes no bracket"),
        ("[1 2;\n3 4]]", "line 2: this ] closes no bracket"),
        ("[1 ...\n 2;\n3 $]", "line 3, row 2, column 2"),
        ("[1,,2; 3 4 5; 6 7 8]", "row 1, column 2: the entry is empty"),
        ("[[1, 2],\n [3]]", "row 2: rows differ"),
        ("[[1, 2], 3]", "a row must be a list"),
        ("[[1, null], [3, 4]]", "row 1, column 2: an empty value is not a number"),
        ("[[1, NaN], [3, 4]]", "finite"),
        ("[[1, 2] [3, 4]]", "columns in Julia"),
        ("[[[1 2]\n  [3 4]]]", "3-D"),
        ("[1 2; 3 4]^2", "only a numeric factor"),
        ("[1 2; 3 4] + 1", "only a numeric factor"),
        ("1 + 2*[1 2; 3 4]", "only a numeric factor"),
        ("[1 2; 3 4]*2 - 1", "only a numeric factor"),
        ("2/[1 2; 3 4]", "only a numeric factor"),
        ("B*[1 2; 3 4]", "only a numeric factor"),
        ("inv([1 2; 3 4])", "only a numeric factor"),
        ("[1 2; 3 4]*[1 2; 3 4]", "only a numeric factor"),
        ("np.array([[1, 2], [3, 4]]).Transpose()", "only a numeric factor"),
        ("1.0e+03 *\n[1 2; 3 4]", "outside the matrix's brackets"),
        ("[1 2; 3 4]\n5 6", "outside the matrix's brackets"),
        ("h = 1; h = 2; A = [h 1; 0 1]", "more than once"),
        ("np.array([[1.5, 2], [3, 4]], dtype=int)", "would change the entries"),
        ("np.array([[1//2, 2], [3, 4]])", "rounds down"),
        ("Matrix([[1, 2], [3, 4]], scan = columns)", "may change the entries"),
        ("matrix(c(1, 2), 2, 2)", "has 4 entries, and 2 are given"),
        ("matrix(c(1, 2, 3, 4, 5, 6), nrow = 2)", "2 rows and 3 columns"),
        ("Matrix(99999, 99999, {})", "max-order"),
        ("[1 2 ... 9; 3 4 ... 8]", "cut short"),
        ("[[1 2 ...\n  3]\n [4 5 ...\n  6]\n [7 8 ...\n  9]]", "cut short"),
        ('{"re": [[1, 2], [3, 4]],\nim}', "line 2: this is not valid JSON"),
        ('{"A": [[1, 2], [3, 4]], "A": [[0, 0], [0, 0]]}', "twice"),
        ("[" * 100_000, "nested too deeply"),
        ("__import__('os').system([1 2; 3 4])", "only a numeric factor"),
    ],
    ids=lambda value: value[:40],
)
def test_bad_code_names_the_place_and_cause(text, message):
    assert message in refusal(text).message


def test_skipped_statements_and_factors_are_reported():
    assert read("clear\nh = 3\nA = 2*[h 0; 0 1] % mine").notes == (
        "skipped comments: line 3 ('% mine')",
        "multiplied every entry by the factor '2'",
        "put in 'h = 3' from line 2",
        "skipped other text: line 1 ('clear')",
    )
