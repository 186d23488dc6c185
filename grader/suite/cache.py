"""Builds a suite once and keeps it. The cache can be deleted at any time."""

import contextlib
import functools
import hashlib
import os
from dataclasses import replace
from pathlib import Path

import reference
from grader import UsageError
from grader.spec.model import Assignment
from grader.suite.cases import Suite
from grader.suite.frozen import NotAsReleasedError, suite_kind, thaw
from grader.suite.stored import FORMAT, read_suite
from grader.system.progress import waiting_for
from grader.system.storage import cache_folder

_KEPT_SUITES = 40


@functools.lru_cache(maxsize=8)
def suite_for(assignment: Assignment, seed: int = 0) -> Suite:
    if not assignment.frozen:
        return read_suite(suite_lines(assignment, seed), seed)
    try:
        return replace(read_suite(thaw(assignment, seed), seed), as_released=True)
    except NotAsReleasedError as difference:
        if assignment.solution_oracle:
            raise UsageError(
                f"only the released suite can be used here, but {difference}"
            ) from None
        notice = f"This is not your instructor's suite, since {difference}. Your mark may differ."
    return replace(
        read_suite(suite_lines(assignment, seed), seed), as_released=False, notice=notice
    )


def suite_in(language: Assignment, assignment: Assignment, given: Suite | int) -> Suite:
    """For one of the assignment's languages. `given` is its own suite, or a seed."""
    if isinstance(given, int):
        return suite_for(language, given)
    return given if language is assignment else suite_for(language, given.seed)


def suite_lines(assignment: Assignment, seed: int) -> list[bytes]:
    """The suite that the spec itself gives, as it is stored."""
    key = _key(assignment, seed)
    path = cache_folder() / f"{key}.suite"
    body = _read(path, key)
    if body is None:
        with waiting_for("Making the test cases, which are then kept"):
            body = b"\n".join(_build(assignment, seed))
        _write(path, key, body)
    return body.split(b"\n")


def _key(assignment: Assignment, seed: int) -> str:
    spec = f"{FORMAT} {seed} {suite_kind(assignment)} {assignment.source.text}".encode()
    folder = assignment.path.parent
    companions = (_digest((folder / each).read_bytes()) for each in assignment.companions)
    return _digest(spec + "".join(companions).encode() + _engine_source())


def _build(assignment: Assignment, seed: int) -> list[bytes]:
    # Importing Hypothesis alone takes as long as a whole cached check.
    from grader.suite.assembling import assemble

    return assemble(assignment, seed)


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:32]


def _engine_source() -> bytes:
    """All the code that decides what a suite holds, so that any change to it makes a new one."""
    here = Path(__file__).parent
    folders = (Path(reference.__file__).parent, here, here.parent / "values", here.parent / "spec")
    parts = []
    # Every check waits for this, and pathlib would take three times as long.
    for folder, _, names in sorted(walked for each in folders for walked in os.walk(each)):
        for name in sorted(each for each in names if each.endswith(".py")):
            with open(os.path.join(folder, name), "rb", buffering=0) as file:
                parts.append(file.read())
    return b"".join(parts)


def _seal(key: str, body: bytes) -> bytes:
    return _digest(key.encode() + body).encode()


def _read(path: Path, key: str) -> bytes | None:
    try:
        seal, _, body = path.read_bytes().partition(b"\n")
    except OSError:
        return None
    return body if seal == _seal(key, body) else None


def _write(path: Path, key: str, body: bytes) -> None:
    partial = path.with_suffix(f".{os.getpid()}.suite")
    # Without a cache, the next check is merely slower.
    with contextlib.suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
        partial.write_bytes(_seal(key, body) + b"\n" + body)
        partial.replace(path)
        suites = sorted(path.parent.glob("[0-9a-f]" * 32 + "*.suite"), key=os.path.getmtime)
        for old in suites[:-_KEPT_SUITES]:
            old.unlink()
