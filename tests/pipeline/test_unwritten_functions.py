"""Work that is half done gets a score."""

import ast
import random

import pytest

import grader
from tests.sources import ROOT, edited

SOLUTIONS = sorted((ROOT / "assignments").glob("*/solution/parser.py"))
BODIES = ("raise NotImplementedError", "pass")
QUICK = 12


def functions_in(solution):
    nodes = ast.walk(ast.parse(solution.read_text("utf-8")))
    return [each for each in nodes if isinstance(each, ast.FunctionDef)]


def every_function():
    chance = random.Random(22)
    pairs = [(solution, each) for solution in SOLUTIONS for each in functions_in(solution)]
    quick = chance.sample(range(len(pairs)), QUICK)
    for number, (solution, function) in enumerate(pairs):
        yield pytest.param(
            solution,
            function,
            chance.choice(BODIES),
            id=f"{solution.parent.parent.name}-{function.name}-{function.lineno}",
            marks=[] if number in quick else [pytest.mark.thorough],
        )


def assert_scored(result):
    assert result["internal_errors"] == []
    assert 0 <= result["score"] <= result["max_score"]
    assert bool(result["findings"]) == (result["score"] < result["max_score"])


@pytest.mark.parametrize(("solution", "function", "body"), list(every_function()))
def test_each_function_left_unwritten(solution, function, body, write):
    lines = solution.read_text("utf-8").split("\n")
    first = function.body[0]
    lines[first.lineno - 1 : function.end_lineno] = [" " * first.col_offset + body]
    work = write("work/parser.py", "\n".join(lines).encode())
    assert_scored(grader.check(solution.parent.parent, work.parent))


@pytest.mark.parametrize(
    "line", ["raise NotImplementedError", 'print("running")'], ids=["unwritten", "prints"]
)
def test_an_interpreter_that_fails_on_the_empty_program(line, grade):
    solution = (ROOT / "assignments" / "closures" / "solution" / "parser.py").read_text("utf-8")
    result = grade(
        edited("def run(program):\n", f"def run(program):\n    {line}\n", solution), "closures"
    )
    assert_scored(result)
    assert 0 < result["score"] < result["max_score"]
