"""Loads a submission and runs batches of inputs on it, each in a fresh copy."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import Any, NamedTuple

from grader import UsageError
from grader.runner import commands, sandbox
from grader.runner.child import replies as say
from grader.runner.demos import failing_demo
from grader.runner.launcher import can_fork
from grader.runner.outcomes import GARBLED, Outcome, Place, Status, death, read_outcome, read_trace
from grader.runner.output import Output, request
from grader.runner.process import ChildProcess, SilenceError
from grader.runner.scratch import Scratch
from grader.runner.submission import Submission
from grader.spec.model import Assignment, Step, Task
from grader.storage import cache_folder

_BUILD_SECONDS = 60.0
_MAX_BREACH_LINES = 100_000
_MIN_LOAD_SECONDS = 3.0
_SILENCE_FACTOR = 10
"""The wall clock behind the child's own limits, for code that stops them from working."""
_MAX_DEMOS = 10


class Given(NamedTuple):
    """One case's input. Tokens or a tree that are given here are not made by the student's code."""

    text: str
    tokens: tuple[list[tuple[Any, ...]], tuple[int, ...] | None] | None = None
    """What each token is made from, and the end mark, if that follows."""
    tree: list[Any] | None = None
    """One plain value."""
    kind: str = ""
    effort: int = 1
    """Multiplies the CPU limit."""


@dataclass(frozen=True)
class Terms:
    """How one batch is run."""

    calls: tuple[Step, ...]
    """The step under test, after those of the student's stages that lead up to it."""
    haste: float = 1.0
    """Divides the time limits."""
    steps: int = 0
    """If set, lines are counted, and this many are allowed at first."""
    record: bool = False
    least_steps: int = 0
    """The allowance of lines adapts to the cases that finish, but not to below this."""


@dataclass(frozen=True)
class Loading:
    failure: Outcome | None
    demos: dict[str, int]
    files: list[str]
    """Those of the submission that were imported."""
    guessed_encoding: list[str]


class Runner:
    def __init__(self, submission: Submission, assignment: Assignment) -> None:
        self.submission, self.assignment = submission, assignment
        self.interface, self.limits = assignment.interface, assignment.limits
        self.protections: dict[str, bool] = {}
        self.breaches: dict[str, Place] = {}
        """Each forbidden tool, and where it was first used."""
        self.student_seconds = 0.0
        self._fork = can_fork()
        self._demos: dict[str, int] = {}
        self._child: ChildProcess | None = None
        self._is_built = False
        self._breach_lines = 0
        program = None if self.interface.is_python else self.interface.program
        self._tools = commands.tools_of(program) if program else []
        self.scratch = Scratch(submission, self._secrets)

    def __enter__(self) -> "Runner":
        return self

    def __exit__(self, *_: object) -> None:
        try:
            self._end_child()
        finally:
            self.scratch.remove()

    @cached_property
    def _secrets(self) -> tuple[Path, ...]:
        spec = self.assignment.path.absolute()
        solutions = [spec.parent / "solution", *filter(None, [self.assignment.stand_in])]
        solutions = [each.absolute() for each in solutions]
        beside = (spec.parent / each for each in self.assignment.companions)
        others = (each for each in beside if not any(map(each.is_relative_to, solutions)))
        return (spec, *solutions, *others, cache_folder().absolute())

    @cached_property
    def _home(self) -> Path:
        """Where the program runs. Python runs beside its file, wherever that lies."""
        main = self.scratch.work / self.submission.main
        if self.interface.is_python:
            return main.parent
        depth = len(Path(self.interface.file).parts) if self.submission.main else 0
        home = main.parents[depth - 1] if depth else main
        home = home if home.is_relative_to(self.scratch.work) else self.scratch.work
        # The commands know the file only by the name in the spec.
        if depth and not (wanted := home / self.interface.file).exists():
            wanted.parent.mkdir(parents=True, exist_ok=True)
            main.rename(wanted)
        return home

    @cached_property
    def _output(self) -> Output:
        return Output(
            self.interface, str(self._home), lambda name: bool(self.submission.source_lines(name))
        )

    def _end_child(self) -> None:
        if self._child:
            self._child.close()
            self._child = None

    def load(self) -> Loading:
        self._end_child()
        setup = self._setup()
        self._child = child = ChildProcess(self.scratch.root)
        child.send(setup)
        self._hear_start(child)
        try:
            line = self._line(
                child, _SILENCE_FACTOR * (_BUILD_SECONDS if setup["build"] else setup["seconds"])
            )
            failure = death(child.exit_code()) if line is None else read_outcome(line)
        except SilenceError:
            line, failure = None, death(None)
        if line and line[0] == say.LOADED:
            self._is_built = True
            return Loading(None, self._demos, *_two_lists(line[1:]))
        self._end_child()
        if line and line[0] == say.PRINTED and setup["build"]:
            return Loading(self._output.build_failure(line[1:]), {}, [], [])
        if line and line[0] == say.READS_INPUT:
            demo = next(iter(read_outcome(say.CRASHED + line[1:]).stack), None)
        else:
            demo = failing_demo(failure, self.submission)
        if demo and demo.file not in self._demos and len(self._demos) < _MAX_DEMOS:
            self._demos[demo.file] = demo.line
            return self.load()
        return Loading(failure, self._demos, [], [])

    def _setup(self) -> dict[str, Any]:
        interface, limits, scratch = self.interface, self.limits, self.scratch
        program = None if interface.is_python else interface.program
        environment = sandbox.environment(scratch.root)
        if program:
            environment |= commands.runtime_settings(limits.memory_mb, str(scratch.root))
        return {
            "scratch": str(scratch.root),
            "folder": str(scratch.work),
            "home": str(self._home),
            "file": str(scratch.work / self.submission.main),
            "environment": environment,
            "reach": sandbox.mode() != "off" and sandbox.reach(self._tools, self._secrets),
            "required": list(sandbox.PROTECTIONS) if sandbox.mode() == "require" else [],
            "demos": self._demos,
            "fork": self._fork,
            "seconds": max(_MIN_LOAD_SECONDS, limits.cpu_seconds, limits.wait_seconds),
            "memory": limits.memory_mb << 20,
            "output": limits.output_mb << 20,
            "adapter": interface.adapter,
            "fields": dict(interface.fields),
            "forbidden": interface.own_work.forbidden,
            "script": bool(interface.program and interface.program.is_script),
            "run": program and commands.as_arguments(program.run),
            "build": program and not self._is_built and commands.as_arguments(program.build),
            "protocol": bool(program and program.speaks_protocol),
        }

    def _hear_start(self, child: ChildProcess) -> None:
        """These lines come before any student code runs, so they can be trusted."""
        line = child.read_line(60) or ""
        if line[:1] != say.STARTED:
            raise RuntimeError("the process that runs student code did not start")
        held = json.loads(line[1:])
        self.protections = {name: bool(held.get(name)) for name in sandbox.PROTECTIONS}
        if sandbox.mode() == "require" and (gaps := sandbox.gaps_in_words(self.protections)):
            raise UsageError(f"the sandbox is required, but {gaps}")
        if self.interface.is_python and (line := child.read_line(60) or "") != say.STARTED:
            failure = read_outcome(say.CRASHED + line[1:])
            raise UsageError(f"the spec's adapter raises {failure.error}: {failure.message}")

    def _line(self, child: ChildProcess, patience: float) -> str | None:
        while (line := child.read_line(patience)) and line[0] == say.BREACH:
            self._breach_lines += 1
            if self._breach_lines > _MAX_BREACH_LINES:
                raise SilenceError
            breach = read_outcome(say.CRASHED + line[1:])
            if breach.stack and len(self.breaches) < _MAX_DEMOS:
                self.breaches.setdefault(breach.error[:100], breach.stack[-1])
        return line

    def run(self, terms: Terms, inputs: Sequence[Given]) -> list[Outcome]:
        """Outcomes for the first of `inputs`, and for the rest unless one ends the process."""
        if not self._child and (failure := self.load().failure):
            return [failure]
        assert self._child
        job = self._job(terms, inputs)
        self._child.send(job)
        outcomes: list[Outcome] = []
        patience = _SILENCE_FACTOR * max(
            job["cpu"] * max(e.effort for e in inputs), job["wait"], 0.5
        )
        try:
            ending = self._collect(self._child, terms.calls[-1], outcomes, len(inputs), patience)
        except SilenceError:
            ending = death(None)
            self._end_child()
        if len(outcomes) < len(inputs) and ending:
            outcomes.append(ending)
        return outcomes

    def _collect(
        self, child: ChildProcess, step: Step, outcomes: list[Outcome], count: int, patience: float
    ) -> Outcome | None:
        """Fill `outcomes`. Returns what to make of the next case, if the batch ended during it."""
        trace, gave_up = None, False
        read = partial(self._read, step) if self.interface.program or step.answers else read_outcome
        while (line := self._line(child, patience)) is not None:
            letter = line[:1]
            if letter == say.ENDED and self._fork and line[1:].lstrip("-").isdecimal():
                return None if gave_up else death(int(line[1:10]))
            if letter == say.GAVE_UP and outcomes and not gave_up:
                gave_up = True
            elif letter == say.TRACE and not trace:
                trace = read_trace(line[1:])
            elif len(outcomes) == count or (outcome := read(line)) is GARBLED:
                self._end_child()
                return GARBLED
            else:
                outcomes.append(outcome._replace(trace=trace) if trace else outcome)
                trace = None
        finished = gave_up or len(outcomes) == count
        ending = None if finished else death(child.exit_code())
        self._end_child()
        return ending

    def _read(self, step: Step, line: str) -> Outcome:
        if self.interface.program and line[:1] == say.PRINTED:
            outcome = self._output.outcome(step, line[1:])
        else:
            outcome = read_outcome(line)
            if outcome.status is Status.REJECTED and step.task is Task.ERRORS:
                return self._output.rejection(step, outcome.message)
        if not step.answers or outcome.status is not Status.RETURNED:
            return outcome
        yes, no = (json.dumps(each.casefold(), ensure_ascii=False) for each in step.answers)
        # True and False are the wrong answer where the spec asks for words.
        meanings = {yes: "true", no: "false", "true": '"True"', "false": '"False"'}
        return outcome._replace(value=meanings.get(outcome.value.casefold(), outcome.value))

    def _job(self, terms: Terms, inputs: Sequence[Given]) -> dict[str, Any]:
        step, form = terms.calls[-1], self.interface.token_format
        rejection, program, errors = (
            self.interface.rejection,
            self.interface.program,
            self.interface.errors,
        )
        if program:
            inputs = [
                Given(request(program, step, e.text, e.tree), effort=e.effort) for e in inputs
            ]
        efforts = [each.effort for each in inputs]
        cpu = self.limits.cpu_seconds / terms.haste
        return {
            "calls": [(each.task.value, each.needs, each.call) for each in terms.calls],
            "inputs": list(map(tuple, inputs)),
            # An exception that a script raises on purpose ends it with exit code 1.
            "raises": rejection.raises + ("Exception",) * bool(program and 1 in rejection.exits),
            "returns": rejection.returns,
            "exits": rejection.exits,
            "details": dict(errors.sources)
            if errors and step.task is Task.ERRORS and not program
            else {},
            "token_format": form and (form.parameters, form.token_call, form.end_call),
            "gives_rest": step.task in (Task.RULE, Task.HELPER),
            "gives_tokens": step.task is Task.TOKENS,
            "keeps_tokens": step.keeps_tokens,
            "cpu": cpu,
            "wait": self.limits.wait_seconds / terms.haste**2,
            "batch_seconds": 2 * self.limits.wait_seconds
            + cpu * (2 * max(efforts) + sum(efforts) / 20),
            "steps": terms.steps,
            "least_steps": terms.least_steps,
            "record": terms.record,
        }


def _two_lists(text: str) -> tuple[list[str], list[str]]:
    try:
        first, second = ([str(name) for name in names] for names in json.loads(text))
    except (ValueError, TypeError, RecursionError):
        return [], []
    return first, second
