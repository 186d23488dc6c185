"""Asks the oracle what a step must answer for an input."""

import itertools
from dataclasses import dataclass
from typing import Any

from grader import wire
from grader.spec.model import Assignment, Step, Task
from grader.spec.remarks import SpecError
from grader.suite.cases import NO_TOKENS
from reference.errors import (
    AmbiguityError,
    GrammarError,
    InputError,
    LexError,
    OracleError,
    RefusedError,
)
from reference.evaluator import NoValueError
from reference.expressions import Refusal
from reference.grammar import END
from reference.lexer import Token
from reference.trees import ParseTree

_TOKENS_SEARCHED = 60


class UnjudgedError(Exception):
    """Right solutions may differ on this input, so it is no case for this step."""


@dataclass(slots=True)
class Reading:
    """How far the oracle gets with one text."""

    tokens: list[Token] | None = None
    parse_tree: ParseTree | None = None
    tree: Any = None
    error: InputError | None = None
    has_tree: bool = True
    """False for a good input on which an action divides by zero, or overflows."""


class Examiner:
    def __init__(self, assignment: Assignment) -> None:
        self.assignment = assignment
        self.oracle = assignment.oracle
        self._readings: dict[str, Reading] = {}
        self._tokens: dict[str, list[Token] | LexError] = {}

    def tokenize(self, text: str) -> list[Token] | LexError:
        if text not in self._tokens:
            try:
                self._tokens[text] = self.oracle.tokenize(text)
            except LexError as error:
                self._tokens[text] = error.with_traceback(None)
        return self._tokens[text]

    def read(self, text: str) -> Reading:
        if text not in self._readings:
            self._readings[text] = self._read(text)
        return self._readings[text]

    def _read(self, text: str) -> Reading:
        tokens = self.tokenize(text)
        if isinstance(tokens, LexError):
            return Reading(error=tokens)
        try:
            parse_tree = self.oracle.parser.parse(tokens, len(text))
            return Reading(tokens, parse_tree, self.oracle.actions.run(parse_tree, tokens))
        except NoValueError:
            return Reading(tokens, parse_tree, has_tree=False)
        except InputError as error:
            return Reading(tokens, error=error.with_traceback(None))

    def has_part_without_value(self, text: str) -> bool:
        """Whether a bad input has, before its error, a sentence such as `1 / 0`."""
        error = self.read(text).error
        tokens = self.tokenize(text[: error.position] if error else text)
        if isinstance(tokens, LexError):
            return False
        spans = itertools.combinations_with_replacement(tokens[:_TOKENS_SEARCHED], 2)
        return any(self._lacks_value(text[a.position : b.position + len(b.text)]) for a, b in spans)

    def _lacks_value(self, text: str) -> bool:
        try:
            reading = self.read(text)
            if not reading.error and reading.has_tree:
                self.oracle.evaluator.evaluate(reading.tree)
        except OracleError as error:
            return isinstance(error, NoValueError)
        return not reading.has_tree

    def spec_fault(self, text: str, error: AmbiguityError | GrammarError) -> SpecError:
        """A fault in the grammar that showed on `text`, at its line in the spec."""
        if isinstance(error, AmbiguityError):
            trees = "".join(f"\n    {tree}" for tree in error.trees)
            message = f"the grammar is ambiguous: {text!r} has two parse trees{trees}"
            hint = "rewrite the rule, or set `ambiguity: longest` as for a dangling else"
            error = GrammarError(message, error.line, hint=hint)
        else:
            error.message += f", on the input {text!r}"
        return SpecError(self.assignment.source.place(error, self.assignment.grammar_line))

    def written_tree(self, text: str) -> str:
        return wire.encode(self.read(text).tree, wire.allowance(text))

    def kinds_and_texts(self, tokens: list[Token]) -> list[tuple[str, str]]:
        terminals = self.oracle.grammar.terminals
        return [(terminals[token.symbol].kind, token.text) for token in tokens]

    def expected(self, step: Step, text: str, kind: str = "") -> str | None:
        """The answer as `wire` writes it, or None for a rejection."""
        tokens = self.tokenize(text)
        if isinstance(tokens, LexError):
            if "text" not in step.needs:
                raise UnjudgedError
            return None
        try:
            return wire.encode(self._answer(step, text, tokens, kind), wire.allowance(text))
        except Refusal:
            return None
        except (wire.TooBigError, NoValueError) as error:
            raise UnjudgedError from error

    def _answer(self, step: Step, text: str, tokens: list[Token], kind: str) -> Any:
        if step.task is Task.TOKENS:
            return self._student_tokens(tokens)
        if step.task is Task.HELPER:
            return self._helper_answer(step, tokens, kind)
        if step.task is Task.RULE:
            return self._rule_answer(step, tokens)
        reading = self.read(text)
        if reading.error:
            raise Refusal if step.parses else UnjudgedError
        if step.task is Task.ACCEPTS:
            return True
        if not reading.has_tree:
            raise UnjudgedError
        if step.task is Task.TREE:
            return reading.tree
        value = self.oracle.evaluator.evaluate(reading.tree)
        if isinstance(value, complex):
            raise UnjudgedError
        return value

    def _student_tokens(self, tokens: list[Token]) -> list[Any]:
        pairs = self.kinds_and_texts(tokens)
        form = self.assignment.interface.token_format
        return [*(form.make(*pair) for pair in pairs), *form.end] if form else pairs

    def _helper_answer(self, step: Step, tokens: list[Token], kind: str) -> Any:
        assert step.returns
        given = [] if kind == NO_TOKENS else self._student_tokens(tokens)
        kinds = [each for each, _ in self.kinds_and_texts(tokens)]
        try:
            answer = step.returns(list(given), kinds, kind)
        except IndexError:
            raise UnjudgedError from None
        return (answer, given) if step.keeps_tokens else answer

    def _rule_answer(self, step: Step, tokens: list[Token]) -> Any:
        assert step.returns
        analysis = self.oracle.analysis
        prefix, farthest = self.oracle.parser.parse_prefix(step.rule, tokens)
        if prefix is None:
            # A rule's function may trust its caller to have looked at the first token.
            starts_right = tokens and tokens[0].symbol in analysis.first[step.rule]
            raise Refusal if starts_right else UnjudgedError
        rest = tokens[prefix.end :]
        following = rest[0].symbol if rest else END
        # After `1 +`, a predictive S rejects and a backtracking one hands back the `+`.
        if farthest > prefix.end or following not in analysis.follow[step.rule]:
            raise UnjudgedError
        try:
            return step.returns(self.oracle.actions.run(prefix, tokens), self._student_tokens(rest))
        except RefusedError:
            raise UnjudgedError from None
