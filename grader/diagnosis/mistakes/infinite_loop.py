"""A loop that goes round without moving on."""

from grader.diagnosis.clues.hangs import (
    SHORT,
    call_cycle,
    hangs,
    likely_loop,
    repeated,
    where_it_sticks,
)
from grader.diagnosis.evidence import Diagnosis, Evidence
from grader.diagnosis.mistakes.other import hang_in_words
from grader.languages.outcomes import Place, Status
from grader.spec.model import Task


def infinite_loop(evidence: Evidence) -> Diagnosis | None:
    if evidence.outcome.status is not Status.HUNG:
        return None
    if not evidence.prober.judge.language.counts_lines:
        spins = evidence.outcome.reason in ("cpu", "memory", "output")
        is_short = len(evidence.tokens) <= SHORT
        return (
            likely_loop(evidence, hang_in_words(evidence.outcome)) if spins and is_short else None
        )
    if evidence.step.task is Task.TOKENS and (cycle := call_cycle(evidence)):
        place, subject = cycle[-1], f"{cycle[-1].function} calls itself"
    elif turn := repeated(evidence.trace.recent):
        outermost = min(depth for depth, _, _ in turn)
        _, file, line = min(each for each in turn if each[0] == outermost)
        place, subject = Place(file, line, ""), f"The loop at line {line} goes round"
    elif (top := evidence.raised_at) and _is_bare_loop(evidence, top):
        place, subject = top, f"The loop at line {top.line} goes round"
    else:
        return None
    position, rule = where_it_sticks(evidence)
    return Diagnosis(
        "infinite-loop",
        f"{subject} for ever, running the same lines without getting further in the input.",
        "Follow one turn on this input. Every path must move on in the input, stop, or raise.",
        position,
        "it never gets past this",
        rule,
        place,
        cause=place,
        explains=hangs,
    )


def _is_bare_loop(evidence: Evidence, place: Place) -> bool:
    """Some Pythons report no lines at all from `while True: pass`."""
    return evidence.outcome.reason == "cpu" and evidence.source_at(place).startswith("while")
