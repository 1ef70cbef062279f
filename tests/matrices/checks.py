"""Expected values, built without the readers."""

from fractions import Fraction

import pytest

from wilkinson.errors import InputError
from wilkinson.formats.convert import as_matrix


def exact(value):
    """(re, im) of an int, a decimal or fraction in a string, a float, a complex or such a pair."""
    if isinstance(value, complex):
        value = value.real, value.imag
    re, im = value if isinstance(value, tuple) else (value, 0)
    return Fraction(re), Fraction(im)


def assert_entries(matrix, rows):
    assert [list(map(tuple, row)) for row in matrix.entries] == [list(map(exact, r)) for r in rows]


def read(text, **options):
    return as_matrix({"text": text, **options})


def refusal(value, *arguments, **options):
    """The error that reading `value` raises."""
    with pytest.raises(InputError) as caught:
        as_matrix({"text": value, **options} if options else value, *arguments)
    return caught.value
