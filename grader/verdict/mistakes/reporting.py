"""The parse is right, and what the code says of it is not."""

from collections import Counter

from grader import values
from grader.spec.model import Task
from grader.verdict.comparing import production_key
from grader.verdict.error_reports import detail_key, first_wrong_detail
from grader.verdict.evidence import Diagnosis, Evidence
from grader.verdict.mistakes.other import why_bad

_COUNTING = {
    "position": "Count characters from 0.",
    "line": "Count lines from 1.",
    "column": "Count columns from 1.",
    "token number": "Count tokens from 0.",
    "expected token": "Name a token that could stand there.",
    "wording": "The handout gives the exact words.",
}


def wrong_error_report(evidence: Evidence) -> Diagnosis | None:
    if evidence.step.task is not Task.ERRORS or values.tag_of(evidence.actual) != "dict":
        return None
    wrong, error = first_wrong_detail(evidence.expected, evidence.actual), evidence.reading.error
    if wrong is None or error is None:
        return None
    detail, _, given = wrong
    lacks_it = values.tag_of(given) == "other"
    raised = evidence.trace.raised
    next_step = f"The error is at the first token that cannot go on the input. {_COUNTING[detail]}"
    if lacks_it and evidence.interface.errors:
        source = evidence.interface.errors.sources[detail_key(detail)]
        next_step = f"The grader reads it as `{source}`. Make every error have it."
    return Diagnosis(
        "other",
        "The error report is wrong",
        "Your code rejects this input, as it should, but "
        + (f"its error has no {detail}." if lacks_it else f"gives the wrong {detail}."),
        next_step,
        error.position,
        why_bad(error),
        place=raised[-1][1] if raised else None,
        cause=detail,
        explains=lambda other: _wrong_detail(other.case.expected, other.outcome.value) == detail,
    )


def _wrong_detail(expected: str | None, actual: str) -> str | None:
    wrong = first_wrong_detail(values.read(expected or "null"), values.read(actual or "null"))
    return wrong[0] if wrong else None


def wrong_productions(evidence: Evidence) -> Diagnosis | None:
    if evidence.step.task is not Task.PRODUCTIONS or not (evidence.good and evidence.accepted):
        return None
    if values.tag_of(evidence.actual) not in ("list", "tuple"):
        return None
    wanted, given = values.items_of(evidence.expected), values.items_of(evidence.actual)
    counts = Counter(map(production_key, wanted))
    counts.subtract(map(production_key, given))
    lacking = next((each for each in wanted if counts[production_key(each)] > 0), None)
    extra = next((each for each in given if counts[production_key(each)] < 0), None)
    if lacking is None and extra is None:
        message = "Your list has the right productions, in the wrong order."
    elif lacking is None:
        message = f"Your list has {values.show(extra)} more often than the derivation uses it."
    else:
        instead = "" if extra is None else f", and your list has {values.show(extra)} instead"
        message = (
            f"The derivation uses {values.show(lacking)}{instead or ', and your list lacks it'}."
        )
    return Diagnosis(
        "wrong-node",
        "The productions are listed wrongly",
        message,
        "Note each production as soon as it is chosen, before you parse its symbols.",
        cause=production_key(lacking),
    )
