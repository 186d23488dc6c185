"""Decides which of a step's remaining cases are still worth running, once some have hung."""

from collections import Counter
from collections.abc import Callable, Sequence

from grader.judge.step_cases import SCOUTS
from grader.languages.outcomes import Outcome, Status
from grader.suite.skills.skill_map import Spectrum

GOOD, BAD, ILLEGAL = SIDES = "good", "bad", "has an illegal character"
QUICK_HANGS = ("recursion", "steps")
WOULD_HANG = Outcome(Status.NOT_RUN, reason="like others")
"""For a case that has all that several hanging cases have in common, and no other has."""

_ENDED_WELL = (Status.RETURNED, Status.REJECTED)
_LINES_IN_HANGS = 5_000_000
_HANGS_IN_A_ROW = 20
_RESTARTS = 60
_ALIKE = 3
_QUICK_HANGS_FOR_A_TIMEOUT = 12
_QUICK_HANGS_ALLOWED = 60


def _never_ended(outcome: Outcome) -> bool:
    killed_its_process = outcome.status is Status.CRASHED and not outcome.error
    return outcome.status is Status.HUNG or killed_its_process


class HangBudget:
    """Gives up on all good inputs, or on all bad ones. Scoring by cases rests on these numbers."""

    def __init__(self, side: Callable[[int], str], outcomes: list[Outcome], timeouts: int) -> None:
        self.side, self.outcomes, self.timeouts = side, outcomes, timeouts
        self.lost: set[str] = set()
        self._any_ended = self._is_calm = False
        self._in_a_row, self._timeouts = Counter[str](), Counter[str]()
        self._lines, self._restarts = Counter[str](), Counter[str]()

    def note(self, ran: Sequence[int], restarted: bool) -> None:
        for number in ran:
            if self.outcomes[number].status not in _ENDED_WELL or not self._is_calm:
                self._note(self.side(number), self.outcomes[number])
        if restarted:
            self._restarts[side := self.side(ran[-1])] += 1
            self.lost |= {side} if self._restarts[side] >= _RESTARTS else set()

    def _note(self, side: str, outcome: Outcome) -> None:
        if not _never_ended(outcome):
            self._in_a_row[side], self._any_ended = 0, True
            self._is_calm = not any(self._in_a_row.values())
            return
        self._is_calm = False
        self._in_a_row[side] += 1
        if not self._any_ended and self._in_a_row[GOOD] >= SCOUTS:
            self.lost |= set(SIDES)
        if outcome.status is Status.HUNG:
            self._timeouts[side] += outcome.reason not in QUICK_HANGS
        self._lines[side] += outcome.steps
        spent = self._timeouts[side] >= self.timeouts or self._lines[side] >= _LINES_IN_HANGS
        if spent or self._in_a_row[side] >= _HANGS_IN_A_ROW:
            self.lost.add(side)

    def remaining(self, pending: list[int]) -> list[int]:
        return [n for n in pending if self.side(n) not in self.lost] if self.lost else pending

    def batch_size(self, usual: int) -> int:
        return usual


class HangBudgetByFeatures(HangBudget):
    """Gives up only on the cases that are like those that hang, so that a hang costs as a crash."""

    def __init__(
        self, side: Callable[[int], str], outcomes: list[Outcome], table: Spectrum
    ) -> None:
        super().__init__(side, outcomes, timeouts=0)
        self.table = table
        self._unsorted: list[int] = []
        self._ended: dict[bool, set[str]] = {True: set(), False: set()}
        self._hung: dict[tuple[bool, str], tuple[int, set[str]]] = {}
        """For each feature: how many cases with it hang, and the features that those share."""
        self._spent = Counter[bool]()
        self._calm_size = 0

    def note(self, ran: Sequence[int], restarted: bool) -> None:
        self._unsorted += ran
        outcomes = self.outcomes
        hung = [
            n for n in ran if outcomes[n].status not in _ENDED_WELL and _never_ended(outcomes[n])
        ]
        self._calm_size = 4 * _ALIKE if hung else 4 * self._calm_size
        for number in hung:
            is_good, features = self.side(number) == GOOD, set(self.table.rows[number])
            is_quick = outcomes[number].reason in QUICK_HANGS
            self._spent[is_good] += 1 if is_quick else _QUICK_HANGS_FOR_A_TIMEOUT
            for feature in features:
                count, shared = self._hung.get((is_good, feature), (0, features))
                self._hung[is_good, feature] = count + 1, shared & features

    def batch_size(self, usual: int) -> int:
        return min(self._calm_size or usual, usual)

    def remaining(self, pending: list[int]) -> list[int]:
        if not self._hung:
            return pending
        rows = self.table.rows
        for number in self._unsorted:
            if not _never_ended(self.outcomes[number]):
                self._ended[self.side(number) == GOOD].update(rows[number])
        self._unsorted = []
        patterns = {is_good: self._patterns(is_good) for is_good in (True, False)}
        # A bad input says nothing of a parser that ends on no good one.
        is_hopeless = bool(patterns[True]) and not self._ended[True]
        kept: list[int] = []
        wanted = self._calm_size or len(pending)
        for at, number in enumerate(pending):
            if len(kept) == wanted:
                return kept + pending[at:]
            is_good = self.side(number) == GOOD
            if any(each.issubset(rows[number]) for each in patterns[is_good]):
                self.outcomes[number] = WOULD_HANG
            elif self._is_affordable(number, is_good) and (is_good or not is_hopeless):
                kept.append(number)
        return kept

    def _patterns(self, is_good: bool) -> list[frozenset[str]]:
        ended = self._ended[is_good]
        found = {
            frozenset(shared - ended)
            for (side, feature), (count, shared) in self._hung.items()
            if side == is_good and count >= _ALIKE and feature not in ended
        }
        return [each for each in found if not any(other < each for other in found)]

    def _is_affordable(self, number: int, is_good: bool) -> bool:
        """Past the allowance a case must try something new, and past twice that none is run."""
        if self._spent[is_good] < _QUICK_HANGS_ALLOWED:
            return True
        untried = set(self.table.rows[number]) - self._ended[is_good]
        is_new = any((is_good, each) not in self._hung for each in untried)
        return is_new and self._spent[is_good] < 2 * _QUICK_HANGS_ALLOWED
