"""`rdgrade check`: grade one submission."""

import argparse
import shlex
import sys
from pathlib import Path

from grader.cli.arguments import add_assignment, add_seed, add_submission
from grader.cli.containment import add_sandbox, warn_of_gaps
from grader.cli.main import complain
from grader.report.json_format import as_json
from grader.report.terminal import Terminal
from grader.report.text import text_report
from grader.spec.loading import load_assignment
from grader.verdict.grading import grade


def declare(parser: argparse.ArgumentParser) -> None:
    add_assignment(parser)
    add_submission(parser)
    parser.add_argument("--format", choices=["text", "json"], default="text")
    add_seed(parser)
    add_sandbox(parser)


def run(options: argparse.Namespace) -> int:
    assignment = load_assignment(options.assignment)
    for warning in assignment.warnings:
        complain(str(warning))
    result = grade(assignment, options.seed, Path(options.submission))
    warn_of_gaps(result.sandbox)

    def explain(text: str) -> str:
        words = (options.assignment, text, options.submission)
        return "rdgrade explain " + " ".join(map(_shell_word, words))

    if options.format == "json":
        sys.stdout.write(as_json(result.to_dict()))
    else:
        sys.stdout.write(text_report(result, Terminal.of(sys.stdout), explain))
    return int(result.score < result.max_score)


def _shell_word(text: str) -> str:
    if text.isprintable():
        return shlex.quote(text)
    return "$'" + text.encode("unicode_escape").decode().replace("'", "\\'") + "'"
