"""`ambiguity: longest`, held against the rule as docs/spec.md states it."""

import itertools
import random

import pytest

from reference.errors import GrammarError, InputError
from reference.notation.reader import read_grammar
from reference.oracle import Oracle


def longest(grammar):
    return Oracle(read_grammar(grammar, ebnf=True).grammar, prefer_longest=True)


@pytest.mark.parametrize("items", ["{ E }", "E+", "E { E }", "[ E+ ]"])
def test_each_item_of_a_repetition_takes_all_that_it_can(items):
    oracle = longest(f"P -> {items}\nE -> E - U | U\nU -> - U | n")
    assert str(oracle.parse("n - n n")) == "P(E(E(U(n)), -, U(n)), E(U(n)))"


def test_an_alternative_does_not_win_by_a_further_symbol_that_takes_nothing():
    assert str(longest("S -> a | a B\nB -> b | ε").parse("a")) == "S(a)"


def test_a_long_repetition_needs_no_deep_stack():
    assert len(longest("S -> { A }\nA -> a | a a").parse("a" * 6000).children) == 3000


class ByTheBook:
    """The independent statement. A symbol is a letter, or a sign with its alternatives."""

    def __init__(self, rules, text):
        self.rules, self.text = rules, text
        self.spans = {}
        while self.spans != (grown := {e: self.ends_of(rules[e[0]], e[1]) for e in self.places()}):
            self.spans = grown

    def places(self):
        return itertools.product(self.rules, range(len(self.text) + 1))

    def ends_of(self, alternatives, start):
        return {(start, *cuts)[-1] for body in alternatives for cuts in self.cuts(body, start)}

    def ends(self, symbol, start):
        if symbol in self.rules:
            return self.spans.get((symbol, start), set())
        if isinstance(symbol, str):
            return {start + 1} if self.text[start : start + 1] == symbol else set()
        sign, alternatives = symbol
        ends = self.ends_of(alternatives, start) | ({start} if sign in ("*", "?") else set())
        for at in range(start, len(self.text)) if sign in ("*", "+") else ():
            ends |= self.ends_of(alternatives, at) if at in ends else set()
        return ends

    def cuts(self, body, start):
        """Every way to give each symbol its end."""
        if not body:
            return [()]
        firsts = self.ends(body[0], start)
        return [(end, *rest) for end in firsts for rest in self.cuts(body[1:], end)]

    def best(self, alternatives, start, stops):
        """Each symbol from the left takes all that it can, and then the earlier alternative."""
        _, _, body, cuts = max(
            (cuts + cuts[-1:] * (3 - len(cuts)), -rank, body, cuts)
            for rank, body in enumerate(alternatives)
            for cuts in self.cuts(body, start)
            if cuts[-1] in stops
        )
        parts = map(self.children, body, (start, *cuts), cuts)
        return [child for part in parts for child in part], cuts[-1]

    def children(self, symbol, start, end):
        if symbol in self.rules:
            return [(symbol, *self.best(self.rules[symbol], start, [end])[0])]
        if isinstance(symbol, str):
            return [symbol]
        sign, alternatives = symbol
        if start == end and sign in ("*", "?"):
            return []
        more = ("*", alternatives)
        stops = [e for e in range(end + 1) if end in self.ends(more, e)]
        first, stop = self.best(alternatives, start, stops if sign in ("*", "+") else [end])
        return first + self.children(more, stop, end)


def random_rules(chance):
    def symbol(depth):
        if depth < 2 and chance.random() < 0.3:
            return chance.choice(["*", "*", "+", "?", ""]), alternatives(depth + 1)
        return chance.choice("aabbAB")

    def alternatives(depth):
        sizes = [chance.choice([1, 1, 2, 2, 3]) for _ in range(chance.choice([1, 2, 2]))]
        return tuple(tuple(symbol(depth) for _ in range(size)) for size in sizes)

    return {"S": alternatives(0), "A": (*alternatives(1), ("a",)), "B": (*alternatives(1), ("b",))}


def written(alternatives):
    def symbol(each):
        return each if isinstance(each, str) else f"( {written(each[1])} ){each[0]}"

    return " | ".join(" ".join(map(symbol, body)) for body in alternatives)


@pytest.mark.thorough
def test_the_oracle_follows_the_stated_rule_on_random_grammars():
    texts = ["".join(e) for size in range(6) for e in itertools.product("ab", repeat=size)]
    compared = 0
    for seed in range(250):
        rules = random_rules(random.Random(seed))
        grammar = "\n".join(f"{head} -> {written(each)}" for head, each in rules.items())
        try:
            oracle = longest(grammar)
        except GrammarError:
            continue
        for text in texts:
            try:
                tree = oracle.parse(text)
            except InputError:
                continue
            assert [tree] == ByTheBook(rules, text).children("S", 0, len(text)), (grammar, text)
            compared += 1
    assert compared > 1000
