"""Finds the errors that a recovering parser has gathered, and the line of each."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_MOST_ERRORS = 200
_LISTS = ("errors", "exceptions", "diagnostics", "problems", "messages")
_LINES = ("line", "lineno", "line_no", "line_number", "row")


def reports(error: Any, getters: dict[str, Callable[[Any], Any]], printed: str) -> list[int | str]:
    """For each error its line, or else its words, in which the grader looks for one."""
    try:
        errors = list(getters["list"](error)) if "list" in getters else _listed(error)
    except Exception:
        errors = []
    found = []
    for each in [*errors[:_MOST_ERRORS], *printed.split("\n")[:_MOST_ERRORS]]:
        try:
            found.append(int(getters["line"](each)) if "line" in getters else _line(each))
        except Exception:
            continue
    return found


def _field(holder: Any, names: tuple[str, ...]) -> Any:
    own = (holder.get(e) if isinstance(holder, dict) else getattr(holder, e, None) for e in names)
    return next((each for each in own if each is not None), None)


def _listed(error: Any) -> list[Any]:
    parts = error.args if isinstance(error, BaseException) else error
    last = parts[-1] if isinstance(parts, tuple) and parts else None
    for each in (_field(error, _LISTS), error if isinstance(error, list) else None, last):
        if isinstance(each, list | tuple | set) and (each is not last or isinstance(each, list)):
            return list(each)
    if isinstance(error, BaseException) and isinstance(_line(error), int):
        return [error]
    return list(str(error).split("\n")) if isinstance(error, BaseException | str) else []


def _line(error: Any) -> int | str:
    first = error[0] if isinstance(error, tuple | list) and error else None
    token = _field(error, ("token",))
    own = (error, _field(error, _LINES), _field(token, _LINES), first)
    return next((each for each in own if type(each) is int), str(error)[:300])
