"""What the grading machine lacks. That is never the student's mistake, so there is no grade."""

import os
from collections.abc import Sequence

from grader import UsageError
from grader.languages.outcomes import Outcome


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class MachineError(UsageError):
    """`check` exits 2. In a class the student is marked for review, and tried again next time."""


class MissingToolError(MachineError):
    pass


def require_libraries(lacking: Sequence[tuple[str, str]]) -> None:
    for name, reason in lacking:
        raise MachineError(
            f"this assignment needs the Python library `{name}`, which cannot be imported here "
            f"({reason}): install it with the pip that installed rdgrade"
        )


def require_adapter_s_imports(failure: Outcome) -> None:
    """With no line of the student's behind it, the import that failed is the adapter's."""
    if not failure.stack:
        raise MachineError(
            "the spec's adapter imports a module that is neither installed nor in the "
            f"submission: {failure.message}"
        )
