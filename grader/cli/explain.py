"""`rdgrade explain`: one input, step by step."""

import argparse
import sys
from pathlib import Path

from grader.cli.arguments import add_assignment, add_submission
from grader.cli.containment import add_sandbox
from grader.report.explanation import explanation_report
from grader.report.terminal import Terminal
from grader.runner.submission import wanted_files
from grader.spec.loading import load_assignment
from grader.verdict.explaining import explain


def declare(parser: argparse.ArgumentParser) -> None:
    add_assignment(parser)
    parser.add_argument("input", metavar="INPUT", help="the text to parse")
    add_submission(parser, default=None)
    add_sandbox(parser)


def run(options: argparse.Namespace) -> int:
    assignment = load_assignment(options.assignment)
    here = "." if any(Path(each).is_file() for each in wanted_files(assignment)) else None
    submission = options.submission or here
    explanation = explain(assignment, options.input, Path(submission) if submission else None)
    sys.stdout.write(explanation_report(explanation, Terminal.of(sys.stdout)))
    return 0
