"""Brightspace: `10001-500001 - Ada Lee - Oct 10, 2025 1022 AM/parser.py`, or flat."""

import re
from collections import defaultdict
from collections.abc import Iterator

from grader.classroom.download import Folder, Items, folder_of
from grader.classroom.students import Attempt, Student

_ITEM = re.compile(
    r"(?P<id>\d+)-\d+ - (?P<name>.+?) ?- (?P<date>((?! - ).)*?20\d\d.*?)( - (?P<file>.+))?", re.S
)
# How each month starts in English, French, Spanish, Portuguese, German and Dutch.
_MONTHS = (
    *("jan|ene", "feb|f[eé]v", "mar|mär|mrz|maa|mrt", "apr|avr|abr", "ma[yi]|mei", "jun|juin"),
    *("jul|juil", "aug|ao[uû]|ago", "sep|set", "o[cku]t", "nov", "d[eéi][cz]"),
)
_TIME = re.compile(r"(\d{1,2})(?:[:_.h]| h )?(\d\d)\s*(?:([ap])\.?\s?m\.?)?$")


def attempts(items: Items) -> Iterator[Attempt]:
    by_attempt = defaultdict(list)
    for found in filter(None, map(_ITEM.fullmatch, items)):
        by_attempt[found["id"], found["date"]].append(found)
    for (user, date), own in by_attempt.items():
        first = items[own[0][0]]
        if len(own) == 1 and isinstance(first, Folder):
            files = first
        else:
            files = folder_of({each["file"] or each[0]: items[each[0]] for each in own})
        student = Student(user, own[0]["name"], files, (user,))
        yield Attempt(student, tuple(each[0] for each in own), date, _moment(date.lower()))


def _moment(date: str) -> tuple[int, ...] | None:
    """None where the order of day and month would be a guess, as in 03-04-2026."""
    if not (time := _TIME.search(date)):
        return None
    hour = int(time[1]) % 12 + 12 * (time[3] == "p") if time[3] else int(time[1])
    day_part = date[: time.start()]
    numbers = [int(each) for each in re.findall(r"\d+", day_part)]
    months = [at for at, start in enumerate(_MONTHS, 1) if re.search(rf"\b({start})", day_part)]
    if len(numbers) == 2 and len(months) == 1:
        return max(numbers), months[0], min(numbers), hour, int(time[2])
    if len(numbers) == 3 and numbers[0] > 31:
        return *numbers, hour, int(time[2])
    return None
