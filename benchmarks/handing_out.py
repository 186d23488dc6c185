"""Runs each release as its reader would: the kit, its workflow, action.yml and both platforms.

    python -m benchmarks.handing_out OLDEST_PYTHON NEWEST_PYTHON [--only PART ...]

Each part makes new environments, so pip must be able to install our dependencies. Run the
gradescope part as root, as that platform does.
"""

import argparse
import contextlib
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil
import yaml

ROOT = Path(__file__).parent.parent
SAMPLES = ROOT / "tests" / "samples" / "arithmetic"
RDGRADE = Path(sys.executable).with_name("rdgrade")
HIDDEN = "\nhidden:\n  seed: vq3x-81kd-mm2p-7rt0\n  examples: ['(4711 - 815) * 42 - 7']\n"
HANDED_IN = ("right-plain", "loop-in-lexer", "loop-filling-memory", None)
CLASSROOM_50 = {
    **{"CLASSROOM": "pl", "ASSIGNMENT": "arithmetic", "OWNER": "ada"},
    **{"ASSIGNMENT_TYPE": "individual", "SUBMISSION_TAG": "submit/1"},
    **dict.fromkeys(("COMMIT_URL", "RELEASE_URL", "REVIEW_URL"), "https://example.com/1"),
}


def shell(script, folder, settings, codes=(0,)):
    command = ["bash", "-eo", "pipefail", "-c", script]
    done = subprocess.run(command, cwd=folder, env=settings, capture_output=True, text=True)
    assert done.returncode in codes, f"{script}\n{done.stdout}\n{done.stderr}"
    return done


def machine(python, folder):
    """The variables of a machine that has this Python, and nothing of ours."""
    tools = folder / "tools"
    tools.mkdir(parents=True)
    (tools / "python3").symlink_to(python)
    kept = {name: value for name, value in os.environ.items() if name.startswith("PIP_")}
    return kept | {"PATH": f"{tools}:/usr/bin:/bin", "HOME": str(folder), "LANG": "C.UTF-8"}


def release(scratch, target, out):
    command = [RDGRADE, "release", scratch / "course", "--for", target, "--out", out]
    subprocess.run(command, check=True, capture_output=True)
    return out


def hand_in(sample, folder):
    (folder / "parser.py").unlink(missing_ok=True)
    if sample:
        shutil.copy(SAMPLES / sample / "parser.py", folder)


def kit(scratch, pythons):
    released, seen = release(scratch, "students", scratch / "kit"), []
    readme = (released / "README.md").read_text().partition("## Checking your work")[2]
    install = "\n".join(re.findall(r"(?m)^    (.*)", readme))
    for number, python in enumerate(pythons):
        settings = machine(python, scratch / f"student{number}")
        folder = shutil.copytree(released, Path(settings["HOME"], "kit"))
        version = shell(f"{install}\npython -V", folder, settings).stdout.split()[-1]
        results = {}
        for sample in sorted(SAMPLES.iterdir()):
            hand_in(sample.name, folder)
            done = shell(".venv/bin/rdgrade check --format json", folder, settings, (0, 1))
            result = json.loads(done.stdout)
            assert result["as_released"]
            results[sample.name] = result["suite"], [each["score"] for each in result["checks"]]
        seen.append(results)
        print(f"kit on Python {version}: suite {result['suite']}, {len(results)} samples")
        for sample, code in (("right-plain", 0), ("loop-in-lexer", 1)):
            hand_in(sample, folder)
            done = shell(". .venv/bin/activate; pytest -q", folder, settings, [code])
            print(f"  pytest on {sample}: {done.stdout.splitlines()[-1]}")
    differing = [name for name in seen[0] if seen[0][name] != seen[1][name]]
    assert not differing, differing
    print("  the fingerprint and every check's score are the same on both")


def peak_of(command, folder, settings):
    """Megabytes resident in all its processes together, with shared pages counted in each."""
    process = psutil.Popen(command, cwd=folder, env=settings, stdout=subprocess.DEVNULL)
    peak = 0
    while process.poll() is None:
        with contextlib.suppress(psutil.Error):
            family = (process, *process.children(recursive=True))
            peak = max(peak, sum(each.memory_info().rss for each in family))
        time.sleep(0.005)
    assert process.returncode == 0
    return peak / 2**20


def gradescope(scratch, pythons):
    settings, top = machine(pythons[0], scratch / "image"), scratch / "autograder"
    (top / "submission").mkdir(parents=True)
    shutil.unpack_archive(release(scratch, "gradescope", scratch / "upload.zip"), top / "source")
    shutil.copy(top / "source" / "run_autograder", top)
    (top / "run_autograder").chmod(0o755)
    print(f"gradescope setup.sh: {peak_of(['bash', 'source/setup.sh'], top, settings):.0f} MB")
    for sample in HANDED_IN:
        hand_in(sample, top / "submission")
        start = time.monotonic()
        peak = peak_of(["./run_autograder"], top, settings)
        result = json.loads((top / "results" / "results.json").read_text())
        assert result["score"] == round(sum(each["score"] for each in result["tests"]), 2)
        assert (result["score"] == 100) == (sample == "right-plain") and peak < 768
        took = time.monotonic() - start
        print(f"  {sample or 'empty'}: score {result['score']:g}, {peak:.0f} MB, {took:.1f} s")


def classroom50(scratch, pythons):
    settings = machine(pythons[1], scratch / "runner") | CLASSROOM_50
    bundle, checkout = release(scratch, "classroom50", scratch / "bundle"), scratch / "checkout"
    checkout.mkdir()
    for sample in ("right-plain", "loop-in-lexer", None):
        hand_in(sample, checkout)
        shell(f"python3 {bundle}/autograder.py", checkout, settings)
        result = json.loads((checkout / "result.json").read_text())
        assert (result["score"] == 100) == (sample == "right-plain")
        shutil.copy(checkout / "result.json", scratch / f"classroom50-{sample}.json")
        print(f"classroom50, {sample or 'empty'}: {result['score']} / {result['max-score']}")


def actions(scratch, pythons):
    settings = machine(pythons[1], scratch / "job")
    home, checkout = Path(settings["HOME"]), release(scratch, "students", scratch / "pushed")
    # This stands for setup-python, whose Python may be installed into.
    shell("python3 -m venv python", home, settings)
    settings |= {
        "PATH": f"{home}/python/bin:{settings['PATH']}",
        **{name: str(home / name) for name in ("GITHUB_OUTPUT", "GITHUB_STEP_SUMMARY")},
        **{"GITHUB_WORKSPACE": str(checkout), "GITHUB_ACTION_PATH": str(ROOT)},
        **{"RUNNER_TEMP": str(home), "PYTHON": str(pythons[1])},
        **{"ASSIGNMENT": ".", "SUBMISSION": ".", "REQUIRE_FULL_MARKS": "true"},
    }
    workflow = yaml.safe_load((checkout / ".github/workflows/check.yml").read_text())
    action = yaml.safe_load((ROOT / "action.yml").read_text())
    for name, job in (("workflow", workflow["jobs"]["check"]), ("action", action["runs"])):
        *setting_up, check = (step["run"] for step in job["steps"] if "run" in step)
        for script in setting_up:
            shell(script, checkout, settings)
        for sample, code in (("right-plain", 0), ("loop-in-lexer", 1), (None, 1)):
            hand_in(sample, checkout)
            (home / "GITHUB_OUTPUT").write_text("")
            log = shell(check, checkout, settings, [code]).stdout
            outputs = " ".join((home / "GITHUB_OUTPUT").read_text().split()[:3])
            errors = len(re.findall("(?m)^::error", log))
            print(f"{name}, {sample or 'empty'}: exit {code}, {outputs}, {errors} annotations")
    shell(check, checkout, settings | {"REQUIRE_FULL_MARKS": "false"})


def main():
    parts = {each.__name__: each for each in (kit, gradescope, classroom50, actions)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pythons", nargs=2, type=Path)
    parser.add_argument("--only", nargs="+", choices=parts, default=list(parts))
    parser.add_argument("--keep", type=Path, help="work in this new folder, and leave it")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        scratch = (options.keep or Path(temporary)).absolute()
        course = shutil.copytree(ROOT / "assignments" / "arithmetic", scratch / "course")
        with (course / "assignment.yaml").open("a") as spec:
            spec.write(HIDDEN)
        scratch.chmod(0o755)
        for name in options.only:
            parts[name](scratch, [each.absolute() for each in options.pythons])


if __name__ == "__main__":
    main()
