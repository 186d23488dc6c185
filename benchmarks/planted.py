"""Sample solutions with mistakes planted in them, and what each should come to."""

import difflib
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from grader.pipeline import grade
from grader.results.result import Result
from grader.spec.loading import load_assignment
from grader.spec.model import Assignment

LANGUAGES = Path(__file__).parent.parent / "tests" / "samples" / "languages"
BLIND = Path(__file__).parent / "blind" / "parsers"


@dataclass(frozen=True)
class Mistake:
    name: str
    """`unnamed` where the labeller found that none of the names fitted."""
    lines: tuple[int, ...]


@dataclass(frozen=True)
class Variant:
    assignment: Assignment
    label: str
    source: str
    mistakes: tuple[Mistake, ...]
    kind: str = "one"
    band: tuple[float, float] | None = None

    def graded(self, seed: int = 0, mend: bool = True) -> Result:
        with tempfile.TemporaryDirectory() as scratch:
            Path(scratch, "parser.py").write_text(self.source, "utf-8")
            return grade(self.assignment, seed, Path(scratch), mend=mend, for_staff=True)


def edited(source: str, edits: list[dict[str, str]]) -> str:
    for edit in edits:
        if source.count(edit["old"]) != 1:
            raise ValueError(f"{edit['old']!r} does not occur exactly once")
        source = source.replace(edit["old"], edit["new"])
    return source


def listed(file: Path) -> list[dict[str, Any]]:
    rows: list[dict[str, Any]] = yaml.safe_load(file.read_text("utf-8"))
    return rows


def planted(folder: Path) -> Iterator[Variant]:
    """Those of one of the sample languages. A mistake's lines are those that differ."""
    assignment = load_assignment(folder)
    right = (folder / "solution" / "parser.py").read_text("utf-8")
    for number, row in enumerate(listed(folder / "planted.yaml")):
        source = edited(right, row.get("edits", [row]))
        changes = difflib.SequenceMatcher(None, right.split("\n"), source.split("\n")).get_opcodes()
        spans = (range(e[3] + 1, max(e[4], e[3] + 1) + 1) for e in changes if e[0] != "equal")
        mistake = Mistake(row["mistake"], tuple(line for span in spans for line in span))
        yield Variant(assignment, f"{folder.name} {number}", source, (mistake,))


def blind(folder: Path, solution: str = "parser.py") -> Iterator[Variant]:
    """Those of one of the languages that were written without sight of the grader."""
    assignment, right = load_assignment(folder), (folder / solution).read_text("utf-8")
    for row in listed(folder / "variants.yaml"):
        mistakes = tuple(Mistake(e["name"], (e["line"],)) for e in row.get("mistakes") or ())
        label, source = f"{folder.name} {row['name']}", edited(right, row["edits"])
        yield Variant(assignment, label, source, mistakes, row["kind"], tuple(row["band"]))
