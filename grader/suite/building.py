"""Gives each step of an assignment its cases."""

import hashlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from grader import UsageError
from grader.spec.model import Assignment, Step, Task
from grader.suite.answer_key import AnswerKey, UnjudgedError
from grader.suite.cases import (
    EDIT,
    EXAMPLE,
    HIDDEN_EXAMPLE,
    LONG,
    NO_TOKENS,
    PRIVATE,
    RANDOM,
    SYSTEMATIC,
    Case,
)
from grader.suite.fairness import goes_beyond
from grader.suite.recovery import inputs_to_recover_from
from grader.suite.selection import Input, choose_inputs, usual_budget
from grader.suite.semantic.suite_inputs import for_step, with_programs
from grader.suite.skills.allotting import require_known_skills
from grader.suite.skills.features import Features
from grader.suite.skills.skill_map import TRAILING
from grader.suite.stated_answers import confirm_example_files
from reference.errors import AmbiguityError
from reference.evaluator import EvaluationRule, Evaluator, NoValueError
from reference.oracle import collector_paused

_CASES_PER_RULE = 100
_TEXTS_PER_HELPER = 12
_ERROR_REPORTS = 300
_LEAST_PRIVATE_BUDGET = 1000
"""A 25th of a budget is drawn at random, and a handful of cases would make a score a lottery."""
_SURE_SLIPS = (TypeError, AttributeError, NameError)


class _Question(NamedTuple):
    text: str
    origin: str
    near: tuple[str, str] | None = None
    kind: str = ""
    effort: int = 1
    deep: bool = False


def build_cases(
    answer_key: AnswerKey, seed: int, extra: Iterable[str] = ()
) -> dict[str, tuple[Case, ...]]:
    """The cases that owe nothing to the hidden examples and the private seed."""
    assignment = answer_key.assignment
    if assignment.solution_oracle and not assignment.solution_oracle.exists():
        raise UsageError(f"the spec's oracle, {assignment.solution_oracle}, does not exist")
    with collector_paused(), answer_key.consulting():
        inputs = with_programs(answer_key, choose_inputs(answer_key, seed, extra), seed)
        secret = assignment.hidden.examples if assignment.hidden else ()
        if assignment.interface.stage(Task.VALUE):
            _require_working_rules(answer_key, answer_key.oracle.evaluator, inputs)
        if assignment.show.rules and assignment.interface.stage(Task.TREE):
            _require_working_rules(answer_key, assignment.show, inputs)
        if assignment.untested:
            require_known_skills(Features(answer_key), (each.text for each in inputs))
        cases = {
            step.name: _answered(answer_key, step, _questions(answer_key, step, inputs))
            for step in assignment.interface.steps
        }
        confirm_example_files(answer_key, (*assignment.examples, *secret))
        return cases


def with_hidden_cases(
    assignment: Assignment, seed: int, public: dict[str, tuple[Case, ...]]
) -> dict[str, tuple[Case, ...]]:
    assert assignment.hidden
    examples = {each.text for each in assignment.hidden.examples}
    answer_key, cases = AnswerKey(assignment), {}
    with collector_paused(), answer_key.consulting():
        inputs = _hidden_inputs(answer_key, seed)
        for step in assignment.interface.steps:
            known = public[step.name]
            asked = [_asked_again(case, known) for case in known]
            # Parts of a parser are asked only about parts of systematic inputs.
            is_part = step.task in (Task.HELPER, Task.RULE)
            drawn = [e._replace(origin=SYSTEMATIC) for e in inputs if e.origin == RANDOM]
            asked += _questions(answer_key, step, drawn if is_part else inputs)
            seen = {(case.text, case.kind) for case in known}
            cases[step.name] = tuple(
                case
                if (case.text, case.kind) in seen
                else case._replace(origin=HIDDEN_EXAMPLE if case.text in examples else PRIVATE)
                for case in _answered(answer_key, step, asked)
            )
    return cases


def _asked_again(case: Case, cases: Sequence[Case]) -> _Question:
    near = None if case.near < 0 else (cases[case.near].text, cases[case.near].kind)
    return _Question(case.text, case.origin, near, case.kind, case.effort, case.deep)


def _hidden_inputs(answer_key: AnswerKey, seed: int) -> list[Input]:
    assignment = answer_key.assignment
    hidden, limits = assignment.hidden, assignment.limits
    assert hidden
    budget = max(limits.cases or usual_budget(assignment), _LEAST_PRIVATE_BUDGET)
    secret = replace(assignment, examples=hidden.examples, limits=replace(limits, cases=budget))
    number = int(hashlib.sha256(ascii((hidden.seed, seed)).encode()).hexdigest(), 16)
    inputs = with_programs(answer_key, choose_inputs(AnswerKey(secret), number), number)
    origins = (EXAMPLE, RANDOM) if hidden.seed else (EXAMPLE,)
    wanted = {text for e in inputs if e.origin in origins for text in (e.text, e.near)}
    return [
        each if each.origin == EXAMPLE else each._replace(origin=RANDOM)
        for each in inputs
        if each.text in wanted
    ]


def _questions(answer_key: AnswerKey, step: Step, inputs: Sequence[Input]) -> Iterable[_Question]:
    if step.task is Task.HELPER:
        return _helper_questions(answer_key, step, inputs)
    if step.task is Task.RULE:
        return _rule_questions(answer_key, step, inputs)
    if step.recovers:
        answer_key.recoveries = inputs_to_recover_from(answer_key)
        if not answer_key.recoveries:
            message = "`all` needs a list of statements, each of which can have a line of its own"
            raise answer_key.assignment.source.error(step.line, message)
        stride = 4 if answer_key.assignment.interface.needs_a_process_a_case else 1
        return [_Question(text, EDIT) for text in list(answer_key.recoveries)[::stride]]
    inputs = for_step(answer_key, step, inputs)
    if step.task is Task.ERRORS:
        bad = [each for each in inputs if not each.deep and answer_key.read(each.text).error]
        inputs = bad[:_ERROR_REPORTS] + bad[_ERROR_REPORTS :: len(bad) // _ERROR_REPORTS + 1]
        if answer_key.assignment.interface.needs_a_process_a_case:
            inputs = inputs[::4]
    if step.task is Task.TOKENS:
        # To a lexer, one rearrangement of the same tokens is much like another.
        needed = {each.near for each in inputs if answer_key.read(each.text).tokens is None}
        systematic = [each for each in inputs if each.origin == SYSTEMATIC]
        needed |= {each.text for each in systematic[: len(inputs) // 15]}
        inputs = [e for e in inputs if e.origin not in (SYSTEMATIC, EDIT) or e.text in needed]
        inputs = [
            each._replace(effort=1, deep=each.deep and each.origin == LONG) for each in inputs
        ]
    return [
        _Question(
            each.text,
            each.origin,
            None if each.near is None else (each.near, ""),
            "",
            each.effort,
            each.deep,
        )
        for each in inputs
    ]


def _helper_questions(
    answer_key: AnswerKey, step: Step, inputs: Sequence[Input]
) -> Iterator[_Question]:
    kinds = [rule.kind for rule in answer_key.oracle.grammar.terminals.values()]
    by_first_kind: dict[str, list[str]] = {}
    for each in inputs:
        tokens = answer_key.read(each.text).tokens or []
        for index, (kind, _) in enumerate(answer_key.kinds_and_texts(tokens[:4])):
            texts = by_first_kind.setdefault(kind, [])
            rest = each.text[tokens[index].position :]
            # One text of each length, from a lone token up.
            if len(tokens) - index == len(texts) + 1 <= 3:
                texts.append(rest)
    for number, (kind, texts) in enumerate(by_first_kind.items()):
        for text in texts:
            yield _Question(text, SYSTEMATIC, kind=kind if "kind" in step.needs else "")
        others = (
            (kinds[number:] + kinds[:number])[:_TEXTS_PER_HELPER] if "kind" in step.needs else []
        )
        for text in texts[-1:]:
            yield from (
                _Question(text, EDIT, (text, kind), each) for each in others if each != kind
            )
    yield _Question("", EDIT, kind=kinds[0] if "kind" in step.needs else "")
    if "kind" not in step.needs:
        yield _Question("", EDIT, kind=NO_TOKENS)


def _rule_questions(
    answer_key: AnswerKey, step: Step, inputs: Sequence[Input]
) -> Iterator[_Question]:
    """The rule's uses inside valid inputs, each with the input that follows it there."""
    uses: dict[tuple[str, ...], tuple[str, int]] = {}
    for each in inputs:
        reading = answer_key.read(each.text)
        if each.origin == SYSTEMATIC and not each.deep and reading.parse_tree and reading.tokens:
            for tree in reading.parse_tree.walk():
                if tree.production.head == step.rule:
                    rest = reading.tokens[tree.start :]
                    text = each.text[rest[0].position :] if rest else ""
                    symbols = tuple(token.symbol for token in rest[: tree.end - tree.start + 1])
                    uses.setdefault(symbols, (text, each.effort))
    texts = sorted(uses.values(), key=lambda use: len(use[0]))[:_CASES_PER_RULE]
    yield from (_Question(text, SYSTEMATIC, effort=effort) for text, effort in texts)
    for text, effort in texts[: _CASES_PER_RULE // 4]:
        tokens = answer_key.tokenize(text)
        for token in tokens[1:] if isinstance(tokens, list) else ():
            before, after = text[: token.position], text[token.position + len(token.text) :]
            for edited in (before.rstrip(" "), before + after.lstrip(" ")):
                yield _Question(edited, EDIT, (text, ""), effort=effort)


def _answered(
    answer_key: AnswerKey, step: Step, questions: Iterable[_Question]
) -> tuple[Case, ...]:
    source = answer_key.assignment.source
    answers: dict[tuple[str, str], tuple[_Question, str | None]] = {}
    questions = list(questions)
    answer_key.prepare(step, (question.text for question in questions))
    for question in questions:
        key = (question.text, question.kind)
        try:
            if key not in answers:
                answers[key] = question, answer_key.expected(step, *key)
        except (UnjudgedError, AmbiguityError):
            continue
        except Exception as error:
            problem = f"{type(error).__name__}: {error}"
            message = f"the spec's answer for `{step.name}` on {question.text!r} raises {problem}"
            raise source.error(step.line, message) from error
    judged = answers
    if answer_key.assignment.untested:
        is_untested = partial(Features(answer_key).is_untested, step)
        answers = {k: e for k, e in answers.items() if not is_untested(k[0], e[1] is not None)}
    good = [key for key, (_, expected) in answers.items() if expected is not None]
    if TRAILING in answer_key.assignment.untested and step.parses:
        unjudged = {each.text for each in questions if (each.text, each.kind) not in judged}
        is_open = goes_beyond(answer_key, (text for text, _ in good), unjudged)
        answers = {key: each for key, each in answers.items() if not is_open(key[0])}
    if not good:
        raise source.error(step.line, f"no input has an answer for `{step.name}`")
    kept = [
        (question, expected)
        for question, expected in answers.values()
        # A calculator may meet the 1 / 0 of a bad input before it meets the syntax error.
        if question.near is None or question.near in answers or step.task is not Task.VALUE
    ]
    kept.sort(key=lambda pair: len(pair[0].text))
    index = {(q.text, q.kind): n for n, (q, expected) in enumerate(kept) if expected is not None}

    good_texts = [text for text, _ in good]

    def near(question: _Question) -> int:
        if question.near in index:
            return index[question.near]
        alike = good[_most_alike(good_texts, question.text) if question.origin == EXAMPLE else 0]
        return index.get(alike, next(iter(index.values())))

    return tuple(
        Case(
            q.text,
            expected,
            q.origin,
            near(q) if expected is None else -1,
            q.kind,
            q.effort,
            q.deep,
        )
        for q, expected in kept
    )


def _most_alike(texts: Sequence[str], text: str) -> int:
    """The place of the first that has the longest start in common with `text`."""
    places: Sequence[int] = range(len(texts))
    for at, character in enumerate(text):
        if not (alike := [n for n in places if texts[n].startswith(character, at)]):
            break
        places = alike
    return places[0]


def _require_working_rules(
    answer_key: AnswerKey, evaluator: Evaluator, inputs: Sequence[Input]
) -> None:
    """A tree such as 1 / 0 may have no value, but a rule that never works is a slip."""
    assignment = answer_key.assignment
    slips: dict[EvaluationRule, str] = {}
    working: set[EvaluationRule] = set()
    for each in inputs:
        reading = answer_key.read(each.text)
        if reading.error or not reading.has_tree or each.origin not in (SYSTEMATIC, EXAMPLE):
            continue
        try:
            evaluator.evaluate(reading.tree, working)
        except NoValueError as error:
            if error.rule is None:
                message = f"{error}, which {each.text!r} builds"
                raise assignment.source.error(evaluator.rules[0].line - 1, message) from None
            if isinstance(error.__cause__, _SURE_SLIPS):
                slips.setdefault(error.rule, f"on {each.text!r} it raises {error}")
    for rule, problem in slips.items():
        if rule not in working:
            raise assignment.source.error(rule.line, f"this rule never gives a value: {problem}")
