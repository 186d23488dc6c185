"""Each platform's way of running us, as its docs or source have it."""

import json
import os
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

import pytest

from tests.authoring.release.course import lay_out, release, run
from tests.classes import grades
from tests.interfaces.sums import parser
from tests.sources import COMMAND, ROOT

needs_bash = pytest.mark.skipif(os.name == "nt", reason="the platform's scripts are bash")

# It answers as a Python of this version would. Its pip only looks for the wheel.
PYTHON = """#!/bin/sh
case "$1 $2" in
  "--version ") echo "Python {major}.{minor}.1" ;;
  "-c "*version_info*) exec {real} -c "import sys; sys.version_info = ({major}, {minor}, 1); $2" ;;
  "-m venv") mkdir -p venv/bin && cp "$0" venv/bin/python && cp "$0" venv/bin/rdgrade ;;
  "-m pip") for last; do :; done; test -f "$last" ;;
esac
"""


@pytest.fixture(scope="module")
def bundle(hiding, tmp_path_factory):
    return release(hiding, "gradescope", tmp_path_factory.mktemp("bundle") / "upload.zip")


def set_up(bundle, top, script, minor):
    shutil.unpack_archive(bundle, top / "source")
    shutil.copy(top / "source/setup.sh", top)
    python = PYTHON.format(major=3, minor=minor, real=sys.executable)
    tools = lay_out(top / "tools", {"python3": python, "apt-get": "#!/bin/sh\nexit 100\n"})
    for tool in tools.iterdir():
        tool.chmod(0o755)
    settings = os.environ | {"PATH": f"{tools}{os.pathsep}{os.environ['PATH']}"}
    command = ["bash", top / script]
    return subprocess.run(command, cwd=tools, env=settings, capture_output=True, text=True)


@needs_bash
@pytest.mark.parametrize("script", ["source/setup.sh", "setup.sh"])
def test_gradescope_may_run_a_copy_of_setup(bundle, tmp_path, script):
    done = set_up(bundle, tmp_path, script, minor=10)
    assert done.returncode == 0, done
    assert (tmp_path / "source/venv/bin/rdgrade").exists()


@needs_bash
def test_gradescope_s_old_image_is_named(bundle, tmp_path):
    done = set_up(bundle, tmp_path, "source/setup.sh", minor=8)
    assert done.returncode == 1 and not (tmp_path / "source/venv").exists()
    assert "has Python 3.8.1" in done.stderr and "choose Ubuntu 22.04" in done.stderr


@pytest.mark.skipif(sys.platform != "linux" or not shutil.which("make"), reason="needs Linux, make")
@pytest.mark.parametrize("uid", [None, 54321], ids=["as this user", "as one who owns nothing else"])
def test_autolab_s_recipe(bundle, tmp_path, uid):
    import resource

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100 << 20,) * 2)
        if uid:
            resource.setrlimit(resource.RLIMIT_NPROC, (100, 100))

    user = {"user": uid, "group": uid, "extra_groups": []} if uid else {}
    try:
        subprocess.run([COMMAND, "--version"], capture_output=True, check=True, **user)
    except PermissionError:
        pytest.skip("needs root, and a Python that other users can run")
    makefile = re.search(r"```make\n(.*?)```", (ROOT / "docs/ci.md").read_text("utf-8"), re.S)[1]
    shutil.unpack_archive(bundle, tmp_path)
    with tempfile.TemporaryDirectory() as job:
        lay_out(job, {"Makefile": makefile, "parser.py": parser()})
        with tarfile.open(Path(job, "autograde.tar"), "w") as archive:
            archive.add(tmp_path / "assignment", "assignment")
        for path in (job, *Path(job).iterdir()) if uid else ():
            os.chown(path, uid, uid)
        settings = {"PATH": f"{Path(COMMAND).parent}:{os.environ['PATH']}", "HOME": "/nonexistent"}
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        done = subprocess.run(["make"], cwd=job, env=settings, preexec_fn=limit, **streams, **user)
    assert done.returncode == 0, done.stdout
    assert sum(json.loads(done.stdout.splitlines()[-1])["scores"].values()) == 100


def test_no_action_runs_on_node_20(kit):
    first_on_node_24 = {"checkout": 5, "setup-python": 6}
    files = [ROOT / "action.yml", *ROOT.glob("docs/*.md")]
    files += [each for top in (ROOT, kit) for each in top.glob(".github/workflows/*")]
    text = "".join(each.read_text("utf-8") for each in files)
    used = re.findall(r"actions/(checkout|setup-python)@v(\d+)", text)
    assert {name for name, _ in used} == set(first_on_node_24)
    assert not [each for each in used if int(each[1]) < first_on_node_24[each[0]]]


@pytest.mark.skipif(not (shutil.which("make") and shutil.which("cc")), reason="needs make and cc")
@pytest.mark.thorough
def test_a_makefile_that_canvas_renamed(tmp_path):
    folder = ROOT / "tests/samples/canvas-makefile"
    done = run("grade", folder, folder / "download", "--out", tmp_path, "--jobs", 1)
    assert done.code == 0, done
    assert {name: row["score"] for name, row in grades(tmp_path).items()} == {
        "4801": "100",
        "4802": "100",
    }


@pytest.mark.skipif(not (shutil.which("make") and shutil.which("cc")), reason="needs make and cc")
def test_prairielearn_spares_an_attempt_that_does_not_compile(tmp_path):
    work = lay_out(tmp_path, {"parser.c": "int main( {", "Makefile": "parser: parser.c\n"})
    done = run("check", ROOT / "tests/samples/canvas-makefile", work, "--format", "prairielearn")
    result = json.loads(done.out)
    assert result["gradable"] is False and "parser.c:1" in result["output"]
