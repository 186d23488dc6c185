"""Puts a suite's cases to a submission, so that one bug costs one stage and hangs stay cheap."""

import json
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from grader.runner.outcomes import NOT_RUN, Outcome, Status
from grader.runner.runner import Given, Runner, Terms
from grader.spec.model import Step, Task
from grader.suite.answers import Examiner
from grader.suite.cases import NO_TOKENS, Case, Suite
from grader.verdict.comparing import is_right

FIRST_STEPS = 200_000
"""Lines allowed to code that is known to hang, until finished cases give a measure."""

_FIRST_BATCH = 48
_LARGEST_BATCH = 2000
_HANGS_IN_A_ROW = 20
_SCOUTS = 4
_RESTARTS = 60
_TIMEOUTS = 2
QUICK_HANGS = ("recursion", "steps")
_ARITHMETIC_ERRORS = ("ZeroDivisionError", "OverflowError", "ValueError")
_LONGEST_SURE_LOOP = 30
_DEEP_HASTE = 4.0


@dataclass(frozen=True)
class Attempt:
    """One step's cases, and how each went."""

    step: Step
    cases: Sequence[Case]
    outcomes: Sequence[Outcome]
    right: Sequence[bool]
    calls: tuple[Step, ...]

    @cached_property
    def good_inputs_right(self) -> int:
        results = zip(self.cases, self.right, strict=True)
        return sum(right for case, right in results if case.expected is not None and not case.deep)

    @cached_property
    def builds_rightly(self) -> bool:
        results = zip(self.cases, self.right, strict=True)
        return all(right for case, right in results if case.expected is not None)


class Trial:
    def __init__(self, examiner: Examiner, runner: Runner) -> None:
        self.examiner = examiner
        self.assignment = examiner.assignment
        self.interface = examiner.assignment.interface
        self.runner = runner
        self.hangs = False
        """Once a case has used up its time, the rest run on counted lines."""
        self.too_slow_when_deep = False
        self.attempts: dict[str, Attempt] = {}
        self._trees: dict[str, str | None] = {}

    def run_suite(self, suite: Suite) -> Mapping[str, Attempt]:
        self._trees = {case.text: case.expected for case in suite.cases.get(Task.TREE.value, ())}
        for step in self.interface.steps:
            self.attempts[step.name] = self._attempt(step, suite.cases[step.name])
        return self.attempts

    def first_failure(self, suite: Suite) -> Case | None:
        """For when it matters only whether there is one. Ungraded checks do not count."""
        for step in self.interface.steps:
            cases = [
                c for c in suite.cases[step.name] if step.check_name(not c.expected) in suite.points
            ]
            done = 0
            for size in (_FIRST_BATCH // 8, _FIRST_BATCH, 6 * _FIRST_BATCH, len(cases)):
                attempt = self._attempt_with(self.own_calls(step), cases[done : done + size], 1)
                if not all(attempt.right):
                    return attempt.cases[attempt.right.index(False)]
                done += size
        return None

    def own_calls(self, step: Step) -> tuple[Step, ...]:
        return self._calls(step, trusting=True)

    def _attempt(self, step: Step, cases: Sequence[Case]) -> Attempt:
        fed = self._attempt_with(self._calls(step, trusting=False), cases)
        own_calls = self.own_calls(step)
        if own_calls == fed.calls or fed.builds_rightly:
            return fed
        # Code may rely on its own earlier stage in ways that the oracle's result does not
        # copy, such as a named tuple's field names. Then its own pipeline serves it better.
        # That is judged only where the earlier stage is right, since two bugs can cancel out.
        before = self.attempts[own_calls[-2].name]
        sound = {case.text for case, right in zip(before.cases, before.right, strict=True) if right}
        numbers = [n for n, case in enumerate(cases) if case.expected and case.text in sound]
        if all(fed.right[n] for n in numbers):
            return fed
        own = self._attempt_with(own_calls, cases)
        return own if sum(own.right[n] - fed.right[n] for n in numbers) > 0 else fed

    def _attempt_with(
        self, calls: tuple[Step, ...], cases: Sequence[Case], timeouts: int = _TIMEOUTS
    ) -> Attempt:
        outcomes = [NOT_RUN] * len(cases)
        for deep, bare in ((False, False), (False, True), (True, False)):
            numbers = [
                n for n, c in enumerate(cases) if (c.deep, c.kind == NO_TOKENS) == (deep, bare)
            ]
            patience = _Patience(1 if deep else timeouts)
            pending = numbers if deep else _scouts_first(cases, numbers)
            self._run(calls[-1:] if bare else calls, cases, pending, outcomes, patience)
        right = [self.passes(calls[-1], *pair) for pair in zip(cases, outcomes, strict=True)]
        return Attempt(calls[-1], cases, outcomes, right, calls)

    def passes(self, step: Step, case: Case, outcome: Outcome) -> bool:
        if case.deep and outcome.reason in ("cpu", "native", "steps", "slow", "output"):
            self.too_slow_when_deep = self.too_slow_when_deep or not self.hangs
            return True
        # A calculator may meet a 1 / 0, or a 9 ^ 9 ^ 9, before it comes to the syntax error.
        calculates = step.task is Task.VALUE and case.expected is None
        stumbles = outcome.error in _ARITHMETIC_ERRORS or outcome.reason in ("native", "memory")
        if calculates and stumbles and self.examiner.has_part_without_value(case.text):
            return True
        return is_right(self.assignment, step, case.expected, outcome)

    def _calls(self, step: Step, trusting: bool) -> tuple[Step, ...]:
        """`step`, after the student's stages that feed it. The oracle stands in for faulty ones."""
        calls: list[Step] = []
        for task in (Task.TOKENS, Task.TREE):
            stage = self.interface.stage(task)
            if task.value not in step.needs or stage is None:
                continue
            earlier = self._calls(stage, trusting)
            replaceable = task is Task.TREE or self.interface.token_format
            if trusting or not replaceable or self.attempts[stage.name].builds_rightly:
                calls += earlier
        return (*dict.fromkeys(calls), step)

    def given(self, calls: Sequence[Step], cases: Sequence[Case]) -> list[Given]:
        made = {each.task.value for each in calls[:-1]}
        needed = {name for each in calls for name in each.needs} - made
        return [self._given(case, needed) for case in cases]

    def _given(self, case: Case, needed: set[str]) -> Given:
        tokens = tree = None
        if "tokens" in needed:
            lexed = self.examiner.tokenize(case.text)
            pairs = self.examiner.kinds_and_texts(lexed) if isinstance(lexed, list) else []
            tokens = pairs, case.kind != NO_TOKENS
        if "tree" in needed:
            tree = [json.loads(self._trees.get(case.text) or self.examiner.written_tree(case.text))]
        # Once code is known to hang, or on a deep case, more time would only be more waiting.
        effort = 1 if self.hangs or case.deep else case.effort
        return Given(case.text, tokens, tree, case.kind, effort)

    def _run(
        self,
        calls: tuple[Step, ...],
        cases: Sequence[Case],
        pending: list[int],
        outcomes: list[Outcome],
        patience: "_Patience",
    ) -> None:
        """Good and bad inputs share a process, as state left by an error shows only then."""
        deep = bool(pending) and cases[pending[0]].deep
        # A small first batch lets hopeless code be given up on early, but each batch costs a fork.
        size = len(pending) if len(pending) <= 4 * _FIRST_BATCH else _FIRST_BATCH
        steps = FIRST_STEPS
        while pending:
            batch = pending[:size]
            haste = _DEEP_HASTE if deep else 2.0 if self.hangs else 1.0
            terms = Terms(calls, haste, steps if self.hangs else 0)
            results = self.runner.run(terms, self.given(calls, [cases[n] for n in batch]))
            for number, outcome in zip(batch, results, strict=False):
                outcomes[number] = outcome
                patience.note(cases[number], outcome)
                steps = outcome.steps or steps
                if outcome.status is Status.HUNG and outcome.reason not in QUICK_HANGS and not deep:
                    self.hangs = True
            if len(results) < len(batch):
                patience.note_restart(cases[batch[len(results) - 1]])
            else:
                size = min(size * 10, _LARGEST_BATCH)
            pending = pending[len(results) :]
            if patience.lost and deep:
                self._settle_deep_cases(calls, cases, batch[len(results) - 1], pending, outcomes)
                return
            pending = [n for n in pending if _group(cases[n]) not in patience.lost]

    def _settle_deep_cases(
        self,
        calls: tuple[Step, ...],
        cases: Sequence[Case],
        last: int,
        pending: list[int],
        outcomes: list[Outcome],
    ) -> None:
        """One that times out speaks for the deeper ones. It is forgiven, unless it is a loop."""
        if outcomes[last].status is not Status.HUNG:
            return
        terms = Terms(calls, steps=FIRST_STEPS // 5, record=True)
        traced = self.runner.run(terms, self.given(calls, [cases[last]]))[0]
        recent = traced.trace.recent
        if len(recent) > 30 * _LONGEST_SURE_LOOP:
            loops = any(recent[n:] == recent[:-n] for n in range(1, _LONGEST_SURE_LOOP))
        else:
            # Backtracking runs many lines. This used its time on a few.
            loops = traced.reason == "cpu"
        if loops and outcomes[last].reason != "recursion":
            outcomes[last] = outcomes[last]._replace(reason="loop")
        for number in pending:
            outcomes[number] = outcomes[last]


def _scouts_first(cases: Sequence[Case], numbers: list[int]) -> list[int]:
    """A few good inputs of all lengths go ahead. If none of them ends, no other is tried."""
    good = [n for n in numbers if cases[n].expected and cases[n].text.strip()]
    scouts = good[:: len(good) // _SCOUTS + 1]
    return list(dict.fromkeys([*scouts, *numbers]))


def _group(case: Case) -> bool:
    return case.expected is None


class _Patience:
    """Decides when more good inputs, or more bad ones, would only hang in the same way."""

    def __init__(self, timeouts: int) -> None:
        self.timeouts = timeouts
        self.lost: set[bool] = set()
        self._any_ended = False
        self._in_a_row = {False: 0, True: 0}
        self._timeouts: Counter[bool] = Counter()
        self._restarts: Counter[bool] = Counter()

    def note(self, case: Case, outcome: Outcome) -> None:
        group = _group(case)
        if outcome.status is not Status.HUNG and (outcome.error or not outcome.message):
            self._in_a_row[group], self._any_ended = 0, True
            return
        self._in_a_row[group] += 1
        if not self._any_ended and self._in_a_row[False] >= _SCOUTS:
            self.lost |= {False, True}
        if outcome.status is Status.HUNG:
            self._timeouts[group] += outcome.reason not in QUICK_HANGS
        if self._in_a_row[group] >= _HANGS_IN_A_ROW or self._timeouts[group] >= self.timeouts:
            self.lost.add(group)

    def note_restart(self, case: Case) -> None:
        self._restarts[_group(case)] += 1
        if self._restarts[_group(case)] >= _RESTARTS:
            self.lost.add(_group(case))
