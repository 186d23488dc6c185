"""Gives each check and each skill its points: the spec's, or a share of 100."""

from collections.abc import Collection, Mapping, Sequence
from typing import TypeVar

from grader.spec.model import BAD_CHARACTERS, BAD_INPUT, USUAL_WORTH, Assignment, Task
from grader.suite.cases import PROGRAM, Case
from grader.suite.skills.allotting import default_weights
from grader.suite.skills.skill_map import Skill
from reference.errors import did_you_mean

T = TypeVar("T")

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
_INTERPRETER_SHARE = 60
_TEST_SHARE = 5


def allot_points(
    assignment: Assignment, cases: Mapping[str, Sequence[Case]], tested: Sequence[Skill]
) -> tuple[dict[str, int], list[Skill]]:
    """By check, and the skills with theirs."""
    shares, rubric = _shares(assignment, cases), assignment.rubric or {}
    _require_known_names(assignment, shares, tested)
    stated = {e: rubric[e.id].hundredths for e in tested if e.id in rubric and e.id not in shares}
    if shares.keys().isdisjoint(rubric):
        points = _out_of(assignment.worth or USUAL_WORTH, shares)
        if stated:
            points = _around_skills(assignment, points, tested, stated)
    else:
        points = _stated_checks(assignment, shares, tested, stated)
    skills: list[Skill] = []
    for check, own in points.items():
        weights = default_weights(assignment, tested, check, own / sum(points.values()))
        given = _within_check(assignment, check, own, weights, stated)
        skills += (each._replace(points=given[each]) for each in weights)
    if (worth := assignment.worth) and worth != sum(points.values()):
        points = _out_of(worth, points)
        skills = [
            each._replace(points=scaled)
            for check, own in points.items()
            for each, scaled in _out_of(
                own, {e: e.points for e in skills if e.check == check}
            ).items()
        ]
    return points, skills


def _require_known_names(
    assignment: Assignment, checks: Collection[str], skills: Sequence[Skill]
) -> None:
    known = [*checks, *(each.id for each in skills if each.name != each.check)]
    for name, points in (assignment.rubric or {}).items():
        if name not in known:
            listed = f"the checks are: {', '.join(checks)}. `rdgrade audit` lists the skills"
            hint = "it is `untested`" if name in assignment.untested else did_you_mean(name, known)
            message = f"this assignment has no check `{name}`, and no such skill"
            raise assignment.source.error(points.line, message, name, hint or listed)


def _stated_checks(
    assignment: Assignment,
    checks: Collection[str],
    skills: Sequence[Skill],
    stated: dict[Skill, int],
) -> dict[str, int]:
    rubric, points = assignment.rubric or {}, {}
    for check in checks:
        own = [each for each in skills if each.check == check]
        if check in rubric:
            points[check] = rubric[check].hundredths
        elif own and all(each in stated for each in own):
            points[check] = sum(stated[each] for each in own)
        else:
            line = min(each.line for each in rubric.values())
            message = f"the rubric leaves out the check `{check}`"
            hint = f"to leave it ungraded, add `{check}: 0`"
            raise assignment.source.error(line, message, hint=hint)
    return {check: each for check, each in points.items() if each}


def _around_skills(
    assignment: Assignment, usual: dict[str, int], skills: Sequence[Skill], stated: dict[Skill, int]
) -> dict[str, int]:
    """A rubric of skills alone: the other skills share what it leaves of 100."""
    left = {}
    for check, own in usual.items():
        weights = default_weights(assignment, skills, check, own / sum(usual.values()))
        if share := own * sum(weight for each, weight in weights.items() if each not in stated):
            left[check] = share
    spare = sum(usual.values()) - sum(stated.values())
    if left and spare <= 0:
        line = min(each.line for each in (assignment.rubric or {}).values())
        message = f"these skills leave no points for the rest of `{next(iter(left))}`"
        raise assignment.source.error(line, message, hint="give each check its points too")
    rest = _out_of(spare, left) if left else {}
    points = {
        check: rest.get(check, 0) + sum(own for e, own in stated.items() if e.check == check)
        for check in usual
    }
    return {check: each for check, each in points.items() if each}


def _within_check(
    assignment: Assignment,
    check: str,
    points: int,
    weights: Mapping[Skill, float],
    stated: Mapping[Skill, int],
) -> dict[Skill, int]:
    given = {each: stated[each] for each in weights if each in stated}
    others = {each: weight for each, weight in weights.items() if each not in stated}
    spare = points - sum(given.values())
    if spare < 0 or (spare and not others):
        line = (assignment.rubric or {})[next(iter(given)).id].line
        message = (
            f"the skills of `{check}` add up to {(points - spare) / 100:g}, "
            f"but the check has {points / 100:g}"
        )
        raise assignment.source.error(
            line, message, hint="a skill's points come out of its check's"
        )
    return given | (_out_of(spare, others, units=(10,)) if others else {})


def _shares(assignment: Assignment, cases: Mapping[str, Sequence[Case]]) -> dict[str, float]:
    """The checks that have cases, in the order of a report."""
    steps = assignment.interface.steps
    shares: dict[str, float] = {}
    for step in steps:
        for rejects in sorted({case.expected is None for case in cases[step.name]}):
            name = step.check_name(rejects)
            if name != step.name:
                shares[name] = _SHARES[name]
            elif step.runs and any(case.origin == PROGRAM for case in cases[step.name]):
                shares[name] = _INTERPRETER_SHARE
            elif "tree" in step.needs:
                shares[name] = _EVALUATOR_SHARE
            else:
                shares[name] = _SHARES[step.task] / sum(each.task is step.task for each in steps)
    # A public spec knows a hidden test only by its name.
    hidden = assignment.hidden.checks if assignment.hidden else ()
    own = {step.name for step in steps}
    withheld = (name for name in hidden if name.lower().startswith("test") and name not in own)
    return shares | dict.fromkeys((*assignment.test_names, *withheld), _TEST_SHARE)


def _out_of(
    worth: int, shares: Mapping[T, float], units: Sequence[int] = (100, 10)
) -> dict[T, int]:
    total = sum(shares.values()) or 1
    exact = {name: worth * share / total for name, share in shares.items()}
    unit = next((e for e in units if min(exact.values()) >= e and not worth % e), 1)
    points = {name: int(each / unit + 1e-9) * unit for name, each in exact.items()}
    by_remainder = sorted(points, key=lambda name: points[name] - exact[name])
    for name in by_remainder[: (worth - sum(points.values())) // unit]:
        points[name] += unit
    return points
