"""Whether an error report tells what it must."""

import re

from grader.suite.error_answers import WORDS_FOR_THE_END
from grader.values import plain
from grader.values.plain import Plain, items_of, tag_of

_WORDINGS_SHOWN = 3
_IN_WORDS = {"token_number": "token number", "expected": "expected token"}


def first_wrong_detail(expected: Plain, actual: Plain) -> tuple[str, Plain, Plain] | None:
    """Its name, what would be right, and what was told."""
    told = {str(key): value for key, value in items_of(actual)} if tag_of(actual) == "dict" else {}
    for key, right in items_of(expected):
        given = told.get(key)
        if key == "expected":
            fits = _names_one_of(items_of(right), given)
        else:
            fits = any(plain.same(each, given) for each in items_of(right) or [right])
        if not fits:
            return _IN_WORDS.get(key, key), right, given
    return None


def lines_of(report: str) -> list[int]:
    """Those in which a recovering parser finds errors."""
    rows = items_of(plain.read(report))
    own = items_of(rows[0][1]) if rows and tag_of(plain.read(report)) == "dict" else []
    return [each for each in own if type(each) is int]


def detail_key(in_words: str) -> str:
    return next((key for key, words in _IN_WORDS.items() if words == in_words), in_words)


def _names_one_of(possible: list[str], given: Plain) -> bool:
    if tag_of(given) in ("list", "tuple", "set"):
        return bool(items_of(given)) and all(_names_one_of(possible, e) for e in items_of(given))
    if type(given) is not str:
        return False
    # In a whole message, the token that was found is named too, and no possible one is that.
    return any(re.search(_as_a_word(each), given, re.IGNORECASE) for each in possible)


def _as_a_word(name: str) -> str:
    return r"\b" * name[0].isalnum() + re.escape(name) + r"\b" * name[-1].isalnum()


def report_in_words(report: Plain, is_right_answer: bool) -> str:
    if tag_of(report) != "dict":
        return "no error"
    if [key for key, _ in items_of(report)] == ["lines"]:
        lines = list(map(str, items_of(items_of(report)[0][1])))
        return f"errors in line{'s' * (len(lines) > 1)} {', '.join(lines)}" if lines else "no error"
    parts = []
    for key, value in items_of(report):
        choices = items_of(value) if is_right_answer else []
        # One word for the end of the input is enough to show.
        ends = [each for each in choices if each in WORDS_FOR_THE_END]
        choices = [each for each in choices if each not in ends[1:]]
        if key == "wording":
            choices = choices[:_WORDINGS_SHOWN]
        shown = " or ".join(map(repr, choices)) if choices else plain.show(value)
        parts.append(f"{_IN_WORDS.get(key, key)} {shown}")
    return "; ".join(parts)
