"""The Linux calls that Python has no function for."""

from __future__ import annotations

import ctypes
import os
from functools import cache

SET_PARENT_DEATH_SIGNAL = 1
SET_DUMPABLE = 4
SET_SECCOMP = 22
SET_SECURE_BITS = 28
SET_CHILD_SUBREAPER = 36
NO_NEW_PRIVILEGES = 38
AMBIENT_CAPABILITY = 47

_CAPABILITY_VERSION = 0x20080522
_NEW_USER_NAMESPACE = 0x10000000


@cache
def libc() -> ctypes.CDLL:
    return ctypes.CDLL(None, use_errno=True)


def prctl(option: int, *arguments: int) -> bool:
    values = (*arguments, 0, 0, 0, 0)[:4]
    return bool(libc().prctl(option, *map(ctypes.c_ulong, values)) == 0)


def _capability_call(name: str, sets: ctypes.Array[ctypes.c_uint32]) -> bool:
    header = (ctypes.c_uint32 * 2)(_CAPABILITY_VERSION, 0)
    return bool(getattr(libc(), name)(header, sets) == 0)


def held_capabilities() -> int:
    """The first 32, as bits."""
    sets = (ctypes.c_uint32 * 6)()
    return int(sets[0]) if _capability_call("capget", sets) else 0


def keep_only_capabilities(bits: int) -> bool:
    return _capability_call("capset", (ctypes.c_uint32 * 6)(bits, bits, bits, 0, 0, 0))


def enter_user_namespace() -> bool:
    """From Linux 5.14, the limit on processes then counts only those started from here."""
    major, minor = (int("0" + part.partition("-")[0]) for part in os.uname().release.split(".")[:2])
    return (major, minor) >= (5, 14) and libc().unshare(_NEW_USER_NAMESPACE) == 0
