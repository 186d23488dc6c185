"""Grades an assignment's solution, its starter, and every one-edit variant of the solution."""

import difflib
import os
import shutil
import tempfile
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from grader.authoring.audit.coverage import Coverage, grammar_coverage
from grader.authoring.audit.larger_suite import further_suite
from grader.authoring.audit.weak_spots import (
    LinesRun,
    WeakSpots,
    lines_run_by,
    weak_spots,
)
from grader.judge.judge import Judge
from grader.languages.registry import harness_for, language_of
from grader.languages.syntax import Syntax
from grader.pipeline import grade
from grader.results.result import Result
from grader.spec.model import Assignment
from grader.submission.files import Submission
from grader.submission.opening import open_submission
from grader.suite.answer_key import AnswerKey
from grader.suite.cache import suite_for
from grader.suite.cases import Case, Suite
from grader.suite.run_rules import RunRules

_DOES_NOT_LOAD = Case("", None)


@dataclass(frozen=True)
class Variant:
    file: str
    source: str


@dataclass(frozen=True)
class Survivor:
    diff: str
    wrong_on: str | None
    """An input outside the suite that shows its fault, or None if no input tried does."""


@dataclass(frozen=True)
class Audit:
    solution: Result
    starter: Result | None
    coverage: Coverage
    variants: int = 0
    survivors: tuple[Survivor, ...] = ()
    further_cases: int = 0
    solution_wrong_on: str | None = None
    """An input outside the suite that the solution itself gets wrong."""
    weak_spots: WeakSpots = field(default_factory=WeakSpots)

    @property
    def passed(self) -> bool:
        return (
            self.solution.score == self.solution.max_score
            and not (self.starter and self.starter.score)
            and not self.coverage.unused_productions
            and self.solution_wrong_on is None
            and all(each.wrong_on is None for each in self.survivors)
        )


def audit(
    assignment: Assignment,
    suite: Suite,
    solution: Path,
    starter: Path | None,
    progress: Callable[[int, int], object] = lambda done, total: None,
) -> Audit:
    graded = grade(assignment, suite, solution)
    coverage = grammar_coverage(AnswerKey(assignment), suite)
    report = Audit(graded, grade(assignment, suite, starter) if starter else None, coverage)
    if graded.score < graded.max_score:
        return report
    with open_submission(solution, assignment) as (submission, language):
        with harness_for(submission, language) as harness:
            harness.load()
            own_suite = suite_for(language) if language is not assignment else suite
            lines_run = lines_run_by(harness, own_suite)
            report = replace(report, weak_spots=weak_spots(harness, own_suite, lines_run))
        if not (syntax := language_of(language.interface).syntax):
            return report
        runner = VariantRunner(assignment, submission, syntax(), harness.files)
        made = runner.variants()
        failures = runner.first_failures(made, suite, progress, lines_run)
        alive = [each for each, failure in zip(made, failures, strict=True) if failure is None]
        further = further_suite(assignment, suite)
        with harness_for(submission, language) as harness:
            lines_run = lines_run_by(harness, further) if assignment.solution_oracle else {}
        own, *shown = runner.first_failures(
            [runner.unchanged, *alive], further, progress, lines_run
        )
        # Where the solution fails too, a variant's failure says nothing about the variant.
        survivors = [
            Survivor(runner.diff(each), failure.text if failure and failure != own else None)
            for each, failure in zip(alive, shown, strict=True)
        ]
    return replace(
        report,
        variants=len(made),
        survivors=tuple(survivors),
        further_cases=sum(map(len, further.cases.values())),
        solution_wrong_on=own.text if own else None,
    )


class VariantRunner:
    """Runs copies of a solution, each with one file replaced."""

    def __init__(
        self, assignment: Assignment, solution: Submission, syntax: Syntax, files: Sequence[str]
    ) -> None:
        self.assignment, self.syntax = assignment, syntax
        self.solution = solution
        self.answer_key = AnswerKey(assignment)
        running = (
            suite_for(assignment).cases[each.name]
            for each in assignment.interface.steps
            if each.runs
        )
        self.hears_runs = any(RunRules.of(each).hears for each in running)
        self.sources = {name: solution.source(name) for name in files}
        self.unchanged = Variant(solution.main, self.sources[solution.main])

    def variants(self) -> list[Variant]:
        return [
            Variant(name, each)
            for name, text in self.sources.items()
            for each in self.syntax.variants(text)
        ]

    def diff(self, variant: Variant) -> str:
        before, after = self.sources[variant.file].split("\n"), variant.source.split("\n")
        return "\n".join(
            difflib.unified_diff(before, after, variant.file, variant.file, n=0, lineterm="")
        )

    def first_failures(
        self,
        made: Sequence[Variant],
        suite: Suite,
        progress: Callable[[int, int], object],
        lines_run: LinesRun | None = None,
    ) -> list[Case | None]:
        """With `lines_run`, a variant meets only the cases that reach its edit."""
        failures: list[Case | None] = []
        pool = ThreadPoolExecutor(min(os.cpu_count() or 1, 4))
        try:
            for failure in pool.map(
                lambda e: self._first_failure(e, self._reaching(e, suite, lines_run)), made
            ):
                failures.append(failure)
                progress(len(failures), len(made))
        finally:
            pool.shutdown(cancel_futures=True)
        return failures

    def _reaching(self, variant: Variant, suite: Suite, lines_run: LinesRun | None) -> Suite:
        before, after = self.sources[variant.file].split("\n"), variant.source.split("\n")
        edited = next(
            (n for n, (a, b) in enumerate(zip(before, after, strict=False), 1) if a != b), 0
        )
        lines = {
            (variant.file, number) for number in self._statements[variant.file].get(edited, ())
        }
        if not lines_run or not lines:
            return suite
        cases = {
            name: tuple(
                e
                for e, ran in zip(own, lines_run[name], strict=True)
                if not ran or not ran.isdisjoint(lines)
            )
            for name, own in suite.cases.items()
        }
        # A function that no case calls may have made a table when the file was imported.
        return replace(suite, cases=cases) if any(cases.values()) else suite

    @cached_property
    def _statements(self) -> dict[str, dict[int, range]]:
        """By file and line: the innermost statement there, if it is in a function."""
        return {
            file: {line: span for span in self.syntax.spans(source) for line in span}
            for file, source in self.sources.items()
        }

    def _first_failure(self, variant: Variant, suite: Suite) -> Case | None:
        assignment = self.assignment
        with tempfile.TemporaryDirectory(prefix="rdgrade-", ignore_cleanup_errors=True) as scratch:
            copy = self.copy_with(variant, Path(scratch).resolve())
            with harness_for(copy, assignment) as harness:
                if harness.load().failure:
                    return _DOES_NOT_LOAD
                return Judge(self.answer_key, harness).first_failure(suite, self.hears_runs)

    def copy_with(self, variant: Variant, folder: Path) -> Submission:
        """The solution's modules, and the small files beside them that they may read."""
        for home in {Path(name).parent for name in self.sources}:
            (folder / home).mkdir(parents=True, exist_ok=True)
            for file in (self.solution.folder / home).iterdir():
                if file.is_file() and file.stat().st_size <= 1 << 20:
                    shutil.copyfile(file, folder / home / file.name)
        # The mark overrides any coding line that the original has.
        (folder / variant.file).write_text(variant.source, encoding="utf-8-sig")
        return Submission(folder, self.solution.main)
