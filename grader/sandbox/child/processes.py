"""Makes sure that no process outlives a check."""

import os
import signal
import sys

if sys.platform == "linux":
    from grader.sandbox.child import kernel
elif sys.platform == "win32":
    from functools import cache

    from grader.sandbox.child import windows

    @cache
    def own_job() -> windows.JobObject:
        return windows.JobObject(os.getpid())


TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import NoReturn

# Taken now, before a script is given one that ends only its own run.
exit_now = os._exit

WINDOWS_STACK_OVERFLOW = 0xC00000FD
_WINDOWS_CRASHES = {
    0xC0000005: signal.SIGSEGV,
    0xC000001D: signal.SIGILL,
    0xC0000094: signal.SIGFPE,
    WINDOWS_STACK_OVERFLOW: signal.SIGSEGV,
}


def as_on_posix(code: int | None) -> int | None:
    """An exit code of 0 to 255, or minus the signal of a crash."""
    if code is None or code < 256:
        return code
    return -_WINDOWS_CRASHES.get(code, signal.SIGABRT) if code >> 28 == 0xC else code % 256


def hold_orphans() -> None:
    """On Linux and Windows, a process that detaches stays a descendant."""
    if sys.platform == "linux":
        kernel.prctl(kernel.SET_CHILD_SUBREAPER, 1)
    elif sys.platform == "win32":
        own_job()


def hear_of_parent_s_end() -> None:
    if sys.platform == "linux":
        kernel.prctl(kernel.SET_PARENT_DEATH_SIGNAL, signal.SIGTERM)


def leave(leader: int) -> "NoReturn":
    if os.getpid() == leader:
        end_descendants(leader)
    exit_now(0)


def end_family(leader: int) -> None:
    """Kill `leader`, its process group and, where the system lists them, its descendants."""
    assert sys.platform != "win32"
    if leader != os.getpid():
        _signal(leader, signal.SIGSTOP)
    end_descendants(leader)
    _signal(-leader, signal.SIGKILL)


def end_descendants(leader: int) -> None:
    if sys.platform == "win32":
        own_job().end_others()
        return
    # A stopped process cannot fork, so the list is whole once it no longer grows.
    stopped: set[int] = set()
    while found := {child for each in (leader, *stopped) for child in _children(each)} - stopped:
        for process in found:
            _signal(process, signal.SIGSTOP)
        stopped |= found
    for process in stopped:
        _signal(process, signal.SIGKILL)


def cpu_seconds(parent: int) -> tuple[float | None, bool]:
    """What the descendants of `parent` have used, and whether any of them wants a core."""
    if sys.platform != "linux" or not os.path.exists(f"/proc/{parent}/task/{parent}/children"):
        return None, False
    ticks, runnable, todo = 0, False, _children(parent)
    while todo:
        process = todo.pop()
        todo += _children(process)
        try:
            ticks += sum(map(int, _status(f"/proc/{process}")[11:15]))
            for thread in os.listdir(f"/proc/{process}/task"):
                runnable |= _status(f"/proc/{process}/task/{thread}")[0] in b"RD"
        except (OSError, IndexError):
            continue
    return ticks / os.sysconf("SC_CLK_TCK"), runnable


def is_runnable() -> bool:
    """Whether the main thread only lacks a free core. Systems without /proc go by CPU time."""
    try:
        return sys.platform == "linux" and _status("/proc/self")[0] in b"RD"
    except OSError:
        return False


def _status(folder: str) -> list[bytes]:
    with open(f"{folder}/stat", "rb") as status:
        return status.read().rpartition(b") ")[2].split()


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
