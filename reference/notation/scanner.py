"""Splits grammar text into rules, and each rule into pieces: words, bars, brackets, actions."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import Enum, auto

from reference.errors import GrammarError


class Kind(Enum):
    WORD = auto()
    ANGLED = auto()
    QUOTED = auto()
    BAR = auto()
    OPEN = auto()
    CLOSE = auto()
    POSTFIX = auto()
    ACTION = auto()
    PRECEDENCE = auto()


@dataclass(frozen=True)
class Piece:
    kind: Kind
    value: str
    written: str
    line: int


@dataclass
class RuleText:
    head: Piece
    arrow: str
    pieces: list[Piece] = field(default_factory=list)
    touching: set[int] = field(default_factory=set)
    """The indexes of the pieces that have no space before them."""


_ANGLED = r"<[^\W\d](?:[\w '’-]*[\w'’])?>['’]*"
_NAME = r"\w(?:\w|-(?=\w))*['’′]*"
RULE_NAME = f"{_ANGLED}|{_NAME}"
_HEAD = re.compile(rf"[ \t]*({RULE_NAME})\s*(->|→|⟶|::=|=(?![>=]))")
_QUOTED = re.compile(
    r""" "(?:\\.|[^"\\\n])*" | '(?:\\.|[^'\\\n])*' | "\\" | '\\'
       | [“”][^”\n]*” | [‘’][^’\n]*’ """,
    re.VERBOSE,
)
_PRECEDENCE = re.compile(r"""%(?:prec|last)[ \t]+(?:"([^"\n]+)"|'([^'\n]+)'|(?!=>)(\w+|[^\s|]+))""")
_ANGLED_WORD = re.compile(_ANGLED)
# A bar belongs to a word only among other punctuation, as in || and |>.
_BNF_WORD = re.compile(
    rf"""[^\w\s'"“‘]*\|[^\w\s'"“‘]*(?!\S)|(?:(?!{_ANGLED}|=>[ \t])[^\s|])+|\|""",
)
_EBNF_WORD = re.compile(
    rf"\\epsilon|{_NAME}|\|[|>]+(?!\S)|[|(){{}}\[\];]"
    rf"""|(?:(?!{_ANGLED}|=>)[^\w\s|(){{}}\[\];'"“‘])+"""
)
_ANY_HEAD = re.compile(rf"(?:^|;){_HEAD.pattern}", re.MULTILINE)
_PYTHON_STRING = re.compile(r""" "(?:\\.|[^"\\\n])*" | '(?:\\.|[^'\\\n])*' """, re.VERBOSE)
_ESCAPES = {"n": "\n", "t": "\t", "r": "\r", "\\": "\\", '"': '"', "'": "'"}
_PUNCTUATION = {"|": Kind.BAR}
_EBNF_PUNCTUATION = (
    _PUNCTUATION | dict.fromkeys("([{", Kind.OPEN) | dict.fromkeys(")]}", Kind.CLOSE)
)
_LOST_ARROW = "if the `?` was an arrow, a Windows code page has lost it: save the file as UTF-8"
_ENDS_AN_ITEM = (Kind.WORD, Kind.ANGLED, Kind.QUOTED, Kind.CLOSE)


def plain_name(written: str) -> str:
    """`<list-tail>` and `list-tail` are one name, as are E' and E’."""
    return re.sub("[<>]", "", re.sub("[’′]", "'", written))


def has_rule(text: str) -> bool:
    return bool(_ANY_HEAD.search(text))


def is_typed_plainly(text: str) -> bool:
    """Whether it surely holds nothing of a slide, so that the code for those need not be loaded."""
    if re.search(r"[^\t\n -~→ε]|\. \. \.|(?:\s\s|\t)\d+ *$|\s[(\[][\d.]+[)\]] *$", text, re.M):
        return False
    lines = [line for line in text.split("\n") if line.strip()]
    heads = (_HEAD.match(line) for line in lines if not line.lstrip().startswith(("|", "# ")))
    return all(head and head[2] != "=" for head in heads)


def scan(text: str, ebnf: bool) -> list[RuleText]:
    return _Scanner(text, ebnf).scan()


def scan_run_together(text: str, ebnf: bool, words: Iterable[str] = ()) -> list[RuleText]:
    """Each character is a symbol of its own, but for the names of rules and for `words`."""
    words = list(words)
    # Only a scan tells a head from a continuation line that looks like one.
    likely = [plain_name(head[1]) for head in _ANY_HEAD.finditer(text)]
    rules = _Scanner(text, ebnf, _one_symbol([*likely, *words])).scan()
    heads = [rule.head.value for rule in rules]
    return _Scanner(text, ebnf, _one_symbol([*heads, *words])).scan()


def _one_symbol(words: Iterable[str]) -> re.Pattern[str]:
    longest_first = sorted({word for word in words if word[1:]}, key=len, reverse=True)
    known = [re.escape(word).replace("'", "['’′]") for word in longest_first]
    # The first quote of A'+'B opens a literal, unless A' is a rule.
    primed = r"[A-Z](?!'[^'|\s]')['’′]+"
    return re.compile("|".join([r"\\?epsilon", r"\.\.\.", *known, primed, "."]))


class _Scanner:
    def __init__(self, text: str, ebnf: bool, word: re.Pattern[str] | None = None) -> None:
        self.text = text
        self.ebnf = ebnf
        self.word = word or (_EBNF_WORD if ebnf else _BNF_WORD)
        self.at = 0
        self.line = 1
        self.rules: list[RuleText] = []
        self.equals_is_arrow = True

    def scan(self) -> list[RuleText]:
        while self.at < len(self.text):
            end = self._end_of_line()
            if self.text[self.at : end].lstrip().startswith("# "):
                self.at = end
            else:
                self._head()
                self._body()
            self._move_to(self.at + 1)
        if not self.rules:
            raise GrammarError("the grammar has no rule", 1, hint="write one like `S -> a S | b`")
        return self.rules

    def _end_of_line(self) -> int:
        end = self.text.find("\n", self.at)
        return len(self.text) if end < 0 else end

    def _move_to(self, end: int) -> None:
        self.line += self.text.count("\n", self.at, end)
        self.at = end

    def _head(self) -> None:
        head = _HEAD.match(self.text, self.at)
        if not head or (head[2] == "=" and not self.equals_is_arrow):
            return
        if not self.rules:
            # Otherwise a continuation line such as `id = expr` would start a rule.
            self.equals_is_arrow = head[2] == "="
        name = Piece(Kind.WORD, plain_name(head[1]), head[1], self.line)
        self.rules.append(RuleText(name, head[2]))
        self._move_to(head.end())

    def _body(self) -> None:
        attached = False
        while self.at < len(self.text) and self.text[self.at] != "\n":
            if self.text[self.at].isspace():
                self.at += 1
                attached = False
                continue
            if not self.rules:
                raise GrammarError(
                    "a grammar starts with a rule: a name, an arrow and its alternatives",
                    self.line,
                    hint=_LOST_ARROW
                    if re.match(r"\S+ \? ", self.text[self.at :])
                    else "write it like `S -> a S | b`; the arrows are ->, →, ::= and =",
                )
            piece = self._piece(attached)
            rule = self.rules[-1]
            if not self.text[self.at - 1].isspace():
                rule.touching.add(len(rule.pieces))
            rule.pieces.append(piece)
            self._move_to(self.at + len(piece.written))
            attached = piece.kind in _ENDS_AN_ITEM
            if self.ebnf and piece.written == ";" and self.equals_is_arrow:
                self._head()

    def _piece(self, attached: bool) -> Piece:
        text, at = self.text, self.at
        if text.startswith("=>", at):
            written = text[at : self._end_of_action()]
            return Piece(Kind.ACTION, written[2:].strip(), written, self.line)
        if level := _PRECEDENCE.match(text, at):
            return Piece(Kind.PRECEDENCE, level[1] or level[2] or level[3], level[0], self.line)
        if quoted := _QUOTED.match(text, at):
            value = re.sub(r"\\(.)", lambda m: _ESCAPES.get(m[1], m[0]), quoted[0][1:-1])
            return Piece(Kind.QUOTED, value, quoted[0], self.line)
        if text[at] in "\"'“‘":
            hint = """close it; a quote as a token is written '"' or "'\""""
            raise GrammarError("this quote is never closed", self.line, text[at], hint)
        if angled := _ANGLED_WORD.match(text, at):
            return Piece(Kind.ANGLED, plain_name(angled[0]), angled[0], self.line)
        # Only a sign that touches its item is postfix, so that `T {+ T}` has a plus token.
        if self.ebnf and attached and text[at] in "*+?":
            return Piece(Kind.POSTFIX, text[at], text[at], self.line)
        match = self.word.match(text, at)
        word = match[0] if match else text[at]
        kind = (_EBNF_PUNCTUATION if self.ebnf else _PUNCTUATION).get(word, Kind.WORD)
        return Piece(kind, word, word, self.line)

    def _end_of_action(self) -> int:
        """An action runs to a bar or the end of its line, but not while a bracket is open."""
        at, depth = self.at + 2, 0
        while at < len(self.text):
            character = self.text[at]
            if string := _PYTHON_STRING.match(self.text, at):
                at = string.end()
                continue
            if depth <= 0 and (character in "|\n" or (self.ebnf and character == ";")):
                return at
            depth += (character in "([{") - (character in ")]}")
            at += 1
        if depth > 0:
            raise GrammarError("a bracket in this action is never closed", self.line, "=>")
        return at
