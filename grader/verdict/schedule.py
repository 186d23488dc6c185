"""Runs one step's cases in batches, and decides when more of them would only hang the same way."""

from collections import Counter
from collections.abc import Callable, Sequence

from grader.runner.outcomes import NOT_RUN, Outcome, Status
from grader.runner.runner import Given, Runner, Terms
from grader.spec.model import Step
from grader.suite.cases import Case

QUICK_HANGS = ("recursion", "steps")
HASTE_AFTER_A_HANG = 2.0

_FIRST_STEPS = 200_000
"""Lines allowed to code that is known to hang, until finished cases give a measure."""
_FIRST_BATCH = 48
_LARGEST_BATCH = 2000
_BATCH_AFTER_A_HANG = 200
_LINES_IN_HANGS = 5_000_000
_SCOUTS = 4
_HANGS_IN_A_ROW = 20
_RESTARTS = 60
_DEEP_HASTE = 4.0
_LONGEST_SURE_LOOP = 30


class Schedule:
    """Good and bad inputs share a process, as state left by an error shows only then."""

    def __init__(
        self,
        runner: Runner,
        calls: tuple[Step, ...],
        given: Callable[[Sequence[Case]], list[Given]],
        hangs: bool,
    ) -> None:
        self.runner = runner
        self.calls = calls
        self.given = given
        self.hangs = hangs
        """Once a case has used up its time, the rest run on counted lines."""
        self._measured_steps = 0
        self._hurried: set[Case] = set()

    def run(self, cases: Sequence[Case], timeouts: int) -> list[Outcome]:
        outcomes = [NOT_RUN] * len(cases)
        ordinary = [n for n, case in enumerate(cases) if not case.deep]
        self._run(cases, _scouts_first(cases, ordinary), outcomes, _Patience(timeouts))
        for bad in (False, True):
            self._retry_unhurried(
                cases, [n for n in ordinary if _is_bad(cases[n]) == bad], outcomes
            )
        deep = [n for n, case in enumerate(cases) if case.deep]
        self._run(cases, deep, outcomes, _Patience(timeouts=1))
        return outcomes

    def _retry_unhurried(
        self, cases: Sequence[Case], numbers: list[int], outcomes: list[Outcome]
    ) -> None:
        """A loop elsewhere must not cost a backtracking parser the cases that need its time."""
        hung = (
            [cases[n] for n in numbers if outcomes[n].status is Status.HUNG] if self.hangs else []
        )
        if not hung or not all(case.effort > 1 and case in self._hurried for case in hung):
            return
        numbers = [n for n in numbers if outcomes[n].status in (Status.HUNG, Status.NOT_RUN)]
        results = self.runner.run(Terms(self.calls), self.given([cases[n] for n in numbers]))
        for number, outcome in zip(numbers, results, strict=False):
            outcomes[number] = outcome

    def _run(
        self,
        cases: Sequence[Case],
        pending: list[int],
        outcomes: list[Outcome],
        patience: "_Patience",
    ) -> None:
        # A small first batch lets hopeless code be given up on early, but each batch costs a fork.
        size = len(pending) if len(pending) <= 4 * _FIRST_BATCH else _FIRST_BATCH
        while pending:
            batch = [cases[n] for n in pending[:size]]
            results = self._batch(batch)
            for number, outcome in zip(pending, results, strict=False):
                outcomes[number] = outcome
                patience.note(cases[number], outcome)
            last, pending = pending[len(results) - 1], pending[len(results) :]
            if len(results) < len(batch):
                patience.note_restart(cases[last])
            else:
                size = _BATCH_AFTER_A_HANG if self.hangs else min(size * 10, _LARGEST_BATCH)
            if patience.lost and cases[last].deep:
                # One deep case that times out speaks for the deeper ones.
                if results[-1].status is Status.HUNG:
                    settled = self._settled(cases[last], results[-1])
                    for number in (last, *pending):
                        outcomes[number] = settled
                return
            pending = [n for n in pending if _is_bad(cases[n]) not in patience.lost]

    def _batch(self, batch: list[Case]) -> list[Outcome]:
        deep = batch[0].deep
        haste = _DEEP_HASTE if deep else HASTE_AFTER_A_HANG if self.hangs else 1.0
        steps = (self._measured_steps or _FIRST_STEPS) if self.hangs else 0
        terms = Terms(self.calls, haste, steps, least_steps=self._measured_steps)
        given = self.given(batch)
        if self.hangs or deep:
            # More time would only be more waiting.
            given = [each._replace(effort=1) for each in given]
            self._hurried.update(batch)
        results = self.runner.run(terms, given)
        for outcome in results if not deep else ():
            if outcome.status is Status.HUNG:
                self._measured_steps = outcome.steps or self._measured_steps
                self.hangs = self.hangs or outcome.reason not in QUICK_HANGS
        return results

    def _settled(self, case: Case, timeout: Outcome) -> Outcome:
        """Tells a loop from backtracking, which alone is forgiven on a deep case."""
        terms = Terms(self.calls, steps=_FIRST_STEPS // 5, record=True)
        traced = self.runner.run(terms, [self.given([case])[0]._replace(effort=1)])[0]
        recent = traced.trace.recent
        if len(recent) > 30 * _LONGEST_SURE_LOOP:
            loops = any(recent[n:] == recent[:-n] for n in range(1, _LONGEST_SURE_LOOP))
        else:
            # Backtracking runs many lines. This used its time on a few.
            loops = traced.reason == "cpu"
        return timeout._replace(reason="loop") if loops else timeout


def _scouts_first(cases: Sequence[Case], numbers: list[int]) -> list[int]:
    """A few good inputs of all lengths go ahead. If none of them ends, no other is tried."""
    good = [n for n in numbers if cases[n].expected and cases[n].text.strip()]
    scouts = good[:: len(good) // _SCOUTS + 1]
    return list(dict.fromkeys([*scouts, *numbers]))


def _is_bad(case: Case) -> bool:
    return case.expected is None


class _Patience:
    """Good inputs and bad ones are given up on separately."""

    def __init__(self, timeouts: int) -> None:
        self.timeouts = timeouts
        self.lost: set[bool] = set()
        self._any_ended = False
        self._in_a_row = {False: 0, True: 0}
        self._timeouts: Counter[bool] = Counter()
        self._lines: Counter[bool] = Counter()
        self._restarts: Counter[bool] = Counter()

    def note(self, case: Case, outcome: Outcome) -> None:
        bad = _is_bad(case)
        killed_its_process = outcome.status is Status.CRASHED and not outcome.error
        if outcome.status is not Status.HUNG and not killed_its_process:
            self._in_a_row[bad], self._any_ended = 0, True
            return
        self._in_a_row[bad] += 1
        if not self._any_ended and self._in_a_row[False] >= _SCOUTS:
            self.lost |= {False, True}
        if outcome.status is Status.HUNG:
            self._timeouts[bad] += outcome.reason not in QUICK_HANGS
        self._lines[bad] += outcome.steps
        spent = self._timeouts[bad] >= self.timeouts or self._lines[bad] >= _LINES_IN_HANGS
        if spent or self._in_a_row[bad] >= _HANGS_IN_A_ROW:
            self.lost.add(bad)

    def note_restart(self, case: Case) -> None:
        self._restarts[_is_bad(case)] += 1
        if self._restarts[_is_bad(case)] >= _RESTARTS:
            self.lost.add(_is_bad(case))
