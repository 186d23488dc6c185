"""Tells from a program's tree how it uses its names, so that one mistake costs one skill.

An assignment that cannot reach an outer variable breaks most loops too. This shows what they share.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from grader.suite.semantic.idiom_discovery import Discovery
from grader.suite.semantic.idioms import IdiomForm
from grader.suite.semantic.templates import NAME, Hole
from reference.grammar import Production
from reference.lexer import Token
from reference.trees import ParseTree

_DECLARES, _LETS, _ASSIGNS, _DEFINES, _IS_A_FUNCTION, _OPENS = range(6)


@dataclass
class _Scope:
    outer: "_Scope | None" = None
    is_of_a_function: bool = False
    names: set[str] = field(default_factory=set)
    function: str = ""

    def outwards(self) -> "Iterator[_Scope]":
        scope: _Scope | None = self
        while scope:
            yield scope
            scope = scope.outer


class NameUses:
    def __init__(self, discovery: Discovery) -> None:
        self.is_name = discovery.templates.vocabulary.is_name
        self.forms: dict[Production, list[tuple[int, IdiomForm]]] = {}
        for way in discovery.ways:
            definers = way.definers.values()
            for role, forms in (
                (_DEFINES, [each.form for each in definers if not each.anonymous]),
                (_IS_A_FUNCTION, [*way.anonymous.values(), *(e.anonymous for e in definers)]),
                (_LETS, [way.let, *(e.form for e in definers if "r" in e.form.roles)]),
                (_ASSIGNS, [way.assign]),
                (_DECLARES, [way.declare, way.declare_global, *(e.form for e in definers)]),
                (_OPENS, [way.block, way.if_else, way.if_only, way.loop]),
            ):
                for form in filter(None, forms):
                    self.forms.setdefault(form.template.production, []).append((role, form))
        self.declares = discovery.idioms.declare != discovery.idioms.assign
        """If not, the first assignment makes the variable."""

    def ideas(self, tree: ParseTree, tokens: Sequence[Token]) -> list[str]:
        walk = _Walk(self, tokens)
        try:
            walk.visit(tree, _Scope())
        except RecursionError:
            return []
        return list(dict.fromkeys(walk.ideas))


class _Walk:
    def __init__(self, language: NameUses, tokens: Sequence[Token]) -> None:
        self.language, self.tokens, self.ideas = language, tokens, list[str]()
        self.ended: set[str] = set()
        """The names of inner scopes."""

    def visit(self, tree: ParseTree | Token, scope: _Scope) -> None:
        if isinstance(tree, Token):
            if self.language.is_name(tree.text):
                self._use(tree.text, scope, "outer")
            return
        forms = self.language.forms.get(tree.production.as_written, ())
        if not (found := next((each for each in forms if self._fits(each[1], tree)), None)):
            for child in tree.children:
                self.visit(child, scope)
            return
        role, form = found
        names, parts = list[str](), list[ParseTree]()
        self._divide(tree, {e.rule for e in form.template.holes if e.kind != NAME}, names, parts)
        if role == _ASSIGNS and not names:
            names, parts = [self.tokens[parts[0].start].text], parts[1:]
        inner = _Scope(scope, role in (_DEFINES, _IS_A_FUNCTION))
        if role == _DEFINES:
            self._bind(names[:1], scope)
            inner.function, names = "".join(names[:1]), names[1:]
        if inner.is_of_a_function:
            inner.names.update(names)
            self.ideas += ["arguments"] * bool(names) + ["several"] * bool(names[1:])
        rest = parts.pop() if "r" in form.roles and parts else None
        for part in parts:
            self.visit(part, inner if inner.is_of_a_function or role == _OPENS else scope)
        if role == _LETS:
            self._bind(names, scope := inner)
        elif role == _DECLARES or (role == _ASSIGNS and not self._is_declared(names, scope)):
            self._bind(names, scope)
        elif role == _ASSIGNS:
            self._use(names[0], scope, "changes-outer")
        if rest:
            self.visit(rest, scope)
        self.ended |= inner.names

    def _fits(self, form: IdiomForm, tree: ParseTree) -> bool:
        """One production may stand for several forms, which differ in the word after the name."""
        items = form.template.items
        at = next((n for n, each in enumerate(items) if isinstance(each, Hole)), 0)
        own = [each.text for each in self.tokens[tree.start : tree.end][: at + 2]]
        if form.template.kinds[:1] != NAME:
            return own[:at] == list(items[:at])
        is_followed = not isinstance(word := (*items, None)[at + 1], str) or own[at + 1 :] == [word]
        return is_followed and any(map(self.language.is_name, own[at : at + 1]))

    def _divide(
        self, tree: ParseTree, rules: set[str], names: list[str], parts: list[ParseTree]
    ) -> None:
        for child in tree.children:
            if isinstance(child, Token):
                names += [child.text] * self.language.is_name(child.text)
            elif child.production.as_written.head in rules:
                parts.append(child)
            else:
                self._divide(child, rules, names, parts)

    def _is_declared(self, names: list[str], scope: _Scope) -> bool:
        return self.language.declares or any(names[0] in e.names for e in scope.outwards())

    def _bind(self, names: list[str], scope: _Scope) -> None:
        for name in names:
            if name not in scope.names and any(name in each.names for each in scope.outwards()):
                self.ideas.append("shadow")
            scope.names.add(name)

    def _use(self, name: str, scope: _Scope, idea: str) -> None:
        passed = []
        for each in scope.outwards():
            if name in each.names:
                break
            passed.append(each)
        else:
            self.ideas += ["shadow"] * (name in self.ended)
            self.ideas += ["free"] * any(each.is_of_a_function for each in passed)
            return
        self.ideas += ["reading"] * (idea == "outer") + [idea] * bool(passed)
        if any(each.is_of_a_function for each in passed):
            self.ideas.append("recursion" if any(e.function == name for e in passed) else "free")
