"""What the child is told: once how to set itself up, and then a job for each batch."""

import marshal
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from grader.languages.command import commands
from grader.languages.output import program_input
from grader.sandbox import policy
from grader.sandbox.scratch import Scratch
from grader.spec.model import Assignment, Interface, Step, Task
from grader.system.storage import cache_folder
from reference.semantics.expressions import free_names, parse_expression

TRACED_STEPS = 40_000
"""Lines allowed to a case whose calls are recorded."""

_MIN_LOAD_SECONDS = 3.0


class Input(NamedTuple):
    """One case's input. Tokens or a tree that are given here are not made by the student's code."""

    text: str
    tokens: tuple[list[tuple[Any, ...]], tuple[int, ...] | None] | None = None
    """What each token is made from, and the end mark, if that follows."""
    tree: list[Any] | None = None
    """One plain value."""
    kind: str = ""
    effort: int = 1
    """Multiplies the CPU limit."""


class Inputs(tuple[Input, ...]):
    """A batch that is packed only once, however many students it goes to."""

    @cached_property
    def packed(self) -> bytes:
        return marshal.dumps(list(map(tuple, self)))

    @cached_property
    def efforts(self) -> tuple[int, int]:
        """The greatest, and the sum."""
        efforts = [each.effort for each in self]
        return max(efforts), sum(efforts)


@dataclass(frozen=True)
class Request:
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
    fresh: bool = True
    """If not, it may run in the copy that ran the last batch, which saves a fork."""
    cover: bool = False
    """With `steps`: each outcome's trace has the lines that ran, and nothing else."""
    lists_calls: bool = True
    """With `record`. Writing each call's arguments takes most of the time."""
    new_lines: bool = False
    """Each input gets lines by its length alone. Its trace has those that had not run before."""


class CompiledPatches(NamedTuple):
    """Edited code, to run in place of the student's. Paths are those of the scratch copy."""

    sources: dict[str, str]
    """The files that are edited outside their functions."""
    functions: list[bytes]
    """Code objects, as `marshal` writes them."""


def secrets_of(assignment: Assignment) -> tuple[Path, ...]:
    """What student code may not read, wherever it lies."""
    spec = assignment.path.absolute()
    solutions = [spec.parent / "solution", *filter(None, [assignment.solution_oracle])]
    solutions = [each.absolute() for each in solutions]
    beside = (spec.parent / each for each in assignment.companions)
    others = (each for each in beside if not any(map(each.is_relative_to, solutions)))
    return (spec, *solutions, *others, cache_folder().absolute())


def setup_for(assignment: Assignment, scratch: Scratch) -> dict[str, Any]:
    interface, limits, mode = assignment.interface, assignment.limits, policy.mode()
    program = None if interface.is_python else interface.program
    environment = policy.environment(scratch.root)
    if program:
        environment |= commands.runtime_settings(limits.memory_mb, str(scratch.root))
        environment |= scratch.java.settings
    tools = commands.tools_of(program) if program else []
    return {
        "scratch": str(scratch.root),
        "folder": str(scratch.work),
        "home": str(scratch.home),
        "file": str(scratch.main),
        "environment": environment,
        "reach": mode != "off" and policy.reach(tools, secrets_of(assignment)),
        "required": list(policy.PROTECTIONS) if mode == "require" else [],
        "seconds": max(_MIN_LOAD_SECONDS, limits.cpu_seconds, limits.wait_seconds),
        "memory": limits.memory_mb << 20,
        "output": limits.output_mb << 20,
        "adapter": interface.adapter,
        "names": [] if interface.program else _names_in_calls(interface),
        "requires": assignment.requires,
        "fields": dict(interface.fields),
        "forbidden": interface.own_work.forbidden,
        "script": interface.is_script,
        "run": bool(program),
        "input_file": interface.program.input_file if interface.program else "",
        "listens": not interface.program
        and bool(
            interface.rejection.prints
            or any(e.printout or e.runs or e.recovers for e in interface.steps)
        ),
        "rejects_by_printing": () if interface.program else interface.rejection.prints,
        "rejects_by_returning": interface.rejection.returns_like,
        "build": program and commands.as_arguments(scratch.java.adapted(program.build)),
        "protocol": bool(program and program.speaks_protocol),
    }


@lru_cache(maxsize=8)
def _free_names(code: str) -> list[str]:
    return free_names(parse_expression(code))


def _names_in_calls(interface: Interface) -> list[str]:
    names = (e for step in interface.steps for e in _free_names(step.call) if e not in step.needs)
    return list(dict.fromkeys(names))


def job_for(
    assignment: Assignment, scratch: Scratch, request: Request, inputs: Sequence[Input]
) -> dict[str, Any]:
    interface, limits, step = assignment.interface, assignment.limits, request.calls[-1]
    form, rejection, program = interface.token_format, interface.rejection, interface.program
    if program:
        inputs = [
            Input(program_input(interface, step, e.text, e.tree), effort=e.effort) for e in inputs
        ]
    reports = interface.errors if step.task is Task.ERRORS and not program else None
    failure = interface.failure if step.runs else None
    inputs = inputs if isinstance(inputs, Inputs) else Inputs(inputs)
    most_effort, all_effort = inputs.efforts
    cpu = limits.cpu_seconds / request.haste
    # A script defines its classes anew for each input, which may take longer than parsing it.
    share = 4 if program else 20
    return {
        "calls": [(each.task.value, each.needs, each.call) for each in request.calls],
        "inputs": inputs.packed,
        # An exception that a script raises on purpose ends it with exit code 1.
        "raises": rejection.raises + ("Exception",) * bool(program and 1 in rejection.exits),
        "returns": rejection.returns,
        "exits": rejection.exits,
        "any_failure": bool(program) and rejection.is_any_failure,
        "runs": step.runs,
        "fails": failure and (failure.raises, failure.exits, failure.returns),
        "parses": step.parses,
        "recovers": step.recovers and not program,
        "run": None
        if interface.is_python
        else commands.as_arguments(scratch.java.adapted(step.command)),
        "arguments": step.arguments,
        "prints": bool(step.printout),
        "output_file": step.printout.file if step.printout else "",
        "details": dict(reports.sources) if reports else {},
        "token_format": form and (form.parameters, form.token_call, form.end_call),
        "gives_rest": step.task in (Task.RULE, Task.HELPER),
        "gives_tokens": step.task is Task.TOKENS,
        "keeps_tokens": step.keeps_tokens,
        "cpu": cpu,
        "most_effort": most_effort,
        "wait": limits.wait_seconds / request.haste**2,
        "batch_seconds": 2 * limits.wait_seconds + cpu * (2 * most_effort + all_effort / share),
        "steps": request.steps,
        "least_steps": request.least_steps,
        "record": request.record,
        "lists_calls": request.lists_calls,
        "cover": request.cover,
        "meter": request.new_lines,
    }
