"""A parser for type expressions."""

from collections import namedtuple
from string import ascii_letters, digits

Name = namedtuple("Name", "name")
Fun = namedtuple("Fun", "param result")
Prod = namedtuple("Prod", "left right")
Opt = namedtuple("Opt", "inner")
Array = namedtuple("Array", "element")
Generic = namedtuple("Generic", "name args")
Record = namedtuple("Record", "fields")
Field = namedtuple("Field", "name type")


class ParseError(Exception):
    pass


def tokenize(text):
    tokens = []
    i = 0
    while i < len(text):
        if text[i] in " \t\n":
            i += 1
        elif text.startswith("->", i):
            tokens.append(("->", "->"))
            i += 2
        elif text[i] in "*?[]<>{}(),:":
            tokens.append((text[i], text[i]))
            i += 1
        elif text[i] in ascii_letters:
            j = i + 1
            while j < len(text) and text[j] in ascii_letters + digits:
                j += 1
            tokens.append(("ID", text[i:j]))
            i = j
        else:
            raise ParseError(f"illegal character {text[i]!r}")
    tokens.append(("END", ""))
    return tokens


def expect(tokens, kind):
    if tokens[0][0] != kind:
        raise ParseError(f"expected {kind}, found {tokens[0][0]}")
    return tokens.pop(0)[1]


def parse_type(tokens):
    left = parse_product(tokens)
    if tokens[0][0] == "->":
        tokens.pop(0)
        return Fun(left, parse_type(tokens))
    return left


def parse_product(tokens):
    node = parse_postfix(tokens)
    while tokens[0][0] == "*":
        tokens.pop(0)
        node = Prod(node, parse_postfix(tokens))
    return node


def parse_postfix(tokens):
    node = parse_atom(tokens)
    while tokens[0][0] in ("?", "["):
        if tokens[0][0] == "?":
            expect(tokens, "?")
            node = Opt(node)
        else:
            expect(tokens, "[")
            expect(tokens, "]")
            node = Array(node)
    return node


def comma_list(tokens, parse_item):
    items = [parse_item(tokens)]
    while tokens[0][0] == ",":
        tokens.pop(0)
        items.append(parse_item(tokens))
    return items


def parse_field(tokens):
    name = expect(tokens, "ID")
    expect(tokens, ":")
    return Field(name, parse_type(tokens))


def parse_atom(tokens):
    kind, text = tokens.pop(0)
    if kind == "ID":
        if tokens[0][0] == "<":
            tokens.pop(0)
            args = comma_list(tokens, parse_type)
            expect(tokens, ">")
            return Generic(text, args)
        return Name(text)
    if kind == "{":
        fields = [] if tokens[0][0] == "}" else comma_list(tokens, parse_field)
        expect(tokens, "}")
        return Record(fields)
    if kind == "(":
        inner = parse_type(tokens)
        expect(tokens, ")")
        return inner
    raise ParseError(f"expected a type, found {kind}")


def parse(tokens):
    tokens = list(tokens)
    tree = parse_type(tokens)
    expect(tokens, "END")
    return tree
