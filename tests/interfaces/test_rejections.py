"""How a parser says that an input is bad, and what it must tell of the error."""

import pytest

from tests.interfaces.sums import (
    NO_END_CHECK,
    assert_full_marks,
    assert_named,
    parser,
    refusal,
    spec,
)
from tests.sources import losing

CAUGHT = """
    def run(text):
        try:
            return parse(text)
        except ParseError as error:
            {}
"""


@pytest.mark.parametrize(
    ("rejects", "right", "wrong", "advice"),
    [
        ("{returns: None}", "return None", "raise", "return None"),
        ('{returns: "error"}', "return 'error'", "return 'oops'", "return 'error'"),
        ("{exit: 65}", "raise SystemExit(65)", "raise SystemExit(1)", "exit with code 65"),
        ("{raises: ValueError, returns: False}", "return False", "return 0", "raise ValueError"),
    ],
)
def test_a_way_to_reject(grade, rejects, right, wrong, advice):
    text = spec(f"rejects: {rejects}\ntree: run(text)")
    assert_full_marks(grade(parser(CAUGHT.format(right)), text))
    result = grade(parser(CAUGHT.format(wrong)), text)
    assert losing(result) == {"rejects bad input"}
    assert advice in result["findings"][0]["next_step"]
    assert "Never exit" not in result["findings"][0]["next_step"]


def test_returning_the_rejection_every_time_earns_nothing(grade):
    text = spec("rejects: {returns: None}\ntree: run(text)")
    assert grade("def run(text): pass", text)["score"] == 0
    assert_named(grade(parser(CAUGHT.format("pass"), NO_END_CHECK), text), "trailing-input")


@pytest.mark.thorough
def test_a_script_that_prints_its_rejection(grade):
    text = spec("run: python parser.py\nprints: tree\nrejects: {prints: syntax error}")
    main = "print(run(open(0).read()))".join([CAUGHT, "\n"]).replace("print(run", "    print(run")
    as_list = (
        "return (label, *children)",
        "return '(%s)' % ' '.join(map(str, [label, *children]))",
    )
    assert_full_marks(grade(parser(main.format("return f'Syntax error: {error}'"), as_list), text))
    result = grade(parser(main.format("return 'no'"), as_list), text)
    assert losing(result) == {"rejects bad input"}
    assert "print syntax error" in result["findings"][0]["next_step"]
    refusing = parser(main.format("return f'Syntax error: {error}'"), as_list)
    result = grade(refusing.replace("while tokens", "if tokens"), text)
    assert result["findings"][0]["actual"].startswith("a rejection: Syntax error: expected END")


def reporting(errors):
    return spec(f"rejects: ParseError\ntree: parse(text)\nerrors: {errors}")


WHERE_AND_WHAT = reporting("{position: error.position, expected: error.expected}")
RAISE = "raise ParseError(kind, tokens[0][2])"


@pytest.mark.parametrize("told", ["kind", "[kind]", "f'I wanted a {kind.lower()} here'"])
def test_any_wording_of_the_position_and_the_token_expected(grade, told):
    assert_full_marks(grade(parser(edit=(RAISE, RAISE.replace("kind", told))), WHERE_AND_WHAT))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("tokens[0][2])", "tokens[0][2] + 1)", "wrong position"),
        ("ParseError(kind,", "ParseError(tokens[0][0],", "wrong expected token"),
        ("self.position =", "self.where =", "reads it as `error.position`"),
    ],
)
def test_a_wrong_report_costs_only_its_own_check(grade, old, new, words):
    result = grade(parser(edit=(old, new)), WHERE_AND_WHAT)
    assert_named(result, "other", words)
    assert losing(result) == {"error reports"}


def test_an_input_that_is_not_rejected_costs_no_points_for_its_report(grade):
    result = grade(parser(edit=NO_END_CHECK), WHERE_AND_WHAT)
    assert losing(result) == {"rejects bad input"}


def test_lines_columns_and_token_numbers(grade):
    text = reporting("{line: error.line, column: error.column, token_number: error.index}")
    placed = r"""
        def parse(text):
            tokens = list(scan(text))
            try:
                return whole(tokens[:])
            except ParseError as error:
                lines = text[: error.position].split("\n")
                error.line, error.column = len(lines), len(lines[-1]) + 1
                error.index = [each[2] for each in tokens].index(error.position)
                raise
    """
    assert_full_marks(grade(parser(placed), text))
    assert_named(grade(parser(placed, ("]) + 1", "])")), text), "other", "columns from 1")
    assert_named(grade(parser(placed, ("= len(lines),", "= 1,")), text), "other", "wrong line")


def test_exact_wording_where_the_spec_asks(grade):
    text = reporting("""{wording: 'f"expected {expected} at {position}"'}""")
    assert_full_marks(grade(parser(), text))
    result = grade(parser(edit=('f"expected', 'f"wanted')), text)
    assert "expected NUM at 0" in assert_named(result, "other", "exact words")["expected"]


def test_the_keyword_end_is_not_the_end_of_the_input(grade):
    text = (
        "format: 1\nname: t\nlimits: {cases: 100}\ngrammar: S -> go end\nsubmission:\n"
        "  token: text\n  rejects: ValueError\n  tree: parse(tokens)\n"
        "  errors: {expected: str(error)}\n"
    )
    source = (
        "def parse(tokens):\n"
        "    for token, wanted in zip([*tokens, 'EOF', 'EOF'], ['go', 'end', 'EOF']):\n"
        "        if token != wanted: raise ValueError(wanted)\n"
        "    return ('S', 'go', 'end')\n"
    )
    assert_full_marks(grade(source, text))
    confused = source.replace("(wanted)", "(wanted.replace('EOF', 'end'))")
    assert_named(grade(confused, text), "other", "wrong expected token")


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("rejects: None", "{returns: None}"),
        ("rejects: {}", "names no exception"),
        ("rejects: {return: None}", "did you mean `returns`"),
        ("rejects: {returns: error}", "`error` is not defined"),
        ("rejects: {exit: 0}", "from 1 to 255"),
        ("errors: {}", "asks for nothing"),
        ("errors: {position: e.position}", "never uses `error`"),
        ("errors: {place: error.place}", "unknown key `place`"),
        ("errors:\n  wording: f'at {place}'", "`place` is not defined"),
    ],
)
def test_a_bad_use_of_a_key(grade, keys, words):
    assert words in refusal(grade, spec(f"tree: parse(text)\n{keys}"))
