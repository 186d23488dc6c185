"""One child process: started clean, heard with a time limit, and ended with all it started."""

import contextlib
import marshal
import os
import subprocess
import sys
import time
from collections.abc import Mapping, Sequence
from pathlib import Path

from grader.sandbox.launcher import Launcher, can_fork, start_python
from grader.sandbox.pipes import Pipes, ThreadedPipes

MAX_LINE_BYTES = 16 << 20

_POLL = 0.1
_SECONDS_TO_END = 5


class SilenceError(Exception):
    """The child said nothing for too long, or more than it may."""


class _Spawned:
    """A child that is a new Python, where there is no fork."""

    def __init__(self, requests: int, replies: int) -> None:
        # With a fork, `check` has no need of this import.
        from grader.sandbox.child import processes

        self._processes = processes
        self._process = start_python("serving", "serve", requests, replies)
        if sys.platform == "win32":
            from grader.sandbox.child.windows import JobObject

            self._job = JobObject(self._process.pid)

    def poll(self) -> int | None:
        return self._processes.as_on_posix(self._process.poll())

    def end(self) -> None:
        if sys.platform == "win32":
            self._job.close()
            # In case the system refused the job.
            self._process.kill()
        else:
            self._processes.end_family(self._process.pid)
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(_SECONDS_TO_END)


class ChildProcess:
    def __init__(self, scratch: Path, imports: Sequence[str]) -> None:
        (requests, to_child), (from_child, replies) = os.pipe(), os.pipe()
        self._launcher = Launcher.shared(imports) if can_fork() else None
        try:
            if self._launcher:
                self._id = self._launcher.fork(requests, replies, scratch)
            else:
                self._spawned = _Spawned(requests, replies)
        finally:
            os.close(requests)
            os.close(replies)
        self._pipes = (Pipes if self._launcher else ThreadedPipes)(to_child, from_child)
        self.lines: list[str] = []
        """Those that have come, and are not yet read."""
        self._partial = bytearray()

    def send(self, request: Mapping[str, object]) -> None:
        data = marshal.dumps(dict(request))
        self._pipes.write(len(data).to_bytes(4, "big") + data)

    def _poll(self) -> int | None:
        return self._launcher.poll(self._id) if self._launcher else self._spawned.poll()

    def read_line(self, patience: float) -> str | None:
        """The next line, or None once the child has ended."""
        # Polls are counted rather than timed, so that a suspended laptop is no hang.
        polls = 0
        while not self.lines:
            chunk = self._pipes.read(_POLL)
            if chunk == b"":
                return None
            if chunk:
                self._take(chunk)
                continue
            # Something that the child started may still hold the pipe open.
            if polls > 1 and self._poll() is not None:
                return None
            polls += 1
            if polls * _POLL > patience:
                raise SilenceError
        return self.lines.pop(0)

    def _take(self, chunk: bytes) -> None:
        whole, newline, rest = chunk.rpartition(b"\n")
        if newline:
            data, self._partial = self._partial + whole, bytearray()
            try:
                self.lines += data.decode("utf-8", "surrogatepass").split("\n")
            except UnicodeDecodeError:
                self.lines += data.decode("utf-8", "replace").split("\n")
        self._partial += rest
        if len(self._partial) > MAX_LINE_BYTES:
            raise SilenceError

    def exit_code(self) -> int | None:
        """For a child that has closed its pipe. None if it is still running."""
        for _ in range(400):
            if (code := self._poll()) is not None:
                return code
            time.sleep(0.005)
        return None

    def close(self) -> None:
        with contextlib.closing(self._pipes):
            if self._launcher:
                self._launcher.end(self._id)
            else:
                self._spawned.end()
