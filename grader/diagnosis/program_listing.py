"""Lays a program out on lines, as a person would write it."""

import re
from collections.abc import Sequence
from itertools import pairwise

_OPENERS, _CLOSERS = ("{", "begin"), ("}", "end")
_JUST_OPENED = [[each] for each in _OPENERS]
_INDENT = "  "
_FITS_A_LINE = 50


def listing(text: str, lexemes: Sequence[str]) -> tuple[str, ...]:
    if "\n" in text.strip():
        return tuple(text.rstrip("\n").split("\n"))
    lines, words, depth, brackets = list[str](), list[str](), 0, [0]

    def end_line() -> None:
        if words:
            lines.append(_INDENT * depth + _joined(words))
            words.clear()

    has_opener = any(each in _OPENERS for each in lexemes)
    for lexeme, following in pairwise([*lexemes, ""]):
        if lexeme in _CLOSERS and has_opener and brackets[1:] and words[-1:] not in _JUST_OPENED:
            end_line()
            depth, brackets = depth - 1, brackets[:-1]
        words.append(lexeme)
        brackets[-1] += (lexeme == "(") - (lexeme == ")")
        if lexeme in _OPENERS and following not in _CLOSERS:
            end_line()
            depth, brackets = depth + 1, [*brackets, 0]
        elif not brackets[-1] and (
            lexeme == ";"
            or (lexeme in _CLOSERS and following not in ("else", ";", ")", "(", ",", "."))
            or (lexeme == "in" and len(text) > _FITS_A_LINE)
        ):
            end_line()
    end_line()
    return tuple(lines)


def _joined(words: list[str]) -> str:
    text = words[0]
    for before, word in pairwise(words):
        is_call = word in ("(", "[") and re.fullmatch(r"\w|[)\]]", before)
        touches = before in ("(", "[") or word in (")", "]", ",", ";") or is_call
        text += word if touches else f" {word}"
    return text
