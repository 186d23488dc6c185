"""A seccomp filter for what Landlock leaves open: sockets, sessions, a file's attributes."""

from __future__ import annotations

import ctypes
import errno
import os
import struct

from grader.sandbox.child import kernel

_AUDIT_ARCHES = {"x86_64": 0xC000003E, "aarch64": 0xC00000B7}
# Each call has its number on x86_64, then on aarch64 if it exists there.
_REFUSED: dict[str, tuple[int, ...]] = {
    "socket": (41, 198),
    "io_uring_setup": (425, 425),
    # Without these, every process stays in one group, and one signal ends them all.
    "setsid": (112, 157),
    "setpgid": (109, 154),
    "unshare": (272, 97),
    "setns": (308, 268),
    "ptrace": (101, 117),
    "process_vm_readv": (310, 270),
    "process_vm_writev": (311, 271),
    "setpriority": (141, 140),
    "truncate": (76, 45),
    "open_by_handle_at": (304, 265),
    "setxattr": (188, 5),
    "lsetxattr": (189, 6),
    "fsetxattr": (190, 7),
    "setxattrat": (463, 463),
    "removexattr": (197, 14),
    "lremovexattr": (198, 15),
    "fremovexattr": (199, 16),
    "removexattrat": (466, 466),
    "keyctl": (250, 219),
    "add_key": (248, 217),
    "request_key": (249, 218),
    # These hold memory that no limit counts, or that stays after the run.
    "shmget": (29, 194),
    "shmat": (30, 196),
    "msgget": (68, 186),
    "semget": (64, 190),
    "mq_open": (240, 180),
    "memfd_create": (319, 279),
}
_SET_ATTRIBUTES = {
    "chmod": (90,),
    "fchmod": (91, 52),
    "fchmodat": (268, 53),
    "fchmodat2": (452, 452),
    "chown": (92,),
    "fchown": (93, 55),
    "lchown": (94,),
    "fchownat": (260, 54),
    "utime": (132,),
    "utimes": (235,),
    "futimesat": (261,),
    "utimensat": (280, 88),
}
_SOCKETPAIR, _PRLIMIT = (53, 199), (302, 261)
_DATAGRAM_OR_RAW = 2
_X32_CALL = 0x40000000

_LOAD, _IF_EQUAL, _IF_AT_LEAST, _IF_ANY_BIT, _RETURN = 0x20, 0x15, 0x35, 0x45, 0x06
_NUMBER, _ARCH, _ARGUMENTS = 0, 4, 16
_ALLOW, _FAIL = 0x7FFF0000, 0x00050000
_FILTER_MODE = 2

_Instruction = tuple[int, int, int, int]
"""What to do, how far to skip if so and if not, and a value."""


def refuse_escapes() -> bool:
    refusal = (_RETURN, 0, 0, _FAIL | errno.EPERM)
    rules = _each_returns(_REFUSED, refusal)
    # A datagram socket can send to any address, and prlimit can reach another process.
    for call, argument, bits in ((_SOCKETPAIR, 1, _DATAGRAM_OR_RAW), (_PRLIMIT, 0, 0xFFFFFFFF)):
        for number in _here(call):
            rules += [(_IF_EQUAL, 0, 4, number), (_LOAD, 0, 0, _ARGUMENTS + 8 * argument)]
            rules += [(_IF_ANY_BIT, 0, 1, bits), refusal, (_RETURN, 0, 0, _ALLOW)]
    return _install(rules)


def ignore_changes_of_attributes() -> bool:
    """They seem to succeed, since honest code such as `shutil.copy` makes them too."""
    return _install(_each_returns(_SET_ATTRIBUTES, (_RETURN, 0, 0, _FAIL)))


def _here(numbers: tuple[int, ...]) -> tuple[int, ...]:
    return numbers[:1] if os.uname().machine == "x86_64" else numbers[1:]


def _each_returns(calls: dict[str, tuple[int, ...]], verdict: _Instruction) -> list[_Instruction]:
    numbers = (number for each in calls.values() for number in _here(each))
    return [part for number in numbers for part in ((_IF_EQUAL, 0, 1, number), verdict)]


def _install(rules: list[_Instruction]) -> bool:
    arch = _AUDIT_ARCHES.get(os.uname().machine)
    if arch is None or struct.calcsize("P") != 8:
        return False
    # Another calling convention has other numbers, so none of its calls is let through.
    unknown = (_RETURN, 0, 0, _FAIL | errno.ENOSYS)
    program = [(_LOAD, 0, 0, _ARCH), (_IF_EQUAL, 1, 0, arch), unknown]
    program += [(_LOAD, 0, 0, _NUMBER), (_IF_AT_LEAST, 0, 1, _X32_CALL), unknown]
    program += [*rules, (_RETURN, 0, 0, _ALLOW)]
    code = ctypes.create_string_buffer(b"".join(struct.pack("HBBI", *each) for each in program))
    header = ctypes.create_string_buffer(struct.pack("HP", len(program), ctypes.addressof(code)))
    return kernel.prctl(kernel.SET_SECCOMP, _FILTER_MODE, ctypes.addressof(header))
