"""Loads a submission once, then runs each batch in a fresh copy of the loaded process.

Where there is no `fork`, it runs one batch itself and ends, and the grader starts another.
"""

from __future__ import annotations

import contextlib
import marshal
import os
import signal
import sys
import time

from grader.runner.child import confining, programs
from grader.runner.child import replies as say
from grader.runner.child.calling import Batch
from grader.runner.child.console import take_standard_streams
from grader.runner.child.loading import load
from grader.runner.child.processes import adopt_orphans, end_descendants, end_family, leave
from grader.runner.child.watchdog import limit_resources

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, BinaryIO, NoReturn

    RunBatch = Callable[[dict[str, Any]], None]

_BUILD_BYTES = 2 << 30


def serve() -> NoReturn:
    requests_from, replies_to = take_standard_streams()
    requests, replies = open(requests_from, "rb"), say.Replies(replies_to)  # noqa: SIM115
    leader = os.getpid()
    try:
        setup = _receive(requests)
        os.chdir(setup["home"])
        os.environ.update(setup["environment"])
        held = confining.confine(setup["scratch"], *setup["reach"]) if setup["reach"] else {}
        adopt_orphans()
        signal.signal(signal.SIGTERM, lambda *_: end_family(leader))
        memory = max(setup["memory"], _BUILD_BYTES) if setup["build"] else setup["memory"]
        held["memory"] = limit_resources(memory, programs.STACK_BYTES * bool(setup["run"]))
        replies.send(say.STARTED, say.as_json(held))
        if not all(map(held.get, setup["required"])):
            leave(leader)
        run_batch = _program(setup, replies) if setup["run"] else _python(setup, replies)
        while os.getpid() == leader:
            job = _receive(requests)
            if not setup["fork"]:
                run_batch(job)
                break
            _run_in_copy(run_batch, job, replies)
    finally:
        leave(leader)


def _receive(requests: BinaryIO) -> dict[str, Any]:
    # Unlike replies, requests come from the trusted side, so they can use marshal.
    size = int.from_bytes(requests.read(4), "big")
    request: dict[str, Any] = marshal.loads(requests.read(size))
    return request


def _python(setup: dict[str, Any], replies: say.Replies) -> RunBatch:
    if setup["reach"]:
        confining.after_the_build()
    loaded = load(setup, replies)
    return lambda job: Batch(job, loaded, replies).run()


def _program(setup: dict[str, Any], replies: say.Replies) -> RunBatch:
    if setup["build"]:
        if failure := programs.build(setup["build"], setup["scratch"], setup["output"]):
            replies.send(say.PRINTED, say.as_json(failure))
            leave(os.getpid())
        limit_resources(setup["memory"], programs.STACK_BYTES)
    if setup["reach"]:
        confining.after_the_build()
    replies.send(say.LOADED, "[[],[]]")
    return lambda job: programs.ProgramBatch(job, setup, replies).run()


def _run_in_copy(run_batch: RunBatch, job: dict[str, Any], replies: say.Replies) -> None:
    copy = _fork()
    if not copy:
        try:
            signal.signal(signal.SIGTERM, signal.SIG_DFL)
            run_batch(job)
        finally:
            os._exit(0)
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
