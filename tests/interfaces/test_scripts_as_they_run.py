"""A script is graded as it runs for its author."""

import pytest

import grader
from tests.classes import grades, make
from tests.sources import SAMPLES, mistakes, rdgrade

CALCULATOR = SAMPLES.parent / "calculator"
LOOPING = (CALCULATOR / "prompt-loop" / "calculator.py").read_text()
LIBRARY = LOOPING.partition("while True:")[0]
ONCE = "print(compute(input()))\n"
STARTS_IT = "from calc import compute\n" + ONCE

LOOPS = {
    "a bare except": "while 1:\n try:\n  print(compute(input('> ')))\n except:\n  print('Error')",
    "nested": (
        "def turn():\n try:\n  print(compute(input()))\n except BaseException:\n  print('Error')\n"
        "while True:\n try:\n  turn()\n except:\n  pass"
    ),
    "readline": (
        "import sys\nwhile True:\n print('1> ', end='')\n try:\n"
        "  print(compute(sys.stdin.readline().strip('\\n')))\n except ValueError:\n  print('Error')"
    ),
    "leaves with an error": (
        "try:\n while True:\n  print(compute(input()))\nexcept Exception as e:\n print('Error:', e)"
    ),
    "says goodbye": (
        "n = 0\ntry:\n while True:\n  print(compute(input()))\n  n += 1\n"
        "except EOFError:\n print('You did', n, 'sums')"
    ),
    "works once the input ends": (
        "lines = []\ntry:\n while True:\n  lines.append(input())\n  print('read')\n"
        "except EOFError:\n pass\nprint(compute(lines[0]))"
    ),
}


def checked(tmp_path, files):
    return grader.check(CALCULATOR, make(tmp_path / "work", files))


@pytest.mark.parametrize("name", ["prompt-loop", "unused-import"])
def test_right_work(name):
    assert grader.check(CALCULATOR, CALCULATOR / name)["score"] == 100


@pytest.mark.parametrize("name", LOOPS)
def test_a_prompt_loop_ends_with_the_input(name, tmp_path):
    assert checked(tmp_path, {"calculator.py": LIBRARY + LOOPS[name]})["score"] == 100


@pytest.mark.thorough
def test_a_loop_that_never_answers_is_still_endless(tmp_path):
    stuck = "import sys\nwhile sys.stdin.readline() != 'never':\n pass"
    assert mistakes(checked(tmp_path, {"calculator.py": LIBRARY + stuck})) == ["infinite-loop"]


@pytest.mark.thorough
def test_a_script_that_runs_only_its_own_examples_is_told_so(tmp_path):
    (finding,) = checked(tmp_path, {"calculator.py": LIBRARY + "print(compute('2+3'))"})["findings"]
    assert "whatever is in standard input" in finding["message"] and finding["line"] is None


WORK = {
    "imports": ({"calc.py": LIBRARY, "main.py": STARTS_IT}, "main.py"),
    "answers": (
        {"calc.py": LIBRARY + "if __name__ == '__main__':\n " + ONCE, "try_it.py": "import calc"},
        "calc.py",
    ),
    "hinted": (
        {"calculator_rules.py": LIBRARY, "go.py": STARTS_IT.replace("calc", "calculator_rules")},
        "go.py",
    ),
    "named": (
        {"calculator.py": LIBRARY, "main.py": STARTS_IT.replace("calc", "calculator")},
        "main.py",
    ),
    "unrelated": ({"tpc6.py": LIBRARY + ONCE, "notes/lists.py": "print([input()])"}, "tpc6.py"),
    "package": (
        {"app/calc.py": LIBRARY, "app/run.py": STARTS_IT.replace("calc", "app.calc")},
        "app/run.py",
    ),
}
UNCLEAR = {
    "twins": {"a.py": LIBRARY + ONCE, "b.py": LIBRARY + "\n" + ONCE},
    "beside-a-starter": {"calculator.py": "pass", "mine.py": LIBRARY + ONCE},
}


@pytest.mark.parametrize("name", WORK)
def test_check_finds_the_main_file(name, tmp_path):
    files, main = WORK[name]
    result = checked(tmp_path, files)
    assert result["score"] == 100 and f"so {main} was graded" in result["warnings"][0]


def test_grade_finds_the_same_files_and_asks_where_it_cannot(tmp_path):
    students = {name: files for name, (files, _) in WORK.items()} | UNCLEAR
    students["cheat"] = {"calc.py": "def compute(text): return eval(text)", "main.py": STARTS_IT}
    files = {f"{name}/{path}": text for name, own in students.items() for path, text in own.items()}
    done = rdgrade("grade", CALCULATOR, make(tmp_path / "class", files), "--out", tmp_path / "out")
    rows = grades(tmp_path / "out")
    assert done.returncode == 0
    for name, (_, main) in WORK.items():
        assert rows[name]["score"] == "100" and f"so {main} was graded" in rows[name]["notes"]
    assert {name for name, row in rows.items() if row["status"] == "review"} == set(UNCLEAR)
    assert rows["cheat"]["score"] == "0" and "forbidden-tool" in rows["cheat"]["mistakes"]


@pytest.mark.parametrize("name", ["class-with-main", "class-of-one"])
def test_one_student_with_two_files(name, tmp_path):
    assert rdgrade("grade", CALCULATOR, CALCULATOR / name, "--out", tmp_path).returncode == 0
    rows = grades(tmp_path)
    assert list(rows) == ["ada"] and rows["ada"]["mistakes"] == "trailing-input"
