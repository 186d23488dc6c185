"""A script that does the same whatever it is given, as one that only runs its own examples."""

from grader.judge.judge import Judge, StepResult
from grader.languages.outcomes import Status
from grader.languages.request import TRACED_STEPS, Request, Tracing
from grader.results.result import Finding

_COMPARED = 6


def input_never_read(judge: Judge) -> Finding | None:
    """No line is to blame, since its parser may be right."""
    program, results = judge.interface.program, list(judge.results.values())
    if not program or not program.is_script:
        return None
    if not all(each.ignores_its_input and _runs_alike(judge, each) for each in results):
        return None
    source = f"the file {program.input_file}" if program.input_file else "standard input"
    return Finding(
        "other",
        "The input is never parsed",
        f"`{results[0].step.call}` runs the same lines and gives the same answer, whatever is in "
        f"{source}. So none of your parser's work shows.",
        f"Read the input from {source}, and parse that in place of any examples of your own.",
        file=judge.harness.submission.main,
        blocks=True,
    )


def _runs_alike(judge: Judge, result: StepResult) -> bool:
    good = [each for each in result.cases if each.expected]
    request = Request(result.calls, steps=TRACED_STEPS, tracing=Tracing.LINES)
    runs = judge.run(request, good[:: len(good) // _COMPARED + 1])
    returns = all(each.status is Status.RETURNED for each in runs)
    return returns and len(runs) > 1 and len({each.trace.steps for each in runs}) == 1
