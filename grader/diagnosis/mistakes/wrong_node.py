"""A tree with the right grouping, and a wrong label or order of children."""

from collections.abc import Callable

from grader.diagnosis.clues.operators import operators_used
from grader.diagnosis.clues.wrong_trees import answers_wrongly, first_difference, shape
from grader.diagnosis.evidence import Diagnosis, Evidence
from grader.diagnosis.prober import Observation
from grader.spec.model import Task
from grader.values.plain import Plain, label_of, tag_of


def wrong_node(evidence: Evidence) -> Diagnosis | None:
    if not answers_wrongly(evidence, Task.TREE, Task.RULE) or evidence.step.compare:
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
    elif shape(expected) != shape(actual) or _sort_of(wanted) != _sort_of(given):
        return None
    elif label_of(wanted) != label_of(given):
        message = (
            f"The grouping is right, but the node is {label_of(given)}, not {label_of(wanted)}."
        )
    else:
        message = f"The children of {label_of(wanted) or 'this list'} are in the wrong order."
    return Diagnosis(
        "wrong-node",
        message,
        "Find where this node is built, and compare its label and children with the handout.",
        rule=_rule_concerned(evidence),
        cause=label_of(wanted),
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
