"""The result as JSON, for programs."""

import json

from grader.result import Result


def json_report(result: Result) -> str:
    # ASCII suits any pipe. The escaped bracket keeps a CI runner from obeying `##[` in a string.
    return json.dumps(result.to_dict(), indent=2).replace("##[", "##\\u005b") + "\n"
