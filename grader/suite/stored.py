"""A suite as bytes: one line of JSON, and a second for its public part if it hides anything.

Released kits hold these lines, so every later version must read them.
"""

import hashlib
import json
from collections.abc import Mapping, Sequence
from typing import Any

from grader.spec.model import BY_SKILLS
from grader.suite.cases import Case, Suite
from grader.suite.skills.skill_map import Skill, SkillMap, Spectrum

FORMAT = 2
"""Format 1 has no skills, and is scored by its share of cases."""


def as_line(
    points: Mapping[str, int],
    cases: Mapping[str, Sequence[Case]],
    skill_map: SkillMap,
    scoring: str,
    withheld_checks: Mapping[str, int] | None = None,
    withholds_cases: bool = False,
) -> bytes:
    stored = {"format": FORMAT, "points": points, "cases": cases, "scoring": scoring}
    stored["skills"] = skill_map.skills
    # "traits" is the released name for features, and is part of every fingerprint.
    stored["traits"] = {step: table.stored for step, table in skill_map.tables.items()}
    if withheld_checks or withholds_cases:
        stored["withheld"] = {"checks": withheld_checks or {}, "cases": withholds_cases}
    text = json.dumps(stored, ensure_ascii=False, separators=(",", ":"))
    return text.encode("utf-8", "surrogatepass")


def fingerprint(line: bytes) -> str:
    return hashlib.sha256(line).hexdigest()[:16]


def read_suite(lines: Sequence[bytes], seed: int) -> Suite:
    stored = json.loads(lines[0].decode("utf-8", "surrogatepass"))
    withheld = stored.get("withheld", {})
    return Suite(
        fingerprint(lines[0]),
        seed,
        {step: tuple(Case(*row) for row in rows) for step, rows in stored["cases"].items()},
        stored["points"],
        read_suite(lines[1:], seed) if lines[1:] else None,
        withheld.get("checks", {}),
        withheld.get("cases", False),
        skill_map=_skill_map(stored) if stored["format"] > 1 else None,
        scores_by_skill=stored.get("scoring") == BY_SKILLS,
    )


def _skill_map(stored: dict[str, Any]) -> SkillMap:
    return SkillMap(
        tuple(Skill(*row)._replace(parts=tuple(row[4])) for row in stored["skills"]),
        {step: Spectrum(*table) for step, table in stored["traits"].items()},
    )
