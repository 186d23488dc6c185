"""Holds a submission to the "write it yourself" rules."""

import builtins
import re
from collections.abc import Iterator, Sequence
from itertools import islice

from grader.judge.judge import Judge, StepResult
from grader.languages.harness import Harness
from grader.languages.outcomes import Call, Place
from grader.languages.request import TRACED_STEPS, Request, Tracing
from grader.results.result import Finding
from grader.sandbox.policy import OUR_PACKAGES
from grader.submission.files import Submission
from grader.suite.cases import SYSTEMATIC, Case
from reference.grammar import Role
from reference.trees import ParseTree

_INPUTS_PER_CALL = 3
_INPUTS_SEARCHED = 300

_Edge = tuple[str | None, str]
"""A rule, and another whose function it must call. None stands for the start."""


def breaches(harness: Harness, judge: Judge | None) -> list[Finding]:
    """`judge` has run the suite, unless the submission does not load."""
    uses = harness.forbidden_uses().items()
    found = [_tool_finding(tool, place, harness.submission) for tool, place in uses]
    if judge and harness.interface.own_work.functions:
        found += [*islice(_loops(judge), 1), *_missing_function(judge)]
    return found


def _tool_finding(tool: str, place: Place, submission: Submission) -> Finding:
    verb = "calls" if tool in vars(builtins) else "uses"
    why = "is a part of the grader" if tool in OUR_PACKAGES else "this assignment forbids"
    message = f"Your code {verb} `{tool}`, which {why}."
    return _finding(
        "A forbidden tool", message, "Take it out, and write that part yourself.", place, submission
    )


def _finding(
    title: str, message: str, next_step: str, place: Place | None, submission: Submission
) -> Finding:
    # A right submission need not wait for the code that explains mistakes.
    from grader.diagnosis.findings import excerpt

    return Finding(
        "forbidden-tool",
        title,
        message,
        next_step,
        file=place.file if place else submission.main,
        line=place.line if place else None,
        excerpt=excerpt(submission, place),
    )


def _loops(judge: Judge) -> Iterator[Finding]:
    own_work, submission = judge.interface.own_work, judge.harness.submission
    rules = {name: rule for rule in own_work.recursive for name in own_work.functions[rule]}
    if not rules or not judge.language.syntax:
        return
    for file in judge.harness.files:
        for place in judge.language.syntax().loops(file, submission.source(file)):
            if rule := rules.get(name := place.function):
                message = f"{name} has a loop, but {rule} must be parsed by recursion."
                advice = f"Take one item, and call {name} again for the rest."
                yield _finding("A list is parsed with a loop", message, advice, place, submission)


def _missing_function(judge: Judge) -> list[Finding]:
    """Only inputs that are parsed rightly count, so that a bug is never taken for a breach."""
    functions, submission = judge.interface.own_work.functions, judge.harness.submission
    result = next(each for each in judge.results.values() if each.step.parses)
    needed = _inputs_by_edge(judge, result)
    cases = list(dict.fromkeys(case for each in needed.values() for case in each))
    if not cases:
        return []
    request = Request(result.calls, steps=TRACED_STEPS, tracing=Tracing.CALLS)
    outcomes = judge.run(request, cases)
    traced = {
        c: e for c, e in zip(cases, outcomes, strict=False) if judge.passes(result.step, c, e)
    }
    seen = {pair for each in traced.values() for pair in _nestings(each.trace.calls)}
    for (outer, inner), witnesses in needed.items():
        callers = functions[outer] if outer else (None,)
        is_called = any((caller, name) in seen for caller in callers for name in functions[inner])
        if is_called or not any(case in traced for case in witnesses):
            continue
        name, where = functions[inner][0], f" while {callers[0]} runs" * bool(outer)
        message = (
            f"This assignment asks for one function for each rule. Your code parses "
            f"{witnesses[0].text!r}, which needs {inner}, without a call of {name}{where}."
        )
        next_step = f"Parse {inner} in a function {name}, and call it where a rule has {inner}."
        place = _definition(submission, (name, *filter(None, callers)))
        return [
            _finding("A rule has no function of its own", message, next_step, place, submission)
        ]
    return []


def _inputs_by_edge(judge: Judge, result: StepResult) -> dict[_Edge, list[Case]]:
    results = zip(result.cases, result.right, strict=True)
    good = [c for c, right in results if right and c.expected and c.origin == SYSTEMATIC]
    needed: dict[_Edge, list[Case]] = {}
    for case in (each for each in good[:_INPUTS_SEARCHED] if each.effort == 1):
        tree = judge.answer_key.read(case.text).parse_tree
        for edge in dict.fromkeys(_edges(judge, tree, None) if tree else ()):
            if len(needed.setdefault(edge, [])) < _INPUTS_PER_CALL:
                needed[edge].append(case)
    return needed


def _edges(judge: Judge, tree: ParseTree, outer: str | None) -> Iterator[_Edge]:
    """A loop may stand for a rule's call of itself, and a caller may look ahead for ε."""
    rule = tree.production.owner
    own_work = judge.interface.own_work
    is_call = rule != outer or (rule in own_work.recursive and tree.production.role is Role.RULE)
    if rule in own_work.functions and tree.end > tree.start and is_call:
        yield outer, rule
        outer = rule
    for child in tree.children:
        if isinstance(child, ParseTree):
            yield from _edges(judge, child, outer)


def _nestings(calls: Sequence[Call]) -> Iterator[tuple[str | None, str]]:
    stack: list[str] = []
    for call in calls:
        del stack[call.depth - 1 :]
        yield from ((caller, call.place.function) for caller in (None, *stack))
        stack.append(call.place.function)


def _definition(submission: Submission, names: Sequence[str]) -> Place | None:
    lines = list(enumerate(submission.source_lines(submission.main), 1))
    for name in names:
        for number, line in lines:
            if re.match(rf"\s*def\s+{re.escape(name)}\b", line):
                return Place(submission.main, number, name)
    return None
