"""A student's file as statements, and the text that each part of it spans."""

import ast
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import accumulate

Function = ast.FunctionDef | ast.AsyncFunctionDef
Located = ast.expr | ast.stmt | ast.excepthandler

_LINES_FOR_A_UNIT_OF_WORK = 25
_CHARACTERS_A_LINE = 40
_WORK_OF_A_RELOAD = 4
_SHOWN_TO_PEOPLE = ("print", "write", "debug", "info", "warning")


class SourceFile:
    def __init__(self, name: str, text: str, tree: ast.Module) -> None:
        self.name, self.text, self.tree = name, text, tree
        self.lines = text.split("\n")
        self.starts = [0, *accumulate(len(line) + 1 for line in self.lines)]
        self.sites = list(self._sites(tree, (), ()))

    def offset(self, line: int, column: int) -> int:
        """`ast` counts columns in bytes of UTF-8."""
        text = self.lines[line - 1]
        return self.starts[line - 1] + (
            column if text.isascii() else len(text.encode()[:column].decode(errors="ignore"))
        )

    def span(self, node: Located) -> tuple[int, int]:
        end = self.offset(node.end_lineno or node.lineno, node.end_col_offset or 0)
        return self.offset(node.lineno, node.col_offset), end

    def of(self, node: Located) -> str:
        return self.text[slice(*self.span(node))]

    def _sites(
        self,
        holder: ast.AST,
        functions: tuple[Function, ...],
        classes: tuple[str, ...],
        parent: "Site | None" = None,
    ) -> Iterator["Site"]:
        for block in _blocks(holder):
            for index, node in enumerate(block):
                if isinstance(node, Function):
                    yield from self._sites(node, (*functions, node), classes)
                elif isinstance(node, ast.ClassDef):
                    own = classes if functions else (*classes, node.name)
                    yield from self._sites(node, functions, own)
                elif not _is_inert(node):
                    yield (
                        site := Site(self, node, block, index, holder, parent, functions, classes)
                    )
                    yield from self._sites(node, functions, classes, site)


@dataclass(frozen=True, eq=False)
class Site:
    """One statement. Of an `if` or a loop, only the first line belongs to it."""

    file: SourceFile
    node: ast.stmt
    block: list[ast.stmt]
    index: int
    holder: ast.AST
    parent: "Site | None"
    functions: tuple[Function, ...]
    """Those around it, the outermost first."""
    classes: tuple[str, ...]

    @property
    def function(self) -> Function | None:
        return self.functions[-1] if self.functions else None

    @cached_property
    def heads(self) -> list[ast.expr]:
        own = [each for each in ast.iter_child_nodes(self.node) if isinstance(each, ast.expr)]
        if isinstance(self.node, ast.Match):
            patterns = (e for case in self.node.cases for e in nodes_in(case.pattern))
            own += [each.value for each in patterns if isinstance(each, ast.MatchValue)]
        if isinstance(self.node, ast.AnnAssign):
            own.remove(self.node.annotation)
        return own

    @cached_property
    def lines(self) -> range:
        last = max((each.end_lineno or 0 for each in self.heads), default=self.node.lineno)
        return range(self.node.lineno, last + 1)

    @cached_property
    def parts(self) -> list[tuple[ast.expr, ast.AST]]:
        """Each expression with its parent, but for those that only make up a message."""
        found: list[tuple[ast.expr, ast.AST]] = [(each, self.node) for each in self.heads]
        for node, parent in found:
            is_message = isinstance(node, ast.Call) and (
                isinstance(parent, ast.Raise) or called_name(node) in _SHOWN_TO_PEOPLE
            )
            # Before Python 3.12, the parts of an f-string do not know their places.
            if not is_message and not isinstance(node, ast.JoinedStr):
                found += ((each, node) for each in _inner_expressions(node))
        return found

    @cached_property
    def names(self) -> set[str]:
        """Of the variables and attributes that it mentions."""
        return {name for each in self.heads for name in names_in(each)}

    @property
    def extent(self) -> range:
        return range(self.node.lineno, (self.node.end_lineno or 0) + 1)

    @property
    def condition(self) -> "Site | None":
        return None if self.index else self.parent

    @property
    def defines(self) -> set[str]:
        if isinstance(self.node, ast.Assign):
            return set(map(last_name, self.node.targets))
        has_one = isinstance(self.node, ast.AnnAssign | ast.AugAssign)
        return {last_name(self.heads[0])} if has_one else set()

    @property
    def words(self) -> set[str]:
        return {word for node, _ in self.parts for word in (text_in(node) or "").split()}

    @property
    def tests(self) -> bool:
        return hasattr(self.node, "test")

    @property
    def returns(self) -> bool:
        return isinstance(self.node, ast.Return)

    @cached_property
    def work(self) -> int:
        lines, functions = self.file.lines, self.functions
        if functions:
            lines = lines[functions[0].lineno : functions[0].end_lineno]
        size = max(len(lines), sum(map(len, lines)) // _CHARACTERS_A_LINE)
        return (1 if functions else _WORK_OF_A_RELOAD) + size // _LINES_FOR_A_UNIT_OF_WORK

    @property
    def only_refuses(self) -> bool:
        """Whether it is a `raise`, or the `if` before one."""
        node = self.node
        return isinstance(node.body[0] if isinstance(node, ast.If) else node, ast.Raise)

    @property
    def text(self) -> str:
        return self.file.of(self.node)

    @cached_property
    def indent(self) -> str | None:
        """None where it does not start its line, or is an `elif`."""
        start = self.file.span(self.node)[0]
        before = self.file.text[self.file.starts[self.node.lineno - 1] : start]
        return None if before.strip() or self.is_elif else before

    @property
    def is_elif(self) -> bool:
        return self.file.text.startswith("elif", self.file.span(self.node)[0])

    @property
    def following(self) -> ast.stmt | None:
        return next(iter(self.block[self.index + 1 :]), None)


def as_site(statement: object) -> Site:
    """A statement that comes back through the seam is one that this language gave."""
    assert isinstance(statement, Site)
    return statement


def called_name(node: ast.AST) -> str:
    return last_name(node.func) if isinstance(node, ast.Call) else ""


def receiver(node: ast.AST) -> ast.expr | None:
    """The `tokens` of `tokens.pop()`."""
    is_a_method = isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute)
    return node.func.value if is_a_method else None  # type: ignore[attr-defined]


def last_name(node: ast.AST) -> str:
    if isinstance(node, ast.Attribute):
        return node.attr
    return node.id if isinstance(node, ast.Name) else ""


@lru_cache(maxsize=4096)
def nodes_in(node: ast.AST) -> tuple[ast.AST, ...]:
    """`ast.walk` is slow, and the same statements are walked for each edit."""
    return tuple(ast.walk(node))


def names_in(node: ast.AST) -> set[str]:
    return set(filter(None, map(last_name, nodes_in(node))))


def variables_in(node: ast.AST) -> set[str]:
    return {each.id for each in nodes_in(node) if isinstance(each, ast.Name)}


def text_in(node: ast.AST) -> str | None:
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else None


def _inner_expressions(node: ast.AST) -> Iterator[ast.expr]:
    for each in ast.iter_child_nodes(node):
        if isinstance(each, ast.expr):
            yield each
        elif isinstance(each, ast.keyword | ast.comprehension):
            yield from _inner_expressions(each)


def _blocks(node: ast.AST) -> Iterator[list[ast.stmt]]:
    yield getattr(node, "body", [])
    for each in (*getattr(node, "handlers", ()), *getattr(node, "cases", ())):
        yield each.body
    yield from (getattr(node, name, []) for name in ("orelse", "finalbody"))


def _is_inert(node: ast.stmt) -> bool:
    is_docstring = isinstance(node, ast.Expr) and text_in(node.value) is not None
    return is_docstring or isinstance(node, ast.Import | ast.ImportFrom | ast.Global | ast.Nonlocal)
