"""The result as JSON, for programs."""

import json


def as_json(data: object) -> str:
    # ASCII suits any pipe. The escaped bracket keeps a CI runner from obeying `##[` in a string.
    return json.dumps(data, indent=2).replace("##[", "##\\u005b") + "\n"
