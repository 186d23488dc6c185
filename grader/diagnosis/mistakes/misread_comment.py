"""Comments that are not skipped, or that end in the wrong place."""

from grader.diagnosis.evidence import Diagnosis, Evidence
from grader.diagnosis.prober import Observation
from grader.languages.outcomes import Status
from reference.errors import LexError


def misread_comment(evidence: Evidence) -> Diagnosis | None:
    if not evidence.lexes or evidence.outcome.status is Status.HUNG:
        return None
    found = _never_closed(evidence) or _works_without_them(evidence)
    if not found:
        return None
    position, message, next_step = found
    return Diagnosis(
        "token-boundary",
        message,
        next_step,
        position,
        "the comment starts here",
        place=evidence.raised_at,
        cause="comment",
        explains=lambda other: _may_have_a_comment(evidence, other),
        title="A comment is read wrongly",
    )


def _may_have_a_comment(evidence: Evidence, seen: Observation) -> bool:
    return any(each.partition("a")[0] in seen.text for each in evidence.speller.comments)


def _never_closed(evidence: Evidence) -> tuple[int, str, str] | None:
    error = evidence.reading.error
    if not evidence.accepted or not error:
        return None
    for opener, _, closer in (each.partition("a") for each in evidence.speller.comments):
        start = evidence.text.rfind(opener, 0, error.position + len(opener))
        is_open = (
            closer.strip() and start >= 0 and closer not in evidence.text[start:][len(opener) :]
        )
        if is_open and evidence.would_be_right_for(evidence.text + closer):
            message = f"This comment has no {closer!r}, but your code accepts it."
            return start, message, f"If the input ends inside a comment, {evidence.reject}."
    return None


def _works_without_them(evidence: Evidence) -> tuple[int, str, str] | None:
    spans = _comments_in(evidence)
    if not spans:
        return None
    bare = evidence.text
    for start, end in reversed(spans):
        bare = f"{bare[:start]} {bare[end:]}"
    if not any(each.right for each in evidence.prober.ask_about([bare.strip(" ")])):
        return None
    start, end = spans[0]
    comment = evidence.text[start:end]
    message = f"{comment!r} is a comment. With a space for each comment, your code is right."
    next_step = "Where does your lexer take this comment to start, and where to end?"
    return start, message, next_step


def _comments_in(evidence: Evidence) -> list[tuple[int, int]]:
    """The stretches that are skipped and are not blank, up to any illegal character."""
    text, tokens = evidence.text, evidence.answer_key.tokenize(evidence.text)
    if isinstance(tokens, LexError):
        text = text[: tokens.position]
        tokens = evidence.answer_key.tokenize(text)
    if isinstance(tokens, LexError) or not evidence.speller.comments:
        return []
    starts = [0, *(token.position + len(token.text) for token in tokens)]
    gaps = zip(starts, [*(token.position for token in tokens), len(text)], strict=True)
    return [
        (end - len(text[start:end].lstrip()), start + len(text[start:end].rstrip(" ")))
        for start, end in gaps
        if text[start:end].strip()
    ]
