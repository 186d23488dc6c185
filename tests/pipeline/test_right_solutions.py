"""No right solution loses a mark, however it is written."""

import re

import pytest

from tests.sources import ARITHMETIC, RIGHT, edited, losing, sample

BACKTRACKING = """
def first_of(tokens, *alternatives):
    for alternative in alternatives:
        try:
            return alternative(tokens)
        except ParseError:
            pass
    raise ParseError("no alternative fits")

def binary(label, left_rule, kind, right_rule):
    def alternative(tokens):
        left, rest = left_rule(tokens)
        right, rest = right_rule(match_token(rest, kind))
        return (label, left, right), rest
    return alternative

def parse_S(tokens):
    add, sub = binary("Add", parse_A, "ADD", parse_S), binary("Sub", parse_A, "SUB", parse_S)
    return first_of(tokens, add, sub, parse_A)

def parse_A(tokens):
    return first_of(tokens, binary("Mult", parse_B, "MULT", parse_A), parse_B)
"""
ITERATIVE = """
def chain(tokens, operand, labels):
    tree, tokens = operand(tokens)
    pending = []
    while tokens[0][0] in labels:
        pending.append((labels[tokens[0][0]], tree))
        tree, tokens = operand(tokens[1:])
    for label, left in reversed(pending):
        tree = (label, left, tree)
    return tree, tokens

def parse_S(tokens): return chain(tokens, parse_A, {"ADD": "Add", "SUB": "Sub"})
def parse_A(tokens): return chain(tokens, parse_B, {"MULT": "Mult"})
"""
POPPING = """
def match_token(tokens, kind):
    if lookahead(tokens)[0] != kind:
        raise ParseError(kind)
    tokens.pop(0)
    return tokens
"""
NAMED_TOKENS = """
import collections
Token = collections.namedtuple("Token", "kind text")
plain_tokenize = tokenize
def tokenize(text): return [Token(*each) for each in plain_tokenize(text)]
def parse(tokens):
    tree, rest = parse_S(tokens)
    if rest[0].kind != "END":
        raise ParseError("more")
    return tree
"""
EVALUATE_OBJECTS = """
def evaluate(tree):
    if isinstance(tree, Num):
        return tree.n
    a, b = evaluate(tree.a), evaluate(tree.b)
    return a + b if isinstance(tree, Add) else a - b if isinstance(tree, Sub) else a * b
"""
NODE_CLASSES = {
    "dataclass": """
from dataclasses import make_dataclass
Num = make_dataclass("Num", ["n"], slots=True)
Add, Sub, Mult = (make_dataclass(name, ["a", "b"]) for name in ("Add", "Sub", "Mult"))
""",
    "named tuple": """
from collections import namedtuple
Num = namedtuple("Num", "n")
Add, Sub, Mult = (namedtuple(name, "a b") for name in ("Add", "Sub", "Mult"))
""",
    "plain class": """
class Num:
    def __init__(self, n): self.n = n
class Binary:
    __slots__ = ("a", "b")
    def __init__(self, a, b): self.a, self.b = a, b
class Add(Binary): pass
class Sub(Binary): pass
class Mult(Binary): pass
""",
}


def with_objects(source, style):
    built = re.sub(r'\("(Add|Sub|Mult|Num)", ', r"\1(", source)
    return built + NODE_CLASSES[style] + EVALUATE_OBJECTS


@pytest.mark.parametrize("addition", [BACKTRACKING, ITERATIVE, POPPING, NAMED_TOKENS])
def test_other_ways_to_parse(grade, addition):
    assert grade(RIGHT + addition)["score"] == 100


def test_python_s_own_character_tests_are_right_enough(grade):
    source = RIGHT.replace(' in "0123456789"', ".isdigit()").replace(r' in " \t\n"', ".isspace()")
    assert source != RIGHT
    assert grade(source)["score"] == 100


@pytest.mark.parametrize("style", NODE_CLASSES)
def test_nodes_as_objects(grade, style):
    assert grade(with_objects(RIGHT, style))["score"] == 100


def test_the_oracle_s_tree_is_fed_in_the_student_s_classes(grade):
    assert "value" not in losing(grade(with_objects(sample("left-recursion"), "dataclass")))


def test_a_parser_that_needs_its_own_tokens_keeps_its_marks_beside_a_lexer_bug(grade):
    result = grade(sample("strips-spaces-first") + NAMED_TOKENS)
    assert "tree" not in losing(result)


OPEN_TOKENS = re.sub(
    r"  (token|end):.*\n|  helpers:(\n    .*)+\n|  rules:(\n    .*)+\n", "", ARITHMETIC
)
OPEN_TOKENS = OPEN_TOKENS[: OPEN_TOKENS.index("rubric:")]


@pytest.mark.parametrize("token", ["each", "each[1]", "(each[0].lower(), each[1], 0)"])
def test_tokens_may_look_like_anything_where_the_spec_is_silent(grade, token):
    spec = edited("tree: parse(tokens)", "tree: parse(tokenize(text))", OPEN_TOKENS)
    spec = edited("tokens: tokenize(text)", "tokens: lex(text)", spec)
    source = RIGHT + f"\ndef lex(text): return ({token} for each in tokenize(text))"
    assert grade(source, spec)["score"] == 100


def test_a_wrong_split_is_caught_where_the_spec_is_silent(grade):
    result = grade(sample("one-digit-numbers"), OPEN_TOKENS)
    assert [finding["mistake"] for finding in result["findings"]] == ["token-boundary"]


def test_a_plain_class_s_children_are_its_constructor_s_parameters(grade):
    source = with_objects(RIGHT, "plain class").replace('    __slots__ = ("a", "b")\n', "")
    source = edited("self.a, self.b = a, b", "self.b, self.both, self.a = b, [a, b], a", source)
    assert grade(source)["score"] == 100


def test_a_str_enum_counts_as_its_value(grade):
    kinds = "import enum\nKind = enum.Enum('Kind', {'NUMBER': 'NUM'}, type=str)\n"
    assert grade(kinds + edited('("NUM", text[i:j])', "(Kind.NUMBER, text[i:j])"))["score"] == 100


SLOW_CALLS = """
plain = parse_B
def parse_B(tokens):
    sum(range(4000))
    return plain(tokens)
"""
LITTLE_TIME = "limits: {cases: 100, cpu_seconds: 0.1}"


@pytest.mark.thorough
def test_backtracking_with_slow_calls(grade):
    assert grade(RIGHT + BACKTRACKING + SLOW_CALLS, ARITHMETIC + LITTLE_TIME)["score"] == 100


@pytest.mark.parametrize(
    "demo", ["parse(tokenize('1 +'))", "import sys\nprint(sys.argv[1])", "open('input.txt').read()"]
)
def test_demo_code_that_fails_costs_a_warning(grade, demo):
    result = grade(f"{RIGHT}\n{demo}")
    assert (result["score"], len(result["warnings"])) == (100, 1)


def test_each_file_may_have_its_own_error_class(grade, write):
    lexer, rest = RIGHT.split("def lookahead")
    write("work/lexer.py", lexer)
    main = f"from lexer import tokenize\nclass ParseError(Exception): pass\ndef lookahead{rest}"
    assert grade(main)["score"] == 100


@pytest.mark.thorough
def test_a_hanging_lexer_does_not_cost_a_backtracking_parser_its_marks(grade):
    assert losing(grade(sample("loop-in-lexer") + BACKTRACKING)) == {"rejects bad characters"}


def test_a_loop_on_bad_input_does_not_cost_a_backtracking_parser_its_good_inputs(grade):
    spec = OPEN_TOKENS[: OPEN_TOKENS.index("  tokens: tok")] + "  tree: parse(tokenize(text))\n"
    result = grade(sample("loop-in-lexer") + BACKTRACKING + SLOW_CALLS, spec + LITTLE_TIME)
    assert losing(result) == {"rejects bad input"}
