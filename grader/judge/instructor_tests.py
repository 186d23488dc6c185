"""Has pytest run the instructor's own tests, in a process of its own, and reads what came of it."""

import functools
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from grader import UsageError
from grader.languages.harness import Harness
from grader.results.result import Finding
from grader.spec.model import Assignment
from grader.submission.files import Submission
from grader.submission.limits import UnusableError
from grader.submission.opening import open_submission

_START = (
    "import sys; sys.path[0] = sys.argv[1]; from grader.testing.pytest_process import main; "
    "del sys.path[0]; main(sys.argv[2])"
)


@dataclass(frozen=True)
class Tested:
    counts: Mapping[str, tuple[int, int]] = field(default_factory=dict)
    """For each test, how many cases ran and how many failed."""
    findings: Sequence[Finding] = ()
    doubtful: Sequence[str] = ()
    """The tests that failed by an error in their own code, after the submission had answered."""

    @property
    def warnings(self) -> list[str]:
        return [
            f"The test {name} stopped with an error of its own, which an answer of an unexpected "
            "shape can cause. If your answers are right, tell your instructor."
            for name in self.doubtful
        ]


def run_own_tests(harness: Harness, graded: Container[str], earlier: Tested | None) -> Tested:
    """Those of `earlier` are counted, and not run again.

    Raises UsageError for a test that fails whatever the student does.
    """
    assignment, known = harness.assignment, earlier.counts if earlier else {}
    names = tuple(e for e in assignment.test_names if e in graded and e not in known)
    if not names:
        return Tested(known)
    marks = _marks(assignment, harness.submission, names)
    failing = {name: mark for name, mark in marks.items() if mark["failed"]}
    if failing and not _is_a_solution(assignment, harness.submission):
        for name, mark in _marks_of_the_solution(assignment, names).items():
            if mark["failed"] and name in failing:
                raise UsageError(
                    f"the test {name} fails on the solution too, so there is no grade:\n"
                    + mark["message"]
                )
    return Tested(
        {**known, **{name: (mark["ran"], mark["failed"]) for name, mark in marks.items()}},
        [_finding(name, mark) for name, mark in failing.items()],
        [name for name, mark in failing.items() if mark["doubtful"]],
    )


def _finding(name: str, mark: Mapping[str, Any]) -> Finding:
    message = f"{mark['purpose']} {mark['case']} fails at {mark['place']}:\n{mark['message']}"
    next_step = "Read the test, and try its input on your code."
    title = "One of your instructor's tests fails"
    return Finding("other", title, message.lstrip(), next_step, check=name)


def _solution(assignment: Assignment) -> Path | None:
    # Beside a released spec, a folder of that name is the student's.
    solution = assignment.solution_oracle or assignment.path.parent / "solution"
    return solution.resolve() if not assignment.frozen and solution.exists() else None


def _is_a_solution(assignment: Assignment, submission: Submission) -> bool:
    solution = _solution(assignment)
    return solution is not None and (submission.folder / submission.main).is_relative_to(solution)


@functools.lru_cache(maxsize=8)
def _marks_of_the_solution(assignment: Assignment, names: tuple[str, ...]) -> dict[str, Any]:
    if not (solution := _solution(assignment)):
        return {}
    try:
        with open_submission(solution, assignment) as (submission, language):
            return _marks(language, submission, names)
    except UnusableError:
        return {}


def _marks(assignment: Assignment, submission: Submission, names: Sequence[str]) -> dict[str, Any]:
    program = assignment.interface.program
    request = {
        "spec": str(assignment.path.absolute()),
        "digest": assignment.digest,
        "language": program and program.language,
        "folder": str(submission.folder),
        "main": submission.main,
        "names": names,
    }
    # Nobody's pytest settings may change a grade.
    environment = {k: v for k, v in os.environ.items() if not k.startswith(("PYTEST", "HYPOTH"))}
    environment |= {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "PYTHONHASHSEED": "0"}
    environment.pop("PYTHONOPTIMIZE", None)
    if cache := environment.get("RDGRADE_CACHE"):
        environment["RDGRADE_CACHE"] = os.path.abspath(cache)
    with tempfile.TemporaryDirectory(prefix="rdgrade-", ignore_cleanup_errors=True) as scratch:
        package = str(Path(__file__).resolve().parents[2])
        done = subprocess.run(
            [sys.executable, "-B", "-c", _START, package, json.dumps(request)],
            cwd=scratch,
            env=environment,
            stdin=subprocess.DEVNULL,
            capture_output=True,
        )
        if not (file := Path(scratch, "marks.json")).exists():
            said = (done.stderr or done.stdout).decode(errors="replace")[-1000:]
            raise UsageError(f"the spec's tests ended pytest, so there is no grade:\n{said}")
        report = json.loads(file.read_bytes())
    if report["fault"]:
        raise UsageError(f"a fault in the spec's tests, so there is no grade: {report['fault']}")
    return dict(report["marks"])
