"""Finds the student's main file in a file, folder or zip."""

import os
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from grader import UsageError
from grader.decoding import decode_python
from grader.spec.model import Assignment
from reference.errors import either

MAX_SOURCE_BYTES = 1 << 20
MAX_ZIP_BYTES = 50 << 20
MAX_ZIP_ENTRIES = 5000

_ARCHIVES = (".zip", ".tar", ".tgz", ".tar.gz")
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
            kinds = {".py", ".h", PurePosixPath(self.main).suffix.lower()}
            if self.main and path.suffix.lower() not in kinds:
                return []
            if not path.is_relative_to(self.folder) or not path.is_file():
                return []
            with path.open("rb") as file:
                return decode_python(file.read(MAX_SOURCE_BYTES))[0].split("\n")
        except (OSError, ValueError):
            return []


def wanted_files(assignment: Assignment) -> tuple[str, ...]:
    """The main file in each language that the spec takes. A program may have none."""
    files = (each.interface.file for each in (assignment, *assignment.alternatives))
    return tuple(dict.fromkeys(filter(None, files)))


@contextmanager
def open_submission(path: Path, assignment: Assignment) -> Iterator[tuple[Submission, Assignment]]:
    """The submission, and the assignment as it is set in that submission's language."""
    choices = (assignment, *assignment.alternatives)
    if not os.path.exists(path):
        raise UsageError(f"the submission {path} does not exist")
    if path.is_dir():
        yield _in_some_language(path.resolve(), choices)
    elif path.name.lower().endswith(_ARCHIVES):
        from grader.runner.archives import unpack_into

        with tempfile.TemporaryDirectory(prefix="rdgrade-", ignore_cleanup_errors=True) as scratch:
            unpack_into(path, Path(scratch))
            yield _in_some_language(Path(scratch).resolve(), choices)
    else:
        alike = (
            e for e in choices if PurePosixPath(e.interface.file).suffix == path.suffix.lower()
        )
        file = path.resolve()
        yield _checked(Submission(file.parent, file.name)), next(alike, assignment)


def _in_some_language(folder: Path, choices: Sequence[Assignment]) -> tuple[Submission, Assignment]:
    # A starter may have a folder for each language, so a file at the top counts first.
    at_the_top = [each for each in choices if (folder / each.interface.file).is_file()]
    for choice in at_the_top or choices:
        wanted, program = choice.interface.file, choice.interface.program
        submission = _search(folder, wanted) if wanted else None
        if submission and len(at_the_top) > 1:
            rival = at_the_top[1].interface.file
            note = f"{wanted} was graded, and {rival} was not. Hand in only one of them."
            submission = Submission(folder, wanted, note)
        if submission:
            return _checked(submission), choice
        if program and not program.names_file:
            return Submission(_without_wrapping(folder), ""), choice
    raise UnusableError(_what_is_missing(folder, [each.interface.file for each in choices]))


def _without_wrapping(folder: Path) -> Path:
    inside = [e for e in _listing(folder) if e.name[0] != "." and e.name not in _NOT_STUDENT_WORK]
    return _without_wrapping(inside[0]) if len(inside) == 1 and may_hold_work(inside[0]) else folder


def _what_is_missing(folder: Path, wanted: list[str]) -> str:
    suffixes = [PurePosixPath(each).suffix for each in wanted]
    names = (each.name for each in _listing(folder))
    others = [name for name in names if any(each in name.lower() for each in suffixes)][:5]
    return f"There is no {either(wanted)}" + (f", only {', '.join(others)}." if others else ".")


def _checked(submission: Submission) -> Submission:
    path = submission.folder / submission.main
    if not Path(os.path.realpath(path)).is_relative_to(submission.folder):
        raise UnusableError(f"{submission.main} is a link that leads out of the submission.")
    if not path.is_file():
        raise UnusableError(f"{submission.main} is not an ordinary file.")
    if path.stat().st_size > MAX_SOURCE_BYTES:
        raise UnusableError(
            f"{submission.main} is larger than the limit of {MAX_SOURCE_BYTES >> 20} MB."
        )
    return submission


def _search(folder: Path, wanted: str) -> Submission | None:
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
        level = [entry for entry in entries if may_hold_work(entry)]
    return None


def _listing(folder: Path) -> list[Path]:
    try:
        return sorted(folder.iterdir())
    except OSError:
        return []


def may_hold_work(entry: Path) -> bool:
    if entry.name.startswith(".") or entry.name in _NOT_STUDENT_WORK or os.path.islink(entry):
        return False
    return os.path.isdir(entry) and not os.path.exists(entry / "pyvenv.cfg")
