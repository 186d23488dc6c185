import pytest

from grader.diagnosis import diagnoser
from tests.sources import RIGHT, edited, mistakes, sample

NO_END_CHECK = ('    match_token(rest, "END")\n', "")
UNCHECKED = ('match_token(rest, "RPAREN")', "rest[1:]")
SWAPPED = ('("Sub", left, right)', '("Sub", right, left)')
MISLABELLED = ('("Mult", left, right)', '("Add", left, right)')
ONE_OPERATOR = ('parse_A(match_token(rest, "MULT"))', 'parse_B(match_token(rest, "MULT"))')
BACKWARDS = ("left - right", "right - left")
SKIPS = ('raise ParseError("illegal character " + c)', "i += 1")


@pytest.mark.parametrize(
    ("first", "second", "names"),
    [
        (NO_END_CHECK, UNCHECKED, ["trailing-input", "unchecked-token"]),
        (SWAPPED, MISLABELLED, ["wrong-node", "wrong-node"]),
        (ONE_OPERATOR, NO_END_CHECK, ["chain-stops-early", "trailing-input"]),
        (SWAPPED, BACKWARDS, ["wrong-node", "wrong-value"]),
        (SKIPS, UNCHECKED, ["illegal-character", "unchecked-token"]),
    ],
)
def test_two_bugs_are_two_findings(grade, first, second, names):
    assert mistakes(grade(edited(*second, edited(*first)))) == names


def test_a_faulty_helper_is_the_cause_of_what_the_parser_gets_wrong(grade):
    result = grade(edited("if lookahead(tokens)[0] != kind:", "if False:"))
    assert mistakes(result) == ["unchecked-token"]
    assert result["findings"][0]["call"].startswith("match_token")


def test_names_do_not_depend_on_what_functions_are_called(grade):
    source = sample("left-recursion").replace("parse_S", "zig") + "\nparse_S = zig\n"
    (finding,) = grade(source)["findings"]
    assert (finding["mistake"], finding["message"][:9]) == ("left-recursion", "zig → zig")


def test_state_left_only_by_an_error(grade):
    source = RIGHT + """
busy, plain_parse = [], parse
def parse(tokens):
    busy.append(1)
    tree = plain_parse(tokens)
    busy.pop()
    return None if busy else tree
"""  # fmt: skip
    assert mistakes(grade(source)) == ["state-leak"]


def test_thin_evidence_gives_other_and_shows_the_difference(grade):
    (finding,) = grade(edited("int(text)", "text"))["findings"]
    assert (finding["mistake"], finding["expected"], finding["actual"]) == (
        "other",
        "Num(1)",
        "Num('1')",
    )


def test_a_fault_seen_only_on_long_input_is_reduced_to_its_threshold(grade):
    source = edited("    tree, rest = parse_S(tokens)\n", "    tree, rest = parse_S(tokens[:20])\n")
    text = grade(source)["findings"][0]["input"]
    assert len(text) == 21


def test_rejecting_in_the_wrong_way_is_one_mistake(grade):
    assert mistakes(grade(RIGHT.replace("raise ParseError", "raise ValueError"))) == ["other"]


def test_an_error_class_that_is_no_exception(grade):
    assert mistakes(grade(edited("ParseError(Exception)", "ParseError"))) == ["load-error"]


def test_printing_and_exiting_is_not_called_carrying_on(grade):
    source = edited("return None, tokens", "raise SystemExit(1)", sample("prints-errors"))
    (finding,) = grade(source)["findings"]
    assert "ends the whole program" in finding["message"]


def test_a_demo_that_hangs_does_not_hide_the_mistake(grade):
    assert mistakes(grade(sample("left-recursion") + "parse(tokenize('1'))")) == ["left-recursion"]


def test_a_fault_in_naming_does_not_cost_the_score(grade, monkeypatch):
    score = grade(sample("no-end-check"))["score"]
    monkeypatch.setattr("grader.diagnosis.diagnoser.diagnose", lambda evidence: 1 / 0)
    result = grade(sample("no-end-check"))
    assert (result["score"], mistakes(result)) == (score, ["other"])
    assert "A fault in rdgrade" in result["warnings"][0]


def test_a_half_written_file_has_one_finding_for_its_missing_names(grade):
    (finding,) = grade(RIGHT[: RIGHT.index("def parse_S")])["findings"]
    assert "'parse' is not defined. Also missing: evaluate, parse_S" in finding["message"]


def test_a_number_pattern_that_matches_too_much(grade):
    spec = "format: 1\nname: t\ntokens: {N: '/[0-9]+([.][0-9]+)?/'}\nlimits: {cases: 200}\n"
    spec += "grammar: S -> N => float($1)\nsubmission: {rejects: SyntaxError, tree: f(text)}"
    source = """
        import re
        def f(text):
            if not re.fullmatch("[0-9]+(.[0-9]+)?", text.strip()):
                raise SyntaxError
            return float(text)
    """
    assert mistakes(grade(source, spec))[0] == "token-boundary"


def test_what_a_wrong_value_sets_off_is_not_investigated(grade, monkeypatch):
    """A tuple in place of a number is repeated by `*` until memory runs out."""
    investigated, investigate = [], diagnoser.Diagnoser._investigate

    def counted(self, failure):
        investigated.append(failure.text)
        return investigate(self, failure)

    monkeypatch.setattr(diagnoser.Diagnoser, "_investigate", counted)
    assert mistakes(grade(edited("return left - right", "return tree[1]"))) == ["wrong-value"]
    assert len(investigated) == 1
