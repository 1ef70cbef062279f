"""Seeded properties: round trips, no misreading under disguise, and no crash on any text."""

import random
from fractions import Fraction

import pytest

import wilkinson
from tests.formats.fuzzing import mutated, scrambled
from tests.matrices.checks import assert_entries, read
from wilkinson.errors import InputError
from wilkinson.formats.convert import as_matrix
from wilkinson.formats.writing import WRITERS

FORMULAS = ["sqrt(2)", "-pi/3", "1-t", "cos(1)^2", "exp(-t)*i", "2^(1/3)", "k_1/(1+alpha)", "e^2"]


def _number(rng, kind):
    if kind == "decimal":
        return f"{rng.randint(-9999, 9999)}e{rng.choice([0, -1, -3, -3, 2, -40, 40])}"
    if kind == "double":
        return rng.gauss(0, 1) * 10.0 ** rng.randint(-300, 300)
    if kind == "fraction":
        return Fraction(rng.randint(-99, 99), rng.randint(1, 99))
    if kind == "formula" and rng.random() < 0.5:
        return rng.choice(FORMULAS)
    return rng.randint(-1, 3)


@pytest.mark.parametrize("format", WRITERS)
@pytest.mark.parametrize("kind", ["small", "decimal", "double", "fraction", "formula"])
def test_what_is_written_reads_back(format, kind):
    rng = random.Random(f"{format} {kind}")
    for _ in range(40):
        order = rng.randint(2, 5)
        parts = rng.choice([["re"], ["re", "im"]])
        matrix = as_matrix(
            {p: [[_number(rng, kind) for _ in range(order)] for _ in range(order)] for p in parts}
        )
        try:
            text = wilkinson.write_matrix(matrix, format=format).text
        except InputError as error:
            assert format == "mtx"
            assert kind in ("fraction", "formula")
            assert "only decimals" in error.message
            continue
        back = read(text)
        assert back == matrix or (back.to_sympy() - matrix.to_sympy()).expand().is_zero_matrix, text
        assert all(note.startswith("read 'e' as a parameter") for note in back.notes)


def _disguised(rng, rows):
    """A table as someone might save it."""
    separator = rng.choice([",", ", ", ";", "\t", " ", "   ", " | "])
    mark = rng.choice(".,")
    quote = '"' if (mark == "," and "," in separator) or rng.random() < 0.1 else ""
    cells = [[quote + cell.replace(".", mark) + quote for cell in row] for row in rows]
    styles = [str, lambda k: "abcdefgh"[k], lambda k: f"x{k}", lambda k: f"node{k}"]
    header, index = rng.random() < 0.4, rng.random() < 0.4
    if index:
        label = rng.choice(styles)
        cells = [[label(k), *row] for k, row in enumerate(cells)]
    if header:
        corner = [rng.choice(["", "id", "name"])] if index else []
        cells.insert(0, corner + list(map(rng.choice(styles), range(len(rows[0])))))
    lines = [separator.join(row) + rng.choice(["", "", " "]) for row in cells]
    lines.insert(0, rng.choice(["", "", "# 1 2 3", "The matrix", "Run 7, second try", "A ="]))
    lines.append(rng.choice(["", "", "Source: our own data"]))
    return rng.choice(["\n", "\r\n", "\n\n"]).join(lines)


def test_a_disguised_table_is_read_rightly_or_refused():
    rng, outcomes = random.Random(7), []
    for _ in range(3000):
        order, places = rng.randint(2, 4), rng.choice([0, 0, 1, 3])
        size = rng.choice([3, 3, 1000])
        rows = [
            [f"{rng.uniform(-size / 3, size):.{places}f}" for _ in range(order)]
            for _ in range(order)
        ]
        text = _disguised(rng, rows)
        try:
            matrix = read(text)
            matrix.rational()
        except InputError:
            outcomes.append(False)
        else:
            assert matrix == as_matrix(rows), text
            outcomes.append(True)
    assert sum(outcomes) > 0.7 * len(outcomes)


@pytest.mark.parametrize("generate", [mutated, scrambled])
def test_any_text_gives_a_matrix_or_an_input_error(generate):
    rng, matrices = random.Random(3), 0
    for _ in range(6000):
        text = generate(rng)
        try:
            matrix = as_matrix(text)
        except InputError as error:
            assert len(error.message) < 1500, text
        else:
            assert all(len(row) == matrix.order > 1 for row in matrix.entries), text
            matrices += 1
    assert matrices > 0 or generate is scrambled


def test_the_largest_matrix_of_doubles():
    rng = random.Random(0)
    rows = [[repr(rng.gauss(0, 1)) for _ in range(256)] for _ in range(256)]
    assert_entries(read("\n".join(map(",".join, rows))), rows)
