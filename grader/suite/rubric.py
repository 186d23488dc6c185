"""Gives each check its points: the spec's, or a share of 100."""

from collections.abc import Mapping, Sequence

from grader.spec.model import BAD_CHARACTERS, BAD_INPUT, USUAL_WORTH, Assignment, Task
from grader.suite.cases import Case
from reference.errors import did_you_mean

_SHARES = {
    Task.TOKENS: 15,
    BAD_CHARACTERS: 5,
    Task.HELPER: 6,
    Task.RULE: 12,
    Task.ACCEPTS: 30,
    Task.PRODUCTIONS: 30,
    Task.TREE: 30,
    Task.ERRORS: 10,
    BAD_INPUT: 20,
    Task.VALUE: 30,
}
_EVALUATOR_SHARE = 12
_TEST_SHARE = 5


def points_by_check(assignment: Assignment, cases: Mapping[str, Sequence[Case]]) -> dict[str, int]:
    shares = _shares(assignment, cases)
    if assignment.rubric is None:
        return _out_of(assignment.worth or USUAL_WORTH, shares)
    source, rubric = assignment.source, assignment.rubric
    for name, points in rubric.items():
        if name not in shares:
            hint = did_you_mean(name, shares) or f"the checks are: {', '.join(shares)}"
            raise source.error(points.line, f"this assignment has no check `{name}`", name, hint)
    if forgotten := [name for name in shares if name not in rubric]:
        line = min(points.line for points in rubric.values())
        message = f"the rubric leaves out the check `{forgotten[0]}`"
        raise source.error(line, message, hint=f"to leave it ungraded, add `{forgotten[0]}: 0`")
    stated = {name: rubric[name].hundredths for name in shares if rubric[name].hundredths}
    worth = assignment.worth
    return _out_of(worth, stated) if worth and worth != sum(stated.values()) else stated


def _shares(assignment: Assignment, cases: Mapping[str, Sequence[Case]]) -> dict[str, float]:
    """The checks that have cases, in the order of a report."""
    steps = assignment.interface.steps
    shares: dict[str, float] = {}
    for step in steps:
        for rejects in sorted({case.expected is None for case in cases[step.name]}):
            name = step.check_name(rejects)
            if name != step.name:
                shares[name] = _SHARES[name]
            elif "tree" in step.needs:
                shares[name] = _EVALUATOR_SHARE
            else:
                shares[name] = _SHARES[step.task] / sum(each.task is step.task for each in steps)
    # A public spec knows a hidden test only by its name.
    hidden = assignment.hidden.checks if assignment.hidden else ()
    own = {step.name for step in steps}
    withheld = (name for name in hidden if name.lower().startswith("test") and name not in own)
    return shares | dict.fromkeys((*assignment.test_names, *withheld), _TEST_SHARE)


def _out_of(worth: int, shares: Mapping[str, float]) -> dict[str, int]:
    total = sum(shares.values())
    exact = {name: worth * share / total for name, share in shares.items()}
    unit = next((e for e in (100, 10) if min(exact.values()) >= e and not worth % e), 1)
    points = {name: int(each / unit + 1e-9) * unit for name, each in exact.items()}
    by_remainder = sorted(points, key=lambda name: points[name] - exact[name])
    for name in by_remainder[: (worth - sum(points.values())) // unit]:
        points[name] += unit
    return points
