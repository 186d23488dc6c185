"""Grades with everything hidden, for a report that a student reads.

Code that has met a hidden input can put it in anything that it says, even in a line number. So
these findings are made of our own words and the names of checks, and quote nothing.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from grader import UsageError
from grader.judge.instructor_tests import Tested, run_own_tests
from grader.judge.judge import Judge
from grader.languages.harness import Harness
from grader.results.result import FAILED, Check, Finding, SkillScore
from grader.scoring.marking import Marking, mark
from grader.suite.cases import Suite
from grader.suite.frozen_oracle import answer_key_for
from grader.system.internal_errors import InternalErrors

MISTAKES = {
    "left-recursion": "Left recursion",
    "infinite-loop": "Endless loop",
    "associativity": "Operators group the wrong way",
    "precedence": "Operators bind in the wrong order",
    "trailing-input": "Input left over is ignored",
    "unchecked-token": "A required token is not checked",
    "illegal-character": "An illegal character gets through",
    "token-boundary": "Tokens are split or joined wrongly",
    "crash-at-end": "Reads past the end of the input",
    "chain-stops-early": "A chain stops early",
    "missing-production": "An alternative is never parsed",
    "error-swallowed": "An error is noticed, but not raised",
    "state-leak": "Something is left over from an earlier call",
    "wrong-node": "A node is built wrongly",
    "wrong-value": "The value is wrong",
    "misspelt-name": "A name is misspelt",
    "wrong-rule": "The wrong rule is called",
    "keyword-as-name": "A keyword is taken for a name",
    "extra-separator": "A separator too many is accepted",
    "missing-separator": "A separator may be left out",
    "list-needs-item": "An empty list is handled wrongly",
    "missed-run-time-error": "A run-time error is missed",
    "stops-at-first-error": "Parsing stops at the first error",
    "bad-recovery": "Recovery from an error goes wrong",
    "load-error": "A required name is missing",
}
_NEXT_STEP = "Read the handout again for this part, and try longer and stranger inputs of your own."


@dataclass(frozen=True)
class Graded:
    marking: Marking
    findings: list[Finding]
    warnings: list[str]


def grade_hidden(
    harness: Harness,
    suite: Suite,
    files: Sequence[str],
    earlier: Marking,
    tested: Tested,
    mend: bool,
    errors: InternalErrors,
) -> Graded:
    """`earlier` and `tested` are what came of the public part of `suite`."""
    judge, public = Judge(answer_key_for(harness.assignment, hidden=True), harness), earlier.sheet
    try:
        judge.run_suite(suite)
        further = run_own_tests(harness, suite.points.keys() - tested.counts.keys())
        counts = {**tested.counts, **further.counts}
        marking = mark(judge, suite, files, counts, mend, errors, earlier)
    except UsageError:
        raise
    except Exception as error:
        # A feedback page gives the reason for a fault, and this one's message may quote an input.
        raise RuntimeError(f"{type(error).__name__} on a hidden case") from error
    checks, before = marking.sheet.checks, {check.name: check for check in public.checks}
    told = {each.id for each in public.skills if each.status == FAILED}
    untold: dict[str, list[SkillScore]] = {}
    for skill in marking.sheet.skills:
        if skill.status == FAILED and skill.id not in told:
            untold.setdefault(skill.check, []).append(skill)
    mistakes = _mistakes(marking, errors) if untold.keys() - further.counts.keys() else {}
    warnings = further.warnings
    failing = {name for name, check in before.items() if not check.passed}
    if moved := [e.name for e in checks if e.name in failing and e.score != before[e.name].score]:
        warnings.append(
            f"Hidden cases count here, so these differ from your own run: {', '.join(moved)}."
        )
    findings = [
        _finding(own, before.get(check), mistakes.get(own[0].id) or mistakes.get(check, "other"))
        for check, own in untold.items()
    ]
    return Graded(marking, findings, warnings)


def _mistakes(marking: Marking, errors: InternalErrors) -> dict[str, str]:
    """By skill, and by check."""
    from grader.diagnosis.describing import explain

    findings = explain(marking.evidence, errors).findings if marking.evidence else []
    named = (each for each in reversed(findings) if each.mistake in MISTAKES)
    return {key: each.mistake for each in named for key in (*each.skills, each.check or "")}


def _finding(skills: Sequence[SkillScore], public: Check | None, mistake: str) -> Finding:
    check, names = skills[0].check, ", ".join(each.name for each in skills)
    if not public:
        message = f"The hidden check `{check}` fails."
    elif public.passed:
        message = f"The check `{check}` passes on the public cases, and fails on hidden ones."
    else:
        message = f"In the check `{check}`, more fails on hidden cases: {names}."
    return Finding(
        mistake,
        MISTAKES.get(mistake, "A hidden check fails"),
        f"{message} Hidden cases are not shown.",
        _NEXT_STEP,
        check=check,
        skills=tuple(each.id for each in skills),
    )


def hidden_breaches(harness: Harness, breaches: Sequence[Finding]) -> list[Finding]:
    if not breaches:
        return []
    tools = [
        f"`{each}`" for each in harness.interface.own_work.forbidden if each in harness.breaches
    ]
    how = f"uses {', '.join(tools)}, which is forbidden" if tools else "breaks the handout's rules"
    message, next_step = f"On hidden cases your code {how}.", "Write that part yourself."
    return [Finding("forbidden-tool", "A forbidden tool", message, next_step)]
