"""A submission runs in a copy of its folder, which is all that it can write to."""

import os
import re
import shutil
import sys
import tempfile
from collections import deque
from collections.abc import Iterable, Iterator
from pathlib import Path

from grader.languages.command.java_packages import JavaPackages
from grader.spec.model import Interface, Program
from grader.submission import notebooks
from grader.submission.build_products import build_products, date_for_a_clean_build
from grader.submission.files import UNNAMED, Submission, may_hold_work

MAX_FILES = 2000
MAX_BYTES = 50 << 20

_MAX_FOLDERS = 500
_MAX_FILE_BYTES = 10 << 20
_BUILD_FILES = ("makefile", "gnumakefile", "cmakelists.txt", "dune-project", "pom.xml")


class Scratch:
    def __init__(
        self, submission: Submission, interface: Interface, secrets: Iterable[Path]
    ) -> None:
        self._temporary = tempfile.TemporaryDirectory(prefix="rdgrade-", ignore_cleanup_errors=True)
        self.root = Path(self._temporary.name).resolve()
        self.work = self.root / "work" / _package_name(submission.folder)
        self.work.mkdir(parents=True)
        self.is_whole = True
        main = submission.folder / submission.main
        resolved = (each.resolve() for each in secrets)
        # A solution is a secret from everyone but itself.
        self._secrets = {each for each in resolved if not main.is_relative_to(each)}
        self._copy(submission)
        self._original = self.main = self.work / submission.main
        self.home = self.main.parent if submission.main else self.work
        """Where the code runs."""
        if notebooks.is_notebook(submission.main):
            code = "\n".join(submission.source_lines(submission.main))
            self.main.write_text(code, "utf-8", "replace")
        if submission.main and not interface.is_python:
            self._put_in_place(Path(interface.file))
            if interface.program and interface.file not in " ".join(interface.program.commands):
                self.home = self._folder_that_builds()
        elif interface.program and self.main.as_posix().endswith(f"/{interface.file}"):
            top = self.main.parents[interface.file.count("/")]
            self.home = top if top.is_relative_to(self.work.parent) else self.home
        program = interface.program
        files = self._keep_only_sources(program)
        runs = " ".join([program.run, *program.other_runs]) if program else ""
        self.java = JavaPackages(files, runs, self.home, self.root / "packages")

    def _keep_only_sources(self, program: Program | None) -> list[Path]:
        """Removes what was built, unless nothing builds and the commands run it. Gives the rest."""
        files = [Path(folder, name) for folder, _, names in os.walk(self.work) for name in names]
        words = re.findall(r"[\w-]+", " ".join(program.commands)) if program else []
        products = set(build_products(files, words))
        if program and not program.build and any(each.stem in words for each in products):
            return files
        for file in products:
            file.unlink()
        files = [each for each in files if each not in products]
        if program and not program.is_script:
            date_for_a_clean_build([each for each in files if each != self.main])
        return files

    def _put_in_place(self, wanted: Path) -> None:
        """A program's commands know its file only by the name in the spec."""
        self.home = self.main.parents[len(wanted.parts) - 1]
        if not self.home.is_relative_to(self.work):
            self.home = self.work
        self.main = self.home / wanted
        if self.main != self._original:
            self.main.parent.mkdir(parents=True, exist_ok=True)
            self._original.replace(self.main)

    def _folder_that_builds(self) -> Path:
        """A Makefile may lie above the sources."""
        for folder in (self.home, *self.home.parents):
            if not folder.is_relative_to(self.work):
                break
            if any(each.name.lower() in _BUILD_FILES for each in folder.iterdir()):
                return folder
        return self.home

    def original_name(self, name: str) -> str:
        """The path in the submission of a file that a compiler names."""
        path = self.java.originals.get(os.path.basename(name)) or self.home / name
        return os.path.relpath(self._original if path == self.main else path, self.work)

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
