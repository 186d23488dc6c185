"""A copy of a submission stands in for a fresh one only if no call has left anything in it."""

import contextlib
import sys
import types

import pytest

from grader.languages.python.child.snapshot import Snapshot
from grader.languages.registry import harness_for
from grader.languages.request import Input, Request
from grader.spec.loading import load_assignment
from grader.submission.opening import open_submission


@pytest.fixture
def is_fresh_after_a_call(monkeypatch):
    for library in ("string", "builtins"):
        monkeypatch.setattr(f"{library}.seen", None, raising=False)

    def run(source):
        module = types.ModuleType("student")
        monkeypatch.setitem(sys.modules, "student", module)
        exec(source, vars(module))
        snapshot = Snapshot([module])
        module.call()
        return snapshot.still_holds()

    return run


@pytest.mark.parametrize(
    ("definition", "statement"),
    [
        ("n = 0", "global n; n += 1"),
        ("", "global n; n = 1"),
        ("seen = []", "seen.append(1)"),
        ("seen = ([1], [])", "seen[1].append(seen[0].pop())"),
        ("seen = {'a': 1}", "seen['b'] = seen.pop('a')"),
        ("seen = set()", "seen.add(1)"),
        ("seen = bytearray(1)", "seen[0] = 1"),
        ("seen = iter('ab')", "next(seen)"),
        ("seen = (e for e in 'ab')", "next(seen)"),
        ("add = [].append", "add(1)"),
        ("def f(seen=[]): seen.append(1)", "f()"),
        ("def f(*, seen=[]): seen.append(1)", "f()"),
        ("def f(): f.n = 1", "f()"),
        ("def g(n):\n def f():\n  nonlocal n; n += 1\n return f\nf = g(0)", "f()"),
        ("class P: n = 0", "P.n += 1"),
        ("class P: seen = []", "P().seen.append(1)"),
        ("class P: pass\np = P(); p.n = 0", "p.n += 1"),
        ("class P: pass\np = P(); p.a = 0", "del p.a; p.b = 0"),
        ("class P: __slots__ = ('n',)\np = P(); p.n = 0", "p.n += 1"),
        ("class P(list): pass\np = P()", "p.append(1)"),
        ("class P(bytearray): pass\np = P(1)", "p[0] = 1"),
        ("import enum\nclass K(enum.Enum): A = []", "K.A.value.append(1)"),
        ("from collections import deque\nseen = deque()", "seen.append(1)"),
        ("from collections import Counter\nseen = Counter()", "seen[1] += 1"),
        ("from functools import cache\n@cache\ndef f(): return []", "f().append(1)"),
        ("from functools import partial\nf = partial(list.append, [])", "f(1)"),
        ("from itertools import count\nn = count()", "next(n)"),
        ("from io import StringIO\nout = StringIO()", "out.write('a')"),
        ("from random import random", "random()"),
        ("import random", "random.random()"),
        ("", "import random; random.random()"),
        ("", "__import__('random').random()"),
        ("import string", "string.digits = string.digits[:-1] + '9'"),
        ("import string\nstring.seen = []", "string.seen.append(1)"),
        ("import string\nclass P: pass\nstring.seen = P()", "string.seen.n = 1"),
        ("import builtins\nbuiltins.seen = []", "seen.append(1)"),
        ("many = [[] for _ in range(10_000)]", "many[0].append(1)"),
    ],
)
def test_what_a_call_leaves_behind_is_seen(is_fresh_after_a_call, definition, statement):
    assert not is_fresh_after_a_call(f"{definition}\ndef call(): {statement}")


@pytest.mark.parametrize(
    ("definition", "statement"),
    [
        ("KINDS = {'+': 'ADD'}\nclass ParseError(Exception): pass", "[KINDS['+']].append(1)"),
        ("import re, sys\nNUM = re.compile('[0-9]+')", "NUM.match('1'), re.findall('x+', 'x')"),
        ("from operator import add\nOPS = {'+': add, '-': lambda a, b: a - b}", "OPS['+'](1, 2)"),
        ("from collections import namedtuple\nT = namedtuple('T', 'kind')\nEND = T(0)", "T(1)"),
        ("from typing import NamedTuple, Optional\nclass T(NamedTuple): a: Optional[int]", "T(1)"),
        ("from dataclasses import dataclass\n@dataclass\nclass Num: n: int", "repr(Num(1))"),
        ("from enum import Enum, auto\nclass K(Enum): A = auto()", "K.A.name, K(1)"),
        ("from abc import ABC\nclass Node(ABC): pass", "isinstance(1, Node)"),
        ("class P:\n def __init__(self): super().__init__(); self.at = 0", "P().at += 1"),
    ],
)
def test_usual_styles_leave_nothing_behind(is_fresh_after_a_call, definition, statement):
    assert is_fresh_after_a_call(f"{definition}\ndef call(): {statement}")


@pytest.fixture
def start(write, either_start):
    """Gives a runner for `count(text)`, and a function that calls it once."""

    with contextlib.ExitStack() as stack:

        def start(main, keys=""):
            spec = "format: 1\nname: x\ngrammar: S -> a\nsubmission:\n  tree: count(text)\n"
            assignment = load_assignment(write("spec.yaml", spec + keys))
            path = write("work/parser.py", main)
            submission, _ = stack.enter_context(open_submission(path, assignment))
            harness = stack.enter_context(harness_for(submission, assignment))
            calls = assignment.interface.steps[:1]
            return harness, lambda fresh: harness.run(Request(calls, fresh=fresh), [Input("a")])[0]

        yield start


COUNTS = "seen = []\ndef count(text): seen.append(1); return len(seen)"


@pytest.mark.parametrize(
    ("main", "keys"),
    [(COUNTS, ""), ("from other import count", ""), ("", "  adapter: work/other.py")],
    ids=["main file", "another file", "adapter"],
)
def test_a_fresh_copy_has_forgotten_earlier_calls(write, start, main, keys):
    write("work/other.py", COUNTS)
    _, call = start(main, keys)
    assert [call(fresh).value for fresh in (True, False, True)] == ["1", "2", "1"]


def test_a_fresh_copy_has_the_input_that_exit_closed(start):
    _, call = start("def count(text):\n try: input()\n except EOFError: exit()")
    assert [call(fresh=True).error for _ in range(2)] == ["SystemExit"] * 2


def test_a_fresh_copy_reports_a_forbidden_tool_again(start):
    harness, call = start("def count(text): return sorted(text)", "  forbid: [sorted]")
    call(fresh=True)
    harness.breaches.clear()
    call(fresh=True)
    assert list(harness.breaches) == ["sorted"]
