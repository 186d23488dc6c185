"""Puts a suite's cases to a submission, stage by stage, so that one bug costs one stage."""

import json
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, reduce
from itertools import compress, count
from operator import eq, not_, or_

from grader.judge.allowances import Allowances, says_yes_by_returning
from grader.judge.comparing import is_right, lacks_a_list
from grader.judge.hang_budget import BAD, GOOD, ILLEGAL
from grader.judge.schedule import Schedule
from grader.judge.step_cases import StepCases
from grader.languages.harness import Harness
from grader.languages.outcomes import NOT_RUN, ErrorKind, Outcome, Status
from grader.languages.output import with_return_as_yes
from grader.languages.registry import language_of
from grader.languages.request import Habits, Input, Request
from grader.spec.model import Step, Task
from grader.suite.answer_key import AnswerKey
from grader.suite.cases import NO_TOKENS, Case, Suite
from grader.suite.skills.skill_map import SkillMap, Spectrum

_TIMEOUTS = 2
_STEPS_FOR_A_SECOND_TRY = 20_000
_SECOND_TRIES = 6
_TRIED_FOR_A_LEAK = 3
_ISOLATED_CASES = 160
_ANSWERS_TRIED_AGAIN = 30
_GIVE_NODES = (Task.TOKENS, Task.HELPER, Task.RULE, Task.TREE, Task.VALUE)
_GROWING_SHARES = (6, 50, 300)
_OF_ARITHMETIC = (ErrorKind.ARITHMETIC, ErrorKind.BAD_VALUE)


@dataclass(frozen=True)
class StepResult:
    """One step's cases, and how each went."""

    step: Step
    step_cases: StepCases
    outcomes: Sequence[Outcome]
    right: Sequence[bool]
    calls: tuple[Step, ...]
    isolated: "StepResult | None" = None
    """Where one call leaves state for the next: a sample of the failures, each run alone."""

    @property
    def cases(self) -> Sequence[Case]:
        return self.step_cases.cases

    @cached_property
    def good_inputs_right(self) -> int:
        return sum(self.right[n] and not self.cases[n].deep for n in self.step_cases.good)

    @property
    def mostly_reports(self) -> bool:
        return 2 * sum(map(_is_report, self.outcomes)) > len(self.outcomes)

    @cached_property
    def ignores_its_input(self) -> bool:
        """`return None` is right for `null`, and `return True` for half of all inputs, by luck."""
        unanswered = (Status.NOT_RUN, Status.EXCUSED)
        answers = (each[:2] for each in self.outcomes if each.status not in unanswered)
        first = next(answers, None)
        return all(each == first for each in answers) and len({e.expected for e in self.cases}) > 1

    @property
    def is_right(self) -> bool:
        return all(self.right) and not self.ignores_its_input

    @cached_property
    def builds_rightly(self) -> bool:
        return all(map(self.right.__getitem__, self.step_cases.good))


class Judge:
    def __init__(
        self,
        answer_key: AnswerKey,
        harness: Harness,
        habits: Habits | None = None,
        patch: object = None,
    ) -> None:
        """With `patch`, it judges that copy of the submission."""
        self.habits, self.patch = habits or Habits(), patch
        self.language = language_of(harness.interface)
        self.answer_key = answer_key
        self.assignment = answer_key.assignment
        self.interface = answer_key.assignment.interface
        self.harness = harness
        self._hanging_parts: set[str] = set()
        self._copy_is_sound = False
        self.allowances = Allowances()
        self._cases_by_step: dict[str, StepCases] = {}
        self.later_timeouts = 0
        """Met while looking for the causes of failures."""
        self.last_asked: object = None
        """The prober whose questions are all that the present copy has seen."""
        self.results: dict[str, StepResult] = {}
        self.settled: Mapping[str, Mapping[int, Outcome]] = {}
        """By step: outcomes that are taken over from another judge."""
        self._suite: Suite | None = None
        self._trees: dict[str, str | None] = {}
        self._tables: Mapping[str, Spectrum] = {}

    def send(self, request: Request, inputs: Sequence[Input]) -> list[Outcome]:
        own = replace(request, habits=self.habits, patch=request.patch or self.patch)
        return self.harness.run(own, inputs)

    def run(self, request: Request, cases: Sequence[Case]) -> list[Outcome]:
        """Outcomes for the first of `cases`, and for the rest unless one ends the process."""
        return self.send(request, self.given(request.calls, cases))

    @property
    def first_outcome(self) -> Outcome:
        return next(iter(self.results.values())).outcomes[0]

    @property
    def skill_map(self) -> SkillMap:
        """That of the suite that was run. One that was frozen without any is given one."""
        from grader.suite.skills.old_suites import skill_map_of

        assert self._suite
        return self._suite.skill_map or skill_map_of(self.answer_key, self._suite)

    def run_suite(
        self, suite: Suite, known: Mapping[str, StepResult] | None = None
    ) -> Mapping[str, StepResult]:
        """The steps in `known` are not run again."""
        self._suite = suite
        cases_by_step = self._cases_by_step = _cases_by_step(self.answer_key, suite)
        self._trees = (
            cases_by_step[Task.TREE.value].answers if Task.TREE.value in cases_by_step else {}
        )
        self._tables = suite.skill_map.tables if suite.skill_map and suite.scores_by_skill else {}
        self._learn_how_programs_run(suite)
        for step in self.interface.steps:
            result = (known or {}).get(step.name) or self._judged(step, cases_by_step[step.name])
            if self._tables and not all(result.right) and not self.interface.is_script:
                result = replace(result, isolated=self._isolated(result))
            self.results[step.name] = result
        return self.results

    def _learn_how_programs_run(self, suite: Suite) -> None:
        for step in (each for each in self.interface.steps if each.runs):
            rules = _cases_by_step(self.answer_key, suite)[step.name].run_rules
            self.answer_key.run_rules, self.habits.hears_runs = rules, rules.hears

    def _isolated(self, result: StepResult) -> StepResult | None:
        """State that leaks is one mistake, however many cases it spoils."""
        cases, outcomes = result.cases, list(result.outcomes)
        failing = [
            number
            for number, outcome in enumerate(outcomes)
            if not result.right[number] and outcome.status not in (Status.NOT_RUN, Status.HUNG)
        ]
        tried = failing[:: len(failing) // _TRIED_FOR_A_LEAK + 1]
        if not any(self._is_right_alone(result.calls, cases[n], outcomes[n]) for n in tried):
            return None
        rows, seen, sample = self._tables[result.step.name].rows, set[str](), list[int]()
        for number in failing:
            if not seen.issuperset(rows[number]) and len(sample) < _ISOLATED_CASES:
                seen.update(rows[number])
                sample += [number, *[cases[number].near] * (cases[number].near >= 0)]
            outcomes[number] = NOT_RUN
        right = list(result.right)
        for number in dict.fromkeys(each for each in sample if not right[each]):
            calls = result.calls[-1:] if cases[number].kind == NO_TOKENS else result.calls
            outcomes[number] = self.run(Request(calls), [cases[number]])[0]
            right[number] = self.passes(result.step, cases[number], outcomes[number])
        return replace(result, outcomes=outcomes, right=right)

    def cases_with(self, step: Step, keys: Collection[str]) -> int | None:
        """Those of the step that have any of these features, where that is known."""
        table = self._tables[step.name].cases_with if self._tables else {}
        own = [cases for feature, cases in table.items() if feature.key in keys]
        return reduce(or_, own) if own else None

    def first_failure(self, suite: Suite, hears_runs: bool = True) -> Case | None:
        """For when it matters only whether there is one. Ungraded checks do not count."""
        self.habits.hears_runs, done = hears_runs, 0
        graded = {
            step: [
                c for c in suite.cases[step.name] if step.check_name(not c.expected) in suite.points
            ]
            for step in self.interface.steps
        }
        for size in (*_GROWING_SHARES, max(map(len, graded.values()))):
            for step, cases in graded.items():
                if share := cases[done : done + size]:
                    result = self._judged_with(self.own_calls(step), StepCases(share), 1)
                    if not all(result.right):
                        return result.cases[result.right.index(False)]
            done += size
        return None

    def hangs(self, calls: Sequence[Step]) -> bool:
        """Whether these run code that has hung. A hanging lexer must not hurry a slow parser."""
        return any(_part(each) in self._hanging_parts for each in calls)

    def own_calls(self, step: Step) -> tuple[Step, ...]:
        return self._calls(step, trusting=True)

    def _judged(self, step: Step, step_cases: StepCases) -> StepResult:
        fed = self._judged_with(self._calls(step, trusting=False), step_cases)
        own_calls = self.own_calls(step)
        if own_calls == fed.calls or fed.builds_rightly:
            return fed
        # Code may rely on its own earlier stage in ways that the oracle's result does not
        # copy, such as a named tuple's field names. Then its own pipeline serves it better.
        # That is judged only where the earlier stage is right, since two bugs can cancel out.
        before = self.results[own_calls[-2].name]
        sound = {case.text for case, right in zip(before.cases, before.right, strict=True) if right}
        numbers = [n for n in step_cases.good if step_cases.cases[n].text in sound]
        if all(fed.right[n] for n in numbers):
            return fed
        own = self._judged_with(own_calls, step_cases)
        return own if sum(own.right[n] - fed.right[n] for n in numbers) > 0 else fed

    def _judged_with(
        self, calls: tuple[Step, ...], step_cases: StepCases, timeouts: int = _TIMEOUTS
    ) -> StepResult:
        """Steps share a copy of the submission for as long as all goes right in it."""
        shares_a_copy, self._copy_is_sound = self._copy_is_sound, False
        # The stages that feed this one get only inputs on which they are known to end.
        schedule = Schedule(self, calls, self.hangs(calls[-1:]), fresh=not shares_a_copy)
        cases, name = step_cases.cases, calls[-1].name
        settled = self.settled.get(name, {})
        outcomes = schedule.run(step_cases, timeouts, self._tables.get(name), settled)
        if self._finds_yes_by_returning(calls[-1], cases, outcomes):
            outcomes = list(map(with_return_as_yes, outcomes))
        # No lexer makes an empty list, so the oracle gives it.
        for number in step_cases.without_tokens:
            outcomes[number] = self.run(Request(calls[-1:], fresh=False), [cases[number]])[0]
        right, failures = list(map(eq, outcomes, step_cases.plainly_right)), []
        for number in compress(count(), map(not_, right)):
            case, outcome = cases[number], outcomes[number]
            if self.passes(calls[-1], case, outcome):
                right[number] = True
            elif outcome.status is not Status.NOT_RUN:
                failures.append((case, outcome))
        self._copy_is_sound = all(right)
        if shares_a_copy and failures and self._is_right_alone(calls, *failures[0]):
            # What another step left behind must not cost this one its marks.
            return self._judged_with(calls, step_cases, timeouts)
        if self._finds_spare_fields(calls, step_cases, failures):
            return self._judged_with(calls, step_cases, timeouts)
        if self._finds_a_prompt_loop(calls, step_cases, right, failures):
            return self._judged_with(calls, step_cases, timeouts)
        if self._needs_isolating(calls, failures):
            self.habits.isolates = True
            return self._judged_with(calls, step_cases, timeouts)
        if schedule.slow_input is not None and not schedule.hangs:
            self.allowances.note_slow(schedule.slow_input)
        if schedule.hangs:
            self._hanging_parts.add(_part(calls[-1]))
        result = StepResult(calls[-1], step_cases, outcomes, right, calls)
        if calls[-1].task is not Task.ERRORS or calls[-1].recovers or not result.mostly_reports:
            return result
        # A bad input that is not rejected has lost its points in another check.
        forgiven = [each or not _is_report(e) for each, e in zip(right, outcomes, strict=True)]
        return replace(result, right=forgiven)

    def _finds_yes_by_returning(
        self, step: Step, cases: Sequence[Case], outcomes: Sequence[Outcome]
    ) -> bool:
        if step.task is not Task.ACCEPTS or step.answers or self.interface.program:
            return False
        self.habits.yes_by_returning |= says_yes_by_returning(cases, outcomes)
        return self.habits.yes_by_returning

    def _finds_spare_fields(
        self, calls: tuple[Step, ...], step_cases: StepCases, failures: list[tuple[Case, Outcome]]
    ) -> bool:
        """Whether answers change once fields such as `line` are left out. If so, they are."""
        step, shapes = calls[-1], self.habits.node_shapes
        if step.task not in _GIVE_NODES or step.printout or step.compare or step.name in shapes:
            return False
        wrong = [e for e in failures if e[0].expected and e[1].status is Status.RETURNED]
        if not (spread := wrong[:: len(wrong) // _ANSWERS_TRIED_AGAIN + 1]):
            return False
        sizes, keys = self._cases_by_step.get(step.name, step_cases).node_shapes
        # A value's keys come from the input, and none of them is spare.
        shapes[step.name] = sizes, keys if step.task is not Task.VALUE else None
        cases = [case for case, _ in spread]
        again = self.run(Request(calls, fresh=False), cases)
        changed = (
            case
            for (case, before), now in zip(spread, again, strict=False)
            if now.value != before.value and self.passes(step, case, now)
        )
        # State that leaks from call to call changes answers too.
        if (case := next(changed, None)) is not None:
            found = shapes.pop(step.name)
            if not self._is_right_alone(calls, case, again[0]):
                shapes[step.name], self.allowances.spare_fields = found, True
                return True
            return False
        del shapes[step.name]
        return False

    def _finds_a_prompt_loop(
        self,
        calls: tuple[Step, ...],
        step_cases: StepCases,
        right: Sequence[bool],
        failures: list[tuple[Case, Outcome]],
    ) -> bool:
        """Whether all that spoils its answers is what it does when its prompt gets no reply.

        Its author, at a keyboard, never sees that.
        """
        habits = self.habits
        if not self.interface.is_script or habits.stops_at_prompt or self.patch:
            return False
        if 2 * sum(right[number] for number in step_cases.good) > len(step_cases.good):
            return False
        good = [each for each in failures if each[0].expected][:_SECOND_TRIES]
        habits.stops_at_prompt = True
        habits.stops_at_prompt = any(self._is_right_alone(calls, *each) for each in good)
        return habits.stops_at_prompt

    def _needs_isolating(
        self, calls: tuple[Step, ...], failures: list[tuple[Case, Outcome]]
    ) -> bool:
        """A script is written to run once, so what it leaves in a library is no mistake of its."""
        if not self.interface.is_script or self.habits.isolates:
            return False
        spread = failures[:: len(failures) // _SECOND_TRIES + 1]
        return any(self._is_right_alone(calls, *failure) for failure in spread)

    def _is_right_alone(self, calls: tuple[Step, ...], case: Case, outcome: Outcome) -> bool:
        """Whether a case that failed passes in a fresh copy."""
        if outcome.reason in ("native", "waiting", "slow"):
            return False
        calls = calls[-1:] if case.kind == NO_TOKENS else calls
        request = Request(calls, steps=_STEPS_FOR_A_SECOND_TRY * bool(outcome.reason))
        if request.steps and not self.language.counts_lines:
            return False
        return self.passes(calls[-1], case, self.run(request, [case])[0])

    def side(self, case: Case) -> str:
        """Hangs of one side end the testing of that side only."""
        if case.expected is not None:
            return GOOD
        # A program's lines cannot be counted, so a loop in its lexer is found only twice.
        is_illegal = not self.language.counts_lines and not isinstance(
            self.answer_key.tokenize(case.text), list
        )
        return ILLEGAL if is_illegal else BAD

    def length(self, case: Case) -> int:
        """In tokens."""
        tokens = self.answer_key.tokenize(case.text)
        return len(tokens if isinstance(tokens, list) else case.text.split())

    def passes(self, step: Step, case: Case, outcome: Outcome) -> bool:
        if outcome.status is Status.EXCUSED:
            return True
        # A calculator may meet a 1 / 0, or a 9 ^ 9 ^ 9, before it comes to the syntax error.
        calculates = step.task is Task.VALUE and case.expected is None
        stumbles = outcome.error_kind in _OF_ARITHMETIC or outcome.reason in ("native", "memory")
        if calculates and stumbles and self.answer_key.has_part_without_value(case.text):
            return True
        if not is_right(self.assignment, step, case.expected, outcome):
            return False
        if (
            step.task in _GIVE_NODES
            and not step.compare
            and case.expected
            and lacks_a_list(case.expected, outcome)
        ):
            # In a language whose values are lists and tuples, the difference is the answer.
            step_cases = self._cases_by_step.get(step.name)
            if step.task is Task.VALUE and step_cases and "" in step_cases.node_shapes[0]:
                return False
            self.allowances.tuple_for_list = True
        return True

    def _calls(self, step: Step, trusting: bool) -> tuple[Step, ...]:
        """`step`, after the student's stages that feed it. The oracle stands in for faulty ones."""
        calls: list[Step] = []
        for task in (Task.TOKENS, Task.TREE):
            stage = self.interface.stage(task)
            if task.value not in step.needs or stage is None or self.interface.program:
                continue
            earlier = self._calls(stage, trusting)
            replaceable = task is Task.TREE or self.interface.token_format
            if trusting or not replaceable or self.results[stage.name].builds_rightly:
                calls += earlier
        return (*dict.fromkeys(calls), step)

    def given(self, calls: Sequence[Step], cases: Sequence[Case]) -> list[Input]:
        made = {each.task.value for each in calls[:-1]}
        needed = {name for each in calls for name in each.needs} - made
        known = _inputs_made(self.answer_key).setdefault(frozenset(needed), {})
        return [known.get(e) or known.setdefault(e, self._given(e, needed)) for e in cases]

    def _given(self, case: Case, needed: set[str]) -> Input:
        tokens = tree = None
        if "tokens" in needed:
            lexed = self.answer_key.tokenize(case.text)
            fields, end = self.answer_key.token_fields(
                case.text, lexed if isinstance(lexed, list) else []
            )
            tokens = fields, None if case.kind == NO_TOKENS else end
        if "tree" in needed:
            tree = [
                json.loads(self._trees.get(case.text) or self.answer_key.written_tree(case.text))
            ]
        return Input(case.text, tokens, tree, case.kind, case.effort)


@lru_cache(maxsize=2)
def _inputs_made(answer_key: AnswerKey) -> dict[frozenset[str], dict[Case, Input]]:
    """They are the same for every student."""
    return {}


def _cases_by_step(answer_key: AnswerKey, suite: Suite) -> dict[str, StepCases]:
    known = _cases_by_step_made(answer_key, suite.fingerprint)
    for name, cases in suite.cases.items():
        if name not in known or known[name].cases is not cases:
            known[name] = StepCases(cases)
    return known


@lru_cache(maxsize=4)
def _cases_by_step_made(answer_key: AnswerKey, fingerprint: str) -> dict[str, StepCases]:
    return {}


def _is_report(outcome: Outcome) -> bool:
    return outcome.value.startswith('{"dict"')


def _part(step: Step) -> str:
    if step.task is Task.TOKENS:
        return "lexer"
    return "evaluator" if "tree" in step.needs else "parser"
