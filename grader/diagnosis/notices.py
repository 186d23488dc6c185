"""Warnings about what was handed in, which cost no points."""

from collections.abc import Iterator
from dataclasses import replace

from grader.languages.harness import Harness
from grader.results.result import Result
from grader.sandbox.scratch import MAX_BYTES, MAX_FILES
from grader.spec.model import Assignment
from grader.submission.files import Submission
from grader.submission.opening import passed_over
from reference.errors import either


def of_the_copy(harness: Harness) -> Iterator[str]:
    if harness.submission.note:
        yield harness.submission.note
    if not harness.scratch.is_whole:
        yield (
            f"The folder has over {MAX_FILES:,} files or {MAX_BYTES >> 20} MB, so your code could "
            "see only those nearest to it. Give your work a folder of its own."
        )


def with_rivals_named(result: Result, submission: Submission, assignment: Assignment) -> Result:
    """A starter that was left in place earns nothing, and hides work in another language."""
    if result.score or not assignment.alternatives or submission.note:
        return result
    if not (rivals := passed_over(submission, assignment)):
        return result
    warning = (
        f"Only {submission.main} was graded. If your work is in {either(rivals[:5])}, "
        f"put that file in its place, and delete {submission.main}."
    )
    return replace(result, warnings=(*result.warnings, warning))
