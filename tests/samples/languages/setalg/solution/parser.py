"""Sets over 0..15. Each parse function takes a token list and returns (tree, rest)."""

UNIVERSE = set(range(16))
COMPARISONS = {"<=": "Subset", "<": "Proper", "==": "Same"}


class ParseError(Exception):
    pass


def tokenize(text):
    tokens = []
    i = 0
    while i < len(text):
        if text[i] in " \t\n":
            i += 1
        elif text[i] in "0123456789":
            start = i
            while i < len(text) and text[i] in "0123456789":
                i += 1
            tokens.append(("NUM", text[start:i]))
        elif text[i : i + 2] in ("<=", "<<", "==", ".."):
            tokens.append((text[i : i + 2], text[i : i + 2]))
            i += 2
        elif text[i] in "<|-&~{}(),":
            tokens.append((text[i], text[i]))
            i += 1
        else:
            raise ParseError(f"bad character {text[i]!r}")
    return tokens


def lookahead(tokens):
    return tokens[0][0] if tokens else None


def match(tokens, kind):
    if lookahead(tokens) != kind:
        raise ParseError(f"expected {kind}, got {lookahead(tokens)}")
    return tokens[1:]


def parse_number(tokens):
    rest = match(tokens, "NUM")
    return int(tokens[0][1]), rest


def parse(tokens):
    tree, rest = parse_union(tokens)
    if lookahead(rest) in COMPARISONS:
        label = COMPARISONS[lookahead(rest)]
        other, rest = parse_union(rest[1:])
        tree = (label, tree, other)
    if rest:
        raise ParseError(f"left over: {rest}")
    return tree


def parse_union(tokens):
    left, rest = parse_inter(tokens)
    while lookahead(rest) in ("|", "-"):
        label = "Union" if lookahead(rest) == "|" else "Minus"
        right, rest = parse_inter(rest[1:])
        left = (label, left, right)
    return left, rest


def parse_inter(tokens):
    left, rest = parse_unary(tokens)
    if lookahead(rest) == "&":
        right, rest = parse_inter(match(rest, "&"))
        return ("Inter", left, right), rest
    return left, rest


def parse_unary(tokens):
    if lookahead(tokens) == "~":
        operand, rest = parse_unary(tokens[1:])
        return ("Comp", operand), rest
    tree, rest = parse_atom(tokens)
    while lookahead(rest) == "<<":
        amount, rest = parse_number(rest[1:])
        tree = ("Down", tree, amount)
    return tree, rest


def parse_atom(tokens):
    if lookahead(tokens) == "(":
        tree, rest = parse_union(tokens[1:])
        return tree, match(rest, ")")
    rest = match(tokens, "{")
    items = []
    while lookahead(rest) != "}":
        if items:
            rest = match(rest, ",")
        low, rest = parse_number(rest)
        if lookahead(rest) == "..":
            high, rest = parse_number(rest[1:])
            items.append(("Range", low, high))
        else:
            items.append(("One", low))
    return ("Set", items), rest[1:]


def evaluate(tree):
    label = tree[0]
    if label in ("One", "Range"):
        return sorted(x for x in UNIVERSE if tree[1] <= x <= tree[-1])
    if label == "Set":
        return sorted({x for item in tree[1] for x in evaluate(item)})
    a = set(evaluate(tree[1]))
    if label == "Comp":
        return sorted(UNIVERSE - a)
    if label == "Down":
        return sorted(x - tree[2] for x in a if x >= tree[2])
    b = set(evaluate(tree[2]))
    if label in COMPARISONS.values():
        return {"Subset": a <= b, "Proper": a < b, "Same": a == b}[label]
    return sorted({"Union": a | b, "Minus": a - b, "Inter": a & b}[label])
