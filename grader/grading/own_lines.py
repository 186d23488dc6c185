"""Takes failures for one mistake where they all run a line that no passing input does."""

from collections.abc import Sequence

from grader.diagnosis.investigation import Cause
from grader.mending.search import Mender
from grader.mending.suspects import Line
from grader.mending.versions import Version


def joined_by_own_lines(mender: Mender, version: Version, causes: Sequence[Cause]) -> list[Cause]:
    """As where the function for a list is wrong, and each rule that has a list fails."""
    if len(causes) < 2 or not version.trial.interface.is_python:
        return list(causes)
    kept: list[tuple[Cause, set[Line]]] = []
    for cause in causes:
        lines = _own_lines(mender, version, cause)
        for number, (earlier, its_lines) in enumerate(kept):
            if shared := lines & its_lines:
                kept[number] = earlier.with_charges(cause.charges), shared
                break
        else:
            kept.append((cause, lines))
    return [cause for cause, _ in kept]


def _own_lines(mender: Mender, version: Version, cause: Cause) -> set[Line]:
    if not cause.charges or cause.is_a_missing_name or not cause.failure.is_good_input:
        return set()
    return mender.bench(version, cause.charges[0], cause.failure.case).own_lines()
