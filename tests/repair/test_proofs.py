"""A proof is true, and a harmless line changes no score."""

import pytest

import grader
from grader.pipeline import grade as grade_in_full
from grader.spec.loading import load_assignment
from tests.sources import ROOT, SAMPLES, edited, mostly_thorough, sample

CALCULATOR = SAMPLES.parent / "calculator"
LANGUAGES = SAMPLES.parent / "languages"
FLAG = SAMPLES.parent / "debug-flag"
PLAIN = (FLAG / "plain" / "parser.py").read_text()
ARITHMETIC = ROOT / "assignments" / "arithmetic"


def findings(spec, folder):
    return grade_in_full(load_assignment(spec), 0, folder, for_staff=True).findings


@pytest.fixture
def planted(write):
    def planted(spec, *changes):
        lines = (spec / "solution" / "parser.py").read_text().split("\n")
        for line, old, new in changes:
            lines[line - 1] = edited(old, new, lines[line - 1])
        return findings(spec, write("work/parser.py", "\n".join(lines)).parent)

    return planted


def places(found):
    return [(each.line, each.proved) for each in found]


def test_half_of_a_pair_is_not_returned(planted):
    assert places(planted(ARITHMETIC, (53, "left, tokens", "(left,)"))) == [(53, True)]


def test_half_of_a_pair_is_not_unpacked(planted):
    assert places(planted(LANGUAGES / "calc", (47, "left, i =", "(i,) ="))) == [(47, True)]


@pytest.mark.thorough
def test_what_fails_only_after_our_own_edit_is_no_finding(planted):
    """Calling `sum` for `negation` gets past the lost line, and loses `not` and `<`."""
    (finding,) = planted(LANGUAGES / "tinyimp", (103, "left = self.sum()", "pass"))
    assert not finding.proved and "NameError" in finding.actual


def test_an_edit_that_makes_up_for_a_slip_elsewhere_proves_nothing(planted):
    """`diff()[0]` at line 81 passes the whole suite too."""
    assert places(planted(LANGUAGES / "minifun", (93, "left", "(left,)"))) == [(93, False)]


def test_a_branch_that_steers_around_the_faulty_one_proves_nothing(planted):
    (finding,) = planted(LANGUAGES / "sexpr", (69, '("Str", self.next()[1])', "(self.next()[1],)"))
    assert not finding.proved


@pytest.mark.thorough
def test_one_slip_that_two_rules_share_is_one_finding(planted):
    change = (83, "items.append(parse_item(tokens))", "parse_item(tokens)")
    assert len(planted(LANGUAGES / "types", change)) == 1


@pytest.mark.thorough
def test_deleting_the_work_proves_nothing():
    found = findings(CALCULATOR, CALCULATOR / "text-not-number")
    (finding,) = (each for each in found if each.input == "1*2")
    assert finding.line == 42 and "'str'" in finding.actual
    assert not any(each.proved and "int(" not in each.fix for each in found if each.line == 42)


def test_an_edit_that_changes_what_is_printed_proves_nothing():
    (finding,) = findings(CALCULATOR, CALCULATOR / "zero-not-printed")
    assert (finding.line, finding.proved) == (74, True) and "is not None" in finding.fix


@pytest.mark.thorough
def test_an_edit_that_a_later_one_makes_needless_is_dropped():
    assert places(findings(CALCULATOR, CALCULATOR / "one-crash")) == [(41, True)]


@pytest.mark.thorough
def test_a_required_library_closes_nothing():
    plain, ply = (
        grader.check(CALCULATOR, CALCULATOR / e) for e in ("no-end-check", "no-end-check-ply")
    )
    assert ply["score"] == plain["score"]
    assert [(e["line"], e["proved"]) for e in ply["findings"]] == [(70, True)]


HARMLESS = {
    "environment": (FLAG / "flag" / "parser.py").read_text(),
    "comments": PLAIN + "# a note\n" * 3100,
    "unused functions": "".join(f"def f{n}(tokens):\n    return tokens\n" for n in range(2100))
    + PLAIN,
    "clock": edited(
        "def parse_S(tokens):\n", "import time\ndef parse_S(tokens):\n    time.time()\n", PLAIN
    ),
    "a log that fills up": edited(
        "def parse_S(tokens):\n",
        "LOG = open('log', 'w')\ndef parse_S(tokens):\n    LOG.write('x' * 3000)\n",
        PLAIN,
    ),
    "a log that is opened each time": edited(
        "def parse_S(tokens):\n",
        "def parse_S(tokens):\n    with open('log', 'a') as log: log.write('x' * 3000)\n",
        PLAIN,
    ),
    "log": edited(
        "def parse_S(tokens):\n",
        "def log(text):\n    with open('log', 'w') as file:\n        file.write(text)\n"
        "def parse_S(tokens):\n    if not tokens: log('empty')\n",
        PLAIN,
    ),
}


@pytest.mark.parametrize("name", mostly_thorough(HARMLESS, quick=["environment", "comments"]))
def test_a_harmless_line_changes_no_score(name, grade):
    result = grade(HARMLESS[name])
    assert result["score"] == grade(PLAIN)["score"]
    assert [each["proved"] for each in result["findings"]] == [True]


def test_code_that_is_too_long_to_mend_is_told_so(grade):
    result = grade(sample("no-end-check") + "\n" * 20_000)
    assert "over 20,000 lines" in result["warnings"][0]


def test_a_line_is_shown_in_code_that_may_not_be_edited(grade):
    closed = "    tree, rest = parse_S(tokens)\n    if not tokens: open(str(rest), 'w')\n"
    source = edited("    tree, rest = parse_S(tokens)\n", closed, sample("groups-left"))
    (finding,) = grade(source)["findings"]
    assert finding["line"] and finding["mistake"] == "associativity"
