"""The stored form of a certificate. Reading checks shapes and sizes only, and trusts nothing."""

import re
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any, TypeVar

from wilkinson.arithmetic.gaussian import Gaussian, GaussianMatrix
from wilkinson.errors import InputError, LimitError
from wilkinson.formats.convert import as_matrix
from wilkinson.limits import Limits
from wilkinson.matrices.rational import ComplexRational, RationalMatrix
from wilkinson.numerals import integer_text
from wilkinson.proof.certificate import Certificate, Evidence, Fencing, RealBound, Rounding
from wilkinson.proof.complex.separation import Circle, Curve, ExactTest, Polygon
from wilkinson.proof.real.separation import Path, RealFencing, Test
from wilkinson.proof.real.strip import Frame, Node, Strip
from wilkinson.proof.refusal import RefusalError, require
from wilkinson.proof.witness import VectorWitness
from wilkinson.values import to_json

FORMAT = "wilkinson-certificate"
VERSION = 2

_MOST_TERMS = 12

Item = TypeVar("Item")

_INTEGER = re.compile(r"-?[0-9]+")
_SHORT = re.compile(r"-?[0-9]+(e[0-9]{1,3})?")
_FRACTION = re.compile(r"-?[0-9]+(/[1-9][0-9]*)?")
_DECIMAL = re.compile(r"-?[0-9]+(\.[0-9]+)?(e-?[0-9]{1,6})?")


def write_certificate(certificate: Certificate) -> dict[str, Any]:
    evidence = certificate.evidence
    stored = {
        "format": FORMAT,
        # The oldest that can hold it, so that earlier releases read what they can.
        "version": VERSION if evidence.real_fencing else 1,
        "field": certificate.field,
        "lower": to_json(certificate.lower),
        "upper": to_json(certificate.upper),
        "matrix": certificate.matrix.to_json(),
        "witness": _witness(evidence.witness),
    }
    if evidence.rounding.radius:
        stored["rounding"] = to_json(evidence.rounding._asdict())
    if fencing := evidence.fencing:
        stored["separation"] = {
            "exponent": fencing.exponent,
            "eigenvalues": _points(fencing.eigenvalues),
            "right": [_points(row) for row in fencing.right.rows()],
            "left": [_points(row) for row in fencing.left.rows()],
            "shift": fencing.shift,
            "curves": [_curve(curve) for curve in fencing.curves],
        }
    if bound := evidence.real_bound:
        stored["realBound"] = {"lower": to_json(bound.lower), "evidence": bound.evidence}
    if paths := evidence.real_fencing:
        curves = [_curve(curve) for curve in paths.curves]
        stored["realSeparation"] = {"axis": _curve(paths.axis), "curves": curves}
    return stored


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


def _test(test: ExactTest | Strip | Curve) -> dict[str, Any]:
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


def read_certificate(stored: object, limits: Limits) -> tuple[Certificate, int]:
    """The certificate, and the characters of its numbers, which are what its check may work for.

    Raises a `RefusalError` that names what is malformed, or a `LimitError`.
    """
    # Evidence is written to a few times the precision of the matrix.
    lengths: list[int] = []
    root = _Node(
        stored, "certificate", 8 * (limits.max_entry_digits + limits.max_exponent), lengths
    )
    root["format"].choice(FORMAT)
    version = root["version"].count(1)
    require(version <= VERSION, f"this release reads certificates up to version {VERSION} only")
    parts = {"re": root["matrix"]["re"].value, "im": root["matrix"].value.get("im")}
    try:
        matrix = as_matrix(parts, limits)
        rounding = root.optional("rounding", lambda node: node.rounding(matrix.order))
        rounding = rounding or Rounding(matrix.rational(), Fraction(0))
    except LimitError:
        raise
    except InputError as error:
        raise RefusalError(f"certificate.matrix: {error.message}") from None
    require(not matrix.parameters, "certificate.matrix must have no parameters")
    evidence = Evidence(
        rounding,
        root["witness"].witness(matrix.order),
        root.optional("separation", lambda node: node.fencing(matrix.order)),
        root.optional("realBound", lambda x: RealBound(x["lower"].fraction(), x["evidence"].value)),
        root.optional("realSeparation", lambda x: x.paths(matrix.order)) if version > 1 else None,
    )
    is_real = root["field"].choice("real", "complex") == "real"
    lower, upper = (Decimal(root[name].text(_DECIMAL, "a decimal")) for name in ("lower", "upper"))
    certificate = Certificate(matrix, "real" if is_real else "complex", lower, upper, evidence)
    return certificate, sum(lengths) + _characters(list(parts.values()))


@cache
def _power_of_ten(exponent: str) -> int:
    return int(10 ** int(exponent or 0))


def _characters(entries: object) -> int:
    """As they are written: 1e9999 is short."""
    if isinstance(entries, list):
        return sum(map(_characters, entries))
    return len(entries) if isinstance(entries, str) else 1


class _Node:
    """A JSON value, and its path for messages. No number may have over `digits` digits.

    The length of each number that is read goes into `lengths`.
    """

    def __init__(self, value: Any, path: str, digits: int, lengths: list[int]) -> None:
        self.value, self._path, self._digits, self._lengths = value, path, digits, lengths

    def _child(self, value: Any, step: str) -> "_Node":
        return _Node(value, self._path + step, self._digits, self._lengths)

    def _require(self, condition: bool, what: str) -> None:
        if not condition:
            raise RefusalError(f"{self._path} must be {what}")

    def __getitem__(self, name: str) -> "_Node":
        self._require(isinstance(self.value, Mapping), "an object")
        require(name in self.value, f"{self._path}.{name} is missing")
        return self._child(self.value[name], f".{name}")

    def optional(self, name: str, read: Callable[["_Node"], Item]) -> Item | None:
        return None if self.value.get(name) is None else read(self[name])

    def items(self, length: int | None = None) -> list["_Node"]:
        self._require(isinstance(self.value, list), "an array")
        self._require(length in (None, len(self.value)), f"an array of length {length}")
        return [self._child(x, f"[{k}]") for k, x in enumerate(self.value)]

    def choice(self, *choices: str) -> str:
        self._require(self.value in choices, " or ".join(f'"{choice}"' for choice in choices))
        return str(self.value)

    def count(self, least: int | None = None, most: int | None = None) -> int:
        """By default, as large as a number of bits may be."""
        most = 4 * self._digits if most is None else most
        least = -most if least is None else least
        fits = type(self.value) is int and least <= self.value <= most
        self._require(fits, f"an integer from {least} to {most}")
        return int(self.value)

    def text(self, pattern: re.Pattern[str], what: str) -> str:
        fits = isinstance(self.value, str) and len(self.value) <= self._digits
        if not (fits and pattern.fullmatch(self.value)):
            self._require(False, f"{what} in a string of at most {self._digits} characters")
        self._lengths.append(len(self.value))
        return str(self.value)

    def integer(self) -> int:
        return int(Decimal(self.text(_INTEGER, "an integer")))

    def fraction(self) -> Fraction:
        top, _, bottom = self.text(_FRACTION, "a fraction").partition("/")
        return Fraction(int(Decimal(top)), int(Decimal(bottom or 1)))

    def points(self, length: int | None = None) -> list[Gaussian]:
        return [Gaussian(*(x.integer() for x in pair.items(2))) for pair in self.items(length)]

    def rational_matrix(self, order: int) -> RationalMatrix:
        def rows(node: _Node) -> list[list[Fraction]]:
            return [[x.fraction() for x in row.items(order)] for row in node.items(order)]

        return RationalMatrix.of(rows(self["re"]), self.optional("im", rows))

    def rounding(self, order: int) -> Rounding:
        return Rounding(self["matrix"].rational_matrix(order), self["radius"].fraction())

    def witness(self, order: int) -> VectorWitness | RationalMatrix | None:
        kind = self["kind"].choice("vectors", "matrix", "itself")
        if kind != "vectors":
            return self["matrix"].rational_matrix(order) if kind == "matrix" else None
        eigenvalue = ComplexRational(*(self["eigenvalue"][x].fraction() for x in ("re", "im")))
        return VectorWitness(eigenvalue, self["left"].points(order), self["right"].points(order))

    def fencing(self, order: int) -> Fencing:
        right, left = (
            GaussianMatrix.of([row.points(order) for row in self[name].items(order)])
            for name in ("right", "left")
        )
        curves = [curve.curve(order) for curve in self["curves"].items()]
        eigenvalues = self["eigenvalues"].points(order)
        exponent, shift = self["exponent"].count(), self["shift"].count(0)
        return Fencing(exponent, eigenvalues, right, left, shift, curves)

    def curve(self, order: int) -> Curve:
        if self["kind"].choice("circle", "polygon") == "circle":
            return self.circle(order)
        return Polygon(self["vertices"].points(), [x.exact_test() for x in self["tests"].items()])

    def circle(self, order: int) -> Circle:
        return Circle(self["around"].count(0, order - 1), self["radius"].integer())

    def exact_test(self) -> ExactTest | None:
        if self.value is None:
            return None
        return ExactTest(self["level"].integer(), self["bits"].count(1))

    def paths(self, order: int) -> RealFencing:
        curves = [
            x.circle(order) if x["kind"].choice("circle", "polygon") == "circle" else x.path(order)
            for x in self["curves"].items()
        ]
        return RealFencing(self["axis"].path(order), curves)

    def path(self, order: int) -> Path:
        return Path(self["vertices"].points(), [x.test(order) for x in self["tests"].items()])

    def test(self, order: int) -> Test:
        if not isinstance(self.value, Mapping) or "kind" not in self.value:
            return self.exact_test()
        is_strip = self["kind"].choice("strip", "circle", "polygon") == "strip"
        return self.strip(order) if is_strip else self.curve(order)

    def strip(self, order: int) -> Strip:
        def node(x: _Node) -> Node:
            x._require(len(x.items()) in (2, 5), "an array of length 2 or 5")
            scalars, *vectors = x.items()
            beta, mu, nu = scalars.short_integers(3)
            z, *twist = (row.short_integers(order) for row in vectors)
            return Node(beta, mu, nu, z, tuple(twist))

        guards = tuple(x.short_integers(2 * order) for x in self["guards"].items())
        soft = tuple(
            tuple(x.short_integers(2 * order) for x in rows.items(len(guards)))
            for rows in self["soft"].items()
        )
        fits = 0 < len(guards) <= 2 * order and 0 < len(soft) <= _MOST_TERMS
        self._require(fits, f"a strip with 1 to 2n guards, and Y in 1 to {_MOST_TERMS} terms")
        start, end = self["ends"].points(2)
        frame = Frame(start, end, self["level"].integer(), self["bits"].count(1), soft, guards)
        rungs = tuple((node(x), node(y)) for x, y in (r.items(2) for r in self["rungs"].items()))
        return Strip(frame, rungs, self.optional("tight", lambda x: x.count(0, len(rungs) - 1)))

    def short_integers(self, length: int) -> tuple[int, ...]:
        parts = (x.text(_SHORT, "an integer").partition("e") for x in self.items(length))
        return tuple(int(Decimal(digits)) * _power_of_ten(zeros) for digits, _, zeros in parts)
