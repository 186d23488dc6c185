"""Where no edit is found, points at the line that the traces make likeliest."""

from collections import defaultdict
from itertools import islice
from typing import NamedTuple

from grader.mending.edits.all import likely_edits
from grader.mending.edits.model import Kind
from grader.mending.search import Mender
from grader.mending.versions import Version
from grader.runner.outcomes import Place
from grader.suite.cases import Case
from grader.trial.charges import Charge

_EDITS = 60
_LEAST_SUSPICION = 0.3
"""Beside the greatest. Passing inputs speak for any line below this."""
_FOR_A_USUAL_KIND = 6
_OF_A_LEXER = ("token-boundary", "illegal-character", "keyword-as-name")
_SEEN_AFTERWARDS = ("chain-stops-early", "precedence", "associativity")
"""The check that refuses what these leave over is right."""
_USUAL_KINDS = {
    "token-boundary": (Kind.PATTERN, Kind.REORDERED, Kind.IF_TO_WHILE, Kind.ENTRY_ADDED),
    "illegal-character": (Kind.RAISE, Kind.ENTRY_REMOVED),
    "keyword-as-name": (Kind.ENTRY_ADDED,),
    "chain-stops-early": (Kind.IF_TO_WHILE, Kind.RECURSION_TO_LOOP),
    "missing-production": (Kind.BRANCH, Kind.OPTIONAL),
    "list-needs-item": (Kind.OPTIONAL,),
    "precedence": (Kind.CALLEE,),
    "associativity": (Kind.CALLEE, Kind.RECURSION_TO_LOOP),
    "wrong-node": (Kind.SWAP, Kind.TOKEN),
    "wrong-value": (Kind.OPERATION, Kind.SWAP),
}


class Sighting(NamedTuple):
    """What the diagnosis has found."""

    case: Case
    mistake: str
    rule: str | None


def likely_place(mender: Mender, version: Version, charge: Charge, seen: Sighting) -> Place | None:
    """Of the statements that the traces suspect most, the one whose edits suit the failure best."""
    if not version.trial.interface.is_python or seen.mistake == "state-leak":
        return None
    bench = mender.bench(version, charge, seen.case)
    if not bench.shows_lines:
        return None
    clues = mender.clues(bench, charge)
    clues.rule = seen.rule or clues.rule
    clues.is_lexical |= seen.mistake in _OF_A_LEXER
    suspects = bench.suspects(clues)
    if seen.mistake in _SEEN_AFTERWARDS:
        suspects = {site: each for site, each in suspects.items() if not site.only_refuses}
    least = _LEAST_SUSPICION * max(suspects.values(), default=0)
    best = {site: suspicion for site, suspicion in suspects.items() if suspicion >= least}
    promise = defaultdict[Place, float](float)
    for edit in islice(likely_edits(best, clues), _EDITS):
        own = best[edit.site] * min(edit.fit, 1) * edit.kind.weights[clues.symptom]
        own *= _FOR_A_USUAL_KIND if edit.kind in _USUAL_KINDS.get(seen.mistake, ()) else 1
        # Further edits at a line add a little, so that a long line does not always win.
        promise[edit.place] = max(own, promise[edit.place]) + min(own, promise[edit.place]) / 8
    return max(promise, key=promise.__getitem__, default=None)
