"""`arithmetic` in other languages, over the line protocol."""

import shutil

import pytest
import yaml

import grader
from tests.sources import ROOT, SAMPLES, SMALL_ARITHMETIC, edited, losing, mistakes, rdgrade

FOLDER = ROOT / "assignments" / "arithmetic"
PORTS = yaml.safe_load((SAMPLES.parent / "programs" / "ports.yaml").read_text())
EXPECTED = yaml.safe_load((SAMPLES.parent / "expected.yaml").read_text())
TOOLS = {"ocaml": "ocamlopt", "ruby": "ruby", "java": "javac", "c": "cc"}
INPUTS = {
    "left-recursion": "1",
    "groups-left": "1+2+3",
    "no-end-check": "1 2",
    "loop-in-lexer": "@",
}


def needing(language):
    absent = not shutil.which(TOOLS[language])
    return pytest.param(language, marks=pytest.mark.skipif(absent, reason=f"no {TOOLS[language]}"))


@pytest.fixture(params=map(needing, TOOLS))
def language(request):
    return request.param


@pytest.fixture
def changed(write):
    def changed(language, old, new, name=None):
        (file,) = (FOLDER / "solution" / language).iterdir()
        source = edited(old, new, file.read_text())
        return grader.check("arithmetic", write(name or file.name, source.encode()))

    return changed


@pytest.mark.parametrize(
    "is_small", [True, pytest.param(False, marks=pytest.mark.thorough)], ids=["small", "whole"]
)
def test_the_solution_gets_full_marks_and_the_starter_none(language, is_small, write):
    spec = write("spec.yaml", SMALL_ARITHMETIC) if is_small else "arithmetic"
    assert grader.check(spec, FOLDER / "solution" / language)["score"] == 100
    starter = grader.check(spec, FOLDER / "starter" / language)
    assert (starter["score"], starter["max_score"]) == (0, 100)
    assert "not implemented" in starter["findings"][0]["message"]


@pytest.mark.parametrize("sample", INPUTS)
@pytest.mark.thorough
def test_a_ported_mistake_is_named(language, sample, changed):
    result = changed(language, *PORTS[language][sample])
    assert mistakes(result) == [EXPECTED[sample]["mistake"]]
    assert result["findings"][0]["input"] == INPUTS[sample]
    assert "value" not in losing(result)
    assert 15 < result["score"] < 100 or sample == "left-recursion"


def test_a_failed_build_shows_the_compiler_s_message(language, changed):
    old = PORTS[language]["no-end-check"][0]
    result = changed(language, old, ") ) " + old)
    (finding,) = result["findings"]
    lines = (FOLDER / "solution" / language / finding["file"]).read_text().split("\n")
    assert (result["score"], finding["mistake"]) == (0, "load-error")
    assert old in lines[finding["line"] - 1]
    assert "error" in finding["message"].lower() and "rdgrade-" not in finding["message"]


@pytest.mark.parametrize("language", [needing("c")])
class TestInC:
    def test_a_bad_pointer_is_a_crash_and_the_rest_still_runs(self, language, changed):
        old = 'parse_error("illegal character");'
        result = changed(language, old, f"if (*rest == '@') *(volatile int *)0 = 1; {old}")
        (finding,) = result["findings"]
        assert (finding["input"], finding["mistake"]) == ("@", "other")
        assert "SIGSEGV" in finding["actual"]
        assert 88 <= result["score"] < 100

    def test_an_evaluator_bug_costs_only_values(self, language, changed):
        result = changed(language, "left) - evaluate", "left) + evaluate")
        assert (losing(result), mistakes(result)) == ({"value"}, ["wrong-value"])

    def test_debugging_prints_and_another_file_name_cost_nothing(self, language, changed):
        result = changed(language, "rest = text;", 'rest = text; printf("here");', "hw 1.c")
        assert result["score"] == 100


def test_a_missing_toolchain_is_the_instructor_s_error(tmp_path):
    done = rdgrade("check", "arithmetic", FOLDER / "solution" / "ruby", PATH=str(tmp_path))
    assert (done.returncode, done.stdout) == (2, "")
    assert "needs `ruby`, which is not installed" in done.stderr
