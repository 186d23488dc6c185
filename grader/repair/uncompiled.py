"""For staff: the small edit that makes a file compile, and the score that it would then get."""

from collections.abc import Callable
from dataclasses import replace
from itertools import islice

from grader.languages.harness import Harness
from grader.languages.patch import unified_diff
from grader.languages.registry import language_of
from grader.languages.syntax import MOST_LINES
from grader.results.result import Finding
from grader.sandbox.scratch import Scratch
from grader.submission.files import Submission
from grader.submission.notebooks import is_notebook

_GRADED = 2


def with_compiling_fix(
    finding: Finding, harness: Harness, score: Callable[[Submission], float]
) -> Finding:
    submission, name = harness.submission, finding.file or ""
    lines, syntax = submission.source_lines(name), language_of(harness.interface).syntax
    if not syntax or is_notebook(name) or len(lines) > MOST_LINES:
        return finding
    source, scored = "\n".join(lines), list[tuple[float, str]]()
    for text in islice(syntax().compiling_versions(name, source), _GRADED):
        copy = Scratch(submission, harness.assignment)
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
