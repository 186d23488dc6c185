"""The sample submissions to `arithmetic`. Their labels are model-labelled."""

from functools import cache

import pytest
import yaml

import grader
from tests.sources import SAMPLES, losing, mistakes

EXPECTED = yaml.safe_load((SAMPLES.parent / "expected.yaml").read_text())
PARSER_CHECKS = {"rule S", "rule A", "rule B", "tree", "rejects bad input"}


@cache
def result(name):
    return grader.check("arithmetic", SAMPLES / name)


@pytest.mark.parametrize("name", EXPECTED)
def test_marks(name):
    score = result(name)["score"]
    allowed = {"full": score == 100, "zero": score == 0, "less": score < 100}
    assert allowed[EXPECTED[name]["marks"]], score
    assert bool(result(name)["findings"]) == (score < 100)


@pytest.mark.parametrize("name", [name for name in EXPECTED if "mistake" in EXPECTED[name]])
def test_one_bug_is_one_finding_with_its_name(name):
    assert mistakes(result(name)) == [EXPECTED[name]["mistake"]]


@pytest.mark.parametrize(
    ("name", "text", "line"),
    [
        ("left-recursion", "1", 42),
        ("left-recursion-indirect", "(1)", 65),
        ("left-recursion-backtracking", "1", 44),
        ("loop-in-lexer", "@", 25),
        ("groups-left", "1+2+3", 45),
        ("times-binds-loosely", "1*2+3", 55),
        ("no-end-check", "1 2", 72),
        ("paren-not-checked", "(1 2", 66),
        ("skips-unknown-characters", "@", 25),
        ("strips-spaces-first", "1 2", 9),
        ("reads-past-the-end", "1", 17),
        ("one-operator-only", "1*2*3", 55),
        ("no-parentheses", "(1)", 64),
        ("prints-errors", "", 67),
        ("children-swapped", "1-2", 48),
        ("subtracts-backwards", "1-2", 83),
        ("syntax-error", None, 52),
    ],
)
def test_smallest_input_and_line(name, text, line):
    finding = result(name)["findings"][0]
    assert (finding["input"], finding["file"], finding["line"]) == (text, "parser.py", line)


def test_an_evaluator_bug_costs_only_evaluation():
    assert losing(result("subtracts-backwards")) == {"value"}


@pytest.mark.parametrize("name", ["one-digit-numbers", "keeps-old-tokens", "loop-filling-memory"])
def test_a_lexer_bug_costs_only_lexing(name):
    assert losing(result(name)) <= {"tokens", "rejects bad characters"}


@pytest.mark.parametrize("name", ["groups-left", "left-recursion", "children-swapped"])
def test_a_parser_bug_costs_only_parsing(name):
    assert losing(result(name)) <= PARSER_CHECKS


def test_a_missing_end_check_keeps_most_marks():
    assert losing(result("no-end-check")) == {"rejects bad input"}
    assert result("no-end-check")["score"] >= 70


def test_demo_code_costs_a_warning():
    (warning,) = result("right-demo-at-import")["warnings"]
    assert "parser.py:88 reads input" in warning
