"""The examples and tables of sections 4 to 6 of arXiv:2303.07235. See also `test_corrections`."""

import math
from fractions import Fraction

import numpy
import pytest
import sympy
from pytest import approx

from tests.equation.oracles import (
    epsilon,
    equation_of,
    exact,
    floats,
    hankel,
    leading_minors,
    phi,
    same,
    values,
    whole,
    x,
    z,
)
from wilkinson import count_zeros, critical_matrix, distance_equation
from wilkinson.equation.curve import singular_value_curve
from wilkinson.formats.convert import as_matrix

FRANK_3 = {"gallery": "frank", "n": 3}
FRANK_10 = {"gallery": "frank", "n": 10}
SLOW = pytest.mark.slow


def our_phi(matrix):
    curve = singular_value_curve(as_matrix(matrix).rational())
    d = sympy.Integer(curve.denominator)
    terms = ((i, j, c) for j, row in enumerate(curve.rows) for i, c in enumerate(row))
    return sum(c * (d * x) ** i * (d * d * z) ** j for i, j, c in terms) / d ** (2 * curve.branches)


def printed(number):
    """The paper cuts its figures off at seven digits, or at six places."""
    return approx(number, rel=1e-6, abs=0)


def test_newton_sums_and_minors_of_section_4():
    a = exact([[1, 1, -2], [2, 1, 0], [-3, 1, 1]])
    result = count_zeros(a, up_to=5)
    assert result.newton_sums[2] == 2 * ((a**2).trace() + 3 * 5)
    assert result.newton_sums[3] == 2 * ((a**3).trace() + 3 * 5 * a.trace())
    assert float(result.minors[-1]) == approx(float(equation_of(a).eval(5) * 5**3))
    assert leading_minors(hankel(our_phi(a).subs(z, 0)))[3:] == [0, 0, 0]


def test_theorem_4_3(arithmetic):
    rotation = [["3/5", "4/5", 0], ["-4/5", "3/5", 0], [0, 0, -1]]
    turn = x**2 - z + 1 - 6 * x / 5
    assert same(our_phi(rotation), turn**2 * (x**2 - z + 1 + 2 * x))
    assert same(our_phi([[3, 2], [-2, 3]]), ((x - 3) ** 2 + 4 - z) ** 2)
    assert same(our_phi([[2, 1], [1, 2]]), ((x - 1) ** 2 - z) * ((x - 3) ** 2 - z))


def test_example_4_2(arithmetic):
    root = x**4 - 2 * x**2 * z + 200 * x**2 + z**2 - 200 * z + 3249
    assert same(our_phi({"gallery": "skew"}), root**2)
    result = distance_equation({"gallery": "skew"})
    assert result.reduced
    assert whole(result).all_coeffs() == [11667456256, -2333491251200, 37907565375744]
    assert result.real_zeros[0].closed_form == "100 - sqrt(6751)"
    assert result.real_zeros[0].closed_form_latex == r"100 - \sqrt{6751}"
    assert float(result.critical_distance) == approx((math.sqrt(314) - math.sqrt(86)) / 2)


def test_example_5_1(arithmetic):
    expected = x**6 - 12 * x**5 + (48 - 3 * z) * x**4 + (24 * z - 74) * x**3
    expected += (3 * z**2 - 73 * z + 48) * x**2 + (-12 * z**2 + 70 * z - 12) * x
    assert same(our_phi(FRANK_3), expected - z**3 + 25 * z**2 - 33 * z + 1)
    result = distance_equation(FRANK_3)
    assert whole(result).all_coeffs() == [
        *(23839360000, -476315200000, 3522206312000, -11668368222400),
        *(16297635326400, -6895772352000, 230443315200),
    ]
    zeros = [0.036482, 0.648383, 2.316991, 4.954165, 5.274176, 6.75]
    assert values(result) == approx(zeros, abs=1e-6)
    assert [zero.closed_form for zero in result.real_zeros] == [None] * 5 + ["27/4"]

    nearest = critical_matrix(FRANK_3)
    assert float(nearest.distance) == approx(0.191004, abs=1e-6)
    assert floats(nearest.singular_vector) == approx([0.639244, -0.751157, -0.164708], abs=1e-6)
    perturbation = [
        [-0.019161, -0.041159, 0.113343],
        [0.022516, 0.048365, -0.133186],
        [0.004937, 0.010605, -0.029204],
    ]
    matrix = [
        [2.980838, 1.958840, 1.113343],
        [2.022516, 2.048365, 0.866813],
        [0.004937, 1.010605, 0.970795],
    ]
    assert nearest.perturbation.tolist() == approx(numpy.array(perturbation), abs=1e-6)
    assert nearest.matrix.tolist() == approx(numpy.array(matrix), abs=1e-6)
    assert list(map(complex, nearest.spectrum)) == approx([0.602966, 0.602966, 4.794067], abs=1e-6)


@pytest.mark.parametrize(
    ("n", "distance", "size", "count"),
    [
        (5, 4.499950e-3, 50, 12),
        (10, 3.925527e-8, 300, 30),
        (12, 1.849890e-10, 480, 34),
        (20, 3.757912e-21, 1690, 62),
        pytest.param(30, 1.638008e-36, 4450, 102, marks=SLOW),
    ],
)
def test_franks_table(n, distance, size, count):
    result = distance_equation({"gallery": "frank", "n": n})
    assert float(result.critical_distance) == printed(distance)
    assert (result.degree, len(result.real_zeros)) == (n * (n - 1), count)
    largest = max(map(abs, result.coefficients)) * int(result.scale)
    assert math.log10(largest) == approx(size, abs=10)


@pytest.mark.parametrize(
    ("n", "s", "distance", "count"),
    [
        (5, "3/5", 1.370032e-3, 8),
        (10, "3/5", 5.470834e-6, 40),
        (15, "3/5", 2.246949e-8, 138),
        pytest.param(20, "3/5", 9.245309e-11, 288, marks=SLOW),
        pytest.param(25, "3/5", 3.804609e-13, 494, marks=SLOW),
        pytest.param(30, "3/5", 1.565681e-15, 754, marks=SLOW),
        pytest.param(25, "4/5", 3.984992e-10, 258, marks=SLOW),
        pytest.param(30, "4/5", 1.240748e-11, 464, marks=SLOW),
    ],
)
def test_kahans_table_as_corrected(n, s, distance, count):
    result = distance_equation({"gallery": "kahan", "n": n, "s": s})
    assert float(result.critical_distance) == printed(distance)
    assert (result.degree, len(result.real_zeros)) == (n * (n - 1), count)


@pytest.mark.parametrize(
    ("n", "distance", "count"),
    [
        (6, 4.704927e-4, 10),
        (10, 1.538158e-5, 18),
        pytest.param(15, 4.484973e-7, 28, marks=SLOW),
        pytest.param(20, 1.904858e-8, 38, marks=SLOW),
    ],
)
def test_kahans_second_table_as_corrected(n, distance, count):
    rounded, _ = as_matrix({"gallery": "kahan-graded", "n": n}).enclose(60)
    result = distance_equation(rounded)
    assert float(result.critical_distance) == printed(distance)
    assert len(result.real_zeros) == count


def test_sign_variations_for_frank_10(arithmetic):
    counts = [count_zeros(FRANK_10, up_to=level) for level in ("1e-3", "1e-9", "2e-15", "1e-15")]
    assert [count.variations for count in counts] == [5, 3, 1, 0]
    assert [count.at_least for count in counts] == [5, 3, 1, 0]
    zeros = [1.540976e-15, 7.739368e-15, 7.463686e-13, 1.403045e-9, 1.412301e-5]
    assert [value for value in values(distance_equation(FRANK_10)) if value < 1e-3] == printed(
        zeros
    )


def test_sign_variations_that_cancel(arithmetic):
    matrix = {"gallery": "hankel"}
    assert [count_zeros(matrix, up_to=v).variations for v in ("0.4", "0.5", "2.25")] == [0, 1, 0]
    first, second, third, *_ = values(distance_equation(matrix))
    assert 0.4 < first < 0.5 < second < 2.25 < third


@pytest.mark.parametrize("value", ["1/2", "1", "2", "22/7", "62"])
def test_the_factors_of_example_6_1(value, arithmetic):
    e = sympy.Rational(value)
    first = (e + 2) ** 4 * z**2 - 2 * e * (e + 8) * (e + 2) ** 2 * z + e**2 * (e - 8) ** 2
    last = (z**2 - 3 * z + 1) * (z**2 - (e**2 + 3) * z + (e + 1) ** 2)
    expected = 65536 * e**8 * first**2 * ((e + 1) * z - 3 * e - 1) ** 4 * last
    assert same(equation_of(epsilon(value)), expected)


def test_example_6_1_where_the_least_zero_has_no_real_eigenvalue(arithmetic):
    least, golden = distance_equation(epsilon("1/2"), zeros="least").real_zeros
    assert (least.closed_form, least.multiplicity, least.admissible) == ("9/25", 2, False)
    assert (golden.closed_form, golden.admissible) == ("(3 - sqrt(5))/2", True)
    result, root = critical_matrix(epsilon("1/2")), math.sqrt(5)
    assert float(result.distance) == approx((root - 1) / 2) and complex(result.eigenvalue) == 0
    tenfold = [[0, root - 5, 3 * root - 5, 0], [0] * 4, [0] * 4, [0, -2 * root, 5 - root, 0]]
    assert result.perturbation.tolist() == approx(numpy.array(tenfold) / 10)


@pytest.mark.parametrize("e", [0.76, 0.77, 1, 2, 5, 61.13, 61.14])
def test_the_critical_distance_of_example_6_1(e):
    """It is √z₁ from ε₁ = 3 − √5 to ε₂ ≈ 61.133652, and √z₄ outside."""
    result = critical_matrix(epsilon(e))
    r, two, five = math.sqrt(e), math.sqrt(2), math.sqrt(5)
    distance, eigenvalue = (five - 1) / 2, 0
    if 3 - five < e < 61.133652:
        k = (
            two
            * (e - two * r + 2)
            * (r + 1 / two)
            * (r + (five + 1) / two)
            * (r - (five - 1) / two)
        )
        distance, eigenvalue = r * abs(r - math.sqrt(8)) / (e + 2), math.sqrt(k) / (e + 2)
    assert float(result.distance) == approx(distance, rel=1e-12)
    assert complex(result.eigenvalue) == approx(eigenvalue, rel=1e-12)


def test_the_perturbation_of_rank_two_in_example_6_1():
    e = sympy.Rational(1, 2)
    pattern = [[0, -4 * e, e**2, 0], [-4 * e, 0, 0, e**2], [-16, 0, 0, 4 * e], [0, -16, 4 * e, 0]]
    perturbation = sympy.Matrix(pattern) * e * (8 - e) / (e**2 + 16) ** 2
    b = as_matrix(epsilon(e)).to_sympy() + perturbation
    assert distance_equation(b).critical_distance == 0
    square = (e**2 + 4 * e - 16) * (3 * e**2 + 4 * e + 16) / (e**2 + 16) ** 2
    assert complex(critical_matrix(b).eigenvalue) == approx(complex(sympy.sqrt(square)))
    assert perturbation.norm() == sympy.sqrt(2) * e * (8 - e) / (e**2 + 16)
    assert perturbation.norm() < Fraction(distance_equation(epsilon(e)).critical_distance)


def test_phi_is_the_determinant(arithmetic):
    rows = [["1/2", 3, 0, -1], [2, "-1/3", 1, 1], [0, 4, 1, 2], [7, 0, "1/5", 2]]
    assert same(our_phi(rows), phi(exact(rows)))
