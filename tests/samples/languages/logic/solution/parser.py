"""A recogniser for first-order formulas."""

KEYWORDS = {"forall", "exists", "and", "or", "not", "true", "false"}
SYMBOLS = ["<->", "->", "(", ")", ",", "."]
LETTERS = "abcdefghijklmnopqrstuvwxyz"
DIGITS = "0123456789"

source = ""
pos = 0
token = None


class ParseError(Exception):
    pass


def get_token():
    global pos, token
    while pos < len(source) and source[pos] in " \t\n":
        pos += 1
    if pos >= len(source):
        token = "EOF"
        return
    if source[pos] in LETTERS:
        start = pos
        while pos < len(source) and source[pos] in LETTERS + DIGITS:
            pos += 1
        word = source[start:pos]
        token = word if word in KEYWORDS else "ID"
        return
    for symbol in SYMBOLS:
        if source.startswith(symbol, pos):
            pos += len(symbol)
            token = symbol
            return
    raise ParseError(f"bad character {source[pos]!r}")


def expect(kind):
    if token != kind:
        raise ParseError(f"expected {kind}, got {token}")
    get_token()


def formula():
    if token in ("forall", "exists"):
        get_token()
        expect("ID")
        expect(".")
        formula()
    else:
        iff()


def iff():
    implies()
    if token == "<->":
        get_token()
        implies()


def implies():
    disj()
    if token == "->":
        get_token()
        implies()


def disj():
    conj()
    while token == "or":
        get_token()
        conj()


def conj():
    neg()
    while token == "and":
        get_token()
        neg()


def neg():
    if token == "not":
        get_token()
        neg()
    else:
        atom()


def atom():
    if token in ("true", "false"):
        get_token()
    elif token == "ID":
        get_token()
        if token == "(":
            arguments()
    elif token == "(":
        get_token()
        formula()
        expect(")")
    else:
        raise ParseError(f"unexpected {token}")


def arguments():
    expect("(")
    expect("ID")
    while token == ",":
        get_token()
        expect("ID")
    expect(")")


def recognise(text):
    global source, pos
    source = text
    pos = 0
    try:
        get_token()
        formula()
    except ParseError:
        return False
    return token == "EOF"
