"""One smallest failure, and what can be learnt about it."""

import itertools
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from grader.diagnosis.prober import Observation, Prober
from grader.diagnosis.shrinker import pieces
from grader.judge.comparing import is_acceptance, is_rejection, is_right
from grader.languages.outcomes import Call, Place, Status
from grader.spec.model import Task
from grader.suite.answer_key import Reading
from grader.suite.cases import SYSTEMATIC, Case
from grader.suite.skills.skill_map import numbers_in
from grader.values import plain, wire
from reference.errors import OracleError
from reference.grammar import Production
from reference.lexer import Token
from reference.trees import ParseTree

PASSING_SEARCHED = 200
"""How many of the inputs that work a search looks through."""


@dataclass(frozen=True)
class Diagnosis:
    mistake: str
    """Its id in the catalogue."""
    message: str
    next_step: str
    position: int | None = None
    pointer: str = ""
    rule: str | None = None
    """The nonterminal concerned."""
    place: Place | None = None
    """Only where the evidence shows it, as for a crash. Any other line is found by mending."""
    cause: Hashable = None
    """Tells apart two mistakes of the same name."""
    explains: Callable[[Observation], bool] | None = None
    """Other failures that this mistake accounts for."""
    title: str = ""
    """Where the catalogue's does not fit."""


class Evidence:
    def __init__(self, prober: Prober, failure: Observation) -> None:
        self.prober = prober
        self.failure = failure
        self.step = prober.step
        self.text = failure.text
        self.outcome = failure.outcome
        self.trace = failure.outcome.trace
        self.answer_key = prober.tools.answer_key
        self.speller = prober.tools.speller
        self.grammar = self.answer_key.oracle.grammar
        self.good = failure.is_good_input
        self.accepted = is_acceptance(self.step, self.outcome)
        self.rejected = is_rejection(self.step, self.outcome)
        self.crashed = self.outcome.status is Status.CRASHED
        self.interface = self.answer_key.assignment.interface
        self.reject = self.interface.rejection.advice
        """What the code should do on bad input, such as `raise ParseError`."""

    @property
    def lexes(self) -> bool:
        """Whether the step splits the text itself, so that a lexer's mistake can be the cause."""
        return "text" in self.step.needs

    @cached_property
    def tokens(self) -> list[Token]:
        return pieces(self.prober.tools, self.text)

    @cached_property
    def lexemes(self) -> list[str]:
        return [token.text for token in self.tokens]

    @cached_property
    def reading(self) -> Reading:
        """The oracle's view. A lexer or helper is not asked about the grammar."""
        if self.step.task is Task.RULE:
            prefix, _ = self.answer_key.oracle.parser.parse_prefix(self.step.rule, self.tokens)
            if prefix:
                return Reading(self.tokens, prefix)
        if self.step.task is Task.HELPER or (self.step.task is Task.TOKENS and self.good):
            return Reading(self.tokens)
        try:
            return self.answer_key.read(self.text)
        except OracleError:
            return Reading(self.tokens)

    @property
    def error_position(self) -> int | None:
        error = self.reading.error
        return error.position if error and self.step.task is not Task.RULE else None

    @cached_property
    def expected(self) -> plain.Plain:
        return self.plain(self.failure.case.expected)

    @cached_property
    def actual(self) -> plain.Plain:
        return self.plain(self.outcome.value)

    def plain(self, written: str | None) -> plain.Plain:
        """With each node as a label and its children, whatever shape the spec gives it."""
        return self.prober.tools.unshaped(plain.read(written or "null"))

    def would_be_right_for(self, text: str, but: tuple[str, str] | None = None) -> bool:
        """Whether `text` is a good input, and the student's answer is the answer to it.

        `but` allows the answer to hold its second lexeme where its first belongs.
        """
        case = self.prober.case(text)
        if case is None or case.expected is None:
            return False
        answers = [case.expected]
        if but:
            old, new = (wire.encode(each, wire.allowance(each)) for each in but)
            answers += _with_one_replaced(case.expected, old, new)
        assignment = self.answer_key.assignment
        return any(is_right(assignment, self.step, each, self.outcome) for each in answers)

    @cached_property
    def answered_prefix(self) -> int | None:
        """The number of tokens in the longest proper prefix that the answer is right for."""
        for count in reversed(range(len(self.tokens) if self.step.parses else 0)):
            if self.would_be_right_for(self.text[: self.tokens[count].position].rstrip(" ")):
                return count
        return None

    def ignores_token_between(self, before: list[str], after: list[str]) -> bool:
        """Whether the student accepts most inputs that go wrong with the token put here."""
        accepted = self.accepts_wrong_tokens(before, after)
        return 3 * sum(accepted) >= 2 * len(accepted)

    def accepts_wrong_tokens(self, before: list[str], after: list[str]) -> list[bool]:
        """For some tokens that may not stand here, whether the student accepts each."""
        seen = self.with_wrong_tokens(before, after)
        return [is_acceptance(self.step, each.outcome) for each in seen]

    def with_wrong_tokens(self, before: list[str], after: list[str]) -> list[Observation]:
        texts = (
            self.speller.join([*before, each[0], *after]) for each in self.speller.plain.values()
        )
        bad = (case for case in self.prober.cases(texts) if self._stops_at(case, len(before)))
        return self.prober.ask(itertools.islice(bad, 12))

    def _stops_at(self, case: Case, index: int) -> bool:
        reading = self.answer_key.read(case.text) if case.expected is None else Reading()
        tokens, error = reading.tokens or [], reading.error
        return bool(error and index < len(tokens) and error.position == tokens[index].position)

    @cached_property
    def passing(self) -> list[Observation]:
        """The suite's good inputs that the student gets right, the shortest first."""
        seen = self.prober.observations
        return [each for each in seen if each.right and each.is_good_input and not each.case.deep]

    def uses(self, seen: Observation, production: Production) -> bool:
        tree = self.answer_key.read(seen.text).parse_tree if seen.is_good_input else None
        used = (each.production.as_written for each in tree.walk()) if tree else ()
        return production.as_written in used

    def passing_uses(self, production: Production) -> Iterator[tuple[ParseTree, list[Token]]]:
        """The uses of `production` in systematic inputs that the student gets right."""
        rules = [self.grammar.terminals.get(symbol) for symbol in production.body]
        literals = [rule.text for rule in rules if rule and not rule.is_pattern]
        numbered = enumerate(self.grammar.productions)
        keys = {f"production {n}" for n, e in numbered if e.as_written is production.as_written}
        using, among = self.prober.judge.cases_with(self.step, keys), self.passing
        if using is not None:
            own = map(self.prober.observations.__getitem__, numbers_in(using))
            among = [each for each in own if each.right and not each.case.deep]
        for seen in among:
            if seen.case.origin == SYSTEMATIC and all(each in seen.text for each in literals):
                reading = self.answer_key.read(seen.text)
                trees = reading.parse_tree.walk() if reading.parse_tree else ()
                uses = (e for e in trees if e.production.as_written is production.as_written)
                yield from ((each, reading.tokens or []) for each in uses)

    @cached_property
    def baseline(self) -> Observation | None:
        """A traced run on the simplest input that works."""
        simplest = next((each for each in self.passing if each.text.strip()), None)
        return self.prober.record(simplest.case) if simplest else None

    def telling_lines(self) -> list[Place]:
        """The lines that run on this input, and not on the simplest that works."""
        other = self.baseline
        shared = set(other.outcome.trace.lines) if other else set(self.trace.lines)
        # The constructor of a node or an error only stores what it is given.
        return [e for e in self.trace.lines if e not in shared and e.function != "__init__"]

    def shortened(self, text: str, part: ParseTree) -> str:
        """`text`, with the shortest sentence of its rule in place of `part`."""
        lexemes = [token.text for token in pieces(self.prober.tools, text)]
        shortest = self.answer_key.oracle.analysis.shortest[part.production.head]
        lexemes[part.start : part.end] = self.speller.lexemes(shortest)
        return self.speller.join(lexemes)

    def source_at(self, place: Place | None) -> str:
        lines = self.prober.judge.harness.submission.source_lines(place.file) if place else []
        return "".join(lines[place.line - 1 : place.line]).strip() if place else ""

    @property
    def raised_at(self) -> Place | None:
        return last(self.outcome.stack)

    @property
    def returned_at(self) -> Place | None:
        outermost = [call for call in self.trace.calls if call.depth == 1 and call.left_at]
        # A generator that is left unfinished is closed after the answer is given.
        outermost = [e for e in outermost if e.result == self.outcome.value] or outermost
        return outermost[-1].place._replace(line=outermost[-1].left_at) if outermost else None

    @cached_property
    def parsing_calls(self) -> list[Call]:
        """The calls that return something, but for those that only pack subtrees into a node."""
        calls = self.trace.calls

        def only_packs(index: int) -> bool:
            call, result = calls[index], self.plain(calls[index].result)
            inner = itertools.takewhile(lambda each: each.depth > call.depth, calls[index + 1 :])
            if not plain.label_of(result) or any(e.place.function != "__init__" for e in inner):
                return False
            is_one_line = sum(e.function == call.place.function for e in self.trace.lines) == 1
            has_subtrees = any(map(plain.label_of, plain.children_of(result)))
            return call.depth > 1 and (is_one_line or has_subtrees)

        return [call for index, call in enumerate(calls) if call.result and not only_packs(index)]


def _with_one_replaced(text: str, old: str, new: str) -> list[str]:
    parts = text.split(old)
    return [old.join(parts[:n]) + new + old.join(parts[n:]) for n in range(1, len(parts))]


def last(places: Iterable[Place]) -> Place | None:
    return next(reversed(list(places)), None)
