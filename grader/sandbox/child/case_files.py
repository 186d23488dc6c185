"""The file that holds a program's input, and the one that it writes its answer to."""

from __future__ import annotations

import contextlib
import os

MAX_PRINTED = 1 << 20

_WRITING = os.O_WRONLY | os.O_CREAT | getattr(os, "O_BINARY", 0)


class CaseFiles:
    def __init__(self, home: str, input_name: str, output_name: str) -> None:
        self.input, self.output = (e and os.path.join(home, e) for e in (input_name, output_name))
        for path in filter(None, (self.input, self.output)):
            with contextlib.suppress(OSError):
                os.makedirs(os.path.dirname(path), exist_ok=True)

    def prepare(self, text: str) -> bytes:
        """Returns what is left for stdin. No earlier answer may pass for this one."""
        if self.output:
            with contextlib.suppress(OSError):
                os.unlink(self.output)
        if not self.input:
            return text.encode()
        # Some file systems write a file through to the disk if it is emptied first.
        descriptor = os.open(self.input, _WRITING, 0o600)
        try:
            os.ftruncate(descriptor, os.write(descriptor, text.encode()))
        finally:
            os.close(descriptor)
        return b""

    def written(self) -> str | None:
        """None where there is no such file."""
        if not self.output or not os.path.isfile(self.output):
            return None
        try:
            with open(self.output, "rb") as file:
                return file.read(MAX_PRINTED).decode("utf-8", "replace").removeprefix("\ufeff")
        except OSError:
            return None
