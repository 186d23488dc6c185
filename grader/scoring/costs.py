"""Says what each finding costs, so that the costs add up to the points that were lost."""

from collections.abc import Sequence
from dataclasses import replace

from grader.results.result import FAILED, Finding, SkillScore
from grader.suite.skills.skill_map import TOGETHER


def with_costs(findings: Sequence[Finding], skills: Sequence[SkillScore]) -> list[Finding]:
    everyone, costs = range(len(findings)), [0] * len(findings)
    blocking = [number for number in everyone if findings[number].blocks]
    check_of = {each.id: each.check for each in skills}
    failed_skills: list[list[str]] = [[] for _ in findings]
    for skill in skills if findings else ():
        own = [n for n in everyone if skill.id in findings[n].skills]
        near = [n for n in everyone if skill.check in map(check_of.get, findings[n].skills)]
        near = near or [n for n in everyone if findings[n].check == skill.check]
        in_the_way = [n for n in near if n in blocking] or near or blocking or [0]
        payers = own or (near if skill.id.endswith(TOGETHER) else []) or in_the_way[:1]
        lost = round((skill.max_score - skill.score) * 100)
        unit = 1 if lost % 10 else 10
        for turn, number in enumerate(payers):
            costs[number] += (lost // unit + len(payers) - 1 - turn) // len(payers) * unit
            failed_skills[number] += [skill.id] * (skill.status == FAILED)
    return [
        replace(finding, cost=cost / 100, skills=tuple(ids))
        for finding, cost, ids in zip(findings, costs, failed_skills, strict=True)
    ]
