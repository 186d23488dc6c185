"""`rdgrade audit`: prove an assignment before handing it out."""

import argparse
import sys
from pathlib import Path

from tqdm import tqdm

from grader import UsageError
from grader.authoring.audit.auditing import audit
from grader.cli.arguments import add_assignment
from grader.cli.containment import add_sandbox
from grader.cli.main import complain
from grader.report.audit_text import audit_data, audit_report
from grader.report.json_format import as_json
from grader.report.terminal import Terminal
from grader.spec.loading import load_assignment
from grader.suite.cache import suite_for


def declare(parser: argparse.ArgumentParser) -> None:
    add_assignment(parser)
    parser.add_argument("--solution", metavar="PATH", help="default: solution/ beside the spec")
    parser.add_argument("--starter", metavar="PATH", help="default: starter/ beside the spec")
    parser.add_argument("--format", choices=["text", "json"], default="text")
    add_sandbox(parser)


def run(options: argparse.Namespace) -> int:
    assignment = load_assignment(options.assignment)
    for warning in assignment.warnings:
        complain(str(warning))
    folder = assignment.path.parent
    solution = Path(options.solution or folder / "solution")
    if not solution.exists():
        raise UsageError(f"there is no solution at {solution}: name one with --solution PATH")
    starter: Path | None = Path(options.starter or folder / "starter")
    if not options.starter and not (folder / "starter").exists():
        complain(
            f"there is no starter at {starter}, so none is graded: name one with --starter PATH"
        )
        starter = None
    suite = suite_for(assignment)
    with tqdm(unit="variant", leave=False, disable=None) as bar:

        def show_progress(done: int, total: int) -> None:
            if done == 1:
                bar.reset(total)
            bar.update()

        result = audit(assignment, suite, solution, starter, show_progress)
    if options.format == "json":
        sys.stdout.write(as_json(audit_data(result)))
    else:
        sys.stdout.write(audit_report(result, Terminal.of(sys.stdout)))
    return int(not result.passed)
