"""What a suite is made of."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from grader.suite.skills.skill_map import SkillMap

EXAMPLE, SYSTEMATIC, EDIT, PROBE, RANDOM = "example", "systematic", "edit", "probe", "random"
"""Where a case comes from."""

LONG = "long"
"""For one that is made to overflow a fixed buffer."""

PROGRAM = "program"
"""For one that was written to mean something. Those that are bred from them are RANDOM."""

HIDDEN_EXAMPLE, PRIVATE = "hidden example", "private"
"""Where a case that no student sees comes from. A private one is drawn from the private seed."""

NO_TOKENS = "(no tokens)"
"""As a case's `kind`: the helper is given an empty list, without even an end mark."""


class Case(NamedTuple):
    text: str
    expected: str | None
    """The answer as `wire` writes it, or None if the input must be rejected."""
    origin: str = ""
    near: int = -1
    """For a bad input: which of the step's cases is the good input that it was made from."""
    kind: str = ""
    """For a helper such as `match_token`: the kind that it is asked for."""
    effort: int = 1
    """Multiplies its time limit, for the work that a right parser that backtracks has with it."""
    deep: bool = False
    """Right code may need too long for it altogether, so only a wrong answer counts."""


@dataclass(frozen=True)
class Suite:
    fingerprint: str
    seed: int
    cases: Mapping[str, tuple[Case, ...]]
    """By step, the shortest first."""
    points: Mapping[str, int]
    """By check, in hundredths."""
    public: "Suite | None" = None
    """Where this one has something hidden: the part that students have."""
    withheld_checks: Mapping[str, int] = field(default_factory=dict)
    """In such a part: the points of the checks that it lacks."""
    withholds_cases: bool = False
    as_released: bool | None = None
    """None for a spec that comes from no release."""
    notice: str = ""
    """Why it is not as released."""
    skill_map: SkillMap | None = None
    """None in format 1."""
    scores_by_skill: bool = False
