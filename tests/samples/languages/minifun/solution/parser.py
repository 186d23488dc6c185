"""MiniFun parser. The lexer is called on demand and keeps one token of lookahead."""

from string import ascii_lowercase, digits

KEYWORDS = ("fun", "let", "in")
SYMBOLS = ("->", "==", "::", "-", "=", ".", ";", "(", ")", "[", "]")

source = ""
pos = 0
kind = None
lexeme = ""


def advance():
    """Read the next token into kind and lexeme."""
    global pos, kind, lexeme
    while pos < len(source) and source[pos] in " \t\n":
        pos += 1
    start = pos
    if pos == len(source):
        kind = "EOF"
    elif source[pos] in digits:
        while pos < len(source) and source[pos] in digits:
            pos += 1
        kind = "INT"
    elif source[pos] in ascii_lowercase:
        while pos < len(source) and source[pos] in ascii_lowercase:
            pos += 1
        word = source[start:pos]
        kind = word if word in KEYWORDS else "NAME"
    else:
        for symbol in SYMBOLS:
            if source.startswith(symbol, pos):
                kind = symbol
                pos += len(symbol)
                break
        else:
            raise SyntaxError(f"illegal character {source[pos]!r}")
    lexeme = source[start:pos]


def eat(wanted):
    if kind != wanted:
        raise SyntaxError(f"expected {wanted} but got {kind}")
    text = lexeme
    advance()
    return text


def parse(text):
    global source, pos
    source = text
    pos = 0
    advance()
    tree = expr()
    eat("EOF")
    return tree


def expr():
    if kind == "fun":
        advance()
        param = eat("NAME")
        eat("->")
        return ("Fun", param, expr())
    if kind == "let":
        advance()
        name = eat("NAME")
        eat("=")
        bound = expr()
        eat("in")
        return ("Let", name, bound, expr())
    left = cons()
    if kind == "==":
        advance()
        return ("Eq", left, cons())
    return left


def cons():
    head = diff()
    if kind == "::":
        advance()
        return ("Cons", head, cons())
    return head


def diff():
    left = app()
    while kind == "-":
        advance()
        left = ("Sub", left, app())
    return left


def app():
    func = field()
    while kind in ("INT", "NAME", "(", "["):
        func = ("App", func, field())
    return func


def field():
    record = atom()
    while kind == ".":
        advance()
        record = ("Field", record, eat("NAME"))
    return record


def atom():
    if kind == "INT":
        return ("Int", int(eat("INT")))
    if kind == "NAME":
        return ("Var", eat("NAME"))
    if kind == "(":
        advance()
        inner = expr()
        eat(")")
        return inner
    if kind == "[":
        advance()
        items = [] if kind == "]" else [expr()]
        while kind == ";":
            advance()
            items.append(expr())
        eat("]")
        return ("List", items)
    raise SyntaxError(f"unexpected {kind}")
