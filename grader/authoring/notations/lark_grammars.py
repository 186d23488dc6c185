"""Lark, through Lark's own reader."""

import re
from typing import Any

from lark import Token, Tree
from lark.exceptions import LarkError
from lark.load_grammar import load_grammar

from grader.authoring.notations.alternatives import SIGNS
from grader.authoring.notations.escapes import character_range, unescaped
from grader.authoring.notations.parts import (
    Alternation,
    Definition,
    Literal,
    Name,
    Part,
    Published,
    Regex,
    Repeat,
    Series,
    names_in,
    unread,
)
from reference.errors import GrammarError

_MOST_PARTS = 200_000


class Lark:
    def __init__(self, text: str) -> None:
        self.text, self.found = text, Published()
        self.where, self.parts_left = 1, _MOST_PARTS

    def read(self) -> Published:
        if other := re.search(
            r"(?m)^[ \t]*%import[ \t]+(?!(?:common|unicode|python)\b)", self.text
        ):
            raise unread("`%import` of another file", self._line_at(other.start()), "%import")
        grammar, found = self._loaded(), self.found
        skipped = list[Definition]()
        for name, parameters, tree, options in grammar.rule_defs:
            self.where = self._line_of(name)
            if parameters:
                raise unread("a template", self.where, str(name), "write out each of its uses")
            if options.priority is not None:
                found.drop("priorities of rules", self.where)
            found.add_rule(str(name), self._part(tree), self.where)
        for name, (tree, _) in sorted(grammar.term_defs, key=lambda each: -each[1][1]):
            self.where = self._line_of(name)
            if tree is None:
                raise unread("a token that `%declare` leaves to code", self.where, str(name))
            found.fragments[str(name)] = own = Definition(str(name), self._part(tree), self.where)
            skipped += [own] * (name in grammar.ignore)
        used = {name for rule in found.rules.values() for name in names_in(rule.body)}
        found.tokens = {name: each for name, each in found.fragments.items() if name in used}
        found.skip, found.start = skipped, "start" if "start" in found.rules else ""
        return found

    def _loaded(self) -> Any:
        try:
            return load_grammar(self.text, "<grammar>", [], False)[0]  # type: ignore[no-untyped-call]
        # Its reader asserts, and raises Python's own errors, on some faulty grammars.
        except (LarkError, AssertionError, LookupError, OSError, TypeError, ValueError) as error:
            said = str(error).strip().split("\n")[0] or "Lark cannot read this"
            line = re.search(r"line (\d+)", said)
            name = re.search(r"'(\w+)'", said)
            place = re.search(rf"\b{name[1]}\b", self.text) if name else None
            number = int(line[1]) if line else self._line_at(place.start() if place else 0)
            raise GrammarError(said, number) from None

    def _line_at(self, offset: int) -> int:
        return self.text.count("\n", 0, offset) + 1

    def _line_of(self, name: str) -> int:
        head = rf"(?m)^[ \t]*(?:[?!]*{name}\b|%(?:import|declare).*\b{name}\b)"
        found = re.search(head, self.text) or re.search("%ignore", self.text)
        return self._line_at(found.start() if found else 0)

    def _part(self, tree: Any) -> Part:
        self.parts_left -= 1
        if self.parts_left < 0:
            raise GrammarError("the grammar is too large, with its tokens written out", self.where)
        if not isinstance(tree, Tree):
            return Name(str(getattr(tree, "name", tree)), self.where)
        kind, own = str(tree.data), list[Any](tree.children)
        if kind == "alias":
            self.found.drop("aliases", self.where)
        if kind in ("expansions", "expansion"):
            items = tuple(map(self._part, own))
            return Alternation(items) if kind == "expansions" else Series(items, self.where)
        if kind in ("alias", "value"):
            return self._part(own[0])
        if kind == "maybe":
            return Repeat(self._part(own[0]), 0, 1)
        if kind == "expr":
            counts = SIGNS.get(own[1]) or (int(own[2]), int(own[-1]))
            return Repeat(self._part(own[0]), *counts)
        if kind == "range":
            first, last = (unescaped(each[1:-1], self.where) for each in own)
            return character_range(first, last, self.where)
        if kind == "literal":
            return self._literal(own[0])
        raise unread("a template", self.where, "{", "write out each of its uses")

    def _literal(self, written: Token) -> Part:
        text, _, flags = written[1:].rpartition(written[0])
        if written[0] == '"':
            # Lark keeps the backslash of an escape that it does not know.
            text = re.sub(r'\\([^\\"nftrxuU])|(\\.)', lambda e: e[2] or rf"\\{e[1]}", text)
            return Literal(unescaped(text, self.where), "i" in flags)
        return Regex(f"(?{flags}:{text})" if flags else text)
