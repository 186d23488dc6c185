"""Notices when student code uses a forbidden module or built-in. Only a real use counts."""

from __future__ import annotations

import builtins
import importlib
import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from types import FrameType
    from typing import Any

    from grader.languages.python.child.importing import Place, StudentFiles

OUR_PACKAGES = ("reference", "grader")
_READ_THEIR_CALLER = ("globals", "locals", "vars", "dir")


def can_be_watched(builtin: str) -> bool:
    """A class cannot be replaced, since `type(x) is int` would notice."""
    return not isinstance(getattr(builtins, builtin), type) and builtin not in _READ_THEIR_CALLER


class ToolWatch:
    def __init__(
        self, forbidden: Sequence[str], files: StudentFiles, report: Callable[[str, Place], object]
    ) -> None:
        self.files, self.report = files, report
        self.builtins = [name for name in forbidden if name in vars(builtins)]
        self.modules = [*OUR_PACKAGES, *(name for name in forbidden if name not in self.builtins)]
        self.reported: set[str] = set()
        self.watched: set[str] = set()

    def start(self) -> None:
        for name in filter(can_be_watched, self.builtins):
            setattr(builtins, name, self._watching(name, getattr(builtins, name)))
        plain_import, plain_import_module = builtins.__import__, importlib.import_module

        def on_import(
            name: str, globals: Any = None, locals: Any = None, fromlist: Any = (), level: int = 0
        ) -> Any:
            place = None if level else self._student(sys._getframe(1))
            self._before_import(place, [name, *(f"{name}.{each}" for each in fromlist or ())])
            module = plain_import(name, globals, locals, fromlist, level)
            self._watch_functions(place)
            return module

        def on_import_module(name: str, package: str | None = None) -> Any:
            place = self._student(sys._getframe(1))
            is_relative = name[:1] == "." and package
            self._before_import(place, [f"{package}.{name.lstrip('.')}" if is_relative else name])
            module = plain_import_module(name, package)
            self._watch_functions(place)
            return module

        builtins.__import__ = importlib.__import__ = on_import
        importlib.import_module = on_import_module

    def _student(self, frame: FrameType) -> Place | None:
        """Their line, unless a library is the caller, as `namedtuple` is of `eval`."""
        while frame.f_code.co_filename == "<string>" and frame.f_back:
            frame = frame.f_back
        name = self.files.names.get(frame.f_code.co_filename)
        return (name, frame.f_lineno or 0, frame.f_code.co_name) if name else None

    def _note(self, tool: str, place: Place | None) -> None:
        if place and tool not in self.reported:
            self.reported.add(tool)
            self.report(tool, place)

    def _before_import(self, place: Place | None, names: list[str]) -> None:
        for tool in self.modules if place else ():
            # `_json` and `_ast` are the same tools, in C.
            spellings = (f"{tool}.", f"_{tool}.")
            if any(f"{name}.".startswith(spellings) for name in names) and not self._is_own(tool):
                self._note(tool, place)
                if tool in OUR_PACKAGES:
                    raise ImportError(f"a submission cannot use the grader's package {tool}")

    def _is_own(self, tool: str) -> bool:
        """Many students have an `ast.py`. A folder `ply` is the library itself, copied in."""
        top = tool.partition(".")[0]
        paths = [os.path.join(folder, top) for folder in self.files.import_folders]
        own_package = top in sys.stdlib_module_names or top in OUR_PACKAGES
        return any(os.path.isfile(f"{p}.py") or (own_package and os.path.isdir(p)) for p in paths)

    def _watch_functions(self, place: Place | None) -> None:
        """A tool such as `ast.literal_eval` can be watched once its module is there."""
        for tool in (each for each in self.modules if place and each not in self.watched):
            module, _, name = tool.rpartition(".")
            function = getattr(sys.modules.get(module), name, None)
            if callable(function) and not self._is_own(tool):
                self.watched.add(tool)
                if not isinstance(function, type):
                    setattr(sys.modules[module], name, self._watching(tool, function))

    def _watching(self, tool: str, function: Callable[..., Any]) -> Callable[..., Any]:
        def watched(*arguments: Any, **options: Any) -> Any:
            caller = sys._getframe(1)
            self._note(tool, self._student(caller))
            if tool in ("eval", "exec") and arguments:
                arguments = _in_scope_of(caller, options, *arguments)
            return function(*arguments, **options)

        return watched


def _in_scope_of(caller: FrameType, options: dict[str, Any], *arguments: Any) -> tuple[Any, ...]:
    """`eval` and `exec` default to their caller's names, which would now be the watcher's."""
    code, outer, inner = (*arguments, None, None)[:3]
    outer, inner = options.pop("globals", outer), options.pop("locals", inner)
    if outer is None:
        outer, inner = caller.f_globals, caller.f_locals if inner is None else inner
    return code, outer, inner, *arguments[3:]
