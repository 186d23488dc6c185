"""Keeps edits away from statements that write, delete, start a process or use the network.

Some systems have no sandbox, and there an edited `os.remove(path)` could do real harm. The values
that feed such a statement are closed too. All the rest of its function stays open.
"""

import ast
import builtins
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeGuard

from grader.languages.patch import Patch
from grader.languages.python.data_flow import DataFlow, Variable, expressions_of
from grader.languages.python.sites import (
    Site,
    SourceFile,
    as_site,
    called_name,
    last_name,
    nodes_in,
    receiver,
    text_in,
)

_HARMLESS_LIBRARIES = {
    *("__future__", "abc", "argparse", "array", "ast", "bisect", "cmath", "codecs", "collections"),
    *("contextlib", "copy", "csv", "dataclasses", "datetime", "decimal", "difflib", "enum"),
    *("fileinput", "fractions", "functools", "getopt", "glob", "hashlib", "heapq", "html"),
    *("inspect", "io", "itertools", "json", "keyword", "locale", "logging", "math", "numbers"),
    *("operator", "pathlib", "platform", "pprint", "queue", "random", "re", "shlex", "statistics"),
    *("string", "struct", "sys", "textwrap", "threading", "time", "token", "tokenize"),
    *("traceback", "types", "typing", "unicodedata", "unittest", "warnings", "weakref", "xml"),
}
_READING_PARTS_OF_OS = {
    *("environ", "getenv", "path", "sep", "linesep", "name", "getcwd", "listdir", "scandir"),
    *("walk", "stat", "read", "isatty", "fspath", "getpid", "get_terminal_size", "_exit"),
}
_WRITES_TEXT = {"write", "writelines", "write_text", "write_bytes", "dump"}
"""What is written does no harm, so only the place that it goes to is closed."""
_HARMFUL = {
    *("exec", "eval", "__import__", "__builtins__", "__loader__", "modules", "breakpoint"),
    *("FileIO", "FileType", "basicConfig", "FileHandler", "handlers", "truncate", "unlink"),
    *("rmdir", "mkdir", "rename", "touch", "chmod", "symlink_to", "hardlink_to"),
    *("send", "sendall", "execute"),
}
_SCREENS = ("stdout", "stderr")
_READ_MODE = re.compile("[rbt]+")
_WORD = re.compile(r"\w+")


class SideEffects:
    def __init__(self, files: Sequence[SourceFile], required: Iterable[str] = ()) -> None:
        """`required` are the libraries that the spec vouches for."""
        self._flow = flow = DataFlow(files)
        trusted = _HARMLESS_LIBRARIES | flow.modules | {e.partition(".")[0] for e in required}
        nodes = [node for file in files for node in nodes_in(file.tree)]
        self._os = {e.asname or "os" for e in nodes if type(e) is ast.alias and _is_os(e)}
        self._names = {*_HARMFUL, *_WRITES_TEXT, "open"} - flow.functions.keys()
        self._imported = set(_imported(nodes, trusted))
        self._handles = set[Variable]()
        """Such as `kill` after `kill = os.remove`, or a socket."""
        for site in flow.sites:
            if any(called_name(e) not in ("open", *_WRITES_TEXT) for e in self._effects(site)):
                self._handles |= flow.bound_by(site)
        effects = {site: found for site in flow.sites if (found := list(self._effects(site)))}
        self.closed = {*effects, *flow.feeding(_fed(effects))}
        self._acts = {e for e in effects if not {*map(called_name, effects[e])} <= _WRITES_TEXT}
        self.closed |= {head for site in self._acts for head in flow.heads_over(site)}
        self._spans = defaultdict[SourceFile, list[tuple[int, int]]](list)
        for site in flow.sites:
            self._spans[site.file] += self._closed_spans(site)

    def allows(self, patch: Patch) -> bool:
        site = as_site(patch.site)
        if any(patch.start < end and start < patch.end for start, end in self._spans[site.file]):
            return False
        added = set(_WORD.findall(patch.new)).difference(_WORD.findall(patch.old))
        variables = {self._flow.variable(site, each) for each in added} | {(None, e) for e in added}
        if added & (self._names | self._imported | self._os | self._flow.fed_functions):
            return False
        if variables & (self._handles | self._flow.fed):
            return False
        # A helper that the author never calls from here may be one that deletes.
        reached = self._acts & self._flow.reached_from(added) if self._acts else set()
        own = [site.functions[0].name] if site.functions else []
        return not reached or reached <= self._flow.reached_from(own)

    def _closed_spans(self, site: Site) -> Iterator[tuple[int, int]]:
        parts = expressions_of(site)
        if site in self.closed:
            start, end = site.file.span(site.node)
            is_compound = hasattr(site.node, "body") and parts
            yield start, max(site.file.span(each)[1] for each in parts) if is_compound else end
        # A call that only reads is one letter away from one that writes.
        for node in (each for part in parts for each in nodes_in(part)):
            is_of_os = isinstance(node, ast.Attribute) and last_name(node.value) in self._os
            if isinstance(node, ast.expr) and (is_of_os or called_name(node) == "open"):
                yield site.file.span(node)

    def _effects(self, site: Site) -> Iterator[ast.expr]:
        """The harmful calls in a statement. Where such a function is only named, that name."""
        nodes = [node for part in expressions_of(site) for node in nodes_in(part)]
        holders = {e.func if isinstance(e, ast.Call) else e.value: e for e in nodes if _holds(e)}
        for node in nodes:
            if isinstance(node, ast.expr) and self._is_harmful(site, node, holders.get(node)):
                while node in holders and not isinstance(node, ast.Call):
                    node = holders[node]
                yield node

    def _is_harmful(self, site: Site, node: ast.expr, holder: ast.expr | None) -> bool:
        name = last_name(node)
        if isinstance(node, ast.Call):
            # Unlike a text's, a path's `replace` takes one argument.
            moves = called_name(node) == "replace" and len(node.args) == 1 and not node.keywords
            return moves or any(each.arg == "inplace" for each in node.keywords)
        if isinstance(node, ast.Name):
            variable = self._flow.variable(site, name)
            if name in self._os and not variable[0]:
                return getattr(holder, "attr", "") not in _READING_PARTS_OF_OS
            if variable in self._handles or name in self._imported:
                return True
            if variable[0]:
                return False
        elif isinstance(node, ast.Attribute) and last_name(node.value) in _SCREENS:
            return False
        elif (None, name) in self._handles:
            return True
        return name in self._names and not (name == "open" and _only_reads(holder))


def _holds(node: ast.AST) -> TypeGuard[ast.Call | ast.Attribute]:
    return isinstance(node, ast.Call | ast.Attribute)


def _is_os(alias: ast.alias) -> bool:
    return alias.name == "os" or (alias.name == "os.path" and not alias.asname)


def _only_reads(call: ast.expr | None) -> bool:
    if not isinstance(call, ast.Call) or any(each.arg is None for each in call.keywords):
        return False
    # `path.open(mode)` has no file's name before its mode.
    has_name = isinstance(call.func, ast.Name) or len(call.args) > 1
    modes = [*call.args[has_name:][:1], *(e.value for e in call.keywords if e.arg == "mode")]
    is_spread = any(isinstance(each, ast.Starred) for each in call.args)
    return not is_spread and all(_READ_MODE.fullmatch(text_in(each) or "") for each in modes)


def _fed(effects: dict[Site, list[ast.expr]]) -> Iterator[tuple[Site, ast.expr]]:
    for site, own in effects.items():
        for effect in own:
            if called_name(effect) not in _WRITES_TEXT:
                yield site, effect
            elif called_name(effect).startswith("write_") and (path := receiver(effect)):
                yield site, path


def _imported(nodes: Sequence[ast.AST], trusted: set[str]) -> Iterator[str]:
    """The names that are bound to something that may do harm."""
    for node in nodes:
        if isinstance(node, ast.Import):
            for each in node.names:
                if (library := each.name.partition(".")[0]) not in (*trusted, "os"):
                    yield each.asname or library
        elif isinstance(node, ast.ImportFrom):
            is_trusted = node.level or (node.module or "").partition(".")[0] in trusted
            for each in node.names:
                reads = node.module == "os" and each.name in _READING_PARTS_OF_OS
                if is_trusted or reads or node.module == "os.path":
                    if each.name in (*_HARMFUL, "open"):
                        yield each.asname or each.name
                elif each.name == "*":
                    yield from _unbound(nodes)
                else:
                    yield each.asname or each.name


def _unbound(nodes: Sequence[ast.AST]) -> set[str]:
    """Any name that the student does not define may come from a library's `*`."""
    names = [each for each in nodes if isinstance(each, ast.Name)]
    bound = {each.id for each in names if isinstance(each.ctx, ast.Store)}
    bound |= {getattr(each, "name", None) or getattr(each, "arg", "") for each in nodes}
    return {each.id for each in names} - bound - (vars(builtins).keys() - {"open"})
