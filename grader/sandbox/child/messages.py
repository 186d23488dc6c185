"""What the child is told: once how to set itself up, and then a job for each batch.

Each language adds its own keys. The child imports this only for type checking.
"""

from collections.abc import Callable
from typing import Any, Protocol, TypedDict


class Setup(TypedDict):
    module: str
    """Its `start` takes the setup and the replies, loads the code, and gives a `NewCopy`."""
    scratch: str
    home: str
    """Where the code runs."""
    input_file: str
    environment: dict[str, str]
    reach: tuple[list[str], list[str]] | None
    """What can be read, and what can be listed. None where there is no sandbox."""
    required: list[str]
    """The protections without which nothing may run."""
    requires: tuple[str, ...]
    """The libraries that must be there."""
    memory: int
    stack: int
    """In bytes, where processes are started that reserve more memory than they use."""
    output: int
    fork: bool


class Job(TypedDict):
    continues: bool
    """Whether it is for the copy that ran the last one."""
    inputs: Any
    """As `marshal` writes them, until they have arrived."""
    output_file: str
    cpu: float
    wait: float


class Copy(Protocol):
    """The loaded submission, in a process that runs batches until a fresh one is wanted."""

    def run(self, job: Any) -> None: ...

    def is_fresh(self) -> bool: ...


NewCopy = Callable[[], Copy]
