"""From what a form sends to edits of adjustments.csv. Beside each field is the value it showed."""

from collections.abc import Mapping, Sequence

from grader.classroom.decisions.adjustments import Columns
from grader.classroom.decisions.editing import Edit
from grader.results.class_result import points_text


class FormError(Exception):
    """The message names the field."""


def edits_of_one(student: str, form: Mapping[str, str], columns: Columns) -> list[Edit]:
    return [
        Edit(student, name, _seen(form, name), _plain(columns, name, form[name]))
        for name in columns.names
        if name in form
    ]


def edits_of_many(students: Sequence[str], form: Mapping[str, str], columns: Columns) -> list[Edit]:
    """The comment and the points are added to what each student has."""
    comment, points = (_plain(columns, name, form.get(name, "")) for name in ("comment", "add"))
    if not students or not (comment or points):
        raise FormError("Tick at least one student, and give a comment or points.")
    edits = []
    for student in students:
        said, added = (_seen(form, f"{name}:{student}") for name in ("comment", "add"))
        if comment and f"\n{comment}\n" not in f"\n{said}\n":
            edits.append(Edit(student, "comment", said, f"{said}\n{comment}".strip()))
        if points:
            total = points_text(float(_plain(columns, "add", added) or 0) + float(points))
            edits.append(Edit(student, "add", added, _plain(columns, "add", total)))
    return edits


def _seen(form: Mapping[str, str], field: str) -> str:
    return form.get(f"was:{field}", "").replace("\r\n", "\n")


def _plain(columns: Columns, name: str, text: str) -> str:
    try:
        return columns.plain(name, text)
    except ValueError as error:
        raise FormError(f"{name} `{text}` {error}.") from None
