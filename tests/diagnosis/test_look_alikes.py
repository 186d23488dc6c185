"""Mistakes that look like others, and the lines they point at. The labels are model-labelled."""

import pytest

from tests.sources import edited, mistakes

SPEC = r"""
format: 1
name: tests
tokens: {NUM: "/[0-9]+/", ID: "/[a-z]+/"}
skip: /[ ]+/
grammar: |
  test -> sum < sum => Less($1, $3) | sum <> sum => Differs($1, $3) | sum
  sum  -> sum - neg => Sub($1, $3) | neg
  neg  -> ~ neg => Flip($2) | atom
  atom -> NUM => Num(int($1)) | $ name => $2 | ( test ) => $2
        | [ test , test ] => Max($2, $4)
  name -> ID => Size($1)
evaluate:
  Less(a, b): int(a < b)
  Differs(a, b): int(a != b)
  Sub(a, b): a - b
  Flip(a): 10 - a
  Num(n): n
  Size(name): len(name)
  Max(a, b): max(a, b)
limits: {cases: 600}
submission:
  rejects: SyntaxError
"""
TREE = SPEC + "  tree: Parser(text).parse()\n"
VALUE = SPEC + "  value: evaluate(Parser(text).parse())\n"
SOLUTION = r"""
import re

def scan(text):
    found = []
    while text := text.lstrip(" "):
        token = re.match(r"[0-9]+|[a-z]+|<>|[-<~$(),\[\]]", text)
        if not token:
            raise SyntaxError("character")
        found.append(token[0])
        text = text[token.end():]
    return found

def stream(found):
    yield from found
    yield ""

def node(label, *children):
    return (label, *children)

class Parser:
    def __init__(self, text):
        self.rest = stream(scan(text))
        self.token = next(self.rest)

    def advance(self):
        token, self.token = self.token, next(self.rest, "")
        return token

    def takes(self, wanted):
        return self.token == wanted and self.advance()

    def expect(self, wanted):
        if not self.takes(wanted):
            raise SyntaxError(wanted)

    def parse(self):
        tree = self.test()
        if self.token:
            raise SyntaxError("more")
        return tree

    def test(self):
        left = self.sum()
        if self.takes("<"):
            return node("Less", left, self.sum())
        if self.takes("<>"):
            return node("Differs", left, self.sum())
        return left

    def sum(self):
        left = self.neg()
        while self.takes("-"):
            left = node("Sub", left, self.neg())
        return left

    def neg(self):
        if self.takes("~"):
            return node("Flip", self.neg())
        return self.atom()

    def atom(self):
        if self.token.isdigit():
            return node("Num", int(self.advance()))
        if self.takes("$"):
            if not self.token.isalpha(): raise SyntaxError("name")
            return node("Size", self.advance())
        if self.takes("["):
            first = self.test()
            self.expect(",")
            second = self.test()
            self.expect("]")
            return node("Max", first, second)
        self.expect("(")
        inner = self.test()
        self.expect(")")
        return inner

def evaluate(tree):
    label, a, b = (*tree, None)[:3]
    if label == "Num":
        return a
    if label == "Size":
        return len(a)
    if label == "Flip":
        return 10 - evaluate(a)
    if label == "Sub":
        return evaluate(a) - evaluate(b)
    if label == "Max":
        return max(evaluate(a), evaluate(b))
    if label == "Less":
        return int(evaluate(a) < evaluate(b))
    return int(evaluate(a) != evaluate(b))
"""


@pytest.mark.parametrize(
    ("old", "new", "name"),
    [
        ("raise SyntaxError(wanted)", "print(wanted)", "error-swallowed"),
        ("raise SyntaxError(wanted)", "SyntaxError(wanted)", "error-swallowed"),
        ("raise SyntaxError(wanted)", "return SyntaxError(wanted)", "error-swallowed"),
        ('raise SyntaxError("character")', "break", "illegal-character"),
        ('self.expect(",")', "self.token = next(self.rest, '')", "unchecked-token"),
        ('"Sub", left, self.neg()', '"Sub", left, self.sum()', "associativity"),
        ('"Flip", self.neg()', '"Flip", self.sum()', "precedence"),
        ('"Sub", left, self.neg()', '"Sub", left, self.test()', "precedence"),
        ('"Flip", self.neg()', '"Flip", self.atom()', "chain-stops-early"),
        ('node("Differs"', 'node("Less"', "wrong-node"),
    ],
)
def test_one_finding_points_at_the_changed_line(grade, old, new, name):
    source = edited(old, new, SOLUTION)
    (finding,) = grade(source, TREE)["findings"]
    assert finding["mistake"] == name
    assert new in source.splitlines()[finding["line"] - 1]


def test_any_token_or_the_end_mark_taken_for_a_name_that_starts_a_rule(grade):
    source = edited('if not self.token.isalpha(): raise SyntaxError("name")', "pass", SOLUTION)
    assert mistakes(grade(source, TREE)) == ["unchecked-token"]


def test_input_left_over_is_not_blamed_on_an_unfinished_generator(grade):
    source = edited('raise SyntaxError("more")', "pass", SOLUTION)
    (finding,) = grade(source, TREE)["findings"]
    assert source.splitlines()[finding["line"] - 1].strip() == "pass"


def test_a_shorter_sign_tried_first_is_no_missing_production(grade):
    (finding,) = grade(edited("<>|[-<", "<|<>|[-<", SOLUTION), TREE)["findings"]
    assert (finding["mistake"], finding["message"][:4]) == ("token-boundary", "'<>'")


def test_a_value_that_another_grouping_gives_by_chance(grade):
    source = edited("(a) < evaluate", "(a) <= evaluate", SOLUTION)
    assert mistakes(grade(source, VALUE)) == ["wrong-value"]


def test_a_value_that_another_grouping_always_gives(grade):
    source = edited('"Flip", self.neg()', '"Flip", self.sum()', SOLUTION)
    assert mistakes(grade(source, VALUE)) == ["precedence"]


@pytest.mark.thorough
def test_state_that_only_one_branch_leaves_names_the_earlier_call(grade):
    source = edited("def atom(self):", "def atom(self, seen=[]):", SOLUTION)
    keeps = 'seen.append(self.advance()); return node("Size", seen[0])'
    (finding,) = grade(edited('return node("Size", self.advance())', keeps, source), TREE)[
        "findings"
    ]
    assert finding["mistake"] == "state-leak"
    assert "After a call on" in finding["message"]


def test_a_name_given_the_kind_of_the_keyword_that_starts_it(grade):
    spec = """
        format: 1
        name: names
        tokens: {ID: "/[a-z]+/"}
        grammar: S -> "all" ID
        submission: {token: "(kind, text)", tokens: lex(text)}
    """
    source = """
        def lex(text):
            return [("all" if word.startswith("all") else "ID", word) for word in text.split()]
    """
    first = grade(source, spec)["findings"][0]
    assert (first["mistake"], first["input"]) == ("token-boundary", "alla")
