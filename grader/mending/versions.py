"""The student's code with edits in it, and what the suite then shows of an edit."""

from dataclasses import dataclass
from functools import cached_property

from grader.mending.edits.model import Edit
from grader.mending.program import Program
from grader.runner.outcomes import Outcome, Status
from grader.suite.skills.model import case_set, numbers_in
from grader.trial.charges import Charge, Ledger
from grader.trial.trial import Trial


@dataclass(frozen=True)
class Version:
    """The student's code with the mends so far, and how it does on the suite."""

    program: Program
    trial: Trial
    ledger: Ledger

    def failing(self, step: str) -> int:
        attempt = self.trial.attempts[step]
        every = attempt.step_cases.sets.all
        return every if attempt.ignores_its_input else every & ~case_set(attempt.right)

    @cached_property
    def failures(self) -> int:
        return sum(self.failing(each).bit_count() for each in self.trial.attempts)


@dataclass(frozen=True)
class Mend:
    edits: tuple[Edit, ...]
    """One, or several for the same slip."""
    before: Version
    after: Version
    charge: Charge
    """The mistake that it was sought for."""
    cleared: tuple[Charge, ...]
    """That, and the others that went with it."""
    has_a_rival: bool = False
    """Whether the slip may as well be at another line."""

    @cached_property
    def is_proof(self) -> bool:
        """Whether it clears its whole mistake, and all that still fails does so as it did before.

        Any other edit may have put in a bug of its own, which looks just like a second mistake.
        """
        before, after = self.before, self.after
        if self.charge.cases & after.failing(self.charge.step.name):
            return False
        if any(after.failing(name) & ~before.failing(name) for name in after.trial.attempts):
            return False
        return all(
            _ending(before.trial.attempts[name].outcomes[n]) == _ending(attempt.outcomes[n])
            for name, attempt in after.trial.attempts.items()
            for n in numbers_in(after.failing(name))
        )

    @cached_property
    def adds_no_mistake(self) -> bool:
        """Whether each mistake that is left showed without it too.

        An input with two mistakes may now fail in another way, so its line is only likely.
        """
        others = {e.identity: e.keys for e in self.before.ledger.charges if e not in self.cleared}
        left = (each for each in self.after.ledger.charges if not each.echo_of)
        return self.is_proof or all(e.keys & others.get(e.identity, frozenset()) for e in left)


def _ending(outcome: Outcome) -> object:
    """Where a hang is stopped, and which cases are skipped after it, is a matter of chance."""
    if outcome.status in (Status.HUNG, Status.NOT_RUN):
        return Status.HUNG
    return outcome.status, outcome.value, outcome.error, outcome.stack[-1:]
