"""Fills one column in a copy of the instructor's gradebook, and says who is left over."""

import html
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from grader import UsageError
from grader.classroom.gradebook.columns import Table, read_table
from grader.classroom.gradebook.csv_sheet import CsvSheet, parse_sheet
from grader.classroom.gradebook.matching import match_rows, row_labels
from grader.classroom.gradebook.workbook import SIGNATURE, Worksheet, worksheets
from grader.classroom.roster import Roster
from grader.report.class_csv import as_text
from grader.report.class_text import SCORE_LEAD, score_in_words, who
from grader.results.class_result import ClassResult, Filling, Standing, points_text

_EXCUSED = ("ex", "excused", "exempt")
_SUFFIXES = (".csv", ".tsv", ".txt", ".xls", ".xlsx")
COPY_NAMES = tuple(f"gradebook{suffix}" for suffix in _SUFFIXES)
_COMMENTS_ARE_HTML = ("Moodle", "Blackboard")


@dataclass(frozen=True)
class Gradebook:
    copy_name: str
    sheet: CsvSheet | Worksheet
    table: Table


def parse_gradebook(
    data: bytes, name: str, roster: Roster, titles: Sequence[str], column: str | None
) -> Gradebook:
    label, suffix = f"the gradebook {name}", Path(name).suffix.lower()
    if data.startswith(SIGNATURE):
        return _from_workbook(data, label, roster, titles, column)
    sheet = parse_sheet(data, label, (student.name or student.id for student in roster.students))
    suffix = suffix if suffix in _SUFFIXES[:-1] else ".csv"
    return Gradebook(f"gradebook{suffix}", sheet, read_table(sheet, titles, column))


def _from_workbook(
    data: bytes, label: str, roster: Roster, titles: Sequence[str], column: str | None
) -> Gradebook:
    """Of several sheets, the one with the most of these students."""
    books, errors = [], []
    for sheet in worksheets(data, label):
        try:
            books.append(Gradebook("gradebook.xlsx", sheet, read_table(sheet, titles, column)))
        except UsageError as error:
            errors.append(error)

    def matched(book: Gradebook) -> int:
        matches = match_rows(roster.students, roster.layout, book.table)
        return sum(bool(each.lines) for each in matches.values())

    best = max(books, key=matched, default=None)
    if not best or (errors and not matched(best)):
        raise errors[0] if errors else UsageError(f"{label} has no sheet of cells")
    return best


def fill(book: Gradebook, roster: Roster, result: ClassResult) -> tuple[bytes, Filling]:
    table = book.table
    matches = match_rows(roster.students, roster.layout, table)
    notes = list(_notes(book, result))
    values: dict[int, str] = {}
    comments: dict[tuple[int, int], str] = {}
    unmatched, remarks = [], table.comment_column
    for standing in result.standings:
        match = matches[standing.id]
        if not match.lines:
            unmatched.append(who(standing) + f": {match.doubt}" * bool(match.doubt))
        for line in match.lines:
            cell = [*table.rows[line], ""][table.column]
            value, note = _cell(standing, cell, table)
            values |= {line: value} if value else {}
            notes += [f"{who(standing)}: {note}"] * bool(note)
            if remarks is not None and (value or standing.comment):
                comments[line, remarks] = _comment(standing, table.rows[line][remarks], table)
    if any(" replaces " in note for note in notes):
        notes.append("To keep a score of your own, give it as `score` in adjustments.csv.")
    for guess in sorted({match.guess for match in matches.values()} - {""}):
        guessed = [who(each) for each in result.standings if matches[each.id].guess == guess]
        notes.append(f"Matched {guess}: {', '.join(guessed)}")
    if unmatched and roster.layout == "Brightspace":
        notes.append("A Brightspace download has no usernames: export first and last names too.")
    claimed = {line for match in matches.values() for line in match.lines}
    labels = row_labels(table, roster.layout, roster.students)
    left = tuple(label for line, label in labels.items() if line not in claimed)
    filling = Filling(
        book.copy_name, table.heading, len(values), tuple(notes), tuple(unmatched), left
    )
    if table.column == len(table.header):
        values = (
            dict.fromkeys(table.rows, "") | values | {table.header_line: as_text(table.heading)}
        )
    cells = {(line, table.column): value for line, value in values.items()}
    return book.sheet.with_cells(cells | comments), filling


def _comment(standing: Standing, old: str, table: Table) -> str:
    """What a person wrote in the LMS stays. What we wrote there before is replaced."""
    words = score_in_words(standing).replace("−", "-")
    if table.kind in _COMMENTS_ARE_HTML:
        words = html.escape(words, quote=False).replace("\n", "<br>")
        words = words.encode("ascii", "xmlcharrefreplace").decode()
    return as_text(f"{old.partition(SCORE_LEAD)[0].strip()} {words}".strip())


def _notes(book: Gradebook, result: ClassResult) -> Iterator[str]:
    if book.table.out_of not in (None, result.max_score):
        ours, theirs = points_text(result.max_score), points_text(book.table.out_of)
        yield f"The column is out of {theirs}, so scores out of {ours} were scaled to it."
    if book.table.column == len(book.table.header):
        yield "No column was this assignment's, so one was added."
    if isinstance(book.sheet, Worksheet):
        yield f"The sheet `{book.sheet.title}` was filled."
    if book.sheet.guessed:
        yield f"The file is not Unicode, and was read as {book.sheet.encoding}."


def _cell(standing: Standing, old: str, table: Table) -> tuple[str, str]:
    """What to write, if anything, and what to tell the instructor."""
    if standing.score is None:
        return "", f"no score, so the cell is left {f'as {old}' if old else 'blank'}."
    if old.lower() in _EXCUSED:
        return "", f"excused, so the cell is left as {old}."
    new = points_text(standing.share * table.out_of if table.out_of else standing.score)
    try:
        replaced = not math.isclose(float(old.replace(",", ".")), float(new))
    except ValueError:
        replaced = False
    return new.replace(
        ".", "," if table.decimal_comma else "."
    ), f"{new} replaces {old}." * replaced
