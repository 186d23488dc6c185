"""Puts a student's exception into plain words and places."""

from __future__ import annotations

import os
from functools import lru_cache

from grader.sandbox.child import replies as say

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from grader.languages.python.child.importing import Place, StudentFiles

ADAPTER = "<the adapter>"

_KEPT_FRAMES = 90
_KEPT_CHARACTERS = 300


def _probe() -> None:
    raise RuntimeError


# The opcode of `raise`, without the import of `dis`.
_RAISE = _probe.__code__.co_code[-2]


def shortened(stack: list[Place]) -> list[Place]:
    """How it began and where it is now."""
    return stack[:5] + stack[5:][-_KEPT_FRAMES:]


def describe(error: BaseException, files: StudentFiles) -> dict[str, Any]:
    stack = files.traceback(error.__traceback__)
    try:
        message = str(error)
    except BaseException:
        message = ""
    if isinstance(error, SyntaxError) and error.filename in files.names:
        stack.append((files.names[error.filename], error.lineno or 1, ""))
        message = error.msg
    return {
        "error": type(error).__name__,
        # The scratch folder has another name on each run.
        "message": message.replace(files.folder + os.sep, "")[:_KEPT_CHARACTERS],
        "stack": shortened(stack),
    }


def described(error: BaseException, files: StudentFiles) -> str:
    """`describe` as JSON."""
    told = describe(error, files)
    return _as_json(told["error"], told["message"], tuple(told["stack"]))


@lru_cache(maxsize=1024)
def _as_json(error: str, message: str, stack: tuple[Place, ...]) -> str:
    """One bug crashes thousands of cases in a few ways."""
    return say.as_json({"error": error, "message": message, "stack": stack})


def is_raised_on_purpose(error: BaseException) -> bool:
    entry = error.__traceback__
    while entry and entry.tb_next:
        entry = entry.tb_next
    if entry is None or isinstance(error, NotImplementedError):
        return False
    return entry.tb_frame.f_code.co_code[entry.tb_lasti] == _RAISE
