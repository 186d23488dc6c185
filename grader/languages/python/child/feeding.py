"""Builds the oracle's tokens and trees from the student's own classes."""

from __future__ import annotations

from itertools import starmap

from grader.values import wire

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Any

    from grader.languages.python.child.importing import StudentFiles

_CONTAINERS: dict[str, Any] = {"list": list, "dict": dict, "set": set}


class Feeder:
    def __init__(
        self,
        files: StudentFiles,
        token_format: tuple[Sequence[str], str, str | None] | None,
        compiled: Callable[[Sequence[str], str], Callable[..., Any]],
    ) -> None:
        self.files = files
        self.classes: dict[str, type | None] = {}
        if token_format:
            parameters, token, end = token_format
            self.make_token = compiled(parameters, token)
            self.make_end = compiled(parameters[2:], f"[{end}\n]" if end else "[]")

    def tokens(self, fields: list[tuple[Any, ...]], end: tuple[int, ...] | None) -> Any:
        return [*starmap(self.make_token, fields), *([] if end is None else self.make_end(*end))]

    def tree(self, plain: Any) -> Any:
        if type(plain) is dict:
            ((tag, items),) = plain.items()
            if tag == "dict":
                return {self.tree(key): self.tree(value) for key, value in items}
            return _CONTAINERS.get(tag, tuple)([self.tree(item) for item in items])
        if type(plain) is not list:
            return plain
        items = [self.tree(item) if type(item) in (list, dict) else item for item in plain]
        kind = self._class(items[0]) if items and type(items[0]) is str else None
        if kind is None:
            return tuple(items)
        if items[0] not in wire.NAMED_FIELDS:
            return kind(*items[1:])
        return _with_attributes(
            kind, dict(zip(wire.NAMED_FIELDS[items[0]], items[1:], strict=True))
        )

    def _class(self, name: str) -> type | None:
        if name not in self.classes:
            found = (each for each in self.files.find(name) if isinstance(each, type))
            self.classes[name] = next(found, None)
        return self.classes[name]


def _with_attributes(kind: Any, attributes: dict[str, Any]) -> Any:
    """A constructor may take only the label, and leave the children to be added."""
    try:
        return kind(**attributes)
    except TypeError:
        made = kind.__new__(kind)
        for name, value in attributes.items():
            setattr(made, name, value)
        return made
