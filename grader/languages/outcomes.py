"""What came of one call. Whatever the child sends is checked here before anything trusts it."""

import json
import signal
from dataclasses import dataclass
from enum import Enum
from itertools import islice, takewhile
from typing import Any, NamedTuple

from grader.sandbox.child import replies as say


class Status(Enum):
    RETURNED = say.RETURNED
    REJECTED = say.REJECTED
    CRASHED = say.CRASHED
    HUNG = say.HUNG
    MISSING = say.MISSING
    NOT_RUN = "-"
    EXCUSED = "~"
    """A long input that code which is slow, but does not loop, need not finish."""


class ErrorKind(Enum):
    """What a crash comes to, with the names that the runtimes give it."""

    UNDEFINED_NAME = "NameError", "UnboundLocalError"
    OUT_OF_RANGE = (
        *("IndexError", "StopIteration", "EOFError", "Invalid_argument", "NoSuchElementException"),
        *(f"{each}IndexOutOfBoundsException" for each in ("", "Array", "String")),
    )
    ARITHMETIC = "ZeroDivisionError", "OverflowError"
    BAD_VALUE = "ValueError", "NumberFormatException"
    NOT_IMPLEMENTED = ("NotImplementedError",)
    EXIT = ("SystemExit",)
    NO_MODULE = "ModuleNotFoundError", "ImportError", "LoadError"
    SYNTAX = "SyntaxError", "IndentationError", "TabError"


_ERROR_KINDS = {name: kind for kind in ErrorKind for name in kind.value}
_OF_NULL = ("NoneType", "nil:NilClass", "for nil", "NullPointerException", "of undefined")


class Place(NamedTuple):
    file: str
    line: int
    function: str


class Call(NamedTuple):
    depth: int
    place: Place
    given: tuple[tuple[str, str | None], ...]
    """Each parameter with its wire value, or None where that is too large."""
    result: str | None
    raised: str | None
    left_at: int
    """The line on which it returned or raised, or 0 if it never did."""


@dataclass(frozen=True)
class Trace:
    calls: tuple[Call, ...] = ()
    lines: tuple[Place, ...] = ()
    """In the order in which each first ran."""
    raised: tuple[tuple[str, Place], ...] = ()
    printers: tuple[Place, ...] = ()
    printed: str = ""
    changed: tuple[str, ...] = ()
    """The wire values that the call left in global variables."""
    recent: tuple[tuple[int, str, int], ...] = ()
    """Before a stop: the last lines run, each with its depth of calls, file and number."""
    steps: int = 0
    """How many lines it ran."""


class Outcome(NamedTuple):
    status: Status
    value: str = ""
    """What was returned, as `wire` writes it."""
    error: str = ""
    message: str = ""
    reason: str = ""
    """Why it counts as hung: recursion, steps, cpu, native, waiting, slow, memory or output."""
    stack: tuple[Place, ...] = ()
    steps: int = 0
    trace: Trace = Trace()

    @property
    def error_kind(self) -> ErrorKind | None:
        return _ERROR_KINDS.get(self.error)

    @property
    def is_about_null(self) -> bool:
        """Most runtimes say so only in their message."""
        return self.message == "None" or any(each in self.message for each in _OF_NULL)


OUTCOME_LETTERS = {say.RETURNED, say.REJECTED, say.CRASHED, say.HUNG, say.MISSING, say.PRINTED}
NOT_RUN = Outcome(Status.NOT_RUN)
_RETURNED, _NO_TRACE = Status.RETURNED, NOT_RUN.trace
EXITED = "it ended the program with exit code"
GARBLED = Outcome(Status.CRASHED, message="it disturbed the line to the grader")
_SELF_CONTAINED = OUTCOME_LETTERS - {say.PRINTED}
_REMEMBERED_CHARACTERS = 4 << 20
_CHARACTERS_PER_ENTRY = 150
MALFORMED = (ValueError, TypeError, KeyError, AttributeError, RecursionError, OverflowError)


def read_outcome(line: str) -> Outcome:
    return _remembered[line] or _parsed(line)


def _parsed(line: str) -> Outcome:
    if line[:1] == say.RETURNED:
        # Thousands are made for each submission, and this is three times as quick.
        return tuple.__new__(Outcome, (_RETURNED, line[1:], "", "", "", (), 0, _NO_TRACE))
    try:
        return Outcome(Status.REJECTED) if line == say.REJECTED else _with_detail(line)
    except MALFORMED:
        return GARBLED


class _Remembered(dict[str, Outcome | None]):
    """Right answers are the same all over a class, and one bug crashes many cases in one way."""

    size = 0

    def __missing__(self, line: str) -> Outcome | None:
        if line[:1] not in _SELF_CONTAINED or (outcome := _parsed(line)) is GARBLED:
            return None
        if self.size > _REMEMBERED_CHARACTERS:
            self.clear()
            self.size = 0
        self.size += len(line) + _CHARACTERS_PER_ENTRY
        self[line] = outcome
        return outcome


_remembered = _Remembered()


def leading_outcomes(lines: list[str], most: int) -> list[Outcome]:
    """Those that `lines` begin with. Any other line, or a garbled one, ends them."""
    read = map(_remembered.__getitem__, islice(lines, most))
    return list(takewhile(bool, read))  # type: ignore[arg-type]


def _with_detail(line: str) -> Outcome:
    status, detail = Status(line[:1]), json.loads(line[1:])
    return Outcome(
        status,
        error=str(detail.get("error", "")),
        message=str(detail.get("message", "")),
        reason=str(detail.get("reason", "")),
        stack=_places(detail.get("stack", ())),
        steps=int(detail.get("steps", 0)),
    )


def read_trace(text: str) -> Trace:
    try:
        trace = json.loads(text)
        return Trace(
            calls=tuple(map(_call, trace["calls"])),
            lines=_places(trace["lines"]),
            raised=tuple((str(name), *_places([place])) for name, *place in trace["raised"]),  # type: ignore[misc]
            printers=_places(trace["printers"]),
            printed=str(trace["printed"]),
            changed=tuple(map(str, trace["changed"])),
            recent=tuple((int(d), str(file), int(line)) for d, file, line in trace["recent"]),
            steps=int(trace["steps"]),
        )
    except MALFORMED:
        return Trace()


def _places(rows: Any) -> tuple[Place, ...]:
    return tuple(Place(str(file), int(line), str(function)) for file, line, function in rows)


def _call(call: dict[str, Any]) -> Call:
    def text(value: object) -> str | None:
        return None if value is None else str(value)

    return Call(
        int(call["depth"]),
        _places([call["place"]])[0],
        tuple((str(name), text(value)) for name, value in call["given"]),
        text(call.get("result")),
        text(call.get("raised")),
        int(call.get("left_at", 0)),
    )


def death(exit_code: int | None) -> Outcome:
    """The outcome of a case during which the process ended. None: the grader had to end it."""
    if exit_code is None or -exit_code == getattr(signal, "SIGVTALRM", None):
        return Outcome(Status.HUNG, reason="native")
    if exit_code >= 0:
        return Outcome(Status.CRASHED, message=f"{EXITED} {exit_code}")
    return Outcome(Status.CRASHED, message=f"Python itself was killed by {signal_name(-exit_code)}")


def signal_name(number: int) -> str:
    return {each.value: each.name for each in signal.Signals}.get(number, f"signal {number}")
