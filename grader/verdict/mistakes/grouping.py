"""Good input that gets the wrong tree or value."""

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import combinations
from typing import Any

from grader import values, wire
from grader.runner.outcomes import Place
from grader.spec.model import Task
from grader.values import Plain, children_of, items_of, label_of, tag_of
from grader.verdict.comparing import is_right
from grader.verdict.evidence import Diagnosis, Evidence, last
from grader.verdict.inquiry import Observation
from grader.verdict.mistakes.operators import operators_used
from reference.errors import OracleError
from reference.trees import Node, ParseTree

_MOST_REGROUPED = 9


def _answers_wrongly(evidence: Evidence, *tasks: Task) -> bool:
    return evidence.good and evidence.accepted and evidence.step.task in tasks


def regrouped(evidence: Evidence) -> Diagnosis | None:
    if not _answers_wrongly(evidence, Task.TREE, Task.RULE, Task.VALUE):
        return None
    operators = operators_used(evidence)
    if len(operators) < 2 or "tree" in evidence.step.needs:
        return None
    tests = (_has_same_parts, _is_value_of_a_rotation, _is_value_with_brackets)
    if not any(test(evidence) for test in tests):
        return None
    (inner, inner_at), (outer, outer_at) = operators[:2]
    rule, other_rule = inner.production.owner, outer.production.owner
    place = builder(evidence)
    if evidence.examiner.assignment.stand_in:
        # The solution settles the grouping, so the grammar cannot say which way is right.
        return Diagnosis(
            "associativity" if rule == other_rule else "precedence",
            "Operators group the wrong way",
            "Your answer has the right parts, but groups them in another way.",
            "What does the handout say of the order in which these operators apply?",
            place=place,
        )
    if rule == other_rule:
        side = "left" if inner.start == outer.start else "right"
        return Diagnosis(
            "associativity",
            "Operators group the wrong way",
            f"A chain in {rule} groups to the {side}. Your parser groups it the other way.",
            "A loop that keeps the tree so far groups to the left; a call for all the rest groups "
            "to the right. Which does the rule ask for?",
            _position(evidence, outer_at),
            "this should be applied last",
            rule,
            place,
            cause=rule,
        )
    # The rule that the other leads to without any brackets is the one that binds more tightly.
    if inner.start >= outer.end or inner.end <= outer.start:
        order = evidence.grammar.named_rules.index
        if order(rule) < order(other_rule):
            rule, other_rule, inner_at, outer_at = other_rule, rule, outer_at, inner_at
    return Diagnosis(
        "precedence",
        "Operators bind in the wrong order",
        f"The {rule} here must be put together first, as a part of the {other_rule}. "
        "Your parser groups them the other way.",
        f"Which function parses each operand in {rule} and in {other_rule}? Check the rules.",
        _position(evidence, inner_at),
        "this should be applied first",
        rule,
        place,
    )


def _position(evidence: Evidence, index: int) -> int:
    return evidence.tokens[min(index, len(evidence.tokens) - 1)].position


def _shape(value: Plain, labels: bool = False, units: bool = True) -> str:
    """`value` without the order of children, and perhaps without labels or one-child nodes."""
    if not tag_of(value):
        return repr(value)
    parts = sorted(_shape(child, labels, units) for child in children_of(value))
    if len(parts) == 1 and not units:
        return parts[0]
    return f"{label_of(value) if labels else ''}({','.join(parts)})"


def _tips(value: Plain) -> list[str]:
    if not tag_of(value):
        return [repr(value)]
    return [tip for child in children_of(value) for tip in _tips(child)]


def _has_same_parts(evidence: Evidence) -> bool:
    """Whether the student's tree is made of the right parts, nested differently."""
    expected, actual = evidence.expected, evidence.actual
    if evidence.step.task is Task.VALUE:
        return False
    if Counter(map(repr, values.leaves(expected))) == Counter(map(repr, values.leaves(actual))):
        # With equal operands, the other grouping looks just like swapped children.
        keeps_order = all(_keeps_order(evidence, tree) for tree, _ in operators_used(evidence)[:2])
        return keeps_order or _shape(expected, labels=True) != _shape(actual, labels=True)
    same_tips = Counter(_tips(expected)) == Counter(_tips(actual))
    return same_tips and _shape(expected, units=False) != _shape(actual, units=False)


def _keeps_order(evidence: Evidence, operator: ParseTree) -> bool:
    """Whether the student gets this operator right between two operands that differ."""
    for tree, tokens in evidence.passing_uses(operator.production):
        operands = [child for child in tree.children if isinstance(child, ParseTree)]
        texts = {tuple(each.text for each in tokens[e.start : e.end]) for e in operands}
        if len(texts) == len(operands):
            return True
    return False


def _is_value_of_a_rotation(evidence: Evidence) -> bool:
    """Whether an oracle that groups one pair the other way gets the student's value."""
    assignment = evidence.examiner.assignment
    for tree in _rotations(evidence.reading.tree) if evidence.step.task is Task.VALUE else ():
        try:
            value = wire.encode(assignment.oracle.evaluator.evaluate(tree), 10_000)
        except (OracleError, wire.TooBigError):
            continue
        if is_right(assignment, evidence.step, value, evidence.outcome):
            return True
    return False


def _is_value_with_brackets(evidence: Evidence) -> bool:
    """Where the actions compute the value, there is no tree to rotate: `1-(2+3)` must show it."""
    lexemes, join, terminals = evidence.lexemes, evidence.speller.join, evidence.grammar.terminals
    if not evidence.passing or len(lexemes) > _MOST_REGROUPED:
        return False
    if isinstance(evidence.reading.tree, Node | list):
        return False
    for body in (each.body for each in evidence.grammar.productions if len(each.body) == 3):
        if body[0] not in terminals or body[2] not in terminals or body[1] in terminals:
            continue
        opener, closer = evidence.speller.lexemes(body[::2])
        whole = evidence.inquiry.case(join([opener, *lexemes, closer]))
        if whole and whole.expected == evidence.failure.case.expected:
            return any(
                evidence.would_be_right_for(
                    join([*lexemes[:start], opener, *lexemes[start:end], closer, *lexemes[end:]])
                )
                for start, end in combinations(range(len(lexemes) + 1), 2)
            )
    return False


def _rotations(tree: Any) -> Iterator[Any]:
    if not isinstance(tree, Node | list):
        return
    for index, child in enumerate(tree):
        yield from (_with(tree, index, rotated) for rotated in _rotations(child))
        if isinstance(tree, Node) and isinstance(child, Node):
            for inner, grandchild in enumerate(child[1:], 1):
                yield _with(child, inner, _with(tree, index, grandchild))


def _with(tree: Any, index: int, child: Any) -> Any:
    return type(tree)([*tree[:index], child, *tree[index + 1 :]])


def wrong_node(evidence: Evidence) -> Diagnosis | None:
    if not _answers_wrongly(evidence, Task.TREE, Task.RULE):
        return None
    expected, actual = evidence.expected, evidence.actual
    wanted, given = first_difference(expected, actual)
    signs = {
        text
        for rule in evidence.grammar.tokens
        if not rule.is_pattern
        for text in (rule.text, rule.name)
    }
    if not tag_of(wanted) and not tag_of(given) and {wanted, given} <= signs:
        message = f"The grouping is right, but the node holds {given!r} where {wanted!r} belongs."
    elif _shape(expected) != _shape(actual) or _sort_of(wanted) != _sort_of(given):
        return None
    elif label_of(wanted) != label_of(given):
        message = (
            f"The grouping is right, but the node is {label_of(given)}, not {label_of(wanted)}."
        )
    else:
        message = f"The children of {label_of(wanted) or 'this list'} are in the wrong order."
    place = builder(evidence)
    return Diagnosis(
        "wrong-node",
        "A node is built wrongly",
        message,
        "Find where this node is built, and compare its label and children with the handout.",
        rule=_rule_concerned(evidence),
        place=place,
        cause=place or label_of(wanted),
        explains=_wherever_its_operator_is(evidence),
    )


def _sort_of(value: Plain) -> str:
    return "node" if label_of(value) else tag_of(value)


def _wherever_its_operator_is(evidence: Evidence) -> Callable[[Observation], bool] | None:
    operators = operators_used(evidence)
    if len(operators) != 1:
        return None
    production = operators[0][0].production

    return lambda seen: evidence.uses(seen, production)


def _rule_concerned(evidence: Evidence) -> str | None:
    """The rule of the narrowest production with several symbols, or else of the last leaf."""
    trees = list(evidence.reading.parse_tree.walk()) if evidence.reading.parse_tree else []
    operators = [tree for tree, _ in operators_used(evidence)]
    return (
        operators[0].production.owner
        if operators
        else trees[-1].production.owner
        if trees
        else None
    )


def first_difference(expected: Plain, actual: Plain) -> tuple[Plain, Plain]:
    """The smallest pair of parts that holds all of the difference."""
    wanted, given = items_of(expected), items_of(actual)
    if tag_of(expected) and label_of(expected) == label_of(actual) and len(wanted) == len(given):
        differing = [pair for pair in zip(wanted, given, strict=True) if not values.same(*pair)]
        if len(differing) == 1:
            return first_difference(*differing[0])
    return expected, actual


def builder(evidence: Evidence) -> Place | None:
    """The telling line of the innermost call that returns the wrong part."""
    wrong = first_difference(evidence.expected, evidence.actual)[1]
    calls = [
        c for c in evidence.trace.calls if c.result and _holds(evidence.plain(c.result), wrong)
    ]
    if not calls:
        return None
    call = max(calls, key=lambda call: call.depth)
    own = [line for line in evidence.telling_lines() if line.function == call.place.function]
    exit_line = call.place._replace(line=call.left_at)
    return exit_line if exit_line in own else last(own) or exit_line


def _holds(value: Plain, part: Plain) -> bool:
    return value == part or any(_holds(item, part) for item in items_of(value))


def wrong_value(evidence: Evidence) -> Diagnosis | None:
    if not _answers_wrongly(evidence, Task.VALUE) or evidence.actual is None:
        return None
    has_tree = "tree" in evidence.step.needs
    if not has_tree and (len(operators_used(evidence)) > 1 or not evidence.passing):
        return None
    place = last(evidence.telling_lines()) or evidence.returned_at
    return Diagnosis(
        "wrong-value",
        "The value is wrong",
        "Your evaluator gets the right tree, and gives it the wrong value."
        if has_tree
        else "Your code accepts this input, but gives it the wrong value.",
        "Work out this small case by hand, then follow your code on it.",
        place=place if has_tree else None,
        cause=place if has_tree else None,
    )
