"""`rdgrade grade`, with the instructor's decisions."""

import csv
import importlib.util
import io
import os
import shutil
import subprocess
import sys
import zipfile

import openpyxl
import pytest

from grader.authoring.release.wheel import own_wheel
from grader.system.libraries import FOR_INSTRUCTORS
from tests.classes import BROKEN, RIGHT, SPEC, grade_here, grades, make, scores, tree, zipped

CANVAS = {"leeada_LATE_11_500_parser.py": RIGHT, "ngbo_12_600_parser.py": BROKEN}
BOOK = """\
Student,ID,SIS User ID,Section,sums (77)
    Points Possible,,,,50
"Lee, Ada",11,s1,A,
"Ng, Bo",12,s2,A,
"Roy, Cy",13,s3,A,
"""


@pytest.fixture
def run(in_process, tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    make(tmp_path, {"book.csv": BOOK})

    def run(files, *flags, code=0, decided=None):
        if decided:
            make(run.out, {"adjustments.csv": decided})
        source = make(tmp_path / "class.zip", files) if isinstance(files, dict) else files
        ending = grade_here(tmp_path, source, "--no-mend", *flags)
        said = " ".join("".join(capsys.readouterr()).split())
        assert ending == code, said
        return said

    run.out = tmp_path / "out"
    return run


def filled(out):
    return [row[-1] for row in csv.reader(io.StringIO((out / "gradebook.csv").read_text()))][2:]


def uploads(out):
    with zipfile.ZipFile(out / "feedback.zip") as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def test_a_bad_row_stops_the_run_before_anything_is_written(run):
    for decided, said in (
        ("id,score\n11,5\n21,5\n", "row 3: no student has the id `21`"),
        ("id,file\n11,lexer.py\n", "row 2: file `lexer.py` is not one file of 11's"),
    ):
        assert said in run(CANVAS, decided=decided, code=2)
        assert list(tree(run.out)) == ["adjustments.csv"]
    (run.out / "adjustments.csv").rename(run.out / "adjustments.xlsx")
    assert "adjustments.xlsx is not read" in run(CANVAS, code=2)


def test_an_override_lasts_and_a_change_of_work_is_told(run):
    run(CANVAS, "--gradebook", "book.csv")
    mended = CANVAS | {"ngbo_12_600_parser.py": RIGHT}
    for _ in range(2):
        said = run(mended, decided="id,score\n12,40\n13,20\n")
        assert "Ng, Bo (12): The work has changed since `score` was decided." in said
    assert filled(run.out) == ["50", "20", "10"]
    assert "has changed" not in run(mended, decided="id,score\n12,41\n")
    said = run({"leeada_11_500_parser.py": RIGHT}, "--gradebook", "none")
    assert "their adjustments wait: 12" in said and not (run.out / "gradebook.csv").exists()
    run(mended)
    assert scores(run.out)["12"] == "41"


def test_an_edit_in_the_wrong_file_is_kept_and_told(run):
    run(CANVAS)
    edited = (run.out / "grades.csv").read_bytes().replace(b",0,100,", b",60,100,")
    (run.out / "grades.csv").write_bytes(edited)
    assert "grades.csv was changed by hand, and is now earlier/grades.csv" in run(CANVAS)
    assert (run.out / "earlier/grades.csv").read_bytes() == edited


def test_a_chosen_file(run):
    both = {"a_1_2_hw.zip": zipped({"a/parser.py": BROKEN, "b/mine.py": RIGHT, "c/parser.py": ""})}
    run(both, decided="id,file\n1,b\\Mine.py\n")
    assert scores(run.out) == {"1": "100"}
    assert "The work has changed since `file`" in run({"a_1_3_parser.py": BROKEN})
    assert scores(run.out) == {"1": "0"}


def test_canvas_has_only_a_flag(run):
    assert "Canvas may deduct" in run(CANVAS, "--late", "5")
    assert "only flags work" in run(CANVAS, "--late", "5/day", code=2)
    run(CANVAS, decided="id,add\n11,1\n12,-3\n")
    assert scores(run.out) == {"11": "96", "12": "0"}
    assert list(uploads(run.out)) == ["leeada_11_500_feedback.html", "ngbo_12_600_feedback.html"]
    assert "taken as met" in run(CANVAS, decided="id,due\n11,2026-03-05\n")
    run(CANVAS, "--late", "none", decided="id\n")
    assert (scores(run.out)["11"], grades(run.out)["11"]["late"]) == ("100", "late")


@pytest.mark.parametrize(
    ("files", "upload"),
    [
        ({"P_al_attempt_2026-03-02-00-30-00_parser.py": RIGHT}, "al.html"),
        (
            {"1-5 - A L - Mar 2, 2026 1230 AM/parser.py": RIGHT},
            "1-5 - A L - Mar 2, 2026 1230 AM/feedback.html",
        ),
        (
            {
                "submission_1/parser.py": RIGHT,
                "submission_metadata.yml": "submission_1:\n  :submitters:\n  - :sid: '7'\n"
                "  :created_at: 2026-03-01 15:30:00.000000000 -08:00\n",
            },
            "7.html",
        ),
    ],
)
def test_times_in_a_download(run, files, upload):
    run(files, "--due", "2026-03-01 Europe/Paris", "--late", "10%/day")
    assert list(scores(run.out).values()) == ["90"]
    assert "1 day late: handed in 2026-03-02 00:30 CET" in uploads(run.out)[upload]


@pytest.mark.skipif(not shutil.which("git"), reason="it makes a repository")
def test_the_time_of_the_last_commit(run, tmp_path):
    source = make(tmp_path / "repos", {"ada/parser.py": RIGHT, "bo/parser.py": RIGHT})
    git = ["git", "-C", source / "ada", "-c", "user.name=a", "-c", "user.email=a@example.org"]
    dated = os.environ | {"GIT_COMMITTER_DATE": "2026-03-02T20:00:00-05:00"}
    for words in (["init"], ["add", "."], ["commit", "-m", "."], ["gc"]):
        subprocess.run([*git, *words], env=dated, check=True, capture_output=True)
    said = run(source, "--due", "2026-03-01 UTC", "--late", "10/day")
    assert scores(run.out) == {"ada": "80", "bo": "100"}
    assert "bo: Nothing says when this was handed in" in said


def test_an_old_worksheet_does_not_date_new_work(run, write):
    header = "Identifier,Grade,Last modified (submission),Last modified (grade)\n"
    sheet = write("sheet.csv", header + 'Participant 7,,"1 March 2026, 9:00 AM",-\n')
    name = "A_B_7_assignsubmission_file_parser.py"
    run({name: BROKEN}, "--gradebook", sheet, "--due", "2026-03-01", "--late", "5")
    assert list(uploads(run.out)) == ["A B_7_assignsubmission_file_feedback.html"]
    assert "export it again" in run({name: RIGHT}, code=2)


def test_a_canvas_group(run, write):
    rows = ['"Lee, Ada",11,a,Reds', '"Ng, Bo",12,b,Reds', '"Roy, Cy",13,c,']
    groups = write("groups.csv", "\n".join(["name,canvas_user_id,login_id,group_name", *rows]))
    work = {"reds_11_500_parser.py": RIGHT}
    run(work, "--groups", groups, "--gradebook", "book.csv")
    assert filled(run.out) == ["50", "50", ""]
    run(work, decided="id,add,comment\n11,-10,You did little\n")
    assert filled(run.out) == ["45", "50", ""]
    # Canvas shows this one file to them all.
    ((name, page),) = uploads(run.out).items()
    assert name == "reds_11_500_feedback.html" and "Reds" in page
    assert not [each for each in ("Ada", "Ng,", "did little", ">90") if each in page]
    assert (run.out / "similar.csv").read_text().count("\n") == 1


def test_a_workbook(run, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    sheet = book.create_sheet("Marks")
    sheet.append(["ID", "Last name", "First name", "sums", "Comments", "Total"])
    sheet.append([11, "Lee", "Ada", None, "Mine. Score: 1 / 100", "=D2*2"])
    book.save(tmp_path / "book.xlsx")
    run({"11.py": RIGHT}, "--gradebook", "book.csv")
    run({"11.py": RIGHT}, "--gradebook", "book.xlsx", decided="id,add,comment\n11,-0.5,Neat\n")
    row = [each.value for each in openpyxl.load_workbook(run.out / "gradebook.xlsx")["Marks"][2]]
    assert row[:4] + row[5:] == [11, "Lee", "Ada", 99.5, "=D2*2"]
    assert row[4].startswith("Mine. Score: 99.5 / 100 (") and row[4].endswith(") Neat")
    assert grades(run.out)["11"]["name"] == "Ada Lee"
    assert not (run.out / "gradebook.csv").exists()


@pytest.mark.parametrize(("name", "said"), [("Score", "cannot head"), ("tree", "is a check")])
def test_a_manual_name_that_is_taken(run, write, name, said):
    write("sums.yaml", SPEC + f"manual: {{{name}: 5}}\n")
    assert said in run(CANVAS, code=2)


def test_students_neither_install_nor_import_any_of_it(write):
    with zipfile.ZipFile(io.BytesIO(own_wheel())) as wheel:
        metadata = next(wheel.read(e) for e in wheel.namelist() if e.endswith("METADATA")).decode()
    needs = [e.lower() for e in metadata.splitlines() if "Requires-Dist" in e and "extra" not in e]
    assert any("pyyaml" in each for each in needs)
    assert not [each for each in needs for name in FOR_INSTRUCTORS if name in each]
    script = "import sys; from grader.cli.main import main; main(sys.argv[1:]); print(*sys.modules)"
    words = [sys.executable, "-c", script, "check", write("sums.yaml", SPEC), write("a.py", RIGHT)]
    imported = subprocess.run(words, capture_output=True, text=True, check=True).stdout.split()
    assert "grader.cli.check" in imported
    unused = {*FOR_INSTRUCTORS, "grader.classroom"}
    assert all(map(importlib.util.find_spec, unused))
    assert unused.isdisjoint(imported)


def test_no_hidden_case_goes_back(run, write):
    secret = "+".join("3121321233")
    write("sums.yaml", SPEC + f"hidden: {{examples: ['{secret}']}}\n")
    telling = RIGHT.replace(
        "    tree, *", "    assert '3+1+2+1+3+2+1+2' not in text, text\n    tree, *"
    )
    write("book.csv", "ID,Grade,Feedback\nada,,\n")
    run({"ada.py": telling}, "--gradebook", "book.csv")
    page, book = uploads(run.out)["ada.html"], (run.out / "gradebook.csv").read_text()
    assert "fails on hidden ones" in page and "Found: " in book
    assert [line for line in (page + book).split("\n") if secret[:15] in line] == []
