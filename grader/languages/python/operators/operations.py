"""Edits to an operator, a constant or the order of two parts."""

import ast
from collections.abc import Iterator
from itertools import combinations, product

from grader.languages.patch import Operator, Patch, Symptom
from grader.languages.python.ingredients import atoms_of, bound_of, style_of
from grader.languages.python.operators.choices import Choices
from grader.languages.python.operators.rewrites import replacing, swapping
from grader.languages.python.sites import Site, called_name, nodes_in, receiver

_SIGNS: dict[type, str] = {
    **{ast.Eq: "==", ast.NotEq: "!=", ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">="},
    **{ast.In: "in", ast.NotIn: "not in", ast.Is: "is", ast.IsNot: "is not"},
    **{ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.FloorDiv: "//", ast.Mod: "%"},
    **{ast.Pow: "**", ast.BitAnd: "&", ast.BitOr: "|", ast.BitXor: "^"},
    **{ast.And: "and", ast.Or: "or"},
}
_RIVALS = (
    *(("<", "<=", ">", ">=", "==", "!="), ("in", "not in"), ("is", "is not"), ("is", "==")),
    *(("is not", "!="), ("+", "-", "*", "/", "//", "%", "**"), ("&", "|", "^"), ("and", "or")),
)
_WRAPPERS = {"int({})": 1, "float({})": 0.8, "[{}]": 0.5, "{}[1:-1]": 0.6, "str({})": 0.2}
_SLICES = ("1:", ":-1", "1:-1", "::-1")
_PARTS = {"{}[0]": 0.4, "{}[1]": 0.4, "{}.lower()": 0.1, "{}[::-1]": 0.1, "-{}": 0.1}


def expression_edits(site: Site, hints: Choices) -> Iterator[Patch]:
    for node, parent in site.parts:
        yield from _operator_edits(site, node)
        yield from _constant_edits(site, hints, node)
        yield from _swaps(site, node)
        yield from _simplified(site, node)
        if getattr(parent, "test", None) is node:
            yield from _condition_edits(site, hints, node)
        elif type(getattr(node, "ctx", ast.Load())) is ast.Load:
            yield from _wrapped(site, hints, node, parent)
    if isinstance(own := site.node, ast.AugAssign):
        yield from _other_signs(site, own.op, own.target, own.value, ("+", "-", "*", ""))
    elif isinstance(own, ast.Assign) and isinstance(own.targets[0], ast.Name | ast.Attribute):
        end = site.file.text.rindex("=", 0, site.file.span(own.value)[0])
        yield Patch(site, Operator.OPERATION, end, end, "+", own.lineno, 0.3)


def _operator_edits(site: Site, node: ast.expr) -> Iterator[Patch]:
    if isinstance(node, ast.Compare):
        for op, left, right in zip(
            node.ops, [node.left, *node.comparators], node.comparators, strict=False
        ):
            yield from _other_signs(site, op, left, right)
    elif isinstance(node, ast.BinOp):
        yield from _other_signs(site, node.op, node.left, node.right)
    elif isinstance(node, ast.BoolOp):
        yield from _other_signs(site, node.op, node.values[0], node.values[1])


def _other_signs(
    site: Site, op: ast.AST, left: ast.expr, right: ast.expr, rivals: tuple[str, ...] = ()
) -> Iterator[Patch]:
    sign = _SIGNS.get(type(op), "?")
    start = site.file.text.find(sign, site.file.span(left)[1], site.file.span(right)[0])
    kind = Operator.OPERATION if isinstance(op, ast.operator) else Operator.CONDITION
    others = rivals or [each for group in _RIVALS if sign in group for each in group]
    for each in (e for e in others if e != sign and start >= 0):
        is_near = each[:1] == sign[0] or len(others) == 2 or {each, sign} == {"+", "-"}
        is_order = (
            kind is Operator.CONDITION and each[0] in "<>" and (style_of(left) or style_of(right))
        )
        fit = 0.02 if is_order else 1 if is_near else 0.4
        yield Patch(site, kind, start, start + len(sign), each, right.lineno, fit)


def _constant_edits(site: Site, hints: Choices, node: ast.expr) -> Iterator[Patch]:
    if style := style_of(node):
        own = ast.unparse(node)
        for token, fit in hints.tokens(style)[:25]:
            if token != own:
                yield replacing(site, node, token, Operator.TOKEN, fit)
    for text in _SLICES if isinstance(node, ast.Slice) else ():
        yield replacing(site, node, text, Operator.CONSTANT, 0.8)
    if not isinstance(node, ast.Constant):
        return
    if type(value := node.value) is int:
        for each, fit in ((value + 1, 1), (value - 1, 1), (value + 2, 0.2), (0, 0.3), (1, 0.3)):
            yield replacing(site, node, str(each), Operator.CONSTANT, fit * (each != value))
        for limit in hints.limits if value > 2 else ():
            yield replacing(site, node, limit, Operator.CONSTANT, 0.8)
        for name in hints.words.locals_at(site)[:8] if isinstance(site.node, ast.AugAssign) else ():
            yield replacing(site, node, f"len({name})", Operator.CONSTANT, 0.6)
    elif type(value) is bool:
        yield replacing(site, node, str(not value), Operator.CONSTANT)
    elif type(value) is str and hints.symptom is Symptom.ANSWERS_WRONGLY:
        for text in ("True", "False", "None", *[value] * value.isdecimal()):
            yield replacing(site, node, text, Operator.CONSTANT, 0.4)
    elif value is None:
        for text in ("[]", '""', "False", *hints.words.locals_at(site)[:8]):
            yield replacing(site, node, text, Operator.CONSTANT, 0.5)


def _swaps(site: Site, node: ast.expr) -> Iterator[Patch]:
    parts: list[ast.expr] = []
    if isinstance(node, ast.Call | ast.Tuple | ast.List):
        parts = node.args if isinstance(node, ast.Call) else node.elts
        # The rows of a table are reordered as a table's are.
        parts = [
            e for e in parts if not style_of(e) and (site.function or type(e) is not ast.Tuple)
        ]
    elif isinstance(node, ast.BinOp):
        parts = [node.left, node.right]
    elif isinstance(node, ast.IfExp):
        parts = [node.body, node.orelse]
    elif isinstance(node, ast.BoolOp):
        parts = node.values
    for one, other in combinations(parts[:5], 2):
        yield swapping(site, one, other, Operator.SWAP, 0.3 if isinstance(node, ast.BoolOp) else 1)


def _simplified(site: Site, node: ast.expr) -> Iterator[Patch]:
    """One of its parts stands for the whole."""
    parts: list[ast.expr] = []
    if isinstance(node, ast.BoolOp):
        joiner = f" {_SIGNS[type(node.op)]} "
        for dropped in node.values:
            kept = (e for e in node.values if e is not dropped)
            texts = (
                f"({site.file.of(e)})" if type(e) is ast.BoolOp else site.file.of(e) for e in kept
            )
            yield replacing(site, node, joiner.join(texts), Operator.CONDITION)
    elif isinstance(node, ast.UnaryOp):
        parts = [node.operand]
    elif isinstance(node, ast.BinOp):
        parts = [node.left, node.right]
    elif isinstance(node, ast.IfExp):
        parts = [node.body, node.orelse]
    elif isinstance(node, ast.Subscript):
        parts = [node.value]
    elif isinstance(node, ast.List | ast.Tuple) and len(node.elts) <= 2:
        parts = node.elts[-1:]
    elif isinstance(node, ast.Call):
        owner = receiver(node)
        parts = [owner] if owner and site.file.of(owner) != "self" else node.args[:2]
        if called_name(node) == "pop" and not node.args:
            yield replacing(site, node, f"{site.file.of(node.func)}(0)", Operator.CONSTANT)
        if called_name(node) == "insert" and node.args[1:]:
            text = f"{site.file.of(node.func)[:-6]}append({site.file.of(node.args[1])})"
            yield replacing(site, node, text, Operator.SWAP)
    kind = Operator.CONDITION if isinstance(node, ast.IfExp | ast.UnaryOp) else Operator.OPERATION
    for each in parts:
        fit = 0.3 if isinstance(node, ast.Subscript) else 0.8
        fit *= 3 if called_name(node) in ("replace", "strip", "lower", "upper") else 1
        yield replacing(site, node, site.file.of(each), kind, fit)


def _wrapped(site: Site, hints: Choices, node: ast.expr, parent: ast.AST) -> Iterator[Patch]:
    if not isinstance(node, ast.Name | ast.Attribute | ast.Call | ast.Subscript) or style_of(node):
        return
    text, is_index = site.file.of(node), node is getattr(parent, "slice", None)
    is_item = node in (parent.args if isinstance(parent, ast.Call) else getattr(parent, "elts", ()))
    is_value = isinstance(parent, ast.Return | ast.Assign)
    if is_index or is_item or isinstance(parent, ast.Slice | ast.Compare):
        is_number = not isinstance(node, ast.Call) and text in hints.words.counters
        for sign in "+-" if is_number else "":
            yield replacing(
                site, node, f"{text} {sign} 1", Operator.CONSTANT, 1.5 if sign == "+" else 0.7
            )
    if is_item and isinstance(node, ast.Name) and called_name(parent) in hints.words.function_names:
        yield replacing(
            site, node, f"{text}[1:]", Operator.CONSTANT, 1 if "[1:]" in site.file.text else 0
        )
    if is_item and isinstance(parent, ast.Tuple) and isinstance(node, ast.Subscript):
        for each in hints.words.unpacked(site)[:2]:
            yield replacing(site, node, each, Operator.VARIABLE, 2)
    if (is_item or is_value) and text != "self":
        # What goes into a node is more often left raw than what goes into a helper.
        share = 0.2 if called_name(parent) in hints.words.function_names else 1
        for form, fit in (_WRAPPERS | _PARTS).items():
            yield replacing(site, node, form.format(text), Operator.OPERATION, fit * share)


def _condition_edits(site: Site, hints: Choices, test: ast.expr) -> Iterator[Patch]:
    whole = site.file.of(test)
    tight = f"({whole})" if isinstance(test, ast.BoolOp | ast.IfExp | ast.NamedExpr) else whole
    yield replacing(site, test, f"not {tight}", Operator.CONDITION, 0.4)
    for atom in atoms_of(test):
        own = site.file.of(atom)
        if isinstance(atom, ast.Name | ast.Attribute):
            # 0 and "" are false too.
            yield replacing(site, atom, f"{own} is not None", Operator.CONDITION, 0.8)
        for bound in dict.fromkeys(
            filter(
                None, (bound_of(site.file, e) for e in nodes_in(atom) if isinstance(e, ast.expr))
            )
        ):
            yield replacing(site, test, f"{bound} and {tight}", Operator.BOUNDS)
            yield replacing(site, test, f"not {bound} or {whole}", Operator.BOUNDS, 0.8)
            yield replacing(site, atom, f"({bound} and {own})", Operator.BOUNDS, 0.5)
    for other, fit in hints.filled(hints.words.ends, site):
        yield replacing(site, test, f"{other} and {tight}", Operator.BOUNDS, 0.6 * fit)
        yield replacing(site, test, f"not ({other}) or {whole}", Operator.BOUNDS, 0.4 * fit)
    # A helper compares the next token with the one that it is given.
    given = site.functions[-1].args.args[-1:] if site.function in hints.words.helpers else []
    for idiom in (e for each in hints.words.tests[:3] for e in hints.words.adapted(each, site)):
        for each, form in product(given, ("not ({})", "{}")):
            text = form.format(idiom.before + each.arg + idiom.after)
            yield replacing(site, test, text, Operator.CONDITION)
    for other, fit in hints.filled(hints.words.tests, site):
        yield replacing(site, test, other, Operator.CONDITION, 0.4 * fit)
        yield replacing(site, test, f"not ({other})", Operator.CONDITION, 0.3 * fit)
        yield replacing(site, test, f"{whole} or {other}", Operator.ENTRY_ADDED, 0.3 * fit)
        yield replacing(site, test, f"{tight} and not ({other})", Operator.CONDITION, 0.3 * fit)
        yield replacing(site, test, f"{tight} and {other}", Operator.CONDITION, 0.15 * fit)
