"""A parse as a lecture shows it: the leftmost derivation, and the calls of a recursive descent."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from reference.analysis.first_follow import Analysis
from reference.grammar import Grammar, Production, Role
from reference.lexer import Token
from reference.parser import Parser
from reference.parsing.forest import any_tree
from reference.trees import ParseTree

_CUT = "…"


class ParserMove(NamedTuple):
    """A call of a rule, or the match of a token, with the number of tokens consumed by then."""

    depth: int
    what: str
    consumed: int


def in_words(token: Token) -> str:
    """Its text, or the name of a layout token."""
    return token.text if type(token.text) is str else token.symbol


def _parts(tree: ParseTree, loops: bool = False) -> list[ParseTree | Token]:
    """The children, with EBNF brackets opened. If `loops`, left recursion is opened too."""
    parts: list[ParseTree | Token] = []
    todo = [(child, index == 0) for index, child in enumerate(tree.children)][::-1]
    while todo:
        child, leading = todo.pop()
        if isinstance(child, ParseTree) and (
            child.production.role is not Role.RULE
            or (loops and leading and child.production.owner == tree.production.owner)
        ):
            todo += [(each, leading and n == 0) for n, each in enumerate(child.children)][::-1]
        else:
            parts.append(child)
    return parts


def leftmost_derivation(root: ParseTree) -> Iterator[list[str]]:
    done: list[str] = []
    rest: list[ParseTree | Token] = _parts(root) if root.production.role is Role.LEVEL else [root]
    while True:
        ahead = [
            in_words(e) if isinstance(e, Token) else e.production.as_written.head
            for e in reversed(rest)
        ]
        yield done + ahead
        while rest and isinstance(token := rest[-1], Token):
            done.append(in_words(token))
            rest.pop()
        if not rest:
            return
        tree = rest.pop()
        assert isinstance(tree, ParseTree)
        rest += reversed(_parts(tree))


def moves(root: ParseTree) -> Iterator[ParserMove]:
    consumed = 0
    todo: list[tuple[int, ParseTree | Token]] = [(0, root)]
    while todo:
        depth, part = todo.pop()
        if isinstance(part, Token):
            consumed += 1
            yield ParserMove(depth, f"match {in_words(part)}", consumed)
        else:
            parts = _parts(part, loops=True)
            yield ParserMove(depth, part.production.owner + " takes ε" * (not parts), consumed)
            todo += [(depth + 1, each) for each in reversed(parts)]


def moves_before_error(grammar: Grammar, tokens: Sequence[Token]) -> list[ParserMove]:
    """The moves that consume `tokens`, which are the start of some sentence."""
    if not tokens:
        return [ParserMove(0, grammar.start, 0)]
    # Each rule gets a twin that derives the starts of its sentences.
    twins: list[Production] = []
    for production in grammar.productions:
        for index, symbol in enumerate(production.body):
            body = (*production.body[:index], symbol + _CUT * (symbol in grammar.rules))
            twins.append(replace(production, head=production.head + _CUT, body=body))
    known = {each.head for each in twins} | grammar.rules.keys() | grammar.terminals.keys()
    twins = [each for each in twins if each.body[-1] in known]
    first = replace(twins[0], head=_CUT, owner=_CUT, body=(grammar.start + _CUT,), role=Role.RULE)
    starts = Grammar((first, *twins, *grammar.productions), grammar.tokens)
    (tree,) = Parser(Analysis(starts), any_tree).parse(tokens, 0).children
    assert isinstance(tree, ParseTree)
    return list(moves(tree))
