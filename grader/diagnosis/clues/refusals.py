"""Where a parser gives up on good input."""

from grader.diagnosis.evidence import Evidence
from reference.trees import ParseTree


def gives_up(evidence: Evidence) -> ParseTree | None:
    """The parse tree of a good input that the student gives up on, though others work."""
    if not evidence.good or not evidence.passing or not evidence.step.parses:
        return None
    # One answer can be a coincidence, but a parser that has stopped ignores any ending.
    stops_early = (
        evidence.accepted
        and evidence.answered_prefix is not None
        and evidence.ignores_token_between(evidence.lexemes, [])
    )
    if not (evidence.rejected or stops_early) or _only_the_spelling_fails(evidence):
        return None
    return evidence.reading.parse_tree


def _only_the_spelling_fails(evidence: Evidence) -> bool:
    speller = evidence.speller
    plain = speller.lexemes(token.symbol for token in evidence.tokens)
    spellings = [speller.join(plain), speller.tightly(plain)]
    return any(each.right for each in evidence.prober.ask_about(spellings))


def first_own_token(tree: ParseTree) -> int:
    first = tree.children[0] if tree.children else None
    return first.end if isinstance(first, ParseTree) and len(tree.children) > 1 else tree.start
