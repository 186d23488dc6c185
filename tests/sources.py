"""Sample sources, and short ways to change them and to read a result."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
SAMPLES = ROOT / "tests" / "samples" / "arithmetic"
SUMS = ROOT / "tests" / "samples" / "scripts" / "sums"
RIGHT = (SAMPLES / "right-plain" / "parser.py").read_text()
ARITHMETIC = (ROOT / "assignments" / "arithmetic" / "assignment.yaml").read_text(encoding="utf-8")
SMALL = "limits: {cases: 100}\n"
"""For the end of a spec, where a test is not about what the suite finds."""
SMALL_ARITHMETIC = ARITHMETIC + SMALL
COMMAND = str(Path(sys.executable).with_name("rdgrade"))


def edited(old, new, source=RIGHT):
    assert source.count(old) == 1, old
    return source.replace(old, new)


def mostly_thorough(values, quick):
    """Parameters for a test, of which `make test` runs only those in `quick`."""
    assert set(quick) <= set(values)
    return [pytest.param(e, marks=() if e in quick else pytest.mark.thorough) for e in values]


def sample(name):
    return (SAMPLES / name / "parser.py").read_text()


def losing(result):
    return {check["name"] for check in result["checks"] if check["score"] < check["max_score"]}


def mistakes(result):
    return [finding["mistake"] for finding in result["findings"]]


def rdgrade(*arguments, cwd=None, **environment):
    command = [COMMAND, *map(str, arguments)]
    environment = os.environ | {"PYTHONIOENCODING": "utf-8"} | environment
    return subprocess.run(command, cwd=cwd, env=environment, capture_output=True, encoding="utf-8")


def checked(*arguments, **options):
    return json.loads(rdgrade("check", *arguments, "--format", "json", **options).stdout)
