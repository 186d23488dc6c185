"""Where in the input, and in which calls, code goes round for ever."""

from collections.abc import Sequence
from typing import TypeVar

from grader.diagnosis.evidence import Diagnosis, Evidence
from grader.diagnosis.prober import Observation
from grader.languages.outcomes import Place, Status

T = TypeVar("T")
SHORT = 12
"""Tokens."""


def likely_loop(evidence: Evidence, how: str) -> Diagnosis:
    position, rule = where_it_sticks(evidence)
    return Diagnosis(
        "infinite-loop",
        f"On this short input your program {how}. Most likely it goes round without moving on.",
        "Follow one turn on this input. Every path must move on in the input, stop, or reject.",
        position,
        "it never gets past this",
        rule,
        explains=hangs,
        title="Likely an endless loop",
    )


def hangs(observation: Observation) -> bool:
    return observation.outcome.status is Status.HUNG


def call_cycle(evidence: Evidence) -> list[Place]:
    """The calls that repeat at the top of an overflowing stack, from the one entered first."""
    if evidence.outcome.reason != "recursion":
        return []
    # The last few frames may be helpers that just happened to be running.
    cycle = list(repeated(evidence.outcome.stack[:-8]))
    entered = [call.place.function for call in evidence.trace.calls]
    order = [entered.index(p.function) if p.function in entered else len(entered) for p in cycle]
    start = order.index(min(order)) if cycle else 0
    return cycle[start:] + cycle[:start]


def repeated(events: Sequence[T]) -> Sequence[T]:
    """The shortest stretch that the second half of `events` repeats, at least three times."""
    tail = events[len(events) // 2 :]
    for period in range(1, len(tail) // 3 + 1):
        if tail[period:] == tail[:-period]:
            return tail[-period:]
    return ()


def where_it_sticks(evidence: Evidence) -> tuple[int, str | None]:
    """The token that makes a prefix of the input hang, and the rule that it belongs to."""
    tokens, text = evidence.tokens, evidence.text
    prefixes = [text[: token.position + len(token.text)] for token in tokens[:8]]
    hanging = {each.text for each in evidence.prober.ask_about(prefixes) if hangs(each)}
    index = next((n for n, prefix in enumerate(prefixes) if prefix in hanging), len(tokens) - 1)
    tree, rule = evidence.reading.parse_tree, None
    if tree and tokens and evidence.passing:
        owners = (each for each in tree.walk() if tokens[index] in each.children)
        rule = next((each.production.owner for each in owners), None)
    return tokens[index].position if tokens else 0, rule
