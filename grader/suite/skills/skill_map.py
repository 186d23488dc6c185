"""What a suite stores of its skills. A cached check reads this, so it stays light."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

TRAILING, CUT_OFF, MISSING_TOKEN = "trailing-input", "cut-off-input", "missing-token"
EXTRA_TOKEN, ILLEGAL_CHARACTER = "extra-token", "illegal-character"
CHAINED, BAD_MARGIN, OPEN_COMMENT = "chained-operator", "bad-indentation", "open-comment"
BAD_INPUT_SKILLS = {
    TRAILING: "input left over",
    CUT_OFF: "input that ends too soon",
    MISSING_TOKEN: "a missing or wrong token",
    EXTRA_TOKEN: "a token too many",
    CHAINED: "operators that do not chain",
    ILLEGAL_CHARACTER: "an illegal character",
    BAD_MARGIN: "a margin that no block has",
    OPEN_COMMENT: "a comment left open",
}
PRECEDENCE, ASSOCIATIVITY = "precedence", "associativity"
GROUPING_SKILLS = (PRECEDENCE, ASSOCIATIVITY)
EXPRESSIONS, RUN_TIME_ERRORS = "expressions", "run-time-errors"
TOGETHER = "-together"
"""Ends the id of the skill that a check's others add up to: inputs that mix them all."""

BASIC, DETAIL, ERROR_SITE, CONTEXT = range(4)
"""What a feature is: a token or production, a way of using one, the place at which a bad input goes
wrong, or something that is never blamed in this step."""

ANY_INPUT = "any input"
"""The key of the feature that all of a parser's good inputs have."""

_FIRST_CHARACTER = 0x23
_DIGITS = bytes.maketrans(b"\0\1", b"01")


class Skill(NamedTuple):
    id: str
    name: str
    check: str
    points: int
    """In hundredths."""
    parts: tuple[str, ...] = ()
    """The tokens, productions or nodes that it covers. Each earns an equal share."""


class Feature(NamedTuple):
    """One fact about an input, such as a production that it uses."""

    key: str
    """The same in each step, so that a mistake found in one is known in the next."""
    level: int
    skill: str = ""
    part: str = ""
    grouping: str = ""
    """The skill at fault instead where the input is accepted, but gets the wrong answer."""
    is_narrow: bool = False
    """Blamed only if every failure has it, or it would split off a part of a wider mistake."""

    @property
    def is_lexical(self) -> bool:
        return self.key.startswith("token ")

    @property
    def is_of_meaning(self) -> bool:
        return self.key.startswith(("runs ", "shows "))


MUST_FAIL = Feature("fails", DETAIL, RUN_TIME_ERRORS, RUN_TIME_ERRORS)
"""Of a program that ends in a run-time error."""
LONG_INPUT = Feature("token long input", CONTEXT)
"""Of an input that has more characters than VERY_LONG."""
VERY_LONG = 256


class Spectrum:
    """The features of one step's cases. A set of cases is an int, with a bit for each."""

    def __init__(self, features: Sequence[Sequence[Any]], rows: str) -> None:
        self.stored = [features, rows]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Spectrum) and self.cases_with == other.cases_with

    @classmethod
    def of(cls, by_case: Iterable[Iterable[Feature]]) -> "Spectrum":
        """Features are numbered as they first appear, so the more basic come first."""
        letters: dict[Feature, str] = defaultdict(lambda: chr(_FIRST_CHARACTER + len(letters)))
        rows = ["".join(map(letters.__getitem__, row)) for row in by_case]
        return cls(list(letters), " ".join(rows))

    @cached_property
    def rows(self) -> list[str]:
        """For each case, a letter for each of its features."""
        return str(self.stored[1]).split(" ")

    @cached_property
    def cases_with(self) -> Mapping[Feature, int]:
        features, rows = self.stored[0], self.rows
        columns = [bytearray(len(rows) // 8 + 1) for _ in features]
        for number, row in enumerate(rows):
            byte, bit = number >> 3, 1 << (number & 7)
            for letter in row:
                columns[ord(letter) - _FIRST_CHARACTER][byte] |= bit
        return {
            Feature(*feature): int.from_bytes(column, "little")
            for feature, column in zip(features, columns, strict=True)
        }


@dataclass(frozen=True)
class SkillMap:
    skills: tuple[Skill, ...]
    tables: Mapping[str, Spectrum]
    """By step."""


def slug(name: str) -> str:
    """The id of the skill that is a whole check."""
    return "-".join(name.split())


def case_set(flags: Iterable[object]) -> int:
    return int(bytes(map(bool, flags))[::-1].translate(_DIGITS) or b"0", 2)


def numbers_in(cases: int) -> Iterator[int]:
    digits, at = bin(cases)[:1:-1], -1
    while (at := digits.find("1", at + 1)) >= 0:
        yield at
