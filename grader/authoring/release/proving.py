"""What must hold before anything is handed out."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from grader.authoring.audit.weak_spots import lines_run_by, weak_spots
from grader.authoring.release.bundle_files import Files, read_folder, write_folder
from grader.authoring.release.kit import languages_of
from grader.authoring.release.packing import SPEC, SUITES
from grader.languages.machine import MissingToolError
from grader.languages.registry import language_of
from grader.pipeline import grade
from grader.results.result import Result
from grader.spec.loading import load_assignment
from grader.spec.model import Assignment
from grader.suite.cache import suite_for
from grader.suite.frozen import SEED
from grader.suite.solution_oracle import loaded_solution
from grader.system.decoding import decode_python

SHORTEST_SEED = 12

_SHORTEST_TELLING = 8
"""Shorter texts stand in a handout or a starter by chance."""
_SHORTEST_SOURCE = 60


class ReleaseError(Exception):
    def __init__(self, reason: str, result: Result | None = None) -> None:
        super().__init__(reason)
        self.result = result


def prove(assignment: Assignment, spec: Files, solution: Path | None, starter: Files) -> list[str]:
    """Returns a warning for each further language that cannot be tried on this machine."""
    untried: list[str] = []
    with tempfile.TemporaryDirectory(prefix="rdgrade-", ignore_cleanup_errors=True) as scratch:
        write_folder(spec, Path(scratch, "spec"))
        released = load_assignment(Path(scratch, "spec", SPEC))
        for path in _in_each_language(assignment, solution) if solution else ():
            try:
                _require_full_marks(assignment, path, "")
                _require_full_marks(released, path, " with the released spec")
            except MissingToolError as error:
                if path == solution or len(untried) == len(assignment.alternatives):
                    raise
                untried.append(f"{path} was not tried: {error}")
        write_folder(starter, Path(scratch, "starter"))
        needs_no_tools = not language_of(assignment.interface).uses_commands
        if starter and needs_no_tools and assignment.interface.file in starter:
            result = grade(assignment, SEED, Path(scratch, "starter"))
            if result.score == result.max_score:
                raise ReleaseError("the starter gets full marks, so it is a solution")
    return untried


def _require_full_marks(assignment: Assignment, solution: Path, how: str) -> None:
    result = grade(assignment, SEED, solution, reveal=True)
    if not all(check.passed for check in result.checks):
        raise ReleaseError(f"{solution} does not get full marks{how}", result)


def _in_each_language(assignment: Assignment, solution: Path) -> list[Path]:
    others = [solution / name for name in languages_of(assignment) if (solution / name).is_dir()]
    has_its_own = not others or (solution / assignment.interface.file).is_file()
    return [solution] * has_its_own + others


def require_no_secret(assignment: Assignment, solution: Path | None, bundle: Files) -> None:
    """A secret can also be pasted into a handout, a starter, a test or a comment in the grammar."""
    texts = {
        name: _squeezed(decode_python(data)[0])
        for name, data in bundle.items()
        if not name.endswith((".whl", SUITES))
    }
    for what, secret in _secrets(assignment, solution):
        for name in (name for name, text in texts.items() if secret in text):
            raise ReleaseError(f"{name} would show {what}")


def _squeezed(text: str) -> str:
    """A pasted text may have been indented."""
    return "\n".join(filter(None, map(str.strip, text.split("\n"))))


def _secrets(assignment: Assignment, solution: Path | None) -> Iterator[tuple[str, str]]:
    folder = assignment.path.parent
    if hidden := assignment.hidden:
        told = {"the private seed": hidden.seed}
        told |= {f"the hidden example of line {e.line}": e.text for e in hidden.examples}
        squeezed = ((what, _squeezed(text)) for what, text in told.items())
        yield from (pair for pair in squeezed if len(pair[1]) >= _SHORTEST_TELLING)
    files = {folder / e.path: (folder / e.path).read_bytes() for e in assignment.tests if e.hidden}
    # What the starter gives on purpose, such as the node classes, is in the solution too.
    given = {(Path(name).name, data) for name, data in read_folder(folder / "starter").items()}
    for place in filter(None, {solution, assignment.solution_oracle}):
        own = read_folder(place) if place.is_dir() else {"": place.read_bytes()}
        files |= {place / n: e for n, e in own.items() if ((place / n).name, e) not in given}
    for path, data in files.items():
        if len(text := _squeezed(decode_python(data)[0])) >= _SHORTEST_SOURCE:
            yield str(path), text


def _weak_spots(assignment: Assignment) -> Iterator[str]:
    if not assignment.solution_oracle:
        return
    suite = suite_for(assignment)
    with loaded_solution(assignment) as harness:
        yield from weak_spots(harness, suite, lines_run_by(harness, suite)).in_words()


def weaknesses(assignment: Assignment) -> Iterator[str]:
    """What tests less, or hides less, than the instructor may think."""
    yield from _weak_spots(assignment)
    if not (hidden := assignment.hidden):
        return
    if hidden.seed and len(hidden.seed) < SHORTEST_SEED:
        yield f"a private seed of under {SHORTEST_SEED} characters can be guessed"
    parts = (suite_for(each).public for each in (assignment, *assignment.alternatives))
    public = {c.text for part in parts if part for cases in part.cases.values() for c in cases}
    for example in (each for each in hidden.examples if each.text in public):
        yield f"the hidden example of line {example.line} is also generated as a public case"
