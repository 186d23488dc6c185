"""Tells a node or an object from a plain tuple, since all are written with a word first."""

import re
from collections.abc import Callable

from grader.spec.model import Assignment, Step, Task


def node_labels(assignment: Assignment, step: Step) -> Callable[[str], bool]:
    form = assignment.interface.token_format
    kinds = {token.kind for token in assignment.oracle.grammar.tokens}
    kinds |= set(form.end_words[:1] if form else ())
    kinds -= assignment.oracle.actions.shapes.keys()
    classes = re.findall(r"\b([A-Z]\w*)\(", form.token_call if form else "")
    has_nodes = step.task not in (Task.TOKENS, Task.HELPER)
    return lambda label: label in classes or (has_nodes and label not in kinds)
