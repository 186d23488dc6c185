"""Asks the oracle what a step must answer for an input."""

import functools
import itertools
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from grader.languages.outcomes import NOT_RUN, ErrorKind, Outcome, Status
from grader.languages.registry import language_of
from grader.spec.model import Assignment, Step, Task
from grader.spec.remarks import SpecError
from grader.suite.cases import NO_TOKENS
from grader.suite.error_answers import error_answer, place_of
from grader.suite.node_shapes import in_shape
from grader.suite.run_rules import RunRules
from grader.suite.texts import text_of, token_lines
from grader.values import plain, printed, wire
from grader.values.runs import Run
from reference.errors import (
    AmbiguityError,
    GrammarError,
    InputError,
    LexError,
    OracleError,
    ParseError,
    RefusedError,
)
from reference.evaluator import NoValueError
from reference.grammar import END, Role
from reference.lexer import Token
from reference.semantics.expressions import Refusal
from reference.trees import ParseTree

if TYPE_CHECKING:
    from grader.languages.harness import Harness
    from grader.suite.semantic.grown import Grown

_TOKENS_SEARCHED = 60
_SURELY_SHALLOW = 100
_REMEMBERED_TEXTS = 30_000
_OPAQUE = re.compile(r'\{"other":"([^"]*)"')


class UnjudgedError(Exception):
    """Right solutions may differ on this input, so it is no case for this step."""


class SolutionError(OracleError):
    """The solution that stands in as the oracle crashes on a good input."""


@dataclass(slots=True)
class Reading:
    """How far the oracle gets with one text."""

    tokens: list[Token] | None = None
    parse_tree: ParseTree | None = None
    tree: Any = None
    error: InputError | None = None
    has_tree: bool = True
    """False for a good input on which an action divides by zero, or overflows."""


class AnswerKey:
    def __init__(self, assignment: Assignment) -> None:
        self.assignment = assignment
        self.oracle = assignment.oracle
        self._readings: dict[str, Reading] = {}
        self._tokens: dict[str, list[Token] | LexError] = {}
        self._solution: dict[tuple[str, str], Outcome] = {}
        self._harness: Harness | None = None
        self._examples = {each.text for each in assignment.examples}
        self._examples |= (
            {e.text for e in assignment.hidden.examples} if assignment.hidden else set()
        )
        self.run_rules = RunRules()
        self.grown: Grown | None = None
        """The programs, once a suite has been built with this key."""
        self.recoveries: dict[str, list[int]] = {}
        """Likewise the inputs with several errors, each with its broken lines."""
        interface = assignment.interface
        self._gives_tokens = bool(interface.token_format and not interface.stage(Task.TOKENS))

    @staticmethod
    def of(assignment: Assignment) -> "AnswerKey":
        """One that a whole class shares, since students fail on the same small inputs."""
        answer_key = _shared_answer_key(assignment)
        if len(answer_key._tokens) > _REMEMBERED_TEXTS:
            _shared_answer_key.cache_clear()
        return answer_key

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

    def forget_readings(self) -> None:
        self._readings.clear()
        self._tokens.clear()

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
        stage = self.assignment.interface.stage(Task.TREE)
        if stage and self.assignment.solution_oracle:
            return self.expected(stage, text) or "null"
        return wire.encode(self._in_shape(self.read(text).tree), wire.allowance(text))

    def _in_shape(self, tree: Any) -> Any:
        return in_shape(tree, self.assignment.interface.nodes)

    def token_fields(
        self, text: str, tokens: list[Token]
    ) -> tuple[list[tuple[Any, ...]], tuple[int, ...]]:
        """What the spec's `token` and `end` are made from."""
        form, pairs = self.assignment.interface.token_format, self.kinds_and_texts(tokens)
        if not form or len(form.parameters) == 2:
            return list(pairs), ()
        places = (place_of(text, token.position) for token in tokens)
        return [(*a, *b) for a, b in zip(pairs, places, strict=True)], place_of(text, len(text))

    def kinds_and_texts(self, tokens: list[Token]) -> list[tuple[str, str]]:
        terminals = self.oracle.grammar.terminals
        return [(terminals[token.symbol].kind, str(token.text)) for token in tokens]

    def expected(self, step: Step, text: str, kind: str = "") -> str | None:
        """The answer as `wire` writes it, or None for a rejection."""
        if step.recovers:
            if not (lines := self.recoveries.get(text)):
                raise UnjudgedError
            return printed.as_wire({"dict": [["lines", lines]]})
        answer = self.by_the_grammar(step, text, kind)
        if self._asks_the_solution(step):
            answer = self._by_the_solution(step, text, answer is not None)
        if answer and "tree" in step.needs and len(text) > _SURELY_SHALLOW:
            # The step may be given the oracle's tree, which a long chain makes too deep to write.
            try:
                self.written_tree(text)
            except wire.TooBigError:
                raise UnjudgedError from None
        if answer and self._looks_like_a_rejection(step, answer):
            # A right answer that is also the value that rejects, as None is for JSON's null.
            raise UnjudgedError
        return answer

    def _looks_like_a_rejection(self, step: Step, answer: str) -> bool:
        rejection = self.assignment.interface.rejection
        if answer[0] != '"' or not (rejection.prints or rejection.returns_like):
            return answer in rejection.returns
        text = plain.read(answer)
        lines = [line.strip() for line in text.split("\n")] if step.printout else []
        return (
            answer in rejection.returns
            or any(re.search(each, text) for each in rejection.returns_like)
            or any(re.match(each, line) for each in rejection.prints for line in lines)
        )

    def by_the_grammar(self, step: Step, text: str, kind: str) -> str | None:
        tokens, interface = self.tokenize(text), self.assignment.interface
        if isinstance(tokens, LexError):
            if "text" not in step.needs or step.task is Task.ERRORS:
                raise UnjudgedError
            return None
        try:
            answer = wire.encode(self._answer(step, text, tokens, kind), wire.allowance(text))
        except Refusal:
            return None
        except (wire.TooBigError, NoValueError, RecursionError) as error:
            if step.runs and interface.failure and isinstance(error.__cause__, ZeroDivisionError):
                return Run(failed=True).written
            raise UnjudgedError from error
        if opaque := _OPAQUE.search(answer):
            # Each interpreter has its own idea of a closure, or of the root of -1.
            if step.task is Task.VALUE or opaque[1] == "complex":
                raise UnjudgedError
            raise TypeError(f"a `{opaque[1]}` cannot be compared: use a list, a node or text")
        if not step.printout or step.compare or step.task not in (Task.TREE, Task.VALUE):
            return answer
        flat = printed.flattened(plain.read(answer), step.task is Task.TREE)
        if not language_of(interface).has_wide_values and not printed.is_portable(flat):
            raise UnjudgedError
        return printed.as_wire(flat)

    def _asks_the_solution(self, step: Step) -> bool:
        stated_by_the_spec = (Task.TOKENS, Task.HELPER, Task.ERRORS)
        is_open = step.compare and not self.assignment.interface.token_format
        return bool(
            self.assignment.solution_oracle and (step.task not in stated_by_the_spec or is_open)
        )

    @contextmanager
    def consulting(self) -> Iterator[None]:
        """Keeps the solution loaded, for many small questions."""
        solution_oracle = self.assignment.solution_oracle
        if self._harness or not solution_oracle or not solution_oracle.exists():
            yield
            return
        from grader.suite.solution_oracle import loaded_solution

        with loaded_solution(self.assignment) as self._harness:
            try:
                yield
            finally:
                self._harness = None

    def prepare(self, step: Step, texts: Iterable[str]) -> None:
        """Has the solution answer many inputs in one go."""
        solution_oracle = self.assignment.solution_oracle
        if not solution_oracle or not self._asks_the_solution(step) or not solution_oracle.exists():
            return
        new = [text for text in dict.fromkeys(texts) if (step.name, text) not in self._solution]
        # A bad input has its answer whatever the solution does.
        new = [
            e
            for e in new
            if e not in self._readings or not self._readings[e].error or not step.parses
        ]
        examples = [each for each in new if each in self._examples]
        for own, metered in (
            (examples, False),
            ([e for e in new if e not in self._examples], step.runs),
        ):
            outcomes = self._ask(step, own, metered) if own else []
            self._solution.update(zip(((step.name, text) for text in own), outcomes, strict=True))

    def _ask(self, step: Step, texts: Sequence[str], metered: bool) -> list[Outcome]:
        from grader.languages.request import Input
        from grader.suite.solution_oracle import solution_outcomes

        inputs = []
        for text in texts:
            tokens = self.tokenize(text) if self._gives_tokens else None
            inputs.append(
                Input(text, self.token_fields(text, tokens) if isinstance(tokens, list) else None)
            )
        with self.consulting():
            assert self._harness
            return solution_outcomes(self._harness, step, inputs, metered)

    def solution_outcomes(self, step: Step, texts: Sequence[str]) -> list[Outcome]:
        self.prepare(step, texts)
        return [self._solution.get((step.name, text), NOT_RUN) for text in texts]

    def unsteady(self, step: Step, texts: Sequence[str]) -> set[str]:
        """Those on which the solution does not repeat itself, when they come in another order."""
        again = zip(texts[::-1], self._ask(step, texts[::-1], False), strict=True)
        return {text for text, each in again if each[:2] != self._solution[step.name, text][:2]}

    def _by_the_solution(self, step: Step, text: str, is_grammatical: bool) -> str | None:
        """The solution may refuse more than the grammar does, but never less."""
        if not is_grammatical:
            return None
        self.prepare(step, [text])
        outcome = self._solution.get((step.name, text), NOT_RUN)
        refuses = step.task is Task.ACCEPTS and outcome.value == "false"
        if (refuses or outcome.status is Status.REJECTED) and step.parses:
            return None
        # An input such as 1 / 0 has no answer, but any other crash would leave a hole in the suite.
        may_fail = step.task is Task.VALUE or outcome.error_kind is ErrorKind.ARITHMETIC
        if outcome.status is Status.MISSING or (outcome.status is Status.CRASHED and not may_fail):
            place = "".join(f", at {each.file}:{each.line}" for each in outcome.stack[-1:])
            raise SolutionError(f"{outcome.error}: {outcome.message}{place}")
        if outcome.status is not Status.RETURNED or '{"other":' in outcome.value:
            raise UnjudgedError
        if not step.runs:
            return outcome.value
        if self.run_rules.is_strict and text not in self._examples and not self.is_fair(outcome):
            raise UnjudgedError
        return self._heard(step, outcome.value)

    def _heard(self, step: Step, answer: str) -> str:
        return answer if step.printout else self.run_rules.heard(answer)

    def is_fair(self, outcome: Outcome) -> bool:
        """Whether every right interpreter has this outcome of the solution's too."""
        return outcome.status is Status.RETURNED and self.run_rules.is_fair(outcome.value)

    def _answer(self, step: Step, text: str, tokens: list[Token], kind: str) -> Any:
        if step.task is Task.TOKENS:
            return self._tokens_answer(step, text, tokens)
        if step.task is Task.HELPER:
            return self._helper_answer(step, text, tokens, kind)
        if step.task is Task.RULE:
            return self._rule_answer(step, text, tokens)
        if self._gives_tokens:
            # A faulty `token` must fail here, and not in each student's process.
            self._student_tokens(text, tokens)
        reading = self.read(text)
        if step.task is Task.ERRORS:
            # After trailing space, the end of the input is in two places.
            error = reading.error
            if not isinstance(error, ParseError) or (
                text[-1:].isspace() and not error.found.strip()
            ):
                raise UnjudgedError
            return error_answer(self.assignment, text, tokens, error)
        if reading.error:
            raise Refusal if step.parses else UnjudgedError
        if step.task is Task.ACCEPTS or step.prints_nothing:
            return True
        if step.task is Task.PRODUCTIONS and reading.parse_tree:
            return self._productions(step, reading.parse_tree)
        if not reading.has_tree:
            raise UnjudgedError
        if step.compare:
            by_solution = self._asks_the_solution(step)
            return "" if by_solution else text_of(self.assignment, step, reading.tree)
        if step.task is Task.TREE:
            return self._in_shape(reading.tree)
        return self._in_shape(self.oracle.evaluator.evaluate(reading.tree))

    def _tokens_answer(self, step: Step, text: str, tokens: list[Token]) -> Any:
        if step.prints_nothing:
            return True
        if step.compare:
            try:
                return token_lines(self._student_tokens(text, tokens))
            except ArithmeticError:
                raise UnjudgedError from None
        # A line is taken for a token, and the spec does not say how a line break in one is shown.
        if step.printout and any(type(e.text) is str and not e.text.isprintable() for e in tokens):
            raise UnjudgedError
        return self._student_tokens(text, tokens)

    def _productions(self, step: Step, root: ParseTree) -> list[Any]:
        used = (e.production.as_written for e in root.walk() if e.production.role is Role.RULE)
        if not (spell := step.returns):
            return list(map(str, used))
        number = self.oracle.grammar.as_written.productions.index
        return [spell(each.head, each.written, number(each) + 1) for each in used]

    def _student_tokens(self, text: str, tokens: list[Token]) -> list[Any]:
        fields, end = self.token_fields(text, tokens)
        if not (form := self.assignment.interface.token_format):
            return fields
        return [*(form.make(*e) for e in fields), *([form.make_end(*end)] if form.make_end else [])]

    def _helper_answer(self, step: Step, text: str, tokens: list[Token], kind: str) -> Any:
        assert step.returns
        given = [] if kind == NO_TOKENS else self._student_tokens(text, tokens)
        kinds = [each for each, _ in self.kinds_and_texts(tokens)]
        try:
            answer = step.returns(list(given), kinds, kind)
        except IndexError:
            raise UnjudgedError from None
        return (answer, given) if step.keeps_tokens else answer

    def _rule_answer(self, step: Step, text: str, tokens: list[Token]) -> Any:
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
            tree = self._in_shape(self.oracle.actions.run(prefix, tokens))
            return step.returns(tree, self._student_tokens(text, rest))
        except RefusedError:
            raise UnjudgedError from None


_shared_answer_key = functools.lru_cache(maxsize=8)(AnswerKey)
