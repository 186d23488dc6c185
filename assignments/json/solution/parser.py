"""JSON by recursive descent."""

DIGITS = set("0123456789")
HEX_DIGITS = DIGITS | set("abcdefABCDEF")
WORDS = {"true": True, "false": False, "null": None}
ESCAPES = {'"': '"', "\\": "\\", "/": "/", "b": "\b", "f": "\f", "n": "\n", "r": "\r", "t": "\t"}


class ParseError(Exception):
    """The input is not JSON."""


def tokenize(text):
    tokens = []
    at = 0
    while at < len(text):
        character = text[at]
        if character in " \t\n\r":
            at += 1
        elif character in "{}[]:,":
            tokens.append((character, None))
            at += 1
        elif character == '"':
            string, at = read_string(text, at + 1)
            tokens.append(("string", string))
        else:
            value, at = read_word(text, at) if character.isalpha() else read_number(text, at)
            tokens.append(("constant", value))
    return [*tokens, ("end", None)]


def read_word(text, at):
    for word, value in WORDS.items():
        if text.startswith(word, at):
            return value, at + len(word)
    raise ParseError(f"unknown word at {at}")


def after_digits(text, at):
    if text[at : at + 1] not in DIGITS:
        raise ParseError(f"expected a digit at {at}")
    while text[at : at + 1] in DIGITS:
        at += 1
    return at


def read_number(text, start):
    at = start + text.startswith("-", start)
    at = whole_end = at + 1 if text.startswith("0", at) else after_digits(text, at)
    if text.startswith(".", at):
        at = after_digits(text, at + 1)
    if text.startswith(("e", "E"), at):
        at = after_digits(text, at + 1 + text.startswith(("+", "-"), at + 1))
    return (int if at == whole_end else float)(text[start:at]), at


def read_string(text, at):
    string = ""
    while not text.startswith('"', at):
        if text[at : at + 1] < " ":
            raise ParseError(f"the string is broken off at {at}")
        character, at = read_escape(text, at + 1) if text[at] == "\\" else (text[at], at + 1)
        string += character
    return string, at + 1


def read_escape(text, at):
    if text[at : at + 1] in ESCAPES:
        return ESCAPES[text[at]], at + 1
    code, at = read_code(text, at)
    if 0xD800 <= code <= 0xDBFF and text.startswith("\\u", at):
        low, after = read_code(text, at + 1)
        if 0xDC00 <= low <= 0xDFFF:
            return chr(0x10000 + (code - 0xD800) * 0x400 + low - 0xDC00), after
    return chr(code), at


def read_code(text, at):
    digits = text[at + 1 : at + 5]
    if not text.startswith("u", at) or sum(digit in HEX_DIGITS for digit in digits) != 4:
        raise ParseError(f"bad escape at {at}")
    return int(digits, 16), at + 5


class Parser:
    def __init__(self, tokens):
        self.tokens = tokens
        self.at = 0

    def lookahead(self):
        return self.tokens[self.at][0]

    def match_token(self, kind):
        if self.lookahead() != kind:
            raise ParseError(f"expected {kind}, found {self.lookahead()}")
        self.at += 1
        return self.tokens[self.at - 1][1]

    def value(self):
        if self.lookahead() == "{":
            return dict(self.sequence("{", self.member, "}"))
        if self.lookahead() == "[":
            return self.sequence("[", self.value, "]")
        return self.match_token("string" if self.lookahead() == "string" else "constant")

    def member(self):
        key = self.match_token("string")
        self.match_token(":")
        return key, self.value()

    def sequence(self, opener, item, closer):
        self.match_token(opener)
        items = [] if self.lookahead() == closer else [item()]
        while self.lookahead() == ",":
            self.match_token(",")
            items.append(item())
        self.match_token(closer)
        return items


def parse(text):
    parser = Parser(tokenize(text))
    value = parser.value()
    parser.match_token("end")
    return value
