"""Writes all that follows from the class, so that no file disagrees with another."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from grader.classroom.course import Course
from grader.classroom.decisions import adjustments
from grader.classroom.feedback_zip import feedback_zip
from grader.classroom.gathering import Decisions
from grader.classroom.gradebook.filling import COPY_NAMES, fill
from grader.classroom.job import digest_of
from grader.classroom.store import Store
from grader.report.class_csv import grades_csv
from grader.report.html_pages import class_page, feedback_page, with_head
from grader.results.class_result import ClassResult, Standing
from grader.system.internal_errors import InternalErrors

_WRITTEN = "written.json"
_GRADES, _ZIP = "grades.csv", "feedback.zip"


def publish(store: Store, course: Course, decisions: Decisions, result: ClassResult) -> ClassResult:
    roster = replace(course.roster, students=[*course.roster.students, *decisions.absentees])
    pages, standings, errors = dict[str, bytes](), list[Standing](), InternalErrors()
    for standing in result.standings:
        own = InternalErrors()
        with own.caught("the writing of this student's page"):
            pages[standing.id] = _rewritten_page(store, course, standing)
        standings.append(
            replace(
                standing,
                cautions=(*own, *standing.cautions),
                internal_errors=(*standing.internal_errors, *own),
            )
        )
    result = replace(result, standings=tuple(standings))
    files = {_GRADES: grades_csv(result)}
    with errors.caught(f"the making of {_ZIP}"):
        files[_ZIP], notes = feedback_zip(roster, result, pages)
        result = replace(result, notes=(*result.notes, *notes))
    if book := course.gradebook:
        with errors.caught(f"the filling of {book.copy_name}"):
            files[book.copy_name], filling = fill(book, roster, result)
            result = replace(result, filling=filling)
    result = replace(result, warnings=(*result.warnings, *_replace_all(store, files)))
    with errors.caught("the making of index.html"):
        store.remove("index.html")
        store.write("index.html", (block.encode() for block in class_page(result)))
    return replace(result, internal_errors=tuple(errors))


def _rewritten_page(store: Store, course: Course, standing: Standing) -> bytes:
    name = f"feedback/{standing.id}.html"
    old = store.read(name)
    body = old or feedback_page(course.assignment, standing, None).encode()
    page = with_head(body, course.assignment, standing)
    if page != old:
        store.write_own(name, page)
    return page


def _replace_all(store: Store, files: Mapping[str, bytes]) -> Iterator[str]:
    """Says what was moved out of the way, since it holds something that cannot be made again."""
    written = store.kept(_WRITTEN)
    for name in (_GRADES, _ZIP, *COPY_NAMES):
        if not (old := store.read(name)) or old == files.get(name):
            continue
        if written and digest_of(old) in written.get("digests", ()):
            # Should we be stopped now, nothing stale is left to upload.
            if name != _GRADES:
                store.remove(name)
        elif written:
            yield (
                f"{name} was changed by hand, and is now {store.set_aside(name)}. "
                f"Only what is in {adjustments.NAME} lasts."
            )
        elif name in files:
            store.set_aside(name)
        else:
            yield f"{name} is from an earlier run, and is now {store.set_aside(name)}."
    digests = list(map(digest_of, files.values()))
    store.keep(_WRITTEN, {"digests": [*digests, digest_of(store.read(_GRADES))]}, durable=False)
    for name, data in files.items():
        store.write(name, [data])
    store.keep(_WRITTEN, {"digests": digests}, durable=False)
