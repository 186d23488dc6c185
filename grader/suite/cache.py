"""Builds a suite once and keeps it. The cache can be deleted at any time."""

import contextlib
import functools
import hashlib
import json
import os
from pathlib import Path

import reference
from grader.spec.model import Assignment
from grader.storage import cache_folder
from grader.suite.cases import Case, Suite

FORMAT = 1
_KEPT_SUITES = 40


@functools.lru_cache(maxsize=8)
def suite_for(assignment: Assignment, seed: int = 0) -> Suite:
    key = _key(assignment, seed)
    path = cache_folder() / f"{key}.suite"
    body = _read(path, key)
    if body is None:
        body = _build(assignment, seed)
        _write(path, key, body)
    stored = json.loads(body.decode("utf-8", "surrogatepass"))
    cases = {step: tuple(map(Case._make, rows)) for step, rows in stored["cases"].items()}
    return Suite(_digest(body)[:16], seed, cases, stored["points"])


def _key(assignment: Assignment, seed: int) -> str:
    # The languages that programs come in share one suite.
    is_program = assignment.interface.program is not None, assignment.interface.is_python
    spec = f"{FORMAT} {seed} {is_program} {assignment.source.text}".encode()
    folder = assignment.path.parent
    companions = (_digest((folder / each).read_bytes()) for each in assignment.companions)
    return _digest(spec + "".join(companions).encode() + _engine_source())


def _build(assignment: Assignment, seed: int) -> bytes:
    # Importing Hypothesis alone takes as long as a whole cached check.
    from grader.suite.building import build_cases
    from grader.suite.rubric import points_by_check

    cases = build_cases(assignment, seed)
    stored = {"format": FORMAT, "points": points_by_check(assignment, cases), "cases": cases}
    text = json.dumps(stored, ensure_ascii=False, separators=(",", ":"))
    return text.encode("utf-8", "surrogatepass")


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:32]


def _engine_source() -> bytes:
    """All the code that decides what a suite holds, so that any change to it makes a new one."""
    here = Path(__file__).parent
    folders = (Path(reference.__file__).parent, here, here.parent, here.parent / "spec")
    return b"".join(file.read_bytes() for each in folders for file in sorted(each.glob("*.py")))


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
