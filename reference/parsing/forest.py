"""Every way in which the parser matched a rule, and the one parse tree to be read from them."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from reference.errors import AmbiguityError
from reference.grammar import Production, Role
from reference.lexer import Token
from reference.parsing.prediction import Position
from reference.trees import ParseTree, concrete_tree


class Progress:
    """Part of a rule, matched over `length` tokens. A way is earlier progress and one child more.

    No position and no token is held, so a match serves wherever its symbols occur.
    """

    __slots__ = ("length", "place", "ways")

    def __init__(self, place: Position, length: int, ways: "list[tuple[Progress, _Part]]") -> None:
        self.place = place
        self.length = length
        self.ways = ways


class Match:
    """A whole rule, matched over `length` tokens."""

    __slots__ = ("length", "only_reading", "ways")

    def __init__(self, way: Progress) -> None:
        self.length = way.length
        self.ways = [way]
        self.only_reading: _Reading | None = None


_Part = Match | None
"""None stands for a token."""
_Reading = tuple[Production, list[_Part]]
_Use = tuple[Match, int]
"""With the token that it starts at."""
Operands = dict[tuple[str, int, Token], ParseTree]
"""Trees over one token, by rule and place. Inputs share them, as they can be most of a tree."""
TreeReader = Callable[..., ParseTree]
"""From a match, its tokens and `operands`."""

_REPEATING = (Role.NO_ITEMS, Role.FIRST_ITEM, Role.NEXT_ITEM)
_MOST_OPERANDS = 30_000
_LAST_SHARED_PLACE = 100
_new = tuple.__new__


def only_tree(root: Match, tokens: Sequence[Token], operands: Operands) -> ParseTree:
    """The parse tree, or an AmbiguityError with two."""
    forks: list[_Use] = []
    tree = _build(root, tokens, operands, forks=forks)
    if forks:
        other = _build(root, tokens, {}, turn_at=forks[-1])
        line = forks[-1][0].ways[0].place.finished[0].line
        # What EBNF brackets matched is shown only where the trees differ in nothing else.
        flat = str(concrete_tree(tree)) != str(concrete_tree(other))
        raise AmbiguityError(concrete_tree(tree, flat), concrete_tree(other, flat), line)
    return tree


def longest_tree(root: Match, tokens: Sequence[Token], operands: Operands) -> ParseTree:
    """The tree in which each symbol, from the left, takes as much input as it can."""
    return _build(root, tokens, operands, longest=True)


def any_tree(root: Match, tokens: Sequence[Token], operands: Operands) -> ParseTree:
    return _build(root, tokens, operands)


def _build(
    root: Match,
    tokens: Sequence[Token],
    operands: Operands,
    forks: list[_Use] | None = None,
    turn_at: _Use | None = None,
    longest: bool = False,
) -> ParseTree:
    # An explicit stack, since a long right-recursive list is as deep as it is long.
    top: list[Any] = [None]
    todo = [(root, 0, top, 0)]
    chosen: dict[Match, _Reading] = {}
    new_operands: Operands = {}
    has_forked = False
    while todo:
        match, start, siblings, index = todo.pop()
        key = None
        if match.length == 1 and start < _LAST_SHARED_PLACE:
            key = match.ways[0].place.rule, start, tokens[start]
            if known := operands.get(key):
                siblings[index] = known
                continue
        if match in chosen:
            production, parts = chosen.pop(match)
        elif reading := match.only_reading or _only_reading(match):
            production, parts = reading
        else:
            has_forked = True
            if longest:
                chosen |= _Greedy(match).readings()
                production, parts = chosen.pop(match)
            elif (match, start) == turn_at:
                (production, parts), turn_at = _second_reading(match), None
            else:
                production, parts = match.ways[0].place.finished[0], _first_parts(match.ways[0])[0]
                if forks is not None:
                    forks.append((match, start))
        children: list[Any] = parts.copy()
        at = start
        for position, part in enumerate(parts):
            if part:
                todo.append((part, at, children, position))
                at += part.length
            else:
                children[position] = tokens[at]
                at += 1
        tree = siblings[index] = _new(ParseTree, (production, children, start, at))
        if key:
            new_operands[key] = tree
    if not has_forked and len(operands) < _MOST_OPERANDS:
        operands |= new_operands
    assert isinstance(top[0], ParseTree)
    return top[0]


def _only_reading(match: Match) -> _Reading | None:
    way = match.ways[0]
    parts, forked = _first_parts(way)
    if not forked and len(match.ways) == len(way.place.finished) == 1:
        match.only_reading = way.place.finished[0], parts
    return match.only_reading


def _first_parts(progress: Progress) -> tuple[list[_Part], bool]:
    parts, forked = [], False
    while progress.ways:
        forked = forked or len(progress.ways) > 1
        progress, part = progress.ways[0]
        parts.append(part)
    parts.reverse()
    return parts, forked


def _second_reading(match: Match) -> _Reading:
    progress = match.ways[-1]
    production = progress.place.finished[-1]
    parts = []
    while progress.ways:
        progress, part = progress.ways[-1]
        parts.append(part)
    return production, parts[::-1]


class _Choice(NamedTuple):
    """One way from a point in a rule to the end of an alternative."""

    ends: list[int]
    """Where each symbol ends, without the last ones if they take nothing."""
    parts: list[_Part]
    last: Progress


class _Greedy:
    """Reads a match from the left, giving each symbol the most input that lets the rest match.

    An EBNF repetition is a left-recursive rule, whose first symbol is all its items but the last.
    To give that the most would make the last item short, so the items are read one by one.
    """

    def __init__(self, match: Match) -> None:
        self.match = match
        self.onward: dict[Progress, list[tuple[Progress, _Part]]] = {}
        self.completes = dict.fromkeys(match.ways, match)
        self.after_items: dict[Match, Progress] = {}
        self.known: dict[Progress, _Choice] = {}
        repeats = match.ways[0].place.finished[0].role in _REPEATING
        todo, seen = list(match.ways), set(match.ways)
        while todo:
            progress = todo.pop()
            if not progress.ways:
                self.entry = progress
            for before, part in progress.ways:
                earlier = [before]
                if repeats and not before.ways and _is_of_rule(part, progress.place.rule):
                    assert isinstance(part, Match)
                    self.after_items[part], earlier = progress, part.ways
                    self.completes |= dict.fromkeys(part.ways, part)
                else:
                    self.onward.setdefault(before, []).append((progress, part))
                todo += [each for each in earlier if each not in seen]
                seen.update(earlier)

    def readings(self) -> dict[Match, _Reading]:
        """Of the match and, in a repetition, of each shorter run of its items."""
        readings: dict[Match, _Reading] = {}
        choice = self._best(self.entry)
        items: list[_Part] = []
        while True:
            match = self.completes[choice.last]
            readings[match] = choice.last.place.finished[0], [*items, *choice.parts]
            if match is self.match:
                return readings
            choice, items = self._best(self.after_items[match]), [match]

    def _best(self, progress: Progress) -> _Choice:
        if progress not in self.known:
            choices = [_Choice([], [], progress)] * (progress in self.completes)
            for after, part in self.onward.get(progress, ()):
                ends, parts, last = self._best(after)
                takes_nothing = not ends and after.length == progress.length
                choices.append(
                    _Choice([] if takes_nothing else [after.length, *ends], [part, *parts], last)
                )
            self.known[progress] = max(choices, key=lambda e: (e.ends, -e.last.place.rank))
        return self.known[progress]


def _is_of_rule(part: _Part, rule: str) -> bool:
    return isinstance(part, Match) and part.ways[0].place.rule == rule
