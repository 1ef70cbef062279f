"""Eigenvalues and eigenvectors in doubles, by LAPACK. Nothing here is proved."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from wilkinson.arithmetic.gaussian import GaussianMatrix
from wilkinson.arithmetic.numpy_limbs import Limbs


class Eigensystem(NamedTuple):
    """`right` has unit columns, and `left` is its inverse. `level` is the least
    |λ_i − λ_j|/(κ_i + κ_j)."""

    eigenvalues: Sequence[complex]
    right: Any
    left: Any
    level: float


def approx_doubles(matrix: GaussianMatrix, shift: int) -> Any:
    """The matrix times 2^−shift."""
    packed = matrix.packed(always=True)
    re = packed.re.approx(shift)
    return re if packed.im is None else re + 1j * packed.im.approx(shift)


def approx_eigensystem(matrix: GaussianMatrix, shift: int) -> Eigensystem | None:
    """Of the matrix times 2^−shift. None if it is defective as far as doubles can tell."""
    with np.errstate(all="ignore"):
        try:
            values, right = np.linalg.eig(approx_doubles(matrix, shift))
            order = np.lexsort((values.imag, values.real))
            values, right = values[order], right[:, order]
            left = np.linalg.inv(right)
        except np.linalg.LinAlgError:
            return None
        conditions = np.linalg.norm(left, axis=1)
        levels = abs(np.subtract.outer(values, values)) / np.add.outer(conditions, conditions)
        level = float(levels[np.triu_indices(len(values), 1)].min())
    return Eigensystem(values.astype(complex).tolist(), right, left, level) if level > 0 else None


def on_grid(values: Any, bits: int) -> tuple[GaussianMatrix, int]:
    """Integers of at most so many bits, and the shift that makes them. Conjugates stay so."""
    shift = bits - int(np.frexp(abs(values).max())[1])
    re, im = (np.rint(np.ldexp(part, shift)) for part in (values.real, values.imag))
    imaginary = Limbs.of_doubles(im, 0) if im.any() else None
    return GaussianMatrix(Limbs.of_doubles(re, 0), imaginary), shift
