import random

import pytest

from benchmarks.similarity import disguised
from grader.classroom.similarity.fingerprints import lines_with, of_files, shared
from grader.classroom.similarity.ranking import rank
from tests.sources import ROOT

SOLUTIONS = {
    each.parts[-3]: each.read_text("utf-8")
    for each in sorted(ROOT.glob("assignments/*/solution/parser.py"))
}
JSON, LOX = SOLUTIONS["json"], SOLUTIONS["lox"]


def ranked(sources, starter="", wrong=()):
    prints = {name: of_files({"parser.py": text}) for name, text in sources.items()}
    answers = dict.fromkeys(sources, ()) | dict(wrong)
    pairs, _ = rank(prints, answers, of_files({"parser.py": starter}, every=True))
    return {(each.id_a, each.id_b): each.similarity for each in pairs}


def test_a_disguised_copy_stands_out():
    copy = disguised(JSON, random.Random(1)).replace("my_", "é_").replace("self", "me")
    (first, most), (_, next_most), *_ = ranked(SOLUTIONS | {"copy": copy}).items()
    assert first == ("json", "copy") and most > 0.6 > next_most


@pytest.mark.parametrize(("sharers", "starter"), [(2, LOX), (5, "")], ids=["starter", "usual"])
def test_what_is_handed_out_or_usual_does_not_count(sharers, starter):
    own = [text for text in SOLUTIONS.values() if text != LOX]
    sources = {str(n): LOX * (n < sharers) + text for n, text in enumerate(own[:8])}
    plain = {str(n): text for n, text in enumerate(own[:8])}
    assert max(ranked(sources, starter).values()) < max(ranked(plain).values()) + 0.1
    assert ranked(plain | {"0": sources["0"], "1": sources["1"]})["0", "1"] > 0.6


def test_only_a_rare_wrong_answer_counts():
    before = ranked(SOLUTIONS).get(("json", "lox"), 0)
    assert ranked(SOLUTIONS, wrong={"json": ["x"], "lox": ["x"]})["json", "lox"] > before + 0.05
    assert ranked(SOLUTIONS, wrong=dict.fromkeys(SOLUTIONS, ("x",))) == ranked(SOLUTIONS)


def test_a_class_with_no_code():
    assert ranked({"a": "", "b": "x"}) == {}


@pytest.mark.parametrize("path", ["a.py", "a.rb", "a.unknown"])
def test_the_lines_that_are_shared(path):
    body = "while 1 < 22 + 333 * 4444:\n    return [5, 66, 777, (8888, 99999), 10, 11, 12]\n"
    text = f"\n\nclass LongName:\n  pass\n# {'remark ' * 9}\n\n{body}\n\nimport os\n"
    assert lines_with(path, text, shared({path: text}, {path: body}, [])) == {7, 8}
