"""What a spec says, once it has been checked."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import Enum
from pathlib import Path
from typing import Any, NamedTuple

from grader.spec.remarks import Remark
from grader.spec.source import Source
from reference.evaluator import Evaluator
from reference.oracle import Oracle

BAD_CHARACTERS = "rejects bad characters"
USUAL_WORTH = 10_000
"""In hundredths of a point."""
BAD_INPUT = "rejects bad input"
ERROR_REPORTS = "error reports"
OWN_WORK = "write it yourself"
BY_SKILLS, BY_CASES = "skills", "cases"


class Task(Enum):
    TOKENS = "tokens"
    HELPER = "helper"
    RULE = "rule"
    ACCEPTS = "accepts"
    PRODUCTIONS = "productions"
    TREE = "tree"
    ERRORS = "errors"
    VALUE = "value"


_READS_ALL = (Task.ACCEPTS, Task.PRODUCTIONS, Task.TREE, Task.VALUE)


class Printout(NamedTuple):
    """How a step's answer is found in what it prints."""

    form: str
    """A word of `prints`."""
    answer: str = ""
    """A pattern for the part that is the answer."""
    file: str = ""
    """Where it is written, if not to stdout."""


@dataclass(frozen=True)
class Step:
    """One call into the student's code: a stage, a helper or a rule's function."""

    name: str
    task: Task
    call: str
    needs: tuple[str, ...]
    """Which of `text`, `tokens`, `tree` and `kind` the call takes."""
    line: int
    rule: str = ""
    returns: Callable[..., Any] | None = None
    """For a helper or a rule: makes the right answer. For productions: spells one."""
    keeps_tokens: bool = False
    answers: tuple[str, ...] = ()
    """The words for yes and no, where a recogniser does not answer True or False."""
    printout: Printout | None = None
    """None where the answer is returned."""
    compare: str = ""
    """Where the answer is text in the course's own form: `exact`, `words` or `xml`."""
    command: str = ""
    arguments: tuple[str, ...] = ()
    """For a Python script: what follows its name in the command."""
    runs: bool = False
    """Whether it runs its input as a program, which may print, fail or never end."""
    recovers: bool = False
    """Whether it asks for every syntax error of an input."""

    def __hash__(self) -> int:
        """Steps are keys in the busiest loops, and their names tell them apart."""
        return hash(self.name)

    @property
    def prints_nothing(self) -> bool:
        return self.printout is not None and self.printout.form == "nothing"

    @property
    def parses(self) -> bool:
        """Whether it reads a whole input, and so must reject a bad one."""
        return self.task in _READS_ALL and "tree" not in self.needs

    def check_name(self, rejects: bool) -> str:
        if rejects and self.task is Task.TOKENS:
            return BAD_CHARACTERS
        return BAD_INPUT if rejects and self.parses else self.name


@dataclass(frozen=True)
class TokenFormat:
    """How a student's tokens look: as Python to run in their module, and as the oracle's value."""

    parameters: tuple[str, ...]
    """`kind` and `text`, and then the token's place if tokens hold it."""
    token_call: str
    end_call: str | None
    make: Callable[..., Any]
    make_end: Callable[..., Any] | None
    end_words: tuple[str, ...]
    """The texts in the end mark, such as its kind."""


@dataclass(frozen=True)
class NodeShape:
    """How the nodes of one label look, or with no `label`, all the others."""

    label: str | None
    size: int
    make: Callable[..., Any]


@dataclass(frozen=True)
class Rejection:
    """The ways in which code may say that an input is bad."""

    raises: tuple[str, ...] = ()
    returns: tuple[str, ...] = ()
    """As `wire` writes them."""
    exits: tuple[int, ...] = ()
    prints: tuple[str, ...] = ()
    """Patterns to find at the start of a printed line."""
    returns_like: tuple[str, ...] = ()
    """Patterns to find in a returned text."""
    shown: str = ""
    """As an expected answer: `ParseError`."""
    advice: str = ""
    """As a thing to do: `raise ParseError`."""

    @property
    def is_any_failure(self) -> bool:
        return len(set(self.exits)) == 255


@dataclass(frozen=True)
class ErrorReport:
    """What a rejection must tell."""

    sources: Mapping[str, str]
    """For each detail, the Python that takes it from `error`."""
    getters: Mapping[str, Callable[[str], Any]]
    """The same, for a program, whose `error` is the text that it printed."""
    wording: Callable[..., Any] | None


@dataclass(frozen=True)
class Program:
    """A submission that reads its input on stdin, or from a file."""

    run: str
    build: str = ""
    language: str = ""
    one_line: bool = False
    speaks_protocol: bool = False
    is_script: bool = False
    """A Python file, which can be run again and again in one process."""
    names_file: bool = False
    is_module: bool = False
    """A script that is run with `python -m`."""
    input_file: str = ""
    other_runs: tuple[str, ...] = ()
    """The commands of the stages before the last."""

    @property
    def commands(self) -> tuple[str, ...]:
        return self.build, *self.other_runs, self.run


@dataclass(frozen=True)
class OwnWork:
    """The "write it yourself" rules."""

    forbidden: tuple[str, ...] = ()
    functions: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """For each rule that needs a function of its own, the names that it may have."""
    recursive: tuple[str, ...] = ()
    """The rules whose functions may hold no loop."""

    @property
    def has_rules(self) -> bool:
        return bool(self.forbidden or self.functions)


@dataclass(frozen=True)
class Interface:
    file: str
    rejection: Rejection
    steps: tuple[Step, ...]
    token_format: TokenFormat | None = None
    nodes: tuple[NodeShape, ...] = ()
    fields: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """The classes whose attributes the spec names."""
    adapter: str = ""
    errors: ErrorReport | None = None
    own_work: OwnWork = OwnWork()
    program: Program | None = None
    failure: Rejection | None = None
    """How a run-time error shows."""

    @property
    def recovers(self) -> bool:
        return any(step.recovers for step in self.steps)

    def stage(self, task: Task) -> Step | None:
        return next((step for step in self.steps if step.task is task), None)

    @property
    def parser_step(self) -> Step | None:
        """Of the stages that parse, the one whose answer shows the most."""
        stages = map(self.stage, (Task.TREE, Task.VALUE, Task.PRODUCTIONS, Task.ACCEPTS))
        return next((each for each in stages if each and each.parses), None)

    @property
    def is_script(self) -> bool:
        return self.program is not None and self.program.is_script

    @property
    def needs_a_process_a_case(self) -> bool:
        return self.program is not None and not (self.is_script or self.program.speaks_protocol)


@dataclass(frozen=True)
class Limits:
    cpu_seconds: float = 0.5
    wait_seconds: float = 1.0
    memory_mb: int = 512
    output_mb: int = 8
    nesting: int = 20
    cases: int | None = None


@dataclass(frozen=True)
class Example:
    text: str
    line: int
    file: Path | None = None
    """For a course's own test file: its path from the spec's folder."""
    accepts: bool | None = None
    outputs: tuple[tuple[str, Path, str], ...] = ()
    """Each file beside it, with its stage, if that is stated, and its text."""

    @property
    def files(self) -> list[Path]:
        return [self.file, *(each for _, each, _ in self.outputs)] if self.file else []


@dataclass(frozen=True)
class Points:
    hundredths: int
    line: int


@dataclass(frozen=True)
class OwnTests:
    """An instructor's pytest file. Each of its test functions and classes is a check."""

    path: Path
    """From the spec's folder."""
    names: tuple[str, ...]
    hidden: bool


@dataclass(frozen=True)
class Hidden:
    """What is kept from students."""

    checks: tuple[str, ...]
    has_cases: bool
    """Whether the other checks have further cases."""
    examples: tuple[Example, ...] = ()
    seed: str = ""
    is_withheld: bool = False
    """This is the public spec, which knows only that they exist."""


@dataclass(frozen=True, eq=False)
class Assignment:
    name: str
    path: Path
    source: Source
    oracle: Oracle
    interface: Interface
    examples: tuple[Example, ...]
    rubric: Mapping[str, Points] | None
    limits: Limits
    states_skip: bool
    typed_numbers: bool
    grammar_line: int
    """The line of the file that comes before the grammar's first."""
    warnings: tuple[Remark, ...]
    breach_cost: int | None = None
    """In hundredths, for breaking the "write it yourself" rules. None is everything."""
    worth: int | None = None
    """In hundredths, where the rubric's points are scaled to this sum."""
    solution_oracle: Path | None = None
    """The instructor's solution, where that gives the answers."""
    companions: tuple[Path, ...] = ()
    """The files that the spec names, from its folder."""
    alternatives: "tuple[Assignment, ...]" = ()
    """The same assignment for each further language that it takes."""
    tests: tuple[OwnTests, ...] = ()
    hidden: Hidden | None = None
    frozen: Path | None = None
    """The file of the suites that were released with this spec."""
    requires: tuple[str, ...] = ()
    """The Python libraries that the grading machine must have."""
    scoring: str = BY_SKILLS
    untested: Mapping[str, int] = field(default_factory=dict)
    """The skills that the course leaves open, each with its line."""
    mends: bool = True
    manual: Mapping[str, float] = field(default_factory=dict)
    """What a person marks, with its points."""
    show: Evaluator = field(default_factory=lambda: Evaluator(()))
    """From a tree to its text."""
    digest: str = ""
    """Of what the spec, its adapter and its tests say, whatever their layout and line endings."""

    @property
    def test_names(self) -> tuple[str, ...]:
        return tuple(name for each in self.tests for name in each.names)
