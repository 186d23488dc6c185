"""Left-recursive cycles: the ways in which a rule comes to call itself with nothing consumed."""

from collections import deque
from collections.abc import Mapping
from typing import NamedTuple

from reference.analysis.first_follow import Analysis
from reference.grammar import Production


class RuleCall(NamedTuple):
    """A production calls its symbol at `position`. All before that can derive ε."""

    production: Production
    position: int

    @property
    def callee(self) -> str:
        return self.production.body[self.position]


def left_calls(analysis: Analysis, head: str) -> list[RuleCall]:
    """The calls in `head` that can lead back to it with nothing consumed."""
    return [
        RuleCall(production, position)
        for production in analysis.grammar.rules[head]
        for position, symbol in enumerate(analysis.leading(production.body))
        if symbol in analysis.left_cycles[head]
    ]


def left_recursive_cycles(analysis: Analysis) -> list[tuple[RuleCall, ...]]:
    """Enough shortest cycles to show every call that lies on one. All could be exponential."""
    calls = {head: left_calls(analysis, head) for head in analysis.grammar.rules}
    cycles = []
    shown: set[RuleCall] = set()
    for head in calls:
        for call in calls[head]:
            if call not in shown:
                cycles.append((call, *_way(calls, call.callee, head)))
                shown.update(cycles[-1])
    return cycles


def _way(calls: Mapping[str, list[RuleCall]], start: str, goal: str) -> list[RuleCall]:
    reached_by: dict[str, RuleCall | None] = {start: None}
    todo = deque([start])
    while goal not in reached_by:
        for call in calls[todo.popleft()]:
            if call.callee not in reached_by:
                reached_by[call.callee] = call
                todo.append(call.callee)
    way = []
    while last := reached_by[goal]:
        way.append(last)
        goal = last.production.head
    return way[::-1]
