"""What running a program comes to: its value, what it prints, and whether it fails.

A run that prints nothing and does not fail is written as its value alone.
"""

import json
from typing import NamedTuple

from grader.values.text_answers import tidied

_START = '{"named":["a run",'


class Run(NamedTuple):
    value: str = "null"
    """As `wire` writes it."""
    printed: str = ""
    failed: bool = False

    @property
    def written(self) -> str:
        if not (printed := tidied(self.printed)) and not self.failed:
            return self.value
        parts = [self.value, printed, self.failed]
        return f"{_START}{json.dumps(parts, ensure_ascii=False, separators=(',', ':'))[1:]}}}"


def is_run(written: str | None) -> bool:
    return written is not None and written.startswith(_START)


def read_run(written: str) -> Run:
    if is_run(written):
        try:
            _, value, printed, failed = json.loads(written)["named"]
            return Run(str(value), str(printed), failed is True)
        except (ValueError, RecursionError):
            pass
    return Run(written)


def prints(written: str | None) -> bool:
    return is_run(written) and bool(read_run(written or "").printed)
