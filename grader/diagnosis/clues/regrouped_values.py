"""Tells from values alone that operators are grouped in another way."""

import random
from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations, islice
from typing import Any

from grader.diagnosis.clues.operators import competing_operators, is_sign, operators_used
from grader.diagnosis.evidence import Evidence
from grader.judge.comparing import is_acceptance, is_right
from grader.spec.model import Task
from grader.suite.texts import text_of
from grader.values import wire
from reference.errors import OracleError
from reference.trees import Node

Grouping = Callable[[list[str]], str | None]
"""From lexemes to the value that they have when grouped in one wrong way, if they have one."""

_MOST_REGROUPED = 9
_VARIANTS = 16
_FAILURES_SEARCHED = 40


def is_value_of_another_grouping(evidence: Evidence) -> bool:
    """One value can be a coincidence, so the same grouping must fit other operands too."""
    shows_its_tree = evidence.step.task is not Task.VALUE and not evidence.step.compare
    if shows_its_tree and isinstance(evidence.reading.tree, Node | list):
        return False
    fits = partial(is_right, evidence.answer_key.assignment, evidence.step)
    for grouping in (*_rotated(evidence), *_bracketed(evidence)):
        value = grouping(evidence.lexemes)
        if value is None or not fits(value, evidence.outcome):
            continue
        variants = {evidence.speller.join(each): each for each in _with_other_operands(evidence)}
        seen = evidence.prober.ask_about(variants)
        answered = (e for e in seen if e.is_good_input and is_acceptance(evidence.step, e.outcome))
        pairs = ((grouping(variants[each.text]), each.outcome) for each in answered)
        if all(value is None or fits(value, outcome) for value, outcome in pairs):
            return not _an_operator_fails_alone(evidence)
    return False


def _an_operator_fails_alone(evidence: Evidence) -> bool:
    """Then its wrong value is the cause, since one operator has only one grouping."""
    used = {tree.production for tree, _ in operators_used(evidence)}
    wrong = (e for e in evidence.prober.observations if e.is_good_input and not e.right)
    for seen in islice(wrong, _FAILURES_SEARCHED):
        other = Evidence(evidence.prober, seen)
        found = competing_operators(other) if other.accepted else []
        if len(found) == 1 and found[0].production in used:
            return True
    return False


def _with_other_operands(evidence: Evidence) -> Iterator[list[str]]:
    plain, rules = evidence.speller.plain, evidence.grammar.rules
    choices = [plain[token.symbol] for token in evidence.tokens]
    for tree in evidence.reading.parse_tree.walk() if evidence.reading.parse_tree else ():
        body = tree.production.body
        if len(body) == 1 and body[0] in plain and not is_sign(evidence, tree):
            alike = (each.body for each in rules[tree.production.head] if len(each.body) == 1)
            choices[tree.start] = [e for (symbol,) in alike for e in plain.get(symbol, [])[:5]]
    choose = random.Random(0).choice
    for _ in range(_VARIANTS):
        yield [choose(each) for each in choices]


def _rotated(evidence: Evidence) -> Iterator[Grouping]:
    """Each way to group one pair of nodes the other way."""

    def value(number: int, lexemes: list[str]) -> str | None:
        try:
            tree = evidence.answer_key.read(evidence.speller.join(lexemes)).tree
            for rotated in islice(_rotations(tree), number, None):
                if evidence.step.compare:
                    answer = text_of(evidence.answer_key.assignment, evidence.step, rotated)
                else:
                    answer = evidence.answer_key.oracle.evaluator.evaluate(rotated)
                return wire.encode(answer, 10_000)
        except (OracleError, wire.TooBigError, TypeError):
            pass
        return None

    return (partial(value, number) for number, _ in enumerate(_rotations(evidence.reading.tree)))


def _bracketed(evidence: Evidence) -> Iterator[Grouping]:
    """Where the actions compute the value, there is no tree to rotate: `1-(2+3)` must show it."""
    count, terminals = len(evidence.lexemes), evidence.grammar.terminals
    if not evidence.passing or count > _MOST_REGROUPED:
        return
    if isinstance(evidence.reading.tree, Node | list):
        return

    def value(opener: str, closer: str, start: int, end: int, lexemes: list[str]) -> str | None:
        bracketed = [*lexemes[:start], opener, *lexemes[start:end], closer, *lexemes[end:]]
        case = evidence.prober.case(evidence.speller.join(bracketed))
        return case.expected if case else None

    for body in (each.body for each in evidence.grammar.productions if len(each.body) == 3):
        if body[0] not in terminals or body[2] not in terminals or body[1] in terminals:
            continue
        opener, closer = evidence.speller.lexemes(body[::2])
        if value(opener, closer, 0, count, evidence.lexemes) == evidence.failure.case.expected:
            for start, end in combinations(range(count + 1), 2):
                yield partial(value, opener, closer, start, end)


def _rotations(tree: Any) -> Iterator[Any]:
    if not isinstance(tree, Node | list):
        return
    for index, child in enumerate(tree):
        yield from (_with(tree, index, rotated) for rotated in _rotations(child))
        if isinstance(tree, Node) and isinstance(child, Node):
            # Two operators compete only for the operand between them, so none changes places.
            outer, inner = _operands(tree), _operands(child)
            facing = inner[-1:] * (index == outer[0]) + inner[:1] * (index == outer[-1])
            for at in dict.fromkeys(facing):
                yield _with(child, at, _with(tree, index, child[at]))


def _operands(node: Node) -> list[int]:
    """The indices of its children, but for a sign, a name or a part that is left out."""
    return [at for at, child in enumerate(node) if not isinstance(child, str | None)]


def _with(tree: Any, index: int, child: Any) -> Any:
    return type(tree)([*tree[:index], child, *tree[index + 1 :]])
