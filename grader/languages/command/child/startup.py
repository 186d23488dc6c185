"""Builds and runs a program in any language. What it prints is passed on unread."""

from __future__ import annotations

import contextlib
import mmap
import os
import select
import signal
import subprocess
import sys
import time

from grader.sandbox.child import confining
from grader.sandbox.child import replies as say
from grader.sandbox.child.case_files import MAX_PRINTED, CaseFiles
from grader.sandbox.child.processes import (
    WINDOWS_STACK_OVERFLOW,
    as_on_posix,
    cpu_seconds,
    end_descendants,
    leave,
)
from grader.sandbox.child.watchdog import limit_resources

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, BinaryIO

    from grader.languages.command.command_harness import CommandJob, CommandSetup
    from grader.sandbox.child.messages import NewCopy

MARKS = (b"@ok", b"@error", b"@fail", b"@crash")

_TICK = 0.02
_KEPT_ERRORS = 4000
_CRASHES_IN_A_BATCH = 10


class Process:
    """One process. Its streams are files, so neither side can block the other."""

    def __init__(self, command: list[str], data: bytes, scratch: str, output: int) -> None:
        self.max_output = output
        paths = [os.path.join(scratch, name) for name in ("stdin", "stdout", "stderr")]
        with open(paths[0], "wb") as file:
            file.write(data)
        self.faults_before, self.began = _page_faults(), time.monotonic()
        with (
            open(paths[0], "rb") as source,
            open(paths[1], "wb") as out,
            open(paths[2], "wb") as err,
        ):
            self.process = subprocess.Popen(command, stdin=source, stdout=out, stderr=err)
        self.out, self.errors = (open(path, "rb") for path in paths[1:])  # noqa: SIM115
        self.cpu_before = self.cpu = self.waited = 0.0
        self.size_before = 0
        self.ending: int | None = None
        """On Linux, a descriptor that is ready the moment that the process ends."""
        if sys.platform == "linux":
            with contextlib.suppress(OSError, AttributeError):
                self.ending = os.pidfd_open(self.process.pid)

    def progressed(self) -> None:
        self.cpu_before, self.waited, self.size_before = self.cpu, 0.0, self._size()

    def _size(self) -> int:
        return sum(os.fstat(each.fileno()).st_size for each in (self.out, self.errors))

    def tick(self) -> bool:
        """Waits a little. False once the process has ended."""
        if self.ending is not None and select.select([self.ending], [], [], _TICK)[0]:
            self.process.wait()
            return False
        for pause in (0.001, 0.001, 0.002, *[0.004] * 4) if self.ending is None else ():
            if self.process.poll() is not None:
                return False
            time.sleep(pause)
        used, runnable = cpu_seconds(os.getpid())
        # Without /proc, time on the wall has to do.
        self.cpu = self.cpu + _TICK if used is None else used
        self.waited += _TICK * (used is not None and not runnable)
        return True

    def overrun(self, cpu: float, wait: float) -> str:
        if self._size() - self.size_before > self.max_output:
            return "output"
        return (
            "cpu" if self.cpu - self.cpu_before > cpu else "waiting" if self.waited > wait else ""
        )

    def finish(self, cpu: float, wait: float) -> str:
        """Waits for the end. Returns the limit that it overran, if any."""
        while self.tick():
            if reason := self.overrun(cpu, wait):
                return reason
        return "output" if self.overrun(cpu, wait) == "output" else ""

    def close(self) -> dict[str, Any]:
        """Ends it and all that it started, and says how it went."""
        code = self.process.poll()
        end_descendants(os.getpid())
        self.process.kill()
        self.process.wait()
        if self.ending is not None:
            os.close(self.ending)
        # An overflow has touched every page of the stack, which tells it from a bad pointer.
        touched = (_page_faults() - self.faults_before) * _page_bytes()
        overflow = code == -signal.SIGSEGV and touched > say.STACK_BYTES * 0.9
        overflow |= code == WINDOWS_STACK_OVERFLOW
        with self.out, self.errors:
            out, errors = _ends(self.out, MAX_PRINTED), _ends(self.errors, _KEPT_ERRORS)
        return {"code": as_on_posix(code), "out": out, "errors": errors, "overflow": overflow}


def _ends(file: BinaryIO, size: int) -> str:
    start = file.read(size // 2)
    file.seek(max(file.tell(), os.fstat(file.fileno()).st_size - size // 2))
    return (start + file.read(size // 2)).decode("utf-8", "replace").replace(os.linesep, "\n")


def _page_faults() -> int:
    if sys.platform == "win32":
        return 0
    import resource

    return resource.getrusage(resource.RUSAGE_CHILDREN).ru_minflt


def _page_bytes() -> int:
    return 0 if sys.platform == "win32" else os.sysconf("SC_PAGE_SIZE")


def start(setup: CommandSetup, replies: say.Replies) -> NewCopy:
    if setup["build"]:
        build = Process(setup["build"], b"", setup["scratch"], setup["output"])
        reason = build.finish(say.BUILD_SECONDS, say.BUILD_SECONDS / 6)
        if (ending := build.close())["code"] or reason:
            replies.send(say.PRINTED, say.as_json({**ending, "reason": reason}))
            leave(os.getpid())
        limit_resources(setup["memory_once_built"], setup["stack"])
    if setup["reach"]:
        confining.after_the_build()
    replies.send(say.LOADED)
    start_up = StartUp()
    return lambda: ProgramBatches(setup, start_up, replies)


class StartUp:
    """The time that a runtime such as Java's needs before it reads its input."""

    def __init__(self) -> None:
        # What one copy of this process learns serves the next.
        self._quickest = memoryview(mmap.mmap(-1, 8)).cast("d")
        self._quickest[0] = say.LONGEST_START

    def note(self, run: Process) -> None:
        self._quickest[0] = min(self._quickest[0], time.monotonic() - run.began)

    @property
    def allowance(self) -> float:
        return min(0.2 + 5 * self._quickest[0], say.LONGEST_START)


class ProgramBatches:
    def __init__(self, setup: CommandSetup, start_up: StartUp, replies: say.Replies) -> None:
        self.setup, self.start_up, self.replies = setup, start_up, replies

    def run(self, job: CommandJob) -> None:
        self.job, pending, crashes = job, job["inputs"], 0
        self.files = CaseFiles(self.setup["home"], self.setup["input_file"], job["output_file"])
        while pending:
            try:
                serve = self._converse if self.setup["protocol"] else self._once
                done, crashed = serve(pending)
            except OSError as error:
                message = f"{job['run'][0]} cannot be started: {error.strerror}"
                self.replies.send(say.MISSING, say.as_json({"message": message}))
                done, crashed = 1, False
            pending, crashes = pending[done:], crashes + crashed
            if not done or (pending and crashes == _CRASHES_IN_A_BATCH):
                break
        self.replies.send(say.DONE)

    def is_fresh(self) -> bool:
        """A fork is cheap beside a program, and clears away the processes that it left."""
        return False

    def _start(self, text: str) -> Process:
        data = self.files.prepare(text)
        return Process(self.job["run"], data, self.setup["scratch"], self.setup["output"])

    def _hung(self, reason: str) -> tuple[int, bool]:
        self.replies.send(say.HUNG, say.as_json({"reason": reason}))
        return 0, False

    def _once(self, pending: list[Any]) -> tuple[int, bool]:
        text, *_, effort = pending[0]
        run = self._start(text)
        start = self.start_up.allowance
        reason = run.finish(self.job["cpu"] * effort + start, self.job["wait"] + start)
        ending = run.close()
        if reason:
            return self._hung(reason)
        self.start_up.note(run)
        self.replies.send(say.PRINTED, say.as_json(ending | {"file": self.files.written()}))
        return 1, False

    def _converse(self, pending: list[Any]) -> tuple[int, bool]:
        """How many requests one process saw to, or 0 after a hang, and whether it crashed."""
        run = self._start("".join(each[0] + "\n" for each in pending))
        done, partial, running, reason = 0, b"", True, ""
        while running and not reason and done < len(pending):
            running = run.tick()
            *lines, partial = (partial + run.out.read() + b"\n" * (not running)).split(b"\n")
            answers = [line for line in lines if line.startswith(MARKS)][: len(pending) - done]
            for line in answers:
                reply = line[:MAX_PRINTED].decode("utf-8", "replace")
                self.replies.send(say.PRINTED, say.as_json({"reply": reply}))
            done += len(answers)
            if answers:
                run.progressed()
                self.start_up.note(run)
            elif running:
                start = self.start_up.allowance * (not done)
                cpu = self.job["cpu"] * pending[done][-1] + start
                reason = run.overrun(cpu, self.job["wait"] + start)
        ending = run.close()
        if reason:
            return self._hung(reason)
        if done < len(pending):
            self.replies.send(say.PRINTED, say.as_json(ending))
        return min(done + 1, len(pending)), done < len(pending)
