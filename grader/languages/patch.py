"""A patch, the operators that make one, and how likely each is for each way of failing."""

import difflib
import re
from collections import Counter
from collections.abc import Iterable
from enum import Enum, IntEnum
from typing import NamedTuple

from grader.languages.outcomes import Place
from grader.languages.statement import Statement

_NEAR_LINES = 2
_TOKEN = re.compile(r"'[^'\n]*'|\w+|[^\w\s,)\]]")
"""A bracket is counted where it opens, and a comma not at all."""


class Symptom(IntEnum):
    REFUSES = 0
    """Good input."""
    ANSWERS_WRONGLY = 1
    ACCEPTS = 2
    """Bad input."""
    CRASHES = 3
    HANGS = 4


class Operator(Enum):
    """Each has its words for staff, and a weight for each symptom."""

    SPELLING = "a name spelt rightly", (9, 9, 9, 9, 9)
    IF_TO_WHILE = "`while` in place of `if`", (1, 0.6, 0.1, 0.3, 0.1)
    WHILE_TO_IF = "`if` in place of `while`", (0.05, 0.2, 0.7, 0.1, 0.5)
    RECURSION_TO_LOOP = "a loop in place of a call for the rest", (0.5, 0.9, 0.02, 0.05, 0.3)
    CALLEE = "another function called", (0.6, 0.7, 0.5, 0.3, 0.9)
    VARIABLE = "another variable", (0.1, 0.3, 0.05, 0.3, 0.2)
    CONDITION = "another condition", (0.3, 0.15, 0.5, 0.4, 0.4)
    CONSTANT = "another constant", (0.2, 0.3, 0.15, 0.3, 0.2)
    TOKEN = "another token or label", (0.5, 0.6, 0.3, 0.3, 0.3)
    OPERATION = "another operation", (0.15, 0.4, 0.2, 0.2, 0.1)
    SWAP = "two parts swapped", (0.15, 0.7, 0.05, 0.2, 0.1)
    RETURN = "a result returned or kept", (0.2, 0.7, 0.2, 0.5, 0.2)
    RAISE = "an error raised", (0.01, 0.01, 0.9, 0.4, 0.7)
    ENTRY_ADDED = "an entry added", (0.9, 0.6, 0.4, 0.6, 0.3)
    ENTRY_REMOVED = "an entry removed", (0.1, 0.15, 0.6, 0.2, 0.2)
    REORDERED = "two alternatives reordered", (0.3, 0.5, 0.2, 0.2, 0.05)
    PATTERN = "a pattern changed", (0.4, 0.5, 0.4, 0.3, 0.3)
    DELETED = "a statement dropped", (0.4, 0.3, 0.8, 0.3, 0.8)
    COPIED = "a statement added", (0.35, 0.25, 0.1, 0.3, 0.7)
    CHECK = "a token checked", (0.35, 0.1, 0.7, 0.3, 0.3)
    BOUNDS = "a check for the end of the input", (0.03, 0.02, 0.1, 0.9, 0.4)
    OPTIONAL = "a part made optional", (0.5, 0.03, 0.01, 0.2, 0.02)
    BRANCH = "a branch added", (0.35, 0.15, 0.03, 0.25, 0.15)

    def __init__(self, words: str, weights: tuple[float, ...]) -> None:
        self.words, self.weights = words, weights


class Patch(NamedTuple):
    """New text for one stretch of the student's file."""

    site: Statement
    kind: Operator
    start: int
    end: int
    new: str
    line: int
    fit: float
    """How well it suits the failure, beside others of its kind: 1 or less."""

    @property
    def old(self) -> str:
        return self.site.file.text[self.start : self.end]

    @property
    def place(self) -> Place:
        function = self.site.function
        return Place(self.site.file.name, self.line, function.name if function else "<module>")

    @property
    def key(self) -> tuple[Statement, int, int, str]:
        return self.site, self.start, self.end, self.new

    @property
    def size(self) -> int:
        """The tokens that it adds or takes away. Moving them is free."""
        old, new = (Counter(_tokens(each)) for each in (self.old, self.new))
        return (old - new).total() + (new - old).total()

    @property
    def growth(self) -> int:
        return len(_tokens(self.new)) - len(_tokens(self.old))

    @property
    def only_removes(self) -> bool:
        old = iter(_tokens(self.old))
        return self.kind is Operator.DELETED or all(each in old for each in _tokens(self.new))

    def is_near(self, other: "Patch") -> bool:
        return self.site.file is other.site.file and abs(self.line - other.line) <= _NEAR_LINES

    def overlaps(self, other: "Patch") -> bool:
        is_apart = self.end <= other.start or other.end <= self.start
        return self.site.file is other.site.file and not is_apart


def _tokens(code: str) -> list[str]:
    return _TOKEN.findall(code.replace('"', "'"))


def applied(text: str, patches: Iterable[Patch], start: int = 0, end: int | None = None) -> str:
    pieces = []
    for patch in sorted(patches, key=lambda each: (each.start, each.end)):
        pieces += [text[start : patch.start], patch.new]
        start = patch.end
    return "".join([*pieces, text[start:end]])


def unified_diff(name: str, before: str, after: str) -> str:
    old, new = before.removesuffix("\n").split("\n"), after.removesuffix("\n").split("\n")
    lines = difflib.unified_diff(old, new, f"a/{name}", f"b/{name}", lineterm="", n=2)
    return "".join(f"{line}\n" for line in lines)
