"""What a terminal can show, and how anyone's text is kept from steering it."""

import os
import re
import shutil
import textwrap
import unicodedata
from dataclasses import dataclass
from typing import TextIO

PROSE_WIDTH = 80

_PIPE_WIDTH = 140
_STYLES = {"bold": "1", "faint": "2", "red": "31", "green": "32", "yellow": "33"}
_IN_ASCII = {"→": "->", "⇒": "=>", "…": "...", "✓": "+", "✗": "x", "◀": "<", "ε": "epsilon"}
_IN_ASCII |= {"│": "|", "├": "|", "└": "`", "─": "-", "≠": "!"}
_BLANK_LOOKING = "\u115f\u1160\u2800\u3164\uffa0"
# CI runners obey these wherever they stand in a log, however they are indented.
_LOG_COMMAND = re.compile(r"(?<=##)\[|(?<=##vso)\[|(?<=##teamcity)\[")
_LOG_COMMAND_AT_START = re.compile(r"^((?:\s|\x1b\[\d+m)*):(?=:)", re.MULTILINE)


@dataclass(frozen=True)
class Terminal:
    colour: bool = False
    encoding: str = "utf-8"
    width: int = _PIPE_WIDTH

    @classmethod
    def of(cls, stream: TextIO) -> "Terminal":
        interactive = stream.isatty() and os.environ.get("TERM") != "dumb"
        # The old Windows console prints colour codes as they are.
        able = os.name != "nt" or "WT_SESSION" in os.environ or "TERM" in os.environ
        wanted = bool(os.environ.get("FORCE_COLOR")) or (interactive and able)
        width = max(shutil.get_terminal_size().columns, 40) if interactive else _PIPE_WIDTH
        return cls(wanted and not os.environ.get("NO_COLOR"), stream.encoding or "ascii", width)

    def styled(self, text: str, style: str) -> str:
        return f"\x1b[{_STYLES[style]}m{text}\x1b[0m" if self.colour and text else text

    def can_show(self, text: str) -> bool:
        try:
            text.encode(self.encoding)
        except UnicodeError:
            return False
        return True

    def _character(self, character: str) -> str:
        invisible = not character.isprintable() or character in _BLANK_LOOKING
        if (
            invisible
            or unicodedata.category(character) in ("Mn", "Me")
            or not self.can_show(character)
        ):
            return ascii(character)[1:-1]
        return character

    def exact(self, text: str) -> str:
        """`text` on one line, with an escape for all that cannot be seen."""
        return (
            text if text.isascii() and text.isprintable() else "".join(map(self._character, text))
        )

    def safe(self, text: str) -> str:
        """As `exact`, but our own symbols fall back to ASCII."""
        for symbol, plain in _IN_ASCII.items():
            if symbol in text and not self.can_show(symbol):
                text = text.replace(symbol, plain)
        return self.exact(text)

    def wrapped(self, text: str, indent: str = "  ") -> list[str]:
        return textwrap.wrap(
            self.safe(text),
            min(self.width, PROSE_WIDTH),
            initial_indent=indent,
            subsequent_indent=" " * len(indent),
            break_long_words=False,
            break_on_hyphens=False,
        )

    def input_and_column(self, text: str, position: int | None) -> tuple[str, int]:
        """An input as it is shown, and the column of `position` in that."""
        if not text:
            return "'' (the empty input)", 1
        before = text[: position or 0]
        if self.exact(text) == text == text.strip() and "  " not in text:
            return text, columns(before)

        def quoted(part: str) -> str:
            return self.exact(part.replace("\\", "\\\\").replace("'", "\\'"))

        return f"'{quoted(text)}' (as a Python string)", 1 + columns(quoted(before))

    def page(self, lines: list[str]) -> str:
        text = "\n".join(line.rstrip() for line in lines) + "\n"
        return _LOG_COMMAND_AT_START.sub(r"\1\\x3a", _LOG_COMMAND.sub(r"\\x5b", text))


def columns(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(each) in "WF" else 1 for each in text)


def padded(text: str, width: int) -> str:
    return text + " " * (width - columns(text))
