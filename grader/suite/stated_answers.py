"""Holds the oracle against a course's own test files, which catches a spec that misses it."""

import re
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from grader.languages.outcomes import Outcome, Status
from grader.languages.output import with_answer_read
from grader.languages.printed_answers import answer_in
from grader.spec.error_reports import WORDING
from grader.spec.model import Example, Printout, Step, Task
from grader.spec.remarks import SpecError
from grader.suite.answer_key import AnswerKey, UnjudgedError
from grader.values import plain, printed
from grader.values import text_answers as text

_HINT = "mend the spec, or leave this file out if it is beyond the assignment"


def confirm_example_files(answer_key: AnswerKey, examples: Iterable[Example]) -> None:
    steps = answer_key.assignment.interface.steps
    parsers = [step for step in steps if step.parses]
    stated = [each for each in examples if each.accepts is not None or each.outputs]
    for step in steps:
        answer_key.prepare(step, (each.text for each in stated))
    for example in stated:
        if example.accepts is not None:
            _confirm_verdict(answer_key, parsers[0] if parsers else None, example)
        for name, file, output in example.outputs:
            named = (step for step in steps if step.name == name)
            if not (own := next(named if name else reversed(parsers or steps[:1]), None)):
                raise _fault(answer_key, example, f"has an output for `{name}`, which is no stage")
            _confirm_output(answer_key, own, example, file, output)


def _fault(answer_key: AnswerKey, example: Example, problem: str) -> SpecError:
    assert example.file
    message = f"{example.file.as_posix()} {problem}"
    return answer_key.assignment.source.error(example.line, message, hint=_HINT)


def _why_rejected(answer_key: AnswerKey, example: Example) -> str:
    if not (error := answer_key.read(example.text).error):
        return "the solution rejects it"
    line = example.text.count("\n", 0, error.position) + 1
    return f"the grammar rejects its line {line}: {str(error).partition(': ')[2]}"


def _confirm_verdict(answer_key: AnswerKey, parser: Step | None, example: Example) -> None:
    try:
        accepts = answer_key.read(example.text).error is None
        if parser and answer_key.assignment.solution_oracle:
            accepts = answer_key.expected(parser, example.text) is not None
    except UnjudgedError:
        return
    if example.accepts and not accepts:
        why = _why_rejected(answer_key, example)
        raise _fault(answer_key, example, f"is said to be accepted, but {why}")
    if accepts and not example.accepts:
        raise _fault(answer_key, example, "is said to be rejected, but the grammar accepts it")


def _confirm_output(
    answer_key: AnswerKey, step: Step, example: Example, file: Path, output: str
) -> None:
    try:
        expected = answer_key.expected(step, example.text)
    except UnjudgedError:
        return
    if expected is None:
        return _confirm_rejection(answer_key, example, file, output)
    if step.prints_nothing or (step.task is Task.TOKENS and not step.compare):
        return
    if step.task is Task.ACCEPTS and not step.answers:
        step = replace(step, answers=("True", "False"))
    reader = replace(step, printout=step.printout or Printout(step.name))
    outcome = Outcome(Status.RETURNED, printed.as_wire(answer_in(reader, output)))
    wanted, given = plain.read(with_answer_read(step, outcome).value), plain.read(expected)
    if step.compare and type(wanted) is str:
        if text.same(wanted, given, step.compare):
            return
        lines = text.diff(*text.compared_lines(wanted, given, step.compare))
    else:
        is_tree = step.task is not Task.VALUE
        if plain.same(printed.flattened(wanted, is_tree), printed.flattened(given, is_tree)):
            return
        lines = text.diff([printed.show(wanted)], [printed.show(given)])
    problem = f"does not give {file.name}. Below, - is that file, and + the oracle:"
    raise _fault(answer_key, example, "\n    ".join([problem, *lines]))


def _confirm_rejection(answer_key: AnswerKey, example: Example, file: Path, output: str) -> None:
    """An output that is not said to be a rejection must look like one."""
    interface = answer_key.assignment.interface
    rejection, lines = interface.rejection, [line.strip() for line in output.split("\n")]
    says_so = any(re.search(each, output) for each in rejection.returns_like) or any(
        re.match(each, line) for each in rejection.prints for line in lines
    )
    says_no = any(step.answers and step.answers[1] in lines for step in interface.steps)
    if example.accepts is None and output.strip() and not (says_so or says_no):
        why = _why_rejected(answer_key, example)
        raise _fault(answer_key, example, f"has an answer in {file.name}, but {why}")
    reports = interface.stage(Task.ERRORS)
    if not (says_so and reports and interface.errors and interface.errors.wording):
        return
    try:
        report = dict(plain.items_of(plain.read(answer_key.expected(reports, example.text) or "")))
    except UnjudgedError:
        return
    wordings = plain.items_of(report[WORDING])
    if text.tidied(output) not in wordings:
        problem = f"is rejected with {wordings[0]!r}, but {file.name} has {text.tidied(output)!r}"
        raise _fault(answer_key, example, problem)
