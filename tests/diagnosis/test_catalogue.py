"""Each mistake in the catalogue is named for at least one submission in the quick tests."""

import grader
from benchmarks.planted import LANGUAGES, planted
from grader.diagnosis.catalogue import MISTAKES
from tests.interfaces import test_interpreters as interpreters
from tests.interfaces import test_recovery as recovery
from tests.pipeline.test_samples import EXPECTED
from tests.repair.test_mending import MISTAKE_OF_TURTLE, TURTLE
from tests.sources import edited, mistakes


def test_each_mistake_has_a_test():
    """For a new one, add a sample of `arithmetic`, and its line in samples/expected.yaml."""
    of_samples = {each["mistake"] for each in EXPECTED.values() if "mistake" in each}
    below = {"missed-run-time-error", "missing-separator", "other"}
    named = {*of_samples, *MISTAKE_OF_TURTLE.values(), *recovery.EDIT_OF_MISTAKE, *below}
    assert named == set(MISTAKES)


def test_missed_run_time_error(write):
    write("hw/solution/parser.py", interpreters.INTERPRETER)
    spec = write("hw/assignment.yaml", interpreters.TALLY + interpreters.AS_FUNCTIONS)
    lax = edited("raise NameError(atom)", "names[atom] = 0", interpreters.INTERPRETER)
    assert mistakes(grader.check(spec, write("work/parser.py", lax))) == ["missed-run-time-error"]


def test_missing_separator():
    variants = planted(LANGUAGES / "setalg")
    variant = next(each for each in variants if each.mistakes[0].name == "missing-separator")
    assert mistakes(variant.graded().to_dict()) == ["missing-separator"]


def test_other():
    assert mistakes(grader.check(TURTLE, TURTLE / "raises")) == ["other"]
