"""Tokens, lines and programs that are longer than the usual fixed buffers."""

from collections.abc import Iterator

from grader.suite.probes import Probe, Probes
from grader.suite.repetitions import Repetitions

_WORD_LENGTHS = (40, 300)
_LONGEST = 1100


def long_inputs(probes: Probes, repetitions: Repetitions) -> Iterator[Probe]:
    speller = probes.speller
    for symbol in speller.patterns:
        # A string may be as long as a whole line, which no name or number is.
        is_quoted = not speller.plain[symbol][0][-1].isalnum()
        for length in (*_WORD_LENGTHS, _LONGEST) if is_quoted else _WORD_LENGTHS:
            if lexeme := speller.long_lexeme(symbol, length):
                yield from probes.in_place_of(symbol, lexeme)

    # Spaces and comments make a line long even in a grammar that has no repetition.
    short = speller.spell(next((each for each in probes.bases if len(each) > 1), probes.bases[-1]))
    yield speller.padded(short, _LONGEST), short
    for comment in speller.comments:
        yield speller.join([short, comment.replace("a", "a" * _LONGEST)]), short

    sentence = repetitions.long_sentence(_LONGEST)
    lexemes, program = speller.lexemes(sentence), speller.spell(sentence)
    if repetitions.steps_for(program):
        yield program, program
        # What fits in a buffer may be valid by itself, so only an error after it shows the loss.
        yield speller.join(lexemes[:-1]), program
        if speller.symbols_of("\n".join(lexemes)) == sentence:
            yield "\n".join(lexemes), program
