"""Code that is right up to some length of a token or of the input, as with a fixed buffer."""

from bisect import bisect_left
from collections.abc import Callable
from functools import partial

from grader.diagnosis.evidence import Diagnosis, Evidence
from grader.diagnosis.shrinker import pieces
from grader.languages.outcomes import Status

_SHORT_TOKEN, _SHORT_INPUT = 5, 24
"""What fails at these lengths already has some other cause."""
_NEXT_STEP = "Look for a buffer, a slice or a type of fixed size that this does not fit in."


def length_limit(evidence: Evidence) -> Diagnosis | None:
    if not evidence.lexes or not evidence.tokens or evidence.outcome.status is Status.HUNG:
        return None
    return _long_input(evidence) or _long_token(evidence)


def _long_token(evidence: Evidence) -> Diagnosis | None:
    text, speller, tools = evidence.text, evidence.speller, evidence.prober.tools
    symbol, lexeme, position = max(evidence.tokens, key=lambda token: len(token.text))
    if symbol not in speller.patterns:
        return None

    def with_length(length: int) -> str:
        other = speller.long_lexeme(symbol, length) or lexeme
        return text[:position] + other + text[position + len(lexeme) :]

    if not (limit := _limit(evidence, with_length, _SHORT_TOKEN, len(lexeme))):
        return None
    return Diagnosis(
        "other",
        f"Your code is right when this {symbol} has {limit} characters, but not with {limit + 1}.",
        _NEXT_STEP,
        position,
        f"{len(lexeme)} characters",
        cause="long token",
        explains=lambda seen: any(len(token.text) > limit for token in pieces(tools, seen.text)),
        title="A long token is misread",
    )


def _long_input(evidence: Evidence) -> Diagnosis | None:
    short = next((e.text for e in evidence.passing if len(e.text.split()) > 1), "")
    padded = partial(evidence.speller.padded, short)
    if not short or not (limit := _limit(evidence, padded, _SHORT_INPUT, len(evidence.text))):
        return None
    return Diagnosis(
        "other",
        f"This input has {len(evidence.text)} characters. With spaces added, your code is right on "
        f"{short!r} at {limit} characters, but not at {limit + 1}.",
        _NEXT_STEP,
        cause="long input",
        explains=lambda seen: len(seen.text) > limit,
        title="A long input is misread",
    )


def _limit(evidence: Evidence, write: Callable[[int], str], low: int, high: int) -> int | None:
    """A length at which the code is right while one more is wrong, if it is wrong at `high`."""

    def fails(length: int) -> bool:
        return any(not seen.right for seen in evidence.prober.ask_about([write(length)]))

    if high <= low or not fails(high) or fails(low):
        return None
    return bisect_left(range(high), True, low, key=fails) - 1
