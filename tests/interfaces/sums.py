"""One tiny language and a right parser for it, which each test dresses in another interface."""

import textwrap

from grader.spec.remarks import SpecError
from tests.sources import edited

HEAD = r"""format: 1
name: sums
limits: {cases: 100}
tokens:
  NUM: /[0-9]+/
  PLUS: "+"
  OPEN: "("
  CLOSE: ")"
skip: /[ \n]+/
"""
GRAMMAR = """grammar: |
  E -> E + T => Add($1, $3) | T
  T -> NUM => Num(int($1)) | ( E ) => $2
evaluate:
  Num(n): n
  Add(a, b): a + b
"""
NO_ACTIONS = "grammar: |\n  E -> T + E | T\n  T -> NUM | ( E )\n"

PARSER = r"""import re

class ParseError(Exception):
    def __init__(self, expected="", position=0):
        super().__init__(f"expected {expected} at {position}")
        self.expected, self.position = expected, position

KINDS = {"+": "PLUS", "(": "OPEN", ")": "CLOSE"}

def scan(text):
    for found in re.finditer(r"([0-9]+)|[^ \n]", text):
        if not found[1] and found[0] not in KINDS:
            raise ParseError("NUM", found.start())
        yield KINDS.get(found[0], "NUM"), found[0], found.start()
    yield "END", "", len(text)

def make(label, *children):
    return (label, *children)

def match(tokens, kind):
    if tokens[0][0] != kind:
        raise ParseError(kind, tokens[0][2])
    return tokens.pop(0)[1]

def parse_E(tokens):
    tree = parse_T(tokens)
    while tokens[0][0] == "PLUS":
        match(tokens, "PLUS")
        tree = make("Add", tree, parse_T(tokens))
    return tree

def parse_T(tokens):
    if tokens[0][0] != "OPEN":
        return make("Num", int(match(tokens, "NUM")))
    match(tokens, "OPEN")
    tree = parse_E(tokens)
    match(tokens, "CLOSE")
    return tree

def whole(tokens):
    tree = parse_E(tokens)
    match(tokens, "END")
    return tree

def parse(text):
    return whole(list(scan(text)))

def value(tree):
    return tree[1] if tree[0] == "Num" else value(tree[1]) + value(tree[2])
"""
GROUPS_RIGHT = ("tree, parse_T(tokens))", "tree, parse_E(tokens))")
NO_END_CHECK = ('match(tokens, "END")', "pass")
NO_CLOSE_CHECK = ('match(tokens, "CLOSE")', 'tokens[0][0] == "END" or tokens.pop(0)')


def spec(submission, grammar=GRAMMAR, more=""):
    keys = textwrap.indent(textwrap.dedent(submission).strip(), "  ")
    return f"{HEAD}{grammar}submission:\n{keys}\n{more}\n"


def parser(more="", edit=None):
    source = PARSER + textwrap.dedent(more)
    return edited(*edit, source) if edit else source


def assert_full_marks(result):
    assert (result["score"], result["findings"]) == (result["max_score"], [])


def assert_named(result, mistake, words=""):
    """The root cause, which is returned."""
    assert result["score"] < result["max_score"]
    finding = result["findings"][0]
    assert finding["mistake"] == mistake, finding
    assert words in f"{finding['message']} {finding['next_step']}", finding
    return finding


def refusal(grade, text):
    """What the instructor is told of a faulty spec."""
    try:
        grade(PARSER, text)
    except SpecError as error:
        return str(error)
    raise AssertionError("the spec is accepted")
