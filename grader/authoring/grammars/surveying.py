"""Runs every analysis over a grammar's BNF form."""

import re
from collections.abc import Iterable, Sequence

from grader.authoring.grammars.facts import (
    EMPTY_MARK,
    END_MARK,
    Ambiguity,
    ConflictFacts,
    Cycle,
    ExampleInput,
    NumberedProduction,
    RuleFacts,
    Survey,
    Symbols,
    Tree,
)
from reference.analysis.ambiguity import search_ambiguity
from reference.analysis.conflicts import Conflict, find_conflicts
from reference.analysis.cycles import RuleCall, left_recursive_cycles
from reference.analysis.first_follow import MAX_SHORTEST_SENTENCE, Analysis
from reference.analysis.ll1_table import EMPTY, first_set, ll1_table, shared_first
from reference.analysis.witnesses import Witnesses
from reference.errors import AmbiguityError, GrammarError
from reference.grammar import END, Grammar
from reference.lexer import Token
from reference.parser import Parser
from reference.rewriting.bnf import to_bnf
from reference.rewriting.draft import reachable_part, without_endless
from reference.rewriting.writing import quoted
from reference.trees import Node

AMBIGUITY_STEPS = 100_000


def useful_part(grammar: Grammar) -> Analysis | None:
    """The productions that some sentence uses, or None if the language is empty."""
    useful = reachable_part(without_endless(grammar), [grammar.start])
    if not useful.productions:
        return None
    analysis = Analysis(useful)
    if long := [head for head in useful.rules if head not in analysis.shortest]:
        limit = f"the limit of {MAX_SHORTEST_SENTENCE} tokens"
        raise GrammarError(f"the shortest sentence of `{long[-1]}` is over {limit}")
    return analysis


def survey(written: Grammar) -> Survey:
    grammar, origins = to_bnf(written)
    whole, useful, show = Analysis(grammar), useful_part(grammar), _Labels(grammar)
    table = ll1_table(useful) if useful else {}
    conflicts: Sequence[Conflict] = ()
    ambiguity = Ambiguity(False)
    if useful:
        witnesses = Witnesses(useful)
        conflicts = find_conflicts(witnesses, table)
        ambiguity = _ambiguity(witnesses, conflicts, show)
    ending = without_endless(grammar).rules
    reached = {grammar.start, *whole.reach[grammar.start]}
    return Survey(
        start=show.label[grammar.start],
        terminals=show.sorted(grammar.terminals),
        productions=tuple(
            NumberedProduction(
                number,
                show.label[each.head],
                show.each(each.body),
                show.sorted(first_set(whole, each.body)),
            )
            for each, number in show.number.items()
        ),
        rules={
            show.label[head]: RuleFacts(
                nullable=head in whole.nullable,
                first=show.sorted(first_set(whole, [head])),
                follow=show.sorted(useful.follow.get(head, ()) if useful else ()),
                disjoint=not (shared := shared_first(whole, head)),
                shared=show.sorted(shared),
                stands_for=origins.get(head),
            )
            for head in grammar.rules
        },
        unreachable=show.each(head for head in grammar.rules if head not in reached),
        endless=show.each(head for head in grammar.rules if head not in ending),
        left_recursion=tuple(_cycle(each, show) for each in left_recursive_cycles(whole)),
        ll1=not conflicts,
        table={
            show.label[head]: {
                show.label[symbol]: tuple(show.number[each] for each in cell)
                for symbol, cell in row.items()
            }
            for head, row in table.items()
        },
        conflicts=tuple(_conflict(each, show) for each in conflicts),
        ambiguity=ambiguity,
    )


class _Labels:
    """A name for each symbol that no other has, and a number for each production."""

    def __init__(self, grammar: Grammar) -> None:
        self.number = {each: number for number, each in enumerate(grammar.productions, 1)}
        patterns = [token.name for token in grammar.tokens if token.is_pattern]
        names = {name: f"<{name}>" if " " in name else name for name in [*grammar.rules, *patterns]}
        taken = {*names.values(), END_MARK, EMPTY_MARK}
        literals = {
            token.symbol: quoted(token.text)
            if token.text in taken or re.search(r'\s|"', token.text)
            else token.text
            for token in grammar.tokens
            if not token.is_pattern
        }
        self.label = names | literals | {END: END_MARK, EMPTY: EMPTY_MARK}
        self._order = {symbol: n for n, symbol in enumerate([*grammar.terminals, END, EMPTY])}

    def each(self, symbols: Iterable[str]) -> Symbols:
        return tuple(self.label[symbol] for symbol in symbols)

    def sorted(self, terminals: Iterable[str]) -> Symbols:
        return self.each(sorted(terminals, key=self._order.__getitem__))


def _cycle(calls: Sequence[RuleCall], show: _Labels) -> Cycle:
    behind = (symbol for call in calls for symbol in call.production.body[: call.position])
    return Cycle(
        rules=show.each(call.production.head for call in calls),
        kind="indirect" if calls[1:] else "direct",
        productions=tuple(show.number[call.production] for call in calls),
        behind=show.each(dict.fromkeys(behind)),
    )


def _conflict(conflict: Conflict, show: _Labels) -> ConflictFacts:
    numbers = tuple(show.number[each] for each in conflict.productions)
    examples = tuple(
        ExampleInput(number, show.each(before + after), len(before))
        for number, (before, after) in zip(numbers, conflict.inputs, strict=False)
    )
    shortest = min(examples, key=lambda each: len(each.input), default=None)
    return ConflictFacts(
        rule=show.label[conflict.productions[0].head],
        kind="FIRST/FOLLOW" if conflict.through_follow else "FIRST/FIRST",
        lookaheads=show.sorted(conflict.lookaheads),
        productions=numbers,
        input=shortest.input if shortest else None,
        position=shortest.position if shortest else None,
        examples=examples,
        left_recursive=conflict.left_recursive,
        settled_by=conflict.settled_by,
        undecided_on=show.each(conflict.undecided_on) if conflict.undecided_on else None,
    )


def _ambiguity(witnesses: Witnesses, conflicts: Sequence[Conflict], show: _Labels) -> Ambiguity:
    search = search_ambiguity(witnesses, conflicts, AMBIGUITY_STEPS)
    if search.sentence is None:
        return Ambiguity(
            None if search.clear_up_to is not None else False, None, (), search.clear_up_to
        )
    tokens = [Token(symbol, show.label[symbol], 0) for symbol in search.sentence]
    try:
        Parser(witnesses.analysis).parse(tokens, 0)
    except AmbiguityError as error:
        trees = tuple(_tree(each, show) for each in error.trees)
        return Ambiguity(True, show.each(search.sentence), trees)
    raise AssertionError("the search and the parser disagree on an ambiguous input")


def _tree(root: object, show: _Labels) -> Tree:
    nodes = []
    todo = [(0, root)]
    while todo:
        depth, part = todo.pop()
        nodes.append((depth, show.label[part.label] if isinstance(part, Node) else str(part)))
        if isinstance(part, Node):
            todo += [(depth + 1, child) for child in reversed(part.children or (EMPTY_MARK,))]
    return Tree(repr(root), tuple(nodes))
