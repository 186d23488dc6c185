"""Code for a newer Python than the grader's gets no false 0."""

import sys

import pytest

from tests.classes import RIGHT, SPEC, grade_here, grades, make

NEWER = [
    (11, "from typing import Self"),
    (11, "import enum\nclass Kind(enum.StrEnum): pass"),
    (12, "type Tree = tuple"),
    (12, "def first[T](items): pass"),
    (12, 'SHOWN = f"{"a".upper()}"'),
    (12, "from typing import override"),
    (13, "from warnings import deprecated"),
    (14, "class Node:\n    def copy(self) -> Node: pass"),
]
WRONG = [
    "from typing import Lisst",
    'SHOWN = f"{1" + "a"',
    "class Node:\n    top = Node",
    "type x y",
]


@pytest.mark.parametrize(("version", "code"), NEWER)
def test_it_is_right_or_is_told_which_python_it_needs(version, code, grade):
    result = grade(f"{code}\n{RIGHT}", SPEC)
    if sys.version_info >= (3, version):
        assert result["score"] == 100
    else:
        assert f"Python 3.{version} or later" in result["findings"][0]["message"]


@pytest.mark.parametrize("code", WRONG)
def test_a_slip_is_still_a_slip(code, grade):
    result = grade(f"{code}\n{RIGHT}", SPEC)
    assert result["score"] == 0 and "or later" not in result["findings"][0]["message"]


@pytest.mark.skipif(sys.version_info >= (3, 14), reason="no newer Python is known")
@pytest.mark.usefixtures("in_process")
def test_in_a_class_it_goes_to_review(tmp_path):
    files = {"ada/parser.py": f"{NEWER[-1][1]}\n{RIGHT}", "bo/parser.py": RIGHT}
    assert grade_here(tmp_path, make(tmp_path / "class", files)) == 0
    row = grades(tmp_path / "out")["ada"]
    assert (row["status"], row["score"]) == ("review", "") and "3.14" in row["notes"]
