"""Takes failures for one mistake where they all run a line that no passing input does."""

from collections.abc import Sequence

from grader.diagnosis.diagnoser import Cause
from grader.faults.localisation import Line
from grader.repair.sample import Sample
from grader.repair.versions import Version


def joined_by_own_lines(version: Version, causes: Sequence[Cause]) -> list[Cause]:
    """As where the function for a list is wrong, and each rule that has a list fails."""
    if len(causes) < 2 or not version.judge.language.counts_lines:
        return list(causes)
    kept: list[tuple[Cause, set[Line]]] = []
    for cause in causes:
        lines = _own_lines(version, cause)
        for number, (earlier, its_lines) in enumerate(kept):
            if shared := lines & its_lines:
                kept[number] = earlier.with_faults(cause.faults), shared
                break
        else:
            kept.append((cause, lines))
    return [cause for cause, _ in kept]


def _own_lines(version: Version, cause: Cause) -> set[Line]:
    if not cause.faults or cause.is_a_missing_name or not cause.failure.is_good_input:
        return set()
    return Sample(version, cause.faults[0], cause.failure.case).own_lines()
