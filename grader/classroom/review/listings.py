"""A student's code as highlighted lines, with what there is to say of each."""

import json
import posixpath
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from pygments.lexers import find_lexer_class_for_filename
from pygments.token import STANDARD_TYPES

from grader.classroom.similar_work import prints_left_out
from grader.classroom.store import Store
from grader.classroom.work import Work, is_code

_MOST_HIGHLIGHTED = 200_000

Finding = Mapping[str, Any]
Line = list[tuple[str, str]]
"""Each token's class and text. The template escapes them, as it does all else."""


@dataclass(frozen=True)
class Listing:
    path: str
    lines: Sequence[Line]
    is_code: bool = True
    findings: Mapping[int, list[Finding]] = field(default_factory=dict)
    """By line."""
    matched: Collection[int] = ()


def findings_of(store: Store, student: str) -> list[Finding]:
    """With their titles, and with the mends that staff alone may see."""
    try:
        stored = json.loads(store.read(f"results/{student}.json"))
        titled = zip(stored["findings"], stored["run"]["titles"], strict=True)
        return [defaultdict(lambda: None, each, title=title) for each, title in titled]
    except (ValueError, LookupError, TypeError):
        return []


def with_findings(work: Work, findings: Sequence[Finding]) -> tuple[list[Listing], list[Finding]]:
    """The files, and the findings that are at no line of theirs."""
    placed: dict[str, dict[int, list[Finding]]] = {path: defaultdict(list) for path in work.files}
    elsewhere = []
    for finding in findings:
        file, line = finding["file"] or "", finding["line"] or 0
        named = (path for path in work.files if f"/{path}".endswith(f"/{file}"))
        path = file if file in work.files else next(named, "")
        if path and 0 < line <= len(_plain_lines(work.files[path])):
            placed[path][line].append(finding)
        else:
            elsewhere.append(finding)
    listings = [
        Listing(path, _highlighted(path, text), is_code(path), dict(placed[path]))
        for path, text in work.files.items()
    ]
    return listings, elsewhere


def side_by_side(store: Store, works: Sequence[Work]) -> list[list[Listing]]:
    """With the lines marked that the two share, and the class does not."""
    from grader.classroom.similarity import fingerprints

    shared = fingerprints.shared(works[0].code, works[1].code, prints_left_out(store))
    return [
        [
            Listing(
                path, _highlighted(path, text), matched=fingerprints.lines_with(path, text, shared)
            )
            for path, text in work.code.items()
        ]
        for work in works
    ]


def _plain_lines(text: str) -> list[str]:
    return text.removesuffix("\n").split("\n")


def _highlighted(path: str, text: str) -> list[Line]:
    lexer = find_lexer_class_for_filename(posixpath.basename(path).replace(".ipynb", ".py"))
    if not lexer or len(text) > _MOST_HIGHLIGHTED:
        return [[("", line)] for line in _plain_lines(text)]
    lines: list[Line] = [[]]
    for kind, value in lexer(stripnl=False).get_tokens(text):
        known = next(STANDARD_TYPES[e] for e in reversed(kind.split()) if e in STANDARD_TYPES)
        first, *others = value.split("\n")
        lines[-1].append((known, first))
        lines += [[(known, each)] for each in others]
    return lines[: len(_plain_lines(text))]
