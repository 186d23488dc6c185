"""A repetition that ends too soon."""

from collections.abc import Iterator

from grader.diagnosis.clues.refusals import first_own_token, gives_up
from grader.diagnosis.evidence import PASSING_SEARCHED, Diagnosis, Evidence
from reference.grammar import Role
from reference.trees import ParseTree


def chain_stops_early(evidence: Evidence) -> Diagnosis | None:
    tree = gives_up(evidence)
    links = max(_chains(tree), key=len, default=[]) if tree else []
    return chain(evidence, links) if len(links) > 1 else None


def _chains(root: ParseTree) -> Iterator[list[ParseTree]]:
    """The repetitions where a rule goes round at one of its own ends, in the order of the text."""
    for outer in root.walk():
        for end in (0, -1):
            links, link = list[ParseTree](), outer
            while len(link.children) > 1 and (inner := _kin_at(link, end)):
                links.append(link)
                link = inner
            yield links if end else links[::-1]


def _kin_at(link: ParseTree, end: int) -> ParseTree | None:
    """The next use of the same rule, perhaps by way of a helper rule or brackets of EBNF."""
    inner = link.children[end]
    while isinstance(inner, ParseTree) and inner.production.head != link.production.head:
        inner = inner.children[end] if inner.children else link.children[:0]  # type: ignore[assignment]
    return inner if isinstance(inner, ParseTree) else None


def chain(evidence: Evidence, links: list[ParseTree]) -> Diagnosis:
    """The input is as small as can be, so it is the last of `links` that is refused."""
    rule, count = links[-1].production.owner, len(links)
    index = min(first_own_token(links[-1]), len(evidence.tokens) - 1)
    if longer := _as_long_that_works(evidence, links):
        message = (
            f"Your parser takes a chain in {rule} such as {longer!r}, but not this one, where "
            f"{evidence.lexemes[index]!r} follows what is before it."
        )
    elif count > 2:
        items = count + (links[0].production.role is not Role.NEXT_ITEM or _has_a_head(links))
        message = f"Your parser takes {items - 1} items in a row in {rule}, but not {items}."
    else:
        message = f"Your parser takes one repetition in {rule}, but not a second."
    return Diagnosis(
        "chain-stops-early",
        message,
        "After any repetition another may follow. What loops, or calls itself, to take it?",
        evidence.tokens[index].position,
        "this repetition is refused",
        rule,
        cause=rule,
    )


def _has_a_head(links: list[ParseTree]) -> bool:
    """In `item {"," item}`, one item comes before the repetitions."""
    return any(not isinstance(each, ParseTree) for each in links[0].children) or any(
        isinstance(each, ParseTree) and len(each.children) > 1 for each in links[0].children[1:]
    )


def _as_long_that_works(evidence: Evidence, links: list[ParseTree]) -> str | None:
    head = links[0].production.head
    for seen in evidence.passing[:PASSING_SEARCHED]:
        tree = evidence.answer_key.read(seen.text).parse_tree if len(seen.text) < 200 else None
        chains = _chains(tree) if tree else ()
        if any(len(each) >= len(links) and each[0].production.head == head for each in chains):
            return seen.text
    return None
