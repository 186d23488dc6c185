"""The Windows calls that Python has no function for."""

from __future__ import annotations

import ctypes
import os
import sys
from ctypes import byref, c_int64, c_size_t, c_uint32, c_uint64, c_void_p, sizeof

assert sys.platform == "win32"

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

_PROCESS_LIST, _EXTENDED_LIMITS = 3, 9
_PROCESS_MEMORY, _KILL_ON_CLOSE = 0x100, 0x2000
_TERMINATE, _SET_QUOTA, _QUERY, _SYNCHRONIZE = 0x1, 0x100, 0x400, 0x100000
_NO_ERROR_BOXES = 0x1 | 0x2 | 0x8000
_MOST_LISTED = 1024
_ROUNDS_OF_ENDING = 5
_MILLISECONDS_TO_END = 1000


class _Handle(c_void_p):
    """ctypes turns a plain pointer into an int, and passes an int on as 32 bits."""


_kernel = ctypes.WinDLL("kernel32", use_last_error=True)
for _name in ("CreateJobObjectW", "OpenProcess", "ConvertThreadToFiber", "CreateFiberEx"):
    getattr(_kernel, _name).restype = _Handle


class _BasicLimits(ctypes.Structure):
    _fields_ = (
        ("user_times", c_int64 * 2),
        ("flags", c_uint32),
        ("working_sets", c_size_t * 2),
        ("active_processes", c_uint32),
        ("affinity", c_size_t),
        ("classes", c_uint32 * 2),
    )


class _Limits(ctypes.Structure):
    _fields_ = (
        ("basic", _BasicLimits),
        ("io_counters", c_uint64 * 6),
        ("process_memory", c_size_t),
        ("other_memory", c_size_t * 3),
    )


class _ProcessList(ctypes.Structure):
    _fields_ = (("assigned", c_uint32), ("listed", c_uint32), ("ids", c_size_t * _MOST_LISTED))


class JobObject:
    """A process and all that it starts. They end when the maker of this does, however it ends."""

    def __init__(self, process_id: int) -> None:
        self._handle = _kernel.CreateJobObjectW(None, None)
        self.limit_memory(0)
        if process := _kernel.OpenProcess(_TERMINATE | _SET_QUOTA, False, process_id):
            _kernel.AssignProcessToJobObject(self._handle, process)
            _kernel.CloseHandle(process)

    def limit_memory(self, size: int) -> None:
        """For each process. 0 is no limit."""
        flags = _KILL_ON_CLOSE | _PROCESS_MEMORY * bool(size)
        limits = _Limits(basic=_BasicLimits(flags=flags), process_memory=size)
        _kernel.SetInformationJobObject(
            self._handle, _EXTENDED_LIMITS, byref(limits), sizeof(limits)
        )

    def end_others(self) -> None:
        """Waits a little for each, since a file cannot be deleted while a process has it open."""
        for _ in range(_ROUNDS_OF_ENDING):
            if not (others := self._members() - {os.getpid()}):
                return
            for process_id in others:
                self._end(process_id)

    def _members(self) -> set[int]:
        found = _ProcessList()
        _kernel.QueryInformationJobObject(
            self._handle, _PROCESS_LIST, byref(found), sizeof(found), None
        )
        return set(found.ids[: found.listed])

    def _end(self, process_id: int) -> None:
        if process := _kernel.OpenProcess(_TERMINATE | _QUERY | _SYNCHRONIZE, False, process_id):
            # The id may have passed to a stranger since it was listed.
            is_ours = c_uint32()
            _kernel.IsProcessInJob(process, self._handle, byref(is_ours))
            if is_ours:
                _kernel.TerminateProcess(process, 1)
                _kernel.WaitForSingleObject(process, _MILLISECONDS_TO_END)
            _kernel.CloseHandle(process)

    def close(self) -> None:
        self.end_others()
        _kernel.CloseHandle(self._handle)


def crash_quietly() -> None:
    """A dialog box would keep a crashed process, or one that it starts, waiting for a click."""
    _kernel.SetErrorMode(_NO_ERROR_BOXES)


def run_on_stack(size: int, work: Callable[[], object]) -> None:
    """`work` must end the process. This returns only if there is no such stack to be had.

    A fiber, unlike a new thread, is still the main thread, which `signal.signal` insists on.
    """
    start = ctypes.WINFUNCTYPE(None, c_void_p)(lambda _: work())
    fiber = _kernel.CreateFiberEx(c_size_t(0), c_size_t(size), 0, start, None)
    if fiber and _kernel.ConvertThreadToFiber(None):
        _kernel.SwitchToFiber(fiber)
