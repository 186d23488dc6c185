"""Applies the rewrites that were asked for, and says what they cost."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

from grader.authoring.grammars.bare_grammar import Subject
from grader.authoring.grammars.surveying import useful_part
from reference.analysis.first_follow import Analysis
from reference.analysis.ll1_table import ll1_table
from reference.errors import GrammarError
from reference.grammar import Grammar
from reference.rewriting.bnf import to_bnf
from reference.rewriting.draft import Draft, without_endless
from reference.rewriting.factoring import left_factor
from reference.rewriting.left_recursion_removal import remove_left_recursion
from reference.rewriting.writing import write_grammar

REWRITES = ("bnf", "left-recursion", "factor")


@dataclass(frozen=True)
class Rewritten:
    grammar: str
    notes: tuple[str, ...]
    ll1: bool


def rewrite(subject: Subject, wanted: Collection[str]) -> Rewritten:
    """The other rewrites need BNF, and removing left recursion can leave something to factor."""
    written = subject.reading.grammar
    grammar, _ = to_bnf(written)
    notes = []
    if written.written:
        grammar = _with_plain_names(grammar)
        notes.append("Each level is now a rule of its own. Take `precedence` out of the spec.")
    if written.brackets:
        notes.append("EBNF brackets are now rules of their own.")
    elif set(wanted) == {"bnf"} and not written.written:
        notes.append("The grammar is BNF already.")
    if "left-recursion" in wanted:
        before, grammar = grammar, _without_left_recursion(grammar)
        notes += _left_recursion_notes(before, grammar)
    if "factor" in wanted:
        before, grammar = grammar, left_factor(grammar)
        changed = [
            head for head in before.rules if len(grammar.rules[head]) < len(before.rules[head])
        ]
        notes.append(
            f"Common prefixes are factored out of {', '.join(changed)}."
            if changed
            else "No two alternatives start with the same symbol."
        )
    if written.has_actions:
        notes.append("Warning: the actions are left out. Write them again for these rules.")
    text = write_grammar(grammar, subject.reading.style, subject.read_in_place)
    useful = useful_part(grammar)
    table = ll1_table(useful) if useful else {}
    undecided = [head for head, row in table.items() if any(cell[1:] for cell in row.values())]
    notes.append(
        f"The result is not LL(1): one token does not decide in {', '.join(undecided)}."
        if undecided
        else "The result is LL(1)."
    )
    return Rewritten(text, tuple(notes), not undecided)


def _with_plain_names(grammar: Grammar) -> Grammar:
    """`E[+ -]` is no name that a grammar can be written with."""
    draft, names = Draft(grammar), {}
    for head in (each for each in grammar.rules if "[" in each):
        names[head] = draft.new_rule(
            stem if (stem := head.partition("[")[0]) in draft.rules else grammar.start, "level"
        )
    renamed = (
        replace(each, head=head, owner=head, body=tuple(names.get(e, e) for e in each.body))
        for each in grammar.productions
        for head in [names.get(each.head, each.head)]
    )
    return Grammar(tuple(renamed), grammar.tokens)


def _without_left_recursion(grammar: Grammar) -> Grammar:
    try:
        return remove_left_recursion(grammar)
    except GrammarError as error:
        hint = "without --rewrite, the command lists the cycles: break the longest by hand"
        message = f"left recursion cannot be removed: {error.message}"
        raise GrammarError(message, hint=error.hint or hint) from None


def _left_recursion_notes(before: Grammar, after: Grammar) -> Iterator[str]:
    if after is before:
        yield "There is no left recursion."
        return
    ending = without_endless(before).rules
    recursive = [head for head, cycle in Analysis(before).left_cycles.items() if cycle]
    yield f"Left recursion is removed from {', '.join(recursive)}."
    if any(head in ending for head in recursive):
        yield (
            "Warning: the parse tree now leans right. To keep grouping to the left, as 8-5-2 "
            "needs, hand the tree built so far to the new rule, or write that rule as a loop."
        )
    if endless := [head for head in before.rules if head not in ending]:
        yield f"Dropped, since they derive no sentence: {', '.join(endless)}."
    if unused := [head for head in ending if head not in after.rules]:
        yield f"Dropped, since nothing uses them now: {', '.join(unused)}."
