"""Orders at which the modes come from LAPACK, and vectors prove the tight edges."""

import copy
import json
import pickle
from decimal import Decimal
from pathlib import Path

import numpy as np
import pytest

import wilkinson
from benchmarks.families import FAMILIES
from benchmarks.peers import saddle_search
from wilkinson import arithmetic
from wilkinson.distance import coalescence
from wilkinson.formats import certificate as writer
from wilkinson.formats.convert import as_matrix
from wilkinson.search import modes
from wilkinson.search.complex import fences, landscape

STORED = Path(__file__).parents[1] / "proof" / "stored"


def vector_tests(proof):
    tests = (test for curve in proof["separation"]["curves"] for test in curve.get("tests", ()))
    return [test for test in tests if test and test.get("kind") == "vectors"]


@pytest.mark.parametrize("name", FAMILIES)
def test_the_quick_route_and_the_exact_one_agree(name, monkeypatch):
    a = FAMILIES[name](26)
    monkeypatch.setattr(fences, "_VECTOR_ORDER", 20)
    monkeypatch.setattr(landscape, "_SWEEPING_ORDER", 20)
    quick = wilkinson.complex_distance(a, certificate=True)
    assert quick.status == "certified" and wilkinson.verify(quick.certificate).valid
    monkeypatch.setattr(modes, "LAPACK_ORDER", 99)
    monkeypatch.setattr(fences, "_VECTOR_ORDER", 99)
    monkeypatch.setattr(landscape, "_SWEEPING_ORDER", 99)
    exact = wilkinson.complex_distance(a, certificate=True)
    assert (exact.distance, exact.certificate["version"]) == (quick.distance, 1)


@pytest.mark.parametrize("name", ["random", "ginibre", "markov", "grcar"])
def test_the_spectrum_from_lapack_is_that_of_the_polynomial(name, monkeypatch):
    quick = wilkinson.nearest_matrix(a := FAMILIES[name](26), prove_real=False).spectrum
    monkeypatch.setattr(coalescence, "LAPACK_ORDER", 99)
    assert quick == wilkinson.nearest_matrix(a, prove_real=False).spectrum


def test_modes_too_long_for_limbs_still_guide_the_search():
    grcar = {"gallery": "grcar", "n": 8}
    few, many = (wilkinson.complex_distance(grcar, digits=digits) for digits in (15, 700))
    assert many.status == "certified" and round(many.distance, 15) == few.distance


def test_a_large_array_never_becomes_fractions():
    matrix = as_matrix(array := FAMILIES["random"](60))
    result = wilkinson.complex_distance(matrix)
    assert float(result.distance) == pytest.approx(saddle_search.distance(array).value, rel=1e-9)
    assert "entries" not in vars(matrix) and "re" not in vars(matrix.rational())


def test_it_is_still_an_ordinary_matrix():
    array = FAMILIES["ginibre"](48)
    lazy, plain = as_matrix(array), as_matrix(array.tolist())
    assert lazy.doubles and not plain.doubles
    assert hash(lazy) == hash(plain) and pickle.loads(pickle.dumps(lazy)) == plain
    assert lazy.entries == plain.entries and lazy.to_json() == plain.to_json()
    array[5, 7] = np.nan
    with pytest.raises(wilkinson.InputError, match=r"row 6, column 8: .*finite"):
        as_matrix(array)


@pytest.mark.parametrize("name", ["random", "ginibre"])
def test_a_certificate_in_bytes_has_one_verdict_with_and_without_numpy(name, monkeypatch):
    monkeypatch.setattr(writer, "_LISTED_ORDER", 47)
    proof = wilkinson.complex_distance(FAMILIES[name](48), certificate=True).certificate
    assert "doubles" in proof["matrix"] and "bytes" in proof["separation"]["right"]
    raised = proof | {"lower": str(Decimal(proof["lower"]) * Decimal("1.0000000000001"))}
    for has_numpy in (True, False):
        monkeypatch.setattr(arithmetic, "_has_numpy", lambda answer=has_numpy: answer)
        assert wilkinson.verify(proof).valid and not wilkinson.verify(raised).valid
    proof["matrix"]["doubles"]["re"] = proof["matrix"]["doubles"]["re"][4:]
    assert "18432 bytes in Base64" in wilkinson.verify(proof).reason


@pytest.mark.parametrize("name", ["vectors", "bytes"])
def test_stored_certificates_stay_valid(arithmetic, name):
    assert wilkinson.verify(json.loads((STORED / f"version-2-{name}.json").read_text())).valid


def scaled(test, member, factor):
    test[member] = str(int(int(test[member]) * Decimal(factor)))


@pytest.mark.parametrize(
    ("tamper", "complaint"),
    [
        (lambda test: scaled(test, "level", "1.000000001"), "may enter the pseudospectrum"),
        (lambda test: scaled(test, "ceiling", "1000"), "may enter the pseudospectrum"),
        (lambda test: scaled(test, "ceiling", "0.1"), "levels out of order"),
        (lambda test: test["ends"].reverse(), "may enter the pseudospectrum"),
        (lambda test: test.update(ends=[test["ends"][0]] * 2), "does not fit its edge"),
        (lambda test: test.update(terms=test["terms"][:1]), "may enter the pseudospectrum"),
        (lambda test: test.update(terms=[x * 2 for x in test["terms"]]), "may enter the pseudo"),
        (lambda test: test.update(terms=[x * 3 for x in test["terms"]]), "one or two"),
    ],
)
def test_tampering_with_vectors_is_refused(tamper, complaint):
    proof = json.loads((STORED / "version-2-vectors.json").read_text())
    for test in vector_tests(proof := copy.deepcopy(proof)):
        tamper(test)
    assert complaint in wilkinson.verify(proof).reason
