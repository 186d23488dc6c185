"""`rdgrade review`: mark a graded class in the browser."""

import argparse
import sys
import threading
import webbrowser
from pathlib import Path

from grader.classroom.decisions import adjustments
from grader.classroom.review.open_folder import OpenFolder
from grader.cli.containment import add_sandbox
from grader.cli.main import complain
from grader.system.libraries import instructors_library


def declare(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", metavar="DIR", type=Path, help="the --out of `rdgrade grade`")
    add("--port", metavar="N", type=_port, default=0, help="listen here (default: any free port)")
    add("--no-browser", action="store_true", help="only print the address")
    add_sandbox(parser)


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError("it must be a whole number up to 65535")
    return int(text)


def run(options: argparse.Namespace) -> int:
    with instructors_library():
        from grader.classroom.review.server import serve
    folder = OpenFolder(options.folder)
    # The file may have been edited by hand, or we were stopped between saving and writing grades.
    for message in folder.save() if folder.view().decisions.data else ():
        complain(message)

    def announce(address: str) -> None:
        print(f"{address}\nDecisions are saved in {adjustments.NAME}. Ctrl-C stops.", flush=True)
        if not options.no_browser and sys.stdout.isatty():
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()

    serve(folder, options.port, announce)
    return 0
