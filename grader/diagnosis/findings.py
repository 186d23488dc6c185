"""Writes a cause, or a failure to load, as a finding that a student can read."""

import os
import re

from grader.diagnosis.catalogue import MISTAKES
from grader.diagnosis.diagnoser import Cause
from grader.diagnosis.mistakes.other import hang_in_words
from grader.diagnosis.program_findings import with_program
from grader.diagnosis.text_difference import text_difference
from grader.diagnosis.tree_drawing import draw, is_branching
from grader.judge.error_details import report_in_words
from grader.judge.node_labels import node_labels
from grader.languages.outcomes import ErrorKind, Outcome, Place, Status
from grader.languages.registry import language_of
from grader.results.result import Finding
from grader.spec.model import Assignment, Step, Task
from grader.submission.files import Submission
from grader.submission.finder import wanted_files
from grader.submission.limits import TooLargeError, UnusableError
from grader.suite.cases import NO_TOKENS, Case
from grader.suite.node_shapes import Unshaper
from grader.values import plain, printed
from grader.values.runs import is_run, read_run
from reference.errors import either

_LONGEST_VALUE = 400
_TALLEST_DRAWING = 40
_NO_SUCH_MODULE = re.compile(r"No module named '[^']*'")
_NOT_IMPORTED = "Your code cannot be loaded"


def finding_for(cause: Cause, assignment: Assignment, submission: Submission) -> Finding:
    step, diagnosis = cause.step, cause.diagnosis
    case, outcome = cause.failure.case, cause.failure.outcome
    skills = tuple(dict.fromkeys(each.skill.id for each in cause.faults))
    title = diagnosis.title or MISTAKES[diagnosis.mistake].title
    if outcome.status is Status.MISSING:
        words = title, diagnosis.message, diagnosis.next_step
        return Finding("load-error", *words, file=submission.main, check=step.name, skills=skills)
    expected = expected_in_words(assignment, step, case)
    actual = outcome_in_words(assignment, step, outcome)
    diff = ""
    if case.expected is not None and outcome.status is Status.RETURNED:
        expected, actual, diff = text_difference(step, case.expected, outcome.value) or (
            expected,
            actual,
            "",
        )
        expected, actual = _around_difference(expected, actual)
    place = diagnosis.place
    finding = Finding(
        diagnosis.mistake,
        title,
        diagnosis.message + diff,
        diagnosis.next_step,
        input=case.text,
        position=diagnosis.position,
        pointer=diagnosis.pointer,
        call=_call(step, case),
        expected=expected,
        actual=actual[: 2 * _LONGEST_VALUE],
        drawings=_drawings(assignment, step, case, outcome),
        explainable=step.task is not Task.HELPER and diagnosis.mistake != "state-leak",
        rule=diagnosis.rule and assignment.oracle.grammar.rule_text(diagnosis.rule),
        file=place.file if place else submission.main,
        line=place.line if place else None,
        excerpt=excerpt(submission, place),
        check=step.check_name(not cause.failure.is_good_input),
        skills=skills,
        is_line_a_guess=bool(place),
        blocks=any(each.blocks for each in cause.faults),
        printed=outcome.trace.printed if diagnosis.mistake == "error-swallowed" else "",
    )
    is_a_program = step.runs and case.expected is not None and diagnosis.position is None
    return with_program(finding, cause, assignment) if is_a_program or step.recovers else finding


def _call(step: Step, case: Case) -> str:
    if case.kind == NO_TOKENS:
        return f"{step.call}, where tokens is []"
    return f"{step.call}, where kind is {case.kind!r}" if case.kind else step.call


def _shown(assignment: Assignment, step: Step, wire: str) -> str:
    if step.runs and is_run(wire):
        run = read_run(wire)
        parts = [f"prints {run.printed!r}"] * bool(run.printed) + ["a run-time error"] * run.failed
        return ", then ".join(parts + [_shown(assignment, step, run.value)] * (run.value != "null"))
    value, nodes = plain.read(wire), node_labels(assignment, step)
    if step.task is Task.ERRORS:
        return report_in_words(value, is_right_answer=False)
    if step.answers and type(value) is bool:
        return repr(step.answers[not value])
    if step.answers and value in ("True", "False"):
        return str(value)  # The harness makes text of these, where the spec asks for words.
    if step.compare and type(value) is str:
        return value or "nothing"
    if step.prints_nothing:
        return "no error"
    if step.printout and step.task is Task.TOKENS and plain.tag_of(value) == "list":
        # The oracle's is a kind and a text, and the student's starts with the whole line.
        rows = plain.items_of(value)
        return ", ".join(repr(e[0] if " " in e[0] or not e[1:] else " ".join(e[:2])) for e in rows)
    if step.printout:
        return printed.show(value) or "nothing"
    if step.keeps_tokens and plain.tag_of(value) == "tuple" and len(value) == 2:
        return f"{plain.show(value[0], nodes)}, leaving {plain.show(value[1], nodes)}"
    return plain.show(value, nodes)


def expected_in_words(assignment: Assignment, step: Step, case: Case) -> str:
    if case.expected is not None and step.task is Task.ERRORS:
        return report_in_words(plain.read(case.expected), is_right_answer=True)
    if case.expected is not None:
        return _shown(assignment, step, case.expected)
    if step.task is Task.ACCEPTS and not step.prints_nothing:
        return _shown(assignment, step, "false")
    return assignment.interface.rejection.shown


def outcome_in_words(assignment: Assignment, step: Step, outcome: Outcome) -> str:
    if outcome.status is Status.RETURNED:
        return _shown(assignment, step, outcome.value)
    if outcome.status is Status.HUNG:
        return "no answer"
    if outcome.status is Status.REJECTED and not outcome.error:
        rejection = assignment.interface.rejection
        ways = rejection.raises, rejection.returns, rejection.returns_like, rejection.exits
        # A printed rejection is quoted whole, so its first words are not given twice.
        is_quoted = outcome.message and not any(ways)
        shown = "a rejection" if is_quoted else rejection.shown.partition(" or ")[0]
        return ": ".join(filter(None, [shown, outcome.message]))
    return ": ".join(filter(None, [outcome.error, outcome.message]))


def _around_difference(expected: str, actual: str) -> tuple[str, str]:
    """Long values lose what they share, and never the place where they part."""
    if max(len(expected), len(actual)) <= _LONGEST_VALUE:
        return expected, actual
    start = max(len(os.path.commonprefix([expected, actual])) - 60, 0)
    end = start + _LONGEST_VALUE
    one, other = (
        "…" * (start > 0) + e[start:end] + "…" * (len(e) > end) for e in (expected, actual)
    )
    return one, other


def _drawings(
    assignment: Assignment, step: Step, case: Case, outcome: Outcome
) -> tuple[tuple[tuple[str, bool], ...], ...]:
    if step.task is not Task.TREE or case.expected is None or outcome.status is not Status.RETURNED:
        return ()
    unshaped = Unshaper(assignment.interface.nodes)
    expected, actual = (unshaped(plain.read(each)) for each in (case.expected, outcome.value))
    if not is_branching(expected) or not is_branching(actual):
        return ()
    drawings = draw(expected, actual), draw(actual, expected)
    return drawings if max(map(len, drawings)) <= _TALLEST_DRAWING else ()


def excerpt(submission: Submission, place: Place | None) -> tuple[tuple[int, str], ...]:
    lines = submission.source_lines(place.file) if place else []
    if not place or not 0 < place.line <= len(lines):
        return ()
    numbers = range(max(place.line - 2, 1), place.line + 1)
    shown = [(number, lines[number - 1].expandtabs(4).rstrip()[:160]) for number in numbers]
    while len(shown) > 1 and not all(text for _, text in shown[:-1]):
        del shown[0]
    return tuple(shown)


def unusable_finding(error: UnusableError, assignment: Assignment) -> Finding:
    message = str(error)
    if isinstance(error, TooLargeError):
        next_step = "Hand in only your source code, without data, libraries or built files."
        return Finding("load-error", "Your submission is too large", message, next_step)
    wanted = either(wanted_files(assignment) or ["as the handout says"])
    next_step = f"Name your main file {wanted}, and give rdgrade that file or its folder."
    return Finding("load-error", "Your code cannot be found", message, next_step)


def load_finding(outcome: Outcome, submission: Submission, assignment: Assignment) -> Finding:
    place = outcome.stack[-1] if outcome.stack else None
    program = (
        assignment.interface.program if language_of(assignment.interface).uses_commands else None
    )
    guard = 'Move code that runs your parser under `if __name__ == "__main__":`.'
    if program:
        how = hang_in_words(outcome) if outcome.status is Status.HUNG else "fails"
        message = f"The build, `{program.build}`, {how}" + (
            f":\n{outcome.message}" if outcome.message else "."
        )
        next_step = "Run that command yourself, and mend the first error."
    elif outcome.status is Status.HUNG:
        message, next_step = (
            f"While it is being imported, your code {hang_in_words(outcome)}.",
            guard,
        )
    elif outcome.error_kind is ErrorKind.SYNTAX:
        message = f"Python cannot read the file: {outcome.message}."
        next_step = "Mend this line, or the one before it. Nothing can be tested until then."
    elif outcome.error_kind is ErrorKind.EXIT or not outcome.error:
        message, next_step = "The program ends while it is being imported.", guard
        message += f" ({outcome.message})" * (not outcome.error)
    elif outcome.error_kind is ErrorKind.NO_MODULE and _NO_SUCH_MODULE.fullmatch(outcome.message):
        name = outcome.message.split("'")[1]
        message = f"Your code imports `{name}`, which is neither installed nor among your files."
        next_step = (
            "If it is a library, ask your instructor whether you may use it: the grading machine "
            "must have it too. If it is a file of yours, hand that in as well."
        )
    else:
        message = f"Importing your code raises {outcome.error}: {outcome.message}"
        next_step = f"Run `python {submission.main}` to see it. {guard}"
        if outcome.error_kind is ErrorKind.NO_MODULE:
            next_step = "Check the name, and that you have handed in the file that defines it."
    return Finding(
        "load-error",
        "Your code cannot be built" if program else _NOT_IMPORTED,
        message,
        next_step,
        file=place.file if place else submission.main,
        line=place.line if place else None,
        excerpt=excerpt(submission, place),
        is_of_syntax=not program and outcome.error_kind is ErrorKind.SYNTAX,
    )
