"""Gives up, for good, all that student code has no need of. Each step says whether it held."""

from __future__ import annotations

import contextlib
import os
import stat
import sys
from functools import cache

if sys.platform == "linux":
    import resource

    from grader.sandbox.child import kernel, system_calls

MAX_PROCESSES = 128

_SIGNALS_ABI = 6
_READ_ANY_FILE = (2, 1)
"""CAP_DAC_READ_SEARCH, or else CAP_DAC_OVERRIDE, which is the one that Docker gives."""
_KEEP_CAPABILITIES_ACROSS_SETUID = 1 << 2
_RAISE_AMBIENT = 2


@cache
def prepare() -> int:
    """Does the slow part. Returns the version of Landlock, or 0."""
    if sys.platform != "linux":
        return 0
    try:
        import py_landlock
    except ImportError:
        return 0
    try:
        return int(py_landlock.get_abi_version())
    except py_landlock.LandlockError:
        return 0


def confine(scratch: str, readable: list[str], listable: list[str]) -> dict[str, bool]:
    held = {"environment": True}
    if sys.platform != "linux":
        return held
    was_root = os.geteuid() == 0
    kernel.prctl(kernel.NO_NEW_PRIVILEGES, 1)
    reachable = was_root and all(map(_anyone_can_read, [os.path.dirname(scratch), *readable]))
    files = _restrict_files(scratch, readable, listable)
    own_user = was_root and (files or reachable) and _drop_root(scratch, not reachable)
    if not was_root:
        # The user's other processes count towards the limit, but not in a new namespace.
        others = 0 if kernel.enter_user_namespace() else _count_tasks(os.getuid())
        kernel.keep_only_capabilities(0)
    limit = MAX_PROCESSES + (0 if was_root else others)
    with contextlib.suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_NPROC, (limit, limit))
    filtered = system_calls.refuse_escapes()
    return {
        "files": files,
        # Without these, another process's variables can be read in /proc.
        "environment": files or own_user,
        "network": filtered,
        "signals": own_user or (files and prepare() >= _SIGNALS_ABI),
        "lifetime": filtered,
        "processes": own_user or not was_root,
        "root": own_user or not was_root,
    }


def after_the_build() -> None:
    """A linker has to make its output executable. Nothing later has to change a file's mode."""
    if sys.platform == "linux":
        system_calls.ignore_changes_of_attributes()


def _restrict_files(scratch: str, readable: list[str], listable: list[str]) -> bool:
    if not prepare():
        return False
    import py_landlock as landlock
    from py_landlock.abi import get_supported_fs, get_supported_scope

    access, version = landlock.AccessFs, landlock.ABIVersion(prepare())
    everything = int(get_supported_fs(version))
    reading = int(access.READ_FILE | access.READ_DIR | access.EXECUTE)
    on_files = int(access.READ_FILE | access.EXECUTE | access.WRITE_FILE | access.TRUNCATE)
    rules = [(scratch, everything), (os.devnull, on_files)]
    rules += [(path, reading) for path in readable]
    rules += [(path, int(access.READ_DIR)) for path in listable]
    try:
        scoped = int(get_supported_scope(version))
        ruleset = landlock.create_ruleset(landlock.RulesetAttr(everything, 0, scoped))
        for path, rights in rules:
            with contextlib.suppress(OSError):
                descriptor = os.open(path, os.O_PATH)
                rights &= everything if os.path.isdir(descriptor) else everything & on_files
                landlock.add_rule(ruleset, landlock.PathBeneathAttr(rights, descriptor))
                os.close(descriptor)
        landlock.restrict_self(ruleset, None)
    except landlock.LandlockError:
        return False
    os.close(ruleset)
    return True


def _anyone_can_read(path: str) -> bool:
    wanted = stat.S_IROTH
    while True:
        try:
            if not os.stat(path).st_mode & wanted:
                return False
        except OSError:
            return True
        if path == os.path.dirname(path):
            return True
        path, wanted = os.path.dirname(path), stat.S_IXOTH


def _drop_root(scratch: str, reads_as_root: bool) -> bool:
    """Becomes a user that owns nothing else and runs nothing else.

    Where Python lies in root's home, the right to read stays, and Landlock alone bounds it.
    """
    held = kernel.held_capabilities()
    kept = [each for each in _READ_ANY_FILE if reads_as_root and held >> each & 1][:1]
    if reads_as_root and not (
        kept and kernel.prctl(kernel.SET_SECURE_BITS, _KEEP_CAPABILITIES_ACROSS_SETUID)
    ):
        return False
    chance = int.from_bytes(os.urandom(3), "big")
    # A container may have only 65,536 users.
    for user in (0x60000000 + chance, 61000 + chance % 4000):
        try:
            _give_away(scratch, user)
            os.setgroups([])
            os.setresgid(user, user, user)
            os.setresuid(user, user, user)
        except OSError:
            with contextlib.suppress(OSError):
                _give_away(scratch, 0)
            continue
        kernel.keep_only_capabilities(sum(1 << each for each in kept))
        for each in kept:
            kernel.prctl(kernel.AMBIENT_CAPABILITY, _RAISE_AMBIENT, each)
        kernel.prctl(kernel.SET_DUMPABLE, 1)
        return True
    return False


def _give_away(folder: str, user: int) -> None:
    for place, _, files in os.walk(folder):
        for path in (place, *(os.path.join(place, name) for name in files)):
            os.lchown(path, user, user)


def _count_tasks(user: int) -> int:
    count = 0
    with contextlib.suppress(OSError):
        for name in filter(str.isdecimal, os.listdir("/proc")):
            with contextlib.suppress(OSError):
                tasks = os.stat(f"/proc/{name}/task")
                count += (tasks.st_uid == user) * (tasks.st_nlink - 2)
    # Room for what the user's other programs start meanwhile.
    return count + MAX_PROCESSES // 4
