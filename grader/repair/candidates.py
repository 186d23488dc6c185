"""Every patch at the suspected statements, the likeliest first."""

import heapq
from collections.abc import Iterator, Mapping
from itertools import count

from grader.languages.hints import Hints
from grader.languages.patch import Patch
from grader.languages.statement import Statement
from grader.languages.syntax import Code

_LEAST_PROMISE = 0.002
_LONGEST_ADDITION = 300
"""Characters. A patch is a few tokens or one statement."""


def likely_patches(
    code: Code, suspects: Mapping[Statement, float], hints: Hints
) -> Iterator[Patch]:
    """A statement's patches are listed only once they may be the likeliest."""
    patches_at, order, seen = code.patcher(hints), count(), set[object]()
    queue: list[tuple[float, int, Statement | Patch]] = [
        (-suspicion, next(order), site) for site, suspicion in suspects.items()
    ]
    heapq.heapify(queue)
    while queue:
        _, _, item = heapq.heappop(queue)
        if not isinstance(item, Patch):
            for patch in patches_at(item):
                promise = suspects[item] * patch.fit * patch.kind.weights[hints.symptom]
                if promise > _LEAST_PROMISE:
                    heapq.heappush(queue, (-promise, next(order), patch))
        elif item.key not in seen:
            seen.add(item.key)
            is_small = len(item.new) - len(item.old) <= _LONGEST_ADDITION
            if item.new != item.old and is_small and code.is_plausible(item):
                yield item
