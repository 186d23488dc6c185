"""Tests a Lexer by itself, and a Parser on right tokens whatever its Lexer does."""

import contextlib
import itertools

student: object  # rdgrade sets this to the student's module.


def peek_and_next(lexer):
    """The tokens that next() gives, after one peek(), after two, and after none."""
    for peeks in itertools.cycle([1, 2, 0]):
        seen = [lexer.peek() for _ in range(peeks)]
        token = lexer.next()
        if any(each != token for each in seen):
            yield f"peek() gave {' and '.join(map(repr, seen))}, and then next() gave {token!r}"
            return
        if token is None:
            return
        yield token


def lexer_of(tokens):
    """It is one of the student's own Lexers, so that any further methods of theirs still work."""
    unread = list(tokens)

    class RightLexer(getattr(student, "Lexer", object)):  # noqa: F821
        def __init__(self):
            with contextlib.suppress(Exception):
                super().__init__("".join(unread))

        def peek(self):
            return unread[0] if unread else None

        def next(self):
            return unread.pop(0) if unread else None

    return RightLexer()
