"""Where the oracle is a solution, a release has only the answers that its suite holds."""

import functools

from grader.spec.model import Assignment, Step
from grader.suite.answer_key import AnswerKey
from grader.suite.cache import suite_for
from grader.suite.cases import Suite
from grader.suite.frozen import SEED


def answer_key_for(assignment: Assignment, hidden: bool = False) -> AnswerKey:
    """Unless `hidden` is set, it knows only what a student's own copy would."""
    if assignment.frozen and assignment.solution_oracle:
        return _recalling(assignment, hidden)
    return AnswerKey.of(assignment)


@functools.lru_cache(maxsize=8)
def _recalling(assignment: Assignment, hidden: bool) -> AnswerKey:
    suite = suite_for(assignment, SEED)
    return _Recalling(assignment, suite if hidden else suite.public or suite)


class _Recalling(AnswerKey):
    def __init__(self, assignment: Assignment, suite: Suite) -> None:
        super().__init__(assignment)
        self._answers = {
            (step, case.text, case.kind): case.expected
            for step, cases in suite.cases.items()
            for case in cases
        }

    def expected(self, step: Step, text: str, kind: str = "") -> str | None:
        key = step.name, text, kind
        return self._answers[key] if key in self._answers else super().expected(step, text, kind)
