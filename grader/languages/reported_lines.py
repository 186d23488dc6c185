"""The lines at which a recovering parser says that there are errors."""

import re
from collections.abc import Iterable

from grader.languages.outcomes import Outcome, Status
from grader.values import printed

_LINE = re.compile(r"(?i)\bline\W{0,3}(\d{1,7})\b|^\W*(?:\S*[^\d\s]:)?(\d{1,7})[:\]]")
_OF_A_TRACEBACK = re.compile(r'\s*File "')


def lines_reported(reports: Iterable[object]) -> Outcome:
    """Each is a line's number, or a message that may name one."""
    lines = set()
    for each in reports:
        if type(each) is int:
            lines.add(each)
        elif (found := _LINE.search(str(each))) and not _OF_A_TRACEBACK.match(str(each)):
            lines.add(int(found[1] or found[2]))
    return Outcome(Status.RETURNED, printed.as_wire({"dict": [["lines", sorted(lines)]]}))
