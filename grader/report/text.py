"""The report that a student reads in a terminal."""

import itertools
from collections.abc import Callable, Iterator, Sequence

from grader.report.checklist import checklist
from grader.report.terminal import PROSE_WIDTH, Terminal, columns, padded
from grader.results.result import Drawing, Finding, Result
from grader.system.shell import input_words, path_word

MAX_FINDINGS = 4

_LABEL_WIDTH = 12
_PRINTED_LINES = 3
_SHORT_INPUT = 24
_LONGEST_INPUT = 200
_EXCERPT = 30


Explain = Callable[[str], str] | None
"""Makes the command that shows one input step by step."""


def explain_command(assignment: str, submission: str) -> Explain:
    def explain(text: str) -> str:
        word, *flags = input_words(text)
        words = (path_word(assignment), word, path_word(submission), *flags)
        return "rdgrade explain " + " ".join(words)

    return explain


def text_report(result: Result, terminal: Terminal, explain: Explain = None) -> str:
    heading = _ends(terminal.safe(result.assignment), f"suite {result.suite}", terminal, "bold")
    lines = [heading, "", *checklist(result, terminal)]
    for warning in result.warnings:
        lines += [
            "",
            *(terminal.styled(e, "yellow") for e in terminal.wrapped(warning, "Warning: ")),
        ]
    if result.findings:
        lines += ["", "", *findings_lines(result.findings, terminal, explain)]
    if result.unexplained:
        lines += ["", *terminal.wrapped(unexplained_in_words(result), "")]
    return terminal.page([*lines, "", *ending_lines(result, terminal)])


def findings_lines(
    findings: Sequence[Finding], terminal: Terminal, explain: Explain = None
) -> Iterator[str]:
    """The first few in full, and the rest in a line each."""
    for number, finding in enumerate(findings[:MAX_FINDINGS]):
        yield from ("", "") * bool(number)
        yield from finding_lines(finding, terminal, explain)
    if rest := findings[MAX_FINDINGS:]:
        yield from ("", "", "Also found, and shown in full once those above are mended:", "")
    for finding in rest:
        on = f" on {terminal.exact(finding.input)[:_SHORT_INPUT]}" if finding.input else ""
        yield _ends(
            f"  {terminal.safe(finding.title)}{on}", _place(finding, terminal), terminal, "red"
        )


def unexplained_in_words(result: Result) -> str:
    cases = "case fails" if result.unexplained == 1 else "cases fail"
    count = f"{result.unexplained:,} more {cases}"
    return f"{count}, which no finding explains. Mend the rest, and check again."


def _place(finding: Finding, terminal: Terminal) -> str:
    cost = f"costs {finding.cost:g}" if finding.cost else ""
    place = terminal.exact(f"{finding.file}:{finding.line}") if finding.line else ""
    return "   ".join(filter(None, [cost, place]))


def score_in_words(result: Result) -> str:
    score = f"Score: {result.score:g} / {result.max_score:g}"
    score += " on the public checks" * bool(result.hidden_note)
    return score + " (not your instructor's suite)" * (result.as_released is False)


def ending_lines(result: Result, terminal: Terminal) -> list[str]:
    is_whole = result.score == result.max_score and not result.hidden_note
    score = terminal.styled(score_in_words(result), "green" if is_whole else "bold")
    return [score, *terminal.wrapped(result.hidden_note, "")]


def _ends(left: str, right: str, terminal: Terminal, style: str) -> str:
    gap = " " * max(min(terminal.width, PROSE_WIDTH) - columns(left) - columns(right), 2)
    return terminal.styled(left, style) + gap + terminal.styled(right, "faint")


def finding_lines(finding: Finding, terminal: Terminal, explain: Explain = None) -> Iterator[str]:
    yield _ends(finding.title, _place(finding, terminal), terminal, "red")
    blocks = [
        list(_case(finding, terminal)),
        list(side_by_side(finding.drawings, ("expected", "actual"), terminal)),
        [*_excerpt(finding, terminal), *terminal.wrapped(finding.certainty)],
        [*_message(finding, terminal), *terminal.wrapped(finding.next_step)],
        terminal.wrapped(finding.rule or "", "      "),
        list(_for_staff(finding, terminal)),
    ]
    if explain and finding.explainable and finding.input is not None:
        blocks.append([f"  See it step by step:  {terminal.exact(explain(finding.input))}"])
    for block in filter(None, blocks):
        yield from ("", *block)


def _message(finding: Finding, terminal: Terminal) -> list[str]:
    """Further lines are a compiler's, which aligns them."""
    first, *quoted = finding.message.split("\n")
    return [*terminal.wrapped(first), *(f"    {terminal.exact(each)}" for each in quoted)]


def labelled(label: str, text: str) -> str:
    return f"  {label}".ljust(_LABEL_WIDTH) + text


def pointed_input(
    text: str, position: int | None, pointer: str, terminal: Terminal
) -> Iterator[str]:
    shown, column = terminal.input_and_column(*_abridged(text, position or 0))
    yield labelled("input", terminal.styled(shown, "bold"))
    if position is not None:
        yield labelled("", " " * column + terminal.styled(f"^ {terminal.safe(pointer)}", "red"))


def _abridged(text: str, position: int) -> tuple[str, int]:
    """Of a long input, only what is around `position`, and its end."""
    if len(text) <= _LONGEST_INPUT:
        return text, position
    if position > _EXCERPT:
        text, position = "…" + text[position - _EXCERPT :], _EXCERPT + 1
    if len(text) > position + 2 * _EXCERPT:
        text = text[: position + _EXCERPT] + "…" + text[-_EXCERPT:]
    return text, position


def _case(finding: Finding, terminal: Terminal) -> Iterator[str]:
    if finding.input is None:
        return
    for number, line in enumerate(finding.listing, 1):
        numbered = f"{number:>{len(str(len(finding.listing)))}} | {terminal.exact(line)}"
        yield labelled("input" * (number == 1), terminal.styled(numbered, "bold"))
    if not finding.listing:
        yield from pointed_input(finding.input, finding.position, finding.pointer, terminal)
    for label in ("call", "expected", "actual"):
        yield labelled(label, terminal.exact(getattr(finding, label) or ""))
    for number, line in enumerate(finding.printed.split("\n")[:_PRINTED_LINES]):
        if line:
            yield labelled("" if number else "printed", terminal.exact(line[:200]))


def side_by_side(
    drawings: Sequence[Drawing], headings: Sequence[str], terminal: Terminal
) -> Iterator[str]:
    if not drawings:
        return
    left, right = (
        [(heading, False), *((terminal.safe(text + "  ◀" * mark), mark) for text, mark in drawing)]
        for heading, drawing in zip(headings, drawings, strict=True)
    )
    width = max(columns(text) for text, _ in left) + 4

    def cell(text: str, marked: bool, style: str) -> str:
        return terminal.styled(text, style) if marked else text

    if 2 + width + max(columns(text) for text, _ in right) > terminal.width:
        yield from ("  " + cell(text, mark, "red") for text, mark in (*left, ("", False), *right))
        return
    for one, other in itertools.zip_longest(left, right, fillvalue=("", False)):
        yield "  " + cell(padded(one[0], width), one[1], "green") + cell(other[0], other[1], "red")


def _excerpt(finding: Finding, terminal: Terminal) -> Iterator[str]:
    for number, text in finding.excerpt:
        line = f"  {number:>{len(str(finding.line))}} | {terminal.exact(text)}"
        yield line if number == finding.line else terminal.styled(line, "faint")


def _for_staff(finding: Finding, terminal: Terminal) -> Iterator[str]:
    if finding.fix:
        then = finding.score_if_fixed
        yield (
            "  The mend"
            + ("" if then is None else f", with which the score would be {then:g}")
            + ":"
        )
        for line in finding.fix.splitlines()[2:]:
            style = {"+": "green", "-": "red"}.get(line[:1], "faint")
            yield terminal.styled(f"    {terminal.exact(line.expandtabs(4))}", style)
