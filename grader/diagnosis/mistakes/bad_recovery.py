"""A parser that must report every syntax error, and does not."""

from grader.diagnosis.clues.hangs import hangs, repeated
from grader.diagnosis.evidence import Diagnosis, Evidence
from grader.diagnosis.prober import Observation
from grader.judge.error_details import lines_of
from grader.languages.outcomes import Place, Status


def bad_recovery(evidence: Evidence) -> Diagnosis | None:
    is_after_an_error = evidence.step.recovers or (
        evidence.interface.recovers and not evidence.good and evidence.trace.raised
    )
    if is_after_an_error and evidence.outcome.status is Status.HUNG:
        turn = repeated(evidence.trace.recent)
        return Diagnosis(
            "infinite-loop",
            "After an error, your parser starts again without getting further in the input.",
            "Recovery must pass at least one token each time, and stop at the end of the input.",
            place=Place(*min(turn)[1:], "") if turn else None,
            cause="recovery",
            explains=hangs,
            title="Recovery goes round for ever",
        )
    if not evidence.step.recovers or evidence.outcome.status is not Status.RETURNED:
        return None
    broken, told = _lines(evidence.failure)
    kind, raised = _kind(evidence.failure), evidence.trace.raised
    mistake, title, message, next_step = {
        "none": (
            "other",
            "No error is reported",
            f"Line {broken[0]} is broken, but your code reports no error with a line.",
            "Report each error as the handout says, with the number of its line.",
        ),
        "first": (
            "stops-at-first-error",
            "Parsing stops at the first error",
            f"You report line {broken[0]}, but line {broken[-1]} is broken too.",
            "Note the error, skip to the start of the next statement, and parse on.",
        ),
        "missed": (
            "bad-recovery",
            "An error is missed",
            f"Line {min(set(broken) - set(told), default=0)} is broken, but is not reported.",
            "Where does your parser go on after an error? Count lines from 1.",
        ),
        "spurious": (
            "bad-recovery",
            "Right code is reported as wrong",
            f"Line {min(set(told) - set(broken), default=0)} is right, but is reported.",
            "After an error, go on only at the start of a statement. Count lines from 1.",
        ),
    }[kind]
    place = raised[-1][1] if raised and kind == "spurious" else None
    return Diagnosis(
        mistake,
        message,
        next_step,
        place=place,
        cause="recovery",
        explains=lambda other: other.outcome.status is Status.RETURNED,
        title=title,
    )


def _lines(seen: Observation) -> tuple[list[int], list[int]]:
    return lines_of(seen.case.expected or ""), lines_of(seen.outcome.value)


def _kind(seen: Observation) -> str:
    broken, told = _lines(seen)
    if not told:
        return "none"
    if set(told) - set(broken):
        return "spurious"
    return "first" if told == broken[:1] else "missed"
