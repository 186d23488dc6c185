"""Languages unlike `arithmetic`, solved in other styles. The planted labels are model-labelled."""

import pytest

import grader
from benchmarks.planted import LANGUAGES, planted

FOLDERS = sorted(LANGUAGES.iterdir())
# From outside, these look like another mistake, or like none of the named ones.
NAMED_OTHERWISE = {
    "boolcalc 10": "other",
    "logic 5": "other",
    "logic 6": "wrong-rule",
    "regex 6": "associativity",
    "tails 4": "other",
    "tails 5": "wrong-rule",
}


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
@pytest.mark.thorough
def test_the_solution_gets_full_marks(folder):
    assert grader.check(folder, folder / "solution")["score"] == 100


def planted_mistakes():
    for turn, folder in enumerate(FOLDERS):
        for number, variant in enumerate(planted(folder)):
            marks = () if turn % 4 == 0 and (turn + number) % 6 == 0 else pytest.mark.thorough
            yield pytest.param(variant, id=variant.label, marks=marks)


@pytest.mark.parametrize("variant", list(planted_mistakes()))
def test_a_planted_mistake_is_named_first(variant):
    name = NAMED_OTHERWISE.get(variant.label, variant.mistakes[0].name)
    assert variant.graded().findings[0].mistake == name
