"""Makes sure that no process outlives a check."""

import os
import signal
import sys

if sys.platform == "linux":
    from grader.runner.child import kernel

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import NoReturn

# Taken now, before a script is given one that ends only its own run.
exit_now = os._exit


def hold_orphans() -> None:
    """On Linux, a process that detaches stays a descendant."""
    if sys.platform == "linux":
        kernel.prctl(kernel.SET_CHILD_SUBREAPER, 1)


def hear_of_parent_s_end() -> None:
    if sys.platform == "linux":
        kernel.prctl(kernel.SET_PARENT_DEATH_SIGNAL, signal.SIGTERM)


def leave(leader: int) -> "NoReturn":
    if os.getpid() == leader:
        end_descendants(leader)
    exit_now(0)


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


def cpu_seconds(parent: int) -> tuple[float | None, bool]:
    """What the descendants of `parent` have used, and whether any of them wants a core."""
    if not os.path.exists(f"/proc/{parent}/task/{parent}/children"):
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
        return _status("/proc/self")[0] in b"RD"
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
