"""Functions that call each other in a circle, with nothing consumed."""

from grader.diagnosis.clues.hangs import SHORT, call_cycle, hangs, likely_loop, where_it_sticks
from grader.diagnosis.evidence import Diagnosis, Evidence
from grader.languages.outcomes import Place
from grader.spec.model import Task


def left_recursion(evidence: Evidence) -> Diagnosis | None:
    """The stack allows dozens of calls for each character, so an overflow consumes nothing."""
    if not evidence.prober.judge.language.counts_lines:
        return _likely_left_recursion(evidence)
    cycle = call_cycle(evidence)
    if not cycle or evidence.step.task is Task.TOKENS or "tree" in evidence.step.needs:
        return None
    names = [place.function for place in cycle]
    position, rule = where_it_sticks(evidence)
    rule = rule or _rule_called(evidence, names)
    return Diagnosis(
        "left-recursion",
        f"{' → '.join([*names, names[0]])} consumes nothing, so it can never end.",
        "Consume a token before the call comes round again. What must this rule begin with?",
        position,
        f"{names[0]} was entered again and again at this token",
        rule,
        _most_telling(evidence, cycle),
        explains=hangs,
    )


def _likely_left_recursion(evidence: Evidence) -> Diagnosis | None:
    """A program's calls cannot be seen, but no short input needs a whole stack."""
    is_short = len(evidence.tokens) <= SHORT and "tree" not in evidence.step.needs
    if evidence.outcome.reason != "recursion" or not is_short:
        return None
    if not all(token.symbol for token in evidence.tokens):
        return likely_loop(evidence, "overflows its stack")
    position, rule = where_it_sticks(evidence)
    stack = evidence.outcome.stack
    return Diagnosis(
        "left-recursion",
        "Your program overflows its stack on this short input. Most likely a function calls "
        "itself, directly or through others, before it has consumed a token.",
        "Consume a token before the call comes round again. What must this rule begin with?",
        position,
        "it never gets past this",
        rule,
        max(stack, key=stack.count, default=None),
        explains=hangs,
        title="Likely left recursion",
    )


def _rule_called(evidence: Evidence, functions: list[str]) -> str | None:
    """The rule for which the spec calls one of these functions, or else the only rule."""
    steps = evidence.answer_key.assignment.interface.steps
    rules = [e.rule for name in functions for e in steps if e.rule and f"{name}(" in e.call]
    named = evidence.grammar.as_written.named_rules
    return rules[0] if rules else named[0] if len(named) == 1 else None


def _most_telling(evidence: Evidence, cycle: list[Place]) -> Place:
    telling = set(evidence.telling_lines())
    return next((place for place in reversed(cycle) if place in telling), cycle[-1])
