import subprocess
import sys
import zipfile

from tests.sources import ROOT, SAMPLES

SOLUTION_ORACLE = "grader/suite/solution_oracle.py"


def test_the_wheel_works_alone_and_holds_no_solution(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        assert [name for name in wheel.namelist() if "solution" in name] == [SOLUTION_ORACLE]
        wheel.extractall(tmp_path / "site")
    script = (
        "import grader as g, sys; print(g.__file__, g.check('arithmetic', sys.argv[1])['score'])"
    )
    command = [sys.executable, "-c", script, SAMPLES / "right-plain"]
    done = subprocess.run(
        command, cwd=tmp_path / "site", capture_output=True, text=True, check=True
    )
    assert done.stdout.split() == [str(tmp_path / "site" / "grader" / "__init__.py"), "100"]

    # If this fails, see tests/assignments/freeze_answers.py.
    script = script.replace("arithmetic", "closures")
    command = [sys.executable, "-c", script, ROOT / "assignments" / "closures" / "solution"]
    done = subprocess.run(command, cwd=tmp_path / "site", capture_output=True, text=True)
    assert done.stdout.split()[-1:] == ["100"], done.stderr

    script = "import sys; from grader.cli.main import main; sys.exit(main())"
    command = [sys.executable, "-c", script, "new", tmp_path / "hw", "--from", "palindrome"]
    subprocess.run(command, cwd=tmp_path / "site", capture_output=True, check=True)
    written = {each.name for each in (tmp_path / "hw").iterdir()}
    assert written == {"README.md", "assignment.schema.json", "assignment.yaml", "starter"}
