"""Runs one suite on a loaded submission, and gives its points."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from grader.scoring.by_cases import score_by_cases
from grader.scoring.by_skills import Marks, sheet_of
from grader.scoring.sheet import Sheet
from grader.suite.cases import Suite
from grader.system.internal_errors import InternalErrors
from grader.trial.trial import Trial

if TYPE_CHECKING:
    from grader.grading.faults import Faults


@dataclass(frozen=True)
class Marking:
    trial: Trial
    sheet: Sheet
    faults: Faults | None = None
    """None where every case passes."""


def mark(
    trial: Trial,
    suite: Suite,
    files: Sequence[str],
    tested: Mapping[str, tuple[int, int]],
    mend: bool,
    errors: InternalErrors,
    earlier: Marking | None = None,
) -> Marking:
    """`trial` has run `suite`, and `tested` is how the instructor's own tests went.

    `earlier` is the marking on a part of the suite, whose mends are likely to serve again.
    """
    attempts, faults = trial.attempts, None
    if not all(all(each.right) and not each.ignores_its_input for each in attempts.values()):
        from grader.grading.faults import find_faults

        faults = find_faults(trial, suite, files, mend, earlier.faults if earlier else None, errors)
    if not suite.scores_by_skill:
        return Marking(trial, Sheet.of_checks(score_by_cases(suite, attempts, tested)), faults)
    of_tests = {name: points for name, points in suite.points.items() if name in tested}
    tests = score_by_cases(replace(suite, points=of_tests), {}, tested)
    marks, failed = (
        (faults.marks(errors), faults.original.ledger.failed) if faults else (Marks(), {})
    )
    return Marking(trial, sheet_of(suite, trial.interface, marks, failed, tests), faults)
