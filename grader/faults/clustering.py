"""Groups the failing cases into faults, each of the most basic skill that explains it."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from grader.faults.set_cover import Cluster, cover_bad_inputs, cover_good_inputs, without_repeats
from grader.judge.comparing import is_acceptance
from grader.judge.hang_budget import WOULD_HANG
from grader.judge.judge import StepResult
from grader.languages.outcomes import Outcome, Status
from grader.spec.model import Step, Task
from grader.suite.skills.skill_map import (
    ANY_INPUT,
    ASSOCIATIVITY,
    BASIC,
    CONTEXT,
    DETAIL,
    ERROR_SITE,
    EXPRESSIONS,
    LONG_INPUT,
    MUST_FAIL,
    Feature,
    Skill,
    SkillMap,
    case_set,
    numbers_in,
)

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
class Fault:
    """One mistake, as far as behaviour shows."""

    step: Step
    skill: Skill
    site: str
    """Tells apart two slips that let the same kind of bad input through."""
    keys: frozenset[str]
    """Of the features that are blamed."""
    cases: int
    """The failing cases that it explains, a bit for each."""
    blocks: bool
    is_of_bad_input: bool = False
    same_as: "Fault | None" = None
    """The same mistake, where a rule's function shows it again."""

    @property
    def identity(self) -> tuple[str, str, str]:
        return self.step.name, self.skill.id, self.site


@dataclass
class Clustering:
    """All that the cases show of the skills."""

    faults: list[Fault] = field(default_factory=list)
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
    uncovered: dict[str, int] = field(default_factory=dict)
    """By step: failing random cases that no fault covers."""


def cluster(skill_map: SkillMap, results: Mapping[str, StepResult]) -> Clustering:
    clustering, blamed = Clustering(), dict[str, tuple[Cluster, Fault | None]]()
    for result in sorted(results.values(), key=lambda each: _ORDER.index(each.step.task)):
        faults = _StepClusters(skill_map, result.isolated or result, clustering, blamed)
        faults.settle()
        if result.isolated:
            faults.add_leak(result)
    return clustering


def skill_for(feature: Feature, skills: list[Skill]) -> Skill:
    """Of one check's `skills`, the one that covers the feature."""
    named = (each for each in skills if each.id == feature.skill)
    return next(named, None) or next((e for e in skills if feature.part in e.parts), skills[0])


class _StepClusters:
    def __init__(
        self,
        skill_map: SkillMap,
        result: StepResult,
        clustering: Clustering,
        blamed: dict[str, tuple[Cluster, Fault | None]],
    ) -> None:
        self.result, self.step, self.clustering, self.blamed = (
            result,
            result.step,
            clustering,
            blamed,
        )
        self.skill_map, self.table = skill_map, skill_map.tables[result.step.name].cases_with
        self.sets = result.step_cases.sets
        self.right = 0 if result.ignores_its_input else case_set(result.right)
        self.ran = self.judged = self.sets.all
        if self.right != self.sets.all:
            outcomes = result.outcomes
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

    def add_leak(self, shared: StepResult) -> None:
        """`shared` is the same step, with all its cases in one copy of the submission."""
        failing = ~case_set(shared.right) & (self.right | ~self.ran) & self.sets.all
        check = self.step.check_name(rejects=not failing & self.sets.good)
        is_known = any(STATE_LEAK in each.keys for each in self.clustering.faults)
        if (skills := self._skills(check)) and failing and not is_known:
            keys = frozenset([STATE_LEAK])
            self.clustering.faults.append(
                Fault(self.step, skills[0], STATE_LEAK, keys, failing, False)
            )
            self.clustering.failed[check] += failing.bit_count()

    def _skills(self, check: str) -> list[Skill]:
        return [each for each in self.skill_map.skills if each.check == check]

    def _runs_the_code_of(self, feature: Feature) -> bool:
        calls = self.result.calls
        if feature.key in self.own_keys:
            return True
        if feature.is_lexical:
            return any("text" in each.needs for each in calls)
        return any(each.parses or each.task in (Task.RULE, Task.ERRORS) for each in calls)

    def _known(self) -> tuple[int, int]:
        """The cases that a mistake found earlier blocks, and those that it may spoil."""
        blocked = spoilt = 0
        for feature, cases in self.table.items():
            if feature.key in self.blamed and self._runs_the_code_of(feature):
                blocks = self.blamed[feature.key][0].blocks
                blocked |= cases if blocks else 0
                is_rare = 2 * cases.bit_count() < self.sets.all.bit_count()
                spoilt |= cases if blocks or is_rare or feature.level == ERROR_SITE else 0
        return blocked, spoilt

    def _good_inputs(self) -> None:
        good, skills = self.sets.good, self._skills(self.step.name)
        blocked, spoilt = self._known()
        judged = self.judged & good & ~blocked & (self.right | ~spoilt)
        if self.step.task is Task.RULE and skills:
            self._repeat_in_rule(skills[0], self.judged & good & ~self.right)
        failing, passing = judged & ~self.right, good & self.right
        suspects = {
            feature: cases
            for feature, cases in self.table.items()
            if feature.level in (BASIC, DETAIL) and not (feature.is_narrow and failing & ~cases)
        }
        dead = (cases for e, cases in suspects.items() if e.level == BASIC and not cases & passing)
        written = judged & ~_union(dead)
        found = list(
            cover_good_inputs(
                suspects, judged & self.sets.steady, failing & self.sets.steady, passing
            )
        )
        if too_long := self._past_a_buffer(judged, failing):
            suspects[LONG_INPUT], found = too_long, [Cluster(LONG_INPUT, failing, False)]
        rest, is_seen = failing & ~_union(suspects[each.feature] for each in found), bool(found)
        if self._runs_programs:
            found = without_repeats(found, suspects, judged & self.ran, failing)
        if rest and not found and not self.judged & good & ~self.right & ~failing:
            found = [next(cover_good_inputs(suspects, judged, rest, passing))._replace(cases=rest)]
        elif rest:
            self.clustering.uncovered[self.step.name] = rest & self.ran
        for group in found:
            self._add_fault(group, self._skill_on_good_input(group, skills) if skills else None)
        self.clustering.failed[self.step.name] += (failing & self.ran).bit_count()
        judged &= ~_union(suspects[each.feature] for each in found if each.blocks)
        self._note_reached(suspects, skills, judged & passing)
        parts = {each.part for each in suspects if each.level == BASIC}
        working = {each.part for each, cases in suspects.items() if cases & judged & passing}
        if self._is_all_accepted():
            self.clustering.accepting.add(self.step.name)
        self.clustering.working_share[self.step.name] = len(parts & working) / (len(parts) or 1)
        self.clustering.sound_share[self.step.name] = min(
            self._sound_share(suspects, found, judged) * (_EXPLAINED if is_seen else 1),
            _share(passing, written) * _FEW,
        )

    def _past_a_buffer(self, judged: int, failing: int) -> int:
        """The cases from the first failure on, if length alone tells them from those that pass."""
        if not failing & self.table.get(LONG_INPUT, 0):
            return 0
        first = next(numbers_in(failing))
        longer = judged >> first << first
        is_long = len(self.result.cases[first].text) >= _SMALLEST_BUFFER
        return longer if is_long and _share(failing, longer) >= _NEARLY_ALL else 0

    def _sound_share(
        self, suspects: Mapping[Feature, int], found: list[Cluster], judged: int
    ) -> float:
        """Answers that are looked up fail on the cases that a student cannot know."""
        steady = self.sets.steady
        blamed = (suspects[each.feature] for each in found)
        telling = (e for e in blamed if _share(~self.right, e & steady & self.ran) > _TELLING)
        random = judged & ~steady & ~_union(telling)
        unknown = [judged & self.sets.private, *[random] * (random.bit_count() >= _BROAD)]
        return min(_share(self.right, each) for each in (judged, *unknown))

    def _skill_on_good_input(self, group: Cluster, skills: list[Skill]) -> Skill:
        if MUST_FAIL in self.table and not group.cases & self.ran & ~self.table[MUST_FAIL]:
            return skill_for(MUST_FAIL, skills)
        first = self.result.outcomes[next(numbers_in(group.cases & self.ran or group.cases))]
        if wanted := self._grouping_of(group.feature):
            grouping = [each for each in skills if each.id == wanted]
            if grouping and is_acceptance(self.step, first):
                return grouping[0]
        if self._runs_programs and first.status is not Status.REJECTED:
            return skill_for(self._meaning_of(group), skills)
        return skill_for(group.feature, skills)

    def _grouping_of(self, feature: Feature) -> str:
        """A loop of operators goes round again in just the cases that have a chain of them."""
        if feature.grouping or feature.level != DETAIL:
            return feature.grouping
        cases = self.table[feature]
        alike = (e for e, own in self.table.items() if e.part == feature.part and own == cases)
        return ASSOCIATIVITY if any(each.grouping == ASSOCIATIVITY for each in alike) else ""

    @property
    def _runs_programs(self) -> bool:
        return self.step.runs and self.result.step_cases.run_rules.is_strict

    def _meaning_of(self, group: Cluster) -> Feature:
        """Where one call parses and runs, a program that is parsed fails in what it does."""
        if group.feature.is_of_meaning or not self.step.parses:
            return group.feature
        shared = [e for e in self.table if e.is_of_meaning and not group.cases & ~self.table[e]]
        # A misread token fails in the simplest programs too, which rest on no idea.
        if group.feature.is_lexical and not any(each.key.startswith("shows ") for each in shared):
            return group.feature
        usual = group.feature._replace(skill=EXPRESSIONS)
        return min(shared, key=lambda each: self.table[each].bit_count(), default=usual)

    def _note_reached(
        self, features: Mapping[Feature, int], skills: list[Skill], passing: int
    ) -> None:
        for feature, cases in features.items():
            if cases & passing and skills:
                self.clustering.reached[skill_for(feature, skills).id].add(feature.part)
                if feature.grouping:
                    self.clustering.reached[feature.grouping].add(feature.grouping)

    def _repeat_in_rule(self, skill: Skill, failing: int) -> None:
        """A rule's own check cannot pass while a production of that rule is wrong."""
        for feature, cases in self.table.items():
            _, fault = self.blamed.get(feature.key, (None, None))
            is_own = (
                feature.level != CONTEXT
                and feature.part in skill.parts
                and feature.part != skill.id
            )
            if fault and is_own and cases & failing:
                repeat = replace(fault, step=self.step, skill=skill, cases=cases & failing)
                self.clustering.faults.append(replace(repeat, site="", same_as=fault))
                self.clustering.failed[self.step.name] += (cases & failing & self.ran).bit_count()
                return

    def _bad_inputs(self, bad: int, check: str) -> None:
        skills, sites = self._skills(check), {}
        judged = bad & self.judged & self._near_an_accepted_input()
        # Code that gives one answer to everything has yet to have a mistake on bad input.
        failing = 0 if self.result.ignores_its_input and self.sets.good else judged & ~self.right
        if failing:
            failing &= ~self._known()[1] & ~self._spoilt_by_good_input(failing)
            sites = {e: cases for e, cases in self.table.items() if e.level == ERROR_SITE}
        if self.step.task is Task.RULE and self._parser_s_faults():
            failing = 0
        judged &= self.right | failing
        steady = self.sets.steady
        found = cover_bad_inputs(sites, judged & steady, failing & steady)
        if found and self._never_rejects_but_raises(bad, failing):
            found = [found[0]._replace(cases=failing)]
        rest = failing & ~_union(each.cases for each in found)
        if rest and not found:
            found = [cover_bad_inputs(sites, judged, rest)[0]._replace(cases=rest)]
        elif rest:
            uncovered = self.clustering.uncovered
            uncovered[self.step.name] = uncovered.get(self.step.name, 0) | rest & self.ran
        kinds = {e: cases for e, cases in self.table.items() if e.level == ERROR_SITE and e.skill}
        for group in found:
            simplest = group.cases & -group.cases
            kind = next(e for e in (group.feature, *kinds) if kinds.get(e, 0) & simplest)
            self._add_fault(group, skill_for(kind, skills) if skills else None)
        self.clustering.failed[check] += (failing & self.ran).bit_count()
        for skill in skills if self.step.task not in (Task.RULE, Task.HELPER) else ():
            cases = _union(own for each, own in kinds.items() if each.skill == skill.id)
            if cases & bad & self.right and (judged & self.right):
                self.clustering.reached[skill.id].add(skill.id)
            share = _share(self.right, cases & judged & steady)
            self.clustering.passing_share[skill.id] = min(
                share, self.clustering.passing_share.get(skill.id, 1)
            )

    def _never_rejects_but_raises(self, bad: int, failing: int) -> bool:
        """To raise the wrong error on every bad input is one mistake."""
        outcomes = self.result.outcomes
        errors = (outcomes[n].error for n in numbers_in(failing)) if not bad & self.right else [""]
        return len(own := set(errors)) == 1 and all(own)

    def _accepted(self) -> list[bool]:
        return [
            is_acceptance(self.step, each) or each.status is Status.EXCUSED
            for each in self.result.outcomes
        ]

    def _is_all_accepted(self) -> bool:
        """Such a parser has all its rules, even if it builds its trees wrongly."""
        if not self.sets.good & ~self.right:
            return True
        refused = self.sets.good & ~case_set(self._accepted())
        return not refused and not self.result.ignores_its_input

    def _near_an_accepted_input(self) -> int:
        """To refuse a bad input shows nothing where the good one beside it is refused too."""
        if not self.sets.good & ~self.right:
            return self.sets.all
        accepted = self._accepted()
        return case_set(case.near < 0 or accepted[case.near] for case in self.result.cases)

    def _spoilt_by_good_input(self, failing: int) -> int:
        """Bad inputs with a token that the parser never takes, or that end as good ones do."""
        outcomes = self.result.outcomes
        if (
            not (wrong := self.sets.good & self.judged & ~self.right)
            or self.step.task is Task.ERRORS
        ):
            return 0
        accepted = case_set(self._accepted()) & self.sets.good
        by_key = defaultdict[str, int](int)
        for feature, cases in self.table.items():
            by_key[feature.key] |= cases if feature.is_lexical else 0
        never = _union(each for each in by_key.values() if each & wrong and not each & accepted)
        endings = {_ending(outcomes[number]) for number in numbers_in(wrong)} - {None}
        alike = (
            (n for n in numbers_in(failing) if _ending(outcomes[n]) in endings) if endings else ()
        )
        return never | sum(1 << number for number in alike)

    def _parser_s_faults(self) -> list[Fault]:
        """What is wrong with the parser shows in its rules' functions too."""
        others = (e for e in self.clustering.faults if e.step is not self.step and not e.same_as)
        return [e for e in others if e.step.parses or e.step.task in (Task.RULE, Task.HELPER)]

    def _lax_helper(self) -> Fault | None:
        """Where `match_token` takes any token, so does every rule that calls it."""
        of_helpers = (e for e in self.clustering.faults if e.step.name == "match_token")
        lax = (e for e in of_helpers if e.step is not self.step and e.is_of_bad_input)
        return next(lax, None)

    def _add_fault(self, group: Cluster, skill: Skill | None) -> None:
        feature, faults, fault = group.feature, self.clustering.faults, None
        if skill:
            # Narrow slips on bad input are told apart by their place, and all else by its skill.
            is_narrow = feature.level == ERROR_SITE and group.cases.bit_count() < _BROAD
            site = feature.key if is_narrow and len(self._skills(skill.check)) > 1 else ""
            keys = frozenset([feature.key])
            fault = Fault(
                self.step, skill, site, keys, group.cases, group.blocks, feature.level == ERROR_SITE
            )
            if self.step.task is Task.RULE and (causes := self._parser_s_faults()):
                # Unless its function fails on everything, and the parser does not.
                whole = [each for each in causes if ANY_INPUT in each.keys]
                is_own = feature.part == skill.id and feature.level == BASIC and not whole
                fault = fault if is_own else replace(fault, site="", same_as=causes[0])
            elif feature.level == ERROR_SITE and (lax := self._lax_helper()):
                fault = replace(fault, site="", same_as=lax)
            same = (each for each in faults if each.identity == fault.identity)
            if earlier := next(same, None):
                keys, cases = earlier.keys | fault.keys, earlier.cases | fault.cases
                fault = faults[faults.index(earlier)] = replace(
                    earlier, keys=keys, cases=cases, blocks=earlier.blocks or group.blocks
                )
            else:
                faults.append(fault)
        self.blamed[feature.key] = group, fault
        self.own_keys.add(feature.key)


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
