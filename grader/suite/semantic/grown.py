"""The programs that were grown on a solution, and what they showed of the language."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Protocol

from reference.grammar import Production
from reference.lexer import Token
from reference.trees import ParseTree


class IdeaFinder(Protocol):
    def ideas(self, tree: ParseTree, tokens: list[Token], /) -> Iterable[str]:
        """Those that a program's use of its names rests on."""


@dataclass
class Grown:
    steady: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """The programs that every seed has, each with the ideas that it rests on."""
    bred: list[str] = field(default_factory=list)
    skills: dict[Production, str] = field(default_factory=dict)
    """For the productions of the grammar as written whose meaning is known."""
    loop_words: frozenset[str] = frozenset()
    has_variables: bool = False
    name_uses: IdeaFinder | None = None
