"""Code that never ends."""

from collections.abc import Sequence
from typing import TypeVar

from grader.runner.outcomes import Place, Status
from grader.spec.model import Task
from grader.verdict.evidence import Diagnosis, Evidence
from grader.verdict.inquiry import Observation
from grader.verdict.mistakes.other import hang_in_words

T = TypeVar("T")
_SHORT = 12
"""Tokens."""


def left_recursion(evidence: Evidence) -> Diagnosis | None:
    """The stack allows dozens of calls for each character, so an overflow consumes nothing."""
    if not evidence.interface.is_python:
        return _likely_left_recursion(evidence)
    cycle = call_cycle(evidence)
    if not cycle or evidence.step.task is Task.TOKENS or "tree" in evidence.step.needs:
        return None
    names = [place.function for place in cycle]
    position, rule = _where_it_sticks(evidence)
    rule = rule or _rule_called(evidence, names)
    return Diagnosis(
        "left-recursion",
        "Left recursion",
        f"{' → '.join([*names, names[0]])} consumes nothing, so it can never end.",
        "Consume a token before the call comes round again. What must this rule begin with?",
        position,
        f"{names[0]} was entered again and again at this token",
        rule,
        _most_telling(evidence, cycle),
        explains=_hangs,
    )


def _likely_left_recursion(evidence: Evidence) -> Diagnosis | None:
    """A program's calls cannot be seen, but no short input needs a whole stack."""
    is_short = len(evidence.tokens) <= _SHORT and "tree" not in evidence.step.needs
    if evidence.outcome.reason != "recursion" or not is_short:
        return None
    if not all(token.symbol for token in evidence.tokens):
        return _likely_loop(evidence, "overflows its stack")
    position, rule = _where_it_sticks(evidence)
    stack = evidence.outcome.stack
    return Diagnosis(
        "left-recursion",
        "Likely left recursion",
        "Your program overflows its stack on this short input. Most likely a function calls "
        "itself, directly or through others, before it has consumed a token.",
        "Consume a token before the call comes round again. What must this rule begin with?",
        position,
        "it never gets past this",
        rule,
        max(stack, key=stack.count, default=None),
        explains=_hangs,
    )


def _likely_loop(evidence: Evidence, how: str) -> Diagnosis:
    position, rule = _where_it_sticks(evidence)
    return Diagnosis(
        "infinite-loop",
        "Likely an endless loop",
        f"On this short input your program {how}. Most likely it goes round without moving on.",
        "Follow one turn on this input. Every path must move on in the input, stop, or reject.",
        position,
        "it never gets past this",
        rule,
        explains=_hangs,
    )


def infinite_loop(evidence: Evidence) -> Diagnosis | None:
    if evidence.outcome.status is not Status.HUNG:
        return None
    if not evidence.interface.is_python:
        spins = evidence.outcome.reason in ("cpu", "memory", "output")
        is_short = len(evidence.tokens) <= _SHORT
        return (
            _likely_loop(evidence, hang_in_words(evidence.outcome)) if spins and is_short else None
        )
    if evidence.step.task is Task.TOKENS and (cycle := call_cycle(evidence)):
        place, subject = cycle[-1], f"{cycle[-1].function} calls itself"
    elif turn := _repeated(evidence.trace.recent):
        outermost = min(depth for depth, _, _ in turn)
        _, file, line = min(each for each in turn if each[0] == outermost)
        place, subject = Place(file, line, ""), f"The loop at line {line} goes round"
    elif (top := evidence.raised_at) and _is_bare_loop(evidence, top):
        place, subject = top, f"The loop at line {top.line} goes round"
    else:
        return None
    position, rule = _where_it_sticks(evidence)
    return Diagnosis(
        "infinite-loop",
        "Endless loop",
        f"{subject} for ever, running the same lines without getting further in the input.",
        "Follow one turn on this input. Every path must move on in the input, stop, or raise.",
        position,
        "it never gets past this",
        rule,
        place,
        cause=place,
        explains=_hangs,
    )


def _is_bare_loop(evidence: Evidence, place: Place) -> bool:
    """Some Pythons report no lines at all from `while True: pass`."""
    return evidence.outcome.reason == "cpu" and evidence.source_at(place).startswith("while")


def _rule_called(evidence: Evidence, functions: list[str]) -> str | None:
    """The rule for which the spec calls one of these functions, or else the only rule."""
    steps = evidence.examiner.assignment.interface.steps
    rules = [e.rule for name in functions for e in steps if e.rule and f"{name}(" in e.call]
    named = evidence.grammar.named_rules
    return rules[0] if rules else named[0] if len(named) == 1 else None


def _hangs(observation: Observation) -> bool:
    return observation.outcome.status is Status.HUNG


def call_cycle(evidence: Evidence) -> list[Place]:
    """The calls that repeat at the top of an overflowing stack, from the one entered first."""
    if evidence.outcome.reason != "recursion":
        return []
    # The last few frames may be helpers that just happened to be running.
    cycle = list(_repeated(evidence.outcome.stack[:-8]))
    entered = [call.place.function for call in evidence.trace.calls]
    order = [entered.index(p.function) if p.function in entered else len(entered) for p in cycle]
    start = order.index(min(order)) if cycle else 0
    return cycle[start:] + cycle[:start]


def _repeated(events: Sequence[T]) -> Sequence[T]:
    """The shortest stretch that the second half of `events` repeats, at least three times."""
    tail = events[len(events) // 2 :]
    for period in range(1, len(tail) // 3 + 1):
        if tail[period:] == tail[:-period]:
            return tail[-period:]
    return ()


def _most_telling(evidence: Evidence, cycle: list[Place]) -> Place:
    telling = set(evidence.telling_lines())
    return next((place for place in reversed(cycle) if place in telling), cycle[-1])


def _where_it_sticks(evidence: Evidence) -> tuple[int, str | None]:
    """The token that makes a prefix of the input hang, and the rule that it belongs to."""
    tokens, text = evidence.tokens, evidence.text
    prefixes = [text[: token.position + len(token.text)] for token in tokens[:8]]
    hanging = {each.text for each in evidence.inquiry.ask_about(prefixes) if _hangs(each)}
    index = next((n for n, prefix in enumerate(prefixes) if prefix in hanging), len(tokens) - 1)
    tree, rule = evidence.reading.parse_tree, None
    if tree and tokens and evidence.passing:
        owners = (each for each in tree.walk() if tokens[index] in each.children)
        rule = next((each.production.owner for each in owners), None)
    return tokens[index].position if tokens else 0, rule
