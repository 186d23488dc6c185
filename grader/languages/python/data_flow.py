"""Which statements a value may come from, and which a call may reach. It goes by names alone."""

import ast
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from pathlib import PurePosixPath

from grader.languages.python.sites import (
    Function,
    Site,
    SourceFile,
    called_name,
    nodes_in,
    receiver,
)

Variable = tuple[Function | None, str]
"""With the function that it belongs to. A global or a field has none."""

_MUTATORS = ("append", "extend", "insert", "add", "update", "pop", "remove", "reverse", "sort")


def expressions_of(site: Site) -> list[ast.expr]:
    items = getattr(site.node, "items", ())
    return [
        *site.heads,
        *filter(None, (e for i in items for e in (i.context_expr, i.optional_vars))),
    ]


class DataFlow:
    def __init__(self, files: Sequence[SourceFile]) -> None:
        self.sites = [site for file in files for site in file.sites]
        self.modules = {part for e in files for part in PurePosixPath(e.name).with_suffix("").parts}
        nodes = [node for file in files for node in nodes_in(file.tree)]
        self.functions = defaultdict[str, list[Function]](list)
        """By the name that calls them, which for `__init__` is its class's."""
        for node in nodes:
            if isinstance(node, Function):
                self.functions[node.name].append(node)
            elif isinstance(node, ast.ClassDef):
                methods = (each for each in node.body if isinstance(each, Function))
                self.functions[node.name] += (e for e in methods if e.name.startswith("__"))
        classes = {each.name for each in nodes if isinstance(each, ast.ClassDef)}
        self._owners = {"self", "cls", *classes, *self.modules}
        self._sites_in = defaultdict[Function, list[Site]](list)
        for site in self.sites:
            for function in site.functions:
                self._sites_in[function].append(site)
        self._locals = cache(_locals_of)
        self.fed = set[Variable]()
        """The variables that `feeding` has followed."""
        self.fed_functions = set[str]()
        """The functions whose arguments it has followed."""

    def variable(self, site: Site, name: str) -> Variable:
        return next((e for e in site.functions[::-1] if name in self._locals(e)), None), name

    def _variables(self, site: Site, node: ast.AST) -> Iterator[Variable]:
        """`self.path` is one variable. In `options.path` it is `options`."""
        todo = [node]
        for each in todo:
            if isinstance(each, ast.Attribute) and getattr(each.value, "id", "") in self._owners:
                yield None, each.attr
                if getattr(each.value, "id", "") in ("self", "cls"):
                    continue
            elif isinstance(each, ast.Name):
                yield self.variable(site, each.id)
            todo += ast.iter_child_nodes(each)

    def bound_by(self, site: Site) -> set[Variable]:
        nodes = (node for part in expressions_of(site) for node in nodes_in(part))
        stored = (e for e in nodes if isinstance(getattr(e, "ctx", None), ast.Store))
        return {variable for each in stored for variable in self._variables(site, each)}

    def _changed_by(self, site: Site) -> set[Variable]:
        """A statement such as `paths.append(name)` changes its receiver."""
        call = site.node.value if isinstance(site.node, ast.Expr) else site.node
        owner = receiver(call) if called_name(call) in _MUTATORS else None
        return self.bound_by(site).union(self._variables(site, owner) if owner else ())

    def feeding(self, values: Iterable[tuple[Site, ast.expr]]) -> set[Site]:
        """The statements that these values may come from."""
        todo, found = list(values), set[Site]()
        sources = self._sources() if todo else {}
        for site, value in todo:
            for variable in set(self._variables(site, value)) - self.fed:
                self.fed.add(variable)
                for source, part in sources.get(variable, ()):
                    found.add(source)
                    todo.append((source, part))
        for name, functions in self.functions.items():
            if any((e, given) in self.fed for e in functions for given in _parameters(e)):
                self.fed_functions.add(name)
        return found

    def _sources(self) -> dict[Variable, list[tuple[Site, ast.expr]]]:
        """A function's name stands for what it returns."""
        sources = defaultdict[Variable, list[tuple[Site, ast.expr]]](list)
        for site in self.sites:
            parts, variables = expressions_of(site), self._changed_by(site)
            if isinstance(site.node, ast.Return) and site.function:
                variables.add((None, site.function.name))
            for variable in variables:
                sources[variable] += ((site, part) for part in parts)
            for call in (e for part in parts for e in nodes_in(part) if isinstance(e, ast.Call)):
                given = [*call.args, *(each.value for each in call.keywords)]
                for function in self.functions.get(called_name(call), ()):
                    for name in _parameters(function):
                        sources[function, name] += ((site, each) for each in given)
        return sources

    def heads_over(self, site: Site) -> Iterator[Site]:
        """The conditions and loops that decide whether it runs."""
        while head := site.parent:
            if isinstance(head.node, ast.If | ast.While | ast.For):
                yield head
            site = head

    def reached_from(self, names: Iterable[str]) -> set[Site]:
        """The statements that may run once these are called."""
        todo, found = list(dict.fromkeys(names)), set[Site]()
        seen = set(todo)
        for name in todo:
            for site in (e for each in self.functions.get(name, ()) for e in self._sites_in[each]):
                found.add(site)
                todo += site.names - seen
                seen |= site.names
        return found


def _parameters(function: Function) -> list[str]:
    given = (each.arg for each in nodes_in(function.args) if isinstance(each, ast.arg))
    return [each for each in given if each not in ("self", "cls")]


def _locals_of(function: Function) -> set[str]:
    nodes = nodes_in(function)
    stored = {e.id for e in nodes if isinstance(e, ast.Name) and isinstance(e.ctx, ast.Store)}
    outer = {name for e in nodes if isinstance(e, ast.Global | ast.Nonlocal) for name in e.names}
    return stored.union(_parameters(function)) - outer
