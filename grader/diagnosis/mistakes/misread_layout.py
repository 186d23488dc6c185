"""Indentation and blank lines that are not read by Python's rule."""

import re
from collections.abc import Iterator

from grader.diagnosis.evidence import Diagnosis, Evidence
from grader.diagnosis.prober import Observation
from reference.errors import IndentError, LexError
from reference.layout import DEDENT


def misread_layout(evidence: Evidence) -> Diagnosis | None:
    if not evidence.lexes or not evidence.answer_key.oracle.layout:
        return None
    found = _fits_no_block(evidence) or _works_when_plain(evidence) or _ends_two_blocks(evidence)
    if not found:
        return None
    cause, position, message, next_step = found

    def explains(seen: Observation) -> bool:
        lexed = evidence.answer_key.tokenize(seen.text)
        if isinstance(lexed, LexError):
            return cause == "margin" and isinstance(lexed, IndentError)
        texts = [token.text for token in lexed]
        if cause == "dedents":
            return _second_dedent(texts) is not None
        return cause == "spacing" and evidence.speller.join(texts) != seen.text

    return Diagnosis(
        "token-boundary",
        message,
        next_step,
        position,
        "look at this line's margin",
        place=evidence.raised_at,
        cause=cause,
        explains=explains,
        title="Indentation is read wrongly",
    )


_Found = tuple[str, int | None, str, str] | None


def _fits_no_block(evidence: Evidence) -> _Found:
    error = evidence.reading.error
    if not isinstance(error, IndentError):
        return None
    message = "This line is indented less than the one before, but not as any open block is."
    next_step = (
        f"Keep the margins of the open blocks. If a line has none of them, {evidence.reject}."
    )
    return "margin", error.position, message, next_step


def _works_when_plain(evidence: Evidence) -> _Found:
    """Each step makes the layout plainer, and the first that cures the failure names it."""
    if not evidence.good:
        return None
    text = evidence.text
    for plainer, what in _plainer_layouts(evidence):
        if plainer != text and any(e.right for e in evidence.prober.ask_about([plainer])):
            message = f"{what} Written as {plainer!r}, this input works."
            return "spacing", None, message, "Follow your lexer through each line's start and end."
        text = plainer
    return None


def _plainer_layouts(evidence: Evidence) -> Iterator[tuple[str, str]]:
    text = re.sub(r"(?m)^ *(\n|\Z)", "", evidence.text)
    yield text, "A line that is empty, or holds only spaces, starts no block and ends none."
    text = text.removesuffix("\n") + "\n"
    yield text, "The end of the input ends the last line, and every open block."
    lines, plain = text.split("\n"), evidence.speller.join(evidence.lexemes)
    margins = re.findall(r"(?m)^ *", plain)
    if len(lines) == len(margins):
        # Only the margins change, so that other spacing cannot be the cause.
        indented = map(str.__add__, margins, map(str.lstrip, lines))
        yield "\n".join(indented), "A block may be indented by any number of spaces."
    else:
        yield plain, "A line that has only a comment, or starts inside brackets, has no margin."


def _ends_two_blocks(evidence: Evidence) -> _Found:
    index = _second_dedent(evidence.lexemes) if evidence.good else None
    if index is None:
        return None
    tokenize = evidence.answer_key.tokenize
    for seen in evidence.passing:
        tokens = tokenize(seen.text)
        if isinstance(tokens, list) and _second_dedent([e.text for e in tokens]) is not None:
            return None
    message = "Two blocks end before this line, and your code fails wherever that happens."
    next_step = "One line can close several blocks. Does your lexer end each of them?"
    return "dedents", evidence.tokens[index].position, message, next_step


def _second_dedent(texts: list[str]) -> int | None:
    """The first token that comes after two."""
    for index in range(2, len(texts)):
        if texts[index - 2] is texts[index - 1] is DEDENT and texts[index] is not DEDENT:
            return index
    return None
