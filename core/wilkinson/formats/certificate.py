"""Writes a certificate as JSON. `certificate_reader` is the way back."""

import re
from collections.abc import Sequence
from typing import Any

from wilkinson.arithmetic.gaussian import Gaussian, GaussianMatrix
from wilkinson.formats.packing import doubles_text, integers_text
from wilkinson.matrices.matrix import Matrix
from wilkinson.matrices.rational import RationalMatrix
from wilkinson.numerals import integer_text
from wilkinson.proof.certificate import Certificate
from wilkinson.proof.complex.separation import Circle, Curve, ExactTest, Polygon
from wilkinson.proof.complex.temple import VectorTest
from wilkinson.proof.real.separation import Path
from wilkinson.proof.real.strip import Strip
from wilkinson.proof.witness import VectorWitness
from wilkinson.values import to_json

FORMAT = "wilkinson-certificate"
VERSION = 2

# Above this order, matrices are stored as bytes where they can be.
_LISTED_ORDER = 256


def write_certificate(certificate: Certificate) -> dict[str, Any]:
    evidence = certificate.evidence
    stored = {
        "format": FORMAT,
        "version": _oldest_version(certificate),
        "field": certificate.field,
        "lower": to_json(certificate.lower),
        "upper": to_json(certificate.upper),
        "matrix": _given(certificate.matrix),
        "witness": _witness(evidence.witness),
    }
    if evidence.rounding.radius:
        stored["rounding"] = to_json(evidence.rounding._asdict())
    if fencing := evidence.fencing:
        stored["separation"] = {
            "exponent": fencing.exponent,
            "eigenvalues": _points(fencing.eigenvalues),
            "right": _integers(fencing.right),
            "left": _integers(fencing.left),
            "shift": fencing.shift,
            "curves": [_curve(curve) for curve in fencing.curves],
        }
    if bound := evidence.real_bound:
        stored["realBound"] = {"lower": to_json(bound.lower), "evidence": bound.evidence}
    if paths := evidence.real_fencing:
        curves = [_curve(curve) for curve in paths.curves]
        stored["realSeparation"] = {"axis": _curve(paths.axis), "curves": curves}
    return stored


def _oldest_version(certificate: Certificate) -> int:
    """That can hold it, so that earlier releases read what they can."""
    evidence = certificate.evidence
    curves = evidence.fencing.curves if evidence.fencing else ()
    tests = (test for curve in curves if isinstance(curve, Polygon) for test in curve.tests)
    is_new = evidence.real_fencing or any(isinstance(test, VectorTest) for test in tests)
    return VERSION if is_new or certificate.matrix.order > _LISTED_ORDER else 1


def _given(matrix: Matrix) -> dict[str, Any]:
    if matrix.doubles and matrix.order > _LISTED_ORDER:
        return {"doubles": doubles_text(matrix.doubles)}
    return matrix.to_json()


def _integers(matrix: GaussianMatrix) -> Any:
    packed = matrix.order > _LISTED_ORDER and integers_text(matrix)
    return packed or [_points(row) for row in matrix.rows()]


def _points(points: Sequence[Gaussian]) -> list[list[str]]:
    return [[integer_text(re), integer_text(im)] for re, im in points]


def _witness(witness: VectorWitness | RationalMatrix | None) -> dict[str, Any]:
    if witness is None:
        return {"kind": "itself"}
    if isinstance(witness, RationalMatrix):
        return {"kind": "matrix", "matrix": to_json(witness)}
    vectors = {"left": _points(witness.left), "right": _points(witness.right)}
    return {"kind": "vectors", "eigenvalue": to_json(witness.eigenvalue), **vectors}


def _curve(curve: Curve | Path) -> dict[str, Any]:
    if isinstance(curve, Circle):
        return {"kind": "circle", "around": curve.eigenvalue, "radius": integer_text(curve.radius)}
    tests = [test and _test(test) for test in curve.tests]
    return {"kind": "polygon", "vertices": _points(curve.vertices), "tests": tests}


def _test(test: ExactTest | VectorTest | Strip | Curve) -> dict[str, Any]:
    if isinstance(test, VectorTest):
        return {
            "kind": "vectors",
            "ends": _points([test.start, test.end]),
            "level": integer_text(test.level),
            "ceiling": integer_text(test.ceiling),
            "pieces": test.pieces,
            "terms": [list(map(_points, term)) for term in test.terms],
        }
    if isinstance(test, ExactTest):
        return {"level": integer_text(test.level), "bits": test.bits}
    if not isinstance(test, Strip):
        return _curve(test)
    frame = test.frame
    return {
        "kind": "strip",
        "ends": _points([frame.start, frame.end]),
        "level": integer_text(frame.level),
        "bits": frame.bits,
        "soft": [[_short(row) for row in rows] for rows in frame.soft],
        "guards": [_short(row) for row in frame.guards],
        "rungs": [
            [[_short(x) for x in (node[:3], node.z, *node.twist)] for node in rung]
            for rung in test.rungs
        ],
        "tight": test.tight,
    }


def _short(numbers: Sequence[int]) -> list[str]:
    """Most of their digits are final zeros."""
    texts = map(integer_text, numbers)
    return [re.sub(r"(?<=[0-9])0{3,999}$", lambda zeros: f"e{len(zeros[0])}", x) for x in texts]
