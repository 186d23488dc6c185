"""Searches for repairs, and gathers what they show: lines, and what works once a slip is gone."""

import copy
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import takewhile

from grader.faults.clustering import Clustering
from grader.faults.inner_rules import reach_inner_rules
from grader.judge.judge import Judge
from grader.languages.patch import Patch
from grader.languages.syntax import MOST_LINES, Code
from grader.repair.search import RepairSearch
from grader.repair.versions import Repair, Version
from grader.suite.cases import Suite
from grader.system.internal_errors import InternalErrors

_TOO_LITTLE = "Skills that a slip blocks may have earned too little: tell your instructor"
_TOO_LONG = (
    f"Your code has over {MOST_LINES:,} lines, so no mend was sought, and what a slip blocks "
    "earns less. Take out what is not used."
)
_CHARACTERS_A_LINE = 100


@dataclass(frozen=True)
class RepairEvidence:
    original: Version
    code: Code | None = None
    """None where the language has no syntax, or the submission is too long."""
    repairs: Sequence[Repair] = ()
    """Those that findings may rest on."""
    unproved: Sequence[Repair] = ()
    warnings: Sequence[str] = ()

    @property
    def final(self) -> Version:
        return self.repairs[-1].after if self.repairs else self.original

    @property
    def patches(self) -> list[Patch]:
        return [patch for repair in (*self.repairs, *self.unproved) for patch in repair.patches]

    def once_repaired(self, errors: InternalErrors) -> list[Clustering]:
        """What works after `repairs`, and then after `unproved`. Their own faults still count."""
        chains = [self.repairs]
        if self.unproved:
            before = self.unproved[0].before
            earlier = takewhile(lambda each: each.before is not before, self.repairs)
            chains.append([*earlier, *self.unproved])
        return [self._after(each, errors) for each in chains]

    def _after(self, repairs: Sequence[Repair], errors: InternalErrors) -> Clustering:
        version = repairs[-1].after if repairs else self.original
        works = replace(
            version.clustering,
            faults=list(version.clustering.faults),
            reached=copy.deepcopy(version.clustering.reached),
            passing_share=dict(version.clustering.passing_share),
            working_share=dict(version.clustering.working_share),
        )
        with errors.caught(f"the trial of single rules. {_TOO_LITTLE}", but=OSError):
            reach_inner_rules(version.judge, works)
        for repair in repairs:
            works.faults += (e for e in repair.cleared if e is repair.fault or e.same_as)
            skill, before = repair.fault.skill.id, repair.before.clustering.passing_share
            if skill in before:
                works.passing_share[skill] = min(before[skill], works.passing_share[skill])
        return works


def search_repairs(
    judge: Judge,
    suite: Suite,
    faults: Clustering,
    mend: bool,
    earlier: RepairEvidence | None,
    errors: InternalErrors,
) -> RepairEvidence:
    """`earlier` is from a part of the suite, and its patches are likely to serve again."""
    original, search = Version((), judge, faults), None
    if not judge.language.syntax:
        return RepairEvidence(original)
    if _is_too_long(judge):
        return RepairEvidence(original, warnings=[_TOO_LONG] if mend else [])
    # Code of a shape that no operator foresaw must still get its grade.
    with errors.caught(f"the search for mends. {_TOO_LITTLE}", but=OSError):
        code = earlier and earlier.code
        code = code or judge.language.syntax().read(judge.harness, judge.harness.files)
        search = RepairSearch(original, suite, code, earlier.patches if earlier else ())
        if mend:
            search.run()
    if not search:
        return RepairEvidence(original)
    return RepairEvidence(original, search.code, search.repairs, search.unproved)


def _is_too_long(judge: Judge) -> bool:
    texts = map(judge.harness.submission.source_lines, judge.harness.files)
    return sum(max(len(e), sum(map(len, e)) // _CHARACTERS_A_LINE) for e in texts) > MOST_LINES
