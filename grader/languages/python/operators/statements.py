"""Edits that change, drop, move or copy one statement."""

import ast
import textwrap
from collections.abc import Iterator

from grader.languages.patch import Operator, Patch
from grader.languages.python.ingredients import style_of
from grader.languages.python.operators.choices import Choices
from grader.languages.python.operators.rewrites import inserting, replacing, rewriting, swapping
from grader.languages.python.sites import (
    Site,
    called_name,
    last_name,
    nodes_in,
    receiver,
    variables_in,
)

LEAVES = ast.Return | ast.Raise | ast.Break | ast.Continue
_LONGEST_BRANCH = 6
_STATEMENTS_COPIED = 12


def statement_edits(site: Site, hints: Choices) -> Iterator[Patch]:
    node = site.node
    if not site.function:
        return
    yield from _loop_edits(site, hints)
    yield from _made_global(site, hints)
    yield from _dropped(site)
    yield from _results_kept(site, hints)
    yield from _results_paired(site, hints)
    if isinstance(node, ast.If):
        yield from _branches_added(site, hints, node)
        yield from _branches_reordered(site, hints, node)
    if site.indent is not None:
        yield from _copies(site, hints)
        yield from _moved(site)
    if isinstance(node, ast.Break | ast.Continue):
        for each in ("break", "continue"):
            yield replacing(site, node, each, Operator.CONDITION, 0.5)


def reset_edits(site: Site, hints: Choices) -> Iterator[Patch]:
    """Statements that clear, as a function starts, what an earlier call may have left."""
    function, words, of = site.function, hints.words, site.file.of
    earlier = site.block[: site.index]
    if not function or site.holder is not function or site.indent is None:
        return
    if any(not isinstance(each, ast.Global | ast.Expr) for each in earlier):
        return
    given = zip(function.args.args[::-1], function.args.defaults[::-1], strict=False)
    found = [f"{name.arg} = {of(default)}" for name, default in given]
    found += (f"{each} = 0" for each in words.counters_at(site))
    for node, _ in (part for each in words.sites for part in each.parts):
        holder = receiver(node) if called_name(node) in ("append", "extend") else None
        if holder and variables_in(holder) <= words.in_scope(site):
            found += (f"{ast.unparse(holder)} = []", f"{ast.unparse(holder)}.clear()")
    tops = (e for e in words.sites if not e.functions and isinstance(e.node, ast.Assign))
    found += (each.text for each in tops if each.names & words.declared and len(each.lines) == 1)
    yield from (inserting(site, each, Operator.COPIED) for each in found)
    yield from _made_global(site, hints)


def _made_global(site: Site, hints: Choices) -> Iterator[Patch]:
    """A function sets a variable of its own, where it means the file's."""
    words, start = hints.words, site.block[: site.index]
    if site.holder is site.function and all(type(e) in (ast.Global, ast.Expr) for e in start):
        word = "global" if len(site.functions) == 1 else "nonlocal"
        outer = {*words.globals[site.file], *words.declared, *hints.outcome.message.split("'")}
        for each in words.locals_at(site) if site.indent is not None else ():
            if each in outer:
                yield inserting(site, f"{word} {each}", Operator.COPIED, 2)


def _keyword(site: Site, old: str, new: str, kind: Operator) -> Patch:
    start = site.file.span(site.node)[0]
    return Patch(site, kind, start, start + len(old), new, site.node.lineno, 1)


def _loop_edits(site: Site, hints: Choices) -> Iterator[Patch]:
    node, of = site.node, site.file.of
    if isinstance(node, ast.While):
        yield _keyword(site, "while", "if", Operator.WHILE_TO_IF)
    if not isinstance(node, ast.If) or node.orelse or site.is_elif or not site.function:
        return
    last, after = node.body[-1], site.following
    if not isinstance(last, LEAVES):
        yield _keyword(site, "if", "while", Operator.IF_TO_WHILE)
    changes: list[tuple[ast.stmt | ast.expr, str]] = []
    if (
        isinstance(last, ast.Return)
        and last.value
        and isinstance(after, ast.Return)
        and after.value
    ):
        changes.append((last, f"{of(after.value)} = {of(last.value)}"))
    elif isinstance(last, LEAVES):
        return
    whole = rewriting(site, [(node, site.text)], Operator.RECURSION_TO_LOOP, 1)
    body = rewriting(site, changes, whole.kind, 1) if changes else whole
    text = "while" + (site.file.text[whole.start : body.start] + body.new)[len("if") :]
    if changes:
        yield whole._replace(new=text, kind=Operator.IF_TO_WHILE)
    earlier = (called_name(e) for each in site.block[: site.index] for e in nodes_in(each))
    operand = next((each for each in earlier if each in hints.words.function_names), None)
    if operand and f"{site.function.name}(" in text:
        yield whole._replace(new=text.replace(f"{site.function.name}(", f"{operand}("))


def _dropped(site: Site) -> Iterator[Patch]:
    node, file = site.node, site.file
    start, end = file.span(node)
    if isinstance(node, ast.If) and node.orelse:
        # Only this branch goes.
        if file.text.startswith("elif", rest := file.span(node.orelse[0])[0]):
            skipped = 0 if site.is_elif else len("el")
            yield Patch(site, Operator.DELETED, start, rest + skipped, "", node.lineno, 0.8)
        else:
            yield replacing(site, node.test, "False", Operator.DELETED, 0.6)
            last = node.orelse[0].lineno
            yield Patch(site, Operator.DELETED, file.span(node.body[-1])[1], end, "", last, 0.4)
    elif site.is_elif or (site.indent is not None and len(site.block) > 1):
        first = file.starts[node.lineno - 1] - 1
        fit = 0.3 if isinstance(node, ast.Assign | ast.Return | ast.Raise) else 1
        yield Patch(site, Operator.DELETED, first, end, "", node.lineno, fit)
    elif not isinstance(node, ast.Pass):
        yield replacing(site, node, "pass", Operator.DELETED, 0.5)
    if isinstance(node, ast.If | ast.Try) and site.indent is not None:
        fit = 1 if isinstance(node, ast.Try) else 0.5
        yield replacing(
            site, node, _reindented(site, node.body, site.indent), Operator.DELETED, fit
        )


def _reindented(site: Site, block: list[ast.stmt], indent: str) -> str:
    lines = site.file.lines[block[0].lineno - 1 : block[-1].end_lineno]
    return textwrap.indent(textwrap.dedent("\n".join(lines)), indent).lstrip()


def _moved(site: Site) -> Iterator[Patch]:
    node, after = site.node, site.following
    if after and not isinstance(after, ast.Return):
        yield swapping(site, node, after, Operator.SWAP, 0.6)
    body = getattr(node, "body", [])
    if isinstance(node, ast.If | ast.While | ast.For) and not node.orelse:
        # A line that is indented too far, or not far enough.
        inner = site.file.lines[body[0].lineno - 1][: body[0].col_offset]
        for moved, indent in ((body[-1], site.indent), (after, inner)):
            if moved and moved.lineno == moved.end_lineno and not (indent or "").strip():
                start, end = site.file.starts[moved.lineno - 1], site.file.span(moved)[0]
                yield Patch(site, Operator.SWAP, start, end, indent or "", moved.lineno, 0.7)


def _results_kept(site: Site, hints: Choices) -> Iterator[Patch]:
    node, text = site.node, site.text
    variables = [each for each in hints.words.locals_at(site) if each != "self"]
    if isinstance(node, ast.Expr):
        is_rule = called_name(node.value) in hints.words.function_names
        fit = 1 if not site.following or not isinstance(node.value, ast.Call) else 0.4
        yield replacing(site, node, f"return {text}", Operator.RETURN, fit)
        for each in variables[:8]:
            yield replacing(
                site, node, f"{each} = {text}", Operator.RETURN, 0.3 if is_rule else 0.5
            )
        for each in variables[:8] if is_rule else ():
            yield replacing(site, node, f"{each}.append({text})", Operator.RETURN, 0.15)
    elif isinstance(node, ast.Return):
        returned = (e.value for e in nodes_in(site.functions[-1]) if isinstance(e, ast.Return))
        for each in variables[:8] if not node.value else ():
            yield replacing(site, node, f"return {each}", Operator.RETURN)
        is_last_in_a_loop = isinstance(site.holder, ast.While) and not site.following
        for kept in returned if is_last_in_a_loop and node.value else ():
            if kept and node.value and kept is not node.value:
                new = f"{site.file.of(kept)} = {site.file.of(node.value)}"
                yield replacing(site, node, new, Operator.IF_TO_WHILE)
    if not site.following and not isinstance(node, LEAVES) and site.indent is not None:
        share = 1 if site.holder is site.function else 0.3
        for each in variables[:8]:
            yield inserting(site, f"return {each}", Operator.RETURN, share, after=True)
        for each in ("continue", "break", "return True") if share < 1 else ("return True",):
            yield inserting(site, each, Operator.COPIED, 0.3, after=True)


def _results_paired(site: Site, hints: Choices) -> Iterator[Patch]:
    """In code that returns pairs, such as a tree and the rest, one half is left out."""
    node, words = site.node, hints.words
    half = node.targets[0] if isinstance(node, ast.Assign) else getattr(node, "value", None)
    if not half or not isinstance(node, ast.Assign | ast.Return) or not words.unpacks_results:
        return
    parts = half.elts if isinstance(half, ast.Tuple) else [half]
    if len(parts) == 1:
        own = site.file.of(parts[0])
        others = dict.fromkeys([*words.unpacked(site), *words.locals_at(site)])
        for each in [e for e in others if e not in (own, "self")][:8]:
            yield replacing(site, half, f"{own}, {each}", Operator.RETURN, 0.5)
            yield replacing(site, half, f"{each}, {own}", Operator.RETURN, 0.3)


def _copies(site: Site, hints: Choices) -> Iterator[Patch]:
    words = hints.words
    assert site.function
    own = site.file.of(site.function)
    found: list[tuple[str, float]] = []
    for idiom, count in words.simple_statements.most_common():
        if words.adapted(idiom, site) == [idiom]:
            share = min(0.25 * count + 0.25 * (idiom.before in own), 1)
            found += ((text, fit * share) for text, fit in hints.filled([idiom], site))
    found = sorted(found, key=lambda each: -each[1])[:_STATEMENTS_COPIED]
    # The step that moves on may be the very one that is missing.
    found += ((f"{each} += 1", 0.5) for each in words.counters_at(site)[:3])
    for text, fit in found:
        yield inserting(site, text, Operator.COPIED, fit)
        if isinstance(site.node, ast.Assign | ast.AugAssign | ast.Expr | ast.Pass):
            yield replacing(site, site.node, text, Operator.COPIED, 0.5 * fit)
        if not site.following and not isinstance(site.node, LEAVES):
            yield inserting(site, text, Operator.COPIED, fit, after=True)


def _tested_tokens(test: ast.expr) -> list[ast.expr]:
    return [each for each in nodes_in(test) if isinstance(each, ast.expr) and style_of(each)]


def _branches_added(site: Site, hints: Choices, node: ast.If) -> Iterator[Patch]:
    """A copy of this branch, for another token and with another label."""
    tested, last = _tested_tokens(node.test), node.body[-1]
    if len(tested) != 1 or (last.end_lineno or 0) - node.lineno > _LONGEST_BRANCH:
        return
    file, (start, _) = site.file, site.file.span(node)
    indent = file.text[file.starts[node.lineno - 1] : start]
    branch, old = file.text[start : file.span(last)[1]], file.of(tested[0])
    classes = {each.name for each in hints.words.classes}
    inner = (e for each in node.body for e in nodes_in(each) if isinstance(e, ast.expr))
    labels = [file.of(e) for e in inner if style_of(e) or last_name(e) in classes]
    joiner = f"\n{indent}" + "el" * (not site.is_elif and not isinstance(last, LEAVES))
    for token, fit in hints.likely_tokens(style_of(tested[0])) if not indent.strip() else ():
        copy = branch.replace(old, token)
        copies = {copy: 0.6}
        for label in (each for each in labels[:3] if each != old):
            is_text = label[0] in "\"'"
            for new in hints.labels[:3]:
                copies[copy.replace(label, repr(new) if is_text else new)] = 1
            for new, _ in hints.likely_tokens(label.rpartition(".")[0] + ".")[:2]:
                copies[copy.replace(label, new)] = 1
        for text, share in copies.items() if token != ast.unparse(tested[0]) else ():
            yield Patch(
                site, Operator.BRANCH, start, start, text + joiner, node.lineno, fit * share
            )


def _branches_reordered(site: Site, hints: Choices, node: ast.If) -> Iterator[Patch]:
    """As where `<` is tried before `<=`."""
    chain, later = node.orelse, []
    while len(chain) == 1 and isinstance(chain[0], ast.If):
        later.append(chain[0])
        chain = chain[0].orelse
    later += (each for each in site.block[site.index + 1 :] if isinstance(each, ast.If))

    def parts(branch: ast.If) -> tuple[int, int]:
        return site.file.span(branch.test)[0], site.file.span(branch.body[-1])[1]

    text, (start, end) = site.file.text, parts(node)
    for other in later[:12]:
        first, last = parts(other)
        fit = max(map(hints.fit_of, _tested_tokens(other.test)), default=0.3)
        new = text[first:last] + text[end:first] + text[start:end]
        yield Patch(site, Operator.REORDERED, start, last, new, node.lineno, max(fit, 0.1))
