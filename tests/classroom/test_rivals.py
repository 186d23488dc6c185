"""A score of 0 does not stand if the work is in a file beside the untouched starter."""

from tests.classes import BROKEN, RIGHT, SPEC, SWAPPED, grade_here, grades, make

STARTER = "def parse(text):\n    raise NotImplementedError\n"


def graded(folder, files):
    assert grade_here(folder, make(folder / "class", files)) == 0
    return grades(folder / "out")


def test_work_beside_the_starter_is_reviewed(tmp_path):
    pairs = {"copy": "parser (1).py", "renamed": "my_parser.py", "below": "src/parser.py"}
    files = {f"{name}/parser.py": STARTER for name in (*pairs, "idle")}
    files |= {f"{name}/{path}": RIGHT for name, path in pairs.items()}
    files |= {"idle/old/parser.py": BROKEN, "some/parser.py": SWAPPED, "some/old/parser.py": RIGHT}
    rows = graded(tmp_path, files)
    for name, path in pairs.items():
        assert (rows[name]["status"], rows[name]["score"]) == ("review", "")
        assert f"parser.py earns nothing, but {path} would earn marks." in rows[name]["notes"]
    assert (rows["idle"]["status"], rows["idle"]["score"]) == ("graded", "0")
    assert rows["some"]["status"] == "graded"


def test_work_that_cannot_be_tried_is_reviewed(tmp_path):
    programs = """programs:
  prints: nothing
  rejects: {exit: 65}
  languages:
    other: {file: parser.other, run: no-such-tool parser.other}
"""
    (tmp_path / "sums.yaml").write_text(SPEC + programs)
    rows = graded(tmp_path, {"ada/parser.py": STARTER, "ada/starter/other/parser.other": "?"})
    assert rows["ada"]["status"] == "review"
    assert "starter/other/parser.other cannot be tried" in rows["ada"]["notes"]
