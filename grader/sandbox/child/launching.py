"""Forks a child for each submission, from a process that has its imports done.

No student code runs here, and nothing of a spec ever comes here, so each child starts clean.
"""

from __future__ import annotations

import contextlib
import gc
import os
import shutil
import socket

from grader.sandbox.child import confining, serving
from grader.sandbox.child.processes import end_family, hold_orphans
from grader.sandbox.child.replies import FORK, POLL, RUNNING

_MESSAGE_BYTES = 4096


def launch() -> None:
    grader = socket.socket(fileno=0)
    confining.prepare()
    hold_orphans()
    gc.freeze()
    scratches: dict[int, bytes] = {}
    codes: dict[int, int] = {}
    with contextlib.suppress(OSError):
        while (message := socket.recv_fds(grader, _MESSAGE_BYTES, 2))[0]:
            letter, text = message[0][:1], message[0][1:]
            if letter == FORK:
                answer = _fork(grader, *message[1])
                scratches[answer] = text
            elif letter == POLL:
                answer = codes[int(text)] = _exit_code(int(text), codes, os.WNOHANG)
            else:
                end_family(int(text))
                answer = _exit_code(int(text), codes, 0)
                _reap_group(int(text))
                del scratches[int(text)]
                codes.pop(int(text), None)
            grader.sendall(answer.to_bytes(8, "big", signed=True))
    # The grader is gone, however it ended.
    for child, scratch in scratches.items():
        end_family(child)
        shutil.rmtree(scratch, ignore_errors=True)
    os._exit(0)


def _fork(grader: socket.socket, requests: int, replies: int) -> int:
    child = os.fork()
    if not child:
        try:
            os.setsid()
            grader.detach()
            for old, new in ((requests, 0), (replies, 1)):
                os.dup2(old, new)
                os.close(old)
            serving.serve()
        finally:
            os._exit(1)
    os.close(requests)
    os.close(replies)
    return child


def _reap_group(leader: int) -> None:
    """A container may have no init to do it, and each zombie would count against its limit."""
    with contextlib.suppress(ChildProcessError):
        while True:
            os.waitpid(-leader, 0)


def _exit_code(child: int, codes: dict[int, int], options: int) -> int:
    if codes.get(child, RUNNING) != RUNNING:
        return codes[child]
    ended, status = os.waitpid(child, options)
    return os.waitstatus_to_exitcode(status) if ended else RUNNING
