"""Tries edits on the bench, the likeliest first, and passes on the few that do well there."""

from collections import deque
from collections.abc import Iterator, Sequence
from itertools import chain, islice

from grader.mending.bench import Bench
from grader.mending.clues import Clues
from grader.mending.edits.all import likely_edits
from grader.mending.edits.model import Edit, Kind
from grader.mending.program import Program
from grader.mending.side_effects import SideEffects
from grader.mending.source import Site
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
        program: Program,
        bench: Bench,
        clues: Clues,
        hints: Sequence[Edit],
        is_dear: bool,
        guard: SideEffects,
    ) -> None:
        """`is_dear` where each case starts the submission anew."""
        self.is_dear, self.guard = is_dear, guard
        self.program, self.bench, self.clues = program, bench, clues
        self._work = self._limit = 0
        self._edits = chain(hints, likely_edits(bench.suspects(clues), clues))
        self._rivals = deque[Edit]()
        self._tried: set[tuple[Site, int, int, str]] = set()
        self._left_over: Sequence[Case] = ()

    @property
    def work(self) -> int:
        return self._work + self.bench.steps_in_hangs // _STEPS_FOR_A_UNIT_OF_WORK

    def allow(self, work: int) -> None:
        self._limit = self.work + work

    def must_beat(self, edit: Edit, left_over: Sequence[Case], is_clean: bool) -> None:
        """`edit` works, but `left_over` still fail. It may be only near to the true one."""
        self._left_over = left_over
        self._try_first_those_beside(edit)
        self.allow(_WORK_AFTER_A_CLEAN_MEND if is_clean else _WORK_AFTER_A_DOUBTFUL_ONE)

    def _try_first_those_beside(self, edit: Edit) -> None:
        beside = likely_edits({edit.site: 1}, self.clues)
        self._rivals = deque(islice((e for e in beside if e.key not in self._tried), _RIVALS))

    def promising(self) -> Iterator[Edit]:
        """One that mends only some of the cases waits a while for a better one."""
        partial, since = list[tuple[int, Edit]](), 0
        while True:
            edit = self._next()
            if partial and (not edit or self.work - since > _WORK_AFTER_A_DOUBTFUL_ONE):
                yield max(partial, key=lambda each: each[0])[1]
                partial = []
            elif not edit:
                return
            if edit and (count := self._mended(edit)) == len(self.bench.failing):
                partial = []
                yield self._or_dropped(edit)
            elif edit and count > 1:
                if not partial:
                    since = self.work
                    self._try_first_those_beside(edit)
                partial.append((count, edit))

    def rivals_elsewhere(self, edit: Edit) -> Iterator[Edit]:
        """Simpler edits at other lines that mend all of the bench too."""
        self._rivals.clear()
        self._left_over, size = (), edit.size
        self.allow(_WORK_FOR_RIVALS)
        while other := self._next():
            if other.is_near(edit) or (other.growth > 0 and edit.growth > 0) or other.size > size:
                continue
            if self._mended(other) == len(self.bench.failing):
                yield other

    def _or_dropped(self, edit: Edit) -> Edit:
        """A condition that is changed so that it never holds says less than dropping it does."""
        is_a_test = hasattr(edit.site.node, "test") and edit.kind in (Kind.TOKEN, Kind.CONDITION)
        beside = likely_edits({edit.site: 1}, self.clues) if is_a_test else ()
        drops = (e for e in beside if e.kind is Kind.DELETED and e.key not in self._tried)
        return next((e for e in drops if self._mended(e) == len(self.bench.failing)), edit)

    def _next(self) -> Edit | None:
        while self.work < self._limit and self.bench.timeouts < TIMEOUTS:
            edit = self._rivals.popleft() if self._rivals else next(self._edits, None)
            if not edit or edit.key not in self._tried:
                self._tried.update([edit.key] if edit else [])
                return edit
        return None

    def _mended(self, edit: Edit) -> int:
        """How many of the bench's failing cases pass. None count if another case breaks."""
        if not self.guard.allows(edit):
            return 0
        bench = self.bench
        self._work += edit.work + _WORK_OF_A_FRESH_COPY * (bench.leaks or self.is_dear)
        if not (patches := self.program.patches_to_try(edit)):
            return 0
        if self.clues.leaks:
            # State shows only in a later call, and often only after an error.
            return len(bench.failing) * all(bench.passes(patches, bench.passing + bench.failing))
        # A second mistake may hide behind one that blocks all.
        failing = bench.failing
        scouts = failing[:1] if bench.passing else failing[:: len(failing) // _SCOUTS + 1]
        if not any(bench.passes(patches, scouts)):
            return 0
        self._work += _WORK_OF_A_SAMPLE
        if not bench.keeps_passing(patches):
            return 0
        if self._left_over and not any(bench.passes(patches, self._left_over)):
            return 0
        if not bench.prints_as_before(patches):
            return 0
        return sum(bench.passes(patches, bench.failing))
