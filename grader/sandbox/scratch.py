"""A submission runs in a copy of its folder, which is all that it can write to."""

import os
import re
import shutil
import sys
import tempfile
from collections import deque
from collections.abc import Iterator
from pathlib import Path

from grader.spec.model import Assignment, Program
from grader.submission.build_products import build_products
from grader.submission.files import UNNAMED, Submission, may_hold_work
from grader.system.storage import cache_folder

MAX_FILES = 2000
MAX_BYTES = 50 << 20

_MAX_FOLDERS = 500
_MAX_FILE_BYTES = 10 << 20


def secrets_of(assignment: Assignment) -> tuple[Path, ...]:
    """What student code may not read, wherever it lies."""
    spec = assignment.path.absolute()
    solutions = [spec.parent / "solution", *filter(None, [assignment.solution_oracle])]
    solutions = [each.absolute() for each in solutions]
    beside = (spec.parent / each for each in assignment.companions)
    others = (each for each in beside if not any(map(each.is_relative_to, solutions)))
    return (spec, *solutions, *others, cache_folder().absolute())


class Scratch:
    def __init__(self, submission: Submission, assignment: Assignment) -> None:
        self._temporary = tempfile.TemporaryDirectory(prefix="rdgrade-", ignore_cleanup_errors=True)
        self.root = Path(self._temporary.name).resolve()
        self.work = self.root / "work" / _package_name(submission.folder)
        self.work.mkdir(parents=True)
        self.is_whole = True
        main = submission.folder / submission.main
        resolved = (each.resolve() for each in secrets_of(assignment))
        # A solution is a secret from everyone but itself.
        self._secrets = {each for each in resolved if not main.is_relative_to(each)}
        self._copy(submission)
        self.main = self.work / submission.main
        self.home = self.main.parent if submission.main else self.work
        """Where the code runs."""

    def keep_only_sources(self, program: Program | None) -> list[Path]:
        """Removes what was built, unless nothing builds and the commands run it. Gives the rest."""
        files = [Path(folder, name) for folder, _, names in os.walk(self.work) for name in names]
        words = re.findall(r"[\w-]+", " ".join(program.commands)) if program else []
        products = set(build_products(files, words))
        if program and not program.build and any(each.stem in words for each in products):
            return files
        for file in products:
            file.unlink()
        return [each for each in files if each not in products]

    def original_name(self, name: str) -> str:
        """The path in the submission of a file that a tool names."""
        return os.path.relpath(self.home / name, self.work)

    def without_paths(self, text: str) -> str:
        """A tool's message, without the folder whose name differs on each run."""
        return text.replace(f"{self.home}/", "")

    def _copy(self, submission: Submission) -> None:
        folder, count, size = submission.folder, 0, 0
        first = [folder / submission.main] if submission.main else []
        for file in (
            *first,
            *self._files(folder, (folder / submission.main).parent if first else folder),
        ):
            target = self.work / file.relative_to(folder)
            try:
                own_size = file.stat().st_size
                if target.exists() or own_size > _MAX_FILE_BYTES:
                    continue
                count, size = count + 1, size + own_size
                if count > MAX_FILES or size > MAX_BYTES:
                    self.is_whole = False
                    return
                target.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(file, target)
                # A zip does not keep the mode of a build script.
                target.chmod(0o755)
            except (PermissionError, FileNotFoundError):
                continue

    def _files(self, top: Path, home: Path) -> Iterator[Path]:
        """The nearest to the main file first, since a folder may be someone's whole desktop."""
        todo, seen, count = deque(dict.fromkeys([home, top])), {home, top}, 0
        while todo and count <= MAX_FILES:
            try:
                entries = sorted(todo.popleft().iterdir(), key=_sources_first)
            except OSError:
                continue
            for entry in entries:
                real = Path(os.path.realpath(entry)) if entry.is_symlink() else entry
                if not real.is_relative_to(top) or not self._secrets.isdisjoint(
                    [real, *real.parents]
                ):
                    continue
                if os.path.isfile(real) and not entry.name.startswith("."):
                    count += 1
                    yield entry
                elif may_hold_work(entry) and entry not in seen and len(seen) < _MAX_FOLDERS:
                    seen.add(entry)
                    todo.append(entry)

    def remove(self) -> None:
        try:
            self._temporary.cleanup()
        except RecursionError:
            return  # Folders nested beyond reason are left to the system.


def _package_name(folder: Path) -> str:
    """The folder itself may be the package that its files import."""
    name = folder.name
    is_usable = name.isidentifier() and len(name) < 40 and name not in sys.stdlib_module_names
    return name if is_usable and name not in ("grader", "reference") else UNNAMED


def _sources_first(path: Path) -> tuple[bool, str]:
    return path.suffix != ".py", path.name
