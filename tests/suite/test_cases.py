"""What a suite must contain, for any grammar."""

import itertools

import pytest
from hypothesis import given, settings

from grader.spec.loading import load_assignment
from grader.suite.cache import suite_for
from grader.suite.patterns import Pattern
from grader.suite.spelling import Speller
from grader.suite.strategies import MAX_TOKENS, valid_texts

HEAD = "format: 1\nname: x\nsubmission: {accepts: f(text)}\nskip: /[ \\t]+/\n"
LEVELS = {
    "left recursion": """
grammar: |
  C -> E < E | E <= E | E
  E -> E + T | E - T | T
  T -> T * F | T / F | F
  F -> ID | if | ( C )
""",
    "tails": """
grammar: |
  C -> E R
  R -> < E | <= E | ε
  E -> T E'
  E' -> + T E' | - T E' | ε
  T -> F T'
  T' -> * F T' | / F T' | ε
  F -> ID | if | ( C )
""",
    "ebnf": """
notation: ebnf
grammar: |
  C -> E [(< | <=) E]
  E -> T {(+ | -) T}
  T -> F {mulop F}
  mulop -> * | /
  F -> ID | if | "(" C ")"
""",
}


def texts(write, grammar):
    suite = suite_for(load_assignment(write("x.yaml", HEAD + "tokens: {ID: '/[a-z]+/'}" + grammar)))
    cases = suite.cases["accepts"]
    return {c.text for c in cases if c.expected}, {c.text for c in cases if not c.expected}


@pytest.mark.parametrize("style", LEVELS)
def test_the_telling_cases_however_the_grammar_is_written(write, style):
    good, bad = texts(write, LEVELS[style])
    for one, other in itertools.product(["+", "-", "*", "/", "<", "<="], repeat=2):
        assert f"a {one} b {other} c" in (bad if one[0] == other[0] == "<" else good)
    assert {"a + b + c + d", "ifz", "z", "a+b"} <= good
    assert any("\t" in text for text in good)
    assert any(text.count("*") > 20 for text in good)
    assert {"", "(", "( a", "a +", "( a ) )", "a b", "a < = b", "`", "{"} <= bad


@pytest.mark.thorough
def test_fifty_rules_stay_within_the_budget(write):
    rules = "".join(f"  R{n} -> R{n} o{n} R{n + 1} | R{n + 1}\n" for n in range(50))
    good, bad = texts(
        write, f"\nlimits: {{cases: 1000}}\ngrammar: |\n{rules}  R50 -> ID | ( R0 )\n"
    )
    assert len(good) + len(bad) < 1500
    assert all(f"a o{n} b" in good for n in range(50))


@pytest.mark.parametrize("name", ["arithmetic", "json"])
def test_each_bad_input_stands_beside_a_good_one(name):
    for cases in suite_for(load_assignment(name)).cases.values():
        assert all(
            case.near >= 0 and cases[case.near].expected for case in cases if not case.expected
        )


def test_spacing_is_not_tested_where_the_spec_is_silent(write):
    spec = "format: 1\nname: x\nsubmission: {accepts: f(text)}\ngrammar: S -> a S b | c"
    cases = suite_for(load_assignment(write("x.yaml", spec))).cases["accepts"]
    assert not [case.text for case in cases if " " in case.text]


def test_inputs_without_a_value_are_left_out(write):
    spec = """
        format: 1
        name: x
        tokens: {N: '/[0-9]+/'}
        grammar: |
          E -> P / E => Div($1, $3) | P
          P -> N ^ P => Pow(int($1), $3) | N => int($1)
        evaluate:
          Div(a, b): a // b
          Pow(a, b): a ** b
        submission: {tree: f(text), value: g(tree)}
        examples: [1/0, 9^9^9^9, 2^3]
    """
    cases = suite_for(load_assignment(write("x.yaml", spec))).cases
    for step, expected in (("tree", {"1/0", "9^9^9^9", "2^3"}), ("value", {"2^3"})):
        assert {case.text for case in cases[step] if case.origin == "example"} == expected


JSON = load_assignment("json")


@settings(derandomize=True, database=None, deadline=None, max_examples=50)
@given(valid_texts(Speller(JSON)))
def test_drawn_sentences_are_valid_and_bounded(text):
    assert JSON.oracle.accepts(text)
    assert len(JSON.oracle.tokenize(text)) <= MAX_TOKENS


def test_one_letter_tokens_need_no_space(write):
    spec = "format: 1\nname: x\nsubmission: {accepts: f(text)}\ntokens: {C: '/[a-z]/'}\n"
    cases = suite_for(load_assignment(write("x.yaml", spec + "grammar: S -> C S | C"))).cases
    assert not [case.text for case in cases["accepts"] if " " in case.text]


def test_strings_comments_and_borrowed_endings(write):
    spec = r"""
        format: 1
        name: x
        submission: {accepts: f(text)}
        ambiguity: longest
        tokens: {STRING: '/"[^"]*"/'}
        skip: [/ +/, '/\{.*?\}/']
        grammar: S -> if S | if S else S | while S | STRING
    """
    cases = suite_for(load_assignment(write("x.yaml", spec))).cases["accepts"]
    assert {'"while"', '"{}"', '{}if "a"{}'} <= {case.text for case in cases if case.expected}
    assert {'while "a" else "b"', "{}if{}", '"a\n'} <= {
        case.text for case in cases if not case.expected
    }


def test_a_language_of_few_short_sentences_is_not_nested_beyond_the_limit(write):
    spec = "format: 1\nname: t\ngrammar: S -> a S b | c\nsubmission: {accepts: f(text)}"
    cases = suite_for(load_assignment(write("t.yaml", spec))).cases["accepts"]
    assert 20 <= max(case.text.count("a") for case in cases if case.expected) <= 50


def test_a_pattern_with_many_places_has_few_variations():
    texts = [text for text, _ in Pattern("0x" + "[0-9a-f]" * 64).variations()]
    assert len(texts) < 300
    assert {"f", "g"} <= {each[2] for each in texts}
