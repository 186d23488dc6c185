"""Applies the instructor's decisions to the stored results, which gives the class."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from grader.classroom.course import Course
from grader.classroom.decisions import adjustments
from grader.classroom.decisions.adjustments import Adjustments, parse_adjustments, read_bytes
from grader.classroom.decisions.final_score import with_final_score
from grader.classroom.decisions.grounds import Grounds, changes
from grader.classroom.gradebook.particulars import absentees, moodle_extensions
from grader.classroom.records import Record
from grader.classroom.store import Store
from grader.classroom.students import Student
from grader.results.class_result import FAULT, MISSING, ClassResult, Standing
from reference.errors import did_you_mean


@dataclass(frozen=True)
class Decisions:
    data: bytes
    """The file that they were read from."""
    adjustments: Adjustments
    absentees: Sequence[Student]
    """Those with a row there and in the gradebook, who handed nothing in."""


def read_decisions(store: Store, course: Course) -> Decisions:
    present = [each.id for each in course.roster.students]
    departed = {*store.students("results"), *store.students("earlier")} - {*present}
    book, data = course.gradebook, read_bytes(store.folder)
    strangers: list[str] = []
    found: Mapping[str, Student | str] = {}

    def note(stranger: str) -> str:
        strangers.append(stranger)
        return stranger

    def find(stranger: str) -> str:
        if isinstance(other := found.get(stranger), Student):
            return other.id
        hint = f"that student's id here is `{other}`" if other else did_you_mean(stranger, present)
        raise ValueError(f"no student has the id `{stranger}`: {hint or 'see grades.csv'}")

    # The gradebook is searched once, for all the ids that the download lacks.
    known = [*present, *sorted(departed)]
    decided = parse_adjustments(data, course.columns, known, note)
    if book:
        gone = sorted(departed & decided.by_student.keys())
        found = absentees([*strangers, *gone], course.roster, book.table)
    if strangers:
        decided = parse_adjustments(data, course.columns, known, find)
    return Decisions(data, decided, [e for e in found.values() if isinstance(e, Student)])


def gather(
    course: Course, records: Mapping[str, Record], decisions: Decisions, grounds: Grounds
) -> ClassResult:
    standings = [
        _standing(course, each, records.get(each.id), decisions.adjustments, grounds)
        for each in course.roster.students
    ]
    for each in decisions.absentees:
        absent = Standing(each.id, "", MISSING, reason="Nothing is in the download.")
        standings.append(_standing(course, each, Record(absent), decisions.adjustments, {}))
    return ClassResult(
        course.assignment,
        course.suite,
        course.columns.out_of,
        course.roster.layout,
        tuple(standings),
        notes=course.roster.notes,
        manual=course.manual,
        lateness=course.policy.in_words(course.roster.layout),
        warnings=tuple(filter(None, _warnings(course, decisions.adjustments, standings))),
    )


def _standing(
    course: Course, student: Student, record: Record | None, decided: Adjustments, grounds: Grounds
) -> Standing:
    own, policy = decided.of(student.id), course.policy
    record = record or Record(Standing(student.id, "", FAULT, reason="Run `rdgrade grade` again."))
    stored = replace(record.standing, name=student.full_name or student.name)
    out_of = round((stored.max_score or course.points) + sum(course.manual.values()), 2)
    lateness = policy.judge(student, own.text("due"), out_of)
    standing = with_final_score(stored, own, lateness, course.manual, out_of)
    changed = tuple(changes(grounds.get(student.id, {}), record))
    cautions = [*standing.internal_errors, *standing.cautions, *changed]
    has_times = course.roster.layout != "Canvas"
    if policy.due and has_times and stored.checks and not (student.handed_in or own.text("due")):
        cautions.append("Nothing says when this was handed in, so it counts as on time.")
    if own.text("due") and not (policy.due or policy.rule):
        cautions.append("`due` changes no score, since the class has no --due or --late.")
    if own.text("file") != record.chosen and stored.status != MISSING:
        cautions.append("The choice of `file` takes effect on the next `rdgrade grade`.")
    return replace(standing, cautions=tuple(cautions), has_changed=bool(changed))


def _warnings(course: Course, decided: Adjustments, standings: list[Standing]) -> Iterator[str]:
    yield course.policy.double_deduction(course.roster.layout)
    scored = [e for e in standings if e.score is not None and not e.is_overridden]
    for name in course.manual:
        if unmarked := sum(each.marks[name] is None for each in scored):
            yield f"`{name}` is not marked yet for {unmarked:,}, and counts as 0 until it is."
    if unused := sorted(decided.by_student.keys() - {each.id for each in standings}):
        yield f"Not in the source, so their adjustments wait: {', '.join(unused)}."
    book = course.gradebook
    if course.policy.rule and book and (granted := ", ".join(moodle_extensions(book.table))):
        yield f"Moodle's extensions count only as `due` in {adjustments.NAME}: {granted}."
    if unread := ", ".join(decided.unread_columns):
        yield f"Not read in {adjustments.NAME}: {unread}. Head your own columns with `notes`."
    if decided.sheet.guessed:
        yield (
            f"{adjustments.NAME} is not Unicode, and was read as {decided.sheet.encoding}. "
            "If a comment looks wrong, save it as CSV UTF-8."
        )
