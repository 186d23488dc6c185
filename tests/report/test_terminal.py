import pytest

from grader.report.terminal import Terminal
from grader.report.text import pointed_input


@pytest.mark.parametrize(
    ("text", "position", "shown", "pointed_at"),
    [
        ("1 + 2", 4, "1 + 2", "2"),
        ("1\t@", 2, r"'1\t@'", "@"),
        ("1 ", 1, "'1 '", " "),
        ("1\xa0\u200b!", 3, r"'1\xa0\u200b!'", "!"),
        ("'\\\n?", 3, r"'\'\\\n?'", "?"),
    ],
)
def test_invisible_characters_are_shown_and_the_caret_follows(text, position, shown, pointed_at):
    line, caret = pointed_input(text, position, "", Terminal())
    assert line.removeprefix("  input     ").removesuffix(" (as a Python string)") == shown
    assert line[caret.index("^")] == pointed_at


def test_what_the_terminal_cannot_show_is_escaped():
    assert Terminal(encoding="cp1252").input_and_column("é😀", 0)[0].startswith(r"'é\U0001f600'")


def test_wide_characters_take_two_columns():
    assert Terminal().input_and_column("語+", 1) == ("語+", 2)
