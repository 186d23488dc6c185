"""The names, numbers and other literals that a language's programs can be written with."""

import re
from functools import cache, cached_property

from grader.suite.spelling import Speller
from reference.grammar import Role

_NAMES = "abcfghrt"
"""Variables, functions, a result and a temporary."""
_LITERALS = ('"a"', '"b"', '""', '"ab"', '"7"', "'a'", "'b'", "''", "2.5", "2.0")
_QUOTED_WORD = re.compile(r"""["']([A-Za-z_][\w?!-]{1,15})["']""")
_OF_THE_MOMENT = re.compile(r"(?i)clock|time|now|rand|input|read|exit|quit|sleep|open|main")
_LARGEST_SOURCE = 200_000


class Vocabulary:
    def __init__(self, speller: Speller) -> None:
        self.speller, self.grammar = speller, speller.oracle.grammar.as_written
        self.name_symbol, pool = self._names()
        self.is_name = cache(self._is_name)
        own = _NAMES if all(map(self.is_name, _NAMES)) else pool * len(_NAMES)
        self.names = dict(zip(_NAMES, own, strict=False))
        """For each name of the scenarios, the one that this language has for it."""
        self.literals = [each for each in _LITERALS if self.symbol_of(each) in speller.patterns]

    def symbol_of(self, lexeme: str) -> str:
        symbols = self.speller.symbols_of(lexeme) or ()
        return symbols[0] if len(symbols) == 1 else ""

    def _is_name(self, lexeme: str) -> bool:
        symbol, own = self.symbol_of(lexeme), self.grammar.rules.get(self.name_symbol, ())
        return bool(symbol) and (symbol == self.name_symbol or (symbol,) in (e.body for e in own))

    def _names(self) -> tuple[str, list[str]]:
        """A token, or a rule that lists letters."""
        uses = [symbol for each in self.grammar.productions for symbol in each.body]
        pools = {
            symbol: self.speller.plain[symbol]
            for symbol in self.speller.patterns
            if re.fullmatch(r"[$@%]?[^\W\d]\w*", self.speller.plain[symbol][0])
        }
        terminals = self.grammar.terminals
        for head, own in () if pools else self.grammar.rules.items():
            letters = [terminals[e.body[0]].text for e in own if e.body and e.body[0] in terminals]
            are_letters = all(len(each) == 1 and each.isalpha() for each in letters)
            if own[0].role is Role.RULE and own[1:] and len(letters) == len(own) and are_letters:
                pools[head] = letters
        best = max(pools, key=lambda each: (len(pools[each]) > 1, uses.count(each)), default="")
        return best, pools.get(best, [])

    @cached_property
    def words(self) -> list[str]:
        """The names that the solution quotes, among which are its built-in functions."""
        place = self.speller.assignment.solution_oracle
        assert place
        files = sorted(place.rglob("*")) if place.is_dir() else [place]
        suffix = self.speller.assignment.interface.file.rpartition(".")[2]
        sources = (
            each.read_text("utf-8", "replace")
            for each in files
            if each.name.endswith(f".{suffix}") and "test" not in each.name
            if each.is_file() and each.stat().st_size < _LARGEST_SOURCE
        )
        quoted = dict.fromkeys(word for each in sources for word in _QUOTED_WORD.findall(each))
        return [e for e in quoted if self.is_name(e) and not _OF_THE_MOMENT.search(e)]
