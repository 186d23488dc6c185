"""Finds the student's main file in a file, folder or zip."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from grader import UsageError
from grader.decoding import decode_python

MAX_SOURCE_BYTES = 1 << 20
MAX_ZIP_BYTES = 50 << 20
MAX_ZIP_ENTRIES = 5000

_SEARCH_DEPTH = 3
_SEARCH_FOLDERS = 500
_NOT_STUDENT_WORK = ("__MACOSX", "__pycache__", "node_modules", "site-packages")


class UnusableError(Exception):
    """What the student handed in cannot be run. The message says why."""


@dataclass(frozen=True)
class Submission:
    folder: Path
    main: str
    """The main file, from `folder`."""
    note: str = ""
    """A guess that was needed to find it."""

    def source_lines(self, name: str) -> list[str]:
        """The lines of one of its files. `name` may come from the child, so it is not trusted."""
        try:
            path = (self.folder / name).resolve()
            if path.suffix.lower() != ".py" and name != self.main:
                return []
            if not path.is_relative_to(self.folder) or not path.is_file():
                return []
            with path.open("rb") as file:
                return decode_python(file.read(MAX_SOURCE_BYTES))[0].split("\n")
        except (OSError, ValueError):
            return []


@contextmanager
def open_submission(path: Path, wanted: str) -> Iterator[Submission]:
    if not os.path.exists(path):
        raise UsageError(f"the submission {path} does not exist")
    if path.is_dir():
        yield _checked(_search(path.resolve(), wanted))
    elif path.suffix.lower() == ".zip":
        with tempfile.TemporaryDirectory(prefix="rdgrade-", ignore_cleanup_errors=True) as scratch:
            _unzip(path, Path(scratch))
            yield _checked(_search(Path(scratch).resolve(), wanted))
    else:
        yield _checked(Submission(path.parent.resolve(), path.name))


def _checked(submission: Submission) -> Submission:
    path = submission.folder / submission.main
    if not path.is_file():
        raise UnusableError(f"{submission.main} is not an ordinary file.")
    if path.stat().st_size > MAX_SOURCE_BYTES:
        raise UnusableError(
            f"{submission.main} is larger than the limit of {MAX_SOURCE_BYTES >> 20} MB."
        )
    return submission


def _search(folder: Path, wanted: str) -> Submission:
    """The file itself, or else the only one of that name, in any letter case, a little deeper."""
    if (folder / wanted).is_file():
        return Submission(folder, wanted)
    name = PurePosixPath(wanted).name.casefold()
    level = [folder]
    for _ in range(_SEARCH_DEPTH + 1):
        entries = [entry for each in level[:_SEARCH_FOLDERS] for entry in _listing(each)]
        found = [e.relative_to(folder).as_posix() for e in entries if e.name.casefold() == name]
        if len(found) == 1:
            return Submission(folder, found[0], f"There is no {wanted}, so {found[0]} was graded.")
        if found:
            raise UnusableError(
                f"There is no {wanted}, and it could be any of {', '.join(found[:5])}."
            )
        level = [entry for entry in entries if _may_hold_work(entry)]
    others = [each.name for each in _listing(folder) if ".py" in each.name.lower()][:5]
    raise UnusableError(
        f"There is no {wanted}" + (f", only {', '.join(others)}." if others else ".")
    )


def _listing(folder: Path) -> list[Path]:
    try:
        return sorted(folder.iterdir())
    except OSError:
        return []


def _may_hold_work(entry: Path) -> bool:
    if entry.name.startswith(".") or entry.name in _NOT_STUDENT_WORK or os.path.islink(entry):
        return False
    return os.path.isdir(entry) and not os.path.exists(entry / "pyvenv.cfg")


def _unzip(path: Path, into: Path) -> None:
    import zipfile
    import zlib

    try:
        with zipfile.ZipFile(path) as archive:
            entries = archive.infolist()
            if len(entries) > MAX_ZIP_ENTRIES or sum(e.file_size for e in entries) > MAX_ZIP_BYTES:
                raise UnusableError(
                    f"{path.name} has over {MAX_ZIP_ENTRIES:,} files or {MAX_ZIP_BYTES >> 20} MB."
                )
            for entry in entries:
                # Some Windows tools write backslashes. `extract` drops any `..` and makes no links.
                entry.filename = entry.filename.replace("\\", "/")
                archive.extract(entry, into)
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, ValueError) as error:
        raise UnusableError(f"{path.name} cannot be unzipped: {error}.") from None
    except (FileExistsError, NotADirectoryError, IsADirectoryError):
        raise UnusableError(f"{path.name} uses one name for a file and a folder.") from None
