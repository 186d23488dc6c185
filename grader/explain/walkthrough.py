"""Works through one input with the oracle and, if there is one, with a submission."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from grader import UsageError
from grader.diagnosis import findings
from grader.diagnosis.mistakes.other import why_bad
from grader.diagnosis.tree_drawing import draw
from grader.explain.call_trace import student_calls
from grader.judge.entry_points import EntryPoints
from grader.judge.judge import Judge
from grader.languages.outcomes import Outcome
from grader.languages.registry import harness_for
from grader.languages.request import TRACED_STEPS, Request, Tracing
from grader.results.explanation import Comparison, Explanation
from grader.results.result import Drawing
from grader.spec.model import Assignment, Step, Task
from grader.submission.limits import UnusableError
from grader.submission.opening import open_submission
from grader.suite.answer_key import AnswerKey, SolutionError, UnjudgedError
from grader.suite.cases import Case
from grader.suite.frozen_oracle import answer_key_for
from grader.values import plain, wire
from reference.analysis.derivation import in_words, leftmost_derivation, moves, moves_before_error
from reference.errors import AmbiguityError, GrammarError, LexError
from reference.evaluator import NoValueError
from reference.trees import concrete_tree

MAX_CHARACTERS = 2000
MAX_TOKENS = 200


def explain(assignment: Assignment, text: str, submission: Path | None) -> Explanation:
    answer_key = AnswerKey(assignment)
    tokens = answer_key.tokenize(text[: MAX_CHARACTERS + 1])
    if len(text) > MAX_CHARACTERS or (isinstance(tokens, list) and len(tokens) > MAX_TOKENS):
        raise UsageError(f"explain takes up to {MAX_TOKENS} tokens and {MAX_CHARACTERS} characters")
    try:
        explanation = _by_the_oracle(answer_key, text)
    except (AmbiguityError, GrammarError) as error:
        raise answer_key.spec_fault(text, error) from None
    if submission is None:
        return explanation
    try:
        return _with_submission(answer_key, explanation, submission)
    except UnusableError as error:
        unusable = findings.unusable_finding(error, assignment)
        return replace(explanation, load_error=unusable)


def _by_the_oracle(answer_key: AnswerKey, text: str) -> Explanation:
    reading, grammar = answer_key.read(text), answer_key.oracle.grammar
    error = reading.error and (reading.error.position, why_bad(reading.error))
    if isinstance(reading.error, LexError):
        before = answer_key.tokenize(text[: reading.error.position])
        pairs = answer_key.kinds_and_texts(before) if isinstance(before, list) else []
        return Explanation(text, tuple(pairs), error or None)
    tokens = reading.tokens or []
    if reading.parse_tree:
        made = list(moves(reading.parse_tree))
    else:
        made = moves_before_error(grammar, [e for e in tokens if error and e.position < error[0]])
    calls = tuple(
        ("  " * move.depth + move.what, " ".join(map(in_words, tokens[move.consumed :])))
        for move in made
    )
    explanation = Explanation(
        text, tuple(answer_key.kinds_and_texts(tokens)), error or None, (), calls
    )
    if not reading.parse_tree:
        return explanation
    return replace(
        explanation,
        derivation=tuple(" ".join(form) or "ε" for form in leftmost_derivation(reading.parse_tree)),
        parse_tree=_drawn(concrete_tree(reading.parse_tree), text),
        tree=_drawn(reading.tree, text) if grammar.has_actions else (),
        value=_value(answer_key, reading.tree, text),
    )


def _plain(value: Any, text: str) -> plain.Plain:
    try:
        return plain.read(wire.encode(value, wire.allowance(text)))
    except wire.TooBigError as error:
        return {"other": str(error)}


def _drawn(tree: Any, text: str) -> Drawing:
    return draw(_plain(tree, text))


def _value(answer_key: AnswerKey, tree: Any, text: str) -> str | None:
    evaluator = answer_key.oracle.evaluator
    assignment = answer_key.assignment
    if not evaluator.rules and (
        assignment.solution_oracle or not assignment.interface.stage(Task.VALUE)
    ):
        return None
    try:
        return plain.show(_plain(evaluator.evaluate(tree), text))
    except NoValueError as error:
        return f"none ({error})"


def _with_submission(answer_key: AnswerKey, explanation: Explanation, path: Path) -> Explanation:
    text = explanation.text
    with (
        open_submission(path, answer_key.assignment, EntryPoints(answer_key.assignment)) as (
            submission,
            assignment,
        ),
        harness_for(submission, assignment) as harness,
    ):
        failure = harness.load().failure
        explanation = replace(explanation, sandbox=harness.protections)
        if failure:
            finding = findings.load_finding(failure, submission, assignment)
            return replace(explanation, load_error=finding)
        answer_key = answer_key_for(assignment)
        judge = Judge(answer_key, harness)
        comparisons: list[Comparison] = []
        followed: Drawing = ()
        for step in assignment.interface.steps:
            if step.task in (Task.HELPER, Task.RULE):
                continue
            try:
                case = Case(text, answer_key.expected(step, text))
            except (UnjudgedError, SolutionError):
                continue
            outcome = _traced(judge, step, case)
            right = judge.passes(step, case, outcome)
            expected = findings.expected_in_words(assignment, step, case)
            actual = findings.outcome_in_words(assignment, step, outcome)
            comparisons.append(Comparison(step.call, right, expected, actual))
            if not right or (step.parses and not followed):
                followed = student_calls(answer_key, step, case, outcome, right)
            if not right:
                break
    return replace(explanation, comparisons=tuple(comparisons), student_calls=followed)


def _traced(judge: Judge, step: Step, case: Case) -> Outcome:
    calls = judge.own_calls(step)
    outcome = judge.run(Request(calls, steps=TRACED_STEPS, tracing=Tracing.CALLS), [case])[0]
    if outcome.reason != "steps":
        return outcome
    # It may be slow rather than endless.
    return judge.run(Request(calls), [case])[0]._replace(trace=outcome.trace)
