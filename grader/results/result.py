"""What grading one submission gives. Every report is made from this alone."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

FORMAT = 1
PASSED, FAILED, NOT_REACHED = "passed", "failed", "not reached"
"""A skill's status."""

Drawing = tuple[tuple[str, bool], ...]
"""A tree, line by line, each with whether it is where the trees differ."""


@dataclass(frozen=True)
class Check:
    name: str
    score: float
    max_score: float
    cases: int
    failed: int

    @property
    def passed(self) -> bool:
        """A forbidden tool takes points from checks in which no case fails."""
        return not self.failed and self.score == self.max_score


@dataclass(frozen=True)
class SkillScore:
    id: str
    name: str
    check: str
    score: float
    max_score: float
    status: str
    note: str = ""
    """Why one that passed has less than its points."""

    @property
    def remark(self) -> str:
        return self.note or (NOT_REACHED if self.status == NOT_REACHED else "")


@dataclass(frozen=True)
class Finding:
    mistake: str
    title: str
    message: str
    next_step: str = ""
    input: str | None = None
    position: int | None = None
    """The offset in `input` to point at."""
    pointer: str = ""
    """What happens at `position`."""
    call: str | None = None
    expected: str | None = None
    actual: str | None = None
    drawings: tuple[Drawing, ...] = ()
    """The expected and the actual tree, or what a program must print and what it does."""
    draws_output: bool = False
    listing: tuple[str, ...] = ()
    """The input laid out on lines, where it is a program."""
    explainable: bool = False
    """Whether `rdgrade explain` on the input shows more."""
    rule: str | None = None
    file: str | None = None
    line: int | None = None
    excerpt: tuple[tuple[int, str], ...] = ()
    printed: str = ""
    check: str | None = None
    """The check in which it showed. None if it bears on all of them."""
    skills: tuple[str, ...] = ()
    """The ids of those that it fails."""
    blocks: bool = False
    """Whether it keeps other skills from being tested."""
    cost: float | None = None
    """The points that it loses, where they are earned by skill."""
    proved: bool = False
    """Whether a small edit at its line makes its cases pass."""
    is_line_a_guess: bool = False
    fix: str | None = None
    """That edit as a unified diff, for staff only."""
    edit: str = ""
    """What the edit is, in words that are the same for all who need it. For staff only."""
    is_of_syntax: bool = False
    """Whether Python cannot read the file."""
    is_of_the_machine: bool = False
    """Whether the code may be right on another machine."""
    score_if_fixed: float | None = None
    """For staff, where the code does not compile."""

    @property
    def certainty(self) -> str:
        """What a student may take the line for."""
        if self.proved:
            return f"Proved: with a small change at line {self.line}, these cases pass."
        return f"Line {self.line} is likely, but not proved." if self.is_line_a_guess else ""


@dataclass(frozen=True)
class Result:
    assignment: str
    suite: str
    seed: int
    checks: tuple[Check, ...]
    findings: tuple[Finding, ...]
    warnings: tuple[str, ...]
    sandbox: Mapping[str, bool] = field(default_factory=dict)
    """Which protections held. Empty where no code was run."""
    student_seconds: float = field(default=0.0, compare=False)
    """CPU time in the student's own code, for benchmarks."""
    spec: str = ""
    as_released: bool | None = None
    withheld_checks: Mapping[str, float] = field(default_factory=dict)
    """The hidden checks that were not run, with their points."""
    withholds_cases: bool = False
    skills: tuple[SkillScore, ...] = ()
    unexplained: int = 0
    """The failing cases that no finding accounts for."""
    internal_errors: tuple[str, ...] = ()
    """Faults of rdgrade's own that left the score standing."""

    def skills_of(self, check: Check) -> list[SkillScore]:
        """None where the check is one skill."""
        own = [each for each in self.skills if each.check == check.name]
        return own if len(own) > 1 else []

    @property
    def hidden_note(self) -> str:
        """What a student must know beside the score, if anything is left to the instructor."""
        parts = [f"{name} ({points:g} points)" for name, points in self.withheld_checks.items()]
        parts += ["more cases for the public checks"] * self.withholds_cases
        ending = "Your instructor runs them, so this score is not your final one."
        return f"Hidden checks remain: {'; '.join(parts)}. {ending}" if parts else ""

    @property
    def score(self) -> float:
        return round(sum(check.score for check in self.checks), 2)

    @property
    def max_score(self) -> float:
        return round(sum(check.max_score for check in self.checks), 2)

    def without_patches(self) -> "Result":
        findings = (replace(each, fix=None, edit="") for each in self.findings)
        return replace(self, findings=tuple(findings))

    def to_dict(self) -> dict[str, Any]:
        """The result as `--format json` prints it."""
        return {
            "format": FORMAT,
            "assignment": self.assignment,
            "suite": self.suite,
            "seed": self.seed,
            "score": _tidy(self.score),
            "max_score": _tidy(self.max_score),
            "checks": [{key: _tidy(each) for key, each in vars(c).items()} for c in self.checks],
            "findings": list(map(_finding_data, self.findings)),
            "skills": [{key: _tidy(getattr(e, key)) for key in _SKILL_KEYS} for e in self.skills],
            "unexplained": self.unexplained,
            "warnings": list(self.warnings),
            "internal_errors": list(self.internal_errors),
            "sandbox": dict(self.sandbox),
            "spec": self.spec,
            "as_released": self.as_released,
            "withheld": {
                "checks": {name: _tidy(each) for name, each in self.withheld_checks.items()},
                "cases": self.withholds_cases,
            },
        }


_FINDING_KEYS = (
    *("mistake", "input", "position", "call", "expected", "actual"),
    *("rule", "file", "line", "message", "next_step", "check", "skills", "cost", "proved"),
)
_FOR_STAFF = ("fix", "score_if_fixed")
_SKILL_KEYS = ("id", "name", "check", "score", "max_score", "status")


def _finding_data(finding: Finding) -> dict[str, object]:
    keys = (*_FINDING_KEYS, *(key for key in _FOR_STAFF if getattr(finding, key) is not None))
    return {key: _tidy(getattr(finding, key)) for key in keys}


def _tidy(value: object) -> object:
    if isinstance(value, tuple):
        return list(value)
    return int(value) if isinstance(value, float) and value.is_integer() else value
