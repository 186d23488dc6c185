"""A script that does the same whatever it is given, as one that only runs its own examples."""

from grader.results.result import Finding
from grader.runner.child_requests import TRACED_STEPS
from grader.runner.outcomes import Status
from grader.runner.runner import Terms
from grader.trial.trial import Attempt, Trial

_COMPARED = 6


def input_never_read(trial: Trial) -> Finding | None:
    """No line is to blame, since its parser may be right."""
    program, attempts = trial.interface.program, list(trial.attempts.values())
    if not program or not program.is_script:
        return None
    if not all(each.ignores_its_input and _runs_alike(trial, each) for each in attempts):
        return None
    source = f"the file {program.input_file}" if program.input_file else "standard input"
    return Finding(
        "other",
        "The input is never parsed",
        f"`{attempts[0].step.call}` runs the same lines and gives the same answer, whatever is in "
        f"{source}. So none of your parser's work shows.",
        f"Read the input from {source}, and parse that in place of any examples of your own.",
        file=trial.runner.submission.main,
        blocks=True,
    )


def _runs_alike(trial: Trial, attempt: Attempt) -> bool:
    good = [each for each in attempt.cases if each.expected]
    inputs = trial.given(attempt.calls, good[:: len(good) // _COMPARED + 1])
    runs = trial.runner.run(Terms(attempt.calls, steps=TRACED_STEPS, cover=True), inputs)
    returns = all(each.status is Status.RETURNED for each in runs)
    return returns and len(runs) > 1 and len({each.trace.steps for each in runs}) == 1
