"""Counts the lines that student code runs, which stops a hang in a millisecond and explains it."""

from __future__ import annotations

import sys
from collections import deque

from grader.values import wire

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Container
    from types import FrameType
    from typing import Any

    from grader.languages.python.child.importing import Place, StudentFiles

_MIN_STEPS = 4000
_STEPS_PER_FINISHED_STEP = 20
_METERED_STEPS, _METERED_STEPS_A_CHARACTER = 6000, 120
_RECENT_LINES = 1500
_MAX_CALLS = 600
_PARTS_PER_VALUE = 400
_STOPS_PER_CALL = 10


class Stopped(BaseException):
    """Unwinds code that has run out of steps."""


class StepLimit:
    """Allows `steps` lines until the first stop, and then what finished cases show is plenty."""

    def __init__(
        self, files: StudentFiles, steps: int, least: int, swallowed: Callable[[], object]
    ) -> None:
        self.files = files
        self.steps = steps
        self.least = max(least, _MIN_STEPS)
        self.swallowed = swallowed
        self.longest = 0
        self.left = self.floor = self.depth = self.max_depth = 0
        self.reason = ""
        self.stack: list[Place] = []

    def begin(self, max_depth: int) -> None:
        self.left, self.depth, self.max_depth, self.reason = self.steps, 0, max_depth, ""
        self.floor = 0
        sys.settrace(self.on_call)

    def end(self) -> None:
        sys.settrace(None)
        if self.reason:
            self.steps = self._plenty()
        else:
            self.longest = max(self.longest, self.steps - self.left)
            self.steps = max(self.steps, _STEPS_PER_FINISHED_STEP * self.longest)

    def _plenty(self) -> int:
        return max(self.least, _STEPS_PER_FINISHED_STEP * self.longest)

    def cut_short(self) -> bool:
        """Stops the case at its next line, if it has had all that the cases after it will get."""
        if self.floor or self.steps - self.left < self._plenty():
            return False
        # Not through `left`, which the other thread may be about to write.
        self.floor = self.steps
        return True

    def on_call(self, frame: FrameType, event: str, argument: Any) -> Any:
        if frame.f_code.co_filename not in self.files.names:
            return None
        self.depth += 1
        if self.depth > self.max_depth:
            self.stop(frame, "recursion")
        return self.on_event

    def on_event(self, frame: FrameType, event: str, argument: Any) -> Any:
        if event == "line":
            self.left -= 1
            if self.left < self.floor:
                self.stop(frame, "steps")
        elif event == "return":
            self.depth -= 1
        return self.on_event

    def stop(self, frame: FrameType, reason: str) -> None:
        self.reason, self.stack = reason, self.files.stack(frame)
        # Raising switches tracing off. The profiler stays on, and sees if the code carries on.
        sys.setprofile(self._after_stop)
        raise Stopped

    def _after_stop(self, frame: FrameType, event: str, argument: Any) -> None:
        if event in ("call", "c_call") and frame.f_code.co_filename in self.files.names:
            self.swallowed()

    def unwind(self, in_vain: Callable[[], object]) -> None:
        unwind(self.files.names, Stopped, _STOPS_PER_CALL * self.max_depth, in_vain)


def unwind(
    names: Container[str], error: type[BaseException], stops: int, in_vain: Callable[[], object]
) -> None:
    """Raises at each further line of these files, even at an `except:`, until the code has left."""

    def stop(frame: FrameType, event: str, argument: Any) -> Any:
        nonlocal stops
        if event == "line":
            if (stops := stops - 1) < 0:
                in_vain()
            raise error
        return stop if frame.f_code.co_filename in names else None

    def trace_again(frame: FrameType, event: str, argument: Any) -> None:
        for each in (frame, frame.f_back):
            if each and each.f_code.co_filename in names:
                each.f_trace = stop
                sys.settrace(stop)

    sys.setprofile(trace_again)


class LineTracer(StepLimit):
    """A step limit that notes only which lines one case runs, in all its stages."""

    def begin(self, max_depth: int) -> None:
        self.last_run: dict[Place, int] = {}
        self.ran = 0
        super().begin(max_depth)

    def on_event(self, frame: FrameType, event: str, argument: Any) -> Any:
        if event == "line":
            self.ran = ran = self.ran + 1
            code = frame.f_code
            # Not by the code itself, whose hash is worked out anew each time.
            self.last_run[code.co_filename, frame.f_lineno or 0, code.co_name] = ran
        return StepLimit.on_event(self, frame, event, argument)

    def report(self, hung: bool) -> dict[str, Any]:
        """The lines are in the order in which each last ran."""
        names, places = self.files.names, sorted(self.last_run, key=self.last_run.__getitem__)
        lines = [(names[path], line, function) for path, line, function in places]
        nothing = ("calls", "raised", "printers", "changed", "recent")
        return {"lines": lines, "steps": self.ran, **dict.fromkeys(nothing, ())}


class NewLineTracer(StepLimit):
    """For the solution. What it allows a case owes nothing to the cases before."""

    def __init__(self, files: StudentFiles, swallowed: Callable[[], object]) -> None:
        super().__init__(files, 0, 0, swallowed)
        self.seen: set[tuple[Any, int]] = set()
        self.new: list[tuple[Any, int]] = []

    def allow(self, text: str) -> None:
        self.steps = _METERED_STEPS + _METERED_STEPS_A_CHARACTER * len(text)

    def end(self) -> None:
        sys.settrace(None)

    def cut_short(self) -> bool:
        return False

    def on_call(self, frame: FrameType, event: str, argument: Any) -> Any:
        # A script's definitions run anew for each input, and are no part of its work.
        is_function = frame.f_code.co_flags & 1 or frame.f_globals.get("__name__") == "__main__"
        return super().on_call(frame, event, argument) if is_function else None

    def on_event(self, frame: FrameType, event: str, argument: Any) -> Any:
        if event == "line":
            self.left -= 1
            if self.left < 0:
                self.stop(frame, "steps")
            if (place := (frame.f_code.co_filename, frame.f_lineno)) not in self.seen:
                self.seen.add(place)
                self.new.append(place)
        elif event == "return":
            self.depth -= 1
        return self.on_event

    def report(self, hung: bool) -> dict[str, Any]:
        new, self.new = self.new, []
        if hung:
            self.seen.difference_update(new)
        lines = [(self.files.names[path], line, "") for path, line in new if not hung]
        nothing = ("calls", "raised", "printers", "changed", "recent")
        return {"lines": lines, **dict.fromkeys(nothing, ())}


class CallTracer(StepLimit):
    """A step limit that also notes the calls, lines, exceptions and prints of one case."""

    lists_calls = True

    def begin(self, max_depth: int) -> None:
        self.forget()
        self.globals_before = self._globals()
        self.open_calls: list[dict[str, Any]] = []
        self.recent: deque[tuple[int, str, int]] = deque(maxlen=_RECENT_LINES)
        super().begin(max_depth)

    def end(self) -> None:
        sys.settrace(None)

    def forget(self) -> None:
        self.calls: list[dict[str, Any]] = []
        self.lines: dict[Place, None] = {}
        self.raised: list[tuple[str, str, int, str]] = []
        self.printers: dict[Place, None] = {}
        self._last_error: object = None

    def _globals(self) -> set[str | None]:
        held = [value for module in self.files.modules for value in vars(module).values()]
        return {_written(each) for each in held if isinstance(each, str | tuple | list)}

    def _place(self, frame: FrameType) -> Place:
        code = frame.f_code
        return self.files.names[code.co_filename], frame.f_lineno or 0, code.co_name

    def on_call(self, frame: FrameType, event: str, argument: Any) -> Any:
        tracer = super().on_call(frame, event, argument)
        if tracer:
            call: dict[str, Any] = {}
            if self.lists_calls and len(self.calls) < _MAX_CALLS:
                names = frame.f_code.co_varnames[: frame.f_code.co_argcount]
                local = frame.f_locals
                given = [
                    (name, _written(_opened(name, local[name]))) for name in names if name in local
                ]
                call = {"depth": self.depth, "place": self._place(frame), "given": given}
                self.calls.append(call)
            self.open_calls.append(call)
        return tracer

    def on_event(self, frame: FrameType, event: str, argument: Any) -> Any:
        if event == "line":
            code, line = frame.f_code, frame.f_lineno or 0
            name = self.files.names[code.co_filename]
            self.lines[name, line, code.co_name] = None
            self.recent.append((self.depth, name, line))
            if self.open_calls and self.open_calls[-1]:
                self.open_calls[-1]["raised"] = None
        elif event == "exception":
            if argument[1] is not self._last_error and len(self.raised) < _MAX_CALLS:
                self.raised.append((argument[0].__name__, *self._place(frame)))
            self._last_error = argument[1]
            if self.open_calls and self.open_calls[-1]:
                self.open_calls[-1]["raised"] = argument[0].__name__
        elif event == "return" and self.open_calls and (call := self.open_calls.pop()):
            call["left_at"] = frame.f_lineno or 0
            call["result"] = None if call.get("raised") else _written(argument)
        return StepLimit.on_event(self, frame, event, argument)

    def on_print(self) -> None:
        frame: FrameType | None = sys._getframe()
        while frame and frame.f_code.co_filename not in self.files.names:
            frame = frame.f_back
        if frame and len(self.printers) < _MAX_CALLS:
            self.printers[self._place(frame)] = None

    def report(self, hung: bool) -> dict[str, Any]:
        return {
            "calls": list(self.calls),
            "lines": list(self.lines),
            "raised": list(self.raised),
            "printers": list(self.printers),
            "changed": [] if hung else sorted(filter(None, self._globals() - self.globals_before)),
            "recent": list(self.recent) if hung else [],
            "steps": self.steps - self.left,
        }


def _opened(name: str, value: object) -> object:
    """All that a parser object holds, and not just what its constructor was given."""
    return tuple(getattr(value, "__dict__", {}).values()) if name == "self" else value


def _written(value: object) -> str | None:
    try:
        return wire.encode(value, _PARTS_PER_VALUE)
    except Exception:
        return None
