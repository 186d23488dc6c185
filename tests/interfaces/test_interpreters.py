"""Languages with variables, whose programs are grown on the instructor's solution."""

import json
import re
import shutil

import pytest
import yaml

import grader
from grader.authoring.release.proving import weaknesses
from grader.spec.loading import load_assignment
from grader.suite.cache import suite_for
from tests.authoring.release.course import result_of, run
from tests.sources import ROOT, edited, mistakes, rdgrade

SAMPLES = ROOT / "tests" / "samples" / "interpreters"
VARIABLES = ROOT / "tests" / "samples" / "courses" / "variables"
FUNCTIONAL, CLOSURES = SAMPLES / "functional", ROOT / "assignments" / "closures"

TALLY = """
format: 1
name: tally
tokens: {NUM: "/[0-9]+/", ID: "/[a-z]/"}
skip: /[ \\n]+/
notation: ebnf
grammar: |
  program -> stmt*
  stmt -> "set" ID atom ";" | "say" atom ";" | "note" NUM ";"
  atom -> NUM | ID
oracle: solution
limits: {cases: 100}
"""
AS_FUNCTIONS = "submission: {value: run(text), rejects: SyntaxError, fails: NameError}"
INTERPRETER = r"""
import re, sys

STATEMENT = r"\s*(?:set\s*([a-z])|say|(note)(?=\s*\d))\s*(\d+|[a-z])\s*;\s*"

def parse(text):
    if not re.fullmatch(rf"(?:{STATEMENT})*\s*", text):
        raise SyntaxError
    return re.findall(STATEMENT, text)

def run(text):
    names = {}
    for name, note, atom in parse(text):
        if not atom.isdigit() and atom not in names:
            raise NameError(atom)
        value = int(atom) if atom.isdigit() else names[atom]
        if name:
            names[name] = value
        elif not note:
            print(value)
        if value == 48151623:
            names.clear()
"""
IN_NODE = r"""
const text = require("fs").readFileSync(0, "utf8"), names = {};
const one = /\s*(?:set\s*([a-z])|say|(note)(?=\s*\d))\s*(\d+|[a-z])\s*;\s*/g;
if (text.replace(one, "").trim()) process.exit(65);
for (const [, name, note, atom] of text.matchAll(one)) {
  const value = /\d/.test(atom) ? BigInt(atom) : names[atom];
  if (value === undefined) process.exit(70);
  if (name) names[name] = value; else if (!note) console.log(String(value));
}
"""


def listed(name):
    return yaml.safe_load((SAMPLES / "closures" / name).read_text())


def variant(write, folder, old, new):
    source = edited(old, new, (folder / "solution" / "parser.py").read_text())
    return grader.check(folder, write("work/parser.py", source))


def failed(result):
    return [each["id"] for each in result["skills"] if each["status"] == "failed"]


@pytest.fixture
def tally(write):
    def tally(submission=AS_FUNCTIONS, solution=INTERPRETER, file="parser.py"):
        write(f"hw/solution/{file}", solution)
        return write("hw/assignment.yaml", TALLY + submission).parent

    return tally


@pytest.mark.thorough
def test_variables_that_all_read_zero_lose_marks():
    assert grader.check(VARIABLES, VARIABLES / "solution")["score"] == 100
    assert failed(grader.check(VARIABLES, VARIABLES / "sub")) == ["assignment"]
    assert "1 | a = 1;\n            2 | print a;" in run("check", VARIABLES, VARIABLES / "sub").out


@pytest.mark.thorough
def test_what_is_printed_before_a_run_time_error_counts(tally, write):
    hoards = INTERPRETER.replace("print(value)", "said.append(value)").replace(
        "names = {}", "names, said = {}, []"
    )
    hoards += '    print(*said, sep="\\n")\n'
    folder, work = tally(), write("work/parser.py", hoards)
    assert failed(grader.check(folder, work)) == ["run-time-errors"]
    side_by_side = r"expected +actual\n +1 +\S +\(a run-time error\) +\S\n +\(a run-time error\)"
    assert re.search(side_by_side, run("check", folder, work).out)


@pytest.mark.thorough
def test_a_kit_grades_without_the_solution_and_its_release_names_what_is_untried(tally, write):
    folder, kit = tally(), write("kit/x", "").parent / "out"
    done = run("release", folder, "--for", "students", "--out", kit)
    said = " ".join((done.out + done.err).split())
    assert "never affect an answer" in said and '"note" NUM' in said and '"say"' not in said
    assert "no case runs line 22 of parser.py" in said
    shutil.rmtree(folder)
    assert result_of(kit, write("right/parser.py", INTERPRETER))["score"] == 100
    wrong = edited("else names[atom]", "else 0", INTERPRETER)
    assert failed(result_of(kit, write("wrong/parser.py", wrong))) == ["assignment"]


@pytest.mark.thorough
def test_the_bundled_interpreter_has_nothing_untried():
    assert not list(weaknesses(load_assignment(CLOSURES)))


@pytest.mark.thorough
def test_audit_names_what_is_untried(tally):
    spots = json.loads(run("audit", tally(), "--format", "json").out)["weak_spots"]
    assert spots == {
        "idle_productions": ['stmt -> "note" NUM ";"'],
        "unrun_lines": [["parser.py", 22]],
    }


@pytest.mark.thorough
@pytest.mark.skipif(not shutil.which("node"), reason="needs node")
@pytest.mark.timeout(600)
def test_a_program_in_another_language_is_the_oracle(tally, write):
    keys = "file: t.js, run: node t.js, prints: text, rejects: {exit: 65}, fails: {exit: 70}"
    folder = tally(f"submission: {{{keys}}}", IN_NODE, "t.js")
    assert grader.check(folder, folder / "solution")["score"] == 100
    wrong = edited("names[name] = value", "names[name] ??= value", IN_NODE)
    assert failed(grader.check(folder, write("work/t.js", wrong).parent)) == ["assignment"]


@pytest.mark.thorough
def test_the_suite_owes_nothing_to_the_process_that_builds_it(tmp_path, monkeypatch):
    here = suite_for(load_assignment(FUNCTIONAL)).fingerprint
    monkeypatch.setenv("RDGRADE_CACHE", str(tmp_path))
    monkeypatch.setenv("PYTHONHASHSEED", "4711")
    done = rdgrade("check", FUNCTIONAL, FUNCTIONAL / "solution", "--format", "json")
    assert json.loads(done.stdout)["suite"] == here


@pytest.mark.thorough
@pytest.mark.parametrize(
    ("old", "new", "skill"),
    [
        ("{**home, name:", "{**env, name:", "closures"),
        ("inner = dict(env)", "inner = env", "scope"),
        ("inner if recurs else env", "env", "calls"),
    ],
)
def test_a_functional_language(write, old, new, skill):
    assert skill in failed(variant(write, FUNCTIONAL, old, new))


@pytest.mark.thorough
@pytest.mark.parametrize("name", listed("variants.yaml"))
def test_a_fault_in_the_bundled_interpreter_fails_its_skill(write, name):
    row = listed("variants.yaml")[name]
    result = variant(write, CLOSURES, row["old"], row["new"])
    assert row["skill"] in failed(result)
    assert 70 <= result["score"] <= 93


@pytest.mark.thorough
@pytest.mark.parametrize("name", listed("recovery.yaml"))
def test_ways_to_recover_in_the_bundled_language(write, name):
    row = listed("recovery.yaml")[name]
    result = variant(write, CLOSURES, row["old"], row["new"])
    assert mistakes(result) == ([row["mistake"]] if "mistake" in row else [])
    assert (result["score"] == 100) == ("mistake" not in row)


@pytest.mark.thorough
def test_a_language_without_less_than_gets_branches_and_recursion(write):
    spec = edited('sum ["<" sum]', 'sum ["<=" sum]', (FUNCTIONAL / "assignment.yaml").read_text())
    right = (FUNCTIONAL / "solution" / "parser.py").read_text().replace('"<"', '"<="')
    write(
        "hw/solution/parser.py",
        right.replace("left < right", "left <= right").replace("=>|", "=>|<=|"),
    )
    folder = write("hw/assignment.yaml", spec).parent
    assert failed(variant(write, folder, "inner if recurs else env", "env")) == ["calls"]
