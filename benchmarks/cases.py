"""The matrices of the benchmark. Every contestant gets the same exact entries."""

import random
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import wilkinson

Rows = tuple[tuple[Fraction, ...], ...]


@dataclass(frozen=True)
class Case:
    title: str
    rows: Rows


def named(name: str, n: int, s: str | None = None) -> Case:
    matrix = wilkinson.gallery(name, n=n, **({"s": s} if s else {}))
    return Case(f"{name.capitalize()} {n}{f' (s = {s})' if s else ''}", matrix.rational().re)


def companion() -> Case:
    """The nearest real matrix has a triple eigenvalue, which takes a proof of its own."""
    return Case("companion 3", wilkinson.gallery("companion").rational().re)


def graded_kahan(n: int) -> Case:
    """Kahan's matrix with s^(n−1) = 1/10, in doubles: the equation needs rational entries."""
    close, _ = wilkinson.gallery("kahan-graded", n=n).enclose(100)
    rows = tuple(tuple(Fraction(float(x)) for x in row) for row in close.re)
    return Case(f"Kahan {n} (s^{n - 1} = 1/10, in doubles)", rows)


def random_doubles(n: int, seed: int = 1) -> Case:
    generator = random.Random(seed)
    rows = tuple(tuple(Fraction(generator.gauss(0, 1)) for _ in range(n)) for _ in range(n))
    return Case(f"random doubles, n = {n}", rows)


def seeded(seed: int) -> Case:
    """Orders 3 to 8 in turn; small integers, Gaussian decimals, or a skew part that dominates."""
    generator = random.Random(seed)
    order, kind = range(3 + seed % 6), seed // 6 % 3
    if kind == 0:
        rows = [[Fraction(generator.randint(-9, 9)) for _ in order] for _ in order]
    else:
        rows = [[Fraction(round(generator.gauss(0, 1000)), 1000) for _ in order] for _ in order]
    if kind == 2:
        rows = [[rows[i][j] - rows[j][i] / 2 for j in order] for i in order]
    return Case(f"seed {seed}", tuple(map(tuple, rows)))


def epsilon(value: str) -> Case:
    return Case(f"A({value})", wilkinson.gallery("epsilon", epsilon=value).rational().re)


def family(name: str, n: int) -> Case:
    from benchmarks.families import FAMILIES

    return Case(f"{name} {n}", tuple(map(tuple, FAMILIES[name](n).tolist())))


def from_file(path: Path, name: str) -> Case:
    from wilkinson_server.files import read_matrix

    matrix = read_matrix(path.read_bytes(), name=name, limits=wilkinson.Limits())
    matrix.require_real("the benchmark")
    return Case(name, matrix.rational().re)


WARM_UP = named("frank", 3)
