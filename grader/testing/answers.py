"""The oracle and the submission as a test sees them: the same questions, and plain answers."""

import sys
from abc import ABC, abstractmethod
from typing import Any

from grader import UsageError
from grader.diagnosis.mistakes.other import hang_in_words
from grader.judge.comparing import is_rejection, is_right
from grader.judge.hang_budget import QUICK_HANGS
from grader.judge.judge import Judge
from grader.languages.harness import Harness
from grader.languages.outcomes import Outcome, Status
from grader.languages.request import Input, Request
from grader.spec.model import Assignment, Step, Task
from grader.suite.answer_key import AnswerKey, UnjudgedError
from grader.suite.cases import Case
from grader.values import plain

MAX_HANGS = 10
MAX_SECONDS = 60
"""Of the submission's CPU time in one test, so that a busy machine changes no grade."""

_EFFORT = 2
_STAGE_ORDER = (Task.ACCEPTS, Task.TREE, Task.PRODUCTIONS, Task.VALUE)


class Rejected(Exception):
    """The input is refused, in the way that the spec asks for."""


class RejectedByOracle(Rejected):
    pass


class NoAnswer(BaseException):
    """The submission crashed or hung. `pytest.raises(Exception)` must not take it for a refusal."""


def as_python(value: plain.Plain) -> Any:
    """Nodes become tuples that start with their label, whatever their class was."""
    tag, items = plain.tag_of(value), plain.items_of(value)
    if tag in ("", "other"):
        return plain.show(value) if tag else value
    made = [as_python(each) for each in items]
    try:
        return {"list": list, "dict": dict, "set": set}.get(tag, tuple)(made)
    except TypeError:
        return made  # A key was an object with a list in it.


class _Stages(ABC):
    def __init__(self, assignment: Assignment) -> None:
        self._interface = assignment.interface
        self._answer_key = AnswerKey.of(assignment)

    @abstractmethod
    def _answer(self, step: Step, text: str) -> Any: ...

    def _stage(self, task: Task) -> Step:
        if not (step := self._interface.stage(task)):
            raise UsageError(f"this assignment has no `{task.value}` stage")
        return step

    def tokens(self, text: str) -> Any:
        return self._answer(self._stage(Task.TOKENS), text)

    def tree(self, text: str) -> Any:
        return self._answer(self._stage(Task.TREE), text)

    def value(self, text: str) -> Any:
        return self._answer(self._stage(Task.VALUE), text)

    def accepts(self, text: str) -> bool:
        stages = filter(None, map(self._interface.stage, _STAGE_ORDER))
        step = next((each for each in stages if each.parses), None) or self._stage(Task.ACCEPTS)
        try:
            answer = self._answer(step, text)
        except Rejected:
            return False
        return answer is True if step.task is Task.ACCEPTS else True


class Reference(_Stages):
    """The `oracle` fixture."""

    def __repr__(self) -> str:
        return "oracle"

    def _answer(self, step: Step, text: str) -> Any:
        error = self._answer_key.read(text).error
        lexes = isinstance(self._answer_key.tokenize(text), list)
        if error and (step.task is not Task.TOKENS or not lexes):
            raise RejectedByOracle(f"the oracle rejects {text!r} {error}")
        solution_oracle = self._answer_key.assignment.solution_oracle
        if solution_oracle and not solution_oracle.exists() and step.task is not Task.TOKENS:
            raise UsageError("the `oracle` fixture needs the solution, which no release holds")
        try:
            expected = self._answer_key.expected(step, text)
        except UnjudgedError:
            if (
                hypothesis := sys.modules.get("hypothesis")
            ) and hypothesis.currently_in_test_context():
                hypothesis.reject()
            raise UsageError(f"the oracle has no one right {step.name} for {text!r}") from None
        if expected is None:
            raise RejectedByOracle(f"the oracle rejects {text!r}")
        return as_python(plain.read(expected))


class Contained(_Stages):
    """The `submission` fixture. Each call runs in a fresh copy, in the contained child."""

    def __init__(self, harness: Harness) -> None:
        super().__init__(harness.assignment)
        self._harness, self._judge = harness, Judge(self._answer_key, harness)
        self._outcomes: dict[tuple[Step, str], Outcome] = {}
        self.questions = 0
        self.start_test()

    def __repr__(self) -> str:
        return "submission"

    def start_test(self) -> None:
        self._hangs: list[str] = []
        self._seconds = 0.0

    @property
    def source(self) -> str:
        self.questions += 1
        return self._harness.submission.source(self._harness.submission.main)

    def eval(self, expression: str, text: str = "") -> Any:
        """The value of a Python expression in the student's module. It may use `text`."""
        if self._interface.program:
            raise UsageError("`submission.eval` cannot call into a program")
        try:
            compile(f"({expression}\n)", "<expression>", "eval")
        except SyntaxError as error:
            raise UsageError(f"{expression!r} is not valid Python: {error.msg}") from None
        return self._answer(Step("", Task.TREE, expression, ("text",), 0), text)

    def _answer(self, step: Step, text: str) -> Any:
        __tracebackhide__ = True
        if not isinstance(text, str):
            raise UsageError(f"an input is a str, not {text!r}")
        self.questions += 1
        # Hypothesis asks again, and must hear the same.
        if (step, text) not in self._outcomes:
            self._outcomes[step, text] = self._run(step, text)
        outcome = self._outcomes[step, text]
        said = ": ".join(filter(None, [outcome.error, outcome.message]))
        if is_rejection(step, outcome):
            raise Rejected(f"your code rejects {text!r}")
        if outcome.status is Status.HUNG:
            raise NoAnswer(f"your code {hang_in_words(outcome)}\non {text!r}")
        if outcome.status is not Status.RETURNED:
            place = "".join(f" at {each.file}:{each.line}" for each in outcome.stack[-1:])
            raise NoAnswer(f"{step.call} crashes{place}: {said}\non {text!r}")
        if step.task is Task.ACCEPTS and outcome.value != "true":
            raise NoAnswer(f"{step.call} says neither yes nor no to {text!r}")
        return as_python(plain.read(self._in_plain_form(step, text, outcome)))

    def _run(self, step: Step, text: str) -> Outcome:
        if len(self._hangs) >= MAX_HANGS:
            raise NoAnswer(f"your code hangs on many inputs, such as {min(self._hangs, key=len)!r}")
        if self._seconds > MAX_SECONDS:
            raise NoAnswer("your code is too slow, over many inputs together")
        calls = self._judge.own_calls(step)
        try:
            given = self._judge.given(calls, [Case(text, None, effort=_EFFORT)])
        except UnjudgedError:
            given = [Input(text)]
        before = self._harness.student_seconds
        outcome = self._harness.run(Request(calls), given)[0]
        self._seconds += self._harness.student_seconds - before
        self._hangs += [text] * (
            outcome.status is Status.HUNG and outcome.reason not in QUICK_HANGS
        )
        return outcome

    def _in_plain_form(self, step: Step, text: str, outcome: Outcome) -> str:
        """A test must not be stricter about the look of tokens and nodes than the spec is."""
        if step.name and (step.task is Task.TOKENS or '{"named":' in outcome.value):
            try:
                expected = self._answer_key.expected(step, text)
            except UnjudgedError:
                return outcome.value
            if expected and is_right(self._harness.assignment, step, expected, outcome):
                return expected
        return outcome.value
