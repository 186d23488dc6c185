"""Points as the share of a check's cases that pass: `scoring: cases`, and format 1 suites."""

from collections import Counter
from collections.abc import Mapping, Sequence

from grader.judge.comparing import is_acceptance
from grader.judge.judge import StepResult
from grader.languages.outcomes import Outcome, Status
from grader.results.result import Check
from grader.spec.model import Task
from grader.suite.cases import Suite

MOST_PERCENT_WITH_A_FAILURE = 90


def score_by_cases(
    suite: Suite, results: Mapping[str, StepResult], tested: Mapping[str, tuple[int, int]]
) -> tuple[Check, ...]:
    """`tested` has, for each of the instructor's own tests, how many cases ran and failed."""
    cases, failed = Counter[str](), Counter[str]()
    weighed, earned = Counter[tuple[str, bool]](), Counter[tuple[str, bool]]()
    for name, (ran, lost) in tested.items():
        cases[name], failed[name] = ran, lost
        weighed[name, False], earned[name, False] = ran, ran - lost
    for result in results.values():
        credits = _credits(result)
        for (rejects, deep, private), numbers in result.step_cases.by_sort.items():
            name = result.step.check_name(rejects)
            credited = sum(map(credits.__getitem__, numbers))
            cases[name] += len(numbers)
            failed[name] += len(numbers) - credited
            # How many deep cases finish depends on the machine, so they carry no weight.
            if not deep:
                weighed[name, private] += len(numbers)
                earned[name, private] += credited
    checks = []
    for name, points in suite.points.items():
        if not cases[name]:
            raise RuntimeError(f"the check `{name}` had no cases")
        right, count = earned[name, False], weighed[name, False]
        if private_count := weighed[name, True]:
            # However few they are, the private cases weigh as much as all the others.
            right = right * private_count + earned[name, True] * count
            count *= 2 * private_count
        hundredths = _hundredths(points, right, count, failed[name])
        checks.append(Check(name, hundredths / 100, points / 100, cases[name], failed[name]))
    return tuple(checks)


def _credits(result: StepResult) -> Sequence[bool]:
    if result.ignores_its_input:
        return [False] * len(result.cases)
    if all(result.right) and result.step.task is not Task.ERRORS:
        return result.right
    outcomes = result.outcomes

    def accepts(outcome: Outcome) -> bool:
        return is_acceptance(result.step, outcome) or outcome.status is Status.EXCUSED

    return [
        right and (case.near < 0 or case.deep or accepts(outcomes[case.near]))
        for case, right in zip(result.cases, result.right, strict=True)
    ]


def _hundredths(points: int, earned: int, weighed: int, failed: int) -> int:
    if not failed:
        return points
    share = min(points * earned // max(weighed, 1), points * MOST_PERCENT_WITH_A_FAILURE // 100)
    return share - share % 10 if points >= 100 else share
