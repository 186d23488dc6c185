"""Puts a suite together as it is stored: its cases, skills and points, and its public part."""

from collections.abc import Mapping, Sequence

from grader import UsageError
from grader.spec.model import Assignment
from grader.suite.answer_key import AnswerKey
from grader.suite.building import build_cases, with_hidden_cases
from grader.suite.cases import Case, Suite
from grader.suite.rubric import allot_points
from grader.suite.skills.allotting import feature_tables, skills_tested
from grader.suite.skills.features import Features
from grader.suite.skills.skill_map import Skill, SkillMap
from grader.suite.stored import as_line
from grader.suite.withholding import without_checks
from reference.oracle import collector_paused


def without_points(assignment: Assignment, seed: int) -> bytes:
    """The cases and the skills that they test, which owe nothing to the rubric."""
    with collector_paused():
        features = Features(answer_key := AnswerKey(assignment))
        cases = build_cases(answer_key, seed)
        tables = feature_tables(features, cases)
        # Before the collector is back, which would look through every tree.
        answer_key.forget_readings()
    return as_line({}, cases, SkillMap(tuple(skills_tested(features, cases, tables)), tables), "")


def with_points(assignment: Assignment, suite: Suite) -> bytes:
    """Completes what `without_points` has made."""
    assert suite.skill_map
    points, skills = allot_points(assignment, suite.cases, suite.skill_map.skills)
    skill_map = SkillMap(_of_checks(skills, points), suite.skill_map.tables)
    return as_line(points, suite.cases, skill_map, assignment.scoring)


def with_public_part(assignment: Assignment, seed: int) -> list[bytes]:
    """For a spec that hides something. It is built in one go, as its parts share their features."""
    hidden = assignment.hidden
    assert hidden
    with collector_paused():
        features = Features(answer_key := AnswerKey(assignment))
        cases = build_cases(answer_key, seed)
        tables = feature_tables(features, cases)
    points, skills = allot_points(assignment, cases, skills_tested(features, cases, tables))

    def skill_map(own: Mapping[str, Sequence[Case]], checks: Mapping[str, int]) -> SkillMap:
        own_tables = tables if own is cases else feature_tables(features, own)
        return SkillMap(_of_checks(skills, checks), own_tables)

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


def _of_checks(skills: Sequence[Skill], checks: Mapping[str, int]) -> tuple[Skill, ...]:
    return tuple(each for each in skills if each.check in checks)
