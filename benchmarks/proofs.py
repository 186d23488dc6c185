"""Whether a proof is at the line of the slip, and whether one slip gives one finding.

python -m benchmarks.proofs [--count N] [--seed N] [--only NUMBER ...]

It exits 1 if over 1% are proved elsewhere, over 3% get several findings, or any meets a fault.
"""

import argparse
import difflib
import random
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from pathlib import Path

from benchmarks.planted import LANGUAGES, Variant
from benchmarks.planter import Planter, Slip
from grader.results.result import Result
from grader.spec.loading import load_assignment

_BUNDLED = ("arithmetic", "if-else", "json", "parse-trees", "tails")
_FOLDERS = [*sorted(LANGUAGES.iterdir()), *(load_assignment(e).path.parent for e in _BUNDLED)]
_NEAR = 2
"""Lines."""
_BARS = {"proved elsewhere": 0.01, "several findings": 0.03, "a fault in rdgrade": 0}

_assignment = cache(load_assignment)


def _solution(folder: Path) -> str:
    return (folder / "solution" / "parser.py").read_text("utf-8")


def graded_slip(seed: int, number: int) -> tuple[Path, Slip, Result]:
    """An edit that changes no answer is drawn again."""
    folder = _FOLDERS[number % len(_FOLDERS)]
    planter = Planter(_solution(folder), random.Random(f"{seed} {number}"))
    while True:
        slip = planter.plant()
        result = Variant(_assignment(folder), "", slip.source, ()).graded()
        if result.score < result.max_score:
            return folder, slip, result


def verdicts(slip: Slip, result: Result) -> dict[str, bool]:
    near = range(slip.lines.start - _NEAR, slip.lines.stop + _NEAR)
    proved = [each.line in near for each in result.findings if each.proved]
    return {
        "proved at the slip": any(proved),
        "proved elsewhere": not all(proved),
        "mended, with a rival line": any(e.fix and not e.proved for e in result.findings),
        "several findings": len(result.findings) > 1,
        "a line at the slip": any(each.line in near for each in result.findings),
        "breaks every good input": any(e.failed == e.cases > 1 for e in result.checks),
        "a fault in rdgrade": bool(result.internal_errors),
    }


def _show(number: int, folder: Path, slip: Slip, result: Result) -> None:
    print(f"\n{number}: {folder.name}, {slip.kind} at {slip.lines.start}, gets {result.score:g}")
    changes = difflib.ndiff(_solution(folder).split("\n"), slip.source.split("\n"))
    print(*(line for line in changes if line[0] in "+-"), sep="\n")
    for each in result.findings:
        how = "proved" if each.proved else "likely"
        print(f"  {each.mistake} {how} at {each.line} on {each.input!r}: {each.actual}"[:160])
        for line in (each.fix or "").split("\n")[2:]:
            if line.startswith(("+", "-")):
                print(f"    {line}")


def main() -> int:
    parser = argparse.ArgumentParser()
    parser.add_argument("--count", type=int, default=300)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--only", type=int, nargs="+")
    parser.add_argument("--jobs", type=int, default=2)
    options = parser.parse_args()
    numbers, counts, scores = options.only or range(options.count), Counter[str](), 0.0
    with ProcessPoolExecutor(options.jobs) as pool:
        graded = pool.map(partial(graded_slip, options.seed), numbers)
        for number, (folder, slip, result) in zip(numbers, graded, strict=True):
            said = verdicts(slip, result)
            counts.update({key: int(holds) for key, holds in said.items()})
            scores += 100 * result.score / result.max_score
            if options.only or any(said[key] for key in _BARS):
                _show(number, folder, slip, result)
    print(f"\nmean score {scores / len(numbers):.1f}")
    for key, count in counts.items():
        print(f"{key:26}{count:4} of {len(numbers)}{count / len(numbers):8.1%}")
    return any(counts[key] > bar * len(numbers) for key, bar in _BARS.items())


if __name__ == "__main__":
    sys.exit(main())
