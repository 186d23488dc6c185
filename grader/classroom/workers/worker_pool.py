"""Keeps workers for one job, and lends one to each thread that has a student to grade."""

import contextlib
import os
import pickle
import subprocess
import sys
import threading
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from grader import UsageError
from grader.classroom.job import Job, StudentTask
from grader.classroom.one_student import Marked
from grader.sandbox import policy
from grader.sandbox.launcher import OWN_GROUP

_TRIES = 2
_GRACE_SECONDS = 5
# The first entry of the path is the current folder, which may hold a student's `grader.py`.
_START = (
    "import sys; sys.path[0] = sys.argv[1]; "
    "from grader.classroom.workers.worker import serve; serve()"
)


class WorkerLostError(Exception):
    pass


@dataclass(frozen=True)
class Orders:
    """A job as it travels. Only a worker of the same engine unpacks it."""

    engine: str
    packed: bytes
    patience: float
    """Seconds for one student, far beyond what the spec's limits allow."""
    sandbox: str = "on"

    @classmethod
    def of(cls, job: Job, patience: float) -> "Orders":
        return cls(job.engine, zlib.compress(pickle.dumps(job), 1), patience, policy.mode())


class _Worker:
    def __init__(self, core: int | None) -> None:
        self.core = core
        root = Path(__file__).resolve().parents[2]
        # In a session of its own, Ctrl-C reaches it only through us.
        self.process = subprocess.Popen(
            [sys.executable, "-c", _START, str(root)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            start_new_session=True,
            creationflags=OWN_GROUP,
        )
        if core is not None:
            # It takes turns with its children, and waking them on another core is dear.
            with contextlib.suppress(OSError):
                os.sched_setaffinity(self.process.pid, {core})

    def ask(self, request: object, patience: float) -> Any:
        assert self.process.stdin and self.process.stdout
        backstop = threading.Timer(patience, self.process.kill)
        backstop.daemon = True
        backstop.start()
        try:
            self.process.stdin.write(pickle.dumps(request))
            self.process.stdin.flush()
            return pickle.load(self.process.stdout)
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            raise WorkerLostError(f"its worker ended with code {self.end()}") from None
        finally:
            backstop.cancel()

    def end(self) -> int:
        self.process.terminate()
        try:
            self.process.wait(_GRACE_SECONDS)
        except subprocess.TimeoutExpired:
            self.process.kill()
        for pipe in filter(None, (self.process.stdin, self.process.stdout)):
            with contextlib.suppress(OSError):
                pipe.close()
        return self.process.wait()


class WorkerPool:
    def __init__(self, orders: Orders, cores: Sequence[int] = ()) -> None:
        """Each worker keeps to one of `cores`, while any is free."""
        self._orders, self._cores = orders, cores
        self._lock = threading.Lock()
        self._all: set[_Worker] = set()
        self._idle: list[_Worker] = []
        self._dismissed = False

    def mark(self, task: StudentTask, tries: int = _TRIES) -> Marked:
        try:
            worker = self._borrow()
            marked: Marked | UsageError = worker.ask(task, self._orders.patience)
        except WorkerLostError:
            # The system may have killed it for another's use of memory.
            if tries == 1:
                raise
            return self.mark(task, tries - 1)
        with self._lock:
            self._idle.append(worker)
        if isinstance(marked, UsageError):
            raise marked
        return marked

    def _borrow(self) -> _Worker:
        with self._lock:
            if self._dismissed:
                raise WorkerLostError("the run has ended")
            if self._idle:
                return self._idle.pop()
            taken = {each.core for each in self._all if each.process.returncode is None}
            worker = _Worker(next((each for each in self._cores if each not in taken), None))
            self._all.add(worker)
        orders = self._orders
        if refusal := worker.ask((orders.engine, orders.packed, orders.sandbox), orders.patience):
            raise UsageError(refusal)
        return worker

    def dismiss(self) -> None:
        with self._lock:
            self._dismissed = True
        for worker in self._all:
            worker.process.terminate()
        for worker in self._all:
            worker.end()
