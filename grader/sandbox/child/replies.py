"""The child's side of the conversation: each reply is one line, a letter and then JSON."""

from __future__ import annotations

import mmap
import os
from _json import encode_basestring_ascii, make_encoder

RETURNED = "="
REJECTED = "R"
CRASHED = "C"
HUNG = "H"
MISSING = "M"
TRACE = "T"
"""Comes before the outcome that it explains."""
DONE = "D"
"""The batch is over, after this many seconds in the student's code. Another may follow."""
GAVE_UP = "G"
"""The hang just reported ends the batch, and the copy."""
PRINTED = "P"
"""How a program ended, and what it printed."""
BREACH = "B"
"""A forbidden tool was used. This may come at any time."""
BAD_ADAPTER = "A"
STARTED = "S"
"""Comes once the process is confined, and for Python again when the adapter has run."""
LOADED = "L"
READS_INPUT = "I"
UNCHANGED = "U"
"""A fresh copy was asked for, and this one is as good."""
ENDED = "E"
"""The copy that ran a batch is gone, with this exit status."""

FORK, POLL, END = b"F", b"P", b"E"
"""What the grader can ask of the launcher."""
RUNNING = 1000
"""Its answer in place of an exit code."""

BUILD_SECONDS, LONGEST_START = 60.0, 3.0
"""How long a program may rightly keep silent."""
STACK_BYTES = 8 << 20

_HELD_BYTES = 1 << 15
_encode = make_encoder(None, str, encode_basestring_ascii, None, ":", ",", False, False, True)


class Replies:
    def __init__(self, descriptor: int) -> None:
        self.descriptor = descriptor
        self._held: mmap.mmap | None = None

    def share_with_copies(self) -> None:
        """Lines can then be held back: if a copy dies, this process still has them."""
        self._held = mmap.mmap(-1, _HELD_BYTES)

    def hold(self, letter: str, text: str = "") -> None:
        data = f"{letter}{text}\n".encode("utf-8", "surrogatepass")
        if self._held is None:
            return self._write(data)
        try:
            self._held.write(data)
        except ValueError:  # It is full.
            self.flush()
            self._write(data)

    def flush(self) -> None:
        self._write(self._taken())

    def _taken(self) -> bytes:
        """What is held ends at the first zero byte, since a dead copy's position is lost."""
        if self._held is None or not self._held[0]:
            return b""
        zero = self._held.find(b"\0", 0)
        end = _HELD_BYTES if zero < 0 else zero
        data, self._held[:end] = self._held[:end], bytes(end)
        self._held.seek(0)
        return data

    def send(self, letter: str, text: str = "") -> None:
        """In one write with what is held, since each write wakes the grader."""
        self._write(self._taken() + f"{letter}{text}\n".encode("utf-8", "surrogatepass"))

    def _write(self, data: bytes) -> None:
        while data:
            data = data[os.write(self.descriptor, data) :]


def as_json(value: object) -> str:
    """For our own dicts and lists. A student's own `json.py` may have taken that module's place."""
    return "".join(_encode(value, 0))
