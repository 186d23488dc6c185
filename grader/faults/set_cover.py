"""Explains a set of failing cases by as few features as it can."""

from collections.abc import Iterator, Mapping
from itertools import islice
from typing import NamedTuple

from grader.suite.skills.skill_map import (
    BAD_MARGIN,
    BASIC,
    CHAINED,
    CUT_OFF,
    ILLEGAL_CHARACTER,
    OPEN_COMMENT,
    TRAILING,
    Feature,
    numbers_in,
)

_SIMPLEST = 3
_HANDICAP = 0.25
"""For a feature that works in its simplest uses, beside one that does not."""
_ONE_MISTAKE_EACH = (
    "expects ",
    TRAILING,
    CUT_OFF,
    ILLEGAL_CHARACTER,
    CHAINED,
    BAD_MARGIN,
    OPEN_COMMENT,
)
"""Failures that all have one of these are taken for the same mistake."""


class Cluster(NamedTuple):
    feature: Feature
    cases: int
    blocks: bool
    """Whether a case with this feature fails whatever else is right, and so says nothing more."""


def cover_good_inputs(
    suspects: Mapping[Feature, int], judged: int, failing: int, passing: int
) -> Iterator[Cluster]:
    """`passing` has every good input that passes, judged here or not."""
    # What never works comes first, or the many cases that need it would accuse the start rule.
    dead = {e: cases for e, cases in suspects.items() if e.level == BASIC and not cases & passing}
    while failing:
        if dead := {each: cases for each, cases in dead.items() if cases & failing}:
            feature = max(dead, key=lambda each: (dead[each] & failing).bit_count())
            blocks = True
        elif suspects := {each: cases for each, cases in suspects.items() if cases & failing}:
            weighed = {e: _weight(cases & judged, failing) for e, cases in suspects.items()}
            feature = max(weighed, key=lambda each: weighed[each][0])
            blocks = weighed[feature][1]
        else:
            return
        yield Cluster(feature, suspects[feature] & failing, blocks)
        judged &= ~(suspects[feature] if blocks else suspects[feature] & failing)
        failing &= judged


def without_repeats(
    found: list[Cluster], suspects: Mapping[Feature, int], ran: int, failing: int
) -> list[Cluster]:
    """For programs. Where variables are broken, a loop fails that is right in itself."""

    def explains(root: Cluster, repeat: Cluster) -> bool:
        having = suspects[root.feature] & ran
        is_common = 2 * (having & failing).bit_count() >= having.bit_count()
        return root is not repeat and is_common and not repeat.cases & ran & ~having

    kept = list(found)
    for each in found:
        repeat = next(e for e in kept if e.feature == each.feature)
        if root := next((e for e in kept if explains(e, repeat)), None):
            kept[kept.index(root)] = root._replace(cases=root.cases | repeat.cases)
            kept.remove(repeat)
    return kept


def _weight(having: int, failing: int) -> tuple[float, bool]:
    count = (having & failing).bit_count()
    share = count / having.bit_count()
    blocks = share == 1
    if 0.5 <= share < 1:
        simplest = [failing >> number & 1 for number in islice(numbers_in(having), _SIMPLEST)]
        blocks = 2 * sum(simplest) > len(simplest)
    return count * share**3 * (1 if blocks else _HANDICAP), blocks


def cover_bad_inputs(suspects: Mapping[Feature, int], judged: int, failing: int) -> list[Cluster]:
    """A careless parser still rejects many bad inputs by luck, so the share counts for less."""

    def weight(feature: Feature) -> float:
        count = (suspects[feature] & failing).bit_count()
        return float(count * (count / (suspects[feature] & judged).bit_count()) ** 0.5)

    found: list[Cluster] = []
    sites = [cases for each, cases in suspects.items() if each.key.startswith(_ONE_MISTAKE_EACH)]
    while suspects := {each: cases for each, cases in suspects.items() if cases & failing}:
        feature = max(suspects, key=weight)
        cases = suspects[feature] & failing
        judged &= ~suspects[feature]
        failing &= judged
        alike = (e for e in found if any(not (e.cases | cases) & ~site for site in sites))
        if earlier := next(alike, None):
            found[found.index(earlier)] = earlier._replace(cases=earlier.cases | cases)
        else:
            found.append(Cluster(feature, cases, False))
    return found
