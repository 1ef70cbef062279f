import random
from decimal import Decimal

import mpmath
import numpy
import pytest
import sympy

from tests import families
from tests.equation.oracles import epsilon, exact, phi, values, x, z
from wilkinson import DegenerateError, critical_matrix, distance_equation
from wilkinson.equation.admissible import CROSSING, NO_PERTURBATION, NOT_REAL
from wilkinson.formats.convert import as_matrix

INFLECTION = [[0, 0, 1], [1, 1, 0], [2, 1, 0]]


def assert_is_critical(matrix, index=None, digits=40):
    """Checks the result against its own definition, to nearly all of its digits."""
    result = critical_matrix(matrix, zero=index, digits=digits)
    with mpmath.workdps(2 * digits):
        a = mpmath.matrix(exact(as_matrix(matrix).rational().re).evalf(2 * digits))
        b, e = (
            mpmath.matrix([list(map(str, row)) for row in part.re])
            for part in (result.matrix, result.perturbation)
        )
        u = mpmath.matrix(list(map(str, result.singular_vector)))
        distance = mpmath.mpf(str(result.distance))
        shifted = mpmath.mpf(str(result.eigenvalue.re)) * mpmath.eye(a.rows) - a
        small = mpmath.mpf(10) ** (3 - digits) * (mpmath.norm(a) + distance)
        assert not result.eigenvalue.im and abs(mpmath.norm(u) - 1) < 10 ** (2 - digits)
        assert abs(mpmath.norm(e) / distance - 1) < 10 ** (2 - digits)
        assert mpmath.norm(a + e - b) < small and mpmath.norm(u * u.T * shifted - e) < small
        # The left and right eigenvectors of B are orthogonal, so the eigenvalue is multiple.
        v = e.T * u / distance
        assert mpmath.norm((shifted - e) * v) < small and abs((u.T * v)[0]) < 10 ** (2 - digits)
    assert result.spectrum.count(result.eigenvalue) >= 2
    rounded = numpy.array(result.matrix.tolist())
    expected = numpy.poly(rounded)
    found = numpy.poly([complex(value) for value in result.spectrum])
    assert abs(found - expected).max() < 1e-9 * (1 + numpy.linalg.norm(rounded)) ** len(rounded)
    return result


def assert_has_no_orthogonal_pair(rows, zero):
    """At each real root λ of Φ(λ, z), the form uᵀ(λI − A)u is definite on the singular subspace."""
    a = numpy.array(rows, dtype=float)
    level = sympy.Poly(phi(exact(rows)).subs(z, sympy.Rational(str(zero.value))), x).sqf_part()
    for root in mpmath.polyroots(level.all_coeffs(), maxsteps=2000, extraprec=600):
        if abs(mpmath.im(root)) < 1e-7:
            shifted = float(mpmath.re(root)) * numpy.eye(len(a)) - a
            squares, vectors = numpy.linalg.eigh(shifted @ shifted.T)
            basis = vectors[:, abs(squares / float(zero.value) - 1) < 1e-9]
            slopes = numpy.linalg.eigvalsh(basis.T @ (shifted + shifted.T) @ basis)
            assert slopes[0] > 1e-6 or slopes[-1] < -1e-6


@pytest.mark.parametrize("seed", range(28))
def test_every_zero_is_judged_rightly(seed):
    rng = random.Random(seed)
    family = (
        *(families.integer, families.sparse, families.symmetric, families.skew),
        *(families.block_diagonal, families.permutation, families.toeplitz),
    )[seed % 7]
    rows = family(rng, rng.randint(3, 4))
    for index, zero in enumerate(distance_equation(rows, digits=40).real_zeros):
        if not zero.admissible:
            with pytest.raises(DegenerateError, match=f"zero {index} has no critical matrix"):
                critical_matrix(rows, zero=index)
        if zero.value > 0 and zero.admissible:
            assert assert_is_critical(rows, index).distance == zero.distance
        elif zero.value > 0:
            assert_has_no_orthogonal_pair(rows, zero)


@pytest.mark.parametrize(
    "matrix",
    [
        {"gallery": "frank", "n": 7},
        {"gallery": "kahan", "n": 5},
        {"gallery": "skew"},
        epsilon(1),
        [[0, 1, 0], [0, 0, 1], [1, 0, 0]],
        [[1, 0, 0], [0, 2, 0], [0, 0, 4]],
        [["1e-30", "2e-30"], ["3e-30", "4e-30"]],
        [["1e20", 2], [3, "100000000000000000005"]],
    ],
)
def test_the_default_is_the_critical_distance(matrix, arithmetic):
    equation = distance_equation(matrix, digits=40)
    result = assert_is_critical(matrix)
    assert (result.distance, result.zero) == (equation.critical_distance, equation.critical_zero)


@pytest.mark.parametrize("seed", [301, 1293])
def test_singular_values_that_nearly_coincide(seed):
    rng = random.Random(seed)
    assert_is_critical(families.near_normal(rng, rng.randint(2, 6)), digits=20)


def test_many_digits():
    assert_is_critical({"gallery": "frank", "n": 3}, digits=300)


def test_a_level_inflection_is_admissible(arithmetic):
    """No branch turns at z = 1, so only an exact count of roots can admit this zero."""
    result = distance_equation(INFLECTION)
    index = values(result).index(1)
    assert result.real_zeros[index].admissible and result.real_zeros[index].multiplicity > 1
    level = sympy.Poly(phi(exact(INFLECTION)).subs(z, 1), x)
    (root,) = (root for root, k in sympy.roots(level, cubics=False).items() if k > 1)
    assert sympy.roots(level, cubics=False)[root] == 3
    assert complex(assert_is_critical(INFLECTION, index).eigenvalue) == complex(root)


def test_a_symmetric_matrix_has_half_its_gaps_as_distances(arithmetic):
    result = distance_equation([[2, 1, 0], [1, 2, 0], [0, 0, 7]])
    assert [(zero.distance, zero.multiplicity) for zero in result.real_zeros] == [
        *((1, 2), (2, 2), (3, 2))
    ]


def test_an_orthogonal_matrix(arithmetic):
    """The pair (3 ± 4i)/5 meets on the real axis, at the cost of its imaginary part."""
    result = distance_equation([["3/5", "4/5", 0], ["-4/5", "3/5", 0], [0, 0, -1]])
    assert result.reduced and result.critical_distance == Decimal("0.8")


def test_the_reasons(arithmetic):
    assert distance_equation(epsilon("1/2")).real_zeros[0].reason == NOT_REAL
    blocks = [[1, 2, 0, 0], [0, 3, 0, 0], [0, 0, 2, 5], [0, 0, 1, 7]]
    assert distance_equation(blocks).real_zeros[1].reason == CROSSING
    # The eigenvector (1, i, 0) is orthogonal to itself, which makes F vanish at 0.
    origin = distance_equation([[0, 1, 1], [-1, 0, 2], [0, 0, 3]]).real_zeros[0]
    assert (origin.value, origin.reason) == (0, NO_PERTURBATION)


@pytest.mark.parametrize(
    ("rows", "eigenvalue"),
    [
        ([[1, 1], [0, 1]], 1),
        ([[0, 0], [0, 0]], 0),
        ([[2, 0, 0], [0, 2, 0], [0, 0, 5]], 2),
        ([[2, 1, 3], [0, 2, 1], [0, 0, 5]], 2),
        ([[0, 1, 0, 0], [-1, 0, 0, 0], [0, 0, 0, 1], [0, 0, -1, 0]], 1j),
        (epsilon(0), 1j),
    ],
)
def test_a_matrix_that_has_a_multiple_eigenvalue_already(rows, eigenvalue, arithmetic):
    for zeros in ("all", "least"):
        assert distance_equation(rows, zeros=zeros).critical_distance == 0
    result = critical_matrix(rows)
    assert result.distance == 0 and complex(result.eigenvalue) == eigenvalue
    assert result.matrix.re == as_matrix(rows).rational().re
    assert not numpy.any(result.perturbation.tolist())
