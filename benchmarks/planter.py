"""Plants one slip in a right solution. It shares no code with rdgrade, whose mends it judges."""

import ast
import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass

Change = tuple[ast.expr | ast.stmt, str]
"""A node, and the text that takes its place."""

_OTHER_SIGN = {
    **{ast.Eq: "!=", ast.NotEq: "==", ast.Lt: "<=", ast.LtE: "<", ast.Gt: ">=", ast.GtE: ">"},
    **{ast.In: "not in", ast.NotIn: "in", ast.Is: "is not", ast.IsNot: "is"},
    **{ast.Add: "-", ast.Sub: "+", ast.Mult: "+", ast.Div: "*", ast.And: "or", ast.Or: "and"},
}


@dataclass(frozen=True)
class Slip:
    kind: str
    source: str
    lines: range


class Planter:
    def __init__(self, source: str, chance: random.Random) -> None:
        self.source, self.chance, self.tree = source, chance, ast.parse(source)
        self.functions = [e for e in ast.walk(self.tree) if isinstance(e, ast.FunctionDef)]
        self.kinds: list[Callable[[ast.AST], Iterator[Change]]] = [
            *(self.statement_lost, self.other_sign, self.other_number, self.other_text),
            *(self.other_function, self.other_variable, self.misspelt, self.swapped),
            *(self.if_for_while, self.negated, self.return_lost, self.stray_comma),
            *(self.call_lost, self.item_lost),
        ]

    def plant(self) -> Slip:
        while True:
            kind = self.chance.choice(self.kinds)
            if not (changes := [e for node in ast.walk(self.tree) for e in kind(node)]):
                continue
            node, new = self.chance.choice(changes)
            lines = self.source.encode().split(b"\n")
            before = [*lines[: node.lineno - 1], lines[node.lineno - 1][: node.col_offset]]
            after = [lines[node.end_lineno - 1][node.end_col_offset :], *lines[node.end_lineno :]]
            source = (b"\n".join(before) + new.encode() + b"\n".join(after)).decode()
            try:
                compile(source, "", "exec")
            except SyntaxError:
                continue
            last = node.lineno if isinstance(node, ast.While) else node.lineno + new.count("\n")
            return Slip(kind.__name__, source, range(node.lineno, last + 1))

    def _text(self, node: ast.AST) -> str:
        return ast.get_source_segment(self.source, node) or ""

    def statement_lost(self, node: ast.AST) -> Iterator[Change]:
        is_a_check = isinstance(node, ast.If) and isinstance(node.body[0], ast.Raise)
        if isinstance(node, ast.Expr | ast.Assign | ast.AugAssign | ast.Raise) or is_a_check:
            yield node, self.chance.choice(["", "pass"])

    def other_sign(self, node: ast.AST) -> Iterator[Change]:
        match node:
            case (
                ast.Compare(left, [sign], [right])
                | ast.BinOp(left, sign, right)
                | ast.BoolOp(sign, [left, right])
            ) if type(sign) in _OTHER_SIGN:
                yield node, f"{self._text(left)} {_OTHER_SIGN[type(sign)]} {self._text(right)}"

    def other_number(self, node: ast.AST) -> Iterator[Change]:
        if isinstance(node, ast.Constant) and type(node.value) is int:
            yield node, str(node.value + self.chance.choice([-1, 1]))
        elif isinstance(node, ast.Constant) and type(node.value) is bool:
            yield node, str(not node.value)

    def other_text(self, node: ast.AST) -> Iterator[Change]:
        if _is_a_word(node):
            yield (
                node,
                repr(self.chance.choice(list(filter(_is_a_word, ast.walk(self.tree)))).value),
            )

    def other_function(self, node: ast.AST) -> Iterator[Change]:
        if isinstance(node, ast.Call):
            owner, dot, name = self._text(node.func).rpartition(".")
            counts = {each.name: len(each.args.args) for each in self.functions}
            if others := [e for e in counts if counts[e] == counts.get(name) and e != name]:
                yield node.func, owner + dot + self.chance.choice(others)

    def other_variable(self, node: ast.AST) -> Iterator[Change]:
        if isinstance(node, ast.FunctionDef):
            names = [each for each in ast.walk(node) if isinstance(each, ast.Name)]
            own = sorted({each.id for each in names if isinstance(each.ctx, ast.Store)})
            yield from ((each, self.chance.choice(own)) for each in names if each.id in own)

    def misspelt(self, node: ast.AST) -> Iterator[Change]:
        if isinstance(node, ast.Name | ast.Attribute) and isinstance(node.ctx, ast.Load):
            yield node, self._text(node) + "s"

    def swapped(self, node: ast.AST) -> Iterator[Change]:
        match node:
            case ast.Call(function, [*first, one, other], []):
                parts = map(self._text, [*first, other, one])
                yield node, f"{self._text(function)}({', '.join(parts)})"
            case ast.Tuple([*first, one, other]):
                yield node, f"({', '.join(map(self._text, [*first, other, one]))})"

    def if_for_while(self, node: ast.AST) -> Iterator[Change]:
        if isinstance(node, ast.While):
            yield node, self._text(node).replace("while", "if", 1)

    def negated(self, node: ast.AST) -> Iterator[Change]:
        if isinstance(node, ast.If | ast.While):
            yield node.test, f"not ({self._text(node.test)})"

    def return_lost(self, node: ast.AST) -> Iterator[Change]:
        if isinstance(node, ast.Return) and node.value:
            yield node, self._text(node.value)

    def stray_comma(self, node: ast.AST) -> Iterator[Change]:
        if isinstance(node, ast.Return | ast.Assign) and node.value:
            part = self.chance.choice([node.value, *getattr(node, "targets", ())])
            yield part, f"({self._text(part)},)"

    def call_lost(self, node: ast.AST) -> Iterator[Change]:
        """As `text` for `int(text)`, or `peek` for `peek()`."""
        if isinstance(node, ast.Call) and len(node.args) <= 1:
            yield node, self._text(node.args[0] if node.args else node.func)

    def item_lost(self, node: ast.AST) -> Iterator[Change]:
        if isinstance(node, ast.Tuple | ast.List | ast.Set) and node.elts[1:]:
            kept = list(map(self._text, node.elts))
            del kept[self.chance.randrange(len(kept))]
            ends = {ast.Tuple: "()", ast.List: "[]", ast.Set: "{}"}[type(node)]
            yield node, f"{ends[0]}{', '.join(kept)},{ends[1]}"


def _is_a_word(node: ast.AST) -> bool:
    is_text = isinstance(node, ast.Constant) and isinstance(node.value, str)
    return is_text and 0 < len(node.value) < 12 and " " not in node.value
