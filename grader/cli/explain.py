"""`rdgrade explain`: one input, step by step."""

import argparse
import ast
import sys
from pathlib import Path

from grader import UsageError
from grader.cli.arguments import add_assignment, add_submission, is_work, spec_at_hand
from grader.cli.containment import add_sandbox, warn_of_gaps
from grader.explain.walkthrough import explain
from grader.report.explanation_text import explanation_report
from grader.report.terminal import Terminal
from grader.spec.loading import load_assignment, locate
from grader.submission.finder import wanted_files
from grader.system.shell import path_word


def declare(parser: argparse.ArgumentParser) -> None:
    add_assignment(parser)
    parser.add_argument("input", metavar="INPUT", help="the text to parse")
    add_submission(parser, default=None)
    meaning = "INPUT is a Python string, such as \"'1\\n2'\": for what a shell cannot pass"
    parser.add_argument("--escaped", action="store_true", help=meaning)
    add_sandbox(parser)


def run(options: argparse.Namespace) -> int:
    _require_a_spec_first(options.assignment)
    if options.submission and not Path(options.submission).exists():
        raise UsageError(f"the submission {options.submission} does not exist\n{the_form()}")
    assignment = load_assignment(options.assignment)
    here = "." if any(Path(each).is_file() for each in wanted_files(assignment)) else None
    submission = options.submission or here
    text = _unescaped(options.input) if options.escaped else options.input
    explanation = explain(assignment, text, Path(submission) if submission else None)
    warn_of_gaps(explanation.sandbox)
    sys.stdout.write(explanation_report(explanation, Terminal.of(sys.stdout)))
    return 0


def _unescaped(word: str) -> str:
    try:
        text = ast.literal_eval(word) if word.startswith(("'", '"')) else None
    except (SyntaxError, ValueError, TypeError, MemoryError, RecursionError):
        text = None
    if not isinstance(text, str):
        raise UsageError("with --escaped, INPUT is a Python string in quotes, such as \"'1\\n2'\"")
    return text


def the_form() -> str:
    call = f'rdgrade explain {path_word(spec_at_hand() or "ASSIGNMENT")} "INPUT"'
    return f"Name the assignment, and then the input in quotes: {call}"


def _require_a_spec_first(argument: str) -> None:
    if is_work(argument):
        raise UsageError(f"{argument} is no assignment\n{the_form()}")
    try:
        locate(argument)
    except UsageError as error:
        raise UsageError(f"{error}\n{the_form()}") from None
