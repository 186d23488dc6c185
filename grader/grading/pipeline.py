"""Grades one submission against a suite."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from grader.grading.entry_points import EntryPoints
from grader.grading.marking import mark
from grader.results.result import Finding, Result
from grader.runner.runner import Loading, Runner
from grader.runner.scratch import MAX_BYTES, MAX_FILES
from grader.runner.sharing import runner_for
from grader.scoring.costs import with_costs
from grader.scoring.sheet import Sheet, after_own_work, nothing_earned
from grader.spec.model import Assignment
from grader.submission.files import Submission
from grader.submission.limits import UnusableError
from grader.submission.notebooks import is_notebook
from grader.submission.opening import open_submission, passed_over
from grader.suite.cache import suite_in
from grader.suite.cases import Suite
from grader.suite.frozen_oracle import answer_key_for
from grader.system.internal_errors import InternalErrors
from grader.trial.instructor_tests import Tested, run_own_tests
from grader.trial.trial import Trial
from reference.errors import either

# A right submission need not wait for the code that explains mistakes, so that is imported late.


def grade(
    assignment: Assignment,
    suite: Suite | int,
    path: Path,
    reveal: bool = False,
    cores: int = 1,
    mend: bool = True,
    for_staff: bool = False,
    main: str = "",
) -> Result:
    """`suite` may be a seed. A submission in another language gets that language's suite.

    Unless `reveal` or `for_staff` is set, a student may read the result. The first adds what is
    hidden, and either adds the mends' edits. `main` is the main file, where that is settled.
    """
    entry_points = EntryPoints(assignment, suite)
    try:
        with (
            open_submission(path, assignment, entry_points, main) as (submission, language),
            runner_for(submission, language, cores) as runner,
        ):
            whole = suite_in(language, assignment, suite)
            whole, mend = replace(whole, public=None) if reveal else whole, mend and language.mends
            result = _grade(runner, whole, mend)
            # A student can give any flag to their kit.
            if (reveal or for_staff) and not assignment.frozen:
                result = _with_compiling_fix(result, runner, whole) if mend else result
            else:
                findings = (replace(each, fix=None, edit="") for each in result.findings)
                result = replace(result, findings=tuple(findings))
            if result.score or not assignment.alternatives or submission.note:
                return result
            return _with_rivals_named(result, submission, assignment)
    except UnusableError as error:
        return unusable(assignment, suite_in(assignment, assignment, suite), error)


def _with_compiling_fix(result: Result, runner: Runner, suite: Suite) -> Result:
    if not result.findings or not result.findings[0].is_of_syntax:
        return result
    from grader.grading.uncompiled import with_compiling_fix

    def score(edited: Submission) -> float:
        with Runner(edited, runner.assignment) as its_runner:
            return _grade(its_runner, suite, mend=True).score

    (first, *others), errors = result.findings, InternalErrors(result.internal_errors)
    with errors.caught("the search for an edit that compiles"):
        first = with_compiling_fix(first, runner, score)
    return replace(result, findings=(first, *others), internal_errors=tuple(errors))


def _with_rivals_named(result: Result, submission: Submission, assignment: Assignment) -> Result:
    """A starter that was left in place earns nothing, and hides work in another language."""
    if not (rivals := passed_over(submission, assignment)):
        return result
    warning = (
        f"Only {submission.main} was graded. If your work is in {either(rivals[:5])}, "
        f"put that file in its place, and delete {submission.main}."
    )
    return replace(result, warnings=(*result.warnings, warning))


def unusable(assignment: Assignment, suite: Suite, error: UnusableError) -> Result:
    """The result where there is nothing to run."""
    from grader.diagnosis.findings import unusable_finding

    sheet = nothing_earned(suite, assignment.interface.steps)
    findings = _with_costs(suite, [unusable_finding(error, assignment)], sheet)
    return _result(assignment, suite, sheet, findings, [])


def _with_costs(suite: Suite, findings: Sequence[Finding], sheet: Sheet) -> Sequence[Finding]:
    if suite.scores_by_skill:
        return with_costs(findings, sheet.skills)
    return [replace(each, skills=()) for each in findings]


def _result(
    assignment: Assignment,
    suite: Suite,
    sheet: Sheet,
    findings: Sequence[Finding],
    warnings: Sequence[str],
) -> Result:
    return Result(
        assignment.name,
        suite.fingerprint,
        suite.seed,
        sheet.checks,
        tuple(findings),
        tuple(filter(None, [suite.notice, *warnings])),
        spec=assignment.digest,
        as_released=suite.as_released,
        withheld_checks={name: points / 100 for name, points in suite.withheld_checks.items()},
        withholds_cases=suite.withholds_cases,
        skills=sheet.skills,
    )


def _grade(runner: Runner, suite: Suite, mend: bool) -> Result:
    assignment, loading, trial = runner.assignment, runner.load(), None
    warnings, findings, unexplained = list(_warnings(runner, loading)), list[Finding](), 0
    shown, tested, marking = suite.public or suite, Tested(), None
    errors = InternalErrors()
    if loading.failure:
        from grader.diagnosis.findings import load_finding

        sheet = nothing_earned(suite, assignment.interface.steps)
        # A forbidden library is seldom installed, and handing it in would not help.
        if not (
            runner.breaches and loading.failure.error in ("ImportError", "ModuleNotFoundError")
        ):
            with errors.caught("the explanation of why the code does not load"):
                findings.append(load_finding(loading.failure, runner.submission, assignment))
    else:
        trial = Trial(answer_key_for(assignment), runner)
        trial.run_suite(shown)
        tested = run_own_tests(runner, shown.points)
        warnings += trial.allowances.in_words()
    breaches = _breaches(runner, loading, trial)
    if trial:
        marking = mark(trial, shown, loading.files, tested.counts, mend, errors)
        sheet = marking.sheet
    if not assignment.interface.is_python and not any(check.score for check in sheet.checks):
        from grader.runner.toolchain_trials import require_working_tools

        require_working_tools(assignment, loading.failure.value if loading.failure else "")
    fails = any(not each.passed for each in sheet.checks if each.name not in tested.counts)
    if marking and marking.faults and fails:
        from grader.grading.explaining import explain

        explained = explain(marking.faults, errors)
        findings, unexplained = explained.findings, explained.unexplained
        warnings += marking.faults.warnings
    if assignment.interface.is_python and not any(check.score for check in sheet.checks):
        from grader.diagnosis.newer_python import newer_python_finding

        first = next(iter(trial.attempts.values())).outcomes[0] if trial else loading.failure
        if first and (mismatch := newer_python_finding(first, runner.submission)):
            findings = [mismatch]
    findings, warnings = [*findings, *tested.findings], [*warnings, *tested.warnings]
    if marking and suite.public:
        from grader.grading.hidden import grade_hidden, hidden_breaches

        # Only now, when the report's quotations are settled, does the code meet anything hidden.
        runner.breaches.clear()
        hidden = grade_hidden(runner, suite, loading.files, marking, tested, mend, errors)
        sheet, findings = hidden.marking.sheet, [*findings, *hidden.findings]
        warnings += hidden.warnings
        broken = _breaches(runner, loading, hidden.marking.trial)
        breaches = breaches or hidden_breaches(runner, broken)
    costed = _with_costs(suite, findings, sheet)
    sheet, breaches = after_own_work(assignment, sheet, breaches)
    told = tuple(dict.fromkeys(errors))
    return replace(
        _result(assignment, suite, sheet, [*breaches, *costed], [*told, *warnings]),
        sandbox=runner.protections,
        student_seconds=runner.student_seconds,
        unexplained=unexplained,
        internal_errors=told,
    )


def _breaches(runner: Runner, loading: Loading, trial: Trial | None) -> list[Finding]:
    if not runner.breaches and not runner.interface.own_work.has_rules:
        return []
    from grader.grading.own_work_rules import breaches

    return breaches(runner, loading.files, trial)


def _warnings(runner: Runner, loading: Loading) -> Iterator[str]:
    if runner.submission.note:
        yield runner.submission.note
    if not runner.scratch.is_whole:
        yield (
            f"The folder has over {MAX_FILES:,} files or {MAX_BYTES >> 20} MB, so your code could "
            "see only those nearest to it. Give your work a folder of its own."
        )
    for file, line in loading.demos.items():
        yield (
            f"{file}:{line} reads input, exits or fails on import, so it was skipped. "
            'Move it under `if __name__ == "__main__":`.'
        )
    if is_notebook(main := runner.submission.main):
        yield f"The code cells of {main} were graded in order. Line numbers count through them."
    for file in loading.guessed_encoding:
        yield f"{file} is not UTF-8, so it was read as Windows-1252. Save it as UTF-8."
