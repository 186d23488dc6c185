"""Lexical probes: the edges of each token, keywords inside words, and spacing."""

import itertools
from collections.abc import Iterator

from grader.suite.patterns import ALPHABET
from grader.suite.sentences import Sentences, interleave
from grader.suite.spelling import Speller
from reference.grammar import Sentence

Probe = tuple[str, str]
"""A text, and the valid text that it came from."""

_STRAY_CHARACTERS = "@" + ALPHABET + "§"


class Probes:
    def __init__(self, sentences: Sentences, speller: Speller) -> None:
        self.speller = speller
        terminals = sentences.grammar.terminals
        self.terminals = {name: e for name, e in terminals.items() if name not in speller.marks}
        self.bases = sorted(dict.fromkeys(e.sentence for e in sentences.productions()), key=len)

    def of_each_token(self) -> Iterator[Probe]:
        """What no budget may drop: each token cut off by the end of the input, and its edges."""
        patterns = list(self.speller.patterns)
        return interleave(
            [
                interleave(map(self._endings, self.terminals)),
                interleave(map(self._cut_lexemes, patterns)),
                interleave(self._variations(symbol, telling=True) for symbol in patterns),
                interleave(map(self._literal_edges, self.terminals)),
                self._nested_comments(),
                interleave(map(self._escapes, patterns)),
            ]
        )

    def _endings(self, symbol: str) -> Iterator[Probe]:
        """A lexer that looks ahead inside a token, as after the point of `1.`, must look first."""
        base, index = self._hosts(symbol)[0]
        lexemes = self.speller.lexemes(base)
        rule = self.terminals[symbol]
        for text in self._samples(symbol) if rule.is_pattern else [rule.text]:
            for cut in range(len(text) if text.isalpha() else 1, len(text) + 1):
                yield self.speller.join([*lexemes[:index], text[:cut]]), self.speller.join(lexemes)

    def others(self) -> Iterator[Probe]:
        """The most telling first."""
        patterns = list(self.speller.patterns)
        yield from interleave(
            [
                interleave(map(self._quoted_tokens, patterns)),
                self._spacing(),
                interleave(map(self._comments, self.speller.comments)),
                self._stray_characters(),
                self._misplaced_tokens(),
            ]
        )
        yield from interleave(
            [
                interleave(self._variations(symbol, telling=False) for symbol in patterns),
                self._neighbours(),
                interleave(map(self._mixed_lexemes, patterns)),
            ]
        )

    def _hosts(self, symbol: str) -> list[tuple[Sentence, int]]:
        """The shortest sentence with this token, and the shortest in which another follows it."""
        places = [(base, base.index(symbol)) for base in self.bases if symbol in base]
        followed = [(base, index) for base, index in places if index + 1 < len(base)]
        return list(dict.fromkeys([*places[:1], *followed[:1]])) or [((symbol,), 0)]

    def in_place_of(self, symbol: str, text: str, hosts: int = 1) -> Iterator[Probe]:
        for number, (base, index) in enumerate(self._hosts(symbol)[:hosts]):
            lexemes = self.speller.lexemes(base)
            probe = [*lexemes[:index], text, *lexemes[index + 1 :]]
            tight = number > 0 and self.speller.assignment.states_skip
            yield ("".join if tight else self.speller.join)(probe), self.speller.join(lexemes)

    def _variations(self, symbol: str, telling: bool) -> Iterator[Probe]:
        for text, is_telling in self.speller.variations[symbol]:
            if is_telling == telling:
                hosts = 2 if telling and self.speller.is_lexeme(text, symbol) else 1
                yield from self.in_place_of(symbol, text, hosts)

    def _samples(self, symbol: str) -> list[str]:
        """A lexeme of each build: those that differ only in which letter or digit count as one."""
        builds: dict[str, str] = {}
        for text, telling in self.speller.variations[symbol]:
            if telling and len(text) <= 12 and self.speller.is_lexeme(text, symbol):
                build = "".join("1" if c.isdigit() else "a" if c.isalpha() else c for c in text)
                builds.setdefault(build, text)
        return list(builds.values())

    def _cut_lexemes(self, symbol: str) -> Iterator[Probe]:
        for text in self._samples(symbol):
            for cut in range(1, len(text)):
                yield from self.in_place_of(symbol, text[:cut])
                yield from self.in_place_of(symbol, text[cut:])
            yield from self.in_place_of(symbol, text.swapcase())
            # What ends a string early must not pass for its closing quote.
            for ending in "\n\"'" if len(text) > 1 and not text[-1].isalnum() else "":
                yield from self.in_place_of(symbol, text[:-1] + ending)
            if self.speller.fillers and len(text) > 1:
                yield from self.in_place_of(symbol, text[0] + self.speller.fillers[0] + text[1:])

    def _escapes(self, symbol: str) -> Iterator[Probe]:
        """Each character after a backslash, since every language has escapes of its own."""
        text = min((e for e in self._samples(symbol) if "\\" in e[:-2]), key=len, default="")
        before, _, after = text.partition("\\")
        for character in ALPHABET if text else "":
            yield from self.in_place_of(symbol, f"{before}\\{character}{after[1:]}")

    def _quoted_tokens(self, symbol: str) -> Iterator[Probe]:
        """Keywords, numbers, spaces and comments inside a token that can hold them: "true"."""
        speller, outer = self.speller, self.speller.plain[symbol][0]
        others = [lexemes[0] for lexemes in speller.plain.values()]
        for inner in (*speller.fillers[:12], " a  b ", *others) if len(outer) > 2 else ():
            text = outer[:1] + inner + outer[-1:]
            if speller.is_lexeme(text, symbol):
                yield from self.in_place_of(symbol, text, hosts=2)

    def _mixed_lexemes(self, symbol: str) -> Iterator[Probe]:
        """Parts of lexemes dropped, doubled and crossed, as in 1..2 and 1.2.3."""
        samples = self._samples(symbol)
        for text in samples:
            for at in range(len(text)):
                yield from self.in_place_of(symbol, text[:at] + text[at + 1 :])
                yield from self.in_place_of(symbol, text[: at + 1] + text[at:])
                yield from self.in_place_of(symbol, text + text[at:])
        for first, second in itertools.permutations(samples[:12], 2):
            yield from self.in_place_of(symbol, first + second[1:])
            yield from self.in_place_of(symbol, first[:-1] + second[1:])

    def _literal_edges(self, symbol: str) -> Iterator[Probe]:
        rule = self.terminals[symbol]
        if rule.is_pattern:
            return
        word = rule.text
        texts = [word + word[-1], word[:-1], word[1:]]
        if len(word) > 1 and self.speller.fillers:
            texts.append(word[0] + self.speller.fillers[0] + word[1:])
        if word[0].isalpha():
            longer = [word + "z", "z" + word, word + "1", word + "_", word + word]
            texts += [*longer, word.swapcase(), word.capitalize(), word[:-1] + "z"]
        elif len(word) > 1:
            texts += [word[::-1], word[0] + "@"]
        for text in filter(None, texts):
            yield from self.in_place_of(symbol, text)
            # Where a name may stand, `iffy` must be one.
            for name in self.speller.patterns:
                if self.speller.is_lexeme(text, name) or self.speller.is_lexeme(text + "z", name):
                    yield from self.in_place_of(name, text)
        for name in self.speller.patterns:
            if word.isalpha() and self.speller.plain[name][0].isalpha():
                yield from self.in_place_of(name, word)

    def _spacing(self) -> Iterator[Probe]:
        fillers = self.speller.fillers
        if not fillers:
            return
        spelt = [(self.speller.lexemes(base), self.speller.spell(base)) for base in self.bases]
        lexemes, plain = next((each for each in spelt if len(each[0]) > 1), spelt[0])
        for filler in fillers:
            around = (filler + plain, plain + filler, filler + plain + filler, filler)
            yield from ((text, plain) for text in (filler.join(lexemes), *around))
            # A greedy pattern takes what lies between two comments for a comment.
            yield filler + self.speller.join(lexemes[:-1]) + filler, plain
            # A comment ends with its line.
            for ending in ("\n", "\n" + filler) if not filler.isspace() else ():
                yield (filler + ending).join(lexemes), plain
        blanks = itertools.cycle([each for each in fillers if each.isspace()] or fillers)
        for lexemes, plain in spelt:
            yield "".join(lexemes), plain
            yield "".join(next(blanks) + lexeme for lexeme in lexemes), plain

    def _comments(self, comment: str) -> Iterator[Probe]:
        """Whatever may end a comment too early or too late."""
        speller = self.speller
        opener, _, closer = comment.partition("a")
        ending = closer or "\n"
        base = next((each for each in self.bases if len(each) > 1), self.bases[-1])
        lexemes, plain = speller.lexemes(base), speller.spell(base)
        head, tail = speller.join(lexemes[:1]), speller.join(lexemes[1:])
        openers = [each.partition("a")[0] for each in speller.comments]
        quotes = [speller.plain[symbol][0][0] for symbol in speller.patterns]
        parts = dict.fromkeys(["a\nb", "", *closer, *opener, *openers, *quotes, f" {plain} "])
        for inner in parts:
            yield speller.join([head, opener + inner + ending, tail]), plain
        yield speller.join([opener + ending, plain, opener + ending]), plain
        for cut in range(len(comment), 0, -1):
            yield speller.join([plain, comment[:cut]]), plain
        if closer:
            yield speller.join([plain, opener + closer[1:]]), plain
            yield speller.join([head, opener + opener + closer + closer, tail]), plain
        for text in (each[0] for each in speller.plain.values() if len(each[0]) > 1):
            # A comment parts two tokens, and is no comment inside a string.
            for symbol in speller.symbols_of(text) or ():
                yield from self.in_place_of(symbol, text[0] + opener + ending + text[1:])

    def _nested_comments(self) -> Iterator[Probe]:
        """Closed at each depth, closed once too seldom or too often, and side by side."""
        plain = self.speller.spell(self.bases[-1] if not self.bases[0] else self.bases[0])
        for rule in (each for each in self.speller.oracle.skip if each.closer):
            opener, closer = f"{rule.text} a ", f" a {rule.closer}"
            counts = ((2, 2), (2, 1), (1, 0), (3, 3), (3, 2), (2, 3), (9, 9))
            comments = [opener * opened + closer * closed for opened, closed in counts]
            for comment in (*comments, opener + (opener + closer) * 2 + closer):
                yield self.speller.join([plain, comment]), plain
                yield self.speller.join([comment, plain]), plain

    def _misplaced_tokens(self) -> Iterator[Probe]:
        """Errors after uneven spacing and on later lines, where the spec asks for their place."""
        blanks = [each for each in self.speller.fillers if each.isspace()]
        if not self.speller.assignment.interface.errors or not blanks:
            return
        breaks = [each for each in blanks if "\n" in each][:1] or blanks[:1]
        gaps = [breaks[0], blanks[0] * 2, breaks[0] * 2 + blanks[0]]
        for base in self.bases:
            lexemes, plain = self.speller.lexemes(base), self.speller.spell(base)
            for cut in range(len(lexemes), 0, -1):
                for edited in (
                    lexemes[:cut] + lexemes[cut - 1 :],
                    lexemes[: cut - 1] + lexemes[cut:],
                ):
                    gaps = [*gaps[1:], gaps[0]]
                    yield "".join(map(str.__add__, itertools.cycle(gaps), edited)), plain

    def _stray_characters(self) -> Iterator[Probe]:
        base = next((each for each in self.bases if len(each) > 1), self.bases[-1])
        lexemes, plain = self.speller.lexemes(base), self.speller.spell(base)
        shortest = self.speller.spell(self.bases[0])
        yield "", shortest
        strays = [c for c in _STRAY_CHARACTERS if self.speller.symbols_of(c) is None]
        # Most letters and digits would only say the same again.
        strays.sort(key=lambda c: c.isalnum() and c not in "azAZ09")
        for number, stray in enumerate(strays):
            yield shortest + stray, shortest
            yield self.speller.join([*lexemes[:1], stray, *lexemes[2:]]), plain
            if number < 4:
                yield stray, shortest
                for place in range(len(lexemes) + 1):
                    yield self.speller.join([*lexemes[:place], stray, *lexemes[place:]]), plain

    def _neighbours(self) -> Iterator[Probe]:
        """Each token against each other, touching and apart: `<=`, `< =`, `1a`."""
        shortest = self.speller.spell(self.bases[0])
        pairs = [self.speller.lexemes(pair) for pair in itertools.product(self.terminals, repeat=2)]
        merges = [pair for pair in pairs if len(self.speller.symbols_of("".join(pair)) or ()) != 2]
        for pair in merges:
            yield self.speller.join(pair), shortest
        for pair in merges + pairs:
            yield "".join(pair), shortest
