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
    """What a production is for. All but RULE come from EBNF brackets."""

    RULE = auto()
    GROUP = auto()
    ABSENT = auto()
    NO_ITEMS = auto()
    FIRST_ITEM = auto()
    NEXT_ITEM = auto()


@dataclass(frozen=True, eq=False)
class Production:
    head: str
    body: tuple[str, ...]
    written: str
    """The body as its author wrote it."""
    owner: str
    """The rule it was written in, which differs from `head` inside EBNF brackets."""
    line: int = 0
    action: str | None = None
    role: Role = Role.RULE

    def __str__(self) -> str:
        if self.role is Role.RULE:
            return f"{self.head} -> {self.written}"
        return f"{self.written} in {self.owner}"


@dataclass(frozen=True, eq=False)
class Grammar:
    productions: tuple[Production, ...]
    tokens: tuple[TokenRule, ...]
    brackets: Mapping[str, str] = field(default_factory=dict)
    """The rules that stand for EBNF brackets, each with its text."""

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
        return f"{head} -> " + " | ".join(production.written for production in self.rules[head])

    def __str__(self) -> str:
        return "\n".join(self.rule_text(head) for head in self.named_rules)
