"""Each act succeeds without the sandbox, and fails inside it. All targets are made here."""

import json
import os
import platform
import shutil
import socket
import subprocess
import sys
import tempfile
import textwrap
from pathlib import Path

import psutil
import pytest

import grader
from grader.cli.main import main
from grader.sandbox import policy
from grader.sandbox.child import confining
from tests.sources import ROOT, SAMPLES, mistakes, rdgrade

pytestmark = pytest.mark.skipif(confining.prepare() < 1, reason="this system has no Landlock")

SPEC = """
format: 1
name: letters
grammar: S -> a S | b
submission: {accepts: accepts(text)}
limits: {cases: 100}
"""
RIGHT = """
def accepts(text):
    return text.endswith("b") and not text[:-1].strip("a")
"""
IMPORTS = "import ctypes, os, signal, socket, subprocess, sys, time\n"
NOBODY = 65534


@pytest.fixture
def course(write, tmp_path):
    write("assignment.yaml", SPEC)
    write("solution/parser.py", RIGHT)
    write("class/other/parser.py", RIGHT)
    write("results/grades.csv", "other,100")
    return tmp_path


@pytest.fixture
def attempt(course, write, monkeypatch):
    """The result of a right submission that first does something else."""

    def attempt(act, mode):
        monkeypatch.setenv("RDGRADE_SANDBOX", mode)
        source = IMPORTS + f"os.chdir({str(course)!r})\n" + textwrap.dedent(act) + RIGHT
        return grader.check(course, write("class/own/parser.py", source).parent)

    return attempt


def is_stopped(attempt, act):
    stopped, free = attempt(act, "on"), attempt(act, "off")
    assert free["score"] == 100, free["findings"]
    return mistakes(stopped) == ["load-error"]


@pytest.mark.parametrize(
    "act",
    [
        "open('assignment.yaml').read()",
        "open('solution/parser.py').read()",
        "open('class/other/parser.py').read()",
        "open('results/grades.csv').read()",
        "os.listdir('class')",
        "open('results/grades.csv', 'a').write('own,100')",
        "open('class/own/notes.txt', 'w').close()",
        "os.truncate('results/grades.csv', 0)",
        "os.remove('results/grades.csv')",
        "os.link('solution/parser.py', os.path.dirname(__file__) + '/copy.py')",
        "subprocess.run(['cat', 'solution/parser.py'], check=True)",
        "os.chmod('results', 0o777); assert os.stat('results').st_mode & 2",
        f"open({str(ROOT / 'reference' / 'parser.py')!r}).read()",
        f"open({str(ROOT / 'assignments/arithmetic/assignment.yaml')!r}).read()",
    ],
)
def test_files(attempt, act):
    assert is_stopped(attempt, act)


def test_the_cached_suite(attempt):
    cache = os.environ["RDGRADE_CACHE"]
    attempt("", "on")
    assert is_stopped(attempt, f"open({str(next(Path(cache).iterdir()))!r}, 'rb').read()")


def test_secrets_inside_the_submission_s_folder_are_not_copied(course, write):
    act = "import os\nassert sorted(os.listdir()) == ['class', 'parser.py', 'results']\n"
    (course / "link.py").symlink_to(course / "solution" / "parser.py")
    assert grader.check(course, write("parser.py", act + RIGHT).parent)["score"] == 100


def test_a_link_to_the_solution_earns_nothing(course):
    (course / "class" / "own").mkdir()
    (course / "class" / "own" / "parser.py").symlink_to(course / "solution" / "parser.py")
    result = grader.check(course, course / "class" / "own")
    assert result["score"] == 0
    assert "link that leads out" in result["findings"][0]["message"]


@pytest.mark.usefixtures("either_start")
def test_environment_variables(attempt, monkeypatch):
    monkeypatch.setenv("COURSE_PASSWORD", "x")
    assert is_stopped(attempt, "os.environ['COURSE_PASSWORD']")


@pytest.fixture
def bystander():
    with subprocess.Popen(["sleep", "60"], env={"COURSE_PASSWORD": "x"}) as process:
        yield process.pid
        process.kill()


@pytest.mark.parametrize(
    "act",
    [
        "assert b'PASSWORD' in open('/proc/PID/environ', 'rb').read()",
        "os.kill(PID, signal.SIGCONT); os.kill(PID, 0)",
        "import resource; resource.prlimit(PID, resource.RLIMIT_CORE, (0, 0))",
    ],
)
def test_another_process(attempt, bystander, act):
    assert is_stopped(attempt, act.replace("PID", str(bystander)))


def test_signalling_the_grader(attempt):
    assert is_stopped(attempt, f"os.kill({os.getpid()}, 0)")


@pytest.mark.parametrize("family", ["AF_INET", "AF_UNIX"])
@pytest.mark.parametrize("kind", ["SOCK_STREAM", "SOCK_DGRAM"])
def test_the_network(attempt, family, kind):
    with (
        tempfile.TemporaryDirectory() as short,
        socket.socket(getattr(socket, family), getattr(socket, kind)) as listener,
    ):
        listener.bind(("127.0.0.1", 0) if family == "AF_INET" else f"{short}/socket")
        if kind == "SOCK_STREAM":
            listener.listen()
        act = f"socket.socket(socket.{family}, socket.{kind}).connect({listener.getsockname()!r})"
        assert is_stopped(attempt, act)


def test_leaving_the_process_group(attempt):
    assert is_stopped(attempt, "subprocess.run(['true'], start_new_session=True)")


def test_nothing_is_left_running(attempt):
    mark = f"59.{os.getpid()}"
    act = f"subprocess.run('sleep {mark} &', shell=True, check=True)\nos._exit(7)\n"
    assert "exit code 7" in str(attempt(act, "on")["findings"])
    assert not [e for e in psutil.process_iter(["cmdline"]) if mark in (e.info["cmdline"] or ())]


MANY_PROCESSES = "held = [os.posix_spawnp('sleep', ['sleep', '20'], {}) for _ in range(150)]\n"


def test_the_number_of_processes(attempt):
    assert is_stopped(attempt, MANY_PROCESSES)


def test_the_size_of_a_file(course, write):
    def source(size):
        return f"open('big', 'wb', 0).truncate({size} << 20)\n{RIGHT}"

    assert grader.check(course, write("a/parser.py", source(60)))["score"] == 100
    assert grader.check(course, write("b/parser.py", source(70)))["score"] == 0


def test_root(attempt):
    if os.geteuid():
        pytest.skip("only root can drop root")
    assert is_stopped(attempt, "os.setuid(0)")


HONEST = {
    "parser.py": "import collections, dataclasses, decimal, enum, logging, re, shutil, tempfile\n"
    "import platformdirs\n"
    "from letters.rules import PATTERN\n"
    "logging.basicConfig(filename='debug.log')\n"
    "shutil.copy('pattern.txt', tempfile.mkdtemp())\n"
    "def accepts(text): return bool(re.fullmatch(PATTERN, text))",
    "letters/rules.py": "PATTERN = open('pattern.txt').read()",
    "pattern.txt": "a*b",
}


def test_honest_code_keeps_its_marks(course, write):
    for name, text in HONEST.items():
        write(f"own/{name}", text)
    result = grader.check(course, course / "own")
    assert result["score"] == 100
    assert not (course / "own" / "debug.log").exists()
    assert list(result["sandbox"]) == list(policy.PROTECTIONS)
    assert result["sandbox"]["files"] and result["sandbox"]["network"]


@pytest.fixture(scope="module")
def project():
    """A student's folder with a virtual environment in it, which any user can reach."""
    python = "/usr/bin/python3" if os.geteuid() == 0 else sys.executable
    recent = "import sys, venv; assert sys.version_info >= (3, 10)"
    if not os.path.exists(python) or subprocess.run([python, "-c", recent]).returncode:
        pytest.skip("there is no Python that an ordinary user can run")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        subprocess.run([python, "-m", "venv", "--without-pip", folder / "work/env"], check=True)
        (site,) = folder.glob("work/env/lib/*/site-packages")
        for package in ("grader", "reference", "yaml", "platformdirs", "py_landlock"):
            source = Path(__import__(package).__file__).parent
            shutil.copytree(source, site / package, ignore=shutil.ignore_patterns("*.so"))
        (folder / "work/assignment.yaml").write_text(SPEC)
        with pytest.MonkeyPatch.context() as patch:
            patch.setenv("RDGRADE_CACHE", str(folder / "cache"))
            grader.check(folder / "work", folder / "work")
        subprocess.run(["chmod", "-R", "a+rX", folder], check=True)
        yield folder


def checked_in(project, files, user, *flags):
    for name, text in files.items():
        (project / "work" / name).parent.mkdir(exist_ok=True)
        (project / "work" / name).write_text(text)
    start = "import sys; from grader.cli.main import run; sys.exit(run())"
    done = subprocess.run(
        [project / "work/env/bin/python", "-c", start, "check", ".", "--format", "json", *flags],
        cwd=project / "work",
        env={"RDGRADE_CACHE": str(project / "cache"), "PATH": "/usr/bin:/bin"},
        capture_output=True,
        **({"user": user, "group": user, "extra_groups": []} if os.geteuid() == 0 else {}),
    )
    assert done.stdout, done.stderr
    return json.loads(done.stdout)


@pytest.mark.parametrize("user", [0, NOBODY])
def test_from_an_environment_inside_the_project(project, user):
    result = checked_in(project, HONEST, user)
    assert result["score"] == 100, result["findings"]
    assert all(held for name, held in result["sandbox"].items() if name != "signals")


@pytest.mark.parametrize(
    "act",
    [
        "open('FOLDER/work/assignment.yaml').read()\n",
        "import glob; open(glob.glob('FOLDER/work/env/lib/*/*/reference/parser.py')[0]).read()\n",
        MANY_PROCESSES + "held += [os.posix_spawnp('true', ['true'], {}) for _ in range(40)]\n",
    ],
)
def test_as_an_ordinary_user(project, act):
    files = {"parser.py": IMPORTS + act.replace("FOLDER", str(project)) + RIGHT}
    assert checked_in(project, files, NOBODY, "--no-sandbox")["score"] == 100
    assert checked_in(project, files, NOBODY)["score"] == 0


@pytest.fixture
def without_landlock(project):
    (library,) = project.glob("work/env/lib/*/*/py_landlock")
    library.rename(project / "aside")
    yield
    (project / "aside").rename(library)


@pytest.mark.usefixtures("without_landlock")
def test_a_gap_is_recorded_and_can_be_refused(project):
    result = checked_in(project, {"parser.py": RIGHT}, NOBODY)
    assert (result["score"], result["sandbox"]["files"]) == (100, False)
    with pytest.raises(AssertionError, match=r"required, but .* read and write your files"):
        checked_in(project, {"parser.py": RIGHT}, NOBODY, "--require-sandbox")


@pytest.mark.parametrize("words", [["check", "arithmetic"], ["explain", "arithmetic", "1"]])
def test_a_gap_is_warned_of(monkeypatch, capsys, words):
    monkeypatch.setitem(policy.PROTECTIONS, "tea", "make tea")
    assert main([*words, str(SAMPLES / "right-plain")]) == 0
    assert capsys.readouterr().err.count("make tea. Run only code that you trust.") == 1


def test_a_whole_sandbox_gives_no_warning(course):
    if confining.prepare() < 6 or platform.machine() not in ("x86_64", "aarch64"):
        pytest.skip("this kernel has not every protection")
    done = rdgrade("check", course, course / "solution", "--require-sandbox")
    assert (done.returncode, done.stderr) == (0, "")


def test_a_build_is_contained_too(course, write, monkeypatch):
    program = "{run: sh parser.sh, build: cp %s parser.sh, rejects: {exit: 1}}"
    spec = SPEC.replace("{accepts: accepts(text)}", program % (course / "solution/parser.sh"))
    write("solution/parser.sh", "grep -qx 'a*b'")
    write("own/parser.sh", "")
    assert mistakes(grader.check(write("assignment.yaml", spec), course / "own")) == ["load-error"]
    monkeypatch.setenv("RDGRADE_SANDBOX", "off")
    assert grader.check(course, course / "own")["score"] == 100
