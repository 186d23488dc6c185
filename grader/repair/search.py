"""Looks for one mend after another. Its budget counts work, so every machine finds the same."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice, takewhile
from operator import attrgetter

from grader.faults.clustering import STATE_LEAK, Clustering, Fault, cluster
from grader.judge.judge import Judge, StepResult
from grader.languages.outcomes import Outcome, Status
from grader.languages.patch import Operator, Patch
from grader.languages.python.call_graph import may_run
from grader.languages.python.ingredients import Ingredients
from grader.languages.python.patched_code import PatchedCode, read_files
from grader.languages.python.side_effects import SideEffects
from grader.repair.hints import Hints
from grader.repair.sample import Sample, credited_cases
from grader.repair.screening import TIMEOUTS, Screening
from grader.repair.versions import Repair, Version
from grader.suite.cases import Case, Suite
from grader.suite.skills.skill_map import SkillMap, case_set, numbers_in

MOST_REPAIRS = 5
_WORK_FOR_A_MISTAKE, _WORK_IN_ALL = 1200, 4000
_CASES_FOR_A_UNIT_OF_WORK, _SLOW_CASES_FOR_A_UNIT = 20, 3
"""A case is slow where it starts a script anew, or has its lines counted after a hang."""
_SAMPLED = 10
_SUITES_FOR_A_MISTAKE = 4
_KEPT_OF_THE_BROKEN, _LEFT_OVER = 3, 10


@dataclass
class RepairSearch:
    original: Judge
    suite: Suite
    skill_map: SkillMap
    files: Sequence[str]
    first: Sequence[Patch] = ()
    """Edits to try first."""
    repairs: list[Repair] = field(default_factory=list, init=False)
    """Those that bring no mistake of their own, or that go on to pass the whole suite."""
    unproved: list[Repair] = field(default_factory=list, init=False)
    """A chain that stops short of passing the suite. It shows what works, but not what is wrong."""
    work: int = field(default=0, init=False)
    timeouts: int = field(default=0, init=False)

    @cached_property
    def words(self) -> Ingredients:
        files = read_files(self.original.harness.submission, self.files)
        return Ingredients(files, self.original.interface.rejection)

    @cached_property
    def guard(self) -> SideEffects:
        return SideEffects(self.words.files, self.original.assignment.requires)

    def unmended(self, clustering: Clustering) -> Version:
        return Version(PatchedCode(self.original.harness.scratch.work), self.original, clustering)

    def search(self, version: Version) -> None:
        """Adds to `repairs` as it goes, so that a fault loses none that were found."""
        harness = self.original.harness
        # What an edit does must not count against the student.
        breaches, isolates = dict(harness.breaches), harness.isolates
        try:
            self._repair_in_turn(version)
            if needed := self._without_a_needless_repair():
                self.first = needed
                self._repair_in_turn(version)
            self._prove_apart(version)
        finally:
            harness.breaches, harness.isolates = breaches, isolates

    def _repair_in_turn(self, version: Version) -> None:
        harness, chain, given_up = self.original.harness, list[Repair](), set[tuple[object, ...]]()
        while (
            len(version.program.patches) < MOST_REPAIRS and self.words.sites and not self._is_spent
        ):
            faults = (e for e in version.clustering.faults if not e.same_as)
            if not (fault := next((e for e in faults if _key(e) not in given_up), None)):
                break
            # Once one search has failed, the other mistakes are often the same one.
            with harness.patched(version.program.compiled):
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
        """The other edits, if they clear an earlier mend's mistake too. It only steered around."""
        chain, harness = [*self.repairs, *self.unproved], self.original.harness
        for number, repair in enumerate(chain[:-1]):
            later = [patch for each in chain[number + 1 :] for patch in each.patches]
            sample, program = self.sample(repair.before, repair.fault), repair.before.program
            with harness.patched(program.compiled):
                is_traced = sample.shows_lines
            compiled = program.with_patches(later).compiled
            if is_traced and compiled and all(sample.passes(compiled, sample.failing)):
                return [*program.patches, *later]
        return []

    def _prove_apart(self, original: Version) -> None:
        """An edit that came after an unproved one may hold without it."""
        for later in (each for each in self.unproved[1:] if each.adds_no_mistake):
            version = self.repairs[-1].after if self.repairs else original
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
        return self.original.interface.is_script and len(self.files) > 1

    def sample(self, version: Version, fault: Fault, first: Case | None = None) -> Sample:
        name, leaks = fault.step.name, STATE_LEAK in fault.keys
        result, table = version.judge.results[name], self.skill_map.tables[name]
        is_dirty = bool(result.isolated)
        result = result if leaks else result.isolated or result
        cases = fault.cases & version.failing(name)
        cases = cases & case_set(e.status is not Status.NOT_RUN for e in result.outcomes) or cases
        others = {
            key for e in version.clustering.faults if e.identity != fault.identity for key in e.keys
        }
        alone = cases
        for feature, having in table.cases_with.items():
            # Those that another mistake may spoil too would make a true mend look partial.
            if feature.key in others - fault.keys and alone & ~having:
                alone &= ~having
        return Sample(version.judge, result, table, alone, is_dirty, first)

    def hints(self, sample: Sample, fault: Fault) -> Hints:
        runs = list(zip(sample.failing, sample.failing_runs, strict=False))
        return Hints(self.words, self.original.answer_key, fault, runs, sample.traced_passing)

    def _repair(self, version: Version, fault: Fault, work: int) -> Repair | None:
        """Of the few that get as far as the whole suite, the one that leaves fewest failures."""
        sample, best = self.sample(version, fault), None
        if not sample.shows_lines or sample.failing_runs[0].error == "NotImplementedError":
            return None
        # An edit that gives up on recovery ends such a loop too, and proves nothing.
        is_stuck = sample.failing_runs[0].status is Status.HUNG and fault.is_of_bad_input
        if is_stuck and self.original.interface.recovers:
            return None
        hints = self.hints(sample, fault)
        search = Screening(version.program, sample, hints, self.first, self._is_dear, self.guard)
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
        if best and (best.adds_no_mistake):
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
            repair, has_a_rival=sample.is_steered_around(patch, repair.after.program.compiled)
        )

    def _tried(self, before: Version, fault: Fault, patches: Sequence[Patch]) -> Version:
        program, harness = before.program.with_patches(patches), self.original.harness
        known = dict(self._beyond_reach(before, fault, patches))
        settled = self._not_worth_a_run(before)
        with harness.patched(program.compiled):
            judge = Judge(self.original.answer_key, harness)
            judge.settled = settled
            clustering = cluster(self.skill_map, judge.run_suite(self.suite, known))
        for name, result in judge.results.items():
            run = (len(result.cases) - len(settled.get(name, ()))) * (name not in known)
            is_slow = settled or judge.hangs(result.calls)
            self.work += run // (_SLOW_CASES_FOR_A_UNIT if is_slow else _CASES_FOR_A_UNIT_OF_WORK)
        return Version(program, judge, clustering)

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
        interface = self.original.interface
        for name, result in before.judge.results.items():
            if name == fault.step.name or interface.adapter or interface.program:
                return
            call, files = result.step.call, self.words.files
            if before.failing(name) or any(may_run(call, each.site, files) for each in patches):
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
    spanned = range(site.node.lineno, (site.node.end_lineno or 0) + 1)
    is_there = any((site.file.name, line) in failing for line in spanned)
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
