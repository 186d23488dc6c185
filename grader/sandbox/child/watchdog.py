"""Holds student code to its limits from a thread, where no `except:` can swallow them."""

from __future__ import annotations

import _thread
import os
import signal
import sys
import time

from grader.sandbox.child import processes

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

TICK = 0.025

_IDLE_CPU = TICK / 10
_MAX_FILE_BYTES = 64 << 20
_DESCRIPTORS = 256


def limit_resources(memory_bytes: int, program_stack: int) -> bool:
    """Whether memory is capped. Runtimes such as Java's reserve far more than they use."""
    if sys.platform == "win32":
        processes.own_job().limit_memory(memory_bytes)
        return _is_refused(memory_bytes)
    import resource

    memory = resource.RLIMIT_DATA if program_stack else resource.RLIMIT_AS
    limits = {memory: memory_bytes, resource.RLIMIT_FSIZE: _MAX_FILE_BYTES, resource.RLIMIT_CORE: 0}
    if program_stack:
        limits[resource.RLIMIT_STACK] = program_stack
    for which, limit in limits.items():
        try:
            resource.setrlimit(which, (limit, limit))
        except (ValueError, OSError):
            continue  # Already lower, or a system such as macOS that does not have it.
    return sys.platform == "linux"


def empty_full_files(scratch: str) -> bool:
    """Whether any had reached the limit, as a log for debugging does over thousands of cases."""
    paths = (os.path.join(folder, name) for folder, _, names in os.walk(scratch) for name in names)
    emptied = False
    # A file that is still open goes first, since its position must go back too.
    for file in (*range(3, _DESCRIPTORS), *paths):
        try:
            if os.stat(file).st_size < _MAX_FILE_BYTES:
                continue
            if isinstance(file, int):
                os.ftruncate(file, 0)
                os.lseek(file, 0, os.SEEK_SET)
            else:
                # The sandbox refuses `truncate` by a path.
                os.close(os.open(file, os.O_WRONLY | os.O_TRUNC))
            emptied = True
        except OSError:
            continue
    return emptied


def _is_refused(size: int) -> bool:
    """Wine takes a job's limit and ignores it. No page is touched, so asking costs nothing."""
    try:
        bytes(size)
    except MemoryError:
        return True
    return False


class Watchdog:
    """Calls `expired` with a reason when one case, or the whole batch, has had its time.

    It counts CPU time, and ticks on which the code used none. Neither grows while the
    machine is busy with other work, so that cannot change a grade.
    """

    def __init__(
        self, expired: Callable[[str], object], on_tick: Callable[[], object] = lambda: None
    ) -> None:
        self.expired, self.on_tick = expired, on_tick
        self.cpu = self.wait = self.batch_seconds = 0.0
        self.batch = self.case = 0
        self.resting = True
        """Between cases. A wait for the grader is not the student's."""
        self._running = False

    def begin(self, cpu: float, wait: float, batch_seconds: float) -> None:
        self.cpu, self.wait, self.batch_seconds = cpu, wait, batch_seconds
        self.batch += 1
        if not self._running:
            self._running = True
            _thread.start_new_thread(self._watch, ())
        self._set_backstop()

    def next_case(self, cpu: float) -> None:
        self.case += 1
        self.resting = False
        self.cpu = cpu

    def stop(self) -> None:
        self._running = False
        if hasattr(signal, "setitimer"):
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)

    def _set_backstop(self) -> None:
        # C code that keeps the GIL starves this thread. Then the kernel ends the process.
        if hasattr(signal, "setitimer") and self._running:
            signal.setitimer(signal.ITIMER_VIRTUAL, self.cpu + 4 * TICK)

    def _watch(self) -> None:
        batch = case = -1
        batch_began = case_began = before = time.process_time()
        case_waited = batch_waited = 0.0
        while True:
            time.sleep(TICK)
            if not self._running:
                return
            self._set_backstop()
            self.on_tick()
            now = time.process_time()
            if self.batch != batch:
                batch, batch_began, batch_waited = self.batch, now, 0.0
            if self.case != case:
                case, case_began, case_waited = self.case, now, 0.0
            if now - before < _IDLE_CPU and not self.resting and not processes.is_runnable():
                case_waited += TICK
                batch_waited += TICK
            before = now
            if self.resting or self.case != case:
                continue
            if now - case_began >= self.cpu:
                self.expired("cpu")
            elif case_waited >= self.wait:
                self.expired("waiting")
            elif now - batch_began + batch_waited >= self.batch_seconds:
                self.expired("slow")
