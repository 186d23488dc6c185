"""What follows from one step's cases alone. It is worked out once, and serves a whole class."""

import json
from collections.abc import Callable, Hashable, Sequence
from functools import cached_property
from typing import NamedTuple

from grader.languages.outcomes import Outcome, Status
from grader.languages.request import Input, Inputs
from grader.suite.cases import NO_TOKENS, PRIVATE, RANDOM, Case
from grader.suite.run_rules import RunRules
from grader.suite.skills.skill_map import case_set
from grader.values.plain import items_of, label_of, tag_of
from grader.values.wire import NodeShapes

SCOUTS = 4

_KEPT_BATCHES = 32


class Sort(NamedTuple):
    """What decides how a case counts."""

    rejects: bool
    deep: bool
    private: bool


class CaseSets(NamedTuple):
    """A bit for each case."""

    all: int
    good: int
    steady: int
    """Those that every seed and every machine has alike."""
    private: int


class StepCases:
    """A number here is a place in `cases`."""

    def __init__(self, cases: Sequence[Case]) -> None:
        self.cases = cases
        self.without_tokens = [n for n, case in enumerate(cases) if case.kind == NO_TOKENS]
        self.deep = [n for n, case in enumerate(cases) if case.deep]
        self.ordinary = [n for n, e in enumerate(cases) if not e.deep and e.kind != NO_TOKENS]
        self._batches: dict[tuple[Hashable, tuple[int, ...]], Inputs] = {}

    @cached_property
    def scouts_first(self) -> list[int]:
        """A few good inputs of all lengths go ahead. If none of them ends, no other is tried."""
        cases = self.cases
        good = [n for n in self.ordinary if cases[n].expected and cases[n].text.strip()]
        return list(dict.fromkeys([*good[:: len(good) // SCOUTS + 1], *self.ordinary]))

    @cached_property
    def good(self) -> list[int]:
        return [n for n, case in enumerate(self.cases) if case.expected is not None]

    @cached_property
    def sets(self) -> CaseSets:
        cases = self.cases
        return CaseSets(
            (1 << len(cases)) - 1,
            case_set(each.expected is not None for each in cases),
            case_set(each.origin not in (RANDOM, PRIVATE) and not each.deep for each in cases),
            case_set(each.origin == PRIVATE for each in cases),
        )

    @cached_property
    def answers(self) -> dict[str, str | None]:
        return {case.text: case.expected for case in self.cases}

    @cached_property
    def run_rules(self) -> RunRules:
        return RunRules.of(self.cases)

    @cached_property
    def plainly_right(self) -> list[Outcome]:
        """For each case, the outcome that needs no further judging."""
        rejected = Outcome(Status.REJECTED)
        return [
            rejected if case.expected is None else Outcome(Status.RETURNED, case.expected)
            for case in self.cases
        ]

    @cached_property
    def node_shapes(self) -> NodeShapes:
        sizes: dict[str, set[int]] = {}
        keys: set[str] = set()
        todo = [json.loads(case.expected) for case in self.cases if case.expected]
        while todo:
            value = todo.pop()
            items = items_of(value)
            if tag_of(value) == "dict":
                keys.update(str(key) for key, _ in items)
                items = [each for _, each in items]
            elif tag_of(value) in ("tuple", "named"):
                sizes.setdefault(label_of(value) or "", set()).add(len(items) - 1)
            todo += filter(tag_of, items)
        return sizes, keys

    @cached_property
    def by_sort(self) -> dict[Sort, list[int]]:
        numbers: dict[Sort, list[int]] = {}
        for number, case in enumerate(self.cases):
            sort = Sort(not case.expected, case.deep, case.origin == PRIVATE)
            numbers.setdefault(sort, []).append(number)
        return numbers

    def inputs(
        self, numbers: list[int], purpose: Hashable, make: Callable[[list[Case]], list[Input]]
    ) -> Inputs:
        """Most students get the same batches. `purpose` tells one `make` from another."""
        key = purpose, tuple(numbers)
        inputs = self._batches.pop(key, None) or Inputs(make([self.cases[n] for n in numbers]))
        self._batches[key] = inputs
        for oldest in list(self._batches)[:-_KEPT_BATCHES]:
            self._batches.pop(oldest, None)
        return inputs
