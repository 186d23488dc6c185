"""What a program is given, and what its exit code and its output come to."""

import json
import re
from collections.abc import Callable
from typing import Any

from grader.languages.outcomes import GARBLED, MALFORMED, Outcome, Place, Status, signal_name
from grader.languages.printed_answers import answer_in
from grader.languages.reported_lines import lines_reported
from grader.sandbox.scratch import Scratch
from grader.spec.model import Interface, Step, Task
from grader.submission.files import Submission
from grader.values import printed, wire
from grader.values.runs import Run

_OVERFLOW = re.compile(
    r"Stack_overflow|StackOverflow|SystemStackError|stack level too deep|RecursionError"
    r"|Maximum call stack size|overflowed its stack|stack overflow|Stack overflow"
)
_NO_MEMORY = re.compile(r"OutOfMemoryError|Out_of_memory|NoMemoryError|out of memory|bad_alloc")
_EXCEPTION = re.compile(r"\b[A-Z]\w*(?:Error|Exception|_failure|_argument|_found)\b|\bFailure\b")
_PLACE = re.compile(r"([\w./-]{1,200}\.\w{1,5})(?::|\", lines? )(\d{1,7})")
_NOT_THE_STUDENT_S = re.compile(r"^(NOTE: )?Picked up \w+_OPTIONS.*\n", re.MULTILINE)
_ESCAPES = str.maketrans({"\\": "\\\\", "\n": "\\n", "\r": "\\r"})
_KEPT_CHARACTERS = 300
_KEPT_LINES_OF_A_BUILD = 12


def program_input(interface: Interface, step: Step, text: str, tree: list[Any] | None) -> str:
    program = interface.program
    assert program
    if not program.speaks_protocol:
        return text + "\n" * program.one_line
    # An error report comes from the same request as the stage that parses.
    asked = next(each.task.value for each in interface.steps if each.call == step.call)
    return f"{asked} {(printed.show(tree[0]) if tree else text).translate(_ESCAPES)}"


def with_answer_read(step: Step, outcome: Outcome) -> Outcome:
    """The spec's words for yes and no become true and false, which are no answer by themselves."""
    if not step.answers or outcome.status is not Status.RETURNED:
        return outcome
    yes, no = (json.dumps(each.casefold(), ensure_ascii=False) for each in step.answers)
    meanings = {"true": '"True"', "false": '"False"', yes: "true", no: "false"}
    for word, meaning in zip(step.answers, ("true", "false"), strict=True):
        # As in `answers: [1, 0]` and `answers: [None, False]`.
        meanings[printed.as_wire(printed.atom(word)).casefold()] = meaning
    return outcome._replace(value=meanings.get(outcome.value.casefold(), outcome.value))


def with_return_as_yes(outcome: Outcome) -> Outcome:
    is_yes = outcome.status is Status.RETURNED and outcome.value != "false"
    return outcome._replace(value="true") if is_yes else outcome


class Output:
    def __init__(self, interface: Interface, scratch: Scratch, submission: Submission) -> None:
        self.interface, self.program = interface, interface.program
        self.scratch, self.submission = scratch, submission

    def outcome(self, step: Step, line: str, hears_runs: bool = True) -> Outcome:
        try:
            ending = json.loads(line)
            if step.runs and "reply" not in ending and (failed := self._failure(step, ending)):
                printed_before = failed.printed if hears_runs or step.printout else ""
                return Outcome(Status.RETURNED, failed._replace(printed=printed_before).written)
            if step.recovers and not self.program:
                return lines_reported(ending["reports"])
            if not self.program and not step.printout:
                run = Run(str(ending["value"]), str(ending["out"]) * hears_runs)
                return Outcome(Status.RETURNED, run.written)
            if not self.program:
                return self._answer(step, str(ending["out"]))
            if "reply" in ending:
                return self._reply(step, str(ending["reply"]))
            return self._ending(step, ending)
        except MALFORMED:
            return GARBLED

    def _failure(self, step: Step, ending: dict[str, Any]) -> Run | None:
        """If the run ended in a run-time error. Its message is no part of what was printed."""
        if not (failure := self.interface.failure):
            return None
        code, lines = int(ending.get("code", 0)), str(ending["out"]).split("\n")
        said = [*lines, *str(ending.get("errors", "")).split("\n")]
        says_so = [any(re.match(each, e.strip()) for each in failure.prints) for e in said]
        rejection = self.interface.rejection
        is_its_code = code in failure.exits and (
            code not in rejection.exits
            or len(failure.exits) < len(rejection.exits)
            or not step.parses
        )
        if not (ending.get("failed") or is_its_code or (any(says_so) and code >= 0)):
            return None
        before = lines[: says_so.index(True)] if any(says_so) else lines
        is_text = step.compare or not step.printout
        return Run(printed="\n".join(before) if is_text else "", failed=True)

    def _reply(self, step: Step, reply: str) -> Outcome:
        mark, _, text = reply.rstrip("\r").partition(" ")
        if mark == "@ok":
            has_lines = step.compare or step.task is Task.TOKENS
            return self._answer(
                step, re.sub(r"\\([\\nr])", _unescaped, text) if has_lines else text
            )
        if mark == "@fail" and step.runs:
            before = re.sub(r"\\([\\nr])", _unescaped, text) if step.compare else ""
            return Outcome(Status.RETURNED, Run(printed=before, failed=True).written)
        if mark == "@error":
            return self.rejection(step, text)
        error = named[0] if (named := _EXCEPTION.search(text)) else "a crash"
        message = text.partition("\t")[0].rpartition(error)[2].strip(": ")
        return self._exhausted(text) or self._crash(error, message, text)

    def _ending(self, step: Step, ending: dict[str, Any]) -> Outcome:
        code, out, errors = int(ending["code"]), str(ending["out"]), self._own(ending["errors"])
        assert self.program
        rejection, written = self.interface.rejection, ending.get("file")
        if ending.get("overflow"):
            return Outcome(Status.HUNG, reason="recursion")
        if code and not self.program.is_script and (exhausted := self._exhausted(errors)):
            return exhausted
        says_so = rejection.prints and any(
            re.match(pattern, line.strip())
            for line in f"{out}\n{errors}\n{written or ''}".split("\n")
            for pattern in rejection.prints
        )
        if code in rejection.exits or (says_so and code >= 0):
            return self.rejection(step, errors + out or str(written or ""))
        if not code and not self.program.speaks_protocol:
            file = step.printout.file if step.printout and step.task is not Task.ERRORS else ""
            if file and written is None and not step.prints_nothing:
                return Outcome(Status.RETURNED, printed.as_wire({"other": f"no file {file}"}))
            return self._answer(step, str(written) if file else out)
        how = f"exit code {code}" if code >= 0 else signal_name(-code)
        if self.program.speaks_protocol:
            return self._crash("", f"the program ended, with {how}, before it replied", errors)
        named = _EXCEPTION.search(errors)
        return self._crash(named[0] if named else how, _first_words(errors), errors)

    def _own(self, errors: object) -> str:
        return self.scratch.without_paths(_NOT_THE_STUDENT_S.sub("", str(errors)))

    def _exhausted(self, errors: str) -> Outcome | None:
        for pattern, reason in ((_OVERFLOW, "recursion"), (_NO_MEMORY, "memory")):
            if pattern.search(errors):
                return Outcome(Status.HUNG, reason=reason, stack=self._places(errors))
        return None

    def _crash(self, error: str, message: str, errors: str) -> Outcome:
        message, stack = self._own(message)[:_KEPT_CHARACTERS], self._places(errors)
        return Outcome(Status.CRASHED, error=error, message=message, stack=stack)

    def _places(self, errors: str) -> tuple[Place, ...]:
        """Most runtimes list the innermost call first."""
        found = _PLACE.findall(self._own(errors)[:4000])[:20]
        names = ((self.scratch.original_name(file), int(line)) for file, line in found)
        own = (Place(file, line, "") for file, line in names if self.submission.source_lines(file))
        return tuple(own)[::-1]

    def rejection(self, step: Step, said: str) -> Outcome:
        if step.task is not Task.ERRORS:
            return Outcome(Status.REJECTED, message=_first_words(said))
        assert self.interface.errors
        if step.recovers:
            get, lines = self.interface.errors.getters.get("line"), re.split(r"\n|\\n", said)
            found = (_detail(get, each) for each in lines) if get else lines
            return lines_reported(e for e in found if not get or type(e) is int)
        told = {
            key: _detail(get, said.strip()) for key, get in self.interface.errors.getters.items()
        }
        return Outcome(Status.RETURNED, printed.as_wire({"dict": list(map(list, told.items()))}))

    def _answer(self, step: Step, out: str) -> Outcome:
        return Outcome(Status.RETURNED, printed.as_wire(answer_in(step, out)))

    def build_failure(self, line: str) -> Outcome:
        try:
            ending = json.loads(line)
            said = self._own(ending["errors"]).strip() or self._own(ending["out"]).strip()
            reason, code = str(ending["reason"]), ending["code"]
        except MALFORMED:
            return GARBLED
        if reason:
            return Outcome(Status.HUNG, reason=reason)
        lines = said.split("\n")
        # Warnings may come before the first error.
        first = next((n for n, each in enumerate(lines) if re.search(r"(?i)\berror\b", each)), 0)
        start = max((n for n in range(first + 1) if _PLACE.search(lines[n])), default=first)
        shown = "\n".join(line[:200] for line in lines[start:][:_KEPT_LINES_OF_A_BUILD])
        message = shown or f"exit code {code}"
        # The whole output tells which tools were called.
        everything = f"{ending['out']}\n{ending['errors']}"
        return Outcome(Status.CRASHED, everything, "build", message, stack=self._places(shown)[-1:])


def _unescaped(escape: re.Match[str]) -> str:
    return {"n": "\n", "r": "\r"}.get(escape[1], escape[1])


def _first_words(said: str) -> str:
    lines = [line.strip() for line in said.split("\n") if line.strip()]
    telling = next((line for line in lines if _EXCEPTION.search(line)), "".join(lines[:1]))
    return telling[:_KEPT_CHARACTERS]


def _detail(get: Callable[[str], Any], said: str) -> Any:
    try:
        return json.loads(wire.encode(get(said), wire.allowance(said)))
    except Exception:
        return {"other": f"nothing of the kind in {_first_words(said)!r}"}
