"""Spreads the cases of a program over the cores. Each core has its own copy of the folder."""

from collections.abc import Sequence
from dataclasses import replace

from grader.languages.command.command_harness import CommandHarness
from grader.languages.harness import Loading
from grader.languages.outcomes import Outcome, Status
from grader.languages.request import Input, Request
from grader.spec.model import Assignment
from grader.submission.files import Submission

_MOST_CORES = 16
"""Each may hold a build's memory."""
_CASES_IN_A_ROUND = 24
"""For each core. Replies wait in a pipe until the round ends, and a hang wastes the rest of it."""


def command_harness(submission: Submission, assignment: Assignment, cores: int) -> CommandHarness:
    if cores > 1 and assignment.interface.needs_a_process_a_case:
        return _ParallelHarness(submission, assignment, min(cores, _MOST_CORES))
    return CommandHarness(submission, assignment)


class _ParallelHarness(CommandHarness):
    """It gives the outcomes that one core would."""

    def __init__(self, submission: Submission, assignment: Assignment, cores: int) -> None:
        super().__init__(submission, assignment)
        self._cores = cores
        self._others: list[CommandHarness] = []

    def __exit__(self, *details: object) -> None:
        try:
            for other in self._others:
                other.__exit__()
        finally:
            super().__exit__(*details)

    def load(self) -> Loading:
        cores, self._cores = self._cores, 1
        for _ in range(cores - 1):
            self._others.append(CommandHarness(self.submission, self.assignment))
            self._others[-1].start_loading()
        loading = super().load()
        for other in self._others[:] if cores > 1 else ():
            if loading.failure or other.load().failure:
                self._others.remove(other)
                other.__exit__()
        return loading

    def run(self, request: Request, inputs: Sequence[Input]) -> list[Outcome]:
        harnesses = [self, *self._others][: len(inputs)]
        size = _CASES_IN_A_ROUND * len(harnesses)
        outcomes: list[Outcome] = []
        for start in range(0, len(inputs), size):
            batch = inputs[start : start + size]
            shares = [
                (e, batch[n :: len(harnesses)]) for n, e in enumerate(harnesses[: len(batch)])
            ]
            pending = [harness.send(request, share) for harness, share in shares]
            results = [collect() for collect in pending]
            for number in range(len(batch)):
                turn, owner = divmod(number, len(harnesses))
                if turn == len(results[owner]):
                    return outcomes
                outcomes.append(results[owner][turn])
                if outcomes[-1].status is Status.HUNG:
                    return outcomes
            request = replace(request, fresh=False)
        return outcomes
