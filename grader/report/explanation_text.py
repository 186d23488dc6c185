"""The page that `rdgrade explain` prints."""

from collections.abc import Iterable, Iterator

from grader.report.terminal import Terminal, columns, padded
from grader.report.text import finding_lines, labelled, pointed_input, side_by_side
from grader.results.explanation import Explanation
from grader.results.result import Drawing

_INPUT_LEFT = 28


def explanation_report(explanation: Explanation, terminal: Terminal) -> str:
    position, why = explanation.error or (None, "")
    lines = list(pointed_input(explanation.text, position, why, terminal))

    def section(title: str, body: Iterable[str]) -> None:
        if shown := list(body):
            lines.extend(["", terminal.styled(title, "bold"), *shown])

    def plain(texts: Iterable[str]) -> Iterator[str]:
        return ("  " + terminal.safe(text) for text in texts)

    tokens = (
        repr(text) if kind == text else f"{kind} {text!r}" for kind, text in explanation.tokens
    )
    section("Tokens", terminal.wrapped(", ".join(tokens) or "none"))
    steps = (("⇒ " if n else "  ") + form for n, form in enumerate(explanation.derivation))
    section("Leftmost derivation", plain(steps))
    calls = _calls(explanation)
    if explanation.student_calls:
        headings = ("the grammar's, input left", "yours")
        section("Calls", side_by_side((calls, explanation.student_calls), headings, terminal))
    else:
        section("Calls, and the input left after each", plain(text for text, _ in calls))
    section("Parse tree", plain(text for text, _ in explanation.parse_tree))
    section("AST", plain(text for text, _ in explanation.tree))
    section("Value", plain(filter(None, [explanation.value])))
    section("Your code", _comparisons(explanation, terminal))
    if explanation.load_error:
        lines += ["", *finding_lines(explanation.load_error, terminal)]
    return terminal.page(lines)


def _calls(explanation: Explanation) -> Drawing:
    width = max((columns(move) for move, _ in explanation.calls), default=0) + 3
    lines = [
        (
            padded(move, width) + (left if len(left) <= _INPUT_LEFT else left[:_INPUT_LEFT] + "…"),
            False,
        )
        for move, left in explanation.calls
    ]
    return (*lines, ("stops here", False)) if explanation.error and lines else tuple(lines)


def _comparisons(explanation: Explanation, terminal: Terminal) -> Iterator[str]:
    for each in explanation.comparisons:
        mark, style = ("✓", "green") if each.right else ("✗", "red")
        yield f"  {terminal.styled(terminal.safe(mark), style)} {terminal.exact(each.call)}"
        if not each.right:
            yield "  " + labelled("expected", terminal.exact(each.expected))
            yield "  " + labelled("actual", terminal.exact(each.actual[:2000]))
