"""Translates a scenario, which is written in Python's syntax, into a language's own idioms."""

import ast
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple, TypeVar

from grader.suite.semantic.idioms import IdiomForm, Idioms
from grader.suite.semantic.templates import BODY, NAME, Hole, Lexemes, Template, Templates

T = TypeVar("T")

_SIGNS: dict[type[ast.AST], str] = {
    **{ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Eq: "==", ast.NotEq: "!="},
    **{ast.Lt: "<", ast.Gt: ">", ast.LtE: "<=", ast.GtE: ">="},
}
_CLOSERS = {"(": ")", "[": "]", "{": "}"}


class UntranslatableError(Exception):
    """The language lacks something that the scenario needs."""


class Fragment(NamedTuple):
    lexemes: Lexemes
    is_expression: bool = True
    is_closed: bool = True
    """Whether it can be an operand without brackets."""


_Code = Sequence[ast.stmt]
Fill = Fragment | _Code
Extra = Fragment | Callable[["Translator"], Fragment]


@lru_cache(maxsize=2048)
def code_of(scenario: str) -> _Code:
    return ast.parse(scenario).body


def _needed(idiom: T | None) -> T:
    if idiom is None:
        raise UntranslatableError
    return idiom


def _is_show(node: ast.AST) -> bool:
    return isinstance(node, ast.Call) and getattr(node.func, "id", "") == "show"


def shows_in(code: _Code) -> list[ast.AST]:
    return [node for each in code for node in ast.walk(each) if _is_show(node)]


class Translator:
    def __init__(
        self,
        templates: Templates,
        idioms: Idioms,
        extras: Mapping[str, Extra] | None = None,
        only_show: ast.AST | None = None,
        brackets: bool = True,
    ) -> None:
        """`extras` stand for capital names. With `only_show`, the other shows are left out."""
        self.templates, self.idioms, self.extras = templates, idioms, extras or {}
        self.only_show, self.brackets = only_show, idioms.brackets if brackets else None
        self.hoisted: dict[int, list[Lexemes]] = {}
        self.depth = 0
        self.shows_its_value = False

    def program(self, code: _Code, as_expression: bool = False) -> Lexemes:
        idioms = self.idioms
        if as_expression or idioms.separator is None:
            self.shows_its_value = True
            inside = self._shown(self._value(code)).lexemes
        else:
            inside = self._joined(self._statements(code))
        frame = [*idioms.frame[0]]
        for at in sorted(self.hoisted, reverse=True):
            frame[at:at] = (lexeme for each in dict.fromkeys(self.hoisted[at]) for lexeme in each)
        return (*frame, *inside, *idioms.frame[1])

    def phrase(self, template: Template, fills: Sequence[Fill]) -> Fragment:
        places = [at for at, each in enumerate(template.items) if isinstance(each, Hole)]
        self.depth += 1
        own = [self._fill(template, at, each) for at, each in zip(places, fills, strict=True)]
        self.depth -= 1
        first, last = template.items[0], template.items[-1]
        is_call = template.items[1:2] == ("(",) and last == ")"
        is_closed = (
            not places or is_call or (isinstance(first, str) and _CLOSERS.get(first) == last)
        )
        return Fragment(template.filled(own), template.is_expression, is_closed)

    def _fill(self, template: Template, at: int, fill: Fill) -> Lexemes:
        hole = template.items[at]
        assert isinstance(hole, Hole)
        if hole.kind == BODY:
            own = (
                [self._as_statement(fill)] if isinstance(fill, Fragment) else self._statements(fill)
            )
            is_last = at + 1 == len(template.items)
            takes_many = not own[1:] or self._takes_many(hole.rule)
            if takes_many or (not is_last and self._closes(template, at)):
                return self._joined(own)
            block = _needed(self.idioms.block).template
            return self._as_statement(
                Fragment(block.filled([self._joined(own)]), block.is_expression)
            )
        phrase = fill if isinstance(fill, Fragment) else self._value(fill)
        items = (None, *template.items, None)
        is_operand = (template.items[0] in template.holes and template.kinds[0] != NAME) or len(
            template.items
        ) == 2
        is_exposed = not all(isinstance(each, str) for each in (items[at], items[at + 2]))
        is_tight = hole.rule not in self.templates.tops or (
            template.is_expression and is_operand and is_exposed
        )
        if hole.kind == NAME and phrase.lexemes[1:]:
            raise UntranslatableError
        return self._closed(phrase) if is_tight else phrase.lexemes

    def _closed(self, phrase: Fragment) -> Lexemes:
        if phrase.is_closed or not self.brackets:
            return phrase.lexemes
        return self.brackets.filled([phrase.lexemes])

    def _takes_many(self, rule: str) -> bool:
        one = (*self.idioms.show[0], "7", *self.idioms.show[1])
        return self.templates.derives(rule, self._joined([one, one]))

    def _closes(self, template: Template, at: int) -> bool:
        """Whether more statements may follow in `begin BODY end`, where the hole is the first."""
        one = (*self.idioms.show[0], "7", *self.idioms.show[1])
        name = (self.templates.vocabulary.names["a"],)
        usual = {NAME: name, BODY: one}
        own = [
            self._joined([one, one]) if place == at else usual.get(each.kind, name)
            for place, each in enumerate(template.items)
            if isinstance(each, Hole)
        ]
        if template.holes[0].rule in self.templates.tops[1:]:
            own[0] = self._expression(ast.Constant(True)).lexemes
        return self.templates.derives(template.production.head, template.filled(own))

    def _joined(self, statements: Sequence[Lexemes]) -> Lexemes:
        separator = self.idioms.separator or ()
        return tuple(e for each in statements for e in (*separator, *each))[len(separator) :]

    def _as_statement(self, phrase: Fragment) -> Lexemes:
        statement = self.idioms.statement
        return (
            statement.filled([phrase.lexemes])
            if statement and phrase.is_expression
            else phrase.lexemes
        )

    def _shown(self, value: Fragment) -> Fragment:
        before, after = self.idioms.show
        inside = value.lexemes if self.idioms.shows_loosely else self._closed(value)
        is_expression = self.templates.derives(self.templates.tops[0], (*before, "7", *after))
        return Fragment((*before, *inside, *after), is_expression, False)

    def _form(self, form: IdiomForm, **fills: Fill | list[Fragment]) -> Fragment:
        """`p` is a list, with one for each parameter."""
        parameters = iter(fills.get("p", ()))
        own = [next(parameters) if role == "p" else fills[role] for role in form.roles]
        return self.phrase(form.template, own)  # type: ignore[arg-type]

    def _kept(self, code: _Code) -> _Code:
        def is_left_out(each: ast.stmt) -> bool:
            shown = each.value if isinstance(each, ast.Expr) and _is_show(each.value) else None
            return shown is not None and self.only_show not in (None, shown)

        code = [each for each in code if not is_left_out(each)]
        # What follows the one value that is shown would take its place.
        last = next(
            (n for n, e in enumerate(code) if getattr(e, "value", e) is self.only_show), None
        )
        return code if last is None or self.depth else code[: last + 1]

    def _statements(self, code: _Code) -> list[Lexemes]:
        found: list[Lexemes] = []
        code = self._kept(code)
        for at, each in enumerate(code):
            if not isinstance(each, ast.AnnAssign | ast.FunctionDef):
                found.append(self._as_statement(self._statement(each)))
                continue
            outermost = None if self.depth else self.idioms.declare_global
            form = self._binder(each, outermost or self.idioms.declare or self.idioms.let)
            bound = self._bound(each, form, code[at + 1 :])
            if form.hoisted_to is None:
                found.append(self._as_statement(bound))
            elif isinstance(each, ast.FunctionDef) and self.depth:
                raise UntranslatableError
            else:
                self.hoisted.setdefault(form.hoisted_to, []).append(bound.lexemes)
            if "r" in form.roles:
                break
            if isinstance(each, ast.AnnAssign) and "v" not in form.roles:
                found.append(self._as_statement(self._assignment(each.target, each.value)))
        if not found and self.depth:
            raise UntranslatableError
        return found

    def _binder(self, node: ast.stmt, for_variables: IdiomForm | None) -> IdiomForm:
        if not isinstance(node, ast.FunctionDef):
            return _needed(for_variables)
        definers = self.idioms.definers
        return _needed(definers.get(len(node.args.args)) or definers.get(1)).form

    def _bound(self, node: ast.stmt, form: IdiomForm, rest: _Code) -> Fragment:
        if isinstance(node, ast.AnnAssign):
            name, value = self._expression(node.target), self._expression(_needed(node.value))
            return self._form(form, n=name, v=value, r=rest)
        assert isinstance(node, ast.FunctionDef)
        definers, names = self.idioms.definers, [each.arg for each in node.args.args]
        definer, name = definers.get(len(names)) or definers[1], self._name(node.name)
        if not definer.anonymous:
            return self._function(form, names, node.body, n=name, r=rest)
        return self._form(
            form, n=name, v=self._function(definer.anonymous, names, node.body), r=rest
        )

    def _function(self, form: IdiomForm, names: list[str], body: _Code, **fills: Fill) -> Fragment:
        """With one parameter where the language has no other number: curried, or for show."""
        if (count := form.roles.count("p")) < len(names):
            inner = self._function(_needed(self.idioms.anonymous.get(1)), names[1:], body)
            self.extras = {**self.extras, (key := f"F{len(self.extras)}"): inner}
            body = [ast.Return(ast.Name(key, ast.Load()))]
        parameters = [self._name(each) for each in [*names, "t"][:count]]
        if "t" in form.roles:
            last = body[-1]
            has_result = isinstance(last, ast.Return) and last.value
            result = last.value if isinstance(last, ast.Return) and has_result else ast.Constant(0)
            fills["t"] = self._expression(_needed(result))
            body = body[:-1] if has_result else body
            body = body or code_of("t: new = 0")
        return self._form(form, p=parameters, b=body, **fills)

    def _statement(self, node: ast.stmt) -> Fragment:
        idioms = self.idioms
        match node:
            case ast.Expr(value):
                return self._expression(value)
            case ast.Assign([target], value):
                return self._assignment(target, value)
            case ast.With(body=body) if idioms.block:
                return self._form(idioms.block, b=body)
            case ast.With(body=body):
                return self._statement(ast.If(ast.Constant(True), body, []))
            case ast.If(test, body, other):
                form = (None if other else idioms.if_only) or idioms.if_else or idioms.choice
                other = other or list(code_of("t: new = 0\nt = t" if idioms.assign else "0"))
                return self._form(_needed(form), c=self._expression(test), b=body, e=other)
            case ast.While(test, body):
                return self._form(_needed(idioms.loop), c=self._expression(test), b=body)
            case ast.Return(value) if value:
                result = self._expression(value)
                if not idioms.has_results:
                    return self._shown(result)
                return self.phrase(idioms.result, [result]) if idioms.result else result
        raise UntranslatableError

    def _assignment(self, target: ast.expr, value: ast.expr | None) -> Fragment:
        name, own = self._expression(target), self._expression(_needed(value))
        return self._form(_needed(self.idioms.assign), n=name, v=own)

    def _value(self, code: _Code) -> Fragment:
        """Statements as one expression."""
        idioms, code = self.idioms, self._kept(code)
        if not code:
            raise UntranslatableError
        first, rest = code[0], code[1:]
        if isinstance(first, ast.AnnAssign | ast.FunctionDef) and (idioms.let or not idioms.block):
            if "r" not in (form := self._binder(first, idioms.let)).roles:
                raise UntranslatableError
            return self._bound(first, form, rest)
        if (
            rest
            and idioms.block
            and idioms.block.template.is_expression
            and not self.shows_its_value
        ):
            return self._form(idioms.block, b=code)
        if rest:
            done = self._value([first]) if self._does_something(first) else None
            spare = self._name("t")
            return (
                self._form(_needed(idioms.let), n=spare, v=done, r=rest)
                if done
                else self._value(rest)
            )
        match first:
            case ast.With(body=body):
                return self._value(body)
            case ast.If(test, body, other):
                own = self._expression(test)
                return self._form(_needed(idioms.choice), c=own, b=body, e=other or code_of("0"))
            case ast.Return(value):
                return self._expression(_needed(value))
        if not (phrase := self._statement(first)).is_expression and idioms.separator is not None:
            return self._form(_needed(idioms.block), b=code)
        return phrase

    def _does_something(self, node: ast.stmt) -> bool:
        return not isinstance(node, ast.With) or bool(self._kept(node.body[-1:]))

    def _name(self, name: str) -> Fragment:
        return Fragment((_needed(self.templates.vocabulary.names.get(name)),))

    def _expression(self, node: ast.expr) -> Fragment:
        idioms = self.idioms
        match node:
            case ast.Constant(bool(truth)):
                # 2 < 2 would fail for all who mistake < for <=, and tell nothing more.
                false = (2, 1) if {"<", ">"} & set(idioms.less) else (2, 2)
                return self._operation("<", *map(ast.Constant, (1, 2) if truth else false))
            case ast.Constant(number):
                return Fragment((str(number),))
            case ast.Name(name) if name[0].isupper():
                extra = _needed(self.extras.get(name))
                return extra if isinstance(extra, Fragment) else extra(self)
            case ast.Name(name):
                return self._name(name)
            case ast.BinOp(left, sign, right) | ast.Compare(left, [sign], [right]):
                return self._operation(_SIGNS[type(sign)], left, right)
            case ast.IfExp(test, one, other):
                own = [self._expression(each) for each in (test, one, other)]
                return self._form(_needed(idioms.choice), c=own[0], b=own[1], e=own[2])
            case ast.GeneratorExp(body, [binding]):
                own = [self._expression(each) for each in (binding.target, binding.iter, body)]
                return self._form(_needed(idioms.let), n=own[0], v=own[1], r=own[2])
            case ast.Lambda(arguments, body):
                form = idioms.anonymous.get(len(arguments.args)) or idioms.anonymous.get(1)
                names = [each.arg for each in arguments.args]
                return self._function(_needed(form), names, [ast.Return(body)])
            case ast.Call(_, [shown]) if _is_show(node):
                value = self._expression(shown)
                # A procedure shows what a function would give.
                is_done = isinstance(shown, ast.Call) and not idioms.has_results
                return value if self.shows_its_value or is_done else self._shown(value)
            case ast.Call(ast.Name("is_zero"), [tested]):
                return self.phrase(_needed(idioms.zero_test), [self._expression(tested)])
            case ast.Call(function, given):
                return self._call(self._expression(function), list(map(self._expression, given)))
        raise UntranslatableError

    def expression(self, scenario: str) -> Fragment:
        code = code_of(scenario)
        return (
            self._assignment(code[0].targets[0], code[0].value)
            if isinstance(code[0], ast.Assign)
            else self._value(code)
        )

    def _operation(self, sign: str, left: ast.expr, right: ast.expr) -> Fragment:
        operators = self.idioms.operators
        if sign not in operators and (stand_in := self._stand_in_for(sign)):
            outer, below = self.extras, self._below(right)
            own: dict[str, Extra] = {
                "L": self._expression(left),
                "R": self._expression(right),
                "BELOW": below,
            }
            self.extras = {**outer, **own}
            phrase, self.extras = self.expression(stand_in), outer
            return phrase
        operands = [self._expression(left), self._expression(right)]
        return self.phrase(_needed(operators.get(sign)), operands)

    def _stand_in_for(self, sign: str) -> str | None:
        """A scenario may come to another answer, so long as it uses the same names and ends."""
        if sign == "<":
            return None if self.idioms.less == "L < R" else self.idioms.less
        return {"+": "L - (0 - R)", "*": "L + R"}.get(sign)

    def _below(self, node: ast.expr) -> Extra:
        is_positive = isinstance(node, ast.Constant) and node.value
        own = int(ast.literal_eval(node)) - 1 if is_positive else None
        less_one = ast.BinOp(node, ast.Sub(), ast.Constant(1)) if own is None else ast.Constant(own)
        return lambda translator: translator._expression(less_one)

    def _call(self, function: Fragment, given: list[Fragment]) -> Fragment:
        if template := self.idioms.calls.get(len(given)):
            return self.phrase(template, [function, *given])
        for each in given or [Fragment(("0",))]:
            function = self.phrase(_needed(self.idioms.calls.get(1)), [function, each])
        return function


def translations(
    templates: Templates,
    idioms: Idioms,
    scenario: str,
    extras: Mapping[str, Extra] | None = None,
    every_way: bool = True,
) -> Iterator[list[Lexemes]]:
    """Each program that it comes to, with brackets and then without them."""
    code = code_of(scenario)
    shows = shows_in(code)
    ways: list[tuple[bool, ast.AST | None]] = [(False, each) for each in shows]
    ways = [(False, None)] if idioms.shows_many else ways
    if idioms.let and idioms.separator is not None and every_way:
        ways += [(True, each) for each in shows]
    # Where conditions are no expressions, they may have no brackets.
    brackets = (True, False) if templates.tops[1:] else (True,)
    for as_expression, show in ways:
        try:
            yield [
                Translator(templates, idioms, extras, show, each).program(code, as_expression)
                for each in brackets
            ]
        except UntranslatableError:
            continue
