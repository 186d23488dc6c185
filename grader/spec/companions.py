"""The files that a spec names: an adapter, and a solution that stands in as the oracle."""

import warnings
from pathlib import Path, PurePosixPath

from grader.spec.document import Entry
from grader.spec.remarks import SpecError
from grader.spec.source import read_source
from reference.errors import GrammarError


class Companions:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.files: list[Path] = []

    def _path(self, entry: Entry) -> Path:
        path = PurePosixPath(entry.text().strip().replace("\\", "/"))
        if path.is_absolute() or ".." in path.parts or not path.parts:
            raise entry.error(f"`{entry.key}` must be a path inside the spec's folder")
        return self.folder / path

    def adapter(self, entry: Entry) -> str:
        """The adapter's code, from its file or from the spec itself."""
        if "\n" in entry.text().strip() or not entry.text().strip().endswith(".py"):
            with entry.blamed():
                _require_python(entry.text())
            return entry.text()
        path = self._path(entry)
        if not path.is_file():
            raise entry.error(f"there is no file {path}", entry.text())
        source = read_source(path)
        try:
            _require_python(source.text)
        except GrammarError as error:
            raise SpecError(source.place(error, 0)) from None
        self.files.append(path.relative_to(self.folder))
        return source.text

    def stand_in(self, entry: Entry) -> Path:
        """It may be absent, as in a students' kit, whose suite is built already."""
        path = self._path(entry)
        found = sorted(path.rglob("*")) if path.is_dir() else [path]
        files = (each.relative_to(self.folder) for each in found if each.is_file())
        self.files += [each for each in files if "__pycache__" not in each.parts]
        return path


def _require_python(code: str) -> None:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            compile(code, "<adapter>", "exec")
    except (SyntaxError, ValueError) as error:
        problem, line = getattr(error, "msg", error), getattr(error, "lineno", 1)
        raise GrammarError(f"this is not valid Python: {problem}", line or 1) from None
