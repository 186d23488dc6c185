"""Imports a Python submission in the child, and calls into it."""

import json
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING

from grader import UsageError
from grader.languages.harness import SILENCE_FACTOR, Harness, Loading
from grader.languages.machine import require_adapter_s_imports
from grader.languages.outcomes import ErrorKind, Outcome, Place, Status, read_outcome
from grader.languages.python.import_ways import ImportWay, import_ways
from grader.languages.request import Input, Inputs, Request, Tracing
from grader.results.result import Finding
from grader.sandbox.child import replies as say
from grader.sandbox.scratch import Scratch
from grader.spec.model import Assignment, Interface, Step, Task
from grader.submission.files import Submission
from grader.submission.notebooks import is_notebook
from reference.semantics.expressions import free_names, parse_expression

if TYPE_CHECKING:
    from grader.languages.python.child.python_messages import PythonJob, PythonSetup, Rejecting

_MAX_DEMOS = 10
_MIN_LOAD_SECONDS = 3.0


class PythonHarness(Harness):
    child_module = "grader.languages.python.child.startup"

    def __init__(self, submission: Submission, assignment: Assignment) -> None:
        super().__init__(submission, assignment, scratch := Scratch(submission, assignment))
        source, program = submission.source(submission.main), self.interface.program
        if is_notebook(submission.main):
            scratch.main.write_text(source, "utf-8", "replace")
        if program and scratch.main.as_posix().endswith(f"/{self.interface.file}"):
            top = scratch.main.parents[self.interface.file.count("/")]
            scratch.home = top if top.is_relative_to(scratch.work.parent) else scratch.home
        scratch.keep_only_sources(program)
        self._import_ways = import_ways(scratch, source, bool(program and program.is_module))
        self._demos: dict[str, int] = {}
        self._is_preloaded = False

    def load(self) -> Loading:
        """Tries each way to import the main file, and keeps to the first that works."""
        loadings = []
        for way in self._import_ways:
            loadings.append(loading := self._load(way))
            if not (failure := loading.failure):
                self._import_ways = [way]
                return loading
            # A way that gets past the imports has found the real fault.
            if failure.error_kind is not ErrorKind.NO_MODULE and failure.error != "AttributeError":
                return loading
        first = loadings[0].failure
        if first and first.error == "ModuleNotFoundError" and self.interface.adapter:
            require_adapter_s_imports(first)
        return loadings[0]

    def _load(self, way: ImportWay) -> Loading:
        self._start(setup := self._own_setup(way))
        if (line := self._hear_start().read_line(60) or "") != say.STARTED:
            failure = read_outcome(say.CRASHED + line[1:])
            raise UsageError(f"the spec's adapter raises {failure.error}: {failure.message}")
        line, failure = self._hear_loading(SILENCE_FACTOR * setup["seconds"])
        if line[:1] == say.LOADED:
            self.files, guessed, self._is_preloaded = _loaded(line[1:])
            return Loading(None, self._warnings(guessed))
        if line[:1] == say.READS_INPUT:
            demo = next(iter(read_outcome(say.CRASHED + line[1:]).stack), None)
        else:
            from grader.languages.python.demos import failing_demo

            demo = failing_demo(failure, self.submission)
        if demo and demo.file not in self._demos and len(self._demos) < _MAX_DEMOS:
            self._demos[demo.file] = demo.line
            return self._load(way)
        return Loading(failure, self._warnings([]))

    def _warnings(self, guessed_encoding: Sequence[str]) -> list[str]:
        warnings = [
            f"{file}:{line} reads input, exits or fails on import, so it was skipped. "
            'Move it under `if __name__ == "__main__":`.'
            for file, line in self._demos.items()
        ]
        if is_notebook(main := self.submission.main):
            warnings.append(
                f"The code cells of {main} were graded in order. Line numbers count through them."
            )
        return warnings + [
            f"{file} is not UTF-8, so it was read as Windows-1252. Save it as UTF-8."
            for file in guessed_encoding
        ]

    def forbidden_uses(self) -> dict[str, Place]:
        from grader.languages.python.forbidden_tools import forbidden_uses

        return forbidden_uses(self.submission, self.files, self.interface, self.breaches)

    def mismatch(self, failure: Outcome) -> Finding | None:
        from grader.languages.python.newer_python import newer_python_finding

        return newer_python_finding(failure, self.submission)

    def run(self, request: Request, inputs: Sequence[Input]) -> list[Outcome]:
        if not request.habits.isolates and not self._uses_preloaded(request):
            return super().run(request, inputs)
        outcomes: list[Outcome] = []
        for each in inputs:
            outcomes += super().run(replace(request, fresh=True), [each])
            if outcomes[-1].status is Status.HUNG:
                break
        return outcomes

    def _uses_preloaded(self, request: Request) -> bool:
        """A trace must have the lines that define things too, and a patch there needs a reload."""
        if request.patch:
            sources, _ = request.patch
            return self._is_preloaded and not sources and request.tracing is Tracing.OFF
        return self._is_preloaded and not request.steps

    def _own_setup(self, way: ImportWay) -> "PythonSetup":
        interface, limits = self.interface, self.assignment.limits
        prints = any(each.printout or each.runs or each.recovers for each in interface.steps)
        return {
            **self._setup(),
            "folder": str(self.scratch.work),
            "file": str(self.scratch.main),
            "import_way": (way.package, way.first, way.last),
            "demos": self._demos,
            "seconds": max(_MIN_LOAD_SECONDS, limits.cpu_seconds, limits.wait_seconds),
            "script": interface.is_script,
            "adapter": interface.adapter,
            "names": [] if interface.program else _names_in_calls(interface),
            "fields": dict(interface.fields),
            "forbidden": interface.own_work.forbidden,
            "listens": not interface.program and bool(interface.rejection.prints or prints),
            "rejects_by_printing": () if interface.program else interface.rejection.prints,
            "rejects_by_returning": interface.rejection.returns_like,
        }

    def _job(self, request: Request, inputs: Inputs) -> "PythonJob":
        job, step = super()._job(request, inputs), request.calls[-1]
        form, program = self.interface.token_format, self.interface.program
        most_effort, all_effort = inputs.efforts
        # A script defines its classes anew for each input, which may take longer than parsing it.
        cases = 2 * most_effort + all_effort / (4 if program else 20)
        return {
            **job,
            **_rejecting(self.interface, step),
            "calls": [(each.task.value, each.needs, each.call) for each in request.calls],
            "arguments": step.arguments,
            "token_format": (form.parameters, form.token_call, form.end_call) if form else None,
            "shapes": request.habits.node_shapes.get(step.name),
            "runs": step.runs,
            "parses": step.parses,
            "recovers": step.recovers and not program,
            "prints": bool(step.printout),
            "gives_rest": step.task in (Task.RULE, Task.HELPER),
            "gives_tokens": step.task is Task.TOKENS,
            "keeps_tokens": step.keeps_tokens,
            "batch_seconds": 2 * self.assignment.limits.wait_seconds + job["cpu"] * cases,
            "steps": request.steps,
            "least_steps": request.least_steps,
            "tracing": request.tracing.value,
            "patches": request.patch,
            "preloaded": self._uses_preloaded(request),
            "stops_at_prompt": request.habits.stops_at_prompt,
        }


def _rejecting(interface: Interface, step: Step) -> "Rejecting":
    rejection, raises = interface.rejection, interface.rejection.raises
    if interface.program and 1 in rejection.exits:
        # An exception that a script raises on purpose ends it with exit code 1.
        raises += ("Exception",)
    reports = interface.errors if step.task is Task.ERRORS and not interface.program else None
    failure = interface.failure if step.runs else None
    return {
        "raises": raises,
        "returns": rejection.returns,
        "exits": rejection.exits,
        "any_failure": bool(interface.program) and rejection.is_any_failure,
        "fails": (failure.raises, failure.exits, failure.returns) if failure else None,
        "details": dict(reports.sources) if reports else {},
    }


@lru_cache(maxsize=8)
def _free_names(code: str) -> list[str]:
    return free_names(parse_expression(code))


def _names_in_calls(interface: Interface) -> list[str]:
    names = (e for step in interface.steps for e in _free_names(step.call) if e not in step.needs)
    return list(dict.fromkeys(names))


def _loaded(text: str) -> tuple[list[str], list[str], bool]:
    try:
        files, guessed, is_preloaded = json.loads(text)
        return list(map(str, files)), list(map(str, guessed)), is_preloaded is True
    except (ValueError, TypeError, RecursionError):
        return [], [], False
