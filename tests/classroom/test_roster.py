import os
from contextlib import ExitStack

import pytest

from grader import UsageError
from grader.classroom.job import task_for
from grader.classroom.roster import call_roll
from tests.classes import make, zipped


@pytest.fixture(params=["class", "class.zip"])
def call(request, tmp_path):
    def call(files):
        return read(make(tmp_path / request.param, files))

    return call


def read(source):
    with ExitStack() as resources:
        roster = call_roll(source, ["parser.py"], resources)
        return roster, {each.id: task_for(each, "") for each in roster.students}


def contents(tasks):
    return {name: {k: v.decode() for k, v in task.files.items()} for name, task in tasks.items()}


def test_folders_files_and_repositories(call):
    files = {"李雷/parser.py": "1", "bo.py": "2", "repo/.git/HEAD": "", "repo/parser.py": "3"}
    files |= {"idle/": "", "eve.pdf": "4", "roster.csv": "", "__MACOSX/bo/._parser.py": ""}
    files |= {"repo/env/pyvenv.cfg": "", "repo/env/lib/parser.py": ""}
    roster, tasks = call(files)
    assert contents(tasks) == {
        "李雷": {"parser.py": "1"},
        "bo": {"parser.py": "2"},
        "repo": {"parser.py": "3"},
        "idle": {},
        "eve": {"eve.pdf": "4"},
    }
    assert roster.notes == ("Not taken as anyone's submission: roster.csv",)


@pytest.mark.parametrize(
    "inside", [{"a/parser.py": "", "b/x/parser.py": ""}, {"a.py": "", "b.py": ""}]
)
def test_enclosing_folders_and_zips(call, inside):
    roster, tasks = call({"week 3/all.zip": zipped({f"hw/{k}": v for k, v in inside.items()})})
    assert list(tasks) == ["a", "b"]
    assert "inside week 3/all.zip/hw/" in roster.notes[0]


@pytest.mark.parametrize(
    "names",
    [
        ["parser.py"],
        ["src/parser.py", "tests/test_it.py", "setup.py"],
        ["calc.py", "test_calc.py"],
        ["main.py", "grammar.py", "scratch.py"],
    ],
)
def test_a_class_of_one(call, names):
    assert list(call({f"ada/{name}": "" for name in names})[1]) == ["ada"]


def test_ids_are_distinct_file_names(tmp_path):
    names = ["Ada", "ada", "a:b", "a_b", "CON", "x" * 300, "x" * 301]
    files = {f"{name}/parser.py": name for name in names} | {"ada.py": "loose"}
    _, tasks = read(make(tmp_path / "class.zip", files))
    assert len({name.casefold() for name in tasks}) == 8
    assert contents(tasks)["a_b"] == {"parser.py": "a_b"}
    assert not [name for name in tasks if ":" in name or len(name) > 220 or name == "CON"]


@pytest.mark.skipif(os.name == "nt", reason="links need a privilege")
def test_links_are_not_followed(tmp_path):
    outside = make(tmp_path / "outside", {"parser.py": "secret"})
    source = make(tmp_path / "class", {"ada/": ""})
    (source / "ada" / "parser.py").symlink_to(outside / "parser.py")
    (source / "ada" / "more").symlink_to(outside)
    (source / "bo").symlink_to(outside)
    os.mkfifo(source / "ada" / "pipe")
    _, tasks = read(source)
    assert contents(tasks) == {"ada": {}, "bo": {}}
    assert tasks["ada"].links == ("more", "parser.py", "pipe")


def test_one_student_is_too_large_or_damaged(tmp_path):
    files = {"big/data": bytes(51 << 20), "bad/parser.py": "1234567", "ok/parser.py": ""}
    source = make(tmp_path / "class.zip", files)
    data = bytearray(source.read_bytes())
    data[data.index(b"bad/parser.py") + 15] ^= 0xFF
    source.write_bytes(data)
    _, tasks = read(source)
    assert "50 MB" in tasks["big"].problem
    assert "cannot be read" in tasks["bad"].problem
    assert not tasks["ok"].problem


def test_no_submissions(call):
    with pytest.raises(UsageError, match="holds no submissions"):
        call({"roster.csv": ""})


def test_canvas(call):
    uuid = "0f8fad5b-d9cb-469f-a165-70867728950e"
    roster, tasks = call(
        {
            "leeada_LATE_4821_99310_parser-1.py": "new",
            "leeada_4821_99002_parser.py": "old",
            f"leeada_4821_99311_lexer-{uuid}.py": "lexer",
            "de_la_cruz_2_4822_99312_2026_03_hw-2.tar.gz": "tar",
            "王芳_4823_99313_parser.py": "",
            "anon_x7Kp2_99314_parser.py": "",
            "parkjo_4824_text.html": "",
            "emailed/parser.py": "",
        }
    )
    assert roster.layout == "Canvas"
    assert set(tasks) == {"4821", "4822", "4823", "4824", "x7Kp2", "emailed"}
    assert contents(tasks)["4821"] == {"parser.py": "new", "lexer.py": "lexer"}
    assert (tasks["4822"].name, list(tasks["4822"].files)) == (
        "de_la_cruz_2",
        ["2026_03_hw.tar.gz"],
    )
    assert "4822 was taken as the id" in tasks["4822"].notes[0]
    assert [name for name in tasks if tasks[name].late] == ["4821"]


@pytest.mark.parametrize(
    ("sent", "meant"),
    [
        ("Makefile-1", "Makefile"),
        ("dune-project-0f8fad5b-d9cb-469f-a165-70867728950e", "dune-project"),
        ("parser-2.tab.c", "parser.tab.c"),
        ("dune-project", "dune-project"),
        ("lib-1.2.jar", "lib-1.2.jar"),
        ("-1", "-1"),
    ],
)
def test_canvas_marks_a_repeat_before_every_extension(call, sent, meant):
    _, tasks = call({"leeada_4821_99002_parser.py": "", f"leeada_4821_99003_{sent}": ""})
    assert set(tasks["4821"].files) == {"parser.py", meant}


def test_dates_in_names_do_not_make_a_canvas_download(call):
    roster, tasks = call({"ada_2026_03_parser.py": "", "bo_2026_03_parser.py": ""})
    assert (roster.layout, len(tasks)) == ("folder", 2)


def test_moodle(call):
    _, tasks = call(
        {
            "Ada Lee_7731_assignsubmission_file/parser.py": "1",
            "Ada Lee_7731_assignsubmission_onlinetext/onlinetext.html": "hi",
            "Иван Ли_7732_assignsubmission_file_/parser.py": "2",
            ". Park_7733_assignsubmission_file_parser.py": "3",
            "Default group_assignsubmission_file/parser.py": "4",
        }
    )
    assert {name: files["parser.py"] for name, files in contents(tasks).items()} == {
        "7731": "1",
        "7732": "2",
        "7733": "3",
        "Default group": "4",
    }


@pytest.mark.parametrize("receipt", ["Name: Zoë Lee (s_lee)\r\nAssignment: HW_3\r\n", None])
def test_blackboard(call, receipt):
    other = "s_park" if receipt else "park"
    files = {
        "HW_3_s_lee_attempt_2026-03-01-21-22-32_parser.py": "new",
        "HW_3_s_lee_attempt_2026-02-28-23-00-00_parser.py": "old",
        f"HW_3_{other}_attempt_2026-03-01-10-00-00_a.py": "",
    }
    if receipt:
        files["HW_3_s_lee_attempt_2026-03-01-21-22-32.txt"] = receipt
    _, tasks = call(files)
    assert contents(tasks) == {"s_lee": {"parser.py": "new"}, other: {"a.py": ""}}
    assert tasks["s_lee"].name == ("Zoë Lee" if receipt else "")
    assert "Of 2 attempts the latest counts" in tasks["s_lee"].notes[0]


@pytest.mark.parametrize(
    ("earlier", "later"),
    [
        ("Oct 10, 2025 1022 AM", "Oct 10, 2025 105 PM"),
        ("Oct 10, 2025 1259 AM", "Oct 10, 2025 100 AM"),
        ("Sep 30, 2025 1159 PM", "Oct 1, 2025 1201 AM"),
        ("30 juin 2025 2359", "1 juil. 2025 0900"),
        ("2025-09-30 2359", "2025-10-01 0900"),
    ],
)
@pytest.mark.parametrize("joint", ["/", " - "])
def test_brightspace(call, earlier, later, joint):
    files = {f"10001-5 - Ada Lee-Ng - {date}{joint}parser.py": date for date in (earlier, later)}
    roster, tasks = call(files | {"index.html": ""})
    assert contents(tasks) == {"10001": {"parser.py": later}}
    assert (tasks["10001"].name, roster.notes) == ("Ada Lee-Ng", ())


def test_attempts_in_no_sure_order_are_for_review(call):
    _, tasks = call({f"1-5 - Ada - {day}-2026 0900/parser.py": "" for day in ("03-04", "04-03")})
    assert "unclear which attempt is last" in tasks["1"].problem


METADATA = """\
---
submission_1:
  :submitters:
  - :name: Ada Lee
    :sid: 00123
    :email: ada@example.edu
  :created_at: &1 2026-03-01 23:00:00.000000000 +09:00
  :history:
  - :created_at: *1
    :submitters:
    - :name: Someone Else
...
submission_2:
  :submitters:
  - :name: Ada Lee
    :sid: '00123'
    :email: ada@example.edu
  - {":name": Jo Park, ":sid": , ":email": jo@example.edu}
  :created_at: 2026-03-01 15:00:00.000000000 Z
submission_3: {":submitters": [{":name": Al, ":email": al@example.edu}]}
submission_4: [damaged
"""


def test_gradescope(call):
    files = {f"export/submission_{number}/parser.py": str(number) for number in (1, 2, 4)}
    roster, tasks = call(files | {"export/submission_metadata.yml": METADATA})
    assert contents(tasks) == {
        "ada@example.edu": {"parser.py": "2"},
        "jo@example.edu": {"parser.py": "2"},
        "al@example.edu": {},
        "submission_4": {"parser.py": "4"},
    }
    assert roster.students[0].keys == ("00123", "ada@example.edu")
