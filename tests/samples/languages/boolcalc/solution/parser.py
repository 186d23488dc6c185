"""A calculator for boolean formulas."""

WORDS = ("true", "false", "not", "and", "or", "=>", "?", ":", "(", ")")

tokens = []
pos = 0


class ParseError(Exception):
    pass


def tokenize(text):
    result = []
    i = 0
    while i < len(text):
        if text[i] in " \t\n":
            i += 1
            continue
        for word in WORDS:
            if text.startswith(word, i):
                result.append(word)
                i += len(word)
                break
        else:
            raise ParseError(f"illegal character {text[i]!r}")
    return result


def peek():
    return tokens[pos] if pos < len(tokens) else None


def accept(word):
    global pos
    if peek() == word:
        pos += 1
        return True
    return False


def expect(word):
    if not accept(word):
        raise ParseError(f"expected {word}, found {peek()}")


def conditional():
    test = implication()
    if accept("?"):
        yes = conditional()
        expect(":")
        no = conditional()
        return ("Cond", test, yes, no)
    return test


def implication():
    left = disjunction()
    if accept("=>"):
        return ("Implies", left, implication())
    return left


def disjunction():
    node = conjunction()
    while accept("or"):
        node = ("Or", node, conjunction())
    return node


def conjunction():
    node = negation()
    while accept("and"):
        node = ("And", node, negation())
    return node


def negation():
    if accept("not"):
        return ("Not", negation())
    return atom()


def atom():
    if accept("true"):
        return ("Lit", True)
    if accept("false"):
        return ("Lit", False)
    if accept("("):
        inner = conditional()
        expect(")")
        return inner
    raise ParseError(f"unexpected {peek()}")


def parse(text):
    global tokens, pos
    tokens = tokenize(text)
    pos = 0
    tree = conditional()
    if peek() is not None:
        raise ParseError(f"{peek()} after the formula")
    return tree


def evaluate(tree):
    label = tree[0]
    if label == "Lit":
        return tree[1]
    if label == "Not":
        return not evaluate(tree[1])
    if label == "And":
        return evaluate(tree[1]) and evaluate(tree[2])
    if label == "Or":
        return evaluate(tree[1]) or evaluate(tree[2])
    if label == "Implies":
        return not evaluate(tree[1]) or evaluate(tree[2])
    return evaluate(tree[2]) if evaluate(tree[1]) else evaluate(tree[3])
