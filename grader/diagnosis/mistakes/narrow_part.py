"""A part of a rule that takes less than the grammar allows there."""

from grader.diagnosis.clues.operators import is_sign, operators_used
from grader.diagnosis.clues.refusals import first_own_token, gives_up
from grader.diagnosis.evidence import PASSING_SEARCHED, Diagnosis, Evidence
from reference.grammar import Role
from reference.trees import ParseTree


def narrow_part(evidence: Evidence) -> Diagnosis | None:
    """As when brackets hold a term, where the grammar has a whole expression."""
    tree = gives_up(evidence)
    shortest = evidence.answer_key.oracle.analysis.shortest
    parts = [
        (parent, child)
        for parent in (tree.walk() if tree else ())
        for child in parent.children[parent.production.role is not Role.FIRST_ITEM :]
        if isinstance(child, ParseTree) and child.production.role in (Role.RULE, Role.LEVEL)
        if child.end - child.start > len(shortest[child.production.head])
    ]
    for parent, part in sorted(parts, key=lambda pair: pair[1].end - pair[1].start):
        simpler = evidence.shortened(evidence.text, part)
        if any(each.right for each in evidence.prober.ask_about([simpler])):
            return _narrow_operand(evidence, parent, part, simpler) or _narrow(
                evidence, parent, part, simpler
            )
    return _works_elsewhere(evidence, tree) if tree else None


def _text_of(evidence: Evidence, part: ParseTree) -> str:
    return evidence.speller.join(evidence.lexemes[part.start : part.end])


def _narrow(evidence: Evidence, parent: ParseTree, part: ParseTree, simpler: str) -> Diagnosis:
    rule, owner = part.production.head, parent.production.owner
    return Diagnosis(
        "other",
        f"Your parser takes {simpler!r}, but not {_text_of(evidence, part)!r} as the {rule} in it.",
        f"Any {rule} may stand here. Follow it down from {owner}: which functions do you call "
        "for it, and on which tokens?",
        evidence.tokens[part.start].position,
        f"the {rule} starts here",
        owner,
        cause=parent.production,
        title="Good input is rejected",
    )


def _narrow_operand(
    evidence: Evidence, parent: ParseTree, part: ParseTree, simpler: str
) -> Diagnosis | None:
    """An operand is parsed at too tight a level, so the operator in it is left over."""
    operators = operators_used(evidence)
    if part.end != parent.end or not any(tree is parent for tree, _ in operators):
        return None
    # Where no sign announces the operand, the parser may only have overlooked its first token.
    is_announced = any(is_sign(evidence, child) for child in parent.children)
    inside = (at for tree, at in operators if part.start <= tree.start and tree.end == part.end)
    at = next((each for each in inside if is_announced or each > part.start), None)
    rule, owner = part.production.head, parent.production.owner
    reach = evidence.answer_key.oracle.analysis.left_reach
    # The value of an assignment is no operand: a statement cannot stand where it does.
    if at is None or not (parent.production.source or rule in (owner, *reach[owner])):
        return None
    return Diagnosis(
        "precedence",
        f"Your parser takes {simpler!r}, but not {_text_of(evidence, part)!r} as the last operand "
        "in it. The operator in that operand binds more tightly, so it belongs there.",
        "Which function parses each operand? Compare it with the rule.",
        evidence.tokens[at].position,
        "this should be applied first",
        owner,
        cause=parent.production,
        title="An operand is cut short",
    )


def _works_elsewhere(evidence: Evidence, root: ParseTree) -> Diagnosis | None:
    """As when parsing starts at too low a rule, and only brackets lead to the highest."""
    shortest = evidence.answer_key.oracle.analysis.shortest
    longer = (e for e in root.walk() if e.end - e.start > len(shortest[e.production.head]))
    choices = [each for each in longer if len(each.children) > 1]
    if len(choices) != 1:
        return None
    use, rule = choices[0], choices[0].production.owner
    passing = evidence.passing[:PASSING_SEARCHED]
    works = next((each for each in passing if evidence.uses(each, use.production)), None)
    if works is None:
        return None
    return Diagnosis(
        "other",
        f"Your parser takes {works.text!r}, but not the same form of {rule} here.",
        "Follow both inputs. Which functions does your parser pass through on the way to each?",
        evidence.tokens[min(first_own_token(use), len(evidence.tokens) - 1)].position,
        "this works in another place",
        rule,
        cause=rule,
        title="Good input is rejected",
    )
