"""Functions that are called, or a script that is run again and again in one process."""

from typing import TYPE_CHECKING

from grader.languages.python.python_harness import PythonHarness
from grader.languages.registry import Language

if TYPE_CHECKING:
    from grader.languages.syntax import Syntax


def _syntax() -> "Syntax":
    from grader.languages.python.python_syntax import PythonSyntax

    return PythonSyntax()


LANGUAGE = Language(
    takes=lambda interface: not interface.program or interface.is_script,
    harness=lambda submission, assignment, cores: PythonHarness(submission, assignment),
    syntax=_syntax,
    counts_lines=True,
    uses_commands=False,
    has_wide_values=True,
)
