"""Turns a file into text, however it was saved. The child imports this, so it stays light."""

import codecs

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(data: bytes, encoding: str = "utf-8", errors: str = "strict") -> str:
    """Text with \\n line ends. A byte order mark, or the look of UTF-16, overrides `encoding`."""
    text = data.decode(_marked_encoding(data) or encoding, errors)
    return text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a")


def decode_python(data: bytes) -> tuple[str, bool]:
    """Source text, and whether its encoding had to be guessed."""
    try:
        return decode(data, _declared_encoding(data) or "utf-8"), False
    except (UnicodeError, LookupError):
        # Outside ASCII a parser's source is nearly all comments, which a guess cannot harm.
        return decode(data.removeprefix(codecs.BOM_UTF8), "cp1252", "replace"), True


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:400]
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if start[offset::2].count(0) > len(start) / 4:
            return encoding
    return None


def _declared_encoding(data: bytes) -> str | None:
    for line in data[:400].splitlines()[:2]:
        if line.lstrip().startswith(b"#") and b"coding" in line:
            import re

            if declared := re.search(rb"coding[:=][ \t]*([-\w.]+)", line):
                return declared[1].decode()
    return None
