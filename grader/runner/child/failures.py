"""Puts a student's exception into plain words and places."""

from __future__ import annotations

import os

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from grader.runner.child.importing import Place, StudentFiles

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


def is_raised_on_purpose(error: BaseException) -> bool:
    entry = error.__traceback__
    while entry and entry.tb_next:
        entry = entry.tb_next
    if entry is None or isinstance(error, NotImplementedError):
        return False
    return entry.tb_frame.f_code.co_code[entry.tb_lasti] == _RAISE
