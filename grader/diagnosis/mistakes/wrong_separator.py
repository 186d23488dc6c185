"""A list that is accepted with a separator too many, or one too few."""

from grader.diagnosis.evidence import Diagnosis, Evidence
from reference.grammar import Role
from reference.trees import ParseTree

_SEPARATORS = (",", ";")


def wrong_separator(evidence: Evidence) -> Diagnosis | None:
    position, lexemes = evidence.error_position, evidence.lexemes
    if evidence.good or not evidence.accepted or position is None:
        return None
    at = sum(token.position < position for token in evidence.tokens)
    for index in (each for each in (at - 1, at) if 0 <= each < len(lexemes)):
        without = evidence.speller.join([*lexemes[:index], *lexemes[index + 1 :]])
        if lexemes[index] in _SEPARATORS and evidence.would_be_right_for(without):
            return _extra(evidence, index)
    for separator in filter(evidence.speller.symbols_of, _SEPARATORS):
        text = evidence.speller.join([*lexemes[:at], separator, *lexemes[at:]])
        if evidence.would_be_right_for(text) and (owner := _list_with(evidence, text, at)):
            return Diagnosis(
                "missing-separator",
                f"Two items need a {separator!r} between them. Your parser takes them without.",
                "What must you see before you go round for another item?",
                position,
                f"{separator!r} must come before this",
                owner,
                cause=owner,
            )
    return None


def _extra(evidence: Evidence, index: int) -> Diagnosis | None:
    """Unless the parser would pass over any token there."""
    before, after = evidence.lexemes[:index], evidence.lexemes[index + 1 :]
    accepted = evidence.accepts_wrong_tokens(before, after)
    if 2 * sum(accepted) > len(accepted) + 1:
        return None
    separator = evidence.lexemes[index]
    return Diagnosis(
        "extra-separator",
        f"A {separator!r} stands only between two items. Your parser takes one with no item.",
        f"Once you have taken a {separator!r}, what must come next?",
        evidence.tokens[index].position,
        "this one is too many",
        cause=(separator, *after[:1]),
    )


def _list_with(evidence: Evidence, text: str, index: int) -> str | None:
    """The rule in which the token at `index` parts two items, and does not just end one."""
    reading = evidence.answer_key.read(text)
    if not reading.parse_tree or not reading.tokens:
        return None
    token, trees = reading.tokens[index], list(reading.parse_tree.walk())
    owner = next(each for each in trees if token in each.children)
    production = owner.production
    parents = (e for e in trees if any(isinstance(c, ParseTree) and c is owner for c in e.children))
    roles = {production.role, *(each.production.role for each in parents)}
    recurs = production.head in production.body or production.body[0] == token.symbol
    is_a_list = recurs or not roles.isdisjoint((Role.FIRST_ITEM, Role.NEXT_ITEM))
    return production.owner if is_a_list and owner.children[-1] != token else None
