"""Looks for one mend after another. Its budget counts work, so every machine finds the same."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice, takewhile
from operator import attrgetter

from grader.mending.bench import Bench, credited_cases
from grader.mending.clues import Clues
from grader.mending.edits.model import Edit, Kind
from grader.mending.program import Program, read_files
from grader.mending.reach import may_run
from grader.mending.screening import TIMEOUTS, Screening
from grader.mending.side_effects import SideEffects
from grader.mending.versions import Mend, Version
from grader.mending.vocabulary import Vocabulary
from grader.runner.outcomes import Outcome, Status
from grader.suite.cases import Case, Suite
from grader.suite.skills.model import SkillMap, case_set, numbers_in
from grader.trial.charges import STATE_LEAK, Charge, Ledger, find_charges
from grader.trial.trial import Attempt, Trial

MOST_MENDS = 5
_WORK_FOR_A_MISTAKE, _WORK_IN_ALL = 1200, 4000
_CASES_FOR_A_UNIT_OF_WORK, _SLOW_CASES_FOR_A_UNIT = 20, 3
"""A case is slow where it starts a script anew, or has its lines counted after a hang."""
_SAMPLED = 10
_SUITES_FOR_A_MISTAKE = 4
_KEPT_OF_THE_BROKEN, _LEFT_OVER = 3, 10


@dataclass
class Mender:
    original: Trial
    suite: Suite
    skill_map: SkillMap
    files: Sequence[str]
    hints: Sequence[Edit] = ()
    """Edits to try first."""
    mends: list[Mend] = field(default_factory=list, init=False)
    """Those that bring no mistake of their own, or that go on to pass the whole suite."""
    unproved: list[Mend] = field(default_factory=list, init=False)
    """A chain that stops short of passing the suite. It shows what works, but not what is wrong."""
    work: int = field(default=0, init=False)
    timeouts: int = field(default=0, init=False)

    @cached_property
    def words(self) -> Vocabulary:
        files = read_files(self.original.runner.submission, self.files)
        return Vocabulary(files, self.original.interface.rejection)

    @cached_property
    def guard(self) -> SideEffects:
        return SideEffects(self.words.files, self.original.assignment.requires)

    def unmended(self, ledger: Ledger) -> Version:
        return Version(Program(self.original.runner.scratch.work), self.original, ledger)

    def search(self, version: Version) -> None:
        """Adds to `mends` as it goes, so that a fault loses none that were found."""
        runner = self.original.runner
        # What an edit does must not count against the student.
        breaches, isolates = dict(runner.breaches), runner.isolates
        try:
            self._mend_in_turn(version)
            if needed := self._without_a_needless_mend():
                self.hints = needed
                self._mend_in_turn(version)
            self._prove_apart(version)
        finally:
            runner.breaches, runner.isolates = breaches, isolates

    def _mend_in_turn(self, version: Version) -> None:
        runner, chain, given_up = self.original.runner, list[Mend](), set[tuple[object, ...]]()
        while len(version.program.edits) < MOST_MENDS and self.words.sites and not self._is_spent:
            charges = (e for e in version.ledger.charges if not e.echo_of)
            if not (charge := next((e for e in charges if _key(e) not in given_up), None)):
                break
            # Once one search has failed, the other mistakes are often the same one.
            with runner.patched(version.program.patches):
                mend = self._mend(version, charge, _WORK_FOR_A_MISTAKE // (1 + len(given_up)))
            if not mend:
                given_up.add(_key(charge))
                continue
            version = mend.after
            if chain and _is_one_slip((last := chain[-1]).edits[-1], mend.edits[0]):
                edits, cleared = last.edits + mend.edits, last.cleared + mend.cleared
                mend = replace(chain.pop(), edits=edits, after=version, cleared=cleared)
            chain.append(mend)
            self.mends = list(
                takewhile(attrgetter("adds_no_mistake"), chain) if version.failures else chain
            )
            self.unproved = chain[len(self.mends) :]

    def _without_a_needless_mend(self) -> list[Edit]:
        """The other edits, if they clear an earlier mend's mistake too. It only steered around."""
        chain, runner = [*self.mends, *self.unproved], self.original.runner
        for number, mend in enumerate(chain[:-1]):
            later = [edit for each in chain[number + 1 :] for edit in each.edits]
            bench, program = self.bench(mend.before, mend.charge), mend.before.program
            with runner.patched(program.patches):
                is_traced = bench.shows_lines
            patches = program.with_edits(later).patches
            if is_traced and patches and all(bench.passes(patches, bench.failing)):
                return [*program.edits, *later]
        return []

    def _prove_apart(self, original: Version) -> None:
        """An edit that came after an unproved one may hold without it."""
        for later in (each for each in self.unproved[1:] if each.adds_no_mistake):
            version = self.mends[-1].after if self.mends else original
            charges = (e for e in version.ledger.charges if e.identity == later.charge.identity)
            if charge := next(charges, None):
                after = self._tried(version, charge, later.edits)
                if (mend := _mend_of(later.edits, version, after, charge)).adds_no_mistake:
                    self.mends.append(mend)

    @property
    def _is_spent(self) -> bool:
        return self.work >= _WORK_IN_ALL or self.timeouts >= TIMEOUTS

    @property
    def _is_dear(self) -> bool:
        """A script of several files starts anew for each case."""
        return self.original.interface.is_script and len(self.files) > 1

    def bench(self, version: Version, charge: Charge, first: Case | None = None) -> Bench:
        name, leaks = charge.step.name, STATE_LEAK in charge.keys
        attempt, table = version.trial.attempts[name], self.skill_map.tables[name]
        is_dirty = bool(attempt.isolated)
        attempt = attempt if leaks else attempt.isolated or attempt
        cases = charge.cases & version.failing(name)
        cases = cases & case_set(e.status is not Status.NOT_RUN for e in attempt.outcomes) or cases
        others = {
            key for e in version.ledger.charges if e.identity != charge.identity for key in e.keys
        }
        alone = cases
        for trait, having in table.cases_with.items():
            # Those that another mistake may spoil too would make a true mend look partial.
            if trait.key in others - charge.keys and alone & ~having:
                alone &= ~having
        return Bench(version.trial, attempt, table, alone, is_dirty, first)

    def clues(self, bench: Bench, charge: Charge) -> Clues:
        runs = list(zip(bench.failing, bench.failing_runs, strict=False))
        return Clues(self.words, self.original.answer_key, charge, runs, bench.traced_passing)

    def _mend(self, version: Version, charge: Charge, work: int) -> Mend | None:
        """Of the few that get as far as the whole suite, the one that leaves fewest failures."""
        bench, best = self.bench(version, charge), None
        if not bench.shows_lines or bench.failing_runs[0].error == "NotImplementedError":
            return None
        # An edit that gives up on recovery ends such a loop too, and proves nothing.
        is_stuck = bench.failing_runs[0].status is Status.HUNG and charge.is_of_bad_input
        if is_stuck and self.original.interface.recovers:
            return None
        clues = self.clues(bench, charge)
        search = Screening(version.program, bench, clues, self.hints, self._is_dear, self.guard)
        search.allow(min(work, _WORK_IN_ALL - self.work))
        for edit in islice(search.promising(), _SUITES_FOR_A_MISTAKE):
            mend = self._borne_out(version, charge, edit, bench)
            if mend and (not best or _merit(mend) > _merit(best)):
                best = mend
                if not (left := mend.after.failing(charge.step.name)):
                    break
                search.must_beat(edit, bench.varied(left, _LEFT_OVER), mend.is_proof)
            if self.work + search.work >= _WORK_IN_ALL:
                break
        self.work += search.work
        self.timeouts += bench.timeouts
        if best and (best.adds_no_mistake):
            # This earns no points, so it must not use up the budget for the next mistake.
            work, best = self.work, self._against_rivals(best, search)
            self.work = work
        return best

    def _against_rivals(self, mend: Mend, search: Screening) -> Mend:
        """An edit far from a slip can make up for it, as `f()[0]` does for `return (tree,)`.

        The suite cannot tell the two apart. So where a simpler edit elsewhere does as well,
        that is kept, and its line is only likely.
        """
        (edit,), bench = mend.edits, search.bench
        # One word for another is the size of a slip itself. It takes more to make up for one.
        if not edit.growth:
            return mend
        if edit.old and bench.is_run_by_failures_alone(edit.site):
            return mend
        for other in islice(search.rivals_elsewhere(edit), _SUITES_FOR_A_MISTAKE):
            rival = self._borne_out(mend.before, mend.charge, other, bench)
            if rival and _merit(rival) >= _merit(mend):
                return replace(rival, has_a_rival=True)
        return replace(mend, has_a_rival=bench.is_steered_around(edit, mend.after.program.patches))

    def _tried(self, before: Version, charge: Charge, edits: Sequence[Edit]) -> Version:
        program, runner = before.program.with_edits(edits), self.original.runner
        known = dict(self._beyond_reach(before, charge, edits))
        settled = self._not_worth_a_run(before)
        with runner.patched(program.patches):
            trial = Trial(self.original.answer_key, runner)
            trial.settled = settled
            ledger = find_charges(self.skill_map, trial.run_suite(self.suite, known))
        for name, attempt in trial.attempts.items():
            run = (len(attempt.cases) - len(settled.get(name, ()))) * (name not in known)
            is_slow = settled or trial.hangs(attempt.calls)
            self.work += run // (_SLOW_CASES_FOR_A_UNIT if is_slow else _CASES_FOR_A_UNIT_OF_WORK)
        return Version(program, trial, ledger)

    def _borne_out(self, before: Version, charge: Charge, edit: Edit, bench: Bench) -> Mend | None:
        after = self._tried(before, charge, [edit])
        for name, attempt in before.trial.attempts.items():
            passed = credited_cases(attempt) & ~self._unsure(before, after, name)
            if edit.site.only_refuses and not charge.blocks:
                # What gets through once a refusal is eased is the edit's doing.
                passed = case_set(attempt.right)
            if broken := passed & after.failing(name):
                if name == charge.step.name:
                    bench.passing[:0] = bench.varied(broken, _KEPT_OF_THE_BROKEN)
                return None
        is_one_of_several = _renames(edit) and after.failures < before.failures
        if not (is_one_of_several or _is_cleared(charge, before, after, partly=True)):
            return None
        if after.failures and _deletes_the_work(edit, bench):
            return None
        return _mend_of((edit,), before, after, charge)

    def _not_worth_a_run(self, before: Version) -> dict[str, dict[int, Outcome]]:
        """Where cases are dear, those that pass are sampled."""
        if not self._is_dear:
            return {}
        settled = {}
        for name, attempt in before.trial.attempts.items():
            passing = attempt.step_cases.sets.all & ~before.failing(name)
            with_traits = self.skill_map.tables[name].cases_with.values()
            firsts = {next(numbers_in(each & passing), None) for each in with_traits}
            others = (n for n in numbers_in(passing) if n not in firsts and n % _SAMPLED)
            settled[name] = {number: attempt.outcomes[number] for number in others}
        return settled

    def _beyond_reach(
        self, before: Version, charge: Charge, edits: Sequence[Edit]
    ) -> Iterator[tuple[str, Attempt]]:
        """The right steps ahead of the mistake's, as far as they cannot run the edited code."""
        interface = self.original.interface
        for name, attempt in before.trial.attempts.items():
            if name == charge.step.name or interface.adapter or interface.program:
                return
            call, files = attempt.step.call, self.words.files
            if before.failing(name) or any(may_run(call, each.site, files) for each in edits):
                return
            yield name, attempt

    def _unsure(self, before: Version, after: Version, step: str) -> int:
        """Cases whose change says nothing of the edit."""
        attempt, table = after.trial.attempts[step], self.skill_map.tables[step].cases_with
        unsure = case_set(each.status is Status.NOT_RUN for each in attempt.outcomes)
        # A bad input may have been refused for the mistake, and now get through by another.
        blocking = {key for e in before.ledger.charges if e.blocks for key in e.keys}
        for trait, cases in table.items():
            unsure |= cases & ~attempt.step_cases.sets.good if trait.key in blocking else 0
        if attempt.isolated:
            return attempt.step_cases.sets.all if before.trial.attempts[step].isolated else 0
        return unsure


def _mend_of(edits: Sequence[Edit], before: Version, after: Version, charge: Charge) -> Mend:
    others = (e for e in before.ledger.charges if e is not charge and _is_cleared(e, before, after))
    return Mend(tuple(edits), before, after, charge, (charge, *others))


def _merit(mend: Mend) -> tuple[bool, int]:
    return mend.adds_no_mistake, -mend.after.failures


def _deletes_the_work(edit: Edit, bench: Bench) -> bool:
    """Whether it only takes away code in which the failure arose, as `b` for `a * b` does."""
    failing = {(each.file, each.line) for each in bench.failing_runs[0].stack}
    site = edit.site
    spanned = range(site.node.lineno, (site.node.end_lineno or 0) + 1)
    is_there = any((site.file.name, line) in failing for line in spanned)
    return is_there and edit.only_removes and not site.only_refuses


def _renames(edit: Edit) -> bool:
    return (
        edit.kind in (Kind.SPELLING, Kind.RAISE)
        and edit.old.isidentifier()
        and edit.new.isidentifier()
    )


def _is_one_slip(one: Edit, other: Edit) -> bool:
    """In one statement, the same wrong name in two, or two that are in each other's places."""
    is_the_same = _renames(one) and (one.old, one.new) == (other.old, other.new)
    is_a_swap = (one.old, one.new, one.site.function) == (other.new, other.old, other.site.function)
    return one.site is other.site or is_the_same or is_a_swap


def _key(charge: Charge) -> tuple[object, ...]:
    return *charge.identity, charge.keys


def _is_cleared(charge: Charge, before: Version, after: Version, partly: bool = False) -> bool:
    """Whether its cases pass, or fail for another reason that was hidden behind it."""
    name = charge.step.name
    own = charge.cases & before.failing(name)
    mended = own & ~after.failing(name)
    if not mended & credited_cases(after.trial.attempts[name]):
        return False
    left = [each for each in after.ledger.charges if each.step.name == name]
    if mended == own:
        return True
    blamed = {key for each in left for key in each.keys}
    if partly and len(charge.keys) > 1 and charge.keys - blamed and charge.keys & blamed:
        return True
    is_alike = any(each.identity == charge.identity for each in left)
    return not charge.keys & blamed and (charge.blocks or not is_alike)
