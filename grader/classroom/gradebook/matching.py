"""Finds each student's row of a gradebook. A doubt leaves the row alone: no grade is misplaced."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from grader.classroom.gradebook.columns import ID_HEADING, NAME_HEADING, Table
from grader.classroom.roster import PLAIN
from grader.classroom.students import Student

# Each way to match, the surest first, with how it is reported if it is a guess.
_WAYS = {
    "group": "",
    "id": "",
    "number": "by an id without its leading zeros",
    "cell": "",
    "mailbox": "by the start of an email address",
    "repository": "by the end of a folder's name",
    "name": "by name",
}


@dataclass(frozen=True)
class RowMatch:
    lines: tuple[int, ...] = ()
    guess: str = ""
    doubt: str = ""


def match_rows(students: Sequence[Student], layout: str, table: Table) -> dict[str, RowMatch]:
    index = _Index(table, layout, students)
    matches = {student.id: RowMatch() for student in students}
    taken: set[int] = set()
    for way, guess in _WAYS.items():
        found = {
            student.id: lines
            for student in students
            if matches[student.id] == RowMatch() and (lines := index.lines(way, student))
        }
        claims = Counter(line for lines in found.values() for line in lines)
        for name, lines in found.items():
            if way != "group" and len({index.label(line) for line in lines}) > 1:
                matches[name] = RowMatch(doubt=f"{len(lines)} rows fit")
            elif way == "name" and len(lines) > 1:
                matches[name] = RowMatch(doubt=f"{len(lines)} rows have that name")
            elif any(claims[line] > 1 or line in taken for line in lines):
                matches[name] = RowMatch(doubt="another submission fits the same row")
            else:
                matches[name] = RowMatch(tuple(lines), guess)
        taken |= claims.keys()
    return matches


def row_labels(table: Table, layout: str, students: Sequence[Student]) -> dict[int, str]:
    index = _Index(table, layout, students)
    return {line: index.label(line) for line in table.rows}


def _words(text: str) -> list[str]:
    letters = unicodedata.normalize("NFKD", text.casefold())
    # Only Latin accents go, since other scripts write their vowels as marks.
    return re.findall(r"[^\s,._\-()]+", re.sub(r"[\u0300-\u036f'’]", "", letters))


def _key(text: str) -> str:
    key = unicodedata.normalize("NFC", text).strip().lstrip("#'").casefold()
    # A spreadsheet may have given a whole column two decimals.
    return re.sub(r"^(\d+)[.,]00?$", r"\1", key)


def _name_keys(text: str) -> set[str]:
    """In any order, or run together as Canvas writes it."""
    words = _words(text)
    return {" ".join(sorted(words)), "".join(words)} - {""}


class _Index:
    def __init__(self, table: Table, layout: str, students: Iterable[Student]) -> None:
        self.table, self.layout = table, layout
        # Between an LMS's own download and gradebook its id is certain, and nothing else counts.
        self.native = table.kind == layout and layout in ("Canvas", "Moodle")
        columns = {at: e for at, e in enumerate(table.header) if at != table.column}
        self.names = [at for at in columns if NAME_HEADING.match(columns[at])]
        self.ids = [at for at in columns if ID_HEADING.search(columns[at])]
        if table.kind == "Moodle" and not self.names and 1 in columns:
            known = {key for student in students for key in _name_keys(student.name)}
            self.names = [1] * any(_name_keys(row[1]) & known for row in table.rows.values())
        if table.kind == "Moodle" or not self.ids:
            self.ids = sorted({0, *self.ids} - {*self.names})
        if self.native:
            self.ids = (
                [0] if layout == "Moodle" else [a for a in columns if _key(columns[a]) == "id"]
            )
        self.rest = [at for at in columns if at not in (*self.names, *self.ids)]
        self.rows: dict[tuple[str, str], dict[int, None]] = defaultdict(dict)
        for line, row in table.rows.items():
            for entry in self._entries(row):
                self.rows[entry][line] = None

    def _name(self, row: list[str]) -> str:
        return " ".join(filter(None, (row[at] for at in self.names)))

    def label(self, line: int) -> str:
        row = self.table.rows[line]
        name, ids = self._name(row), ", ".join(filter(None, (row[at] for at in self.ids[:2])))
        return f"{name} ({ids})" if name and ids else name or ids or f"row {line + 1}"

    def _entries(self, row: list[str]) -> Iterator[tuple[str, str]]:
        for at in self.ids:
            key = _key(row[at])
            if self.table.kind == "Moodle" and at == 0:
                if not self.native:
                    continue
                key = re.sub(r"\D", "", key)
            yield from (("id", key), ("number", key.lstrip("0") * key.isdigit()))
            yield "mailbox", key.partition("@")[0]
            # A username such as ada.lee spells the name out.
            if len(_words(key)) > 1 and not self.names:
                yield from (("name", each) for each in _name_keys(key.partition("@")[0]))
        for key in (_key(row[at]) for at in self.rest):
            # Translated headings hide which column has the ids. A bare number may be a score.
            if any(map(str.isalpha, key)):
                yield "cell", key
                yield "group", " ".join(_words(key))
            if "@" in key:
                yield "mailbox", key.partition("@")[0]
        yield from (("name", each) for each in _name_keys(self._name(row)))

    def lines(self, way: str, student: Student) -> list[int]:
        if self.native and way not in ("group", "id", "number"):
            return []
        entries = [(kind, key) for kind, key in self._asked(way, student) if key]
        found = {line for entry in entries for line in self.rows.get(entry, ())}
        if way in ("id", "number") and not self._ids_are_certain:
            found = {line for line in found if self._may_be(student, line)}
        return sorted(found)

    def _asked(self, way: str, student: Student) -> list[tuple[str, str]]:
        keys = [_key(each) for each in student.keys]
        if way == "group":
            return [(way, " ".join(_words(student.name)))] * (
                self.native and self.layout == "Moodle"
            )
        if way == "number":
            return [(way, key.lstrip("0")) for key in keys if key.isdigit()]
        if way == "mailbox":
            return [(way, key.partition("@")[0]) for key in keys if not key.isdigit()]
        if way == "name":
            return [(way, key) for key in _name_keys(student.name or student.id)]
        if way == "repository":
            # Classroom tools name a repository <classroom>-<assignment>-<username>.
            ends = [key[at + 1 :] for key in keys for at in range(len(key)) if key[at] == "-"]
            known = [("id", e) for e in ends if ("id", e) in self.rows and not e.isdigit()]
            return known[:1] * (self.layout == PLAIN)
        return [(way, key) for key in keys]

    @property
    def _ids_are_certain(self) -> bool:
        """Moodle numbers its groups as it does people, and other numbers may meet by chance."""
        return self.layout in (PLAIN, "Blackboard") or (self.native and self.layout == "Canvas")

    def _may_be(self, student: Student, line: int) -> bool:
        row = self.table.rows[line]
        name = self._name(row)
        # A code page writes ? for each letter that it lacks.
        if not name or not student.name or "?" in name:
            return True
        theirs = _words(name) + _words(row[0].rstrip("0123456789")) * (self.layout == "Moodle")
        if self.layout == "Canvas":
            return any(word in "".join(_words(student.name)) for word in theirs)
        return not {*theirs}.isdisjoint(_words(student.name))
