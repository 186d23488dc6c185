"""Runs a Python script on one input as its command would, but in this process."""

from __future__ import annotations

import builtins
import contextlib
import io
import os
import sys
from _weakref import ref

from grader.languages.python.child.console import Screen
from grader.languages.python.child.prompts import Prompts
from grader.sandbox.child.case_files import MAX_PRINTED, CaseFiles
from grader.sandbox.child.processes import exit_now

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from grader.languages.python.child.importing import StudentFiles
    from grader.languages.python.child.python_messages import PythonSetup


class Script:
    def __init__(self, files: StudentFiles, screen: Screen, setup: PythonSetup) -> None:
        self.home, self.input_name, scratch = setup["home"], setup["input_file"], setup["scratch"]
        self.files, self.screen = files, screen
        self.errors = Screen(screen.limit, screen.flooded)
        screen.keeps = MAX_PRINTED
        # A real file, for scripts that use `open(0)`.
        mode = os.O_RDWR | os.O_CREAT | getattr(os, "O_BINARY", 0)
        self.input = os.open(os.path.join(scratch, "stdin"), mode, 0o600)
        self._plain_input, builtins.input = builtins.input, self._input
        self.prompts = Prompts(screen, self.errors, lambda: self._ended(0), files.names)
        self.last_request: EOFError | None = None
        self.process = os.getpid()
        self.ending: tuple[int, str, str] | None = None
        os._exit = self._exit_at_once  # type: ignore[assignment]
        self._plain_open = io.open
        self._opened: list[ref[Any]] = []

    def begin(self, arguments: tuple[str, ...], output_name: str, stops_at_prompt: bool) -> None:
        """For each batch, since each stage has its own command."""
        self.arguments = [self.files.path, *arguments]
        self.prompts.stops_once_answered = stops_at_prompt
        self.case_files = CaseFiles(self.home, self.input_name, output_name)
        if output_name:
            builtins.open = io.open = self._open

    def _open(self, *arguments: Any, **options: Any) -> Any:
        file = self._plain_open(*arguments, **options)
        if file.writable() and file.fileno() > 2:
            self._opened.append(ref(file))
        return file

    def _close_files(self) -> None:
        """As the end of a process does, for those that the script leaves open."""
        while self._opened:
            if file := self._opened.pop()():
                with contextlib.suppress(OSError, ValueError):
                    file.close()

    def written(self) -> str | None:
        if self._opened:
            # An object may write its last lines as it goes.
            vars(self.files.modules[0]).clear()
        self._close_files()
        return self.case_files.written()

    def run(self, text: str) -> tuple[int, str, str]:
        """The exit code, and what went to stdout and to stderr."""
        self._close_files()
        os.chdir(self.home)
        sys.argv[:] = self.arguments
        self._connect(self.case_files.prepare(text))
        self.ending = None
        self.prompts.begin()
        code: object = 0
        try:
            self.files.run_as_main()
        except SystemExit as ending:
            code = ending.code or 0
        except BaseException as error:
            if not self._early_ending and not (error is self.last_request and self.screen.size):
                raise
        finally:
            self.prompts.end()
        threading = sys.modules.get("threading")
        for thread in threading.enumerate() if threading else ():
            if threading and not thread.daemon and thread is not threading.current_thread():
                thread.join()
        return self._early_ending or self._ended(code)

    @property
    def _early_ending(self) -> tuple[int, str, str] | None:
        return self.ending or self.prompts.ending

    def _input(self, prompt: object = "") -> str:
        """A prompt is no part of the answer. To ask for more after answering is no crash."""
        self.prompts.has_prompted |= bool(prompt)
        try:
            return self._plain_input()
        except EOFError as error:
            with contextlib.suppress(ValueError, AttributeError):
                sys.stdout.flush()
            self.last_request = error if self.prompts.has_read else None
            raise

    def _exit_at_once(self, code: int) -> None:
        """`os._exit` ends one run. What an `except` does after it does not count."""
        if os.getpid() != self.process:
            exit_now(code)
        self.ending = self.ending or self._ended(code)
        raise SystemExit(code)

    def _ended(self, code: object) -> tuple[int, str, str]:
        if not isinstance(code, int):
            self.errors.write(f"{code}\n".encode("utf-8", "replace"))
        with contextlib.suppress(ValueError, AttributeError):
            sys.stdout.flush()
        out, errors = (each.kept.decode("utf-8", "replace") for each in (self.screen, self.errors))
        return int(code) % 256 if isinstance(code, int) else 1, out, errors

    def _connect(self, data: bytes) -> None:
        # The last run's stream may close descriptor 0 as it goes.
        sys.stdin = None
        if not self.input_name:
            os.lseek(self.input, 0, os.SEEK_SET)
            os.write(self.input, data)
            os.ftruncate(self.input, len(data))
            os.lseek(self.input, 0, os.SEEK_SET)
        os.dup2(self.input, 0)
        sys.stdin = self.prompts.stdin()
        self.errors.clear()
        self.errors.on_write = self.screen.on_write
        self.screen.connect("stdout")
        self.errors.connect("stderr")
