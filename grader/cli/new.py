"""`rdgrade new`: start an assignment from a grammar, or from another assignment."""

import argparse
import os
import sys
from pathlib import Path

from grader import UsageError
from grader.authoring.grammars.bare_grammar import NOTATION_NAMES, read_bare, read_subject
from grader.authoring.starting import (
    Start,
    from_assignment,
    from_grammar,
    with_a_handout_to_write,
    write_new,
)
from grader.cli.main import complain
from grader.report.terminal import Terminal
from grader.spec.loading import bundled_assignments, example_assignments, load_assignment
from grader.spec.source import Source
from grader.system.shell import path_word

_FIRST_GRAMMAR = """\
sum  -> item + sum | item
item -> NUM | ( sum )
"""


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", help="the new folder, and the assignment's name")
    parser.add_argument(
        "--from",
        dest="origin",
        metavar="SOURCE",
        help="a grammar file, - for stdin, or an assignment to copy (default: a small grammar)",
    )
    as_for = "as for `rdgrade grammar` (default: what the text looks like)"
    parser.add_argument("--notation", choices=NOTATION_NAMES, help=as_for)
    parser.add_argument("--symbols", choices=["spaced", "characters"], help=as_for)


def run(options: argparse.Namespace) -> int:
    folder = Path(options.name)
    name = Path(os.path.abspath(folder)).name.strip()
    if not options.name or not name or not name.isprintable():
        raise UsageError(f"{options.name!r} cannot be an assignment's name")
    start = _start(name, options)
    write_new(folder, start.files)
    # A bare bundled name would mean the bundled spec.
    is_taken = str(folder) in bundled_assignments() or str(folder).startswith("-")
    place = "./" * is_taken + str(folder)
    has_starter = any(each.startswith("starter/") for each in start.files)
    work = path_word(f"{place}/starter") if has_starter else "WORK"
    lines = [
        *(f"Wrote {folder / each}" for each in sorted(start.files)),
        *(line for note in start.notes for line in ("", *note.split("\n"))),
        *("", "Try it, and once there is a solution/, prove it:", ""),
        f"  rdgrade check {path_word(place)} {work}",
        f"  rdgrade audit {path_word(place)}",
    ]
    terminal = Terminal.of(sys.stdout)
    sys.stdout.write(terminal.page([terminal.safe(line) for line in lines]))
    return 0


def _start(name: str, options: argparse.Namespace) -> Start:
    if options.origin is None:
        return from_grammar(name, read_bare(Source("", _FIRST_GRAMMAR), False, False))
    run_together = options.symbols and options.symbols == "characters"
    examples, origin = example_assignments(), options.origin
    if is_example := origin in examples and not os.path.exists(origin):
        origin = str(examples[origin])
    subject = read_subject(origin, options.notation, run_together)
    if not subject.guess:
        if options.origin == "-" or options.notation or options.symbols:
            raise UsageError("a spec is copied as it is: name its file, with no other option")
        start = from_assignment(name, load_assignment(origin))
        return with_a_handout_to_write(start) if is_example else start
    for warning in subject.warnings:
        complain(str(warning))
    start = from_grammar(name, subject)
    # The notes say more exactly what became of each name that has no rule.
    assumed = [each for each in subject.assumptions if "having no rule" not in each]
    return Start(start.files, ["\n".join(assumed)] * bool(assumed) + start.notes)
