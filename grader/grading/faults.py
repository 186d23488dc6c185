"""What is wrong with a submission: its mistakes, those that can be mended, and what works then."""

import copy
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import takewhile

from grader.mending.edits.model import Edit
from grader.mending.program import MOST_LINES
from grader.mending.search import Mender
from grader.mending.versions import Mend, Version
from grader.scoring.by_skills import Marks, mark_skills, with_credit, with_unproved_credit
from grader.suite.cases import Suite
from grader.suite.skills.old_suites import skill_map_of
from grader.system.internal_errors import InternalErrors
from grader.trial.charges import find_charges
from grader.trial.inner_rules import reach_inner_rules
from grader.trial.trial import Trial

_TOO_LITTLE = "Skills that a slip blocks may have earned too little: tell your instructor"
_TOO_LONG = (
    f"Your code has over {MOST_LINES:,} lines, so no mend was sought, and what a slip blocks "
    "earns less. Take out what is not used."
)


@dataclass(frozen=True)
class Faults:
    mender: Mender
    original: Version
    mends: Sequence[Mend]
    """Those that findings may rest on."""
    unproved: Sequence[Mend]
    warnings: Sequence[str]

    @property
    def final(self) -> Version:
        return self.mends[-1].after if self.mends else self.original

    @property
    def edits(self) -> list[Edit]:
        return [edit for mend in (*self.mends, *self.unproved) for edit in mend.edits]

    def marks(self, errors: InternalErrors) -> Marks:
        """What works as it stands, and most of what works only on a mended copy or in parts."""
        marks = self._marks_after(self.mends, errors)
        if not self.unproved:
            return marks
        before = self.unproved[0].before
        chain = [*takewhile(lambda each: each.before is not before, self.mends), *self.unproved]
        return with_unproved_credit(marks, self._marks_after(chain, errors))

    def _marks_after(self, mends: Sequence[Mend], errors: InternalErrors) -> Marks:
        version = mends[-1].after if mends else self.original
        mender, trial, ledger = self.mender, version.trial, version.ledger
        ledger = replace(
            ledger,
            charges=list(ledger.charges),
            reached=copy.deepcopy(ledger.reached),
            passing_share=dict(ledger.passing_share),
            working_share=dict(ledger.working_share),
        )
        with (
            errors.caught(f"the trial of single rules. {_TOO_LITTLE}", but=OSError),
            trial.runner.patched(version.program.patches),
        ):
            reach_inner_rules(trial, mender.files, mender.skill_map, ledger)
        for mend in mends:
            ledger.charges += (e for e in mend.cleared if e is mend.charge or e.echo_of)
            if (skill := mend.charge.skill.id) in (shares := mend.before.ledger.passing_share):
                ledger.passing_share[skill] = min(shares[skill], ledger.passing_share[skill])
        as_it_stands = mark_skills(mender.suite, trial.interface, self.original.ledger)
        return with_credit(as_it_stands, mark_skills(mender.suite, trial.interface, ledger))


def find_faults(
    trial: Trial,
    suite: Suite,
    files: Sequence[str],
    mend: bool,
    earlier: Faults | None,
    errors: InternalErrors,
) -> Faults:
    skill_map = suite.skill_map or skill_map_of(trial.answer_key, suite)
    mender = Mender(trial, suite, skill_map, files)
    if earlier:
        mender.words, mender.hints = earlier.mender.words, earlier.edits
    original = mender.unmended(find_charges(skill_map, trial.attempts))
    warnings = []
    if mend and trial.interface.is_python:
        # Code of a shape that no edit foresaw must still get its grade.
        with errors.caught(f"the search for mends. {_TOO_LITTLE}", but=OSError):
            mender.search(original)
            if files and not mender.words.files:
                warnings.append(_TOO_LONG)
    return Faults(mender, original, mender.mends, mender.unproved, warnings)
