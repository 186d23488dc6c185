"""Characters as literals and classes write them."""

import re
import sys

from grader.authoring.notations.parts import Characters, unread
from reference.errors import GrammarError

_CHARACTER = re.compile(
    r"\\(?:u\{([\da-fA-F]{1,6})\}|u([\da-fA-F]{4})|x([\da-fA-F]{2})|([0-7]{1,3})|(.))|(.)",
    re.DOTALL,
)
_ESCAPES = dict(zip("ntrfbva", "\n\t\r\f\b\v\a", strict=True))


def unescaped(text: str, line: int) -> str:
    return "".join(_character(each, line) for each in _CHARACTER.finditer(text))


def _character(written: re.Match[str], line: int) -> str:
    if digits := written[1] or written[2] or written[3]:
        if int(digits, 16) > sys.maxunicode:
            raise GrammarError(f"there is no character U+{digits}", line, digits)
        return chr(int(digits, 16))
    if written[4]:
        return chr(int(written[4], 8))
    return written[6] or _ESCAPES.get(written[5], written[5])


def character_range(first: str, last: str, line: int) -> Characters:
    if len(first) != 1 or len(last) != 1 or first > last:
        raise GrammarError("a range runs between two single characters, the lower first", line)
    return Characters(((ord(first), ord(last)),))


def character_class(inside: str, line: int, negated: bool = False) -> Characters:
    """From what stands between its brackets."""
    written = list(_CHARACTER.finditer(inside))
    for each in (each for each in written if each[5] and each[5] in "pPdswDSW"):
        raise unread(f"the named class `{each[0]}`", line, each[0], "list its characters")
    listed = [_character(each, line) for each in written]
    ranges, at = list[tuple[int, int]](), 0
    while at < len(listed):
        is_range = at + 2 < len(listed) and written[at + 1][0] == "-"
        ranges += character_range(listed[at], listed[at + 2 * is_range], line).ranges
        at += 1 + 2 * is_range
    if not ranges and not negated:
        raise GrammarError("this class has no character", line, "[]")
    return Characters(tuple(ranges), negated)
