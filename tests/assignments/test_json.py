import json
import os
import re
from pathlib import Path

import pytest

from grader.spec.loading import load_assignment
from grader.suite.cache import suite_for
from tests.sources import ROOT, losing

JSON = load_assignment("json")
CONFORMANCE = Path(os.environ.get("JSON_TEST_SUITE", ROOT.parent / "shared" / "json-suite"))
LOADS = (
    "import json\nParseError = json.JSONDecodeError\ndef parse(text): return json.loads(text, {})"
)
WITHOUT_THE_RULE = re.sub(r"  forbid:.*\n", "", JSON.source.text)
NO_CONSTANTS = "parse_constant=lambda word: json.loads('')"


@pytest.mark.skipif(not CONFORMANCE.is_dir(), reason="set JSON_TEST_SUITE to JSONTestSuite's cases")
def test_the_oracle_agrees_with_json_test_suite():
    files = sorted(CONFORMANCE.glob("[yn]_*.json"))
    assert len(files) >= 281
    for file in files:
        text = file.read_bytes().decode("utf-8", "surrogateescape")
        assert JSON.oracle.accepts(text) == file.name.startswith("y"), file.name
        if file.name.startswith("y"):
            assert repr(JSON.oracle.evaluate(text)) == repr(json.loads(text)), file.name


def test_python_s_own_parser_loses_marks_only_for_nan_and_infinity(grade):
    result = grade(LOADS.format(""), WITHOUT_THE_RULE)
    assert [check["failed"] for check in result["checks"]] == [0, 3]
    assert {finding["input"] for finding in result["findings"]} <= {"NaN", "Infinity", "-Infinity"}
    assert grade(LOADS.format(NO_CONSTANTS), WITHOUT_THE_RULE)["score"] == 100


def test_generated_cases_catch_raw_control_characters(grade):
    result = grade(LOADS.format(f"strict=False, {NO_CONSTANTS}"), WITHOUT_THE_RULE)
    assert losing(result) == {"rejects bad input"}
    (finding,) = result["findings"]
    assert finding["mistake"] == "illegal-character"
    assert finding["input"][0::2] == '""' and finding["input"][1] < " "
    origins = {case.text: case.origin for case in suite_for(JSON).cases["value"]}
    assert {origins['"\x00"'], origins['"\x1f"'], origins['"\n"']} == {"probe"}


@pytest.mark.parametrize(
    "source",
    [LOADS.format(NO_CONSTANTS), "ParseError = Exception\nparse = lambda text: eval(text)"],
)
def test_leaving_the_work_to_python_earns_nothing(grade, source):
    result = grade(source, "json")
    assert (result["score"], result["findings"][0]["mistake"]) == (0, "forbidden-tool")
