"""What a command does before its real work."""

import importlib.util
import os
import subprocess
import sys

import pytest

import grader
from tests.sources import COMMAND, SAMPLES, rdgrade

SLOW_TO_BUILD = """
format: 1
name: slow
python: |
  import functools, time
  nap = functools.cache(time.sleep)
grammar: S -> x S | y => nap(1)
submission: {accepts: ok(text)}
limits: {cases: 100}
"""
RECOGNISER = "def ok(text): return text.lstrip('x') == 'y'"


@pytest.mark.parametrize(
    ("name", "unused"),
    [
        (
            "right-plain",
            {"grader.diagnosis.catalogue", "grader.faults", "grader.repair", "hypothesis", "tqdm"},
        ),
        ("groups-left", {"hypothesis", "tqdm"}),
    ],
)
def test_a_cached_check_imports_no_more_than_it_needs(name, unused):
    grader.check("arithmetic", SAMPLES / name)
    script = "import sys; from grader.cli.main import main; main(sys.argv[1:]); print(*sys.modules)"
    words = [sys.executable, "-c", script, "check", "arithmetic", SAMPLES / name]
    imported = subprocess.run(words, capture_output=True, check=True).stdout.split()
    assert b"grader.cli.check" in imported
    assert all(map(importlib.util.find_spec, unused))
    assert not [each for each in unused if each.encode() in imported]


def test_ranking_a_class_does_not_import_the_plotting_library():
    assert importlib.util.find_spec("matplotlib")
    script = (
        "import sys, grader.classroom.similarity.ranking; sys.exit('matplotlib' in sys.modules)"
    )
    assert not subprocess.run([sys.executable, "-c", script]).returncode


@pytest.mark.skipif(os.name == "nt", reason="Windows has no pty")
@pytest.mark.thorough
def test_a_long_build_shows_progress_on_a_terminal_only(write):
    import pty

    spec, work = write("spec.yaml", SLOW_TO_BUILD), write("parser.py", RECOGNISER)
    ours, theirs = pty.openpty()
    words = [COMMAND, "check", spec, work]
    subprocess.run(words, stderr=theirs, stdout=subprocess.DEVNULL, check=True)
    shown = os.read(ours, 100_000).decode()
    for each in (ours, theirs):
        os.close(each)
    assert "\rMaking the test cases" in shown
    assert " \r" in shown.rpartition("Making")[2]
    assert "Making" not in rdgrade("check", spec, work, "--seed", 1).stderr
