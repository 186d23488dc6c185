"""Edits that look at a token, or at the end of the input, with the student's own helpers."""

import ast
from collections.abc import Iterator
from itertools import product

from grader.languages.hints import END
from grader.languages.patch import Operator, Patch
from grader.languages.python.ingredients import Idiom, bound_of, renaming
from grader.languages.python.operators.choices import Choices
from grader.languages.python.operators.rewrites import inserting, replacing
from grader.languages.python.operators.statements import LEAVES
from grader.languages.python.sites import Site, called_name, nodes_in, receiver

_NOTHING = ("None", '""')


def check_edits(site: Site, hints: Choices) -> Iterator[Patch]:
    refusal = hints.words.refusal(site)
    if not site.function or not refusal:
        return
    yield from _errors_raised(site, hints, refusal)
    yield from _steps_checked(site, hints)
    yield from _indices_checked(site, hints, refusal)
    if site.indent is None:
        return
    yield from _made_optional(site, hints)
    is_last = not site.following and not isinstance(site.node, LEAVES)
    for text, fit in _guards(site, hints, refusal):
        yield inserting(site, text, Operator.CHECK, fit)
        if is_last:
            yield inserting(site, text, Operator.CHECK, fit, after=True)
    yield from _checked_before_returning(site, hints, refusal)
    if site.function in hints.words.lexer:
        yield from _characters_checked(site, hints, refusal)


def _guard(condition: str, refusal: str) -> str:
    return f"if {condition}:\n    {refusal}"


def _guards(site: Site, hints: Choices, refusal: str) -> Iterator[tuple[str, float]]:
    words, at_end = hints.words, hints.symbols.get(END, 0.02)
    for call, fit in hints.filled(words.checks[:2], site):
        yield call, fit
        for each in words.unpacked(site)[:1]:
            yield f"{each} = {call}", fit
    for test, fit in hints.filled(words.tests, site):
        yield _guard(f"not ({test})", refusal), 0.7 * fit
        yield _guard(test, refusal), 0.6 * fit
    for test, fit in hints.filled(words.ends, site):
        yield _guard(test, refusal), at_end * fit
        yield _guard(f"not ({test})", refusal), (0.5 if hints.ends_too_soon else 0.03) * fit
    variables = [each for each in words.locals_at(site) if each != "self"]
    for rest in words.unpacked(site)[:2]:
        yield _guard(rest, refusal), at_end
        for each in variables[:4]:
            yield _guard(f"{rest} < len({each})", refusal), at_end * (each != rest)
    for each in variables[:6]:
        yield _guard(each, refusal), 0.3 * at_end
        yield _guard(f"not {each}", refusal), 0.1


def _checked_before_returning(site: Site, hints: Choices, refusal: str) -> Iterator[Patch]:
    """`return self.expr()` has no place after the call, so one is made."""
    node, of, words = site.node, site.file.of, hints.words
    if not isinstance(node, ast.Return) or not node.value:
        return
    called = (e for e, _ in site.parts if called_name(e) in words.function_names)
    if not (call := next(called, None)):
        return
    lines, guards = [f"result = {of(node.value)}"], list(_guards(site, hints, refusal))
    if isinstance(node.value, ast.Subscript) and node.value.value is call:
        lines = [f"result, rest = {of(call)}"]
        sizes = (f"rest < len({each})" for each in words.locals_at(site)[:4])
        guards = [(_guard(each, refusal), hints.symbols.get(END, 0)) for each in ("rest", *sizes)]
    elif isinstance(maker := receiver(call), ast.Call):
        lines = [f"parser = {of(maker)}", lines[0].replace(of(maker), "parser")]
        guards = []
        for idioms, form in ((words.checks, "{}"), (words.tests, "not ({})"), (words.ends, "{}")):
            for text, fit in hints.filled([renaming(e, "self", "parser") for e in idioms], site):
                own = text if idioms is words.checks else _guard(form.format(text), refusal)
                guards.append((own, fit))
    for text, fit in guards:
        new = "\n".join([*lines, text, "return result"]).replace("\n", f"\n{site.indent}")
        yield replacing(site, node, new, Operator.CHECK, 0.8 * fit)


def _characters_checked(site: Site, hints: Choices, refusal: str) -> Iterator[Patch]:
    """A lexer's last branch takes any character, or a branch takes only one of several."""
    holder, of = site.holder, site.file.of
    if not isinstance(holder, ast.If):
        return
    read = (e for e in nodes_in(holder.test) if isinstance(e, ast.Subscript | ast.Name))
    looked_at = [of(e) for e in read if isinstance(e, ast.Subscript) or len(e.id) < 5][:2]
    if site.block is holder.orelse and not site.index:
        signs = "".join(e.text for e in hints.grammar.tokens if len(e.text) == 1)
        looked_at += (f"{text}[{at}]" for text, at in hints.words.cursors_at(site))
        for character, allowed in product(looked_at, (" \t\n", " \t", " ", signs)):
            yield inserting(
                site, _guard(f"{character} not in {allowed!r}", refusal), Operator.RAISE
            )
    elif site.block is holder.body:
        cursors, counters = hints.words.cursors_at(site), hints.words.counters_at(site)
        for (text, at), counter in product(cursors, counters):
            tests = {of(holder.test).replace(e, f"{text}[{counter}]") for e in looked_at[:1]}
            tests.add(of(holder.test).replace(f"{text}[{at}]", f"{text}[{counter}]"))
            for test in sorted(each for each in tests if f"{text}[{counter}]" in each):
                loop = f"while {counter} < len({text}) and ({test}):\n    {counter} += 1"
                yield inserting(site, loop, Operator.PATTERN)
                if not site.following:
                    yield inserting(site, loop, Operator.PATTERN, after=True)


def _errors_raised(site: Site, hints: Choices, refusal: str) -> Iterator[Patch]:
    node, file = site.node, site.file
    value = getattr(node, "value", None)
    if isinstance(node, ast.Expr | ast.Return) and value and _makes_an_error(value, hints):
        yield replacing(site, node, f"raise {file.of(value)}", Operator.RAISE, 3)
    if isinstance(node, ast.Raise) and isinstance(node.exc, ast.Call):
        for each in hints.words.rejection.raises:
            yield replacing(
                site, node.exc.func, each, Operator.RAISE, file.of(node.exc.func) != each
            )
    elif not hasattr(node, "body") and not isinstance(node, ast.Match):
        gives_up = isinstance(node, ast.Pass | ast.Continue) or "print" in site.names
        gives_up |= isinstance(node, ast.Return) and not site.names
        is_alone = len(site.block) == 1 and site.holder is not site.function
        yield replacing(
            site, node, refusal, Operator.RAISE, 1 if gives_up else 0.6 if is_alone else 0.2
        )
    indent = file.text[file.starts[node.lineno - 1] : file.span(node)[0]]
    end = file.starts[node.end_lineno or node.lineno] - 1
    if isinstance(node, ast.If | ast.For) and not node.orelse and not indent.strip():
        new, line = f"\n{indent}else:\n{indent}    {refusal}", node.end_lineno or node.lineno
        is_a_step = isinstance(node, ast.If) and not site.is_elif and len(node.body) == 1
        yield Patch(site, Operator.RAISE, end, end, new, node.lineno if is_a_step else line, 0.8)
    if not site.following and not isinstance(node, LEAVES) and site.indent is not None:
        yield inserting(
            site, refusal, Operator.RAISE, 0.9 * (site.holder is site.function), after=True
        )
    if isinstance(node, ast.Expr) and called_name(node.value) in hints.words.function_names:
        new = _guard(f"not {site.text}", refusal).replace("\n", f"\n{indent}")
        yield replacing(site, node, new, Operator.CHECK, 0.6)


def _makes_an_error(value: ast.expr, hints: Choices) -> bool:
    name = called_name(value)
    return name in hints.words.rejection.raises or "error" in name.lower()


def _steps_checked(site: Site, hints: Choices) -> Iterator[Patch]:
    """A step past any token becomes one past the right token."""
    words, node = hints.words, site.node
    steps: list[ast.stmt | ast.expr] = [node] if isinstance(node, ast.AugAssign) else []
    for part, _ in site.parts:
        is_a_call = called_name(part) in (*words.function_names, "pop", "popleft", "next")
        is_a_sum = isinstance(part, ast.BinOp) and isinstance(part.right, ast.Constant)
        is_a_tail = isinstance(part, ast.Subscript) and isinstance(part.slice, ast.Slice)
        is_a_check = called_name(part) in words.raisers and not any(
            called_name(e) for e in getattr(part, "args", ())
        )
        if is_a_sum or is_a_tail or (is_a_call and not is_a_check):
            steps.append(part)
    for step in steps:
        for call, fit in hints.filled(words.checks, site):
            yield replacing(site, step, call, Operator.CHECK, 1.2 * fit)
            if isinstance(step, ast.BinOp) and getattr(step.right, "value", 1) == 2:
                start = site.file.of(step.left)
                later = renaming(Idiom(call), start, f"{start} + 1").before
                yield replacing(site, step, later, Operator.CHECK, 1.2 * fit * start.isidentifier())


def _indices_checked(site: Site, hints: Choices, refusal: str) -> Iterator[Patch]:
    of = site.file.of
    for node, parent in site.parts:
        if called_name(node) == "next" and len(getattr(node, "args", ())) == 1:
            for each in (*_NOTHING, *hints.words.end_marks):
                yield replacing(site, node, f"{of(node)[:-1]}, {each})", Operator.BOUNDS)
        popped = receiver(node) if called_name(node) in ("pop", "popleft") else None
        bound = of(popped) if popped else bound_of(site.file, node)
        if not bound:
            continue
        if site.indent is not None:
            yield inserting(site, _guard(f"not {bound}", refusal), Operator.BOUNDS, 0.7)
        wholes = [node]
        if isinstance(parent, ast.Attribute | ast.Subscript) and parent.value is node:
            wholes.append(parent)
        for whole, each in product(wholes, (*_NOTHING, *hints.words.end_marks)):
            yield replacing(
                site, whole, f"({of(whole)} if {bound} else {each})", Operator.BOUNDS, 0.8
            )


def _made_optional(site: Site, hints: Choices) -> Iterator[Patch]:
    node, words = site.node, hints.words
    if hasattr(node, "body") or site.names.isdisjoint(words.function_names):
        return
    lists = [each for each, _ in site.parts if isinstance(each, ast.List) and each.elts]
    values = lists or [e for e, _ in site.parts if called_name(e) in words.function_names][:2]
    # Where a rule's own function must take something, it is for the caller to leave it out.
    name, analysis = site.functions[-1].name.lower(), hints.oracle.analysis
    rules = (each for each in hints.grammar.rules if name.endswith(each.lower()))
    is_required = not site.index and any(each not in analysis.nullable for each in rules)
    for test, usual_fit in hints.filled(words.tests[:3], site):
        fit = usual_fit * (0.2 if is_required and site.holder is site.function else 1)
        for value in values if not isinstance(node, ast.Expr) else ():
            own = site.file.of(value)
            form = "{}" if value is getattr(node, "value", None) else "({})"
            for new, share in (
                (f"[] if {test} else {own}", 1),
                (f"{own} if {test} else None", 0.4),
                (f"None if {test} else {own}", 0.4),
            ):
                yield replacing(site, value, form.format(new), Operator.OPTIONAL, fit * share)
        if isinstance(node, ast.Expr) and len(site.lines) == 1:
            for each in (test, f"not ({test})"):
                new = f"if {each}:\n{site.indent}    {site.text}"
                yield replacing(site, node, new, Operator.OPTIONAL, 0.6 * fit)
        if not site.index and isinstance(site.holder, ast.While):
            yield inserting(site, _guard(test, "break"), Operator.OPTIONAL, 0.8 * fit)
        if lists or not site.index:
            yield inserting(site, _guard(test, "return []"), Operator.OPTIONAL, 0.3 * fit)
