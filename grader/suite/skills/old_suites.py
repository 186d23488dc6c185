"""Works out the skills of a suite that was frozen without them."""

from grader.suite.answer_key import AnswerKey
from grader.suite.cases import Suite
from grader.suite.skills.allotting import default_weights, feature_tables, skills_tested
from grader.suite.skills.features import Features
from grader.suite.skills.skill_map import SkillMap
from reference.oracle import collector_paused

_made: dict[str, SkillMap] = {}


def skill_map_of(answer_key: AnswerKey, suite: Suite) -> SkillMap:
    """For a format 1 suite, which has none. It serves only to tell the mistakes apart."""
    if suite.fingerprint not in _made:
        with collector_paused():
            tables = feature_tables(features := Features(answer_key), suite.cases)
        tested = skills_tested(features, suite.cases, tables)
        weighed = (default_weights(answer_key.assignment, tested, e, 1) for e in suite.points)
        _made[suite.fingerprint] = SkillMap(tuple(e for own in weighed for e in own), tables)
    return _made[suite.fingerprint]
