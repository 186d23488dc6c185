"""Edits that put one name in the place of another."""

import ast
import builtins
from collections.abc import Iterable, Iterator
from difflib import get_close_matches

from grader.languages.patch import Operator, Patch
from grader.languages.python.ingredients import style_of
from grader.languages.python.operators.choices import Choices
from grader.languages.python.operators.rewrites import replacing
from grader.languages.python.sites import Function, Site, called_name, last_name, variables_in

_ALIKE = (
    ("int", "float", "str"),
    ("min", "max"),
    ("any", "all"),
    ("list", "tuple", "set", "sorted"),
    ("append", "extend"),
    ("pop", "popleft"),
    ("match", "fullmatch", "search"),
    ("isalpha", "isalnum", "isdigit", "islower", "isupper", "isspace"),
    ("startswith", "endswith"),
    ("strip", "lstrip", "rstrip"),
    ("find", "rfind"),
    ("lower", "upper"),
)
_FURTHEST_CALLEE = 60
"""Functions away. Code that is never used must not crowd out the rest."""
_OF_BUILT_IN_TYPES = [e for kind in (str, list, dict, set) for e in dir(kind) if e[0] != "_"]
_OF_A_MATCH = ["group", "groups", "lastgroup", "start", "end", "match", "finditer", "findall"]


def name_edits(site: Site, hints: Choices) -> Iterator[Patch]:
    yield from _lists_of_one(site, hints)
    for node, parent in site.parts:
        if isinstance(node, ast.Name | ast.Attribute):
            is_called = isinstance(parent, ast.Call) and parent.func is node
            for name, kind, fit in _other_names(site, hints, node, parent if is_called else None):
                if name != last_name(node):
                    end = site.file.span(node)[1]
                    start = end - len(last_name(node))
                    yield Patch(site, kind, start, end, name, node.end_lineno or node.lineno, fit)
            if not is_called and last_name(node) in hints.words.function_names:
                yield replacing(site, node, f"{site.file.of(node)}()", Operator.OPERATION)
            if isinstance(node, ast.Name) and "self" in hints.words.locals_at(site):
                fit = 0.2 if node.id in hints.words.in_scope(site) else 3
                if node.id in hints.words.attributes:
                    yield replacing(site, node, f"self.{node.id}", Operator.VARIABLE, fit)


def _lists_of_one(site: Site, hints: Choices) -> Iterator[Patch]:
    """`[self.statement()]`, where another function parses the whole list."""
    for node, _ in site.parts:
        if isinstance(node, ast.List) and len(node.elts) == 1:
            name, call = called_name(node.elts[0]), site.file.of(node.elts[0])
            for other, kind, fit in (
                _callees(site, hints, name) if name in hints.words.function_names else ()
            ):
                yield replacing(site, node, call.replace(name, other, 1), kind, fit)


def _other_names(
    site: Site, hints: Choices, node: ast.Name | ast.Attribute, call: ast.AST | None
) -> Iterator[tuple[str, Operator, float]]:
    words, name = hints.words, last_name(node)
    is_variable = isinstance(node, ast.Name)
    known = (
        [*words.locals_at(site), *sorted(words.in_scope(site)), *dir(builtins)]
        if is_variable
        else [*sorted(words.attributes), *_OF_BUILT_IN_TYPES, *_OF_A_MATCH]
    )
    # Python's own message names it, unless it is only stored and then never read.
    is_missed = f"'{name}'" in hints.outcome.message or hints.outcome.message == name
    if (is_missed and hints.outcome.error != "KeyError") or _is_never_read(site, hints, node):
        near = get_close_matches(name, set(known) - {name}, 4, 0.6)
        yield from ((each, Operator.SPELLING, 0.5**rank) for rank, each in enumerate(near))
        others = words.locals_at(site) if is_variable else sorted(words.attributes)
        yield from ((each, Operator.VARIABLE, 1) for each in others[:40])
    for group in _ALIKE:
        yield from ((each, Operator.OPERATION, 1) for each in group if name in group)
    if name in words.function_names:
        yield from _callees(site, hints, name)
    elif name in (classes := [each.name for each in words.classes]) and not style_of(node):
        yield from ((each, Operator.TOKEN, 1 if each in hints.labels else 0.02) for each in classes)
    elif not call and name != "self":
        others = words.locals_at(site) if is_variable else _fields(words.attributes, hints)
        for rank, each in enumerate(others[:12] if name in others else ()):
            yield each, Operator.VARIABLE, (each != "self") * 0.6 * 0.95**rank


def _fields(attributes: Iterable[str], hints: Choices) -> list[str]:
    return [e for e in sorted(attributes) if e not in hints.words.function_names and e.islower()]


def _is_never_read(site: Site, hints: Choices, node: ast.Name | ast.Attribute) -> bool:
    if not isinstance(node.ctx, ast.Store) or last_name(node).startswith("_"):
        return False
    others = (e for e in hints.words.sites if e.file is site.file and last_name(node) in e.names)
    return all(each is site for each in others) and last_name(node) not in variables_in(
        getattr(site.node, "value", None) or ast.Pass()
    )


def _callees(site: Site, hints: Choices, name: str) -> Iterator[tuple[str, Operator, float]]:
    """Rules are written in order, so a neighbour of the caller or of the callee is likeliest."""
    functions = hints.words.functions
    own = next(each for each in functions if each.name == name)
    alike = [e for e in functions if _takes_the_same(own, e) and not e.name.startswith("__")]
    alike.sort(key=lambda each: each.lineno)
    anchors = [rank for rank, each in enumerate(alike) if each in (own, site.function)] or [0]
    for rank, each in enumerate(alike):
        distance = min(abs(rank - anchor) for anchor in anchors)
        if distance <= _FURTHEST_CALLEE:
            yield each.name, Operator.CALLEE, 0.3 + 0.7 / max(distance, 1)


def _takes_the_same(one: Function, other: Function) -> bool:
    def counts(function: Function) -> range:
        given = function.args
        most = len(given.args) + 9 * bool(given.vararg)
        return range(len(given.args) - len(given.defaults), most + 1)

    is_method = [
        each.args.args[0].arg == "self" if each.args.args else False for each in (one, other)
    ]
    return is_method[0] == is_method[1] and bool({*counts(one)} & {*counts(other)})
