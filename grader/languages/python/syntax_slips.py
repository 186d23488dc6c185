"""Small edits that make a file compile, such as a missing colon or bracket."""

import ast
import re
import warnings
from collections.abc import Iterator
from itertools import islice

_LINES_BEFORE = 2
_MOST_TRIED = 400
_ENDINGS = (":", ")", "]", "}", "):", ",", '"', "'", '")', "')")
_MISSPELT = {"else if": "elif", "elseif": "elif", "elsif": "elif", "&&": "and", "||": "or"}
_PIECE = re.compile(r"\w+|[=!<>]=|\S")


def compiling_versions(source: str) -> Iterator[str]:
    """`source` with one line changed, the likeliest first."""
    if not (line := _error_line(source)):
        return
    lines = source.split("\n")
    written = [number for number in range(min(line, len(lines))) if lines[number].strip()]
    numbers = written[: -_LINES_BEFORE - 2 : -1]
    changes = (
        (n, new) for sort in _OPERATORS for n in numbers for new in sort(lines[n], lines[:n])
    )
    for number, new in islice(changes, _MOST_TRIED):
        text = "\n".join([*lines[:number], new, *lines[number + 1 :]])
        if not _error_line(text):
            yield text


def _error_line(source: str) -> int:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            compile(ast.parse(source), "", "exec", dont_inherit=True)
    except SyntaxError as error:
        return error.lineno or 1
    except (ValueError, RecursionError, MemoryError):
        return 1
    return 0


def _ended(line: str, _: list[str]) -> Iterator[str]:
    code, comment = re.fullmatch(r"(.*?)(\s*(?:#[^'\"]*)?)", line, re.DOTALL).groups()  # type: ignore[union-attr]
    yield from (code + each + comment for each in _ENDINGS)
    yield from (f"{code[:-1]}{each}:{comment}" for each in ")]" if code.endswith(":"))


def _indented(line: str, before: list[str]) -> Iterator[str]:
    indents = [each[: -len(each.lstrip())] for each in reversed(before) if each.strip()]
    for each in dict.fromkeys([*indents[:20], *(e + "    " for e in indents[:1])]):
        yield each + line.lstrip()


def _retyped(line: str, _: list[str]) -> Iterator[str]:
    yield from (line.replace(old, new) for old, new in _MISSPELT.items() if old in line)
    pieces = list(_PIECE.finditer(line))[:40]
    for new, is_kept in (("=", True), ("", False), (",", True), (")", True), ("]", True)):
        for each in pieces:
            if (new == "=") == (each[0] == "=") and (is_kept or not each[0].isalnum()):
                yield line[: each.end() if is_kept else each.start()] + new + line[each.end() :]


_OPERATORS = (_ended, _indented, _retyped)
