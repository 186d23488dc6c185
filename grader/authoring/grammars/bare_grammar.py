"""Reads just the grammar, from a spec or a file of its own, and refuses none that can be read."""

import os
import re
import sys
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from grader import UsageError
from grader.authoring.notations.notations import BY_SUFFIX, NOTATIONS, notation_of, translate
from grader.authoring.notations.spec_text import Translation
from grader.spec.language import read_layout, read_tokens
from grader.spec.loading import locate
from grader.spec.precedence_key import with_precedence
from grader.spec.remarks import Remark
from grader.spec.source import MAX_BYTES, Source, decoded_source, read_source, refusal
from grader.spec.tidy_document import read_spec
from reference.errors import GrammarError
from reference.grammar import Grammar, TokenRule
from reference.notation.colon_rules import with_arrows
from reference.notation.reader import GrammarReading, read_grammar
from reference.notation.style_guessing import Guess, guess_grammar, without_fences
from reference.notation.tidying import tidy_grammar
from reference.precedence import with_levels

NOTATION_NAMES = ["bnf", "ebnf", *NOTATIONS]

_GRAMMAR_KEY = re.compile(r"^grammar:(?!:=)", re.MULTILINE)
_KEY_IN_HINT = re.compile(r"set `(notation|symbols): (\w+)`")


@dataclass(frozen=True)
class Subject:
    source: Source
    reading: GrammarReading
    ebnf: bool
    run_together: bool
    warnings: tuple[Remark, ...]
    read_in_place: Callable[[str], Grammar]
    """Reads another grammar as if it were pasted over this one."""
    assumptions: tuple[str, ...] = ()
    """What was decided from the look of the text, each with the way to overrule it."""
    prefers_longest: bool = False
    guess: Guess | None = None
    """For a grammar that came without a spec."""
    translation: Translation | None = None
    """For one in the notation of another tool or a standard."""


def read_subject(name: str, notation: str | None, run_together: bool | None) -> Subject:
    """A setting that is None comes from the spec, or else from the look of the text."""
    source = _standard_input() if name == "-" else read_source(locate(name))
    suffix = Path(source.file).suffix.lower()
    ebnf = notation == "ebnf" if notation else None
    if notation and notation in NOTATIONS:
        return _translated(source, notation)
    if suffix in (".yaml", ".yml") or (
        _GRAMMAR_KEY.search(source.text) and suffix not in BY_SUFFIX
    ):
        return _from_spec(source, ebnf, run_together)
    try:
        published = not notation and notation_of(source.text, suffix)
    except GrammarError as error:
        raise refusal(source.place(error, 0)) from None
    return _translated(source, published) if published else read_bare(source, ebnf, run_together)


def _translated(source: Source, notation: str) -> Subject:
    def beside(name: str) -> str | None:
        path = Path(source.file).parent / Path(name).name
        return read_source(path).text if os.path.isfile(path) else None

    read_as = f"Read as {NOTATIONS[notation]}. If it is not: --notation"
    try:
        own = translate(without_fences(source.text), notation, beside)
    except GrammarError as error:
        error.hint = f"{error.hint}\n  {read_as}".strip()
        raise refusal(source.place(error, 0)) from None
    unknown = (TokenRule(name, re.escape(name), is_pattern=True) for name in own.undefined)
    tokens = [*own.tokens, *unknown]
    try:
        reading = read_grammar(own.text, tokens, ebnf=True)
        levelled = replace(reading, grammar=with_levels(reading.grammar, own.table))
        notes = list(own.notes)
        if notation in ("yacc", "lark"):
            from grader.authoring.grammars.tool_differences import differences

            notes += differences(without_fences(source.text), own, levelled.grammar)
    except GrammarError as error:
        error.line = own.origins[min(max(error.line, 1), len(own.origins)) - 1]
        raise refusal(source.place(error, 0)) from None
    assumptions = [read_as, *(f"Dropped: {each}" for each in own.dropped)]
    if own.undefined:
        assumptions.append(f"Assumed to be tokens, having no rule: {', '.join(own.undefined)}")
    return Subject(
        source,
        levelled,
        True,
        False,
        (*source.notes, *(source.place(each, 0) for each in notes)),
        lambda text: read_grammar(text, tokens, ebnf=True).grammar,
        tuple(assumptions),
        guess=Guess(reading, True, False, own.undefined, text=own.text, spelt_out=own.text),
        translation=own,
    )


def _standard_input() -> Source:
    data = sys.stdin.buffer.read(MAX_BYTES + 1) if sys.stdin else b""
    if len(data) > MAX_BYTES:
        raise UsageError(f"the input is larger than the limit of {MAX_BYTES // 1024} KB")
    return decoded_source("<stdin>", data)


def _from_spec(source: Source, ebnf: bool | None, run_together: bool | None) -> Subject:
    root, retyped = read_spec(source)
    keys = root.mapping(required=["grammar"])

    def chooses(key: str, usual: str, other: str) -> bool:
        return key in keys and keys[key].choice([usual, other]) == other

    if ebnf is None:
        ebnf = chooses("notation", "bnf", "ebnf")
    if run_together is None:
        run_together = chooses("symbols", "spaced", "characters")
    tokens = read_tokens(keys["tokens"].mapping() if "tokens" in keys else {})
    tokens += layout.tokens if (layout := read_layout(keys)) else []
    entry = keys["grammar"]
    if entry.style == ">" or not isinstance(entry.content, str):
        raise entry.key_error("the grammar must be text with its line breaks", "write `grammar: |`")
    with entry.blamed():
        reading = read_grammar(entry.text(), tokens, ebnf, run_together)
    reading = replace(reading, grammar=with_precedence(reading.grammar, keys))
    warnings = (*retyped, *(source.place(each, entry.lines_before) for each in reading.warnings))
    longest = chooses("ambiguity", "refuse", "longest")
    return Subject(
        source,
        reading,
        ebnf,
        run_together,
        warnings,
        lambda text: read_grammar(text, tokens, ebnf, run_together).grammar,
        prefers_longest=longest,
    )


def read_bare(source: Source, ebnf: bool | None, run_together: bool | None) -> Subject:
    try:
        text, assumptions = with_arrows(without_fences(source.text))
        tidied = tidy_grammar(text)
    except GrammarError as error:
        raise refusal(source.place(error, 0)) from None

    def placed(error: GrammarError) -> Remark:
        line = tidied.origins[min(max(error.line, 1), len(tidied.origins)) - 1]
        hint = _KEY_IN_HINT.sub(r"pass `--\1 \2`", error.hint)
        return source.remark(line, error.message, error.mark, hint)

    try:
        guess = guess_grammar(tidied.text, ebnf, run_together)
    except GrammarError as error:
        raise refusal(placed(error)) from None
    if ebnf is None and guess.ebnf:
        assumptions.append("Assumed EBNF. If its brackets and signs are tokens: --notation bnf")
    elif ebnf is None:
        assumptions.append("Assumed BNF. If brackets repeat, group or omit: --notation ebnf")
    if guess.parentheses_are_tokens:
        assumptions.append("Assumed that ( ) which group nothing are tokens. Else: --notation ebnf")
    if run_together is None and guess.run_together:
        assumptions.append("Assumed that symbols run together, as in aSa. Else: --symbols spaced")
    elif run_together is None:
        assumptions.append("Assumed that spaces part the symbols. Else: --symbols characters")
    if guess.parted:
        words = "  ".join(guess.parted)
        assumptions.append(f"Assumed to be several symbols each, having no quotes: {words}")
    if guess.undefined:
        assumptions.append(f"Assumed to be tokens, having no rule: {', '.join(guess.undefined)}")
    retyped = (source.place(each, 0) for each in tidied.notes)
    warnings = (*source.notes, *retyped, *map(placed, guess.reading.warnings))
    return Subject(
        source,
        guess.reading,
        guess.ebnf,
        guess.run_together,
        warnings,
        lambda text: guess_grammar(tidy_grammar(text).text, ebnf, run_together).reading.grammar,
        tuple(assumptions),
        guess=guess,
    )
