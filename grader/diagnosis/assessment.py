"""What one run of a suite comes to, and the result that is made of it.

Every submission passes through here, so whatever explains a mistake is imported late.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from grader.judge.instructor_tests import Tested
from grader.judge.judge import Judge
from grader.languages.harness import Harness
from grader.languages.outcomes import ErrorKind, Outcome
from grader.results.result import FAILED, Finding, Result, SkillScore
from grader.scoring.costs import with_costs
from grader.scoring.sheet import Sheet, after_own_work, nothing_earned
from grader.spec.model import Assignment
from grader.submission.limits import UnusableError
from grader.suite.cases import Suite
from grader.system.internal_errors import InternalErrors

if TYPE_CHECKING:
    from grader.repair.repair_evidence import RepairEvidence


@dataclass(frozen=True)
class Assessment:
    sheet: Sheet
    breaches: Sequence[Finding] = ()
    tested: Tested = field(default_factory=Tested)
    evidence: RepairEvidence | None = None
    """None where every case passes."""
    findings: Sequence[Finding] = ()
    unexplained: int = 0

    @property
    def warnings(self) -> list[str]:
        return [*(self.evidence.warnings if self.evidence else ()), *self.tested.warnings]

    def failed_beyond(self, public: Assessment) -> list[SkillScore]:
        told = {each.id for each in public.sheet.skills if each.status == FAILED}
        return [each for each in self.sheet.skills if each.status == FAILED and each.id not in told]

    def has_news(self, public: Assessment | None) -> bool:
        """Whether points are lost that neither the instructor's tests nor `public` explain."""
        if public:
            return any(each.check not in self.tested.counts for each in self.failed_beyond(public))
        return any(not e.passed and e.name not in self.tested.counts for e in self.sheet.checks)

    def unless_the_machine_s(self, harness: Harness, failure: Outcome) -> Assessment:
        """Where nothing is earned, the machine is looked at before the student is blamed."""
        if any(check.score for check in self.sheet.checks):
            return self
        finding = harness.mismatch(failure)
        return replace(self, findings=[finding]) if finding else self


def find_breaches(harness: Harness, judge: Judge | None) -> list[Finding]:
    if not harness.breaches and not harness.interface.own_work.has_rules:
        return []
    from grader.diagnosis.breaches import breaches

    return breaches(harness, judge)


def not_loaded(
    harness: Harness, suite: Suite, failure: Outcome, errors: InternalErrors
) -> Assessment:
    from grader.diagnosis.findings import load_finding

    findings = []
    # A forbidden library is seldom installed, and handing it in would not help.
    if not (harness.breaches and failure.error_kind is ErrorKind.NO_MODULE):
        with errors.caught("the explanation of why the code does not load"):
            findings.append(load_finding(failure, harness.submission, harness.assignment))
    sheet = nothing_earned(suite, harness.interface.steps)
    assessment = Assessment(sheet, find_breaches(harness, None), findings=findings)
    return assessment.unless_the_machine_s(harness, failure)


def unusable(assignment: Assignment, suite: Suite, error: UnusableError) -> Result:
    """The result where there is nothing to run."""
    from grader.diagnosis.findings import unusable_finding

    sheet = nothing_earned(suite, assignment.interface.steps)
    findings = _with_costs(suite, [unusable_finding(error, assignment)], sheet)
    return _result(assignment, suite, sheet, findings, [])


def as_result(
    harness: Harness,
    suite: Suite,
    assessment: Assessment,
    warnings: Sequence[str],
    errors: InternalErrors,
) -> Result:
    findings = [*assessment.findings, *assessment.tested.findings]
    costed, told = _with_costs(suite, findings, assessment.sheet), tuple(dict.fromkeys(errors))
    sheet, breaches = after_own_work(harness.assignment, assessment.sheet, [*assessment.breaches])
    return replace(
        _result(harness.assignment, suite, sheet, [*breaches, *costed], [*told, *warnings]),
        sandbox=harness.protections,
        student_seconds=harness.student_seconds,
        unexplained=assessment.unexplained,
        internal_errors=told,
    )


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
