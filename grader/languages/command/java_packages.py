"""Lets commands that were written for Java's unnamed package build and run code in a named one."""

import os
import re
import shlex
import shutil
from collections.abc import Sequence
from pathlib import Path

from grader.system.decoding import decode_python

_COMMENT = re.compile(r"//.*|/\*(?s:.*?)(?:\*/|\Z)")
_PACKAGE = re.compile(r"\s*package\s+(\w+(?:\s*\.\s*\w+)*)\s*;")
_WORD = re.compile(r"(?<![\w./$-])\w+(?![\w./$-])")
_LONGEST_PATH = 200


class JavaPackages:
    """The sources stay where they are. javac is shown a copy that is laid out by package."""

    def __init__(self, files: Sequence[Path], runs: str, home: Path, copy: Path) -> None:
        packages = {file: _package_of(_as_utf_8(file)) for file in files if file.suffix == ".java"}
        nearest_last = sorted(packages, key=lambda e: (e.parent != home, len(e.parts)))[::-1]
        by_class = {file.stem: file for file in nearest_last}
        self.source_path = os.path.relpath(copy, home)
        self._words = {
            name: f"{packages[by_class[name]]}.{name}"
            for name in _WORD.findall(runs)
            if name in by_class and packages[by_class[name]]
        }
        self.originals: dict[str, Path] = {}
        """By a file's name, which is all that a stack trace has."""
        if not self._words:
            return
        self._words["javac"] = f"javac -d . -sourcepath {shlex.quote(self.source_path)}"
        for file in nearest_last:
            folder = copy.joinpath(*packages[file].split("."))
            folder.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, folder / file.name)
            self.originals[file.name] = file
        # A class that was handed in with no source is looked for in its package's folder.
        of_folder = {file.parent: package for file, package in packages.items()}
        for file in (each for each in files if each.suffix == ".class"):
            folder = home.joinpath(*of_folder.get(file.parent, "").split("."))
            if folder != home and not (folder / file.name).exists():
                folder.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(file, folder / file.name)

    @property
    def settings(self) -> dict[str, str]:
        """For a javac that a Makefile calls."""
        return {"JDK_JAVAC_OPTIONS": "-d ."} if self._words else {}

    def adapted(self, command: str) -> str:
        if not self._words:
            return command
        return _WORD.sub(lambda word: self._words.get(word[0], word[0]), command)


def _as_utf_8(file: Path) -> str:
    """Its text. javac refuses a byte order mark or a code page, even in a comment."""
    data = file.read_bytes()
    text = decode_python(data)[0]
    if not data.isascii() or b"\0" in data:
        file.write_text(text, "utf-8", "replace")
    return text


def _package_of(source: str) -> str:
    found = _PACKAGE.match(_COMMENT.sub(" ", source))
    return "".join(found[1].split()) if found and len(found[1]) < _LONGEST_PATH else ""
