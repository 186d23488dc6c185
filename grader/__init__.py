"""rdgrade's public Python API, with `grader.testing`. Every other name is private."""

from __future__ import annotations

import os

# The process that runs student code imports this package too, and must start quickly.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__version__ = "0.1.0"
__all__ = ["UsageError", "__version__", "check"]


class UsageError(Exception):
    """A wrong call or a bad spec. `str()` names the cause."""


def check(
    assignment: str | os.PathLike[str], submission: str | os.PathLike[str] = ".", *, seed: int = 0
) -> dict[str, Any]:
    """Grade one submission, and return what `rdgrade check --format json` prints."""
    from pathlib import Path

    from grader.pipeline import grade
    from grader.spec.loading import load_assignment

    loaded = load_assignment(assignment if isinstance(assignment, str) else Path(assignment))
    return grade(loaded, seed, Path(submission)).to_dict()
