import re

KEYWORDS = {"select", "from", "where", "order", "by", "limit", "and", "or", "not"}
COMPARISONS = ("=", "<>", "<", "<=", ">", ">=")
TOKEN = re.compile(
    r"(?P<ID>[a-z_][a-z0-9_]*)"
    r"|(?P<NUM>[0-9]+)"
    r"|(?P<STR>'[^']*')"
    r"|(?P<SYMBOL><=|>=|<>|[=<>*,()])"
)


class QueryError(Exception):
    pass


def tokenize(text):
    tokens = []
    i = 0
    while i < len(text):
        if text[i] in " \t\n":
            i += 1
            continue
        match = TOKEN.match(text, i)
        if match is None:
            raise QueryError(f"bad character {text[i]!r}")
        kind, word = match.lastgroup, match.group()
        if kind == "SYMBOL" or word in KEYWORDS:
            kind = word
        tokens.append((kind, word))
        i = match.end()
    tokens.append(("EOF", ""))
    return tokens


class Parser:
    def __init__(self, tokens):
        self.tokens = tokens
        self.pos = 0

    def peek(self):
        return self.tokens[self.pos][0]

    def advance(self):
        self.pos += 1
        return self.tokens[self.pos - 1][1]

    def accept(self, kind):
        if self.peek() == kind:
            self.advance()
            return True
        return False

    def expect(self, kind):
        if self.peek() != kind:
            raise QueryError(f"expected {kind}, got {self.peek()}")
        return self.advance()

    def parse(self):
        self.expect("select")
        columns = ("All",) if self.accept("*") else ("Columns", self.names())
        self.expect("from")
        table = self.expect("ID")
        where = self.condition() if self.accept("where") else None
        order = []
        if self.accept("order"):
            self.expect("by")
            order = self.names()
        limit = int(self.expect("NUM")) if self.accept("limit") else None
        self.expect("EOF")
        return ("Select", columns, table, where, order, limit)

    def names(self):
        names = [self.expect("ID")]
        while self.accept(","):
            names.append(self.expect("ID"))
        return names

    def condition(self):
        left = self.conjunction()
        while self.accept("or"):
            left = ("Or", left, self.conjunction())
        return left

    def conjunction(self):
        left = self.negation()
        while self.accept("and"):
            left = ("And", left, self.negation())
        return left

    def negation(self):
        if self.accept("not"):
            return ("Not", self.negation())
        if self.accept("("):
            inner = self.condition()
            self.expect(")")
            return inner
        left = self.operand()
        if self.peek() not in COMPARISONS:
            raise QueryError("expected a comparison")
        op = self.advance()
        return ("Compare", op, left, self.operand())

    def operand(self):
        if self.peek() == "ID":
            return ("Col", self.advance())
        if self.peek() == "NUM":
            return ("Num", int(self.advance()))
        if self.peek() == "STR":
            return ("Str", self.advance()[1:-1])
        raise QueryError(f"expected a value, got {self.peek()}")
