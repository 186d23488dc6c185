"""The features of a parse tree: its productions, what holds what, and how its operators meet."""

from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

from grader.suite.skills.constructs import Constructs
from grader.suite.skills.skill_map import ASSOCIATIVITY, BASIC, DETAIL, PRECEDENCE, Feature
from reference.grammar import Production, Role
from reference.lexer import Token
from reference.trees import ParseTree

SEPARATORS = (",", ";", "\n")


class _Node(NamedTuple):
    """A use of a rule as a reader sees it: with what its brackets and tails matched laid flat."""

    rule: str
    items: "list[tuple[_Node | Token, Production]]"
    """Each with the production that reads it."""
    is_operator: bool
    is_infix: bool
    operators: frozenset[tuple[str, str]]
    """The infix operators in it, at any depth, each with its rule."""


class SyntaxFeatures:
    def __init__(
        self, constructs: Constructs, skill_of: Callable[[Production], str], folds: bool = True
    ) -> None:
        """Unless an answer `folds` them, the items of a repetition are flat, and do not group."""
        self.constructs, self.skill_of, self.folds = constructs, skill_of, folds
        self.grammar = grammar = constructs.grammar
        self.number = {each: number for number, each in enumerate(grammar.productions)}
        self.feature = cache(self._feature)
        with_signs = {e.owner for e in grammar.productions if grammar.terminals.keys() & e.body}
        self._operands = {each for rule in with_signs for each in constructs.below.get(rule, ())}

    def _feature(self, production: Production, detail: str = "", grouping: str = "") -> Feature:
        part = self.constructs.part_of.get(production, production)
        key = f"production {self.number[production]} {detail}".rstrip()
        level = DETAIL if detail else BASIC
        return Feature(key, level, self.skill_of(part), str(self.number[part]), grouping)

    def of(self, root: ParseTree) -> Iterator[Feature]:
        trees, nodes = list(root.walk()), dict[int, _Node]()
        yield from map(self.feature, dict.fromkeys([each.production for each in trees]))
        inlined = self.constructs.inlined
        # Children first, and without recursion, since a list may be hundreds long.
        for tree in reversed(trees):
            if tree is root or tree.production.head not in inlined:
                if len(tree.children) == 1 and (only := nodes.get(id(tree.children[0]))):
                    nodes[id(tree)] = only
                    continue
                items, repeated = self._flat(tree, nodes)
                yield from (self.feature(each, "again") for each in repeated)
                if len(items) == 1 and isinstance(items[0][0], _Node):
                    nodes[id(tree)] = items[0][0]
                else:
                    nodes[id(tree)] = self._node(self._rule_of(tree.production), items)
                    yield from self._nesting(nodes[id(tree)])

    def _rule_of(self, production: Production) -> str:
        """The rules of one level count as one."""
        return production.owner if production.role is Role.RULE else production.head

    def _flat(
        self, tree: ParseTree, nodes: dict[int, _Node]
    ) -> tuple[list[tuple[_Node | Token, Production]], list[Production]]:
        items: list[tuple[_Node | Token, Production]] = []
        rounds: dict[str, list[Production]] = {}
        todo = [(child, tree.production) for child in reversed(tree.children)]
        while todo:
            child, reader = todo.pop()
            if isinstance(child, Token):
                items.append((child, reader))
            elif id(child) in nodes:
                items.append((nodes[id(child)], reader))
            elif child.end > child.start:
                rounds.setdefault(child.production.head, []).append(child.production)
                todo += [(each, child.production) for each in reversed(child.children)]
        reach = self.constructs.analysis.reach
        return items, [e[0] for head, e in rounds.items() if e[1:] and head in reach[head]]

    def _node(self, rule: str, items: list[tuple[_Node | Token, Production]]) -> _Node:
        if len(items) < 2:
            return _Node(rule, items, False, False, frozenset())
        ends = [isinstance(items[end][0], _Node) for end in (0, -1)]
        signs = [each.text for each, _ in items if isinstance(each, Token)]
        is_list = all(e in SEPARATORS for e in signs) if signs else rule not in self._operands
        is_level = (
            bool(self.constructs.below.get(rule))
            or rule in self.grammar.titles
            or any(isinstance(each, _Node) and each.rule == rule for each, _ in items)
        )
        is_operator = any(ends) and is_level and not is_list
        is_infix = is_operator and all(ends)
        own = frozenset((rule, sign) for sign in signs if is_infix)
        operators = own.union(*(each.operators for each, _ in items if isinstance(each, _Node)))
        return _Node(rule, items, is_operator, is_infix, operators)

    def _nesting(self, node: _Node) -> Iterator[Feature]:
        last = len(node.items) - 1
        for at, (child, reader) in enumerate(node.items):
            if not isinstance(child, _Node) or len(child.items) < 2:
                continue
            # The first operand of `term { + term }` is read before the operator is known.
            reader = node.items[1][1] if last and not at else reader
            side = "starts with" if not at else "ends with" if at == last else "holds"
            if at and node.is_infix and _holds_another_operator(node, at, child):
                feature = self.feature(
                    self._first_operator(reader), "holds another of its operators"
                )
                yield feature._replace(is_narrow=True)
            meets = node.is_operator and child.is_operator
            meets &= at in (0, last) or reader is node.items[-1][1] is not node.items[0][1]
            if meets and child.rule == node.rule and node.is_infix and child.is_infix:
                yield from self._meeting(reader, "in a chain", ASSOCIATIVITY)
            elif meets and child.rule != node.rule and self._are_levels(node.rule, child.rule):
                yield from self._meeting(reader, f"{side} {child.rule}", PRECEDENCE)
            else:
                yield self.feature(reader, f"{side} {child.rule}")
                yield self.feature(reader, "holds more than a token")
        signs = [reader for each, reader in node.items if isinstance(each, Token)]
        operands = [reader for each, reader in node.items[1:] if isinstance(each, _Node)]
        is_loop = len(operands) > 1 and operands[0].head == operands[1].head != node.rule
        is_loop = is_loop and (self.folds or operands[0].head not in self.grammar.brackets)
        if node.is_infix and is_loop and len(signs) in (0, len(operands)):
            yield from self._meeting(operands[0], "in a chain", ASSOCIATIVITY)

    def _are_levels(self, one: str, other: str) -> bool:
        below, titles = self.constructs.below, self.grammar.titles
        in_the_table = one in titles and other in titles
        return in_the_table or one in below.get(other, ()) or other in below.get(one, ())

    def _meeting(self, reader: Production, detail: str, skill: str) -> Iterator[Feature]:
        # One slip spoils all the operators of a rule, so its first stands for the others.
        first = self._first_operator(reader)
        yield self.feature(first, detail, skill)
        yield self.feature(first, skill, skill)

    def _first_operator(self, reader: Production) -> Production:
        is_part = self.constructs.is_part
        return next(filter(is_part, self.grammar.rules[reader.head]), reader)


def _holds_another_operator(node: _Node, at: int, operand: _Node) -> bool:
    """As in `1 + (2 - 3)`, where the rule is entered again while it has to remember its `+`."""
    before = node.items[at - 1][0]
    if operand.rule == node.rule or not isinstance(before, Token):
        return False
    return any(rule == node.rule and sign != before.text for rule, sign in operand.operators)
