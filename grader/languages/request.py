"""What a harness is asked: some inputs, and how to run them."""

import marshal
from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property
from typing import Any, NamedTuple

from grader.spec.model import Step
from grader.values.wire import NodeShapes

TRACED_STEPS = 40_000
"""Lines allowed to a case whose calls are recorded."""


class Input(NamedTuple):
    """One case's input. Tokens or a tree that are given here are not made by the student's code."""

    text: str
    tokens: tuple[list[tuple[Any, ...]], tuple[int, ...] | None] | None = None
    """What each token is made from, and the end mark, if that follows."""
    tree: list[Any] | None = None
    """One plain value."""
    kind: str = ""
    effort: int = 1
    """Multiplies the CPU limit."""


class Inputs(tuple[Input, ...]):
    """A batch that is packed only once, however many students it goes to."""

    @cached_property
    def packed(self) -> bytes:
        return marshal.dumps(list(map(tuple, self)))

    @cached_property
    def efforts(self) -> tuple[int, int]:
        """The greatest, and the sum."""
        efforts = [each.effort for each in self]
        return max(efforts), sum(efforts)


class Tracing(Enum):
    """What each outcome's trace holds. All but the last need `steps`."""

    OFF = ""
    LINES = "lines"
    CALLS = "calls"
    RECENT = "recent"
    """As CALLS, without the calls themselves, whose arguments take most of the time."""
    NEW_LINES = "new lines"
    """Those that had not run before. Each input gets lines by its length alone."""


@dataclass
class Habits:
    """The harmless ways in which one submission works. The judge learns them as it goes."""

    isolates: bool = False
    """Whether each input needs a fresh copy."""
    yes_by_returning: bool = False
    """Whether a recogniser's any answer is a yes, since it says no by raising."""
    stops_at_prompt: bool = False
    """Whether a script's run ends where it has answered and asks for more."""
    hears_runs: bool = True
    """Whether what an evaluator prints counts, beside the value that it returns."""
    node_shapes: dict[str, NodeShapes] = field(default_factory=dict)
    """For these steps, fields beyond the shapes are left out if they hold an annotation."""


@dataclass(frozen=True)
class Request:
    calls: tuple[Step, ...]
    """The step under test, after those of the student's stages that lead up to it."""
    time_scale: float = 1.0
    steps: int = 0
    """If set, lines are counted, and this many are allowed at first."""
    least_steps: int = 0
    """The allowance of lines adapts to the cases that finish, but not to below this."""
    tracing: Tracing = Tracing.OFF
    fresh: bool = True
    """If not, it may run in the copy that ran the last batch, which saves a fork."""
    patch: Any = None
    """Code to run in place of the student's, as their language's `Code` compiles it."""
    habits: Habits = field(default_factory=Habits)
