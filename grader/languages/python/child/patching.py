"""Puts edited code in place of the student's, in this process alone, and takes it out again."""

from __future__ import annotations

import marshal
from types import CodeType, FunctionType

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import Any

    from grader.languages.python.child.importing import StudentFiles

    Key = tuple[str, int, str]

_DEEPEST = 4
_HOLDERS = ("__func__", "__wrapped__", "fget", "func")


def _key(code: CodeType) -> Key:
    return code.co_filename, code.co_firstlineno, code.co_name


class Patcher:
    """A function's code is swapped where it lives, which is quick. Other edits need a reload."""

    def __init__(
        self, files: StudentFiles, reload: Callable[[dict[str, str]], None], is_script: bool
    ) -> None:
        self.files, self.reload, self.is_script = files, reload, is_script
        self.sources: dict[str, str] | None = {}
        """None after a reload that failed."""
        self.codes: dict[Key, CodeType] = {}
        self._live: dict[Key, list[tuple[FunctionType, CodeType]]] | None = None

    def apply(self, sources: dict[str, str], functions: list[bytes]) -> None:
        codes = {_key(code): code for code in map(marshal.loads, functions)}
        if sources != self.sources:
            self.sources, self.codes, self._live = None, {}, None
            self.reload(sources)
            self.sources = sources
        if self.is_script:
            self.files.edit_code = lambda code: _with_functions(code, codes)
            if not self.files.is_preloaded:
                return
        if self._live is None:
            self._live = {}
            for function in dict.fromkeys(_functions_in(self.files.modules, _DEEPEST, set())):
                code = function.__code__
                self._live.setdefault(_key(code), []).append((function, code))
        changed, self.codes = self.codes.keys() | codes.keys(), codes
        for key in changed:
            for function, original in self._live.get(key, ()):
                function.__code__ = codes.get(key, original)


def _with_functions(code: CodeType, codes: dict[Key, CodeType]) -> CodeType:
    if _key(code) in codes:
        return codes[_key(code)]
    inner = (_with_functions(e, codes) if type(e) is CodeType else e for e in code.co_consts)
    return code.replace(co_consts=tuple(inner))


def _functions_in(holders: Any, depth: int, seen: set[int]) -> Iterator[FunctionType]:
    for each in holders:
        if id(each) in seen:
            continue
        seen.add(id(each))
        inner = [getattr(each, name, None) for name in _HOLDERS] if depth < _DEEPEST else []
        if type(each) is FunctionType:
            yield each
            inner += [_contents(cell) for cell in each.__closure__ or ()]
        elif depth == _DEEPEST or isinstance(each, type):
            inner = list(vars(each).values())
        yield from _functions_in(inner, depth - 1, seen) if depth else ()


def _contents(cell: Any) -> object:
    try:
        return cell.cell_contents
    except ValueError:
        return None
