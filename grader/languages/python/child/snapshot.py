"""Tells whether a submission is still as it was loaded. If so, a fresh copy needs no fork.

It notes what each object within the submission's reach refers to. An object that may keep state in
another way, such as an iterator, a file or an unlisted library, makes the answer always no. Code
that hides state inside a listed library's own objects is not seen, and harms only itself.
"""

from __future__ import annotations

import builtins
import gc
import sys
import types
from collections import OrderedDict, defaultdict, deque, namedtuple
from functools import partial
from opcode import opmap
from operator import is_

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

_MAX_PARTS = 5000
_FORGETFUL_LIBRARIES = {
    *("__future__", "abc", "builtins", "collections", "collections.abc", "dataclasses", "enum"),
    *("functools", "itertools", "math", "operator", "re", "reprlib", "string", "sys", "types"),
    *("typing", "unicodedata", "_abc", "_functools", "_operator"),
}
"""Using one leaves nothing behind in the module that could change a later answer."""
_DECLARING_LIBRARIES = {"__future__", "_abc", "_sitebuiltins", "dataclasses", "enum", "typing"}
"""Their objects describe a program, and do not change as it runs."""
_WAYS_ROUND = {"__import__", "__builtins__", "modules", "exec", "eval"}
"""Names by which code can reach any library without an import."""
_IMPORT_SYSTEM = ("modules", "meta_path", "path_hooks", "path_importer_cache")
_CONSTANTS = {
    *(type(None), type(...), bool, int, float, complex, str, bytes, range, object, types.CodeType),
    *(types.GenericAlias, types.UnionType, types.GetSetDescriptorType, types.MemberDescriptorType),
    *(types.MethodDescriptorType, types.WrapperDescriptorType, types.ClassMethodDescriptorType),
    type(namedtuple("Pair", "first").first),  # type: ignore[attr-defined]
}
_TRANSPARENT = {
    *(tuple, list, dict, set, frozenset, deque, defaultdict, OrderedDict, partial),
    *(property, staticmethod, classmethod, types.MappingProxyType, types.SimpleNamespace),
    *(types.FunctionType, types.BuiltinFunctionType, types.MethodType, types.CellType),
}
"""All that one of these holds is an object that the garbage collector can list."""


class _UnseenStateError(Exception):
    pass


class Snapshot:
    def __init__(self, modules: Sequence[types.ModuleType]) -> None:
        self._modules = modules
        self._names = {each.__name__ for each in modules}
        self._holders: list[tuple[object, list[object]]] | None
        try:
            self._holders = self._walk()
        except Exception:  # A student's own metaclass may raise anything.
            self._holders = None

    def still_holds(self) -> bool:
        return self._holders is not None and all(
            len(now := _parts(holder)) == len(before) and all(map(is_, now, before))
            for holder, before in self._holders
        )

    def _walk(self) -> list[tuple[object, list[object]]]:
        todo: list[object] = [*self._modules]
        libraries = [sys.modules.get(name) for name in _FORGETFUL_LIBRARIES - self._names]
        foreign = {id(vars(each)) for each in libraries if each}
        # Only code that keeps something there has a reason to import `builtins`.
        watched = foreign - {id(vars(builtins))}
        seen = {id(vars(builtins)), *foreign}
        seen |= {
            id(vars(e).get(name)) for e in self._modules for name in ("__spec__", "__loader__")
        }
        holders: list[tuple[object, list[object]]] = []
        count = 0
        while todo:
            if type(value := todo.pop()) in _CONSTANTS or id(value) in seen:
                continue
            seen.add(id(value))
            if type(value) is types.ModuleType and id(vars(value)) in watched:
                holders.append((vars(value), _parts(vars(value))))
                todo += self._lodgers(value)
            elif self._can_change(value):
                holders.append((value, parts := _parts(value)))
                todo += parts
                if (count := count + len(parts)) > _MAX_PARTS:
                    raise _UnseenStateError
        return holders

    def _lodgers(self, library: types.ModuleType) -> list[object]:
        """What the submission may have put into a library, such as its own `sys.stdout`."""
        return [
            value
            for name, value in vars(library).items()
            if type(value).__module__ in self._names
            or (type(value) in (list, dict, set) and name[0] != "_" and name not in _IMPORT_SYSTEM)
        ]

    def _can_change(self, value: Any) -> bool:
        kind = type(value)
        if kind is types.FunctionType and _imports(value.__code__):
            home = value.__globals__.get("__name__")
            if home in self._names or home not in _FORGETFUL_LIBRARIES:
                raise _UnseenStateError
        owner = value.__self__ if kind is types.BuiltinFunctionType else None
        if type(owner) is types.ModuleType and owner.__name__ in _FORGETFUL_LIBRARIES:
            return False
        if kind in _TRANSPARENT or any(value is each for each in self._modules):
            return True
        if issubclass(kind, type):
            if value.__module__ in self._names:
                return True
            if value.__module__ in _FORGETFUL_LIBRARIES:
                return False
        elif kind.__module__ in self._names:
            if all(map(self._hides_nothing, kind.__mro__)):
                return True
        elif kind.__module__ in _DECLARING_LIBRARIES or _is_pattern(kind):
            return False
        raise _UnseenStateError

    def _hides_nothing(self, base: type) -> bool:
        is_listed = base in _CONSTANTS or base in _TRANSPARENT
        return is_listed or base.__module__ in (*self._names, "abc", "enum", "typing")


def _parts(value: Any) -> list[object]:
    # The collector passes over the names of attributes, and keys that are text.
    kind = type(value)
    is_instance = kind.__dictoffset__ and kind not in _TRANSPARENT and not issubclass(kind, type)
    names = [*object.__getattribute__(value, "__dict__")] if is_instance else []
    keys = dict.keys(value) if issubclass(kind, dict) else ()
    return [*gc.get_referents(value), *names, *keys]


def _imports(code: types.CodeType) -> bool:
    """An import inside a function reaches a library that no global shows."""
    inner = (each for each in code.co_consts if type(each) is types.CodeType)
    is_statement = opmap["IMPORT_NAME"] in code.co_code[::2]
    return is_statement or not _WAYS_ROUND.isdisjoint(code.co_names) or any(map(_imports, inner))


def _is_pattern(kind: type) -> bool:
    return kind.__module__ == "re" and kind.__name__ in ("Pattern", "RegexFlag")
