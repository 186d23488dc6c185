"""One pytest test for each check. The submission is graded once, when the first one runs."""

import re
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import pytest

from grader import UsageError
from grader.authoring.release.restoring import with_way_back
from grader.judge.entry_points import EntryPoints
from grader.pipeline import grade
from grader.report.by_check import check_text
from grader.report.terminal import Terminal
from grader.report.text import ending_lines, explain_command
from grader.results.result import Result
from grader.spec.loading import load_assignment
from grader.spec.model import OWN_WORK, Assignment
from grader.submission.limits import UnusableError
from grader.submission.opening import open_submission
from grader.suite.cache import suite_for
from grader.testing.fixtures import Fixtures

_FIXTURE = "rdgrade_check"
_PATIENCE_SECONDS = 900
"""pytest-timeout's, for the whole grading. Our own limits end a student's loop long before."""


def register(config: pytest.Config) -> None:
    stated = config.getini("rdgrade_assignment")
    in_root = config.rootpath / stated
    named = config.getoption("rdgrade") or (in_root if in_root.exists() else stated)
    path = Path(config.getoption("rdgrade_submission") or config.rootpath).absolute()
    try:
        assignment = load_assignment(named)
        checks = Checks(assignment, path)
    except UsageError as error:
        raise pytest.UsageError(with_way_back(error, named)) from None
    config.pluginmanager.register(checks)
    opened = partial(open_submission, path, assignment, EntryPoints(assignment))
    config.pluginmanager.register(Fixtures(assignment, opened))


class Checks:
    def __init__(self, assignment: Assignment, path: Path) -> None:
        self._assignment, self._path = assignment, path
        self._result: Result | None = None
        self._refusal = ""
        try:
            with open_submission(path, assignment) as (_, language):
                self._language = language
        except UnusableError:
            self._language = assignment

    @pytest.hookimpl(trylast=True)
    def pytest_sessionstart(self) -> None:
        """Hypothesis warns of drawing any earlier, and later the student's modules are loaded."""
        try:
            self._suite = suite_for(self._language)
        except UsageError as error:
            raise pytest.UsageError(with_way_back(error, self._assignment.path)) from None

    def pytest_ignore_collect(self, collection_path: Path) -> bool | None:
        """The instructor's tests run as checks, and by themselves only if they are named."""
        folder = self._assignment.path.parent
        files = ((folder / each.path).resolve() for each in self._assignment.tests)
        return collection_path.resolve() in files or None

    def pytest_generate_tests(self, metafunc: pytest.Metafunc) -> None:
        if _FIXTURE not in metafunc.fixturenames:
            return
        suite, limits = self._suite, self._assignment.limits
        names = [*suite.points, *[OWN_WORK] * self._language.interface.own_work.has_rules]
        marks = []
        if metafunc.config.pluginmanager.hasplugin("timeout"):
            slowness = max(1, limits.cpu_seconds, limits.wait_seconds)
            marks.append(pytest.mark.timeout(_PATIENCE_SECONDS * slowness))
        # `-k` takes no spaces.
        tests = [pytest.param(e, id=re.sub(r"\s+", "_", e), marks=marks) for e in names]
        if suite.withheld_checks or suite.withholds_cases:
            skip = pytest.mark.skip(reason="Hidden checks remain. Your instructor runs them.")
            tests.append(pytest.param("", id="hidden_checks", marks=skip))
        metafunc.parametrize(_FIXTURE, tests, indirect=True)

    @pytest.fixture
    def rdgrade_check(self, request: pytest.FixtureRequest) -> Callable[[], None]:
        """Call it to fail, with rdgrade's explanation, unless the check has full marks."""
        return lambda: self._require_pass(request.param)

    def _require_pass(self, name: str) -> None:
        if not (self._result or self._refusal):
            try:
                self._result = grade(self._assignment, 0, self._path)
            except UsageError as error:
                self._refusal = str(error)
        if not (result := self._result):
            pytest.fail(self._refusal, pytrace=False)
        check = next((each for each in result.checks if each.name == name), None)
        if check is None:
            pytest.skip("There is no code to check yet.")
        if not check.passed:
            explain = explain_command(_nearby(self._assignment.path), _nearby(self._path))
            pytest.fail(check_text(result, check, explain), pytrace=False)

    def pytest_terminal_summary(self, terminalreporter: Any) -> None:
        if result := self._result:
            terminal = Terminal()
            warnings = (terminal.wrapped(each, "Warning: ") for each in result.warnings)
            lines = [*(line for each in warnings for line in each), *ending_lines(result, terminal)]
            terminalreporter.section(f"rdgrade, suite {result.suite}")
            terminalreporter.write(terminal.page(lines))


def _nearby(path: Path) -> str:
    here = Path.cwd()
    return str(path.relative_to(here) if path.is_relative_to(here) else path)
