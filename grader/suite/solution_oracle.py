"""Asks the instructor's solution, where the spec lets it stand in as the oracle."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager

from grader import UsageError
from grader.languages.harness import Harness
from grader.languages.machine import usable_cores
from grader.languages.outcomes import Outcome
from grader.languages.registry import harness_for, language_of
from grader.languages.request import Input, Request, Tracing
from grader.spec.model import Assignment, Step, Task
from grader.submission.limits import UnusableError
from grader.submission.opening import open_submission

_TIME_OF_A_TRIAL = 0.25


@contextmanager
def loaded_solution(assignment: Assignment) -> Iterator[Harness]:
    assert assignment.solution_oracle
    with ExitStack() as stack:
        try:
            solution, language = stack.enter_context(
                open_submission(assignment.solution_oracle, assignment)
            )
            harness = stack.enter_context(harness_for(solution, language, usable_cores()))
            if failure := harness.load().failure:
                raise UnusableError(f"{failure.error or failure.reason}: {failure.message}")
        except UnusableError as error:
            raise UsageError(
                f"the oracle, {assignment.solution_oracle}, cannot be run. {error}"
            ) from None
        yield harness


def solution_outcomes(
    harness: Harness, step: Step, inputs: Sequence[Input], metered: bool = False
) -> list[Outcome]:
    """If `metered`, an input may be a program that never ends, and gets a count of lines."""
    calls = calls_for(harness.assignment, step)
    request = Request(calls)
    if metered and language_of(harness.interface).counts_lines:
        request = Request(calls, tracing=Tracing.NEW_LINES)
    elif metered:
        # Our programs are over in an instant.
        request = Request(calls, _TIME_OF_A_TRIAL)
    outcomes: list[Outcome] = []
    while len(outcomes) < len(inputs):
        outcomes += harness.run(request, inputs[len(outcomes) :])
    return outcomes


def calls_for(assignment: Assignment, step: Step) -> tuple[Step, ...]:
    stages = (
        assignment.interface.stage(e) for e in (Task.TOKENS, Task.TREE) if e.value in step.needs
    )
    earlier = (call for stage in stages if stage for call in calls_for(assignment, stage))
    return (*dict.fromkeys(earlier), step)
