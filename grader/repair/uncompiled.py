"""For staff: the small edit that makes a file compile, and the score that it would then get."""

from collections.abc import Callable
from dataclasses import replace
from itertools import islice

from grader.languages.harness import Harness
from grader.languages.python.parsing import parsed
from grader.languages.python.patched_code import MOST_LINES, unified_diff
from grader.languages.python.side_effects import SideEffects
from grader.languages.python.sites import SourceFile
from grader.languages.python.syntax_slips import compiling_versions
from grader.languages.request import secrets_of
from grader.results.result import Finding
from grader.sandbox.scratch import Scratch
from grader.submission.files import Submission
from grader.submission.notebooks import is_notebook

_GRADED = 2


def with_compiling_fix(
    finding: Finding, harness: Harness, score: Callable[[Submission], float]
) -> Finding:
    submission, name = harness.submission, finding.file or ""
    lines = submission.source_lines(name)
    if is_notebook(name) or len(lines) > MOST_LINES:
        return finding
    source, scored = "\n".join(lines), list[tuple[float, str]]()
    harmless = (each for each in compiling_versions(source) if _stays_inside(name, lines, each))
    for text in islice(harmless, _GRADED):
        copy = Scratch(submission, harness.interface, secrets_of(harness.assignment))
        try:
            (copy.work / name).write_bytes(text.encode("utf-8-sig", "replace"))
            scored.append((score(Submission(copy.work, submission.main)), text))
        finally:
            copy.remove()
    if not scored:
        return finding
    best, text = max(scored, key=lambda each: each[0])
    fix = unified_diff(name, source, text)
    return replace(finding, fix=fix, edit="a slip in Python's syntax", score_if_fixed=best)


def _stays_inside(name: str, before: list[str], text: str) -> bool:
    line = next(n for n, each in enumerate(text.split("\n"), 1) if each != before[n - 1])
    tree = parsed(text)
    if not tree:
        return False
    return all(line not in e.lines for e in SideEffects([SourceFile(name, text, tree)]).closed)
