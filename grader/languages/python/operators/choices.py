"""The hints, joined with the student's own words: which tokens and idioms to try."""

import ast
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from grader.languages.hints import END, Hints
from grader.languages.python.ingredients import END_MARK, Idiom, Ingredients, style_of
from grader.languages.python.sites import Site

_UNRELATED = 0.03
_IDIOMS_TRIED = 3


@dataclass(frozen=True)
class Choices(Hints):
    words: Ingredients
    _tokens: dict[str, list[tuple[str, float]]] = field(default_factory=dict)

    @cached_property
    def _fits(self) -> dict[str, float]:
        """By a token's bare name, in lower case."""
        fits = dict.fromkeys((each.lower() for each in self.labels), 1.0)
        for symbol, fit in self.symbols.items():
            if rule := self.grammar.terminals.get(symbol):
                for name in (rule.name, rule.text, *self.words.kinds_of.get(rule.text, ())):
                    fits[name.lower()] = max(fits.get(name.lower(), 0), fit)
        fits.pop("", None)
        return fits

    def tokens(self, style: str) -> list[tuple[str, float]]:
        """Those that can be written in `style`, each with its fit, the best first."""
        if style not in self._tokens:
            known = dict(self.words.tokens.get(style, {}))
            if style == "text":
                rules = filter(None, map(self.grammar.terminals.get, self.symbols))
                texts = (each.kind for each in rules)
                known |= {repr(each): each for each in (*texts, *self.literals, *self.labels)}
            at_end = self.symbols.get(END, _UNRELATED)
            fits = {
                written: self._fits.get(name.lower())
                or (at_end if END_MARK.fullmatch(name) else _UNRELATED)
                for written, name in known.items()
            }
            self._tokens[style] = sorted(fits.items(), key=lambda each: -each[1])
        return self._tokens[style]

    def likely_tokens(self, style: str) -> list[tuple[str, float]]:
        return [each for each in self.tokens(style)[:8] if each[1] > _UNRELATED]

    def fit_of(self, node: ast.AST) -> float:
        name = getattr(node, "value", "") if style_of(node) == "text" else ast.unparse(node)
        stray = self.characters.get(name, 0) * (self.is_lexical and not name.isalnum())
        return self._fits.get(name.rpartition(".")[2].lower() or name, max(stray, _UNRELATED))

    def filled(self, idioms: Sequence[Idiom], site: Site) -> Iterator[tuple[str, float]]:
        """The first few of `idioms` that can stand at `site`, with each likely token."""
        usable = [each for idiom in idioms for each in self.words.adapted(idiom, site)]
        for rank, idiom in enumerate(usable[: 2 * _IDIOMS_TRIED]):
            share = 1 if rank < _IDIOMS_TRIED else 0.3
            for token, fit in self.likely_tokens(idiom.style) if idiom.style else [("", 1)]:
                yield idiom.before + token + idiom.after, fit * share * 0.9**rank
