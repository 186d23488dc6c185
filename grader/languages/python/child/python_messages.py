"""Python's own keys in what the child is told. The child imports this only for type checking."""

from typing import TypedDict

from grader.sandbox.child.messages import Job, Setup
from grader.values.wire import NodeShapes


class PythonSetup(Setup):
    folder: str
    file: str
    import_way: tuple[str, list[str], list[str]]
    demos: dict[str, int]
    """By file: the line of a statement to skip."""
    seconds: float
    """For the import."""
    script: bool
    adapter: str
    names: list[str]
    """Those that the spec's calls use."""
    fields: dict[str, tuple[str, ...]]
    forbidden: tuple[str, ...]
    listens: bool
    """Whether what a function prints is read."""
    rejects_by_printing: tuple[str, ...]
    rejects_by_returning: tuple[str, ...]


class Rejecting(TypedDict):
    raises: tuple[str, ...]
    returns: tuple[str, ...]
    exits: tuple[int, ...]
    any_failure: bool
    fails: tuple[tuple[str, ...], tuple[int, ...], tuple[str, ...]] | None
    """The exceptions, exit codes and values that stand for a run-time error."""
    details: dict[str, str]


class PythonJob(Job, Rejecting):
    calls: list[tuple[str, tuple[str, ...], str]]
    """What each stage gives, what it needs, and its Python."""
    arguments: tuple[str, ...]
    token_format: tuple[tuple[str, ...], str, str | None] | None
    shapes: NodeShapes | None
    runs: bool
    parses: bool
    recovers: bool
    prints: bool
    gives_rest: bool
    gives_tokens: bool
    keeps_tokens: bool
    batch_seconds: float
    steps: int
    least_steps: int
    tracing: str
    """The value of a `Tracing`."""
    patches: tuple[dict[str, str], list[bytes]] | None
    preloaded: bool
    stops_at_prompt: bool
