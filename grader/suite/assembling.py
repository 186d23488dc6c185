"""Puts a suite together as it is stored: its cases, skills and points, and its public part."""

from collections.abc import Mapping, Sequence

from grader import UsageError
from grader.spec.model import Assignment
from grader.suite.answer_key import AnswerKey
from grader.suite.building import build_cases, with_hidden_cases
from grader.suite.cases import Case
from grader.suite.rubric import allot_points
from grader.suite.skills.allotting import feature_tables, skills_tested
from grader.suite.skills.features import Features
from grader.suite.skills.skill_map import SkillMap
from grader.suite.stored import as_line
from grader.suite.withholding import without_checks
from reference.oracle import collector_paused


def assemble(assignment: Assignment, seed: int) -> list[bytes]:
    with collector_paused():
        features = Features(answer_key := AnswerKey(assignment))
        cases, hidden = build_cases(answer_key, seed), assignment.hidden
        tables = feature_tables(features, cases)
        if not hidden:
            # Before the collector is back, which would look through every tree.
            answer_key.forget_readings()
    points, skills = allot_points(assignment, cases, skills_tested(features, cases, tables))

    def skill_map(own: Mapping[str, Sequence[Case]], checks: Mapping[str, int]) -> SkillMap:
        graded = tuple(each for each in skills if each.check in checks)
        return SkillMap(graded, tables if own is cases else feature_tables(features, own))

    if not hidden:
        return [as_line(points, cases, skill_map(cases, points), assignment.scoring)]
    shown = {name: each for name, each in points.items() if name not in hidden.checks}
    if not shown:
        raise UsageError(f"{assignment.path} hides every check: leave students one to run")
    theirs = without_checks(assignment.interface.steps, cases, hidden.checks)
    withheld = {name: each for name, each in points.items() if name not in shown}
    public = as_line(
        shown, theirs, skill_map(theirs, shown), assignment.scoring, withheld, hidden.has_cases
    )
    if hidden.is_withheld:
        return [public]
    whole = with_hidden_cases(assignment, seed, cases) if hidden.has_cases else cases
    return [as_line(points, whole, skill_map(whole, points), assignment.scoring), public]
