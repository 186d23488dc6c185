"""What is wrong with a submission: its mistakes, those that can be mended, and what works then."""

import copy
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import takewhile

from grader.faults.clustering import cluster
from grader.faults.inner_rules import reach_inner_rules
from grader.judge.judge import Judge
from grader.languages.patch import Patch
from grader.languages.python.patched_code import MOST_LINES
from grader.repair.search import RepairSearch
from grader.repair.versions import Repair, Version
from grader.scoring.by_skills import Marks, mark_skills, with_credit, with_unproved_credit
from grader.suite.cases import Suite
from grader.suite.skills.old_suites import skill_map_of
from grader.system.internal_errors import InternalErrors

_TOO_LITTLE = "Skills that a slip blocks may have earned too little: tell your instructor"
_TOO_LONG = (
    f"Your code has over {MOST_LINES:,} lines, so no mend was sought, and what a slip blocks "
    "earns less. Take out what is not used."
)


@dataclass(frozen=True)
class RepairEvidence:
    repairer: RepairSearch
    original: Version
    repairs: Sequence[Repair]
    """Those that findings may rest on."""
    unproved: Sequence[Repair]
    warnings: Sequence[str]

    @property
    def final(self) -> Version:
        return self.repairs[-1].after if self.repairs else self.original

    @property
    def patches(self) -> list[Patch]:
        return [patch for repair in (*self.repairs, *self.unproved) for patch in repair.patches]

    def marks(self, errors: InternalErrors) -> Marks:
        """What works as it stands, and most of what works only on a mended copy or in parts."""
        marks = self._marks_after(self.repairs, errors)
        if not self.unproved:
            return marks
        before = self.unproved[0].before
        chain = [*takewhile(lambda each: each.before is not before, self.repairs), *self.unproved]
        return with_unproved_credit(marks, self._marks_after(chain, errors))

    def _marks_after(self, repairs: Sequence[Repair], errors: InternalErrors) -> Marks:
        version = repairs[-1].after if repairs else self.original
        repairer, judge, clustering = self.repairer, version.judge, version.clustering
        clustering = replace(
            clustering,
            faults=list(clustering.faults),
            reached=copy.deepcopy(clustering.reached),
            passing_share=dict(clustering.passing_share),
            working_share=dict(clustering.working_share),
        )
        with (
            errors.caught(f"the trial of single rules. {_TOO_LITTLE}", but=OSError),
            judge.harness.patched(version.program.compiled),
        ):
            reach_inner_rules(judge, repairer.files, repairer.skill_map, clustering)
        for repair in repairs:
            clustering.faults += (e for e in repair.cleared if e is repair.fault or e.same_as)
            if (skill := repair.fault.skill.id) in (
                shares := repair.before.clustering.passing_share
            ):
                clustering.passing_share[skill] = min(
                    shares[skill], clustering.passing_share[skill]
                )
        as_it_stands = mark_skills(repairer.suite, judge.interface, self.original.clustering)
        return with_credit(as_it_stands, mark_skills(repairer.suite, judge.interface, clustering))


def gather_evidence(
    judge: Judge,
    suite: Suite,
    files: Sequence[str],
    repair: bool,
    earlier: RepairEvidence | None,
    errors: InternalErrors,
) -> RepairEvidence:
    skill_map = suite.skill_map or skill_map_of(judge.answer_key, suite)
    repairer = RepairSearch(judge, suite, skill_map, files)
    if earlier:
        repairer.words, repairer.first = earlier.repairer.words, earlier.patches
    original = repairer.unmended(cluster(skill_map, judge.results))
    warnings = []
    if repair and judge.interface.is_python:
        # Code of a shape that no edit foresaw must still get its grade.
        with errors.caught(f"the search for mends. {_TOO_LITTLE}", but=OSError):
            repairer.search(original)
            if files and not repairer.words.files:
                warnings.append(_TOO_LONG)
    return RepairEvidence(repairer, original, repairer.repairs, repairer.unproved, warnings)
