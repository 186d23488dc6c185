"""adjustments.csv: the instructor's own file of decisions, read however it was saved."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from grader import UsageError
from grader.classroom.decisions.lateness import NONE
from grader.classroom.gradebook.csv_sheet import CsvSheet, parse_sheet, read_limited
from grader.classroom.times import read_deadline
from grader.report.class_csv import unguarded
from grader.results.class_result import points_text
from reference.errors import did_you_mean

NAME = "adjustments.csv"
COLUMNS = ("score", "add", "comment", "file", "due")

_FOR_PEOPLE = re.compile(r"name|notes?\b.*|#.*")
_NUMBER = re.compile(r"[-+]?(\d{1,9}([.,]\d*)?|[.,]\d+)([eE][-+]?\d\d?)?")
_STARTS_AS_A_NUMBER = re.compile(r"[-+−]?\d")
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_LOOKS_ALIKE = re.compile(r"(?i)adjustments?\.(csv|tsv|txt|xlsx?|ods|numbers)(\.csv|\.txt)?")
_MOST_PROBLEMS = 10


@dataclass(frozen=True)
class Adjustment:
    """One student's row."""

    row: int = 0
    """As a spreadsheet numbers it."""
    cells: Mapping[str, str] = field(default_factory=dict)
    """The filled ones by column, each in its plain form."""

    def text(self, column: str) -> str:
        return self.cells.get(column, "")

    def points(self, column: str) -> float | None:
        return float(self.cells[column]) if column in self.cells else None


@dataclass(frozen=True)
class Columns:
    """What may stand in each cell."""

    out_of: float
    manual: Mapping[str, float]

    @property
    def names(self) -> tuple[str, ...]:
        return *COLUMNS, *self.manual

    def plain(self, column: str, text: str) -> str:
        """Raises ValueError, in words that follow the cell's text."""
        text = unguarded(re.sub(r"\r\n?", "\n", text)).strip()
        if not text or column in ("comment", "file"):
            return text
        if column == "due":
            if text.lower() == NONE:
                return NONE
            read_deadline(text)
            return text
        # A bonus may pass the maximum, but 850 is a slip for 85.0.
        most = self.manual.get(column, 2 * self.out_of)
        return points_text(_number(text, -most if column == "add" else 0, most))


def _number(text: str, least: float, most: float) -> float:
    text = re.sub(r"^'?[−–]", "-", unicodedata.normalize("NFKC", text)).removeprefix("'")
    if not _NUMBER.fullmatch(text):
        raise ValueError("is no number of points")
    if _THOUSANDS.fullmatch(text) and abs(int(re.sub("[.,]", "", text))) <= most:
        raise ValueError("could be thousands or decimals: write it without the sign")
    if not least <= (number := float(text.replace(",", "."))) <= most:
        raise ValueError(f"is not from {points_text(least)} to {points_text(most)}")
    return round(number, 2) + 0.0


@dataclass(frozen=True)
class Adjustments:
    sheet: CsvSheet
    header_line: int
    positions: Mapping[str, int]
    by_student: Mapping[str, Adjustment]

    @property
    def unread_columns(self) -> list[str]:
        header = enumerate(self.sheet.cells(self.header_line))
        others = (heading for at, heading in header if at not in self.positions.values())
        return [each for each in others if each and not _FOR_PEOPLE.fullmatch(_heading(each))]

    def of(self, student: str) -> Adjustment:
        return self.by_student.get(student) or Adjustment()


def read_bytes(folder: Path) -> bytes:
    if (folder / NAME).exists():
        return read_limited(folder / NAME, str(folder / NAME))
    for path in sorted(folder.glob("[aA]*")):
        if _LOOKS_ALIKE.fullmatch(path.name):
            raise UsageError(f"{path} is not read: save it as CSV, under the name {NAME}")
    return b""


def parse_adjustments(
    data: bytes, columns: Columns, students: Collection[str], find_other: Callable[[str], str]
) -> Adjustments:
    """`find_other` gives the id of someone who handed nothing in, or raises ValueError."""
    sheet = parse_sheet(data, NAME, heading="id")
    if not any(any(sheet.cells(at)) for at in range(len(sheet.lines))):
        sheet = parse_sheet(",".join(["id", *columns.names]).encode() + b"\r\n", NAME)
    lines = {at: cells for at in range(len(sheet.lines)) if any(cells := sheet.cells(at))}
    header_line = next((at for at in lines if "id" in map(_heading, lines[at])), None)
    if header_line is None:
        raise UsageError(f"{NAME} has no header with `id`: start it with id,{','.join(COLUMNS)}")
    header = lines[header_line]
    positions = _positions(header, header_line + 1, columns)
    identify = _Identifier(students, find_other)
    found: dict[str, Adjustment] = {}
    problems = []
    for line, cells in lines.items():
        try:
            if line < header_line and identify.knows(cells[0]):
                raise ValueError("it stands above the header")
            if line <= header_line or cells == header:
                continue
            _require_whole(sheet, line, header, positions, columns)
            written = dict(enumerate(cells))
            plain = {e: _cell(columns, e, written.get(positions.get(e, -1))) for e in columns.names}
            student = identify(written.get(positions["id"], ""))
            if student in found:
                raise ValueError(f"`{student}` has row {found[student].row} too: keep one row each")
            found[student] = Adjustment(line + 1, {k: text for k, text in plain.items() if text})
        except ValueError as error:
            problems.append(f"{NAME}, row {line + 1}: {error}")
            if len(problems) == _MOST_PROBLEMS:
                break
    if problems:
        raise UsageError("\n".join(problems))
    return Adjustments(sheet, header_line, positions, found)


def _heading(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", unguarded(text)).casefold().split())


def _positions(header: list[str], row: int, columns: Columns) -> dict[str, int]:
    known = {_heading(name): name for name in ("id", *columns.names)}
    positions: dict[str, int] = {}
    for at, heading in enumerate(map(_heading, header)):
        if heading in known and positions.setdefault(known[heading], at) != at:
            raise UsageError(f"{NAME}, row {row}: there are two columns called `{header[at]}`")
    return positions


def _require_whole(
    sheet: CsvSheet, line: int, header: list[str], positions: Mapping[str, int], columns: Columns
) -> None:
    """A decision that stands where it is not read must not be lost in silence."""
    if sheet.has_stray_quote(line):
        raise ValueError('a quote is not closed. Within a quoted cell, write " twice')
    for at, cell in enumerate(sheet.cells(line)):
        heading = header[at] if at < len(header) else ""
        if not cell or at in positions.values() or _FOR_PEOPLE.fullmatch(_heading(heading)):
            continue
        if not heading:
            raise ValueError(
                f"`{cell}` is under no heading: quote a cell that holds `{sheet.separator}`"
            )
        close = did_you_mean(_heading(heading), columns.names)
        # Other words get only a warning. Points and dates are surely meant to count.
        if not close and not _STARTS_AS_A_NUMBER.match(cell):
            continue
        hint = close or (
            f"the columns are id, {', '.join(columns.names)}, and `name` and `notes` for yourself"
        )
        raise ValueError(f"`{heading}` is no column, nor under the spec's `manual`: {hint}")


def _cell(columns: Columns, column: str, text: str | None) -> str:
    try:
        return columns.plain(column, text or "")
    except ValueError as error:
        raise ValueError(f"{column} `{text}` {error}") from None


class _Identifier:
    """A spreadsheet drops an id's leading zeros, and may give it decimals or a capital."""

    def __init__(self, students: Collection[str], find_other: Callable[[str], str]) -> None:
        self.students, self.find_other = set(students), find_other
        self.by_key = defaultdict(list)
        for student in students:
            self.by_key[self._key(student)].append(student)

    @staticmethod
    def _key(text: str) -> str:
        key = unicodedata.normalize("NFC", text).removeprefix("'").casefold()
        return re.sub(r"^0*(\d+)([.,]00?)?$", r"\1", key)

    def knows(self, text: str) -> bool:
        return self._key(text) in self.by_key

    def __call__(self, written: str) -> str:
        if not (text := unguarded(written)):
            raise ValueError("it has no id")
        fitting = [text] if text in self.students else self.by_key.get(self._key(text), [])
        if len(fitting) > 1:
            raise ValueError(f"the id `{text}` could be {' or '.join(fitting)}")
        return fitting[0] if fitting else self.find_other(text)
