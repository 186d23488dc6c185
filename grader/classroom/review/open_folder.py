"""A results folder while it is being marked. The files are the only state, so others may edit."""

import functools
import threading
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from grader import UsageError
from grader.classroom import course as courses
from grader.classroom.course import Course, course_from_records, kept_course
from grader.classroom.decisions import adjustments
from grader.classroom.decisions.editing import Edit, with_edits
from grader.classroom.decisions.grounds import note_grounds, read_grounds
from grader.classroom.gathering import Decisions, gather, read_decisions
from grader.classroom.publishing import publish
from grader.classroom.records import Record
from grader.classroom.regrading import regrade
from grader.classroom.store import KEPT, ChangedError, existing_store, locked
from grader.results.class_result import MISSING, ClassResult

_TRIES = 3
UNFINISHED = (
    "The last `rdgrade grade` has not finished, so the grades are not written until it does."
)


@dataclass(frozen=True)
class View:
    course: Course
    decisions: Decisions
    result: ClassResult


class OpenFolder:
    def __init__(self, path: Path) -> None:
        self.store = existing_store(path)
        self._saving = threading.Lock()
        self._course_at = functools.lru_cache(1)(self._read_course)
        self._known_records: dict[str, tuple[object, Record | None]] = {}

    def view(self) -> View:
        course = self._course()
        decisions = read_decisions(self.store, course)
        # A cell that was edited by hand since it was last seen is a new decision.
        grounds = {
            student: {k: e for k, e in own.items() if e.cell == row.text(k)}
            for student, own in read_grounds(self.store).items()
            if (row := decisions.adjustments.of(student))
        }
        return View(course, decisions, gather(course, self._records(course), decisions, grounds))

    def save(self, edits: Sequence[Edit] = (), confirmed: Collection[str] = ()) -> list[str]:
        """Gives what there is to tell. If it raises, nothing was saved."""
        with self._saving, locked(self.store.folder):
            course = self._course()
            self._write(course, edits)
            try:
                return self._update_outputs(course, confirmed)
            except UsageError as error:
                return [f"The grades could not be written anew: {error}"]

    def _write(self, course: Course, edits: Sequence[Edit]) -> None:
        for _ in range(_TRIES):
            decisions = read_decisions(self.store, course)
            if (data := with_edits(decisions.adjustments, edits)) is None:
                return
            try:
                self.store.write(adjustments.NAME, [data], durable=True, was=decisions.data)
            except ChangedError:
                continue
            return
        raise UsageError(f"another program keeps changing {adjustments.NAME}")

    def _update_outputs(self, course: Course, confirmed: Collection[str]) -> list[str]:
        if not course.is_graded:
            return [UNFINISHED]
        decisions, told = read_decisions(self.store, course), []
        decided = decisions.adjustments
        if chosen := [
            student
            for student, record in self._records(course).items()
            if record.chosen != decided.of(student).text("file")
            and record.standing.status != MISSING
        ]:
            try:
                regrade(self.store, course, decided, chosen)
            except UsageError as error:
                told.append(f"Run `rdgrade grade` again to grade the chosen file: {error}")
        records = self._records(course)
        grounds = note_grounds(self.store, decided, records, confirmed)
        result = gather(course, records, decisions, grounds)
        published = publish(self.store, course, decisions, result)
        return [*told, *published.warnings[len(result.warnings) :]]

    def _course(self) -> Course:
        return self._course_at(self._stamp(f"{KEPT}/{courses.NAME}"))

    def _read_course(self, _stamp: object) -> Course:
        return kept_course(self.store) or course_from_records(self.store)

    def _records(self, course: Course) -> Mapping[str, Record]:
        known, records = self._known_records, {}
        for student in (each.id for each in course.roster.students):
            stamp = self._stamp(f"results/{student}.json")
            if student not in known or known[student][0] != stamp:
                known[student] = stamp, self.store.record(student)
            if record := known[student][1]:
                records[student] = record
        return records

    def _stamp(self, name: str) -> object:
        try:
            about = (self.store.folder / name).stat()
        except OSError:
            return None
        return about.st_ino, about.st_mtime_ns, about.st_size
