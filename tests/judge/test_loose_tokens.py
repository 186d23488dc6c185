import pytest

from grader.judge.loose_tokens import shows_tokens
from grader.spec.loading import load_assignment
from grader.values import plain, wire

SPEC = """
format: 1
name: t
tokens: {ID: "/[a-z]+/", PLUS: "+"}
grammar: S -> ( ID PLUS ID ) <= ( ID )
submission: {tokens: lex(text)}
"""
WANTED = [["(", "("], ["ID", "ab"], ["PLUS", "+"], ["<=", "<="], ["(", "("]]
RIGHT = [("Token", "OPEN", None, 0), ("ab",), ("Token", "Plus", 3), ("AT_MOST",), ("Token", "OPEN")]


@pytest.mark.parametrize(
    ("number", "token", "shows"),
    [
        (1, ("NAME", "ab", 1), True),
        (1, ("ID",), False),
        (1, ("ID", "a"), False),
        (2, ("MINUS",), False),
        (3, ("LESS", "<"), False),
        (3, ("PLUS",), False),
        (3, ("Token", "OPEN"), False),
        (3, None, False),
        (4, ("Token", "CLOSE"), False),
    ],
)
def test_a_literal_may_be_known_by_a_kind_of_the_student_s_own(write, number, token, shows):
    grammar = load_assignment(write("t.yaml", SPEC)).oracle.grammar
    given = plain.read(wire.encode([*RIGHT[:number], token, *RIGHT[number + 1 :]], 100))
    assert shows_tokens(grammar, WANTED, given) is shows
