"""A submission in the sandbox: the conversation that each language's harness has with it."""

import json
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TYPE_CHECKING, ClassVar

from grader import UsageError
from grader.languages import CHILD_MODULES
from grader.languages.machine import require_libraries
from grader.languages.outcomes import (
    EXITED,
    GARBLED,
    OUTCOME_LETTERS,
    Outcome,
    Place,
    Status,
    death,
    leading_outcomes,
    read_outcome,
    read_trace,
)
from grader.languages.output import Output, program_input, with_answer_read, with_return_as_yes
from grader.languages.request import Input, Inputs, Request
from grader.results.result import Finding
from grader.sandbox import policy
from grader.sandbox.child import replies as say
from grader.sandbox.launcher import can_fork
from grader.sandbox.process import ChildProcess, SilenceError
from grader.sandbox.scratch import Scratch, secrets_of
from grader.spec.model import Assignment, Task
from grader.submission.files import Submission

if TYPE_CHECKING:
    from grader.sandbox.child.messages import Job, Setup

SILENCE_FACTOR = 10
"""The wall clock behind the child's own limits, for code that stops them from working."""

_MAX_BREACHES = 10
_MAX_BREACH_LINES = 100_000


@dataclass(frozen=True)
class Loading:
    failure: Outcome | None
    warnings: Sequence[str] = ()


class Harness(ABC):
    child_module: ClassVar[str]
    seconds_to_start: ClassVar[float] = 0
    """How long a case may rightly keep silent, beside its limits."""

    def __init__(self, submission: Submission, assignment: Assignment, scratch: Scratch) -> None:
        self.submission, self.assignment, self.scratch = submission, assignment, scratch
        self.interface = assignment.interface
        self.files: Sequence[str] = ()
        """Once it is loaded: those of the submission whose code runs, where that is known."""
        self.protections: dict[str, bool] = {}
        self.breaches: dict[str, Place] = {}
        """Each forbidden tool that was met as the code ran, and where."""
        self.student_seconds = 0.0
        self._fork = can_fork()
        self._child: ChildProcess | None = None
        self._has_live_copy = False
        self._breach_lines = 0
        self._exits: dict[str, Outcome] = {}
        """For calls that end a fresh copy's process. Without a fork, it is dear to ask again."""

    @abstractmethod
    def load(self) -> Loading:
        """Builds or imports the submission, with `_start`, `_hear_start` and `_hear_loading`."""

    @abstractmethod
    def mismatch(self, failure: Outcome) -> Finding | None:
        """For work that earns nothing: what shows that this machine is the cause, if anything.

        Raises MachineError where no submission could do better.
        """

    def forbidden_uses(self) -> dict[str, Place]:
        return self.breaches

    def __enter__(self) -> "Harness":
        return self

    def __exit__(self, *_: object) -> None:
        try:
            self._end_child()
        finally:
            self.scratch.remove()

    @cached_property
    def _output(self) -> Output:
        return Output(self.interface, self.scratch, self.submission)

    def _end_child(self) -> None:
        child, self._child, self._has_live_copy = self._child, None, False
        if child:
            child.close()

    def _setup(self, tools: Sequence[str] = ()) -> "Setup":
        """`tools` are the programs that it may start."""
        assignment, mode, program = self.assignment, policy.mode(), self.interface.program
        return {
            "module": self.child_module,
            "scratch": str(self.scratch.root),
            "home": str(self.scratch.home),
            "input_file": program.input_file if program else "",
            "environment": policy.environment(self.scratch.root),
            "reach": None if mode == "off" else policy.reach(tools, secrets_of(assignment)),
            "required": list(policy.PROTECTIONS) if mode == "require" else [],
            "requires": assignment.requires,
            "memory": assignment.limits.memory_mb << 20,
            "stack": 0,
            "output": assignment.limits.output_mb << 20,
            "fork": self._fork,
        }

    def _job(self, request: Request, inputs: Inputs) -> "Job":
        limits, printout = self.assignment.limits, request.calls[-1].printout
        return {
            "continues": self._has_live_copy,
            "inputs": inputs.packed,
            "output_file": printout.file if printout else "",
            "cpu": limits.cpu_seconds * request.time_scale,
            "wait": limits.wait_seconds * request.time_scale**2,
        }

    def _start(self, setup: "Setup") -> None:
        self._end_child()
        self._child = ChildProcess(self.scratch.root, CHILD_MODULES)
        self._child.send(setup)

    def _hear_start(self) -> ChildProcess:
        """This line comes before any student code runs, so it can be trusted."""
        assert self._child
        line = self._child.read_line(60) or ""
        if line[:1] != say.STARTED:
            raise RuntimeError("the process that runs student code did not start")
        held = json.loads(line[1:])
        self.protections = {name: bool(held.get(name)) for name in policy.PROTECTIONS}
        if policy.mode() == "require" and (gaps := policy.gaps_in_words(self.protections)):
            raise UsageError(f"the sandbox is required, but {gaps}")
        require_libraries(held["lacks"])
        return self._child

    def _hear_loading(self, seconds: float) -> tuple[str, Outcome]:
        """The line that ends the loading and, unless that is LOADED, the failure that it means."""
        assert self._child
        try:
            while (line := self._child.read_line(seconds)) and line[0] == say.BREACH:
                self._note_breach(line)
            failure = death(self._child.exit_code()) if line is None else read_outcome(line)
        except SilenceError:
            line, failure = None, death(None)
        if not line or line[0] != say.LOADED:
            self._end_child()
        return line or "", failure

    def _note_breach(self, line: str) -> None:
        self._breach_lines += 1
        if self._breach_lines > _MAX_BREACH_LINES:
            raise SilenceError
        breach = read_outcome(say.CRASHED + line[1:])
        if breach.stack and len(self.breaches) < _MAX_BREACHES:
            self.breaches.setdefault(breach.error[:100], breach.stack[-1])

    def run(self, request: Request, inputs: Sequence[Input]) -> list[Outcome]:
        """Outcomes for the first of `inputs`, and for the rest unless one ends the process."""
        return self.send(request, inputs)()

    def send(self, request: Request, inputs: Sequence[Input]) -> Callable[[], list[Outcome]]:
        """Starts a batch. Returns the function that waits for its outcomes."""
        if request.fresh and self._has_live_copy:
            self._refresh_copy()
        first = None if self._has_live_copy else (request.calls, inputs[0], request.patch)
        if first and self._exits and (known := self._exits.get(repr(first))):
            return lambda: [known]
        if not self._child and (failure := self.load().failure):
            return lambda: [failure]
        assert self._child
        if self.interface.program:
            as_text = partial(program_input, self.interface, request.calls[-1])
            inputs = [Input(as_text(each.text, each.tree), effort=each.effort) for each in inputs]
        batch = inputs if isinstance(inputs, Inputs) else Inputs(inputs)
        self._child.send(job := self._job(request, batch))
        self._has_live_copy = False
        seconds = max(job["cpu"] * batch.efforts[0], job["wait"], 0.5) + self.seconds_to_start
        return partial(self._outcomes, request, len(batch), SILENCE_FACTOR * seconds, first)

    def _outcomes(
        self, request: Request, count: int, patience: float, first: object
    ) -> list[Outcome]:
        assert self._child
        step = request.calls[-1]
        is_plain = not (
            self.interface.program or step.answers or step.printout or step.runs or step.recovers
        )
        read = read_outcome if is_plain else partial(self._read, request)
        outcomes: list[Outcome] = []
        try:
            ending = self._collect(self._child, read, outcomes, count, patience)
        except SilenceError:
            ending = death(None)
            self._end_child()
        if len(outcomes) < count and ending:
            if first and not outcomes and ending.message.startswith(EXITED):
                self._exits[repr(first)] = ending
            outcomes.append(ending)
        says_yes = request.habits.yes_by_returning and step.task is Task.ACCEPTS
        return list(map(with_return_as_yes, outcomes)) if says_yes else outcomes

    def _refresh_copy(self) -> None:
        """The copy ends, unless it is still as it was loaded."""
        assert self._child
        # A job with no inputs, for the copy. If that has died, its parent passes over it.
        self._child.send({"continues": True, "inputs": None})
        try:
            letter = (self._child.read_line(SILENCE_FACTOR) or "")[:1]
        except SilenceError:
            letter = ""
        self._has_live_copy = letter == say.UNCHANGED
        if not self._has_live_copy and not (self._fork and letter == say.ENDED):
            self._end_child()

    def _collect(
        self,
        child: ChildProcess,
        read: Callable[[str], Outcome],
        outcomes: list[Outcome],
        count: int,
        patience: float,
    ) -> Outcome | None:
        """Fill `outcomes`. Returns what to make of the next case, if the batch ended during it."""
        trace, gave_up = None, False
        while (line := child.read_line(patience)) is not None:
            letter = line[:1]
            if letter in OUTCOME_LETTERS and len(outcomes) < count:
                if (outcome := read(line)) is GARBLED:
                    break
                outcomes.append(outcome._replace(trace=trace) if trace else outcome)
                trace = None
                if read is read_outcome:
                    outcomes += (more := leading_outcomes(child.lines, count - len(outcomes)))
                    del child.lines[: len(more)]
            elif letter == say.DONE and outcomes:
                self._has_live_copy = True
                self.student_seconds += _seconds(line[1:])
                return None
            elif letter == say.ENDED and (self._fork or gave_up) and _is_integer(line[1:]):
                return None if gave_up else death(int(line[1:10]))
            elif letter == say.GAVE_UP and outcomes and not gave_up:
                gave_up = True
            elif letter == say.TRACE and not trace:
                trace = read_trace(line[1:])
            elif letter == say.BREACH:
                self._note_breach(line)
            else:
                break
        finished = gave_up or len(outcomes) == count
        ending = GARBLED if line is not None else None if finished else death(child.exit_code())
        self._end_child()
        return ending

    def _read(self, request: Request, line: str) -> Outcome:
        step, hears_runs = request.calls[-1], request.habits.hears_runs
        is_heard = self.interface.program or step.printout or step.runs or step.recovers
        if is_heard and line[:1] == say.PRINTED:
            return with_answer_read(step, self._output.outcome(step, line[1:], hears_runs))
        outcome = read_outcome(line)
        if outcome.status is Status.REJECTED and step.task is Task.ERRORS:
            return self._output.rejection(step, outcome.message)
        return with_answer_read(step, outcome)


def _is_integer(text: str) -> bool:
    return text.lstrip("-").isdecimal()


def _seconds(text: str) -> float:
    return float(text) if text.replace(".", "", 1).isdecimal() and len(text) < 30 else 0.0
