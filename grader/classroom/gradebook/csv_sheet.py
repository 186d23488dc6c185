"""A CSV file as a spreadsheet saved it. Cells can be changed while every other byte stays."""

import codecs
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from grader import UsageError

MAX_BYTES = 10 << 20

_SEPARATORS = ",;\t|"
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_CODE_PAGES = (
    *(f"cp{number}" for number in (1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 1258, 874)),
    *("cp932", "gbk", "cp949", "cp950", "mac_roman", "cp850", "cp866"),
)
_QUOTED = re.compile(r'"[^"]*(""[^"]*)*"')
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


@dataclass(frozen=True)
class CsvSheet:
    lines: tuple[tuple[str, str], ...]
    """Each record as it was written, and its line end."""
    separator: str
    encoding: str
    mark: str
    """The byte order mark, if there is one."""
    guessed: bool

    def cells(self, line: int) -> list[str]:
        """Their values: unquoted and trimmed."""
        return [_value(field) for field in _fields(self.lines[line][0], self.separator)]

    def has_stray_quote(self, line: int) -> bool:
        """One that is left open takes the rows below into its cell, up to the next quote."""
        fields = (each.strip() for each in _fields(self.lines[line][0], self.separator))
        return any(each[:1] == '"' and not _QUOTED.fullmatch(each) for each in fields)

    def with_cells(self, values: Mapping[tuple[int, int], str]) -> bytes:
        """The file, with these values by line and column. It grows to hold them."""
        lines = [list(each) for each in self.lines]
        usual_end = lines[0][1] or "\r\n"
        for (number, column), value in values.items():
            while len(lines) <= number:
                lines[-1][1] = lines[-1][1] or usual_end
                lines.append(["", usual_end])
            fields = _fields(lines[number][0], self.separator)
            fields += [""] * (column + 1 - len(fields))
            if fields[column][:1] == '"' or {self.separator, '"', "\n"} & set(value):
                value = '"' + value.replace('"', '""') + '"'
            lines[number][0] = self.separator.join([*fields[:column], value, *fields[column + 1 :]])
        return (self.mark + "".join(map("".join, lines))).encode(self.encoding, "replace")


def read_limited(path: Path, label: str) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise UsageError(f"cannot read {label}: {error.strerror}") from None
    if len(data) > MAX_BYTES:
        raise UsageError(f"{label} is larger than the limit of {MAX_BYTES >> 20} MB")
    return data


def parse_sheet(data: bytes, label: str, names: Iterable[str] = (), heading: str = "") -> CsvSheet:
    """`names` are likely to be in it, which tells code pages apart. `heading` tells separators."""
    if data.startswith(_WORKBOOKS):
        raise UsageError(f"{label} is a workbook: export or save it as CSV")
    stated = _stated_encoding(data)
    encoding = stated or _code_page(data, names)
    try:
        whole = data.decode(encoding)
    except UnicodeError:
        raise UsageError(f"{label} is cut short, or is not text") from None
    text = whole.lstrip("\ufeff")
    separator = max(_SEPARATORS, key=lambda each: _evidence(text[:50_000], each, heading))
    lines = tuple(_lines(text, separator))
    return CsvSheet(lines, separator, encoding, whole[: len(whole) - len(text)], not stated)


def _stated_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    odd, even = data[1:400:2].count(0), data[:400:2].count(0)
    if max(odd, even) > len(data[:400]) / 10:
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8" if _survives(data, "utf-8") else None


def _survives(data: bytes, encoding: str) -> bool:
    try:
        return data.decode(encoding).encode(encoding) == data
    except UnicodeError:
        return False


def _code_page(data: bytes, names: Iterable[str]) -> str:
    """A wrong guess can miss a name, but cannot change a byte of the copy."""
    import charset_normalizer

    possible = [each for each in _CODE_PAGES if _survives(data, each)]
    telling = {word for word in re.findall(r"\w+", " ".join(names).lower()) if not word.isascii()}
    seen = {e: len(telling & set(re.findall(r"\w+", data.decode(e).lower()))) for e in possible}
    if any(seen.values()):
        return max(seen, key=seen.__getitem__)
    matches = charset_normalizer.from_bytes(data, cp_isolation=possible)
    if not (best := matches.best()):
        return [*possible, "latin-1"][0]
    # A few accents fit many pages equally well, and the Western one is the commonest.
    fitting = {e for m in matches if m.chaos <= best.chaos for e in m.could_be_from_charset}
    return next((each for each in possible if each in fitting), [*possible, "latin-1"][0])


def _field_pattern(separator: str) -> str:
    return rf'(?: *"[^"]*(?:""[^"]*)*")?[^{separator}\r\n]*'


def _lines(text: str, separator: str) -> Iterator[tuple[str, str]]:
    field = _field_pattern(separator)
    for found in re.finditer(rf"({field}(?:[{separator}]{field})*)(\r\n|\r|\n|\Z)", text):
        if found[0]:
            yield found[1], found[2]


def _fields(line: str, separator: str) -> list[str]:
    return re.findall(rf"[{separator}]({_field_pattern(separator)})", separator + line)


def _value(field: str) -> str:
    # ="007" is how people keep Excel from dropping zeros.
    quoted = re.fullmatch(r'\s*=?"(.*)"\s*', field, re.S)
    text = quoted[1].replace('""', '"') if quoted else field
    return re.sub(r'^="(.*)"$', r"\1", text).strip().strip("\x1a")


def _evidence(text: str, separator: str, heading: str) -> tuple[bool, bool, int, int]:
    """The real separator cuts the most lines into the same number of cells."""
    rows = [_fields(line, separator) for line, _ in _lines(text, separator)]
    widths = Counter(map(len, rows))
    has_heading = bool(heading) and any(_value(e).lower() == heading for r in rows[:20] for e in r)
    count, width = max(((n, width) for width, n in widths.items() if width > 1), default=(0, 0))
    return text.lower().lstrip('"').startswith(f"sep={separator}"), has_heading, count, width
