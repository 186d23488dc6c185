"""Makes new programs of those that run, by exchanging parts that one rule derives."""

import random
from typing import NamedTuple

from grader.suite.semantic.templates import Lexemes
from grader.suite.semantic.tryouts import Solution, Tried
from grader.suite.semantic.vocabulary import Vocabulary
from reference.grammar import Production
from reference.trees import ParseTree

_LONGEST_PART, _LONGEST_PROGRAM = 30, 90
"""In tokens."""
_NUMBERS = ("0", "1", "2", "3", "5")


class _Span(NamedTuple):
    rule: str
    start: int
    end: int


class _Parent(NamedTuple):
    tried: Tried
    lexemes: Lexemes
    spans: list[_Span]


class Breeder:
    def __init__(self, solution: Solution, vocabulary: Vocabulary, chance: random.Random) -> None:
        self.solution, self.vocabulary, self.chance = solution, vocabulary, chance
        self.parents: list[_Parent] = []
        self.parts: dict[str, dict[Production, list[tuple[_Parent, _Span]]]] = {}
        """By rule and then by production, so that a rare construct is drawn as often as any."""

    def add(self, tried: Tried, breeds: bool) -> None:
        """Unless it `breeds`, it only gives its parts."""
        reading = self.solution.answer_key.read(tried.text)
        if not reading.parse_tree or not reading.tokens:
            return
        parent = _Parent(tried, tuple(each.text for each in reading.tokens), [])
        outermost: dict[tuple[int, int], list[_Span]] = {}
        for tree in reading.parse_tree.walk():
            span = _Span(tree.production.head, tree.start, tree.end)
            alike = outermost.setdefault((tree.start, tree.end), [])
            alike.append(span)
            hands_on = any(
                isinstance(e, ParseTree) and e.end - e.start == span.end - span.start
                for e in tree.children
            )
            if span.end - span.start <= _LONGEST_PART and not hands_on:
                for rule in (each.rule for each in alike):
                    own = self.parts.setdefault(rule, {}).setdefault(tree.production, [])
                    own.append((parent, span._replace(rule=rule)))
        parent.spans.extend(
            e for own in outermost.values() for e in dict.fromkeys([own[0], own[-1]])
        )
        self.parents += [parent] * breeds

    def child(self) -> tuple[str, Tried] | None:
        """A text, and its parent."""
        chance, parent = self.chance, self.chance.choice(self.parents)
        span, lexemes, roll = chance.choice(parent.spans), parent.lexemes, chance.random()
        own = lexemes[span.start : span.end]
        if roll < 0.2:
            at = chance.randrange(len(lexemes))
            span, own = _Span("", at, at + 1), (self._another(lexemes[at]),)
        elif span.rule in self.parts:
            donor, part = chance.choice(chance.choice(list(self.parts[span.rule].values())))
            inside = [
                each
                for each in donor.spans
                if each.rule == span.rule
                and each != part
                and part.start <= each.start <= each.end <= part.end
            ]
            hole = chance.choice(inside) if inside and roll < 0.7 else None
            given = donor.lexemes
            own = (
                (*given[part.start : hole.start], *own, *given[hole.end : part.end])
                if hole
                else given[part.start : part.end]
            )
        made = (*lexemes[: span.start], *own, *lexemes[span.end :])
        is_new = made != lexemes and len(made) <= _LONGEST_PROGRAM
        return (self.solution.speller.join(made), parent.tried) if is_new else None

    def _another(self, lexeme: str) -> str:
        vocabulary = self.vocabulary
        if lexeme.isdigit():
            return self.chance.choice(_NUMBERS)
        if lexeme in vocabulary.literals:
            return self.chance.choice(vocabulary.literals)
        names = list(vocabulary.names.values())
        return self.chance.choice(names[:3]) if lexeme in names else lexeme
