"""A reader for S-expressions."""

DIGITS = "0123456789"
SYMBOL_START = "abcdefghijklmnopqrstuvwxyz+*<=-"


class ParseError(Exception):
    pass


def lex(text):
    i = 0
    while i < len(text):
        ch = text[i]
        start = i
        if ch in " \t\n":
            i += 1
        elif ch == ";":
            while i < len(text) and text[i] != "\n":
                i += 1
        elif ch in "()'.":
            i += 1
            yield (ch, ch)
        elif ch in DIGITS:
            while i < len(text) and text[i] in DIGITS:
                i += 1
            yield ("NUM", text[start:i])
        elif ch in SYMBOL_START:
            while i < len(text) and text[i] in SYMBOL_START + DIGITS:
                i += 1
            yield ("SYM", text[start:i])
        elif ch == '"':
            i += 1
            while i < len(text) and text[i] not in '"\n':
                i += 1
            if i == len(text) or text[i] != '"':
                raise ParseError("unterminated string")
            i += 1
            yield ("STR", text[start + 1 : i - 1])
        else:
            raise ParseError(f"illegal character {ch!r}")
    yield ("EOF", "")


class Parser:
    def __init__(self, text):
        self.stream = lex(text)
        self.current = next(self.stream)

    def peek(self):
        return self.current[0]

    def next(self):
        token = self.current
        self.current = next(self.stream, ("EOF", ""))
        return token

    def expect(self, kind):
        if self.peek() != kind:
            raise ParseError(f"expected {kind}, found {self.peek()}")
        self.next()

    def datum(self):
        if self.peek() == "NUM":
            return ("Num", int(self.next()[1]))
        if self.peek() == "SYM":
            return ("Sym", self.next()[1])
        if self.peek() == "STR":
            return ("Str", self.next()[1])
        if self.peek() == "'":
            self.next()
            return ("Quote", self.datum())
        if self.peek() == "(":
            return self.compound()
        raise ParseError(f"unexpected {self.peek()}")

    def compound(self):
        self.expect("(")
        items = []
        while self.peek() not in (")", "."):
            items.append(self.datum())
        if self.peek() == ".":
            if not items:
                raise ParseError("nothing before the dot")
            self.next()
            tail = self.datum()
            self.expect(")")
            return ("Dotted", items, tail)
        self.next()
        return ("List", items)


def parse(text):
    parser = Parser(text)
    tree = parser.datum()
    parser.expect("EOF")
    return tree
