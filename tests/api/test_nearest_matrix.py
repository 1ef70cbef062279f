"""What comes with the distance: the matrices, the spectrum, progress, time limits and errors."""

import itertools
import random
from fractions import Fraction

import mpmath
import numpy
import pytest
import sympy
from sympy.polys.matrices import DomainMatrix

import wilkinson
from tests import families
from wilkinson.formats.convert import as_matrix
from wilkinson.host import PROVISIONAL

GRCAR = {"gallery": "grcar", "n": 6}


def has_multiple_eigenvalue(matrix):
    exact = DomainMatrix.from_Matrix(as_matrix(matrix).to_sympy()).to_field()
    return not sympy.Poly(exact.charpoly(), sympy.Dummy(), domain=exact.domain).is_sqf


def squared_distance(first, second):
    return (as_matrix(first).rational() - as_matrix(second).rational()).squared_norm()


@pytest.mark.parametrize("seed", range(len(families.FAMILIES)))
def test_the_exact_matrix_is_a_witness_and_the_others_round_it(seed):
    a = families.sample(seed, largest=5)[1]
    result = wilkinson.nearest_matrix(a, field="complex")
    assert has_multiple_eigenvalue(result.exact_matrix)
    assert squared_distance(a, result.exact_matrix) <= Fraction(result.upper) ** 2

    start = numpy.array(a, dtype=complex)
    nearest, change = (numpy.array(x.tolist()) for x in (result.matrix, result.perturbation))
    size = abs(start).max()
    assert nearest == pytest.approx(start + change, abs=1e-13 * size)
    assert numpy.linalg.norm(change) == pytest.approx(float(result.distance), rel=1e-12, abs=0)
    rank = numpy.linalg.matrix_rank(change, tol=1e-9 * float(result.distance))
    assert rank == result.perturbation_rank
    spectrum = numpy.array(list(map(complex, result.spectrum))) / size
    assert numpy.poly(spectrum) == pytest.approx(numpy.poly(nearest / size), abs=1e-10)
    assert result.spectrum.count(result.eigenvalue) >= result.multiplicity


def test_the_spectrum_of_an_ill_conditioned_matrix_has_all_its_digits():
    result = wilkinson.nearest_matrix({"gallery": "frank", "n": 12}, digits=20)
    with mpmath.workdps(120):
        exact = mpmath.matrix([list(map(mpmath.mpmathify, row)) for row in result.exact_matrix.re])
        expected = sorted(x.real for x in mpmath.eig(exact, right=False))
        for value, true in zip(result.spectrum, expected, strict=True):
            assert abs(mpmath.mpf(str(value.re)) / true - 1) < 1e-19


def test_the_field_is_that_of_the_matrix_by_default():
    real = wilkinson.nearest_matrix(GRCAR, digits=6)
    assert (real.field, real.status, real.matrix.im) == ("real", "certified", None)
    assert str(real.distance) == "0.300717"
    assert real.spectrum.count(real.eigenvalue) == 2
    assert wilkinson.nearest_matrix([[1, "i"], [0, 2]]).field == "complex"


def test_entries_that_do_not_move_keep_their_digits():
    result = wilkinson.nearest_matrix([[1, 0, 0], [0, 2, 0], [0, "1e-60", 9]], digits=3)
    assert wilkinson.to_json(result.matrix)["re"][2] == ["0", "1.00e-60", "9.00"]


def test_an_irrational_matrix_that_is_its_own_nearest_comes_back_whole():
    result = wilkinson.to_json(wilkinson.nearest_matrix([["pi", 1], [0, "pi"]], digits=3))
    assert result["exactMatrix"] == {"re": [["pi", "1"], ["0", "pi"]]}
    assert result["spectrum"] == [{"re": "3.14", "im": "0"}] * 2


@pytest.mark.parametrize("field", ["real", "complex"])
def test_whenever_time_runs_out_the_bounds_are_proved(field, set_clock):
    """The clock ticks once for each look at it, so every place to stop is reached."""
    a = families.doubles(random.Random(5), 5)
    whole = wilkinson.nearest_matrix(a, field=field)
    outcomes = set()
    for limit in (0, 2, 4, 6, 8, 10, 14, 20, 30, 60, 10**6):
        set_clock(itertools.count(1).__next__)
        result = wilkinson.nearest_matrix(a, field=field, time_limit=limit, certificate=True)
        assert result.lower <= whole.upper and whole.lower <= result.upper
        assert result.status == "certified" or result.distance == result.upper
        assert wilkinson.verify(result.certificate).valid
        assert has_multiple_eigenvalue(result.exact_matrix)
        outcomes.add((result.lower, result.upper))
    assert len(outcomes) >= 3
    assert (whole.lower, whole.upper) in outcomes


def test_progress_rises_and_the_bounds_close_in():
    reports = []
    host = wilkinson.Host(progress=reports.append)
    result = wilkinson.complex_distance(GRCAR, time_limit=3600, host=host)
    fractions = [report.fraction for report in reports]
    assert fractions == sorted(fractions)
    known = [report.partial for report in reports if report.partial]
    gaps = [float(x["upper"]) - float(x["lower"]) for x in known]
    assert gaps == sorted(gaps, reverse=True) and gaps[0] > gaps[-1]
    assert known[0][PROVISIONAL]["status"] == "bounded"
    assert known[-1][PROVISIONAL] == wilkinson.to_json(result)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"digits": 0}, "digits must be a whole number, at least 1"),
        ({"digits": 2.5}, "digits must be a whole number"),
        ({"digits": 1001}, "max-digits = 1000"),
        ({"time_limit": -1}, "time limit"),
        ({"time_limit": float("nan")}, "time limit"),
        ({"time_limit": "soon"}, "time limit"),
        ({"field": "quaternion"}, "field must be 'real' or 'complex'"),
        ({"field": "real"}, "row 1, column 2: the real distance needs a real matrix"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(wilkinson.InputError, match=message):
        wilkinson.nearest_matrix([[1, "i"], [0, 2]], **arguments)


def test_a_parameter_is_refused_by_name():
    with pytest.raises(wilkinson.InputError, match="row 2, column 1: 't' is not a number"):
        wilkinson.complex_distance([[1, 2], ["t", 4]])
