"""Writes a published grammar as a spec has it: EBNF, tokens, what is skipped, and a table."""

import itertools
import re
from dataclasses import dataclass, replace

from grader.authoring.notations import parts
from grader.authoring.notations.parts import (
    Alternation,
    Definition,
    End,
    Literal,
    Lookahead,
    Name,
    Part,
    Published,
    Repeat,
    Series,
    unread,
)
from grader.authoring.notations.token_patterns import Patterns, is_plain
from reference.errors import GrammarError
from reference.grammar import Level, TokenRule
from reference.lexer import compile_pattern
from reference.notation.reader import MAX_SYMBOLS
from reference.rewriting.writing import quoted

_SIGNS = {(0, 1): "?", (0, None): "*", (1, None): "+"}
_NAMES_LISTED = 6
_LONGEST_ALTERNATIVE = 20_000


@dataclass(frozen=True)
class Translation:
    notation: str
    text: str
    origins: tuple[int, ...]
    """For each line of `text`, the line that it came from."""
    tokens: dict[TokenRule, int]
    """Each with its line."""
    undefined: tuple[str, ...]
    skip: tuple[TokenRule, ...] | None
    table: tuple[Level, ...]
    dropped: tuple[str, ...]
    notes: tuple[GrammarError, ...]


def translated(notation: str, found: Published) -> Translation:
    if not found.rules:
        raise GrammarError("the grammar has no rule", 1)
    return _Writer(found).translation(notation)


class _Writer:
    def __init__(self, found: Published) -> None:
        self.found, self.patterns = found, Patterns(found)
        self.tokens: dict[str, tuple[TokenRule, int]] = {}
        self.unnamed: dict[str, tuple[TokenRule, int]] = {}
        self.by_text: dict[tuple[str, bool], str] = {}
        self.spellings: dict[str, str] = {}
        """How the table may name each token that is used, by each way that the source can."""
        self.undefined: dict[str, None] = {}
        self.start, self.rule = "", next(iter(found.rules.values()))

    def translation(self, notation: str) -> Translation:
        found, rules = self.found, self._useful_rules()
        used = {name for rule in rules for name in parts.names_in(rule.body)}
        for token in found.tokens.values():
            self._declare(token, token.name in used)
        lines = [line for rule in rules for line in self._lines(rule)]
        own = [each for rule in rules for each in parts.alternatives(rule.body)]
        named = {name for each in own for name in (each.precedence, each.last_precedence)}
        self.spellings = {name: name for name in named if name} | self.spellings
        levels = (
            replace(e, names=tuple(self.spellings[n] for n in e.names if n in self.spellings))
            for e in found.table
        )
        return Translation(
            notation,
            "".join(f"{text}\n" for text, _ in lines),
            tuple(line for _, line in lines),
            dict((self.unnamed | self.tokens).values()),
            tuple(self.undefined),
            None if found.skip is None else tuple(map(self.patterns.skipped, found.skip)),
            tuple(each for each in levels if each.names),
            tuple(found.dropped),
            tuple(found.notes),
        )

    def _useful_rules(self) -> list[Definition]:
        rules, start = self.found.rules, self.found.start or next(iter(self.found.rules))
        if start not in rules:
            raise GrammarError(f"the start, `{start}`, has no rule", 1, start)
        self.start, reached = start, parts.reached_from(start, rules)
        if unused := [name for name in rules if name != start and name not in reached]:
            names = ", ".join(unused[:_NAMES_LISTED]) + " …" * (len(unused) > _NAMES_LISTED)
            self.found.drop(f"rules that `{start}` never uses: {names}", rules[unused[0]].line)
        return [rules[start], *(e for e in rules.values() if e.name in reached - {start})]

    def _declare(self, token: Definition, is_used: bool) -> None:
        rule = replace(self.patterns.rule(token), name=_plain(token.name))
        if rule.is_pattern and any(each.match("") for each in compile_pattern(rule.text)):
            if is_used:
                raise unread("a token that may be empty", token.line, token.name)
            return self.found.drop("unused tokens that may be empty", token.line)
        twin = self.by_text.setdefault((rule.text, rule.is_pattern), token.name)
        if twin == token.name:
            self.tokens[token.name] = rule, token.line
        elif is_used:
            message = f"`{token.name}` is the same token as `{twin}`, so it never matches"
            raise GrammarError(message, token.line, token.name)

    def _lines(self, rule: Definition) -> list[tuple[str, int]]:
        self.rule, head = rule, f"{_plain(rule.name)} ->"
        lines = []
        for number, each in enumerate(parts.alternatives(rule.body)):
            text = f"{'|'.rjust(len(head)) if number else head} {self._series(each) or 'ε'}"
            for word, level in (("%prec", each.precedence), ("%last", each.last_precedence)):
                if level:
                    text += f" {word} {level if level.isidentifier() else quoted(level)}"
            lines.append((text, each.line or rule.line))
        return lines

    def _series(self, series: Series) -> str:
        text = " ".join(filter(None, map(self._item, series.items)))
        if len(text) > _LONGEST_ALTERNATIVE:
            raise GrammarError("this alternative is too long, written out", self.rule.line)
        return text

    def _item(self, part: Part) -> str:
        match own := parts.bare(part):
            case Name(name):
                return self._name(name)
            case Literal(text):
                return self._literal(own) if text else ""
            case End(line):
                if self.rule.name != self.start:
                    self.found.drop("the end of the input, outside the start rule", line)
                return ""
            case Series() | Alternation():
                inside = list(dict.fromkeys(map(self._series, parts.alternatives(own))))
                return f"({' | '.join(e or 'ε' for e in inside)})" if any(inside) else ""
            case Repeat():
                return self._repeat(own)
            case Lookahead(line=line):
                self.found.drop("lookaheads, so more may be accepted", line)
                return ""
        return self._unnamed(own, self.rule.name)

    def _repeat(self, part: Repeat) -> str:
        item, least, most = self._item(part.item), part.least, part.most
        item = f"({item})" if item.endswith(("?", "*", "+")) else item
        if not item or (least, most) in _SIGNS:
            return item and item + _SIGNS[least, most]
        if most is None or not least <= most <= MAX_SYMBOLS:
            raise unread(f"a count of over {MAX_SYMBOLS}, or one that falls,", self.rule.line)
        optional = ""
        for _ in range(most - least):
            optional = f"({item} {optional})?".replace(" )", ")")
        return f"({' '.join([item] * least + [optional]).strip()})" if most else ""

    def _name(self, name: str) -> str:
        if name in self.tokens:
            rule = self.tokens[name][0]
            self.spellings |= {name: rule.name} | (
                {} if rule.is_pattern else {rule.text: rule.text}
            )
        elif name not in self.found.rules:
            self.undefined[_plain(name)] = None
            self.spellings[name] = _plain(name)
        return _plain(name)

    def _literal(self, literal: Literal) -> str:
        if not is_plain(literal):
            return self._unnamed(literal, literal.text)
        self.spellings[literal.text] = literal.text
        return quoted(literal.text)

    def _unnamed(self, part: Part, stem: str) -> str:
        """A token for what a rule spells out itself. It wins a tie, as a literal would."""
        rule = self.patterns.rule(Definition("", part, self.rule.line))
        if (key := (rule.text, rule.is_pattern)) not in self.by_text:
            stem = stem.upper() if stem.isidentifier() else "TOKEN"
            names = itertools.chain([stem], (f"{stem}_{n}" for n in itertools.count(1)))
            taken = {*self.found.rules, *self.found.tokens, *self.unnamed, *self.undefined}
            self.by_text[key] = name = next(each for each in names if each not in taken)
            self.unnamed[name] = replace(rule, name=name), self.rule.line
        return _plain(self.by_text[key])


def _plain(name: str) -> str:
    return re.sub(r"\W", "_", name)
