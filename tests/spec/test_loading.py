import re

import pytest

from grader.spec.loading import load_assignment
from grader.suite.cache import suite_for
from tests.sources import ARITHMETIC, ROOT

MINIMAL = "format: 1\nname: x\nsubmission: {tree: parse(text)}\n"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-32"])
def test_a_spec_saved_on_windows_gives_the_same_suite(write, encoding):
    saved = ARITHMETIC.replace("\n", "\r\n").encode(encoding)
    folder = write("cours d'été/Assignment.YAML", saved).parent
    assert suite_for(load_assignment(folder)) == suite_for(load_assignment("arithmetic"))


def test_yaml_s_own_words_and_numbers_stay_text(write):
    spec = MINIMAL + "tokens: {NO: no, ON: on, OCTAL: 010}\ngrammar: S -> NO | ON | OCTAL\n"
    assignment = load_assignment(write("x.yaml", spec + "examples: [no, 010]"))
    assert [token.text for token in assignment.oracle.grammar.tokens] == ["no", "on", "010"]
    assert [example.text for example in assignment.examples] == ["no", "010"]


def test_doubtful_things_are_warned_of(write):
    spec = MINIMAL + "tokens: {SPARE: '%'}\ngrammar: |\n  term -> a => A()\n    | ( trem )\n"
    warnings = [
        (each.line, each.message[:22]) for each in load_assignment(write("x.yaml", spec)).warnings
    ]
    assert warnings == [
        (7, "`trem` is neither a ru"),
        (7, "`term -> ( trem )` has"),
        (4, "no rule uses the token"),
    ]


def test_a_local_folder_cannot_stand_in_for_a_bundled_name(write, tmp_path, monkeypatch):
    write("arithmetic/assignment.yaml", MINIMAL + "grammar: S -> a")
    monkeypatch.chdir(tmp_path)
    assert load_assignment("arithmetic").name == "arithmetic"
    assert load_assignment("./arithmetic").name == "x"


def test_the_first_spec_in_the_docs_is_worth_100(write):
    spec = re.search(r"```yaml\n(.*?)```", (ROOT / "docs/spec.md").read_text("utf-8"), re.DOTALL)[1]
    assert sum(suite_for(load_assignment(write("x.yaml", spec))).points.values()) == 100_00


@pytest.mark.parametrize("rubric", ["", ", rubric: {accepts: 3, rejects bad input: 1}"])
def test_programs_are_worth_what_python_is(write, rubric):
    text = "format: 1\nname: t\ngrammar: S -> a S | b\nsubmission: {accepts: ok(text)}\n"
    text += "limits: {cases: 100}\nrubric: {accepts: 5, rejects bad input: 2.5}\n"
    text += f"programs: {{languages: {{sh: {{file: p.sh, run: sh p.sh}}}}{rubric}}}\n"
    (program,) = load_assignment(write("t.yaml", text)).alternatives
    points = suite_for(program).points
    assert sum(points.values()) == 750
    assert points["accepts"] == (560 if rubric else 450)
