"""Imports a submission's files as Python itself would, in any encoding and without demos."""

from __future__ import annotations

import os
import sys
from importlib import machinery

from grader.system.decoding import decode_python

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from types import CodeType, FrameType, ModuleType, TracebackType
    from typing import Any

    Place = tuple[str, int, str]
    """A file of the submission, a line and a function."""


class StudentFiles:
    def __init__(
        self, folder: str, path: str, demos: dict[str, int], way: tuple[str, list[str], list[str]]
    ) -> None:
        self.folder, self.path = folder, path
        self.package, self._first, self._last = way
        self.demos = demos
        """For each file with demo code that cannot run here: the line of its first statement."""
        self.import_folders = list(dict.fromkeys([os.path.dirname(path), folder]))
        self.names: dict[str, str] = {}
        stem = os.path.splitext(os.path.basename(path))[0]
        own_name = stem.strip("_").replace(".", "_") or "submission"
        self.main = type(sys)(f"{self.package}.{own_name}" if self.package else own_name)
        self.main.__file__, self.main.__package__ = path, self.package
        self._main_has_run = False
        self.modules = [self.main]
        self.is_preloaded = False
        """Whether a script's other files are imported, and have met no input yet."""
        self.guessed_encoding: list[str] = []
        self._compiled: dict[str, CodeType] = {}
        self._edited: dict[str, str] = {}
        self.edit_code: Callable[[CodeType], CodeType] | None = None

    def prepare_imports(self) -> None:
        files = self

        class Loader(machinery.SourceFileLoader):
            def create_module(self, spec: machinery.ModuleSpec) -> ModuleType | None:
                # Under whatever name it is imported, there is one main module.
                return files.main if self.path == files.path and files.is_a_module else None

            def exec_module(self, module: ModuleType) -> None:
                if module is files.main:
                    return files._run_main_once()
                files.modules.append(module)
                exec(files.compile(self.path), vars(module))

        find = machinery.FileFinder.path_hook(
            (machinery.ExtensionFileLoader, machinery.EXTENSION_SUFFIXES),
            (Loader, machinery.SOURCE_SUFFIXES),
        )

        def find_in_submission(place: str) -> Any:
            if not self._holds(os.path.abspath(place)):
                raise ImportError(place)
            return find(place)

        self._forget_shadowed_modules(self._first[0])
        sys.path_hooks.insert(0, find_in_submission)
        sys.path_importer_cache.pop(self._first[0], None)
        sys.path[:] = dict.fromkeys([*self._first, *sys.path, *self._last])
        sys.argv[:] = [self.path]
        sys.dont_write_bytecode = True

    @property
    def is_a_module(self) -> bool:
        """A script runs as `__main__` instead, anew for each input."""
        return self.modules[0] is self.main

    def load(self, run: bool) -> None:
        self.compile(self.path)
        if run and self.package:
            __import__(self.package)
        if run:
            self._run_main_once()

    def forget(self, edited: dict[str, str]) -> None:
        """The next `load` starts anew, and reads `edited` in place of those files."""
        for path in {*edited, *self._edited}:
            self._compiled.pop(path, None)
        self._edited, self._main_has_run, self.is_preloaded = edited, False, False
        for module in self.modules:
            sys.modules.pop(module.__name__, None)
        if self.is_a_module:
            del self.modules[1:]
        names = vars(self.main)
        for name in [each for each in names if each[:2] != "__"]:
            del names[name]

    def _run_main_once(self) -> None:
        if not self._main_has_run:
            self._main_has_run = True
            sys.modules[self.main.__name__] = self.main
            exec(self.compile(self.path), vars(self.main))

    def elsewhere(self, name: str) -> list[Any]:
        """What another of its files defines under `name`, or else the file of that name."""
        beside = os.path.join(os.path.dirname(self.path), name)
        if (found := self.find(name)) or not os.path.isfile(f"{beside}.py"):
            return found
        full_name = f"{self.package}.{name}".lstrip(".")
        __import__(full_name)
        return [sys.modules[full_name]]

    def import_definers(self, missing: set[str], present: set[str]) -> None:
        """Imports the files that define `missing`, where only a `main.py` joins them to this one.

        A file that defines any of `present` too is another version, and not a part of this work.
        """
        root = self._first[0]
        for parent, folders, names in os.walk(os.path.join(root, self.package.partition(".")[0])):
            folders[:] = sorted(filter(str.isidentifier, folders)) if self.package else []
            stems = (each[:-3] for each in names if each.endswith(".py"))
            # The shortest name first, as `lexer` is before `lexer_old`.
            for stem in sorted(filter(str.isidentifier, stems), key=lambda e: (len(e), e)):
                path = os.path.join(parent, stem)
                defined = _definitions(f"{path}.py")
                if defined & missing and not defined & present:
                    try:
                        __import__(os.path.relpath(path, root).replace(os.sep, "."))
                    except (Exception, SystemExit):
                        continue  # It costs only the steps that need it.
                    missing = missing - defined

    def drop_modules(self) -> None:
        for module in self.modules[1:]:
            # A package without an `__init__.py` would keep its modules as attributes.
            name = module.__name__
            while name:
                sys.modules.pop(name, None)
                name = name.rpartition(".")[0]
        del self.modules[1:]

    def run_as_main(self) -> None:
        """As in a new process: the submission's other files are freshly imported too."""
        if not self.is_preloaded:
            self.drop_modules()
        self.is_preloaded = False
        main = sys.modules["__main__"] = type(sys)("__main__")
        main.__file__, main.__package__ = self.path, self.package or None
        self.modules[0] = main
        if self.package:
            __import__(self.package)
        exec(self.compile(self.path), vars(main))

    def _holds(self, place: str) -> bool:
        return (place + os.sep).startswith(os.path.dirname(self.folder) + os.sep)

    def _forget_shadowed_modules(self, home: str) -> None:
        """A student's own `grader.py` or `signal.py` is the one that they mean."""
        shadowed = {"grader", *(name[:-3] for name in os.listdir(home) if name.endswith(".py"))}
        shadowed.add(self.package.partition(".")[0])
        shadowed -= {*sys.builtin_module_names, "__main__", "os", "io", "abc", "codecs"}
        for name in [name for name in sys.modules if name.partition(".")[0] in shadowed]:
            del sys.modules[name]

    def compile(self, path: str) -> CodeType:
        if path not in self._compiled:
            self._compiled[path] = self._compile(path)
        return self.edit_code(self._compiled[path]) if self.edit_code else self._compiled[path]

    def source(self, path: str) -> str:
        with open(path, "rb") as file:
            source, guessed = decode_python(file.read())
        if guessed and self.names[path] not in self.guessed_encoding:
            self.guessed_encoding.append(self.names[path])
        return self._edited.get(path, source)

    def _compile(self, path: str) -> CodeType:
        name = self.names[path] = os.path.relpath(path, self.folder).replace(os.sep, "/")
        source = self.source(path)
        program = _without_demo(source, self.demos[name]) if name in self.demos else source
        return compile(program, path, "exec", dont_inherit=True, optimize=0)

    def stack(self, frame: FrameType | None) -> list[Place]:
        """The student's part of the stack, the outermost call first."""
        frames = []
        while frame:
            frames.append((frame, frame.f_lineno))
            frame = frame.f_back
        return self._places(frames[::-1])

    def traceback(self, entry: TracebackType | None) -> list[Place]:
        frames = []
        while entry:
            frames.append((entry.tb_frame, entry.tb_lineno))
            entry = entry.tb_next
        return self._places(frames)

    def _places(self, frames: list[tuple[FrameType, int]]) -> list[Place]:
        return [
            (self.names[frame.f_code.co_filename], line or 0, frame.f_code.co_name)
            for frame, line in frames
            if frame.f_code.co_filename in self.names
        ]

    def find(self, name: str) -> list[Any]:
        """What the submission calls `name`, in each of its files, the main one first."""
        return [vars(each)[name] for each in self.modules if name in vars(each)]


def _definitions(path: str) -> set[str]:
    """The functions and classes at the top of a file, found without running it."""
    try:
        with open(path, "rb") as file:
            lines = decode_python(file.read())[0].split("\n")
    except OSError:
        return set()
    heads = (line.partition(" ")[2] for line in lines if line.startswith(("def ", "class ")))
    return {head.replace(":", "(").partition("(")[0].strip() for head in heads}


def _without_demo(source: str, line: int) -> Any:
    """The module without the statement at `line`. Of what follows, only definitions stay."""
    import _ast as ast

    module: Any = compile(source, "", "exec", ast.PyCF_ONLY_AST)
    definitions = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef, ast.Import, ast.ImportFrom)
    kept = []
    for statement in module.body:
        if statement.end_lineno < line or isinstance(statement, definitions):
            kept.append(statement)
        elif statement.lineno > line and isinstance(statement, ast.Assign | ast.AnnAssign):
            # It may be a table that the parser needs, or it may use what the demo read.
            guard: Any = compile(
                "try: 0\nexcept BaseException: pass", "", "exec", ast.PyCF_ONLY_AST
            )
            guard.body[0].body = [statement]
            kept += guard.body
    module.body = kept
    return module
