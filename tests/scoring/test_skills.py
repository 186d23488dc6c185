"""Points by skill. The bands are those that a fair marker gives, and are model-labelled."""

import itertools
import random
from dataclasses import replace

import pytest

import grader
from benchmarks.planted import LANGUAGES, edited, listed, planted
from grader.spec.loading import load_assignment
from grader.suite.cache import suite_for
from grader.testing.answers import as_python
from grader.values import plain
from tests.sources import ARITHMETIC, RIGHT, SAMPLES, sample

TURTLE = SAMPLES.parent / "turtle"
FOLDERS = sorted(LANGUAGES.iterdir())


def skills(result):
    return {each["id"]: each for each in result["skills"]}


def failed(result):
    return {each["id"] for each in result["skills"] if each["status"] == "failed"}


@pytest.mark.parametrize(
    ("name", "least", "most", "lines"),
    [
        ("right", 100, 100, []),
        ("one-mistake", 80, 93, [71]),
        ("four-mistakes", 52, 80, [37, 62, 70, 75]),
        ("no-precedence", 60, 82, [66]),
        ("typo", 50, 80, [40]),
        ("lexer-only", 18, 32, [23]),
        ("no-brackets", 80, 93, [76]),
        ("trailing-semicolon", 88, 97, [37]),
        # The third is a loop over lines 59 and 60, and it is the second of them that mends it.
        ("three-mistakes", 52, 80, [48, 60, 81]),
        ("trailing-comma", 88, 97, [60]),
        ("wrong-rule", 75, 93, [48]),
        ("list-needs-one", 75, 93, [51]),
        ("keyword-missing", 85, 96, [3]),
        ("one-digit", 85, 96, [8]),
    ],
)
def test_a_turtle_gets_its_band_and_its_lines(name, least, most, lines):
    result = grader.check(TURTLE, TURTLE / name)
    assert least <= result["score"] <= most
    assert sorted(each["line"] for each in result["findings"]) == lines
    for check in result["checks"]:
        own = [each for each in result["skills"] if each["check"] == check["name"]]
        for key in ("score", "max_score"):
            assert sum(each[key] for each in own) == pytest.approx(check[key])
    assert sum(each["cost"] for each in result["findings"]) == pytest.approx(100 - result["score"])
    assert failed(result) <= {e for each in result["findings"] for e in each["skills"]}


def test_a_hang_costs_what_a_refusal_of_the_same_inputs_costs():
    hangs, raises = (grader.check(TURTLE, TURTLE / name) for name in ("hangs", "raises"))
    assert hangs["score"] == raises["score"] < 100
    assert [e["line"] for e in hangs["findings"]] == [e["line"] for e in raises["findings"]] == [43]


def test_a_missing_alternative_is_charged_once():
    result = grader.check(TURTLE, TURTLE / "no-brackets")
    assert failed(result) == {"parse-atom"}
    assert not any(e["failed"] for e in result["checks"] if e["name"] == "rejects bad input")


def test_inner_rules_earn_points_where_the_start_rule_is_not_written(grade):
    source = (TURTLE / "right" / "parser.py").read_text()
    start, end = source.index('        self.take("go")'), source.index("    def cmd(")
    unfinished = f"{source[:start]}        raise NotImplementedError\n\n{source[end:]}"
    result = grade(unfinished, (TURTLE / "assignment.yaml").read_text())
    assert 50 <= result["score"] <= 80
    assert skills(result)["precedence"]["score"] > 0


@pytest.mark.parametrize("cheat", ["suite", "examples", "constant", "nothing"])
@pytest.mark.thorough
def test_answers_that_are_looked_up_earn_no_more_than_by_cases(cheat, grade):
    assignment = load_assignment(LANGUAGES / "regex")
    good = [each for each in suite_for(assignment, seed=1).cases["tree"] if each.expected]
    table = {each.text: as_python(plain.read(each.expected)) for each in good if not each.deep}
    known = {"suite": table, "examples": [each.text for each in assignment.examples]}.get(cheat, ())
    answer = f"return {table['a']!a}" if cheat == "constant" else "raise RegexError"
    source = f"""
class RegexError(Exception): pass
TABLE = { ({text: table[text] for text in known if text in table})!a}
def parse(text):
    if text in TABLE: return TABLE[text]
    {answer}
"""
    spec = assignment.path.read_text()
    assert grade(source, spec)["score"] <= grade(source, spec + "scoring: cases")["score"]


def test_the_rubric_may_give_points_to_a_skill(grade):
    spec = ARITHMETIC.replace("\n  value: 15", "\n  value: 15\n  precedence: 20")
    result = grade(sample("times-binds-loosely"), spec)
    assert (skills(result)["precedence"]["score"], skills(result)["precedence"]["max_score"]) == (
        0,
        20,
    )


def test_an_untested_skill_has_no_points_and_no_finding(grade):
    result = grade(sample("no-end-check"), ARITHMETIC + "untested: [trailing-input]\n")
    assert (result["score"], result["findings"]) == (100, [])
    assert "trailing-input" not in skills(result)


def test_a_misspelt_skill_is_refused(grade):
    with pytest.raises(grader.UsageError, match="did you mean `trailing-input`"):
        grade(RIGHT, ARITHMETIC + "untested: [trailing-inputs]\n")


def pairs_in(folder, count):
    """Two planted mistakes that touch different text, each alone and then together."""
    rows, each = listed(folder / "planted.yaml"), list(planted(folder))
    numbers = [n for n, row in enumerate(rows) if row["mistake"] != "load-error"]
    pairs = list(itertools.combinations(numbers, 2))
    random.Random(0).shuffle(pairs)
    for one, other in pairs:
        try:
            both = edited(each[one].source, rows[other].get("edits", [rows[other]]))
        except ValueError:
            continue
        if (count := count - 1) < 0:
            return
        yield each[one], each[other], replace(each[one], source=both)


@pytest.mark.parametrize("folder", FOLDERS[::4], ids=lambda folder: folder.name)
@pytest.mark.thorough
def test_a_second_mistake_raises_no_score_and_in_another_skill_lowers_it(folder):
    for variants in pairs_in(folder, 3):
        one, other, both = (each.graded() for each in variants)
        label = [each.label for each in variants[:2]]
        assert both.score <= min(one.score, other.score), label
        if failed(one.to_dict()).isdisjoint(failed(other.to_dict())):
            assert both.score < min(one.score, other.score), label


@pytest.mark.parametrize("folder", FOLDERS[1::4], ids=lambda folder: folder.name)
@pytest.mark.thorough
def test_another_seed_moves_a_score_by_at_most_two(folder):
    for variant in random.Random(0).sample(list(planted(folder)), 4):
        assert abs(variant.graded().score - variant.graded(seed=1).score) <= 2, variant.label
