"""The files that a spec names: an adapter, tests, a frozen suite, and a stand-in oracle."""

import ast
import warnings
from collections.abc import Collection
from pathlib import Path, PurePosixPath

from grader.spec.document import Entry
from grader.spec.model import OwnTests
from grader.spec.remarks import SpecError
from grader.spec.source import decoded_source, read_source
from reference.errors import GrammarError


class Companions:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.files: list[Path] = []
        self.texts: list[str] = []
        """Of those that are code or examples."""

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
        return self._code(entry)

    def _code(self, entry: Entry) -> str:
        path = self._path(entry)
        if not path.is_file():
            raise entry.error(f"there is no file {path}", entry.text())
        source = read_source(path)
        try:
            _require_python(source.text)
        except GrammarError as error:
            raise SpecError(source.place(error, 0)) from None
        self.files.append(path.relative_to(self.folder))
        self.texts.append(source.text)
        return source.text

    def glob(self, entry: Entry) -> list[Path]:
        pattern = self._path(entry).relative_to(self.folder).as_posix()
        try:
            found = [each for each in self.folder.glob(pattern) if each.is_file()]
        except ValueError as error:
            raise entry.error(f"this is no pattern of files: {error}", entry.text()) from None
        if not found:
            raise entry.error(f"no file in {self.folder} matches {pattern}", entry.text())
        return sorted((each.relative_to(self.folder) for each in found), key=Path.as_posix)

    def example(self, path: Path, entry: Entry, most_bytes: int) -> str:
        try:
            with (self.folder / path).open("rb") as file:
                data = file.read(most_bytes + 1)
        except OSError as error:
            raise entry.error(f"cannot read {path.as_posix()}: {error.strerror}") from None
        if len(data) > most_bytes:
            raise entry.error(f"{path.as_posix()} is over the limit of {most_bytes // 1024} KB")
        text = decoded_source(str(self.folder / path), data).text
        if path not in self.files:
            self.files.append(path)
            self.texts.append(text)
        return text

    def tests(self, entry: Entry, hidden: bool, taken: Collection[str]) -> OwnTests:
        """`taken` are the names that other checks have."""
        if not entry.text().strip().endswith(".py"):
            raise entry.error("tests are in a .py file", entry.text())
        names = [each.name for each in ast.parse(self._code(entry)).body if _is_test(each)]  # type: ignore[attr-defined]
        if not names:
            hint = "a test is a function whose name starts with `test`"
            raise entry.error("this file has no tests", entry.text(), hint)
        for name in (each for each in names if each in taken or names.count(each) > 1):
            raise entry.error(f"two checks have the name `{name}`", entry.text())
        return OwnTests(self.files[-1], tuple(names), hidden)

    def frozen(self, entry: Entry) -> Path:
        """It may have been deleted, which the result then says."""
        path = self._path(entry)
        self.files += [path.relative_to(self.folder)] * path.is_file()
        return path

    def solution_oracle(self, entry: Entry) -> Path:
        path = self._path(entry)
        found = sorted(path.rglob("*")) if path.is_dir() else [path]
        files = (each.relative_to(self.folder) for each in found if each.is_file())
        self.files += [each for each in files if "__pycache__" not in each.parts]
        return path


def _is_test(statement: ast.stmt) -> bool:
    if isinstance(statement, ast.ClassDef):
        return statement.name.startswith("Test") and any(map(_is_test, statement.body))
    if not isinstance(statement, ast.FunctionDef):
        return False
    is_fixture = any(
        "fixture" in ast.unparse(e).partition("(")[0] for e in statement.decorator_list
    )
    return statement.name.startswith("test") and not is_fixture


def _require_python(code: str) -> None:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            compile(code, "<adapter>", "exec")
    except (SyntaxError, ValueError) as error:
        problem, line = getattr(error, "msg", error), getattr(error, "lineno", 1)
        raise GrammarError(f"this is not valid Python: {problem}", line or 1) from None
