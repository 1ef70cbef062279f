"""How often the real distance is certified, how near the rest come, and how long it takes."""

import statistics
import time
from collections.abc import Sequence
from typing import NamedTuple

import wilkinson
from benchmarks.cases import Case
from benchmarks.report import Row, duration, require
from wilkinson_server.parallel import usable_cores
from wilkinson_server.parallel.local import ProcessMap


class Outcome(NamedTuple):
    """`gap` is the share of the upper bound by which the lower one falls short."""

    is_certified: bool
    needed_proof: bool
    gap: float
    seconds: float
    is_valid: bool


def _solve(task: tuple[Case, float | None]) -> Outcome:
    case, time_limit = task
    start = time.perf_counter()
    found = wilkinson.real_distance(case.rows, certificate=True, time_limit=time_limit)
    seconds = time.perf_counter() - start
    return Outcome(
        found.status == "certified",
        "realSeparation" in found.certificate,
        float(1 - found.lower / found.upper),
        seconds,
        wilkinson.verify(found.certificate).valid,
    )


def _outcomes(cases: Sequence[Case], time_limit: float | None = None) -> list[Outcome]:
    """One matrix to a core."""
    with ProcessMap(usable_cores()) as pool:
        outcomes = list(pool(_solve, [(case, time_limit) for case in cases]))
    require(all(x.is_valid for x in outcomes), "a certificate is refused")
    return outcomes


def share_certified(cases: Sequence[Case], least: int, median: float, longest: float) -> Row:
    outcomes = _outcomes(cases)
    count, gap = sum(x.is_certified for x in outcomes), max(x.gap for x in outcomes)
    times = [x.seconds for x in outcomes if x.is_certified and x.needed_proof] or [0.0]
    rest = [
        f"{case.title} {x.gap:.1e}"
        for case, x in zip(cases, outcomes, strict=True)
        if not x.is_certified
    ]
    typical, slowest = statistics.median(times), max(x.seconds for x in outcomes)
    return Row(
        ours=f"median {duration(typical)} of {len(times)} proofs; at most {duration(slowest)}",
        target=f"{least} certified, the rest within 2%; median {median} s, at most {longest} s",
        met=count >= least and gap <= 0.02 and typical <= median and slowest <= longest,
        answers=f"{count} of {len(cases)} certified; short by: {', '.join(rest) or 'none'}",
    )


def gaps(cases: Sequence[Case], time_limit: float | None) -> Row:
    outcomes = _outcomes(cases, time_limit)
    found = (
        f"{case.title}: {x.gap:.1e} short in {duration(x.seconds)}"
        for case, x in zip(cases, outcomes, strict=True)
    )
    if time_limit is None:
        return Row(answers="; ".join(found))
    return Row(
        target="within 1%", met=max(x.gap for x in outcomes) <= 0.01, answers="; ".join(found)
    )
