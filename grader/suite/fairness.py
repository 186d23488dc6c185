"""Which generated inputs would be unfair to a right solution."""

import re
from collections.abc import Callable, Iterable
from itertools import chain, pairwise

from grader.languages.registry import language_of
from grader.suite.answer_key import AnswerKey
from grader.suite.spelling import Speller
from reference.errors import IndentError, LexError
from reference.grammar import Production
from reference.lexer import pattern_text
from reference.trees import ParseTree

MAX_BACKTRACKING_CALLS = 3000

_UNWRITABLE = re.compile("[\ud800-\udfff]")
_ODD_MARGIN = re.compile(r"(?m)^ *\t|[\r\f\v]")
_UNPORTABLE = re.compile(r"\0|[0-9]{10}")
"""C's strings end at a NUL, and ten digits may overflow an `int`."""


class Fairness:
    def __init__(self, answer_key: AnswerKey, speller: Speller) -> None:
        self.answer_key = answer_key
        self.speller = speller
        self.grammar = answer_key.oracle.grammar
        self._skips_spaces = answer_key.tokenize(" ") == []
        self._lone_keywords = {
            symbol
            for symbol, rule in self.grammar.terminals.items()
            if not rule.is_pattern and len(rule.text) > 1 and rule.text.isalpha()
            if not self._is_one_token(rule.text + "z")
        }
        patterns = (rule.text for rule in self.grammar.terminals.values())
        self._own_characters = set("".join(chain(patterns, *speller.plain.values())))
        skipped = (each for each in answer_key.oracle.skip if each.examples_only)
        self._examples_only = [re.compile(pattern_text(each)) for each in skipped]
        self._retries = {each: self._count_retries(each) for each in self.grammar.productions}

    def _is_one_token(self, text: str) -> bool:
        return len(self.speller.symbols_of(text) or ()) == 1

    def is_debatable(self, text: str) -> bool:
        """Whether the answer rests on a point where ordinary, careful lexers differ."""
        tokens = self.answer_key.tokenize(text)
        if self.answer_key.assignment.interface.program and self._troubles_a_program(text):
            return True
        if not self.answer_key.assignment.states_skip and self._has_spare_space(text):
            return True
        if self.speller.layout and _ODD_MARGIN.search(text):
            return True
        if any(each.search(text) for each in self._examples_only):
            return True
        if isinstance(tokens, IndentError):
            return False
        if isinstance(tokens, LexError):
            # `isspace`, `isdigit` and `isalpha` take more than a spec's pattern usually lists.
            found = tokens.found
            return (
                self._skips_spaces if found.isspace() else found.isalnum() and not found.isascii()
            )
        # With no identifiers in the language, `ifx` is `if x` only to a longest-match lexer.
        return any(
            token.symbol in self._lone_keywords
            and text[token.position + len(token.text) :][:1].isalnum()
            for token in tokens
        )

    def _troubles_a_program(self, text: str) -> bool:
        interface = self.answer_key.assignment.interface
        if _UNWRITABLE.search(text):
            return True
        is_narrow = not language_of(interface).has_wide_values
        if is_narrow and (_UNPORTABLE.search(text) or self._depends_on_encoding(text)):
            return True
        if not interface.program or interface.program.speaks_protocol:
            return False
        # `input().strip()` is how a line is read, even where a space is no part of the language.
        is_padded = text != text.strip() and not self._skips_spaces
        # Text mode turns a carriage return into a line feed.
        is_folded = "\r" in text and self.answer_key.tokenize("\r") != self.answer_key.tokenize(
            "\n"
        )
        return (
            is_padded
            or is_folded
            or (interface.program.one_line and bool({"\n", "\r"} & set(text)))
        )

    def _depends_on_encoding(self, text: str) -> bool:
        """Whether it matters that `é` is two `char`s in C, and an emoji two in Java."""
        if text.isascii():
            return False
        widened = "".join(c if c in self._own_characters else c * len(c.encode()) for c in text)
        return self.speller.symbols_of(widened) != self.speller.symbols_of(text)

    def _has_spare_space(self, text: str) -> bool:
        tokens = self.answer_key.tokenize(text)
        if isinstance(tokens, LexError):
            return any(map(str.isspace, text)) and (
                self.speller.all_characters or text != text.strip()
            )
        # Words may touch, if they lex the same, but no more space is allowed than they need.
        return len(text) > len(self.speller.tightly([token.text for token in tokens]))

    def _count_retries(self, production: Production) -> list[int]:
        """For each symbol: how many alternatives parse it again, if each starts from scratch."""
        head, body = production.head, production.body
        if body[:1] == (head,):
            return [1] * len(body)
        siblings = self.grammar.rules[head]
        return [
            sum(other.body[:length] == body[:length] for other in siblings)
            for length in range(1, len(body) + 1)
        ]

    def backtracking_calls(self, tree: ParseTree) -> int:
        """The calls made by a right parser that backtracks without a memo."""
        calls, todo = 0, [(tree, 1)]
        while todo:
            tree, times = todo.pop()
            calls += times
            while len(tree.children) == 1 and type(only := tree.children[0]) is ParseTree:
                times *= self._retries[tree.production][0]
                calls += times
                tree = only
            for retries, child in zip(self._retries[tree.production], tree.children, strict=True):
                if type(child) is ParseTree:
                    todo.append((child, times * retries))
        return calls


def goes_beyond(
    answer_key: AnswerKey, answered: Iterable[str], unanswered: Iterable[str]
) -> Callable[[str], bool]:
    """Tells the inputs that run into a part of the grammar for which the spec has no answers.

    Where leftovers are allowed, a parser without calls may read `1` of `1 (`, and let the rest be.
    """

    def pairs(texts: Iterable[str]) -> set[tuple[str, str]]:
        lexed = (e for e in map(answer_key.tokenize, texts) if isinstance(e, list))
        return {(a.symbol, b.symbol) for tokens in lexed for a, b in pairwise(tokens)}

    beyond = pairs(unanswered) - pairs(answered)
    return lambda text: not beyond.isdisjoint(pairs([text]))
