"""Edits to a regular expression, made in its text as the student wrote it."""

import ast
import re
from collections.abc import Iterator
from itertools import combinations, pairwise

from grader.languages.patch import Operator, Patch
from grader.languages.python.operators.choices import Choices
from grader.languages.python.sites import Site, called_name

_TAKE_A_PATTERN = ("compile", "match", "fullmatch", "search", "findall", "finditer", "sub")
_LOOKS_LIKE_ONE = re.compile(r"\[.+\][+*?]|\\[dws]|\(\?|\w\|\w")
_OPENING = re.compile(r"""[rRuU]?("{3}|'{3}|"|')""")
_PIECE = re.compile(
    r"(?P<set>\[\^?\]?(?:\\.|[^\]\\])*\])|(?P<open>\((?:\?(?:P<\w+>|<?[:=!]))?)|(?P<close>\))"
    r"|(?P<bar>\|)|(?P<count>[*+?]\??|\{[\d,]+\})|(?P<one>\\.|.)",
    re.DOTALL,
)
_IN_A_SET = re.compile(r"(?:\\.|[^\\])(?:-(?:\\.|[^\]\\]))?", re.DOTALL)
_RIVALS = {
    r"\d": (r"\w",),
    r"\w": (r"\d", "[a-z]", "[A-Za-z]"),
    r"\s": ("[ \\t\\n]",),
    " ": (r"\s",),
}

Change = tuple[int, int, str, Operator, float]


def is_pattern(site: Site, node: ast.expr, parent: ast.AST) -> bool:
    is_given = called_name(parent) in _TAKE_A_PATTERN and "re" in site.names
    written = site.file.of(node)
    return is_given or written[0] in "rR" or bool(_LOOKS_LIKE_ONE.search(written))


def pattern_edits(site: Site, hints: Choices, node: ast.expr, text: str) -> Iterator[Patch]:
    start, end = site.file.span(node)
    if not (opening := _OPENING.match(site.file.text, start)):
        return
    quote = opening[1][0]
    pieces = list(_PIECE.finditer(site.file.text, opening.end(), end - len(opening[1])))
    changes = [*_piece_changes(pieces, hints), *_alternative_changes(pieces, hints, site.file.text)]
    for first, last, new, kind, fit in changes if pieces else ():
        if new != site.file.text[first:last] and kind is not Operator.REORDERED:
            new = re.sub(rf"(?<!\\){quote}", rf"\\{quote}", new)
        line = node.lineno + site.file.text.count("\n", start, first)
        yield Patch(site, kind, first, last, new, line, fit)


def _relevance(piece: str, hints: Choices) -> float:
    """How well a set or a character matches those that set the failing inputs apart."""
    try:
        return max((fit for e, fit in hints.characters.items() if _matches(piece, e)), default=0)
    except re.error:
        return 0


def _matches(piece: str, character: str) -> bool:
    # Python warns of sets that may mean something else one day.
    is_plain = not re.search(r"^\[\^?\[|--|&&|~~|\|\|", piece)
    return is_plain and bool(re.fullmatch(piece, character))


def _piece_changes(pieces: list[re.Match[str]], hints: Choices) -> Iterator[Change]:
    for piece, following in pairwise([*pieces, None]):
        assert piece
        text, (start, end) = piece[0], piece.span()
        fit = 0.4 if piece.lastgroup == "close" else _relevance(text, hints)
        if piece.lastgroup in ("set", "one", "close"):
            counted = following if following and following.lastgroup == "count" else None
            is_class = piece.lastgroup != "one" or text in (*_RIVALS, ".")
            if counted:
                for each in ("*", "+", "?", "", counted[0][0] + "?"):
                    yield *counted.span(), each, Operator.PATTERN, 0.3 + 0.7 * fit
            elif is_class and fit:
                for each, share in (("+", 1), ("*", 0.7), ("?", 0.4)):
                    yield end, end, each, Operator.PATTERN, (0.4 + 0.6 * fit) * share
            if piece.lastgroup == "close" and not counted:
                yield end, end, r"\b", Operator.PATTERN, 0.5
        if piece.lastgroup == "set":
            yield from _set_changes(piece, hints)
        elif text == ".":
            for each in (r"\.", r"[\s\S]", '[^"]', "[^']", r"[^\n]"):
                yield start, end, each, Operator.PATTERN, 0.6
        is_a_class = piece.lastgroup == "set" or text in (".", r"\w", r"\d")
        for each, share in _sets_in_the_spec(hints) if is_a_class and fit else ():
            yield start, end, each, Operator.PATTERN, share * fit
        for each in _RIVALS.get(text, ()):
            yield start, end, each, Operator.PATTERN, 0.4


def _sets_in_the_spec(hints: Choices) -> Iterator[tuple[str, float]]:
    for rule in hints.grammar.tokens:
        if rule.is_pattern and (fit := hints.symbols.get(rule.symbol, 0.1)):
            sets = (each[0] for each in _PIECE.finditer(rule.text) if each.lastgroup == "set")
            yield from ((each, min(2 * fit, 1)) for each in sets)


def _escaped(character: str) -> str:
    return {"\n": r"\n", "\t": r"\t", "\r": r"\r", " ": " "}.get(character) or re.escape(character)


def _set_changes(piece: re.Match[str], hints: Choices) -> Iterator[Change]:
    first = piece.start() + 1 + piece[0].startswith("[^")
    for each, fit in hints.characters.items():
        ranges = {"0-9": each.isdigit(), "a-z": each.islower(), "A-Z": each.isupper()}
        added = next((name for name, holds in ranges.items() if holds), _escaped(each))
        if each.isascii() and added not in piece[0]:
            at = piece.end() - 1 if piece.string[first] in "-]" else first
            yield at, at, added, Operator.ENTRY_ADDED, 0.6 * fit + 0.05
    for item in _IN_A_SET.finditer(piece.string, first, piece.end() - 1):
        if fit := _relevance(f"[{item[0]}]", hints):
            yield *item.span(), "", Operator.ENTRY_REMOVED, fit
        if item[0] == "1-9":
            yield *item.span(), "0-9", Operator.PATTERN, 1


def _alternations(pieces: list[re.Match[str]]) -> Iterator[list[tuple[int, int]]]:
    """The spans of the alternatives in each group, and at last in the whole."""
    stack = [[pieces[0].start()]] if pieces else []
    for piece in pieces:
        if piece.lastgroup == "open":
            stack.append([piece.end()])
        elif piece.lastgroup == "bar":
            stack[-1] += piece.span()
        elif piece.lastgroup == "close" and len(stack) > 1:
            ends = [*stack.pop(), piece.start()]
            yield list(zip(ends[::2], ends[1::2], strict=True))
    for ends in ([*each, pieces[-1].end()] for each in stack[:1]):
        yield list(zip(ends[::2], ends[1::2], strict=True))


def _alternative_changes(
    pieces: list[re.Match[str]], hints: Choices, text: str
) -> Iterator[Change]:
    longer = {e: fit for e, fit in hints.literals.items() if not e.isalpha() or "|" in text}
    for spans in _alternations(pieces):
        start, end = spans[0][0], spans[-1][1]
        for literal, fit in longer.items():
            share = 0.7 if len(spans) > 1 else 0.15
            yield start, start, f"{re.escape(literal)}|", Operator.ENTRY_ADDED, fit * share
        for rule in (each for each in hints.grammar.tokens if each.is_pattern and hints.is_lexical):
            for first_at, last_at in (e for e in spans if text[e[0]] == rule.text[:1]):
                yield (
                    first_at,
                    last_at,
                    rule.text,
                    Operator.PATTERN,
                    hints.symbols.get(rule.symbol, 0),
                )
        yield end, end, r"|\S", Operator.RAISE, 0.25 if len(spans) > 1 else 0.03
        for one, other in combinations(spans[:30], 2):
            moved = text[slice(*other)]
            is_longer = moved.replace("\\", "") in hints.literals
            fit = 1 if is_longer else 0.25 if "[" in moved or "(" in moved else 0.02
            if other is spans[-1] and (shadows := _relevance(text[slice(*one)], hints)):
                # What matches one character goes last, behind all that start with it.
                new = f"{text[one[1] + 1 : end]}|{text[slice(*one)]}"
                yield one[0], end, new, Operator.REORDERED, 3 * shadows
            if one is spans[0]:
                rest = text[start : other[0] - 1]
                yield start, other[1], f"{moved}|{rest}", Operator.REORDERED, fit
                first = text[slice(*one)]
                yield (
                    start,
                    other[1],
                    f"{text[one[1] + 1 : other[1]]}|{first}",
                    Operator.REORDERED,
                    0.1,
                )
        for first_at, last_at in spans[1:]:
            fit = 1 if text[first_at:last_at].replace("\\", "") in hints.text else 0.2
            yield first_at - 1, last_at, "", Operator.ENTRY_REMOVED, fit
        if len(spans) > 1:
            yield start, spans[1][0], "", Operator.ENTRY_REMOVED, 0.2
