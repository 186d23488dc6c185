"""Finds how a language shows a value, and what holds its statements."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from grader.suite.semantic.idioms import Idioms
from grader.suite.semantic.templates import EXPRESSION, Lexemes, Template, Templates
from grader.suite.semantic.tryouts import Solution, Tried
from reference.layout import NEWLINE

_PRINTERS = ("print", "println", "puts", "write", "writeln", "display", "show", "output", "echo")
_MOST_CANDIDATES, _MOST_FRAMES = 150, 12


class _Showing(NamedTuple):
    """A program around one expression."""

    before: Lexemes
    after: Lexemes
    span: tuple[int, int]
    """Of the construct that holds the expression, with one lexeme in its place."""
    template: Template | None

    def of(self, number: str) -> Lexemes:
        return (*self.before, number, *self.after)


def discover_output(solution: Solution, templates: Templates) -> tuple[Idioms | None, bool]:
    """The first idioms, and whether the language prints beside giving a value."""
    candidates = (e for e in _candidates(templates) if solution.text([e.of("7")]))
    showings = list(islice(candidates, _MOST_CANDIDATES))
    sevens, eights = (
        solution.run([solution.speller.join(e.of(n)) for e in showings]) for n in "78"
    )
    working = [
        (each, seven)
        for each, seven, eight in zip(showings, sevens, eights, strict=True)
        if 7 in seven.numbers and 8 in eight.numbers and 7 not in eight.numbers
    ]
    printing = [(each, seven) for each, seven in working if _prints_seven(seven)]
    # A calculator may print the answer that it returns, and no handout asks for that.
    prints = bool(printing) and not (
        len(printing) == len(working) and all(e.run and "7" in e.run.value for _, e in printing)
    )
    first = (own for each, _ in printing + working for own in (each, *_in_blocks(templates, each)))
    grammatical = (each for each in first if solution.text([each.of("7")]))
    found = [
        _with_statements(solution, templates, each) for each in islice(grammatical, _MOST_FRAMES)
    ]
    best = next((each for each in found if each.shows_many), None)
    best = best or next((each for each in found if each.separator is not None), None)
    if not best and working:
        best = _with_statements(solution, templates, working[0][0])
    printers = (e.template for e, _ in printing if e.template and e.template.kinds == EXPRESSION)
    printer = next((e for e in printers if e.is_expression and e.words[0].isalpha()), None)
    return best and replace(best, printer=printer if prints else None), prints


def _in_blocks(templates: Templates, showing: _Showing) -> Iterator[_Showing]:
    """For a program that is one statement, such as `begin ... end`."""
    sentences, spell = templates.sentences, templates.speller.lexemes
    if not showing.template or showing.template.is_expression:
        return
    (start, end), head = showing.span, showing.template.production.head
    whole = showing.of("7")
    for form in (
        each for each in sentences.forms if head in templates.below[each.head] | {each.head}
    ):
        for slot in sentences.slots(form):
            if inner := sentences.frames(form.body[slot], tokenless=True).get(head):
                outer = sentences.frame_of(form, slot)
                before, after = spell(outer.before + inner.before), spell(inner.after + outer.after)
                yield showing._replace(
                    before=(*whole[:start], *before, *showing.before[start:]),
                    after=(*whole[len(showing.before) + 1 : end], *after, *whole[end:]),
                    span=(start + len(before), end + len(before)),
                )


def _prints_seven(tried: Tried) -> bool:
    return bool(tried.run and "7" in tried.run.printed)


def _candidates(templates: Templates) -> Iterator[_Showing]:
    vocabulary, speller = templates.vocabulary, templates.speller
    result = vocabulary.names.get("r", "")
    printers = [each for each in _PRINTERS if each in vocabulary.words]

    def framed(rule: str, inside: Lexemes, template: Template | None) -> Iterator[_Showing]:
        before, after = (tuple(speller.lexemes(e)) for e in templates.sentences.context(rule))
        named = (tuple(n if vocabulary.is_name(e) else e for e in before) for n in (result, "main"))
        at = inside.index("7")
        for own in dict.fromkeys(named):
            span = len(own), len(own) + len(inside)
            yield _Showing((*own, *inside[:at]), (*inside[at + 1 :], *after), span, template)

    if not templates.tops:
        return
    yield from framed(templates.tops[0], ("7",), None)
    for each in templates.all():
        if "7" in each.words or each.production.head not in templates.reachable:
            continue
        if each.kinds in ("E", "NE"):
            own = [(result,), ("7",)][-len(each.kinds) :]
            yield from framed(each.production.head, each.filled(own), each)
        for word in printers if each.kinds in ("NE", "EE") else ():
            yield from framed(each.production.head, each.filled([(word,), ("7",)]), each)


def _with_statements(solution: Solution, templates: Templates, showing: _Showing) -> Idioms:
    """The statement is the smallest part around it that can stand twice, and run."""
    seven, eight, at = showing.of("7"), showing.of("8"), len(showing.before)
    tree = solution.answer_key.read(solution.speller.join(seven)).parse_tree
    assert tree
    around = [e for e in tree.walk() if e.start <= showing.span[0] and e.end >= showing.span[1]]
    own = showing.template
    is_loose = (
        own is None
        or own.words[-1:] == [")"]
        or (own.holes[-1].rule in templates.tops and not own.is_expression)
    )

    def idioms(
        start: int, end: int, separator: Lexemes | None = None, many: bool = False
    ) -> Idioms:
        frame, show = (seven[:start], seven[end:]), (seven[start:at], seven[at + 1 : end])
        return Idioms(frame, show, is_loose, separator, many)

    for part in reversed(around):
        if part.production.as_written.head in templates.expressions:
            continue
        for separator in ((), (";",), (NEWLINE if solution.speller.layout else "\n",)):
            twice = (*seven[: part.end], *separator, *eight[part.start :])
            if (text := solution.text([twice])) and 8 in (
                numbers := solution.run([text])[0].numbers
            ):
                return idioms(part.start, part.end, separator, 7 in numbers)
    return idioms(*showing.span)
