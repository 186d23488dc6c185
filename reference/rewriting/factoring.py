"""Left factoring: afterwards no two alternatives of a rule start with the same symbol."""

from reference.grammar import Grammar, Sentence
from reference.rewriting.draft import Draft


def left_factor(grammar: Grammar) -> Grammar:
    """`grammar` is BNF."""
    draft = Draft(grammar)
    for head in grammar.rules:
        _factor(draft, head)
    return draft.grammar()


def _factor(draft: Draft, head: str) -> None:
    groups: dict[Sentence, list[Sentence]] = {}
    for body in dict.fromkeys(draft.rules[head]):
        groups.setdefault(body[:1], []).append(body)
    draft.rules[head] = [_joined(draft, head, bodies) for bodies in groups.values()]
    if len(groups) == 1 and len(grouped := next(iter(groups.values()))) > 1:
        # B -> a B | a gives B' -> B | ε, which a lecture writes as the loop B' -> a B' | ε.
        (whole,) = draft.rules[head]
        rests = draft.rules[whole[-1]]
        if whole[0] != head and all(rest[:1] != grouped[0][:1] for rest in rests):
            rests[:] = [whole if rest == (head,) else rest for rest in rests]


def _joined(draft: Draft, head: str, bodies: list[Sentence]) -> Sentence:
    if len(bodies) == 1:
        return bodies[0]
    shared = 1
    while len({body[shared : shared + 1] for body in bodies}) == 1:
        shared += 1
    rest = draft.new_rule(head, "rest")
    draft.rules[rest] = sorted((body[shared:] for body in bodies), key=lambda body: not body)
    _factor(draft, rest)
    return (*bodies[0][:shared], rest)
