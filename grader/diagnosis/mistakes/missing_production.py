"""An alternative of a rule that is never parsed."""

from grader.diagnosis.clues.refusals import first_own_token, gives_up
from grader.diagnosis.evidence import Diagnosis, Evidence
from grader.diagnosis.mistakes.chain_stops_early import chain
from grader.diagnosis.mistakes.list_needs_item import BRACKETS, can_repeat, list_needs_item
from grader.diagnosis.prober import Observation
from reference.grammar import Production, Role
from reference.trees import ParseTree

_LONGEST_QUOTE = 80


def _needs(evidence: Evidence, seen: Observation, production: Production) -> bool:
    """Whether the input uses `production`, or has the token that calls for it."""
    cue = next((symbol for symbol in production.body if symbol in evidence.grammar.terminals), None)
    return cue in (evidence.speller.symbols_of(seen.text) or ()) or evidence.uses(seen, production)


def missing_production(evidence: Evidence) -> Diagnosis | None:
    tree = gives_up(evidence)
    if tree is None:
        return None
    rules = evidence.grammar.rules
    choices = (each for each in tree.walk() if len(rules[each.production.head]) > 1)
    use = next((each for each in choices if not any(evidence.passing_uses(each.production))), None)
    if use is None:
        return None
    production = use.production
    if production.role is Role.NEXT_ITEM and rules[production.head][0].role is Role.FIRST_ITEM:
        return chain(evidence, [use])
    first = first_own_token(use)
    if not production.body and _is_an_empty_list(evidence, use):
        return list_needs_item(evidence, production, first)
    return Diagnosis(
        "missing-production",
        f"Your parser fails on every input that {_need_in_words(production)}.",
        f"Which token calls for this alternative of {production.owner}? What do you do on it?",
        evidence.tokens[first].position if first < len(evidence.tokens) else len(evidence.text),
        "this needs the missing alternative",
        production.owner,
        cause=production,
        explains=lambda other: _needs(evidence, other, production),
    )


def _is_an_empty_list(evidence: Evidence, use: ParseTree) -> bool:
    """Nothing stands between two brackets, where a repetition could."""
    before, after = evidence.lexemes[: use.start][-1:], evidence.lexemes[use.start :][:1]
    return "".join([*before, *after]) in BRACKETS and can_repeat(evidence, use.production.head)


def _need_in_words(production: Production) -> str:
    if production.role in (Role.ABSENT, Role.NO_ITEMS):
        if len(production.written) > _LONGEST_QUOTE:
            return f"leaves out the optional part of {production.owner}"
        return str(production).replace("leaving", "leaves", 1)
    if production.role is Role.NEXT_ITEM:
        return str(production).replace("repeating", "has", 1)
    return f"needs {production}"
