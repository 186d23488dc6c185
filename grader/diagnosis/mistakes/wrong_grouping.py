"""Precedence or associativity: the right parts, nested wrongly."""

from collections import Counter
from itertools import combinations

from grader.diagnosis.clues.operators import operators_used
from grader.diagnosis.clues.regrouped_values import is_value_of_another_grouping
from grader.diagnosis.clues.wrong_trees import answers_wrongly, first_difference, shape
from grader.diagnosis.evidence import Diagnosis, Evidence
from grader.spec.model import Task
from grader.values import plain
from grader.values import text_answers as text
from grader.values.plain import Plain, children_of, label_of, tag_of
from reference.grammar import Role
from reference.lexer import Token
from reference.trees import ParseTree


def regrouped(evidence: Evidence) -> Diagnosis | None:
    if not answers_wrongly(evidence, Task.TREE, Task.RULE, Task.VALUE):
        return None
    operators = operators_used(evidence)
    if len(operators) < 2 or "tree" in evidence.step.needs:
        return None
    if not _has_same_parts(evidence) and not is_value_of_another_grouping(evidence):
        return None
    (inner, inner_at), (outer, outer_at) = operators[:2]
    if inner.production.role is Role.RULE and inner.production.head == outer.production.head:
        # The two `not`s of `not a and not b` are no chain: each competes with the `and`.
        around = (e for e in operators[1:] if e[0].start <= inner.start and inner.end <= e[0].end)
        outer, outer_at = next(around, operators[1])
    rule, other_rule = inner.production.owner, outer.production.owner
    if evidence.answer_key.assignment.solution_oracle:
        # The solution settles the grouping, so the grammar cannot say which way is right.
        return Diagnosis(
            "associativity" if rule == other_rule else "precedence",
            "Your answer has the right parts, but groups them in another way.",
            "What does the handout say of the order in which these operators apply?",
            title="Operators group the wrong way",
        )
    if rule == other_rule:
        side = "left" if inner.start == outer.start else "right"
        return Diagnosis(
            "associativity",
            f"A chain in {rule} groups to the {side}. Your parser groups it the other way.",
            "A loop that keeps the tree so far groups to the left; a call for all the rest groups "
            "to the right. Which does the rule ask for?",
            _position(evidence, outer_at),
            "this should be applied last",
            rule,
            cause=rule,
            explains=lambda seen: _has_a_chain(Evidence(evidence.prober, seen), rule),
        )
    # The rule that the other leads to without any brackets is the one that binds more tightly.
    if inner.start >= outer.end or inner.end <= outer.start:
        order = list(dict.fromkeys(each.owner for each in evidence.grammar.productions)).index
        if order(rule) < order(other_rule):
            rule, other_rule, inner_at, outer_at = other_rule, rule, outer_at, inner_at
    return Diagnosis(
        "precedence",
        f"The {rule} here must be put together first, as a part of the {other_rule}. "
        "Your parser groups them the other way.",
        f"Which function parses each operand in {rule} and in {other_rule}? Check the rules.",
        _position(evidence, inner_at),
        "this should be applied first",
        rule,
    )


def dangling_part(evidence: Evidence) -> Diagnosis | None:
    """An `else` that goes to the outer of two `if`s."""
    whole = evidence.reading.parse_tree
    if not whole or not answers_wrongly(evidence, Task.TREE, Task.RULE):
        return None
    if evidence.answer_key.assignment.solution_oracle or not _has_same_parts(evidence):
        return None
    uses = (e for e in whole.walk() if e.production.role is Role.RULE)
    opened = [(e, parts) for e in uses if (parts := _parts(e)) and isinstance(parts[0], Token)]
    for (outer, short), (inner, long) in combinations(opened, 2):
        opener = evidence.tokens[outer.start].text
        is_at_its_end = outer.start < inner.start and outer.end == inner.end
        is_longer = len(long) > len(short) > 1 and all(map(_is_alike, short[:-1], long))
        if is_at_its_end and is_longer and opener.isalpha():
            more = long[len(short)]
            part = more if isinstance(more, Token) else evidence.tokens[more.start]
            return Diagnosis(
                "associativity",
                f"This {part.text!r} belongs to the nearest {opener!r} before it, the inner one. "
                "Your tree has it elsewhere.",
                f"The inner {opener!r} is finished first. Does it look for {part.text!r} then?",
                part.position,
                f"the inner {opener!r} takes this",
                inner.production.owner,
                title=f"{part.text!r} goes to the wrong {opener!r}",
            )
    return None


def _parts(tree: ParseTree) -> list[ParseTree | Token]:
    return [e for e in tree.children if isinstance(e, Token) or e.start < e.end]


def _is_alike(one: ParseTree | Token, other: ParseTree | Token) -> bool:
    symbols = [each.symbol if isinstance(each, Token) else None for each in (one, other)]
    return symbols[0] == symbols[1]


def _has_a_chain(evidence: Evidence, rule: str) -> bool:
    owners = [tree.production.owner for tree, _ in operators_used(evidence)]
    return evidence.good and owners.count(rule) > 1


def _position(evidence: Evidence, index: int) -> int:
    return evidence.tokens[min(index, len(evidence.tokens) - 1)].position


def _tips(value: Plain) -> list[str]:
    if not tag_of(value):
        return [repr(value)]
    return [tip for child in children_of(value) for tip in _tips(child)]


def _has_same_parts(evidence: Evidence) -> bool:
    """Whether the student's tree is made of the right parts, nested differently."""
    expected, actual = evidence.expected, evidence.actual
    if evidence.step.task is Task.VALUE:
        return False
    if evidence.step.compare:
        return type(actual) is str and text.is_regrouping(expected, actual)
    if Counter(map(repr, plain.leaves(expected))) == Counter(map(repr, plain.leaves(actual))):
        if shape(expected, labels=True) != shape(actual, labels=True):
            return True
        # With equal operands, the other grouping of a chain looks just like swapped children.
        wanted = first_difference(expected, actual)[0]
        is_chain = label_of(wanted) in map(label_of, filter(tag_of, children_of(wanted)))
        return is_chain and all(_keeps_order(evidence, e) for e, _ in operators_used(evidence)[:2])
    same_tips = Counter(_tips(expected)) == Counter(_tips(actual))
    return same_tips and shape(expected, units=False) != shape(actual, units=False)


def _keeps_order(evidence: Evidence, operator: ParseTree) -> bool:
    """Whether the student gets this operator right between two operands that differ."""
    for tree, tokens in evidence.passing_uses(operator.production):
        operands = [child for child in tree.children if isinstance(child, ParseTree)]
        texts = {tuple(each.text for each in tokens[e.start : e.end]) for e in operands}
        if len(texts) == len(operands):
            return True
    return False
