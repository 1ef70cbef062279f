"""One test for each entry of docs/corrections.md: what is printed fails, and the mending holds."""

import json
import math
from fractions import Fraction
from pathlib import Path

import pytest
import sympy
from pytest import approx

from tests.equation.oracles import (
    discriminant,
    epsilon,
    equation_of,
    exact,
    hankel,
    leading_minors,
    phi,
    same,
    values,
    x,
    z,
)
from wilkinson import count_zeros, critical_matrix, distance_equation, real_distance
from wilkinson.formats.convert import as_matrix

WITNESSES = json.loads((Path(__file__).parents[1] / "reference/counterexamples.json").read_text())
COMPANION, FAMILY = WITNESSES


def distance_to_witness(case):
    witness = exact(case["witness"])
    assert witness.charpoly(x).discriminant() == 0
    return (witness - exact(case["matrix"])).norm()


def test_formula_2_6():
    """The entry before the last is s(2N−5); the printed s(2N−1) is not even in the matrix."""
    p = sympy.expand((x - 7) ** 2 * (x + 1) * (x - 2) * (x**2 + 3))
    n, matrix = 6, hankel(p)
    minor = matrix.minor_submatrix(n - 1, n - 2)
    assert matrix[0, 1] - minor.det() / leading_minors(matrix)[n - 2] == 7
    roots = sympy.roots(p, multiple=True)
    sums = [sympy.expand(sum(root**k for root in roots)) for k in range(2 * n)]
    assert minor[-1, -2] == sums[2 * n - 5]
    minor[-1, -2] = sums[2 * n - 1]
    assert matrix[0, 1] - minor.det() / leading_minors(matrix)[n - 2] != 7


def test_theorem_3_3():
    """At z = 1 two singular values of λI − A are equal at λ = 0, where both fall."""
    rows = [[1, 0, 0], [0, "3/5", "4/5"], [0, "-4/5", "3/5"]]
    assert all(p.subs({x: 0, z: 1}) == 0 for p in (phi(exact(rows)), phi(exact(rows)).diff(x)))
    assert (exact(rows) + exact(rows).T).is_positive_definite
    result = distance_equation(rows)
    assert not result.real_zeros[values(result).index(1)].admissible


def test_corollary_3_1():
    least = distance_equation(COMPANION["matrix"]).real_zeros[0]
    assert least.multiplicity == 1 and float(least.distance) == approx(0.859846, abs=1e-6)
    assert same(exact(COMPANION["witness"]).charpoly(x), (x + sympy.Rational(13, 3)) ** 3)
    assert distance_to_witness(COMPANION) < Fraction("0.083408")


def test_example_4_1():
    a, b, c, d = entries = sympy.symbols("a b c d")
    factor = (a - d) ** 2 + (b + c) ** 2
    braces = (4 * z - (a - d) ** 2 - 4 * b * c) ** 2 - 16 * (b - c) ** 2 * z
    general = sympy.discriminant(phi(sympy.Matrix(2, 2, entries)), x)
    assert same(general, 16 * factor**2 * braces * z**2)
    point = dict(zip(entries, (1, 2, 3, 4), strict=True))
    assert same(equation_of([[1, 2], [3, 4]]), (16 * factor**2 * braces).subs(point))


def test_theorem_4_2_negative_zeros():
    least = distance_equation(epsilon("-1/2")).real_zeros[0]
    assert (least.value, least.multiplicity, least.admissible) == (-1, 4, False)
    assert discriminant(phi(as_matrix(epsilon("-1/2")).to_sympy())).eval(-1) == 0


def test_theorem_4_2_count():
    at_zero = leading_minors(hankel(phi(exact(COMPANION["matrix"])).subs(z, 0)))[:3]
    assert [sympy.sign(minor) for minor in at_zero] == [1, 1, -1]  # One variation.
    result = count_zeros(COMPANION["matrix"], up_to="1/2")
    assert (result.variations, result.variations_near_zero, result.at_least) == (2, 2, 0)
    assert distance_equation(COMPANION["matrix"]).real_zeros[0].lower > Fraction(1, 2)


def test_kahan_10_has_40_real_zeros():
    """FLINT's own isolation of all the complex roots agrees. The table is in `test_paper`."""
    flint = pytest.importorskip("flint")
    result = distance_equation({"gallery": "kahan", "n": 10})
    roots = flint.fmpz_poly(list(result.coefficients[::-1])).complex_roots()
    real = sorted(float(root.real) for root, _ in roots if root.imag == 0)
    assert len(real) == 40 and values(result) == approx(real, rel=1e-12, abs=0)


def test_example_6_1_radicals():
    e = 3
    zeros = values(distance_equation(epsilon(e)))
    for radicand, holds in ((e**2 + 2 * e + 5, True), (e**2 + 2 * e**2 + 5, False)):
        for side in (-1, 1):
            assert (approx((e**2 + 3 + side * (e - 1) * math.sqrt(radicand)) / 2) in zeros) is holds


def test_example_6_1_threshold():
    """z₁ is rejected below ε₁ ≈ 0.763932, not below ε₂ ≈ 61.13."""
    assert [critical_matrix(epsilon(e)).zero for e in ("0.7639", "0.764", "61")] == [1, 0, 0]


def test_example_6_1_first_branch():
    assert distance_to_witness(FAMILY) < Fraction("0.538015") < math.sqrt(2) * 7 / 17


def test_example_6_1_crossover():
    """Past the printed crossover 1.055249, a real matrix is still nearer than √z₁."""
    nearer = real_distance(epsilon("1.1"), digits=6).upper
    assert nearer < Fraction("0.5642") < distance_equation(epsilon("1.1")).critical_distance


def test_example_7_1():
    printed = [
        *(33076090700402342058246544, -377039198861306289080145178864),
        *(937864902703881321034450183916, -771868276098720970149792503999),
        *(211070978787821517684022650624, -510584100140452518540394496, 319295875259784560640000),
    ]
    assert equation_of(COMPANION["matrix"]).all_coeffs() == [64 * c for c in printed]
