"""The grader's side of the process that forks a child for each submission."""

import atexit
import contextlib
import os
import socket
import subprocess
import sys
import threading
from collections.abc import Sequence
from pathlib import Path
from typing import ClassVar

from grader.sandbox.child.replies import END, FORK, POLL, RUNNING

OWN_GROUP: int = getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0)
"""Windows has no sessions. There, this flag keeps Ctrl-C from a process."""

_GRACE_SECONDS = 2
_KEPT_SETTINGS = (
    *("PATH", "HOME", "SYSTEMROOT", "APPDATA", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH"),
    *("PYTHONHOME", "PYTHONUSERBASE", "PYTHONDONTWRITEBYTECODE", "PYTHONPYCACHEPREFIX"),
)
_FIXED_SETTINGS = {
    # A student who iterates over a set gets the same order, and grade, on every run.
    "PYTHONHASHSEED": "0",
    "PYTHONUTF8": "1",
    "PYTHONWARNINGS": "ignore",
    # Each further arena or thread pool reserves address space that counts as memory.
    "MALLOC_ARENA_MAX": "1",
    "OPENBLAS_NUM_THREADS": "1",
}


def can_fork() -> bool:
    return hasattr(os, "fork") and not os.environ.get("RDGRADE_NO_FORK")


def start_python(
    module: str, function: str, stdin: int, stdout: int, imports: Sequence[str] = ()
) -> "subprocess.Popen[bytes]":
    """Runs a function of `child/`, with none of the user's variables that it can do without."""
    # The first entry of the path is the current folder, which may hold a student's `grader.py`.
    code = (
        f"import sys; sys.path[0] = sys.argv[1]; from grader.sandbox.child.{module} import "
        f"{function}; [*map(__import__, sys.argv[2:])]; del sys.path[0]; {function}()"
    )
    kept = {name: os.environ[name] for name in _KEPT_SETTINGS if name in os.environ}
    return subprocess.Popen(
        [sys.executable, "-c", code, str(Path(__file__).resolve().parents[2]), *imports],
        stdin=stdin,
        stdout=stdout,
        stderr=subprocess.DEVNULL,
        env=kept | _FIXED_SETTINGS,
        start_new_session=True,
        creationflags=OWN_GROUP,
    )


class Launcher:
    """It ends, with all its children, as soon as this process does."""

    _by_process: ClassVar[dict[int, "Launcher"]] = {}
    _choosing = threading.Lock()

    @classmethod
    def shared(cls, imports: Sequence[str]) -> "Launcher":
        """`imports` are done once, for all its children."""
        with cls._choosing:
            known = cls._by_process.get(os.getpid())
            if known is None or known._broken or known._process.poll() is not None:
                known = cls._by_process[os.getpid()] = Launcher(imports)
            return known

    def __init__(self, imports: Sequence[str]) -> None:
        self._socket, theirs = socket.socketpair()
        self._asking = threading.Lock()
        self._broken = False
        with theirs:
            self._process = start_python(
                "launching", "launch", theirs.fileno(), subprocess.DEVNULL, imports
            )
        atexit.register(self._dismiss, os.getpid())

    def _dismiss(self, owner: int) -> None:
        if owner == os.getpid():
            # A forked process may hold the socket too, and closing ours would then say nothing.
            with contextlib.suppress(OSError):
                self._socket.shutdown(socket.SHUT_RDWR)
            self._socket.close()
            with contextlib.suppress(subprocess.TimeoutExpired):
                self._process.wait(timeout=_GRACE_SECONDS)

    def _ask(self, message: bytes, descriptors: tuple[int, ...] = ()) -> int | None:
        """None if it is gone, which unconfined code can see to."""
        with self._asking:
            answer = b""
            try:
                if not self._broken:
                    if descriptors:
                        socket.send_fds(self._socket, [message], descriptors)
                    else:
                        self._socket.sendall(message)
                    answer = self._socket.recv(8, socket.MSG_WAITALL)
            except OSError:
                pass
            finally:
                # After Ctrl-C an answer may be under way. Hanging up ends every child.
                if not answer:
                    self._broken = True
                    self._socket.close()
        return int.from_bytes(answer, "big", signed=True) if answer else None

    def fork(self, requests: int, replies: int, scratch: Path) -> int:
        child = self._ask(FORK + os.fsencode(scratch), (requests, replies))
        if child is None:
            raise RuntimeError("the process that runs student code did not start")
        return child

    def poll(self, child: int) -> int | None:
        code = self._ask(b"%s%d" % (POLL, child))
        return None if code == RUNNING else -9 if code is None else code

    def end(self, child: int) -> None:
        self._ask(b"%s%d" % (END, child))


def start_early(imports: Sequence[str]) -> None:
    """Lets the launcher get ready while the grader does."""
    if can_fork():
        Launcher.shared(imports)
