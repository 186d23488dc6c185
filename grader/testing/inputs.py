"""A grammar's Hypothesis strategies, for anyone's properties."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

from grader import UsageError
from grader.spec.loading import load_assignment
from grader.spec.model import Assignment, Task
from grader.suite.answer_key import AnswerKey, UnjudgedError
from grader.suite.fairness import MAX_BACKTRACKING_CALLS, Fairness
from grader.suite.spelling import Speller
from grader.testing.answers import as_python
from grader.values import plain
from reference.errors import LimitError

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

under_test: list[Assignment] = []
"""The assignment that this run of pytest is about, if any."""


def valid_inputs(
    assignment: str | os.PathLike[str] | None = None,
) -> "SearchStrategy[tuple[str, Any]]":
    """Pairs of a text of the language and its tree, as `oracle.tree` gives it."""
    from grader.suite.strategies import valid_texts

    judge = _Judge(assignment)
    return valid_texts(judge.speller).map(judge.with_tree).filter(bool)


def invalid_inputs(assignment: str | os.PathLike[str] | None = None) -> "SearchStrategy[str]":
    """Texts that are one token away from the language."""
    from grader.suite.strategies import edited_texts

    judge = _Judge(assignment)
    return edited_texts(judge.speller).filter(judge.is_bad_edit).map(lambda pair: pair[0])


class _Judge:
    """Lets through only what the generated suite would ask of a student."""

    def __init__(self, named: str | os.PathLike[str] | None) -> None:
        if named is not None:
            assignment = load_assignment(named if isinstance(named, str) else Path(named))
        elif under_test:
            assignment = under_test[-1]
        else:
            raise UsageError("name the assignment, or run pytest with --rdgrade ASSIGNMENT")
        self.answer_key, self.speller = AnswerKey(assignment), Speller(assignment)
        self.fairness = Fairness(self.answer_key, self.speller)

    def _is_fair_sentence(self, text: str) -> bool:
        try:
            reading = self.answer_key.read(text)
        except LimitError:
            return False
        if reading.error or not reading.parse_tree or self.fairness.is_debatable(text):
            return False
        return self.fairness.backtracking_calls(reading.parse_tree) <= MAX_BACKTRACKING_CALLS

    def with_tree(self, text: str) -> Any:
        answer_key, assignment = self.answer_key, self.answer_key.assignment
        if not self._is_fair_sentence(text) or not answer_key.read(text).has_tree:
            return None
        stage = assignment.interface.stage(Task.TREE)
        if stage and assignment.solution_oracle and not assignment.solution_oracle.exists():
            raise UsageError("these trees come from the solution, which no release holds")
        try:
            written = answer_key.expected(stage, text) if stage else answer_key.written_tree(text)
        except UnjudgedError:
            return None
        return written and (text, as_python(plain.read(written)))

    def is_bad_edit(self, pair: tuple[str, str]) -> bool:
        text, base = pair
        if not self._is_fair_sentence(base) or self.fairness.is_debatable(text):
            return False
        return self.answer_key.read(text).error is not None
