"""`rdgrade check --watch`. It polls, which works alike on every system and network drive."""

import argparse
import os
import sys
import time
from collections import deque
from collections.abc import Callable, Iterable
from pathlib import Path

from grader import UsageError
from grader.authoring.release.restoring import with_way_back
from grader.cli.main import complain
from grader.sandbox.scratch import MAX_FILES
from grader.spec.loading import load_assignment
from grader.submission.files import may_hold_work

_POLL_SECONDS = 0.2
_CLEAR = "\x1b[H\x1b[2J"
_EDITORS_OWN = ("~", "#", ".swp", ".tmp")

_Stamps = dict[Path, tuple[int, int]]


def watch(options: argparse.Namespace, check: Callable[[argparse.Namespace], int]) -> int:
    """Returns the last check's exit code, at Ctrl-C."""
    assignment, submission = load_assignment(options.assignment), Path(options.submission)
    if not submission.exists():
        raise UsageError(f"the submission {submission} does not exist")
    beside = (assignment.path.parent / each for each in assignment.companions)
    places = [assignment.path, *beside, submission]
    if submission.is_file() and submission.suffix.lower() != ".zip":
        # A lone file is graded with the files beside it.
        places.append(submission.parent)
    ours = _own_files(options.output)
    code = 1
    try:
        while True:
            # Taken first, so that a save during the check brings another.
            stamps = _stamps(places, ours)
            if sys.stdout.isatty() and os.environ.get("TERM", "dumb") != "dumb":
                sys.stdout.write(_CLEAR)
            try:
                code = check(options)
            except UsageError as error:
                complain(with_way_back(error, assignment.path))
                code = 2
            sys.stdout.flush()
            complain(f"\nChecked at {time.strftime('%X')}. Waiting for a save; Ctrl-C stops.")
            _wait_for_a_save(stamps, lambda: _stamps(places, ours))
    except KeyboardInterrupt:
        return code


def _own_files(output: Path | None) -> Callable[[Path, os.stat_result], bool]:
    """Writing the report into the watched folder is no save."""
    streams = [os.fstat(descriptor) for descriptor in (1, 2)]

    def is_ours(path: Path, status: os.stat_result) -> bool:
        is_output = output is not None and os.path.abspath(path) == os.path.abspath(output)
        return is_output or any(os.path.samestat(status, each) for each in streams)

    return is_ours


def _wait_for_a_save(before: _Stamps, look: Callable[[], _Stamps]) -> None:
    """An editor may empty a file, or move it away, before it writes it: so wait for quiet too."""
    last = before
    while True:
        time.sleep(_POLL_SECONDS)
        now = look()
        if now == last != before:
            return
        last = now


def _stamps(places: Iterable[Path], is_ours: Callable[[Path, os.stat_result], bool]) -> _Stamps:
    stamps: _Stamps = {}
    todo, seen = deque(places), 0
    while todo and seen < 2 * MAX_FILES:
        path, seen = todo.popleft(), seen + 1
        try:
            if path.is_dir():
                todo += filter(_may_matter, sorted(path.iterdir()))
            elif not is_ours(path, status := path.stat()):
                stamps[path] = status.st_mtime_ns, status.st_size
        except OSError:
            continue
    return stamps


def _may_matter(path: Path) -> bool:
    if os.path.isdir(path):
        return may_hold_work(path)
    return not path.name.startswith(".") and not path.name.endswith(_EDITORS_OWN)
