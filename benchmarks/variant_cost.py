"""The slowest and the largest grading among one-edit variants of `lox`'s solution.

python -m benchmarks.variant_cost [COUNT]
"""

import argparse
import contextlib
import difflib
import random
import statistics
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import psutil

from benchmarks.timing import LOX, check, start
from grader.languages.python.variants import variants

MOST_SECONDS, MOST_MEGABYTES = 15, 500
_GIVE_UP_SECONDS = 120
_POLL_SECONDS = 0.02


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    """The largest sum of resident memory over the grader and all its children."""
    has_grade: bool


def cost_of(source: str, scratch: str) -> Cost:
    path = Path(scratch, "work", "parser.py")
    path.parent.mkdir(exist_ok=True)
    path.write_text(source, "utf-8")
    began, peak = time.perf_counter(), 0
    process = start(check(path, f"{scratch}/cache", "lox"), scratch)
    while process.poll() is None:
        with contextlib.suppress(psutil.Error):
            parent = psutil.Process(process.pid)
            family = [parent, *parent.children(recursive=True)]
            peak = max(peak, sum(each.memory_info().rss for each in family))
        if time.perf_counter() - began > _GIVE_UP_SECONDS:
            process.terminate()
        time.sleep(_POLL_SECONDS)
    return Cost(time.perf_counter() - began, peak / 2**20, process.returncode in (0, 1))


def edit_in(variant: str, solution: str) -> str:
    lines = difflib.unified_diff(solution.split("\n"), variant.split("\n"), n=0)
    return " ".join(" ".join(list(lines)[2:]).split())


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("count", nargs="?", type=int, default=300)
    count = arguments.parse_args().count
    solution = (LOX / "parser.py").read_text("utf-8")
    every = variants(solution)
    random.Random(0).shuffle(every)
    costs: dict[str, Cost] = {}
    with tempfile.TemporaryDirectory() as scratch:
        cost_of(solution, scratch)
        right = statistics.median(cost_of(solution, scratch).seconds for _ in range(3))
        for variant in every[:count]:
            cost = costs[variant] = cost_of(variant, scratch)
            if not _is_within_bounds(cost):
                print(f"over the bar: {cost}  {edit_in(variant, solution)}", flush=True)
    slowest = max(costs, key=lambda each: costs[each].seconds)
    largest = max(costs, key=lambda each: costs[each].megabytes)
    median = statistics.median(each.seconds for each in costs.values())
    print(f"{len(costs)} of {len(every)} variants; the solution takes {right:.2f} s")
    print(f"median: {median:.2f} s, {median / right:.1f}x the solution")
    most = costs[slowest].seconds
    print(f"slowest: {most:.2f} s, {most / right:.1f}x the solution  {edit_in(slowest, solution)}")
    print(f"largest: {costs[largest].megabytes:.0f} MB  {edit_in(largest, solution)}")
    sys.exit(not all(map(_is_within_bounds, costs.values())))


def _is_within_bounds(cost: Cost) -> bool:
    return cost.has_grade and cost.seconds <= MOST_SECONDS and cost.megabytes <= MOST_MEGABYTES


if __name__ == "__main__":
    main()
