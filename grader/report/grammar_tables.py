"""Lays out rows of symbols."""

from collections.abc import Sequence

from grader.report.terminal import Terminal, columns, padded


def aligned(rows: Sequence[Sequence[str]], terminal: Terminal, gap: int = 2) -> list[str]:
    cells = [[terminal.safe(cell) for cell in row] for row in rows]
    widths = [max(map(columns, column)) + gap for column in zip(*cells, strict=True)]
    return ["  " + "".join(map(padded, row, widths)).rstrip() for row in cells]


def hanging(lead: str, text: str, terminal: Terminal) -> list[str]:
    """`text` after `lead`, with its further lines indented as far."""
    return terminal.wrapped(text or "(none)", terminal.safe(lead))
