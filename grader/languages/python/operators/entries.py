"""Edits to a table of tokens: a list, a dict, a string of characters, or a call's arguments."""

import ast
import re
from collections.abc import Iterator
from itertools import combinations, pairwise

from grader.languages.patch import Operator, Patch
from grader.languages.python.ingredients import style_of
from grader.languages.python.operators.choices import Choices
from grader.languages.python.operators.regexes import is_pattern, pattern_edits
from grader.languages.python.operators.rewrites import replacing, swapping
from grader.languages.python.sites import Located, Site, called_name, receiver, text_in

_LONGEST_TABLE = 80
_ASKS_FOR_A_CLASS = ("isalpha", "isalnum", "isdigit", "islower")


def table_edits(site: Site, hints: Choices) -> Iterator[Patch]:
    for node, parent in site.parts:
        if isinstance(node, ast.Dict) and all(node.keys):
            yield from _dict_edits(site, hints, node)
        elif isinstance(node, ast.List | ast.Tuple | ast.Set):
            yield from _list_edits(site, hints, node.elts[:_LONGEST_TABLE])
        elif isinstance(node, ast.Compare):
            yield from _widened(site, hints, node)
        elif isinstance(node, ast.Call) and called_name(node) in hints.words.function_names:
            yield from _list_edits(site, hints, list(filter(style_of, node.args)))
        elif called_name(node) in _ASKS_FOR_A_CLASS and (character := receiver(node)):
            yield from _class_edits(site, hints, node, site.file.of(character))
        elif text := text_in(node):
            patches = pattern_edits if is_pattern(site, node, parent) else _text_edits
            yield from patches(site, hints, node, text)


def _adding(site: Site, beside: Located, entry: str, fit: float) -> Patch:
    start = site.file.span(beside)[0]
    return Patch(site, Operator.ENTRY_ADDED, start, start, f"{entry}, ", beside.lineno, fit)


def _removing(site: Site, start: int, end: int, entry: Located, fit: float) -> Patch:
    """Its line breaks stay."""
    breaks = "\n" * site.file.text.count("\n", start, end)
    return Patch(site, Operator.ENTRY_REMOVED, start, end, breaks, entry.lineno, fit)


def _first_text(entry: ast.expr, hints: Choices) -> str:
    """Of an entry such as `("LE", "<=")`: the part that stands for the token's own text."""
    texts = [e.replace("\\", "") for e in map(text_in, [entry, *getattr(entry, "elts", ())]) if e]
    return next((each for each in texts if not each.isupper()), "")


def _list_edits(site: Site, hints: Choices, entries: list[ast.expr]) -> Iterator[Patch]:
    span, of = site.file.span, site.file.of
    is_of_tokens = bool(entries) and all(style_of(each) for each in entries)
    is_of_pairs = bool(entries) and all(isinstance(each, ast.Tuple) for each in entries)
    if is_of_tokens:
        present = set(map(ast.unparse, entries))
        for token, fit in hints.tokens(style_of(entries[0]))[:12]:
            if token not in present:
                yield _adding(site, entries[0], token, fit)
    elif is_of_pairs:
        for text, fit in hints.literals.items():
            for kind in _kinds(hints, text):
                for pair in ((kind, re.escape(text)), (text, kind), (kind, text)):
                    yield _adding(site, entries[0], repr(pair), fit)
    if not is_of_tokens and not is_of_pairs:
        return
    for one, other in pairwise(entries):
        fit = hints.fit_of(one) if is_of_tokens else 0.3
        yield _removing(site, span(one)[0], span(other)[0], one, fit + 0.1)
    if len(entries) > 1:
        last = entries[-1]
        yield _removing(site, span(entries[-2])[1], span(last)[1], last, hints.fit_of(last) + 0.1)
    for one, other in combinations(entries, 2):
        first, second = _first_text(one, hints), _first_text(other, hints)
        if first and second.startswith(first):
            yield swapping(
                site, one, other, Operator.REORDERED, 3 * hints.literals.get(second, 0.2)
            )
        elif is_of_pairs and len(entries) < 20 and "[" in of(one) + of(other):
            is_beside = entries.index(other) - entries.index(one) == 1
            yield swapping(site, one, other, Operator.REORDERED, 0.6 if is_beside else 0.1)


def _kinds(hints: Choices, text: str) -> list[str]:
    """What the student may call the token."""
    named = [each.kind for each in hints.grammar.tokens if each.text == text]
    return list(dict.fromkeys([*named, *sorted(hints.words.kinds_of.get(text, ())), text.upper()]))


def _dict_edits(site: Site, hints: Choices, table: ast.Dict) -> Iterator[Patch]:
    span, of = site.file.span, site.file.of
    entries = [(key, value) for key, value in zip(table.keys, table.values, strict=True) if key]
    entries = entries[:_LONGEST_TABLE]
    if not entries:
        return
    present = {ast.unparse(key) for key, _ in entries}
    values = dict.fromkeys(map(of, table.values), 0.4)
    if style := style_of(entries[0][1]):
        values = dict(hints.tokens(style)[:8])
    for token, fit in hints.likely_tokens(style_of(entries[0][0])):
        own = {repr(each): 1.0 for each in _kinds(hints, token[1:-1]) if style == "text"}
        for new, share in list((own | values | own).items())[:10] if token not in present else ():
            yield _adding(site, entries[0][0], f"{token}: {new}", fit * share)
    for (key, _), (following, _) in pairwise(entries):
        yield _removing(site, span(key)[0], span(following)[0], key, hints.fit_of(key))
    for (key, value), (other_key, other) in combinations(entries[:16], 2):
        fit = max(hints.fit_of(key), hints.fit_of(other_key))
        if of(value) != of(other):
            yield swapping(site, value, other, Operator.SWAP, 0.5 * fit)
            yield replacing(site, value, of(other), Operator.CONSTANT, 0.5 * hints.fit_of(key))
            yield replacing(
                site, other, of(value), Operator.CONSTANT, 0.5 * hints.fit_of(other_key)
            )


def _widened(site: Site, hints: Choices, test: ast.Compare) -> Iterator[Patch]:
    wanted, of = test.comparators[0], site.file.of
    sign = {ast.Eq: "in", ast.NotEq: "not in"}.get(type(test.ops[0]))
    if sign and (style := style_of(wanted)):
        tokens = hints.likely_tokens(style)
        if len(text_in(wanted) or "") == 1:
            tokens += [(repr(each), fit) for each, fit in hints.characters.items()]
        for token, fit in tokens:
            text = f"{of(test.left)} {sign} ({of(wanted)}, {token})"
            yield replacing(
                site, test, text, Operator.ENTRY_ADDED, fit * (token != ast.unparse(wanted))
            )
    elif isinstance(test.ops[0], ast.In) and isinstance(wanted, ast.Name):
        for other in hints.words.tokens.get("constant", ()) if wanted.id.isupper() else ():
            tops = (e.text for e in hints.words.sites if not e.functions and other in e.names)
            held = next(tops, "").partition("=")[2]
            fit = max((fit for e, fit in hints.characters.items() if e in held), default=0.1)
            text = f"{wanted.id} + {other}"
            yield replacing(site, wanted, text, Operator.ENTRY_ADDED, fit * (other != wanted.id))


def _class_edits(site: Site, hints: Choices, call: ast.expr, character: str) -> Iterator[Patch]:
    own = site.file.of(call)
    yield replacing(site, call, f"({own} and {character}.isascii())", Operator.CONDITION, 0.5)
    for each, fit in hints.characters.items():
        if not each.isalnum():
            yield replacing(
                site, call, f"({own} or {character} == {each!r})", Operator.ENTRY_ADDED, fit
            )


def _text_edits(site: Site, hints: Choices, node: ast.expr, text: str) -> Iterator[Patch]:
    """A string serves as a set of characters, or as a list of words."""
    start, end = site.file.span(node)
    written = site.file.text[start:end]
    closing = end - (3 if written.endswith(written[-1] * 3) and len(written) > 5 else 1)

    def adding(more: str, fit: float) -> Patch:
        escaped = more.encode("unicode_escape").decode().replace(written[-1], f"\\{written[-1]}")
        line = node.end_lineno or node.lineno
        return Patch(site, Operator.ENTRY_ADDED, closing, closing, escaped, line, fit)

    words = text.split()
    if len(words) > 2 and "split" in site.names:
        yield from (adding(f" {e}", fit) for e, fit in hints.literals.items() if e not in words)
        for found in re.finditer(r"\w+ ?", written):
            fit = 0.1 + (found[0].strip() in hints.text)
            span = start + found.start(), start + found.end()
            yield Patch(site, Operator.ENTRY_REMOVED, *span, "", node.lineno, fit)
    elif len(set(text)) == len(text) > 1 and not (text.isalpha() and len(text) < 10):
        for each, fit in hints.characters.items():
            if each not in text:
                yield adding(each, fit)
                yield adding("0123456789", 0.9 * fit * each.isdigit())
            elif len(written) == len(repr(text)):
                yield replacing(
                    site, node, repr(text.replace(each, "")), Operator.ENTRY_REMOVED, fit
                )
