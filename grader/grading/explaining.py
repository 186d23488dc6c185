"""Turns what a marking found into the findings of a report."""

from dataclasses import dataclass, field, replace

from grader.diagnosis.causes import find_causes, joined_at_one_line
from grader.diagnosis.findings import finding_for
from grader.diagnosis.inquiry import Inquiry
from grader.diagnosis.investigation import Cause, first_failure_as_cause
from grader.diagnosis.unread_input import input_never_read
from grader.grading.faults import Faults
from grader.grading.own_lines import joined_by_own_lines
from grader.grading.proofs import proved_cause, with_mend
from grader.mending.likely_lines import Sighting, likely_place
from grader.mending.versions import Version
from grader.results.result import Finding
from grader.runner.outcomes import Status
from grader.system.internal_errors import InternalErrors

_BEHIND = "It shows once the {} above {} mended."
_EXPLAINING = "the explanation of a mistake. The score is not affected"


@dataclass
class Explained:
    findings: list[Finding] = field(default_factory=list)
    unexplained: int = 0


def explain(faults: Faults, errors: InternalErrors) -> Explained:
    """The score is settled by now, and no fault in here may lose it, or another finding."""
    trial, explained, causes = faults.original.trial, Explained(), list[Cause]()
    if not faults.mends and (unread := input_never_read(trial)):
        return Explained([unread])
    for mend in faults.mends:
        with errors.caught(_EXPLAINING):
            cause = proved_cause(mend, faults.mender.words)
            finding = _finding(faults, mend.before, cause)
            explained.findings.append(with_mend(finding, mend, not faults.final.failures))
    with errors.caught(_EXPLAINING), trial.runner.patched(faults.final.program.patches):
        causes, explained.unexplained = find_causes(faults.final.trial, faults.final.ledger)
        causes = joined_by_own_lines(faults.mender, faults.final, causes)
        causes = joined_at_one_line([_with_a_line(faults, each) for each in causes])
    for cause in causes:
        with errors.caught(_EXPLAINING):
            _add(explained.findings, _finding(faults, faults.final, cause))
    if not explained.findings:
        with errors.caught(_EXPLAINING):
            cause = first_failure_as_cause(trial)
            explained.findings.append(_finding(faults, faults.original, cause))
    return explained


def _add(findings: list[Finding], unproved: Finding) -> None:
    """A mend at the same line took away only a part of this mistake."""
    place = unproved.file, unproved.line
    if part := next((e for e in findings if e.fix and (e.file, e.line) == place), None):
        skills = tuple(dict.fromkeys([*part.skills, *unproved.skills]))
        findings[findings.index(part)] = replace(part, skills=skills)
    else:
        findings.append(unproved)


def _with_a_line(faults: Faults, cause: Cause) -> Cause:
    if cause.diagnosis.place or cause.is_a_missing_name or not cause.charges:
        return cause
    if (cause.step.runs or cause.step.recovers) and cause.failure.outcome.status is Status.RETURNED:
        # The cases that pass run the same lines.
        return cause
    seen = Sighting(cause.failure.case, cause.diagnosis.mistake, cause.diagnosis.rule)
    place = likely_place(faults.mender, faults.final, cause.charges[0], seen)
    return replace(cause, diagnosis=replace(cause.diagnosis, place=place))


def _finding(faults: Faults, version: Version, cause: Cause) -> Finding:
    """`cause` was found in `version`, which the student may not be able to see yet."""
    trial, failure = faults.original.trial, cause.failure
    finding = finding_for(cause, trial.assignment, trial.runner.submission)
    if version is faults.original or finding.input is None or finding.mistake == "state-leak":
        return finding
    own = Inquiry(trial, trial.attempts[cause.step.name]).record(failure.case).outcome
    if own[:3] == failure.outcome[:3] and own.stack[-1:] == failure.outcome.stack[-1:]:
        return finding
    words = ("mistake", "is") if len(version.program.edits) == 1 else ("mistakes", "are")
    first, *quoted = finding.message.split("\n")
    message = "\n".join([f"{first} {_BEHIND.format(*words)}", *quoted])
    return replace(finding, message=message, explainable=False)
