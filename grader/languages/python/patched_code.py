"""A submission's code with edits in it. Lines keep the numbers that the student sees."""

import ast
import marshal
import warnings
from collections.abc import Iterable, Sequence
from functools import lru_cache
from pathlib import Path
from types import CodeType

from grader.languages.patch import Patch, applied
from grader.languages.python.sites import Function, Site, SourceFile, as_site

CompiledPatches = tuple[dict[str, str], list[bytes]]
"""The files that are patched outside their functions, and code objects as `marshal` writes them."""


class PatchedCode:
    def __init__(self, folder: Path, patches: Sequence[Patch] = ()) -> None:
        """`folder` is where the harness has its copy."""
        self.folder, self.patches = folder, tuple(patches)
        self._sources: dict[str, str] = {}
        self._functions: dict[Function, bytes] = {}
        for site in (as_site(each.site) for each in patches):
            if site.functions:
                self._functions[site.functions[0]] = self._code(site, patches, renumbered=True)
            else:
                self._sources[self._path(site)] = _edited_top(site.file, patches)

    @property
    def compiled(self) -> CompiledPatches | None:
        return (self._sources, list(self._functions.values())) if self.patches else None

    def compiled_to_try(self, patch: Patch) -> CompiledPatches | None:
        """Quick, since the lines need not be right. None where the edit cannot be made."""
        site, patches = as_site(patch.site), [*self.patches, patch]
        if any(map(patch.overlaps, self.patches)):
            return None
        try:
            if site.functions:
                functions = self._functions | {site.functions[0]: self._code(site, patches)}
                return (self._sources, list(functions.values()))
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            return None
        if patch.new.count("\n") != patch.old.count("\n"):
            return None
        sources = self._sources | {self._path(site): _edited_top(site.file, patches)}
        return (sources, list(self._functions.values()))

    def _path(self, site: Site) -> str:
        return _joined(self.folder, site.file.name)

    def _code(self, site: Site, patches: Sequence[Patch], renumbered: bool = False) -> bytes:
        """Of the outermost function, compiled alone, at its own line and inside its class."""
        file, function = site.file, site.functions[0]
        first = min(each.lineno for each in (function, *function.decorator_list))
        start, end = file.starts[first - 1], file.starts[function.end_lineno or first] - 1
        own = [each for each in patches if as_site(each.site).functions[:1] == (function,)]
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


def _edited_top(file: SourceFile, patches: Iterable[Patch]) -> str:
    return applied(
        file.text, (e for e in patches if e.site.file is file and not as_site(e.site).functions)
    )


def _renumbered(tree: ast.Module, patches: Sequence[Patch]) -> ast.Module:
    """Lines that an edit adds count as the last line that it replaces."""

    def original(line: int) -> int:
        for patch in sorted(patches, key=lambda each: each.start):
            first = patch.site.file.text.count("\n", 0, patch.start) + 1
            old, new = patch.old.count("\n"), patch.new.count("\n")
            if line > first:
                line = line - new + old if line >= first + new else min(line, first + old)
        return line

    for node in ast.walk(tree):
        if "lineno" in node._attributes:
            lines = {name: original(getattr(node, name)) for name in ("lineno", "end_lineno")}
            vars(node).update(lines, col_offset=0, end_col_offset=0)
    return tree
