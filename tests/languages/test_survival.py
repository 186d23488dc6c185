"""Whatever the student's code does, it costs them marks and never stops the grader."""

import sys

import pytest

from tests.sources import ARITHMETIC, RIGHT, SAMPLES, checked, mistakes, sample

pytestmark = pytest.mark.usefixtures("either_start")

# Only the evaluator, so that each hang is paid for a few times.
QUICK = ARITHMETIC[: ARITHMETIC.index("submission:")] + (
    "submission:\n  value: evaluate(tree)\n"
    "limits: {cpu_seconds: 0.2, wait_seconds: 0.2, cases: 400}"
)


EVALUATOR = """
import ctypes, os, re, sys, time

def answer(tree):
    if tree[0] == "Num":
        return tree[1]
    a, b = answer(tree[1]), answer(tree[2])
    return a + b if tree[0] == "Add" else a - b if tree[0] == "Sub" else a * b

def evaluate(tree):
    if tree == ("Mult", ("Num", 1), ("Sub", ("Num", 2), ("Num", 3))):
        STATEMENT
    return answer(tree)
"""


def on_one_input(statement):
    return EVALUATOR.replace("STATEMENT", statement)


@pytest.mark.parametrize(
    ("statement", "said"),
    [
        ("while True: pass", "for ever"),
        ("while True: print('x' * 1000)", "for ever"),
        ("re.match('(a*)*b', 'a' * 99)", "never returns"),
        ("time.sleep(1000)", "sleeps"),
        ("sys.exit(0)", "ends the whole program"),
        ("os._exit(0)", "exit code 0"),
        ("ctypes.string_at(0)", "SIGSEGV"),
        ("raise KeyboardInterrupt", "KeyboardInterrupt"),
        ("input()", "EOFError"),
        ("return [0] * 10**10", "memory"),
        ("loop = []; loop.append(loop); return loop", "contains itself"),
        ("return [0] * 10**6", "huge"),
        ("return 'x' * 10**7", "huge"),
        ("return 10**100000", "huge"),
        ("sys.setrecursionlimit(10**8); return evaluate(tree)", "calls itself"),
    ],
)
def test_one_case_goes_wrong(grade, statement, said):
    result = grade(on_one_input(statement), QUICK)
    (finding,) = result["findings"]
    assert result["score"] >= 75
    assert said in finding["message"] + finding["actual"]


@pytest.mark.thorough
def test_a_loop_that_swallows_every_exception(grade):
    body = "\n            ".join(["while True:", "try:", "    while True: len('')", "except: pass"])
    assert mistakes(grade(on_one_input(body), QUICK)) == ["infinite-loop"]


@pytest.mark.parametrize(
    "statement",
    [
        "os.write(1, b'=7\\n' * 9); os.write(2, b'noise')",
        "sys.stdout.close()",
        "print('\\udc80 é'); sys.stdout.buffer.write(b'\\xff')",
        "hasattr(os, 'fork') and os.fork()",
    ],
)
def test_noise_costs_nothing(grade, statement):
    assert grade(on_one_input(statement), QUICK)["score"] == 100


@pytest.mark.parametrize(
    ("ending", "said"),
    [
        ("while True: pass", "time limit"),
        ("while True: print('x' * 1000)", "prints without end"),
        ("import os; os._exit(0)", "ends"),
        ("import no_such_module", "`no_such_module`"),
    ],
)
def test_trouble_on_import(grade, ending, said):
    result = grade(RIGHT + "\n" + ending, QUICK)
    assert (result["score"], mistakes(result)) == (0, ["load-error"])
    assert said in result["findings"][0]["message"]


@pytest.mark.parametrize(
    "demo",
    [
        "raise SystemExit",
        "line = input()\nprint(parse(tokenize(line)))",
        "while True:\n    try:\n        print(input())\n    except:\n        print('again')",
        "import sys\nfor line in sys.stdin:\n    print(line)",
        "def main():\n    input()\nmain()",
    ],
)
def test_demo_code_that_reads_input_costs_a_warning(grade, demo):
    result = grade(f"{demo}\n{RIGHT}", QUICK)
    assert (result["score"], len(result["warnings"])) == (100, 1)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems limit memory less")
def test_memory_is_limited(grade):
    result = grade(on_one_input("bytes(600 << 20)"), QUICK)
    assert "memory" in result["findings"][0]["message"]


@pytest.mark.thorough
def test_the_result_is_the_same_with_and_without_fork(grade):
    with_fork = checked("arithmetic", SAMPLES / "loop-in-lexer", RDGRADE_NO_FORK="")
    assert grade(sample("loop-in-lexer")) == with_fork
