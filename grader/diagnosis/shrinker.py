"""Reduces a failing input until nothing more can be taken from it."""

import contextlib
import itertools
from collections.abc import Callable, Iterator

from grader.diagnosis.prober import BudgetSpentError, Observation, Prober, Tools
from grader.suite.patterns import plainness
from reference.errors import LexError, OracleError
from reference.lexer import Token

Test = Callable[[Observation], bool]

_BATCH = 40
_LISTED_FOR_ONE_TRIED = 4
_LONG = 400
"""Beyond this many characters, only large stretches are left out."""
_SMALL = 14
"""Up to this many tokens, every stretch and every pair is tried."""
_STRAY = ""
_PLAIN_CHARACTERS = "@1a "


def shrink(prober: Prober, failure: Observation, known: Test, decisive: Test) -> Observation | None:
    """The simplest input found that fails with the same symptom. Nothing here is random.

    It keeps away from `known` failures, or a second bug would shrink into the first. None means
    that a part of the input is a `decisive` one, which accounts for whatever contains it.
    Once the prober's budget is spent, the simplest so far has to do.
    """
    if prober.step.recovers:
        return failure  # With less between its errors, a right parser might miss one.
    with contextlib.suppress(BudgetSpentError), prober.tools.answer_key.consulting():
        while found := _simpler_failure(prober, failure, known, decisive):
            if known(found):
                return None
            failure = found
    return failure


def _simpler_failure(
    prober: Prober, failure: Observation, known: Test, decisive: Test
) -> Observation | None:
    parts, texts = _simplifications(prober.tools, failure.text)
    # Listing them was work too, if much less than trying them.
    for text in texts[::_LISTED_FOR_ONE_TRIED]:
        prober.spend(text)
    simpler = prober.cases(texts, failure.case.kind)
    alike = (case for case in simpler if (case.expected is not None) == failure.is_good_input)
    while batch := list(itertools.islice(alike, _BATCH)):
        for each in prober.ask(batch):
            is_same = not each.right and each.symptom == failure.symptom
            is_same &= each.must_fail == failure.must_fail
            if is_same and (not known(each) or (each.text in parts and decisive(each))):
                return each
    return None


def _simplifications(tools: Tools, text: str) -> tuple[set[str], list[str]]:
    """The parts of `text`, and all that is simpler than it, the simplest first."""
    if len(text) > _LONG:
        shorter = list(dict.fromkeys(_without_stretches(tools, text)))
        return set(shorter), shorter
    if text not in tools.simplifications:
        parts, bound = set(_parts(tools, text)), complexity(tools, text)
        ranked = sorted((complexity(tools, e), e) for e in {*parts, *_swaps(tools, text)})
        tools.simplifications[text] = parts, [each for rank, each in ranked if rank < bound]
    return tools.simplifications[text]


def _without_stretches(tools: Tools, text: str) -> Iterator[str]:
    """The longest stretches first, from a few places. A list's item may be of any length."""
    starts = [*(token.position for token in pieces(tools, text)), len(text)]
    count = len(starts) - 1
    halves = (count >> shift for shift in range(1, count.bit_length()))
    for size in dict.fromkeys(size + more for size in halves for more in (0, 1, 2)):
        for at in (count - size, 0, (count - size) // 2, (count - size) // 2 + 1):
            if 0 <= at <= count - size:
                yield text[: starts[at]] + text[starts[at + size] :]


def pieces(tools: Tools, text: str) -> list[Token]:
    """The tokens of `text`, with each character that starts none as a piece of its own."""
    found: list[Token] = []
    offset = 0
    while isinstance(tokens := tools.answer_key.tokenize(text[offset:]), LexError):
        before = tools.answer_key.tokenize(text[offset : offset + tokens.position])
        found += _moved(before if isinstance(before, list) else [], offset)
        found.append(Token(_STRAY, tokens.found, offset + tokens.position))
        offset += tokens.position + 1
    return found + _moved(tokens, offset) if offset else tokens


def _moved(tokens: list[Token], offset: int) -> list[Token]:
    return [token._replace(position=token.position + offset) for token in tokens]


def complexity(tools: Tools, text: str) -> tuple[object, ...]:
    """What "simpler" means: less text, fewer and earlier tokens, less space, plainer lexemes."""
    tokens = pieces(tools, text)
    return (
        sum(len(token.text) for token in tokens),
        len(tokens),
        [tools.rank.get(token.symbol, -1) for token in tokens],
        sum(_run_together(*pair) for pair in itertools.pairwise(tokens)),
        len(text),
        sum(
            token.text != plain for token, plain in zip(tokens, _plain(tools, tokens), strict=True)
        ),
        plainness(text),
    )


def _run_together(left: Token, right: Token) -> bool:
    """`1or 2` is shorter than `1 or 2`, but no easier to read."""
    touching = left.position + len(left.text) == right.position
    return touching and left.text[-1:].isalnum() and right.text[:1].isalnum()


def _plain(tools: Tools, tokens: list[Token]) -> list[str]:
    lexemes = iter(tools.speller.lexemes(token.symbol for token in tokens if token.symbol))
    return [next(lexemes) if token.symbol else _PLAIN_CHARACTERS[0] for token in tokens]


def _parts(tools: Tools, text: str) -> Iterator[str]:
    """`text` with something left out, or spelt more plainly."""
    tokens, join = pieces(tools, text), tools.speller.join
    lexemes, plain = [token.text for token in tokens], _plain(tools, tokens)
    starts = [*(token.position for token in tokens), len(text)]
    for spelling in (lexemes, plain):
        yield from (join(spelling), "".join(spelling), tools.speller.tightly(spelling))
    for start, end, new in _replacements(tools, text, len(tokens)):
        # Once with the spacing kept, which may be the cause, and once spelt afresh.
        yield text[: starts[start]] + join([*new, ""]) + text[starts[end] :]
        yield join(lexemes[:start] + new + lexemes[end:])
    if len(tokens) <= _SMALL:
        for first, second in itertools.combinations(range(len(tokens)), 2):
            yield join(lexemes[:first] + lexemes[first + 1 : second] + lexemes[second + 1 :])
            yield join(lexemes[first : second + 1])


def _swaps(tools: Tools, text: str) -> Iterator[str]:
    """`text` with one token or character changed."""
    tokens, join = pieces(tools, text), tools.speller.join
    for token, usual in zip(tokens[:_SMALL], _plain(tools, tokens), strict=False):
        before, after = text[: token.position], text[token.position + len(token.text) :]
        for other in (usual, *tools.simplest_lexemes):
            yield before + other + after
            yield join([each for each in (before.strip(" "), other, after.strip(" ")) if each])
    yield from _character_variants(text)


def _replacements(tools: Tools, text: str, count: int) -> Iterator[tuple[int, int, list[str]]]:
    """Stretches of tokens, each with what could stand there instead."""
    if count <= _SMALL:
        yield from ((start, end, []) for start, end in itertools.combinations(range(count + 1), 2))
    else:
        for size in (count // 2, count // 4, count // 8, *([2, 1] if count <= 8 * _SMALL else [])):
            stride = size if size > 2 else 1
            yield from ((at, min(at + size, count), []) for at in range(0, count, stride))
    try:
        reading = tools.answer_key.read(text)
    except OracleError:
        return
    if reading.parse_tree is None or reading.tokens is None:
        return
    shortest = tools.answer_key.oracle.analysis.shortest
    trees = sorted(reading.parse_tree.walk(), key=lambda tree: tree.start - tree.end)
    for tree in trees[: 4 * _SMALL]:
        yield tree.start, tree.end, tools.speller.lexemes(shortest[tree.production.head])
        own = [token.text for token in reading.tokens[tree.start : tree.end]]
        before, after = map(tools.speller.lexemes, tools.sentences.context(tree.production.head))
        yield 0, count, before + own + after
        for inner in itertools.islice(tree.walk(), 1, 2 * _SMALL):
            if inner.production.head == tree.production.head:
                yield tree.start, tree.end, own[inner.start - tree.start : inner.end - tree.start]


def _character_variants(text: str) -> Iterator[str]:
    sizes = (1, 2, 6, len(text) // 2) if len(text) <= 80 else (len(text) // 2, len(text) // 16)
    for size in filter(None, sizes):
        for at in range(0, len(text), 1 if size <= 6 else size):
            yield text[:at] + text[at + size :]
    for at in range(len(text) if len(text) <= _SMALL else 0):
        yield from (text[:at] + plainer + text[at + 1 :] for plainer in _PLAIN_CHARACTERS)
