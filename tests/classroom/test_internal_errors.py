"""A fault of ours in one student's work loses no score, and stops nobody else."""

import json

import pytest

from grader.system.decoding import decode_python
from tests.classes import RIGHT, SWAPPED, grade_here, grades, make, scores

pytestmark = pytest.mark.usefixtures("in_process")

CLASS = {
    "ada/parser.py": RIGHT,
    "bo/parser.py": SWAPPED + "# of bo\n",
    "cy/parser.py": RIGHT + "\n",
}


def failing_for_bo(target, monkeypatch):
    module, _, name = target.rpartition(".")
    real = getattr(pytest.importorskip(module), name)

    def broken(*arguments, **options):
        if "# of bo" in repr(arguments) or "'bo'" in repr(arguments):
            raise ZeroDivisionError
        return real(*arguments, **options)

    monkeypatch.setattr(target, broken)


@pytest.fixture
def run(tmp_path, capsys):
    source = make(tmp_path / "class", CLASS)
    assert grade_here(tmp_path, source, out="sound") == 0
    capsys.readouterr()

    def run(code):
        assert grade_here(tmp_path, source) == code
        assert scores(tmp_path / "out") == scores(tmp_path / "sound")
        return " ".join("".join(capsys.readouterr()).split())

    return run


@pytest.mark.parametrize(
    "target",
    ["grader.diagnosis.describing.finding_for", "grader.diagnosis.describing.proved_cause"],
)
def test_while_explaining(target, run, monkeypatch, tmp_path):
    with monkeypatch.context() as patch:
        patch.setattr(target, lambda *_: 1 / 0)
        assert "bo: A fault in rdgrade (ZeroDivisionError) stopped the explanation" in run(code=3)
    assert json.loads((tmp_path / "out/results/bo.json").read_text())["internal_errors"]
    assert grades(tmp_path / "out")["bo"]["status"] == "graded"
    assert "1 looked at now" in run(code=0)


@pytest.mark.parametrize(
    ("target", "said"),
    [
        ("grader.classroom.one_student.work_of", "bo: A fault in rdgrade"),
        ("grader.classroom.one_student.feedback_page", "bo: A fault in rdgrade"),
        ("grader.classroom.publishing.with_head", "bo: A fault in rdgrade"),
        ("grader.classroom.similarity.fingerprints.of_files", "stopped the comparing of bo's code"),
    ],
)
def test_while_keeping_or_comparing(target, said, run, monkeypatch, tmp_path):
    with monkeypatch.context() as patch:
        failing_for_bo(target, patch)
        assert said in run(code=3)
    assert (tmp_path / "out/similar.csv").exists() and (tmp_path / "out/feedback/cy.html").exists()
    run(code=0)


@pytest.mark.parametrize("name", ["results/bo.json", "feedback/bo.html", ".kept/work/bo.json"])
def test_a_file_that_cannot_be_written(name, run, tmp_path):
    make(tmp_path / "out", {".lock": "", f"{name}/in-the-way": ""})
    assert "bo: A fault in rdgrade" in run(code=3)


@pytest.mark.parametrize("name", ["feedback_zip", "class_page"])
def test_while_making_a_file_of_the_whole_class(name, run, monkeypatch):
    monkeypatch.setattr(f"grader.classroom.publishing.{name}", lambda *_: 1 / 0)
    assert "Warning: A fault in rdgrade (ZeroDivisionError) stopped the making of" in run(code=3)


@pytest.mark.parametrize("start", [b"\xff\xfe", b"\xfe\xff", b"\xef\xbb\xbf", b"a\0" * 200])
def test_any_bytes_can_be_read_as_text(start):
    text, is_guessed = decode_python(start + b"\xd8\xd8\xe9")
    assert text and is_guessed
