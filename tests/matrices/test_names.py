"""What a name stands for, and the notes on those that have a second reading."""

import csv

import mpmath
import pytest
import sympy

import wilkinson
from tests.matrices.checks import assert_entries, read, refusal
from wilkinson.formats.convert import as_matrix


def corner(entry):
    return as_matrix([[entry, 0], [0, 0]])


def latex(entry):
    return read(rf"\begin{{pmatrix}} {entry} & 0 \\ 0 & 0 \end{{pmatrix}}")


def test_a_bare_j_is_a_parameter_and_a_suffix_is_imaginary():
    for text in ("J", "-J", "2*J", "2 J", "1/J"):
        assert (corner(text).parameters, corner(text).is_real) == (("J",), True)
    assert corner("1+3J") == corner("1+3i")
    both = read("[J 2J; 0 0]")
    assert both == read("[J 2i; 0 0]")
    assert "write 2*J" in both.notes[0]


@pytest.mark.parametrize("name", ["i", "j", "I", "J", "E", "e", "pi", "im", "iγ"])
def test_a_name_that_is_assigned_declared_or_set_is_that_name(name):
    rows = f"[[{name}, 1j], [1/{name}, np.e**0]]"
    expected = [[2, 1j], ["1/2", 1]]
    assert_entries(read(f"{name} = 2\nA = Matrix({rows})"), expected)
    assert_entries(read(f"{name} = 2\nh = {name}\nA = [h 1j; 1/h 1]"), expected)
    declared = read(f"{name} = symbols('{name}')\nA = Matrix({rows})")
    assert_entries(declared.substitute({name: 2}), expected)
    for form in (f"Matrix({rows})", f"{name},1j\n1/{name},1", [[name, "1j"], [f"1/{name}", 1]]):
        assert_entries(as_matrix(form, parameters=[name]).substitute({name: 2}), expected)


def test_a_name_is_a_constant_until_it_is_assigned():
    assert_entries(read("A = [i 0; 0 1];\nfor i = 1:2, disp(i), end"), [[1j, 0], [0, 1]])
    assert_entries(read("j = 0; j = j + 1;\nA = [1j 0; 0 1]"), [[1j, 0], [0, 1]])


def test_where_a_number_before_a_name_multiplies_it():
    for text in ("J = 3\nA = [2J 1im; 0 0]", "J = 3;\n{{2J, I}, {0, 0}}"):
        assert_entries(read(text), [[6, 1j], [0, 0]])


def test_an_adjoint_conjugates_what_was_assigned():
    assert_entries(read("z = 2i;\nA = [z 1; 0 0]'"), [[-2j, 0], [1, 0]])


def test_a_parameter_called_j_reads_back():
    j = sympy.Symbol("j")
    matrix = as_matrix(sympy.Matrix([[j, sympy.I * j], [-j / 2, 1]]))
    parsed = wilkinson.parse_matrix(matrix)
    assert parsed.parameters == ("j",)
    written = [wilkinson.write_matrix(matrix, format=f).text for f in ("csv", "matlab", "json")]
    for form in (parsed.matrix, parsed.entries, *written):
        assert as_matrix(form) == matrix
    with pytest.raises(wilkinson.InputError, match="read as a constant"):
        wilkinson.write_matrix(matrix, format="latex")


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("iγ", "i*γ"),
        ("-2iγ_1", "-2*i*γ_1"),
        ("exp(2πi/3)", "exp(2*pi*i/3)"),
        ("np.e", "exp(1)"),
        ("math.e**2", "exp(2)"),
        ("sp.E*sp.I", "exp(1)*i"),
        ("Math.PI + M_E", "pi+exp(1)"),
        ("1.5 E-9", "1.5e-9"),
        ("Mul(Symbol('t', real=True), Add(1, 2, 3))", "6*t"),
    ],
)
def test_plain_entries(text, plain):
    assert corner(text) == corner(plain)


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("ig", "i*g"),
        ("-2Jt", "-2*J*t"),
        ("ab^2", "a*b^2"),
        ("e^{ik}", "exp(i*k)"),
        (r"re^{i\theta}", "r*exp(i*theta)"),
        (r"te ^{-ika}", "t*exp(-i*k*a)"),
        (r"\sin\theta\,e^{i\phi}", "sin(theta)*exp(i*phi)"),
        ("J_xJ_y", "J_x*J_y"),
        ("a_{ij}k_12", "a_ij*k_12"),
        (r"\gamma_{\rm eff}", "gamma_eff"),
        (r"\mathrm{gain}", "gain"),
        ("g(1+t)", "g*(1+t)"),
        (r"\cosh^2 x", "cosh(x)^2"),
        ("2sqrt(2)pi", "2*sqrt(2)*pi"),
        ("1e-3k1", "0.001*k1"),
    ],
)
def test_adjacent_letters_multiply_in_latex(text, plain):
    assert latex(text) == corner(plain)


@pytest.mark.parametrize(
    ("text", "reading"),
    [
        ("ig", "write i*g"),
        ("-jomega", "write j*omega"),
        ("e^2", "exp(1)"),
        ("1+eps", "2^-52"),
        ("k/I", "read 'I' as √−1"),
        ("i+j", "read 'i' as √−1"),
    ],
)
def test_a_second_reading_is_noted(text, reading):
    for form in (f"[{text} 0; 0 1]", f'[["{text}", 0], [0, 1]]', [[text, 0], [0, 1]]):
        assert reading in wilkinson.parse_matrix(form).notes[0]


def test_plain_names_get_no_note():
    assert read("[phi xi; iota+i k_i]").notes == ()
    assert as_matrix("[e ig; 0 1]", parameters=["e", "ig"]).notes == ()
    assert read("from math import e\n[[e, 0], [0, 0]]") == corner("exp(1)")


@pytest.mark.parametrize(
    ("text", "cause"),
    [("np.euler_gamma", "is not known"), ("Integer(2.5)", "round"), ("S(t)", "around a number")],
)
def test_what_a_library_would_compute_is_refused(text, cause):
    assert cause in refusal([[text, 0], [0, 0]]).message


@pytest.mark.parametrize(
    ("name", "argument"),
    [
        *((f, z) for f in ("sinh", "cosh", "tanh", "coth", "sech", "csch") for z in (-2, 0.5 + 1j)),
        ("asinh", -2),
        ("acosh", 1.5),
        ("atanh", -0.25),
    ],
)
def test_hyperbolic_functions(name, argument):
    near, _ = corner(f"{name}({argument})").enclose(60)
    value = complex(near.re[0][0], near.imaginary[0][0])
    assert value == pytest.approx(complex(getattr(mpmath, name)(argument)), rel=1e-14)


@pytest.mark.parametrize("show", [lambda matrix: matrix, sympy.srepr, sympy.latex, sympy.python])
def test_sympy_in_every_form(show):
    t, coupling = sympy.symbols("t J")
    given = sympy.Matrix([[sympy.cosh(t) ** 2, -coupling / 2], [sympy.sqrt(2) * sympy.I + 1, 3]])
    difference = as_matrix(show(given)).to_sympy() - given
    assert difference.applyfunc(lambda x: x.rewrite(sympy.exp).expand()).is_zero_matrix


def test_a_csv_holds_nothing_that_a_spreadsheet_would_compute():
    matrix = as_matrix([["-A1+B2", "-1/3", "-sqrt(2)"], ["-2.5", "-1-2i", "-i*t"], ["A1", 0, 1]])
    text = wilkinson.write_matrix(matrix, format="csv").text
    assert list(csv.reader(text.splitlines())) == [
        ["(-A1+B2)", "-1/3", "(-sqrt(2))"],
        ["-2.5", "-1-2i", "(-t*1i)"],
        ["A1", "0", "1"],
    ]
    assert read(text) == matrix
