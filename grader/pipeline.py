"""Grades one submission against a suite."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from grader.judge.entry_points import EntryPoints
from grader.judge.instructor_tests import Tested, run_own_tests
from grader.judge.judge import Judge
from grader.languages.command.parallel import harness_for
from grader.languages.harness import Harness, Loading
from grader.results.result import Finding, Result
from grader.sandbox.scratch import MAX_BYTES, MAX_FILES
from grader.scoring.costs import with_costs
from grader.scoring.marking import mark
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
            harness_for(submission, language, cores) as harness,
        ):
            whole = suite_in(language, assignment, suite)
            whole, mend = replace(whole, public=None) if reveal else whole, mend and language.mends
            result = _grade(harness, whole, mend)
            # A student can give any flag to their kit.
            if (reveal or for_staff) and not assignment.frozen:
                result = _with_compiling_fix(result, harness, whole) if mend else result
            else:
                findings = (replace(each, fix=None, edit="") for each in result.findings)
                result = replace(result, findings=tuple(findings))
            if result.score or not assignment.alternatives or submission.note:
                return result
            return _with_rivals_named(result, submission, assignment)
    except UnusableError as error:
        return unusable(assignment, suite_in(assignment, assignment, suite), error)


def _with_compiling_fix(result: Result, harness: Harness, suite: Suite) -> Result:
    if not result.findings or not result.findings[0].is_of_syntax:
        return result
    from grader.repair.uncompiled import with_compiling_fix

    def score(edited: Submission) -> float:
        with Harness(edited, harness.assignment) as its_harness:
            return _grade(its_harness, suite, mend=True).score

    (first, *others), errors = result.findings, InternalErrors(result.internal_errors)
    with errors.caught("the search for an edit that compiles"):
        first = with_compiling_fix(first, harness, score)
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


def _grade(harness: Harness, suite: Suite, mend: bool) -> Result:
    assignment, loading, judge = harness.assignment, harness.load(), None
    warnings, findings, unexplained = list(_warnings(harness, loading)), list[Finding](), 0
    shown, tested, marking = suite.public or suite, Tested(), None
    errors = InternalErrors()
    if loading.failure:
        from grader.diagnosis.findings import load_finding

        sheet = nothing_earned(suite, assignment.interface.steps)
        # A forbidden library is seldom installed, and handing it in would not help.
        if not (
            harness.breaches and loading.failure.error in ("ImportError", "ModuleNotFoundError")
        ):
            with errors.caught("the explanation of why the code does not load"):
                findings.append(load_finding(loading.failure, harness.submission, assignment))
    else:
        judge = Judge(answer_key_for(assignment), harness)
        judge.run_suite(shown)
        tested = run_own_tests(harness, shown.points)
        warnings += judge.allowances.in_words()
    breaches = _breaches(harness, loading, judge)
    if judge:
        marking = mark(judge, shown, loading.files, tested.counts, mend, errors)
        sheet = marking.sheet
    if not assignment.interface.is_python and not any(check.score for check in sheet.checks):
        from grader.languages.command.toolchain_trials import require_working_tools

        require_working_tools(assignment, loading.failure.value if loading.failure else "")
    fails = any(not each.passed for each in sheet.checks if each.name not in tested.counts)
    if marking and marking.evidence and fails:
        from grader.diagnosis.describing import explain

        explained = explain(marking.evidence, errors)
        findings, unexplained = explained.findings, explained.unexplained
        warnings += marking.evidence.warnings
    if assignment.interface.is_python and not any(check.score for check in sheet.checks):
        from grader.languages.python.newer_python import newer_python_finding

        first = next(iter(judge.results.values())).outcomes[0] if judge else loading.failure
        if first and (mismatch := newer_python_finding(first, harness.submission)):
            findings = [mismatch]
    findings, warnings = [*findings, *tested.findings], [*warnings, *tested.warnings]
    if marking and suite.public:
        from grader.diagnosis.redaction import grade_hidden, hidden_breaches

        # Only now, when the report's quotations are settled, does the code meet anything hidden.
        harness.breaches.clear()
        hidden = grade_hidden(harness, suite, loading.files, marking, tested, mend, errors)
        sheet, findings = hidden.marking.sheet, [*findings, *hidden.findings]
        warnings += hidden.warnings
        broken = _breaches(harness, loading, hidden.marking.judge)
        breaches = breaches or hidden_breaches(harness, broken)
    costed = _with_costs(suite, findings, sheet)
    sheet, breaches = after_own_work(assignment, sheet, breaches)
    told = tuple(dict.fromkeys(errors))
    return replace(
        _result(assignment, suite, sheet, [*breaches, *costed], [*told, *warnings]),
        sandbox=harness.protections,
        student_seconds=harness.student_seconds,
        unexplained=unexplained,
        internal_errors=told,
    )


def _breaches(harness: Harness, loading: Loading, judge: Judge | None) -> list[Finding]:
    if not harness.breaches and not harness.interface.own_work.has_rules:
        return []
    from grader.diagnosis.breaches import breaches

    return breaches(harness, loading.files, judge)


def _warnings(harness: Harness, loading: Loading) -> Iterator[str]:
    if harness.submission.note:
        yield harness.submission.note
    if not harness.scratch.is_whole:
        yield (
            f"The folder has over {MAX_FILES:,} files or {MAX_BYTES >> 20} MB, so your code could "
            "see only those nearest to it. Give your work a folder of its own."
        )
    for file, line in loading.demos.items():
        yield (
            f"{file}:{line} reads input, exits or fails on import, so it was skipped. "
            'Move it under `if __name__ == "__main__":`.'
        )
    if is_notebook(main := harness.submission.main):
        yield f"The code cells of {main} were graded in order. Line numbers count through them."
    for file in loading.guessed_encoding:
        yield f"{file} is not UTF-8, so it was read as Windows-1252. Save it as UTF-8."
