"""The oracle's answers as text in a course's own form."""

from typing import Any

from grader.spec.model import Assignment, Step, Task
from grader.values.text_answers import tidied
from reference.trees import Node


def text_of(assignment: Assignment, step: Step, tree: Any) -> str:
    subject = assignment.oracle.evaluator.evaluate(tree) if step.task is Task.VALUE else tree
    shown = assignment.show.evaluate(subject)
    if isinstance(shown, Node):
        raise TypeError(
            f"{shown.label} is a node and no text: say how it is printed under `show`,"
            " or let your solution give the answers with `oracle: solution`"
        )
    return tidied("\n".join(map(str, shown)) if isinstance(shown, list) else str(shown))


def token_lines(tokens: list[Any]) -> str:
    """A token that is a tuple is printed with a space between its parts."""
    lines = (" ".join(map(str, each)) if type(each) is tuple else str(each) for each in tokens)
    return tidied("\n".join(lines))
