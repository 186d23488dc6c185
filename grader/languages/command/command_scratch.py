"""Lays a submission's copy out as the spec's commands expect it."""

import os
from pathlib import Path

from grader.languages.command.java_packages import JavaPackages
from grader.sandbox.scratch import Scratch
from grader.spec.model import Assignment, Program
from grader.submission.build_products import date_for_a_clean_build
from grader.submission.files import Submission

_BUILD_FILES = ("makefile", "gnumakefile", "cmakelists.txt", "dune-project", "pom.xml")


class CommandScratch(Scratch):
    def __init__(self, submission: Submission, assignment: Assignment, program: Program) -> None:
        super().__init__(submission, assignment)
        self._original, wanted = self.main, assignment.interface.file
        if submission.main:
            self._put_in_place(Path(wanted))
            if wanted not in " ".join(program.commands):
                self.home = self._folder_that_builds()
        files = self.keep_only_sources(program)
        date_for_a_clean_build([each for each in files if each != self.main])
        runs = " ".join([program.run, *program.other_runs])
        self.java = JavaPackages(files, runs, self.home, self.root / "packages")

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
        path = self.java.originals.get(os.path.basename(name)) or self.home / name
        return os.path.relpath(self._original if path == self.main else path, self.work)

    def without_paths(self, text: str) -> str:
        return super().without_paths(text).replace(f"{self.java.source_path}/", "")
