"""The student's code with edits in it, and what the suite then shows of an edit."""

from dataclasses import dataclass
from functools import cached_property

from grader.faults.clustering import Clustering, Fault
from grader.judge.judge import Judge
from grader.languages.outcomes import Outcome, Status
from grader.languages.patch import Patch
from grader.suite.skills.skill_map import case_set, numbers_in


@dataclass(frozen=True)
class Version:
    """The student's code with the mends so far, and how it does on the suite."""

    patches: tuple[Patch, ...]
    judge: Judge
    clustering: Clustering

    def failing(self, step: str) -> int:
        result = self.judge.results[step]
        every = result.step_cases.sets.all
        return every if result.ignores_its_input else every & ~case_set(result.right)

    @cached_property
    def failures(self) -> int:
        return sum(self.failing(each).bit_count() for each in self.judge.results)


@dataclass(frozen=True)
class Repair:
    patches: tuple[Patch, ...]
    """One, or several for the same slip."""
    before: Version
    after: Version
    fault: Fault
    """The mistake that it was sought for."""
    cleared: tuple[Fault, ...]
    """That, and the others that went with it."""
    has_a_rival: bool = False
    """Whether the slip may as well be at another line."""

    @cached_property
    def is_proof(self) -> bool:
        """Whether it clears its whole mistake, and all that still fails does so as it did before.

        Any other edit may have put in a bug of its own, which looks just like a second mistake.
        """
        before, after = self.before, self.after
        if self.fault.cases & after.failing(self.fault.step.name):
            return False
        if any(after.failing(name) & ~before.failing(name) for name in after.judge.results):
            return False
        return all(
            _ending(before.judge.results[name].outcomes[n]) == _ending(result.outcomes[n])
            for name, result in after.judge.results.items()
            for n in numbers_in(after.failing(name))
        )

    @cached_property
    def adds_no_mistake(self) -> bool:
        """Whether each mistake that is left showed without it too.

        An input with two mistakes may now fail in another way, so its line is only likely.
        """
        others = {
            e.identity: e.keys for e in self.before.clustering.faults if e not in self.cleared
        }
        left = (each for each in self.after.clustering.faults if not each.same_as)
        return self.is_proof or all(e.keys & others.get(e.identity, frozenset()) for e in left)


def _ending(outcome: Outcome) -> object:
    """Where a hang is stopped, and which cases are skipped after it, is a matter of chance."""
    if outcome.status in (Status.HUNG, Status.NOT_RUN):
        return Status.HUNG
    return outcome.status, outcome.value, outcome.error, outcome.stack[-1:]
