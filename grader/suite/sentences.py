"""Valid sentences, made systematically: each production, in each place, beside each other."""

import heapq
import itertools
from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import NamedTuple, TypeVar

from reference.analysis.first_follow import Analysis
from reference.grammar import Production, Sentence

T = TypeVar("T")

LONG_CHAIN = 24
_MAX_FORMS = 16
_MAX_BRACKETS = 3
_MAX_ENUMERATION_STEPS = 20_000


class Frame(NamedTuple):
    """What stands before and after something."""

    before: Sentence
    after: Sentence

    def around(self, inner: Sentence) -> Sentence:
        return self.before + inner + self.after


class Focused(NamedTuple):
    """A sentence, and the part of it that it was made to show."""

    frame: Frame
    focus: Sentence

    @property
    def sentence(self) -> Sentence:
        return self.frame.around(self.focus)


class Phrase(NamedTuple):
    """A sentence of one rule, which can stand wherever that rule does."""

    rule: str
    tokens: Sentence


class Form(NamedTuple):
    """A production, with rules such as `addop -> + | -` written out in its body."""

    head: str
    body: tuple[str, ...]


def interleave(streams: Iterable[Iterable[T]]) -> Iterator[T]:
    """One from each in turn, so that a budget that ends early has touched them all."""
    turns = deque(map(iter, streams))
    while turns:
        stream = turns.popleft()
        for item in itertools.islice(stream, 1):
            yield item
            turns.append(stream)


class Sentences:
    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self.grammar = analysis.grammar
        self._frames: dict[tuple[str, bool], Mapping[str, Frame]] = {}
        self._shapes: dict[str, list[Sentence]] = {}

    @cached_property
    def forms(self) -> list[Form]:
        return list(interleave(map(self._written_out, self.grammar.productions)))

    def _written_out(self, production: Production) -> list[Form]:
        options = [self._token_choices(symbol) or [(symbol,)] for symbol in production.body]
        operands = [
            s for s in production.body if s in self.grammar.rules and not self._token_choices(s)
        ]
        if not operands:
            return [Form(production.head, production.body)]
        combinations = itertools.islice(itertools.product(*options), _MAX_FORMS)
        return [Form(production.head, sum(parts, ())) for parts in combinations]

    def _token_choices(self, symbol: str) -> list[Sentence]:
        bodies = [each.body for each in self.grammar.rules.get(symbol, ())]
        only_tokens = all(body and self.grammar.terminals.keys() >= set(body) for body in bodies)
        return bodies if only_tokens else []

    @cached_property
    def optional_starts(self) -> set[str]:
        """Tokens that begin a part which may be left out, as `else` does."""
        bodies = {(each.head, each.body) for each in self.grammar.productions}
        return {
            body[cut]
            for head, body in bodies
            for cut in range(len(body))
            if (head, body[:cut]) in bodies and body[cut] in self.grammar.terminals
        }

    @cached_property
    def brackets(self) -> list[tuple[str, str]]:
        """The pairs of tokens that a rule can nest in, as in `( E )`."""
        terminals, reach = self.grammar.terminals, self.analysis.reach
        nesting = (
            each.body
            for each in sorted(self.grammar.productions, key=lambda each: len(each.body))
            if len(each.body) > 2 and each.body[0] in terminals and each.body[-1] in terminals
            if any(each.head in reach.get(symbol, ()) for symbol in each.body)
        )
        signs = (e for e in nesting if not any(terminals[e[n]].text.isalnum() for n in (0, -1)))
        return list(dict.fromkeys((body[0], body[-1]) for body in signs))[:_MAX_BRACKETS]

    def slots(self, form: Form) -> list[int]:
        return [index for index, symbol in enumerate(form.body) if symbol in self.grammar.rules]

    def frames(self, outer: str, tokenless: bool = False) -> Mapping[str, Frame]:
        """The shortest way from `outer` to each rule; if `tokenless`, by unit-like rules only."""
        if (outer, tokenless) not in self._frames:
            found: dict[str, Frame] = {}
            order = itertools.count()
            todo = [(0, next(order), outer, Frame((), ()))]
            while todo:
                _, _, rule, frame = heapq.heappop(todo)
                if found.setdefault(rule, frame) is not frame:
                    continue
                for production in self.grammar.rules[rule]:
                    form = Form(rule, production.body)
                    slots = self.slots(form)
                    for slot in () if tokenless and len(slots) < len(form.body) else slots:
                        inner = _nested(frame, self.frame_of(form, slot))
                        size = len(inner.before) + len(inner.after)
                        heapq.heappush(todo, (size, next(order), form.body[slot], inner))
            self._frames[outer, tokenless] = found
        return self._frames[outer, tokenless]

    def frame_of(self, form: Form, slot: int) -> Frame:
        shortest_of = self.analysis.shortest_of
        return Frame(shortest_of(form.body[:slot]), shortest_of(form.body[slot + 1 :]))

    def loop(self, form: Form, slot: int) -> Frame | None:
        """What one round adds, if `slot` leads back to the form's own rule."""
        back = self.frames(form.body[slot]).get(form.head)
        return back and _nested(self.frame_of(form, slot), back)

    def context(self, rule: str) -> Frame:
        return self.frames(self.grammar.start)[rule]

    def shapes(self, rule: str) -> list[Sentence]:
        """A shortest sentence of `rule` for each production that can be its outermost."""
        if rule not in self._shapes:
            frames = self.frames(rule, tokenless=True)
            shapes = (
                frames[form.head].around(self.analysis.shortest_of(form.body))
                for form in self.forms
                if form.head in frames
            )
            self._shapes[rule] = sorted(dict.fromkeys(shapes), key=len)
        return self._shapes[rule]

    def filled(self, form: Form, fills: Mapping[int, Sentence]) -> Focused:
        parts = (fills.get(i, self.analysis.shortest[symbol]) for i, symbol in enumerate(form.body))
        return Focused(self.context(form.head), sum(parts, ()))

    def productions(self) -> list[Focused]:
        return [self.filled(form, {}) for form in self.forms]

    def children(self) -> Iterator[Focused]:
        """Every production in every child position of every other."""
        return interleave(
            self._each_shape(form, (slot,)) for form in self.forms for slot in self.slots(form)
        )

    def siblings(self) -> Iterator[Focused]:
        """Every two productions side by side, which gives each pair of operators in both orders."""
        return interleave(
            self._each_shape(form, pair)
            for form in self.forms
            for pair in itertools.combinations(self.slots(form), 2)
        )

    def _each_shape(self, form: Form, slots: tuple[int, ...]) -> Iterator[Focused]:
        for shapes in itertools.product(*(self.shapes(form.body[slot]) for slot in slots)):
            yield self.filled(form, dict(zip(slots, shapes, strict=True)))

    def nonempty_pairs(self) -> Iterator[Focused]:
        """Each operator in each other, with `[1]` for operands whose shortest form is `[]`."""
        patterns = {symbol for symbol, rule in self.grammar.terminals.items() if rule.is_pattern}
        nonempty: dict[str, Sentence] = {}
        for rule, shortest in self.analysis.shortest.items():
            if rule in self.grammar.rules and shortest and patterns.isdisjoint(shortest):
                holding = (each for each in self.shapes(rule) if not patterns.isdisjoint(each))
                # `[1]` is a whole operand, where `1 : []` is another operator on an empty one.
                if whole := next((e for e in holding if not _holds(e, shortest)), None):
                    nonempty[rule] = whole
        fills = {
            form: {slot: nonempty[rule] for slot, rule in enumerate(form.body) if rule in nonempty}
            for form in self.forms
        }
        operators = [form for form in self.forms if fills[form] and len(form.body) > 1]
        for outer, inner in itertools.product(operators, repeat=2):
            for slot in self.slots(outer):
                if frame := self.frames(outer.body[slot], tokenless=True).get(inner.head):
                    operand = frame.around(self.filled(inner, fills[inner]).focus)
                    yield self.filled(outer, fills[outer] | {slot: operand})

    def chains(self, nesting: int, longest: int = LONG_CHAIN) -> Iterator[Focused]:
        """Each recursion taken two, three and four times, and then many times."""
        loops = [
            (form.head, loop)
            for form in self.forms
            for slot in self.slots(form)
            if (loop := self.loop(form, slot))
        ]
        for times in (2, 3, 4, None):
            for rule, loop in dict.fromkeys(loops):
                # A frame with two sides nests; one with a single side makes a list.
                limit = nesting if loop.before and loop.after else longest
                count = min(times or limit, limit)
                inner = loop.before * count + self.analysis.shortest[rule] + loop.after * count
                yield Focused(self.context(rule), inner)

    def shortest_first(self) -> Iterator[Focused]:
        """All sentences in order of length, as far as a bounded search gets."""
        shortest, order = self.analysis.shortest, itertools.count()
        start = self.grammar.start
        todo: list[tuple[int, int, Sentence, Sentence]] = [(len(shortest[start]), 0, (), (start,))]
        for _ in range(_MAX_ENUMERATION_STEPS):
            if not todo:
                return
            size, _, done, rest = heapq.heappop(todo)
            while rest and rest[0] in self.grammar.terminals:
                done, rest = done + rest[:1], rest[1:]
            if not rest:
                yield Focused(Frame((), ()), done)
                continue
            for production in self.grammar.rules[rest[0]]:
                growth = sum(len(shortest[s]) for s in production.body) - len(shortest[rest[0]])
                heapq.heappush(
                    todo, (size + growth, -next(order), done, production.body + rest[1:])
                )


def _holds(sentence: Sentence, part: Sentence) -> bool:
    return any(sentence[at : at + len(part)] == part for at in range(len(sentence)))


def _nested(outer: Frame, inner: Frame) -> Frame:
    return Frame(outer.before + inner.before, inner.after + outer.after)
