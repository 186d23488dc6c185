"""A wrong text as a student reads it: the first line that differs, and a diff."""

from grader.spec.model import Step
from grader.values import plain
from grader.values import text_answers as text


def text_difference(step: Step, expected: str, actual: str) -> tuple[str, str, str] | None:
    """The expected line, the actual one, and what to add to the message."""
    wanted, given = plain.read(expected), plain.read(actual)
    if not step.compare or type(wanted) is not str or type(given) is not str:
        return None
    right, theirs = text.compared_lines(wanted, given, step.compare)
    if len(right) <= 1 and len(theirs) <= 1:
        return None
    at = text.first_differing_line(right, theirs)
    one, other = (e[at] or "an empty line" if e[at:] else "no more lines" for e in (right, theirs))
    heading = (
        " Expected and actual show only the first line that differs."
        " Below, - marks what is missing, and + what should not be there."
    )
    return one, other, "\n".join([heading, *text.diff(right, theirs)])
