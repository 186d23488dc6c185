"""How much of the grammar a suite's good inputs use."""

from dataclasses import dataclass

from grader.spec.model import Task
from grader.suite.answer_key import AnswerKey
from grader.suite.cases import Suite
from reference.grammar import Production
from reference.trees import ParseTree


@dataclass(frozen=True)
class Coverage:
    productions: int
    unused_productions: tuple[str, ...]
    positions: int
    """The ways to put one production in a child position of another."""
    unused_positions: tuple[str, ...]


def grammar_coverage(answer_key: AnswerKey, suite: Suite) -> Coverage:
    grammar = answer_key.oracle.grammar
    steps = [each for each in answer_key.assignment.interface.steps if each.task is not Task.HELPER]
    texts = {case.text for step in steps for case in suite.cases[step.name] if case.expected}
    used: set[Production] = set()
    placed: set[tuple[Production, int, Production]] = set()
    for root in filter(None, (answer_key.read(text).parse_tree for text in texts)):
        for tree in root.walk():
            used.add(tree.production)
            children = enumerate(tree.children)
            placed |= {
                (tree.production, n, c.production) for n, c in children if isinstance(c, ParseTree)
            }
    positions = [
        (parent, index, child)
        for parent in grammar.productions
        for index, symbol in enumerate(parent.body)
        for child in grammar.rules.get(symbol, ())
    ]
    return Coverage(
        len(grammar.productions),
        tuple(str(each) for each in grammar.productions if each not in used),
        len(positions),
        tuple(
            f"{child} as symbol {index + 1} of {parent}"
            for parent, index, child in positions
            if (parent, index, child) not in placed
        ),
    )
