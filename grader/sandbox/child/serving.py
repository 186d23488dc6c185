"""Loads a submission once, then runs batches in copies of the loaded process.

A copy runs batches until the grader wants a fresh one and this one has changed. Where there is no
`fork`, this process runs them itself, and once it has changed the grader starts another.
"""

from __future__ import annotations

import contextlib
import marshal
import os
import signal
import sys
import time
from functools import partial

from grader.languages.command import child
from grader.languages.python.child.batches import Batches
from grader.languages.python.child.console import take_standard_streams
from grader.languages.python.child.startup import lacking_libraries, load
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

    NewBatches = Callable[[], Batches | child.ProgramBatches]

_BUILD_BYTES = 2 << 30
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
    requests, replies_to = take_standard_streams()
    replies, leader = say.Replies(replies_to), os.getpid()
    try:
        setup = _receive(requests)
        os.chdir(setup["home"])
        os.environ.update(setup["environment"])
        held = confining.confine(setup["scratch"], *setup["reach"]) if setup["reach"] else {}
        hold_orphans()
        hear_of_parent_s_end()
        signal.signal(signal.SIGTERM, lambda *_: end_family(leader))
        memory = max(setup["memory"], _BUILD_BYTES) if setup["build"] else setup["memory"]
        held["memory"] = limit_resources(memory, child.STACK_BYTES * bool(setup["run"]))
        lacks = lacking_libraries(setup["requires"])
        replies.send(say.STARTED, say.as_json({**held, "lacks": lacks}))
        if not all(map(held.get, setup["required"])):
            leave(leader)
        new_batches = _program(setup, replies) if setup["run"] else _python(setup, replies)
        if not setup["fork"]:
            _run_batches(new_batches, _receive(requests), requests)
            leave(leader)
        replies.share_with_copies()
        while os.getpid() == leader:
            # A job that was meant for a copy that has died is answered already.
            if not (job := _receive(requests))["continues"]:
                _run_in_copy(partial(_run_batches, new_batches, job, requests), replies)
    finally:
        leave(leader)


def _receive(requests: int) -> dict[str, Any]:
    # Unlike replies, requests come from the trusted side, so they can use marshal.
    size = int.from_bytes(_read(requests, 4), "big")
    request: dict[str, Any] = marshal.loads(_read(requests, size))
    return request


def _read(descriptor: int, size: int) -> bytes:
    """No more than `size`, since what follows may be for another process."""
    chunks = []
    while size and (chunk := os.read(descriptor, min(size, 1 << 16))):
        chunks.append(chunk)
        size -= len(chunk)
    return b"".join(chunks)


def _run_batches(new_batches: NewBatches, job: dict[str, Any], requests: int) -> None:
    batches = new_batches()
    while "inputs" in job or batches.is_fresh():
        if "inputs" in job:
            batches.run(job | {"inputs": marshal.loads(job["inputs"])})
        else:
            batches.replies.send(say.UNCHANGED)
        job = _receive(requests)


def _python(setup: dict[str, Any], replies: say.Replies) -> NewBatches:
    if setup["reach"]:
        confining.after_the_build()
    loaded = load(setup, replies)
    return lambda: Batches(loaded, replies)


def _program(setup: dict[str, Any], replies: say.Replies) -> NewBatches:
    if setup["build"]:
        if failure := child.build(setup["build"], setup["scratch"], setup["output"]):
            replies.send(say.PRINTED, say.as_json(failure))
            leave(os.getpid())
        limit_resources(setup["memory"], child.STACK_BYTES)
    if setup["reach"]:
        confining.after_the_build()
    replies.send(say.LOADED, "[[],[],false]")
    return partial(child.ProgramBatches, setup, child.StartUp(), replies)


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
