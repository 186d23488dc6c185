"""The features of an input's spelling: its tokens, their forms, and what stands between them."""

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache

from grader.suite.skills.skill_map import BASIC, DETAIL, Feature
from grader.suite.spelling import Speller
from reference.layout import DEDENT, INDENT
from reference.lexer import Token

KEYWORDS, SYMBOLS, SPACING = "keywords", "symbols", "spacing"
COMMENTS, LONGEST_MATCH, INDENTATION = "comments", "longest-match", "indentation"
_NAMES = {
    KEYWORDS: "keywords",
    SYMBOLS: "operators and punctuation",
    SPACING: "white space",
    INDENTATION: "lines and indentation",
    COMMENTS: "comments",
    LONGEST_MATCH: "where a token ends",
}
_MOST_PATTERNS = 4
_USUAL_STEP = 4


class LexicalFeatures:
    def __init__(self, speller: Speller) -> None:
        self.speller = speller
        self.terminals = speller.oracle.grammar.terminals
        self.names = dict(_NAMES)
        self.skill_of: dict[str, str] = {}
        patterns = list(speller.patterns)
        for symbol, rule in self.terminals.items():
            if symbol in speller.marks:
                self.skill_of[symbol] = INDENTATION
            elif not rule.is_pattern:
                self.skill_of[symbol] = KEYWORDS if rule.text[0].isalpha() else SYMBOLS
            elif len(patterns) <= _MOST_PATTERNS or patterns.index(symbol) < _MOST_PATTERNS - 1:
                self.skill_of[symbol] = f"token-{symbol}"
                self.names[f"token-{symbol}"] = f"{symbol} tokens"
            else:
                self.skill_of[symbol] = "other-tokens"
                self.names["other-tokens"] = "other tokens"
        literals = (
            self.terminals[e].text for e, skill in self.skill_of.items() if skill == KEYWORDS
        )
        self._keywords = tuple(each.lower() for each in literals)
        self._usual_gap = speller.join(["a", "b"])[1:-1] if speller.assignment.states_skip else ""
        self._nesting = [each for each in speller.oracle.skip if each.closer]
        self.of_token = cache(self._of_token)
        self._of_lexeme = lru_cache(4096)(self._lexeme_features)
        self._of_gap = lru_cache(4096)(self._gap_features)

    def _of_token(self, symbol: str, form: str = "") -> Feature:
        key = f"token {symbol} {form}".rstrip()
        return Feature(key, DETAIL if form else BASIC, self.skill_of[symbol], symbol)

    def of(self, text: str, tokens: Sequence[Token]) -> Iterator[Feature]:
        if self.speller.layout:
            yield from self._of_lines(text, tokens)
            return
        end = 0
        for number, (symbol, lexeme, position) in enumerate(tokens):
            yield from self._of_lexeme(symbol, lexeme)
            gap = text[end:position]
            if not number or gap != self._usual_gap:
                yield from self._of_gap(gap, "between tokens" if number else "at the start")
                if number and not gap:
                    yield touching_next(tokens[number - 1].symbol)
            end = position + len(lexeme)
        yield from self._of_gap(text[end:], "at the end")
        if not tokens:
            yield _feature("none", SPACING)

    def _of_lines(self, text: str, tokens: Sequence[Token]) -> Iterator[Feature]:
        """Margins and line breaks are matters of indentation, and only the rest of spacing."""
        marks, end, before, depth = self.speller.marks, 0, "", 0
        for symbol, lexeme, position in tokens:
            yield from self._of_lexeme(symbol, lexeme)
            if symbol in marks:
                depth += (marks[symbol] is INDENT) - (marks[symbol] is DEDENT)
                if symbol == before or depth > 1:
                    yield _feature(
                        f"{symbol} {'again' if symbol == before else 'deep'}", INDENTATION
                    )
            else:
                gap, starts_a_line = text[end:position], not before or before in marks
                if starts_a_line or "\n" in gap:
                    yield from self._of_break(
                        gap, "at the start" if not before else "between lines", depth
                    )
                elif gap != " ":
                    yield from self._of_gap(gap, "between tokens")
                    if not gap:
                        yield touching_next(before)
                if not starts_a_line and "\n" in gap:
                    yield _feature("break inside brackets", INDENTATION)
                end = position + len(lexeme)
            before = symbol
        yield from self._of_break(text[end:], "at the end", 0)

    def _of_break(self, gap: str, place: str, depth: int) -> Iterator[Feature]:
        *ended, margin = gap.split("\n")
        if gap.strip():
            yield from self._of_gap(gap, place)
        forms = {
            "space before a break": place != "at the start" and any(ended[:1]),
            "blank line": len(ended) > (place != "at the start"),
            "line of spaces": any(map(str.isspace, ended[place != "at the start" :])),
            "other margin": len(margin) != _USUAL_STEP * depth,
            "no last break": place == "at the end" and not ended,
        }
        yield from (_feature(form, INDENTATION) for form, holds in forms.items() if holds)

    def _lexeme_features(self, symbol: str, text: str) -> list[Feature]:
        features, plain = [self.of_token(symbol)], self.speller.plain.get(symbol, [text])
        if text in plain or symbol not in self.speller.patterns:
            return features
        forms = {_sort_of(each) for each in text} - {_sort_of(each) for each in plain[0]}
        forms |= {"longer" if len(text) > len(plain[0]) else "as short", "unusual"}
        features += (self.of_token(symbol, form) for form in sorted(forms))
        is_like_a_keyword = any(len(each) > 1 and each in text.lower() for each in self._keywords)
        if is_like_a_keyword and text[0].isalpha():
            features.append(_feature("with a keyword inside", LONGEST_MATCH))
        return features

    def _gap_features(self, gap: str, place: str) -> list[Feature]:
        if not gap:
            return [_feature("touching another", LONGEST_MATCH)] * (place == "between tokens")
        if comment := gap.strip():
            forms = ["", place, comment[:2], *sorted(set(map(_sort_of, comment)))]
            forms += ["nested"] * any(comment.count(e.text) > 1 for e in self._nesting)
            return [_feature(f"comment {form}", COMMENTS) for form in forms]
        forms = ["", place, *sorted(set(gap)), *["doubled"] * (len(gap) > 1)]
        return [_feature(f"space {form!r}", SPACING) for form in forms]


@cache
def touching_next(symbol: str) -> Feature:
    """A lexer may go wrong at the end of one token only, as when it loses the next character."""
    return _feature(f"{symbol} touching the next", LONGEST_MATCH)._replace(is_narrow=True)


def _feature(form: str, skill: str) -> Feature:
    return Feature(f"token {form}", DETAIL, skill, skill)


def _sort_of(character: str) -> str:
    if not character.isascii():
        return "not ASCII"
    if character.isalpha():
        return "capital" if character.isupper() else "letter"
    return "digit" if character in "123456789" else repr(character)
