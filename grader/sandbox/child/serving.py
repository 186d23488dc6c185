"""Loads a submission once, then runs batches in copies of the loaded process.

A copy runs batches until the grader wants a fresh one and this one has changed. Where there is no
`fork`, this process runs them itself, and once it has changed the grader starts another.
"""

from __future__ import annotations

import contextlib
import importlib
import marshal
import os
import signal
import sys
import time
from functools import partial

from grader.sandbox.child import confining
from grader.sandbox.child import replies as say
from grader.sandbox.child.processes import (
    end_descendants,
    end_family,
    exit_now,
    hear_of_parent_s_end,
    hold_orphans,
    leave,
)
from grader.sandbox.child.watchdog import limit_resources

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, NoReturn

    from grader.sandbox.child.messages import Job, NewCopy, Setup

_WINDOWS_STACK_BYTES = 64 << 20


def serve() -> NoReturn:
    if sys.platform == "win32":
        from grader.sandbox.child import windows

        windows.crash_quietly()
        # python.exe has 2 MB, which can run out before the recursion limit. Later ones check.
        if sys.version_info < (3, 12):
            windows.run_on_stack(_WINDOWS_STACK_BYTES, _serve)
    _serve()


def _serve() -> NoReturn:
    requests, replies_to = _take_standard_streams()
    replies, leader = say.Replies(replies_to), os.getpid()
    try:
        setup: Setup = _receive(requests)
        # Once confined, this process cannot read our own files.
        start = importlib.import_module(setup["module"]).start
        os.chdir(setup["home"])
        os.environ.update(setup["environment"])
        held = confining.confine(setup["scratch"], *setup["reach"]) if setup["reach"] else {}
        hold_orphans()
        hear_of_parent_s_end()
        signal.signal(signal.SIGTERM, lambda *_: end_family(leader))
        held["memory"] = limit_resources(setup["memory"], setup["stack"])
        lacks = _lacking_libraries(setup["requires"])
        replies.send(say.STARTED, say.as_json({**held, "lacks": lacks}))
        if not all(map(held.get, setup["required"])):
            leave(leader)
        new_copy: NewCopy = start(setup, replies)
        if not setup["fork"]:
            _run_batches(new_copy, _receive(requests), requests, replies)
            leave(leader)
        replies.share_with_copies()
        while os.getpid() == leader:
            # A job that was meant for a copy that has died is answered already.
            if not (job := _receive(requests))["continues"]:
                _run_in_copy(partial(_run_batches, new_copy, job, requests, replies), replies)
    finally:
        leave(leader)


def _receive(requests: int) -> Any:
    # Unlike replies, requests come from the trusted side, so they can use marshal.
    size = int.from_bytes(_read(requests, 4), "big")
    return marshal.loads(_read(requests, size))


def _read(descriptor: int, size: int) -> bytes:
    """No more than `size`, since what follows may be for another process."""
    chunks = []
    while size and (chunk := os.read(descriptor, min(size, 1 << 16))):
        chunks.append(chunk)
        size -= len(chunk)
    return b"".join(chunks)


def _take_standard_streams() -> tuple[int, int]:
    """Move the pipes from and to the grader aside, out of reach of ordinary I/O."""
    requests, replies = os.dup(0), os.dup(1)
    nothing = os.open(os.devnull, os.O_RDWR)
    for descriptor in (0, 1, 2):
        os.dup2(nothing, descriptor)
    return requests, replies


def _lacking_libraries(names: tuple[str, ...]) -> list[tuple[str, str]]:
    """Those that cannot be imported here, inside the sandbox, each with the reason."""
    lacking = []
    for name in names:
        try:
            __import__(name)
        except Exception as error:
            lacking.append((name, str(error)))
    return lacking


def _run_batches(new_copy: NewCopy, job: Job, requests: int, replies: say.Replies) -> None:
    """A job with no inputs asks for a fresh copy."""
    copy = new_copy()
    while job["inputs"] or copy.is_fresh():
        if job["inputs"]:
            copy.run({**job, "inputs": marshal.loads(job["inputs"])})
        else:
            replies.send(say.UNCHANGED)
        job = _receive(requests)


def _run_in_copy(work: Callable[[], None], replies: say.Replies) -> None:
    copy = _fork()
    if not copy:
        try:
            signal.signal(signal.SIGTERM, signal.SIG_DFL)
            work()
        finally:
            exit_now(0)
    replies.send(say.ENDED, str(os.waitstatus_to_exitcode(os.waitpid(copy, 0)[1])))


def _fork() -> int:
    """Processes that an earlier batch left behind may have used up the limit."""
    assert sys.platform != "win32"
    for _ in range(100):
        with contextlib.suppress(BlockingIOError):
            return os.fork()
        end_descendants(os.getpid())
        time.sleep(0.02)
        with contextlib.suppress(ChildProcessError):
            while os.waitpid(-1, os.WNOHANG)[0]:
                pass
    return os.fork()
