"""Code as copydetect sees it: no names, comments or spacing, in winnowed runs of characters."""

import functools
import posixpath
import re
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray
from pygments.lexers import find_lexer_class_for_filename

from grader.system.libraries import submodule_alone

Prints = NDArray[np.int64]

RUN = 14
WINDOW = 4
METHOD = (1, RUN, WINDOW)
"""Stored fingerprints are made again when this changes."""
MOST_CHARACTERS = 200_000
"""Of one student's code."""

# The package itself imports Matplotlib, which takes a second.
_copydetect = submodule_alone("copydetect", "utils")
_DOCSTRING = re.compile(r"""(\A|:[ \t]*\n)\s*[rR]?("{3}|'{3})""")
_NOT_ASCII = re.compile(r"[^\x00-\x7f]")
_SELF = re.compile(r"\bself\b")
"""The lexer takes it for more than a name."""
_LAYOUT = [ord(each) for each in '(),"']
"""What a formatter adds and takes away."""
_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)


def of_files(files: Mapping[str, str], every: bool = False) -> Prints:
    """With `every`, nothing is winnowed away, as suits what is to be left out."""
    found, room = [np.zeros(0, np.int64)], MOST_CHARACTERS
    for path, text in files.items():
        hashes = _hashes(_filtered(path, text[:room])[0])
        found.append(hashes if every or not len(hashes) else _copydetect.winnow(hashes, WINDOW)[0])
        room = max(0, room - len(text))
    return np.unique(np.concatenate(found))


def from_bytes(data: bytes) -> Prints:
    return np.frombuffer(data, np.int64)


def shared(a: Mapping[str, str], b: Mapping[str, str], left_out: Sequence[int]) -> Prints:
    return np.setdiff1d(np.intersect1d(of_files(a), of_files(b)), np.array(left_out, np.int64))


def lines_with(path: str, text: str, prints: Prints) -> set[int]:
    """The numbers of the lines on which these fingerprints lie."""
    code, lines = _filtered(path, text[:MOST_CHARACTERS])
    starts = np.flatnonzero(np.isin(_hashes(code), prints))
    return set(lines[np.unique(starts[:, None] + np.arange(RUN))].tolist())


@functools.cache
def _language(suffix: str) -> str | None:
    lexer = find_lexer_class_for_filename("a" + suffix.replace(".ipynb", ".py"))
    return lexer.aliases[0] if lexer and lexer.aliases else None


def _filtered(path: str, text: str) -> tuple[NDArray[np.uint64], NDArray[np.intp]]:
    """The characters that count, and the line of each."""
    language = _language(posixpath.splitext(path)[1].lower())
    if language == "python":
        text = _SELF.sub("this", _without_docstrings(text))
        # The older lexer is four times as fast. All that matters here is its lack of Unicode names.
        text, language = _NOT_ASCII.sub("x", text), "python2"
    # The lexer drops the first empty lines, and the offsets do not tell.
    skipped, text = len(text) - len(text.lstrip("\n")), text.lstrip("\n")
    code, offsets = _copydetect.filter_code(text, path, language) if language else (text, [[0, 0]])
    characters = _code_points(code)
    at, removed = np.asarray(offsets).T
    places = np.arange(len(code))
    # Its offset at the name of a class is too small, where the others never fall.
    removed = np.maximum.accumulate(removed)
    following = np.searchsorted(np.maximum.accumulate(at), places).clip(max=len(at) - 1)
    breaks = np.flatnonzero(_code_points(text) == ord("\n"))
    lines = np.searchsorted(breaks, places + removed[following]) + skipped + 1
    counts = (characters > ord(" ")) & ~np.isin(characters, _LAYOUT)
    # A string gives an S for each of its escapes and parts.
    counts[1:] &= (characters[1:] != ord("S")) | (characters[:-1] != ord("S"))
    return characters[counts], lines[counts]


def _code_points(text: str) -> NDArray[np.uint64]:
    return np.frombuffer(text.encode("utf-32-le", "replace"), "<u4").astype(np.uint64)


def _without_docstrings(text: str) -> str:
    """They are comments to a reader, and strings to the lexer. The lines keep their numbers."""
    kept, done = [], 0
    while (start := _DOCSTRING.search(text, done)) and (
        end := text.find(start[2], start.end())
    ) > 0:
        kept += [text[done : start.end(1)], "\n" * text.count("\n", start.end(1), end)]
        done = end + 3
    return "".join([*kept, text[done:]])


def _hashes(code: NDArray[np.uint64]) -> Prints:
    """One for each run. copydetect's own differ from process to process, so cannot be stored."""
    count = max(0, len(code) - RUN + 1)
    hashes = np.zeros(count, np.uint64)
    for offset in range(RUN):
        hashes = (hashes + code[offset : offset + count]) * _MULTIPLIER
    # It winnows through floats, which hold 52 bits whole.
    return (hashes >> np.uint64(12)).astype(np.int64)
