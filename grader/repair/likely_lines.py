"""Where no edit is found, points at the line that the traces make likeliest."""

from collections import defaultdict
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from grader.faults.clustering import Fault
from grader.languages.outcomes import Place
from grader.languages.patch import Operator
from grader.languages.syntax import Code
from grader.repair.candidates import likely_patches
from grader.repair.hinting import hints_for
from grader.repair.sample import Sample
from grader.repair.versions import Version
from grader.suite.cases import Case

_EDITS = 60
_LEAST_SUSPICION = 0.3
"""Beside the greatest. Passing inputs speak for any line below this."""
_FOR_A_USUAL_KIND = 6
_OF_A_LEXER = ("token-boundary", "illegal-character", "keyword-as-name")
_SEEN_AFTERWARDS = ("chain-stops-early", "precedence", "associativity")
"""The check that refuses what these leave over is right."""
_USUAL_KINDS = {
    "token-boundary": (
        Operator.PATTERN,
        Operator.REORDERED,
        Operator.IF_TO_WHILE,
        Operator.ENTRY_ADDED,
    ),
    "illegal-character": (Operator.RAISE, Operator.ENTRY_REMOVED),
    "keyword-as-name": (Operator.ENTRY_ADDED,),
    "chain-stops-early": (Operator.IF_TO_WHILE, Operator.RECURSION_TO_LOOP),
    "missing-production": (Operator.BRANCH, Operator.OPTIONAL),
    "list-needs-item": (Operator.OPTIONAL,),
    "precedence": (Operator.CALLEE,),
    "associativity": (Operator.CALLEE, Operator.RECURSION_TO_LOOP),
    "wrong-node": (Operator.SWAP, Operator.TOKEN),
    "wrong-value": (Operator.OPERATION, Operator.SWAP),
}


class Sighting(NamedTuple):
    """What the diagnosis has found."""

    case: Case
    mistake: str
    rule: str | None


def likely_place(code: Code, version: Version, fault: Fault, seen: Sighting) -> Place | None:
    """Of the statements that the traces suspect most, the one whose edits suit the failure best."""
    if seen.mistake == "state-leak":
        return None
    sample = Sample(version, fault, seen.case)
    if not sample.shows_lines:
        return None
    hints = hints_for(fault, sample)
    is_lexical = hints.is_lexical or seen.mistake in _OF_A_LEXER
    hints = replace(hints, rule=seen.rule or hints.rule, is_lexical=is_lexical)
    suspects = sample.suspects(code, hints)
    if seen.mistake in _SEEN_AFTERWARDS:
        suspects = {site: each for site, each in suspects.items() if not site.only_refuses}
    least = _LEAST_SUSPICION * max(suspects.values(), default=0)
    best = {site: suspicion for site, suspicion in suspects.items() if suspicion >= least}
    promise = defaultdict[Place, float](float)
    for patch in islice(likely_patches(code, best, hints), _EDITS):
        own = best[patch.site] * min(patch.fit, 1) * patch.kind.weights[hints.symptom]
        own *= _FOR_A_USUAL_KIND if patch.kind in _USUAL_KINDS.get(seen.mistake, ()) else 1
        # Further edits at a line add a little, so that a long line does not always win.
        promise[patch.place] = max(own, promise[patch.place]) + min(own, promise[patch.place]) / 8
    return max(promise, key=promise.__getitem__, default=None)
