"""Merges a rule's alternatives over their common prefixes, and says which way each token leads."""

from dataclasses import dataclass, field

from reference.analysis.first_follow import Analysis
from reference.grammar import Production

ANY_TOKEN = "any token"
"""A lookahead that leads every way, used to ask what could come next."""


@dataclass(eq=False)
class Position:
    """A point inside a rule, shared by all the alternatives that begin alike up to it."""

    rule: str
    onward: dict[str, "Position"] = field(default_factory=dict)
    finished: list[Production] = field(default_factory=list)
    rank: int = 0
    """How early in the grammar the alternative that ends here was written."""
    predicted: dict[str, list[tuple[str, "Position"]]] = field(default_factory=dict)
    """By lookahead: each symbol worth trying, and the place after it."""
    otherwise: list[tuple[str, "Position"]] = field(default_factory=list)
    """What is worth trying on any other lookahead, since it can derive nothing."""


def entry_places(analysis: Analysis) -> dict[str, Position]:
    entries = {rule: Position(rule) for rule in analysis.grammar.rules}
    for rank, production in enumerate(analysis.grammar.productions):
        if all(symbol in analysis.shortest for symbol in production.body):
            place = entries[production.head]
            for symbol in production.body:
                place = place.onward.setdefault(symbol, Position(production.head))
            place.rank = place.rank if place.finished else rank
            place.finished.append(production)
    for entry in entries.values():
        _predict(entry, analysis)
    return entries


def _predict(place: Position, analysis: Analysis) -> tuple[set[str], bool]:
    """Fill in the predictions. Returns FIRST of what can follow, and whether that is nullable."""
    ways = []
    for symbol, after in place.onward.items():
        later, may_end = _predict(after, analysis)
        nullable = symbol in analysis.nullable
        first = analysis.first[symbol] | (later if nullable else set())
        ways.append(((symbol, after), first, nullable and may_end))
    place.otherwise = [way for way, _, may_be_empty in ways if may_be_empty]
    starters: set[str] = set().union(*(first for _, first, _ in ways))
    for token in starters:
        place.predicted[token] = [way for way, first, empty in ways if empty or token in first]
    place.predicted[ANY_TOKEN] = [way for way, _, _ in ways]
    return starters, bool(place.finished or place.otherwise)
