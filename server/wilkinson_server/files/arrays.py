"""From a NumPy or SciPy array that a file held to a matrix."""

from typing import Any

from wilkinson.errors import InputError
from wilkinson.formats.convert import as_matrix
from wilkinson.formats.grid import check_shape
from wilkinson.limits import Limits
from wilkinson.matrices.matrix import Matrix

NUMERIC_KINDS = "biufc"


def check_dimensions(shape: tuple[int, ...], limits: Limits) -> None:
    """For a declared shape, before anything of that size is allocated."""
    if len(shape) != 2:
        raise InputError(f"a matrix has 2 dimensions, and this array has {len(shape)}")
    check_shape(shape[0], shape[1], limits)


def array_matrix(array: Any, format: str, notes: list[str], limits: Limits) -> Matrix:
    if hasattr(array, "check_format"):
        # SciPy's compiled code trusts a sparse matrix's indices, so a file's are checked first.
        array.check_format(full_check=True)
    return as_matrix(array, limits).noted(tuple(notes), format)
