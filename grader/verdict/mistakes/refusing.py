"""Good input that is refused, or parsed only in part."""

from collections.abc import Iterator

from grader.runner.outcomes import Place
from grader.verdict.evidence import PASSING_SEARCHED, Diagnosis, Evidence, last
from grader.verdict.inquiry import Observation
from grader.verdict.mistakes.operators import is_sign, operators_used
from reference.grammar import Production, Role
from reference.trees import ParseTree

_LONGEST_QUOTE = 80


def _gives_up(evidence: Evidence) -> ParseTree | None:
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
    return any(each.right for each in evidence.inquiry.ask_about(spellings))


def _needs(evidence: Evidence, seen: Observation, production: Production) -> bool:
    """Whether the input uses `production`, or has the token that calls for it."""
    cue = next((symbol for symbol in production.body if symbol in evidence.grammar.terminals), None)
    return cue in (evidence.speller.symbols_of(seen.text) or ()) or evidence.uses(seen, production)


def missing_production(evidence: Evidence) -> Diagnosis | None:
    tree = _gives_up(evidence)
    if tree is None:
        return None
    rules = evidence.grammar.rules
    choices = (each for each in tree.walk() if len(rules[each.production.head]) > 1)
    use = next((each for each in choices if not any(evidence.passing_uses(each.production))), None)
    if use is None:
        return None
    production = use.production
    if production.role is Role.NEXT_ITEM and rules[production.head][0].role is Role.FIRST_ITEM:
        return _chain(evidence, use)
    first = _first_own_token(use)
    return Diagnosis(
        "missing-production",
        "An alternative is never parsed",
        f"Your parser fails on every input that {_need_in_words(production)}.",
        f"Which token calls for this alternative of {production.owner}? What do you do on it?",
        evidence.tokens[first].position if first < len(evidence.tokens) else len(evidence.text),
        "this needs the missing alternative",
        production.owner,
        evidence.refused_at,
        cause=production,
        explains=lambda other: _needs(evidence, other, production),
    )


def _need_in_words(production: Production) -> str:
    if production.role in (Role.ABSENT, Role.NO_ITEMS):
        if len(production.written) > _LONGEST_QUOTE:
            return f"leaves out the optional part of {production.owner}"
        return str(production).replace("leaving", "leaves", 1)
    if production.role is Role.NEXT_ITEM:
        return str(production).replace("repeating", "has", 1)
    return f"needs {production}"


def _first_own_token(tree: ParseTree) -> int:
    first = tree.children[0] if tree.children else None
    return first.end if isinstance(first, ParseTree) and len(tree.children) > 1 else tree.start


def chain_stops_early(evidence: Evidence) -> Diagnosis | None:
    tree = _gives_up(evidence)
    link = next(_second_links(tree), None) if tree else None
    return _chain(evidence, link) if link else None


def _second_links(root: ParseTree) -> Iterator[ParseTree]:
    """Where a rule goes round for the second time at one of its own ends."""
    for outer in root.walk():
        kin = [each for each in outer.walk() if each.production.head == outer.production.head]
        to_the_right = [each for each in kin if each.end == outer.end]
        if len(to_the_right) > 2:
            yield to_the_right[1]
        if sum(each.start == outer.start for each in kin) > 2:
            yield outer


def _chain(evidence: Evidence, link: ParseTree) -> Diagnosis:
    rule = link.production.owner
    index = min(_first_own_token(link), len(evidence.tokens) - 1)
    return Diagnosis(
        "chain-stops-early",
        "A chain stops early",
        f"Your parser takes one repetition in {rule}, but not a second.",
        "After one repetition another may follow. What loops, or calls itself, to take it?",
        evidence.tokens[index].position,
        "the second repetition starts here",
        rule,
        _line_of_one_repetition(evidence, link),
        cause=rule,
    )


def _line_of_one_repetition(evidence: Evidence, link: ParseTree) -> Place | None:
    if evidence.baseline and evidence.uses(evidence.baseline, link.production):
        return None
    trees = evidence.reading.parse_tree.walk() if evidence.reading.parse_tree else ()
    kin = (each for each in trees if each.production.head == link.production.head)
    chain = next((each for each in kin if each.start <= link.start and link.end <= each.end), link)
    lines = evidence.lines_for(chain) or evidence.telling_lines()
    parts = [each for each in link.children if isinstance(each, ParseTree)]
    # What an item runs by itself is not the fault.
    for seen in evidence.inquiry.ask_about(map(evidence.alone, parts[-1:])):
        if seen.right and not evidence.uses(seen, link.production):
            lines = evidence.lines_beyond(seen.text, lines)
    # What runs only on the way to the rejection is not either.
    shorter = evidence.inquiry.ask_about(
        evidence.shortened(evidence.text, e) for e in (link, *parts)
    )
    alike = (*shorter, *evidence.passing[:PASSING_SEARCHED])
    working = (each for each in alike if each.right and evidence.uses(each, link.production))
    if once := next(working, None):
        rejecting = evidence.lines_beyond(once.text, lines)
        return last(each for each in lines if each not in rejecting)
    return last(each for each in lines if each not in evidence.outcome.stack)


def narrow_part(evidence: Evidence) -> Diagnosis | None:
    """As when brackets hold a term, where the grammar has a whole expression."""
    tree = _gives_up(evidence)
    shortest = evidence.examiner.oracle.analysis.shortest
    parts = [
        (parent, child)
        for parent in (tree.walk() if tree else ())
        for child in parent.children[parent.production.role is not Role.FIRST_ITEM :]
        if isinstance(child, ParseTree) and child.production.role is Role.RULE
        if child.end - child.start > len(shortest[child.production.head])
    ]
    for parent, part in sorted(parts, key=lambda pair: pair[1].end - pair[1].start):
        simpler = evidence.shortened(evidence.text, part)
        if any(each.right for each in evidence.inquiry.ask_about([simpler])):
            return _narrow_operand(evidence, parent, part, simpler) or _narrow(
                evidence, parent, part, simpler
            )
    return _works_elsewhere(evidence, tree) if tree else None


def _text_of(evidence: Evidence, part: ParseTree) -> str:
    return evidence.speller.join(evidence.lexemes[part.start : part.end])


def _narrow(evidence: Evidence, parent: ParseTree, part: ParseTree, simpler: str) -> Diagnosis:
    rule, owner = part.production.head, parent.production.owner
    return Diagnosis(
        "other",
        "Good input is rejected",
        f"Your parser takes {simpler!r}, but not {_text_of(evidence, part)!r} as the {rule} in it.",
        f"Any {rule} may stand here. Follow it down from {owner}: which functions do you call "
        "for it, and on which tokens?",
        evidence.tokens[part.start].position,
        f"the {rule} starts here",
        owner,
        evidence.refused_at,
        cause=parent.production,
    )


def _narrow_operand(
    evidence: Evidence, parent: ParseTree, part: ParseTree, simpler: str
) -> Diagnosis | None:
    """An operand is parsed at too tight a level, so the operator in it is left over."""
    operators = operators_used(evidence)
    if part.end != parent.end or not any(tree is parent for tree, _ in operators):
        return None
    # Where no sign announces the operand, the parser may only have overlooked its first token.
    is_announced = any(is_sign(evidence, child) for child in parent.children)
    inside = (at for tree, at in operators if part.start <= tree.start and tree.end == part.end)
    at = next((each for each in inside if is_announced or each > part.start), None)
    rule, owner = part.production.head, parent.production.owner
    reach = evidence.examiner.oracle.analysis.left_reach
    # The value of an assignment is no operand: a statement cannot stand where it does.
    if at is None or rule not in (owner, *reach[owner]):
        return None
    return Diagnosis(
        "precedence",
        "An operand is cut short",
        f"Your parser takes {simpler!r}, but not {_text_of(evidence, part)!r} as the last operand "
        "in it. The operator in that operand binds more tightly, so it belongs there.",
        "Which function parses each operand? Compare it with the rule.",
        evidence.tokens[at].position,
        "this should be applied first",
        owner,
        _line_of_one_repetition(evidence, parent),
        cause=parent.production,
    )


def _works_elsewhere(evidence: Evidence, root: ParseTree) -> Diagnosis | None:
    """As when parsing starts at too low a rule, and only brackets lead to the highest."""
    shortest = evidence.examiner.oracle.analysis.shortest
    longer = (e for e in root.walk() if e.end - e.start > len(shortest[e.production.head]))
    choices = [each for each in longer if len(each.children) > 1]
    if len(choices) != 1:
        return None
    use, rule = choices[0], choices[0].production.owner
    passing = evidence.passing[:PASSING_SEARCHED]
    works = next((each for each in passing if evidence.uses(each, use.production)), None)
    if works is None:
        return None
    return Diagnosis(
        "other",
        "Good input is rejected",
        f"Your parser takes {works.text!r}, but not the same form of {rule} here.",
        "Follow both inputs. Which functions does your parser pass through on the way to each?",
        evidence.tokens[min(_first_own_token(use), len(evidence.tokens) - 1)].position,
        "this works in another place",
        rule,
        evidence.refused_at,
        cause=rule,
    )
