"""Reads a grammar that comes without a spec to say how it is written."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from reference.analysis.first_follow import Analysis
from reference.errors import GrammarError, did_you_mean
from reference.grammar import Role, TokenRule
from reference.notation.reader import (
    EMPTY_WHEN_ALONE,
    GrammarReading,
    closes_every_rule,
    read_rules,
)
from reference.notation.scanner import Kind, RuleText, has_rule, plain_name, scan, scan_run_together

# Slides write F → (E) | id, and mean one token by `id`.
_USUAL_WORDS = re.compile(
    r"(?<![a-z])(?:id|ident|num|number|int|digit|letter|if|then|else|while|do|begin|end"
    r"|true|false|and|or|not)(?![a-z])"
)
_SHORT_NAME = re.compile(r"[A-Z]\d?'*")
_PART = re.compile(r"\w(?:\w|-(?=\w))*['’′]*|[(){}\[\];,]|[^\w(){}\[\];,]+")
_FENCE = re.compile(r"^[ \t]*```\w*[ \t]*$", re.MULTILINE)


@dataclass(frozen=True)
class Guess:
    reading: GrammarReading
    ebnf: bool
    run_together: bool
    undefined: tuple[str, ...] = ()
    """Names such as `<id>` or `NUM` that have no rule, and so are tokens."""
    parentheses_are_tokens: bool = False
    """Whether some EBNF `( )` grouped nothing, and was read as two tokens."""
    parted: tuple[str, ...] = ()
    """Words of BNF such as `(expr)`, which were read as several symbols."""
    text: str = ""
    """Without any Markdown fence, and with a head for a bare expression."""
    spelt_out: str = ""
    """The same with its symbols apart and its parentheses quoted, which needs no guess to read."""


def guess_grammar(text: str, ebnf: bool | None = None, run_together: bool | None = None) -> Guess:
    """Whatever is None is decided from the text."""
    text = without_fences(text)
    if not has_rule(text) and re.fullmatch(r"\s*[^\n:=>]*[|*+?{\[][^\n:=>]*\s*", text):
        # One bare expression, such as a* b | c+, is the body of a rule.
        text = "S ::= " + text
    if ebnf is not None:
        return _read(text, ebnf, run_together)
    rules = _scan(text, True, run_together)[0]
    if _quotes_a_bracket(rules) or closes_every_rule(rules):
        return _read(text, True, run_together, lenient=True)
    try:
        as_ebnf = _read(text, True, run_together, lenient=True)
    except GrammarError:
        return _read(text, False, run_together)
    return as_ebnf if _is_likely(as_ebnf, rules) else _read(text, False, run_together)


def without_fences(text: str) -> str:
    return _FENCE.sub("", text)


def _scan(text: str, ebnf: bool, run_together: bool | None) -> tuple[list[RuleText], bool]:
    if run_together is None:
        run_together = _runs_together(scan(text, False), ebnf)
    if run_together:
        return scan_run_together(text, ebnf, _USUAL_WORDS.findall(text)), True
    return scan(text, ebnf), False


def _read(text: str, ebnf: bool, run_together: bool | None, lenient: bool = False) -> Guess:
    rules, run_together = _scan(text, ebnf, run_together)
    requoted = lenient and not _quotes_a_bracket(rules) and _quote_idle_parentheses(rules)
    heads = {rule.head.value for rule in rules}
    parted = () if ebnf or run_together else _part_words(rules, heads)
    undefined = {
        plain_name(piece.value): piece
        for rule in rules
        for piece in rule.pieces
        if piece.kind is Kind.ANGLED
        or (piece.kind is Kind.WORD and re.fullmatch(r"[A-Z][A-Z\d_]+", piece.value))
        if plain_name(piece.value) not in heads
    }
    tokens = [TokenRule(name, re.escape(name), is_pattern=True) for name in undefined]
    spelt_out = "".join(map(_spelt_out, rules))
    reading = read_rules(rules, tokens, ebnf)
    typos = [
        GrammarError(f"`{name}` has no rule, so it is read as a token", each.line, name, hint)
        for name, each in list(undefined.items())[:100]
        if len(name) > 2 and (hint := did_you_mean(name, heads, cutoff=0.75))
    ]
    reading = replace(reading, warnings=(*reading.warnings, *typos))
    return Guess(reading, ebnf, run_together, tuple(undefined), requoted, parted, text, spelt_out)


def _part_words(rules: list[RuleText], heads: set[str]) -> tuple[str, ...]:
    """Slides write `(expr)`, `id;` and `expr+term` with no spaces."""
    parted = []
    for rule in rules:
        pieces = []
        for piece in rule.pieces:
            parts = _PART.findall(piece.written) if piece.kind is Kind.WORD else []
            names = [plain_name(part) for part in parts if re.match(r"\w", part)]
            is_glued = names and (heads.intersection(names) or set(parts) & set("(){}[];,"))
            # A quote inside a word would open a literal once it stood alone.
            if parts[1:] and is_glued and not any(part[0] in "\"'“‘" for part in parts):
                parted.append(piece.written)
                pieces += [replace(piece, value=part, written=part) for part in parts]
            else:
                pieces.append(piece)
        rule.pieces = pieces
    return tuple(dict.fromkeys(parted))


def _spelt_out(rule: RuleText) -> str:
    text = f"{rule.head.written} {rule.arrow}"
    for piece in rule.pieces:
        is_requoted = piece.kind is Kind.QUOTED and piece.written in ("(", ")")
        text += " " * (piece.kind is not Kind.POSTFIX)
        text += f'"{piece.written}"' if is_requoted else piece.written.rstrip()
    return text + "\n"


def _runs_together(rules: list[RuleText], ebnf: bool) -> bool:
    heads = {rule.head.value for rule in rules}
    if not all(map(_SHORT_NAME.fullmatch, heads)):
        return False
    words = [plain_name(e.value) for rule in rules for e in rule.pieces if e.kind is Kind.WORD]
    if ebnf:
        words = [word.lstrip("([{").rstrip(")]}*+?;") for word in words]
    words = [word for word in words if word[1:] and word not in (*heads, *EMPTY_WHEN_ALONE)]
    letters = {head[0] for head in heads}
    words = [word for word in words if not _USUAL_WORDS.fullmatch(word.lower())]
    for word in words:
        capitals = set(re.findall("[A-Z]", word))
        # NUM and While are words even beside rules N and W.
        is_word = re.fullmatch("[A-Z][a-z]{3,}", word) or (
            re.fullmatch("[A-Z]{3,}", word) and capitals - letters
        )
        if capitals & letters and not is_word:
            return True
    spaced = any(
        not {before.kind, after.kind} & {Kind.BAR, Kind.ACTION}
        for rule in rules
        for before, after in pairwise(rule.pieces)
    )
    return not spaced and any(re.fullmatch("[a-z]+|[01]+|[A-Z]{2}", word) for word in words)


def _bracket_pairs(rule: RuleText) -> Iterator[tuple[int, int, bool]]:
    """Where each bracket opens and closes, and whether a bar stands directly inside it."""
    opened: list[int] = []
    barred = set()
    for index, piece in enumerate(rule.pieces):
        if piece.kind is Kind.OPEN:
            opened.append(index)
        elif opened and piece.kind is Kind.BAR:
            barred.add(opened[-1])
        elif opened and piece.kind is Kind.CLOSE:
            start = opened.pop()
            yield start, index, start in barred


def _quote_idle_parentheses(rules: list[RuleText]) -> bool:
    """Slides mix `{ + T }` with `( E )`. Parentheses that would group nothing are tokens."""
    found = False
    for rule in rules:
        pieces = rule.pieces
        for start, end, barred in list(_bracket_pairs(rule)):
            repeated = any(each.kind is Kind.POSTFIX for each in pieces[end + 1 : end + 2])
            if pieces[start].value + pieces[end].value == "()" and not (barred or repeated):
                found = True
                for index in (start, end):
                    pieces[index] = replace(pieces[index], kind=Kind.QUOTED)
    return found


def _quotes_a_bracket(rules: list[RuleText]) -> bool:
    """Whether one sort of bracket is both quoted and bare, so that the bare one is no token."""
    pieces = [piece for rule in rules for piece in rule.pieces]
    quoted = {piece.value for piece in pieces if piece.kind is Kind.QUOTED}
    return any(piece.kind is Kind.OPEN and piece.value in quoted for piece in pieces)


def _is_likely(as_ebnf: Guess, rules: list[RuleText]) -> bool:
    grammar = as_ebnf.reading.grammar
    pairs = [(rule, *pair) for rule in rules for pair in _bracket_pairs(rule)]
    if any(barred for *_, barred in pairs):
        return True
    # Tokens that are taken for brackets, as in S -> [ S ], leave a rule that derives itself.
    if not grammar.brackets or set(Analysis(grammar).self_deriving) - set(grammar.brackets):
        return False
    if any(map(_has_postfix, rules)):
        return True
    insides = [each.body for each in grammar.productions if each.role is Role.GROUP] + [
        each.body[1:] for each in grammar.productions if each.role is Role.NEXT_ITEM
    ]
    if not any(rule.pieces[start].value != "(" for rule, start, _, _ in pairs):
        return False
    if any(body[1:] and body[0] in grammar.terminals for body in insides):
        return True
    # `id [ expr ]` could be either. Who has EBNF needs neither ε nor left recursion.
    return bool(as_ebnf.reading.style.quoted - set("()")) or not any(
        each.body[:1] in ((), (each.head,))
        for each in grammar.productions
        if each.role is Role.RULE
    )


def _has_postfix(rule: RuleText) -> bool:
    """The sign of `a* b` is postfix; that of `T*F` may well be a token."""
    return any(
        piece.kind is Kind.POSTFIX
        and (index + 1 not in rule.touching or rule.pieces[index + 1].value in "|)]};")
        for index, piece in enumerate(rule.pieces)
    )
