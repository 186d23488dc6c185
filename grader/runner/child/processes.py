"""Makes sure that no process outlives a check. Both the parent and the child use this."""

import os
import signal
import sys

_PR_SET_PDEATHSIG = 1
_PR_SET_CHILD_SUBREAPER = 36


def adopt_orphans() -> None:
    """On Linux, keep hold of processes that detach, and hear of it if the grader is killed."""
    if sys.platform != "linux":
        return
    try:
        import ctypes

        prctl = ctypes.CDLL(None).prctl
    except (ImportError, OSError, AttributeError):
        return
    for option, value in ((_PR_SET_CHILD_SUBREAPER, 1), (_PR_SET_PDEATHSIG, signal.SIGTERM)):
        prctl(option, *map(ctypes.c_ulong, (value, 0, 0, 0)))


def end_family(leader: int) -> None:
    """Kill `leader`, its process group and, where the system lists them, its descendants."""
    if sys.platform == "win32":
        import subprocess

        subprocess.run(["taskkill", "/F", "/T", "/PID", str(leader)], capture_output=True)
        return
    if leader != os.getpid():
        _signal(leader, signal.SIGSTOP)
    end_descendants(leader)
    _signal(-leader, signal.SIGKILL)


def end_descendants(leader: int) -> None:
    # A stopped process cannot fork, so the list is whole once it no longer grows.
    stopped: set[int] = set()
    while found := {child for each in (leader, *stopped) for child in _children(each)} - stopped:
        for process in found:
            _signal(process, signal.SIGSTOP)
        stopped |= found
    for process in stopped:
        _signal(process, signal.SIGKILL)


def _children(process: int) -> list[int]:
    children: list[int] = []
    try:
        for thread in os.listdir(f"/proc/{process}/task"):
            with open(f"/proc/{process}/task/{thread}/children", "rb") as listing:
                children += map(int, listing.read().split())
    except OSError:
        pass
    return children


def _signal(process: int, number: int) -> None:
    try:
        os.kill(process, number)
    except (ProcessLookupError, PermissionError):
        return
