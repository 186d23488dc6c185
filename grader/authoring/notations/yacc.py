"""yacc and Bison. The tokens' texts are in a lexer's file, so only their names are known."""

import re
from dataclasses import replace

from grader.authoring.notations.alternatives import QUOTED, Reader
from grader.authoring.notations.escapes import unescaped
from grader.authoring.notations.levels import levels_by_lookahead
from grader.authoring.notations.parts import (
    Alternation,
    Definition,
    End,
    Literal,
    Name,
    Part,
    Published,
    Series,
    alternatives,
    names_in,
)
from reference.errors import GrammarError
from reference.grammar import Level

_NAME = r"[^\W\d][\w.-]*"
_LABEL = r"\[\w[\w.-]*\]"
_HEAD = rf"({_NAME})\s*(?:{_LABEL}\s*)?(?:/\*[^*]*\*/\s*)?:"
_TYPE = r"<[^\n]*?>+"
_IN_A_DECLARATION = rf"_\(|{_TYPE}|{_NAME}|{QUOTED}|\d\w*|[,)]"
_GROUPINGS = {"left": "left", "right": "right", "nonassoc": "none", "precedence": "right"}


class Yacc(Reader):
    ENDS_A_SERIES = rf"[|;]|%%|{_HEAD}|\Z"

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.aliases: dict[str, str] = {}
        self.precedence, self.ends = "", {"YYEOF"}

    def read(self) -> Published:
        levels_by_lookahead(self.as_declared())
        return self.found

    def as_declared(self) -> Published:
        while not self.take("%%") and not self.sees(rf"{_HEAD}|\Z"):
            self._declaration()
        while not self.sees(r"%%|\Z"):
            self._declaration() if self.sees("[%;]") else self._rule()
        if self.take("%%") and self.at < len(self.text):
            self.found.drop("code", self.line)
        return self.found

    def _declaration(self) -> None:
        line = self.line
        if self.take(r"%\{"):
            self.expect(r"[\s\S]*?%\}", "`%}`")
            return self.found.drop("code", line)
        word = self.expect(r"%([\w-]+)|;", "a declaration such as `%token`, or `%%`")[1]
        if word == "start":
            self.found.start = self.expect(_NAME, "a rule's name")[0]
        elif word == "token":
            self._tokens()
        elif word in _GROUPINGS:
            self.found.table.append(Level(_GROUPINGS[word], tuple(self._tokens(has_aliases=False))))
        elif word:
            self.found.drop(f"`%{word}`", line)
            while not self.sees(rf"%|\Z|(?<=\n){_HEAD}"):
                _ = self.code() or self.take(rf"{QUOTED}|{_TYPE}|\w+|.")

    def _tokens(self, has_aliases: bool = True) -> list[str]:
        names: list[str] = []
        while not self.sees(_HEAD) and (word := self.take(_IN_A_DECLARATION)):
            text = word[0]
            if text == "0" and names:
                self.ends.add(names[-1])
            elif text[0] == '"' and has_aliases and names:
                # An alias such as "number" describes its token, where "<=" spells it.
                alias = unescaped(text[1:-1], self.line)
                self.aliases[alias] = name = names[-1]
                if alias and not any(map(str.isalpha, alias)):
                    self.found.tokens[name] = Definition(name, Literal(alias), self.line)
            elif text[0] in "'\"":
                names.append(self._spelling(text))
            elif re.fullmatch(_NAME, text):
                names.append(text)
        return names

    def _spelling(self, quoted: str) -> str:
        text = unescaped(quoted[1:-1], self.line)
        return self.aliases.get(text, text) if quoted[0] == '"' else text

    def _rule(self) -> None:
        line, name = self.line, self.expect(_HEAD, "a rule's name and `:`")[1]
        own = alternatives(self.choice())
        while self.take(";"):
            own += alternatives(self.choice()) if self.take(self.BAR) else []
        for each in (each for each in own if "error" in names_in(each)):
            self.found.drop("alternatives that recover with `error`", each.line)
        if not (kept := tuple(each for each in own if "error" not in names_in(each))):
            raise GrammarError(f"`{name}` only recovers with `error`", line, name, "take it out")
        self.found.add_rule(name, Alternation(kept), line)

    def series(self) -> Series:
        self.precedence = ""
        return replace(super().series(), precedence=self.precedence)

    def item(self) -> Part | None:
        line = self.line
        self.take(rf"{_TYPE}(?=\s*\{{)")
        if self.code():
            self.found.drop("actions", line)
        elif self.take(r"%prec\b"):
            word = self.expect(rf"{_NAME}|{QUOTED}", "a token")[0]
            self.precedence = self._spelling(word) if word[0] in "'\"" else word
        elif self.take(rf"%dprec\s+\d+|%merge\s*{_TYPE}|%expect(?:-rr)?\s+\d+"):
            self.found.drop("directives for conflicts", line)
        elif quoted := self.take(QUOTED):
            text = unescaped(quoted[0][1:-1], line)
            is_alias = quoted[0][0] == '"' and text in self.aliases
            return self._named(self.aliases[text], line) if is_alias else Literal(text)
        elif not self.take(rf"%empty\b|{_LABEL}"):
            return self._named(self.expect(_NAME, "a name, a literal or an action")[0], line)
        return None

    def _named(self, name: str, line: int) -> Part:
        return End(line) if name in self.ends else Name(name, line)
