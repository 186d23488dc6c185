"""The grammar model. A symbol is a string: a rule's name, a token's name, or a quoted literal."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property

END = "the end of the input"

Sentence = tuple[str, ...]


@dataclass(frozen=True)
class TokenRule:
    """One kind of token. `name` is empty for a literal that the spec does not name."""

    name: str
    text: str
    is_pattern: bool = False
    closer: str = ""
    """For a comment that nests, whose `text` opens it."""
    examples_only: bool = False
    """For what is skipped: no generated input has it."""

    @property
    def symbol(self) -> str:
        return self.name or f'"{self.text}"'

    @property
    def kind(self) -> str:
        """What a student's lexer calls it."""
        return self.name or self.text

    def __str__(self) -> str:
        return self.name if self.is_pattern else self.text


class Role(Enum):
    """What a production is for. All but RULE and LEVEL come from EBNF brackets."""

    RULE = auto()
    GROUP = auto()
    ABSENT = auto()
    NO_ITEMS = auto()
    FIRST_ITEM = auto()
    NEXT_ITEM = auto()
    LEVEL = auto()
    """From one level of a table of precedence to the next. It leaves no node."""


GROUPINGS = {"left": "groups to the left", "right": "groups to the right", "none": "does not chain"}


@dataclass(frozen=True)
class Level:
    """One line of a table of precedence."""

    grouping: str
    names: tuple[str, ...]

    def __str__(self) -> str:
        return f"{' '.join(self.names)} {GROUPINGS[self.grouping]}"


@dataclass(frozen=True, eq=False)
class Production:
    head: str
    body: tuple[str, ...]
    written: str
    """The body as its author wrote it."""
    owner: str
    """The rule it was written in, which differs from `head` inside EBNF brackets. Or its level."""
    line: int = 0
    action: str | None = None
    role: Role = Role.RULE
    precedence: str = ""
    """The name after its %prec."""
    last_precedence: str = ""
    """The name after its %last, which is the level on the side of its last operand."""
    source: "Production | None" = None
    """The one that a table of precedence made it from."""

    @property
    def as_written(self) -> "Production":
        return self.source or self

    @property
    def level_names(self) -> list[str]:
        return [name for name in (self.precedence, self.last_precedence) if name]

    def __str__(self) -> str:
        if self.role in (Role.RULE, Role.LEVEL):
            return f"{self.as_written.head} -> {self.written}"
        return f"{self.written} in {self.owner}"


@dataclass(frozen=True, eq=False)
class Grammar:
    productions: tuple[Production, ...]
    tokens: tuple[TokenRule, ...]
    brackets: Mapping[str, str] = field(default_factory=dict)
    """The rules that stand for EBNF brackets, each with its text."""
    titles: Mapping[str, str] = field(default_factory=dict)
    """The levels of a table, the loosest first, each with its alternatives as they were written."""
    written: "Grammar | None" = None
    """The grammar before its levels became rules."""
    unchained: frozenset[str] = frozenset()
    """The tokens of the levels that do not chain."""

    @property
    def as_written(self) -> "Grammar":
        return self.written or self

    @property
    def start(self) -> str:
        return self.productions[0].owner

    @cached_property
    def rules(self) -> Mapping[str, tuple[Production, ...]]:
        rules: dict[str, list[Production]] = {}
        for production in self.productions:
            rules.setdefault(production.head, []).append(production)
        return {head: tuple(productions) for head, productions in rules.items()}

    @cached_property
    def terminals(self) -> Mapping[str, TokenRule]:
        return {token.symbol: token for token in self.tokens}

    @property
    def named_rules(self) -> list[str]:
        return [head for head in self.rules if head not in self.brackets]

    @property
    def has_actions(self) -> bool:
        return any(production.action is not None for production in self.productions)

    def describe(self, symbol: str) -> str:
        """A symbol as a message shows it."""
        token = self.terminals.get(symbol)
        if token is None:
            return self.brackets.get(symbol, symbol)
        return token.name if token.is_pattern else repr(token.text)

    def rule_text(self, head: str) -> str:
        rules = self.as_written.rules
        if head not in rules and (title := self.titles.get(head.rstrip("'"))):
            return title
        own = rules.get(head) or self.rules[head]
        return f"{own[0].as_written.head} -> " + " | ".join(each.written for each in own)

    def __str__(self) -> str:
        return "\n".join(self.rule_text(head) for head in self.as_written.named_rules)
