"""Makes a class of distinct `arithmetic` submissions, and times `rdgrade grade` on it."""

import itertools
import json
import os
import random
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import yaml

from benchmarks.check_speed import HANGS
from benchmarks.timing import RIGHT, ROOT, SAMPLES, now, since, start
from grader.languages.python.variants import variants

# The command itself, which then says what only its own process knows.
_MEASURED = """
import argparse, gc, json, resource, sys
from grader.cli import grade
gc.set_threshold(200_000)
grade.declare(parser := argparse.ArgumentParser())
result = grade.grade_and_report(parser.parse_args())
own = resource.getrusage(resource.RUSAGE_SELF)
peak = own.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
print(json.dumps([len(result.having("graded")), result.student_seconds, sum(own[:2]), peak]))
"""


@dataclass(frozen=True)
class Run:
    seconds: float
    cpu_seconds: float
    student_seconds: float
    main_cpu_seconds: float
    main_megabytes: float


def write_class(folder: Path, sources: list[str], count: int) -> Path:
    for number, source in zip(range(count), itertools.cycle(sources)):
        (folder / f"s{number:05}").mkdir(parents=True)
        (folder / f"s{number:05}" / "parser.py").write_text(f"{source}\nSTUDENT = {number}\n")
    return folder


def timed_grade(
    assignment: str,
    source: Path,
    out: Path,
    scratch: Path,
    *flags: str,
    checkout: str | None = None,
) -> Run:
    settings = {"RDGRADE_CACHE": f"{scratch}/cache", "PYTHONPATH": checkout or str(ROOT)}
    words = [sys.executable, "-c", _MEASURED, assignment, str(source), "--out", str(out), *flags]
    began = now()
    printed = start((words, settings), str(scratch), subprocess.PIPE).communicate()[0]
    taken = since(began)
    graded, *figures = json.loads(printed.splitlines()[-1])
    if graded != len(os.listdir(source)):
        sys.exit(f"only {graded} submissions got a score")
    return Run(*taken, *figures)


def with_hangs(sources: list[str]) -> list[str]:
    """Every fourth is one of the samples that hang, in turn."""
    expected = yaml.safe_load((SAMPLES.parent / "expected.yaml").read_text())
    hanging = itertools.cycle(name for name, e in expected.items() if e.get("mistake") in HANGS)
    return [
        each if number % 4 else (SAMPLES / next(hanging) / "parser.py").read_text()
        for number, each in enumerate(sources)
    ]


def mixed_sources(count: int, scratch: Path) -> list[str]:
    """In turn: a right sample, a faulty sample, and a one-edit variant. None of them hangs."""
    expected = yaml.safe_load((SAMPLES.parent / "expected.yaml").read_text())
    right, faulty = [], []
    for name, each in expected.items():
        if each.get("mistake") not in HANGS:
            source = (SAMPLES / name / "parser.py").read_text()
            (right if each["marks"] == "full" else faulty).append(source)
    solution = ROOT / "assignments" / "arithmetic" / "solution"
    edits = [e for each in (RIGHT, solution) for e in variants((each / "parser.py").read_text())]
    edits = _that_end(random.Random(0).sample(edits, min(count // 3 + 1, len(edits))), scratch)
    rounds = zip(*map(itertools.cycle, (right, faulty, edits)), strict=False)
    return list(itertools.islice(itertools.chain.from_iterable(rounds), count))


def _that_end(sources: list[str], scratch: Path) -> list[str]:
    """Grading them also builds the suite and the bytecode, as an earlier `check` would have."""
    folder = Path(tempfile.mkdtemp(dir=scratch))
    source = write_class(folder / "class", sources, len(sources))
    timed_grade("arithmetic", source, folder / "out", scratch)
    results = (json.loads(each.read_text()) for each in sorted(folder.glob("out/results/*.json")))
    return [
        source
        for source, result in zip(sources, results, strict=True)
        if not any(e["mistake"] in HANGS or e["actual"] == "no answer" for e in result["findings"])
    ]
