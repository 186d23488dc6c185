"""Runs batches of cases in one copy of a Python submission, under the watchdog."""

from __future__ import annotations

import _thread
import errno
import os
import sys
from time import perf_counter, thread_time

from grader.languages.python.child.calling import Caller
from grader.languages.python.child.console import KEPT_CHARACTERS
from grader.languages.python.child.failures import described, shortened
from grader.languages.python.child.scripts import Script
from grader.languages.python.child.tracing import (
    CallTracer,
    LineTracer,
    NewLineTracer,
    StepLimit,
    Stopped,
)
from grader.sandbox.child import replies as say
from grader.sandbox.child.processes import end_descendants, exit_now
from grader.sandbox.child.watchdog import Watchdog, empty_full_files
from grader.values import wire

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, NoReturn

    from grader.languages.python.child.loaded import Loaded
    from grader.languages.python.child.python_messages import PythonJob

_SECONDS_TO_STOP = 0.1
_TRACERS = {"lines": LineTracer, "calls": CallTracer, "recent": CallTracer}
# Taken now, before student code is given one that does nothing.
_set_recursion_limit = sys.setrecursionlimit


def max_depth(text: str) -> int:
    """Ample for any right parser, yet small, so that left recursion overflows quickly."""
    return 500 + 60 * len(text) if len(text) < 58 else 4000


class Batches:
    def __init__(self, loaded: Loaded, replies: say.Replies) -> None:
        self.loaded, self.replies = loaded, replies
        self.files, self.screen, setup = loaded.files, loaded.screen, loaded.setup
        self.screen.flooded = loaded.errors.flooded = lambda: self._overrun("output")
        self.script = Script(self.files, self.screen, setup) if setup["script"] else None
        self.main_thread, self.is_a_fork = _thread.get_ident(), False
        if sys.platform != "win32":
            # Asking for the process's id after each case would cost as much as a short case.
            os.register_at_fork(after_in_child=lambda: setattr(self, "is_a_fork", True))
        self.speaking = _thread.allocate_lock()
        self.limit: StepLimit | None = None
        self.new_lines: NewLineTracer | None = None
        self.has_given_up = False
        self.watchdog = Watchdog(self._overrun, self._flush)

    def run(self, job: PythonJob) -> None:
        kind = _TRACERS.get(job["tracing"], StepLimit)
        stop = self._stop_was_swallowed
        self.limit = (
            kind(self.files, job["steps"], job["least_steps"], stop) if job["steps"] else None
        )
        if job["tracing"] == "new lines":
            self.limit = self.new_lines = self.new_lines or NewLineTracer(self.files, stop)
        tracer = self.limit if isinstance(self.limit, CallTracer) else None
        if tracer:
            tracer.lists_calls = job["tracing"] == "calls"
        for screen in {self.screen, self.loaded.errors}:
            screen.hear_at_once(bool(tracer or self.script or self.loaded.setup["listens"]))
            screen.on_write = tracer.on_print if tracer else None
        if self.script:
            self.script.begin(job["arguments"], job["output_file"], job["stops_at_prompt"])
            self.files.is_preloaded &= job["preloaded"]
        self.watchdog.begin(job["cpu"], job["wait"], job["batch_seconds"])
        if (job["patches"] or self.loaded.patcher) and not self._is_patched(job):
            return
        caller = Caller(job, self.loaded, self.script, tracer)
        began, cpu_before = perf_counter(), thread_time()
        self._run_cases(caller, job)
        if self.has_given_up:
            return self._serve_as_the_next_copy()
        # A CPU clock costs too much for each case. The process's is coarse while a timer runs.
        on_a_core = min((thread_time() - cpu_before) / (perf_counter() - began + 1e-9), 1)
        with self.speaking:
            self.replies.send(say.DONE, f"{caller.seconds * on_a_core:.6f}")

    def _is_patched(self, job: PythonJob) -> bool:
        """If the edited code does not load, that is the first case's outcome."""
        self.watchdog.next_case(self.loaded.setup["seconds"])
        _set_recursion_limit(1000)
        try:
            self.loaded.patch(job["patches"])
        except BaseException as error:
            with self.speaking:
                self.replies.hold(say.CRASHED, described(error, self.files))
                self.replies.send(say.DONE, "0")
            return False
        finally:
            self.watchdog.resting = True
        return True

    def _run_cases(self, caller: Caller, job: PythonJob) -> None:
        # Our own calls can cost as much as the parser, so all is looked up before the loop.
        watchdog, speaking, cpu, outcome = self.watchdog, self.speaking, job["cpu"], self._outcome
        send = self._send if job["tracing"] else self.replies.hold
        for text, tokens, tree, kind, effort in job["inputs"]:
            watchdog.next_case(cpu * effort)
            letter, reply = outcome(caller, text, tokens, tree, kind)
            if self.is_a_fork:
                exit_now(0)  # The student's code forked, and this is its child.
            watchdog.resting = True
            if self.has_given_up:
                return
            with speaking:
                send(letter, reply)

    def is_fresh(self) -> bool:
        snapshot = self.loaded.snapshot
        if snapshot and self.loaded.patcher:
            self.loaded.patch(None)  # Each job brings its own edits.
        return snapshot is not None and snapshot.still_holds()

    def _flush(self) -> None:
        """The grader must hear of progress, or it takes the silence for a hang."""
        with self.speaking:
            self.replies.flush()

    def _send(self, letter: str, text: str) -> None:
        if isinstance(self.limit, CallTracer | LineTracer) or (
            isinstance(self.limit, NewLineTracer) and self.limit.new
        ):
            printed = self.screen.kept[:KEPT_CHARACTERS].decode("utf-8", "replace")
            trace = {**self.limit.report(letter == say.HUNG), "printed": printed}
            self.replies.hold(say.TRACE, say.as_json(trace))
        self.replies.hold(letter, text)

    def _overrun(self, reason: str) -> None:
        """Whether a loop runs out of lines or of time first must not change a grade."""
        if reason not in ("cpu", "output") or not (self.limit and self.limit.cut_short()):
            self.give_up(reason)
        self.watchdog.cpu += _SECONDS_TO_STOP

    def give_up(self, reason: str) -> NoReturn:
        """Report the running case as hung, and end the process: nothing gentler is sure to work."""
        sys.settrace(None)
        self.speaking.acquire()
        try:
            self._report_hang(reason)
        finally:
            end_descendants(os.getpid())
            exit_now(0)

    def _report_hang(self, reason: str) -> None:
        if not self.has_given_up:
            self.has_given_up = True
            self._send(say.HUNG, self._hang(reason))
            self.replies.send(say.GAVE_UP)

    def _stop_was_swallowed(self) -> None:
        """The batch ends either way. A new process is too dear for each case."""
        if not self.limit:
            self.give_up("steps")
        with self.speaking:
            self._report_hang("steps")
        self.limit.unwind(in_vain=lambda: self.give_up("steps"))

    def _serve_as_the_next_copy(self) -> None:
        if not self.is_fresh():
            self.give_up("steps")
        with self.speaking:
            self.has_given_up = False
            self.replies.send(say.ENDED, "0")

    def _hang(self, reason: str, error: BaseException | None = None) -> str:
        if self.limit and self.limit.reason:
            reason, stack = self.limit.reason, self.limit.stack
            self.limit.end()
        elif error:
            stack = self.files.traceback(error.__traceback__)
        else:
            stack = self.files.stack(sys._current_frames().get(self.main_thread))
        steps = self.limit.steps if self.limit else 0
        return say.as_json({"reason": reason, "stack": shortened(stack), "steps": steps})

    def _outcome(
        self, caller: Caller, text: str, tokens: Any, tree: Any, kind: str, is_a_retry: bool = False
    ) -> tuple[str, str]:
        limit, depth = self.limit, max_depth(text)
        if self.screen.size:
            self.screen.clear()
        _set_recursion_limit(3 * depth if limit else depth)
        try:
            if not limit:
                return caller.written(caller.call(text, tokens, tree, kind), text)
            try:
                if isinstance(limit, NewLineTracer):
                    limit.allow(text)
                limit.begin(depth)
                answer = caller.call(text, tokens, tree, kind)
            finally:
                sys.setprofile(None)
                limit.end()
            return (say.HUNG, self._hang("steps")) if limit.reason else caller.written(answer, text)
        except BaseException as error:
            if type(error) in caller.rejecting and caller.is_plain:
                return say.REJECTED, ""
            is_full = isinstance(error, OSError) and error.errno == errno.EFBIG and not is_a_retry
            if is_full and empty_full_files(self.loaded.setup["scratch"]):
                return self._outcome(caller, text, tokens, tree, kind, is_a_retry=True)
            return self._failure(caller, error)

    def _failure(self, caller: Caller, error: BaseException) -> tuple[str, str]:
        if isinstance(error, wire.TooBigError):
            return say.RETURNED, say.as_json({"other": str(error)})
        if isinstance(error, Stopped | RecursionError):
            return say.HUNG, self._hang("recursion", error)
        if isinstance(error, MemoryError):
            stack = self.files.traceback(error.__traceback__)[-20:]
            error.__traceback__ = None  # Frees what the student's frames hold.
            self.loaded.snapshot = None  # The heap may not shrink again.
            return say.HUNG, say.as_json({"reason": "memory", "stack": stack})
        return caller.failure(error)
