"""Arithmetic by recursive descent. The handout, README.md, says what each function does.

S -> A + S | A - S | A
A -> B * A | B
B -> NUM | ( S )
"""


class ParseError(Exception):
    """Raise this on bad input."""


def tokenize(text):
    """Return a list of (kind, text) tuples that ends with ("END", "")."""
    raise NotImplementedError


def lookahead(tokens):
    """Return the first token, without consuming it."""
    raise NotImplementedError


def match_token(tokens, kind):
    """Return the tokens after the first, which must be of this kind."""
    raise NotImplementedError


def parse_S(tokens):
    """Return (tree, remaining tokens)."""
    raise NotImplementedError


def parse_A(tokens):
    """Return (tree, remaining tokens)."""
    raise NotImplementedError


def parse_B(tokens):
    """Return (tree, remaining tokens)."""
    raise NotImplementedError


def parse(tokens):
    """Return the tree of the whole input."""
    raise NotImplementedError


def evaluate(tree):
    """Return the tree's value."""
    raise NotImplementedError
