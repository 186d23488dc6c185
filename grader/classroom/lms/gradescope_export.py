"""Gradescope: `submission_101/` folders, whose owners are in `submission_metadata.yml`."""

import io
import re
from collections.abc import Iterable, Iterator
from datetime import datetime, timezone
from typing import Any

import yaml

from grader.classroom.download import File, Folder, Items, folder_of
from grader.classroom.students import Attempt, Student
from grader.submission.archives import DAMAGE

METADATA = "submission_metadata.yml"

_FOLDER = re.compile(r"submission_\d+")
_ENTRY = re.compile(r"""["']?submission_\d+""")
_SECTION = re.compile(r"""  ["']?:(\w+)""")
_DATE = re.compile(r"(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d)(\.\d+)? ?(?:([-+]\d\d):?(\d\d))?")
# Every scalar stays text, so an id keeps its leading zeros.
_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


def attempts(items: Items) -> Iterator[Attempt]:
    if not isinstance(metadata := items.get(METADATA), File):
        return
    entries = dict(_entries(metadata))
    for item in sorted({*filter(_FOLDER.fullmatch, items), *entries}):
        node, entry = items.get(item), entries.get(item, {})
        files = node if isinstance(node, Folder) else folder_of({item: node} if node else {})
        people = [each for each in entry.get(":submitters") or () if isinstance(each, dict)]
        date = str(entry.get(":created_at", ""))
        moment = _moment(date)
        notes = [f"Handed in by a group of {len(people)}."] * (len(people) > 1)
        notes += [f"{METADATA} does not say whose this is."] * (not people)
        for person in people or [{}]:
            sid, email, name = (_text(person.get(key)) for key in (":sid", ":email", ":name"))
            keys = tuple(filter(None, (sid, email)))
            # Students type their own sid there, so two may share one; an email is one person's.
            student = Student(
                email or sid or name or item,
                name,
                files,
                keys,
                notes=tuple(notes),
                handed_in=datetime.fromtimestamp(moment[0], timezone.utc) if moment else None,
                group=item if len(people) > 1 else "",
            )
            yield Attempt(student, (item, METADATA), date, moment)


def _text(value: object) -> str:
    return value.strip() if isinstance(value, str) and value not in ("~", "null") else ""


def _entries(metadata: File) -> Iterator[tuple[str, dict[str, Any]]]:
    """Whoever is lost to damage here is still graded, under their folder's name."""
    if not metadata.open:
        return
    try:
        with io.TextIOWrapper(metadata.open(), "utf-8-sig", "replace") as lines:
            for text in _entry_texts(lines):
                try:
                    loaded = yaml.load(text, _LOADER)
                except yaml.YAMLError:
                    continue
                for item, entry in loaded.items() if isinstance(loaded, dict) else ():
                    if isinstance(entry, dict):
                        yield item, entry
    except DAMAGE:
        return


def _entry_texts(lines: Iterable[str]) -> Iterator[str]:
    """One entry at a time, without the old results and history that are most of the file."""
    kept: list[str] = []
    wanted = True
    for line in lines:
        if _ENTRY.match(line):
            yield "".join(kept)
            kept, wanted = [], True
        elif section := _SECTION.match(line):
            wanted = section[1] in ("submitters", "created_at")
        if wanted and line.rstrip() not in ("...", "---"):
            kept.append(line)
    yield "".join(kept)


def _moment(date: str) -> tuple[float, ...] | None:
    if not (found := _DATE.match(date)):
        return None
    zone = f"{found[4]}:{found[5]}" if found[4] else "+00:00"
    try:
        when = datetime.fromisoformat(f"{found[1]}T{found[2]}{zone}").astimezone(timezone.utc)
    except (ValueError, OverflowError):
        return None
    return when.timestamp(), float(found[3] or 0)
