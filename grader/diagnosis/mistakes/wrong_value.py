"""Input that is parsed rightly, and gets the wrong value."""

from grader.diagnosis.clues.operators import competing_operators
from grader.diagnosis.clues.wrong_trees import answers_wrongly
from grader.diagnosis.evidence import Diagnosis, Evidence
from grader.spec.model import Task
from grader.values import plain


def wrong_value(evidence: Evidence) -> Diagnosis | None:
    if not answers_wrongly(evidence, Task.VALUE) or evidence.actual is None:
        return None
    has_tree = "tree" in evidence.step.needs
    if not has_tree and (len(competing_operators(evidence)) > 1 or not evidence.passing):
        return None
    return Diagnosis(
        "wrong-value",
        "Your evaluator gets the right tree, and gives it the wrong value."
        if has_tree
        else "Your code accepts this input, but gives it the wrong value.",
        "Work out this small case by hand, then follow your code on it.",
        cause=plain.label_of(_tree(evidence)) if has_tree else None,
    )


def _tree(evidence: Evidence) -> plain.Plain:
    return evidence.plain(evidence.answer_key.written_tree(evidence.text))
