"""What every published notation is read into."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace

from reference.errors import GrammarError
from reference.grammar import Level


@dataclass(frozen=True)
class Name:
    text: str
    line: int


@dataclass(frozen=True)
class Literal:
    text: str
    any_case: bool = False


@dataclass(frozen=True)
class Characters:
    """One character, from these ranges of code points or from outside them."""

    ranges: tuple[tuple[int, int], ...]
    negated: bool = False

    def in_any_case(self) -> "Characters":
        others = (
            (max(low, ord(first)) ^ 32, min(high, ord(last)) ^ 32)
            for low, high in self.ranges
            for first, last in ("az", "AZ")
            if low <= ord(last) and high >= ord(first)
        )
        return Characters((*self.ranges, *others), self.negated)


@dataclass(frozen=True)
class Regex:
    text: str


@dataclass(frozen=True)
class End:
    """The end of the input."""

    line: int


@dataclass(frozen=True)
class Series:
    items: "tuple[Part, ...]"
    line: int = 0
    precedence: str = ""
    last_precedence: str = ""
    groups_right: bool = False


@dataclass(frozen=True)
class Alternation:
    items: "tuple[Part, ...]"


@dataclass(frozen=True)
class Repeat:
    item: "Part"
    least: int
    most: int | None
    is_lazy: bool = False


@dataclass(frozen=True)
class Except:
    """What `item` matches and `other` does not."""

    item: "Part"
    other: "Part"
    line: int


@dataclass(frozen=True)
class Lookahead:
    item: "Part"
    must_match: bool
    line: int


Part = (
    Name | Literal | Characters | Regex | End | Series | Alternation | Repeat | Except | Lookahead
)

ANYTHING = Characters((), negated=True)
NOTHING = Series(())


@dataclass(frozen=True)
class Definition:
    name: str
    body: Part
    line: int


@dataclass
class Published:
    """A grammar as its own notation has it."""

    rules: dict[str, Definition] = field(default_factory=dict)
    tokens: dict[str, Definition] = field(default_factory=dict)
    """The earlier wins a tie."""
    fragments: dict[str, Definition] = field(default_factory=dict)
    """Parts of tokens."""
    skip: list[Definition] | None = None
    """None where the notation does not say."""
    table: list[Level] = field(default_factory=list)
    start: str = ""
    notes: list[GrammarError] = field(default_factory=list)
    _dropped: dict[str, list[int]] = field(default_factory=dict)

    def drop(self, what: str, line: int) -> None:
        self._dropped.setdefault(what, []).append(line)

    @property
    def dropped(self) -> list[str]:
        def places(lines: list[int]) -> str:
            first, *others = sorted(set(lines))
            return f"line {first}" + f" and {len(others)} more" * bool(others)

        return [f"{what} ({places(lines)})" for what, lines in self._dropped.items()]

    def add_rule(self, name: str, body: Part, line: int) -> None:
        if earlier := self.rules.get(name):
            body, line = (
                Alternation((*alternatives(earlier.body), *alternatives(body))),
                earlier.line,
            )
        self.rules[name] = Definition(name, body, line)


def alternatives(part: Part) -> list[Series]:
    own = part.items if isinstance(part, Alternation) else (part,)
    return [each if isinstance(each, Series) else Series((each,)) for each in own]


def children(part: Part) -> tuple[Part, ...]:
    if isinstance(part, Series | Alternation):
        return part.items
    if isinstance(part, Except):
        return part.item, part.other
    return (part.item,) if isinstance(part, Repeat | Lookahead) else ()


def walk(part: Part) -> Iterator[Part]:
    yield part
    for child in children(part):
        yield from walk(child)


def names_in(part: Part) -> list[str]:
    return [each.text for each in walk(part) if isinstance(each, Name)]


def rewritten(part: Part, change: Callable[[Part], Part]) -> Part:
    """From the leaves up."""
    own = [rewritten(child, change) for child in children(part)]
    if isinstance(part, Series | Alternation):
        part = replace(part, items=tuple(own))
    elif isinstance(part, Except):
        part = replace(part, item=own[0], other=own[1])
    elif isinstance(part, Repeat | Lookahead):
        part = replace(part, item=own[0])
    return change(part)


def bare(part: Part) -> Part:
    """Without brackets that hold one thing."""
    while isinstance(part, Series | Alternation) and len(part.items) == 1:
        part = part.items[0]
    return part


def reached_from(name: str, rules: dict[str, Definition]) -> set[str]:
    found, todo = set[str](), [name]
    while todo:
        new = set(names_in(rules[own].body) if (own := todo.pop()) in rules else ()) - found
        found |= new
        todo += new
    return found


def unread(construct: str, line: int, mark: str = "", hint: str = "") -> GrammarError:
    return GrammarError(f"{construct} cannot be read", line, mark, hint)
