"""Opens the file, folder or archive that `check` is given."""

import os
import posixpath
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path

from grader import UsageError
from grader.spec.model import Assignment
from grader.submission.files import NOT_STUDENT_WORK, UNNAMED, Submission, may_hold_work
from grader.submission.finder import (
    Choice,
    Narrow,
    archive_suffix,
    choose,
    language_without_main_file,
    resembles,
    same_language,
    wanted_files,
)
from grader.submission.limits import (
    MAX_ZIP_BYTES,
    MAX_ZIP_ENTRIES,
    Allowance,
    UnusableError,
    require_readable,
    too_large,
)


@contextmanager
def open_submission(
    path: Path, assignment: Assignment, narrow: Narrow | None = None, main: str = ""
) -> Iterator[tuple[Submission, Assignment]]:
    """The submission, and the assignment as it is set in that submission's language.

    `main` is the main file in the folder `path`, where that has been chosen already.
    """
    if not os.path.exists(path):
        raise UsageError(f"the submission {path} does not exist")
    with ExitStack() as cleanup:
        if main:
            yield _checked(Submission(path.resolve(), main)), _language_of(main, assignment)
        elif path.is_dir():
            yield _in_folder(path.resolve(), assignment, narrow, cleanup)
        elif archive_suffix(path.name):
            from grader.submission.archives import unpack

            files = unpack(path.name, _read(path), Allowance())
            yield _in_folder(_written(files, cleanup), assignment, narrow, cleanup)
        else:
            file = path.resolve()
            top = _outermost_package(file.parent)
            submission = Submission(top, file.relative_to(top).as_posix())
            yield _checked(submission), _language_of(path.name, assignment)


def _language_of(main: str, assignment: Assignment) -> Assignment:
    wanted = wanted_files(assignment)
    name = resembles(main, wanted) or same_language(main, wanted)
    languages = (assignment, *assignment.alternatives)
    return next((each for each in languages if each.interface.file == name), assignment)


def passed_over(submission: Submission, assignment: Assignment) -> list[str]:
    """Main files in the spec's other languages, which may hold the work instead."""
    wanted = wanted_files(assignment)
    others = [each for each in wanted if each != resembles(submission.main, wanted)]
    return [path for path in _paths_in(submission.folder) if resembles(path, others)]


def _in_folder(
    folder: Path, assignment: Assignment, narrow: Narrow | None, cleanup: ExitStack
) -> tuple[Submission, Assignment]:
    wanted, unnamed = wanted_files(assignment), language_without_main_file(assignment)
    # A folder may be someone's whole desktop, so it is listed only where it must be.
    at_the_top = [each for each in wanted if (folder / each).is_file()]
    if assignment.interface.is_script and sum(e.suffix == ".py" for e in _listing(folder)) > 1:
        at_the_top = []  # Another file may be what starts it.
    files = _FilesOnDisk(folder, at_the_top or _paths_in(folder))
    choice = choose(files, wanted, Allowance(), not unnamed, narrow)
    note, main = " ".join(choice.notes), choice.main
    if _needs_a_copy(choice, files):
        folder = _written(_within_limits(choice), cleanup)
        main = choice.main_in_layout
    if unnamed and not main:
        return Submission(_without_wrapping(folder), ""), unnamed
    languages = (assignment, *assignment.alternatives)
    language = next(each for each in languages if each.interface.file == choice.wanted)
    return _checked(Submission(folder, main, note)), language


class _FilesOnDisk(Mapping[str, bytes]):
    """A file is read only when it is asked for."""

    def __init__(self, folder: Path, paths: list[str]) -> None:
        self.folder, self.paths = folder, dict.fromkeys(paths)

    def __getitem__(self, path: str) -> bytes:
        return _read(self.folder / path)

    def __iter__(self) -> Iterator[str]:
        return iter(self.paths)

    def __len__(self) -> int:
        return len(self.paths)


def _needs_a_copy(choice: Choice, on_disk: _FilesOnDisk) -> bool:
    """A main file runs where it lies under any name, as long as its suffix is right."""

    def what_matters(path: str, source: str) -> str:
        return (posixpath.splitext(path)[1] if source == choice.main else Path(path).name).lower()

    return any(
        source not in on_disk.paths or what_matters(path, source) != what_matters(source, source)
        for path, source in choice.layout.items()
    )


def _within_limits(choice: Choice) -> dict[str, bytes]:
    allowance, files = Allowance(), {}
    for path, source in choice.layout.items():
        files[path] = choice.opened[source]
        allowance.spend(len(files[path]), "The folder")
    return files


def _read(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            if size > MAX_ZIP_BYTES and archive_suffix(path.name):
                raise too_large(path.name, MAX_ZIP_BYTES)
            return file.read(min(size, MAX_ZIP_BYTES) + 1)
    except PermissionError:
        raise UnusableError(f"{path.name} may not be read.") from None


def _written(files: Mapping[str, bytes], cleanup: ExitStack) -> Path:
    from grader.submission.archives import write_files

    scratch = tempfile.TemporaryDirectory(prefix="rdgrade-", ignore_cleanup_errors=True)
    (folder := Path(cleanup.enter_context(scratch)).resolve() / UNNAMED).mkdir()
    write_files(files, folder)
    return folder


def _paths_in(folder: Path) -> list[str]:
    """The least deep first, and no link that leads out."""
    paths, folders = list[str](), [folder]
    for each in folders:
        for entry in _listing(each):
            if may_hold_work(entry):
                folders.append(entry)
            elif entry.name[0] != "." and os.path.isfile(entry) and _is_within(entry, folder):
                paths.append(entry.relative_to(folder).as_posix())
        if len(paths) + len(folders) > MAX_ZIP_ENTRIES:
            break
    return paths


def _is_within(path: Path, folder: Path) -> bool:
    return Path(os.path.realpath(path)).is_relative_to(folder)


def _listing(folder: Path) -> list[Path]:
    try:
        return sorted(folder.iterdir())
    except OSError:
        return []


def _outermost_package(folder: Path) -> Path:
    is_inner = all(os.path.isfile(each / "__init__.py") for each in (folder, folder.parent))
    return _outermost_package(folder.parent) if is_inner and folder.name else folder


def _without_wrapping(folder: Path) -> Path:
    inside = [e for e in _listing(folder) if e.name[0] != "." and e.name not in NOT_STUDENT_WORK]
    return _without_wrapping(inside[0]) if len(inside) == 1 and may_hold_work(inside[0]) else folder


def _checked(submission: Submission) -> Submission:
    path = submission.folder / submission.main
    if not _is_within(path, submission.folder):
        raise UnusableError(f"{submission.main} is a link that leads out of the submission.")
    if not path.is_file():
        raise UnusableError(f"{submission.main} is not an ordinary file.")
    require_readable(submission.main, path.stat().st_size, path.read_bytes)
    return submission
