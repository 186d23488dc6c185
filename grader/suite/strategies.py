"""Hypothesis strategies for a grammar's sentences, bounded in size so that every draw ends."""

import random
from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeVar

from hypothesis import given, settings
from hypothesis import strategies as st

from grader.suite.patterns import Branching
from grader.suite.spelling import Speller
from reference.analysis.first_follow import Analysis
from reference.grammar import Sentence

T = TypeVar("T")
Pick = Callable[[int], int]
"""Draws a number below its argument."""

MAX_TOKENS = 40
_MAX_EXPANSIONS = 600


def valid_texts(speller: Speller) -> st.SearchStrategy[str]:
    @st.composite
    def texts(draw: st.DrawFn) -> str:
        pick = _picker(draw)
        return _spaced(speller, _lexemes(speller, pick), pick)

    return texts()


def edited_texts(speller: Speller) -> st.SearchStrategy[tuple[str, str]]:
    """A text with one token dropped, added or changed, and the valid text that it came from."""
    symbols = list(speller.plain)

    @st.composite
    def pairs(draw: st.DrawFn) -> tuple[str, str]:
        pick = _picker(draw)
        lexemes = _lexemes(speller, pick)
        place = pick(len(lexemes) + 1)
        added, dropped = [(0, 1), (1, 0), (1, 1)][pick(3)]
        new = speller.plain[symbols[pick(len(symbols))]][:added] if symbols else []
        edited = [*lexemes[:place], *new, *lexemes[place + dropped :]]
        return speller.join(edited), speller.join(lexemes)

    return pairs()


def draw_seeded(strategy: st.SearchStrategy[T], seed: str, count: int) -> list[T]:
    """`count` draws that depend on the seed alone.

    An ordinary Hypothesis run mixes in constants from whatever local modules are imported.
    `fuzz_one_input` takes every choice from the bytes that it is given.
    """
    drawn: list[T] = []

    @settings(database=None, deadline=None)
    @given(strategy)
    def collect(value: T) -> None:
        drawn.append(value)

    run = collect.hypothesis.fuzz_one_input  # type: ignore[attr-defined]
    source = random.Random(seed)
    for _ in range(count):
        run(source.randbytes(4096))
    return drawn


def _picker(draw: st.DrawFn) -> Pick:
    # A draw costs far more than a choice needs, so each is spent on several.
    block = st.binary(min_size=64, max_size=64)
    unused: list[int] = []

    def pick(count: int) -> int:
        if count <= 1:
            return 0
        if not unused:
            unused.extend(draw(block))
        return (unused.pop() * 256 + unused.pop()) % count

    return pick


def _sentence(analysis: Analysis, pick: Pick) -> list[str]:
    rules, shortest = analysis.grammar.rules, analysis.shortest
    sentence: list[str] = []
    todo = [(analysis.grammar.start, pick(MAX_TOKENS))]
    expansions = 0
    while todo:
        symbol, spare = todo.pop()
        expansions += 1
        if symbol not in rules or expansions > _MAX_EXPANSIONS:
            sentence += shortest[symbol]
            continue
        fitting = _fitting(analysis, symbol, spare)
        body, growth, slots = fitting[pick(len(fitting))]
        if len(body) == 1:
            todo.append((body[0], spare - growth))
            continue
        cuts = sorted(pick(spare - growth + 1) for _ in slots[1:])
        ends = zip([0, *cuts], [*cuts, spare - growth], strict=True)
        shares = {slot: high - low for slot, (low, high) in zip(slots, ends, strict=False)}
        todo += [(body[index], shares.get(index, 0)) for index in reversed(range(len(body)))]
    return sentence


@lru_cache(maxsize=4096)
def _fitting(analysis: Analysis, rule: str, spare: int) -> list[tuple[Sentence, int, list[int]]]:
    """The bodies that add at most `spare` tokens, each with how many, and where its rules are."""
    rules, least = analysis.grammar.rules, len(analysis.shortest[rule])
    fitting = [
        (each.body, growth, [index for index, symbol in enumerate(each.body) if symbol in rules])
        for each in rules[rule]
        if (growth := len(analysis.shortest_of(each.body)) - least) <= spare
    ]
    # With room to spare, an alternative that can use it is the likelier.
    return fitting + [each for each in fitting if spare > 3 and each[2]] * 2


def _lexemes(speller: Speller, pick: Pick) -> list[str]:
    def choose(choice: Branching, turn: int) -> Any:
        ways = choice.inside if isinstance(choice.inside[0], str) else choice.inside[:3]
        return ways[pick(len(ways))]

    lexemes = []
    for symbol in _sentence(speller.oracle.analysis, pick):
        plain = speller.plain[symbol]
        text = speller.patterns[symbol].write(choose) if symbol in speller.patterns else plain[0]
        lexemes.append(text if speller.is_lexeme(text, symbol) else plain[pick(len(plain))])
    return lexemes


def _spaced(speller: Speller, lexemes: list[str], pick: Pick) -> str:
    blanks = [each for each in speller.fillers if each.isspace() and len(each) < 3]
    if not blanks or speller.layout or not pick(3):
        return speller.join(lexemes)
    gaps = [""] * len(blanks) + blanks
    text = "".join(lexeme + gaps[pick(len(gaps))] for lexeme in lexemes)
    plain = speller.join(lexemes)
    return text if speller.symbols_of(text) == speller.symbols_of(plain) else plain
