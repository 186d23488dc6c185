"""Where the spec leaves the look of tokens open, any that shows the right split will do."""

import contextlib

from grader.values import plain
from grader.values.plain import Plain, leaves
from reference.grammar import Grammar


def shows_tokens(grammar: Grammar, wanted: list[Plain], given: Plain) -> bool:
    """`wanted` has a kind and a text for each token."""
    if plain.tag_of(given) != "list":
        return False
    kinds = {token.name for token in grammar.tokens if token.name}
    literals = {token.kind for token in grammar.tokens if not token.is_pattern}
    tokens = plain.items_of(given)
    if len(tokens) == len(wanted) + 1 and _words(tokens.pop()) & (kinds | {e for _, e in wanted}):
        return False
    if len(tokens) != len(wanted):
        return False
    invented: set[tuple[str, frozenset[str]]] = set()
    for token, (kind, text) in zip(tokens, wanted, strict=True):
        words = _words(token)
        if (words - {text}) & (kinds - {kind}):
            return False
        if _has_text(token, text) if text.strip() else kind in words or _has_text(token, text):
            continue
        # A token such as `+` or `if` may be known by its kind alone.
        if kind not in literals or not words or not all(map(str.isidentifier, words)):
            return False
        if not {kind.lower(), text.lower()} & set(map(str.lower, words)):
            if kind in kinds:
                return False
            invented.add((text, words))
    # The spec has no name for these, so any will do that tells them apart.
    return len(invented) == len(dict(invented)) == len({words for _, words in invented})


def _words(token: Plain) -> frozenset[str]:
    return frozenset(each for each in leaves(token) if isinstance(each, str) and each)


def _has_text(token: Plain, text: str) -> bool:
    fields = leaves(token)
    if text in fields or (text and text[0] == text[-1] in "\"'" and text[1:-1] in fields):
        return True
    with contextlib.suppress(ValueError, OverflowError):
        return any(type(each) in (int, float) and float(each) == float(text) for each in fields)
    return False
