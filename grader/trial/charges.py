"""Charges each failing case to one skill, the most basic that explains it."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from grader.runner.outcomes import Outcome, Status
from grader.spec.model import Step, Task
from grader.suite.skills.model import (
    ANY_INPUT,
    ASSOCIATIVITY,
    BASIC,
    CONTEXT,
    DETAIL,
    ERROR_SITE,
    EXPRESSIONS,
    LONG_INPUT,
    MUST_FAIL,
    Skill,
    SkillMap,
    Trait,
    case_set,
    numbers_in,
)
from grader.trial.blaming import Blame, blame_bad_inputs, blame_good_inputs, without_echoes
from grader.trial.comparing import is_acceptance
from grader.trial.patience import WOULD_HANG
from grader.trial.trial import Attempt

_ORDER = (
    *(Task.TOKENS, Task.HELPER, Task.TREE, Task.PRODUCTIONS, Task.VALUE, Task.ACCEPTS),
    *(Task.RULE, Task.ERRORS),
)
_BROAD = 20
_EXPLAINED = 1.5
"""A known mistake may fail many long inputs without casting doubt on all that passes."""
_FEW = 7.5
"""Code that passes under a tenth of the inputs for which it has every part is doubted."""
_TELLING = 0.1
_SMALLEST_BUFFER = 30
_NEARLY_ALL = 0.75
STATE_LEAK = "state leak"


@dataclass(frozen=True, eq=False)
class Charge:
    """One mistake, as far as behaviour shows."""

    step: Step
    skill: Skill
    site: str
    """Tells apart two slips that let the same kind of bad input through."""
    keys: frozenset[str]
    """Of the traits that are blamed."""
    cases: int
    """The failing cases that it explains, a bit for each."""
    blocks: bool
    is_of_bad_input: bool = False
    echo_of: "Charge | None" = None
    """The same mistake, where a rule's function shows it again."""

    @property
    def identity(self) -> tuple[str, str, str]:
        return self.step.name, self.skill.id, self.site


@dataclass
class Ledger:
    """All that the cases show of the skills."""

    charges: list[Charge] = field(default_factory=list)
    reached: dict[str, set[str]] = field(default_factory=lambda: defaultdict(set))
    """By skill: the parts that are seen to work."""
    passing_share: dict[str, float] = field(default_factory=dict)
    """By skill, for those on bad input."""
    sound_share: dict[str, float] = field(default_factory=dict)
    """By step: how many pass, of the good inputs that need nothing broken."""
    working_share: dict[str, float] = field(default_factory=dict)
    """By step: how many of the tokens or productions are seen to work."""
    accepting: set[str] = field(default_factory=set)
    """The steps that accept every good input, whatever they make of it."""
    failed: Counter[str] = field(default_factory=Counter)
    """By check: the cases that were run, failed, and are not another check's to answer for."""
    stragglers: dict[str, int] = field(default_factory=dict)
    """By step: failing random cases that no charge covers."""


def find_charges(skill_map: SkillMap, attempts: Mapping[str, Attempt]) -> Ledger:
    ledger, blamed = Ledger(), dict[str, tuple[Blame, Charge | None]]()
    for attempt in sorted(attempts.values(), key=lambda each: _ORDER.index(each.step.task)):
        charges = _StepCharges(skill_map, attempt.isolated or attempt, ledger, blamed)
        charges.settle()
        if attempt.isolated:
            charges.charge_for_leak(attempt)
    return ledger


def skill_for(trait: Trait, skills: list[Skill]) -> Skill:
    """Of one check's `skills`, the one that covers the trait."""
    named = (each for each in skills if each.id == trait.skill)
    return next(named, None) or next((e for e in skills if trait.part in e.parts), skills[0])


class _StepCharges:
    def __init__(
        self,
        skill_map: SkillMap,
        attempt: Attempt,
        ledger: Ledger,
        blamed: dict[str, tuple[Blame, Charge | None]],
    ) -> None:
        self.attempt, self.step, self.ledger, self.blamed = attempt, attempt.step, ledger, blamed
        self.skill_map, self.table = skill_map, skill_map.tables[attempt.step.name].cases_with
        self.sets = attempt.step_cases.sets
        self.right = 0 if attempt.ignores_its_input else case_set(attempt.right)
        self.ran = self.judged = self.sets.all
        if self.right != self.sets.all:
            outcomes = attempt.outcomes
            self.ran = case_set(each.status is not Status.NOT_RUN for each in outcomes)
            self.judged = self.ran | case_set(each is WOULD_HANG for each in outcomes)
        self.own_keys: set[str] = set()

    def settle(self) -> None:
        if self.step.task is Task.ERRORS:
            self._bad_inputs(self.sets.all, self.step.name)
            return
        self._good_inputs()
        if bad := self.sets.all & ~self.sets.good:
            self._bad_inputs(bad, self.step.check_name(rejects=True))

    def charge_for_leak(self, shared: Attempt) -> None:
        """`shared` is the same step, with all its cases in one copy of the submission."""
        failing = ~case_set(shared.right) & (self.right | ~self.ran) & self.sets.all
        check = self.step.check_name(rejects=not failing & self.sets.good)
        is_known = any(STATE_LEAK in each.keys for each in self.ledger.charges)
        if (skills := self._skills(check)) and failing and not is_known:
            keys = frozenset([STATE_LEAK])
            self.ledger.charges.append(
                Charge(self.step, skills[0], STATE_LEAK, keys, failing, False)
            )
            self.ledger.failed[check] += failing.bit_count()

    def _skills(self, check: str) -> list[Skill]:
        return [each for each in self.skill_map.skills if each.check == check]

    def _runs_the_code_of(self, trait: Trait) -> bool:
        calls = self.attempt.calls
        if trait.key in self.own_keys:
            return True
        if trait.is_lexical:
            return any("text" in each.needs for each in calls)
        return any(each.parses or each.task in (Task.RULE, Task.ERRORS) for each in calls)

    def _known(self) -> tuple[int, int]:
        """The cases that a mistake found earlier blocks, and those that it may spoil."""
        blocked = spoilt = 0
        for trait, cases in self.table.items():
            if trait.key in self.blamed and self._runs_the_code_of(trait):
                blocks = self.blamed[trait.key][0].blocks
                blocked |= cases if blocks else 0
                is_rare = 2 * cases.bit_count() < self.sets.all.bit_count()
                spoilt |= cases if blocks or is_rare or trait.level == ERROR_SITE else 0
        return blocked, spoilt

    def _good_inputs(self) -> None:
        good, skills = self.sets.good, self._skills(self.step.name)
        blocked, spoilt = self._known()
        judged = self.judged & good & ~blocked & (self.right | ~spoilt)
        if self.step.task is Task.RULE and skills:
            self._echoes(skills[0], self.judged & good & ~self.right)
        failing, passing = judged & ~self.right, good & self.right
        suspects = {
            trait: cases
            for trait, cases in self.table.items()
            if trait.level in (BASIC, DETAIL) and not (trait.is_narrow and failing & ~cases)
        }
        dead = (cases for e, cases in suspects.items() if e.level == BASIC and not cases & passing)
        written = judged & ~_union(dead)
        found = list(
            blame_good_inputs(
                suspects, judged & self.sets.steady, failing & self.sets.steady, passing
            )
        )
        if too_long := self._past_a_buffer(judged, failing):
            suspects[LONG_INPUT], found = too_long, [Blame(LONG_INPUT, failing, False)]
        rest, is_seen = failing & ~_union(suspects[each.trait] for each in found), bool(found)
        if self._runs_programs:
            found = without_echoes(found, suspects, judged & self.ran, failing)
        if rest and not found and not self.judged & good & ~self.right & ~failing:
            found = [next(blame_good_inputs(suspects, judged, rest, passing))._replace(cases=rest)]
        elif rest:
            self.ledger.stragglers[self.step.name] = rest & self.ran
        for blame in found:
            self._charge(blame, self._skill_on_good_input(blame, skills) if skills else None)
        self.ledger.failed[self.step.name] += (failing & self.ran).bit_count()
        judged &= ~_union(suspects[each.trait] for each in found if each.blocks)
        self._note_reached(suspects, skills, judged & passing)
        parts = {each.part for each in suspects if each.level == BASIC}
        working = {each.part for each, cases in suspects.items() if cases & judged & passing}
        if self._is_all_accepted():
            self.ledger.accepting.add(self.step.name)
        self.ledger.working_share[self.step.name] = len(parts & working) / (len(parts) or 1)
        self.ledger.sound_share[self.step.name] = min(
            self._sound_share(suspects, found, judged) * (_EXPLAINED if is_seen else 1),
            _share(passing, written) * _FEW,
        )

    def _past_a_buffer(self, judged: int, failing: int) -> int:
        """The cases from the first failure on, if length alone tells them from those that pass."""
        if not failing & self.table.get(LONG_INPUT, 0):
            return 0
        first = next(numbers_in(failing))
        longer = judged >> first << first
        is_long = len(self.attempt.cases[first].text) >= _SMALLEST_BUFFER
        return longer if is_long and _share(failing, longer) >= _NEARLY_ALL else 0

    def _sound_share(self, suspects: Mapping[Trait, int], found: list[Blame], judged: int) -> float:
        """Answers that are looked up fail on the cases that a student cannot know."""
        steady = self.sets.steady
        blamed = (suspects[each.trait] for each in found)
        telling = (e for e in blamed if _share(~self.right, e & steady & self.ran) > _TELLING)
        random = judged & ~steady & ~_union(telling)
        unknown = [judged & self.sets.private, *[random] * (random.bit_count() >= _BROAD)]
        return min(_share(self.right, each) for each in (judged, *unknown))

    def _skill_on_good_input(self, blame: Blame, skills: list[Skill]) -> Skill:
        if MUST_FAIL in self.table and not blame.cases & self.ran & ~self.table[MUST_FAIL]:
            return skill_for(MUST_FAIL, skills)
        first = self.attempt.outcomes[next(numbers_in(blame.cases & self.ran or blame.cases))]
        if wanted := self._grouping_of(blame.trait):
            grouping = [each for each in skills if each.id == wanted]
            if grouping and is_acceptance(self.step, first):
                return grouping[0]
        if self._runs_programs and first.status is not Status.REJECTED:
            return skill_for(self._meaning_of(blame), skills)
        return skill_for(blame.trait, skills)

    def _grouping_of(self, trait: Trait) -> str:
        """A loop of operators goes round again in just the cases that have a chain of them."""
        if trait.grouping or trait.level != DETAIL:
            return trait.grouping
        cases = self.table[trait]
        alike = (e for e, own in self.table.items() if e.part == trait.part and own == cases)
        return ASSOCIATIVITY if any(each.grouping == ASSOCIATIVITY for each in alike) else ""

    @property
    def _runs_programs(self) -> bool:
        return self.step.runs and self.attempt.step_cases.run_rules.is_strict

    def _meaning_of(self, blame: Blame) -> Trait:
        """Where one call parses and runs, a program that is parsed fails in what it does."""
        if blame.trait.is_of_meaning or not self.step.parses:
            return blame.trait
        shared = [e for e in self.table if e.is_of_meaning and not blame.cases & ~self.table[e]]
        # A misread token fails in the simplest programs too, which rest on no idea.
        if blame.trait.is_lexical and not any(each.key.startswith("shows ") for each in shared):
            return blame.trait
        usual = blame.trait._replace(skill=EXPRESSIONS)
        return min(shared, key=lambda each: self.table[each].bit_count(), default=usual)

    def _note_reached(self, traits: Mapping[Trait, int], skills: list[Skill], passing: int) -> None:
        for trait, cases in traits.items():
            if cases & passing and skills:
                self.ledger.reached[skill_for(trait, skills).id].add(trait.part)
                if trait.grouping:
                    self.ledger.reached[trait.grouping].add(trait.grouping)

    def _echoes(self, skill: Skill, failing: int) -> None:
        """A rule's own check cannot pass while a production of that rule is wrong."""
        for trait, cases in self.table.items():
            _, charge = self.blamed.get(trait.key, (None, None))
            is_own = trait.level != CONTEXT and trait.part in skill.parts and trait.part != skill.id
            if charge and is_own and cases & failing:
                echo = replace(charge, step=self.step, skill=skill, cases=cases & failing)
                self.ledger.charges.append(replace(echo, site="", echo_of=charge))
                self.ledger.failed[self.step.name] += (cases & failing & self.ran).bit_count()
                return

    def _bad_inputs(self, bad: int, check: str) -> None:
        skills, sites = self._skills(check), {}
        judged = bad & self.judged & self._near_an_accepted_input()
        # Code that gives one answer to everything has yet to have a mistake on bad input.
        failing = 0 if self.attempt.ignores_its_input and self.sets.good else judged & ~self.right
        if failing:
            failing &= ~self._known()[1] & ~self._spoilt_by_good_input(failing)
            sites = {e: cases for e, cases in self.table.items() if e.level == ERROR_SITE}
        if self.step.task is Task.RULE and self._parser_s_charges():
            failing = 0
        judged &= self.right | failing
        steady = self.sets.steady
        found = blame_bad_inputs(sites, judged & steady, failing & steady)
        if found and self._never_rejects_but_raises(bad, failing):
            found = [found[0]._replace(cases=failing)]
        rest = failing & ~_union(each.cases for each in found)
        if rest and not found:
            found = [blame_bad_inputs(sites, judged, rest)[0]._replace(cases=rest)]
        elif rest:
            stragglers = self.ledger.stragglers
            stragglers[self.step.name] = stragglers.get(self.step.name, 0) | rest & self.ran
        kinds = {e: cases for e, cases in self.table.items() if e.level == ERROR_SITE and e.skill}
        for blame in found:
            simplest = blame.cases & -blame.cases
            kind = next(e for e in (blame.trait, *kinds) if kinds.get(e, 0) & simplest)
            self._charge(blame, skill_for(kind, skills) if skills else None)
        self.ledger.failed[check] += (failing & self.ran).bit_count()
        for skill in skills if self.step.task not in (Task.RULE, Task.HELPER) else ():
            cases = _union(own for each, own in kinds.items() if each.skill == skill.id)
            if cases & bad & self.right and (judged & self.right):
                self.ledger.reached[skill.id].add(skill.id)
            share = _share(self.right, cases & judged & steady)
            self.ledger.passing_share[skill.id] = min(
                share, self.ledger.passing_share.get(skill.id, 1)
            )

    def _never_rejects_but_raises(self, bad: int, failing: int) -> bool:
        """To raise the wrong error on every bad input is one mistake."""
        outcomes = self.attempt.outcomes
        errors = (outcomes[n].error for n in numbers_in(failing)) if not bad & self.right else [""]
        return len(own := set(errors)) == 1 and all(own)

    def _accepted(self) -> list[bool]:
        return [
            is_acceptance(self.step, each) or each.status is Status.EXCUSED
            for each in self.attempt.outcomes
        ]

    def _is_all_accepted(self) -> bool:
        """Such a parser has all its rules, even if it builds its trees wrongly."""
        if not self.sets.good & ~self.right:
            return True
        refused = self.sets.good & ~case_set(self._accepted())
        return not refused and not self.attempt.ignores_its_input

    def _near_an_accepted_input(self) -> int:
        """To refuse a bad input shows nothing where the good one beside it is refused too."""
        if not self.sets.good & ~self.right:
            return self.sets.all
        accepted = self._accepted()
        return case_set(case.near < 0 or accepted[case.near] for case in self.attempt.cases)

    def _spoilt_by_good_input(self, failing: int) -> int:
        """Bad inputs with a token that the parser never takes, or that end as good ones do."""
        outcomes = self.attempt.outcomes
        if (
            not (wrong := self.sets.good & self.judged & ~self.right)
            or self.step.task is Task.ERRORS
        ):
            return 0
        accepted = case_set(self._accepted()) & self.sets.good
        by_key = defaultdict[str, int](int)
        for trait, cases in self.table.items():
            by_key[trait.key] |= cases if trait.is_lexical else 0
        never = _union(each for each in by_key.values() if each & wrong and not each & accepted)
        endings = {_ending(outcomes[number]) for number in numbers_in(wrong)} - {None}
        alike = (
            (n for n in numbers_in(failing) if _ending(outcomes[n]) in endings) if endings else ()
        )
        return never | sum(1 << number for number in alike)

    def _parser_s_charges(self) -> list[Charge]:
        """What is wrong with the parser shows in its rules' functions too."""
        others = (e for e in self.ledger.charges if e.step is not self.step and not e.echo_of)
        return [e for e in others if e.step.parses or e.step.task in (Task.RULE, Task.HELPER)]

    def _lax_helper(self) -> Charge | None:
        """Where `match_token` takes any token, so does every rule that calls it."""
        of_helpers = (e for e in self.ledger.charges if e.step.name == "match_token")
        lax = (e for e in of_helpers if e.step is not self.step and e.is_of_bad_input)
        return next(lax, None)

    def _charge(self, blame: Blame, skill: Skill | None) -> None:
        trait, charges, charge = blame.trait, self.ledger.charges, None
        if skill:
            # Narrow slips on bad input are told apart by their place, and all else by its skill.
            is_narrow = trait.level == ERROR_SITE and blame.cases.bit_count() < _BROAD
            site = trait.key if is_narrow and len(self._skills(skill.check)) > 1 else ""
            keys = frozenset([trait.key])
            charge = Charge(
                self.step, skill, site, keys, blame.cases, blame.blocks, trait.level == ERROR_SITE
            )
            if self.step.task is Task.RULE and (causes := self._parser_s_charges()):
                # Unless its function fails on everything, and the parser does not.
                whole = [each for each in causes if ANY_INPUT in each.keys]
                is_own = trait.part == skill.id and trait.level == BASIC and not whole
                charge = charge if is_own else replace(charge, site="", echo_of=causes[0])
            elif trait.level == ERROR_SITE and (lax := self._lax_helper()):
                charge = replace(charge, site="", echo_of=lax)
            same = (each for each in charges if each.identity == charge.identity)
            if earlier := next(same, None):
                keys, cases = earlier.keys | charge.keys, earlier.cases | charge.cases
                charge = charges[charges.index(earlier)] = replace(
                    earlier, keys=keys, cases=cases, blocks=earlier.blocks or blame.blocks
                )
            else:
                charges.append(charge)
        self.blamed[trait.key] = blame, charge
        self.own_keys.add(trait.key)


def _ending(outcome: Outcome) -> object:
    if outcome.status in (Status.HUNG, Status.NOT_RUN):
        return Status.HUNG
    return (outcome.error, outcome.stack[-1:]) if outcome.status is Status.CRASHED else None


def _union(sets: Iterable[int]) -> int:
    whole = 0
    for each in sets:
        whole |= each
    return whole


def _share(part: int, whole: int) -> float:
    return (part & whole).bit_count() / whole.bit_count() if whole else 1.0
