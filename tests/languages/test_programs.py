"""Unchanged programs, which get one process for each case."""

import os
import re
import shutil

import pytest

import grader
from grader import UsageError
from grader.languages.command.commands import tools_of
from grader.spec.model import Program
from grader.values import printed
from tests.sources import ROOT, mistakes

pytestmark = pytest.mark.skipif(not shutil.which("sh"), reason="these programs are shell scripts")

SPEC = """
format: 1
name: letters
grammar: S -> a S => 1 + $2 | b => 0
limits: {cases: 100}
submission:
  run: sh parser.sh
"""
COUNTS = """
text=$(cat)
rest=${text#"${text%%[!a]*}"}
if [ "$rest" = b ]; then echo $((${#text} - 1)); else REJECT; fi
"""
NODE = """
const text = require("fs").readFileSync(0, "utf8");
let value;
try { value = JSON.parse(text); } catch { process.exit(65); }
console.log(JSON.stringify(value));
"""


@pytest.fixture
def run(write):
    def run(source, keys="  prints: value\n  rejects: {exit: 65}"):
        return grader.check(write("spec.yaml", SPEC + keys), write("work/parser.sh", source).parent)

    return run


@pytest.mark.usefixtures("either_start")
def test_a_right_program(run):
    assert run(COUNTS.replace("REJECT", "exit 65"))["score"] == 100


@pytest.mark.parametrize(
    ("reject", "actual"), [("exit 1", "exit code 1"), ("kill -SEGV $$", "SIGSEGV")]
)
def test_another_exit_code_or_a_signal_is_no_rejection(run, reject, actual):
    result = run(COUNTS.replace("REJECT", reject))
    assert result["checks"][1]["score"] == 0
    assert (result["findings"][0]["expected"], result["findings"][0]["actual"]) == (
        "exit code 65",
        actual,
    )


@pytest.mark.parametrize(
    ("reject", "keys"),
    [
        ("echo Syntax error >&2", "  prints: value\n  rejects: {prints: syntax error}"),
        ("exit 1", ""),
        ("exit 2", "  reads: line\n  rejects: {exit: [1, 2]}"),
    ],
)
def test_other_ways_to_reject(run, reject, keys):
    assert run(COUNTS.replace("REJECT", reject), keys)["score"] == 100


@pytest.mark.parametrize(("act", "said"), [("sleep 50", "sleeps"), ("yes", "prints without end")])
def test_a_program_that_does_not_end(run, act, said):
    source = COUNTS.replace("REJECT", f'[ "$text" = a ] && {act}; exit 65')
    (finding,) = run(source)["findings"]
    assert (finding["input"], said in finding["message"]) == ("a", True)


def test_where_the_spec_names_no_file(write):
    spec = SPEC.replace("sh parser.sh", "./made\n  build: cat *.part > made && chmod +x made")
    write("work/hw1/1.part", b"#!/bin/sh\n")
    folder = write("work/hw1/2.part", COUNTS.replace("REJECT", "exit 1")).parent.parent
    assert grader.check(write("spec.yaml", spec), folder)["score"] == 100


def test_a_build_that_makes_no_program(write):
    spec = SPEC.replace("sh parser.sh", "./made\n  build: 'true'")
    result = grader.check(write("spec.yaml", spec), write("work/notes.txt", "").parent)
    assert (result["score"], mistakes(result)) == (0, ["load-error"])


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ("  tree: parse(text)", "a program has no `tree`"),
        ("  prints: [tree, value]", "a program prints one thing"),
        ("  prints: tre", "did you mean `tree`"),
        ("  rejects: ParseError", "rejects: {exit: 65}"),
        ("  rejects: {exit: 0}", "from 1 to 255"),
        ("  forbid: [json]", "works only for"),
        ("  build: no-such-compiler parser.sh", "needs `no-such-compiler`"),
    ],
)
def test_a_bad_spec(run, keys, said):
    with pytest.raises(UsageError, match=re.escape(said)):
        run("", keys)


@pytest.mark.skipif(not shutil.which("node"), reason="no node")
@pytest.mark.thorough
def test_node_s_own_json_parser_gets_full_marks(write):
    spec = (ROOT / "assignments" / "json" / "assignment.yaml").read_text(encoding="utf-8")
    program = "submission: {run: node parser.js, rejects: {exit: 65}, prints: value}\n"
    spec = re.sub(r"(?m)^(submission|rubric):\n(  .*\n)+", "", spec) + program
    spec += "limits: {cases: 100}"
    assert grader.check(write("json.yaml", spec), write("parser.js", NODE))["score"] == 100


@pytest.mark.parametrize(
    "output",
    [
        "(Add (Num 1) (Var x))",
        '(Add(Num 1)\n  (Var "x"))\n',
        '["Add", ["Num", 1], ["Var", "x"]]',
        'parsing...\n[Add [Num "1"] [Var x]]',
    ],
)
def test_spellings_of_one_tree(output):
    tree = printed.flattened(printed.read(output), is_tree=True)
    assert tree == ["Add", ["Num", 1], ["Var", "x"]]
    assert printed.show(tree) == "(Add (Num 1) (Var x))"


def test_inside_a_value_text_is_no_number():
    assert printed.flattened(printed.read('["1", 1]'), is_tree=False) == ["1", 1]


@pytest.mark.parametrize("output", ["(" * 100_000, "[" * 100_000, "(a))", '("a', "9" * 100_000])
def test_unreadable_output_is_only_text(output):
    assert printed.read(output) == output


def test_the_shell_s_own_words_and_conditional_tools_need_no_installing():
    program = Program("exec cat; exit 0", "if command -v absent; then absent; else sh x; fi")
    assert [os.path.basename(each) for each in tools_of(program)] == ["sh", "cat"]
