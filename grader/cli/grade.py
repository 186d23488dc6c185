"""`rdgrade grade`: grade a whole class."""

import argparse
import sys
from contextlib import AbstractContextManager, ExitStack
from dataclasses import replace
from pathlib import Path

from grader import UsageError
from grader.classroom.batch import Batch, grade_students
from grader.classroom.course import Course, keep_course
from grader.classroom.decisions.grounds import note_grounds
from grader.classroom.gathering import gather, read_decisions
from grader.classroom.job import Job
from grader.classroom.preparing import Flags, prepare, require_chosen_files
from grader.classroom.publishing import publish
from grader.classroom.roster import call_roll
from grader.classroom.similar_work import similar_pairs
from grader.classroom.store import Store, open_store
from grader.classroom.workers.scheduling import Pool, all_cores, local_pool, orders_for
from grader.cli.arguments import add_assignment, add_no_mend, add_seed, is_work, wrong_order
from grader.cli.containment import add_sandbox, warn_of_gaps
from grader.cli.main import OUR_FAULT, complain
from grader.report.class_csv import similar_csv
from grader.report.class_text import class_summary
from grader.report.terminal import Terminal
from grader.results.class_result import ClassResult, Move
from grader.spec.loading import load_assignment
from grader.spec.model import Assignment
from grader.submission.finder import wanted_files
from grader.suite.cache import suite_for
from grader.system.internal_errors import InternalErrors


def declare(parser: argparse.ArgumentParser) -> None:
    add_assignment(parser)
    add = parser.add_argument
    add("source", metavar="SOURCE", type=Path, help="an LMS's zip, or a folder of submissions")
    add("--out", metavar="DIR", type=Path, required=True, help="the folder for the results")
    add("--jobs", metavar="N", type=_count, help="students at a time (default: one for each core)")
    add("--gradebook", metavar="FILE", type=Path, help="fill a copy of this exported gradebook")
    add("--column", metavar="NAME", help="the gradebook's column, if it cannot be told")
    add("--groups", metavar="FILE", type=Path, help="Canvas's export of the group set")
    add("--due", metavar="WHEN", help="the deadline, such as '2026-03-01 23:59 Europe/Paris'")
    add("--late", metavar="RULE", help="the penalty, such as 10%%/day,max=50%% or 5")
    add("--scheduler", metavar="ADDRESS", help="grade on this Dask cluster")
    add_no_mend(parser)
    add_seed(parser)
    add_sandbox(parser)
    parser.epilog = "DIR remembers --gradebook, --groups, --due and --late. `none` forgets one."


def _count(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise argparse.ArgumentTypeError("it must be a whole number, 1 or more")
    return int(text)


def run(options: argparse.Namespace) -> int:
    return OUR_FAULT if grade_and_report(options).has_internal_errors else 0


def grade_and_report(options: argparse.Namespace) -> ClassResult:
    if is_work(str(options.assignment)):
        raise wrong_order(
            "grade", str(options.source), options.assignment, "--out", str(options.out)
        )
    assignment = load_assignment(options.assignment)
    for warning in assignment.warnings:
        complain(str(warning))
    with ExitStack() as resources:
        # Whatever can be wrong with the call is found before anything is graded or written.
        roster = call_roll(options.source, wanted_files(assignment), resources)
        job = Job.of(assignment, suite_for(assignment, options.seed), not options.no_mend)
        given = Flags(**{name: getattr(options, name) for name in Flags.__annotations__})
        store = Store(options.out, assignment.name)
        course = prepare(store, assignment, job, roster, given)
        decisions = read_decisions(store, course)
        decided, students = decisions.adjustments, course.roster.students
        require_chosen_files(store, course, decided, wanted_files(assignment))

        store = resources.enter_context(open_store(options.out, assignment.name, options.source))
        keep_course(store, course)
        # A decision made since the last run was made on that run's work.
        note_grounds(store, decided, {e: r for e in decided.by_student if (r := store.record(e))})
        absent = {each.id for each in decisions.absentees}
        gone = store.set_aside_all_but({each.id for each in students}, absent)
        try:
            batch = grade_students(
                job, students, decided, store, lambda: _pool(options, job, assignment)
            )
        except KeyboardInterrupt:
            complain("Stopped. The results so far are kept, and the same command carries on.")
            raise
        warn_of_gaps(batch.sandbox)
        notes = [f"No longer in the source, so moved to earlier/: {', '.join(gone)}"] * bool(gone)
        if course.export and not options.gradebook:
            notes.append(
                f"The gradebook is {course.export.name} as an earlier run was given it. "
                "If its other columns have changed since, export it again for --gradebook."
            )
        result = _publish(store, replace(course, is_graded=True), batch, notes)
        # The scores are settled only once their moves have been told.
        sys.stdout.write(class_summary(result, options.out, Terminal.of(sys.stdout)))
        sys.stdout.flush()
        store.finish(result.standings)
        errors = _write_similar(store, course, batch, result)
    return replace(result, internal_errors=(*result.internal_errors, *errors))


def _publish(store: Store, course: Course, batch: Batch, notes: list[str]) -> ClassResult:
    # The file may have been edited while the class was graded.
    decisions = read_decisions(store, course)
    grounds = note_grounds(store, decisions.adjustments, batch.records)
    result, before = gather(course, batch.records, decisions, grounds), store.last_scores
    result = replace(
        result,
        notes=(*result.notes, *notes),
        regraded=batch.regraded,
        moves=tuple(
            Move(e, before[e.id]) for e in result.standings if before.get(e.id, e.score) != e.score
        ),
        student_seconds=batch.student_seconds,
        sandbox=batch.sandbox,
    )
    keep_course(store, course)
    return publish(store, course, decisions, result)


def _write_similar(store: Store, course: Course, batch: Batch, result: ClassResult) -> list[str]:
    """Last, since no grade waits on it. Returns the faults that it met."""
    errors = InternalErrors()
    try:
        with errors.caught("the making of similar.csv"):
            store.remove("similar.csv")
            pairs = similar_pairs(store, course, batch.records, errors)
            store.write("similar.csv", [similar_csv(result, pairs)])
    except UsageError as error:
        complain(f"Warning: there is no similar.csv: {error}")
    for sentence in errors:
        complain(f"Warning: {sentence}")
    return errors


def _pool(
    options: argparse.Namespace, job: Job, assignment: Assignment
) -> AbstractContextManager[Pool]:
    orders = orders_for(job, assignment.limits)
    if options.scheduler is None:
        return local_pool(orders, options.jobs or all_cores())
    from grader.classroom.workers.dask_pool import cluster_pool

    return cluster_pool(orders, options.scheduler, options.jobs, complain)
