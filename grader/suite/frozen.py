"""The file of suites that a release carries, so that nothing is drawn on a student's machine.

Its first line names the spec and each suite's fingerprint. The suites follow, a line each.
"""

import json
from collections.abc import Mapping, Sequence

from grader import UsageError
from grader.spec.model import Assignment
from grader.suite.stored import FORMAT, fingerprint

SEED = 0


class NotAsReleasedError(Exception):
    """The message says what differs."""


def suite_kind(assignment: Assignment) -> str:
    """The languages that programs come in share one suite."""
    if assignment.interface.program is None:
        return "functions"
    return "script" if assignment.interface.is_script else "program"


def freeze(spec_digest: str, suites: Mapping[str, Sequence[bytes]]) -> bytes:
    """`suites` has the lines of each kind."""
    fingerprints = {kind: list(map(fingerprint, lines)) for kind, lines in suites.items()}
    heading = json.dumps({"format": FORMAT, "spec": spec_digest, "suites": fingerprints})
    lines = [heading.encode(), *(line for each in suites.values() for line in each)]
    return b"\n".join(lines) + b"\n"


def thaw(assignment: Assignment, seed: int) -> list[bytes]:
    assert assignment.frozen
    name = assignment.frozen.name
    try:
        first, *lines = assignment.frozen.read_bytes().splitlines()
        heading = json.loads(first)
        if heading["format"] > FORMAT:
            raise UsageError(f"{assignment.frozen} needs a newer rdgrade: install the kit's own")
        if heading["spec"] != assignment.digest:
            raise NotAsReleasedError(
                f"{assignment.path.name}, or a file that it names, has been changed"
            )
        by_fingerprint = {fingerprint(line): line for line in lines}
        kind, suites = suite_kind(assignment), heading["suites"]
        # A script with arguments was once released as any other program.
        kind = "program" if kind == "script" and kind not in suites else kind
        found = [by_fingerprint[each] for each in suites[kind]]
        if not found:
            raise LookupError
    except OSError:
        raise NotAsReleasedError(f"{name} is missing") from None
    except (ValueError, LookupError, TypeError, RecursionError):
        raise NotAsReleasedError(f"{name} has been changed") from None
    if seed != SEED:
        raise NotAsReleasedError(f"the seed is {seed}")
    return found
