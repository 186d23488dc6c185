"""What `rdgrade grammar` prints."""

import textwrap
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from grader.authoring.grammars.bare_grammar import Subject
from grader.authoring.grammars.facts import END_MARK, Survey
from grader.authoring.grammars.rewriting import Rewritten
from grader.report.grammar_problems import ambiguity_lines, conflict_lines, cycle_lines
from grader.report.grammar_tables import aligned, hanging
from grader.report.terminal import PROSE_WIDTH, Terminal, columns
from grader.results.result import FORMAT


def grammar_data(subject: Subject, answer: Survey | Rewritten) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "notation": "ebnf" if subject.ebnf else "bnf",
        "symbols": "characters" if subject.run_together else "spaced",
        "assumptions": subject.assumptions,
        "warnings": [str(each) for each in subject.warnings],
        **asdict(answer),
    }


def rewrite_report(subject: Subject, rewritten: Rewritten, terminal: Terminal) -> str:
    """All but the grammar is a comment, so that the whole can be pasted back in."""
    notes = [
        terminal.styled(f"# {line}", "yellow" if note.startswith("Warning") else "faint")
        for note in (*subject.assumptions, *rewritten.notes)
        for line in textwrap.wrap(terminal.safe(note), PROSE_WIDTH - 2, break_on_hyphens=False)
    ]
    return terminal.page([*notes, *map(terminal.safe, rewritten.grammar.split("\n")[:-1])])


def survey_report(subject: Subject, survey: Survey, terminal: Terminal) -> str:
    lines = [terminal.styled(terminal.safe(_verdict(survey)), "bold")]
    for assumption in subject.assumptions:
        lines += terminal.wrapped(assumption)
    converted = any(rule.stands_for for rule in survey.rules.values())
    sections = {
        "Productions, in BNF" if converted else "Productions": _productions(survey, terminal),
        "Useless rules": _useless(survey, terminal),
        "Nullable, FIRST and FOLLOW": _sets(survey, terminal),
        "Pairwise disjointness": _disjointness(survey, terminal),
        "Left recursion": cycle_lines(survey, terminal),
        "LL(1) table": _table(survey, terminal),
        "Conflicts": conflict_lines(survey, terminal),
        "Ambiguity": ambiguity_lines(survey, subject.prefers_longest, terminal),
    }
    for title, section in sections.items():
        if body := list(section):
            lines += ["", terminal.styled(title, "bold"), *body]
    return terminal.page(lines)


def _verdict(survey: Survey) -> str:
    if survey.start in survey.endless:
        return f"The language is empty: {survey.start} derives no sentence."
    if survey.ll1:
        useless = survey.unreachable or survey.endless
        return "The grammar is LL(1)" + (", apart from its useless rules." if useless else ".")
    count = len(survey.conflicts)
    verdict = f"The grammar is not LL(1): {count} conflict{'s' * (count > 1)}."
    if all(each.settled_by for each in survey.conflicts):
        verdict += f" It is LL({max(each.settled_by or 0 for each in survey.conflicts)})."
    verdict += " It is left-recursive." * bool(survey.left_recursion)
    return verdict + " It is ambiguous." * bool(survey.ambiguity.ambiguous)


def _productions(survey: Survey, terminal: Terminal) -> Iterator[str]:
    width = len(str(len(survey.productions)))
    head = None
    for each in survey.productions:
        origin = survey.rules[each.head].stands_for if each.head != head else None
        line = terminal.safe(f"  {each.number:>{width}}  {each}")
        yield line + terminal.styled(terminal.safe(f"    from {origin}" if origin else ""), "faint")
        head = each.head


def _useless(survey: Survey, terminal: Terminal) -> Iterator[str]:
    if survey.unreachable:
        yield from terminal.wrapped(
            f"Not reached from {survey.start}: {' '.join(survey.unreachable)}"
        )
    if survey.endless:
        yield from terminal.wrapped(f"Deriving no sentence: {' '.join(survey.endless)}")
    if survey.unreachable or survey.endless:
        yield from terminal.wrapped(
            "FOLLOW, the table and all after it leave out the productions that no sentence uses."
        )


def _sets(survey: Survey, terminal: Terminal) -> Iterator[str]:
    rows = [
        (head, "yes" if rule.nullable else "no", " ".join(rule.first), " ".join(rule.follow))
        for head, rule in survey.rules.items()
    ]
    grid = aligned([("rule", "nullable", "FIRST", "FOLLOW"), *rows], terminal, gap=4)
    if max(map(columns, grid)) <= terminal.width:
        yield from grid
    else:
        for head, nullable, first, follow in rows:
            yield terminal.safe(f"  {head}" + ", nullable" * (nullable == "yes"))
            yield from hanging("    FIRST   ", first, terminal)
            yield from hanging("    FOLLOW  ", follow, terminal)
    yield f"  {END_MARK} is the end of the input."


def _disjointness(survey: Survey, terminal: Terminal) -> Iterator[str]:
    if passing := [head for head, rule in survey.rules.items() if rule.disjoint]:
        yield from hanging("  Pass: ", " ".join(passing), terminal)
    head = None
    for each in survey.productions:
        shared = survey.rules[each.head].shared
        if shared and each.head != head:
            yield from hanging(f"  {each.head} fails on ", " ".join(shared), terminal)
        head = each.head
        if set(shared) & set(each.first):
            body = " ".join(each.body) or "ε"
            yield from terminal.wrapped(f"FIRST({body}) = {{ {' '.join(each.first)} }}", "    ")


def _table(survey: Survey, terminal: Terminal) -> Iterator[str]:
    if not survey.table:
        return
    used = {symbol for row in survey.table.values() for symbol in row}
    heading = [symbol for symbol in (*survey.terminals, END_MARK) if symbol in used]
    if sum(columns(symbol) + 2 for symbol in heading) <= terminal.width:
        rows = [
            [head, *("/".join(map(str, row.get(symbol, ()))) or "." for symbol in heading)]
            for head, row in survey.table.items()
        ]
        grid = aligned([["", *heading], *rows], terminal)
        if max(map(columns, grid)) <= terminal.width:
            yield from grid
            yield "  Each cell has the numbers of the productions to choose."
            return
    for head, row in survey.table.items():
        by_choice: dict[tuple[int, ...], list[str]] = {}
        for symbol, choice in row.items():
            by_choice.setdefault(choice, []).append(symbol)
        yield terminal.safe(f"  {head}")
        for choice in sorted(by_choice):
            lead = f"    {'/'.join(map(str, choice))} on "
            yield from hanging(lead, " ".join(by_choice[choice]), terminal)
