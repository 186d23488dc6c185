LITERALS = "abcdefghijklmnopqrstuvwxyz0123456789"


class RegexError(Exception):
    pass


class Char:
    def __init__(self, char):
        self.char = char


class Dot:
    pass


class Range:
    def __init__(self, low, high):
        self.low = low
        self.high = high


class CharSet:
    def __init__(self, items):
        self.items = items


class NegSet:
    def __init__(self, items):
        self.items = items


class Star:
    def __init__(self, inner):
        self.inner = inner


class Plus:
    def __init__(self, inner):
        self.inner = inner


class Opt:
    def __init__(self, inner):
        self.inner = inner


class Cat:
    def __init__(self, left, right):
        self.left = left
        self.right = right


class Alt:
    def __init__(self, left, right):
        self.left = left
        self.right = right


POSTFIX = {"*": Star, "+": Plus, "?": Opt}


class Reader:
    def __init__(self, text):
        self.text = text
        self.pos = 0

    def peek(self):
        return self.text[self.pos] if self.pos < len(self.text) else None

    def take(self, char):
        if self.peek() != char:
            return False
        self.pos += 1
        return True

    def literal(self):
        char = self.peek()
        if char is None or char not in LITERALS:
            raise RegexError(f"expected a letter or digit at {self.pos}")
        self.pos += 1
        return char

    def alt(self):
        left = self.concat()
        if self.take("|"):
            return Alt(left, self.alt())
        return left

    def concat(self):
        node = self.repeat()
        while self.peek() not in (None, "|", ")"):
            node = Cat(node, self.repeat())
        return node

    def repeat(self):
        node = self.atom()
        while self.peek() in POSTFIX:
            node = POSTFIX[self.peek()](node)
            self.pos += 1
        return node

    def atom(self):
        if self.take("."):
            return Dot()
        if self.take("("):
            inner = self.alt()
            if not self.take(")"):
                raise RegexError("missing )")
            return inner
        if self.take("["):
            negated = self.take("^")
            items = [self.item()]
            while not self.take("]"):
                items.append(self.item())
            return NegSet(items) if negated else CharSet(items)
        return Char(self.literal())

    def item(self):
        low = self.literal()
        return Range(low, self.literal()) if self.take("-") else Char(low)


def parse(text):
    reader = Reader(text)
    tree = reader.alt()
    if reader.peek() is not None:
        raise RegexError("unmatched )")
    return tree
