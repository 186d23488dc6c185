"""Reads BNF and EBNF into a Grammar. EBNF brackets become rules of their own."""

import re
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, replace

from reference.errors import GrammarError, closest, did_you_mean
from reference.grammar import Grammar, Production, Role, TokenRule
from reference.notation.scanner import Kind, Piece, RuleText, plain_name, scan, scan_run_together

MAX_BRACKET_DEPTH = 30
MAX_PRODUCTIONS = 2000
MAX_SYMBOLS = 100

_EMPTY_SIGNS = ("ε", "ϵ", "\\epsilon")
EMPTY_WHEN_ALONE = (*_EMPTY_SIGNS, "λ", "epsilon")
ARROWS = ("->", "→", "::=")
_LETTER = ".['’′]*"
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_BRACKET_SIGNS = {"(": "", "[": "?", "{": "*"}


@dataclass(frozen=True)
class Style:
    """How the author writes, so that a rewritten grammar can look like theirs."""

    arrow: str = "->"
    angled: bool = False
    quoted: frozenset[str] = frozenset()


@dataclass(frozen=True)
class GrammarReading:
    grammar: Grammar
    warnings: tuple[GrammarError, ...]
    style: Style = Style()


@dataclass(frozen=True)
class _Alternative:
    body: tuple[str, ...]
    written: str
    line: int
    action: str | None = None
    precedence: str = ""
    last_precedence: str = ""


def read_grammar(
    text: str, tokens: Sequence[TokenRule] = (), ebnf: bool = False, run_together: bool = False
) -> GrammarReading:
    """With `run_together`, `aSa` is three symbols. Rules and `tokens` keep their whole names."""
    if not run_together:
        return read_rules(scan(text, ebnf), tokens, ebnf)
    words = [token.name for token in tokens] + [each.text for each in tokens if not each.is_pattern]
    rules = scan_run_together(text, ebnf, words)
    reading = read_rules(rules, tokens, ebnf)
    return replace(reading, warnings=(*reading.warnings, *_capitals_without_rule(rules, reading)))


def read_rules(rules: list[RuleText], tokens: Sequence[TokenRule], ebnf: bool) -> GrammarReading:
    return _Reader(rules, tokens, ebnf).read()


def closes_every_rule(rules: list[RuleText]) -> bool:
    """With ISO's `;` or Wirth's `.`, in a way that no token is likely to."""
    closed = any(len(_ending_in(mark, rules)) == len(rules) for mark in ";.")
    return closed and (len({rule.head.value for rule in rules}) > 1 or rules[0].arrow == "=")


def _ending_in(mark: str, rules: list[RuleText]) -> list[RuleText]:
    return [rule for rule in rules if rule.pieces and rule.pieces[-1].written == mark]


def _capitals_without_rule(rules: list[RuleText], reading: GrammarReading) -> list[GrammarError]:
    """Where symbols run together, a capital beside other symbols is meant as a rule."""
    warnings = {}
    for rule in rules:
        symbols = [piece.kind not in (Kind.BAR, Kind.ACTION) for piece in rule.pieces]
        for index, piece in enumerate(rule.pieces):
            word = piece.value
            is_capital = piece.kind is Kind.WORD and len(word) == 1 and word.isupper()
            alone = sum(symbols[max(index - 1, 0) : index + 2]) == 1
            if is_capital and not alone and f'"{word}"' in reading.grammar.terminals:
                message = f"`{word}` has no rule, so it is read as a token"
                hint = f'give it a rule. If it is a token, write "{word}".'
                warnings[word] = GrammarError(message, piece.line, word, hint)
    return [each for word, each in warnings.items() if word not in reading.grammar.rules]


class _Reader:
    def __init__(self, rules: list[RuleText], tokens: Sequence[TokenRule], ebnf: bool) -> None:
        self.rules = rules
        self.ebnf = ebnf
        self.heads = dict.fromkeys(rule.head.value for rule in rules)
        self.tokens = {token.symbol: token for token in tokens}
        self.literals = {token.text: token for token in tokens if not token.is_pattern}
        self.names = [*self.heads, *self.tokens]
        self.named: list[Production] = []
        self.bracketed: list[Production] = []
        self.brackets: dict[str, str] = {}
        self.warnings: list[GrammarError] = []
        self.owner = ""
        self.pieces: deque[Piece] = deque()

    def read(self) -> GrammarReading:
        if self.ebnf:
            self._drop_closing_marks()
        for rule in self.rules:
            self._rule(rule)
        productions = (*self.named, *self.bracketed)
        grammar = Grammar(productions, tuple(self.tokens.values()), self.brackets)
        first = self.rules[0]
        quoted = (e.value for rule in self.rules for e in rule.pieces if e.kind is Kind.QUOTED)
        style = Style(first.arrow, first.head.written.startswith("<"), frozenset(quoted))
        return GrammarReading(grammar, tuple(self.warnings), style)

    def _drop_closing_marks(self) -> None:
        for mark in ";.":
            closed = _ending_in(mark, self.rules)
            if len(closed) == len(self.rules) and (mark == ";" or closes_every_rule(self.rules)):
                for rule in closed:
                    rule.pieces.pop()
                return
            # One rule may well end in a full stop, as `program -> block .` does.
            if closed and len(closed) < len(self.rules) and (mark == ";" or len(closed) > 1):
                message = f"not every rule ends with `{mark}`, so this one is read as a token"
                hint = f'close every rule with it or none. If it is a token, write "{mark}".'
                self.warnings.append(GrammarError(message, closed[0].pieces[-1].line, mark, hint))

    def _rule(self, rule: RuleText) -> None:
        head = rule.head
        if head.value in self.tokens:
            message = f"`{head.value}` is both a rule and a token"
            raise GrammarError(message, head.line, head.written, "rename one of them")
        self.owner = head.value
        self.pieces = deque(rule.pieces)
        if self.pieces and self.pieces[0].kind is Kind.BAR:
            self.pieces.popleft()
        for each in self._alternatives(head.line, depth=0):
            made = Production(self.owner, each.body, each.written, self.owner, each.line)
            made = replace(made, precedence=each.precedence, last_precedence=each.last_precedence)
            self.named.append(replace(made, action=each.action))
        if self.pieces:
            stray = self.pieces[0]
            hint = f'if it is a token, write "{stray.written}"'
            raise GrammarError(f"`{stray.written}` closes nothing", stray.line, stray.written, hint)
        if len(self.named) + len(self.bracketed) > MAX_PRODUCTIONS:
            raise GrammarError(f"the grammar has over {MAX_PRODUCTIONS} alternatives", head.line)

    def _alternatives(self, line: int, depth: int) -> list[_Alternative]:
        alternatives = [self._alternative(line, depth)]
        while self.pieces and self.pieces[0].kind is Kind.BAR:
            bar = self.pieces.popleft()
            if self._at_range():
                alternatives += self._range(alternatives[-1], depth)
            else:
                alternatives.append(self._alternative(bar.line, depth))
        return alternatives

    def _at_range(self) -> bool:
        pieces = self.pieces
        return len(pieces) > 2 and pieces[0].written in ("...", "…") and pieces[1].kind is Kind.BAR

    def _range(self, low: _Alternative, depth: int) -> list[_Alternative]:
        dots, _ = self.pieces.popleft(), self.pieces.popleft()
        high = self._alternative(dots.line, depth)
        first, last = self._lone_character(low), self._lone_character(high)
        if not first or not last or not 0 < ord(last) - ord(first) < 256:
            message = "a range runs between two single characters, the lower first"
            raise GrammarError(message, dots.line, dots.written, "as in `0 | 1 | ... | 9`")
        between = map(chr, range(ord(first) + 1, ord(last)))
        action = low.action if low.action == high.action else None
        return [*(_Alternative((self._literal(c),), c, dots.line, action) for c in between), high]

    def _lone_character(self, alternative: _Alternative) -> str:
        token = self.tokens.get(alternative.body[0]) if len(alternative.body) == 1 else None
        return token.text if token and not token.is_pattern and len(token.text) == 1 else ""

    def _ends_alternative(self, index: int = 0) -> bool:
        enders = (Kind.BAR, Kind.CLOSE, Kind.ACTION, Kind.PRECEDENCE)
        return len(self.pieces) <= index or self.pieces[index].kind in enders

    def _alternative(self, line: int, depth: int) -> _Alternative:
        if self._ends_alternative():
            hint = 'write ε for the empty alternative, or "|" for a bar as a token'
            raise GrammarError(
                f"`{self.owner}` has an alternative with nothing in it", line, "", hint
            )
        line = self.pieces[0].line
        body: list[str] = []
        written: list[str] = []
        if self._ends_alternative(1) and self.pieces[0].written == "?":
            hint = 'if it was ε, save the file as UTF-8. If it is a token, write "?".'
            self.warnings.append(GrammarError("a lone `?` is read as a token", line, "?", hint))
        if self._ends_alternative(1) and self._is_empty(self.pieces[0], EMPTY_WHEN_ALONE):
            self.pieces.popleft()
        while not self._ends_alternative():
            if self._is_empty(self.pieces[0], _EMPTY_SIGNS):
                self.pieces.popleft()
                continue
            symbol, text = self._item(depth)
            body.append(symbol)
            written.append(text)
        if len(body) > MAX_SYMBOLS:
            raise GrammarError(f"an alternative has over {MAX_SYMBOLS} symbols", line)
        levels, text = self._levels(depth), " ".join(written) or "ε"
        return _Alternative(tuple(body), text, line, self._action(depth), *levels)

    def _levels(self, depth: int) -> tuple[str, str]:
        """The names after %prec and %last."""
        names: dict[str, str] = {}
        while self.pieces and self.pieces[0].kind is Kind.PRECEDENCE:
            piece = self.pieces.popleft()
            word = piece.written.split()[0]
            if depth or word in names or not self._ends_alternative():
                message = f"{word} stands at the end of a rule's alternative, before its action"
                raise GrammarError(message, piece.line, word)
            names[word] = piece.value
        return names.get("%prec", ""), names.get("%last", "")

    def _is_empty(self, piece: Piece, spellings: Sequence[str]) -> bool:
        if piece.kind is Kind.QUOTED:
            return not piece.value
        return piece.written in spellings and piece.value not in self.names

    def _action(self, depth: int) -> str | None:
        if not self.pieces or self.pieces[0].kind is not Kind.ACTION:
            return None
        action = self.pieces.popleft()
        if depth:
            hint = "give the bracketed part a rule of its own"
            raise GrammarError("an action cannot stand inside brackets", action.line, "=>", hint)
        if not self._ends_alternative():
            stray = self.pieces[0]
            message = f"`{stray.written}` follows an action"
            hint = "start a new alternative with `|`, or a new rule with its name and an arrow"
            raise GrammarError(message, stray.line, stray.written, hint)
        return action.value

    def _item(self, depth: int) -> tuple[str, str]:
        piece = self.pieces.popleft()
        if piece.kind is Kind.OPEN:
            alternatives = self._inside(piece, depth + 1)
            inner = " | ".join(each.written for each in alternatives)
            written = f"{piece.value} {inner} {_CLOSERS[piece.value]}"
            sign = _BRACKET_SIGNS[piece.value]
            if not sign and self._at_postfix():
                sign = self.pieces.popleft().value
                written += sign
            symbol = self._bracket(alternatives, sign, written)
        else:
            symbol, written = self._symbol(piece), piece.written
        if self._at_postfix():
            lone = _Alternative((symbol,), written, piece.line)
            written += self.pieces.popleft().value
            symbol = self._bracket([lone], written[-1], written)
        return symbol, written

    def _at_postfix(self) -> bool:
        return bool(self.pieces) and self.pieces[0].kind is Kind.POSTFIX

    def _inside(self, opener: Piece, depth: int) -> list[_Alternative]:
        if depth > MAX_BRACKET_DEPTH:
            raise GrammarError(f"brackets are nested over {MAX_BRACKET_DEPTH} deep", opener.line)
        hint = f'in EBNF a bracket that is a token needs quotes: "{opener.value}"'
        if self._ends_alternative():
            raise GrammarError("these brackets are empty", opener.line, opener.value, hint)
        alternatives = self._alternatives(opener.line, depth)
        if not self.pieces or self.pieces.popleft().value != _CLOSERS[opener.value]:
            raise GrammarError(f"`{opener.value}` is never closed", opener.line, opener.value, hint)
        return alternatives

    def _bracket(self, alternatives: list[_Alternative], sign: str, written: str) -> str:
        head = f"{self.owner}#{len(self.brackets) + 1}"
        self.brackets[head] = written

        def add(body: tuple[str, ...], text: str, role: Role) -> None:
            line = alternatives[0].line
            self.bracketed.append(Production(head, body, text, self.owner, line, role=role))

        if sign in ("?", "*"):
            add((), f"leaving out {written}", Role.ABSENT if sign == "?" else Role.NO_ITEMS)
        for each in alternatives:
            if sign != "*":
                add(each.body, each.written, Role.FIRST_ITEM if sign == "+" else Role.GROUP)
            if sign in ("*", "+"):
                # Left recursion is the form that the parser runs as a loop.
                add((head, *each.body), f"repeating {each.written}", Role.NEXT_ITEM)
        return head

    def _symbol(self, piece: Piece) -> str:
        if piece.kind is Kind.QUOTED:
            return self._literal(piece.value)
        name = piece.value if re.search("[<>]", piece.value) else plain_name(piece.value)
        if name in self.names:
            return name
        if piece.kind is Kind.ANGLED:
            hint = did_you_mean(name, self.names) or "give it a rule, or add it to `tokens`"
            message = f"`{piece.written}` is neither a rule nor a token"
            raise GrammarError(message, piece.line, piece.written, hint)
        if piece.value not in self.literals:
            self._warn_if_misspelt(piece)
        return self._literal(piece.value)

    def _warn_if_misspelt(self, piece: Piece) -> None:
        word = piece.value
        if self._opens_like_ebnf(word):
            hint = "for EBNF brackets, set `notation: ebnf`. Quote it if it is one token."
        elif word in ARROWS and self.pieces:
            hint = f'start each rule on its own line. If it is a token, write "{word}".'
        elif word == "#" and self.pieces and self.pieces[0].value.isalpha():
            hint = 'a comment needs a line of its own. If it is a token, write "#".'
        elif word.lower() in ("eps", "epsilon", "empty"):
            hint = f'did you mean ε? If it is a keyword, write "{word}".'
        elif run_in := self._rules_run_into(word):
            apart = " ".join(re.findall(_LETTER, word))
            hint = (
                f"to use {run_in}, write `{apart}`, or set `symbols: characters`. "
                "Quote it if it is one token."
            )
        elif len(word) < 2 or not re.search(r"\w", word):
            return
        elif re.search(r"[^\w'’-]", word):
            hint = (
                "put spaces between symbols, or set `notation: ebnf`. Quote it if it is one token."
            )
        elif close := closest(word, self.names, cutoff=0.75):
            hint = f'did you mean `{close}`? If it is a keyword, write "{word}".'
        elif word.isupper():
            hint = f'add it to `tokens` or give it a rule. If it is a keyword, write "{word}".'
        else:
            return
        message = f"`{word}` is neither a rule nor a token, so it is read as a keyword"
        self.warnings.append(GrammarError(message, piece.line, word, hint))

    def _opens_like_ebnf(self, word: str) -> bool:
        """As in `{+ T}`, `{ , item }` and `[ "else" S ]`."""
        if self.ebnf:
            return False
        if word in ("{", "[") and self.pieces:
            after = self.pieces[0]
            return after.kind is Kind.QUOTED or bool(
                re.fullmatch(r"\{[-+*/,;]", word + after.value)
            )
        return bool(re.fullmatch(r"[{\[][-+*/,;]", word))

    def _rules_run_into(self, word: str) -> str:
        """The one-letter rules in a word such as `aSa`, if it has no other capital."""
        letters = re.findall(_LETTER, plain_name(word))
        capitals = [letter for letter in letters if letter.isupper()]
        if 1 < len(letters) <= 5 and all(letter in self.heads for letter in capitals):
            return ", ".join(f"`{letter}`" for letter in dict.fromkeys(capitals))
        return ""

    def _literal(self, text: str) -> str:
        token = self.literals.setdefault(text, TokenRule("", text))
        self.tokens.setdefault(token.symbol, token)
        return token.symbol
