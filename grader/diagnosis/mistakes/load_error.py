"""A name that the assignment needs is missing, or cannot be used."""

from grader.diagnosis.evidence import Diagnosis, Evidence
from grader.languages.outcomes import ErrorKind, Status
from reference.errors import closest


def missing_name(evidence: Evidence) -> Diagnosis | None:
    outcome = evidence.outcome
    if evidence.interface.program and (
        outcome.status is Status.MISSING or outcome.error_kind is ErrorKind.NO_MODULE
    ):
        next_step = f"Hand in every file that it needs, and try `{evidence.step.command}`."
        title, message = "Your program does not start", f"{outcome.message}."
        return Diagnosis("load-error", message, next_step, place=evidence.raised_at, title=title)
    if outcome.status is not Status.MISSING:
        return None
    name = outcome.message.split("'")[-2] if outcome.message.count("'") > 1 else ""
    submission = evidence.prober.judge.harness.submission
    defined = [
        words[1].partition("(")[0].rstrip(":")
        for line in submission.source_lines(submission.main)
        if len(words := line.split()) > 1 and words[0] in ("def", "class")
    ]
    similar = closest(name, set(defined) - {name}, cutoff=0.87)
    return Diagnosis(
        "load-error",
        f"The grader runs {evidence.step.call}, but {outcome.message}.",
        f"Did you call it {similar}? " * bool(similar) + "Use exactly the name in the handout.",
        cause=name,
        explains=lambda other: other.outcome.status is Status.MISSING,
    )


def unusable_rejection(evidence: Evidence) -> Diagnosis | None:
    outcome, name = evidence.outcome, "".join(evidence.interface.rejection.raises[:1])
    undefined = outcome.error_kind is ErrorKind.UNDEFINED_NAME and f"'{name}'" in outcome.message
    no_exception = outcome.error == "TypeError" and (
        "must derive from BaseException" in outcome.message or f"{name}() takes" in outcome.message
    )
    if not name or not (undefined or no_exception):
        return None
    return Diagnosis(
        "load-error",
        f"Your code raises {name}, which is " + ("not defined." if undefined else "no exception."),
        f"Define {name} as a class that inherits from Exception.",
        place=evidence.raised_at,
        cause=name,
        explains=lambda other: other.outcome.error == outcome.error,
        title=f"{name} cannot be raised",
    )
