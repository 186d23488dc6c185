"""A much larger suite, to tell a missed fault from an edit that changes nothing."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace

from grader.spec.model import Assignment
from grader.suite.answer_key import AnswerKey
from grader.suite.building import build_cases
from grader.suite.cases import PROGRAM, Suite
from grader.suite.selection import usual_budget
from grader.suite.spelling import Speller

_TIMES_LARGER = 5
_SHORT_STRINGS = 6000


def further_suite(assignment: Assignment, suite: Suite) -> Suite:
    """Beside more of the same, it has all short strings, which owe nothing to the rules."""
    if any(each.origin == PROGRAM for own in suite.cases.values() for each in own):
        # Programs are dear to grow, and each seed breeds others.
        drawn = build_cases(AnswerKey(assignment), suite.seed + 1)
        texts = {name: {each.text for each in own} for name, own in suite.cases.items()}
        new = {
            name: tuple(e for e in own if e.text not in texts[name]) for name, own in drawn.items()
        }
        return replace(suite, cases=new, skill_map=None)
    speller = Speller(assignment)
    plain = [each[0] for each in speller.plain.values()]
    lexemes = [text for found in speller.variations.values() for text, telling in found if telling]
    # One character of each sort: of the digits, say, the first that appears.
    sorts = {"1" if c.isdigit() else "a" if c.isalpha() else c: c for c in "".join(lexemes)[::-1]}
    characters = sorted(
        {*sorts.values(), *"".join(each[0] for each in plain), *speller.fillers[:1]}
    )
    extra = [
        *map(speller.join, _short_strings(plain)),
        *map("".join, _short_strings(characters)),
    ]
    cases = _TIMES_LARGER * max(usual_budget(assignment), assignment.limits.cases or 0)
    larger = replace(assignment, limits=replace(assignment.limits, cases=cases))
    return replace(
        suite, cases=build_cases(AnswerKey(larger), suite.seed + 1, extra), skill_map=None
    )


def _short_strings(alphabet: Sequence[str]) -> Iterator[tuple[str, ...]]:
    strings = (each for n in range(1, 20) for each in itertools.product(alphabet, repeat=n))
    return itertools.islice(strings, _SHORT_STRINGS)
