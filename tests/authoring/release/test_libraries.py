"""A release installs what the spec requires."""

import runpy
import subprocess
import zipfile
from types import SimpleNamespace

import pytest

from grader import UsageError
from grader.authoring.release.requirements import distributions_for
from tests.authoring.release.course import KEYS, course, release
from tests.interfaces.sums import spec


@pytest.fixture(scope="module")
def requiring(tmp_path_factory):
    more = "requires: [yaml, xml.dom, jinja2.nodes]\n"
    return course(tmp_path_factory.mktemp("course"), spec(KEYS, more=more))


def test_a_kit_lists_them_by_pip_s_names(requiring, tmp_path):
    listed = (release(requiring, "students", tmp_path) / "requirements.txt").read_text()
    assert listed.lower().splitlines()[1:] == ["jinja2", "pyyaml"]


def test_gradescope_installs_them(requiring, tmp_path):
    with zipfile.ZipFile(release(requiring, "gradescope", tmp_path / "a.zip")) as bundle:
        setup = bundle.read("setup.sh").decode().lower()
    assert "pip install --quiet --no-cache-dir jinja2 pyyaml ./rdgrade-" in setup


def test_classroom_50_installs_them(requiring, tmp_path, monkeypatch):
    script = runpy.run_path(str(release(requiring, "classroom50", tmp_path) / "autograder.py"))
    commands = []
    monkeypatch.setattr(subprocess, "run", lambda command, **_: commands.append(command))
    script["grade"](tmp_path)
    (install,) = (each for each in commands if "pip" in each)
    assert [each.lower() for each in install[-2:]] == ["jinja2", "pyyaml"]


@pytest.mark.parametrize("declared", ["shared\n", ""], ids=["with top_level.txt", "without"])
def test_of_a_namespace_only_the_part_that_is_required(write, tmp_path, monkeypatch, declared):
    for part in ("one", "two"):
        write(f"shared_{part}-1.dist-info/METADATA", f"Name: shared-{part}\nVersion: 1\n")
        write(f"shared_{part}-1.dist-info/RECORD", f"shared/{part}.py,,\n")
        write(f"shared_{part}-1.dist-info/top_level.txt", declared)
        write(f"shared/{part}.py", "")
    monkeypatch.syspath_prepend(tmp_path)
    assert distributions_for(SimpleNamespace(requires=["shared.two"])) == ["shared-two"]


def test_no_name_is_guessed():
    with pytest.raises(UsageError, match="requires `not_installed`, but no installed"):
        distributions_for(SimpleNamespace(requires=["not_installed"]))
