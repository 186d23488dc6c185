"""Phrases that put each token beside each other, and each operator in brackets after each other."""

import heapq
import itertools
from collections import defaultdict
from collections.abc import Iterator

from grader.suite.sentences import Form, Phrase, Sentences, interleave
from grader.suite.spelling import Speller
from reference.analysis.first_follow import Analysis
from reference.grammar import Sentence

_FORWARDS, _BACKWARDS = 1, -1


def touching_tokens(sentences: Sentences, speller: Speller) -> Iterator[Phrase]:
    """A phrase for each two tokens that may follow each other with no space between."""
    analysis, seen = sentences.analysis, set[tuple[str, str]]()
    starts, ends = _by_edge(analysis, _FORWARDS), _by_edge(analysis, _BACKWARDS)
    for production in sentences.grammar.productions:
        form = Form(production.head, production.body)
        for left, symbol in enumerate(form.body):
            for right, following in enumerate(analysis.leading(form.body[left + 1 :]), left + 1):
                for pair in itertools.product(ends[symbol], starts[following]):
                    if pair not in seen and speller.may_touch(*speller.lexemes(pair)):
                        fills = {left: ends[symbol][pair[0]], right: starts[following][pair[1]]}
                        yield Phrase(form.head, sentences.filled(form, fills).focus)
                    seen.add(pair)


def _by_edge(analysis: Analysis, direction: int) -> dict[str, dict[str, Sentence]]:
    """For each symbol, a shortest sentence for each token that it can start with, or end with."""
    users = defaultdict[str, list[tuple[str, Sentence]]](list)
    for production in analysis.grammar.productions:
        body = production.body[::direction]
        for at, symbol in enumerate(analysis.leading(body)):
            rest = analysis.shortest_of(body[at + 1 :][::direction])
            users[symbol].append((production.head, rest[::direction]))
    found = defaultdict[str, dict[str, Sentence]](dict)
    todo: list[tuple[int, str, Sentence]] = sorted((1, s, (s,)) for s in analysis.grammar.terminals)
    while todo:
        size, symbol, sentence = heapq.heappop(todo)
        if sentence[0] not in found[symbol]:
            found[symbol][sentence[0]] = sentence[::direction]
            for head, rest in users[symbol]:
                heapq.heappush(todo, (size + len(rest), head, sentence + rest))
    return found


def bracketed_operators(sentences: Sentences) -> Iterator[Phrase]:
    """Such as `1 + (2 - 3)`, where a rule is entered again while it still holds an operator."""
    terminals = sentences.grammar.terminals
    round_ones = {symbol for symbol, rule in terminals.items() if rule.text == "("}
    forms = sorted(sentences.forms, key=lambda e: (round_ones.isdisjoint(e.body), len(e.body)))
    brackets = [
        (form, slot)
        for form in forms
        for slot in sentences.slots(form)
        if terminals.keys() & form.body[:slot] and terminals.keys() & form.body[slot:]
    ]
    return interleave(
        _with_bracketed_operand(sentences, form, slot, brackets)
        for form in sentences.forms
        for slot in sentences.slots(form)
        if sentences.frame_of(form, slot).before
    )


def _with_bracketed_operand(
    sentences: Sentences, form: Form, slot: int, brackets: list[tuple[Form, int]]
) -> Iterator[Phrase]:
    """Each operator at `slot`, inside the first of `brackets` that can also hold `form` itself."""
    operands = sentences.frames(form.body[slot], tokenless=True)
    for bracket, inside in brackets:
        rule = bracket.body[inside]
        if bracket.head in operands and form.head in sentences.frames(rule, tokenless=True):
            for shape in sentences.shapes(rule):
                if len(shape) > 1:
                    enclosed = sentences.filled(bracket, {inside: shape}).focus
                    operand = operands[bracket.head].around(enclosed)
                    yield Phrase(form.head, sentences.filled(form, {slot: operand}).focus)
            return
