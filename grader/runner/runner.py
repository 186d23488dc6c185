"""Loads a submission and runs batches of inputs on it, each in a fresh copy."""

import json
import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from grader.runner.child import replies as say
from grader.runner.demos import failing_demo
from grader.runner.outcomes import GARBLED, Outcome, death, read_outcome, read_trace
from grader.runner.process import ChildProcess, SilenceError, new_child
from grader.runner.submission import Submission
from grader.spec.model import Interface, Limits, Step, Task

_MIN_LOAD_SECONDS = 3.0
_SILENCE_FACTOR = 10
"""The wall clock behind the child's own limits, for code that stops them from working."""
_MAX_DEMOS = 10


class Given(NamedTuple):
    """One case's input. Tokens or a tree that are given here are not made by the student's code."""

    text: str
    tokens: tuple[list[tuple[str, str]], bool] | None = None
    """Kinds and texts, and whether the end mark follows."""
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


def can_fork() -> bool:
    return hasattr(os, "fork") and not os.environ.get("RDGRADE_NO_FORK")


class Runner:
    def __init__(self, submission: Submission, interface: Interface, limits: Limits) -> None:
        self.submission = submission
        self.interface = interface
        self.limits = limits
        self._fork = can_fork()
        self._demos: dict[str, int] = {}
        self._child: ChildProcess | None = None

    def __enter__(self) -> "Runner":
        return self

    def __exit__(self, *_: object) -> None:
        self._end_child()

    def _end_child(self) -> None:
        if self._child:
            self._child.close()
            self._child = None

    def load(self) -> Loading:
        seconds = max(_MIN_LOAD_SECONDS, self.limits.cpu_seconds, self.limits.wait_seconds)
        self._end_child()
        self._child = child = new_child()
        child.send(
            {
                "folder": str(self.submission.folder),
                "file": str(self.submission.folder / self.submission.main),
                "demos": self._demos,
                "fork": self._fork,
                "seconds": seconds,
                "memory": self.limits.memory_mb << 20,
                "output": self.limits.output_mb << 20,
            }
        )
        try:
            # This comes before any student code runs, so its absence is our fault.
            if child.read_line(60) != say.STARTED:
                raise RuntimeError("the process that runs student code did not start")
            line = child.read_line(_SILENCE_FACTOR * seconds)
            failure = death(child.exit_code()) if line is None else read_outcome(line)
        except SilenceError:
            line, failure = None, death(None)
        if line and line[0] == say.LOADED:
            return Loading(None, self._demos, *_two_lists(line[1:]))
        self._end_child()
        if line and line[0] == say.READS_INPUT:
            demo = next(iter(read_outcome(say.CRASHED + line[1:]).stack), None)
        else:
            demo = failing_demo(failure, self.submission)
        if demo and demo.file not in self._demos and len(self._demos) < _MAX_DEMOS:
            self._demos[demo.file] = demo.line
            return self.load()
        return Loading(failure, self._demos, [], [])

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
            ending = self._collect(self._child, outcomes, len(inputs), patience)
        except SilenceError:
            ending = death(None)
            self._end_child()
        if len(outcomes) < len(inputs) and ending:
            outcomes.append(ending)
        return outcomes

    def _collect(
        self, child: ChildProcess, outcomes: list[Outcome], count: int, patience: float
    ) -> Outcome | None:
        """Fill `outcomes`. Returns what to make of the next case, if the batch ended during it."""
        trace, gave_up = None, False
        while (line := child.read_line(patience)) is not None:
            letter = line[:1]
            if letter == say.ENDED and self._fork and line[1:].lstrip("-").isdecimal():
                return None if gave_up else death(int(line[1:10]))
            if letter == say.GAVE_UP and outcomes and not gave_up:
                gave_up = True
            elif letter == say.TRACE and not trace:
                trace = read_trace(line[1:])
            elif len(outcomes) == count or (outcome := read_outcome(line)) is GARBLED:
                self._end_child()
                return GARBLED
            else:
                outcomes.append(outcome._replace(trace=trace) if trace else outcome)
                trace = None
        finished = gave_up or len(outcomes) == count
        ending = None if finished else death(child.exit_code())
        self._end_child()
        return ending

    def _job(self, terms: Terms, inputs: Sequence[Given]) -> dict[str, Any]:
        step, form = terms.calls[-1], self.interface.token_format
        efforts = [each.effort for each in inputs]
        cpu = self.limits.cpu_seconds / terms.haste
        return {
            "calls": [(each.task.value, each.needs, each.call) for each in terms.calls],
            "inputs": list(map(tuple, inputs)),
            "rejects": self.interface.rejects,
            "token_format": form and (form.token_call, form.end_call),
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
