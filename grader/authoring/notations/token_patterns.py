"""Writes a token's definition as a Python regular expression."""

import itertools
import math
import re
import sys
from dataclasses import replace
from typing import NamedTuple

from grader.authoring.notations import parts
from grader.authoring.notations.parts import (
    Alternation,
    Characters,
    Definition,
    End,
    Except,
    Literal,
    Lookahead,
    Name,
    Part,
    Published,
    Regex,
    Repeat,
    Series,
    unread,
)
from reference.errors import GrammarError
from reference.grammar import TokenRule
from reference.lexer import compile_pattern

_LONGEST_PATTERN = 20_000
_MOST_FORMS = 12
_MOST_DEPTH = 40
_UNBOUNDED = 1000
_SIGNS = {(0, 1): "?", (0, None): "*", (1, None): "+"}
_ESCAPES = {"\n": r"\n", "\t": r"\t", "\r": r"\r"}

_Ranges = list[tuple[int, int]]


class _Form(NamedTuple):
    """One alternative of a pattern."""

    text: str
    longest: int
    is_atom: bool = False


class Patterns:
    def __init__(self, published: Published) -> None:
        self.published = published
        self.known = published.tokens | published.fragments
        self._open: list[Definition] = []
        self._forms: dict[str, list[_Form]] = {}
        self._sets: dict[str, _Ranges | None] = {}

    def require_all(self) -> None:
        for each in self.published.tokens.values():
            self.rule(each)
        for each in self.published.skip or ():
            self.skipped(each)

    def rule(self, token: Definition) -> TokenRule:
        body = parts.bare(token.body)
        if isinstance(body, Literal) and is_plain(body):
            return TokenRule(token.name, body.text)
        text = "|".join(each.text for each in self._of_definition(token))
        try:
            compile_pattern(text)
        except GrammarError as error:
            raise GrammarError(error.message[-200:], token.line, token.name) from None
        return TokenRule(token.name, text, is_pattern=True)

    def skipped(self, token: Definition) -> TokenRule:
        body = parts.bare(token.body)
        if token.name in parts.names_in(body) and isinstance(body, Series):
            opener, closer = self._meaning(body.items[0]), self._meaning(body.items[-1])
            if isinstance(opener, Literal) and isinstance(closer, Literal) and opener != closer:
                return TokenRule("", opener.text, closer=closer.text)
        rule = self.rule(token)
        return TokenRule("", rule.text, rule.is_pattern)

    def _meaning(self, part: Part) -> Part:
        token = self.known.get(part.text) if isinstance(part, Name) else None
        return parts.bare(token.body) if token else part

    def yielding(self, token: Definition, skipped: Definition) -> Definition:
        """For a lexer in which what is skipped wins a tie. In a spec, the token would."""
        if self.skipped(skipped).closer or not (rule := self.rule(token)).is_pattern:
            return token
        text = self._shortest(skipped.body)
        if not any(each.fullmatch(text) for each in compile_pattern(rule.text)):
            return token
        body = Series((Lookahead(skipped.body, False, token.line), token.body))
        return replace(token, body=body)

    def _shortest(self, part: Part) -> str:
        if ranges := self.characters(part):
            return " " if any(a <= ord(" ") <= b for a, b in ranges) else chr(ranges[0][0])
        match part:
            case Literal(text):
                return text
            case Name(name):
                return self._shortest(self.known[name].body)
            case Alternation(items):
                return self._shortest(items[0])
            case Series(items):
                return "".join(map(self._shortest, items))
        return self._shortest(part.item) * part.least if isinstance(part, Repeat) else ""

    def _of_definition(self, token: Definition) -> list[_Form]:
        if any(each is token for each in self._open):
            raise unread("a token that holds itself", token.line, token.name, "make it a rule")
        if len(self._open) > _MOST_DEPTH:
            raise GrammarError(f"tokens hold each other over {_MOST_DEPTH} deep", token.line)
        self._open.append(token)
        forms = self._of(token.body)
        self._open.pop()
        return forms

    def _of(self, part: Part) -> list[_Form]:
        forms = self._written(parts.bare(part))
        if sum(len(each.text) for each in forms) > _LONGEST_PATTERN:
            token = self._open[0]
            message = f"`{token.name}` needs a pattern of over {_LONGEST_PATTERN:,} characters"
            raise GrammarError(message, token.line, token.name)
        return forms

    def _written(self, part: Part) -> list[_Form]:
        if (ranges := self.characters(part)) is not None:
            return [_Form(_class(ranges), 1, True)]
        match part:
            case Literal(text, any_case):
                own = (self._written(Literal(each, any_case))[0].text for each in text)
                return [_Form("".join(own), len(text))]
            case Name(name, line):
                if name not in self.known:
                    raise GrammarError(f"`{name}` is not defined as a token", line, name)
                if name not in self._forms:
                    self._forms[name] = self._of_definition(self.known[name])
                return self._forms[name]
            case Regex(text):
                return [_Form(f"(?:{text})" if "|" in text else text, _UNBOUNDED)]
            case Alternation(items):
                # Python takes the first that fits, where a lexer takes the longest.
                forms = (form for each in items for form in self._of(each))
                return sorted(dict.fromkeys(forms), key=lambda each: -each.longest)
            case Series(items):
                return self._series([self._of(each) for each in items])
            case Repeat(item, least, most, is_lazy):
                inner = _atom(self._of(item))
                sign = _SIGNS.get((least, most), f"{{{least},{most}}}") + "?" * is_lazy
                return [_Form(inner.text + sign, inner.longest * (most or _UNBOUNDED))]
            case Lookahead(item, must_match):
                inside = "|".join(each.text for each in self._of(item))
                return [_Form(f"(?{'=' if must_match else '!'}{inside})", 0)]
            case End():
                return [_Form(r"\Z", 0)]
        line = part.line if isinstance(part, Except) else self._open[-1].line
        hint = "to keep keywords out of names, use them in a rule: a literal beats a pattern"
        raise unread("an exception of more than single characters", line, hint=hint)

    def _series(self, items: list[list[_Form]]) -> list[_Form]:
        """The oracle finds the longest among a pattern's outermost alternatives only."""
        if math.prod(map(len, items)) > _MOST_FORMS:
            items = [[_atom(each)] if each[1:] else each for each in items]
        return [
            _Form("".join(each.text for each in own), sum(each.longest for each in own))
            for own in itertools.product(*items)
        ]

    def characters(self, part: Part) -> _Ranges | None:
        """What it matches, if that is always one character."""
        match parts.bare(part):
            case Characters(ranges, negated):
                return _outside(_merged(list(ranges))) if negated else _merged(list(ranges))
            case Literal(text, any_case) if len(text) == 1:
                own = Characters(((ord(text), ord(text)),))
                return self.characters(own.in_any_case() if any_case else own)
            case Name(name) if name in self.known:
                if name not in self._sets:
                    self._sets[name] = None
                    self._sets[name] = self.characters(self.known[name].body)
                return self._sets[name]
            case Alternation(items) if None not in (sets := list(map(self.characters, items))):
                return _merged([each for own in sets for each in own or ()])
            case Except(item, other) | Series((Lookahead(other, False), item)):
                inside, outside = self.characters(item), self.characters(other)
                if inside is not None and outside is not None:
                    return _outside(_merged(_outside(inside) + outside))
        return None


def is_plain(literal: Literal) -> bool:
    """Whether a spec can have it as literal text."""
    text = literal.text
    has_cases = literal.any_case and text.lower() != text.upper()
    looks_like_a_pattern = re.search(r"\[.+\]|\\[dws]|^/.+/\w*$", text)
    return (
        bool(text)
        and not has_cases
        and not looks_like_a_pattern
        and (text.isprintable() or text == "\n")
    )


def _atom(forms: list[_Form]) -> _Form:
    if len(forms) == 1 and forms[0].is_atom:
        return forms[0]
    text = "|".join(each.text for each in forms)
    return _Form(f"(?:{text})", max((each.longest for each in forms), default=0), True)


def _merged(ranges: _Ranges) -> _Ranges:
    merged: _Ranges = []
    for low, high in sorted(ranges):
        if merged and low <= merged[-1][1] + 1:
            low, high = merged[-1][0], max(high, merged.pop()[1])
        merged.append((low, high))
    return merged


def _outside(ranges: _Ranges) -> _Ranges:
    edges = [(-1, -1), *ranges, (sys.maxunicode + 1, 0)]
    return [(a[1] + 1, b[0] - 1) for a, b in itertools.pairwise(edges) if a[1] + 1 < b[0]]


def _class(ranges: _Ranges) -> str:
    negated = bool(ranges) and ranges[-1][1] == sys.maxunicode
    listed = _outside(ranges) if negated else ranges
    if not listed:
        return r"[\s\S]" if negated else "(?!)"
    if not negated and len(listed) == 1 and listed[0][0] == listed[0][1]:
        return _character(listed[0][0], r"\.^$*+?{}[]|()")
    listed = [e for a, b in listed for e in ([(a, a), (b, b)] if b == a + 1 else [(a, b)])]
    own = (dict.fromkeys(_character(point, r"\^-[]") for point in each) for each in listed)
    return f"[{'^' * negated}{''.join(map('-'.join, own))}]"


def _character(point: int, special: str) -> str:
    character = chr(point)
    if " " <= character <= "~":
        return "\\" * (character in special) + character
    return _ESCAPES.get(character) or (f"\\u{point:04x}" if point < 0x10000 else f"\\U{point:08x}")
