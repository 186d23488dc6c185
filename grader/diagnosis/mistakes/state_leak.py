"""Code that is right on a first call, and wrong after another."""

from itertools import islice

from grader.diagnosis.evidence import Diagnosis
from grader.diagnosis.prober import Observation, Prober
from grader.suite.cases import Case

_SUSPECTS = 6


def state_leak(prober: Prober, failure: Observation) -> tuple[Observation, Diagnosis]:
    """For a failure that passes in a fresh process: the shortest pair of calls that shows it."""
    seen = prober.observations
    good = [each.case for each in seen if each.is_good_input and each.text.strip()]
    bad = [each.case for each in seen if not each.is_good_input]
    index = seen.index(failure)
    recent = [each.case for each in seen[max(index - _SUSPECTS, 0) : index]][::-1]
    # What one branch leaves behind may show only when that branch runs again.
    own = set(prober.tools.speller.symbols_of(failure.text) or ())
    alike = (e for e in good if own < set(prober.tools.speller.symbols_of(e.text) or ()))
    suspects = [*bad[:_SUSPECTS], *recent, *islice(alike, _SUSPECTS)]
    victims = dict.fromkeys([*good[:1], failure.case])
    after = "calls on other inputs"
    for victim in (case for case in victims if prober.record(case).right):
        if shown := _after_one_of(prober, [*good[:1], victim, *suspects], victim):
            earlier, failure = shown
            after = f"a call on {earlier.text!r}"
            break
    return failure, Diagnosis(
        "state-leak",
        f"On a first call your answer for this input is right. After {after} it is wrong.",
        "Look for a global, a class attribute or a default argument such as `=[]` that one call "
        "changes and the next does not reset.",
    )


def _after_one_of(
    prober: Prober, suspects: list[Case], victim: Case
) -> tuple[Case, Observation] | None:
    for suspect in dict.fromkeys(suspects):
        pair = prober.run([suspect, victim])
        if len(pair) == 2 and not pair[1].right:
            return suspect, pair[1]
    return None
