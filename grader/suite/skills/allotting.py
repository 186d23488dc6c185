"""Lists the skills that a suite's cases test, and shares each check's points among them."""

from collections.abc import Iterable, Mapping, Sequence
from math import sqrt

from grader.spec.model import Assignment, Step, Task
from grader.suite.cases import PRIVATE, RANDOM, Case
from grader.suite.semantic.ideas import SKILLS
from grader.suite.skills.constructs import listed
from grader.suite.skills.features import Features
from grader.suite.skills.skill_map import (
    BAD_INPUT_SKILLS,
    CONTEXT,
    GROUPING_SKILLS,
    TOGETHER,
    Skill,
    Spectrum,
    case_set,
    slug,
)
from reference.errors import did_you_mean

_TOGETHER_OF_ALL = 0.16
_TOGETHER_OF_A_CHECK = 0.5
_EACH_GROUPING_SKILL = 0.2
_SPELLING_IN_A_PARSER = 0.25
_MOST_VALUE_SKILLS = 5
_SIZE_OF_A_MEANING = 2.0


def feature_tables(features: Features, cases: Mapping[str, Sequence[Case]]) -> dict[str, Spectrum]:
    def table(step: Step) -> Spectrum:
        own = cases[step.name]
        return Spectrum.of(features.of(step, e.text, e.expected is not None) for e in own)

    return {step.name: table(step) for step in features.interface.steps}


def skills_tested(
    features: Features, cases: Mapping[str, Sequence[Case]], tables: Mapping[str, Spectrum]
) -> list[Skill]:
    """As yet without points. No random case counts, so that every seed has the same rubric."""
    parts: dict[str, dict[str, None]] = {}
    checks: dict[str, str] = {}
    for step in features.interface.steps:
        own = cases[step.name]
        steady = case_set(e.origin not in (RANDOM, PRIVATE) and not e.deep for e in own)
        for feature, having in tables[step.name].cases_with.items():
            if having & steady and feature.skill and feature.level != CONTEXT:
                for skill, part in (
                    (feature.skill, feature.part),
                    (feature.grouping, feature.grouping),
                ):
                    parts.setdefault(skill, {})[part] = None
                    checks.setdefault(skill, step.check_name(skill in BAD_INPUT_SKILLS))
    # The grouping of operators is listed after the rules that have them.
    order = sorted(features.names, key=lambda each: each in GROUPING_SKILLS)
    skills = [
        Skill(e, features.names[e], checks[e], 0, tuple(parts[e])) for e in order if e in parts
    ]
    value = features.interface.stage(Task.VALUE)
    return (
        _joined(skills, value.name)
        if value and features.evaluates(value) and not features.runs
        else skills
    )


def _joined(skills: list[Skill], check: str) -> list[Skill]:
    """A language may have dozens of kinds of node."""
    groups = [[each] for each in skills if each.check == check]
    while len(groups) > _MOST_VALUE_SKILLS:
        at = min(range(len(groups) - 1), key=lambda n: len(groups[n]) + len(groups[n + 1]))
        groups[at : at + 2] = [groups[at] + groups[at + 1]]
    return [each for each in skills if each.check != check] + [
        group[0]._replace(
            name=listed([each.name for each in group]),
            parts=tuple(part for each in group for part in each.parts),
        )
        for group in groups
    ]


def default_weights(
    assignment: Assignment, skills: Sequence[Skill], check: str, share_of_all: float
) -> dict[Skill, float]:
    """A check's skills, with weights that add up to 1."""
    own = [each for each in skills if each.check == check]
    if len(own) < 2:
        return dict.fromkeys(own or [Skill(slug(check), check, check, 0)], 1.0)
    grouping = [each for each in own if each.id in GROUPING_SKILLS]
    rules = [each for each in own if each.id.startswith("parse-") or each.id in SKILLS]
    others = [each for each in own if each not in grouping and each not in rules]
    rest = 1 - _EACH_GROUPING_SKILL * len(grouping)
    of_others = rest * (_SPELLING_IN_A_PARSER if rules else 1) * bool(others)
    weights = dict.fromkeys(grouping, _EACH_GROUPING_SKILL)
    for group, share in ((others, of_others), (rules, rest - of_others)):
        sizes = {
            each: _SIZE_OF_A_MEANING if each.id in SKILLS else sqrt(len(each.parts))
            for each in group
        }
        weights |= {each: share * size / sum(sizes.values()) for each, size in sizes.items()}
    if any(each.id in (assignment.rubric or ()) for each in own):
        return {each: weights[each] for each in own}
    # Without it, one mistake among thirty skills would cost a point or two.
    together = min(_TOGETHER_OF_A_CHECK, _TOGETHER_OF_ALL / share_of_all)
    whole = Skill(slug(check) + TOGETHER, "all of these together", check, 0)
    return {each: weights[each] * (1 - together) for each in own} | {whole: together}


def require_known_skills(features: Features, texts: Iterable[str]) -> None:
    """A slip in `untested` would leave the skill tested, and nobody would be told."""
    assignment = features.answer_key.assignment
    good = [text for text in texts if not features.answer_key.read(text).error]
    for step in assignment.interface.steps:
        for text in good if features.evaluates(step) else good[:1] * step.parses:
            features.of(step, text, True)
    for name, line in assignment.untested.items():
        if name not in features.names:
            hint = did_you_mean(name, features.names) or f"they are: {', '.join(features.names)}"
            raise assignment.source.error(line, f"there is no skill `{name}`", name, hint)
