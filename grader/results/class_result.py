"""What grading a class gives. Every report on a class is made from this alone."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

from grader.results.result import Check

GRADED, REVIEW, MISSING, FAULT = "graded", "review", "missing", "fault"
"""A student's status. Only the first has a score, and the last is a fault of ours."""
_NEARLY_ALL = 0.8


@dataclass(frozen=True, slots=True)
class Standing:
    """One student's line of the class."""

    id: str
    name: str
    status: str
    late: bool = False
    reason: str = ""
    """Why there is no score."""
    notes: tuple[str, ...] = ()
    """Each guess that was made."""
    score: float | None = None
    """The final one, once the instructor's decisions are applied."""
    checks: Mapping[str, Check] = field(default_factory=dict)
    """Not the same for everyone: another language has other checks."""
    mistakes: tuple[tuple[str, str], ...] = ()
    """The name and the title of each finding, the root cause first."""
    obstacle: str = ""
    """What kept all of their code from running, if anything did."""
    lacks: tuple[str, ...] = ()
    """The skills that they fail, each with its check."""
    mends: tuple[tuple[str, str], ...] = ()
    """For each proved finding, what the edit was, and its diff."""
    hidden_note: str = ""
    auto_score: float | None = None
    """What the checks gave."""
    out_of: float | None = None
    """With the points that a person gives."""
    marks: Mapping[str, float | None] = field(default_factory=dict)
    """For each name under the spec's `manual`."""
    late_penalty: float = 0.0
    is_overridden: bool = False
    account: tuple[tuple[str, str], ...] = ()
    """Each step to the final score, with its points. Empty where the checks alone gave it."""
    comment: str = ""
    cautions: tuple[str, ...] = ()
    """For the instructor alone."""
    has_changed: bool = False
    """Whether a decision about them was made on other work, or on another score."""
    internal_errors: tuple[str, ...] = ()
    """Faults of rdgrade's own that left the score standing."""

    @property
    def max_score(self) -> float:
        return self.out_of or round(sum(check.max_score for check in self.checks.values()), 2)

    @property
    def share(self) -> float:
        """Of the points that they could have had."""
        return (self.score or 0) / (self.max_score or 1)


@dataclass(frozen=True)
class Move:
    standing: Standing
    before: float


@dataclass(frozen=True)
class Pair:
    """Two submissions that are alike."""

    id_a: str
    id_b: str
    similarity: float
    shared_code: float
    """The share of the smaller one's unusual code that the other has too."""
    same_answers: tuple[str, ...]
    """The rare wrong answers that both give."""


@dataclass(frozen=True)
class Filling:
    """What became of the instructor's gradebook."""

    file: str
    column: str
    filled: int
    notes: tuple[str, ...]
    students_without_row: tuple[str, ...]
    rows_without_student: tuple[str, ...]


@dataclass(frozen=True)
class ClassResult:
    assignment: str
    suite: str
    max_score: float
    layout: str
    standings: tuple[Standing, ...]
    notes: tuple[str, ...] = ()
    """Guesses about the download as a whole."""
    regraded: int = 0
    moves: tuple[Move, ...] = ()
    student_seconds: float = 0.0
    sandbox: Mapping[str, bool] = field(default_factory=dict)
    """The protections that held for everyone who was graded now."""
    filling: Filling | None = None
    manual: Mapping[str, float] = field(default_factory=dict)
    lateness: str = ""
    """The deadline and the rule, in words."""
    warnings: tuple[str, ...] = ()
    internal_errors: tuple[str, ...] = ()
    """Those that are no one student's."""

    @property
    def has_internal_errors(self) -> bool:
        own = (each.status == FAULT or each.internal_errors for each in self.standings)
        return bool(self.internal_errors) or any(own)

    @property
    def check_names(self) -> list[str]:
        return list(dict.fromkeys(name for each in self.standings for name in each.checks))

    @property
    def shared_obstacle(self) -> str:
        """A warning where nearly everyone is stopped alike, which is seldom their own doing."""
        handed_in = [each for each in self.standings if each.status != MISSING]
        counts = Counter(each.obstacle for each in handed_in if each.obstacle)
        for obstacle, count in counts.most_common(1):
            if count >= max(2, _NEARLY_ALL * len(handed_in)):
                return (
                    f"{count:,} of {len(handed_in):,} submissions fail in the same way before any "
                    f"test runs, so look at the spec and at this machine first: {obstacle}"
                )
        return ""

    def having(self, *statuses: str) -> list[Standing]:
        return [each for each in self.standings if each.status in statuses]


def points_text(points: float | None) -> str:
    return "" if points is None else f"{points:.2f}".rstrip("0").rstrip(".")
