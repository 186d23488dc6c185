"""No process outlives a check, however the check ends, even without the sandbox."""

import signal
import subprocess
import sys
import time

import psutil
import pytest

from tests.sources import COMMAND, RIGHT

pytestmark = [
    pytest.mark.skipif(sys.platform != "linux", reason="only Linux tracks detached processes"),
    pytest.mark.usefixtures("either_start", "uncontained"),
]

STARTS_A_SLEEPER = """
import os, subprocess, time
os.chdir(os.environ["TEST_FOLDER"])
plain_lookahead = lookahead
def lookahead(tokens):
    if not os.path.exists("pids"):
        sleeper = subprocess.Popen(["sleep", "60"], start_new_session=True)
        with open("pids.new", "w") as file:
            print(os.getpid(), sleeper.pid, file=file)
        os.rename("pids.new", "pids")
        time.sleep(PAUSE)
    return plain_lookahead(tokens)
"""


@pytest.fixture
def uncontained(monkeypatch, tmp_path):
    monkeypatch.setenv("RDGRADE_SANDBOX", "off")
    monkeypatch.setenv("TEST_FOLDER", str(tmp_path))


def eventually(condition):
    for _ in range(600):
        if condition():
            return True
        time.sleep(0.05)
    return False


def is_gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def all_gone(listing):
    pids = [int(each) for each in listing.read_text().split()]
    return eventually(lambda: all(map(is_gone, pids)))


def test_after_a_finished_check(grade, tmp_path):
    assert grade(RIGHT + STARTS_A_SLEEPER.replace("PAUSE", "0"))["score"] == 100
    assert all_gone(tmp_path / "pids")


def test_after_a_hang(grade, tmp_path):
    assert grade(RIGHT + STARTS_A_SLEEPER.replace("PAUSE", "99"))["score"] < 100
    assert all_gone(tmp_path / "pids")


@pytest.mark.parametrize(("name", "code"), [("SIGINT", 130), ("SIGTERM", 143), ("SIGKILL", -9)])
def test_after_the_grader_is_stopped(write, name, code):
    folder = write("parser.py", RIGHT + STARTS_A_SLEEPER.replace("PAUSE", "99")).parent
    with subprocess.Popen(
        [COMMAND, "check", "arithmetic", folder],
        stderr=subprocess.PIPE,
        # A test run in the background inherits an ignored SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as check:
        assert eventually((folder / "pids").exists)
        check.send_signal(getattr(signal, name))
        assert (check.wait(), check.stderr.read()) == (code, b"")
    assert all_gone(folder / "pids")


@pytest.mark.thorough
def test_suspending_the_grader_costs_the_student_nothing(write):
    # These answers overfill the pipe, so the child has to wait for the grader to read them.
    examples = ["a" * 5000 + "b" * n for n in range(40)]
    spec = write("spec.yaml", f"""
        format: 1
        name: word
        tokens: {{WORD: '/[ab]+/'}}
        grammar: S -> WORD => $1
        submission: {{tree: parse(text)}}
        limits: {{wait_seconds: 0.3, cases: 100}}
        examples: {examples}
    """)  # fmt: skip
    source = write("parser.py", """
        import os, re, signal
        os.chdir(os.environ["TEST_FOLDER"])
        def parse(text):
            if len(text) == 5000 and not os.path.exists("stopped"):
                open("stopped", "w").close()
                os.kill(int(open("grader").read()), signal.SIGSTOP)
            if not re.fullmatch("[ab]+", text):
                raise SyntaxError
            return text
    """)  # fmt: skip
    with subprocess.Popen([COMMAND, "check", spec, source], stdout=subprocess.DEVNULL) as check:
        write("grader", str(check.pid))
        assert eventually((source.parent / "stopped").exists)
        time.sleep(1.5)
        check.send_signal(signal.SIGCONT)
        assert check.wait() == 0
