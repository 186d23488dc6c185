"""One child process: started clean, heard with a time limit, and ended with all it started."""

import contextlib
import marshal
import os
import queue
import subprocess
import sys
import threading
import time
from collections import deque
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from grader.runner.child.processes import end_family

MAX_LINE_BYTES = 16 << 20

_POLL = 0.1
_KEPT_SETTINGS = ("PYTHONHOME", "PYTHONUSERBASE", "PYTHONDONTWRITEBYTECODE", "PYTHONPYCACHEPREFIX")
# The first entry of the path is the current folder, which may hold a student's `grader.py`.
_START = (
    "import sys; sys.path[0] = sys.argv[1]; from grader.runner.child.serving import serve; "
    "del sys.path[0]; serve()"
)


class SilenceError(Exception):
    """The child said nothing for too long, or more than it may."""


class ChildProcess:
    def __init__(self) -> None:
        root = Path(__file__).resolve().parents[2]
        self._process = subprocess.Popen(
            [sys.executable, "-c", _START, str(root)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=_environment(),
            bufsize=0,
            start_new_session=True,
        )
        # Pipes are served by threads, since Windows cannot wait on one with a timeout.
        self._chunks: queue.Queue[bytes] = queue.Queue(maxsize=256)
        self._lines: deque[str] = deque()
        self._partial = bytearray()
        self._closed = False
        threading.Thread(target=self._listen, daemon=True).start()

    def send(self, request: dict[str, Any]) -> None:
        data = marshal.dumps(request)
        framed = len(data).to_bytes(4, "big") + data
        threading.Thread(target=self._write, args=(memoryview(framed),), daemon=True).start()

    def _write(self, data: memoryview) -> None:
        assert self._process.stdin
        # If the child is gone, the reading side finds out.
        with contextlib.suppress(OSError, ValueError):
            while data:
                data = data[self._process.stdin.write(data) :]

    def _listen(self) -> None:
        assert self._process.stdout
        with self._process.stdout as pipe:
            while (chunk := pipe.read(1 << 16)) and not self._closed:
                self._chunks.put(chunk)
                # Letting short lines gather saves waking up for each one.
                if len(chunk) < 4096:
                    time.sleep(0.0005)
        self._chunks.put(b"")

    def read_line(self, patience: float) -> str | None:
        """The next line, or None once the child has ended."""
        # Polls are counted rather than timed, so that a suspended laptop is no hang.
        polls = 0
        while not self._lines:
            try:
                chunk = self._chunks.get(timeout=_POLL)
            except queue.Empty:
                # Something that the child started may still hold the pipe open.
                if polls > 1 and self._process.poll() is not None:
                    return None
                polls += 1
                if polls * _POLL > patience:
                    raise SilenceError from None
                continue
            if not chunk:
                self._chunks.put(b"")
                return None
            self._take(chunk)
        return self._lines.popleft()

    def _take(self, chunk: bytes) -> None:
        whole, newline, rest = chunk.rpartition(b"\n")
        if newline:
            data, self._partial = self._partial + whole, bytearray()
            try:
                self._lines += data.decode("utf-8", "surrogatepass").split("\n")
            except UnicodeDecodeError:
                self._lines += data.decode("utf-8", "replace").split("\n")
        self._partial += rest
        if len(self._partial) > MAX_LINE_BYTES:
            raise SilenceError

    def exit_code(self) -> int | None:
        """For a child that has closed its pipe. None if it is still running."""
        with contextlib.suppress(subprocess.TimeoutExpired):
            return self._process.wait(timeout=2)
        return None

    def close(self) -> None:
        self._closed = True
        end_family(self._process.pid)
        self._process.wait()
        assert self._process.stdin
        self._process.stdin.close()
        with contextlib.suppress(queue.Empty):
            while True:
                self._chunks.get_nowait()


_spare: list[ChildProcess] = []


@contextlib.contextmanager
def spare_child() -> Iterator[None]:
    """Start the next child now, so that it gets ready while the grader does."""
    _spare.append(ChildProcess())
    try:
        yield
    finally:
        while _spare:
            _spare.pop().close()


def new_child() -> ChildProcess:
    return _spare.pop() if _spare else ChildProcess()


def _environment() -> dict[str, str]:
    kept = {
        k: v for k, v in os.environ.items() if not k.startswith("PYTHON") or k in _KEPT_SETTINGS
    }
    return kept | {
        # A student who iterates over a set gets the same order, and grade, on every run.
        "PYTHONHASHSEED": "0",
        "PYTHONUTF8": "1",
        "PYTHONWARNINGS": "ignore",
        # Each further arena or thread pool reserves address space that counts as memory.
        "MALLOC_ARENA_MAX": "1",
        "OPENBLAS_NUM_THREADS": "1",
    }
