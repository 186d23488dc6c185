"""Turns one student's files into their record and their page. This runs in the workers."""

import os
import tempfile
import traceback
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from grader import UsageError
from grader.classroom.job import Job, StudentTask
from grader.classroom.records import record_text
from grader.classroom.work import Work, work_bytes, work_of
from grader.judge.entry_points import EntryPoints
from grader.languages.command.commands import tools_of
from grader.languages.machine import MachineError, MissingToolError
from grader.pipeline import grade
from grader.report.html_pages import feedback_page
from grader.results.class_result import FAULT, GRADED, MISSING, REVIEW, Standing
from grader.results.result import Result
from grader.spec.model import Assignment
from grader.submission.archives import write_files
from grader.submission.files import UNNAMED
from grader.submission.finder import Choice, choose, language_without_main_file, wanted_files
from grader.submission.limits import Allowance, UnusableError
from grader.submission.settling import around, find_chosen, possible_files, unpacked
from grader.system.internal_errors import InternalErrors


@dataclass(frozen=True)
class Marked:
    record: bytes
    page: bytes
    work: bytes
    student_seconds: float = 0.0
    sandbox: Mapping[str, bool] = field(default_factory=dict)


def mark(task: StudentTask, job: Job, assignment: Assignment) -> Marked:
    allowance, errors = Allowance(skipped=list(task.links)), InternalErrors()
    notes, status, reason, result = list(task.notes), REVIEW, task.problem, None
    wanted, choice = wanted_files(assignment), None
    try:
        every = unpacked(task.files, Allowance()) if task.chosen else {}
        if chosen := find_chosen(every, task.chosen):
            notes.append(f"Your instructor chose {chosen} as the file to grade.")
        elif task.chosen:
            notes.append(f"Your instructor chose {task.chosen}, which is not in this submission.")
        if not (task.problem or task.files or task.links or task.notes):
            status, reason = MISSING, "No files were handed in."
        elif chosen or not task.problem:
            needs_main_file = not language_without_main_file(assignment)
            files = around(every, chosen, wanted) if chosen else task.files
            narrow = None if chosen else EntryPoints(assignment, job.suite)
            choice = choose(files, wanted, allowance, needs_main_file, narrow)
            notes += choice.notes
            graded, reason = _graded(choice, job, assignment, is_settled=bool(chosen))
            if not reason:
                status, result = GRADED, graded
                errors += graded.internal_errors
    except UnusableError as error:
        reason = str(error)
    except MachineError as error:
        if isinstance(error, MissingToolError) and _lacks_the_only_toolchain(assignment):
            raise
        # With no digest, it is tried again next time.
        reason, task = f"Not graded: {error}.", replace(task, digest="")
    except UsageError:
        raise
    except Exception as error:
        if os.environ.get("RDGRADE_DEBUG"):
            traceback.print_exc()
        return our_fault(task, job, f"{type(error).__name__}: {error}")
    if allowance.skipped:
        notes.append(f"Links and devices are not read: {', '.join(allowance.skipped[:5])}.")
    work = Work()
    with errors.caught("the keeping of a copy of this code"):
        if choice and result:
            choices = possible_files(every or choice.opened, wanted)
            work = work_of(choice.files, choice.main_in_layout, choices)
        else:
            every = unpacked(task.files, Allowance())
            work = work_of(every, choices=possible_files(every, wanted))
    standing = Standing(task.id, task.name, status, task.late, reason, tuple(notes))
    return _written(standing, result, task, job, work, errors)


def _graded(
    choice: Choice, job: Job, assignment: Assignment, is_settled: bool
) -> tuple[Result, str]:
    """The result, and why it should not stand, if there is a reason."""
    with tempfile.TemporaryDirectory(prefix="rdgrade-", ignore_cleanup_errors=True) as copy:
        (folder := Path(copy, UNNAMED)).mkdir()
        write_files(choice.files, folder)
        main = choice.main_in_layout
        result = grade(assignment, job.suite, folder, mend=job.mends, for_staff=True, main=main)
        for finding in result.findings:
            if finding.is_of_the_machine:
                return result, f"{finding.message} Install rdgrade in that Python, and grade again."
        # Code that loses its points to a forbidden tool has shown that it is the right file.
        forfeits = any(e.mistake == "forbidden-tool" and e.cost for e in result.findings)
        if result.score or forfeits or is_settled:
            return result, ""
        return result, _doubt(choice, result, folder, job, assignment)


def _lacks_the_only_toolchain(assignment: Assignment) -> bool:
    """Then nobody can be graded, and the run stops at once."""
    try:
        if assignment.interface.program and not assignment.alternatives:
            tools_of(assignment.interface.program)
    except MissingToolError:
        return True
    return False


def _doubt(choice: Choice, result: Result, folder: Path, job: Job, assignment: Assignment) -> str:
    """Why a score of 0 should not stand, if there is a reason."""
    if choice.doubtful:
        doubt = f"The only likely file, {choice.main}, earns nothing, so it may be the wrong one."
        return " ".join([doubt, *(f"{each.title}." for each in result.findings[:1])])
    untried = ""
    for rival in choice.rivals:
        try:
            if grade(assignment, job.suite, folder / rival).score:
                return f"{choice.main} earns nothing, but {rival} would earn marks."
        except MachineError as error:
            untried = f"{choice.main} earns nothing, and {rival} cannot be tried, since {error}"
    if untried:
        raise MachineError(untried)
    return ""


def our_fault(task: StudentTask, job: Job, cause: str) -> Marked:
    reason = f"A fault in rdgrade, which says nothing about the submission: {cause}"
    standing = Standing(task.id, task.name, FAULT, task.late, reason)
    errors, work = InternalErrors(), Work()
    with errors.caught("the keeping of a copy of this code"):
        work = work_of(task.files)
    return _written(standing, None, task, job, work, errors)


def _written(
    standing: Standing,
    result: Result | None,
    task: StudentTask,
    job: Job,
    work: Work,
    errors: InternalErrors,
) -> Marked:
    # With no page, the class's files are given one that has only the score.
    page = b""
    with errors.caught("the making of this student's page"):
        page = feedback_page(job.assignment, standing, result).encode()
    standing = replace(standing, internal_errors=tuple(errors))
    record = record_text(standing, result, job, task, page).encode()
    marked = Marked(record, page, work_bytes(work))
    if not result:
        return marked
    return replace(marked, student_seconds=result.student_seconds, sandbox=result.sandbox)
