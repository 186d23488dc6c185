"""Grades a fixed set of submissions, and writes one line for each to benchmarks/pinned/.

python -m benchmarks.pinned [SET ...]

`git diff` then shows what a change does to scores and findings.
"""

import hashlib
import re
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from pathlib import Path

from benchmarks.blind_interpreters import INTERPRETERS
from benchmarks.planted import BLIND, LANGUAGES, Variant, blind, planted
from benchmarks.proofs import graded_slip
from grader.pipeline import grade
from grader.results.result import Finding, Result
from grader.spec.loading import load_assignment

_PINNED = Path(__file__).with_name("pinned")
_SAMPLES = LANGUAGES.parent
_ADDRESS = re.compile(r" at 0x[0-9a-f]+")
"""In an object's text. It differs from run to run."""
_SLIPS, _SEED_OF_SLIPS = 150, 0

Grading = Callable[[], tuple[str, Result]]


def _samples() -> Iterator[Grading]:
    def of(spec: str | Path, folder: Path) -> Grading:
        label = f"{folder.parent.name} {folder.name}"
        return lambda: (label, grade(load_assignment(spec), 0, folder, for_staff=True))

    for name in ("arithmetic", "turtle", "calculator"):
        spec = name if name == "arithmetic" else _SAMPLES / name
        folders = sorted({each.parent for each in (_SAMPLES / name).glob("*/*.py")})
        yield from (of(spec, each) for each in folders)


def _of_variants(top: Path, variants: Callable[[Path], Iterator[Variant]]) -> Iterator[Grading]:
    def of(variant: Variant) -> Grading:
        return lambda: (variant.label, variant.graded())

    return (of(each) for folder in sorted(top.iterdir()) for each in variants(folder))


def _slips() -> Iterator[Grading]:
    def of(number: int) -> tuple[str, Result]:
        folder, slip, result = graded_slip(_SEED_OF_SLIPS, number)
        return f"{number} {folder.name} {slip.kind} at {slip.lines.start}", result

    return (lambda number=number: of(number) for number in range(_SLIPS))


_SETS: dict[str, Callable[[], Iterator[Grading]]] = {
    "samples": _samples,
    "planted": lambda: _of_variants(LANGUAGES, planted),
    "blind": lambda: _of_variants(BLIND, blind),
    "interpreters": lambda: _of_variants(INTERPRETERS, lambda e: blind(e, "solution/parser.py")),
    "slips": _slips,
}


@cache
def _gradings(name: str) -> list[Grading]:
    return list(_SETS[name]())


def _in_brief(finding: Finding) -> str:
    place = f"{'proved' if finding.proved else 'at'} {finding.line}"
    return f"{finding.mistake} {place} on {(finding.input or '')[:30]!a} costs {finding.cost}"


def _line(name: str, number: int) -> str:
    """The digest stands for all the rest: each skill's points, each message and each fix."""
    label, result = _gradings(name)[number]()
    # Code that takes about as long as its limit gets this warning on some runs only.
    warnings = tuple(each for each in result.warnings if "very slow" not in each)
    rest = ascii((result.skills, result.findings, warnings, result.unexplained))
    digest = hashlib.sha256(_ADDRESS.sub("", rest).encode()).hexdigest()[:8]
    return " | ".join([f"{label}: {result.score:g}", *map(_in_brief, result.findings), digest])


def main() -> None:
    _PINNED.mkdir(exist_ok=True)
    with ProcessPoolExecutor() as pool:
        for name in sys.argv[1:] or _SETS:
            numbers = range(len(_gradings(name)))
            lines = pool.map(_line, [name] * len(numbers), numbers, chunksize=4)
            (_PINNED / f"{name}.txt").write_text("".join(f"{line}\n" for line in lines))


if __name__ == "__main__":
    main()
