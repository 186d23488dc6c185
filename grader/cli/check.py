"""`rdgrade check`: grade one submission."""

import argparse
import importlib
import os
import sys
from pathlib import Path

from grader import UsageError
from grader.cli.arguments import (
    add_no_mend,
    add_seed,
    add_submission,
    is_work,
    spec_at_hand,
    wrong_order,
)
from grader.cli.containment import add_sandbox, warn_of_gaps
from grader.cli.main import complain
from grader.diagnosis.assessment import unusable
from grader.languages.machine import usable_cores
from grader.pipeline import grade
from grader.report.json_format import as_json
from grader.report.terminal import Terminal
from grader.report.text import Explain, explain_command, text_report
from grader.results.result import Result
from grader.spec.loading import kit_at_hand, load_assignment
from grader.spec.model import Assignment
from grader.submission.finder import wanted_files
from grader.submission.limits import UnusableError
from grader.suite.cache import suite_for

_FOR_PEOPLE = ("text", "json")
# Each of these is a module of `report`. A platform takes any exit code but 0 for a broken grader.
_FOR_CI = ("junit", "github")
_FOR_PLATFORMS = ("gradescope", "classroom50", "autolab", "prairielearn")


def declare(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    meaning = "a bundled assignment's name, a YAML spec, or its folder (default: .)"
    add("assignment", metavar="ASSIGNMENT", nargs="?", help=meaning)
    add_submission(parser)
    add("--format", choices=[*_FOR_PEOPLE, *_FOR_CI, *_FOR_PLATFORMS], default="text")
    add("--output", metavar="FILE", type=Path, help="write that format here, and print the report")
    add("--watch", action="store_true", help="check again on each save")
    add(
        "--reveal",
        action="store_true",
        help="show hidden cases and mends: not for a student's eyes",
    )
    add_no_mend(parser)
    add_seed(parser)
    add_sandbox(parser)


def run(options: argparse.Namespace) -> int:
    if options.format == "github" and options.output:
        raise UsageError("--format github is read from the log, so it takes no --output")
    if options.watch and options.format not in _FOR_PEOPLE:
        raise UsageError(f"--watch never ends, so it does not go with --format {options.format}")
    if options.reveal and options.format in _FOR_PLATFORMS:
        raise UsageError(f"students read --format {options.format}, so it takes no --reveal")
    if options.assignment is None:
        options.assignment = _assignment_at_hand()
    elif is_work(options.assignment):
        raise wrong_order("check", spec_at_hand() or "ASSIGNMENT", options.assignment)
    if not options.watch:
        return _check(options)
    from grader.cli.watching import watch

    return watch(options, _check)


def _assignment_at_hand() -> str:
    if not (folder := spec_at_hand()):
        advice = "go to the folder that your course gave you, or name the ASSIGNMENT"
        raise UsageError(f"this folder has no assignment.yaml: {advice}")
    if folder != ".":
        top = Path(folder).resolve()
        complain(f"Warning: what you hand in is graded from {top}, so move your work there.")
    return folder


def _check(options: argparse.Namespace) -> int:
    assignment = load_assignment(options.assignment)
    if options.output:
        _require_no_input(options.output, assignment, Path(options.submission))
        # After a fault, an earlier result, or one that a student committed, must not stand.
        _write(options.output, None)
    result = _graded(assignment, options)
    explain = explain_command(options.assignment, options.submission)
    if options.output:
        _write(options.output, _rendered(result, options, Terminal(), explain))
        sys.stdout.write(text_report(result, Terminal.of(sys.stdout), explain))
    else:
        text = _rendered(result, options, Terminal.of(sys.stdout), explain)
        if options.format == "github":
            # The runner reads UTF-8, whatever the system's code page.
            sys.stdout.buffer.write(text.encode())
        else:
            sys.stdout.write(text)
    return int(result.score < result.max_score and options.format not in _FOR_PLATFORMS)


def _require_no_input(output: Path, assignment: Assignment, submission: Path) -> None:
    inputs = [assignment.path, *(assignment.path.parent / each for each in assignment.companions)]
    inputs += [submission, *(submission / each for each in wanted_files(assignment))]
    if not output.is_symlink() and os.path.realpath(output) in map(os.path.realpath, inputs):
        raise UsageError(f"--output would write over {output}: name another file")


def _graded(assignment: Assignment, options: argparse.Namespace) -> Result:
    path = Path(options.submission)
    for warning in () if assignment.frozen else assignment.warnings:
        complain(str(warning))
    if not assignment.frozen and (kit := kit_at_hand()) and kit.name == options.assignment:
        complain(f"Warning: this is the bundled {assignment.name}. For your kit: rdgrade check")
    if options.format not in _FOR_PEOPLE and not os.path.exists(path):
        nothing = UnusableError("Nothing was handed in.")
        return unusable(assignment, suite_for(assignment, options.seed), nothing)
    result = grade(
        assignment, options.seed, path, options.reveal, usable_cores(), not options.no_mend
    )
    warn_of_gaps(result.sandbox)
    return result


def _rendered(
    result: Result, options: argparse.Namespace, terminal: Terminal, explain: Explain
) -> str:
    if options.format == "text":
        return text_report(result, terminal, explain)
    if options.format == "json":
        return as_json(result.to_dict())
    if options.format == "github":
        return _for_github(result, Path(options.submission), explain)
    return str(importlib.import_module(f"grader.report.{options.format}").render(result))


def _for_github(result: Result, submission: Path, explain: Explain) -> str:
    from grader.report import github

    for variable, part in (
        ("GITHUB_STEP_SUMMARY", github.summary),
        ("GITHUB_OUTPUT", github.outputs),
    ):
        if name := os.environ.get(variable):
            _write(Path(name), part(result), "a")
    top, path = Path(os.environ.get("GITHUB_WORKSPACE") or ".").resolve(), submission.resolve()
    folder = path if path.is_dir() else path.parent
    is_in_view = folder.is_relative_to(top) and path.suffix.lower() != ".zip"
    return github.log(result, folder.relative_to(top).as_posix() if is_in_view else None, explain)


def _write(path: Path, text: str | None, mode: str = "w") -> None:
    """With no text, it clears the way: a link in a student's checkout could lead anywhere."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if text is not None:
            with path.open(mode, encoding="utf-8", newline="\n") as file:
                file.write(text)
        elif (path.is_file() or path.is_symlink()) and path.parts[:2] != ("/", "dev"):
            path.unlink()
    except OSError as error:
        raise UsageError(f"cannot write {path}: {error.strerror}") from None
