"""The proof of the real bound: its algebra against SymPy, and each kind of tampering."""

import json
import random
from fractions import Fraction
from pathlib import Path

import pytest
import sympy

import wilkinson
from wilkinson.arithmetic.gaussian import Gaussian, GaussianMatrix
from wilkinson.host import DEFAULT_HOST
from wilkinson.proof.real.definite import find_indefinite, is_definite, lifted
from wilkinson.proof.real.strip import Forms, Frame, Ladder, Node, Step
from wilkinson.proof.refusal import RefusalError

STORED = Path(__file__).with_name("stored")


def stored(name):
    return json.loads((STORED / f"version-2-{name}.json").read_text())


@pytest.mark.parametrize(
    ("name", "distance"), [("pair", 0.300717), ("triple", None), ("twist", None)]
)
def test_certificates_of_version_2_stay_valid(arithmetic, name, distance):
    verdict = wilkinson.verify(stored(name))
    assert verdict.valid and verdict.field == "real"
    assert str(verdict.lower) == stored(name)["lower"]
    assert distance is None or float(verdict.lower) == pytest.approx(distance, rel=1e-5)


def triangle(matrix):
    return [[int(x) for x in matrix[i, : i + 1]] for i in range(matrix.rows)]


@pytest.mark.parametrize("seed", range(40))
def test_a_nearly_singular_matrix_is_never_wrongly_called_definite(seed):
    rng, n = random.Random(seed), 2 + seed % 4
    factor = sympy.Matrix(n, n - 1, lambda *_: rng.randint(-(10**6), 10**6))
    scale = sympy.diag(*(10 ** rng.randint(0, 20) for _ in range(n)))
    for shift in (-1, 0, 1):
        matrix = scale * (factor * factor.T + shift * sympy.eye(n)) * scale
        assert is_definite(triangle(matrix), 60) == (shift > 0)
        assert shift > 0 or not any(is_definite(triangle(matrix), bits) for bits in range(1, 50))


def test_a_dip_inside_the_square_is_seen():
    def bowl(depth):
        """100·((s − 0.3)² + (u − 0.6)²) − depth."""
        terms = {(0, 0): 45 - depth, (1, 0): -60, (2, 0): 100, (0, 1): -120, (0, 2): 100}
        return {power: [[x]] for power, x in terms.items()}

    assert find_indefinite(bowl(1), 60, DEFAULT_HOST)
    assert find_indefinite(bowl(-50), 60, DEFAULT_HOST) is None


def value(form, s, u, vector):
    return sum(
        s**i * u**j * x * vector[r] * vector[c] * (1 + (r != c))
        for (i, j), rows in form.items()
        for r, row in enumerate(rows)
        for c, x in enumerate(row)
    )


@pytest.mark.parametrize("seed", range(5))
def test_the_forms_are_those_of_the_manual(seed):
    rng, n = random.Random(seed), 3

    def numbers(count):
        return tuple(rng.randint(-9, 9) for _ in range(count))

    def column(entries):
        return sympy.Matrix(entries)

    def node():
        return Node(rng.randint(1, 9), *numbers(2), numbers(n), tuple(numbers(n) for _ in range(3)))

    a = [numbers(n) for _ in range(n)]
    soft = tuple((numbers(2 * n), numbers(2 * n)) for _ in range(3))
    frame = Frame(Gaussian(2, 3), Gaussian(-1, 5), 0, 60, soft, (numbers(2 * n), numbers(2 * n)))
    forms = Forms(GaussianMatrix.of_parts([list(row) for row in a], []), frame)
    low, high = (Step((node(), node()), numbers(2)) for _ in range(2))
    s, u, vector = Fraction(2, 7), Fraction(3, 5), numbers(2 + 2 * n)
    whole = column(vector[2:]) + sum(
        (s**k * sympy.Matrix(rows).T * column(vector[:2]) for k, rows in enumerate(soft)),
        sympy.zeros(2 * n, 1),
    )
    x, y, m = whole[:n, :], whole[n:, :], sympy.Matrix(a) - (2 - 3 * s) * sympy.eye(n)
    weights = [(1 - s) * (1 - u), s * (1 - u), (1 - s) * u, s * u]
    nodes = [*low.rung, *high.rung]

    def mean(values):
        return sum((v * w for v, w in zip(values, weights, strict=True)), values[0] * 0)

    w = mean([each.beta**2 for each in nodes])
    common = (
        (m * x + (9 + 16 * s) * y).norm() ** 2
        + w * (m * y - x).norm() ** 2
        - mean([*low.squares, *high.squares]) * x.dot(x)
        + mean([each.mu for each in nodes]) * (x.dot(x) - w * y.dot(y))
        + 2 * mean([each.nu for each in nodes]) * x.dot(y)
        + (sympy.Matrix(frame.guards) * column(vector[2:])).norm() ** 2
    )

    def given_away(z):
        return z.dot(x) ** 2 + w * z.dot(y) ** 2 - z.dot(z) * x.dot(x)

    def twist(each):
        q = sympy.Matrix(each.twist).T
        kappa = sympy.prod(q[:, k].dot(q[:, k]) for k in range(3))
        return 2 * (sympy.Matrix.hstack(column(each.z), x, y).T * q).det() - kappa * y.dot(y)

    parts = forms.rung(low), forms.middle(low, high), forms.rung(high)
    shares = (1 - u) ** 2, u * (1 - u), u**2
    found = sum(
        share * value(form, s, u, vector) for share, form in zip(shares, parts, strict=True)
    )
    penalty = (sympy.Matrix(frame.guards) * column(vector[2:])).norm() ** 2
    expected = common + mean([given_away(column(each.z)) + twist(each) for each in nodes])
    assert found == expected - u * (1 - u) * penalty

    tripled = [vector[0], s * vector[0], u * vector[0], *vector[1:]]
    expected = common + given_away(mean([column(each.z) for each in nodes]))
    assert value(forms.corner(low, high), s, u, tripled) == 2 * expected
    assert value(lifted(parts[0]), s, u, tripled) == 2 * value(parts[0], s, u, vector)


def strips(path):
    return [test for test in path["tests"] if test and test.get("kind") == "strip"]


def fence(proof):
    return next(
        x for x in proof["realSeparation"]["curves"] if x["kind"] == "polygon" and strips(x)
    )


def axis(proof):
    return proof["realSeparation"]["axis"]


def tight(path):
    return next(strip for strip in strips(path) if strip["tight"] is not None)


def raise_levels(proof):
    for strip in strips(axis(proof)):
        strip["level"] = str(int(strip["level"]) * 1000001 // 1000000)


def skip_an_edge(proof):
    path = axis(proof)
    k = path["tests"].index(tight(path))
    del path["vertices"][k + 1], path["tests"][k]


def leave_a_strip_to_the_modes(proof):
    path = axis(proof)
    path["tests"][path["tests"].index(tight(path))] = None


def drop_the_first_rungs(proof):
    strip = tight(axis(proof))
    del strip["rungs"][: strip["tight"] + 1]
    strip["tight"] = None


def zero_every_z(proof):
    for node in (node for x in strips(axis(proof)) for rung in x["rungs"] for node in rung):
        node[1] = ["0"] * len(node[1])


def put_a_matrix_for_z(proof):
    node = tight(axis(proof))["rungs"][0][0]
    node[1] = [["-1"] * len(node[1])] * len(node[1])


def stop_short_of_the_axis(proof):
    """A fence that ends on the axis, but for one unit."""
    (x, y), far = proof["separation"]["eigenvalues"][-1], 10**60
    corners = [(far, 1), (far, far), (int(x) - 1, far), (int(x) - 1, 1), (far, 1)]
    vertices = [[str(a), str(b)] for a, b in corners]
    assert int(y) > 0
    curve = {"kind": "polygon", "vertices": vertices, "tests": [None] * 4}
    proof["realSeparation"]["curves"].append(curve)


def open_the_fence(proof):
    fence(proof)["vertices"].pop()
    fence(proof)["tests"].pop()


def shorten_the_axis(proof):
    axis(proof)["vertices"].pop()
    axis(proof)["tests"].pop()


def spoil_the_symmetry(proof):
    point = proof["separation"]["eigenvalues"][0]
    point[1] = str(int(point[1]) + 1)


@pytest.mark.parametrize(
    ("name", "tamper", "complaint"),
    [
        ("pair", lambda proof: proof.update(lower="0.3007170725"), "higher than the evidence"),
        ("triple", raise_levels, "not shown to be positive definite"),
        ("triple", skip_an_edge, "does not fit its edge"),
        ("triple", leave_a_strip_to_the_modes, "pseudospectrum|higher than the evidence"),
        ("triple", lambda proof: tight(axis(proof))["rungs"].pop(), "leaves out the largest"),
        ("triple", drop_the_first_rungs, "not shown to be positive definite"),
        ("triple", lambda proof: tight(axis(proof)).update(tight=None), "positive definite"),
        ("triple", zero_every_z, "not shown to be positive definite"),
        ("triple", put_a_matrix_for_z, "must be an integer"),
        ("triple", shorten_the_axis, "too short|higher than the evidence"),
        ("pair", stop_short_of_the_axis, "may enter the pseudospectrum"),
        ("pair", open_the_fence, "is not closed"),
        (
            "pair",
            lambda proof: proof["realSeparation"]["curves"].remove(fence(proof)),
            "not parted",
        ),
        ("pair", spoil_the_symmetry, "not those of a real matrix"),
        ("pair", lambda proof: proof.update(field="complex"), "says nothing of the complex"),
        ("pair", lambda proof: proof.pop("separation"), "needs the modes"),
        ("pair", lambda proof: proof.update(version=1), "higher than the evidence"),
    ],
)
def test_tampering_is_refused(name, tamper, complaint):
    tamper(proof := stored(name))
    verdict = wilkinson.verify(proof)
    assert not verdict.valid
    assert any(words in verdict.reason for words in complaint.split("|")), verdict.reason


def test_a_twist_cannot_be_left_out():
    proof = stored("twist")
    for rung in (rung for strip in strips(axis(proof)) for rung in strip["rungs"]):
        rung[:] = [node[:2] for node in rung]
    assert "positive definite" in wilkinson.verify(proof).reason


def test_more_guards_than_soft_vectors_prove_nothing():
    """This strip runs through an eigenvalue of the matrix itself."""
    guards = tuple(tuple(10**9 * (i == j) for j in range(4)) for i in range(4))
    frame = Frame(Gaussian(-5, 1000), Gaussian(5, 1000), 100, 60, (((0, 0, 1, 0),),), guards)
    ladder = Ladder(GaussianMatrix.of_parts([[0, 1000], [-1000, 0]], []), frame)
    rungs = [(Node(beta, 0, 0, (0, 0)),) * 2 for beta in (1000, 3000)]
    with pytest.raises(RefusalError, match="differ in their rows"):
        ladder.check(rungs, None, DEFAULT_HOST)


@pytest.mark.parametrize("name", ["pair", "triple", "twist"])
def test_they_need_under_half_of_the_limit_on_work(name):
    frugal = wilkinson.Host(limits=wilkinson.Limits(max_proof_work=25))
    assert wilkinson.verify(stored(name), host=frugal).valid
