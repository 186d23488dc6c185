"""What to tell a student whose kit has a spec that no longer works."""

import os
from pathlib import Path

from grader import UsageError
from grader.spec.loading import locate
from grader.spec.remarks import SpecError
from grader.system.shell import path_word

OURS = ".rdgrade"
"""The folder of a kit that holds the suite and the wheel."""


def with_way_back(error: UsageError, assignment: str | Path) -> str:
    """A spec's errors advise its author. In a kit, the remedy is to undo the change."""
    if not isinstance(error, SpecError):
        return str(error)
    spec = locate(assignment)
    if not os.path.isdir(spec.parent / OURS):
        return str(error)
    return (
        f"{error}\n\nThis file is your instructor's. If you have changed it, put it back:\n"
        f"  git restore {path_word(str(spec))}"
    )
