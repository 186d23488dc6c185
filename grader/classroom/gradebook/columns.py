"""Finds the header of a gradebook, its students' rows, and the one column to fill."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from grader import UsageError
from grader.classroom.gradebook.csv_sheet import CsvSheet
from grader.classroom.gradebook.workbook import Worksheet

ID_HEADING = re.compile(
    r"(?i)\bs?id\b|id$|identifier|user|login|e-?mail|number|\bno\b|matrikel|github|benutzer"
)
NAME_HEADING = re.compile(
    r"(?i)^(student|(student|full|first|last|given|family|sur|vor|nach)?[ _]?name|(pré)?nom)$"
)

_NUMBER = re.compile(r"\d+([.,]\d+)?")
_PARTICIPANT = re.compile(r"[^\W\d][^\d@]*\d+")
# How each LMS heads an assignment's column.
_GRADE_HEADINGS = {
    "Blackboard": re.compile(r"(?P<title>.*?)\s*(\[[^\d\]]*(?P<most>\d+([.,]\d+)?)?.*\])?\s*\|\d+"),
    "Brightspace": re.compile(r"(?i)(?P<title>.*) Points Grade.*?(MaxPoints:(?P<most>[\d.,]+).*)?"),
    "Canvas": re.compile(r"(?P<title>.*) \(\d+\)(?P<most>)"),
}
_PLAIN_GRADE = re.compile(r"(?i)(total )?(grade|score|points|marks?)")
_MOST = re.compile(r"(?i)max(imum|\.)? (grade|points|score)")
_COMMENTS = re.compile(r"(?i)(feedback )?comments?|feedback( to (learner|user))?")
_COMMENT_REACH = 3
_POINTS_ROW = re.compile(r"(?i)points possible")


@dataclass(frozen=True)
class Table:
    kind: str
    """The LMS that wrote it, if that can be told."""
    header_line: int
    header: Sequence[str]
    rows: dict[int, list[str]]
    """The students', by line, each as wide as the header."""
    column: int
    """Past the header's end if it has to be added."""
    heading: str
    out_of: float | None
    decimal_comma: bool

    @property
    def comment_column(self) -> int | None:
        """The one that students read. Blackboard's `Grading Notes` is for staff."""
        found = [at for at, heading in enumerate(self.header) if _COMMENTS.fullmatch(heading)]
        if len(found) > 1:
            found = [at for at in found if self.column < at <= self.column + _COMMENT_REACH][:1]
        # In any language, a Moodle worksheet has them right after its two times.
        dated = [at for at, heading in enumerate(self.header) if heading.endswith(")")]
        if not found and self.kind == "Moodle" and dated[-1:] == [len(self.header) - 2]:
            found = [len(self.header) - 1]
        return next((at for at in found if at != self.column), None)


def read_table(sheet: CsvSheet | Worksheet, titles: Sequence[str], chosen: str | None) -> Table:
    """`titles` are what the assignment may be called there, the likeliest first."""
    lines = {at: cells for at in range(len(sheet.lines)) if any(cells := sheet.cells(at))}
    header_line = _header_line(lines)
    header = lines[header_line]
    below = {
        at: cells + [""] * (len(header) - len(cells))
        for at, cells in lines.items()
        if at > header_line
    }
    kind = _kind(header, list(below.values()))
    # Canvas has rows for points and for posting policies, which have no id.
    ids = [at for at, heading in enumerate(header) if heading.upper() == "ID" and kind == "Canvas"]
    rows = {
        at: cells
        for at, cells in below.items()
        if not _POINTS_ROW.fullmatch(cells[0]) and all(cells[each] for each in ids)
    }
    if not rows:
        raise UsageError("the gradebook has no students below its header")
    column = _column(kind, header, list(rows.values()), titles, chosen)
    heading = header[column] if column < len(header) else chosen or titles[0]
    others = [cells for at, cells in below.items() if at not in rows]
    out_of = _out_of(kind, header, column, list(rows.values()), others)
    signs = [
        e[1][0] for cells in below.values() for c in cells if (e := _NUMBER.fullmatch(c)) and e[1]
    ]
    comma = signs.count(",") > signs.count(".") if signs else sheet.separator == ";"
    return Table(kind, header_line, header, rows, column, heading, out_of, comma)


def _header_line(lines: dict[int, list[str]]) -> int:
    """A title or a `sep=;` may stand above it."""
    if not lines:
        raise UsageError("the gradebook is empty")
    filled = {at: sum(map(bool, lines[at])) for at in list(lines)[:20]}
    wide = [at for at in filled if 2 * filled[at] > max(filled.values())]
    return wide[0]


def _kind(header: Sequence[str], rows: Sequence[list[str]]) -> str:
    headings = {each.lower() for each in header}
    if "id" in headings and headings & {"student", "sis user id", "sis login id"}:
        return "Canvas" if _graded(header, "Canvas") or "sis user id" in headings else ""
    for kind in ("Blackboard", "Brightspace"):
        if _graded(header, kind):
            return kind
    # Moodle's headings are translated, but each row starts with a word and a number.
    words = {row[0].rstrip("0123456789") for row in rows}
    numbered = len(words) == 1 and all(_PARTICIPANT.fullmatch(row[0]) for row in rows)
    dated = sum(heading.endswith(")") for heading in header) > 1
    return "Moodle" if numbered and (dated or "identifier" in headings) else ""


def _graded(header: Sequence[str], kind: str) -> dict[int, str]:
    """The titles of the columns that an LMS would import grades from."""
    pattern = _GRADE_HEADINGS[kind]
    return {
        at: e["title"] for at, heading in enumerate(header) if (e := pattern.fullmatch(heading))
    }


def _same_number_throughout(rows: Sequence[list[str]], column: int) -> bool:
    return len({row[column] for row in rows}) == 1 and bool(_NUMBER.fullmatch(rows[0][column]))


def _column(
    kind: str,
    header: Sequence[str],
    rows: Sequence[list[str]],
    titles: Sequence[str],
    chosen: str | None,
) -> int:
    every = dict(enumerate(header))
    graded = _graded(header, kind) if kind in _GRADE_HEADINGS else {}
    if chosen:
        found = _titled(every, chosen, whole=True) or _titled(graded, chosen, whole=True)
        if not found and not kind:
            return len(header)
        problem = f"has {len(found) or 'no'} columns called `{chosen}`"
    elif kind in _GRADE_HEADINGS:
        found = _likeliest(graded, titles) or list(graded)
        problem = f"has {len(found) or 'no'} columns that could be this assignment's"
    else:
        found = [] if kind else _likeliest(every, titles)
        found = found or [at for at in every if _PLAIN_GRADE.fullmatch(header[at])]
        if not found and not kind:
            return len(header)
        # In any language, Moodle's grade comes just before its maximum.
        found = found or [at - 1 for at in every if _same_number_throughout(rows, at)][-1:]
        problem = f"has {len(found) or 'no'} columns that could hold the grade"
    if len(found) != 1:
        choices = ", ".join(f"`{header[at]}`" for at in found or graded or every)
        raise UsageError(f"the gradebook {problem}\nName one with --column: {choices}")
    return found[0]


def _titled(columns: dict[int, str], title: str, whole: bool) -> list[int]:
    pattern = re.compile(rf"(?i)(?<![^\W_]){re.escape(title.strip())}(?![^\W_])")
    matches = pattern.fullmatch if whole else pattern.search
    return [at for at, heading in columns.items() if matches(heading)]


def _likeliest(columns: dict[int, str], titles: Sequence[str]) -> list[int]:
    matches = (_titled(columns, title, whole) for title in titles for whole in (True, False))
    return next(filter(None, matches), [])


def _out_of(
    kind: str,
    header: Sequence[str],
    column: int,
    rows: Sequence[list[str]],
    others: Sequence[list[str]],
) -> float | None:
    if column == len(header):
        return None
    stated = [cells[column] for cells in others]
    if kind in _GRADE_HEADINGS and (found := _GRADE_HEADINGS[kind].fullmatch(header[column])):
        stated.append(found["most"] or "")
    beside = column + 1
    is_maximum = beside < len(header) and (kind == "Moodle" or _MOST.fullmatch(header[beside]))
    if is_maximum and _same_number_throughout(rows, beside):
        stated.append(rows[0][beside])
    numbers = [float(each.replace(",", ".")) for each in stated if _NUMBER.fullmatch(each)]
    return next(filter(None, numbers), None)
