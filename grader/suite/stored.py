"""A suite as bytes: one line of JSON, and a second for its public part if it hides anything.

Released kits hold these lines, so every later version must read them.
"""

import hashlib
import json
from collections.abc import Mapping, Sequence

from grader.suite.cases import Case, Suite

FORMAT = 1


def as_line(
    points: Mapping[str, int],
    cases: Mapping[str, Sequence[Case]],
    withheld_checks: Mapping[str, int] | None = None,
    withholds_cases: bool = False,
) -> bytes:
    stored = {"format": FORMAT, "points": points, "cases": cases}
    if withheld_checks or withholds_cases:
        stored["withheld"] = {"checks": withheld_checks or {}, "cases": withholds_cases}
    text = json.dumps(stored, ensure_ascii=False, separators=(",", ":"))
    return text.encode("utf-8", "surrogatepass")


def fingerprint(line: bytes) -> str:
    return hashlib.sha256(line).hexdigest()[:16]


def read_suite(lines: Sequence[bytes], seed: int) -> Suite:
    stored = json.loads(lines[0].decode("utf-8", "surrogatepass"))
    withheld = stored.get("withheld", {})
    return Suite(
        fingerprint(lines[0]),
        seed,
        {step: tuple(Case(*row) for row in rows) for step, rows in stored["cases"].items()},
        stored["points"],
        read_suite(lines[1:], seed) if lines[1:] else None,
        withheld.get("checks", {}),
        withheld.get("cases", False),
    )
