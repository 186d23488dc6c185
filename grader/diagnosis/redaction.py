"""Grades with everything hidden, for a report that a student reads.

Code that has met a hidden input can put it in anything that it says, even in a line number. So
these findings are made of our own words and the names of checks, and quote nothing.
"""

from collections.abc import Sequence

from grader.diagnosis.assessment import Assessment
from grader.diagnosis.catalogue import MISTAKES
from grader.languages.harness import Harness
from grader.results.result import Check, Finding, SkillScore

_NAMED = MISTAKES.keys() - {"other"}
_NEXT_STEP = "Read the handout again for this part, and try longer and stranger inputs of your own."


def redacted(
    hidden: Assessment, public: Assessment, harness: Harness
) -> tuple[Assessment, list[str]]:
    """The points of `hidden`, told with the findings of `public`. And further warnings."""
    before = {check.name: check for check in public.sheet.checks}
    untold: dict[str, list[SkillScore]] = {}
    for skill in hidden.failed_beyond(public):
        untold.setdefault(skill.check, []).append(skill)
    named = (each for each in reversed(hidden.findings) if each.mistake in _NAMED)
    mistakes = {key: each.mistake for each in named for key in (*each.skills, each.check or "")}
    findings = [
        _finding(own, before.get(check), mistakes.get(own[0].id) or mistakes.get(check, "other"))
        for check, own in untold.items()
    ]
    warnings, failing = hidden.tested.warnings, {e for e in before if not before[e].passed}
    checks = hidden.sheet.checks
    if moved := [e.name for e in checks if e.name in failing and e.score != before[e.name].score]:
        warnings.append(
            f"Hidden cases count here, so these differ from your own run: {', '.join(moved)}."
        )
    told = Assessment(
        hidden.sheet,
        public.breaches or _hidden_breaches(harness, hidden.breaches),
        findings=[*public.findings, *public.tested.findings, *findings],
        unexplained=public.unexplained,
    )
    return told, warnings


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
        MISTAKES[mistake].title if mistake in _NAMED else "A hidden check fails",
        f"{message} Hidden cases are not shown.",
        _NEXT_STEP,
        check=check,
        skills=tuple(each.id for each in skills),
    )


def _hidden_breaches(harness: Harness, breaches: Sequence[Finding]) -> list[Finding]:
    if not breaches:
        return []
    tools = [
        f"`{each}`" for each in harness.interface.own_work.forbidden if each in harness.breaches
    ]
    how = f"uses {', '.join(tools)}, which is forbidden" if tools else "breaks the handout's rules"
    message, next_step = f"On hidden cases your code {how}.", "Write that part yourself."
    return [Finding("forbidden-tool", "A forbidden tool", message, next_step)]
