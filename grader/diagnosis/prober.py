"""Puts further questions to one step of a submission, to learn why it failed."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property, lru_cache
from itertools import islice, repeat
from typing import NamedTuple

from grader.judge.hang_budget import QUICK_HANGS
from grader.judge.judge import Judge, StepResult
from grader.judge.schedule import TIME_AFTER_A_HANG
from grader.languages.outcomes import Outcome, Status
from grader.languages.request import TRACED_STEPS, Request, Tracing
from grader.suite.answer_key import AnswerKey, UnjudgedError
from grader.suite.cases import NO_TOKENS, Case
from grader.suite.fairness import Fairness
from grader.suite.node_shapes import Unshaper
from grader.suite.sentences import Sentences
from grader.suite.skills.features import Features
from grader.suite.spelling import Speller
from grader.values.runs import read_run
from reference.errors import OracleError

_ASKED_AT_ONCE = 200
_TIMEOUTS = 3
_WORK_OF_A_CASE = 40
"""Beside its characters."""


class BudgetSpentError(Exception):
    pass


class Observation(NamedTuple):
    case: Case
    outcome: Outcome
    right: bool

    @property
    def text(self) -> str:
        return self.case.text

    @property
    def is_good_input(self) -> bool:
        return self.case.expected is not None

    @property
    def must_fail(self) -> bool:
        return read_run(self.case.expected or "").failed

    @property
    def symptom(self) -> tuple[object, ...]:
        """Failures with different symptoms are taken to have different causes, until shown not."""
        outcome = self.outcome
        place = outcome.stack[-1:] if outcome.status is Status.CRASHED else ()
        return self.is_good_input, outcome.status, place and outcome.error, place


class Tools:
    """What is worked out from the grammar alone, and so serves a whole class."""

    def __init__(self, answer_key: AnswerKey) -> None:
        self.answer_key = answer_key
        self.speller = Speller(answer_key.assignment)
        self.fairness = Fairness(answer_key, self.speller)
        self.sentences = Sentences(answer_key.oracle.analysis)
        self.unshaped = Unshaper(answer_key.assignment.interface.nodes)
        self.cases: dict[tuple[str, str, str], Case | None] = {}
        self.simplifications: dict[str, tuple[set[str], list[str]]] = {}
        plain = self.speller.plain
        self.rank = {symbol: rank for rank, symbol in enumerate(plain)}
        self.simplest_lexemes = sorted((each[0] for each in plain.values()), key=len)[:12]
        self.is_untested = Features(answer_key).is_untested


tools_for = lru_cache(maxsize=2)(Tools)


class Prober:
    def __init__(self, judge: Judge, result: StepResult) -> None:
        self.tools = tools_for(judge.answer_key)
        self.judge = judge
        self.result = result
        self.step = result.step
        self._work_left: int | None = None
        self._seen: dict[Case, Observation] = {}
        self._recorded: dict[Case, Observation] = {}

    @cached_property
    def observations(self) -> list[Observation]:
        result = self.result
        rows = zip(result.cases, result.outcomes, result.right, strict=True)
        # There are thousands, and this is three times as quick as calling the class.
        return list(map(tuple.__new__, repeat(Observation), rows))

    @property
    def is_of_programs(self) -> bool:
        return self.step.runs and self.result.step_cases.run_rules.is_strict

    @contextmanager
    def budget(self, work: int) -> Iterator[None]:
        """Counted in inputs and their characters, so that every machine stops at the same point."""
        self._work_left = work
        try:
            yield
        finally:
            self._work_left = None

    def spend(self, text: str) -> None:
        if self._work_left is not None:
            self._work_left -= _WORK_OF_A_CASE + len(text)
            if self._work_left < 0:
                self._work_left = None
                raise BudgetSpentError

    def case(self, text: str, kind: str = "") -> Case | None:
        """None where the input would be unfair, or has no one right answer."""
        self.spend(text)
        key = self.step.name, text, kind
        if key not in self.tools.cases:
            self.tools.cases[key] = self._case(text, kind)
        return self.tools.cases[key]

    def _case(self, text: str, kind: str) -> Case | None:
        try:
            if self.tools.fairness.is_debatable(text):
                return None
            expected = self.tools.answer_key.expected(self.step, text, kind)
            if self.tools.is_untested(self.step, text, expected is not None):
                return None
            return Case(text, expected, kind=kind)
        except (UnjudgedError, OracleError):
            return None

    def cases(self, texts: Iterable[str], kind: str = "") -> Iterator[Case]:
        distinct, answer_key = iter(dict.fromkeys(texts)), self.tools.answer_key
        # Where a solution is the oracle, it is asked about no more than is needed.
        while batch := list(islice(distinct, _ASKED_AT_ONCE)):
            answer_key.prepare(self.step, filter(self._may_need_an_answer, batch))
            yield from filter(None, (self.case(text, kind) for text in batch))

    def _may_need_an_answer(self, text: str) -> bool:
        try:
            return not (self.step.runs and self.tools.answer_key.read(text).error)
        except OracleError:
            return False

    def ask(self, cases: Iterable[Case]) -> list[Observation]:
        """Runs those not yet seen in one process. Slow hangs leave some unanswered."""
        cases = list(cases)
        pending = [case for case in cases if case not in self._seen]
        while pending and self.judge.later_timeouts < _TIMEOUTS:
            answered = self.run(pending, fresh=self.judge.last_asked is not self)
            self.judge.last_asked = self
            self._seen.update((each.case, each) for each in answered)
            pending = pending[len(answered) :]
        return [self._seen[case] for case in cases if case in self._seen]

    def ask_about(self, texts: Iterable[str]) -> list[Observation]:
        return self.ask(self.cases(texts))

    def run(self, cases: list[Case], record: bool = False, fresh: bool = True) -> list[Observation]:
        """Runs `cases` in order, in a fresh copy of the submission unless told otherwise."""
        judge = self.judge
        judge.last_asked = None
        calls = self.result.calls[-1:] if cases[0].kind == NO_TOKENS else self.result.calls
        hangs = judge.hangs(calls)
        time, steps = TIME_AFTER_A_HANG if hangs else 1.0, TRACED_STEPS if record or hangs else 0
        tracing = Tracing.CALLS if record else Tracing.OFF
        outcomes = judge.run(Request(calls, time, steps, tracing=tracing, fresh=fresh), cases)
        last = outcomes[-1]
        self.judge.later_timeouts += last.status is Status.HUNG and last.reason not in QUICK_HANGS
        return [
            Observation(case, outcome, judge.passes(self.step, case, outcome))
            for case, outcome in zip(cases, outcomes, strict=False)
        ]

    def record(self, case: Case) -> Observation:
        """Runs `case` alone in a fresh copy, with a trace."""
        case = Case(case.text, case.expected, kind=case.kind)
        if case not in self._recorded:
            self._recorded[case] = self.run([case], record=True)[0]
            self.judge.last_asked = self
        return self._recorded[case]
