import random

import mpmath
import numpy
import pytest

import wilkinson
from tests import families
from wilkinson.formats.convert import as_matrix


def grid_points(window, resolution):
    re, im, width, height = map(float, vars(window).values())
    steps = numpy.linspace(-0.5, 0.5, resolution)
    return re + width * steps + 1j * (im + height * steps[:, None])


def holds(window, point):
    return 2 * abs(point.re - window.re) < window.width > 2 * abs(point.im - window.im)


@pytest.mark.parametrize(
    "family", [families.doubles, families.complex_doubles, families.symmetric, families.toeplitz]
)
@pytest.mark.parametrize("window", [None, {"re": 1, "im": "-1/2", "width": 7, "height": 0.3}])
def test_the_grid_agrees_with_numpy(arithmetic, family, window):
    a = numpy.array(family(random.Random(1), 5))
    result = wilkinson.pseudospectrum(a, window=window, resolution=9 if window else 10)
    shifted = grid_points(result.window, result.resolution)[..., None, None] * numpy.eye(5) - a
    expected = numpy.log10(numpy.linalg.svd(shifted, compute_uv=False)[..., -1])
    assert numpy.array(result.log_sigma) == pytest.approx(expected, abs=5e-3)
    assert numpy.poly(list(map(complex, result.eigenvalues))) == pytest.approx(numpy.poly(a), 1e-5)
    assert all(holds(result.overview, eigenvalue) for eigenvalue in result.eigenvalues)


def test_a_tiny_coalescence_fills_the_default_window():
    a = as_matrix({"gallery": "frank", "n": 20})
    result = wilkinson.pseudospectrum(a, resolution=21)
    assert result.window == result.closeup
    assert 2 <= sum(holds(result.window, x) for x in result.eigenvalues) < 10
    assert result.log_sigma[10][10] == pytest.approx(float(result.distance.log10()), abs=0.01)
    with mpmath.workdps(50):
        exact = mpmath.matrix([list(map(int, row)) for row in a.rational().re])
        point = mpmath.mpc(grid_points(result.window, 21)[3][17])
        inverse = numpy.array(((point * mpmath.eye(20) - exact) ** -1).tolist(), dtype=complex)
    assert result.log_sigma[3][17] == pytest.approx(
        -numpy.log10(numpy.linalg.norm(inverse, 2)), 1e-4
    )


def test_a_window_beyond_the_range_of_doubles():
    result = wilkinson.pseudospectrum([[1, 0, 0], [0, "1+2e-400", 0], [0, 0, 3]], resolution=3)
    assert result.window.width.adjusted() == -400
    assert len(set(result.eigenvalues)) == 3
    assert result.log_sigma[1][1] == pytest.approx(-400, abs=1e-3)


def test_a_jordan_block():
    window = {"re": "1e-3", "im": 0, "width": "1e-9", "height": "1e-9"}
    result = wilkinson.pseudospectrum(numpy.eye(4, k=1), window=window, resolution=2)
    assert result.distance == 0
    assert list(map(complex, result.eigenvalues)) == [0] * 4
    assert result.log_sigma[0][0] == pytest.approx(-12, abs=1e-3)


def test_a_window_from_a_result_can_be_asked_for():
    first = wilkinson.pseudospectrum("[1 2; 0 3]", resolution=2)
    again = wilkinson.pseudospectrum("[1 2; 0 3]", window=first.closeup, resolution=2)
    assert again.window == first.closeup


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"resolution": 1}, "resolution must be a whole number, at least 2"),
        ({"resolution": 401}, "max-grid-size"),
        ({"window": {"re": 0}}, "a window has re, im, width and height"),
        ({"window": {"re": 0, "im": 0, "width": 0, "height": 1}}, "must be positive"),
        ({"window": {"re": "x", "im": 0, "width": 1, "height": 1}}, "the window's re"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(wilkinson.InputError, match=message):
        wilkinson.pseudospectrum("[1 2; 0 3]", **arguments)


def test_paths_lead_from_the_eigenvalues_to_their_meeting(arithmetic):
    a = numpy.array([[3, 2, 1], [2, 2, 1], [0, 1, 1]])
    nearest = wilkinson.nearest_matrix(a)
    result = wilkinson.eigenvalue_paths(a, target=nearest.exact_matrix, steps=6)
    paths = numpy.array([list(map(complex, path)) for path in result.paths])
    for time, spectrum in zip(result.times, paths.T, strict=True):
        moved = a + float(time) * numpy.array(nearest.perturbation.tolist())
        assert spectrum == pytest.approx(sorted(numpy.linalg.eigvals(moved).real), abs=1e-6)
    assert paths[:2, -1] == pytest.approx([complex(nearest.eigenvalue)] * 2)


def test_paths_need_a_target_of_the_same_order():
    with pytest.raises(wilkinson.InputError, match="order 2, and the target 3"):
        wilkinson.eigenvalue_paths("[1 2; 0 3]", target=numpy.eye(3))
