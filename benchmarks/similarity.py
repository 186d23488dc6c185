"""How disguised copies rank among parsers written apart, and what ranking a class costs.

python -m benchmarks.similarity FOLDER [STUDENTS]

FOLDER holds a folder with a parser.py for each author, all for one grammar.
"""

import ast
import builtins
import keyword
import random
import re
import resource
import sys
import tempfile
import time
from pathlib import Path

from grader.classroom.course import Course, Origin
from grader.classroom.download import folder_of
from grader.classroom.records import Record
from grader.classroom.roster import PLAIN, Roster
from grader.classroom.similar_work import similar_pairs
from grader.classroom.store import Store
from grader.classroom.students import Student
from grader.classroom.work import Work, work_bytes
from grader.results.class_result import GRADED, Standing
from grader.system.internal_errors import InternalErrors

COPIES = 5
DRAWS = 20


def disguised(source: str, draw: random.Random, keep: tuple[str, ...] = ()) -> str:
    """With its own names changed, its functions in another order, and other comments and layout."""
    tree = ast.parse(source)
    functions = [e for e in ast.walk(tree) if isinstance(e, ast.FunctionDef)]
    own = {e.name for e in ast.walk(tree) if isinstance(e, ast.FunctionDef | ast.ClassDef)}
    for node in ast.walk(tree):
        if isinstance(node, ast.arg):
            own.add(node.arg)
        elif isinstance(node, ast.Name | ast.Attribute) and isinstance(node.ctx, ast.Store):
            own.add(node.id if isinstance(node, ast.Name) else node.attr)
    own -= {*dir(builtins), *dir(str), *dir(list), *keyword.softkwlist, *keep, "self"}
    new = {e: f"{draw.choice(['my', 'do', 'the'])}_{n}" for n, e in enumerate(sorted(own))}
    for node in ast.walk(tree):
        for field in ("id", "attr", "name", "arg"):
            if not isinstance(node, ast.alias) and getattr(node, field, None) in new:
                setattr(node, field, new[getattr(node, field)])
        if isinstance(node, ast.Module | ast.ClassDef):
            places = [at for at, e in enumerate(node.body) if isinstance(e, ast.FunctionDef)]
            moved = draw.sample([node.body[at] for at in places], len(places))
            for at, function in zip(places, moved, strict=True):
                node.body[at] = function
    for function in functions:
        has_docstring = ast.get_docstring(function) is not None
        function.body[:has_docstring] = [ast.Expr(ast.Constant("All my own work."))]
    return re.sub(
        r":\n", lambda _: draw.choice([":\n", ":\n", ":  # next step\n"]), ast.unparse(tree)
    )


def ranked(sources: dict[str, str], folder: Path) -> list:
    store = Store(folder, "")
    for name, source in sources.items():
        store.save(name, b"", b"", work_bytes(Work({"parser.py": source})))
    roster = Roster(PLAIN, [Student(name, "", folder_of({})) for name in sources], ())
    course = Course("", roster=roster, origin=Origin(str(folder / "spec.yaml"), "", 0, False, ""))
    records = {e: Record(Standing(e, "", GRADED), work=str(hash(sources[e]))) for e in sources}
    return list(similar_pairs(store, course, records, InternalErrors()))


def report_ranks(sources: dict[str, str]) -> None:
    on_top, lowest, highest = 0, [], []
    with tempfile.TemporaryDirectory() as scratch:
        for seed in range(DRAWS):
            draw = random.Random(seed)
            copied = draw.sample(sorted(sources), COPIES)
            copies = {f"{e}+copy": disguised(sources[e], draw) for e in copied}
            pairs = ranked(sources | copies, Path(scratch))
            planted = [e for e in pairs if e.id_b == f"{e.id_a}+copy"]
            on_top += planted == pairs[:COPIES]
            lowest.append(min(e.similarity for e in planted))
            highest.append(max(e.similarity for e in pairs if e not in planted))
    print(f"{len(sources)} parsers: the {COPIES} copies are the top pairs in {on_top} of {DRAWS}")
    print(f"lowest copy {min(lowest):.2f}, highest other pair {max(highest):.2f}")


def report_cost(sources: dict[str, str], students: int) -> None:
    """Each student has one author's length, in pieces from all, so that none is a whole copy."""
    draw = random.Random(0)
    split = [re.split(r"(?m)^(?=\s*def )", each) for each in sources.values()]
    pieces = [piece for each in split for piece in each]
    made = {f"s{n}": "".join(draw.sample(pieces, len(draw.choice(split)))) for n in range(students)}
    seconds = []
    with tempfile.TemporaryDirectory() as scratch:
        for change in ("", "\nchanged = True\n"):
            began = time.perf_counter()
            ranked(made | {"s0": made["s0"] + change}, Path(scratch))
            seconds.append(time.perf_counter() - began)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / (2**20 if sys.platform == "darwin" else 2**10)
    print(
        f"{students:,} students of {sum(map(len, made.values())) / students / 1000:.0f} KB: "
        f"{seconds[0]:.1f} s, {megabytes:.0f} MB; after one changes, {seconds[1]:.1f} s"
    )


if __name__ == "__main__":
    found = {e.parent.name: e.read_text() for e in sorted(Path(sys.argv[1]).glob("*/parser.py"))}
    if sys.argv[2:]:
        report_cost(found, int(sys.argv[2]))
    else:
        report_ranks(found)
