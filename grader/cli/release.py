"""`rdgrade release`: write the students' kit, or a grading platform's bundle."""

import argparse
import os
import sys
from pathlib import Path

from grader import UsageError
from grader.authoring.release.bundle_files import Files, as_zip, left_over, write_folder
from grader.authoring.release.kit import handout_of, languages_of, starter_files, students_kit
from grader.authoring.release.packing import SUITES, packed_spec
from grader.authoring.release.platforms import classroom50_bundle, gradescope_bundle
from grader.authoring.release.proving import ReleaseError, prove, require_no_secret, weaknesses
from grader.authoring.release.restoring import OURS
from grader.cli.arguments import add_assignment
from grader.cli.containment import add_sandbox
from grader.cli.main import complain
from grader.report.terminal import Terminal
from grader.report.text import text_report
from grader.spec.loading import bundled_assignments, load_assignment
from grader.spec.model import Assignment
from grader.suite.cache import suite_for

_NEXT = {
    "students": "Push that folder as the students' repository, or hand it out as it is.",
    "gradescope": "Upload it under Configure Autograder, and show it to no student.",
    "classroom50": "Commit it as CLASSROOM/autograders/ASSIGNMENT/ in your classroom50 repository.",
}
_GRADESCOPE_MEMORY_MB = 512
"""What its smallest container, of 768 MB, leaves for a student's code."""


def declare(parser: argparse.ArgumentParser) -> None:
    add_assignment(parser)
    add = parser.add_argument
    add("--for", dest="target", choices=list(_NEXT), required=True)
    add("--out", metavar="PATH", type=Path, required=True, help="a folder; for gradescope, a zip")
    add("--language", metavar="NAME", help="put this language's starter at the top of the kit")
    add("--solution", metavar="PATH", type=Path, help="default: solution/ beside the spec")
    add("--force", action="store_true", help="write over the files that are there")
    add_sandbox(parser)


def run(options: argparse.Namespace) -> int:
    assignment, target = load_assignment(options.assignment), options.target
    if assignment.frozen:
        raise UsageError(f"{assignment.path} is released already: name the spec that it came from")
    if options.language and target != "students":
        raise UsageError("--language chooses a starter, so it goes only with --for students")
    for remark in assignment.warnings:
        complain(str(remark))
    out, solution = _destination(options, assignment), _solution(options, assignment)
    try:
        files, warnings = _bundle(assignment, target, options.language, solution)
    except ReleaseError as refusal:
        if refusal.result:
            sys.stdout.write(text_report(refusal.result, Terminal.of(sys.stdout)))
        complain(f"Nothing was released: {refusal}.")
        return 1
    if target == "gradescope":
        write_folder({out.name: as_zip(files)}, out.parent)
    else:
        write_folder(files, out)
        if others := left_over(files, out):
            warnings.append(f"{out} also holds what is not of this release: {', '.join(others)}")
    for warning in (*warnings, *_warnings(assignment, target, solution)):
        complain(f"Warning: {warning}.")
    terminal = Terminal.of(sys.stdout)
    lines = [f"Wrote {out}", *_contents(assignment, target), _NEXT[target]]
    sys.stdout.write(terminal.page(list(map(terminal.safe, lines))))
    return 0


def _bundle(
    assignment: Assignment, target: str, language: str | None, solution: Path | None
) -> tuple[Files, list[str]]:
    """The files, and the warnings that proving them gave."""
    starter = starter_files(assignment, language) if target == "students" else {}
    # A platform's upload may drop a hidden folder.
    suites_file = f"{OURS}/{SUITES}" if target == "students" else SUITES
    spec = packed_spec(assignment, target != "gradescope", suites_file)
    warnings = prove(assignment, spec, solution, starter)
    if target == "gradescope":
        return gradescope_bundle(assignment, spec), warnings
    if target == "students":
        files = students_kit(assignment, spec, starter, language)
    else:
        files = classroom50_bundle(assignment, spec)
    require_no_secret(assignment, solution, files)
    return files, warnings


def _destination(options: argparse.Namespace, assignment: Assignment) -> Path:
    out: Path = options.out
    is_zip = options.target == "gradescope"
    if is_zip and out.is_dir():
        out /= "autograder.zip"
    folder = assignment.path.parent.resolve()
    own = [folder / "starter", folder / "solution"]
    if folder.is_relative_to(out.resolve()) or any(map(out.resolve().is_relative_to, own)):
        raise UsageError(f"{out} would mix the release with the assignment's own files")
    if out.suffix.lower() == ".zip" and not is_zip:
        raise UsageError(f"this release is a folder: write --out {out.with_suffix('')}, and zip it")
    if out.is_file() and not is_zip:
        raise UsageError(f"{out} is a file, and this release is a folder")
    is_taken = out.exists() and (is_zip or set(os.listdir(out)) - {".git"})
    if is_taken and not options.force:
        raise UsageError(f"{out} is there already: name another, or write over it with --force")
    return out


def _solution(options: argparse.Namespace, assignment: Assignment) -> Path | None:
    if options.solution and not options.solution.exists():
        raise UsageError(f"there is no solution at {options.solution}")
    places = (options.solution, assignment.path.parent / "solution", assignment.solution_oracle)
    return next((each for each in places if each and each.exists()), None)


def _warnings(assignment: Assignment, target: str, solution: Path | None) -> list[str]:
    warnings = list(weaknesses(assignment))
    if not solution and assignment.path not in bundled_assignments().values():
        warnings.append("there is no solution/, so nothing shows that full marks can be reached")
    if target == "students" and not (assignment.path.parent / "starter").is_dir():
        warnings.append("there is no starter/, so the kit has no file to start from")
    if target == "students" and "TODO:" in handout_of(assignment):
        warnings.append("the handout, README.md, still has a TODO")
    if target == "students" and (stale := _other_file_in_handout(assignment)):
        wanted = assignment.interface.file
        warnings.append(f"the handout, README.md, asks for {stale}, and the spec for {wanted}")
    if target == "classroom50" and assignment.hidden:
        warnings.append("this bundle is public, so it runs nothing hidden: use `rdgrade grade`")
    if target == "gradescope" and assignment.limits.memory_mb > _GRADESCOPE_MEMORY_MB:
        warnings.append("`memory_mb` is more than the smallest container leaves: choose a larger")
    return warnings


def _other_file_in_handout(assignment: Assignment) -> str:
    """The handout that `new` writes goes stale once the spec is edited."""
    handout = handout_of(assignment)
    names = [Path(each.interface.file).name for each in (assignment, *assignment.alternatives)]
    is_stale = "parser.py" in handout and not any(each in handout for each in names)
    return "parser.py" * is_stale


def _contents(assignment: Assignment, target: str) -> list[str]:
    languages: dict[str, list[str]] = {}
    for name, language in languages_of(assignment).items():
        whole = suite_for(language)
        suite = whole if target == "gradescope" else whole.public or whole
        worth = f"  suite {suite.fingerprint}, {sum(suite.points.values()) / 100:g} points"
        languages.setdefault(worth, []).append(name)
    several = bool(assignment.alternatives)
    return [worth + f" ({', '.join(names)})" * several for worth, names in languages.items()]
