"""Loads a submission once, then runs each batch in a fresh copy of the loaded process.

Where there is no `fork`, it runs one batch itself and ends, and the grader starts another.
"""

from __future__ import annotations

import gc
import marshal
import os
import signal
import sys

from grader.runner.child import replies as say
from grader.runner.child.calling import Batch
from grader.runner.child.console import Keyboard, Screen, take_standard_streams
from grader.runner.child.failures import describe, shortened
from grader.runner.child.importing import StudentFiles
from grader.runner.child.processes import adopt_orphans, end_descendants, end_family
from grader.runner.child.watchdog import Watchdog, limit_resources

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, BinaryIO, NoReturn


def serve() -> NoReturn:
    requests_from, replies_to = take_standard_streams()
    requests, replies = open(requests_from, "rb"), say.Replies(replies_to)  # noqa: SIM115
    leader = os.getpid()
    try:
        setup = _receive(requests)
        adopt_orphans()
        signal.signal(signal.SIGTERM, lambda *_: end_family(leader))
        limit_resources(setup["memory"])
        replies.send(say.STARTED)
        files, screen = _load(setup, replies)
        while os.getpid() == leader:
            job = _receive(requests)
            if not setup["fork"]:
                Batch(job, files, screen, replies).run()
                break
            _run_in_copy(job, files, screen, replies)
    finally:
        _leave(leader)


def _receive(requests: BinaryIO) -> dict[str, Any]:
    # Unlike replies, requests come from the trusted side, so they can use marshal.
    size = int.from_bytes(requests.read(4), "big")
    request: dict[str, Any] = marshal.loads(requests.read(size))
    return request


def _leave(leader: int) -> NoReturn:
    if os.getpid() == leader:
        end_descendants(leader)
    os._exit(0)


def _run_in_copy(
    job: dict[str, Any], files: StudentFiles, screen: Screen, replies: say.Replies
) -> None:
    copy = os.fork()
    if not copy:
        try:
            signal.signal(signal.SIGTERM, signal.SIG_DFL)
            Batch(job, files, screen, replies).run()
        finally:
            os._exit(0)
    replies.send(say.ENDED, str(os.waitstatus_to_exitcode(os.waitpid(copy, 0)[1])))


def _load(setup: dict[str, Any], replies: say.Replies) -> tuple[StudentFiles, Screen]:
    files = StudentFiles(setup["folder"], setup["demos"])
    leader, (main_thread,) = os.getpid(), sys._current_frames()

    def fail(letter: str, detail: dict[str, Any]) -> NoReturn:
        replies.send(letter, say.as_json(detail))
        _leave(leader)

    def give_up(reason: str) -> NoReturn:
        stack = files.stack(sys._current_frames().get(main_thread))
        fail(say.HUNG, {"reason": reason, "stack": shortened(stack)})

    def read_input() -> None:
        statements = [each for each in files.stack(sys._getframe()) if each[2] == "<module>"]
        if statements and statements[-1][0] not in files.demos:
            fail(say.READS_INPUT, {"stack": statements[-1:]})

    screen, keyboard = Screen(setup["output"], lambda: give_up("output")), Keyboard()
    screen.connect()
    keyboard.connect()
    keyboard.on_read = read_input
    # A raised limit would turn left recursion into a segfault. Each case gets ample depth.
    sys.setrecursionlimit = lambda limit: None
    os.chdir(os.path.dirname(setup["file"]))
    watchdog = Watchdog(setup["seconds"], setup["seconds"], 2 * setup["seconds"], give_up)
    watchdog.start()
    try:
        files.load(setup["file"])
    except BaseException as error:
        fail(say.CRASHED, describe(error, files))
    if os.getpid() != leader:
        os._exit(0)
    watchdog.stop()
    keyboard.on_read = None
    # Without this, the first collection in each copy would copy every page.
    gc.freeze()
    replies.send(say.LOADED, say.as_json([list(files.names.values()), files.guessed_encoding]))
    return files, screen
