"""What the instructor reads in the terminal once a class is graded."""

import statistics
from collections.abc import Iterator, Sequence
from pathlib import Path

from grader.report.terminal import Terminal
from grader.results.class_result import FAULT, MISSING, REVIEW, ClassResult, Standing, points_text

SCORE_LEAD = "Score: "

_LONGEST_LIST = 40
_WITHOUT_SCORE = {
    FAULT: "Not graded, by a fault of ours. The same command tries these again",
    REVIEW: "For your review, with no score",
    MISSING: "Missing, with no score",
}


def who(standing: Standing) -> str:
    return f"{standing.name} ({standing.id})" if standing.name else standing.id


def score_in_words(standing: Standing) -> str:
    """For the student, where there is no room for their page."""
    score = f"{points_text(standing.score)} / {points_text(standing.max_score)}"
    steps = "; ".join(f"{label} {points}".strip() for label, points in standing.account)
    titles = "; ".join(dict.fromkeys(title for _, title in standing.mistakes))
    lines = (
        SCORE_LEAD
        + ("none yet" if standing.score is None else score)
        + f" ({steps})" * bool(steps),
        standing.comment,
        f"Found: {titles}." * bool(titles),
    )
    return "\n".join(filter(None, lines))


def class_summary(result: ClassResult, out: Path, terminal: Terminal) -> str:
    def section(heading: str, items: Sequence[str]) -> Iterator[str]:
        if items:
            yield from ("", terminal.styled(f"{heading} ({len(items):,}):", "bold"))
            yield from (f"  {terminal.safe(item)}" for item in items[:_LONGEST_LIST])
        if len(items) > _LONGEST_LIST:
            yield f"  and {len(items) - _LONGEST_LIST:,} more, in index.html"

    total = len(result.standings)
    origin = "a folder" if result.layout == "folder" else f"a {result.layout} download"
    warnings = (result.shared_obstacle, *result.warnings, *result.internal_errors)
    warning = [line for each in warnings for line in terminal.wrapped(each, "Warning: ")]
    lines = [
        *(terminal.styled(line, "yellow") for line in warning),
        terminal.styled(f"{terminal.safe(result.assignment)}: {total:,} in {origin}", "bold"),
        f"{result.regraded:,} looked at now, {total - result.regraded:,} unchanged.",
    ]
    if scores := [each.score for each in result.standings if each.score is not None]:
        mean, median = (points_text(f(scores)) for f in (statistics.fmean, statistics.median))
        most = points_text(result.max_score)
        lines.append(f"{len(scores):,} with a score: mean {mean}, median {median}, out of {most}.")
    lines += map(terminal.safe, filter(None, (result.lateness, *result.notes)))
    for status, heading in _WITHOUT_SCORE.items():
        lines += section(heading, [f"{who(e)}: {e.reason}" for e in result.having(status)])
    moves = [
        f"{who(each.standing)}: {points_text(each.before)} → "
        + (points_text(each.standing.score) or "no score")
        for each in result.moves
    ]
    lines += section("Scores that moved", moves)
    late = [each for each in result.standings if each.late]
    charged = [f"{who(e)}: {points_text(e.late_penalty)} off" for e in late if e.late_penalty]
    lines += section("Late", charged)
    lines += section("Late, with nothing taken off", [who(e) for e in late if not e.late_penalty])
    cautions = [f"{who(e)}: {' '.join(e.cautions)}" for e in result.standings if e.cautions]
    lines += section("Look again", cautions)
    if guessed := sum(bool(each.notes) for each in result.standings):
        lines += ["", f"Guesses were made for {guessed:,}: see the notes in grades.csv."]
    if filling := result.filling:
        done = f"{out / filling.file}: {filling.filled:,} filled in `{filling.column}`"
        lines += ["", terminal.styled(terminal.safe(done), "bold")]
        lines += section("Notes on the gradebook", filling.notes)
        lines += section("Submissions with no row", filling.students_without_row)
        lines += section("Rows with no submission, left as they were", filling.rows_without_student)
    ending = [f"To mark, adjust or settle: rdgrade review {out}", f"Open {out / 'index.html'}"]
    return terminal.page([*lines, "", *map(terminal.safe, ending)])
