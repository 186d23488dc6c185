"""Grades whoever has no current result."""

import shutil
import sys
from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, field, replace
from typing import NoReturn

from tqdm import tqdm

from grader import UsageError
from grader.classroom.decisions.adjustments import Adjustments
from grader.classroom.job import Job, StudentTask, task_for
from grader.classroom.one_student import Marked, our_fault
from grader.classroom.records import Record, read_record
from grader.classroom.store import Store
from grader.classroom.students import Student
from grader.classroom.workers.scheduling import Pool, as_finished
from grader.system.internal_errors import InternalErrors

_BAR = "Grading {n_fmt}/{total_fmt} {bar} {remaining} left"


@dataclass
class Batch:
    records: dict[str, Record] = field(default_factory=dict)
    regraded: int = 0
    student_seconds: float = 0.0
    sandbox: dict[str, bool] = field(default_factory=dict)


def grade_students(
    job: Job,
    students: Sequence[Student],
    decided: Adjustments,
    store: Store,
    open_pool: Callable[[], AbstractContextManager[Pool]],
) -> Batch:
    digest, batch = job.digest(), Batch()

    def task(student: Student) -> StudentTask:
        return task_for(student, digest, decided.of(student.id).text("file"))

    for student in students:
        if record := store.record(student.id):
            if store.is_current(record, task(student).digest):
                batch.records[student.id] = record
            elif record.standing.score is not None:
                store.last_scores.setdefault(student.id, record.standing.score)
    stale = [student for student in students if student.id not in batch.records]
    if stale:
        with open_pool() as pool, _progress(len(stale)) as bar:
            for record, marked in _grade(map(task, stale), job, store, pool):
                batch.records[record.standing.id] = record
                batch.regraded += 1
                batch.student_seconds += marked.student_seconds
                for name, held in marked.sandbox.items():
                    batch.sandbox[name] = held and batch.sandbox.get(name, True)
                bar.update()
    return batch


def _grade(
    tasks: Iterable[StudentTask], job: Job, store: Store, pool: Pool
) -> Iterable[tuple[Record, Marked]]:
    for task, future in as_finished(tasks, pool):
        try:
            marked = future.result()
        except UsageError:
            raise
        except Exception as error:
            marked = our_fault(task, job, str(error) or type(error).__name__)
        record = read_record(marked.record)
        assert record
        errors = InternalErrors(record.standing.internal_errors)
        with errors.caught("the storing of this result"):
            store.save(task.id, marked.record, marked.page, marked.work)
        standing = replace(record.standing, internal_errors=tuple(errors))
        yield replace(record, standing=standing), marked


def _progress(total: int) -> "tqdm[NoReturn]":
    # A terminal may give its size as 0, and tqdm would then draw nothing.
    columns, lines = shutil.get_terminal_size()
    return tqdm(
        total=total,
        bar_format=_BAR,
        ncols=min(columns or 80, 80) - 1,
        nrows=lines or 24,
        # A log or a pipe gets no bar.
        disable=not sys.stderr.isatty(),
        # A few slow hangs should not swing the time left.
        smoothing=0,
        leave=False,
    )
