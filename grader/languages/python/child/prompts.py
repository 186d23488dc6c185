"""Ends a script's prompt loop where the input ends, with what its author would then see."""

from __future__ import annotations

import io
import sys

from grader.languages.python.child.tracing import unwind

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Container
    from types import FrameType

    from grader.languages.python.child.console import Screen

    Ending = tuple[int, str, str]

_TURNS_OF_A_LOOP = 5
"""A lexer may ask for a further line a few times, but not from one place, and not aloud."""


class _Stdin(io.TextIOWrapper):
    on_line: Callable[[str], None]

    def readline(self, size: int = -1, /) -> str:  # type: ignore[override]
        """`input()` and `for line in sys.stdin` come here too."""
        line = super().readline(size)
        self.on_line(line)
        return line


class Prompts:
    def __init__(
        self, screen: Screen, errors: Screen, so_far: Callable[[], Ending], own: Container[str]
    ) -> None:
        """`own` has the paths of the student's files."""
        self.screen, self.errors, self.so_far, self.own = screen, errors, so_far, own
        self.stops_once_answered = False
        self.begin()

    def begin(self) -> None:
        self.has_read = self.has_prompted = False
        self.ending: Ending | None = None
        """Set once the run is over, whatever the script does next."""
        self._at_the_end: Ending | None = None
        self._prompt, self._printed, self._turns = "", 0, 0
        self._asker: object = None

    def end(self) -> None:
        if self.ending:
            sys.setprofile(None)
            sys.settrace(None)

    def stdin(self) -> io.TextIOWrapper:
        stream = _Stdin(io.BufferedReader(io.FileIO(0, closefd=False)), "utf-8")
        stream.on_line = self._on_line
        return stream

    def _on_line(self, line: str) -> None:
        printed = self.screen.size + self.errors.size
        has_spoken, self._printed = printed > self._printed, printed
        if line:
            if not self.has_read and has_spoken:
                self._prompt = self.so_far()[1].rpartition("\n")[2]
            self.has_read = True
        elif self.has_read:
            is_first = not self._at_the_end
            self._at_the_end = self._at_the_end or self._without_prompts()
            has_answered = is_first and has_spoken and self.stops_once_answered
            if self.ending or has_answered or self._goes_round(has_spoken):
                self.ending = self._at_the_end
                # Code that outlasts this is stopped by the watchdog, as any endless loop is.
                unwind(self.own, SystemExit, 0, in_vain=lambda: None)
                raise SystemExit
        self.has_prompted = False

    def _without_prompts(self) -> Ending:
        code, out, errors = self.so_far()
        if self._prompt and out.endswith(self._prompt):
            out = out.removesuffix(self._prompt).replace(self._prompt, "", 1)
        return code, out, errors

    def _goes_round(self, has_spoken: bool) -> bool:
        asker = [(each.f_code, each.f_lineno) for each in self._own_frames()]
        is_a_turn = asker == self._asker and (has_spoken or self.has_prompted)
        self._asker, self._turns = asker, self._turns + 1 if is_a_turn else 0
        return self._turns >= _TURNS_OF_A_LOOP

    def _own_frames(self) -> list[FrameType]:
        frames = []
        frame: FrameType | None = sys._getframe()
        while frame:
            if frame.f_code.co_filename in self.own:
                frames.append(frame)
            frame = frame.f_back
        return frames
