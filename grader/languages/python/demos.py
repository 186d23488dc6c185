"""Tells demo code that fails on import from a file that is really broken."""

import ast
import re

from grader.languages.outcomes import Outcome, Place
from grader.languages.python.parsing import parsed
from grader.submission.files import Submission
from grader.submission.notebooks import is_notebook

_NEEDS_A_USER = re.compile(r"\b(argv|parse_args|unittest\.main)\b")
_DEFINITIONS = ast.FunctionDef | ast.ClassDef


def failing_demo(failure: Outcome, submission: Submission) -> Place | None:
    """The statement at fault, if it ends the program, needs a user, or only tries the code out."""
    statements = [n for n, place in enumerate(failure.stack) if place.function == "<module>"]
    if not statements:
        return None
    place = failure.stack[statements[-1]]
    module = parsed(submission.source(place.file))
    rest = [each for each in module.body if (each.end_lineno or 0) >= place.line] if module else []
    if not rest or isinstance(rest[0], _DEFINITIONS | ast.Import | ast.ImportFrom):
        return None
    if failure.error == "ModuleNotFoundError" and not is_notebook(place.file):
        return None
    # A notebook goes on after a cell that fails.
    if failure.error == "SystemExit" or is_notebook(place.file):
        return place
    statement = ast.unparse(rest[0])
    lacks_its_file = failure.error == "FileNotFoundError" and "open(" in statement
    if lacks_its_file or _NEEDS_A_USER.search(statement):
        return place
    calls_own_code = any(each.function.isidentifier() for each in failure.stack[statements[-1] :])
    return place if calls_own_code and not any(isinstance(e, _DEFINITIONS) for e in rest) else None
