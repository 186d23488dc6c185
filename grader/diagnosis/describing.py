"""Turns faults and their repairs into the findings of a report."""

from dataclasses import replace

from grader.diagnosis.causes import find_causes, joined_at_one_line
from grader.diagnosis.diagnoser import Cause, first_failure_as_cause
from grader.diagnosis.findings import finding_for
from grader.diagnosis.own_lines import joined_by_own_lines
from grader.diagnosis.prober import Prober
from grader.diagnosis.repaired import proved_cause, with_mend
from grader.diagnosis.unread_input import input_never_read
from grader.languages.outcomes import Status
from grader.repair.likely_lines import Sighting, likely_place
from grader.repair.repair_evidence import RepairEvidence
from grader.repair.versions import Version
from grader.results.result import Finding
from grader.system.internal_errors import InternalErrors

_BEHIND = "It shows once the {} above {} mended."
_EXPLAINING = "the explanation of a mistake. The score is not affected"


def describe(evidence: RepairEvidence, errors: InternalErrors) -> tuple[list[Finding], int]:
    """The findings, and the number of failing cases that none accounts for.

    The score is settled by now, and no error in here may lose it, or another finding.
    """
    judge, final = evidence.original.judge, evidence.final
    findings, causes, unexplained = list[Finding](), list[Cause](), 0
    with errors.caught(_EXPLAINING):
        if not evidence.repairs and (unread := input_never_read(judge)):
            return [unread], 0
    for repair in evidence.repairs:
        with errors.caught(_EXPLAINING):
            assert evidence.code
            finding = _finding(evidence, repair.before, proved_cause(repair, evidence.code))
            findings.append(with_mend(finding, repair, not final.failures))
    with errors.caught(_EXPLAINING):
        causes, unexplained = find_causes(final.judge, final.clustering)
        causes = joined_by_own_lines(final, causes)
        causes = joined_at_one_line([_with_a_line(evidence, each) for each in causes])
    for cause in causes:
        with errors.caught(_EXPLAINING):
            _add(findings, _finding(evidence, final, cause))
    if not findings:
        with errors.caught(_EXPLAINING):
            findings.append(_finding(evidence, evidence.original, first_failure_as_cause(judge)))
    return findings, unexplained


def _add(findings: list[Finding], unproved: Finding) -> None:
    """A repair at the same line took away only a part of this mistake."""
    place = unproved.file, unproved.line
    if part := next((e for e in findings if e.fix and (e.file, e.line) == place), None):
        skills = tuple(dict.fromkeys([*part.skills, *unproved.skills]))
        findings[findings.index(part)] = replace(part, skills=skills)
    else:
        findings.append(unproved)


def _with_a_line(evidence: RepairEvidence, cause: Cause) -> Cause:
    if cause.diagnosis.place or cause.is_a_missing_name or not cause.faults or not evidence.code:
        return cause
    if (cause.step.runs or cause.step.recovers) and cause.failure.outcome.status is Status.RETURNED:
        # The cases that pass run the same lines.
        return cause
    seen = Sighting(cause.failure.case, cause.diagnosis.mistake, cause.diagnosis.rule)
    place = likely_place(evidence.code, evidence.final, cause.faults[0], seen)
    return replace(cause, diagnosis=replace(cause.diagnosis, place=place))


def _finding(evidence: RepairEvidence, version: Version, cause: Cause) -> Finding:
    """`cause` was found in `version`, which the student may not be able to see yet."""
    judge, failure = evidence.original.judge, cause.failure
    finding = finding_for(cause, judge.assignment, judge.harness.submission)
    if version is evidence.original or finding.input is None or finding.mistake == "state-leak":
        return finding
    own = Prober(judge, judge.results[cause.step.name]).record(failure.case).outcome
    if own[:3] == failure.outcome[:3] and own.stack[-1:] == failure.outcome.stack[-1:]:
        return finding
    words = ("mistake", "is") if len(version.patches) == 1 else ("mistakes", "are")
    first, *quoted = finding.message.split("\n")
    message = "\n".join([f"{first} {_BEHIND.format(*words)}", *quoted])
    return replace(finding, message=message, explainable=False)
