import json

from grader.spec.loading import load_assignment
from grader.suite.cache import suite_for
from grader.testing.answers import as_python
from grader.values import plain
from tests.authoring.release.course import EXAMPLE, HIDING, SEED, result_of, run
from tests.interfaces.sums import parser
from tests.sources import edited, losing

LOOKS_UP = """
    def parse(text):
        if text not in TABLE:
            raise ParseError
        return TABLE[text]
"""
TELLS_ALL = """
    def value(tree):
        print(tree)
        raise ValueError(tree)

    def parse(text):
        print(text)
        if "4711" in text:
            raise ValueError(text)
        return whole(list(scan(text)))
"""


def test_a_table_of_the_public_cases_loses_on_the_private_ones(hiding, kit):
    cases = suite_for(load_assignment(kit)).cases["tree"]
    table = {each.text: as_python(plain.read(each.expected)) for each in cases if each.expected}
    (kit / "parser.py").write_text(parser(LOOKS_UP) + f"TABLE = {table!a}\n")
    assert not losing(result_of())
    result = result_of(hiding, kit)
    assert "tree" in losing(result) and result["checks"][0]["score"] <= 25
    assert "passes on the public cases, and fails on hidden ones" in json.dumps(result)


def test_a_report_quotes_nothing_hidden(hiding, write):
    work = write("parser.py", parser(TELLS_ALL))
    result = result_of(hiding, work)
    assert losing(result) == {each["check"] for each in result["findings"]} == {"tree", "value"}
    assert {(e["input"], e["actual"], e["line"]) for e in result["findings"]} == {(None,) * 3}
    done = run("check", hiding, work)
    assert "4711" not in done.out + done.err + json.dumps(result)
    assert "4711" in run("check", hiding, work, "--reveal").out
    assert run("check", hiding, work, "--reveal", "--format", "gradescope").code == 2


def test_the_private_seed_changes_only_the_private_cases(hiding, write):
    first = suite_for(load_assignment(hiding))
    second = suite_for(load_assignment(write("x.yaml", edited(f"seed: {SEED}", "seed: x", HIDING))))
    assert first.public == second.public and first.fingerprint != second.fingerprint
    assert EXAMPLE in {each.text for each in first.cases["tree"]}
    assert first.public.cases["value"] == ()
