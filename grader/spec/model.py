"""What a spec says, once it has been checked."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import Enum
from pathlib import Path
from typing import Any

from grader.spec.remarks import Remark
from grader.spec.source import Source
from reference.oracle import Oracle

BAD_CHARACTERS = "rejects bad characters"
BAD_INPUT = "rejects bad input"


class Task(Enum):
    TOKENS = "tokens"
    HELPER = "helper"
    RULE = "rule"
    ACCEPTS = "accepts"
    TREE = "tree"
    VALUE = "value"


@dataclass(frozen=True)
class Step:
    """One call into the student's code: a stage, a helper or a rule's function."""

    name: str
    task: Task
    call: str
    needs: tuple[str, ...]
    """Which of `text`, `tokens`, `tree` and `kind` the call takes."""
    line: int
    rule: str = ""
    returns: Callable[..., Any] | None = None
    """For a helper or a rule: makes the right answer."""
    keeps_tokens: bool = False

    @property
    def parses(self) -> bool:
        """Whether it reads a whole input, and so must reject a bad one."""
        return self.task in (Task.ACCEPTS, Task.TREE, Task.VALUE) and "tree" not in self.needs

    def check_name(self, rejects: bool) -> str:
        if rejects and self.task is Task.TOKENS:
            return BAD_CHARACTERS
        return BAD_INPUT if rejects and self.parses else self.name


@dataclass(frozen=True)
class TokenFormat:
    """How a student's tokens look: as Python to run in their module, and as the oracle's value."""

    token_call: str
    end_call: str | None
    make: Callable[[str, str], Any]
    end: tuple[Any, ...]
    """The end marker, or nothing."""


@dataclass(frozen=True)
class Interface:
    file: str
    rejects: tuple[str, ...]
    steps: tuple[Step, ...]
    token_format: TokenFormat | None

    def stage(self, task: Task) -> Step | None:
        return next((step for step in self.steps if step.task is task), None)


@dataclass(frozen=True)
class Limits:
    cpu_seconds: float = 0.5
    wait_seconds: float = 1.0
    memory_mb: int = 512
    output_mb: int = 8
    nesting: int = 20
    cases: int | None = None


@dataclass(frozen=True)
class Example:
    text: str
    line: int


@dataclass(frozen=True)
class Points:
    hundredths: int
    line: int


@dataclass(frozen=True)
class Assignment:
    name: str
    path: Path
    source: Source
    oracle: Oracle
    interface: Interface
    examples: tuple[Example, ...]
    rubric: Mapping[str, Points] | None
    limits: Limits
    states_skip: bool
    typed_numbers: bool
    grammar_line: int
    """The line of the file that comes before the grammar's first."""
    warnings: tuple[Remark, ...]
