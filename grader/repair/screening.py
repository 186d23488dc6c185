"""Tries patches on the sample, the likeliest first, and passes on the few that do well there."""

from collections import deque
from collections.abc import Iterator, Sequence
from itertools import chain, islice

from grader.languages.hints import Hints
from grader.languages.patch import Operator, Patch
from grader.languages.syntax import Code
from grader.repair.candidates import likely_patches
from grader.repair.sample import Sample
from grader.suite.cases import Case

TIMEOUTS = 3

_WORK_OF_A_SAMPLE, _WORK_OF_A_FRESH_COPY = 6, 4
_WORK_AFTER_A_CLEAN_MEND, _WORK_AFTER_A_DOUBTFUL_ONE = 120, 400
_WORK_FOR_RIVALS = 500
_STEPS_FOR_A_UNIT_OF_WORK = 3000
_RIVALS = 200
_SCOUTS = 4


class Screening:
    def __init__(
        self,
        code: Code,
        earlier: Sequence[Patch],
        sample: Sample,
        hints: Hints,
        first: Sequence[Patch],
        is_dear: bool,
    ) -> None:
        """`is_dear` where each case starts the submission anew."""
        self.code, self.is_dear = code, is_dear
        self.earlier, self.sample, self.hints = earlier, sample, hints
        self._work = self._limit = 0
        self._edits = chain(first, likely_patches(code, sample.suspects(code, hints), hints))
        self._rivals = deque[Patch]()
        self._tried: set[object] = set()
        self._left_over: Sequence[Case] = ()

    @property
    def work(self) -> int:
        return self._work + self.sample.steps_in_hangs // _STEPS_FOR_A_UNIT_OF_WORK

    def allow(self, work: int) -> None:
        self._limit = self.work + work

    def must_beat(self, patch: Patch, left_over: Sequence[Case], is_clean: bool) -> None:
        """`patch` works, but `left_over` still fail. It may be only near to the true one."""
        self._left_over = left_over
        self._try_first_those_beside(patch)
        self.allow(_WORK_AFTER_A_CLEAN_MEND if is_clean else _WORK_AFTER_A_DOUBTFUL_ONE)

    def _try_first_those_beside(self, patch: Patch) -> None:
        beside = likely_patches(self.code, {patch.site: 1}, self.hints)
        self._rivals = deque(islice((e for e in beside if e.key not in self._tried), _RIVALS))

    def promising(self) -> Iterator[Patch]:
        """One that mends only some of the cases waits a while for a better one."""
        partial, since = list[tuple[int, Patch]](), 0
        while True:
            patch = self._next()
            if partial and (not patch or self.work - since > _WORK_AFTER_A_DOUBTFUL_ONE):
                yield max(partial, key=lambda each: each[0])[1]
                partial = []
            elif not patch:
                return
            if patch and (count := self._mended(patch)) == len(self.sample.failing):
                partial = []
                yield self._or_dropped(patch)
            elif patch and count > 1:
                if not partial:
                    since = self.work
                    self._try_first_those_beside(patch)
                partial.append((count, patch))

    def rivals_elsewhere(self, patch: Patch) -> Iterator[Patch]:
        """Simpler patches at other lines that pass all of the sample too."""
        self._rivals.clear()
        self._left_over, size = (), patch.size
        self.allow(_WORK_FOR_RIVALS)
        while other := self._next():
            if other.is_near(patch) or (other.growth > 0 and patch.growth > 0) or other.size > size:
                continue
            if self._mended(other) == len(self.sample.failing):
                yield other

    def _or_dropped(self, patch: Patch) -> Patch:
        """A condition that is changed so that it never holds says less than dropping it does."""
        is_a_test = patch.site.tests and patch.kind in (Operator.TOKEN, Operator.CONDITION)
        beside = likely_patches(self.code, {patch.site: 1}, self.hints) if is_a_test else ()
        drops = (e for e in beside if e.kind is Operator.DELETED and e.key not in self._tried)
        return next((e for e in drops if self._mended(e) == len(self.sample.failing)), patch)

    def _next(self) -> Patch | None:
        while self.work < self._limit and self.sample.timeouts < TIMEOUTS:
            patch = self._rivals.popleft() if self._rivals else next(self._edits, None)
            if not patch or patch.key not in self._tried:
                self._tried.update([patch.key] if patch else [])
                return patch
        return None

    def _mended(self, patch: Patch) -> int:
        """How many of the sample's failing cases pass. None count if another case breaks."""
        if not self.code.is_harmless(patch):
            return 0
        sample = self.sample
        self._work += patch.site.work + _WORK_OF_A_FRESH_COPY * (sample.leaks or self.is_dear)
        if not (compiled := self.code.compile_quickly(self.earlier, patch)):
            return 0
        if self.hints.leaks:
            # State shows only in a later call, and often only after an error.
            return len(sample.failing) * all(
                sample.passes(compiled, sample.passing + sample.failing)
            )
        # A second mistake may hide behind one that blocks all.
        failing = sample.failing
        scouts = failing[:1] if sample.passing else failing[:: len(failing) // _SCOUTS + 1]
        if not any(sample.passes(compiled, scouts)):
            return 0
        self._work += _WORK_OF_A_SAMPLE
        if not sample.keeps_passing(compiled):
            return 0
        if self._left_over and not any(sample.passes(compiled, self._left_over)):
            return 0
        if not sample.prints_as_before(compiled):
            return 0
        return sum(sample.passes(compiled, sample.failing))
