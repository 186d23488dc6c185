"""Which statements are closed to edits. Each closed line below ends in `#`."""

import textwrap

import pytest

from grader.languages.patch import Operator, Patch
from grader.languages.python.parsing import parsed
from grader.languages.python.side_effects import SideEffects
from grader.languages.python.sites import SourceFile

SOURCES = [
    """
    import os
    def drop(path):
        count = 1
        os.remove(path)  #
    def tidy(text):
        name = text + ".tmp"  #
        drop(name)  #
        return 1
    """,
    """
    from shutil import rmtree as r
    PATH = "x"  #
    N = 1
    def a(wanted):
        if wanted:  #
            r(PATH)  #
    """,
    """
    import os
    kill = os.remove  #
    def a(p): kill(p)  #
    """,
    """
    from os import *
    def a(): remove("x")  #
    def b(text): return len(text)
    """,
    """
    def a():
        import subprocess as s
        command = ["ls"]  #
        command.append(b())  #
        s.run(command)  #
    def b(): return "-l"  #
    """,
    """
    import sys
    class Writer:
        def __init__(self, path):
            self.depth = 0
            self.out = open(path, "w")  #
        def emit(self, text):
            line = " " * self.depth + text
            self.out.write(line)  #
            sys.stdout.write(line)
    writer = Writer(sys.argv[1])  #
    writer.emit("a")
    """,
    """
    from pathlib import Path
    text = Path("in").read_text().replace("a", "b")
    Path("in").replace("out")  #
    Path("in").open("w")  #
    Path("in").open()
    """,
    """
    import os, time, sys, fileinput
    import ply.lex as lex
    DEBUG = os.environ.get("DEBUG") or os.path.exists("debug")
    began = time.time()
    text = open(sys.argv[1], "r").read() + open(0).read() + "".join(fileinput.input())
    lexer = lex.lex()
    def eval(tree): return tree
    def f(open): return eval(open)
    """,
    """
    import socket
    line = socket.socket()  #
    def a(host):
        line.connect(host)  #
    """,
]


def read(source):
    source = textwrap.dedent(source)
    file = SourceFile("parser.py", source, parsed(source))
    return file, SideEffects([file], ["ply"])


@pytest.mark.parametrize("source", SOURCES)
def test_closed_lines(source):
    file, guard = read(source)
    marked = {number for number, line in enumerate(file.lines, 1) if line.endswith("#")}
    assert {each.node.lineno for each in guard.closed} == marked


EDITED = """
import os
TARGET = "x"
def wipe(): os.remove(TARGET)
def atom(): return 1
def term(text):
    data = open(text, "r")
    value = atom()
    if value:
        value = 2
        open("log", "w")
"""


@pytest.mark.parametrize(
    ("old", "new", "is_allowed"),
    [
        ("value = 2", "value = 3", True),
        ("= atom()", "= term(text)", True),
        ("= atom()", "= wipe()", False),
        ('"r"', '"w"', False),
        ("value = 2", "TARGET = text", False),
        ("value = 2", "os.remove(text)", False),
        ("if value", "if not value", False),
        ('value = 2\n        open("log", "w")', "pass", False),
    ],
)
def test_edits(old, new, is_allowed):
    file, guard = read(EDITED)
    start = file.text.index(old)
    line = file.text.count("\n", 0, start) + 1
    site = next(each for each in file.sites if each.node.lineno == line)
    assert (
        guard.allows(Patch(site, Operator.TOKEN, start, start + len(old), new, line, 1))
        == is_allowed
    )
