"""Reads the command line, and turns every ending into an exit code."""

import argparse
import gc
import importlib
import os
import signal
import sys
from collections.abc import Sequence
from types import ModuleType

from grader import UsageError, __version__
from grader.languages import CHILD_MODULES
from grader.report.terminal import Terminal
from grader.sandbox.launcher import start_early
from grader.system.stopping import Terminated, stopping_on_signals

WRONG_CALL = 2
OUR_FAULT = 3
_INTERRUPTED = 128 + signal.SIGINT

# Each is a module of this package, with `declare` for its arguments and `run`.
_COMMANDS = {
    "check": "grade one submission",
    "explain": "show how one input is parsed, beside a submission's own calls",
    "grade": "grade a whole class",
    "review": "mark, adjust and settle a graded class in the browser",
    "list": "show the bundled assignments, the easiest first",
    "new": "start an assignment from a grammar or a bundled one",
    "grammar": "analyse or rewrite a grammar",
    "audit": "prove an assignment before handing it out",
    "release": "write the students' kit, or a grading platform's bundle",
}


def _module(command: str) -> ModuleType:
    return importlib.import_module(f"grader.cli.{command}")


def _parser(chosen: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="rdgrade", description="Grades recursive descent parsers."
    )
    parser.add_argument("--version", action="version", version=f"rdgrade {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, summary in _COMMANDS.items():
        subparser = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        # No command waits for another's imports.
        if name == chosen:
            _module(name).declare(subparser)
    return parser


def _parse(arguments: Sequence[str]) -> argparse.Namespace:
    parser = _parser(next((word for word in arguments if word[:1] != "-"), ""))
    if not arguments:
        parser.exit(WRONG_CALL, parser.format_help())
    if len(arguments) > 1 and arguments[0] == "explain" and arguments[1][:1] != "-":
        if len(arguments) == 2:
            raise UsageError(_module("explain").the_form())
        # An input such as `-1` or `--x` is no flag.
        options, extra = parser.parse_known_args([*arguments[:2], "INPUT", *arguments[3:]])
        if extra:
            form = _module("explain").the_form()
            raise UsageError(f"unrecognized arguments: {' '.join(extra)}\n{form}")
        options.input = arguments[2]
        return options
    options, extra = parser.parse_known_args(arguments)
    # Before Python 3.13, argparse loses an optional positional that comes after a flag.
    if len(extra) == 1 and extra[0][:1] != "-" and getattr(options, "submission", "") == ".":
        options.submission = extra.pop()
    if extra:
        parser.error(f"unrecognized arguments: {' '.join(extra)}")
    return options


def run() -> int:
    """The entry point. Nearly all that it makes lives to the end, so collecting finds nothing."""
    gc.set_threshold(200_000)
    code = main()
    gc.freeze()
    return code


def main(arguments: Sequence[str] | None = None) -> int:
    words = sys.argv[1:] if arguments is None else arguments
    try:
        if "check" in words[:1]:
            start_early(CHILD_MODULES)
        with stopping_on_signals():
            code = _run_command(_parse(words))
            sys.stdout.flush()
        return code
    except UsageError as error:
        complain(str(error))
        return WRONG_CALL
    except Terminated:
        return 128 + signal.SIGTERM
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        # The reader has gone, as with `| head`. Python would flush once more at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 128 + 13
    except Exception as error:
        if os.environ.get("RDGRADE_DEBUG"):
            import traceback

            traceback.print_exc()
        complain(
            f"a fault in rdgrade, so there is no grade: {type(error).__name__}: {error}\n"
            "This says nothing about the submission. RDGRADE_DEBUG=1 shows the details."
        )
        return OUR_FAULT


def _run_command(options: argparse.Namespace) -> int:
    try:
        code: int = _module(options.command).run(options)
    except SystemExit:
        raise UsageError("the spec's Python ends the program: remove its call of exit()") from None
    except UsageError as error:
        if options.command not in ("check", "explain"):
            raise
        from grader.authoring.release.restoring import with_way_back

        raise UsageError(with_way_back(error, options.assignment or ".")) from None
    return code


def complain(text: str) -> None:
    terminal = Terminal.of(sys.stderr)
    sys.stderr.write(terminal.page([terminal.safe(line) for line in text.split("\n")]))
