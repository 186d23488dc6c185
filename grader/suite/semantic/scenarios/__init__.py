"""Small programs that each show one rule of meaning, in Python's syntax.

`a: new = 1` declares, `with block:` opens a scope, and `(a + 1 for a in 2)` is
`let a = 2 in a + 1`. What each must give is never stated: whatever the solution does with it is
right. A line of dashes starts a scenario, and names the ideas of `ideas.py` that it rests on.
"""

from typing import NamedTuple

from grader.suite.semantic.scenarios import calls, closures, control_flow, variables


class Scenario(NamedTuple):
    ideas: tuple[str, ...]
    code: str


SCENARIOS = [
    Scenario(tuple(heading.split()), code)
    for topic in (variables, control_flow, calls, closures)
    for heading, _, code in (each.partition("\n") for each in topic.SOURCE.split("\n--- ")[1:])
]
