"""What student code sees as its keyboard and screen."""

from __future__ import annotations

import contextlib
import io
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

KEPT_CHARACTERS = 2000


class Screen(io.RawIOBase):
    """Keeps the start of what is printed, and calls `flooded` past `limit` bytes."""

    def __init__(self, limit: int, flooded: Callable[[], object]) -> None:
        self.limit = limit
        self.flooded = flooded
        self.on_write: Callable[[], object] | None = None
        self.keeps = KEPT_CHARACTERS
        self.size = 0
        self.kept = bytearray()
        self._streams: dict[str, io.TextIOWrapper[Any]] = {}

    def connect(self, *names: str) -> None:
        for name in names:
            stream = io.TextIOWrapper(self, "utf-8", "backslashreplace", "\n", write_through=True)  # type: ignore[type-var]
            self._streams[name] = stream
            setattr(sys, name, stream)
            setattr(sys, f"__{name}__", stream)

    def hear_at_once(self, at_once: bool) -> None:
        """If not, what is printed comes in blocks, which makes a debugging `print` much cheaper."""
        self.clear()
        for stream in self._streams.values():
            # The student's code may have detached it.
            with contextlib.suppress(ValueError):
                stream.reconfigure(write_through=at_once)

    def clear(self) -> None:
        self.size, self.kept = 0, bytearray()

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        if self.size < self.keeps:
            self.kept += data[: self.keeps - self.size]
        self.size += len(data)
        if self.on_write:
            self.on_write()
        if self.size > self.limit:
            self.flooded()
            # If that returns, the code is being stopped, and may finish its line.
            self.size = self.keeps
        return len(data)

    def fileno(self) -> int:
        return 1

    def close(self) -> None:
        """Stays open: a student's wrapper around it closes it when collected."""


class Keyboard(io.RawIOBase):
    """Always at its end. Calls `on_read` first, if that is set."""

    on_read: Callable[[], object] | None = None

    def connect(self) -> None:
        sys.stdin = _AlwaysOpen(io.BufferedReader(self), "utf-8")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        if self.on_read:
            self.on_read()
        return 0


class _AlwaysOpen(io.TextIOWrapper):
    def close(self) -> None:
        """`exit()` closes stdin, and the next case must find it as this one did."""
