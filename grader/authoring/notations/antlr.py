"""ANTLR 4."""

import re
from collections.abc import Callable
from dataclasses import replace

from grader.authoring.notations import parts
from grader.authoring.notations.alternatives import CLASS, QUOTED, Reader
from grader.authoring.notations.escapes import character_class, character_range, unescaped
from grader.authoring.notations.levels import levels_by_order
from grader.authoring.notations.parts import (
    ANYTHING,
    Alternation,
    Characters,
    Definition,
    End,
    Except,
    Literal,
    Name,
    Part,
    Published,
    Series,
    unread,
)
from grader.authoring.notations.token_patterns import Patterns
from reference.errors import GrammarError
from reference.grammar import TokenRule
from reference.lexer import pattern_text

_NAME = r"[^\W\d]\w*"


class Antlr(Reader):
    ENDS_A_SERIES = r"[|;)#]|->|\Z"

    def __init__(self, text: str, beside: Callable[[str], str | None] = lambda _: None) -> None:
        """`beside` gives the text of another file in the same folder."""
        super().__init__(text)
        self.beside = beside
        self.skipped: list[Definition] = []
        self.skipped_before: dict[str, list[Definition]] = {}
        self.in_token = self.any_case = self.is_skipped = False

    def read(self) -> Published:
        self.definitions()
        found = self.found
        if not found.rules:
            hint = "give the file with the parser's rules, and keep this one beside it"
            raise GrammarError("this grammar has only a lexer's rules", 1, hint=hint)
        found.skip = self.skipped
        found.rules = {name: self._with_tokens_listed(e) for name, e in found.rules.items()}
        used = {
            e for name, rule in found.rules.items() for e in parts.names_in(rule.body) if e != name
        }
        whole = [
            name
            for name, rule in found.rules.items()
            if name not in used and any(isinstance(each, End) for each in parts.walk(rule.body))
        ]
        found.start = next(iter(whole or found.rules))
        levels_by_order(found)
        return found

    def definitions(self) -> None:
        self.take(r"(?:(?:lexer|parser)\s+)?grammar\s+\w+\s*;")
        while self.at < len(self.text):
            line = self.line
            if self.sees(r"options\s*\{"):
                self.any_case = self._options(self.any_case)
            elif self.take(r"(?:tokens|channels)\s*(?=\{)"):
                self.code()
            elif self.take(r"@[\w:]+") and self.code():
                self.found.drop("actions", line)
            elif word := self.sees(r"(import|mode)\s+\w"):
                construct = "`import`" if word[1] == "import" else "a lexer's `mode`"
                raise unread(construct, line, word[1])
            else:
                self._rule()
        patterns, tokens = Patterns(self.found), self.found.tokens
        self._warn_of_hidden_literals(patterns)
        for name, earlier in self.skipped_before.items():
            for skipped in earlier:
                tokens[name] = patterns.yielding(tokens[name], skipped)

    def _warn_of_hidden_literals(self, patterns: Patterns) -> None:
        """On a tie ANTLR takes the earlier token, where a spec takes the literal."""
        earlier: dict[str, TokenRule] = {}
        for name, token in self.found.tokens.items():
            earlier |= {e.name: patterns.skipped(e) for e in self.skipped_before.get(name, ())}
            own = patterns.rule(token)
            rivals = (key for key, e in earlier.items() if re.fullmatch(pattern_text(e), own.text))
            if own.is_pattern:
                earlier[name] = own
            elif rival := next(rivals, None):
                message = f"ANTLR reads `{own.text}` as the earlier {rival}, but here it is {name}"
                hint = f"move {name} above {rival}, and they agree"
                self.found.notes.append(GrammarError(message, token.line, name, hint))

    def _options(self, any_case: bool) -> bool:
        self.expect(r"options\s*\{", "`options`")
        while not self.take(r"\}"):
            line, name = self.line, self.expect(rf"({_NAME})\s*=", "an option")[1]
            value = self.expect(rf"[\w.]+|{QUOTED}", "its value")[0].strip("'")
            self.take(";")
            if name == "caseInsensitive":
                any_case = value == "true"
            elif name == "tokenVocab":
                self._lexer_beside(f"{value}.g4", line)
            else:
                self.found.drop(f"the option `{name}`", line)
        return any_case

    def _lexer_beside(self, file: str, line: int) -> None:
        if (text := self.beside(file)) is None:
            raise GrammarError(f"the tokens are in {file}, which is not beside this file", line)
        lexer = Antlr(text)
        try:
            lexer.definitions()
            lexer.found.skip = lexer.skipped
            Patterns(lexer.found).require_all()
        except GrammarError as error:
            message = f"{file}:{error.line}: {error.message}"
            raise GrammarError(message, line, "tokenVocab", error.hint) from None
        self.found.tokens |= {k: replace(e, line=line) for k, e in lexer.found.tokens.items()}
        self.found.fragments |= lexer.found.fragments
        self.skipped += lexer.skipped
        self.any_case |= lexer.any_case
        for note in lexer.found.notes:
            self.found.notes.append(GrammarError(f"{file}:{note.line}: {note.message}", line))
        for what in lexer.found.dropped:
            self.found.drop(f"{what} of {file}", line)

    def _rule(self) -> None:
        is_fragment = bool(self.take(r"fragment\b"))
        line, name = self.line, self.expect(_NAME, "a rule's name")[0]
        self.in_token, self.is_skipped, usual_case = name[0].isupper(), False, self.any_case
        while not self.take(":"):
            if self.sees(r"options\s*\{"):
                self.any_case = self._options(usual_case)
            elif self.take(r"@\w+") and self.code():
                self.found.drop("actions", line)
            else:
                self.expect(rf"(?:returns|locals)?\s*{CLASS}|throws\s+[\w., ]+", "`:`")
                self.found.drop("arguments and results of rules", line)
        definition = Definition(name, self.choice(), line)
        self.expect(";", "`;`")
        while self.take(rf"catch\s*{CLASS}|finally\s*(?=\{{)") and self.code():
            self.found.drop("actions", line)
        self.any_case = usual_case
        if not self.in_token:
            self.found.add_rule(name, definition.body, line)
        elif is_fragment or self.is_skipped:
            self.found.fragments[name] = definition
            self.skipped += [definition] * self.is_skipped
        else:
            self.found.tokens[name], self.skipped_before[name] = definition, self.skipped[:]

    def series(self) -> Series:
        groups_right = bool(self.sees(r"<[^<>]*\bassoc\s*=\s*right\b"))
        series = replace(super().series(), groups_right=groups_right)
        if self.take(rf"#\s*{_NAME}"):
            self.found.drop("labels", series.line)
        while self.take("->|,"):
            line, command = self.line, self.expect(rf"({_NAME})(\s*\([^)\n]*\))?", "a command")[1]
            if command not in ("skip", "channel"):
                raise unread(f"the lexer's command `{command}`", line, command)
            self.is_skipped = True
        return series

    def item(self) -> Part | None:
        line = self.line
        if self.code():
            is_predicate = self.take(r"\?")
            self.found.drop(
                "predicates, so more may be accepted" if is_predicate else "actions", line
            )
            return None
        if self.take(r"<[^<>\n]*>"):
            return None
        if self.take(rf"{_NAME}\s*\+?="):
            self.found.drop("labels", line)
        negated = self.take("~")
        atom = self._atom(line)
        return self.with_sign(Except(ANYTHING, atom, line) if negated else atom)

    def _atom(self, line: int) -> Part:
        if self.take(r"\("):
            if self.take(r"options\s*(?=\{)") and self.code():
                self.found.drop("options of a block", line)
            self.take(":")
            return self.bracketed(")")
        if self.take(r"\."):
            return ANYTHING
        if self.in_token and (listed := self.take(CLASS)):
            return self._in_its_cases(character_class(listed[0][1:-1], line))
        if quoted := self.take(QUOTED):
            text = unescaped(quoted[0][1:-1], line)
            if not self.take(r"\.\."):
                return Literal(text, self.any_case)
            last = unescaped(self.expect(QUOTED, "a character")[0][1:-1], line)
            return self._in_its_cases(character_range(text, last, line))
        name = self.expect(_NAME, "a name, a literal or `(`")[0]
        if not self.in_token and self.take(CLASS):
            self.found.drop("arguments and results of rules", line)
        return End(line) if name == "EOF" else Name(name, line)

    def _in_its_cases(self, listed: Characters) -> Characters:
        return listed.in_any_case() if self.any_case else listed

    def _with_tokens_listed(self, rule: Definition) -> Definition:
        """In a parser's rule, `.` is any token and `~` any other token."""

        def listed(part: Part) -> Part:
            if isinstance(part, Except) and isinstance(part.item, Alternation):
                others = set(map(self._token_key, parts.walk(part.other)))
                return Alternation(
                    tuple(e for e in part.item.items if self._token_key(e) not in others)
                )
            if part != ANYTHING:
                return part
            every: list[Part] = [Name(name, rule.line) for name in self.found.tokens]
            for other in self.found.rules.values():
                every += (each for each in parts.walk(other.body) if isinstance(each, Literal))
            return Alternation(
                tuple({self._token_key(each): each for each in every[::-1]}.values())[::-1]
            )

        return replace(rule, body=parts.rewritten(rule.body, listed))

    def _token_key(self, part: Part) -> object:
        if isinstance(part, Name):
            token = self.found.tokens.get(part.text)
            own = parts.bare(token.body) if token else None
            return own if isinstance(own, Literal) else part.text
        return part
