"""A submission's code with edits in it. Lines keep the numbers that the student sees."""

import ast
import difflib
import marshal
import warnings
from collections.abc import Iterable, Sequence
from functools import lru_cache
from pathlib import Path
from types import CodeType

from grader.mending.edits.model import Edit
from grader.mending.source import Function, Site, SourceFile
from grader.runner.child_requests import Patches
from grader.submission.files import Submission
from grader.submission.syntax import parsed

MOST_LINES = 20_000
"""A submission with more is not mended."""


def read_files(submission: Submission, names: Iterable[str]) -> list[SourceFile]:
    texts = {name: submission.source_lines(name) for name in names}
    if sum(max(len(e), sum(map(len, e)) // 100) for e in texts.values()) > MOST_LINES:
        return []
    sources = {name: "\n".join(lines) for name, lines in texts.items()}
    return [SourceFile(name, e, tree) for name, e in sources.items() if (tree := parsed(e))]


class Program:
    def __init__(self, folder: Path, edits: Sequence[Edit] = ()) -> None:
        """`folder` is where the runner has its copy."""
        self.folder, self.edits = folder, tuple(edits)
        self._sources: dict[str, str] = {}
        self._functions: dict[Function, bytes] = {}
        for site in (each.site for each in edits):
            if site.functions:
                self._functions[site.functions[0]] = self._code(site, edits, renumbered=True)
            else:
                self._sources[self._path(site)] = _edited_top(site.file, edits)

    @property
    def patches(self) -> Patches | None:
        return Patches(self._sources, list(self._functions.values())) if self.edits else None

    def with_edits(self, edits: Sequence[Edit]) -> "Program":
        return Program(self.folder, [*self.edits, *edits])

    def patches_to_try(self, edit: Edit) -> Patches | None:
        """Quick, since the lines need not be right. None where the edit cannot be made."""
        site, edits = edit.site, [*self.edits, edit]
        if any(map(edit.overlaps, self.edits)):
            return None
        try:
            if site.functions:
                functions = self._functions | {site.functions[0]: self._code(site, edits)}
                return Patches(self._sources, list(functions.values()))
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            return None
        if edit.new.count("\n") != edit.old.count("\n"):
            return None
        sources = self._sources | {self._path(site): _edited_top(site.file, edits)}
        return Patches(sources, list(self._functions.values()))

    def _path(self, site: Site) -> str:
        return _joined(self.folder, site.file.name)

    def _code(self, site: Site, edits: Sequence[Edit], renumbered: bool = False) -> bytes:
        """Of the outermost function, compiled alone, at its own line and inside its class."""
        file, function = site.file, site.functions[0]
        first = min(each.lineno for each in (function, *function.decorator_list))
        start, end = file.starts[first - 1], file.starts[function.end_lineno or first] - 1
        own = [each for each in edits if each.site.functions[:1] == (function,)]
        head = f"class {site.classes[-1]}:" if site.classes else "if 1:" * bool(function.col_offset)
        text = head + "\n" * (first - 1) + applied(file.text, own, start, end)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            source = _renumbered(ast.parse(text), own) if renumbered else text
            code = compile(source, self._path(site), "exec", dont_inherit=True, optimize=0)
        for name in (*site.classes[-1:], function.name):
            code = next(e for e in code.co_consts if type(e) is CodeType and e.co_name == name)
        return marshal.dumps(code)


@lru_cache(maxsize=64)
def _joined(folder: Path, name: str) -> str:
    return str(folder / name)


def applied(text: str, edits: Iterable[Edit], start: int = 0, end: int | None = None) -> str:
    pieces = []
    for edit in sorted(edits, key=lambda each: (each.start, each.end)):
        pieces += [text[start : edit.start], edit.new]
        start = edit.end
    return "".join([*pieces, text[start:end]])


def _edited_top(file: SourceFile, edits: Iterable[Edit]) -> str:
    return applied(file.text, (e for e in edits if e.site.file is file and not e.site.functions))


def _renumbered(tree: ast.Module, edits: Sequence[Edit]) -> ast.Module:
    """Lines that an edit adds count as the last line that it replaces."""

    def original(line: int) -> int:
        for edit in sorted(edits, key=lambda each: each.start):
            first = edit.site.file.text.count("\n", 0, edit.start) + 1
            old, new = edit.old.count("\n"), edit.new.count("\n")
            if line > first:
                line = line - new + old if line >= first + new else min(line, first + old)
        return line

    for node in ast.walk(tree):
        if "lineno" in node._attributes:
            lines = {name: original(getattr(node, name)) for name in ("lineno", "end_lineno")}
            vars(node).update(lines, col_offset=0, end_col_offset=0)
    return tree


def unified_diff(name: str, before: str, after: str) -> str:
    old, new = before.removesuffix("\n").split("\n"), after.removesuffix("\n").split("\n")
    lines = difflib.unified_diff(old, new, f"a/{name}", f"b/{name}", lineterm="", n=2)
    return "".join(f"{line}\n" for line in lines)
