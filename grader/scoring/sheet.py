"""A submission's points, by check and by skill, and the ways in which whole sheets are made."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from grader.results.result import FAILED, NOT_REACHED, PASSED, Check, Finding, SkillScore
from grader.spec.model import OWN_WORK, Assignment, Step
from grader.suite.cases import Suite
from grader.suite.skills.skill_map import slug


@dataclass(frozen=True)
class Sheet:
    checks: tuple[Check, ...]
    skills: tuple[SkillScore, ...]

    @classmethod
    def of_checks(cls, checks: Sequence[Check]) -> "Sheet":
        """Each check as one skill."""
        skills = (
            SkillScore(
                slug(e.name), e.name, e.name, e.score, e.max_score, FAILED if e.failed else PASSED
            )
            for e in checks
        )
        return cls(tuple(checks), tuple(skills))


def case_counts(suite: Suite, steps: Iterable[Step]) -> Counter[str]:
    counts = Counter[str]()
    for step in steps:
        bad = [case.expected for case in suite.cases[step.name]].count(None)
        counts[step.check_name(rejects=True)] += bad
        counts[step.name] += len(suite.cases[step.name]) - bad
    return counts


def nothing_earned(suite: Suite, steps: Iterable[Step]) -> Sheet:
    cases = case_counts(suite, steps)
    # A test of the instructor's own counts as one case until it is run.
    checks = [
        Check(e, 0, own / 100, cases[e] or 1, cases[e] or 1) for e, own in suite.points.items()
    ]
    skills = Sheet.of_checks(checks).skills
    if suite.skill_map and suite.scores_by_skill:
        listed = suite.skill_map.skills
        skills = tuple(SkillScore(e.id, e.name, e.check, 0, e.points / 100, "") for e in listed)
    return Sheet(tuple(checks), tuple(replace(each, status=NOT_REACHED) for each in skills))


def after_own_work(
    assignment: Assignment, sheet: Sheet, breaches: list[Finding]
) -> tuple[Sheet, list[Finding]]:
    """A breach's cost is spread over the checks and skills, so that their scores still add up."""
    if not breaches and not assignment.interface.own_work.has_rules:
        return sheet, breaches
    own_work = Sheet.of_checks([Check(OWN_WORK, 0, 0, 1, int(bool(breaches)))])
    checks, skills = list(sheet.checks), list(sheet.skills)
    if breaches:
        earned, cost = sum(round(each.score * 100) for each in checks), assignment.breach_cost
        kept = 0 if cost is None else max(earned - cost, 0)
        scores = _scaled([each.score for each in checks], kept)
        checks = [replace(e, score=score) for e, score in zip(checks, scores, strict=True)]
        skills = []
        for check in checks:
            own = [each for each in sheet.skills if each.check == check.name]
            scores = _scaled([each.score for each in own], round(check.score * 100))
            skills += (replace(e, score=score) for e, score in zip(own, scores, strict=True))
        price = "all your points" if cost is None else f"{cost / 100:g} points"
        message = f"{breaches[0].message} That costs {price}."
        first = replace(breaches[0], message=message, cost=(earned - kept) / 100)
        breaches = [replace(first, skills=(own_work.skills[0].id,)), *breaches[1:]]
    return Sheet((*checks, *own_work.checks), (*skills, *own_work.skills)), breaches


def _scaled(scores: list[float], hundredths: int) -> list[float]:
    earned, shares = sum(round(each * 100) for each in scores), []
    for own in (round(each * 100) for each in scores):
        shares.append(hundredths * own // earned if earned else 0)
        hundredths, earned = hundredths - shares[-1], earned - own
    return [each / 100 for each in shares]
