"""Puts many phrases into one sentence, as the items of one of the grammar's own repetitions."""

import itertools
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple, TypeVar

from grader.suite.sentences import Form, Phrase, Sentences
from grader.suite.spelling import Speller
from reference.grammar import Sentence

T = TypeVar("T")

_MOST_PHRASES = 3000
_MOST_PACKED = 16
_MOST_ITEMS = 150
"""A right parser may recur for each item, and Python's usual limit is 1,000 calls."""


class Repetition(NamedTuple):
    """A form such as `list -> item , list`, with the slots of its item and of the other items."""

    form: Form
    item: int
    rest: int


class Repetitions:
    def __init__(
        self, sentences: Sentences, speller: Speller, steps_for: Callable[[str], frozenset[str]]
    ) -> None:
        """`steps_for` gives the steps for which a text is a good input with an answer."""
        self.sentences, self.speller, self.steps_for = sentences, speller, steps_for
        self.all = self._best_answered(
            {
                Repetition(form, item, rest): sentences.filled(form, {}).sentence
                for form in sentences.forms
                for item, rest in itertools.permutations(sentences.slots(form), 2)
                if (loop := sentences.loop(form, rest)) and not (loop.before and loop.after)
            }
        )
        self._tightest = cache(self._tightest_for)

    def packed(
        self, phrases: Iterable[Phrase], write: Callable[[Sentence], str], share: int
    ) -> Iterator[str]:
        """Texts that hold all the phrases, several to a text where there are more than `share`.

        One item without an answer, such as `1 / 0`, would take the others with it. So a text holds
        only phrases that the same steps answer.
        """
        distinct = dict.fromkeys(itertools.islice(phrases, _MOST_PHRASES))
        size = min(1 + len(distinct) // (share + 1), _MOST_PACKED)
        groups = defaultdict[tuple[Repetition | None, frozenset[str]], list[Phrase]](list)
        for phrase in distinct:
            if steps := self.steps_for(write(self._sentence(None, [phrase]))):
                groups[self._tightest(phrase.rule), steps].append(phrase)
        for (repetition, steps), group in groups.items():
            count = -(-len(group) // size) if repetition else len(group)
            todo = [group[start::count] for start in range(count)]
            while todo:
                items = todo.pop()
                text = write(self._sentence(repetition if items[1:] else None, items))
                if items[1:] and not steps <= self.steps_for(text):
                    todo += [items[::2], items[1::2]]
                else:
                    yield text

    def long_sentence(self, length: int) -> Sentence:
        """The productions in turn, or else a chain: past `length` characters, if it can be."""
        sentences = self.sentences
        if not (repetition := max(self.all, key=lambda each: len(self._rules(each)), default=None)):
            chains = sentences.chains(nesting=0, longest=_MOST_ITEMS)
            return max((each.sentence for each in chains), key=len, default=())
        forms = (form for form in sentences.forms if form.head in self._rules(repetition))
        phrases = (Phrase(form.head, sentences.filled(form, {}).focus) for form in forms)
        usable = self._best_answered({each: self._sentence(repetition, [each]) for each in phrases})
        items = list(itertools.islice(itertools.cycle(usable), _MOST_ITEMS))
        for count in range(30, _MOST_ITEMS + 1, 30):
            sentence = self._sentence(repetition, items[:count])
            if len(self.speller.spell(sentence)) > length:
                break
        return sentence

    def _best_answered(self, samples: Mapping[T, Sentence]) -> list[T]:
        """The keys of those samples that the most steps answer."""
        counts = {key: len(self.steps_for(self.speller.spell(samples[key]))) for key in samples}
        most = max([1, *counts.values()])
        return [key for key, count in counts.items() if count == most]

    def _rules(self, repetition: Repetition) -> Collection[str]:
        return self.sentences.frames(repetition.form.body[repetition.item])

    def _tightest_for(self, rule: str) -> Repetition | None:
        """The repetition that holds phrases of `rule` with the fewest further tokens."""
        items = [Phrase(rule, ())] * _MOST_PACKED
        able = (each for each in self.all if rule in self._rules(each))
        return min(able, key=lambda each: len(self._sentence(each, items)), default=None)

    def _sentence(self, repetition: Repetition | None, phrases: Sequence[Phrase]) -> Sentence:
        """Without a repetition, the first phrase stands alone."""
        sentences = self.sentences
        if repetition is None:
            return sentences.context(phrases[0].rule).around(phrases[0].tokens)
        form, item, rest = repetition
        back = sentences.frames(form.body[rest])[form.head]
        items = sentences.analysis.shortest[form.head]
        for rule, tokens in phrases:
            placed = sentences.frames(form.body[item])[rule].around(tokens)
            items = sentences.filled(form, {item: placed, rest: back.around(items)}).focus
        return sentences.context(form.head).around(items)
