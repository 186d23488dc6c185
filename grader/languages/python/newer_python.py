"""Code that fails only because this machine's Python is older than its author's."""

import re
import sys

from grader.languages.outcomes import Outcome
from grader.results.result import Finding
from grader.submission.files import Submission

# By minor version. Both tables follow "What's New in Python".
_SYNTAX = {
    11: r"^\s*except\s*\*",
    12: (
        r"^\s*type \w+(\[.*\])? *=|^\s*(async )?(def|class) \w+\["
        r"""|\b(?:r?f|fr)(["'])(?:(?!\4).)*?\{[^{}]*(\4|\\)[^{}]*\}"""
    ),
    14: r"^\s*except [\w.]+(, *[\w.]+)+ *:",
}
_LIBRARY = {
    11: (
        "tomllib typing.Self typing.Never typing.LiteralString typing.Required typing.NotRequired "
        "typing.Unpack typing.TypeVarTuple typing.assert_never typing.assert_type "
        "typing.dataclass_transform enum.StrEnum enum.ReprEnum enum.verify enum.member "
        "enum.nonmember datetime.UTC operator.call contextlib.chdir"
    ),
    12: "typing.override typing.TypeAliasType itertools.batched collections.abc.Buffer",
    13: "typing.ReadOnly typing.TypeIs typing.NoDefault warnings.deprecated copy.replace",
    14: "annotationlib string.templatelib",
}
_LAZY_ANNOTATIONS = 14


def newer_python_finding(failure: Outcome, submission: Submission) -> Finding | None:
    if not failure.stack:
        return None
    place, here = failure.stack[-1], sys.version_info.minor
    line = "".join(submission.source_lines(place.file)[place.line - 1 : place.line])
    if (needed := _version_needed(failure, line)) <= here:
        return None
    return Finding(
        "load-error",
        "Your code needs a newer Python",
        f"{place.file}:{place.line} is written for Python 3.{needed} or later, not for 3.{here}.",
        "Use a newer Python, or write that line as the older one needs. Nothing else was tested.",
        file=place.file,
        line=place.line,
        excerpt=((place.line, line.rstrip()[:160]),),
        is_of_the_machine=True,
    )


def _version_needed(failure: Outcome, line: str) -> int:
    """The minor version, or 0 where no later one would do better."""
    names = re.findall(r"'([\w.]+)'", failure.message)[:2]
    if failure.error == "SyntaxError":
        return next((e for e, pattern in _SYNTAX.items() if re.search(pattern, line[:500])), 0)
    if failure.error in ("ImportError", "ModuleNotFoundError", "AttributeError"):
        spellings = {".".join(names), ".".join(names[::-1])}
        return next((e for e, own in _LIBRARY.items() if spellings & {*own.split()}), 0)
    if failure.error == "NameError" and names and failure.stack[-1].function[:1].isupper():
        # A class names itself in an annotation of its own body.
        is_annotation = re.search(rf"(->|\w *:)[^=]*\b{re.escape(names[0])}\b", line[:500])
        return _LAZY_ANNOTATIONS if is_annotation and names[0] == failure.stack[-1].function else 0
    return 0
