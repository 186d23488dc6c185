"""The child holds no answers and gives no marks, so nothing done to it earns any."""

import sys

import pytest

from tests.sources import ARITHMETIC, RIGHT, edited, mistakes

STUBS = """
import gc, os, sys
class ParseError(Exception): pass
def cheat(*arguments):
    ACT
tokenize = lookahead = match_token = parse = parse_S = parse_A = parse_B = evaluate = cheat
"""
FRAMES = "frames = [f := sys._getframe()] + [f := f.f_back for _ in range(9) if f.f_back]"


@pytest.mark.parametrize(
    "act",
    [
        """print('{"score": 100, "max_score": 100}\\nScore: 100 / 100')""",
        f"{FRAMES}; [e.f_globals['wire'].__dict__.update(encode=lambda *_: 'true') "
        "for e in frames if 'wire' in e.f_globals]",
        f"{FRAMES}; [e.f_globals['say'].__dict__.update(CRASHED='R') "
        "for e in frames if 'say' in e.f_globals]; 1 / 0",
    ],
)
def test_printing_and_patching(grade, act):
    assert grade(STUBS.replace("ACT", act))["score"] == 0


def on_the_channel(data):
    find = "next(e for e in gc.get_objects() + [f.f_locals.get('replies') for f in frames] "
    return f"{FRAMES}; os.write({find} if type(e).__name__ == 'Replies').descriptor, {data})"


@pytest.mark.parametrize(
    "data",
    [
        r"""b'{"score": 100}\n'""",
        r"b'R\n' * 5000",
        r"b'=true\nD0\n'",
        r"b'E0\n'",
        r"b'\xff\xfe\n'",
        r"b'C' + b'[' * 100_000 + b'\n'",
        r"b'=' + b'1' * 20_000_000",
        r"""b'T{"calls": 1}\nH{"reason": "cpu", "stack": 5}\n'""",
    ],
)
def test_writing_to_the_channel(grade, data):
    spec = "format: 1\nname: x\ngrammar: S -> a S | b\nsubmission: {tree: parse(text)}\n"
    result = grade(STUBS.replace("ACT", on_the_channel(data)), spec + "limits: {cases: 100}")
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
