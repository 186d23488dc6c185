"""Runs one suite on a loaded submission, and gives its points."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from grader.judge.judge import Judge
from grader.scoring.by_cases import score_by_cases
from grader.scoring.by_skills import Marks, sheet_of
from grader.scoring.sheet import Sheet
from grader.suite.cases import Suite
from grader.system.internal_errors import InternalErrors

if TYPE_CHECKING:
    from grader.repair.repair_evidence import RepairEvidence


@dataclass(frozen=True)
class Marking:
    judge: Judge
    sheet: Sheet
    evidence: RepairEvidence | None = None
    """None where every case passes."""


def mark(
    judge: Judge,
    suite: Suite,
    files: Sequence[str],
    tested: Mapping[str, tuple[int, int]],
    mend: bool,
    errors: InternalErrors,
    earlier: Marking | None = None,
) -> Marking:
    """`judge` has run `suite`, and `tested` is how the instructor's own tests went.

    `earlier` is the marking on a part of the suite, whose mends are likely to serve again.
    """
    results, evidence = judge.results, None
    if not all(all(each.right) and not each.ignores_its_input for each in results.values()):
        from grader.repair.repair_evidence import gather_evidence

        evidence = gather_evidence(
            judge, suite, files, mend, earlier.evidence if earlier else None, errors
        )
    if not suite.scores_by_skill:
        return Marking(judge, Sheet.of_checks(score_by_cases(suite, results, tested)), evidence)
    of_tests = {name: points for name, points in suite.points.items() if name in tested}
    tests = score_by_cases(replace(suite, points=of_tests), {}, tested)
    marks, failed = (
        (evidence.marks(errors), evidence.original.clustering.failed) if evidence else (Marks(), {})
    )
    return Marking(judge, sheet_of(suite, judge.interface, marks, failed, tests), evidence)
