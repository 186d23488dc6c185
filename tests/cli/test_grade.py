import errno
import json
import os
import random
import signal
import subprocess
import time

import psutil
import pytest

import grader
from grader.classroom import job, one_student, store
from grader.classroom.workers import worker_pool
from grader.cli import grade as command
from grader.spec.loading import load_assignment
from tests.classes import (
    BROKEN,
    LENIENT,
    RIGHT,
    SPEC,
    SWAPPED,
    arguments,
    grade_here,
    grades,
    make,
    scores,
    tree,
)
from tests.sources import COMMAND

SOURCES = {"right": RIGHT, "swapped": SWAPPED, "lenient": LENIENT, "broken": BROKEN}
# Long enough a run to be stopped midway, at no cost in CPU time.
CLASS = {
    f"{name}-{number}/parser.py": f"import time; time.sleep(0.1)  # {number}\n{source}"
    for name, source in SOURCES.items()
    for number in range(3)
}
PAIR = {"ada/parser.py": RIGHT, "bo/parser.py": BROKEN}
posix = pytest.mark.skipif(os.name != "posix", reason="it sends signals")


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    folder = tmp_path_factory.mktemp("class")
    assert grade_here(folder, make(folder / "class", CLASS)) == 0
    return folder


def start(folder, *flags, out):
    words = [COMMAND, *arguments(folder, folder / "class", *flags, out=out)]
    # Under a shell's `&`, SIGINT is ignored, and a child would inherit that.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    return subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def finished(out):
    return len(list(out.glob("results/*.json")))


def wait_for(count, out, process):
    while finished(out) < count:
        assert process.poll() is None, process.communicate()
        time.sleep(0.005)


def test_each_result_is_the_one_that_check_gives(unbroken):
    for name in SOURCES:
        checked = grader.check(unbroken / "sums.yaml", unbroken / f"class/{name}-0")
        stored = json.loads((unbroken / f"out/results/{name}-0.json").read_text())
        for finding in stored["findings"]:
            for key in ("fix", "score_if_fixed"):
                finding.pop(key, None)
        assert {key: stored[key] for key in checked} == checked
        row = grades(unbroken / "out")[f"{name}-0"]
        assert float(row["score"]) == checked["score"]
        assert [float(row[e["name"]]) for e in checked["checks"]] == [
            each["score"] for each in checked["checks"]
        ]
    assert len(set(scores(unbroken / "out").values())) == len(SOURCES)
    assert tree(unbroken / "class") == {name: text.encode() for name, text in CLASS.items()}


def test_a_page_names_nobody_else(unbroken):
    page = (unbroken / "out/feedback/swapped-1.html").read_text(encoding="utf-8")
    assert [each for each in grades(unbroken / "out") if each in page] == ["swapped-1"]
    assert "href" not in page


@posix
@pytest.mark.thorough
def test_many_jobs_of_which_one_is_killed(unbroken):
    process = start(unbroken, "--jobs", 3, out="many")
    wait_for(2, unbroken / "many", process)
    psutil.Process(process.pid).children()[0].kill()
    process.communicate()
    assert process.returncode == 0
    assert tree(unbroken / "many") == tree(unbroken / "out")


@pytest.mark.skipif(not hasattr(os, "sched_getaffinity"), reason="cores cannot be chosen here")
@pytest.mark.thorough
def test_each_job_keeps_to_a_core_of_its_own(unbroken):
    ours = os.sched_getaffinity(0)
    # On many cores the run would be over before it could be watched.
    os.sched_setaffinity(0, sorted(ours)[:2])
    try:
        process = start(unbroken, out="cores")
    finally:
        os.sched_setaffinity(0, ours)
    wait_for(2, unbroken / "cores", process)
    cores = [each.cpu_affinity() for each in psutil.Process(process.pid).children()]
    process.communicate()
    assert {len(each) for each in cores} == {1}
    assert len({core for (core,) in cores}) == len(cores)
    assert tree(unbroken / "cores") == tree(unbroken / "out")


@posix
@pytest.mark.thorough
def test_stopped_at_random_points(unbroken):
    draw, out = random.Random(5), unbroken / "stopped"
    for number in (signal.SIGKILL, signal.SIGINT, signal.SIGKILL, signal.SIGTERM):
        process = start(unbroken, "--jobs", 1, out="stopped")
        wait_for(finished(out) + 1, out, process)
        time.sleep(draw.uniform(0, 0.1))
        family = psutil.Process(process.pid).children(recursive=True)
        process.send_signal(number)
        # The pipes close only once the workers have gone too.
        assert "Traceback" not in process.communicate(timeout=30)[1]
        assert process.returncode in (-signal.SIGKILL, 128 + number)
        while any(map(running, family)):
            time.sleep(0.01)
    kept = finished(out)
    said, _ = start(unbroken, out="stopped").communicate()
    assert f"{len(CLASS) - kept} looked at now, {kept} unchanged" in said
    assert tree(out) == tree(unbroken / "out")


def running(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@posix
@pytest.mark.thorough
def test_on_dask_with_a_worker_killed_midway(unbroken):
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, scheduler_kwargs={"dashboard": False}, **local
    ) as cluster:
        process = start(unbroken, "--scheduler", cluster.scheduler_address, out="dask")
        wait_for(3, unbroken / "dask", process)
        workers = (psutil.Process(each.pid) for each in cluster.workers.values())
        # One may have done all the grading so far.
        next(each for each in workers if each.children()).kill()
        assert finished(unbroken / "dask") < len(CLASS)
        said = process.communicate()
        assert process.returncode == 0, said
    assert tree(unbroken / "dask") == tree(unbroken / "out")


def test_a_worker_needs_no_shared_disk_but_the_same_engine(write):
    assignment = load_assignment(spec := write("sums.yaml", SPEC))
    work = job.Job.of(assignment, command.suite_for(assignment))
    spec.unlink()
    task = job.StudentTask("ada", "", False, (), "", {"parser.py": RIGHT.encode()}, (), "")
    orders = worker_pool.Orders.of(work, 60)
    same, other = (
        worker_pool.WorkerPool(orders),
        worker_pool.WorkerPool(worker_pool.Orders("rdgrade 0.0", orders.packed, 60)),
    )
    try:
        assert json.loads(same.mark(task).record)["score"] == 100
        with pytest.raises(grader.UsageError, match=r"this is rdgrade 0\.0"):
            other.mark(task)
    finally:
        same.dismiss()
        other.dismiss()


@posix
def test_a_terminal_shows_the_time_left(tmp_path):
    import pty

    ours, theirs = pty.openpty()
    words = [COMMAND, *arguments(tmp_path, make(tmp_path / "class", PAIR), "--jobs", 1)]
    subprocess.run(words, stderr=theirs, stdout=subprocess.DEVNULL, check=True)
    shown = os.read(ours, 10_000).decode()
    for each in (ours, theirs):
        os.close(each)
    assert "Grading 1/2" in shown
    assert "00:0" in shown.partition("1/2")[2].partition(" left")[0]


@pytest.mark.usefixtures("in_process")
class TestRunningAgain:
    @pytest.fixture(autouse=True)
    def first_run(self, in_process, tmp_path, capsys):
        self.source, self.out = make(tmp_path / "class", PAIR), tmp_path / "out"

        def again(code=0):
            assert grade_here(tmp_path, self.source) == code
            return "".join(capsys.readouterr())

        self.again = again
        again()

    def test_only_a_changed_submission_is_graded(self):
        assert "0 looked at now, 2 unchanged" in self.again()
        make(self.source, {"bo/parser.py": RIGHT})
        said = self.again()
        assert "1 looked at now, 1 unchanged" in said
        assert "Scores that moved (1):\n  bo: 0 → 100" in said
        assert "moved" not in self.again()

    def test_a_changed_spec_or_engine(self, write, monkeypatch):
        write("sums.yaml", SPEC.replace("75", "5"))
        assert "ada: 100 → 30" in self.again()
        monkeypatch.setattr(grader, "__version__", "9.9")
        assert "2 looked at now" in self.again()

    @pytest.mark.parametrize("name", ["results/ada.json", "feedback/ada.html", "class.json"])
    def test_a_damaged_file_is_made_again(self, name):
        before = tree(self.out)
        (self.out / name).write_bytes(before[name][:20])
        self.again()
        assert tree(self.out) == before

    def test_a_full_disk(self, monkeypatch):
        def replace(old, new, real=os.replace):
            if new.name == "cy.json":
                raise OSError(errno.ENOSPC, "No space left on device")
            real(old, new)

        make(self.source, {"bo/parser.py": RIGHT, "cy/parser.py": BROKEN})
        with monkeypatch.context() as patch:
            patch.setattr(os, "replace", replace)
            assert "No space left" in self.again(code=2)
        said = self.again()
        assert "1 looked at now" in said
        assert "bo: 0 → 100" in said

    def test_our_fault_is_no_zero_and_is_tried_again(self, monkeypatch):
        make(self.source, {"cy/parser.py": RIGHT, "di/": ""})
        with monkeypatch.context() as patch:
            patch.setattr(one_student, "grade", lambda *_: 1 / 0)
            assert "by a fault of ours" in self.again(code=3)
        assert scores(self.out) == {"ada": "100", "bo": "0", "cy": "", "di": ""}
        assert [row["status"] for row in grades(self.out).values()][2:] == ["fault", "missing"]
        assert "1 looked at now" in self.again()

    def test_a_doubtful_file_that_earns_nothing_is_for_review(self):
        make(self.source, {"cy/hw.py": RIGHT, "di/scratch.py": "x = 1", "ed.py": BROKEN})
        assert "For your review, with no score (1):\n  di: " in self.again()
        assert scores(self.out) == {"ada": "100", "bo": "0", "cy": "100", "di": "", "ed": "0"}

    def test_a_student_who_leaves_is_set_aside(self):
        (self.source / "bo").rename(self.source / "bob")
        assert "moved to earlier/: bo" in self.again()
        assert sorted(tree(self.out / "earlier")) == ["bo.html", "bo.json"]

    @pytest.mark.parametrize(
        ("stored", "code", "said"),
        [
            ({"format": 1, "assignment": "sums", "scores": {"ada": 7}}, 0, "ada: 7 → 100"),
            ({"format": 1, "assignment": "lists", "scores": {}}, 2, "the grades for lists"),
            ({"format": 2}, 2, "newer rdgrade"),
        ],
    )
    def test_the_folder_says_what_it_holds(self, stored, code, said):
        (self.out / "class.json").write_text(json.dumps(stored))
        assert said in self.again(code)

    def test_two_runs_at_once(self):
        with store.open_store(self.out, "sums", self.source):
            assert "another rdgrade is writing" in self.again(code=2)


@pytest.mark.parametrize(
    ("source", "out", "flags", "said"),
    [
        ("nowhere", "out", [], "no folder or file"),
        ("mine/grades.csv", "out", [], "neither a folder nor a whole zip"),
        ("class", "class/out", [], "would write into the source"),
        ("class", "mine", [], "was not written by rdgrade"),
        ("class", "out", ["--gradebook", "nowhere.csv"], "cannot read the gradebook"),
        ("class", "mine", ["--gradebook", "mine/grades.csv"], "would be replaced"),
        ("class", "out", ["--column", "HW"], "--gradebook, which is not given"),
    ],
)
def test_wrong_calls_change_nothing(source, out, flags, said, tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    make(tmp_path, {"sums.yaml": SPEC, "class/a.py": RIGHT, "mine/grades.csv": "ID,Grade\na,1\n"})
    before = tree(tmp_path)
    assert grade_here(tmp_path, source, *flags, out=out) == 2
    assert said in capsys.readouterr().err
    assert tree(tmp_path) == before
