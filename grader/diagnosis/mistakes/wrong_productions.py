"""The parse is right, and the list of productions is not."""

from collections import Counter

from grader.diagnosis.evidence import Diagnosis, Evidence
from grader.judge.comparing import production_key
from grader.spec.model import Task
from grader.values import plain


def wrong_productions(evidence: Evidence) -> Diagnosis | None:
    if evidence.step.task is not Task.PRODUCTIONS or not (evidence.good and evidence.accepted):
        return None
    if plain.tag_of(evidence.actual) not in ("list", "tuple"):
        return None
    wanted, given = plain.items_of(evidence.expected), plain.items_of(evidence.actual)
    counts = Counter(map(production_key, wanted))
    counts.subtract(map(production_key, given))
    lacking = next((each for each in wanted if counts[production_key(each)] > 0), None)
    extra = next((each for each in given if counts[production_key(each)] < 0), None)
    if lacking is None and extra is None:
        message = "Your list has the right productions, in the wrong order."
    elif lacking is None:
        message = f"Your list has {plain.show(extra)} more often than the derivation uses it."
    else:
        instead = "" if extra is None else f", and your list has {plain.show(extra)} instead"
        message = (
            f"The derivation uses {plain.show(lacking)}{instead or ', and your list lacks it'}."
        )
    return Diagnosis(
        "wrong-node",
        message,
        "Note each production as soon as it is chosen, before you parse its symbols.",
        cause=production_key(lacking),
        title="The productions are listed wrongly",
    )
