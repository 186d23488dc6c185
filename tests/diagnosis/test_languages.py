"""Languages unlike `arithmetic`, solved in other styles. The planted labels are model-labelled."""

import random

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
    """One for each language. `python -m benchmarks.pinned` grades them all."""
    chance = random.Random(0)
    for turn, folder in enumerate(FOLDERS):
        variant = chance.choice(list(planted(folder)))
        yield pytest.param(
            variant, id=variant.label, marks=pytest.mark.thorough if turn % 6 else ()
        )


@pytest.mark.parametrize("variant", list(planted_mistakes()))
def test_a_planted_mistake_is_named_first(variant):
    name = NAMED_OTHERWISE.get(variant.label, variant.mistakes[0].name)
    assert variant.graded().findings[0].mistake == name
