"""Joins what a run is told with what its folder remembers. Nothing is written here."""

import os
from dataclasses import dataclass, replace
from pathlib import Path

from grader import UsageError
from grader.classroom.commits import last_commit
from grader.classroom.course import Course, Export, Origin, kept_course
from grader.classroom.decisions import adjustments
from grader.classroom.decisions.adjustments import Adjustments
from grader.classroom.decisions.grounds import read_grounds
from grader.classroom.decisions.lateness import NONE
from grader.classroom.gradebook.csv_sheet import read_limited
from grader.classroom.gradebook.particulars import with_particulars
from grader.classroom.job import Job, task_for
from grader.classroom.lms.canvas_groups import read_groups, with_members
from grader.classroom.roster import PLAIN, Roster
from grader.classroom.store import Store
from grader.spec.model import Assignment
from grader.submission.finder import wanted_files
from grader.submission.limits import Allowance
from grader.submission.settling import find_chosen, possible_files, unpacked


@dataclass(frozen=True)
class Flags:
    """A run's flags. Each that is None stays as the folder remembers it."""

    source: Path
    due: str | None = None
    late: str | None = None
    gradebook: Path | None = None
    column: str | None = None
    groups: Path | None = None


def prepare(store: Store, assignment: Assignment, job: Job, roster: Roster, given: Flags) -> Course:
    before = kept_course(store) or Course(assignment.name)
    store.require_own(before.assignment)
    if clashes := sorted(assignment.manual.keys() & job.suite.points.keys()):
        raise UsageError(f"`{clashes[0]}` is a check, so it cannot be under `manual` too")
    policy, groups = before.policy.changed(given.due, given.late), before.groups
    if given.groups:
        groups = None if str(given.groups) == NONE else read_groups(given.groups)
    if groups is not None:
        roster = with_members(roster, groups)
    if policy.due and roster.layout == PLAIN:
        dated = [replace(e, handed_in=last_commit(e.files.path)) for e in roster.students]
        roster = replace(roster, students=dated)
    spec, source = os.path.abspath(assignment.path), os.path.abspath(given.source)
    course = Course(
        assignment.name,
        job.suite.fingerprint,
        job.max_score,
        assignment.manual,
        roster,
        (assignment.name, *(Path(name).stem for name in wanted_files(assignment))),
        policy,
        _export(given, before.export),
        groups,
        Origin(spec, source, job.suite.seed, job.mends, job.digest()),
        is_graded=False,
    )
    if book := course.gradebook:
        for written in (store.folder / book.copy_name, store.folder / "grades.csv"):
            if given.gradebook and os.path.exists(written) and written.samefile(given.gradebook):
                raise UsageError(
                    f"{written} would be replaced: move the gradebook out of that folder"
                )
        course = replace(course, roster=with_particulars(roster, book.table))
        if policy.due and roster.layout == "Moodle" and not given.gradebook:
            _require_current_times(store, course)
    policy.require_usable(roster.layout, course.roster.students)
    return course


def _export(given: Flags, before: Export | None) -> Export | None:
    if given.gradebook and str(given.gradebook) != NONE:
        data = read_limited(given.gradebook, f"the gradebook {given.gradebook}")
        return Export(given.gradebook.name, data, given.column)
    if before and not given.gradebook:
        return replace(before, column=given.column or before.column)
    if given.column:
        raise UsageError("--column names a column of --gradebook, which is not given")
    return None


def _require_current_times(store: Store, course: Course) -> None:
    """An old worksheet would pass work that was handed in again, and late, as on time."""
    for student in course.roster.students:
        record = store.record(student.id)
        if not record or record.work != task_for(student, "").work:
            raise UsageError(
                f"the work of {student.name or student.id} is new, and the worksheet that holds "
                "the times is from an earlier run: export it again, and give it to --gradebook"
            )


def require_chosen_files(
    store: Store, course: Course, decided: Adjustments, wanted: tuple[str, ...]
) -> None:
    """A file that was there when it was chosen may have gone with a new download. That is told."""
    grounds = read_grounds(store)
    for student in course.roster.students:
        own = decided.of(student.id)
        known = grounds.get(student.id, {}).get("file")
        if not (chosen := own.text("file")) or (known and known.cell == chosen):
            continue
        files = unpacked(task_for(student, "").files, Allowance())
        record = store.record(student.id)
        if not find_chosen(files, chosen) and not (record and record.chosen == chosen):
            choices = ", ".join(possible_files(files, wanted)[:10]) or "no code at all"
            raise UsageError(
                f"{adjustments.NAME}, row {own.row}: file `{chosen}` is not one file of "
                f"{student.id}'s, who handed in {choices}"
            )
