"""Follows one step's failing cases to the smallest input of each mistake, and names it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

from grader.diagnosis.catalogue import MISTAKES, diagnose
from grader.diagnosis.evidence import Diagnosis, Evidence
from grader.diagnosis.mistakes.other import other
from grader.diagnosis.mistakes.state_leak import state_leak
from grader.diagnosis.prober import Observation, Prober
from grader.diagnosis.shrinker import pieces, shrink
from grader.faults.clustering import STATE_LEAK, Fault
from grader.judge.judge import Judge, StepResult
from grader.languages.outcomes import Status
from grader.languages.request import Request
from grader.spec.model import Step
from grader.suite.sentences import interleave
from grader.suite.skills.skill_map import ANY_INPUT, numbers_in

_ON_BAD_INPUT_AFTER = {"left-recursion": "unchecked-token", "infinite-loop": "error-swallowed"}
_SAMPLED_PER_SYMPTOM = 60
_INVESTIGATED_PER_LEAD = 3
_INVESTIGATED_PER_STEP = 12
"""Past this, a lead gets only its first failure looked at."""
_WORK_TO_SHRINK = 200_000
_WORK_TO_NAME = 100_000
_FULL_BUDGETS = 3


@dataclass(frozen=True, eq=False)
class Cause:
    step: Step
    failure: Observation
    diagnosis: Diagnosis
    faults: tuple[Fault, ...] = ()

    def with_faults(self, more: Iterable[Fault]) -> "Cause":
        return replace(self, faults=tuple(dict.fromkeys([*self.faults, *more])))

    @property
    def is_a_missing_name(self) -> bool:
        return self.failure.outcome.status is Status.MISSING


class Lead(NamedTuple):
    """Failing cases that seem to have one cause."""

    cases: int
    faults: tuple[Fault, ...] = ()
    is_its_own: Callable[[Observation], bool] | None = None
    """Where they are known to be one mistake: whether another failure is due to it too."""

    def blames(self, key: str) -> bool:
        return any(key in each.keys for each in self.faults)


class Diagnoser:
    def __init__(self, judge: Judge, result: StepResult) -> None:
        self.shared = self.prober = Prober(judge, result)
        self.alone = Prober(judge, result.isolated) if result.isolated else self.shared
        self.found: list[Cause] = []
        self.own: list[Cause] = []
        """Those of the lead that is being followed."""
        self.lead = Lead(0)
        self.investigated = 0

    def follow(self, lead: Lead) -> None:
        """Takes the smallest failure that nothing yet explains, until none is left."""
        self.prober = self.shared if lead.blames(STATE_LEAK) else self.alone
        self.own, self.lead, failures = [], lead, self._sample(lead.cases)
        # Where nothing works, the other failures are echoes of the first.
        is_one = lead.is_its_own or lead.blames(ANY_INPUT) or lead.blames(STATE_LEAK)
        is_one = is_one or self.prober.is_of_programs
        for failure in islice(
            (e for e in failures if not self._is_known(e)), _INVESTIGATED_PER_LEAD
        ):
            self.investigated += 1
            self.own += filter(None, [self._investigate(failure)])
            if self.own and (is_one or self.investigated >= _INVESTIGATED_PER_STEP):
                break
        kept: list[Cause] = []
        for cause in sorted(self.own, key=self._rank):
            if not any(self._is_another_face(cause, earlier) for earlier in kept):
                kept.append(cause)
        self.found += (each.with_faults(lead.faults) for each in kept)
        explaining = (e for failure in failures for e in self.found if _explains(e, failure))
        if not kept and (known := next(explaining, None)):
            self.found[self.found.index(known)] = known.with_faults(lead.faults)

    def unexplained(self, cases: int) -> int:
        """Of failing cases that no fault covers."""
        seen = self.alone.observations if cases else []
        self.own = self.found
        return sum(not self._is_known(seen[number]) for number in numbers_in(cases))

    def causes(self) -> list[Cause]:
        kept: list[Cause] = []
        for cause in sorted(self.found, key=self._rank):
            if root := next((each for each in kept if _follows_from(cause, each)), None):
                kept[kept.index(root)] = root.with_faults(cause.faults)
            else:
                kept.append(cause)
        return kept

    def _rank(self, cause: Cause) -> tuple[int, bool]:
        failure, mistake = cause.failure, cause.diagnosis.mistake
        # A parser that gets no good input right has one mistake that comes before all others.
        if failure.is_good_input and not self.prober.result.good_inputs_right:
            return -1, False
        # One that goes on past an error may then go round for ever, so the error comes first.
        if not failure.is_good_input and mistake in _ON_BAD_INPUT_AFTER:
            return MISTAKES[_ON_BAD_INPUT_AFTER[mistake]].rank, True
        return MISTAKES[mistake].rank, False

    def _sample(self, cases: int) -> list[Observation]:
        """A spread of the failures, with each symptom early."""
        prober, by_symptom = self.prober, dict[object, list[Observation]]()
        failing = [
            e for e in map(prober.observations.__getitem__, numbers_in(cases)) if not e.right
        ]
        ran = [each for each in failing if each.outcome.status is not Status.NOT_RUN]
        ran = ran or [e for e in prober.ask(e.case for e in failing[:3]) if not e.right]
        if prober.is_of_programs:
            # A wrong answer tells more than the hang or the missed error that it leads to.
            ran.sort(key=lambda e: e.must_fail or e.outcome.status is Status.HUNG)
        for each in sorted(ran, key=lambda e: (not e.case.expected, not e.case.text.strip())):
            by_symptom.setdefault(each.symptom, []).append(each)
        sample = list(interleave(map(_spread, by_symptom.values())))
        for stage in prober.result.calls[:-1]:
            result = prober.judge.results[stage.name]
            if not result.builds_rightly:
                asked = Prober(prober.judge, result).ask_about(each.text for each in sample)
                sound = {each.text for each in asked if each.right}
                sample = [each for each in sample if each.text in sound]
        return sample

    def _investigate(self, failure: Observation) -> Cause | None:
        prober = self.prober
        if failure.outcome.reason == "slow":
            return Cause(prober.step, failure, other(Evidence(prober, failure)))
        if self._traced(failure).right:
            if failure.outcome.reason in ("cpu", "waiting", "steps"):
                slow = failure._replace(outcome=failure.outcome._replace(reason="slow"))
                return self._investigate(slow)
            if any(each.diagnosis.mistake == "state-leak" for each in (*self.found, *self.own)):
                return None
            return Cause(prober.step, *state_leak(prober, failure))
        # Later failures get less, so that the whole has a close bound too.
        share = 1 + self.investigated // _FULL_BUDGETS
        with prober.budget(_WORK_TO_SHRINK // share):
            shrunk = shrink(prober, failure, self._is_known, self._contains_a_cause)
        if shrunk is None:
            return None
        smallest = self._traced(shrunk)
        # Leaked state can make a smaller input fail that is right by itself.
        smallest = self._traced(failure) if smallest.right else smallest
        with prober.budget(_WORK_TO_NAME // share):
            diagnosis = diagnose(Evidence(prober, smallest))
        if smallest.outcome.reason == "steps" and diagnosis.mistake == "other":
            return self._really_slow(smallest, failure)
        return Cause(prober.step, smallest, diagnosis)

    def _really_slow(self, smallest: Observation, first: Observation) -> Cause:
        """Many lines and no loop: the input that is shown must really run out of time."""
        prober, result = self.prober, self.prober.result
        timeouts = (e for e in prober.observations if e.outcome.reason in ("cpu", "native"))
        outcome = prober.judge.run(Request(result.calls), [smallest.case])[0]
        is_slow = outcome.status is Status.HUNG
        shown = smallest._replace(outcome=outcome) if is_slow else next(timeouts, first)
        return Cause(prober.step, shown, other(Evidence(prober, shown)))

    def _traced(self, failure: Observation) -> Observation:
        traced = self.prober.record(failure.case)
        if traced.outcome.reason == "steps" and failure.outcome.status is not Status.HUNG:
            # Slow but finite: the trace is cut short, and the verdict needs a plain run.
            plain = self.prober.run([failure.case])[0]
            return plain._replace(outcome=plain.outcome._replace(trace=traced.outcome.trace))
        return traced

    def _symbols(self, seen: Observation) -> Iterator[str]:
        return (token.symbol for token in pieces(self.prober.tools, seen.text))

    def _is_known(self, failure: Observation) -> bool:
        is_explained = any(_explains(each, failure) for each in (*self.found, *self.own))
        is_another_s = self.lead.is_its_own and not self.lead.is_its_own(failure)
        return is_explained or is_another_s or self._contains_a_cause(failure)

    def _contains_a_cause(self, failure: Observation) -> bool:
        """For mistakes that have no better test of what they explain."""
        # In an evaluator, a wrong value can make any use of it crash or explode.
        spreads = "tree" in self.prober.step.needs
        for cause in self.own:
            untested = not cause.diagnosis.explains and cause.diagnosis.mistake != "state-leak"
            is_alike = cause.failure.symptom == failure.symptom
            if untested and (is_alike or spreads):
                larger = self._symbols(failure)
                contains_it = all(symbol in larger for symbol in self._symbols(cause.failure))
                ends_badly = failure.outcome.status in (Status.CRASHED, Status.HUNG)
                if contains_it or (is_alike and ends_badly):
                    return True
        return False

    def _is_another_face(self, cause: Cause, root: Cause) -> bool:
        """For two causes of one lead."""
        if _follows_from(cause, root):
            return True
        if cause.diagnosis.mistake != "other":
            return False
        # An unnamed failure stands by itself only if it involves a different part of the grammar.
        oracle = self.prober.judge.assignment.oracle
        everywhere = set(oracle.analysis.shortest[oracle.grammar.start])
        own, roots = (set(self._symbols(each.failure)) - everywhere for each in (cause, root))
        if cause.failure.outcome.status is not Status.CRASHED:
            return not roots or bool(own & roots)
        same_error = cause.failure.outcome.error == root.failure.outcome.error
        return same_error and (not roots or bool(own & roots))


def _explains(cause: Cause, failure: Observation) -> bool:
    return bool(cause.diagnosis.explains and cause.diagnosis.explains(failure))


def _follows_from(cause: Cause, root: Cause) -> bool:
    if _explains(root, cause.failure):
        return True
    goes_past_errors = root.diagnosis.mistake in ("error-swallowed", "unchecked-token")
    if goes_past_errors and cause.diagnosis.mistake == "left-recursion":
        return not cause.failure.is_good_input
    return bool(cause.diagnosis.place) and cause.diagnosis.place == root.diagnosis.place


def _spread(failures: Sequence[Observation]) -> list[Observation]:
    """The shortest, and some of every greater length."""
    half = _SAMPLED_PER_SYMPTOM // 2
    return [*failures[:half], *failures[half :: len(failures) // half + 1]]


def first_failure_as_cause(judge: Judge) -> Cause:
    """For when nothing more can be said: lost marks always come with a case."""
    step, failure = next(
        (result.step, Observation(case, outcome, right))
        for result in judge.results.values()
        for case, outcome, right in zip(result.cases, result.outcomes, result.right, strict=True)
        if not right and outcome.status is not Status.NOT_RUN
    )
    message, next_step = "This is the first case that fails.", "Follow your code on this input."
    return Cause(step, failure, Diagnosis("other", message, next_step))
