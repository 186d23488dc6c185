"""What stands between a grammar and a recursive descent: cycles, conflicts and ambiguity."""

from collections.abc import Iterator

from grader.authoring.grammars.facts import END_MARK, ConflictFacts, Survey, Symbols, Tree
from grader.report.terminal import Terminal, columns
from grader.report.text import side_by_side
from grader.results.result import Drawing
from reference.analysis.conflicts import MAX_EXPLAINED, MAX_LOOKAHEAD

_MAX_DRAWN_DEPTH = 40


def _sentence(symbols: Symbols) -> str:
    return " ".join(symbols) or "(the empty input)"


def cycle_lines(survey: Survey, terminal: Terminal) -> Iterator[str]:
    for cycle in survey.left_recursion:
        behind = f", behind {' '.join(cycle.behind)}, which can derive ε" * bool(cycle.behind)
        yield from terminal.wrapped(
            f"{' → '.join((*cycle.rules, cycle.rules[0]))}: {cycle.kind}{behind}"
        )
        for number in cycle.productions:
            yield terminal.safe(f"    {number}  {survey.productions[number - 1]}")
    yield "  --rewrite left-recursion removes it." if survey.left_recursion else "  None."


def conflict_lines(survey: Survey, terminal: Terminal) -> Iterator[str]:
    for index, conflict in enumerate(survey.conflicts):
        if index:
            yield ""
        title = f"{conflict.rule} on {' '.join(conflict.lookaheads)}  ({conflict.kind})"
        yield from (terminal.styled(line, "red") for line in terminal.wrapped(title))
        if conflict.input is not None:
            yield terminal.safe(f"    shortest input  {_sentence(conflict.input)}")
            before = "".join(symbol + " " for symbol in conflict.input[: conflict.position])
            yield " " * (20 + columns(terminal.safe(before))) + "^ the choice is made here"
        needed_by = {each.production: each.input for each in conflict.examples}
        for number in conflict.productions:
            yield terminal.safe(f"    {number}  {survey.productions[number - 1]}")
            if number in needed_by:
                indent = " " * (len(str(number)) + 6)
                yield terminal.safe(f"{indent}is right for  {_sentence(needed_by[number])}")
        yield from terminal.wrapped(_remedy(conflict, survey), "    ")


def _remedy(conflict: ConflictFacts, survey: Survey) -> str:
    if conflict.input is None:
        return f"Only the first {MAX_EXPLAINED} conflicts are explained."
    if conflict.left_recursive:
        return "No lookahead settles left recursion: try --rewrite left-recursion."
    if conflict.settled_by:
        remedy = f"{conflict.settled_by} tokens of lookahead settle it."
    elif not conflict.undecided_on:
        remedy = "The search for a lookahead that settles it reached its bound."
    elif conflict.undecided_on[-1] == END_MARK:
        remedy = f"No lookahead settles it: two choices fit {' '.join(conflict.undecided_on)}"
    else:
        shared = " ".join(conflict.undecided_on)
        remedy = f"{MAX_LOOKAHEAD} tokens of lookahead do not settle it: two choices fit {shared}"
    starts = [survey.productions[number - 1].body[:1] for number in conflict.productions]
    if len(set(starts)) < len(starts):
        return "They start alike: try --rewrite factor. " + remedy
    return remedy


def ambiguity_lines(survey: Survey, prefers_longest: bool, terminal: Terminal) -> Iterator[str]:
    found = survey.ambiguity
    if found.input is not None:
        yield terminal.safe(f"  This input has two parse trees:  {_sentence(found.input)}")
        yield ""
        if max(depth for tree in found.trees for depth, _ in tree.nodes) > _MAX_DRAWN_DEPTH:
            yield from (terminal.safe(f"  {tree.text}") for tree in found.trees)
        else:
            drawings = [_drawing(tree) for tree in found.trees]
            yield from side_by_side(drawings, ("one", "another"), terminal)
        yield ""
        if found.trees[0] == found.trees[1]:
            yield "  They look alike because a rule has the same alternative twice."
        if prefers_longest:
            yield "  The spec chooses between them with `ambiguity: longest`."
        yield "  The search is bounded, and gives one input only: there may be other causes."
    elif found.ambiguous is None:
        covered = f"No input of up to {found.none_up_to} tokens has two parse trees. "
        yield from terminal.wrapped(
            (covered if found.none_up_to else "None was found. ")
            + "The search is bounded, so this is no proof that the grammar is unambiguous."
        )
    elif all(each.settled_by for each in survey.conflicts):
        yield "  None: a grammar in which lookahead always decides is unambiguous."
    else:
        yield "  None: the search is bounded, but here it ran out of cases before its bound."


def _drawing(tree: Tree) -> Drawing:
    lines = []
    # From the bottom up, it is known at each depth whether a sibling is still to come.
    continues: list[bool] = []
    for depth, label in reversed(tree.nodes):
        continues = (continues + [False] * depth)[:depth]
        lead = "".join("│  " if each else "   " for each in continues[:-1])
        if depth:
            lead += "├─ " if continues[-1] else "└─ "
            continues[-1] = True
        lines.append((lead + label, False))
    return tuple(reversed(lines))
