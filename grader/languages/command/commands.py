"""A program's `build` and `run` commands, and the tools that they need."""

import os
import re
import shlex
import shutil
import sys

from grader.languages.machine import MissingToolError
from grader.spec.model import Program
from grader.system.shell import needs_a_shell, without_quoted

_SEPARATORS = re.compile(r"&&|\|\||[;|\n]")
_CONDITIONS = ("if", "then", "elif", "else", "while", "until", "do", "!", "command")
_SHELL_WORDS = (
    *("cd", "exit", "export", "set", "unset", "ulimit", "umask", "read", "trap", "wait", "eval"),
    *("break", "continue", "for", "done", "fi", "case", "esac"),
)
_PYTHONS = ("python", "python3", "py")
_JAVA_OPTIONS = (
    "-XX:+UseSerialGC -XX:TieredStopAtLevel=1 -XX:-UsePerfData -XX:ActiveProcessorCount=1"
)


def as_arguments(command: str) -> list[str]:
    if command and needs_a_shell(command):
        return ["cmd", "/c", command] if os.name == "nt" else ["/bin/sh", "-c", command]
    words = shlex.split(command)
    # Many systems have no `python`, or one that only offers to install Python.
    return [sys.executable, *words[1:]] if words and words[0] in _PYTHONS else words


def tools_of(program: Program) -> list[str]:
    """The full path of each tool. One that is missing is the instructor's to install."""
    paths = []
    for part in _SEPARATORS.split(without_quoted("\n".join(program.commands))):
        words = [word for word in part.split() if "=" not in word and word != "exec"]
        tool = next((word for word in words if word not in _CONDITIONS), "")
        is_built = "/" in tool and not os.path.isabs(tool)
        if not re.fullmatch(r"[\w/][\w./+-]*", tool) or is_built or tool in _SHELL_WORDS:
            continue
        if path := shutil.which(tool) or (tool in _PYTHONS and sys.executable):
            paths.append(path)
        elif words[0] not in _CONDITIONS:
            language = f" in {program.language}" if program.language else ""
            raise MissingToolError(f"a submission{language} needs `{tool}`, which is not installed")
    return paths


def runtime_settings(memory_mb: int, scratch: str) -> dict[str, str]:
    """Java sizes its heap and its threads by the machine, and not by our limits."""
    options = f'{_JAVA_OPTIONS} -XX:MaxRAM={memory_mb}m "-Djava.io.tmpdir={scratch}"'
    return {"JAVA_TOOL_OPTIONS": f"{options} -Dfile.encoding=UTF-8"}
