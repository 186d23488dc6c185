"""Grades one submission. `assess` is the heart of it, and the page to read first."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from grader.diagnosis import notices
from grader.diagnosis.assessment import Assessment, as_result, find_breaches, not_loaded, unusable
from grader.judge.entry_points import EntryPoints
from grader.judge.instructor_tests import run_own_tests
from grader.judge.judge import Judge
from grader.languages.harness import Harness
from grader.languages.registry import harness_for
from grader.results.result import Result
from grader.scoring.score import score
from grader.spec.model import Assignment
from grader.submission.files import Submission
from grader.submission.limits import UnusableError
from grader.submission.opening import open_submission
from grader.suite.cache import suite_in
from grader.suite.cases import Suite
from grader.suite.frozen_oracle import answer_key_for
from grader.system.internal_errors import InternalErrors, unquoted


def assess(
    judge: Judge, suite: Suite, mend: bool, errors: InternalErrors, public: Assessment | None = None
) -> Assessment:
    """Judge, cluster, repair, score, describe. `public` is given on the run with hidden cases."""
    results = judge.run_suite(suite)
    tested = run_own_tests(judge.harness, suite.points, public.tested if public else None)
    breaches = find_breaches(judge.harness, judge)
    if all(each.is_right for each in results.values()):
        return Assessment(score(suite, judge, tested.counts), breaches, tested)

    # A right submission need not wait for these imports.
    from grader.diagnosis.describing import describe
    from grader.faults.clustering import cluster
    from grader.repair.repair_evidence import search_repairs

    faults = cluster(judge.skill_map, results)
    earlier = public.evidence if public else None
    evidence = search_repairs(judge, suite, faults, mend, earlier, errors)
    once_repaired = evidence.once_repaired(errors) if suite.scores_by_skill else []
    sheet = score(suite, judge, tested.counts, faults, once_repaired)
    assessment = Assessment(sheet, breaches, tested, evidence)
    if not assessment.has_news(public):
        return assessment
    findings, unexplained = describe(evidence, errors)
    return replace(assessment, findings=findings, unexplained=unexplained)


def _graded(harness: Harness, suite: Suite, mend: bool) -> Result:
    assignment, loading, errors = harness.assignment, harness.load(), InternalErrors()
    warnings = [*notices.of_the_copy(harness), *loading.warnings]
    if loading.failure:
        assessment = not_loaded(harness, suite, loading.failure, errors)
        return as_result(harness, suite, assessment, warnings, errors)
    judge = Judge(answer_key_for(assignment), harness)
    assessment = assess(judge, suite.public or suite, mend, errors)
    assessment = assessment.unless_the_machine_s(harness, judge.first_outcome)
    warnings += [*judge.allowances.in_words(), *assessment.warnings]
    if suite.public:
        from grader.diagnosis.redaction import redacted

        # Only now, when the report's quotations are settled, does the code meet anything hidden.
        harness.breaches.clear()
        judge = Judge(answer_key_for(assignment, hidden=True), harness, judge.habits)
        with unquoted("on a hidden case"):
            hidden = assess(judge, suite, mend, errors, assessment)
        assessment, more = redacted(hidden, assessment, harness)
        warnings += more
    return as_result(harness, suite, assessment, warnings, errors)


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
    hidden, and either adds the patches. `main` is the main file, where that is settled.
    """
    entry_points = EntryPoints(assignment, suite)
    try:
        with (
            open_submission(path, assignment, entry_points, main) as (submission, as_set),
            harness_for(submission, as_set, cores) as harness,
        ):
            whole, mend = suite_in(as_set, assignment, suite), mend and as_set.mends
            whole = replace(whole, public=None) if reveal else whole
            result = _graded(harness, whole, mend)
            # A student can give any flag to their kit.
            if not (reveal or for_staff) or assignment.frozen:
                result = result.without_patches()
            elif mend and result.findings and result.findings[0].is_of_syntax:
                result = _with_compiling_fix(result, harness, whole)
            return notices.with_rivals_named(result, submission, assignment)
    except UnusableError as error:
        return unusable(assignment, suite_in(assignment, assignment, suite), error)


def _with_compiling_fix(result: Result, harness: Harness, suite: Suite) -> Result:
    from grader.repair.uncompiled import with_compiling_fix

    def score_of(patched: Submission) -> float:
        with harness_for(patched, harness.assignment) as its_harness:
            return _graded(its_harness, suite, mend=True).score

    (first, *others), errors = result.findings, InternalErrors(result.internal_errors)
    with errors.caught("the search for an edit that compiles"):
        first = with_compiling_fix(first, harness, score_of)
    return replace(result, findings=(first, *others), internal_errors=tuple(errors))
