"""`rdgrade list` and `rdgrade new`."""

import ast
import io
import json
import re
import shlex
from pathlib import Path

import pytest
import yaml
from jsonschema import validate

import grader
from grader.cli.main import main
from grader.spec import loading
from grader.spec.loading import bundled_assignments, load_assignment
from grader.spec.model import Limits
from tests.authoring.release.course import run
from tests.sources import ROOT


@pytest.fixture
def rdgrade(tmp_path, monkeypatch, capsys):
    """Runs a command in an empty folder, with small suites. Gives all that it prints."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(loading, "Limits", lambda **stated: Limits(**{"cases": 100} | stated))

    def rdgrade(*words, code=0):
        ending = main(words)
        printed = "".join(capsys.readouterr())
        assert ending == code, printed
        return printed

    return rdgrade


@pytest.fixture
def new(rdgrade, write):
    def new(grammar, *flags, code=0):
        write("g.txt", grammar)
        return rdgrade("new", "hw", "--from", "g.txt", *flags, code=code)

    return new


def files(folder="."):
    return {each: each.read_bytes() for each in Path(folder).rglob("*") if each.is_file()}


def test_list_puts_the_easiest_first(rdgrade):
    listed = json.loads(rdgrade("list", "--format", "json"))["assignments"]
    names = [each["name"] for each in listed]
    assert sorted(names) == sorted(bundled_assignments())
    assert names[:3] == ["palindrome", "zeros-ones", "recognizer"]
    assert names[-3:] == ["json", "closures", "lox"]
    lines = [line.split(None, 1) for line in rdgrade("list").splitlines()[: len(names)]]
    assert lines == [[each["name"], each["summary"]] for each in listed]


@pytest.mark.parametrize(
    ("grammar", "good", "bad"),
    [
        ("S → aSb | λ", "aabb", "a b"),
        ("E → TE’\nE’ → +TE’ | ε\nT → (E) | id", "(x + y1)", "x y"),
        ("<sum> ::= <integer> { + <integer> } | ( <sum> )", "(1 + 23)", "1 +"),
        ('list = item { "," item } ;\nitem = “x” | LPAREN list RPAREN ;', "x,(x,x)", "x,"),
        ('all = set "." .\nset = ident ":=" number.', "a := 1.", "a := 1.."),
        ("```\nline -> (line) | no;\n  | \\epsilon\n```", "((no ;))", "(no)"),
        ("type -> int | bool | type [ ]", "int[][]", "1"),
        ("lines ::= { word '\\n' }\nword ::= 0 | ... | 2", "1\n2\n", "1 2\n"),
        ("a* b | c+", "a a b", "b c"),
        ("s -> list-tail list_tail\nlist-tail -> '\"'\nlist_tail -> '\\\\'", '"\\', '"'),
    ],
)
def test_a_grammar_in_any_spelling(new, grammar, good, bad):
    new(grammar)
    assignment = load_assignment("hw")
    assert assignment.oracle.accepts(good) and not assignment.oracle.accepts(bad)
    assert not assignment.warnings
    schema = json.loads(Path("hw/assignment.schema.json").read_bytes())
    validate(yaml.safe_load(assignment.source.text), schema)
    starter = ast.parse(Path("hw/starter/parser.py").read_bytes())
    stubs = {each.name for each in starter.body[1:] if each.name.startswith("parse_")}
    assert len(stubs) == len(assignment.oracle.grammar.named_rules)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_grammar_from_windows_on_standard_input(rdgrade, monkeypatch, encoding):
    data = "S → a S\r\n  | ε\r\n".encode(encoding)
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(data)))
    rdgrade("new", "hw", "--from", "-")
    assert str(load_assignment("hw").oracle.grammar) == "S -> a S | ε"


@pytest.mark.thorough
def test_what_is_assumed_is_said_and_can_be_overruled(new):
    printed = new("s -> s + s | [ <thing> ] | NUM", "--notation", "bnf")
    assert "ambiguous" in printed and "NUM as /[0-9]+/" in printed and "rule: thing" in printed
    assert load_assignment("hw").oracle.accepts("[thing] + 1 + 2")


def test_the_commented_keys_work(rdgrade):
    rdgrade("new", "hw")
    spec = Path("hw/assignment.yaml")
    keys = r"(?m)# (forbid:|functions:|rubric:|  [a-z ]+: \d+$)"
    spec.write_text(re.sub(keys, r"\1", spec.read_text()))
    result = grader.check("hw", "hw/starter")
    assert [check["max_score"] for check in result["checks"]] == [15, 5, 50, 30, 0]
    assert load_assignment("hw").interface.own_work.functions["item"] == ("parse_item",)


@pytest.mark.parametrize("name", bundled_assignments())
def test_a_copy_of_a_bundled_assignment(rdgrade, name):
    rdgrade("new", "course/hw 1", "--from", name)
    original, copy = bundled_assignments()[name], Path("course/hw 1/assignment.yaml")
    assert yaml.safe_load(copy.read_bytes()) == yaml.safe_load(original.read_bytes()) | {
        "name": "hw 1"
    }
    assert load_assignment(copy).companions == load_assignment(name).companions
    assert (copy.parent / "starter/parser.py").is_file()
    assert f"rdgrade check {name}" not in (copy.parent / "README.md").read_text(encoding="utf-8")


def test_a_copy_with_a_bundled_name_is_checked_as_a_folder(rdgrade):
    assert "rdgrade check ./tails ./tails/starter" in rdgrade("new", "tails", "--from", "tails")


def test_a_lone_spec_gets_a_starter_and_a_handout(rdgrade, write):
    spec = "format: 1\nname: t\ngrammar: S -> a\nsubmission:\n  tree: Parser(text).run()\n"
    rdgrade("new", "hw", "--from", str(write("old/spec.yaml", spec)))
    (finding,) = grader.check("hw", "hw/starter")["findings"]
    assert finding["mistake"] != "load-error"
    assert "`Parser(text).run()`" in Path("hw/README.md").read_text()


def test_a_script_s_starter_says_that_it_is_not_written(rdgrade, write):
    spec = "format: 1\nname: t\ngrammar: S -> a\nsubmission: {run: python t.py, prints: tree}\n"
    rdgrade("new", "hw", "--from", str(write("old/spec.yaml", spec)))
    result = grader.check("hw", "hw/starter")
    assert result["score"] == 0 and "NotImplementedError" in result["findings"][0]["actual"]
    assert "is a tuple" not in Path("hw/README.md").read_text(encoding="utf-8")


def test_an_example_s_note_is_not_taken_for_a_handout(rdgrade):
    assert "put your handout" in rdgrade("new", "hw", "--from", "jack")
    assert Path("hw/README.md").read_text(encoding="utf-8").startswith("TODO:")


@pytest.mark.parametrize(
    "mine", ["hw", "hw/README.md", "hw/assignment.yml", "hw/starter", "hw/starter/parser.py"]
)
def test_nothing_is_overwritten_or_half_written(rdgrade, write, mine):
    write(mine, "mine")
    assert "hw" in rdgrade("new", "hw", "--from", "palindrome", code=2)
    assert files() == {Path(mine): b"mine"}


@pytest.mark.parametrize(
    ("grammar", "complaint"),
    [
        ("", "g.txt:1: the grammar has no rule"),
        ("S -> a\n\nT -> b", "g.txt:3: rule `T` is unreachable"),
        ("S -> a | T\nT -> b T", "g.txt:2:"),
        ("S -> 'a", "g.txt:1: this quote is never closed"),
    ],
)
def test_a_bad_grammar_is_named_at_its_own_line(new, grammar, complaint):
    assert complaint in new(grammar, code=2)
    assert not Path("hw").exists()


def test_a_release_is_not_copied(rdgrade, write):
    spec = "format: 1\nname: t\ngrammar: S -> a\nsubmission: {tree: f(text)}\nfrozen: suite.jsonl"
    write("kit/assignment.yaml", spec)
    assert "kit is a release" in rdgrade("new", "hw", "--from", "kit", code=2)


def test_the_authoring_page(rdgrade, write):
    page = (ROOT / "docs" / "authoring.md").read_text(encoding="utf-8")
    blocks = dict(re.findall(r"(?s)```(\w+)\n(.*?)```", page))
    write("lists.txt", blocks["text"])
    write("lists/solution/parser.py", blocks["python"])
    commands = [shlex.split(each) for each in re.findall(r"(?m)^    rdgrade (.*)", page)]
    assert [words[0] for words in commands] == [
        "grammar",
        "new",
        "explain",
        "check",
        "check",
        "audit",
    ]
    # An audit takes too long for here.
    printed = [rdgrade(*words, code=int("lists/starter" in words)) for words in commands[:-1]]
    assert "Wrote" in printed[1] and grader.check("lists", "lists/starter")["score"] == 0


def test_a_large_grammar_is_tried_on_a_sample_and_its_spec_keeps_the_whole_suite(write, tmp_path):
    grammar = "S -> " + " | ".join(f"k{number} x" for number in range(40))
    done = run("new", tmp_path / "hw", "--from", write("large.txt", grammar))
    assert "Only a sample" in done.out + done.err
    assert load_assignment(tmp_path / "hw").limits.cases is None
    assert "TODO: copy them" in (tmp_path / "hw" / "README.md").read_text()


def test_the_page_for_an_existing_assignment_has_a_sound_spec(write):
    page = (ROOT / "docs" / "existing.md").read_text(encoding="utf-8")
    write("hw/solution/tiny.py", "")
    write("hw/tests/sum.tny", "x := 1 + 2; { the sum } write x")
    write("hw/tests/sum.out", "")
    assignment = load_assignment(
        write("hw/assignment.yaml", re.search(r"(?s)```yaml\n(.*?)```", page)[1])
    )
    assert (assignment.warnings, assignment.interface.file) == ((), "tiny.py")
