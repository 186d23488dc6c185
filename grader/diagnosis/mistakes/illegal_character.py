"""A character outside the language gets through."""

from grader.diagnosis.evidence import Diagnosis, Evidence
from grader.diagnosis.mistakes.token_boundary import joined_across_a_space, takes_in_a_stray
from reference.errors import LexError


def illegal_character(evidence: Evidence) -> Diagnosis | None:
    if evidence.good or not evidence.lexes or not evidence.accepted:
        return None
    position = _illegal_position(evidence)
    if position is None or joined_across_a_space(evidence) or takes_in_a_stray(evidence):
        return None
    text = evidence.text
    return Diagnosis(
        "illegal-character",
        f"{text[position]!r} may not stand here, but your lexer does not object to it.",
        f"What does your lexer do with a character that fits no token? It must {evidence.reject}.",
        position,
        "no token can hold this",
        explains=lambda other: isinstance(evidence.answer_key.tokenize(other.text), LexError),
    )


def _illegal_position(evidence: Evidence) -> int | None:
    error, text, speller = evidence.reading.error, evidence.text, evidence.speller
    if not isinstance(error, LexError):
        return None
    longer = [rule.text for rule in evidence.grammar.tokens if not rule.is_pattern]
    for symbol, variations in speller.variations.items():
        alike = (each for each, _ in variations if each[:1] == error.found)
        longer += (each for each in alike if speller.is_lexeme(each, symbol))
    if not any(each[0] == error.found for each in longer):
        # Where it takes several, as with NaN, the lexer knows a word that the language lacks.
        return error.position if sum(not each.symbol for each in evidence.tokens) == 1 else None
    # A token starts here, as a string does. Is one character inside it all that is wrong?
    inside = range(error.position + 1, len(text) - 1)
    # A backslash is legal there; it is what follows it that makes a bad escape.
    mended = (at for at in inside if speller.symbols_of(text[:at] + text[at + 1 :]))
    return next((at for at in mended if text[at] != "\\"), None)
