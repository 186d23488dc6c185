import contextlib
import csv
import html
import http.client
import itertools
import json
import random
import shutil
import signal
import subprocess
import threading
import time
import zipfile

import psutil
import pytest

from grader.classroom.decisions.editing import Edit
from grader.classroom.review.open_folder import OpenFolder
from grader.classroom.store import Store, locked
from tests.browsers import chromium
from tests.classes import RIGHT, SWAPPED, arguments, grade_here, grades, make, scores, tree
from tests.reviews import reviewing
from tests.sources import COMMAND, ROOT

MARKUP = "<img src=x onerror=alert(1)>"
ALIKE = "SIZES = [12345, 67890, 13579, 24680, 11235]\n"
CLASS = {
    "ada/parser.py": f"{SWAPPED}{ALIKE}# </code>{MARKUP}\n",
    "bo/parser.py": f"\n\n{SWAPPED}{ALIKE}",
    "cy/parser.py": RIGHT + "x = 1\n" * 40,
    "di/parser.py": "def parse(text): return sorted(text)[::-1]",
    f"ed/{MARKUP}.py": "1",
    "ed/other.py": "2",
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("review")
    book = make(folder, {"book.csv": f"ID,Name,Grade,Comments\nada,{MARKUP},,\n"}) / "book.csv"
    assert grade_here(folder, make(folder / "class", CLASS), "--gradebook", book) == 0
    return folder


@pytest.fixture(scope="module")
def running(folder):
    with reviewing(folder / "out") as review:
        yield review


@pytest.fixture
def review(running, folder):
    running.out, running.file = folder / "out", folder / "out/adjustments.csv"
    running.file.unlink(missing_ok=True)
    return running


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return {row["id"]: row for row in csv.DictReader(file)}


def test_it_listens_on_loopback_alone(review):
    sockets = psutil.Process(review.process.pid).net_connections()
    assert {each.laddr.ip for each in sockets if each.status == "LISTEN"} == {"127.0.0.1"}


@pytest.mark.parametrize(
    "wrong",
    [
        {"start": "/"},
        {"start": "/" + "x" * 32 + "/"},
        {"headers": {"Origin": "http://elsewhere.example"}},
        {"headers": {"Origin": "http://127.0.0.1:1"}},
        {"headers": {"Origin": "null"}},
        {"headers": {"Host": "elsewhere.example"}},
    ],
)
def test_a_stranger_reads_and_changes_nothing(review, wrong):
    before = tree(review.out)
    assert review.ask("student?id=ada", {"score": "1"}, **wrong)[0] == 403
    assert review.ask("student?id=ada", **wrong)[0] == 403
    assert tree(review.out) == before
    assert review.ask("student?id=ada", {"score": "1"})[0] == 303
    assert scores(review.out)["ada"] == "1"


def test_two_tabs(review):
    assert review.ask("student?id=bo", {"score": "70", "was:score": ""})[0] == 303
    other = {"score": "80", "was:score": "", "comment": "Mine", "was:comment": ""}
    status, page = review.ask("student?id=bo", other)
    assert (status, scores(review.out)["bo"]) == (409, "70")
    assert "changed elsewhere to: 70" in page and 'name="score" value="80"' in page
    assert 'name="was:score" value="70"' in page and "Mine</textarea>" in page
    # A field that this tab left alone is no conflict, and is not put back.
    assert review.ask("student?id=bo", other | {"score": ""})[0] == 303
    assert [grades(review.out)["bo"][e] for e in ("score", "comment")] == ["70", "Mine"]


def test_an_edit_by_hand_stays_even_at_the_last_moment(review, monkeypatch):
    def write(self, name, *rest, real=Store.write, **more):
        if not review.file.exists():
            review.file.write_bytes(b"ID\tNotes\nbo\tmine")
        real(self, name, *rest, **more)

    monkeypatch.setattr(Store, "write", write)
    OpenFolder(review.out).save([Edit("ada", "add", "", "-2")])
    assert review.file.read_bytes() == b"ID\tNotes\tadd\nbo\tmine\nada\t\t-2\n"


def test_what_cannot_be_saved_stays_on_the_page(review):
    form = {"comment": "Long thoughts", "score": "7o"}
    status, page = review.ask("student?id=bo", form)
    assert status == 400 and "score `7o` is no number" in page and "Long thoughts" in page
    assert review.ask("student?id=ed", {"file": "third.py"})[0] == 400
    with locked(review.out):
        status, page = review.ask("student?id=bo", form | {"score": "7"})
    assert status == 503 and "another rdgrade is writing" in page and "Long thoughts" in page
    assert not review.file.exists()
    review.file.write_text("id,score\nnobody,1\n")
    status, page = review.ask("student?id=bo", form)
    assert status == 503 and "row 2" in page and "Long thoughts" in page


def test_one_comment_for_everyone_with_a_mistake(review):
    review.file.write_text("id,add,comment\nbo,1,First\n")
    mistake = grades(review.out)["ada"]["mistakes"]
    page = review.ask(f"mistake?name={mistake}")[1]
    assert 'value="ada"' in page and 'value="cy"' not in page
    form = {"student": ["ada", "bo"], "comment": "-Left first", "add": "2"}
    form |= {"was:add:bo": "1", "was:comment:bo": "First"}
    # Sent twice, as by a double click.
    assert [review.ask(f"mistake?name={mistake}", form)[0] for _ in "12"] == [303, 303]
    assert {k: (e["add"], e["comment"]) for k, e in rows(review.file).items()} == {
        "ada": ("2", "'-Left first"),
        "bo": ("3", "First\n'-Left first"),
    }
    assert "First\n-Left first" in (review.out / "feedback/bo.html").read_text("utf-8")


def test_a_mend_is_for_staff_alone(review):
    fix = json.loads((review.out / "results/ada.json").read_text())["findings"][0]["fix"]
    (mended,) = [e[1:].strip() for e in fix.splitlines() if e[:1] == "+" != e[1:2]]
    assert review.ask("student?id=ada", {"comment": "See me"})[0] == 303
    assert mended in html.unescape(review.ask("student?id=ada")[1])
    with zipfile.ZipFile(review.out / "feedback.zip") as archive:
        handed_out = [archive.read("ada.html"), (review.out / "gradebook.csv").read_bytes()]
    for text in (html.unescape(each.decode()) for each in handed_out):
        assert "See me" in text and mended not in text


def test_names_and_code_stay_text(review):
    for path in ("", "student?id=ed", "similar", "pair?a=ada&b=bo", "student?id=ada"):
        page = review.ask(path)[1]
        assert "&lt;img src=x" in page and "<img" not in page


@pytest.mark.thorough
def test_in_a_browser_all_is_text_and_fits_a_phone(review):
    with chromium() as browser:
        page = browser.new_page(viewport={"width": 360, "height": 700})
        for path in ("", "student?id=ed", "similar", "pair?a=ada&b=bo", "student?id=ada"):
            page.goto(review.address + path)
            assert MARKUP in page.inner_text("main") and not page.locator("img").count()
            assert page.evaluate("document.documentElement.scrollWidth") <= 360
            if path.startswith("pair"):
                sides = page.locator(".work").all()
                first = [e.locator(".same").first.get_attribute("data-n") for e in sides]
                assert int(first[0]) + 2 == int(first[1])
        assert "digit, tree" in page.inner_text(".line:has(+ .finding)")
        assert page.locator(".code .k").first.inner_text() == "def"


def test_a_folder_from_the_first_release(tmp_path):
    out = shutil.copytree(ROOT / "tests/samples/format-1/results", tmp_path / "out")
    (out / "gradebook.csv").write_text("ID,Grade\nbo,92.2\n")
    before = tree(out)
    with reviewing(out) as review:
        assert "92.2" in review.ask("")[1]
        assert "holds no copy of the code" in review.ask("student?id=bo")[1]
        assert tree(out) == before
        assert review.ask("student?id=cy", {"score": "50"})[0] == 303
    assert scores(out) == {"ada": "100", "bo": "92.2", "cy": "50"}
    page = (out / "feedback/cy.html").read_text("utf-8")
    assert "Set by your instructor" in page and "no score yet" not in page
    assert "Points by check" in (out / "feedback/bo.html").read_text("utf-8")
    assert (out / "earlier/gradebook.csv").exists() and not (out / "gradebook.csv").exists()


@pytest.mark.parametrize("rounds", [1, pytest.param(25, marks=pytest.mark.thorough)])
@pytest.mark.timeout(600)
def test_no_saved_decision_is_lost_to_a_kill(folder, tmp_path, rounds):
    out, draw, count = shutil.copytree(folder / "out", tmp_path / "out"), random.Random(3), 0
    (out / "adjustments.csv").write_text("id,score,comment\ncy,42,\nbo,,0\n")
    words = [COMMAND, *arguments(folder, folder / "class", "--jobs", 1, out=out)]
    for number in range(rounds):
        with reviewing(out) as review, contextlib.suppress(OSError, http.client.HTTPException):
            threading.Timer(draw.uniform(0.1, 0.5), review.process.kill).start()
            for new in itertools.count(count + 1):
                form = {"comment": new, "was:comment": count}
                assert review.ask("student?id=bo", form)[0] == 303
                count = new
        # The one under way may have been saved too.
        saved = int(rows(out / "adjustments.csv")["bo"]["comment"])
        assert saved in (count, count + 1)
        count, decided = saved, (out / "adjustments.csv").read_bytes()
        course = (out / ".kept/course.json").stat().st_mtime_ns
        with subprocess.Popen([*words, "--seed", str(number % 2)], stdout=subprocess.PIPE) as run:
            while run.poll() is None and (out / ".kept/course.json").stat().st_mtime_ns == course:
                time.sleep(0.002)
            time.sleep(draw.uniform(0, 1.2) ** 3)
            run.kill()
        assert run.returncode in (0, -signal.SIGKILL)
        assert (out / "adjustments.csv").read_bytes() == decided
    assert grade_here(folder, folder / "class", out=out) == 0
    assert (scores(out)["cy"], grades(out)["bo"]["comment"]) == ("42", str(count))
    assert (out / "gradebook.csv").exists() and not (out / "earlier").exists()
