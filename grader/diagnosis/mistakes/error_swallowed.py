"""Bad input that the parser notices, and then carries on past."""

import re
from collections.abc import Iterator, Sequence

from grader.diagnosis.evidence import PASSING_SEARCHED, Diagnosis, Evidence, last
from grader.diagnosis.mistakes.crash_at_end import is_about_none, more_input_cures
from grader.diagnosis.mistakes.unchecked_token import fitting_edits
from grader.diagnosis.prober import Observation
from grader.languages.outcomes import Call, Place
from grader.spec.model import Task
from grader.values import plain


def error_swallowed(evidence: Evidence) -> Diagnosis | None:
    if evidence.good or not (evidence.accepted or is_about_none(evidence)):
        return None
    noticed = (
        _printed_only_here(evidence)
        or _caught_only_here(evidence)
        or _returned_as_a_value(evidence)
        or _made_but_not_raised(evidence)
        or _turned_to_none(evidence)
    )
    return _swallowed(evidence, *noticed) if noticed else None


def refusal_dropped(evidence: Evidence) -> Diagnosis | None:
    """Where each function answers yes or no, one's no is the error, and its caller says yes."""
    if evidence.good or not evidence.accepted or evidence.step.task is not Task.ACCEPTS:
        return None
    for caller, final in _last_rules_called(evidence.trace.calls):
        if (final.result, caller.result) != ("false", "true"):
            continue
        usual = [call for run in _good_runs(evidence) for call in run.outcome.trace.calls]
        answers = {e.result for e in usual if e.place.function == final.place.function}
        if answers == {"true"}:
            what = f"gets False from {final.place.function}"
            return _swallowed(evidence, what, caller.place._replace(line=caller.left_at))
    return None


def _last_rules_called(calls: Sequence[Call]) -> list[tuple[Call, Call]]:
    """An earlier one may be a try at another alternative. One that calls nothing is no rule."""
    found: dict[int, tuple[Call, Call]] = {}
    stack: list[Call] = []
    for call in calls:
        stack[call.depth - 1 :] = [call]
        if len(stack) > 2:
            found[id(stack[-3])] = stack[-3], stack[-2]
    return list(found.values())


def _swallowed(evidence: Evidence, what: str, place: Place | None) -> Diagnosis:
    return Diagnosis(
        "error-swallowed",
        f"This input is bad. Your code {what} and carries on, so the caller never hears of it.",
        f"Stop parsing there. The whole parse must {evidence.reject}.",
        evidence.error_position,
        "the error is here",
        place=place,
        explains=lambda other: not other.is_good_input and _shows_none(other),
    )


def _shows_none(seen: Observation) -> bool:
    return "null" in seen.outcome.value or "NoneType" in seen.outcome.message


def _good_runs(evidence: Evidence) -> list[Observation]:
    """Traced runs on good inputs that use the same tokens, and so the same branches."""
    symbols = {token.symbol for token in evidence.tokens}
    # An input with no tokens would not show that the code prints each of them.
    having = ((e, own) for e in evidence.passing if (own := evidence.speller.symbols_of(e.text)))
    alike = (each for each, own in having if symbols <= {"", *own})
    chosen = [*evidence.passing[:1], next(alike, None)]
    return [evidence.prober.record(each.case) for each in chosen if each]


def _printed_only_here(evidence: Evidence) -> tuple[str, Place] | None:
    if not evidence.trace.printers or not evidence.passing:
        return None
    usual = {place for run in _good_runs(evidence) for place in run.outcome.trace.printers}
    place = next((each for each in evidence.trace.printers if each not in usual), None)
    return ("prints a message", place) if place else None


def _caught_only_here(evidence: Evidence) -> tuple[str, Place | None] | None:
    """A parser that backtracks catches its own errors on good input too."""
    rejects = evidence.interface.rejection.raises
    caught = [place for name, place in evidence.trace.raised if name in rejects]
    if not caught or not evidence.accepted or not evidence.passing:
        return None
    if any(run.outcome.trace.raised for run in _good_runs(evidence)):
        return None
    return f"catches its own {rejects[0]}", last(evidence.telling_lines())


def _returned_as_a_value(evidence: Evidence) -> tuple[str, Place] | None:
    rejects = evidence.interface.rejection.raises
    for call in evidence.trace.calls:
        if call.result and plain.label_of(plain.read(call.result)) in rejects:
            what = f"returns a {rejects[0]} instead of raising it,"
            return what, call.place._replace(line=call.left_at)
    return None


def _made_but_not_raised(evidence: Evidence) -> tuple[str, Place] | None:
    if not evidence.accepted or not evidence.passing:
        return None
    raised = {name for name, _ in evidence.trace.raised}
    for name in (each for each in evidence.interface.rejection.raises if each not in raised):
        makes = re.compile(rf"(return\s+)?{re.escape(name)}\(")
        for place in (e for e in evidence.telling_lines() if makes.match(evidence.source_at(e))):
            if not any(place in run.outcome.trace.lines for run in _good_runs(evidence)):
                return f"makes its {name} without raising it,", place
    return None


def _turned_to_none(evidence: Evidence) -> tuple[str, Place | None] | None:
    if evidence.crashed:
        if not is_about_none(evidence) or more_input_cures(evidence):
            return None
    elif not evidence.passing or not _has_unusual_none(evidence):
        return None
    finished = [call for call in evidence.parsing_calls if "null" in (call.result or "")]
    telling = evidence.telling_lines()
    places = [call.place._replace(line=call.left_at) for call in finished]
    inside = (each for each in telling if places and each.function == places[-1].function)
    place = last(each for each in places if each in telling) or last(inside) or last(places)
    return "returns None or a message in place of a result", place


def _has_unusual_none(evidence: Evidence) -> bool:
    answers = [each.case.expected or "" for each in evidence.passing[:PASSING_SEARCHED]]
    actual = evidence.actual
    if evidence.step.task is Task.ACCEPTS:
        return False
    if actual is False or isinstance(actual, str):
        return not any(answer[0] == evidence.outcome.value[0] for answer in answers)
    if None not in plain.leaves(actual) or evidence.answered_prefix is not None:
        return False
    # Right trees may hold None too, as for a missing `else`.
    usual = {e for each in answers if "null" in each for e in _holding_none(evidence.plain(each))}
    return not usual.issuperset(_holding_none(actual)) and not any(fitting_edits(evidence))


def _holding_none(value: plain.Plain) -> Iterator[tuple[str | None, int]]:
    """Each node's label, with the place of the child that is None."""
    if value is None:
        yield None, -1
    for index, child in enumerate(plain.children_of(value) if plain.tag_of(value) else ()):
        yield from [(plain.label_of(value), index)] if child is None else _holding_none(child)
