"""JSON by recursive descent. The handout, README.md, gives the grammar and the values."""


class ParseError(Exception):
    """Raise this on bad input."""


def tokenize(text):
    """Split the text into tokens, in any form that suits you. Only `parse` is graded."""
    raise NotImplementedError


def parse(text):
    """Return the Python value of a JSON text."""
    raise NotImplementedError
