"""Points by skill. docs/grading.md works through an example."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from grader.results.result import FAILED, NOT_REACHED, PASSED, Check, SkillScore
from grader.scoring.sheet import Sheet, case_counts
from grader.spec.model import BAD_CHARACTERS, BAD_INPUT, ERROR_REPORTS, Interface, Task
from grader.suite.cases import Suite
from grader.suite.skills.skill_map import GROUPING_SKILLS, TOGETHER, Skill

if TYPE_CHECKING:
    from grader.faults.clustering import Clustering

_KEPT_AFTER_A_MISTAKE = 0.5
_MOST_FOR_A_MISTAKE = 0.04
"""Of all points: the most that a mistake takes from its own skill, beside its broken parts."""
_FROM_TOGETHER = 0.07
"""Of all points: what each mistake takes from its check's `together` skill."""
_ENOUGH = 2 / 3
"""Of a parser must work for its rejections to count in full."""
_MOSTLY = 0.75
_CREDIT_ONCE_MENDED = 2 / 3
_NEEDS_ALL = "needs all of the above"
_ONCE_MENDED = "works once the mistake before it is mended"


class Mark(NamedTuple):
    share: float
    status: str
    note: str = ""


Marks = dict[Skill, Mark]


def mark_skills(suite: Suite, interface: Interface, clustering: Clustering) -> Marks:
    assert suite.skill_map
    skills, marks = suite.skill_map.skills, Marks()
    tokens, parser = interface.stage(Task.TOKENS), interface.parser_step
    rests_on = {BAD_CHARACTERS: tokens, BAD_INPUT: parser, ERROR_REPORTS: parser}
    for check in suite.points:
        own = [each for each in skills if each.check == check and each.parts]
        whole = [each for each in skills if each.check == check and each.id.endswith(TOGETHER)]
        step = rests_on.get(check)
        trust = min(clustering.sound_share.get(step.name if step else check, 1) / _MOSTLY, 1)
        if step and step.name in clustering.accepting:
            trust = 1
        elif step:
            trust *= min(clustering.working_share.get(step.name, 1) / _ENOUGH, 1)
        everything = sum(suite.points.values())
        most = _MOST_FOR_A_MISTAKE * everything if whole else everything
        marks |= {each: _mark(each, clustering, trust, most) for each in own}
        for each in whole:
            mistakes = sum(e.skill.check == check and not e.same_as for e in clustering.faults)
            left = max(1 - mistakes * _FROM_TOGETHER * everything / (each.points or 1), 0)
            others = [marks[e].share for e in own if marks[e].status != FAILED]
            others = others or [_reached_share(e, clustering) * trust for e in own] or [trust]
            share = left * sum(others) / len(others)
            marks[each] = Mark(1, PASSED) if share == 1 else Mark(share, NOT_REACHED, _NEEDS_ALL)
    return marks


def _reached_share(skill: Skill, clustering: Clustering) -> float:
    return len(clustering.reached[skill.id].intersection(skill.parts)) / len(skill.parts)


def _mark(skill: Skill, clustering: Clustering, trust: float, most: float) -> Mark:
    mistakes = sum(each.skill == skill for each in clustering.faults)
    share = _reached_share(skill, clustering)
    passing = clustering.passing_share.get(skill.id, 1)
    if not mistakes and passing >= _MOSTLY:
        return Mark(share * trust, PASSED if share * trust == 1 else NOT_REACHED)
    kept = max(_KEPT_AFTER_A_MISTAKE, 1 - most / (skill.points or 1)) ** mistakes
    return Mark(0 if skill.id in GROUPING_SKILLS else share * passing * kept * trust, FAILED)


def with_credit(marks: Marks, mended: Marks) -> Marks:
    """`mended` are the marks of the mended copy, where each repair still costs its own skill."""
    blocked = {
        skill.check
        for skill, mark in marks.items()
        if skill.parts and mark.status == NOT_REACHED and mended[skill].share > mark.share
    }
    merged = Marks()
    for skill, mark in marks.items():
        then = mended[skill]
        credit = _CREDIT_ONCE_MENDED if skill.parts or skill.check in blocked else 1
        share = then.share if then.share <= mark.share else max(mark.share, credit * then.share)
        status = FAILED if mark.status == FAILED else then.status
        note = _ONCE_MENDED if status == PASSED and share < 1 else then.note
        merged[skill] = Mark(share, status, note)
    return merged


def with_unproved_credit(marks: Marks, edited: Marks) -> Marks:
    """`edited` are those of a copy whose edits may have a bug of their own, so it fails nothing."""

    def earned(own: Marks) -> float:
        return sum(skill.points * mark.share for skill, mark in own.items())

    if earned(edited) <= earned(marks):
        return marks
    return {
        skill: mark._replace(status=NOT_REACHED)
        if mark.status == FAILED != marks[skill].status
        else mark
        for skill, mark in edited.items()
    }


def sheet_of(
    suite: Suite,
    interface: Interface,
    marks: Marks,
    failed: Mapping[str, int],
    own_tests: Sequence[Check],
) -> Sheet:
    """A skill that has no mark has passed."""
    assert suite.skill_map
    counts, tested = case_counts(suite, interface.steps), {each.name: each for each in own_tests}
    checks, skills = [], list[SkillScore]()
    for name, points in suite.points.items():
        if name in tested:
            checks.append(tested[name])
            skills += Sheet.of_checks([tested[name]]).skills
            continue
        own = [_scored(e, marks.get(e)) for e in suite.skill_map.skills if e.check == name]
        score = sum(round(each.score * 100) for each in own) / 100
        checks.append(Check(name, score, points / 100, counts[name], failed.get(name, 0)))
        skills += own
    return Sheet(tuple(checks), tuple(skills))


def _scored(skill: Skill, mark: Mark | None) -> SkillScore:
    share, status, note = mark or Mark(1, PASSED)
    earned = skill.points if share == 1 else min(int(skill.points * share + 1e-6), skill.points - 1)
    earned -= earned % 10 if share < 1 and not skill.points % 10 else 0
    points = max(earned, 0) / 100, skill.points / 100
    return SkillScore(skill.id, skill.name, skill.check, *points, status, note)
