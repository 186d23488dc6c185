"""Good input that gets the wrong tree or value."""

from collections import Counter
from collections.abc import Callable

from grader import values
from grader.runner.outcomes import Place
from grader.spec.model import Task
from grader.values import Plain, children_of, items_of, label_of, tag_of
from grader.verdict.evidence import Diagnosis, Evidence, last
from grader.verdict.inquiry import Observation
from grader.verdict.mistakes.operators import competing_operators, is_sign, operators_used
from grader.verdict.mistakes.regrouped_values import is_value_of_another_grouping
from reference.grammar import Role
from reference.trees import ParseTree


def _answers_wrongly(evidence: Evidence, *tasks: Task) -> bool:
    return evidence.good and evidence.accepted and evidence.step.task in tasks


def regrouped(evidence: Evidence) -> Diagnosis | None:
    if not _answers_wrongly(evidence, Task.TREE, Task.RULE, Task.VALUE):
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
    place = builder(evidence, inner, outer)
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
            explains=lambda seen: _has_a_chain(Evidence(evidence.inquiry, seen), rule),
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


def _has_a_chain(evidence: Evidence, rule: str) -> bool:
    owners = [tree.production.owner for tree, _ in operators_used(evidence)]
    return evidence.good and owners.count(rule) > 1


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
        if _shape(expected, labels=True) != _shape(actual, labels=True):
            return True
        # With equal operands, the other grouping of a chain looks just like swapped children.
        wanted = first_difference(expected, actual)[0]
        is_chain = label_of(wanted) in map(label_of, filter(tag_of, children_of(wanted)))
        return is_chain and all(_keeps_order(evidence, e) for e, _ in operators_used(evidence)[:2])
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


def builder(evidence: Evidence, *suspects: ParseTree) -> Place | None:
    """The telling line of the innermost call that returns the wrong part.

    A line that runs only for one of the `suspects` tells most.
    """
    wrong = _wrong_part(evidence)
    calls = [each for each in evidence.parsing_calls if _holds(evidence.plain(each.result), wrong)]
    calls.sort(key=lambda call: -call.depth)
    if not calls:
        return None
    # An operand can have the wrong value by chance, but not the wrong tree.
    makers = calls if evidence.step.task is Task.VALUE else calls[:1]
    for lines in map(evidence.lines_for, suspects):
        lines = _beyond_the_operands(evidence, lines)
        for call in makers:
            if found := last(line for line in lines if line.function == call.place.function):
                return found
    call = calls[0]
    own = [line for line in evidence.telling_lines() if line.function == call.place.function]
    exit_line = call.place._replace(line=call.left_at)
    return exit_line if exit_line in own else last(own) or exit_line


def _wrong_part(evidence: Evidence) -> Plain:
    """A wrong leaf comes with its node: any helper may return a mere `True` or `'1'`."""
    wanted, given = evidence.expected, evidence.actual
    wrong = first_difference(wanted, given)[1]
    while not tag_of(wrong) and tag_of(given):
        pairs = zip(items_of(wanted), items_of(given), strict=True)
        wanted, part = next(pair for pair in pairs if not values.same(*pair))
        if not tag_of(part):
            return given
        given = part
    return wrong


def _beyond_the_operands(evidence: Evidence, lines: list[Place]) -> list[Place]:
    """Those of `lines` that do not run on an operand by itself, whose value may be the same."""
    operators = [tree for tree, _ in operators_used(evidence)]
    for operator in operators[:2] if evidence.step.task is Task.VALUE else ():
        for part in (each for each in operator.children if isinstance(each, ParseTree)):
            is_plain = not any(part.start <= e.start and e.end <= part.end for e in operators)
            if is_plain and not is_sign(evidence, part):
                lines = evidence.lines_beyond(evidence.alone(part), lines) or lines
    return lines


def _holds(value: Plain, part: Plain) -> bool:
    return values.same(value, part) or any(_holds(item, part) for item in items_of(value))


def wrong_value(evidence: Evidence) -> Diagnosis | None:
    if not _answers_wrongly(evidence, Task.VALUE) or evidence.actual is None:
        return None
    has_tree = "tree" in evidence.step.needs
    if not has_tree and (len(competing_operators(evidence)) > 1 or not evidence.passing):
        return None
    place = _evaluated_at(evidence)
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


def _evaluated_at(evidence: Evidence) -> Place | None:
    telling = evidence.telling_lines()
    if len(operators_used(evidence)) > 1:
        # No part of the smallest input fails alone, so the fault is in the last operator.
        for call in evidence.trace.calls:
            exit_line = call.place._replace(line=call.left_at)
            if call.result == evidence.outcome.value and exit_line in telling:
                return exit_line
    return last(telling) or evidence.returned_at
