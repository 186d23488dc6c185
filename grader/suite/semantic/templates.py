"""A grammar's constructs as flat text with holes, such as `while ( EXPRESSION ) { BODY }`."""

import itertools
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

from grader.suite.semantic.vocabulary import Vocabulary
from grader.suite.sentences import Sentences
from grader.suite.skills.constructs import Constructs
from reference.analysis.first_follow import Analysis
from reference.errors import OracleError
from reference.grammar import Production, Role
from reference.lexer import Token
from reference.parser import Parser
from reference.parsing.forest import any_tree

NAME, EXPRESSION, BODY, _WORDS = "N", "E", "B", "W"

_LONGEST_LIST = 3
_MOST_OF_A_SYMBOL, _MOST_OF_A_PRODUCTION, _MOST_WORDS = 40, 60, 20
_MOST_DEPTH = 14

Lexemes = tuple[str, ...]


class Hole(NamedTuple):
    kind: str
    rule: str


_Items = tuple[str | Hole, ...]


@dataclass(frozen=True)
class Template:
    items: _Items
    production: Production
    is_expression: bool

    @cached_property
    def holes(self) -> list[Hole]:
        return [each for each in self.items if isinstance(each, Hole)]

    @cached_property
    def kinds(self) -> str:
        return "".join(each.kind for each in self.holes)

    @cached_property
    def words(self) -> list[str]:
        return [each for each in self.items if isinstance(each, str)]

    def filled(self, fills: Iterable[Lexemes]) -> Lexemes:
        own = iter(fills)
        parts = (next(own) if isinstance(each, Hole) else (each,) for each in self.items)
        return tuple(itertools.chain.from_iterable(parts))


class Templates:
    """Of the grammar as it is written, since brackets will keep operators apart."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary, self.speller = vocabulary, vocabulary.speller
        self.grammar = vocabulary.grammar
        self.analysis = Analysis(self.grammar)
        self.sentences = Sentences(self.analysis)
        self.below = Constructs(self.analysis, 0).below
        self._parser = Parser(self.analysis, any_tree)
        self.statements: set[str] = set()
        self.derives = cache(self._derives)
        self.all = cache(self._all)
        self.reachable = {self.grammar.start, *self.analysis.reach[self.grammar.start]}
        self.tops = self._top_expressions()
        """The loosest rule of expressions, and of conditions where those are apart."""
        self.expressions = {each for top in self.tops for each in (top, *self.below[top])}
        self.expressions -= {vocabulary.name_symbol, *self.grammar.brackets}

    def _derives(self, rule: str, lexemes: Lexemes) -> bool:
        marks = {id(mark): symbol for symbol, mark in self.speller.marks.items()}
        tokens = [Token(marks.get(id(e)) or self.vocabulary.symbol_of(e), e, 0) for e in lexemes]
        try:
            tree = self._parser.parse_prefix(rule, tokens)[0]
        except OracleError:
            return False
        return tree is not None and tree.end == len(tokens)

    def _top_expressions(self) -> list[str]:
        users = Counter(
            symbol for _, symbol in {(e.owner, s) for e in self.grammar.productions for s in e.body}
        )

        def loosest(sample: Lexemes, but: Iterable[Lexemes]) -> list[str]:
            rules = [
                each
                for each in self.grammar.named_rules
                if each not in self.analysis.nullable and self.derives(each, sample)
                if not any(self.derives(each, other) for other in but)
            ]
            rules.sort(key=lambda each: (-min(users[each], 2), -len(self.below[each])))
            return rules[:1]

        lists = [("7", ",", "7"), ("7", ";", "7"), ("7", ";")]
        found = loosest(("7",), lists) or loosest(("7",), lists[:1])
        while found and (above := self._only_above(found[0], lists)):
            found = [above]
        for sign in ("<", "=", "==") if found else ():
            if not any(self.derives(each, ("7", sign, "7")) for each in found):
                found += loosest(("7", sign, "7"), [("7",), ("7", sign, "7", ";")])
        return found

    def _only_above(self, rule: str, lists: list[Lexemes]) -> str:
        """A looser rule that the expression's own brackets hold."""
        inner = (e for own in (rule, *sorted(self.below[rule])) for e in self.grammar.rules[own])
        held = (each.body[1] for each in inner if len(each.body) == 3)
        looser = (e for e in held if rule in self.below.get(e, ()) and e not in self.below[rule])
        named = (each for each in looser if each != rule and each not in self.grammar.brackets)
        return next((e for e in named if not any(self.derives(e, own) for own in lists)), "")

    def bodies(self, statement: Lexemes) -> frozenset[str]:
        rules = (each for each in self.grammar.rules if each not in self.expressions)
        found = frozenset(each for each in rules if self.derives(each, statement))
        self.statements = {own for each in found for own in (each, *self.below[each])}
        self.statements -= {self.grammar.start} if len(found) > 1 else set()
        return found

    def is_usable(self, template: Template) -> bool:
        """Whether it is a whole expression or statement, and not a part such as a parameter."""
        return template.is_expression or template.production.head in self.statements

    def _all(self, bodies: frozenset[str] = frozenset()) -> list[Template]:
        """The shortest first. With no `bodies`, statements inside others are written out."""
        expander = _Expander(self, bodies)
        found: dict[object, Template] = {}
        for production in self.grammar.productions:
            if production.role is Role.RULE and production.head != self.vocabulary.name_symbol:
                for items in expander.of(production):
                    own = Template(items, production, production.head in self.expressions)
                    key = tuple(each.kind if isinstance(each, Hole) else (each,) for each in items)
                    if own.words or own.holes[1:]:
                        found.setdefault((key, own.is_expression), own)
        return sorted(found.values(), key=lambda each: len(each.items))


class _Expander:
    def __init__(self, templates: Templates, bodies: frozenset[str]) -> None:
        self.templates, self.grammar, self.bodies = templates, templates.grammar, bodies
        self.known: dict[tuple[str, int], list[_Items]] = {}
        self.open: list[str] = []

    def of(self, production: Production) -> list[_Items]:
        body = production.body
        # One operator of a chain says all.
        chains = bool(body) and body[0] in self.templates.expressions
        is_a_chain = chains and production.head in self.templates.expressions
        found = self._series(body, 1 if is_a_chain else _LONGEST_LIST)[:_MOST_OF_A_PRODUCTION]
        return [each for items in found for each in self._with_words(items)]

    def _with_words(self, items: _Items) -> Iterable[_Items]:
        """Each type, say, at all its places alike."""
        choices = {
            e: self._words(e.rule) for e in items if isinstance(e, Hole) and e.kind == _WORDS
        }
        for turn in range(max(map(len, choices.values()), default=1)):
            chosen = {hole: own[turn % len(own)] for hole, own in choices.items()}
            parts = (chosen.get(e, (e,)) if isinstance(e, Hole) else (e,) for e in items)
            yield tuple(itertools.chain.from_iterable(parts))

    def _words(self, rule: str) -> list[_Items]:
        if (rule, 0) not in self.known:
            shapes = self.templates.sentences.shapes(rule)[:_MOST_WORDS]
            self.known[rule, 0] = [tuple(self.templates.speller.lexemes(e)) for e in shapes]
        return self.known[rule, 0]

    def _series(self, body: Sequence[str], turns: int) -> list[_Items]:
        found: list[_Items] = [()]
        for symbol in body:
            own = self._symbol(symbol, turns)
            found = sorted((a + b for a in found for b in own), key=len)[:_MOST_OF_A_PRODUCTION]
        return found

    def _symbol(self, symbol: str, turns: int) -> list[_Items]:
        templates, analysis = self.templates, self.templates.analysis
        if symbol == templates.vocabulary.name_symbol:
            return [(Hole(NAME, symbol),)]
        if symbol in self.grammar.terminals:
            return [(templates.speller.plain[symbol][0],)]
        if symbol in templates.expressions or symbol in self.bodies:
            return [(Hole(BODY if symbol in self.bodies else EXPRESSION, symbol),)]
        reach, name = analysis.reach[symbol], templates.vocabulary.name_symbol
        is_wordy = reach.isdisjoint([name, *templates.speller.patterns, *templates.expressions])
        if is_wordy and symbol not in analysis.nullable:
            return [(Hole(_WORDS, symbol),)]
        if self.open.count(symbol) > turns or len(self.open) > _MOST_DEPTH:
            return []
        if symbol not in self.open and (symbol, turns) in self.known:
            return self.known[symbol, turns]
        # Statements inside statements, before it is known which those are, would never end.
        if symbol in self.open and not self._is_a_list(symbol):
            return [tuple(templates.speller.lexemes(analysis.shortest[symbol]))]
        self.open.append(symbol)
        found = [e for own in self.grammar.rules[symbol] for e in self._inside(own, turns)]
        self.open.pop()
        found = sorted(dict.fromkeys(found), key=len)[:_MOST_OF_A_SYMBOL]
        if symbol not in self.open:
            self.known[symbol, turns] = found
        return found

    def _inside(self, production: Production, turns: int) -> list[_Items]:
        found: list[_Items] = [()]
        for symbol in production.body:
            own = self._symbol(symbol, turns if symbol == production.head else _LONGEST_LIST)
            found = sorted((a + b for a in found for b in own), key=len)[:_MOST_OF_A_SYMBOL]
        return found

    def _is_a_list(self, rule: str) -> bool:
        own = self.grammar.rules[rule]
        return (
            self.open[-1] == rule
            and len(own) <= 12
            and any(rule in (*each.body[:1], *each.body[-1:]) for each in own)
            and (
                rule in self.grammar.brackets
                or rule in self.templates.analysis.nullable
                or len(own) <= 2
            )
        )
