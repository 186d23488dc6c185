"""Gathers a submission's failures into their causes, the root cause first."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from grader.diagnosis.diagnoser import Cause, Diagnoser, Lead
from grader.diagnosis.evidence import Evidence
from grader.diagnosis.mistakes.other import other
from grader.faults.clustering import Clustering, Fault
from grader.judge.judge import Judge
from grader.languages.outcomes import Status
from grader.suite.skills.skill_map import numbers_in

_MAY_SHARE_A_LINE = ("precedence", "associativity", "wrong-node", "wrong-value", "other")
_SHARED_CAUSE = 3
"""This many mistakes of one name are one mistake, in code that they all go through."""


def find_causes(judge: Judge, clustering: Clustering) -> tuple[list[Cause], int]:
    """A cause for each fault, and how many failing cases none accounts for."""
    causes, unexplained = list[Cause](), 0
    for name in dict.fromkeys([*(e.step.name for e in clustering.faults), *clustering.uncovered]):
        diagnoser = Diagnoser(judge, judge.results[name])
        lacks_a_name = judge.results[name].outcomes[0].status is Status.MISSING
        for fault in clustering.faults:
            if fault.step.name == name and (not fault.same_as or lacks_a_name):
                diagnoser.follow(Lead(fault.cases, (fault,)))
        unexplained += diagnoser.unexplained(clustering.uncovered.get(name, 0))
        causes += diagnoser.causes()
    causes = _with_missing_names_joined(_distinct(causes))
    return _with_every_fault(causes, clustering.faults), unexplained


def cause_of(judge: Judge, lead: Lead) -> Cause:
    """For cases that are known to be one mistake."""
    diagnoser = Diagnoser(judge, judge.results[lead.faults[0].step.name])
    diagnoser.follow(lead)
    if diagnoser.found:
        return diagnoser.found[0]
    prober = diagnoser.prober
    failure = prober.record(prober.result.cases[next(numbers_in(lead.cases))])
    return Cause(prober.step, failure, other(Evidence(prober, failure)), lead.faults)


def joined_at_one_line(causes: Sequence[Cause]) -> list[Cause]:
    """Such as one call of too high a rule, which spoils both precedence and grouping."""
    kept: dict[tuple[object, ...], Cause] = {}
    for cause in causes:
        found = cause.diagnosis
        may_share = found.mistake in _MAY_SHARE_A_LINE and found.place
        _add(kept, (found.place,) if may_share else (cause,), cause)
    return list(kept.values())


def _with_every_fault(causes: list[Cause], faults: Iterable[Fault]) -> list[Cause]:
    """A fault that repeats another goes with its cause."""
    for fault in faults if causes else ():
        if not any(fault in each.faults for each in causes):
            root = (fault.same_as or fault).identity
            roots = (e for e in causes if root in (own.identity for own in e.faults))
            cause = next(roots, causes[0])
            causes[causes.index(cause)] = cause.with_faults([fault])
    return causes


def _with_missing_names_joined(causes: list[Cause]) -> list[Cause]:
    """A half-written file lacks several names for one reason."""
    missing = [each for each in causes if each.is_a_missing_name]
    rest = [each for each in missing[1:] if each.diagnosis.cause]
    if not rest:
        return causes
    first, names = missing[0], ", ".join(str(each.diagnosis.cause) for each in rest)
    said = replace(first.diagnosis, message=f"{first.diagnosis.message} Also missing: {names}.")
    joined = replace(first, diagnosis=said).with_faults(e for c in rest for e in c.faults)
    return [joined if each is first else each for each in causes if each not in rest]


def _distinct(causes: Sequence[Cause]) -> list[Cause]:
    unique: dict[tuple[object, ...], Cause] = {}
    for cause in causes:
        key: tuple[object, ...] = cause.diagnosis.mistake, cause.diagnosis.cause
        if cause.diagnosis.mistake == "other":
            # Stages can share a table, and then one slip fails the same input in each.
            alike = (k for k, e in unique.items() if e.failure.text == cause.failure.text != "")
            key = next(alike, (*key, cause.diagnosis.place or cause.failure.text))
        _add(unique, key, cause)
    counts = Counter(key[0] for key in unique)
    shared = {name for name, count in counts.items() if count >= _SHARED_CAUSE}
    shared -= {"load-error", "other", "missing-production"}
    kept: dict[tuple[object, ...], Cause] = {}
    for key, cause in unique.items():
        _add(kept, key[:1] if key[0] in shared else key, cause)
    return list(kept.values())


def _add(causes: dict[tuple[object, ...], Cause], key: tuple[object, ...], cause: Cause) -> None:
    causes[key] = causes[key].with_faults(cause.faults) if key in causes else cause
