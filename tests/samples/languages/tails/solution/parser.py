"""An LL(1) parser. Each rule's function returns (tree, rest)."""

import re

KEYWORDS = ("if", "then", "else")
TOKEN = re.compile(r"(?P<NUM>[0-9]+)|(?P<ID>[a-z]+)|(?P<OP>==|[-+*/()])")


class ParseError(Exception):
    pass


def tokenize(text):
    tokens = []
    pos = 0
    while pos < len(text):
        if text[pos] in " \t\n":
            pos += 1
            continue
        found = TOKEN.match(text, pos)
        if found is None:
            raise ParseError(f"illegal character {text[pos]!r}")
        kind, word = found.lastgroup, found.group()
        if kind == "OP" or word in KEYWORDS:
            kind = word
        tokens.append((kind, word))
        pos = found.end()
    return tokens


def look(tokens):
    return tokens[0][0] if tokens else None


def eat(tokens, kind):
    if look(tokens) != kind:
        raise ParseError(f"expected {kind}, found {look(tokens)}")
    return tokens[1:]


def parse_s(tokens):
    if look(tokens) == "if":
        test, rest = parse_s(tokens[1:])
        yes, rest = parse_s(eat(rest, "then"))
        no, rest = parse_s(eat(rest, "else"))
        return ("S", "if", test, "then", yes, "else", no), rest
    comparison, rest = parse_c(tokens)
    return ("S", comparison), rest


def parse_c(tokens):
    left, rest = parse_e(tokens)
    tail, rest = parse_c_tail(rest)
    return ("C", left, tail), rest


def parse_c_tail(tokens):
    if look(tokens) == "==":
        right, rest = parse_e(tokens[1:])
        return ("C'", "==", right), rest
    return ("C'",), tokens


def parse_e(tokens):
    term, rest = parse_t(tokens)
    tail, rest = parse_e_tail(rest)
    return ("E", term, tail), rest


def parse_e_tail(tokens):
    op = look(tokens)
    if op in ("+", "-"):
        term, rest = parse_t(tokens[1:])
        more, rest = parse_e_tail(rest)
        return ("E'", op, term, more), rest
    return ("E'",), tokens


def parse_t(tokens):
    factor, rest = parse_f(tokens)
    tail, rest = parse_t_tail(rest)
    return ("T", factor, tail), rest


def parse_t_tail(tokens):
    op = look(tokens)
    if op in ("*", "/"):
        factor, rest = parse_f(tokens[1:])
        more, rest = parse_t_tail(rest)
        return ("T'", op, factor, more), rest
    return ("T'",), tokens


def parse_f(tokens):
    if look(tokens) == "(":
        inner, rest = parse_s(tokens[1:])
        return ("F", "(", inner, ")"), eat(rest, ")")
    if look(tokens) in ("NUM", "ID"):
        return ("F", tokens[0][1]), tokens[1:]
    raise ParseError(f"expected a factor, found {look(tokens)}")


def parse(tokens):
    tree, rest = parse_s(tokens)
    if rest:
        raise ParseError(f"unexpected {look(rest)}")
    return tree
