"""What a release wrote must open in every later one. Never write these samples anew.

format-1 is from commit 3738c0e, and format-2 from e5cc6fe.
"""

import json
import shutil

import pytest

import grader
from tests.classes import grades
from tests.reviews import reviewing
from tests.sources import ROOT, edited, rdgrade

FIRST, SECOND = (ROOT / "tests" / "samples" / f"format-{number}" for number in (1, 2))
SOLUTION = (FIRST / "sums" / "solution" / "parser.py").read_text()
SUITES = {FIRST: "bdb347baac187b65", SECOND: "0a55ad6a19c15af6"}
SCORED_THEN = [
    pytest.param(stored, then, id=f"{stored.name}-{then['name']}")
    for stored in SUITES
    for then in json.loads((stored / "scores.json").read_text())
]


@pytest.mark.parametrize(("stored", "then"), SCORED_THEN)
def test_a_kit_gives_the_scores_that_it_gave(stored, then, write):
    source = edited(then["old"], then["new"], SOLUTION) if then["old"] else SOLUTION
    result = grader.check(stored / "kit", write("parser.py", source))
    assert (result["as_released"], result["suite"]) == (True, SUITES[stored])
    assert {check["name"]: check["score"] for check in result["checks"]} == then["scores"]


def graded_again(stored, tmp_path):
    """With bo's work mended since."""
    out, work = shutil.copytree(stored / "results", tmp_path / "out"), tmp_path / "class"
    shutil.copytree(FIRST / "class", work)
    (work / "bo" / "parser.py").write_text(SOLUTION)
    done = rdgrade("grade", stored / "sums", work, "--out", out)
    assert done.returncode == 0, done.stderr
    return done.stdout, {name: (row["status"], row["score"]) for name, row in grades(out).items()}


def test_a_results_folder_opens_and_its_scores_are_remembered(tmp_path):
    said, rows = graded_again(FIRST, tmp_path)
    assert "bo: 92.2 → 100" in said
    assert rows == {"ada": ("graded", "100"), "bo": ("graded", "100"), "cy": ("review", "")}


def test_a_results_folder_keeps_its_decisions(tmp_path):
    said, rows = graded_again(SECOND, tmp_path)
    assert "bo: 90 → 100" in said
    assert rows == {"ada": ("graded", "105.5"), "bo": ("graded", "100"), "cy": ("graded", "40")}


def test_a_results_folder_shows_its_code_and_decisions_with_no_new_run(tmp_path):
    with reviewing(shutil.copytree(SECOND / "results", tmp_path / "out")) as review:
        page = review.ask("student?id=ada")[1]
    assert "See line 3" in page and "105.5" in page and "tokenize" in page
