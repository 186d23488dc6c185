import math
import re

FUNCTIONS = {"max": max, "min": min, "sum": sum}
TOKEN = re.compile(r"[0-9]+(?:\.[0-9]+)?|[a-z]+|[-+*/^%(),]")


class CalcError(Exception):
    pass


def tokenize(text):
    tokens = []
    pos = 0
    while pos < len(text):
        match = TOKEN.match(text, pos)
        if match:
            tokens.append(match.group())
            pos = match.end()
        elif text[pos] in " \t":
            pos += 1
        else:
            raise CalcError(f"bad character {text[pos]!r}")
    return tokens


def peek(tokens, i):
    return tokens[i] if i < len(tokens) else ""


def expect(tokens, i, wanted):
    if peek(tokens, i) != wanted:
        raise CalcError(f"expected {wanted}")
    return i + 1


def parse_expr(tokens, i):
    left, i = parse_term(tokens, i)
    while peek(tokens, i) in ("+", "-"):
        label = "Add" if tokens[i] == "+" else "Sub"
        right, i = parse_term(tokens, i + 1)
        left = (label, left, right)
    return left, i


def parse_term(tokens, i):
    left, i = parse_unary(tokens, i)
    while peek(tokens, i) in ("*", "/"):
        label = "Mul" if tokens[i] == "*" else "Div"
        right, i = parse_unary(tokens, i + 1)
        left = (label, left, right)
    return left, i


def parse_unary(tokens, i):
    if peek(tokens, i) == "-":
        operand, i = parse_unary(tokens, i + 1)
        return ("Neg", operand), i
    return parse_power(tokens, i)


def parse_power(tokens, i):
    base, i = parse_postfix(tokens, i)
    if peek(tokens, i) == "^":
        exponent, i = parse_unary(tokens, i + 1)
        return ("Pow", base, exponent), i
    return base, i


def parse_postfix(tokens, i):
    tree, i = parse_primary(tokens, i)
    while peek(tokens, i) == "%":
        tree = ("Percent", tree)
        i += 1
    return tree, i


def parse_primary(tokens, i):
    token = peek(tokens, i)
    if token[:1].isdigit():
        return ("Num", float(token)), i + 1
    if token == "(":
        inner, i = parse_expr(tokens, i + 1)
        return inner, expect(tokens, i, ")")
    if token in FUNCTIONS:
        args, i = parse_args(tokens, expect(tokens, i + 1, "("))
        return ("Call", token, args), expect(tokens, i, ")")
    raise CalcError(f"unexpected {token or 'end'}")


def parse_args(tokens, i):
    first, i = parse_expr(tokens, i)
    args = [first]
    while peek(tokens, i) == ",":
        arg, i = parse_expr(tokens, i + 1)
        args.append(arg)
    return args, i


def parse(text):
    tokens = tokenize(text)
    tree, i = parse_expr(tokens, 0)
    if i < len(tokens):
        raise CalcError(f"extra input: {tokens[i]}")
    return tree


def evaluate(tree):
    label = tree[0]
    if label == "Num":
        return tree[1]
    if label == "Neg":
        return -evaluate(tree[1])
    if label == "Percent":
        return evaluate(tree[1]) / 100
    if label == "Call":
        return FUNCTIONS[tree[1]]([evaluate(arg) for arg in tree[2]])
    a, b = evaluate(tree[1]), evaluate(tree[2])
    if label == "Add":
        return a + b
    if label == "Sub":
        return a - b
    if label == "Mul":
        return a * b
    if label == "Div":
        return a / b
    return math.pow(a, b)
