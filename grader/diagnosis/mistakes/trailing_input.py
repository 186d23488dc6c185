"""Bad input that gets an answer because the parser stops before its end."""

from grader.diagnosis.evidence import Diagnosis, Evidence
from grader.diagnosis.prober import Observation


def trailing_input(evidence: Evidence) -> Diagnosis | None:
    count = evidence.answered_prefix if evidence.accepted and not evidence.good else None
    if count is None:
        return None
    if not evidence.tokens[count].symbol and _only_the_lexer_stops(evidence, count):
        return None
    # Where most tokens can go on a sentence, only one such as `)` makes a parser stop.
    if not evidence.ignores_token_between(evidence.lexemes[:count], []) and not _has_stopped(
        evidence
    ):
        return None
    return Diagnosis(
        "trailing-input",
        "Your parser reads a whole sentence, then returns without looking at what is left.",
        f"Once {evidence.grammar.start} is parsed, what should the next token be?",
        evidence.tokens[count].position,
        "your parser stopped before this",
        place=evidence.returned_at,
        explains=lambda other: not other.is_good_input and _has_valid_prefix(evidence, other),
    )


def _only_the_lexer_stops(evidence: Evidence, count: int) -> bool:
    """A parser that refuses every token left over does look: it is not given this character."""
    accepted = evidence.accepts_wrong_tokens(evidence.lexemes[:count], [])
    return bool(accepted) and not any(accepted)


def _has_stopped(evidence: Evidence) -> bool:
    """Whether the answer stays the same, whatever else follows."""
    speller = evidence.speller
    longer = (speller.join([evidence.text, each[0], each[0]]) for each in speller.plain.values())
    seen = evidence.prober.ask_about(longer)
    return bool(seen) and all(each.outcome[:2] == evidence.outcome[:2] for each in seen)


def _has_valid_prefix(evidence: Evidence, seen: Observation) -> bool:
    error = evidence.answer_key.read(seen.text).error
    case = evidence.prober.case(seen.text[: error.position].rstrip(" ")) if error else None
    return case is not None and case.expected is not None
