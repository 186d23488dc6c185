"""A Python submission once it is imported, with the spec's adapter beside it."""

from __future__ import annotations

import builtins
import sys

from grader.languages.python.child.console import Screen
from grader.languages.python.child.failures import ADAPTER
from grader.languages.python.child.importing import StudentFiles
from grader.languages.python.child.patching import Patcher
from grader.languages.python.child.snapshot import Snapshot

TYPE_CHECKING = False
if TYPE_CHECKING:
    from re import Pattern
    from types import ModuleType
    from typing import Any

    from grader.languages.python.child.python_messages import PythonSetup


class Loaded:
    def __init__(self, setup: PythonSetup, files: StudentFiles, screen: Screen) -> None:
        self.setup, self.files, self.screen = setup, files, screen
        self.errors = screen
        """For stderr, which is kept apart where a function's printing is read."""
        self.printed_rejections = _patterns(setup["rejects_by_printing"])
        self.returned_rejections = _patterns(setup["rejects_by_returning"])
        self.adapter: dict[str, Any] = {}
        """The adapter's names, which the spec's calls can use."""
        self.snapshot: Snapshot | None = None
        self.patcher: Patcher | None = None

    def patch(self, patches: tuple[dict[str, str], list[bytes]] | None) -> None:
        if patches and not self.patcher:
            self.patcher = Patcher(self.files, self.reload, self.setup["script"])
        if self.patcher:
            self.patcher.apply(*patches or ({}, []))

    def reload(self, sources: dict[str, str]) -> None:
        """Imports the submission again, with `sources` in place of those files."""
        self.snapshot = None
        self.files.forget(sources)
        self.files.load(run=not self.setup["script"])
        adapter = sys.modules["rdgrade_adapter"]
        self.adapter = run_adapter(self.setup["adapter"], adapter, self.files)
        if not self.setup["script"]:
            self.adapter |= defined_elsewhere(self.setup["names"], self)


def _patterns(texts: tuple[str, ...]) -> list[Pattern[str]]:
    """Only a spec that has any pays for the import."""
    return [__import__("re").compile(each) for each in texts]


def defined_elsewhere(names: list[str], loaded: Loaded) -> dict[str, Any]:
    """The names in the spec's calls that the student keeps outside the main file."""
    files = loaded.files
    known = {*loaded.adapter, *vars(files.main), *vars(builtins)}
    wanted = [name for name in names if name not in known]
    missing = {name for name in wanted if not files.elsewhere(name)}
    if missing and (present := vars(files.main).keys() & names):
        files.import_definers(missing, present)
    return {name: values[0] for name in wanted if (values := files.elsewhere(name))}


def run_adapter(code: str, module: ModuleType, files: StudentFiles) -> dict[str, Any]:
    vars(module)["student"] = files.main
    exec(compile(code, ADAPTER, "exec", dont_inherit=True), vars(module))
    return {name: each for name, each in vars(module).items() if name[0] != "_" and code}
