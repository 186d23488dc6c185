"""Makes texts that a regular expression matches, or only just fails to."""

import string
import sys
import warnings
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

if sys.version_info >= (3, 11):
    from re import _parser as regex_parser  # type: ignore[attr-defined, unused-ignore]
else:
    import sre_parse as regex_parser

ALPHABET = string.ascii_lowercase + "1234567890" + string.ascii_uppercase + string.punctuation + " "
"""Printable ASCII, the plainest first."""
LONG_REPEAT = 18
"""More digits than a float holds."""

_PLACES_OF_A_CLASS, _MOST_CHOICES = 3, 8000
"""A published lexer may spell out 64 digits, or an escape for each letter of each keyword."""
_UNUSUAL = "\t\n\r\x00\x1f\x7fé😀"
_CATEGORIES = {
    "DIGIT": string.digits,
    "SPACE": " \t\n\r",
    "WORD": string.ascii_letters + string.digits + "_",
}


def plainness(text: str) -> tuple[int, list[int]]:
    """Sorts the shorter text first, then letters before digits before the rest."""
    return len(text), [ALPHABET.find(c) if c in ALPHABET else 128 + ord(c) for c in text]


@dataclass(frozen=True, eq=False)
class Branching:
    """A place where a pattern can go several ways."""

    inside: list[Any]
    outside: list[Any]
    """Ways that leave the pattern."""
    telling: frozenset[Any]
    """The ways most likely to show a fault: all counts and branches, and the edges of a class."""


Chooser = Callable[[Branching, int], Any]
"""Picks a way, given the choice and the turn of the repetition around it."""
_Writer = Callable[[Chooser, int, dict[int, str]], str]


class Pattern:
    def __init__(self, pattern: str) -> None:
        self.text, self._write = pattern, _writer(pattern)

    def write(self, choose: Chooser) -> str:
        """A candidate only: lookarounds and anchors are ignored, so the lexer has the last word."""
        return self._write(choose, 0, {})

    def variations(self) -> Iterator[tuple[str, bool]]:
        """Texts that between them take every way at every choice, and whether each is telling."""
        return iter(_variations(self.text))

    def _all_variations(self) -> Iterator[tuple[str, bool]]:
        taken: set[tuple[Branching, int, Any]] = set()
        places: dict[int, list[Branching]] = {}
        todo: deque[tuple[list[Any], bool, bool]] = deque([([], True, True)])
        work = 0
        while todo and work < _MOST_CHOICES:
            script, inside, telling = todo.popleft()
            text, met = self._replay(script)
            work += len(met)
            yield text, telling
            for index, (choice, turn, way) in enumerate(met if inside else ()):
                alike = places.setdefault(id(choice.inside), [])
                if choice not in alike and len(alike) == _PLACES_OF_A_CLASS:
                    continue
                alike += [choice] * (choice not in alike)
                taken.add((choice, turn, way))
                for other in (*choice.inside, *choice.outside):
                    if (choice, turn, other) not in taken:
                        taken.add((choice, turn, other))
                        earlier = [each for _, _, each in met[:index]]
                        is_telling = other in choice.telling
                        todo.append(([*earlier, other], other in choice.inside, is_telling))

    def _replay(self, script: list[Any]) -> tuple[str, list[tuple[Branching, int, Any]]]:
        met: list[tuple[Branching, int, Any]] = []

        def choose(choice: Branching, turn: int) -> Any:
            # Characters move on with the turn, so that a long lexeme is 123 rather than 111.
            usual = turn % min(len(choice.inside), 9) if isinstance(choice.inside[0], str) else 0
            way = script[len(met)] if len(met) < len(script) else choice.inside[usual]
            met.append((choice, min(turn, 1), way))
            return way

        return self.write(choose), met


@lru_cache(maxsize=512)
def _writer(pattern: str) -> _Writer:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return _sequence(regex_parser.parse(pattern))


@lru_cache(maxsize=512)
def _variations(pattern: str) -> tuple[tuple[str, bool], ...]:
    return tuple(Pattern(pattern)._all_variations())


def _sequence(parts: Any) -> _Writer:
    writers = [_part(str(operation), argument) for operation, argument in parts]
    return lambda choose, turn, groups: "".join([each(choose, turn, groups) for each in writers])


def _part(operation: str, argument: Any) -> _Writer:
    if operation == "LITERAL":
        return lambda *_: chr(argument)
    if operation in ("IN", "NOT_LITERAL", "ANY"):
        excluded = argument if operation == "NOT_LITERAL" else ord("\n")
        items = argument if operation == "IN" else [("NEGATE", None), ("LITERAL", excluded)]
        # Each place has a choice of its own, and those of one class share their lists.
        choice = replace(_characters(tuple(items)))
        return lambda choose, turn, _: str(choose(choice, turn))
    if operation == "BRANCH":
        branches = [_sequence(each) for each in argument[1]]
        ways = list(range(len(branches)))
        choice = Branching(ways, [], frozenset(ways))
        return lambda choose, turn, groups: branches[choose(choice, turn)](choose, turn, groups)
    if operation.endswith("_REPEAT"):
        return _repeat(*argument)
    if operation == "SUBPATTERN":
        return _group(argument[0], _sequence(argument[3]))
    if operation == "ATOMIC_GROUP":
        return _sequence(argument)
    if operation == "GROUPREF":
        return lambda choose, turn, groups: groups.get(argument, "")
    return lambda *_: ""


def _group(number: int, inner: _Writer) -> _Writer:
    def write(choose: Chooser, turn: int, groups: dict[int, str]) -> str:
        groups[number] = inner(choose, turn, groups)
        return groups[number]

    return write


def _repeat(low: int, high: int, parts: Any) -> _Writer:
    inner, low = _sequence(parts), min(low, 200)
    inside = sorted({min(low + more, high) for more in (0, 1, 2, 3, LONG_REPEAT)})
    outside = [count for count in (low - 1, high + 1) if 0 <= count <= 200]
    choice = Branching(inside, outside, frozenset(inside + outside))
    return lambda choose, turn, groups: "".join(
        [inner(choose, turn + index, groups) for index in range(choose(choice, turn))]
    )


@lru_cache(maxsize=4096)
def _characters(items: Any) -> Branching:
    negated, ranges = False, []
    for operation, argument in ((str(operation), argument) for operation, argument in items):
        if operation == "NEGATE":
            negated = True
        elif operation == "CATEGORY":
            members = _CATEGORIES[str(argument).rsplit("_", 1)[1]]
            if "_NOT_" in str(argument):
                members = "".join(c for c in ALPHABET + "\t\n" if c not in members)
            ranges += [(ord(c), ord(c)) for c in members]
        else:
            ranges.append(argument if operation == "RANGE" else (argument, argument))

    def listed(point: int) -> bool:
        return any(low <= point <= high for low, high in ranges)

    borders = {point for low, high in ranges for point in (low - 1, low, high, high + 1)}
    edges = {
        chr(point)
        for point in borders
        if 0 <= point <= sys.maxunicode and not 0xD800 <= point <= 0xDFFF
        if not listed(point - 1) == listed(point) == listed(point + 1)
    }
    # Control characters and other scripts are tried only where the pattern has a view on them.
    unusual = [c for c in _UNUSUAL if negated or listed(ord(c))]
    near = [c for c in sorted(edges) if c in ALPHABET or negated or listed(ord(c))]
    candidates = dict.fromkeys([*ALPHABET, *unusual, *near])
    inside = [c for c in candidates if listed(ord(c)) != negated]
    outside = [c for c in candidates if listed(ord(c)) == negated]
    telling = {*near, *unusual, *" _.-aA1", *(inside if len(inside) <= 24 else ())}
    return Branching(inside or ["\ufffd"], outside, frozenset(telling))
