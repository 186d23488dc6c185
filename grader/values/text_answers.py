"""Answers that are text in a course's own form, and the ways to compare them."""

import re

COMPARISONS = ("exact", "words", "xml")

_PIECE = re.compile(r"</?[\w:.-]+>|\w+(?:\.\w+)?|\S")
_LINES_AROUND = 2
_LINES_OF_A_DIFF = 14
_LINES_COMPARED = 200
_LONGEST_LINE = 120


def tidied(text: str) -> str:
    """Line endings, and space at the very end, are no part of an answer."""
    return text.replace("\r\n", "\n").rstrip()


def same(expected: str, actual: str, comparison: str) -> bool:
    if comparison == "exact":
        return tidied(expected) == tidied(actual)
    if expected.split() == actual.split():
        return True
    if comparison != "xml":
        return False
    given = xml_lines(actual)
    return given is not None and given == xml_lines(expected)


def xml_lines(text: str) -> list[str] | None:
    """One for each tag, or for an element that holds only text. None if it is not XML."""
    from xml.parsers import expat

    # Inside a root of ours there may be several elements, and no entity can be declared.
    body = re.sub(r"^\ufeff?\s*<\?xml[^>]*\?>", "", text)
    lines: list[str] = []
    words: list[str] = []
    just_opened = False

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal just_opened
        if between := "".join(words).split():
            lines.append(" ".join(between))
        more = "".join(f" {name}={value!r}" for name, value in sorted(attributes.items()))
        lines.append(f"<{tag}{more}>")
        words.clear()
        just_opened = True

    def end(tag: str) -> None:
        nonlocal just_opened
        opener = [lines.pop()] if just_opened else []
        lines.append(" ".join([*opener, *"".join(words).split(), f"</{tag}>"]))
        words.clear()
        just_opened = False

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.buffer_text = words.append, True
    try:
        parser.Parse(f"<_><_/>{body}<_/></_>", True)
    except (expat.ExpatError, ValueError):
        return None
    return lines[2:-2]


def compared_lines(expected: str, actual: str, comparison: str) -> tuple[list[str], list[str]]:
    """Both, without what the comparison passes over."""
    if comparison == "xml":
        wanted, given = xml_lines(expected), xml_lines(actual)
        if wanted is not None and given is not None:
            return wanted, given
    wanted, given = (tidied(each).splitlines() for each in (expected, actual))
    if comparison != "exact":
        wanted, given = (
            [" ".join(e.split()) for e in each if e.strip()] for each in (wanted, given)
        )
    return wanted, given


def first_differing_line(wanted: list[str], given: list[str]) -> int:
    pairs = enumerate(zip(wanted, given, strict=False))
    return next((n for n, (one, other) in pairs if one != other), min(len(wanted), len(given)))


def diff(wanted: list[str], given: list[str]) -> list[str]:
    """From just before the first difference: `-` is missing, and `+` is too much."""
    import difflib

    start = max(first_differing_line(wanted, given) - _LINES_AROUND, 0)
    one, other = (each[start : start + _LINES_COMPARED] for each in (wanted, given))
    lines = list(difflib.unified_diff(one, other, n=_LINES_AROUND, lineterm=""))[3:]
    shown = ["…" if e[0] == "@" else f"{e[0]} {e[1:_LONGEST_LINE]}" for e in lines]
    return shown[:_LINES_OF_A_DIFF] + ["…"] * (len(shown) > _LINES_OF_A_DIFF)


def is_regrouping(expected: str, actual: str) -> bool:
    """Whether both have the same words, signs and tags, and the brackets nest in another way."""
    wanted, given = _PIECE.findall(expected), _PIECE.findall(actual)
    return sorted(wanted) == sorted(given) and _nesting(wanted) != _nesting(given)


def _nesting(pieces: list[str]) -> list[int]:
    def step(piece: str) -> int:
        if piece[0] == "<" and piece[1:]:
            return -1 if piece[1] == "/" else 1
        return (piece in "([{") - (piece in ")]}")

    return list(map(step, pieces))
