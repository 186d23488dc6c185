"""Every way in which the parser matched a rule, and the one parse tree to be read from them."""

from reference.errors import AmbiguityError
from reference.grammar import Production
from reference.lexer import Token
from reference.prediction import Place
from reference.trees import ParseTree, concrete_tree


class Progress:
    """Part of a rule, matched up to token `at`. Each way is earlier progress and one child more."""

    __slots__ = ("at", "place", "ways")

    def __init__(self, place: Place, at: int, ways: "list[tuple[Progress, Match | Token]]") -> None:
        self.place = place
        self.at = at
        self.ways = ways


class Match:
    """A whole rule, matched from token `start` up to `end`."""

    __slots__ = ("end", "start", "ways")

    def __init__(self, start: int, way: Progress) -> None:
        self.start = start
        self.end = way.at
        self.ways = [way]


_Reading = tuple[Production, list[Match | Token]]


def only_tree(root: Match) -> ParseTree:
    """The parse tree, or an AmbiguityError with two."""
    forks: list[Match] = []
    tree = _build(root, forks=forks)
    if forks:
        other = _build(root, turn_at=forks[-1])
        line = forks[-1].ways[0].place.finished[0].line
        # What EBNF brackets matched is shown only where the trees differ in nothing else.
        flat = str(concrete_tree(tree)) != str(concrete_tree(other))
        raise AmbiguityError(concrete_tree(tree, flat), concrete_tree(other, flat), line)
    return tree


def longest_tree(root: Match) -> ParseTree:
    """The tree in which each symbol, from the left, takes as much input as it can."""
    return _build(root, longest=True)


def any_tree(root: Match) -> ParseTree:
    return _build(root)


def _build(
    root: Match,
    forks: list[Match] | None = None,
    turn_at: Match | None = None,
    longest: bool = False,
) -> ParseTree:
    # An explicit stack, since a long right-recursive list is as deep as it is long.
    top: list[ParseTree | Token] = [Token("", "", 0)]
    todo = [(root, top, 0)]
    while todo:
        match, siblings, index = todo.pop()
        if longest:
            production, parts = _longest_reading(match)
        elif match is turn_at:
            production, parts = _second_reading(match)
            turn_at = None
        else:
            way = match.ways[0]
            production = way.place.finished[0]
            parts, forked = _first_parts(way)
            if forks is not None and (forked or len(match.ways) + len(way.place.finished) > 2):
                forks.append(match)
        children: list[ParseTree | Token] = parts  # type: ignore[assignment]
        siblings[index] = ParseTree(production, children, match.start, match.end)
        for position, part in enumerate(parts):
            if isinstance(part, Match):
                todo.append((part, children, position))
    assert isinstance(top[0], ParseTree)
    return top[0]


def _first_parts(progress: Progress) -> tuple[list[Match | Token], bool]:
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


def _longest_reading(match: Match) -> _Reading:
    known: dict[Progress, tuple[list[int], list[Match | Token]]] = {}

    def best(progress: Progress) -> tuple[list[int], list[Match | Token]]:
        if not progress.ways:
            return [], []
        if progress not in known:
            before, part = max(progress.ways, key=lambda way: best(way[0])[0])
            ends, parts = best(before)
            known[progress] = [*ends, progress.at], [*parts, part]
        return known[progress]

    way = max(match.ways, key=lambda way: (best(way)[0], -way.place.rank))
    return way.place.finished[0], list(best(way)[1])
