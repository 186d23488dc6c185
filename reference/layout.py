"""Python's rule for indentation: line breaks and margins become tokens."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from reference.errors import IndentError
from reference.grammar import TokenRule
from reference.lexer import Token

_TAB = 8
_DEPTHS = dict.fromkeys("([{", 1) | dict.fromkeys(")]}", -1)


class LayoutMark(str):
    """The text of a layout token. Two have none, so each is known by its identity."""

    __slots__ = ()


NEWLINE, INDENT, DEDENT = MARKS = LayoutMark("\n"), LayoutMark(""), LayoutMark("")


class Layout(NamedTuple):
    newline: str
    indent: str
    dedent: str
    brackets: bool = True
    """Whether a line goes on while a bracket is open."""

    @property
    def marks(self) -> dict[str, LayoutMark]:
        return dict(zip((self.newline, self.indent, self.dedent), MARKS, strict=True))

    @property
    def tokens(self) -> list[TokenRule]:
        """With patterns that match nothing."""
        return [TokenRule(name, f"(?!){n}", is_pattern=True) for n, name in enumerate(self.marks)]

    def laid_out(self, text: str, pieces: Sequence[Token]) -> Iterator[Token]:
        """`pieces` are the tokens and, with no symbol, what is skipped between them."""
        margins, depth, line_start, in_a_line = [0], 0, 0, False
        for piece in pieces:
            if piece.symbol:
                if not in_a_line:
                    yield from self._margin(text[line_start : piece.position], piece, margins)
                in_a_line = True
                depth = max(depth + _DEPTHS.get(piece.text, 0) * self.brackets, 0)
                yield piece
            elif not depth and _ends_a_line(piece.text):
                if in_a_line:
                    yield Token(self.newline, NEWLINE, piece.position + piece.text.index("\n"))
                in_a_line, line_start = False, piece.position + piece.text.rindex("\n") + 1
        if in_a_line:
            yield Token(self.newline, NEWLINE, len(text))
        yield from (Token(self.dedent, DEDENT, len(text)) for _ in margins[1:])

    def _margin(self, before: str, first: Token, margins: list[int]) -> Iterator[Token]:
        width = len(before[: len(before) - len(before.lstrip(" \t"))].expandtabs(_TAB))
        if width > margins[-1]:
            margins.append(width)
            yield Token(self.indent, INDENT, first.position)
        while width < margins[-1]:
            margins.pop()
            if width > margins[-1]:
                raise IndentError(first.position, first.text[0])
            yield Token(self.dedent, DEDENT, first.position)


def _ends_a_line(skipped: str) -> bool:
    """A break inside a comment does not, nor does one after a backslash."""
    if skipped.isspace():
        return "\n" in skipped
    return skipped.endswith("\n") and skipped.strip() != "\\"


def written_out(lexemes: Sequence[str], space: str, step: int = 4) -> str:
    """The text that has these tokens, if any has: an INDENT inside a line leaves no trace."""
    lines, words, depth, margin = [], list[str](), 0, 0
    for lexeme in lexemes:
        if lexeme is INDENT or lexeme is DEDENT:
            depth = max(depth + (1 if lexeme is INDENT else -1), 0)
        elif lexeme is NEWLINE:
            lines.append(" " * margin * bool(words) + space.join(words))
            words = []
        else:
            margin = margin if words else depth * step
            words.append(lexeme)
    return "\n".join([*lines, " " * margin * bool(words) + space.join(words)])
