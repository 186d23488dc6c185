"""Touching tokens, operators in brackets and long inputs, whatever the budget and the seed.

What a suite should hold is worked out here from the oracle alone, and not by the generator.
"""

import functools
import itertools
from dataclasses import replace

import pytest

from grader.spec.loading import load_assignment
from grader.suite.answer_key import AnswerKey
from grader.suite.building import build_cases
from grader.suite.selection import REDUCED_BUDGET
from reference.errors import InputError
from tests.sources import ROOT

FOLDERS = {
    "arithmetic": "assignments/arithmetic",
    "json": "assignments/json",
    "lox": "assignments/lox",
    "lets": "tests/samples/lets",
    "calc": "tests/samples/languages/calc",
    "tails": "tests/samples/languages/tails",
    "tinyimp": "tests/samples/languages/tinyimp",
    "chocopy": "examples/chocopy",
}
FULL = None
SUITES = [
    *((name, REDUCED_BUDGET, 0) for name in FOLDERS),
    *(("lets", FULL, 1), ("calc", REDUCED_BUDGET, 2), ("arithmetic", FULL, 3)),
    *(pytest.param(name, FULL, 4, marks=pytest.mark.thorough) for name in FOLDERS),
]
each_suite = pytest.mark.parametrize(("name", "budget", "seed"), SUITES)
SIGNS = ["+", "-", "*", "/", "//", "%", "^", "<", "<=", ">", ">=", "==", "!=", "and", "or"]
STATEMENTS = {"lox": "{};", "lets": "show {}.", "tinyimp": "x := {}", "chocopy": "{}\n"}


@functools.cache
def oracle_of(name):
    return load_assignment(ROOT / FOLDERS[name]).oracle


@functools.cache
def good_inputs(name, budget, seed):
    """Those of the parser's check, without the spec's examples and the random ones."""
    assignment = load_assignment(ROOT / FOLDERS[name])
    assignment = replace(assignment, limits=replace(assignment.limits, cases=budget), examples=())
    cases = build_cases(AnswerKey(assignment), seed)[assignment.interface.parser_step.name]
    assert len(cases) < 1.5 * (budget or 10_000)
    return [case.text for case in cases if case.expected and case.origin != "random"]


def symbols(oracle, text):
    try:
        return [token.symbol for token in oracle.tokenize(text)]
    except InputError:
        return None


def neighbours(grammar):
    """Each two tokens that follow each other in some sentence, by iteration to a fixed point."""
    edges = {symbol: set() for symbol in grammar.rules}
    edges |= {symbol: {(symbol, symbol)} for symbol in grammar.terminals}
    empty, pairs, size = (None, None), set(), -1
    while size < (size := sum(map(len, edges.values()))):
        for production in grammar.productions:
            so_far = {empty}
            for symbol in production.body:
                joined = list(itertools.product(so_far, edges[symbol]))
                pairs |= {
                    (left[1], right[0]) for left, right in joined if empty not in (left, right)
                }
                so_far = {(left[0] or right[0], right[1] or left[1]) for left, right in joined}
            edges[production.head] |= so_far
    return pairs


@each_suite
def test_each_two_tokens_that_may_touch_do(name, budget, seed):
    oracle, touching, lexemes = oracle_of(name), set(), {}
    for text in good_inputs(name, budget, seed):
        tokens = oracle.tokenize(text)
        for token in tokens:
            lexemes.setdefault(token.symbol, token.text)
        for left, right in itertools.pairwise(tokens):
            if left.position + len(left.text) == right.position:
                touching.add((left.symbol, right.symbol))

    def may_touch(left, right):
        if not left.strip() or not right.strip() or (left[-1] + right[0]).isalnum():
            return False
        return symbols(oracle, left + right) == symbols(oracle, f"{left} {right}")

    wanted = {(a, b) for a, b in neighbours(oracle.grammar) if may_touch(lexemes[a], lexemes[b])}
    assert len(wanted) > 10
    assert wanted - touching == set()


def operators_in_brackets(words):
    """Each `(outer, inner)` of an `outer ( operand inner operand )`."""
    for at in range(len(words) - 5):
        outer, opener, _, inner, _, closer = words[at : at + 6]
        if (opener, closer) == ("(", ")"):
            yield outer, inner


@pytest.mark.parametrize(
    ("name", "budget", "seed"), [suite for suite in SUITES if "json" not in repr(suite)]
)
def test_each_operator_stands_in_brackets_after_each_other(name, budget, seed):
    oracle, statement = oracle_of(name), STATEMENTS.get(name, "{}")
    wanted = {
        (outer, inner)
        for outer, inner in itertools.product(SIGNS, repeat=2)
        if oracle.accepts(statement.format(f"1 {outer} (2 {inner} 3)"))
        if len(oracle.tokenize(f"{outer} {inner}")) == len(oracle.tokenize("+ +"))
    }
    found = {
        pair
        for text in good_inputs(name, budget, seed)
        for pair in operators_in_brackets([token.text for token in oracle.tokenize(text)])
    }
    assert len(wanted) >= 9
    assert wanted - found == set()


@each_suite
def test_tokens_lines_and_programs_are_longer_than_the_usual_buffers(name, budget, seed):
    texts = good_inputs(name, budget, seed)
    programs = [oracle_of(name).tokenize(text) for text in texts]
    assert max(len(line) for text in texts for line in text.split("\n")) > 1024
    assert max(map(len, programs)) > 256
    has_lines = symbols(oracle_of(name), "\n") == []
    assert max(text.count("\n") for text in texts) > 32 or not has_lines
    assert max(len(token.text) for tokens in programs for token in tokens) > 256


def test_each_sort_of_token_is_long():
    longest = {}
    for text in good_inputs("lox", REDUCED_BUDGET, 0):
        for token in oracle_of("lox").tokenize(text):
            longest[token.symbol] = max(longest.get(token.symbol, 0), len(token.text))
    assert min(longest["NAME"], longest["NUMBER"]) > 256
    assert longest["STRING"] > 1024


def texts_for(write, keys):
    assignment = load_assignment(write("x.yaml", "format: 1\nname: x\n" + keys))
    cases = build_cases(AnswerKey(assignment), 0)[assignment.interface.parser_step.name]
    return [case.text for case in cases if case.expected]


def test_a_long_list_of_bare_tokens_is_within_python_s_recursion_limit(write):
    texts = texts_for(write, "grammar: S -> a S | b\nsubmission: {accepts: f(text)}")
    assert 100 < max(map(len, texts)) < 300


def test_a_program_gets_no_number_that_overflows():
    oracle = oracle_of("lets")
    tokens = (token for text in good_inputs("lets", FULL, 1) for token in oracle.tokenize(text))
    assert max(int(token.text) for token in tokens if token.symbol == "NUM") < 2**31


def test_a_program_gets_a_wide_character_only_where_its_width_is_no_matter(write):
    keys = r"""
tokens: {CHAR: "/'[^']'/", STRING: '/"[^"]*"/', BINDER: "/[λµ]/"}
grammar: |
  S -> CHAR | STRING | BINDER "∧" S
"""
    as_program = set(texts_for(write, keys + "submission: {run: ./parser, protocol: lines}"))
    as_function = set(texts_for(write, keys + "submission: {accepts: f(text)}"))
    assert {"'é'", "'😀'"} <= as_function - as_program
    assert {'"é"', '"😀"', "µ∧'a'"} <= as_program
