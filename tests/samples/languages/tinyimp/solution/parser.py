"""Recursive descent parser for TinyImp."""

import re
from dataclasses import make_dataclass

KEYWORDS = {"print", "while", "do", "if", "then", "else", "end", "or", "not"}
TOKEN = re.compile(r"(?P<NUM>[0-9]+)|(?P<ID>[a-z][a-z0-9_]*)|:=|<=|<>|[<=+\-;,()\[\]]")

Block = make_dataclass("Block", ["stmts"])
Assign = make_dataclass("Assign", ["name", "value"])
Print = make_dataclass("Print", ["values"])
While = make_dataclass("While", ["test", "body"])
If = make_dataclass("If", ["test", "then", "otherwise"])
Bin = make_dataclass("Bin", ["op", "left", "right"])
Not = make_dataclass("Not", ["operand"])
Index = make_dataclass("Index", ["target", "index"])
Num = make_dataclass("Num", ["value"])
Var = make_dataclass("Var", ["name"])


class ParseError(Exception):
    pass


def scan(text):
    tokens, i = [], 0
    while i < len(text):
        if text[i] in " \t\n":
            i += 1
        elif match := TOKEN.match(text, i):
            word = match.group()
            kind = word if word in KEYWORDS else match.lastgroup or word
            tokens.append((kind, word))
            i = match.end()
        else:
            raise ParseError(f"unexpected character {text[i]!r}")
    return tokens


class Parser:
    def __init__(self, text):
        self.tokens = scan(text)
        self.pos = 0

    def peek(self):
        return self.tokens[self.pos][0] if self.pos < len(self.tokens) else "EOF"

    def accept(self, kind):
        if self.peek() != kind:
            return False
        self.pos += 1
        return True

    def expect(self, kind):
        if not self.accept(kind):
            raise ParseError(f"expected {kind}, found {self.peek()}")
        return self.tokens[self.pos - 1][1]

    def parse(self):
        program = self.block()
        if self.peek() != "EOF":
            raise ParseError(f"unexpected {self.peek()} after the program")
        return program

    def block(self):
        stmts = [self.statement()]
        while self.accept(";"):
            stmts.append(self.statement())
        return Block(stmts)

    def statement(self):
        if self.accept("print"):
            values = [self.expr()]
            while self.accept(","):
                values.append(self.expr())
            return Print(values)
        if self.accept("while"):
            test = self.expr()
            self.expect("do")
            body = self.block()
            self.expect("end")
            return While(test, body)
        if self.accept("if"):
            test = self.expr()
            self.expect("then")
            then = self.block()
            otherwise = self.block() if self.accept("else") else None
            self.expect("end")
            return If(test, then, otherwise)
        name = self.expect("ID")
        self.expect(":=")
        return Assign(name, self.expr())

    def expr(self):
        node = self.negation()
        while self.accept("or"):
            node = Bin("or", node, self.negation())
        return node

    def negation(self):
        if self.accept("not"):
            return Not(self.negation())
        left = self.sum()
        if self.peek() in ("<", "<=", "=", "<>"):
            return Bin(self.expect(self.peek()), left, self.sum())
        return left

    def sum(self):
        node = self.postfix()
        while self.peek() in ("+", "-"):
            op = self.expect(self.peek())
            node = Bin(op, node, self.postfix())
        return node

    def postfix(self):
        node = self.atom()
        while self.accept("["):
            node = Index(node, self.expr())
            self.expect("]")
        return node

    def atom(self):
        if self.peek() == "NUM":
            return Num(int(self.expect("NUM")))
        if self.accept("("):
            inner = self.expr()
            self.expect(")")
            return inner
        return Var(self.expect("ID"))
