"""Loads a submission, and runs batches of inputs on copies of it."""

import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

from grader import UsageError
from grader.languages.machine import require_adapter_s_imports, require_libraries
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
from grader.languages.output import Output, with_answer_read, with_return_as_yes
from grader.languages.python.demos import failing_demo
from grader.languages.python.import_ways import ImportWay, import_ways
from grader.languages.request import CompiledPatches, Input, Request, job_for, secrets_of, setup_for
from grader.sandbox import policy
from grader.sandbox.child import replies as say
from grader.sandbox.launcher import can_fork
from grader.sandbox.process import ChildProcess, SilenceError
from grader.sandbox.scratch import Scratch
from grader.spec.model import Assignment, Step, Task
from grader.submission.files import Submission
from grader.values.wire import NodeShapes

_SILENCE_FACTOR = 10
"""The wall clock behind the child's own limits, for code that stops them from working."""
_MAY_BE_THE_WAY = ("ImportError", "ModuleNotFoundError", "AttributeError")
_MAX_DEMOS = 10
_MAX_BREACHES = 10
_MAX_BREACH_LINES = 100_000


@dataclass(frozen=True)
class Loading:
    failure: Outcome | None
    demos: dict[str, int]
    files: list[str]
    """Those of the submission that were imported."""
    guessed_encoding: list[str]


class Harness:
    def __init__(self, submission: Submission, assignment: Assignment) -> None:
        self.submission, self.assignment = submission, assignment
        self.interface = assignment.interface
        self.protections: dict[str, bool] = {}
        self.breaches: dict[str, Place] = {}
        """Each forbidden tool, and where it was first used."""
        self.student_seconds = 0.0
        self.isolates = False
        """Whether each input gets a fresh copy."""
        self._fork = can_fork()
        self._demos: dict[str, int] = {}
        self._child: ChildProcess | None = None
        self._has_live_copy = self._is_built = self._is_preloaded = False
        self._breach_lines = 0
        self._exits: dict[str, Outcome] = {}
        """For calls that end a fresh copy's process. Without a fork, it is dear to ask again."""
        self.scratch = Scratch(submission, self.interface, secrets_of(assignment))
        source = submission.source_lines(submission.main) if self.interface.is_python else []
        self.patches: CompiledPatches | None = None
        is_module = bool(self.interface.program and self.interface.program.is_module)
        self._import_ways = import_ways(self.scratch, "\n".join(source), is_module)
        self._started: dict[str, Any] | None = None
        self.yes_by_returning = False
        """Whether a recogniser's any answer is a yes, since it says no by raising."""
        self.stops_at_prompt = False
        """Whether a script's run ends where it has answered and asks for more."""
        self.hears_runs = True
        """Whether what an evaluator prints counts, beside the value that it returns."""
        self.node_shapes: dict[str, NodeShapes] = {}
        """For these steps, fields beyond the shapes are left out if they hold an annotation."""

    def __enter__(self) -> "Harness":
        return self

    def __exit__(self, *_: object) -> None:
        try:
            self._end_child()
        finally:
            self.scratch.remove()

    @contextmanager
    def patched(self, patches: CompiledPatches | None) -> Iterator[None]:
        before, self.patches = self.patches, patches
        try:
            yield
        finally:
            self.patches = before

    @cached_property
    def _output(self) -> Output:
        return Output(self.interface, self.scratch, self.submission)

    def _end_child(self) -> None:
        child, self._child, self._has_live_copy = self._child, None, False
        if child:
            child.close()

    def load(self) -> Loading:
        """Tries each way to import the main file, and keeps to the first that works."""
        failures = []
        for way in self._import_ways:
            loading = self._load(way)
            if not loading.failure:
                self._import_ways = [way]
                return loading
            # A way that gets past the imports has found the real fault.
            if loading.failure.error not in _MAY_BE_THE_WAY or not self.interface.is_python:
                return loading
            failures.append(loading)
        loading = failures[0]
        assert loading.failure
        if loading.failure.error == "ModuleNotFoundError" and self.interface.adapter:
            require_adapter_s_imports(loading.failure)
        return loading

    def start_loading(self) -> None:
        """Lets a build run while another runner's does. `load` waits for it."""
        self._started = self._start(self._import_ways[0])

    def _start(self, way: ImportWay) -> dict[str, Any]:
        self._end_child()
        setup = setup_for(self.assignment, self.scratch)
        setup |= {"demos": self._demos, "fork": self._fork, "import_way": tuple(way)}
        if self._is_built:
            setup["build"] = []
        self._child = ChildProcess(self.scratch.root)
        self._child.send(setup)
        return setup

    def _load(self, way: ImportWay) -> Loading:
        setup, self._started = self._started or self._start(way), None
        child = self._child
        assert child
        self._hear_start(child)
        patience = _SILENCE_FACTOR * (say.BUILD_SECONDS if setup["build"] else setup["seconds"])
        try:
            while (line := child.read_line(patience)) and line[0] == say.BREACH:
                self._note_breach(line)
            failure = death(child.exit_code()) if line is None else read_outcome(line)
        except SilenceError:
            line, failure = None, death(None)
        if line and line[0] == say.LOADED:
            self._is_built = True
            files, guessed, self._is_preloaded = _loaded(line[1:])
            return Loading(None, self._demos, files, guessed)
        self._end_child()
        if line and line[0] == say.PRINTED and setup["build"]:
            return Loading(self._output.build_failure(line[1:]), {}, [], [])
        if line and line[0] == say.READS_INPUT:
            demo = next(iter(read_outcome(say.CRASHED + line[1:]).stack), None)
        else:
            demo = failing_demo(failure, self.submission)
        if demo and demo.file not in self._demos and len(self._demos) < _MAX_DEMOS:
            self._demos[demo.file] = demo.line
            return self._load(way)
        return Loading(failure, self._demos, [], [])

    def _hear_start(self, child: ChildProcess) -> None:
        """These lines come before any student code runs, so they can be trusted."""
        line = child.read_line(60) or ""
        if line[:1] != say.STARTED:
            raise RuntimeError("the process that runs student code did not start")
        held = json.loads(line[1:])
        self.protections = {name: bool(held.get(name)) for name in policy.PROTECTIONS}
        if policy.mode() == "require" and (gaps := policy.gaps_in_words(self.protections)):
            raise UsageError(f"the sandbox is required, but {gaps}")
        require_libraries(held["lacks"])
        if self.interface.is_python and (line := child.read_line(60) or "") != say.STARTED:
            failure = read_outcome(say.CRASHED + line[1:])
            raise UsageError(f"the spec's adapter raises {failure.error}: {failure.message}")

    def _note_breach(self, line: str) -> None:
        self._breach_lines += 1
        if self._breach_lines > _MAX_BREACH_LINES:
            raise SilenceError
        breach = read_outcome(say.CRASHED + line[1:])
        if breach.stack and len(self.breaches) < _MAX_BREACHES:
            self.breaches.setdefault(breach.error[:100], breach.stack[-1])

    def run(self, request: Request, inputs: Sequence[Input]) -> list[Outcome]:
        """Outcomes for the first of `inputs`, and for the rest unless one ends the process."""
        if not self.isolates and not self._uses_preloaded(request):
            return self.send(request, inputs)()
        outcomes: list[Outcome] = []
        for each in inputs:
            outcomes += self.send(replace(request, fresh=True), [each])()
            if outcomes[-1].status is Status.HUNG:
                break
        return outcomes

    def _uses_preloaded(self, request: Request) -> bool:
        """A trace must have the lines that define things too, and an edit there needs a reload."""
        if self.patches:
            is_plain = not (self.patches.sources or request.cover or request.record)
            return self._is_preloaded and is_plain
        return self._is_preloaded and not request.steps

    def send(self, request: Request, inputs: Sequence[Input]) -> Callable[[], list[Outcome]]:
        """Starts a batch. Returns the function that waits for its outcomes."""
        if request.fresh and self._has_live_copy:
            self._refresh_copy()
        first = None if self._has_live_copy else (request.calls, inputs[0], self.patches)
        if first and self._exits and (known := self._exits.get(repr(first))):
            return lambda: [known]
        if not self._child and (failure := self.load().failure):
            return lambda: [failure]
        assert self._child
        job, step = job_for(self.assignment, self.scratch, request, inputs), request.calls[-1]
        shapes = self.node_shapes.get(step.name)
        job["preloaded"] = self._uses_preloaded(request)
        job["stops_at_prompt"] = self.stops_at_prompt
        job["patches"] = self.patches and tuple(self.patches)
        self._child.send(job | {"continues": self._has_live_copy, "shapes": shapes})
        self._has_live_copy = False
        return partial(self._outcomes, step, job, len(inputs), first)

    def _outcomes(
        self, step: Step, job: dict[str, Any], count: int, first: object
    ) -> list[Outcome]:
        assert self._child
        is_plain = not (
            self.interface.program or step.answers or step.printout or step.runs or step.recovers
        )
        read = read_outcome if is_plain else partial(self._read, step)
        outcomes: list[Outcome] = []
        patience = _SILENCE_FACTOR * max(job["cpu"] * job["most_effort"], job["wait"], 0.5)
        patience += _SILENCE_FACTOR * say.LONGEST_START * (not self.interface.is_python)
        try:
            ending = self._collect(self._child, read, outcomes, count, patience)
        except SilenceError:
            ending = death(None)
            self._end_child()
        if len(outcomes) < count and ending:
            if first and not outcomes and ending.message.startswith(EXITED):
                self._exits[repr(first)] = ending
            outcomes.append(ending)
        says_yes = self.yes_by_returning and step.task is Task.ACCEPTS
        return list(map(with_return_as_yes, outcomes)) if says_yes else outcomes

    def _refresh_copy(self) -> None:
        """The copy ends, unless it is still as it was loaded."""
        assert self._child
        # A job with no inputs, for the copy. If that has died, its parent passes over it.
        self._child.send({"continues": True})
        try:
            letter = (self._child.read_line(_SILENCE_FACTOR) or "")[:1]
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

    def _read(self, step: Step, line: str) -> Outcome:
        is_heard = self.interface.program or step.printout or step.runs or step.recovers
        if is_heard and line[:1] == say.PRINTED:
            return with_answer_read(step, self._output.outcome(step, line[1:], self.hears_runs))
        outcome = read_outcome(line)
        if outcome.status is Status.REJECTED and step.task is Task.ERRORS:
            return self._output.rejection(step, outcome.message)
        return with_answer_read(step, outcome)


def _is_integer(text: str) -> bool:
    return text.lstrip("-").isdecimal()


def _seconds(text: str) -> float:
    return float(text) if text.replace(".", "", 1).isdecimal() and len(text) < 30 else 0.0


def _loaded(text: str) -> tuple[list[str], list[str], bool]:
    try:
        files, guessed, is_preloaded = json.loads(text)
        return list(map(str, files)), list(map(str, guessed)), is_preloaded is True
    except (ValueError, TypeError, RecursionError):
        return [], [], False
