"""A score depends on what the code answers, and not on how it spends time or memory on the way."""

import pytest

from tests.languages.test_survival import EVALUATOR, QUICK
from tests.sources import edited, mistakes


def looping(line):
    """It hangs on a few inputs, spread over the suite."""
    loop = f"if tree[0] == 'Sub' and tree[1][0] == 'Mult':\n        while True: {line}\n    "
    return edited("if tree == (", loop + "if tree == (", EVALUATOR).replace("STATEMENT", "pass")


@pytest.mark.parametrize("line", ["sum(range(200))", "print('x' * 100)"])
@pytest.mark.thorough
def test_a_slow_loop_scores_as_a_quick_one(grade, line):
    quick, slow = grade(looping("tree = tree"), QUICK), grade(looping(line), QUICK)
    assert 2 < quick["checks"][0]["failed"] < quick["checks"][0]["cases"] / 2
    assert (slow["checks"], mistakes(slow)) == (quick["checks"], ["infinite-loop"])


def test_garbage_in_cycles_is_collected_in_time(grade):
    lexer = """
class Lexer:
    def __init__(self):
        self.buffer = bytes(300_000)
        self.handlers = {"digit": self.digit}
    def digit(self): pass

def tokenize(text):
    Lexer()
"""
    assert grade(edited("def tokenize(text):\n", lexer))["score"] == 100
