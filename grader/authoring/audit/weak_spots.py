"""What a suite leaves untried: productions that change no answer, and lines that never run."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import groupby, islice

from grader.judge.judge import Judge
from grader.languages.harness import Harness
from grader.languages.outcomes import Status
from grader.languages.registry import language_of
from grader.languages.request import Request, Tracing
from grader.spec.model import Step, Task
from grader.suite.answer_key import AnswerKey, UnjudgedError
from grader.suite.cases import NO_TOKENS, PROGRAM, Suite
from grader.suite.run_rules import RunRules
from grader.suite.spelling import Speller
from grader.values.runs import read_run
from reference.errors import OracleError
from reference.grammar import Production, Role
from reference.lexer import Token
from reference.trees import ParseTree

_STEPS = 200_000
_USES_TRIED, _TOKENS_CHANGED, _USES_OF_A_SHAPE = 40, 5, 8
_LISTED = 8

Line = tuple[str, int]
LinesRun = Mapping[str, list[frozenset[Line]]]
"""By step: for each case, the lines of the solution that it runs."""


@dataclass(frozen=True)
class WeakSpots:
    idle_productions: tuple[str, ...] = ()
    unrun_lines: tuple[Line, ...] = ()

    def in_words(self) -> Iterator[str]:
        if idle := self.idle_productions:
            listed = ", ".join(f"`{e}`" for e in idle[:_LISTED]) + " …" * (len(idle) > _LISTED)
            yield f"these productions never affect an answer, so add `examples` with them: {listed}"
        for file, own in groupby(self.unrun_lines, key=lambda each: each[0]):
            numbers = [str(number) for _, number in own]
            listed = ", ".join(numbers[: 3 * _LISTED]) + " …" * (len(numbers) > 3 * _LISTED)
            yield f"no case runs line{'s' * (len(numbers) > 1)} {listed} of {file}"


def weak_spots(harness: Harness, suite: Suite, lines_run: LinesRun) -> WeakSpots:
    """`harness` has loaded the solution."""
    ran = {line for own in lines_run.values() for each in own for line in each}
    syntax, unrun = language_of(harness.interface).syntax, list[Line]()
    if syntax and lines_run:
        for file in dict.fromkeys([*harness.files, *sorted(file for file, _ in ran)]):
            spans = syntax().spans(harness.submission.source(file))
            unrun += ((file, e.start) for e in spans if not any((file, n) in ran for n in e))
    return WeakSpots(tuple(_idle_productions(AnswerKey(harness.assignment), suite)), tuple(unrun))


def lines_run_by(harness: Harness, suite: Suite) -> LinesRun:
    if not language_of(harness.interface).counts_lines:
        return {}
    judge, found = Judge(AnswerKey(harness.assignment), harness), {}
    known: dict[frozenset[Line], frozenset[Line]] = {}
    for step in harness.interface.steps:
        calls, cases = judge.own_calls(step), suite.cases[step.name]
        given, own = judge.given(calls, cases), list[frozenset[Line]]()
        while len(own) < len(cases):
            request = Request(calls, steps=_STEPS, least_steps=_STEPS, tracing=Tracing.LINES)
            for each in harness.run(request, given[len(own) :]):
                lines = frozenset(place[:2] for place in each.trace.lines)
                is_whole = each.status is not Status.HUNG and cases[len(own)].kind != NO_TOKENS
                own.append(known.setdefault(lines, lines) if is_whole else frozenset())
        found[step.name] = own
    return found


def _idle_productions(answer_key: AnswerKey, suite: Suite) -> Iterator[str]:
    """One affects an answer if a change inside it gives another, and both programs run."""
    step = answer_key.assignment.interface.stage(Task.VALUE)
    if not step or not answer_key.assignment.solution_oracle:
        return
    rules = answer_key.run_rules = RunRules.of(suite.cases[step.name])
    speller, grammar = Speller(answer_key.assignment), answer_key.oracle.grammar
    uses: dict[Production, list[tuple[str, str]]] = {
        each.as_written: [] for each in grammar.productions if each.role is Role.RULE and each.body
    }
    running = [e for e in suite.cases[step.name] if e.expected and not read_run(e.expected).failed]
    shapes = Counter[tuple[object, ...]]()
    silent = ("null", '""')
    for case in sorted(
        running, key=lambda e: (e.expected in silent, rules.is_strict and e.origin != PROGRAM)
    ):
        reading = answer_key.read(case.text)
        for tree in reading.parse_tree.walk() if reading.parse_tree and reading.tokens else ():
            own = uses.get(tree.production.as_written)
            if own is not None and len(own) < _USES_TRIED * _TOKENS_CHANGED:
                tokens = reading.tokens or []
                shape = (tree.production, *(e.symbol for e in tokens[tree.start : tree.end]))
                shapes[shape] += 1
                most = _TOKENS_CHANGED * (shapes[shape] <= _USES_OF_A_SHAPE)
                own += (
                    (e, case.expected or "") for e in islice(_changed(speller, tokens, tree), most)
                )
    with answer_key.consulting():
        for production, own in uses.items():
            shares = (own[:8], own[8:])
            if not any(_gives_another(answer_key, step, each) for each in shares):
                yield str(production)


def _changed(speller: Speller, tokens: list[Token], tree: ParseTree) -> Iterator[str]:
    """Without it, with another value for a token inside, or with another alternative."""
    lexemes, oracle = [each.text for each in tokens], speller.oracle
    own = [at for at in range(tree.start, tree.end) if tokens[at].symbol in speller.patterns]
    is_a_token = tree.end - tree.start == 1
    if not is_a_token:
        yield speller.join([*lexemes[: tree.start], *lexemes[tree.end :]])
    for at in own[::-1][:2]:
        for other in [e for e in speller.plain[tokens[at].symbol] if e != lexemes[at]][:2]:
            yield speller.join([*lexemes[:at], other, *lexemes[at + 1 :]])
    for rival in () if own and not is_a_token else oracle.grammar.rules[tree.production.head]:
        inside = speller.lexemes(oracle.analysis.shortest_of(rival.body))
        yield speller.join([*lexemes[: tree.start], *inside, *lexemes[tree.end :]])


def _gives_another(answer_key: AnswerKey, step: Step, tries: list[tuple[str, str]]) -> bool:
    answer_key.prepare(step, (text for text, _ in tries))
    for text, before in tries:
        try:
            now = answer_key.expected(step, text)
        except (UnjudgedError, OracleError):
            continue
        if now and now != before and not read_run(now).failed:
            return True
    return False
