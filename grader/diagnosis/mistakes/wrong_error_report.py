"""Bad input is rejected, but the error says the wrong thing."""

from grader.diagnosis.evidence import Diagnosis, Evidence
from grader.diagnosis.mistakes.other import why_bad
from grader.judge.error_details import detail_key, first_wrong_detail
from grader.spec.model import Task
from grader.values import plain

_COUNTING = {
    "position": "Count characters from 0.",
    "line": "Count lines from 1.",
    "column": "Count columns from 1.",
    "token number": "Count tokens from 0.",
    "expected token": "Name a token that could stand there.",
    "wording": "The handout gives the exact words.",
}


def wrong_error_report(evidence: Evidence) -> Diagnosis | None:
    if evidence.step.task is not Task.ERRORS or plain.tag_of(evidence.actual) != "dict":
        return None
    wrong, error = first_wrong_detail(evidence.expected, evidence.actual), evidence.reading.error
    if wrong is None or error is None:
        return None
    detail, _, given = wrong
    lacks_it = plain.tag_of(given) == "other"
    raised = evidence.trace.raised
    next_step = f"The error is at the first token that cannot go on the input. {_COUNTING[detail]}"
    if lacks_it and evidence.interface.errors:
        source = evidence.interface.errors.sources[detail_key(detail)]
        next_step = f"The grader reads it as `{source}`. Make every error have it."
    return Diagnosis(
        "other",
        "Your code rejects this input, as it should, but "
        + (f"its error has no {detail}." if lacks_it else f"gives the wrong {detail}."),
        next_step,
        error.position,
        why_bad(error),
        place=raised[-1][1] if raised else None,
        cause=detail,
        explains=lambda other: _wrong_detail(other.case.expected, other.outcome.value) == detail,
        title="The error report is wrong",
    )


def _wrong_detail(expected: str | None, actual: str) -> str | None:
    wrong = first_wrong_detail(plain.read(expected or "null"), plain.read(actual or "null"))
    return wrong[0] if wrong else None
