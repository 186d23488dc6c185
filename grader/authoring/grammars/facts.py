"""What `rdgrade grammar` finds. These fields are the keys of its JSON."""

from collections.abc import Mapping
from dataclasses import dataclass

END_MARK = "$"
EMPTY_MARK = "ε"

Symbols = tuple[str, ...]


@dataclass(frozen=True)
class NumberedProduction:
    number: int
    head: str
    body: Symbols
    first: Symbols

    def __str__(self) -> str:
        return f"{self.head} → {' '.join(self.body) or EMPTY_MARK}"


@dataclass(frozen=True)
class RuleFacts:
    nullable: bool
    first: Symbols
    follow: Symbols
    disjoint: bool
    shared: Symbols
    """What is in FIRST of two alternatives or more."""
    stands_for: str | None
    """The EBNF that this rule was made from."""


@dataclass(frozen=True)
class ExampleInput:
    """A shortest input that needs `production`, which is chosen at the token at `position`."""

    production: int
    input: Symbols
    position: int


@dataclass(frozen=True)
class ConflictFacts:
    rule: str
    kind: str
    lookaheads: Symbols
    productions: tuple[int, ...]
    input: Symbols | None
    position: int | None
    examples: tuple[ExampleInput, ...]
    left_recursive: bool
    settled_by: int | None
    undecided_on: Symbols | None


@dataclass(frozen=True)
class Cycle:
    rules: Symbols
    kind: str
    productions: tuple[int, ...]
    behind: Symbols
    """The nullable symbols that stand before a call."""


@dataclass(frozen=True)
class Tree:
    """A parse tree from the top down: each node's depth and label. A tree can be very deep."""

    text: str
    nodes: tuple[tuple[int, str], ...]


@dataclass(frozen=True)
class Ambiguity:
    ambiguous: bool | None
    """None if the bounded search ended with no answer."""
    input: Symbols | None = None
    trees: tuple[Tree, ...] = ()
    none_up_to: int | None = None


@dataclass(frozen=True)
class Survey:
    start: str
    terminals: Symbols
    productions: tuple[NumberedProduction, ...]
    rules: Mapping[str, RuleFacts]
    unreachable: Symbols
    endless: Symbols
    left_recursion: tuple[Cycle, ...]
    ll1: bool
    table: Mapping[str, Mapping[str, tuple[int, ...]]]
    conflicts: tuple[ConflictFacts, ...]
    ambiguity: Ambiguity
