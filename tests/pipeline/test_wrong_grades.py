"""Ordinary work that once got a wrong grade. Each test stands for a kind."""

import csv
import json
import os
import shutil
import signal
import subprocess
import time

import pytest

import grader
from tests.sources import COMMAND, RIGHT, ROOT, edited, mistakes, rdgrade

FAULTS = ROOT / "tests" / "samples" / "wrong-grades"
TURTLE = ROOT / "tests" / "samples" / "turtle"
LOX = (ROOT / "assignments" / "lox" / "solution" / "parser.py").read_text()
SUMS = (FAULTS / "missing-library" / "assignment.yaml").read_text()
LEXER, PARSER = (
    (FAULTS / "relative-import" / "calc" / name).read_text() for name in ("lexer.py", "parser.py")
)


def checked(name):
    return grader.check(FAULTS / name, FAULTS / name)


@pytest.mark.parametrize(
    "name",
    [
        *("longest-repetition", "adapter-exception", "adapter-imports-sibling"),
        *("space-in-file-name", "returns-nothing", "notebook"),
    ],
)
def test_right_code_gets_full_marks(name):
    assert checked(name)["score"] == 100


def importing(module):
    return edited("from .lexer import", f"from {module} import", PARSER)


UNEVALUATED, EVALUATOR = RIGHT[: RIGHT.index("def evaluate")], RIGHT[RIGHT.index("def evaluate") :]
LAYOUTS = {
    "package": {"calc/__init__.py": "", "calc/lexer.py": LEXER, "calc/parser.py": PARSER},
    "no __init__": {"calc/lexer.py": LEXER, "calc/parser.py": PARSER},
    "flat, relative": {"lexer.py": LEXER, "parser.py": PARSER},
    "flat, by its folder": {"lexer.py": LEXER, "parser.py": importing("work.lexer")},
    "src": {"src/calc/lexer.py": LEXER, "src/calc/parser.py": importing("calc.lexer")},
    "src as a package": {"src/lexer.py": LEXER, "src/parser.py": importing("src.lexer")},
    "main beside src": {"src/calc/lexer.py": LEXER, "parser.py": importing("calc.lexer")},
    "named like its package": {
        "parser/__init__.py": "from .parser import parse",
        "parser/lexer.py": LEXER,
        "parser/parser.py": importing("parser.lexer"),
    },
    "two levels up": {"calc/lexer.py": LEXER, "calc/syntax/parser.py": importing("..lexer")},
    "a token.py in a package": {
        "calc/token.py": LEXER,
        "calc/parser.py": "import dataclasses, tokenize\n" + importing(".token"),
    },
    "a stray __init__": {
        "a/__init__.py": "",
        "a/token.py": LEXER,
        "a/parser.py": importing("token"),
    },
    "a lexer that is only imported": {
        "lexer.py": LEXER,
        "parser.py": edited(
            "from .lexer import ParseError, tokenize", "from lexer import ParseError", PARSER
        ),
    },
    "an evaluator that nothing imports": {"parser.py": UNEVALUATED, "run.py": EVALUATOR},
    "the same, in a package": {
        "calc/syntax/parser.py": UNEVALUATED + "from ..meaning import notes\n",
        "calc/meaning/notes.py": "",
        "calc/meaning/run.py": EVALUATOR,
    },
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_whatever_python_runs_loads(layout, write, tmp_path):
    for name, text in LAYOUTS[layout].items():
        write(f"work/{name}", text)
    assert grader.check("arithmetic", tmp_path / "work")["score"] == 100


@pytest.mark.parametrize("other", [RIGHT, "1 / 0\n" + EVALUATOR], ids=["a version", "broken"])
@pytest.mark.thorough
def test_another_file_that_is_no_part_of_the_work_changes_nothing(grade, write, other):
    alone = grade(UNEVALUATED)["score"]
    write("work/other.py", other)
    assert 0 < grade(UNEVALUATED)["score"] == alone < 100


def test_a_fault_inside_a_package_is_reported_at_its_line(write, tmp_path):
    write("calc/lexer.py", LEXER + "undefined\ndef last(): pass\n")
    write("calc/parser.py", PARSER)
    (finding,) = grader.check("arithmetic", tmp_path)["findings"]
    assert (finding["file"], "NameError" in finding["message"]) == ("calc/lexer.py", True)


@pytest.mark.parametrize(
    "source",
    [
        RIGHT + "\nimport sys\ndef main():\n    return 0\nsys.exit(main())\n",
        RIGHT + "\nprint('bye')\nexit()\n",
        "import sys\nif len(sys.argv) < 2:\n    sys.exit('usage')\n" + RIGHT,
        "import sys\ntext = open(sys.argv[1]).read()\n" + RIGHT,
    ],
    ids=["exit(main())", "exit()", "usage", "a file first"],
)
def test_demo_code_that_exits_costs_a_warning(grade, source):
    result = grade(source)
    assert (result["score"], len(result["warnings"])) == (100, 1)


def notebook(*cells):
    code = [{"cell_type": "code", "source": each.splitlines(True)} for each in cells]
    return json.dumps({"cells": [{"cell_type": "markdown", "source": "# Mine"}, *code]}).encode()


def test_a_notebook_goes_on_past_magics_and_failing_cells(write):
    cells = notebook(
        "!pip install x\n%time y = 5 % 2", "%%bash\nls -l", LEXER, "tokenize('@')", RIGHT
    )
    assert grader.check("arithmetic", write("work/parser.ipynb", cells).parent)["score"] == 100


def test_a_notebook_s_finding_quotes_its_code(write):
    path = write("parser.ipynb", notebook("import re", "def parse(:"))
    assert "def parse(:" in rdgrade("check", "arithmetic", path).stdout


def test_a_damaged_notebook_is_named(write):
    (finding,) = grader.check("arithmetic", write("parser.ipynb", "{}"))["findings"]
    assert "cannot be read as a notebook" in finding["message"]


def test_a_class_may_hand_in_notebooks_and_packages(write, tmp_path):
    write("class/ada/hw3.ipynb", notebook(RIGHT))
    shutil.copytree(FAULTS / "relative-import", tmp_path / "class" / "bo")
    rdgrade("grade", "arithmetic", tmp_path / "class", "--out", tmp_path / "out")
    assert standings(tmp_path / "out") == [("graded", "100")] * 2


RECOGNISER = "format: 1\nname: r\ngrammar: S -> x S | y\nsubmission: {accepts: ok(text)}\n"


def recogniser(yes, no, pattern="x*y"):
    return f"import re\ndef ok(text):\n  if re.fullmatch({pattern!r}, text): {yes}\n  {no}\n"


@pytest.mark.parametrize("yes", ["return", "return len(text)", "return ('S', text)"])
def test_a_recogniser_may_say_yes_by_returning(grade, yes):
    assert grade(recogniser(yes, "raise ValueError"), RECOGNISER)["score"] == 100


@pytest.mark.parametrize(
    "source",
    [
        recogniser("return True if text == 'y' else None", "raise ValueError"),
        recogniser("return", "return False"),
        recogniser("return", "raise ValueError", "x*y.*"),
        recogniser("return", "return"),
    ],
    ids=["a return is missing", "both are falsy", "takes too much", "says nothing"],
)
def test_a_recogniser_s_mistakes_still_count(grade, source):
    assert grade(source, RECOGNISER)["score"] < 100


@pytest.mark.parametrize("name", ["extra-field", "tuple-for-list"])
def test_a_harmless_shape_costs_a_warning(name):
    result = grader.check(TURTLE, TURTLE / name)
    assert (result["score"], len(result["warnings"])) == (100, 1)


def with_move(definition, built):
    right = (TURTLE / "right" / "parser.py").read_text()
    prelude = "from dataclasses import dataclass\nfrom typing import NamedTuple\n"
    return prelude + definition + "\n" + edited('("Move", far, pen)', built, right)


@pytest.mark.parametrize(
    ("definition", "built", "is_right"),
    [
        ("@dataclass\nclass Move: lineNo: int; far: 0; pen: 0", "Move(1, far, pen)", True),
        (
            "class Move(NamedTuple): far: tuple; pen: str; span: tuple",
            "Move(far, pen, (0, 1))",
            True,
        ),
        (
            "@dataclass\nclass Move: far: 0; end: 0; pos: 0; parent: 0",
            "Move(far, pen, 1, self)",
            True,
        ),
        ("@dataclass\nclass Move: far: 0; pen: 0; speed: 0", "Move(far, pen, 1)", False),
        ("@dataclass\nclass Move: far: 0; line: 0", "Move(far, 1)", False),
        ("@dataclass\nclass Move: pen: 0; far: 0; line: 0", "Move(pen, far, 1)", False),
    ],
    ids=["first", "named tuple", "several", "extra child", "missing child", "wrong child"],
)
@pytest.mark.thorough
def test_only_a_place_or_an_annotation_is_spare(write, definition, built, is_right):
    result = grader.check(TURTLE, write("parser.py", with_move(definition, built)))
    assert (result["score"] == 100) == is_right


def test_a_tuple_is_no_list_where_the_language_has_both(grade):
    spec = "format: 1\nname: r\ngrammar: S -> a => [1] | b => (1,)\nsubmission: {value: f(text)}\n"
    source = "def f(text):\n  if text in ('a', 'b'): return %s\n  raise ValueError\n"
    assert grade(source % "[1] if text == 'a' else (1,)", spec)["score"] == 100
    assert grade(source % "(1,)", spec)["score"] < 100


@pytest.mark.thorough
def test_slow_code_is_shown_an_input_that_is_slow_and_loses_nothing():
    result = checked("slow-but-right")
    (warning,) = result["warnings"]
    assert (result["score"], "costs no points" in warning) == (100, True)
    assert warning.count("*") >= 15


@pytest.mark.thorough
def test_slowness_on_an_example_is_shown_on_an_input_that_is_slow(grade):
    folder, chain = FAULTS / "slow-but-right", "*".join("1" * 28)
    spec = (folder / "assignment.yaml").read_text() + f"examples: ['{chain}']\n"
    result = grade(
        (folder / "parser.py").read_text(), spec + "limits: {cases: 100, cpu_seconds: 0.1}"
    )
    assert result["score"] < 100
    assert result["findings"][0]["input"].count("*") >= 15
    assert not any("costs no points" in each for each in result["warnings"])


def test_a_missing_library_is_named():
    (finding,) = checked("missing-library")["findings"]
    assert "imports `absent_library`, which is neither installed" in finding["message"]


def standings(out):
    with (out / "grades.csv").open(encoding="utf-8-sig") as file:
        return [(row["status"], row["score"]) for row in csv.DictReader(file)]


def test_a_required_library_that_is_missing_gives_no_grade(write, tmp_path):
    spec = write("spec.yaml", SUMS + "requires: [json, not_installed]\n")
    done = rdgrade("check", spec, FAULTS / "missing-library")
    assert (done.returncode, done.stdout, "`not_installed`" in done.stderr) == (2, "", True)
    for name in ("ada", "bo"):
        write(f"class/{name}/parser.py", "")
    for _ in range(2):
        done = rdgrade("grade", spec, tmp_path / "class", "--out", tmp_path / "out")
        assert "2 looked at now" in done.stdout
    assert standings(tmp_path / "out") == [("review", "")] * 2


def test_a_class_that_fails_alike_on_loading_is_flagged_first(write, tmp_path):
    for name in "abcde":
        write(f"class/{name}/parser.py", RIGHT if name == "e" else f"# {name}\nimport absent")
    done = rdgrade("grade", "arithmetic", tmp_path / "class", "--out", tmp_path / "out")
    assert done.stdout.startswith("Warning: 4 of 5 submissions fail in the same way")
    assert "4 of 5 submissions" in (tmp_path / "out" / "index.html").read_text("utf-8")


@pytest.mark.skipif(not shutil.which("cc") or os.name == "nt", reason="needs cc and sh")
@pytest.mark.parametrize("build", ["cc -o parser parser.c", "make parser"])
def test_a_compiler_that_only_fails_is_the_machine_s_fault(build, write, tmp_path):
    folder, out = FAULTS / "compiler-stub", tmp_path / "out"
    text = (folder / "assignment.yaml").read_text() + "limits: {cases: 100}\n"
    spec = write("spec.yaml", edited("cc -o parser parser.c", build, text))
    stubbed = {"PATH": f"{folder / 'bin'}{os.pathsep}{os.environ['PATH']}"}
    done = rdgrade("check", spec, folder / "class" / "one", **stubbed)
    assert (done.returncode, "`cc` on this machine fails" in done.stderr) == (2, True)
    rdgrade("grade", spec, folder / "class", "--out", out, **stubbed)
    assert standings(out) == [("review", "")] * 2
    rdgrade("grade", spec, folder / "class", "--out", out)
    assert standings(out) == [("graded", "100")] * 2


@pytest.mark.skipif(not shutil.which("cc") or not shutil.which("make"), reason="needs cc and make")
def test_a_makefile_that_canvas_renamed_still_builds(tmp_path):
    folder = FAULTS / "canvas-makefile"
    rdgrade("grade", folder, folder / "download", "--out", tmp_path / "out")
    assert standings(tmp_path / "out") == [("graded", "100")] * 2


def test_a_main_file_over_the_limit_is_told_the_limit(write):
    done = rdgrade("check", "arithmetic", write("parser.py", "#" * (2 << 20)))
    assert "too large" in done.stdout
    assert "limit of 1 MB" in done.stdout


def test_a_target_in_brackets_is_found_without_an_example():
    assert checked("bracketed-target")["findings"][0]["input"] == "(a)=b"


@pytest.mark.thorough
def test_a_large_grammar_keeps_each_token_s_cut_offs(grade):
    result = grade(edited("self.peek(1)", "self.source[self.current + 1]", LOX), "lox")
    assert (mistakes(result), result["findings"][0]["input"]) == (["crash-at-end"], "1.")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('"Get", node, self.name()', '"Get", node, self.match(*KEYWORDS) or self.name()'),
        ("*parts = node", '*parts = node[1] if node[0] == "Grouping" == _of_get(node) else node'),
        ('"Var", self.name(),', '"Var", (self.name(), self.match(",") and self.name())[0],'),
        ('"Class", name, parent,', '"Class", name, None if parent == name else parent,'),
    ],
    ids=["a.class", "(a.b) = c", "var a, b", "class a < a"],
)
@pytest.mark.thorough
def test_what_other_languages_do_is_found(grade, old, new):
    of_get = 'def _of_get(node):\n    return node[1][0] == "Get" and node[0]\n'
    assert 90 <= grade(edited(old, new, LOX) + of_get, "lox")["score"] < 100


def test_an_escape_of_another_language_is_found(grade):
    right = (ROOT / "assignments" / "json" / "solution" / "parser.py").read_text()
    result = grade(edited("ESCAPES = {", """ESCAPES = {"'": "'", """, right), "json")
    assert result["findings"][0]["input"] == '"\\\'"'


@pytest.mark.thorough
def test_a_failure_that_cannot_be_shrunk_still_gets_its_grade(grade):
    result = grade(edited("> MAX_ITEMS", ">= MAX_ITEMS", LOX), "lox")
    assert result["score"] < 100
    assert result["findings"][0]["input"].count(",") == 254


SWALLOWERS = {
    "a gc callback": "gc.callbacks.append(lambda *_: wait()); gc.collect(); gc.callbacks.pop()",
    "an except": "while True:\n    try: wait()\n    except BaseException: pass",
}


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such signals")
@pytest.mark.parametrize(
    ("swallower", "number"),
    [
        ("a gc callback", signal.SIGTERM),
        ("a gc callback", signal.SIGINT),
        ("an except", signal.SIGTERM),
    ],
)
@pytest.mark.thorough
def test_a_signal_ends_a_run_even_where_its_exception_is_swallowed(write, swallower, number):
    code = "import gc, time\n  def wait():\n"
    code += "    print(flush=True)\n    while 1: time.sleep(.01)\n  "
    spec = write("spec.yaml", f"{SUMS}python: |\n  {code}{SWALLOWERS[swallower]}\n  wait()\n")
    with subprocess.Popen(
        [COMMAND, "check", spec],
        stdout=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as process:
        process.stdout.readline()
        time.sleep(0.1)
        process.send_signal(number)
        try:
            assert process.wait(30) == 128 + number
        finally:
            process.kill()
