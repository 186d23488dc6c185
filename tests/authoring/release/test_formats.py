"""What each platform reads. The rules are those of its docs."""

import json
import re
from dataclasses import replace

import pytest
import yaml
from junitparser import Failure, JUnitXml

from grader.report import classroom50, github, prairielearn
from grader.results.result import Check, Finding, Result
from tests.authoring.release.course import run
from tests.interfaces.sums import NO_END_CHECK, parser
from tests.sources import ROOT

NASTY = (
    "\n::error::x\r\n ::add-mask::1 ##[error] ]]> <script>a</script> ``` %0A \0\x1b[2J\x85\ud800"
)
NOISY = f"""
    def parse(text):  # ::error::y ##[error] ]]> <script> ```` \x1b[2J
        print({NASTY!a})
        raise ValueError({NASTY!a})
"""
PLATFORMS = ("gradescope", "classroom50", "autolab", "prairielearn")
VARIABLES = {
    **{"CLASSROOM": "pl", "ASSIGNMENT": "sums", "OWNER": "ada", "ASSIGNMENT_TYPE": "individual"},
    **{"SUBMISSION_TAG": "submit/1", "COMMIT_URL": "c", "RELEASE_URL": "r", "REVIEW_URL": ""},
}


@pytest.fixture(autouse=True)
def on_a_runner(kit, monkeypatch, tmp_path):
    files = {name: str(tmp_path / name) for name in ("GITHUB_OUTPUT", "GITHUB_STEP_SUMMARY")}
    for name, value in (VARIABLES | files | {"GITHUB_WORKSPACE": str(tmp_path)}).items():
        monkeypatch.setenv(name, value)


@pytest.fixture
def shown(kit):
    def shown(name, source):
        (kit / "parser.py").write_text(source)
        done = run("check", "--format", name)
        assert done.code == (name not in PLATFORMS), done
        return done.out

    return shown


def obeyed(log):
    """The commands that GitHub's runner would act on."""
    commands, token = [], None
    for line in re.split(r"\r\n|\r|\n", log):
        if token:
            token = None if line == f"::{token}::" else token
        elif line.startswith("::stop-commands::"):
            token = line.rpartition("::")[2]
        elif line.lstrip().startswith("::") or "##[" in line:
            commands.append(line)
    assert token is None
    return commands


@pytest.mark.parametrize("name", ["junit", *PLATFORMS])
def test_a_student_s_text_stays_text(shown, name):
    out = shown(name, parser(NOISY))
    assert "add-mask" in out and not obeyed(out)
    assert out.replace("\n", "").isprintable()
    if name == "junit":
        assert "<script>" not in out and "]]>" not in out
        failure = next(iter(next(iter(JUnitXml.fromstring(out.encode()))))).result[0]
        assert "]]> <script>a</script>" in failure.text
    elif name != "autolab":
        texts = "".join(each["output"] for each in json.loads(out)["tests"])
        assert "<script>" in texts and texts.replace("\n", "").isprintable() and not obeyed(texts)


def test_a_student_s_text_is_no_command_and_no_markdown(shown, tmp_path):
    log = shown("github", parser(NOISY))
    error, notice = obeyed(log)
    assert error.startswith("::error file=kit/parser.py,line=") and notice.startswith("::notice ")
    assert "%250A" in error and "##[" not in log and log.replace("\n", "").isprintable()
    _, _, fence, *inside, end = (tmp_path / "GITHUB_STEP_SUMMARY").read_text("utf-8").splitlines()
    assert fence == end + "text" and "<script>" in "".join(inside) and end not in "".join(inside)


def test_junit(shown):
    (suite,) = JUnitXml.fromstring(shown("junit", parser(edit=NO_END_CHECK)).encode())
    tree, bad, hidden = suite
    assert (suite.tests, suite.failures, suite.skipped) == (3, 1, 1)
    assert tree.is_passed and hidden.is_skipped and bad.name == "rejects bad input"
    assert isinstance(bad.result[0], Failure) and "Input left over" in bad.result[0].text


def test_github(shown, tmp_path):
    error, notice = obeyed(shown("github", parser(edit=NO_END_CHECK)))
    assert re.match(
        r"::error file=kit/parser.py,line=\d+,title=Input left over is ignored::", error
    )
    assert "Hidden checks remain" in notice
    outputs = dict(line.split("=") for line in (tmp_path / "GITHUB_OUTPUT").read_text().split())
    assert (outputs["max-score"], outputs["passed"]) == ("80", "false")
    assert outputs.keys() == yaml.safe_load((ROOT / "action.yml").read_text())["outputs"].keys()


def test_the_platforms_agree(shown):
    source = parser(edit=NO_END_CHECK)
    score = json.loads(shown("json", source))["score"]
    assert 50 < score < 80
    result = json.loads(shown("gradescope", source))
    assert result["score"] == sum(each["score"] for each in result["tests"]) == score
    assert {each["output_format"] for each in (result, *result["tests"])} == {"text"}
    assert json.loads(shown("prairielearn", source))["score"] == score / 80
    assert sum(json.loads(shown("autolab", source).splitlines()[-1])["scores"].values()) == score
    result = json.loads(shown("classroom50", source))
    assert (result["score"], result["max-score"], result["review"]) == (int(score), 80, "c")
    assert set(result) == {
        *("schema", "classroom", "assignment", "assignment_type", "owner", "submission"),
        *("commit", "release", "review", "datetime", "score", "max-score", "tests"),
    }


@pytest.mark.parametrize("name", ["junit", "github", *PLATFORMS])
def test_a_missing_or_broken_submission_says_why(kit, shown, name):
    assert "invalid syntax" in shown(name, "def parse(:")
    (kit / "parser.py").unlink()
    for place, said in ((".", "There is no parser.py"), ("nowhere", "Nothing was handed in")):
        done = run("check", ".", place, "--format", name)
        assert done.code == (name not in PLATFORMS) and said in done.out
        if name == "junit":
            assert JUnitXml.fromstring(done.out.encode()).failures == 2
        elif name != "github":
            result = json.loads(done.out.splitlines()[-1] if name == "autolab" else done.out)
            assert not any(result["scores"].values()) if name == "autolab" else not result["score"]


@pytest.mark.parametrize(
    ("source", "gradable"),
    [
        ("def parse(:", False),
        ("import no_such_module", False),
        ("def parse(text): return None", True),
        ("def prase(text): pass", True),
    ],
)
def test_prairielearn_spares_an_attempt_that_never_ran(shown, source, gradable):
    result = json.loads(shown("prairielearn", source))
    assert (result["gradable"], result["score"]) == (gradable, 0)
    assert gradable or "parser.py:1" in result["output"]


def test_output(kit, monkeypatch):
    source = (kit / "parser.py").read_text()
    for name in ("parser.py", "assignment.yaml"):
        assert "would write over" in run("check", "--output", name).err
    assert (kit / "parser.py").read_text() == source
    done = run("check", "--format", "classroom50", "--output", "out/result.json")
    assert "Score: 0 / 80" in done.out
    assert json.loads((kit / "out/result.json").read_text())["score"] == 0
    monkeypatch.delenv("OWNER")
    done = run("check", "--format", "classroom50", "--output", "out/result.json")
    assert done.code == 2 and "OWNER" in done.err and not (kit / "out/result.json").exists()


def test_sizes():
    finding = Finding("other", "a,b:c", "\U0001f600%\n" * 10_000, "", file="a.py", line=1)
    checks = tuple(Check(str(number), 0, 1, 1, 1) for number in range(12))
    result = Result("big", "0", 0, checks, (finding,) * 12, ())
    assert len(prairielearn.render(result).encode()) < 2**20
    assert len(github.summary(result).encode()) < 2**20
    errors = obeyed(github.log(replace(result, checks=checks[:1]), "."))[:-1]
    assert len(errors) == 10 and all(len(each.split("::", 2)[2]) <= 4096 for each in errors)
    assert "title=a%2Cb%3Ac::" in errors[0]


@pytest.mark.parametrize(
    ("points", "whole"),
    [
        ([(9.9, 10), (9.9, 10)], [(9, 10), (9, 10)]),
        ([(4.6, 10), (4.5, 10)], [(5, 10), (4, 10)]),
        ([(1.25, 2.5), (1, 1)], [(12, 25), (10, 10)]),
    ],
)
def test_whole_points(points, whole):
    assert classroom50.whole_points([Check("", *each, 1, 1) for each in points]) == whole
