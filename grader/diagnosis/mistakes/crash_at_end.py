"""Code that reads past the end of its input."""

from grader.diagnosis.evidence import Diagnosis, Evidence
from grader.diagnosis.prober import Observation
from grader.languages.outcomes import ErrorKind


def is_about_none(evidence: Evidence) -> bool:
    return evidence.crashed and evidence.outcome.is_about_null


def crash_at_end(evidence: Evidence) -> Diagnosis | None:
    outcome = evidence.outcome
    ran_off = outcome.error_kind is ErrorKind.OUT_OF_RANGE or "StopIteration" in outcome.message
    if not evidence.crashed or "tree" in evidence.step.needs:
        return None
    if not (ran_off or is_about_none(evidence)) or not more_input_cures(evidence):
        return None
    wanted = (
        "a good input" if evidence.good else f"a bad input, on which it should {evidence.reject}"
    )
    return Diagnosis(
        "crash-at-end",
        f"Your code looks for more after the input has ended, and crashes. This is {wanted}.",
        "Check that something is left before you look at it.",
        len(evidence.text),
        "there is nothing more to read here",
        place=evidence.raised_at,
        cause=evidence.raised_at,
        explains=lambda other: _crashes_alike(other, evidence),
    )


def _crashes_alike(other: Observation, evidence: Evidence) -> bool:
    return other.symptom[1:] == evidence.failure.symptom[1:]


def more_input_cures(evidence: Evidence) -> bool:
    """Whether the crash goes away when the same text is followed by something wrong."""
    if evidence.failure.case.kind:
        return not evidence.tokens
    join, text = evidence.speller.join, evidence.text
    lexemes = [plain[0] for plain in evidence.speller.plain.values()]
    longer = [join([text, each]) for each in lexemes] + [
        text + " ",
        text + "\n",
        text + "@",
    ] * evidence.lexes
    if evidence.lexes:
        # An unclosed string runs to the end whatever follows, until something closes it.
        longer += [text + each[-1] for each in lexemes if len(each) > 1 and not each[-1].isalnum()]
    seen = evidence.prober.ask_about(longer)
    # That a good input works shows little, unless an index ran out.
    if evidence.outcome.error_kind is not ErrorKind.OUT_OF_RANGE and not evidence.good:
        seen = [each for each in seen if _fails_before_its_end(evidence, each)]
    return any(not _crashes_alike(each, evidence) for each in seen)


def _fails_before_its_end(evidence: Evidence, seen: Observation) -> bool:
    error = None if seen.is_good_input else evidence.answer_key.read(seen.text).error
    return error is not None and error.position < len(seen.text)
