"""Finds the tokens and the white space in a grammar that has no lexer."""

import itertools
from dataclasses import replace

from grader.authoring.notations import parts
from grader.authoring.notations.parts import (
    NOTHING,
    Characters,
    Definition,
    Except,
    Literal,
    Lookahead,
    Name,
    Part,
    Published,
    Repeat,
    Series,
)
from grader.authoring.notations.token_patterns import Patterns
from reference.errors import GrammarError

_BLANKS = Characters(((9, 10), (13, 13), (32, 32)))


def with_tokens_found(found: Published) -> Published:
    if not found.rules:
        return found
    _without_blanks(found)
    finder = _Finder(found)
    todo, rules = [next(iter(found.rules))], dict[str, Definition]()
    for name in todo:
        rule = found.rules[name]
        if rules and finder.is_token(rule):
            found.tokens[name] = rule
            continue
        rules[name] = replace(rule, body=finder.with_runs_as_tokens(rule.body, rule))
        todo += (e for e in parts.names_in(rules[name].body) if e in found.rules and e not in todo)
    used = {
        e for token in found.tokens for e in parts.reached_from(token, found.rules | found.tokens)
    }
    found.fragments = dict(found.rules)
    found.rules = {
        name: rules.get(name, rule)
        for name, rule in found.rules.items()
        if name in rules or not (name in used or name in found.tokens)
    }
    if found.tokens:
        first = next(iter(found.tokens.values()))
        message = (
            f"these describe characters, so they are read as tokens: {', '.join(found.tokens)}"
        )
        found.notes.append(GrammarError(message, first.line, hint="the longest match wins"))
    return found


def _without_blanks(found: Published) -> None:
    """A rule such as `_ = [ \\t]*` is what a spec calls `skip`."""

    def is_blank(part: Part) -> bool:
        if isinstance(part, Characters):
            return not part.negated and all(high <= ord(" ") for _, high in part.ranges)
        if isinstance(part, Literal):
            return not part.text.strip()
        return part.text in found.rules if isinstance(part, Name) else True

    def leaves(name: str) -> list[Part]:
        own = {name, *parts.reached_from(name, found.rules)} & found.rules.keys()
        return [part for each in own for part in parts.walk(found.rules[each].body)]

    def has_a_space(part: Part) -> bool:
        if isinstance(part, Characters):
            return any(low <= ord(" ") <= high for low, high in part.ranges)
        return part == Literal(" ")

    blank = [
        name
        for name, rule in list(found.rules.items())[1:]
        if all(map(is_blank, parts.walk(rule.body)))
        if all(map(is_blank, own := leaves(name))) and any(map(has_a_space, own))
        if any(isinstance(each, Repeat) and each.most is None for each in own)
    ]
    if not blank:
        return

    def without(part: Part) -> Part:
        if isinstance(part, Series):
            # One that stood between two items stays as a gap, which no token spans.
            solid = [at for at, each in enumerate(part.items) if not _is_nothing(each)] or [0, -1]
            return replace(part, items=part.items[solid[0] : solid[-1] + 1])
        inner = parts.bare(part.item) if isinstance(part, Repeat) else part
        return (
            NOTHING
            if _is_nothing(inner) or (isinstance(inner, Name) and inner.text in blank)
            else part
        )

    first = found.rules[blank[0]]
    message = f"`{first.name}` is white space, so that is allowed between any two tokens"
    found.notes.append(GrammarError(message, first.line, first.name))
    found.skip = [Definition(first.name, Repeat(_BLANKS, 1, None), first.line)]
    found.rules = {
        name: replace(rule, body=parts.rewritten(rule.body, without))
        for name, rule in found.rules.items()
        if name not in blank
    }


def _is_nothing(part: Part) -> bool:
    return isinstance(own := parts.bare(part), Series) and not own.items


def _has_a_gap(part: Part) -> bool:
    return any(isinstance(e, Series) and any(map(_is_nothing, e.items)) for e in parts.walk(part))


class _Finder:
    def __init__(self, found: Published) -> None:
        self.found = found
        self.patterns = Patterns(Published(fragments=found.rules))

    def is_token(self, rule: Definition) -> bool:
        rules = self.found.rules
        below = parts.reached_from(rule.name, rules)
        is_regular = below <= rules.keys() and not any(
            name in parts.reached_from(name, rules) for name in below
        )
        if not is_regular or any(_has_a_gap(rules[e].body) for e in (rule.name, *below)):
            return False
        return self._spells(rule.body) and not self._may_be_empty(rule.body)

    def _may_be_empty(self, body: Part) -> bool:
        own = parts.bare(body)
        return isinstance(own, Repeat) and not own.least

    def _spells(self, part: Part) -> bool:
        """Whether it has a class, or repeats single characters, as `digit, {digit}` does."""
        return any(
            isinstance(each, Characters | Except)
            or (isinstance(each, Repeat) and each.most != 1 and self._is_of_a_word(each.item))
            for each in parts.walk(part)
        )

    def _is_of_a_word(self, part: Part) -> bool:
        ranges = self.patterns.characters(part) or []
        return sum(high - low + 1 for low, high in ranges) > 1 and any(
            chr(point).isalnum() for low, high in ranges for point in range(low, min(high + 1, 128))
        )

    def with_runs_as_tokens(self, part: Part, rule: Definition) -> Part:
        """In a rule that stays one, each run of classes becomes a token."""
        if self._is_run(part):
            own = parts.bare(part)
            if isinstance(own, Repeat) and not own.least:
                return Repeat(self._token(replace(own, least=1), rule), 0, 1)
            return self._token(part, rule)
        if isinstance(part, Series):
            items: list[Part] = []
            for is_run, run in itertools.groupby(part.items, self._is_run):
                own_items = tuple(run)
                own_items = (Series(own_items),) if is_run else own_items
                items += (self.with_runs_as_tokens(each, rule) for each in own_items)
            return replace(part, items=tuple(items))
        if isinstance(part, parts.Alternation):
            return replace(part, items=tuple(self.with_runs_as_tokens(e, rule) for e in part.items))
        if isinstance(part, Repeat):
            return replace(part, item=self.with_runs_as_tokens(part.item, rule))
        return part

    def _is_run(self, part: Part) -> bool:
        own = list(parts.walk(part))
        has_class = any(isinstance(each, Characters | Except) for each in own)
        if isinstance(parts.bare(part), Lookahead) or not has_class or _has_a_gap(part):
            return False
        return all(self.patterns.characters(e) is not None for e in own if isinstance(e, Name))

    def _token(self, body: Part, rule: Definition) -> Name:
        tokens = self.found.tokens
        name = next((e.name for e in tokens.values() if e.body == body), "")
        if not name:
            names = (f"{rule.name.upper()}_{number}" for number in itertools.count(1))
            name = next(e for e in names if e not in tokens and e not in self.found.rules)
            tokens[name] = Definition(name, body, rule.line)
        return Name(name, rule.line)
