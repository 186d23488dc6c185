"""Takes the hidden checks out of a suite."""

from collections import defaultdict
from collections.abc import Container, Mapping, Sequence

from grader.spec.model import Step
from grader.suite.cases import Case


def without_checks(
    steps: Sequence[Step], cases: Mapping[str, Sequence[Case]], hidden: Container[str]
) -> dict[str, tuple[Case, ...]]:
    """A hidden check's case stays, unscored, where a public check cannot be judged without it."""
    kept, fed = {}, defaultdict[str, set[str]](set)
    for step in reversed(steps):
        rows = cases[step.name]
        wanted = {
            number
            for number, case in enumerate(rows)
            if step.check_name(case.expected is None) not in hidden
            or (case.expected is not None and case.text in fed[step.name])
        }
        wanted |= {rows[number].near for number in wanted} - {-1}
        place = {old: new for new, old in enumerate(sorted(wanted))}
        kept[step.name] = tuple(rows[n]._replace(near=place.get(rows[n].near, -1)) for n in place)
        for stage in step.needs:
            fed[stage].update(case.text for case in kept[step.name])
    return {step.name: kept[step.name] for step in steps}
