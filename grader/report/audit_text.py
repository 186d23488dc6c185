"""What `rdgrade audit` prints."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from grader.authoring.audit.auditing import Audit, Survivor
from grader.report.terminal import Terminal, columns, padded
from grader.report.text import finding_lines
from grader.results.result import FORMAT, Result

_LISTED = 10


def audit_data(audit: Audit) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "passed": audit.passed,
        "solution": audit.solution.to_dict(),
        "solution_wrong_on": audit.solution_wrong_on,
        "starter": audit.starter.to_dict() if audit.starter else None,
        "coverage": asdict(audit.coverage),
        "weak_spots": asdict(audit.weak_spots),
        "variants": audit.variants,
        "survivors": [asdict(each) for each in audit.survivors],
        "further_cases": audit.further_cases,
    }


def audit_report(audit: Audit, terminal: Terminal) -> str:
    lines = [terminal.styled(f"Audit of {terminal.safe(audit.solution.assignment)}", "bold"), ""]
    for good, text in _verdicts(audit):
        mark, style = ("✓", "green") if good else ("✗", "red")
        lines.append(f"  {terminal.styled(terminal.safe(mark), style)} {terminal.safe(text)}")
    lines += ["", *_rubric(audit.solution, terminal)]
    unused = [*audit.coverage.unused_productions, *audit.coverage.unused_positions]
    if unused:
        lines += ["", "No good input uses:", *(f"  {terminal.safe(e)}" for e in unused[:_LISTED])]
    for spot in audit.weak_spots.in_words():
        lines += [
            "",
            *(terminal.styled(e, "yellow") for e in terminal.wrapped(f"{spot}.", "Warning: ")),
        ]
    for finding in audit.solution.findings:
        lines += ["", *finding_lines(finding, terminal)]
    for survivor in audit.survivors:
        if survivor.wrong_on is not None:
            text = f"This survives, but is wrong on {survivor.wrong_on!r}. Add that to `examples`."
            lines += ["", terminal.styled(terminal.exact(text), "red"), *_diff(survivor, terminal)]
    if alike := [each for each in audit.survivors if each.wrong_on is None]:
        lines += ["", f"These behave like the solution on {audit.further_cases:,} further cases."]
        lines += (line for each in alike for line in ("", *_diff(each, terminal)))
    return terminal.page([*lines, "", "Passed." if audit.passed else "Not passed."])


def _rubric(solution: Result, terminal: Terminal) -> Iterator[str]:
    yield "The rubric. `rubric` in the spec takes a check's name or a skill's id."
    rows = [
        row
        for check in solution.checks
        for row in (
            (check.max_score, terminal.safe(check.name), ""),
            *((e.max_score, terminal.safe(f"  {e.name}"), e.id) for e in solution.skills_of(check)),
        )
    ]
    width = max(columns(name) for _, name, _ in rows)
    for points, name, skill_id in rows:
        yield f"  {points:>6g}  {padded(name, width)}  {terminal.safe(skill_id)}".rstrip()


def _verdicts(audit: Audit) -> Iterator[tuple[bool, str]]:
    solution, starter, coverage = audit.solution, audit.starter, audit.coverage
    full = solution.score == solution.max_score
    yield full, f"The solution gets {solution.score:g} of {solution.max_score:g}."
    if audit.solution_wrong_on is not None:
        yield False, f"Outside the suite, the solution is wrong on {audit.solution_wrong_on!r}."
    if starter:
        earning = ", ".join(check.name for check in starter.checks if check.score)
        yield (
            not earning,
            f"The starter gets {starter.score:g}" + (f", for {earning}." if earning else "."),
        )
    productions = coverage.productions - len(coverage.unused_productions)
    positions = coverage.positions - len(coverage.unused_positions)
    yield (
        not coverage.unused_productions,
        f"Good inputs use {productions} of {coverage.productions} productions, "
        f"in {positions} of {coverage.positions} child positions.",
    )
    if full:
        missed = sum(each.wrong_on is not None for each in audit.survivors)
        caught = audit.variants - len(audit.survivors)
        yield (
            not missed,
            f"Of {audit.variants} one-edit variants, {caught} lose marks, "
            f"{len(audit.survivors) - missed} behave the same, and {missed} survive with a fault.",
        )


def _diff(survivor: Survivor, terminal: Terminal) -> Iterator[str]:
    _, file, place, *changes = survivor.diff.split("\n")
    return (f"  {terminal.exact(e.expandtabs(4))}" for e in (f"{place} {file[4:]}", *changes))
