"""The process in which pytest runs the instructor's tests for a grade.

Its one hard job is to tell a student's failure from a fault in the test.
"""

import contextlib
import inspect
import json
import traceback
from collections.abc import Generator, Sequence
from pathlib import Path
from typing import Any

import pytest

from grader import UsageError
from grader.languages.registry import language_of
from grader.report.by_check import shortened
from grader.spec.loading import load_assignment
from grader.spec.model import Assignment
from grader.submission.files import Submission
from grader.testing.answers import NoAnswer, Rejected, RejectedByOracle
from grader.testing.fixtures import Fixtures, check_of

_VERDICTS = (AssertionError, pytest.fail.Exception, NoAnswer, Rejected)
_ODD_ANSWERS = (
    *(TypeError, AttributeError, LookupError, ValueError, ArithmeticError),
    *(SyntaxError, StopIteration, RecursionError, RejectedByOracle),
)
"""What a test's own code raises on an answer that it did not expect, as `tree[0]` does on None."""
_LINES, _COLUMNS = 20, 200
_PATIENCE_SECONDS = 900
"""pytest-timeout's, for a test that hangs by itself. It gives no grade, so it must be generous."""
_EXAMPLES, _EXAMPLES_FOR_A_PROGRAM = 100, 20
"""A program starts anew for each one."""


def main(request_text: str) -> None:
    request = json.loads(request_text)
    marks_file = Path("marks.json").absolute()
    first = load_assignment(Path(request["spec"]))
    language = next(
        each
        for each in (first, *first.alternatives)
        if (each.interface.program and each.interface.program.language) == request["language"]
    )
    found = Submission(Path(request["folder"]), request["main"]), language
    fixtures = Fixtures(language, lambda: contextlib.nullcontext(found))
    marker = Marker(language, request["names"], fixtures)
    if first.digest == request["digest"]:
        _run_pytest(language, request["names"], [fixtures, marker])
    else:
        marker.fault = "they, or the spec, changed while the grading was under way"
    for name in (name for name, mark in marker.marks.items() if not mark["ran"]):
        marker.fault = marker.fault or f"no case of {name} was run"
    marks_file.write_text(json.dumps({"fault": marker.fault, "marks": marker.marks}))


def _run_pytest(assignment: Assignment, names: Sequence[str], plugins: list[object]) -> None:
    folder = assignment.path.parent
    files = [folder / each.path for each in assignment.tests if set(each.names) & set(names)]
    if any(b"hypothesis" in each.read_bytes() for each in files):
        is_slow = language_of(assignment.interface).uses_commands
        _make_hypothesis_repeatable(_EXAMPLES_FOR_A_PROGRAM if is_slow else _EXAMPLES)
    Path("pytest.ini").write_text("[pytest]\n")
    options = ["-c", "pytest.ini", f"--rootdir={folder}", "--noconftest", "--import-mode=importlib"]
    options += ["-p", "no:cacheprovider", "-p", "pytest_timeout", f"--timeout={_PATIENCE_SECONDS}"]
    options += ["-o", "verbosity_assertions=2"]
    pytest.main([*options, "--tb=no", "--color=no", *map(str, files)], plugins)


def _make_hypothesis_repeatable(examples: int) -> None:
    from hypothesis import HealthCheck, Phase, settings

    settings.register_profile(
        "rdgrade",
        max_examples=examples,
        derandomize=True,
        database=None,
        deadline=None,
        print_blob=False,
        report_multiple_bugs=False,
        phases=[Phase.explicit, Phase.generate, Phase.shrink],
        suppress_health_check=list(HealthCheck),
    )
    settings.load_profile("rdgrade")


class Marker:
    def __init__(self, assignment: Assignment, names: Sequence[str], fixtures: Fixtures) -> None:
        self._folder, self._fixtures = assignment.path.parent, fixtures
        self._files = {(self._folder / each.path).resolve(): each for each in assignment.tests}
        self._informed: set[str] = set()
        """The fixtures that were made from the submission's answers."""
        self._questions_before = 0
        self.marks: dict[str, dict[str, Any]] = {
            name: {"ran": 0, "failed": 0, "doubtful": False} for name in names
        }
        self.fault = ""

    @property
    def _questions(self) -> int:
        return self._fixtures.contained.questions if self._fixtures.contained else 0

    def pytest_collectreport(self, report: pytest.CollectReport) -> None:
        if report.failed:
            self.fault = f"{report.nodeid} cannot be imported:\n{report.longreprtext[-1000:]}"

    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        items[:] = [each for each in items if check_of(each) in self.marks]

    def pytest_runtest_logstart(self) -> None:
        self._questions_before = self._questions

    @pytest.hookimpl(wrapper=True)
    def pytest_fixture_setup(self, fixturedef: Any) -> Generator[None, object, object]:
        before = self._questions
        try:
            return (yield)
        finally:
            if self._questions > before:
                self._informed.add(fixturedef.argname)

    @pytest.hookimpl(wrapper=True, tryfirst=True)
    def pytest_runtest_makereport(
        self, item: pytest.Function, call: pytest.CallInfo[None]
    ) -> Generator[None, pytest.TestReport, pytest.TestReport]:
        report = yield
        mark = self.marks[check_of(item)]
        if report.passed and call.when == "call":
            mark["ran"] += 1
        elif report.failed:
            error = call.excinfo.value if call.excinfo else UsageError(report.longreprtext)
            self._note_failure(item, error, mark, call.when)
        return report

    def _note_failure(
        self, item: pytest.Function, error: BaseException, mark: dict[str, Any], when: str
    ) -> None:
        place, message = self._place(item, error), _in_words(error)
        has_asked = self._questions > self._questions_before or self._informed & {
            *item.fixturenames
        }
        timed_out = _is_a_timeout(error)
        is_theirs = has_asked and isinstance(error, (*_VERDICTS, *_ODD_ANSWERS)) and not timed_out
        if not is_theirs or when == "teardown":
            self.fault = self.fault or f"{place}, in {item.name}:\n{message}"
            item.session.shouldstop = self.fault
            return
        if not mark["failed"]:
            purpose = (inspect.getdoc(item.function) or "").partition("\n")[0]
            mark |= {"place": place, "message": message, "purpose": purpose, "case": item.name}
        mark["ran"] += 1
        mark["failed"] += 1
        mark["doubtful"] |= isinstance(error, _ODD_ANSWERS)

    def _place(self, item: pytest.Function, error: BaseException) -> str:
        for frame in reversed(traceback.extract_tb(error.__traceback__)):
            if file := self._files.get(Path(frame.filename).resolve()):
                return f"{file.path.as_posix()}:{frame.lineno}"
        return item.nodeid.partition("::")[0]


def _is_a_timeout(error: BaseException) -> bool:
    """By who raised it, since pytest-timeout's wording differs between versions."""
    frames = traceback.walk_tb(error.__traceback__)
    modules = [frame.f_globals.get("__name__", "") for frame, _ in frames]
    return [each for each in modules if not each.startswith("_pytest")][-1:] == ["pytest_timeout"]


def _in_words(error: BaseException) -> str:
    text = str(error) if isinstance(error, (*_VERDICTS, UsageError)) else repr(error)
    if isinstance(error, pytest.FixtureLookupError):
        text = f"there is no fixture `{error.argname}`"
    text = text.partition("Full diff:")[0]
    lines = "\n".join([text, *getattr(error, "__notes__", ())]).split("\n")
    kept = filter(str.strip, lines)
    return "\n".join([shortened(line, _COLUMNS) for line in kept][:_LINES])
