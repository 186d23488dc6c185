"""From verdicts and faults to points, by the suite's own formula."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from grader.judge.judge import Judge
from grader.scoring.by_cases import score_by_cases
from grader.scoring.by_skills import Marks, mark_skills, sheet_of, with_credit, with_unproved_credit
from grader.scoring.sheet import Sheet
from grader.suite.cases import Suite

if TYPE_CHECKING:
    from grader.faults.clustering import Clustering


def score(
    suite: Suite,
    judge: Judge,
    tested: Mapping[str, tuple[int, int]],
    faults: Clustering | None = None,
    once_repaired: Sequence[Clustering] = (),
) -> Sheet:
    """`tested` is how the instructor's own tests went.

    `once_repaired` is what works with the repairs that hold, and then with any unproved ones.
    """
    if not suite.scores_by_skill:
        return Sheet.of_checks(score_by_cases(suite, judge.results, tested))
    of_tests = {name: points for name, points in suite.points.items() if name in tested}
    tests = score_by_cases(replace(suite, points=of_tests), {}, tested)
    if not faults:
        return sheet_of(suite, judge.interface, Marks(), {}, tests)
    as_it_stands, *others = (
        mark_skills(suite, judge.interface, e) for e in (faults, *once_repaired)
    )
    marks, *unproved = (with_credit(as_it_stands, each) for each in others)
    for each in unproved:
        marks = with_unproved_credit(marks, each)
    return sheet_of(suite, judge.interface, marks, faults.failed, tests)
