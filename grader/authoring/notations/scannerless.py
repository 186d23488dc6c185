"""ISO 14977, the W3C's EBNF and PEG, in all of which a rule may describe characters."""

import re

from grader.authoring.notations.alternatives import C_COMMENTS, CLASS, QUOTED, Reader
from grader.authoring.notations.escapes import character_class, unescaped
from grader.authoring.notations.finding_tokens import with_tokens_found
from grader.authoring.notations.parts import (
    ANYTHING,
    End,
    Except,
    Literal,
    Lookahead,
    Name,
    Part,
    Published,
    Repeat,
    unread,
)
from reference.errors import GrammarError

_PLAINLY_QUOTED = r"""'[^'\n]*'|"[^"\n]*\""""
_WORD = r"[^\W\d](?:\w|-(?=\w))*"
_RULE_NUMBER = r"\[\d+[a-z]?\]"
_ISO_BRACKETS = {"(/": "[", "/)": "]", "(:": "{", ":)": "}"}
_IN_ISO_RULE = re.compile(rf"{_PLAINLY_QUOTED}|\?[^?\n]*\?|\([*/:]|[/:]\)|[\s\S]")
_IN_ISO_COMMENT = re.compile(r"\(\*|\*\)|[\s\S]")


class _Scannerless(Reader):
    HEAD = ""

    def read(self) -> Published:
        while self.at < len(self.text):
            line = self.line
            name = "_".join(self.expect(self.HEAD, "a rule's name and its arrow")[1].split())
            self.found.add_rule(name, self.choice(), line)
            self.take("[;.]")
        return with_tokens_found(self.found)


class Iso(_Scannerless):
    COMMENTS = r"(?!)"
    HEAD = rf"({_WORD}(?: +\w[\w-]*){{0,8}})\s*="
    BAR = r"[|/!]"
    ENDS_A_SERIES = r"[|/!;.)\]}]|\Z"

    def __init__(self, text: str) -> None:
        super().__init__(_in_plain_iso(text))
        heads = re.findall(rf"(?m)(?:^|[;.)])[ \t]*{self.HEAD}", self.text)
        longest_first = sorted((each.split() for each in heads if " " in each), key=len)[::-1]
        self.name = "|".join([*(r"\s+".join(each) + r"\b" for each in longest_first), _WORD])

    def item(self) -> Part | None:
        line = self.line
        part = self._factor()
        if self.take("-"):
            if isinstance(part, Repeat) and part.most is None and self.sees(r"[,|;.)\]}]"):
                part = Repeat(part.item, 1, None)
            else:
                part = Except(part, self._factor(), line)
        self.take(",")
        return part

    def _factor(self) -> Part:
        line, times = self.line, self.take(r"(\d{1,3})\s*\*")
        if special := self.sees(r"\?[^?\n]*\?"):
            hint = "write a rule with its characters"
            raise unread("a special sequence", line, special[0], hint)
        part: Part
        if quoted := self.take(_PLAINLY_QUOTED):
            part = Literal(quoted[0][1:-1])
        elif opener := self.take(r"[(\[{]"):
            part = self.bracketed({"(": ")", "[": "]", "{": "}"}[opener[0]])
            part = part if opener[0] == "(" else Repeat(part, 0, 1 if opener[0] == "[" else None)
        else:
            part = Name("_".join(self.expect(self.name, "a name or a literal")[0].split()), line)
        return Repeat(part, int(times[1]), int(times[1])) if times else part


def _in_plain_iso(text: str) -> str:
    """Without its comments, which nest, and with the usual brackets for `(/ /)` and `(: :)`."""
    plain, depth, at = [], 0, 0
    while mark := (_IN_ISO_COMMENT if depth else _IN_ISO_RULE).match(text, at):
        depth += mark[0] == "(*"
        plain.append(re.sub(".", " ", mark[0]) if depth else _ISO_BRACKETS.get(mark[0], mark[0]))
        if depth and mark[0] == "*)":
            depth -= 1
        at = mark.end()
    if depth:
        line = "".join(plain).rstrip().count("\n") + 1
        raise GrammarError("a comment after this is never closed", line, hint="comments nest")
    return "".join(plain)


class W3c(_Scannerless):
    COMMENTS = r"/\*[\s\S]*?(?:\*/|\Z)|\[ *(?i:wfc|vc):[^\]\n]*\]"

    def __init__(self, text: str) -> None:
        """`[01]` on the line above a rule is a class, unless the first rule is numbered so."""
        super().__init__(text)
        gap = r"\s*" if self.sees(rf"{_RULE_NUMBER}[ \t]*\r?\n") else r"[^\S\n]*"
        self.HEAD = rf"(?:{_RULE_NUMBER}{gap})?<?({_WORD})>?\s*(?:::=|->|→|=)"
        self.ENDS_A_SERIES = rf"[|);]|{self.HEAD}|\Z"

    def item(self) -> Part | None:
        line, part = self.line, self.with_sign(self._atom())
        return Except(part, self.with_sign(self._atom()), line) if self.take("-") else part

    def _atom(self) -> Part:
        line = self.line
        if quoted := self.take(_PLAINLY_QUOTED):
            return Literal(quoted[0][1:-1])
        if self.take(r"\("):
            return self.bracketed(")")
        if point := self.take(r"#x([\da-fA-F]{1,6})"):
            return character_class(f"\\u{{{point[1]}}}", line)
        if listed := self.take(r"\[(\^?)([^\]\n]*)\]"):
            words = re.findall(r"(?<![\w#-])[^\W\d]\w+(?![\w-])", listed[2])
            if any(re.search(rf"(?m)^\s*<?{e}>?\s*(::=|->|→|=)", self.text) for e in words[:9]):
                hint = "here [ ] lists characters: write an option as ( … )?"
                raise GrammarError("these brackets hold a rule's name", line, "[", hint)
            inside = re.sub(r"\\(?![ntr])", r"\\\\", listed[2])
            inside = re.sub(r"#x([\da-fA-F]{1,6})", r"\\u{\1}", inside)
            return character_class(inside, line, bool(listed[1]))
        return Name(self.expect(rf"<?({_WORD})>?", "a name, a literal in quotes or `(`")[1], line)


class Peg(_Scannerless):
    COMMENTS = rf"{C_COMMENTS}|#[^\n]*"
    HEAD = rf"([^\W\d]\w*)\s*(?:(?:{QUOTED})[ \t]*)?(?:<-|←|=)"
    BAR = "/"
    ENDS_A_SERIES = rf"[/);]|{HEAD}|\Z"

    def read(self) -> Published:
        line = self.line
        while self.code():
            self.found.drop("code", line)
        line, found = self.line, super().read()
        message = "PEG's `/` takes the first alternative that fits, but is read as a free choice"
        hint = "so are its repetitions. More inputs may be accepted, and some may have two trees."
        found.notes.append(GrammarError(message, line, "/", hint))
        return found

    def item(self) -> Part | None:
        line = self.line
        if self.take(r"[&!]\s*(?=\{)") and self.code():
            self.found.drop("predicates, so more may be accepted", line)
            return None
        if self.code():
            self.found.drop("actions", line)
            return None
        if self.take(r"@?[^\W\d]\w*\s*:|@"):
            self.found.drop("labels", line)
        sign = self.take("[&!$]")
        part = self._atom(line)
        if self.sees(r"(?<=\s)\*[\w(]"):
            raise unread("ABNF, in which `*` stands before its item,", line, "*")
        part = self.with_sign(part)
        if not sign or sign[0] == "$":
            return part
        is_end = sign[0] == "!" and part == ANYTHING
        return End(line) if is_end else Lookahead(part, sign[0] == "&", line)

    def _atom(self, line: int) -> Part:
        if quoted := self.take(rf"({QUOTED})(i\b)?"):
            return Literal(unescaped(quoted[1][1:-1], line), bool(quoted[2]))
        if listed := self.take(rf"({CLASS})(i\b)?"):
            negated = listed[1].startswith("[^")
            inside = listed[1][1 + negated : -1]
            own = character_class(inside, line, negated)
            return own.in_any_case() if listed[2] else own
        if self.take(r"\."):
            return ANYTHING
        if self.take(r"\("):
            return self.bracketed(")")
        return Name(self.expect(r"[^\W\d]\w*", "a name, a literal in quotes or `(`")[0], line)
