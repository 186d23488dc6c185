"""The bundled assignments, in order of the work that each asks for."""

import re
from dataclasses import dataclass

from grader.spec.loading import bundled_assignments, load_assignment
from grader.spec.model import Assignment

_CHARACTERS_PER_SYMBOL = 4
_SYMBOLS_PER_CALL = 2


@dataclass(frozen=True)
class CatalogueEntry:
    name: str
    summary: str
    rules: int
    size: int
    folder: str


def catalogue() -> list[CatalogueEntry]:
    listings = (_listing(load_assignment(name)) for name in bundled_assignments())
    return sorted(listings, key=lambda each: (each.size, each.name))


def _listing(assignment: Assignment) -> CatalogueEntry:
    folder = assignment.path.parent
    handout = (folder / "README.md").read_text(encoding="utf-8")
    opening = " ".join(handout.split("\n\n")[1].split())
    summary = re.split(r"(?<=\.) ", opening)[0].replace("`", "")
    rules = len(assignment.oracle.grammar.as_written.named_rules)
    return CatalogueEntry(assignment.name, summary, rules, size_of(assignment), str(folder))


def size_of(assignment: Assignment) -> int:
    """The symbols to parse, the patterns to scan, and the functions to write."""
    grammar = assignment.oracle.grammar
    # A rule's lone tokens, such as ten digits, are one test in a parser.
    bodies = {
        (
            each.head,
            ("",)
            if each.body[1:] == () and grammar.terminals.keys() >= set(each.body)
            else each.body,
        )
        for each in grammar.productions
    }
    patterns = sum(len(token.text) for token in grammar.tokens if token.is_pattern)
    return (
        sum(len(body) for _, body in bodies)
        + patterns // _CHARACTERS_PER_SYMBOL
        + _SYMBOLS_PER_CALL * len(assignment.interface.steps)
    )
