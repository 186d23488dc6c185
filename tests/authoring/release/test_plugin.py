import os
import runpy
import subprocess
import sys

import pytest
from hypothesis import given, settings
from junitparser import JUnitXml

from grader.testing import invalid_inputs, valid_inputs
from tests.authoring.release.course import KEYS, course, lay_out, release, result_of, run
from tests.interfaces.sums import GROUPS_RIGHT, NO_END_CHECK, parser, spec
from tests.sources import ROOT, losing

OWN = '''
import pytest
from hypothesis import given, settings

from grader.testing import Rejected, valid_inputs

@pytest.mark.parametrize("count", [2, 9])
def test_chains(submission, oracle, count):
    """A chain groups to the left."""
    text = "+".join("1" * count)
    assert submission.tree(text) == oracle.tree(text)

@settings(max_examples=5)
@given(valid_inputs())
def test_values(submission, oracle, pair):
    assert submission.value(pair[0]) == oracle.value(pair[0])

def test_contained(submission):
    assert submission.eval("__import__('os').getpid()") != __import__("os").getpid()
    with pytest.raises(Rejected):
        submission.tree("1 +")
'''
SECRET = "def test_secret(submission):\n    assert submission.value('90210 + 1 + 1') == 90212\n"
RUBRIC = "rubric: {tree: 4, rejects bad input: 4, value: 4, test_it: 8}"


def pytest_in(folder, *arguments):
    # The other plugins of a developer's machine take seconds to load.
    settings = {k: v for k, v in os.environ.items() if not k.startswith("PYTEST")}
    settings |= {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "RDGRADE_CACHE": str(folder / ".cache")}
    plugins = ["-p", "rdgrade", "-p", "timeout", "-W", "error"]
    command = [sys.executable, "-m", "pytest", *plugins, *arguments]
    return subprocess.run(command, cwd=folder, env=settings, capture_output=True, text=True)


def test_one_test_a_check(kit):
    (kit / "parser.py").write_text(parser(edit=NO_END_CHECK))
    done = pytest_in(kit, "--junitxml=out.xml")
    assert "1 failed, 1 passed, 1 skipped" in done.stdout, done
    assert "Hidden checks remain" in done.stdout
    cases = {case.name: case for suite in JUnitXml.fromfile("out.xml") for case in suite}
    assert cases["test_check[tree]"].is_passed
    assert "Input left over is ignored" in cases["test_check[rejects_bad_input]"].result[0].text
    (kit / "parser.py").write_text(parser())
    again = pytest_in(kit, "--lf", "-x", "-v", "-k", "bad_input or tree")
    assert again.returncode == 0 and "test_check[tree]" not in again.stdout


def test_in_another_project_it_does_nothing(tmp_path):
    test = """
import sys, pytest
def test_it(request):
    assert {e for e in sys.modules if e.startswith(("grader", "reference", "yaml"))} == {
        "grader", "grader.pytest_plugin"
    }
    with pytest.raises(pytest.FixtureLookupError):
        request.getfixturevalue("submission")
"""
    done = pytest_in(lay_out(tmp_path, {"test_it.py": test}))
    assert done.returncode == 0, done.stdout


def test_the_instructor_s_tests_are_checks(tmp_path, write):
    text = spec(KEYS, more="tests: test_own.py\nhidden: {tests: test_secret.py}")
    folder = course(tmp_path / "course", text, **{"test_own.py": OWN, "test_secret.py": SECRET})
    (folder / "starter/parser.py").unlink()
    kit = release(folder, "students", tmp_path / "kit")
    assert (kit / "test_own.py").exists() and not (kit / "test_secret.py").exists()
    result = result_of(kit, write("work/parser.py", parser(edit=GROUPS_RIGHT)))
    assert losing(result) == {"tree", "test_chains"}
    assert list(result["withheld"]["checks"]) == ["test_secret"]
    chains = next(each for each in result["checks"] if each["name"] == "test_chains")
    assert (chains["cases"], chains["failed"], chains["score"]) == (2, 1, chains["max_score"] / 2)
    said = "A chain groups to the left. test_chains[9] fails at test_own.py:11"
    assert said in result["findings"][-1]["message"]


def with_test(write, body):
    write("test_own.py", f"def test_it(submission):\n    {body}\n")
    return write("x.yaml", spec(KEYS, more=f"tests: test_own.py\n{RUBRIC}"))


@pytest.mark.thorough
def test_a_hang_costs_its_test_only(write):
    work = write("work/parser.py", parser("def spin():\n    while True: pass"))
    result = result_of(with_test(write, "submission.eval('spin()')"), work)
    assert (result["score"], losing(result)) == (12, {"test_it"})


def test_a_faulty_test_is_no_score(write):
    done = run("check", with_test(write, "assert no_such_name"), write("work/parser.py", parser()))
    assert (done.code, done.out) == (2, "") and "test_own.py:2" in done.err


@pytest.mark.skipif(os.name == "nt", reason="without SIGALRM, a timeout ends pytest")
@pytest.mark.parametrize("wording", ["", "Timeout >%ss"], ids=["as installed", "as in 2.3.1"])
@pytest.mark.thorough
def test_a_test_that_runs_out_of_time_is_no_score(write, wording):
    named = with_test(write, "pass")
    own = f"""
        import time, pytest, pytest_timeout
        if {wording!r}:
            pytest_timeout.PYTEST_FAILURE_MESSAGE = {wording!r}

        def test_it(submission, request):
            submission.tree("1")
            settings = pytest_timeout._get_item_settings(request.node)._replace(timeout=0.05)
            request.config.hook.pytest_timeout_set_timer(item=request.node, settings=settings)
            time.sleep(60)
    """
    write("test_own.py", own)
    done = run("check", named, write("work/parser.py", parser()))
    assert (done.code, done.out) == (2, "") and "Timeout" in done.err


def test_the_strategies_serve_anyone():
    own = runpy.run_path(ROOT / "assignments/arithmetic/solution/parser.py")

    @settings(max_examples=30, derandomize=True, database=None, deadline=None)
    @given(valid_inputs("arithmetic"), invalid_inputs("arithmetic"))
    def holds(pair, bad):
        assert own["parse"](own["tokenize"](pair[0])) == pair[1]
        with pytest.raises(own["ParseError"]):
            own["parse"](own["tokenize"](bad))

    holds()


@pytest.mark.thorough
def test_a_spec_that_is_not_released(write, tmp_path):
    named = with_test(write, "assert submission.value('1 + 2') == 3")
    work = write("work/parser.py", parser()).parent
    flags = ["-p", "_hypothesis_pytestplugin", f"--rdgrade={named}", f"--rdgrade-submission={work}"]
    done = pytest_in(tmp_path, *flags, "test_own.py")
    assert done.returncode == 0 and "1 passed" in done.stdout, done
