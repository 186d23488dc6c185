"""Looks for one repair after another. Its budget counts work, so every machine finds the same."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice, takewhile
from operator import attrgetter

from grader.faults.clustering import Fault, cluster
from grader.judge.judge import Judge, StepResult
from grader.languages.outcomes import ErrorKind, Outcome, Status
from grader.languages.patch import Operator, Patch
from grader.languages.syntax import Code
from grader.repair.hinting import hints_for
from grader.repair.sample import Sample, credited_cases
from grader.repair.screening import TIMEOUTS, Screening
from grader.repair.versions import Repair, Version
from grader.suite.cases import Suite
from grader.suite.skills.skill_map import case_set, numbers_in

MOST_REPAIRS = 5
_WORK_FOR_A_MISTAKE, _WORK_IN_ALL = 1200, 4000
_CASES_FOR_A_UNIT_OF_WORK, _SLOW_CASES_FOR_A_UNIT = 20, 3
"""A case is slow where it starts a script anew, or has its lines counted after a hang."""
_SAMPLED = 10
_SUITES_FOR_A_MISTAKE = 4
_KEPT_OF_THE_BROKEN, _LEFT_OVER = 3, 10


class RepairSearch:
    def __init__(self, original: Version, suite: Suite, code: Code, first: Sequence[Patch]) -> None:
        """`first` are patches to try before any other."""
        self.original, self.suite, self.code, self.first = original, suite, code, first
        self.judge, self.skill_map = original.judge, original.judge.skill_map
        self.repairs: list[Repair] = []
        """Those that bring no fault of their own, or that go on to pass the whole suite."""
        self.unproved: list[Repair] = []
        """A chain that stops short of that. It shows what works, but not what is wrong."""
        self.work = self.timeouts = 0

    def run(self) -> None:
        """Adds to `repairs` as it goes, so that an error loses none that were found."""
        # What a patch makes necessary is no habit of the student's.
        isolates = self.judge.habits.isolates
        try:
            self._repair_in_turn()
            if needed := self._without_a_needless_repair():
                self.first = needed
                self._repair_in_turn()
            self._prove_apart()
        finally:
            self.judge.habits.isolates = isolates

    def _repair_in_turn(self) -> None:
        version, chain, given_up = self.original, list[Repair](), set[tuple[object, ...]]()
        while len(version.patches) < MOST_REPAIRS and self.code.statements and not self._is_spent:
            faults = (e for e in version.clustering.faults if not e.same_as)
            if not (fault := next((e for e in faults if _key(e) not in given_up), None)):
                break
            # Once one search has failed, the other mistakes are often the same one.
            repair = self._repair(version, fault, _WORK_FOR_A_MISTAKE // (1 + len(given_up)))
            if not repair:
                given_up.add(_key(fault))
                continue
            version = repair.after
            if chain and _is_one_slip((last := chain[-1]).patches[-1], repair.patches[0]):
                patches, cleared = last.patches + repair.patches, last.cleared + repair.cleared
                repair = replace(chain.pop(), patches=patches, after=version, cleared=cleared)
            chain.append(repair)
            self.repairs = list(
                takewhile(attrgetter("adds_no_mistake"), chain) if version.failures else chain
            )
            self.unproved = chain[len(self.repairs) :]

    def _without_a_needless_repair(self) -> list[Patch]:
        """The other patches, if they clear an earlier repair's fault too. That only hid it."""
        chain = [*self.repairs, *self.unproved]
        for number, repair in enumerate(chain[:-1]):
            others = [*repair.before.patches, *(e for c in chain[number + 1 :] for e in c.patches)]
            sample = Sample(repair.before, repair.fault)
            if sample.shows_lines and all(sample.passes(self.code.compile(others), sample.failing)):
                return others
        return []

    def _prove_apart(self) -> None:
        """An edit that came after an unproved one may hold without it."""
        for later in (each for each in self.unproved[1:] if each.adds_no_mistake):
            version = self.repairs[-1].after if self.repairs else self.original
            faults = (e for e in version.clustering.faults if e.identity == later.fault.identity)
            if fault := next(faults, None):
                after = self._tried(version, fault, later.patches)
                if (repair := _repair_of(later.patches, version, after, fault)).adds_no_mistake:
                    self.repairs.append(repair)

    @property
    def _is_spent(self) -> bool:
        return self.work >= _WORK_IN_ALL or self.timeouts >= TIMEOUTS

    @property
    def _is_dear(self) -> bool:
        """A script of several files starts anew for each case."""
        return self.judge.interface.is_script and len(self.judge.harness.files) > 1

    def _repair(self, version: Version, fault: Fault, work: int) -> Repair | None:
        """Of the few that get as far as the whole suite, the one that leaves fewest failures."""
        sample, best = Sample(version, fault), None
        if not sample.shows_lines or sample.failing_runs[0].error_kind is ErrorKind.NOT_IMPLEMENTED:
            return None
        # An edit that gives up on recovery ends such a loop too, and proves nothing.
        is_stuck = sample.failing_runs[0].status is Status.HUNG and fault.is_of_bad_input
        if is_stuck and self.judge.interface.recovers:
            return None
        hints = hints_for(fault, sample)
        search = Screening(self.code, version.patches, sample, hints, self.first, self._is_dear)
        search.allow(min(work, _WORK_IN_ALL - self.work))
        for patch in islice(search.promising(), _SUITES_FOR_A_MISTAKE):
            repair = self._borne_out(version, fault, patch, sample)
            if repair and (not best or _merit(repair) > _merit(best)):
                best = repair
                if not (left := repair.after.failing(fault.step.name)):
                    break
                search.must_beat(patch, sample.varied(left, _LEFT_OVER), repair.is_proof)
            if self.work + search.work >= _WORK_IN_ALL:
                break
        self.work += search.work
        self.timeouts += sample.timeouts
        if best and best.adds_no_mistake:
            # This earns no points, so it must not use up the budget for the next mistake.
            work, best = self.work, self._against_rivals(best, search)
            self.work = work
        return best

    def _against_rivals(self, repair: Repair, search: Screening) -> Repair:
        """An edit far from a slip can make up for it, as `f()[0]` does for `return (tree,)`.

        The suite cannot tell the two apart. So where a simpler edit elsewhere does as well,
        that is kept, and its line is only likely.
        """
        (patch,), sample = repair.patches, search.sample
        # One word for another is the size of a slip itself. It takes more to make up for one.
        if not patch.growth:
            return repair
        if patch.old and sample.is_run_by_failures_alone(patch.site):
            return repair
        for other in islice(search.rivals_elsewhere(patch), _SUITES_FOR_A_MISTAKE):
            rival = self._borne_out(repair.before, repair.fault, other, sample)
            if rival and _merit(rival) >= _merit(repair):
                return replace(rival, has_a_rival=True)
        return replace(
            repair, has_a_rival=sample.is_steered_around(patch, repair.after.judge.patch)
        )

    def _tried(self, before: Version, fault: Fault, patches: Sequence[Patch]) -> Version:
        every, own = (*before.patches, *patches), self.judge
        known = dict(self._beyond_reach(before, fault, patches))
        settled = self._not_worth_a_run(before)
        judge = Judge(own.answer_key, own.harness, own.habits, self.code.compile(every))
        judge.settled = settled
        clustering = cluster(self.skill_map, judge.run_suite(self.suite, known))
        for name, result in judge.results.items():
            run = (len(result.cases) - len(settled.get(name, ()))) * (name not in known)
            is_slow = settled or judge.hangs(result.calls)
            self.work += run // (_SLOW_CASES_FOR_A_UNIT if is_slow else _CASES_FOR_A_UNIT_OF_WORK)
        return Version(every, judge, clustering)

    def _borne_out(
        self, before: Version, fault: Fault, patch: Patch, sample: Sample
    ) -> Repair | None:
        after = self._tried(before, fault, [patch])
        for name, result in before.judge.results.items():
            passed = credited_cases(result) & ~self._unsure(before, after, name)
            if patch.site.only_refuses and not fault.blocks:
                # What gets through once a refusal is eased is the edit's doing.
                passed = case_set(result.right)
            if broken := passed & after.failing(name):
                if name == fault.step.name:
                    sample.passing[:0] = sample.varied(broken, _KEPT_OF_THE_BROKEN)
                return None
        is_one_of_several = _renames(patch) and after.failures < before.failures
        if not (is_one_of_several or _is_cleared(fault, before, after, partly=True)):
            return None
        if after.failures and _deletes_the_work(patch, sample):
            return None
        return _repair_of((patch,), before, after, fault)

    def _not_worth_a_run(self, before: Version) -> dict[str, dict[int, Outcome]]:
        """Where cases are dear, those that pass are sampled."""
        if not self._is_dear:
            return {}
        settled = {}
        for name, result in before.judge.results.items():
            passing = result.step_cases.sets.all & ~before.failing(name)
            with_features = self.skill_map.tables[name].cases_with.values()
            firsts = {next(numbers_in(each & passing), None) for each in with_features}
            others = (n for n in numbers_in(passing) if n not in firsts and n % _SAMPLED)
            settled[name] = {number: result.outcomes[number] for number in others}
        return settled

    def _beyond_reach(
        self, before: Version, fault: Fault, patches: Sequence[Patch]
    ) -> Iterator[tuple[str, StepResult]]:
        """The right steps ahead of the mistake's, as far as they cannot run the edited code."""
        interface = self.judge.interface
        for name, result in before.judge.results.items():
            if name == fault.step.name or interface.adapter or interface.program:
                return
            may_run = (self.code.may_run(result.step.call, each.site) for each in patches)
            if before.failing(name) or any(may_run):
                return
            yield name, result

    def _unsure(self, before: Version, after: Version, step: str) -> int:
        """Cases whose change says nothing of the edit."""
        result, table = after.judge.results[step], self.skill_map.tables[step].cases_with
        unsure = case_set(each.status is Status.NOT_RUN for each in result.outcomes)
        # A bad input may have been refused for the mistake, and now get through by another.
        blocking = {key for e in before.clustering.faults if e.blocks for key in e.keys}
        for feature, cases in table.items():
            unsure |= cases & ~result.step_cases.sets.good if feature.key in blocking else 0
        if result.isolated:
            return result.step_cases.sets.all if before.judge.results[step].isolated else 0
        return unsure


def _repair_of(patches: Sequence[Patch], before: Version, after: Version, fault: Fault) -> Repair:
    others = (
        e for e in before.clustering.faults if e is not fault and _is_cleared(e, before, after)
    )
    return Repair(tuple(patches), before, after, fault, (fault, *others))


def _merit(repair: Repair) -> tuple[bool, int]:
    return repair.adds_no_mistake, -repair.after.failures


def _deletes_the_work(patch: Patch, sample: Sample) -> bool:
    """Whether it only takes away code in which the failure arose, as `b` for `a * b` does."""
    failing = {(each.file, each.line) for each in sample.failing_runs[0].stack}
    site = patch.site
    is_there = any((site.file.name, line) in failing for line in site.extent)
    return is_there and patch.only_removes and not site.only_refuses


def _renames(patch: Patch) -> bool:
    return (
        patch.kind in (Operator.SPELLING, Operator.RAISE)
        and patch.old.isidentifier()
        and patch.new.isidentifier()
    )


def _is_one_slip(one: Patch, other: Patch) -> bool:
    """In one statement, the same wrong name in two, or two that are in each other's places."""
    is_the_same = _renames(one) and (one.old, one.new) == (other.old, other.new)
    is_a_swap = (one.old, one.new, one.site.function) == (other.new, other.old, other.site.function)
    return one.site is other.site or is_the_same or is_a_swap


def _key(fault: Fault) -> tuple[object, ...]:
    return *fault.identity, fault.keys


def _is_cleared(fault: Fault, before: Version, after: Version, partly: bool = False) -> bool:
    """Whether its cases pass, or fail for another reason that was hidden behind it."""
    name = fault.step.name
    own = fault.cases & before.failing(name)
    mended = own & ~after.failing(name)
    if not mended & credited_cases(after.judge.results[name]):
        return False
    left = [each for each in after.clustering.faults if each.step.name == name]
    if mended == own:
        return True
    blamed = {key for each in left for key in each.keys}
    if partly and len(fault.keys) > 1 and fault.keys - blamed and fault.keys & blamed:
        return True
    is_alike = any(each.identity == fault.identity for each in left)
    return not fault.keys & blamed and (fault.blocks or not is_alike)
