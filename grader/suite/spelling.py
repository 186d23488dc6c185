"""Turns a sentence of token symbols into text."""

from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache
from itertools import cycle, islice, pairwise

from grader.spec.model import Assignment
from grader.suite.patterns import LONG_REPEAT, Pattern, plainness
from reference.errors import LexError
from reference.grammar import Sentence
from reference.layout import written_out
from reference.lexer import compile_pattern, pattern_text

_PLAIN_LEXEMES = 9


class Speller:
    def __init__(self, assignment: Assignment) -> None:
        self.assignment = assignment
        self.oracle = assignment.oracle
        terminals = self.oracle.grammar.terminals
        self.layout = self.oracle.layout
        self.marks = self.layout.marks if self.layout else {}
        self.patterns = {
            symbol: Pattern(rule.text)
            for symbol, rule in terminals.items()
            if rule.is_pattern and symbol not in self.marks
        }
        self.variations = {s: list(pattern.variations()) for s, pattern in self.patterns.items()}
        self.plain = {symbol: self._plain_lexemes(symbol) for symbol in terminals}
        self.may_touch = lru_cache(20_000)(self._may_touch)
        self.all_characters = all(
            len(text) == 1
            for symbol, plain in self.plain.items()
            for text in (*plain, *(each for each, _ in self.variations.get(symbol, ())))
            if self.is_lexeme(text, symbol)
        )

    def symbols_of(self, text: str) -> Sentence | None:
        try:
            return tuple(token.symbol for token in self.oracle.lexer.tokenize(text))
        except LexError:
            return None

    def is_lexeme(self, text: str, symbol: str) -> bool:
        try:
            return self.oracle.lexer.tokenize(text) == [(symbol, text, 0)]
        except LexError:
            return False

    def _plain_lexemes(self, symbol: str) -> list[str]:
        rule = self.oracle.grammar.terminals[symbol]
        if symbol in self.marks:
            return [self.marks[symbol]]
        if not rule.is_pattern:
            return [rule.text]
        texts = sorted({text for text, _ in self.variations[symbol]}, key=plainness)
        # "a" and "b" tell two strings apart, where the shorter "" cannot.
        texts.sort(key=lambda text: not any(c.isalnum() for c in text))
        lexemes: list[str] = []
        # Most variations only just miss the pattern, and the whole lexer is slow to say so.
        forms = compile_pattern(rule.text)
        fitting = (text for text in texts if any(each.fullmatch(text) for each in forms))
        for text in (text for text in fitting if self.is_lexeme(text, symbol)):
            if len(lexemes) == _PLAIN_LEXEMES or (len(lexemes) > 2 and len(text) > len(lexemes[0])):
                break
            lexemes.append(text)
        if not lexemes:
            lines = self.assignment.source.text.split("\n")
            line = next((n for n, each in enumerate(lines, 1) if f"{symbol}:" in each), 1)
            hint = "on a tie a literal or an earlier pattern wins: move it up, or change it"
            raise self.assignment.source.error(line, f"no text lexes as `{symbol}`", symbol, hint)
        return lexemes

    @cached_property
    def fillers(self) -> list[str]:
        """What may stand between two tokens, the plainest first."""
        if not self.assignment.states_skip:
            return []
        texts = {
            text
            for rule in self.oracle.skip
            if not rule.examples_only
            for text, telling in Pattern(pattern_text(rule)).variations()
            if telling and text and self.symbols_of(text) == ()
        }
        return sorted(texts, key=lambda text: (not text.isspace(), plainness(text)))

    @cached_property
    def comments(self) -> list[str]:
        """One of each sort, around the letter that stands for its words, as `/*a*/` is."""
        sorts: dict[str, str] = {}
        for text in self.fillers:
            opener, letter, _ = text.partition("a")
            if letter and opener.strip() and text.count("a") == 1:
                sorts.setdefault(opener, text)
        return [text for key, text in sorts.items() if not key.startswith(_others(key, sorts))]

    def lexemes(self, sentence: Iterable[str]) -> list[str]:
        """Neighbours get different values, or swapped children would go unseen."""
        used: dict[str, int] = {}
        lexemes = []
        for symbol in sentence:
            plain = self.plain[symbol]
            used[symbol] = used.get(symbol, -1) + 1
            lexemes.append(plain[used[symbol] % len(plain)])
        return lexemes

    @cached_property
    def space(self) -> str:
        """What parts two tokens. It is empty in a language that has no white space."""
        if not self.assignment.states_skip:
            return " "
        return self.fillers[0] if self.fillers and self.fillers[0].isspace() else ""

    def join(self, lexemes: Sequence[str]) -> str:
        # A spec that is silent on spacing is tested with only the spaces that it needs.
        return self._spaced(lexemes) if self.assignment.states_skip else self.tightly(lexemes)

    def _spaced(self, words: Sequence[str]) -> str:
        return written_out(words, self.space) if self.layout else self.space.join(words)

    def tightly(self, lexemes: Sequence[str]) -> str:
        words = list(lexemes[:1])
        for left, right in pairwise(lexemes):
            if self.may_touch(left, right):
                words[-1] += right
            else:
                words.append(right)
        return self._spaced(words)

    def _may_touch(self, left: str, right: str) -> bool:
        if left in self.marks.values() or right in self.marks.values():
            return False
        if self.all_characters or not left or not right or not self.space:
            return True
        if left[-1].isalnum() and right[0].isalnum() and len(left + right) > 2:
            return False
        return self.symbols_of(left + right) == self.symbols_of(left + self.space + right)

    def long_lexeme(self, symbol: str, length: int) -> str | None:
        """A plain one of this length, if the pattern has any."""
        longest = (text for text, _ in self.variations[symbol] if len(text) >= LONG_REPEAT)
        for text in sorted(longest, key=plainness):
            middle = "".join(islice(cycle(text[4:-4]), max(length - 8, 0)))
            lexeme = (text[:4] + middle)[: length - 4] + text[-4:]
            if self.is_lexeme(lexeme, symbol):
                return lexeme
        return None

    def padded(self, text: str, length: int) -> str:
        """`text` with its first space, or its end, widened until it has `length` characters."""
        first, space, rest = text.partition(" ")
        return first + self.space * (length - len(text)) + space + rest

    def spell(self, sentence: Sentence) -> str:
        return self.join(self.lexemes(sentence))

    def spell_tightly(self, sentence: Sentence) -> str:
        return self.tightly(self.lexemes(sentence))


def _others(text: str, texts: Iterable[str]) -> tuple[str, ...]:
    return tuple(each for each in texts if each != text)
