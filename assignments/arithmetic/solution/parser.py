"""Arithmetic by recursive descent."""

SYMBOLS = {"+": "ADD", "-": "SUB", "*": "MULT", "(": "LPAREN", ")": "RPAREN"}


class ParseError(Exception):
    """The input is not in the language."""


def tokenize(text):
    tokens = []
    digits = ""
    for character in text + " ":
        if "0" <= character <= "9":
            digits += character
            continue
        if digits:
            tokens.append(("NUM", digits))
            digits = ""
        if character in SYMBOLS:
            tokens.append((SYMBOLS[character], character))
        elif character not in " \t\n":
            raise ParseError(f"illegal character {character!r}")
    return [*tokens, ("END", "")]


def lookahead(tokens):
    if not tokens:
        raise ParseError("there is no token to look at")
    return tokens[0]


def match_token(tokens, kind):
    found, _ = lookahead(tokens)
    if found != kind:
        raise ParseError(f"expected {kind}, found {found}")
    return tokens[1:]


def parse_S(tokens):
    left, tokens = parse_A(tokens)
    kind, _ = lookahead(tokens)
    if kind not in ("ADD", "SUB"):
        return left, tokens
    right, tokens = parse_S(match_token(tokens, kind))
    return ("Add" if kind == "ADD" else "Sub", left, right), tokens


def parse_A(tokens):
    left, tokens = parse_B(tokens)
    kind, _ = lookahead(tokens)
    if kind != "MULT":
        return left, tokens
    right, tokens = parse_A(match_token(tokens, kind))
    return ("Mult", left, right), tokens


def parse_B(tokens):
    kind, text = lookahead(tokens)
    if kind == "NUM":
        return ("Num", int(text)), match_token(tokens, kind)
    tree, tokens = parse_S(match_token(tokens, "LPAREN"))
    return tree, match_token(tokens, "RPAREN")


def parse(tokens):
    tree, tokens = parse_S(tokens)
    match_token(tokens, "END")
    return tree


def evaluate(tree):
    match tree:
        case ("Add", left, right):
            return evaluate(left) + evaluate(right)
        case ("Sub", left, right):
            return evaluate(left) - evaluate(right)
        case ("Mult", left, right):
            return evaluate(left) * evaluate(right)
    return tree[1]
