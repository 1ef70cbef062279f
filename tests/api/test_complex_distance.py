"""The complex distance, against reference figures, closed forms, SymPy and SciPy."""

import json
import random
from decimal import Decimal
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import mpmath
import numpy
import pytest
import sympy
from scipy.optimize import minimize

import wilkinson
from tests import families

REFERENCE = json.loads((Path(__file__).parents[1] / "reference" / "distances.json").read_text())
FRANK = [[3, 2, 1], [2, 2, 1], [0, 1, 1]]


def certified(matrix, digits=22):
    """The result, once its certificate has come back from JSON and been verified."""
    result = wilkinson.complex_distance(matrix, digits=digits, certificate=True)
    assert result.status == "certified"
    assert result.lower <= result.distance <= result.upper
    gap = Fraction(result.upper) - Fraction(result.lower)
    assert gap <= Fraction(result.distance) / 10 ** (digits - 1)
    verdict = wilkinson.verify(json.loads(json.dumps(result.certificate)))
    assert verdict == wilkinson.Verdict(
        valid=True, field="complex", lower=result.lower, upper=result.upper
    )
    return result


def agree(value, expected, digits):
    return abs(Fraction(value) - Fraction(expected)) * 10 ** (digits - 1) <= Fraction(expected)


def diagonal(*entries):
    return [[x if i == j else 0 for j in range(len(entries))] for i, x in enumerate(entries)]


@pytest.mark.parametrize("case", REFERENCE, ids=lambda case: case["name"])
def test_reference_distances(case):
    assert agree(certified(case["matrix"]).distance, case["complex"], case["digits"])


def test_grcar_6_has_the_global_minimum(arithmetic):
    result = certified(wilkinson.gallery("grcar", n=6), digits=15)
    assert str(result.distance) == "0.215185766614040"
    assert complex(result.eigenvalue) == pytest.approx(0.7533165 + 1.5911549j)


@pytest.mark.parametrize("seed", range(48))
def test_random_matrices_are_certified(seed):
    certified(families.sample(seed, largest=8)[1])


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(500))
def test_500_random_matrices_are_certified(seed):
    certified(families.sample(seed)[1])


@pytest.mark.parametrize("seed", range(len(families.FAMILIES)))
def test_both_arithmetics_give_the_same_answer(seed):
    matrix = families.sample(seed, largest=4)[1]
    with wilkinson.arithmetic.use("python"):
        slow = certified(matrix, digits=15)
    quick = wilkinson.complex_distance(matrix)
    assert (slow.distance, slow.input) == (quick.distance, quick.input)


@pytest.mark.parametrize("family", [families.doubles, families.complex_doubles])
@pytest.mark.parametrize("order", [2, 3, 4])
def test_scipy_finds_the_same_minimum_over_orthogonal_vectors(family, order):
    a = numpy.array(family(random.Random(order), order))

    def cost(x):
        u, v = numpy.linalg.qr(x.view(complex).reshape(order, 2))[0].T
        r = a - (u.conj() @ a @ u + v.conj() @ a @ v) / 2 * numpy.eye(order)
        return sum(abs(r @ v) ** 2) + sum(abs(u.conj() @ r) ** 2) - abs(u.conj() @ r @ v) ** 2

    starts = numpy.random.default_rng(0).normal(size=(12, 4 * order))
    least = min(minimize(cost, start).fun for start in starts) ** 0.5
    assert float(certified(a).distance) == pytest.approx(least, rel=1e-5)


@pytest.mark.parametrize("family", [families.symmetric, families.skew, families.normal])
@pytest.mark.parametrize("order", [2, 5, 8])
def test_a_normal_matrix_is_half_its_least_gap_away(family, order):
    a = family(random.Random(order), order)
    eigenvalues = numpy.linalg.eigvals(numpy.array(a, dtype=complex))
    gap = min(abs(x - y) for x, y in combinations(eigenvalues, 2))
    assert float(certified(a).distance) == pytest.approx(gap / 2, rel=1e-11)


@pytest.mark.parametrize("scale", ["1e400", "1e-400", "(sin(1)^2+cos(1)^2)*1e-400"])
def test_the_distance_scales_with_the_matrix(scale):
    result = certified([[f"{x}*{scale}" for x in row] for row in FRANK])
    assert result.distance.as_tuple().digits == certified(FRANK).distance.as_tuple().digits
    assert result.distance.adjusted() == (399 if scale == "1e400" else -401)


def test_a_huge_shift_changes_nothing():
    shifted = [[x + 10**400 * (i == j) for j, x in enumerate(row)] for i, row in enumerate(FRANK)]
    assert certified(shifted).distance == certified(FRANK).distance


@pytest.mark.parametrize("gap", ["1e-15", "1e-400"])
def test_eigenvalues_that_differ_in_a_late_digit(gap):
    assert certified(diagonal(1, f"1+{gap}", 3)).distance == Decimal(gap) / 2
    # For [a 1; 0 b] it is (√(1 + (a − b)²) − 1)/2.
    assert agree(certified([[1, 1], [0, f"1+{gap}"]]).distance, Fraction(gap) ** 2 / 4, 22)


@pytest.mark.parametrize("order", [3, 4, 6])
@pytest.mark.parametrize("corner", ["1e-6", "1e-12", "1e-30", "1e-100"])
def test_a_jordan_block_with_a_corner_is_almost_that_far(order, corner):
    rows = [[int(j == i + 1) for j in range(order)] for i in range(order)]
    rows[-1][0] = corner
    assert Decimal("0.999") < certified(rows).distance / Decimal(corner) <= 1


def test_a_plateau_whose_saddles_are_off_the_real_axis():
    result = certified([[0, 1, 0], [0, 0, 1], ["-1e-400", "-1e-400", 0]], digits=15)
    assert result.distance == Decimal("1e-400")


def test_a_thousand_digits_of_an_irrational_matrix():
    result = certified([["sqrt(2)", 1], [0, "pi"]], digits=1000)
    with mpmath.workdps(1020):
        exact = (mpmath.hypot(1, mpmath.pi - mpmath.sqrt(2)) - 1) / 2
        assert str(result.distance) == mpmath.nstr(exact, 1000, strip_zeros=False)


def test_kahan_with_an_irrational_s():
    s, c = "(1/10)^(1/5)", "sqrt(1-(1/10)^(2/5))"
    rows = [
        [f"({s})^{i}*({1 if i == j else f'-{c}'})*{int(j >= i)}" for j in range(6)]
        for i in range(6)
    ]
    assert agree(certified(rows).distance, "4.704927e-4", 7)


ROTATION = sympy.Matrix([[0, 1], [-1, 0]])
ROOT_TWO = sympy.Matrix([[0, 2], [1, 0]])


def doubled(block, coupling):
    return sympy.BlockMatrix(
        [[block, coupling * sympy.eye(2)], [sympy.zeros(2), block]]
    ).as_explicit()


@pytest.mark.parametrize(
    ("matrix", "kind", "multiplicity", "eigenvalue"),
    [
        ([[2, 1, 0], [0, 2, 1], [0, 0, 2]], "defective", 3, 2),
        ([[0, 0], [0, 0]], "repeated", 2, 0),
        ([[1, "i"], ["i", -1]], "defective", 2, 0),
        (diagonal("1+i", 3, "1+i"), "repeated", 2, 1 + 1j),
        ([[5, 0, 0], [0, 5, 1], [0, 0, 5]], "defective", 3, 5),
        (doubled(ROTATION, 0), "repeated", 2, 1j),
        (doubled(ROTATION, 1), "defective", 2, 1j),
        (doubled(ROOT_TWO, 0), "repeated", 2, -(2**0.5)),
        (doubled(ROOT_TWO, 1), "defective", 2, -(2**0.5)),
        ([["pi", "sqrt(3)"], [0, "pi"]], "defective", 2, numpy.pi),
        (diagonal("exp(1)", 1, "exp(1)"), "repeated", 2, numpy.e),
        ([["sqrt(2)", "sqrt(2)"], ["-sqrt(2)/4", 0]], "defective", 2, 0.5**0.5),
        (diagonal("sqrt(2)+sqrt(3)", "sqrt(5+2*sqrt(6))"), "repeated", 2, 2**0.5 + 3**0.5),
    ],
)
def test_distance_zero_is_decided_exactly(arithmetic, matrix, kind, multiplicity, eigenvalue):
    result = certified(matrix)
    assert (result.upper, result.input, result.multiplicity) == (0, kind, multiplicity)
    assert complex(result.eigenvalue) == pytest.approx(eigenvalue)
    assert result.perturbation_rank == 0


def test_irrational_entries_that_nearly_agree_are_told_apart():
    assert certified(diagonal("sqrt(2)", "sqrt(2)+1e-90")).distance == Decimal("5e-91")


@pytest.mark.parametrize(
    ("gap", "distance"),
    [
        ("0.2469129999999999999999999999", "0.123456"),
        ("0.246913+1e-400", "0.123457"),
        ("0.246915-1e-400", "0.123457"),
        ("0.246915-exp(-900)", "0.123457"),
        ("1.999999-1e-50", "0.999999"),
    ],
)
def test_a_distance_beside_a_midpoint_is_correctly_rounded(gap, distance):
    result = certified(diagonal(0, gap), digits=6)
    assert (str(result.distance), result.notes) == (distance, ())


@pytest.mark.parametrize(("gap", "distance"), [("0.246913", "0.123456"), ("0.246915", "0.123458")])
def test_a_tie_is_rounded_to_even_and_says_so(gap, distance):
    result = certified(diagonal(0, gap), digits=6)
    assert str(result.distance) == distance
    assert str(Decimal(gap) / 2) in result.notes[0]


def test_a_time_limit_leaves_an_unsettled_rounding_bounded(set_clock):
    now = [0]
    set_clock(lambda: now[0])

    def stop_the_clock(progress):
        now[0] += 100 * (progress.stage == "Rounding the distance")

    host = wilkinson.Host(progress=stop_the_clock)
    result = wilkinson.complex_distance(diagonal(0, "0.246913"), digits=6, time_limit=9, host=host)
    assert (result.status, str(result.lower)) == ("bounded", "0.123456")


def test_a_hidden_small_term_breaks_a_tie():
    assert str(certified(diagonal(0, "1/2+exp(-2500)"), digits=1).distance) == "0.3"
