"""Grades one submission against a suite."""

import os
from collections.abc import Iterator
from pathlib import Path

from grader.result import Check, Finding, Result
from grader.runner.runner import Loading, Runner
from grader.runner.submission import Submission, UnusableError, open_submission
from grader.spec.model import Assignment
from grader.suite.answers import Examiner
from grader.suite.cases import Suite
from grader.verdict.scoring import nothing_earned, score
from grader.verdict.trial import Trial

_Graded = tuple[tuple[Check, ...], tuple[Finding, ...], tuple[str, ...]]


def grade(assignment: Assignment, suite: Suite, path: Path) -> Result:
    wanted = assignment.interface.file
    try:
        with open_submission(path, wanted) as submission:
            graded = _grade(assignment, suite, submission)
    except UnusableError as error:
        from grader.verdict.findings import unusable_finding

        checks = nothing_earned(suite, assignment.interface.steps)
        graded = checks, (unusable_finding(str(error), wanted),), ()
    return Result(assignment.name, suite.fingerprint, suite.seed, *graded)


def _grade(assignment: Assignment, suite: Suite, submission: Submission) -> _Graded:
    with Runner(submission, assignment.interface, assignment.limits) as runner:
        loading = runner.load()
        warnings = list(_warnings(submission, loading))
        if loading.failure:
            from grader.verdict.findings import load_finding

            checks = nothing_earned(suite, assignment.interface.steps)
            return checks, (load_finding(loading.failure, submission),), tuple(warnings)
        trial = Trial(Examiner(assignment), runner)
        checks = score(suite, trial.run_suite(suite))
        if trial.too_slow_when_deep:
            warnings.append(
                "Your parser is very slow on deeply nested input, which costs no points. "
                "It may be parsing the same text again for each alternative."
            )
        findings = (
            _findings(trial, suite, warnings) if any(check.failed for check in checks) else ()
        )
        return checks, findings, tuple(warnings)


def _findings(trial: Trial, suite: Suite, warnings: list[str]) -> tuple[Finding, ...]:
    # A right submission need not wait for these imports.
    from grader.verdict.causes import find_causes, first_failure_as_cause
    from grader.verdict.findings import finding_for

    try:
        causes = find_causes(trial, graded=suite.points.keys())
    except Exception as error:
        # The score is settled by now, and should not be lost with the explanation.
        if os.environ.get("RDGRADE_DEBUG"):
            raise
        warnings.append(f"A fault in rdgrade kept it from naming your mistake ({error!r}).")
        causes = []
    causes = causes or [first_failure_as_cause(trial)]
    return tuple(finding_for(cause, trial.assignment, trial.runner.submission) for cause in causes)


def _warnings(submission: Submission, loading: Loading) -> Iterator[str]:
    if submission.note:
        yield submission.note
    for file, line in loading.demos.items():
        yield (
            f"{file}:{line} reads input or fails when the file is imported, so it was skipped. "
            'Move it under `if __name__ == "__main__":`.'
        )
    for file in loading.guessed_encoding:
        yield f"{file} is not UTF-8, so it was read as Windows-1252. Save it as UTF-8."
