"""Builds a suite once and keeps it. The cache can be deleted at any time."""

import contextlib
import functools
import hashlib
import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import reference
from grader import UsageError
from grader.spec.document import Entry, read_document
from grader.spec.model import Assignment
from grader.suite.cases import Suite
from grader.suite.frozen import NotAsReleasedError, suite_kind, thaw
from grader.suite.stored import FORMAT, read_suite
from grader.system.progress import waiting_for
from grader.system.storage import cache_folder

_KEPT_BYTES = 100 << 20
_KEYS_OF_POINTS = ("rubric", "scoring")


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
    key = _key(assignment, seed, assignment.source.text)
    return _kept(key, lambda: b"\n".join(_build(assignment, seed))).split(b"\n")


def _kept(key: str, make: Callable[[], bytes]) -> bytes:
    path = cache_folder() / f"{key}.suite"
    body = _read(path, key)
    if body is None:
        body = make()
        _write(path, key, body)
    return body


def _key(assignment: Assignment, seed: int, said: str) -> str:
    spec = f"{FORMAT} {seed} {suite_kind(assignment)} {said}".encode()
    folder = assignment.path.parent
    companions = (_digest((folder / each).read_bytes()) for each in assignment.companions)
    return _digest(spec + "".join(companions).encode() + _engine_source())


def _build(assignment: Assignment, seed: int) -> list[bytes]:
    """The cases are kept apart from the points, so a change to the rubric draws none again."""
    with waiting_for("Making the test cases, which are then kept"):
        # Importing Hypothesis alone takes as long as a whole cached check.
        from grader.suite.assembling import with_points, with_public_part, without_points

        if assignment.hidden:
            return with_public_part(assignment, seed)
        keys = read_document(assignment.source).mapping()
        said = [(key, _as_said(each)) for key, each in keys.items() if key not in _KEYS_OF_POINTS]
        key = _key(assignment, seed, f"without points {said!a}")
        line = _kept(key, lambda: without_points(assignment, seed))
        return [with_points(assignment, read_suite([line], seed))]


def _as_said(entry: Entry) -> object:
    """Without its place in the file, but with its quotes, which can change what it means."""
    if isinstance(entry.content, dict):
        return {key: _as_said(each) for key, each in entry.content.items()}
    if isinstance(entry.content, list):
        return [_as_said(each) for each in entry.content]
    return entry.style, entry.content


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
        _drop_oldest(path.parent)


def _drop_oldest(folder: Path) -> None:
    files = [(each.stat(), each) for each in folder.glob("[0-9a-f]" * 32 + "*.suite")]
    newer_bytes = 0
    for status, file in sorted(files, key=lambda pair: -pair[0].st_mtime):
        if newer_bytes >= _KEPT_BYTES:
            file.unlink()
        newer_bytes += status.st_size
