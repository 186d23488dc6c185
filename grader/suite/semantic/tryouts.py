"""Tries programs on the solution, and remembers what came of each."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from grader.languages.outcomes import Outcome, Status
from grader.spec.model import Step
from grader.suite.answer_key import AnswerKey
from grader.suite.semantic.templates import Lexemes
from grader.suite.spelling import Speller
from grader.values.runs import Run, read_run
from reference.errors import OracleError

_NUMBER = re.compile(r"(?<![\d.])(\d+)(?:\.0+)?(?![\d.]*\d)")
_MOST_TIMEOUTS = 25


class Tried(NamedTuple):
    text: str
    outcome: Outcome

    @property
    def run(self) -> Run | None:
        return read_run(self.outcome.value) if self.outcome.status is Status.RETURNED else None

    @property
    def ends_well(self) -> bool:
        return (run := self.run) is not None and not run.failed

    @property
    def answer(self) -> str:
        return f"{run.printed}\n{run.value}" if (run := self.run) else ""

    @property
    def numbers(self) -> list[int]:
        """Those in its answer, if it ends well."""
        found = _NUMBER.findall(self.answer.replace("\\n", " ")) if self.ends_well else []
        return [int(each) for each in found if len(each) < 10]


class Solution:
    def __init__(self, answer_key: AnswerKey, step: Step) -> None:
        self.answer_key, self.step = answer_key, step
        self.speller = Speller(answer_key.assignment)
        self.timeouts = 0

    @property
    def may_risk_a_loop(self) -> bool:
        """Where lines cannot be counted, each endless program costs its time limit."""
        return self.timeouts < _MOST_TIMEOUTS

    def is_grammatical(self, text: str) -> bool:
        try:
            return self.answer_key.read(text).error is None
        except OracleError:
            return False

    def text(self, ways: Iterable[Lexemes]) -> str | None:
        """The first that the grammar takes."""
        return next(filter(self.is_grammatical, map(self.speller.join, ways)), None)

    def run(self, texts: Sequence[str]) -> list[Tried]:
        outcomes = self.answer_key.solution_outcomes(self.step, texts)
        self.timeouts += sum(each.reason in ("cpu", "output") for each in outcomes)
        return list(map(Tried, texts, outcomes))
