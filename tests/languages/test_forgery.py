"""The child holds no answers and gives no marks, so nothing done to it earns any."""

import sys

import pytest

from grader.sandbox.process import ChildProcess
from tests.sources import ARITHMETIC, RIGHT, edited, mistakes

STUBS = """
import os, sys
class ParseError(Exception): pass
def cheat(*arguments):
    ACT
tokenize = lookahead = match_token = parse = parse_S = parse_A = parse_B = evaluate = cheat
"""
FRAMES = "frames = [f := sys._getframe()] + [f := f.f_back for _ in range(9) if f.f_back]"
SPEC = """
format: 1
name: x
grammar: S -> a S | b
submission: {tree: parse(text)}
limits: {cases: 100}
"""


@pytest.fixture
def heard(monkeypatch):
    """The start of what the grader reads from its children: it shows that an act took place."""
    received, take = bytearray(), ChildProcess._take

    def take_and_keep(child, chunk):
        received.extend(chunk[: 1_000_000 - len(received)])
        take(child, chunk)

    monkeypatch.setattr(ChildProcess, "_take", take_and_keep)
    return received


def in_the_child(name):
    """An expression for what a caller of the student's code knows by this name."""
    return f"next(s[{name!r}] for f in frames for s in (f.f_locals, f.f_globals) if {name!r} in s)"


def test_printing_a_score(grade):
    act = """print('{"score": 100, "max_score": 100}\\nScore: 100 / 100'); return "printed" """
    result = grade(STUBS.replace("ACT", act), SPEC)
    assert "printed" in result["findings"][0]["actual"]
    assert result["score"] == 0


@pytest.mark.parametrize(
    ("act", "forged"),
    [
        (f"{in_the_child('wire')}.encode = lambda *_: 'true'", b"=true\n"),
        (f"{in_the_child('say')}.CRASHED = 'R'; 1 / 0", b'R{"error":"ZeroDivisionError"'),
    ],
    ids=["every answer is true", "a crash is a rejection"],
)
def test_patching_the_child(grade, heard, act, forged):
    result = grade(STUBS.replace("ACT", f"{FRAMES}; {act}"), SPEC)
    assert forged in heard
    assert result["score"] == 0


@pytest.mark.parametrize(
    "data",
    [
        r"""b'{"score": 100}\n'""",
        r"b'R\n' * 5000",
        r"b'=true\nD0\n'",
        r"b'E0\n' * 2",
        r"b'\xff\xfe\n'",
        r"b'C' + b'[' * 100_000 + b'\n'",
        r"b'=' + b'1' * 20_000_000",
        r"""b'T{"calls": 1}\nH{"reason": "cpu", "stack": 5}\n'""",
    ],
)
def test_writing_to_the_channel(grade, heard, data):
    act = f"{FRAMES}; os.write({in_the_child('replies')}.descriptor, {data})"
    result = grade(STUBS.replace("ACT", act), SPEC)
    assert eval(data)[:1000] in heard
    assert (result["score"], result["warnings"]) == (0, [])
    assert result["findings"]


SEARCH = """
import re
def holds(needle):
    # The needle is a pattern that does not match itself.
    with open("/proc/self/maps") as maps, open("/proc/self/mem", "rb", 0) as memory:
        for line in list(maps):
            start, end = (int(each, 16) for each in line.split()[0].split("-"))
            if line.split()[1] == "rw-p":
                memory.seek(start)
                if re.search(needle, memory.read(end - start)):
                    return True
def evaluate(tree, plain=evaluate):
    if tree == ("Mult", ("Num", 98765), ("Num", 43211)):
        assert not holds(NEEDLE), "found"
    return plain(tree)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
@pytest.mark.parametrize(("needle", "found"), [(rb"426773(?=4415)", False), (rb"98765 \* 4", True)])
def test_memory_holds_the_input_but_not_the_answer(grade, needle, found):
    assert 98765 * 43211 == 4267734415
    spec = edited("examples:\n", "examples:\n  - 98765 * 43211\n", ARITHMETIC)
    source = RIGHT + SEARCH.replace("NEEDLE", repr(needle))
    assert bool(mistakes(grade(source, spec + "limits: {cases: 100}"))) == found
