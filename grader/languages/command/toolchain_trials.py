"""Tries a program's compilers and runtimes on a trivial program, before a student is blamed."""

import re
import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from grader.languages.command.commands import tools_of
from grader.languages.harness import Harness
from grader.languages.machine import MachineError
from grader.spec.model import Assignment, Program
from grader.submission.files import Submission

NewHarness = Callable[[Submission, Assignment], Harness]

_C = '#include <stdio.h>\nint main(void) { return puts("") < 0; }'
_CPP = "#include <iostream>\nint main() { std::cout << 1; }"
# For each tool's name: a file, its text, and the arguments that build or run it.
_TRIVIAL = {
    r"cc|gcc|clang": ("t.c", _C, "-o t t.c"),
    r"c\+\+|g\+\+|clang\+\+": ("t.cpp", _CPP, "-o t t.cpp"),
    r"javac": ("T.java", "class T {}", "T.java"),
    r"java|scala|kotlinc": ("t", "", "-version"),
    r"ocamlopt|ocamlc": ("t.ml", "let () = ()", "-o t t.ml"),
    r"rustc": ("t.rs", "fn main() {}", "t.rs"),
    r"go": ("t.go", "package main\nfunc main() {}", "build t.go"),
    r"ghc": ("t.hs", "main = return ()", "t.hs"),
    r"make": ("Makefile", "all: ;", ""),
    r"ruby|node|perl|python3?|ocaml|lua|php": ("t.txt", "", "t.txt"),
    r"cargo|dune|cmake|racket|dotnet|mvn|gradle": ("t", "", "--version"),
}
_VERSION = r"(?:-[\d.]+)?"


def require_working_tools(
    new_harness: NewHarness, assignment: Assignment, build_output: str
) -> None:
    """A build through `make` names its compilers only in its output."""
    program = assignment.interface.program
    assert program
    for names, trivial in _TRIVIAL.items():
        stated = [
            e for e in tools_of(program) if re.fullmatch(f"({names}){_VERSION}", Path(e).stem)
        ]
        called = re.findall(rf"(?m)^(?:make\S*: )?((?:{names}){_VERSION})[ :]", build_output)
        for tool in dict.fromkeys([*(Path(each).name for each in stated), *called]):
            _try(new_harness, assignment, tool, *trivial)


def _try(
    new_harness: NewHarness, assignment: Assignment, tool: str, file: str, text: str, arguments: str
) -> None:
    command = f"{tool} {arguments}"
    interface = replace(assignment.interface, file=file, program=Program(command, command))
    with tempfile.TemporaryDirectory(prefix="rdgrade-", ignore_cleanup_errors=True) as folder:
        Path(folder, file).write_text(text + "\n")
        trivial = Submission(Path(folder).resolve(), file)
        with new_harness(trivial, replace(assignment, interface=interface)) as harness:
            failure = harness.load().failure
    if failure:
        said = failure.message.partition("\n")[0] or "it does not finish"
        raise MachineError(f"`{tool}` on this machine fails even on a trivial program: {said}")
