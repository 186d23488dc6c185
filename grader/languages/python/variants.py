"""One-edit variants of a Python source, made in the text so that each has a small diff."""

import ast
import contextlib
import itertools
import warnings
from collections.abc import Iterator

_Edit = tuple[ast.expr | ast.stmt, str]
"""A node, and the source to put in its place."""

_COMPARISONS: dict[type, tuple[type, ...]] = {
    ast.Eq: (ast.NotEq,),
    ast.NotEq: (ast.Eq,),
    ast.Lt: (ast.LtE, ast.Gt),
    ast.LtE: (ast.Lt, ast.GtE),
    ast.Gt: (ast.GtE, ast.Lt),
    ast.GtE: (ast.Gt, ast.LtE),
    ast.In: (ast.NotIn,),
    ast.NotIn: (ast.In,),
    ast.Is: (ast.IsNot,),
    ast.IsNot: (ast.Is,),
}
_OPERATORS: dict[type, type] = {
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
    ast.Mult: ast.Add,
    ast.Div: ast.FloorDiv,
    ast.FloorDiv: ast.Div,
    ast.Mod: ast.FloorDiv,
    ast.Pow: ast.Mult,
}
_DELETABLE = (ast.Expr, ast.Assign, ast.AugAssign, ast.Raise, ast.Return, ast.Break, ast.Continue)
_NEIGHBOURS = 2


def variants(source: str) -> list[str]:
    """Every variant that compiles and differs from the others by more than layout."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        module = ast.parse(source)
        found = {ast.dump(module): source}
        lines = source.encode().split(b"\n")
        starts = [0, *itertools.accumulate(len(line) + 1 for line in lines)]
        for node, replacement in _Editor(module, source).edits():
            start = starts[node.lineno - 1] + node.col_offset
            end = starts[(node.end_lineno or 0) - 1] + (node.end_col_offset or 0)
            whole = source.encode()
            variant = (whole[:start] + replacement.encode() + whole[end:]).decode()
            with contextlib.suppress(SyntaxError):
                compile(variant, "", "exec", dont_inherit=True)
                found.setdefault(ast.dump(ast.parse(variant)), variant)
    return list(found.values())[1:]


def _behaviour(node: ast.AST) -> Iterator[ast.AST]:
    """The nodes that can affect an answer: not messages, docstrings, annotations or demos."""
    is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    is_demo = isinstance(node, ast.If) and "__main__" in ast.unparse(node.test)
    if is_docstring or is_demo or isinstance(node, ast.JoinedStr | ast.arg):
        return
    yield node
    annotations = (getattr(node, "annotation", None), getattr(node, "returns", None))
    for child in () if isinstance(node, ast.Raise) else ast.iter_child_nodes(node):
        if child not in annotations:
            yield from _behaviour(child)


# Edits that plainly change nothing would only bury the survivors that matter.


def _could_repeat(node: ast.If) -> bool:
    return not node.orelse and not isinstance(node.body[-1], ast.Return | ast.Raise)


def _commutes(node: ast.BinOp) -> bool:
    whole = any(type(getattr(each, "value", None)) is int for each in (node.left, node.right))
    return whole and isinstance(node.op, ast.Add | ast.Mult)


def _unordered(node: ast.AST) -> list[ast.expr]:
    if isinstance(node, ast.Compare) and isinstance(node.ops[0], ast.In | ast.NotIn):
        return node.comparators
    return [node] if isinstance(node, ast.Set) else []


def _beside(item: str, items: list[str]) -> list[str]:
    """Those defined just before and after it, which are the likeliest to be written instead."""
    place = items.index(item)
    return sorted(items, key=lambda other: abs(items.index(other) - place))[1 : 1 + _NEIGHBOURS]


def _like(node: ast.expr, **changes: object) -> str:
    fields = {name: getattr(node, name, None) for name in node._fields}
    changed = type(node)(**(fields | changes))  # type: ignore[arg-type]
    return _bracketed(changed)


def _bracketed(node: ast.expr) -> str:
    loose = isinstance(node, ast.BinOp | ast.BoolOp | ast.IfExp | ast.Compare | ast.UnaryOp)
    return f"({ast.unparse(node)})" if loose else ast.unparse(node)


class _Editor:
    def __init__(self, module: ast.Module, source: str) -> None:
        self.source = source
        self.nodes = list(_behaviour(module))
        functions = [node for node in self.nodes if isinstance(node, ast.FunctionDef)]
        self.arity = {each.name: len(each.args.args) for each in functions if each.name[:2] != "__"}
        self.unordered = {each for node in self.nodes for each in _unordered(node)}
        constants = (node.value for node in self.nodes if isinstance(node, ast.Constant))
        self.strings = list(dict.fromkeys(each for each in constants if isinstance(each, str)))

    def edits(self) -> Iterator[_Edit]:
        for node in self.nodes:
            if isinstance(node, ast.stmt):
                yield from self._statement(node)
            elif isinstance(node, ast.expr):
                yield from ((node, each) for each in self._expression(node))

    def _statement(self, node: ast.stmt) -> Iterator[_Edit]:
        text = ast.get_source_segment(self.source, node) or ""
        if isinstance(node, _DELETABLE):
            yield node, "pass"
        if isinstance(node, ast.If):
            yield from ((node.test, "True"), (node.test, "False"))
        if isinstance(node, ast.If) and _could_repeat(node) and text.startswith("if"):
            yield node, "while" + text[2:]
        if isinstance(node, ast.While):
            yield from ((node, "if" + text[5:]), (node.test, "False"))
        if isinstance(node, ast.AugAssign):
            yield node, f"{ast.unparse(node.target)} = {ast.unparse(node.value)}"

    def _expression(self, node: ast.expr) -> Iterator[str]:
        match node:
            case ast.Constant(value=bool(value)):
                yield repr(not value)
            case ast.Constant(value=int(value)):
                yield from (repr(value + 1), f"({value - 1})")
            case ast.Constant(value=str(value)):
                yield from map(repr, _beside(value, self.strings))
                for at in sorted({0, len(value) // 2, len(value) - 1}) if value else ():
                    yield repr(value[:at] + value[at + 1 :])
            case ast.Compare(ops=ops):
                for at, old in enumerate(ops):
                    for new in _COMPARISONS[type(old)]:
                        yield _like(node, ops=[*ops[:at], new(), *ops[at + 1 :]])
            case ast.BoolOp(op=op, values=operands):
                yield _like(node, op=ast.Or() if isinstance(op, ast.And) else ast.And())
                yield from (_like(node, values=rest) for rest in _each_left_out(operands))
            case ast.BinOp(left=left, op=op, right=right):
                if type(op) in _OPERATORS:
                    yield _like(node, op=_OPERATORS[type(op)]())
                yield _bracketed(left)
                if not _commutes(node):
                    yield _like(node, left=right, right=left)
            case ast.UnaryOp(operand=operand):
                yield _bracketed(operand)
            case ast.IfExp(body=body, orelse=orelse):
                yield from (_bracketed(body), _bracketed(orelse))
            case ast.Tuple(elts=items) | ast.List(elts=items) | ast.Set(elts=items):
                swaps = () if node in self.unordered else _each_swapped(items)
                yield from (_like(node, elts=each) for each in (*_each_left_out(items), *swaps))
            case ast.Dict(keys=keys, values=items):
                for at in range(len(keys)):
                    yield _like(
                        node, keys=keys[:at] + keys[at + 1 :], values=items[:at] + items[at + 1 :]
                    )
            case ast.Call(args=arguments):
                yield from (_like(node, args=changed) for changed in _each_swapped(arguments))
                yield from map(_bracketed, arguments[:1])
            case ast.Name(id=name, ctx=ast.Load()) if name in self.arity:
                yield from self._other_functions(name)
            case ast.Attribute(attr=name, ctx=ast.Load()) if name in self.arity:
                yield from (_like(node, attr=other) for other in self._other_functions(name))

    def _other_functions(self, name: str) -> list[str]:
        return _beside(name, [each for each in self.arity if self.arity[each] == self.arity[name]])


def _each_left_out(items: list[ast.expr]) -> Iterator[list[ast.expr]]:
    return (items[:at] + items[at + 1 :] for at in range(len(items)))


def _each_swapped(items: list[ast.expr]) -> Iterator[list[ast.expr]]:
    return (
        [*items[:at], items[at + 1], items[at], *items[at + 2 :]] for at in range(len(items) - 1)
    )
