"""An empty list that is refused, though the grammar allows it."""

from grader.diagnosis.evidence import Diagnosis, Evidence
from reference.grammar import Production

BRACKETS = ("()", "[]", "{}", "<>")


def can_repeat(evidence: Evidence, head: str, depth: int = 3) -> bool:
    """Whether the rule, or one just below it, calls itself."""
    productions = evidence.grammar.rules.get(head, ())
    parts = {symbol for each in productions for symbol in each.body}
    return head in parts or (depth > 0 and any(can_repeat(evidence, e, depth - 1) for e in parts))


def list_needs_item(evidence: Evidence, production: Production, index: int) -> Diagnosis:
    return Diagnosis(
        "list-needs-item",
        f"This list in {production.owner} may be empty, but your parser wants an item in it.",
        "Before you parse the first item, which token tells you that there is none?",
        evidence.tokens[index].position,
        "the list ends here, with no item",
        production.owner,
        cause=production,
        explains=lambda other: evidence.uses(other, production),
        title="An empty list is refused",
    )
