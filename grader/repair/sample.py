"""A few cases of one mistake, and a few that pass, on which an edit is tried in a moment."""

from collections.abc import Sequence
from functools import cached_property
from itertools import islice

from grader.faults.clustering import STATE_LEAK, Fault
from grader.faults.localisation import Line, lines_of, rank
from grader.judge.hang_budget import QUICK_HANGS
from grader.judge.judge import StepResult
from grader.languages.hints import Hints
from grader.languages.outcomes import Outcome, Status
from grader.languages.patch import Patch
from grader.languages.request import Request, Tracing
from grader.languages.statement import Statement
from grader.languages.syntax import Code
from grader.repair.versions import Version
from grader.suite.cases import NO_TOKENS, Case
from grader.suite.skills.skill_map import case_set, numbers_in

_TRACED_FAILING, _TRACED_PASSING = 6, 24
_TRIED_FAILING, _TRIED_PASSING = 16, 40
_TRACED_FOR_OWN_LINES = 150
_LINES_OF_A_REJECTION = 4
_TRIED_FIRST = 4
_LONGEST = 200
"""Characters."""
_LOOKED_THROUGH = 400
_STEPS_TO_TRACE = 10_000
_LEAST_STEPS_A_CHARACTER, _MOST_STEPS = 40, 60_000
_TIME = 0.25
_RUNS_IN_A_COPY = 200
"""An edit may spoil a global table for those after it."""


class Sample:
    def __init__(self, version: Version, fault: Fault, first: Case | None = None) -> None:
        judge, name = version.judge, fault.step.name
        result, self.table = judge.results[name], judge.skill_map.tables[name]
        self.leaks = bool(result.isolated)
        result = result if STATE_LEAK in fault.keys else result.isolated or result
        self.judge, self.result, self.calls = judge, result, result.calls
        failing = self._own_cases(version, fault)
        self.failing = [first] if first else []
        self.failing += self.varied(failing, _TRIED_FAILING)
        """The smallest first."""
        empty = [result.cases[n] for n in result.step_cases.without_tokens if failing >> n & 1]
        if empty and all(each in empty for each in self.failing):
            # No lexer makes an empty list, so the oracle gives it.
            self.failing, self.calls = empty, result.calls[-1:]
        self.timeouts = self.steps_in_hangs = self._runs = 0
        self._steps_a_character = _LEAST_STEPS_A_CHARACTER
        credited = credited_cases(result)
        good = result.step_cases.sets.good
        # An edit that refuses a bad input often refuses the good one beside it too.
        near = {e.near for e in self.failing[:_TRACED_FAILING] if e.near >= 0}
        self.passing = self.varied(credited & good, _TRIED_PASSING // 2)
        self._beside = [result.cases[n] for n in sorted(near) if credited >> n & 1]
        self.passing += self.varied(credited & ~good, _TRIED_PASSING // 2)

    def _own_cases(self, version: Version, fault: Fault) -> int:
        """Those that another fault may spoil too would make a true repair look partial."""
        cases = fault.cases & version.failing(fault.step.name)
        ran = case_set(each.status is not Status.NOT_RUN for each in self.result.outcomes)
        others = (each for each in version.clustering.faults if each.identity != fault.identity)
        alone, keys = cases & ran or cases, {key for e in others for key in e.keys} - fault.keys
        for feature, having in self.table.cases_with.items():
            if feature.key in keys and alone & ~having:
                alone &= ~having
        return alone

    def varied(self, cases: int, most: int) -> list[Case]:
        """Small ones that each show something new, and then a spread of the others."""
        every, steady = self.result.cases, self.result.step_cases.sets.steady
        numbers = (n for each in (cases & steady, cases & ~steady) for n in numbers_in(each))
        usable = (n for n in numbers if not every[n].deep and every[n].kind != NO_TOKENS)
        short = [n for n in islice(usable, _LOOKED_THROUGH) if len(every[n].text) <= _LONGEST]
        short.sort(key=lambda n: (not every[n].text.strip(), len(every[n].text)))
        seen, novel = set[str](), list[int]()
        for number in short:
            if not seen.issuperset(self.table.rows[number]):
                seen.update(self.table.rows[number])
                novel.append(number)
        spread = novel[: most // 3] + novel[most // 3 :: len(novel) // (most // 2) + 1]
        chosen = dict.fromkeys([*spread, *short[:: len(short) // most + 1], *short])
        return [every[number] for number in islice(chosen, most)]

    @property
    def shows_lines(self) -> bool:
        return bool(self.failing and self.failing_runs[0].trace.lines)

    def _traced(
        self, cases: Sequence[Case], stages: int | None = None, patch: object = None
    ) -> list[Outcome]:
        calls = self.calls[:stages]
        request = Request(
            calls, _TIME, _STEPS_TO_TRACE, _STEPS_TO_TRACE, Tracing.LINES, patch=patch
        )
        outcomes = self.judge.run(request, cases) if cases else []
        for case, outcome in zip(cases, outcomes, strict=False):
            if outcome.status is not Status.HUNG:
                rate = 3 * outcome.trace.steps // (len(case.text) + 4)
                self._steps_a_character = max(self._steps_a_character, rate)
        return outcomes

    @cached_property
    def failing_runs(self) -> list[Outcome]:
        return self._traced(self.failing[:_TRACED_FAILING])

    @cached_property
    def traced_passing(self) -> list[Case]:
        good = [each for each in self.passing if each.expected]
        bad = [each for each in self.passing if not each.expected]
        return [*good, *bad[::3]][:_TRACED_PASSING]

    @cached_property
    def passing_runs(self) -> list[Outcome]:
        return self._traced(self.traced_passing)

    def own_lines(self) -> set[Line]:
        """The lines that each traced failure runs, and no good input that passes.

        Any two mistakes may end in the same `raise`, so a line that rejects is none of them.
        """
        credited, good = credited_cases(self.result), self.result.step_cases.sets.good
        passing = self._traced(self.varied(credited & good, _TRACED_FOR_OWN_LINES))
        if not passing or not self.shows_lines:
            return set()
        shared = set.intersection(*({*lines_of(each)} for each in self.failing_runs))
        rejecting = self._traced(self.varied(credited & ~good, _TRACED_FOR_OWN_LINES))
        endings = (lines_of(e)[-_LINES_OF_A_REJECTION:] for e in rejecting)
        raised = {
            e.stack[-1][:2] for e in self.failing_runs if e.status is Status.REJECTED and e.stack
        }
        return shared.difference(*map(lines_of, passing), *endings, raised)

    def is_run_by_failures_alone(self, site: Statement) -> bool:
        line = site.file.name, site.lines[0]
        runs = zip(self.traced_passing, self.passing_runs, strict=False)
        good = [lines_of(outcome) for case, outcome in runs if case.expected]
        return bool(site.function and good) and not any(line in each for each in good)

    def is_steered_around(self, patch: Patch, compiled: object) -> bool:
        """Whether code that is there for these very inputs no longer runs on them."""
        if not self.failing[0].expected or self.failing_runs[0].status is not Status.RETURNED:
            return False
        runs = self._traced(self.failing[:_TRACED_FAILING], patch=compiled)
        name, last = patch.site.file.name, patch.line + patch.old.count("\n")
        edited = {(name, line) for line in range(patch.site.lines[0], last + 1)}
        skipped = {*lines_of(self.failing_runs[0])}.difference(edited, *map(lines_of, runs))
        return bool(skipped and skipped & self.own_lines())

    @cached_property
    def sound_lines(self) -> set[Line]:
        """Those of the earlier stages, if the first failure gets past them."""
        runs = self._traced(self.failing[:1], -1) if len(self.calls) > 1 else []
        lines = {e for each in runs if each.status is Status.RETURNED for e in lines_of(each)}
        return lines if lines != set(lines_of(self.failing_runs[0])) else set()

    def suspects(self, code: Code, hints: Hints) -> dict[Statement, float]:
        return rank(code, hints, self.failing_runs, self.passing_runs, self.sound_lines)

    def keeps_passing(self, compiled: object) -> bool:
        """A case that one edit breaks is the first to be tried on the next."""
        self.passing[:0], self._beside = self._beside, []
        for cases in filter(None, (self.passing[:_TRIED_FIRST], self.passing[_TRIED_FIRST:])):
            if not all(right := self.passes(compiled, cases)):
                self.passing.remove(broken := cases[right.index(False)])
                self.passing.insert(0, broken)
                return False
        return True

    def prints_as_before(self, compiled: object) -> bool:
        """An answer is read leniently, so `[0]` for `0` would steer around `if answer:` unseen."""
        case = next(iter(self.traced_passing), None)
        if not case or not case.expected or not self.result.step.printout:
            return True
        now = self._traced([case], patch=compiled)[0]
        last_lines = (
            e.trace.printed.rstrip().rpartition("\n")[2] for e in (now, self.passing_runs[0])
        )
        return len(set(last_lines)) == 1

    def passes(self, compiled: object, cases: Sequence[Case]) -> list[bool]:
        judge = self.judge
        longest = max(len(each.text) for each in cases)
        rate = self._steps_a_character * (1 if self.passing else 3)
        steps = min(rate * (longest + 8), _MOST_STEPS)
        self._runs += 1
        is_fresh = self.leaks or self._runs % _RUNS_IN_A_COPY == 1
        request = Request(self.calls, _TIME, steps, steps, fresh=is_fresh, patch=compiled)
        outcomes = judge.run(request, cases)
        self.steps_in_hangs += steps * sum(each.status is Status.HUNG for each in outcomes)
        self.timeouts += (
            outcomes[-1].status is Status.HUNG and outcomes[-1].reason not in QUICK_HANGS
        )
        right = [
            judge.passes(self.result.step, *each) for each in zip(cases, outcomes, strict=False)
        ]
        return right + [False] * (len(cases) - len(right))


def credited_cases(result: StepResult) -> int:
    """Those that pass, but for bad inputs that are refused as the good one beside them is."""
    if result.ignores_its_input:
        return 0
    right, is_sound = result.right, 2 * result.good_inputs_right > len(result.step_cases.good)
    return case_set(
        passes and (case.expected or (right[case.near] if case.near >= 0 else is_sound))
        for case, passes in zip(result.cases, right, strict=True)
    )
