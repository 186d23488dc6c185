"""What the rest of rdgrade knows of a language, and which language a spec has."""

import importlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

from grader.languages import LANGUAGES
from grader.languages.harness import Harness
from grader.spec.model import Assignment, Interface
from grader.submission.files import Submission

if TYPE_CHECKING:
    from grader.languages.syntax import Syntax


@dataclass(frozen=True)
class Language:
    takes: Callable[[Interface], bool]
    harness: Callable[[Submission, Assignment, int], Harness]
    """For a submission, and a number of cores."""
    syntax: Callable[[], "Syntax"] | None = None
    """With none, there are no lines from traces and no repairs. A right submission never asks."""
    counts_lines: bool = False
    """Whether its harness can trace a run, and stop it after a number of lines."""
    uses_commands: bool = True
    """Whether the spec's own commands build and run it, with tools that the machine may lack."""
    has_wide_values: bool = False
    """Whether it has integers of any size, and one unit for any character, as the oracle has."""


@cache
def _named(name: str) -> Language:
    language: Language = importlib.import_module(f"grader.languages.{name}.language").LANGUAGE
    return language


def language_of(interface: Interface) -> Language:
    return next(each for each in map(_named, LANGUAGES) if each.takes(interface))


def harness_for(submission: Submission, assignment: Assignment, cores: int = 1) -> Harness:
    return language_of(assignment.interface).harness(submission, assignment, cores)
