"""Tells from a grammar's text which published notation it is in, and reads it."""

import re
from collections.abc import Callable

from grader.authoring.notations.alternatives import QUOTED, Reader
from grader.authoring.notations.antlr import Antlr
from grader.authoring.notations.parts import Published, unread
from grader.authoring.notations.scannerless import Iso, Peg, W3c
from grader.authoring.notations.spec_text import Translation, translated
from grader.authoring.notations.yacc import Yacc
from reference.errors import GrammarError

NOTATIONS = {
    "antlr": "ANTLR 4",
    "yacc": "yacc or Bison",
    "lark": "Lark",
    "iso": "ISO EBNF",
    "w3c": "W3C EBNF",
    "peg": "PEG",
}

_READERS: dict[str, Callable[[str], Reader]] = {"yacc": Yacc, "iso": Iso, "w3c": W3c, "peg": Peg}
BY_SUFFIX = {".g4": "antlr", ".y": "yacc", ".yy": "yacc", ".lark": "lark"}
BY_SUFFIX |= dict.fromkeys((".peg", ".pegjs", ".peggy"), "peg")
_COLON_RULE = r"^[ \t]*\w+\s{0,80}:(?![:=])"
_CLASS = r"\[(?:\^[^\]\s]|[^\]\s]{0,80}?(?<![^\W_]-[^\W_]-)(?:a-[fz]|A-[FZ]|[01]-[79])(?![a-z]{2}))"
# What the text must have, with its literals emptied. `!` marks what it must lack.
_LOOKS = [
    ("antlr", [r"^[ \t]*(?:(?:lexer|parser) +)?grammar +\w+ *;"]),
    ("yacc", [r"^%%|^%(?:token|left|right|nonassoc)\b"]),
    ("lark", [r"^%(?:import|ignore|declare)\b|^[?!]\w+:|^_?[A-Z_]+(?:\.\d)?: */\S"]),
    ("yacc", [_COLON_RULE, r"\{[^{}]{0,200}\$\$|%empty"]),
    ("antlr", [_COLON_RULE, r";[ \t]*$", rf"-> *skip|^fragment |\bEOF\b|''\.\.''|{_CLASS}"]),
    ("peg", [r"\A(?:(?!->|→|::=)[\s\S])*?^[ \t]*\w+\s{0,80}(?:<-|←)"]),
    ("peg", [r"^\w+(?: '')?\s{0,80}=", r"''", r"[\s)]/\s", r"!^[^{}\n]*(?<!\|)\|(?!\|)|::=|->|→"]),
    (
        "iso",
        [
            r"^[\w -]{1,80}=",
            r"[;.][ \t]*$",
            r"''",
            r"[\w')\]}] ?,\s*[\w'(\[{]|\(\*\s",
            r"![({\[|=] *,|::=|->|→",
        ],
    ),
    ("peg", [r"^\w+(?: '')?\s{0,80}=", r"\{\s*return\s", r"\w:[\w\[(]", "!::=|→"]),
    ("w3c", [r"::=|->|→|^\w+ *=", rf"{_CLASS}|#x[\dA-Fa-f]|^/\*"]),
]
_UNREAD = {
    "pest's notation": r"^\w+ *= *[_@$!]?\{[^{}]{0,400} ~ ",
    "a tree-sitter grammar": r"module\.exports *= *grammar\(",
    "ABNF": r"^[\w-]+ *=/? .{0,200}(?:%[xd][\dA-F]|(?<=\s)\d\*\d*[A-Z(])",
}


def notation_of(text: str, suffix: str = "") -> str | None:
    """None for the BNF and EBNF of slides and books."""
    if notation := BY_SUFFIX.get(suffix.lower()):
        return notation
    bare = re.sub(rf"(?<![\w'>])(?:{QUOTED})", "''", text)
    for name, look in _UNREAD.items():
        if found := re.search(look, bare, re.MULTILINE):
            hint = "if it is plain EBNF: --notation ebnf"
            raise unread(name, bare.count("\n", 0, found.start()) + 1, hint=hint)

    def holds(look: str) -> bool:
        return (look[0] == "!") != bool(re.search(look.removeprefix("!"), bare, re.MULTILINE))

    return next((name for name, looks in _LOOKS if all(map(holds, looks))), None)


def translate(
    text: str, notation: str, beside: Callable[[str], str | None] = lambda _: None
) -> Translation:
    try:
        return translated(notation, _read(text, notation, beside))
    except RecursionError:
        raise GrammarError("the grammar's rules or brackets are nested too deeply", 1) from None


def _read(text: str, notation: str, beside: Callable[[str], str | None]) -> Published:
    if notation == "lark":
        from grader.authoring.notations.lark_grammars import Lark

        return Lark(text).read()
    if notation == "antlr":
        return Antlr(text, beside).read()
    return _READERS[notation](text).read()
