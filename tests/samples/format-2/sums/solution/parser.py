import re


class ParseError(Exception):
    pass


def tokenize(text):
    tokens = []
    for piece in re.findall(r"[0-9]+|[^ ]", text):
        if piece.isdigit():
            tokens.append(("NUM", piece))
        elif piece in "+-*()":
            tokens.append((piece, piece))
        else:
            raise ParseError(piece)
    return tokens


def take(tokens, kind):
    if not tokens or tokens[0][0] != kind:
        raise ParseError(kind)
    return tokens.pop(0)[1]


def sees(tokens, *kinds):
    return bool(tokens) and tokens[0][0] in kinds


def factor(tokens):
    if sees(tokens, "NUM"):
        return ("Num", int(take(tokens, "NUM")))
    take(tokens, "(")
    tree = total(tokens)
    take(tokens, ")")
    return tree


def term(tokens):
    tree = factor(tokens)
    while sees(tokens, "*"):
        take(tokens, "*")
        tree = ("Mul", tree, factor(tokens))
    return tree


def total(tokens):
    tree = term(tokens)
    while sees(tokens, "+", "-"):
        label = "Add" if tokens.pop(0)[0] == "+" else "Sub"
        tree = (label, tree, term(tokens))
    return tree


def parse(tokens):
    tokens = list(tokens)
    tree = total(tokens)
    if tokens:
        raise ParseError("left over")
    return tree


def evaluate(tree):
    if tree[0] == "Num":
        return tree[1]
    left, right = evaluate(tree[1]), evaluate(tree[2])
    if tree[0] == "Mul":
        return left * right
    return left + right if tree[0] == "Add" else left - right
