import random
from fractions import Fraction

import pytest
import sympy

from tests import families
from tests.equation.oracles import exact, floats, hankel, leading_minors, phi, x, z
from wilkinson import count_zeros, distance_equation
from wilkinson.equation.hankel import newton_sums, real_roots, subresultants, variations
from wilkinson.polynomials.integers import sign


@pytest.mark.parametrize("seed", range(60))
def test_minors_and_counts_when_minors_vanish(seed):
    rng = random.Random(seed)
    p = sympy.Poly([1, *(rng.choice((0, 0, 0, 1, -2)) for _ in range(rng.randint(2, 6)))], x)
    p *= (x**2 + rng.randint(-1, 1)) ** rng.choice((0, 0, 2))
    monic, matrix = list(map(int, p.all_coeffs())), hankel(p)
    assert newton_sums(monic, 2 * p.degree() - 1) == [*matrix[0, :], *matrix[1:, -1]]
    minors = [member[0] for member in subresultants(monic)]
    assert minors == leading_minors(matrix)
    signs = [1, *map(sign, minors)]
    assert real_roots(signs) == p.count_roots()
    assert 2 * variations(signs) == p.sqf_part().degree() - p.count_roots()


@pytest.mark.parametrize(
    ("rows", "level"),
    [
        ([["1/2", 3], ["-1/3", 2]], "7/50"),
        ([[0, 1, 1, 0], [-1, 0, 0, 1], [1, 0, 0, 1], [0, 0, -1, 0]], "1/2"),
        ([[3, 2, 1], [2, 2, 1], [0, 1, 1]], "27/4"),
        ([[0, 1, 2], [-1, 0, 3], [-2, -3, 0]], "5"),
    ],
)
def test_the_minors_are_those_of_the_definition(rows, level, arithmetic):
    result = count_zeros(rows, up_to=level)
    matrix = hankel(phi(exact(rows)).subs(z, sympy.Rational(level)))
    minors = leading_minors(matrix)
    assert list(result.signs) == list(map(sign, minors))
    assert floats(result.minors) == pytest.approx(floats(minors), rel=1e-14)
    assert floats(result.newton_sums) == pytest.approx(floats([*matrix[0, :], *matrix[1:, -1]]))


@pytest.mark.parametrize("seed", range(40))
def test_the_bound_never_exceeds_the_truth(seed):
    rng = random.Random(seed)
    family = (families.integer, families.sparse, families.skew, families.permutation)[seed % 4]
    rows = family(rng, rng.randint(2, 4))
    zeros = [zero for zero in distance_equation(rows).real_zeros if zero.value > 0]
    assert count_zeros(rows, up_to="1e-30").at_least == 0
    # A rational zero is its own upper bound: there the last minor vanishes.
    for k, zero in enumerate(zeros):
        bound = count_zeros(rows, up_to=Fraction(zero.upper)).at_least
        assert bound <= sum(earlier.multiplicity for earlier in zeros[: k + 1])
    if zeros and zeros[0].multiplicity == 1:
        assert count_zeros(rows, up_to=Fraction(zeros[0].upper) + Fraction(1, 10**20)).at_least == 1


def test_minors_beyond_the_range_of_doubles():
    result = count_zeros([["1e400", 0], [0, "-1e400"]], up_to="1e-400")
    assert result.signs == (1, 1, 1, 1)
    assert f"{result.minors[-1]:.3e}" == "4.096e+2403"
