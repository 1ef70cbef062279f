"""Checks a certificate, in exact arithmetic. Start here to read the proof.

The evidence is about a rational matrix R within a radius of A; for rational A they are the same.
A distance to a set is 1-Lipschitz, so bounds for R, widened by the radius, hold for A.
"""

from collections.abc import Sequence
from fractions import Fraction

from wilkinson.arithmetic.gaussian import GaussianMatrix
from wilkinson.host import Host
from wilkinson.matrices.matrix import Matrix
from wilkinson.matrices.rational import RationalMatrix
from wilkinson.numerals import binary_exponent
from wilkinson.proof.certificate import Certificate, Fencing, Field, RealBound, Rounding
from wilkinson.proof.modal import ModalForm
from wilkinson.proof.multiplicity import find_multiple_eigenvalues
from wilkinson.proof.refusal import require
from wilkinson.proof.separation import Curve, Separation
from wilkinson.proof.witness import VectorWitness
from wilkinson.proof.work import pay_for


def check(certificate: Certificate, host: Host) -> None:
    """Returns only if the claim is proved; otherwise raises a `RefusalError`.

    If the host has a budget and the work would exceed it, that is an `OverBudgetError`.
    """
    pay_for(certificate, host)
    a, field, evidence = certificate.matrix, certificate.field, certificate.evidence
    lower, upper = Fraction(certificate.lower), Fraction(certificate.upper)
    r, radius = evidence.rounding
    require(field == "complex" or a.is_real, "a real distance is claimed for a complex matrix")

    host.report("Checking the witness", 0)
    if evidence.witness is None:
        multiple = find_multiple_eigenvalues(a, host)
        require(multiple is not None, "the matrix is not shown to have a multiple eigenvalue")
        require(lower <= 0 <= upper, "the distance is zero, which is not between the bounds")
        return
    check_rounding(a, evidence.rounding, host)
    squared = witnessed_square(r, evidence.witness, field, host)
    require(_at_most(squared, upper - radius), "the witness is farther than the upper bound")

    proved = [Fraction(0)]
    if evidence.fencing is not None:
        proved.append(_fenced_bound(r, evidence.fencing, host.part(0.1, 1)) - radius)
    if evidence.real_bound is not None:
        require(field == "real", "a bound on the real distance says nothing of the complex one")
        proved.append(real_bound(r, evidence.real_bound, host) - radius)
    require(lower <= max(proved), "the lower bound is higher than the evidence proves")


def _at_most(square: Fraction, bound: Fraction) -> bool:
    return bound >= 0 and square <= bound * bound


def check_rounding(a: Matrix, rounding: Rounding, host: Host) -> None:
    bits = 8 - binary_exponent(rounding.radius) if rounding.radius else 0
    near, error = a.enclose(max(bits, 0), host)
    require(
        _at_most((near - rounding.matrix).squared_norm(), rounding.radius - error),
        "the rounded matrix is farther from the matrix than its radius",
    )


def witnessed_square(
    r: RationalMatrix, witness: VectorWitness | RationalMatrix, field: Field, host: Host
) -> Fraction:
    """‖B − R‖² for the witness's B, which is shown to have a multiple eigenvalue."""
    require(field == "complex" or (r.is_real and witness.is_real), "the witness is not real")
    if isinstance(witness, VectorWitness):
        return sum(witness.squared_parts(r), Fraction(0))
    cleared, _ = GaussianMatrix.cleared(witness)
    require(not cleared.has_distinct_eigenvalues(host), "the witness has distinct eigenvalues")
    return (witness - r).squared_norm()


def _fenced_bound(r: RationalMatrix, fencing: Fencing, host: Host) -> Fraction:
    grid = GaussianMatrix.rounded(r, Fraction(2) ** fencing.exponent)
    form = ModalForm(grid, fencing.eigenvalues, fencing.right, fencing.left, fencing.shift)
    return separated_bound(Separation(grid, form), fencing.curves, fencing.exponent, host)


def separated_bound(
    separation: Separation, curves: Sequence[Curve], exponent: int, host: Host
) -> Fraction:
    """A lower bound on the complex distance of R, and so on the real one.

    The separation is for R/2^exponent rounded to integers, which moves it by less than its order.
    """
    order = len(separation.form.eigenvalues)
    return (separation.proved_level(curves, host) - order) * Fraction(2) ** exponent


def real_bound(r: RationalMatrix, bound: RealBound, host: Host) -> Fraction:
    from wilkinson.proof.real3 import check_real_bound

    require(r.order == 3 and r.is_real, "a bound for real 3×3 matrices is given for another")
    check_real_bound(r, bound.lower, bound.evidence, host)
    return bound.lower
