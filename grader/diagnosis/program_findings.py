"""Shows a finding's input as a program: on lines, with the two outputs side by side."""

from dataclasses import replace

from grader.diagnosis.diagnoser import Cause
from grader.diagnosis.program_listing import listing
from grader.languages.outcomes import Status
from grader.results.result import Drawing, Finding
from grader.spec.model import Assignment, Step
from grader.suite.semantic.ideas import IDEAS, SKILLS
from grader.values import plain
from grader.values import text_answers as text
from grader.values.runs import read_run

_LINES_SHOWN, _LONGEST_LINE = 12, 60
_FAILS = "(a run-time error)"


def with_program(finding: Finding, cause: Cause, assignment: Assignment) -> Finding:
    case, outcome = cause.failure.case, cause.failure.outcome
    lines = listing(case.text, [each.text for each in assignment.oracle.tokenize(case.text)])
    if cause.step.recovers:
        return replace(finding, listing=lines, position=None)
    finding = _with_its_skill(replace(finding, listing=lines if lines[1:] else ()), cause)
    if outcome.status is Status.RETURNED:
        right, theirs = (_output(cause.step, each) for each in (case.expected or "", outcome.value))
        if right[1:] or theirs[1:]:
            at = text.first_differing_line(right, theirs)
            drawings = _marked(right, at), _marked(theirs, at)
            expected, actual = (e[at] if e[at:] else "no more" for e in (right, theirs))
            finding = replace(
                finding, drawings=drawings, draws_output=True, expected=expected, actual=actual
            )
    return finding


def _with_its_skill(finding: Finding, cause: Cause) -> Finding:
    if not cause.faults or finding.mistake != "wrong-value":
        return finding
    skill, keys = cause.faults[0].skill, cause.faults[0].keys
    title = f"{finding.title}: {skill.name}" if skill.id in SKILLS else finding.title
    # Where several ideas are blamed, the program that is shown may rest on any of them.
    questions = [words for idea, (_, words) in IDEAS.items() if keys == {f"shows {idea}"}]
    return replace(finding, title=title, next_step=" ".join([*questions, finding.next_step]))


def _output(step: Step, written: str) -> list[str]:
    run = read_run(written)
    value, lines = plain.read(run.value), run.printed.splitlines()
    if run.failed:
        return [*lines, _FAILS]
    if step.compare and type(value) is str:
        return value.splitlines()
    return lines + [f"returns {plain.show(value)}"] * (value is not None or not lines)


def _marked(lines: list[str], at: int) -> Drawing:
    start = max(at - _LINES_SHOWN // 2, 0)
    shown = list(enumerate([*lines, *["(no more)"] * (at == len(lines))]))[start:][:_LINES_SHOWN]
    return (("…", False),) * bool(start) + tuple((e[:_LONGEST_LINE], n == at) for n, e in shown)
