import configparser
import importlib.metadata
import io
import json
import os
import shutil
import stat
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
import yaml

from grader.authoring.release import wheel
from grader.suite import assembling
from grader.system.libraries import FOR_INSTRUCTORS, is_for_instructors
from tests.authoring.release.course import (
    EXAMPLE,
    HIDING,
    KEYS,
    SEED,
    course,
    lay_out,
    release,
    result_of,
    run,
)
from tests.interfaces.sums import GROUPS_RIGHT, NO_ACTIONS, NO_END_CHECK, parser, spec
from tests.sources import COMMAND, ROOT, edited, mistakes


def everything_in(folder):
    for path in filter(Path.is_file, folder.rglob("*")):
        if path.suffix == ".whl":
            with zipfile.ZipFile(path) as archive:
                yield from ((name, archive.read(name)) for name in archive.namelist())
        else:
            yield path.relative_to(folder).as_posix(), path.read_bytes()


def secrets_in(folder):
    secrets = (SEED, EXAMPLE, 'tree = make("Add", tree, parse_T(tokens))')
    return {each for _, data in everything_in(folder) for each in secrets if each.encode() in data}


def test_no_public_bundle_holds_a_secret(hiding, released_kit, tmp_path):
    assert len(secrets_in(hiding)) == 3
    for bundle in (released_kit, release(hiding, "classroom50", tmp_path)):
        assert not secrets_in(bundle)
        named = {name for name, _ in everything_in(bundle) if "solution" in name}
        assert named <= {"grader/suite/solution_oracle.py"}


def test_what_a_kit_holds(kit):
    assert {"parser.py", "test_assignment.py", "assignment.yaml"} < set(os.listdir(kit))
    assert (kit / (kit / "requirements.txt").read_text().strip()).is_file()
    readme = (kit / "README.md").read_text()
    assert "Start from the file in this folder.\n\n    rdgrade check\n" in readme
    assert result_of()["suite"] in readme
    workflow = yaml.safe_load((kit / ".github/workflows/check.yml").read_text())
    assert workflow["jobs"]["check"]["steps"][-1]["run"] == "rdgrade check --format github"


def test_a_kit_draws_nothing_and_says_what_remains(kit, monkeypatch, tmp_path):
    monkeypatch.setenv("RDGRADE_CACHE", str(tmp_path / "empty"))
    monkeypatch.delattr(assembling, "build_cases")
    (kit / "parser.py").write_text(parser())
    result = result_of()
    assert (result["score"], result["max_score"], result["as_released"]) == (80, 80, True)
    assert result["withheld"] == {"checks": {"value": 20}, "cases": True}
    done = run("check", "sums")
    assert done.code == 0 and "Hidden checks remain: value (20 points)" in done.out


def test_a_kit_saved_on_windows_is_the_same(kit):
    before = result_of()
    for path in (kit / "assignment.yaml", kit / ".rdgrade/suite.jsonl"):
        path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    assert result_of() == before


@pytest.mark.parametrize(
    ("name", "old", "new", "said"),
    [
        ("assignment.yaml", "tree: 50", "tree: 90", "assignment.yaml, or a file that it names"),
        (".rdgrade/suite.jsonl", '"tree":5000', '"tree":9000', "suite.jsonl has been changed"),
    ],
)
def test_a_changed_kit_shows(kit, name, old, new, said):
    (kit / name).write_text(edited(old, new, (kit / name).read_text("utf-8")), "utf-8")
    result = result_of()
    assert result["as_released"] is False and said in result["warnings"][0]
    assert "not your instructor's suite" in run("check").out


def test_a_suite_of_a_later_format_is_refused(kit):
    path = kit / ".rdgrade/suite.jsonl"
    path.write_bytes(path.read_bytes().replace(b'"format": 2', b'"format": 3', 1))
    done = run("check")
    assert done.code == 2 and "needs a newer rdgrade" in done.err


def test_a_student_in_the_wrong_place(kit, monkeypatch):
    assert "rdgrade check . parser.py" in run("check", "parser.py").err
    monkeypatch.chdir(lay_out(kit / "starter/mine", {"parser.py": parser()}))
    done = run("check")
    assert done.code == 0 and "move your work there" in done.err


@pytest.mark.parametrize(
    ("files", "said"),
    [
        ({"solution/parser.py": parser(edit=NO_END_CHECK)}, "does not get full marks"),
        ({"solution/parser.py": parser(edit=("int(", "(lambda n: int(n) % 4711)("))}, "full marks"),
        ({"starter/parser.py": parser("# Go on.")}, "the starter gets full marks"),
        ({"starter/old.txt": parser()}, "old.txt would show"),
        ({"README.md": f"Try {EXAMPLE}."}, "README.md would show the hidden example"),
    ],
    ids=["faulty", "faulty when hidden", "starter", "copy of the solution", "handout"],
)
def test_a_refusal_writes_nothing(tmp_path, files, said):
    folder = course(tmp_path / "course", **files)
    done = run("release", folder, "--for", "students", "--out", tmp_path / "out")
    assert (done.code, said in done.err, (tmp_path / "out").exists()) == (1, True, False), done


def test_nothing_is_written_over_unasked(hiding, kit, tmp_path):
    out = lay_out(tmp_path / "out", {"test_old.py": "mine"})
    for assignment, place, said in (
        (hiding, out, "--force"),
        (hiding, hiding, "the assignment's own files"),
        (kit, tmp_path / "new", "is released already"),
    ):
        done = run("release", assignment, "--for", "students", "--out", place)
        assert done.code == 2 and said in done.err
    done = run("release", hiding, "--for", "students", "--out", out, "--force")
    assert "not of this release: test_old.py" in done.err
    assert (out / "test_old.py").read_text() == "mine"


@pytest.mark.skipif(os.name == "nt", reason="Gradescope's scripts are bash")
def test_gradescope_grades_with_its_own_copy(hiding, kit, tmp_path):
    top = tmp_path / "autograder"
    with zipfile.ZipFile(release(hiding, "gradescope", tmp_path / "upload.zip")) as archive:
        assert archive.getinfo("run_autograder").external_attr >> 16 & 0o111 == 0o111
        archive.extractall(top / "source")
    subprocess.run(["bash", "-n", top / "source/setup.sh"], check=True)
    # setup.sh needs a package index, so benchmarks/handing_out.py is where it runs.
    (top / "source/venv/bin").mkdir(parents=True)
    (top / "source/venv/bin/rdgrade").symlink_to(COMMAND)
    shutil.copy(top / "source/run_autograder", top)
    lay_out(kit, {"assignment.yaml": "mine", "parser.py": parser(edit=GROUPS_RIGHT)})
    shutil.copytree(kit, top / "submission")
    subprocess.run(["bash", "run_autograder"], cwd=top, check=True, capture_output=True)
    result = json.loads((top / "results/results.json").read_text())
    assert result["score"] == result_of(hiding, kit)["score"] < 100
    assert [each["status"] for each in result["tests"]] == ["failed", "passed", "passed"]
    for name in ("results", "source/assignment"):
        assert stat.S_IMODE((top / name).stat().st_mode) == 0o700


def test_a_solution_as_the_oracle_need_not_go_along(tmp_path):
    folder = course(tmp_path / "course", spec(KEYS, NO_ACTIONS, "oracle: solution"))
    kit = release(folder, "students", tmp_path / "kit")
    assert not secrets_in(kit)
    work = {"right": None, "grouping": GROUPS_RIGHT, "end": NO_END_CHECK}
    source = lay_out(tmp_path / "class", {f"{n}/parser.py": parser(edit=work[n]) for n in work})
    # A student's folder of that name is no oracle.
    lay_out(kit, {"solution/parser.py": parser(edit=GROUPS_RIGHT)})
    assert run("grade", kit, source, "--out", tmp_path / "out", "--jobs", 1).code == 0
    for name in work:
        ours = result_of(folder, source / name)
        theirs = json.loads((tmp_path / f"out/results/{name}.json").read_text())
        assert (theirs["checks"], mistakes(theirs)) == (ours["checks"], mistakes(ours))
        assert theirs["as_released"] and (theirs["score"] == 100) == (name == "right")
    assert "Add(Num(1), Num(2))" in run("explain", kit, "1 + 2", source / "right").out
    (kit / ".rdgrade/suite.jsonl").unlink()
    done = run("check", kit, source / "right")
    assert done.code == 2 and "suite.jsonl is missing" in done.err


def test_a_kit_in_another_language(tmp_path):
    programs = """programs:
  prints: nothing
  rejects: {exit: 65}
  languages:
    haskell: {file: Parser.hs, run: runghc Parser.hs}
    other: {file: parser.other, run: no-such-tool parser.other}
"""
    files = {"starter/haskell/Parser.hs": "main = undefined", "solution/other/parser.other": "?"}
    folder = course(tmp_path / "course", spec(KEYS, more=programs), **files)
    out = tmp_path / "kit"
    done = run("release", folder, "--for", "students", "--out", out, "--language", "haskell")
    assert done.code == 0 and "`no-such-tool`, which is not installed" in done.err, done
    assert (out / "Parser.hs").exists() and not (out / "parser.py").exists()
    heading = json.loads((out / ".rdgrade/suite.jsonl").read_bytes().splitlines()[0])
    assert heading["suites"]["program"][0] in (out / "README.md").read_text()
    steps = yaml.safe_load((out / ".github/workflows/check.yml").read_text())["jobs"]["check"]
    assert "[ ! -e Parser.hs ] || command -v runghc" in steps["steps"][2]["run"]


def test_an_installed_copy_makes_the_same_wheel(tmp_path):
    data = wheel.own_wheel()
    zipfile.ZipFile(io.BytesIO(data)).extractall(tmp_path)
    script = (
        "import sys; from grader.authoring.release import wheel; "
        "assert wheel.__file__.startswith(sys.argv[1]); sys.stdout.buffer.write(wheel.own_wheel())"
    )
    command = [sys.executable, "-c", script, tmp_path]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True, check=True).stdout == data
    carried = next(iter(importlib.metadata.distributions(path=[str(tmp_path)])))
    needs = importlib.metadata.requires("rdgrade")
    assert carried.requires == [each for each in needs if not is_for_instructors(each)]
    assert len(needs) - len(carried.requires) == len(FOR_INSTRUCTORS)
    assert {str(each) for each in carried.files} == set(
        zipfile.ZipFile(io.BytesIO(data)).namelist()
    )


def test_the_wheel_has_the_project_s_entry_points():
    points = configparser.ConfigParser()
    points.read_string(wheel.ENTRY_POINTS)
    project = (ROOT / "pyproject.toml").read_text()
    for table, group in (("scripts", "console_scripts"), ("entry-points.pytest11", "pytest11")):
        assert f'[project.{table}]\nrdgrade = "{points[group]["rdgrade"]}"\n' in project


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("checks: value", "checks: valeu", "did you mean `value`?"),
        ("checks: value", "checks: [tree, value, rejects bad input]", "hides every check"),
        ("hidden:", f"examples: ['{EXAMPLE}']\nhidden:", "is a public one too"),
    ],
)
def test_a_bad_use_of_hidden(write, old, new, said):
    done = run("check", write("x.yaml", edited(old, new, HIDING)), write("parser.py", parser()))
    assert done.code == 2 and said in done.err
