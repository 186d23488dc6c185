import json

import pytest

from grader.languages.python.variants import variants
from tests.sources import rdgrade

SPEC = """
format: 1
name: nest
grammar: S -> a S b | c
submission: {accepts: accepts(text)}
limits: {nesting: 3, cases: 100}
"""
SOLUTION = """
def accepts(text):
    if text[:1] == "a" and text[-1:] == "b":
        return accepts(text[1:-1])
    return text == "c"
"""


@pytest.fixture
def audit(write):
    def audit(solution=SOLUTION, starter="def accepts(text): pass", spec=SPEC):
        write("solution/parser.py", solution)
        write("starter/parser.py", starter)
        return write("assignment.yaml", spec).parent

    return audit


def test_a_sound_assignment_passes(audit):
    done = rdgrade("audit", audit(), "--format", "json")
    report = json.loads(done.stdout)
    assert (done.returncode, report["passed"]) == (0, True)
    assert report["variants"] > 20
    assert report["coverage"] == {
        "productions": 2, "unused_productions": [], "positions": 2, "unused_positions": [],
    }  # fmt: skip


@pytest.mark.thorough
def test_a_survivor_is_shown_as_a_diff_with_an_input(audit):
    # The suite has no input this odd, but all short strings are tried on survivors.
    odd = """text in ("c", "ccbcac") and text != 'ccbcac'"""
    done = rdgrade("audit", audit(SOLUTION.replace('text == "c"', odd)))
    assert done.returncode == 1
    assert "is wrong on 'ccbcac'" in done.stdout
    assert "\n  +    return " in done.stdout


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"solution": "def accepts(text): return text == 'c'"}, "✗ The solution gets"),
        ({"starter": "def accepts(text): return text == 'c'"}, "✗ The starter gets"),
    ],
)
def test_an_unsound_assignment_fails(audit, change, said):
    done = rdgrade("audit", audit(**change))
    assert done.returncode == 1
    assert said in done.stdout


def test_without_a_solution(write):
    done = rdgrade("audit", write("assignment.yaml", SPEC))
    assert (done.returncode, "--solution" in done.stderr) == (2, True)


def test_variants_leave_messages_and_docstrings_alone():
    source = 'def f(x):\n    """Doc."""\n    if x < 1:  # é\n        raise E("why")\n'
    made = variants(source)
    assert source.replace("x < 1", "(x <= 1)") in made
    assert source.replace('raise E("why")', "pass") in made
    assert all('"""Doc."""' in each and ("why" in each or "pass" in each) for each in made)
