"""The child's side of the conversation: each reply is one line, a letter and then JSON."""

from __future__ import annotations

import os
from _json import encode_basestring_ascii

RETURNED = "="
REJECTED = "R"
CRASHED = "C"
HUNG = "H"
MISSING = "M"
TRACE = "T"
"""Comes before the outcome that it explains."""
GAVE_UP = "G"
"""The hang just reported ends the process."""
PRINTED = "P"
"""How a program ended, and what it printed."""
BREACH = "B"
"""A forbidden tool was used. This may come at any time."""
BAD_ADAPTER = "A"
STARTED = "S"
"""Comes once the process is confined, and for Python again when the adapter has run."""
LOADED = "L"
READS_INPUT = "I"
ENDED = "E"
"""The copy that ran a batch is gone, with this exit status."""

FORK, POLL, END = b"F", b"P", b"E"
"""What the grader can ask of the launcher."""
RUNNING = 1000
"""Its answer in place of an exit code."""


class Replies:
    def __init__(self, descriptor: int) -> None:
        self.descriptor = descriptor

    def send(self, letter: str, text: str = "") -> None:
        data = f"{letter}{text}\n".encode("utf-8", "surrogatepass")
        while data:
            data = data[os.write(self.descriptor, data) :]


def as_json(value: object) -> str:
    """For our own dicts and lists. The `json` module is left for the student to import, or not."""
    if isinstance(value, dict):
        return "{" + ",".join(f'"{key}":{as_json(each)}' for key, each in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ",".join(map(as_json, value)) + "]"
    if isinstance(value, str):
        return encode_basestring_ascii(value)
    return "null" if value is None else str(value).lower()
