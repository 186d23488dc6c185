"""Tells demo code that fails on import from a file that is really broken."""

import ast
import re
import warnings

from grader.runner.outcomes import Outcome, Place
from grader.runner.submission import Submission

_NEEDS_A_USER = re.compile(r"\b(argv|parse_args|open|unittest\.main)\b")


def failing_demo(failure: Outcome, submission: Submission) -> Place | None:
    """The statement at fault, if it follows all definitions and only tries them out."""
    statements = [n for n, place in enumerate(failure.stack) if place.function == "<module>"]
    if not statements:
        return None
    place = failure.stack[statements[-1]]
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            body = ast.parse("\n".join(submission.source_lines(place.file))).body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None
    rest = [each for each in body if (each.end_lineno or 0) >= place.line]
    if not rest or any(isinstance(each, ast.FunctionDef | ast.ClassDef) for each in rest):
        return None
    calls_own_code = any(each.function.isidentifier() for each in failure.stack[statements[-1] :])
    return place if calls_own_code or _NEEDS_A_USER.search(ast.unparse(rest[0])) else None
