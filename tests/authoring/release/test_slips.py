"""What a new user gets wrong, and the kit in another language."""

import runpy

import pytest

from grader.authoring.release.kit import starter_files, students_kit
from grader.cli.main import _parse
from grader.spec.loading import load_assignment
from tests.authoring.release.course import course, run
from tests.interfaces.sums import parser, spec
from tests.sources import edited

FORM = 'rdgrade explain . "INPUT"'


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("explain 1+2", FORM),
        ("explain 1+2 .", FORM),
        ("explain parser.py 1+2", FORM),
        ("explain . 1 + 2", FORM),
        ("explain . 1 +2", FORM),
        ("check parser.rb", "rdgrade check . parser.rb"),
        ("grade all.zip sums --out x", "rdgrade grade sums all.zip --out x"),
    ],
)
def test_a_wrong_call_shows_the_right_one(kit, words, said):
    done = run(*words.split())
    assert done.code == 2 and said in done.err


def test_explain_below_the_top_of_a_kit(kit, monkeypatch):
    monkeypatch.chdir(kit / ".github")
    assert 'rdgrade explain .. "INPUT"' in run("explain", ".", "1").err


def test_no_command_lists_them(capsys):
    with pytest.raises(SystemExit, match="2"):
        _parse([])
    assert "grade one submission" in capsys.readouterr().err


def test_only_a_student_is_told_to_restore_a_broken_spec(kit, tmp_path):
    broken = edited("format: 1", "format: [", (kit / "assignment.yaml").read_text("utf-8"))
    (kit / "assignment.yaml").write_text(broken, "utf-8")
    for words in (["check"], ["explain", ".", "1"]):
        assert "git restore assignment.yaml" in run(*words).err
    done = run("check", course(tmp_path / "course", broken))
    assert "not valid YAML" in done.err and "git restore" not in done.err


def test_the_test_file_is_not_silent_as_a_script(kit):
    with pytest.raises(SystemExit, match="Run `pytest`"):
        runpy.run_path("test_assignment.py", run_name="__main__")


def test_a_kit_is_no_zip_and_an_unfinished_handout_is_noticed(tmp_path):
    folder = course(tmp_path / "course", **{"README.md": "TODO: say when it is due."})
    done = run("release", folder, "--for", "students", "--out", tmp_path / "kit.zip")
    assert done.code == 2 and "is a folder" in done.err
    done = run("release", folder, "--for", "students", "--out", tmp_path / "kit")
    assert done.code == 0 and "still has a TODO" in done.err and "asks for" not in done.err


def test_a_handout_for_another_file_than_the_spec_s_is_noticed(tmp_path):
    files = {"README.md": "Write `parser.py`.", "solution/tiny.py": parser()}
    text = spec("file: tiny.py\nrejects: ParseError\ntree: parse(text)")
    folder = course(tmp_path / "course", text, **files)
    done = run("release", folder, "--for", "students", "--out", tmp_path / "kit")
    assert done.code == 0 and "asks for parser.py, and the spec for tiny.py" in done.err


@pytest.mark.parametrize(
    ("language", "sections"),
    [("ruby", ["Ruby"]), ("python", ["Python"]), (None, ["Python", "OCaml, Ruby, Java or C"])],
)
def test_a_handout_speaks_of_the_kit_s_language_alone(language, sections):
    assignment = load_assignment("arithmetic")
    kit = students_kit(assignment, {}, starter_files(assignment, language), language)
    readme = kit["README.md"].decode()
    assert [e.removeprefix("## In ") for e in readme.split("\n") if e[:6] == "## In "] == sections
    assert ("starter/" in readme) == (language is None)
    assert ("parser.py" in readme) == (language != "ruby")
