"""A student's files on disk, and which of them is the main one."""

import os
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from grader.submission import notebooks
from grader.submission.build_products import BUILD_FOLDERS
from grader.submission.limits import MAX_SOURCE_BYTES
from grader.system.decoding import decode_python

UNNAMED = "submission"
"""The folder for work that came without one."""
NOT_STUDENT_WORK = ("__MACOSX", "__pycache__", "node_modules", "site-packages")


@dataclass(frozen=True)
class Submission:
    folder: Path
    main: str
    """The main file, from `folder`."""
    note: str = ""
    """A guess that was needed to find it."""

    def source(self, name: str) -> str:
        return "\n".join(self.source_lines(name))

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
                if notebooks.is_notebook(name):
                    return notebooks.code_of(file.read(notebooks.MAX_BYTES)).split("\n")
                return decode_python(file.read(MAX_SOURCE_BYTES))[0].split("\n")
        except (OSError, ValueError):
            return []


def may_hold_work(entry: Path) -> bool:
    if entry.name.startswith(".") or entry.name in NOT_STUDENT_WORK or os.path.islink(entry):
        return False
    if BUILD_FOLDERS.fullmatch(entry.name):
        return False
    return os.path.isdir(entry) and not os.path.exists(entry / "pyvenv.cfg")
