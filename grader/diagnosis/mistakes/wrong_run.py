"""A program that is parsed rightly, and runs wrongly."""

from grader.diagnosis.evidence import Diagnosis, Evidence
from grader.diagnosis.mistakes.other import hang_in_words, other
from grader.diagnosis.mistakes.token_boundary import token_boundary
from grader.diagnosis.prober import Observation
from grader.languages.outcomes import Status
from grader.values.runs import read_run

_TOKENS_AROUND_A_LEXEME = 5
_BY_HAND = "Run this program by hand, and then follow your code on it."


def wrong_run(evidence: Evidence) -> Diagnosis | None:
    if not evidence.prober.is_of_programs:
        return None
    if not evidence.good:
        return _not_refused(evidence)
    outcome, expected = evidence.outcome, read_run(evidence.failure.case.expected or "")
    if evidence.step.parses and not _is_past_the_parser(evidence):
        return None
    failure, place = evidence.interface.failure, None
    if outcome.status is Status.HUNG:
        message = f"This program ends, but on it your interpreter {hang_in_words(outcome)}."
        next_step = "What must change for it to end? See that your code changes it, and sees that."
        mistake, title = "infinite-loop", "A program never ends"
        return Diagnosis(mistake, message, next_step, explains=_hangs, title=title)
    if expected.failed and failure:
        how = "runs on" if evidence.accepted else f"ends with {outcome.error or 'another error'}"
        if not read_run(outcome.value).failed:
            message = f"This program must stop with a run-time error, but yours {how}."
            next_step = f"Find the step that cannot be done. Test for it, and {failure.advice}."
            title, place = "A run-time error is missed", evidence.raised_at
            return Diagnosis(
                "missed-run-time-error",
                message,
                next_step,
                place=place,
                cause=evidence.text,
                title=title,
            )
    if outcome.status is not Status.RETURNED:
        return other(evidence)
    if read_run(outcome.value).failed and not expected.failed:
        title, message = (
            "A right program fails",
            "It runs to its end, but yours stops with an error.",
        )
        raised = evidence.trace.raised
        place = raised[-1][1] if raised else place
    else:
        title, message = "A program runs wrongly", "Your interpreter gives it another result."
    return Diagnosis(
        "wrong-value", message, _BY_HAND, place=place, cause=evidence.text, title=title
    )


def _not_refused(evidence: Evidence) -> Diagnosis | None:
    """For what the solution checks before it runs a program, such as types."""
    if evidence.answer_key.read(evidence.text).error or evidence.outcome.status is Status.HUNG:
        return None
    return Diagnosis(
        "other",
        "The grammar allows this program, but a rule of the language does not.",
        f"Find that rule in the handout. Before the run, {evidence.interface.rejection.advice}.",
        explains=lambda seen: not (seen.is_good_input or evidence.answer_key.read(seen.text).error),
        title="A program must be refused",
    )


def _is_past_the_parser(evidence: Evidence) -> bool:
    """Where one call parses and runs, a refusal or a misread token is still the parser's."""
    if evidence.rejected:
        return False
    plainly = evidence.speller.join(evidence.lexemes)
    seen = evidence.prober.ask_about([plainly]) if plainly != evidence.text else []
    # In a longer program, any change of a token may lead to the same wrong result by chance.
    is_misread = len(evidence.tokens) <= _TOKENS_AROUND_A_LEXEME and token_boundary(evidence)
    return not any(each.right for each in seen) and not is_misread


def _hangs(other: Observation) -> bool:
    return other.outcome.status is Status.HUNG
