"""The part of reading that the notations share: alternatives, brackets and signs."""

import re
from abc import ABC, abstractmethod
from bisect import bisect_left

from grader.authoring.notations.parts import (
    Alternation,
    Part,
    Published,
    Repeat,
    Series,
)
from reference.errors import GrammarError
from reference.notation.reader import MAX_BRACKET_DEPTH

QUOTED = r"""'(?:\\.|[^'\\\n])*'|"(?:\\.|[^"\\\n])*\""""
CLASS = r"\[(?:\\.|[^\]\\\n])*\]"
C_COMMENTS = r"//[^\n]*|/\*[\s\S]*?(?:\*/|\Z)"
SIGNS = {"?": (0, 1), "*": (0, None), "+": (1, None)}

_IN_CODE = re.compile(
    rf"""[{{}}]|"(?:\\.|[^"\\\n]){{0,500}}"|'(?:\\.|[^'\\\n]){{0,200}}'|{C_COMMENTS}"""
)


class Reader(ABC):
    COMMENTS = C_COMMENTS
    BAR = r"\|"
    ENDS_A_SERIES = r"[|;)]|\Z"

    def __init__(self, text: str) -> None:
        self.text, self.at, self.depth = text, 0, 0
        self.found = Published()
        self._breaks = [each.start() for each in re.finditer("\n", text)]
        self._end = len(text.rstrip())
        self._gap = re.compile(rf"\s+|{self.COMMENTS}")
        self.move_to(0)

    @abstractmethod
    def read(self) -> Published: ...

    @abstractmethod
    def item(self) -> Part | None:
        """None for what is dropped."""

    @property
    def line(self) -> int:
        return bisect_left(self._breaks, min(self.at, self._end)) + 1

    def move_to(self, at: int) -> None:
        while gap := self._gap.match(self.text, at):
            at = gap.end()
        self.at = at

    def sees(self, pattern: str) -> re.Match[str] | None:
        return re.compile(pattern).match(self.text, self.at)

    def take(self, pattern: str) -> re.Match[str] | None:
        if found := self.sees(pattern):
            self.move_to(found.end())
        return found

    def expect(self, pattern: str, wanted: str) -> re.Match[str]:
        if found := self.take(pattern):
            return found
        raise self.surprise(wanted)

    def surprise(self, wanted: str) -> GrammarError:
        word = self.sees(r"\w{1,40}|.")
        found = f"`{word[0]}`" if word else "the end of the file"
        return GrammarError(f"expected {wanted}, found {found}", self.line, word[0] if word else "")

    def code(self) -> bool:
        """Passes over a block in braces, if one stands here."""
        if not self.sees(r"\{"):
            return False
        depth = 0
        for mark in _IN_CODE.finditer(self.text, self.at):
            depth += (mark[0] == "{") - (mark[0] == "}")
            if not depth:
                self.move_to(mark.end())
                return True
        raise GrammarError("this brace is never closed", self.line, "{")

    def choice(self) -> Part:
        own = [self.series()]
        while self.take(self.BAR):
            own.append(self.series())
        return Alternation(tuple(own))

    def series(self) -> Series:
        line, items = self.line, []
        while not self.sees(self.ENDS_A_SERIES):
            if (item := self.item()) is not None:
                items.append(item)
        return Series(tuple(items), line)

    def bracketed(self, closer: str) -> Part:
        self.depth += 1
        if self.depth > MAX_BRACKET_DEPTH:
            raise GrammarError(f"brackets are nested over {MAX_BRACKET_DEPTH} deep", self.line)
        inside = self.choice()
        self.expect(re.escape(closer), f"`{closer}`")
        self.depth -= 1
        return inside

    def with_sign(self, part: Part) -> Part:
        sign = self.take(r"([?*+])(\??)")
        return Repeat(part, *SIGNS[sign[1]], bool(sign[2])) if sign else part
