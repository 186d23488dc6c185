"""Every edit at the suspected statements, the likeliest first."""

import heapq
from collections.abc import Iterator, Mapping
from itertools import count, islice

from grader.languages.patch import Patch
from grader.languages.python.operators.entries import table_edits
from grader.languages.python.operators.names import name_edits
from grader.languages.python.operators.operations import expression_edits
from grader.languages.python.operators.statements import reset_edits, statement_edits
from grader.languages.python.operators.token_checks import check_edits
from grader.languages.python.sites import Site
from grader.repair.hints import Hints

_OPERATORS = (name_edits, statement_edits, table_edits, expression_edits, check_edits)
_LEAST_PROMISE = 0.002
_MOST_OF_A_SORT = 2000
"""At one statement. A large table has very many."""
_LONGEST_ADDITION = 300
"""Characters. An edit is a few tokens or one statement."""


def likely_patches(suspects: Mapping[Site, float], hints: Hints) -> Iterator[Patch]:
    """A statement's edits are listed only once they may be the likeliest."""
    order, seen = count(), set[object]()
    queue: list[tuple[float, int, Site | Patch]] = [
        (-suspicion, next(order), site) for site, suspicion in suspects.items()
    ]
    operators = (reset_edits,) if hints.leaks else _OPERATORS
    heapq.heapify(queue)
    while queue:
        _, _, item = heapq.heappop(queue)
        if isinstance(item, Site):
            for patch in (
                each for sort in operators for each in islice(sort(item, hints), _MOST_OF_A_SORT)
            ):
                promise = suspects[item] * patch.fit * patch.kind.weights[hints.symptom]
                if promise > _LEAST_PROMISE:
                    heapq.heappush(queue, (-promise, next(order), patch))
        elif item.key not in seen:
            seen.add(item.key)
            is_small = len(item.new) - len(item.old) <= _LONGEST_ADDITION
            if item.new != item.old and is_small and hints.words.members.allows(item):
                yield item
