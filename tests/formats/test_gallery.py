import numpy as np
import pytest
import sympy

import wilkinson
from tests.matrices.checks import assert_entries, refusal
from wilkinson.formats.convert import as_matrix


@pytest.mark.parametrize(
    ("name", "parameters", "rows"),
    [
        ("frank", {"n": 3}, [[3, 2, 1], [2, 2, 1], [0, 1, 1]]),
        ("kahan", {"n": 3}, [[1, "-4/5", "-4/5"], [0, "3/5", "-12/25"], [0, 0, "9/25"]]),
        ("grcar", {"n": 3, "k": 1}, [[1, 1, 0], [-1, 1, 1], [0, -1, 1]]),
        ("wilkinson", {"n": 3}, [[3, 3, 0], [0, 2, 3], [0, 0, 1]]),
        ("companion", {}, [[0, 1, 0], [0, 0, 1], [-91, -55, -13]]),
    ],
)
def test_small_members(name, parameters, rows):
    assert_entries(wilkinson.gallery(name, **parameters), rows)
    assert_entries(as_matrix({"gallery": name, **parameters}), rows)


def test_frank_has_determinant_one():
    assert wilkinson.gallery("frank", n=12).to_sympy().det() == 1


def test_companion_has_its_polynomial():
    matrix = wilkinson.gallery("companion", coefficients=[2, 4, "1/3", 0, -6]).to_sympy()
    assert matrix.charpoly().all_coeffs() == [1, 2, sympy.Rational(1, 6), 0, -3]


@pytest.mark.parametrize(
    ("request_", "s"),
    [({"gallery": "kahan", "s": "0.3"}, 0.3), ({"gallery": "kahan-graded"}, 0.1 ** (1 / 7))],
)
def test_kahan_with_irrational_entries(request_, s):
    near, _ = as_matrix({**request_, "n": 8}).enclose(60)
    upper = np.eye(8) - np.sqrt(1 - s**2) * np.triu(np.ones((8, 8)), 1)
    assert np.allclose(np.array(near.re, float), np.diag(s ** np.arange(8)) @ upper, 0, 1e-14)


def test_every_listed_text_is_its_matrix():
    entries = wilkinson.gallery_entries().matrices
    assert {"frank", "kahan", "grcar", "wilkinson", "companion"} <= {e.name for e in entries}
    for entry in entries:
        assert as_matrix(entry.text) == wilkinson.gallery(entry.name, **entry.parameters)


@pytest.mark.parametrize(
    ("value", "message"),
    [
        ({"gallery": "hilbert"}, "it has frank"),
        ({"gallery": "frank", "s": 1}, "no parameter 's'"),
        ({"gallery": "frank", "n": 2.5}, "whole number"),
        ({"gallery": "frank", "n": 1}, "1×1"),
        ({"gallery": "frank", "n": 10**9}, "max-order"),
        ({"gallery": "kahan", "s": 2}, "between -1 and 1"),
        ({"gallery": "companion", "coefficients": [0, 1, 2]}, "must not be 0"),
        ({"gallery": "companion", "coefficients": 5}, "at least three"),
    ],
)
def test_bad_requests(value, message):
    assert message in refusal(value).message
