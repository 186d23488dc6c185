"""Runs one step's cases in batches, and decides when more of them would only hang the same way."""

from collections.abc import Mapping, Sequence
from functools import partial
from operator import attrgetter
from typing import Protocol

from grader.judge.hang_budget import QUICK_HANGS, SIDES, HangBudget, HangBudgetByFeatures
from grader.judge.step_cases import StepCases
from grader.languages.outcomes import NOT_RUN, Outcome, Status
from grader.languages.registry import Language
from grader.languages.request import Input, Request, Tracing
from grader.spec.model import Step
from grader.suite.cases import EXAMPLE, HIDDEN_EXAMPLE, Case
from grader.suite.skills.skill_map import Spectrum

TIME_AFTER_A_HANG = 0.5

_FIRST_STEPS = 200_000
"""Lines allowed to code that is known to hang, until finished cases give a measure."""
_STEPS_FOR_A_PROGRAM = 60_000
"""A short program may loop or recur, so the cases before it are no measure."""
_FIRST_BATCH = 48
_LARGEST_BATCH = 2000
_BATCH_AFTER_A_HANG = 200
_TIME_FOR_DEEP_CASES = 0.25
_LONGEST_SURE_LOOP = 30
_LONGEST_LIKELY_LOOP = 300
_LONG_INPUT = 16
"""Tokens. Every construct shows in fewer, so a timeout only beyond this is mere slowness."""
_TIMEOUTS_OF_DEEP_CASES = ("cpu", "native", "steps", "slow", "output")
_EXCUSED = Outcome(Status.EXCUSED)


class CaseRunner(Protocol):
    """What a schedule needs of the judge."""

    language: Language

    def send(self, request: Request, inputs: Sequence[Input]) -> list[Outcome]: ...

    def given(self, calls: Sequence[Step], cases: Sequence[Case]) -> list[Input]: ...

    def side(self, case: Case) -> str: ...

    def length(self, case: Case) -> int: ...


class Schedule:
    """Good and bad inputs share a process, as state left by an error shows only then."""

    def __init__(
        self, judge: CaseRunner, calls: tuple[Step, ...], hangs: bool, fresh: bool
    ) -> None:
        self.fresh = fresh
        """Whether the next batch needs a fresh copy."""
        self.side, self.length = judge.side, judge.length
        self.slow_input: str | None = None
        """The last that was excused for really running out of time."""
        self._too_long: list[int] = []
        self.judge = judge
        self.calls = calls
        self.given = partial(judge.given, calls)
        self.hangs = hangs
        """Once a case has used up its time, the rest run on counted lines."""
        self.runs_programs = False
        self._measured_steps = 0
        self._hurried: set[Case] = set()

    def run(
        self,
        step_cases: StepCases,
        timeouts: int,
        table: Spectrum | None,
        settled: Mapping[int, Outcome],
    ) -> list[Outcome]:
        """The cases in `settled` are not run."""
        cases = step_cases.cases
        self.runs_programs = self.calls[-1].runs and step_cases.run_rules.is_strict
        outcomes, pending = [NOT_RUN] * len(cases), step_cases.scouts_first
        if settled:
            outcomes = [settled.get(number, NOT_RUN) for number in range(len(cases))]
            pending = [number for number in pending if number not in settled]

        def side_of(number: int) -> str:
            return self.side(cases[number])

        budget = (
            HangBudgetByFeatures(side_of, outcomes, table)
            if table
            else HangBudget(side_of, outcomes, timeouts)
        )
        self._run(step_cases, pending, outcomes, budget)
        if self.hangs:
            # Short inputs do not end either, so the long ones are not excused after all.
            self._run(step_cases, budget.remaining(self._too_long), outcomes, budget)
        for number in () if self.hangs else self._too_long:
            outcomes[number] = _EXCUSED
        for side in SIDES if self.hangs else ():
            numbers = [n for n in step_cases.ordinary if self.side(cases[n]) == side]
            self._retry_unhurried(cases, numbers, outcomes)
        self._run(step_cases, step_cases.deep, outcomes, HangBudget(side_of, outcomes, timeouts=1))
        for number in step_cases.deep:
            if outcomes[number].reason in _TIMEOUTS_OF_DEEP_CASES:
                outcomes[number], self.slow_input = _EXCUSED, self.slow_input or cases[number].text
        return outcomes

    def _retry_unhurried(
        self, cases: Sequence[Case], numbers: list[int], outcomes: list[Outcome]
    ) -> None:
        """A loop elsewhere must not cost a backtracking parser the cases that need its time."""
        hung = [cases[n] for n in numbers if outcomes[n].status is Status.HUNG]
        if not hung or not all(case.effort > 1 and case in self._hurried for case in hung):
            return
        numbers = [n for n in numbers if outcomes[n].status in (Status.HUNG, Status.NOT_RUN)]
        results = self.judge.send(Request(self.calls), self.given([cases[n] for n in numbers]))
        for number, outcome in zip(numbers, results, strict=False):
            outcomes[number] = outcome

    def _run(
        self,
        step_cases: StepCases,
        pending: list[int],
        outcomes: list[Outcome],
        budget: HangBudget,
    ) -> None:
        cases = step_cases.cases
        # A small first batch lets hopeless code be given up on early.
        size = len(pending) if len(pending) <= 4 * _FIRST_BATCH else _FIRST_BATCH
        while pending:
            batch = pending[: budget.batch_size(size)]
            hung_before, results = self.hangs, self._batch(step_cases, batch)
            final = cases[batch[len(results) - 1]]
            if self.hangs and not hung_before and self._is_only_slow(final, results[-1]):
                self.hangs, self.slow_input = False, final.text
                for number, outcome in zip(batch, results[:-1], strict=False):
                    outcomes[number] = outcome
                pending = self._without_long(cases, pending[len(results) - 1 :], final)
                continue
            for number, outcome in zip(batch, results, strict=False):
                outcomes[number] = outcome
            budget.note(batch[: len(results)], restarted=len(results) < len(batch))
            last, pending = pending[len(results) - 1], pending[len(results) :]
            if len(results) == len(batch):
                size = _BATCH_AFTER_A_HANG if self.hangs else min(size * 10, _LARGEST_BATCH)
            if budget.lost and cases[last].deep:
                # One deep case that times out speaks for the deeper ones.
                if results[-1].status is Status.HUNG:
                    settled = results[-1]
                    if self._loops(cases[last], _LONGEST_SURE_LOOP):
                        settled = settled._replace(reason="loop")
                    for number in (last, *pending):
                        outcomes[number] = settled
                return
            pending = budget.remaining(pending)

    def _batch(self, step_cases: StepCases, numbers: list[int]) -> list[Outcome]:
        deep = step_cases.cases[numbers[0]].deep
        time = _TIME_FOR_DEEP_CASES if deep else TIME_AFTER_A_HANG if self.hangs else 1.0
        steps = (self._measured_steps or _FIRST_STEPS) if self.hangs else 0
        least = max(self._measured_steps, _STEPS_FOR_A_PROGRAM * self.runs_programs)
        request = Request(
            self.calls, time, steps and max(steps, least), least_steps=least, fresh=self.fresh
        )
        self.fresh = False
        hurried = self.hangs or deep
        if hurried:
            self._hurried.update(step_cases.cases[n] for n in numbers)
        make = self._given_in_a_hurry if hurried else self.given
        results = self.judge.send(request, step_cases.inputs(numbers, (self.calls, hurried), make))
        for outcome in filter(attrgetter("reason"), results) if not deep else ():
            self._measured_steps = outcome.steps or self._measured_steps
            self.hangs = self.hangs or outcome.reason not in QUICK_HANGS
        return results

    def _given_in_a_hurry(self, cases: Sequence[Case]) -> list[Input]:
        """More time would only be more waiting."""
        return [each._replace(effort=1) for each in self.given(cases)]

    def _is_only_slow(self, case: Case, outcome: Outcome) -> bool:
        return (
            outcome.reason in ("cpu", "slow")
            and self._may_be_excused(case, _LONG_INPUT)
            and not self._loops(case, _LONGEST_LIKELY_LOOP)
        )

    def _may_be_excused(self, case: Case, length: int) -> bool:
        """What the instructor asks for by name is asked of every parser."""
        is_short_work = self.calls[-1].recovers or self.runs_programs
        return (
            not is_short_work
            and case.origin not in (EXAMPLE, HIDDEN_EXAMPLE)
            and self.length(case) >= length
        )

    def _without_long(self, cases: Sequence[Case], pending: list[int], slow: Case) -> list[int]:
        """Those that are nearly as long as `slow` would take nearly as long, each."""
        length = max(self.length(slow) * 2 // 3, _LONG_INPUT)
        self._too_long += [n for n in pending if self._may_be_excused(cases[n], length)]
        return [n for n in pending if not self._may_be_excused(cases[n], length)]

    def _loops(self, case: Case, longest: int) -> bool:
        """Tells a loop of up to `longest` lines from work that grows, which alone is excused."""
        if not self.judge.language.counts_lines:
            return False
        request = Request(self.calls, steps=_FIRST_STEPS // 5, tracing=Tracing.RECENT)
        traced = self.judge.send(request, self._given_in_a_hurry([case]))[0]
        recent = traced.trace.recent
        if len(recent) > 30 * _LONGEST_SURE_LOOP:
            return any(recent[n:] == recent[:-n] for n in range(1, longest))
        # Backtracking runs many lines. This used its time on a few.
        return traced.reason == "cpu"
