"""The results folder. A file in it is always whole, so a run can stop at any point."""

import contextlib
import errno
import itertools
import json
import os
import sys
from collections.abc import Collection, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from grader import UsageError
from grader.classroom.records import Record, page_digest, read_record
from grader.classroom.work import Work, read_work
from grader.report.json_format import as_json
from grader.results.class_result import FAULT, Standing

FORMAT = 1
MANIFEST = "class.json"
KEPT = ".kept"
"""What the folder remembers between runs. None of it is for people to read."""

_SUFFIXES = {"results": ".json", "feedback": ".html"}
_OURS = (*_SUFFIXES, "earlier", "grades.csv", "index.html", "feedback.zip", "similar.csv", KEPT)
_OF_THE_WHOLE_DISK = (errno.ENOSPC, errno.EDQUOT, errno.EROFS, errno.EIO)


class ChangedError(Exception):
    pass


class WriteError(UsageError):
    pass


class Store:
    def __init__(self, folder: Path, assignment: str) -> None:
        self.folder = folder
        self.assignment = assignment
        self.last_scores: dict[str, float] = {}
        """As of the last run that finished, so that a move is told even after a stop."""

    def write(
        self, name: str, blocks: Iterable[bytes], durable: bool = False, was: bytes | None = None
    ) -> None:
        """Most files need not be `durable`: what a power cut damages is made again.

        Raises ChangedError if the file is no longer as it `was`.
        """
        partial = self.folder / ".partial"
        with _writing(self.folder / name):
            try:
                with partial.open("wb") as file:
                    file.writelines(blocks)
                    if durable:
                        file.flush()
                        os.fsync(file.fileno())
                (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
                if was is not None and self.read(name) != was:
                    raise ChangedError
                os.replace(partial, self.folder / name)
            except BaseException:
                partial.unlink(missing_ok=True)
                raise

    def remove(self, name: str) -> None:
        with _writing(self.folder / name):
            (self.folder / name).unlink(missing_ok=True)

    def keep(self, name: str, data: Mapping[str, object], durable: bool = True) -> None:
        self.write(f"{KEPT}/{name}", [json.dumps({"format": FORMAT, **data}).encode()], durable)

    def kept(self, name: str) -> dict[str, Any] | None:
        """None if it is absent or damaged."""
        try:
            stored: dict[str, Any] = json.loads(self.read(f"{KEPT}/{name}"))
            _require_known_format(stored, self.folder)
        except (ValueError, LookupError, TypeError):
            return None
        return stored

    def save(self, student: str, record: bytes, page: bytes, work: bytes) -> None:
        self.write_own(f"{KEPT}/work/{student}.json", work)
        self.write_own(f"feedback/{student}.html", page)
        self.write_own(f"results/{student}.json", record)

    def write_own(self, name: str, data: bytes) -> None:
        """Writes one student's file. Raises OSError where the others' can still be written."""
        try:
            self.write(name, [data])
        except WriteError as error:
            cause = error.__context__
            if isinstance(cause, OSError) and cause.errno not in _OF_THE_WHOLE_DISK:
                raise cause from None
            raise

    def students(self, folder: str) -> list[str]:
        """Those with a record in `results` or in `earlier`."""
        return sorted(path.stem for path in (self.folder / folder).glob("*.json"))

    def work(self, student: str) -> Work | None:
        return read_work(self.read(f"{KEPT}/work/{student}.json"))

    def record(self, student: str) -> Record | None:
        return read_record(self.read(f"results/{student}.json"))

    def is_current(self, record: Record, task_digest: str) -> bool:
        return (
            record.task_digest == task_digest
            and record.standing.status != FAULT
            and not record.standing.internal_errors
            and record.page_digest == page_digest(self.read(f"feedback/{record.standing.id}.html"))
            and self.work(record.standing.id) is not None
        )

    def read(self, name: str) -> bytes:
        try:
            return (self.folder / name).read_bytes()
        except (OSError, UnicodeError):
            return b""

    def set_aside(self, name: str) -> str:
        """Gives its new name, which no file in earlier/ had."""
        stem, suffix = os.path.splitext(name)
        names = (f"earlier/{stem}{f'-{n}' * (n > 1)}{suffix}" for n in itertools.count(1))
        free = next(each for each in names if not os.path.lexists(self.folder / each))
        with _writing(self.folder / free):
            (self.folder / "earlier").mkdir(exist_ok=True)
            os.replace(self.folder / name, self.folder / free)
        return free

    def set_aside_all_but(self, students: Collection[str], paged: Collection[str]) -> list[str]:
        """Whoever is no longer in the source moves to earlier/, since nothing is deleted."""
        gone = set()
        for kind, suffix in _SUFFIXES.items():
            for path in sorted((self.folder / kind).glob(f"*{suffix}")):
                # Someone who handed nothing in may have a page, for a score given by hand.
                stays = kind == "feedback" and path.stem in paged and path.stem not in gone
                if path.stem not in students and not stays:
                    with _writing(self.folder / "earlier"):
                        (self.folder / "earlier").mkdir(exist_ok=True)
                        os.replace(path, self.folder / "earlier" / path.name)
                    gone.add(path.stem)
        return sorted(gone)

    def finish(self, standings: Iterable[Standing]) -> None:
        scores = {each.id: each.score for each in standings if each.score is not None}
        unsettled = {each.id for each in standings if each.status == FAULT}
        self.write_manifest({k: v for k, v in self.last_scores.items() if k in unsettled} | scores)

    def write_manifest(self, scores: Mapping[str, float]) -> None:
        stored = {"format": FORMAT, "assignment": self.assignment, "scores": scores}
        self.write(MANIFEST, [as_json(stored).encode()])

    def require_own(self, assignment: str) -> None:
        if assignment != self.assignment:
            raise UsageError(
                f"{self.folder} holds the grades for {assignment}: give another folder to --out"
            )

    def read_manifest(self) -> None:
        try:
            stored = json.loads(self.read(MANIFEST))
            _require_known_format(stored, self.folder)
            self.require_own(stored["assignment"])
            self.last_scores = {name: float(score) for name, score in stored["scores"].items()}
        except (ValueError, LookupError, TypeError, AttributeError):
            # The records are what counts. Without this file only the earlier scores are unknown.
            self.write_manifest({})


def _require_known_format(stored: Mapping[str, Any], folder: Path) -> None:
    if stored["format"] > FORMAT:
        raise UsageError(f"{folder} was written by a newer rdgrade: upgrade this one")


def existing_store(folder: Path) -> Store:
    """For reading. To write, hold `locked`."""
    try:
        stored = json.loads((folder / MANIFEST).read_bytes())
        _require_known_format(stored, folder)
        return Store(folder, stored["assignment"])
    except (OSError, ValueError, LookupError, TypeError):
        raise UsageError(f"{folder} holds no results: give the --out of `rdgrade grade`") from None


@contextlib.contextmanager
def open_store(folder: Path, assignment: str, source: Path) -> Iterator[Store]:
    out, origin = folder.resolve(), source.resolve()
    if out.is_relative_to(origin) or any(origin.is_relative_to(out / name) for name in _OURS):
        raise UsageError(f"--out {folder} would write into the source: give a folder outside it")
    ours = any(os.path.exists(folder / name) for name in (MANIFEST, ".lock"))
    if not ours and (taken := [name for name in _OURS if os.path.lexists(folder / name)]):
        raise UsageError(
            f"{folder / taken[0]} was not written by rdgrade, and would be replaced: "
            "give another folder to --out"
        )
    with locked(folder):
        store = Store(folder, assignment)
        store.read_manifest()
        with _writing(folder):
            for kind in _SUFFIXES:
                (folder / kind).mkdir(exist_ok=True)
        yield store


@contextlib.contextmanager
def locked(folder: Path) -> Iterator[None]:
    with _writing(folder):
        folder.mkdir(parents=True, exist_ok=True)
        lock = (folder / ".lock").open("wb")
    with lock:
        _hold(lock.fileno(), folder)
        yield


def _hold(descriptor: int, folder: Path) -> None:
    """The system lets go of the lock when we end, however we end."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        raise UsageError(f"another rdgrade is writing to {folder}") from None
    except OSError:
        # Some network drives have no locks.
        return


@contextlib.contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise WriteError(
            f"cannot write {path}: {error.strerror}\n"
            "The results so far are kept. Once that is mended, the same command carries on."
        ) from None
