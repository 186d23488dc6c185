"""Holds a submission to the "write it yourself" rules."""

import ast
import builtins
import re
from collections.abc import Iterator, Sequence

from grader.judge.judge import Judge, StepResult
from grader.languages.harness import Harness
from grader.languages.outcomes import Call, Place
from grader.languages.python.child.tools import OUR_PACKAGES, can_be_watched
from grader.languages.python.parsing import parsed
from grader.languages.python.unused_imports import is_only_imported
from grader.languages.request import TRACED_STEPS, Request
from grader.results.result import Finding
from grader.spec.model import Interface
from grader.submission.files import Submission
from grader.suite.cases import SYSTEMATIC, Case
from reference.grammar import Role
from reference.trees import ParseTree

_INPUTS_PER_CALL = 3
_INPUTS_SEARCHED = 300

_Edge = tuple[str | None, str]
"""A rule, and another whose function it must call. None stands for the start."""


def breaches(harness: Harness, files: Sequence[str], judge: Judge | None) -> list[Finding]:
    submission = harness.submission
    used = dict(_unwatched_uses(submission, files, harness.interface))
    for tool, place in harness.breaches.items():
        code = _code_that_runs(submission, files, harness.interface)
        if tool in OUR_PACKAGES or not is_only_imported(tool, place, code):
            used[tool] = place
    found = [_tool_finding(*each, submission) for each in used.items()]
    found += _loops(submission, files, harness.interface)[:1]
    return found + (
        _missing_function(judge) if judge and harness.interface.own_work.functions else []
    )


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


def _unwatched_uses(
    submission: Submission, files: Sequence[str], interface: Interface
) -> Iterator[tuple[str, Place]]:
    """Calls of classes such as `int`, which cannot be watched as they run."""
    forbidden = interface.own_work.forbidden
    tools = [name for name in forbidden if name in vars(builtins) and not can_be_watched(name)]
    if not tools:
        return
    for file, parts in _code_that_runs(submission, files, interface).items():
        nodes = [node for part in parts for node in ast.walk(part)]
        own = {getattr(node, "name", None) or getattr(node, "arg", None) for node in nodes}
        own |= {e.id for e in nodes if isinstance(e, ast.Name) and isinstance(e.ctx, ast.Store)}
        for call in reversed([node for node in nodes if isinstance(node, ast.Call)]):
            if (name := getattr(call.func, "id", "")) in tools and name not in own:
                yield name, Place(file, call.lineno, "")


def _code_that_runs(
    submission: Submission, files: Sequence[str], interface: Interface
) -> dict[str, list[ast.stmt]]:
    code = {}
    for file in files:
        if module := parsed("\n".join(submission.source_lines(file))):
            runs_as_main = interface.program and file == submission.main
            code[file] = [each for each in module.body if runs_as_main or not _is_main_guard(each)]
    return code


def _loops(submission: Submission, files: Sequence[str], interface: Interface) -> list[Finding]:
    own_work, found = interface.own_work, []
    rules = {name: rule for rule in own_work.recursive for name in own_work.functions[rule]}
    for file in files if rules else ():
        module = parsed("\n".join(submission.source_lines(file)))
        functions = (
            (e for e in ast.walk(module) if isinstance(e, ast.FunctionDef)) if module else ()
        )
        for function in (each for each in functions if each.name in rules):
            for loop in (e for e in ast.walk(function) if isinstance(e, ast.While | ast.For)):
                rule, place = rules[function.name], Place(file, loop.lineno, function.name)
                message = f"{function.name} has a loop, but {rule} must be parsed by recursion."
                next_step = f"Take one item, and call {function.name} again for the rest."
                found.append(
                    _finding("A list is parsed with a loop", message, next_step, place, submission)
                )
    return found


def _is_main_guard(statement: ast.stmt) -> bool:
    nodes = ast.walk(statement.test) if isinstance(statement, ast.If) else ()
    return any(isinstance(node, ast.Name) and node.id == "__name__" for node in nodes)


def _missing_function(judge: Judge) -> list[Finding]:
    """Only inputs that are parsed rightly count, so that a bug is never taken for a breach."""
    functions, submission = judge.interface.own_work.functions, judge.harness.submission
    result = next(each for each in judge.results.values() if each.step.parses)
    needed = _inputs_by_edge(judge, result)
    cases = list(dict.fromkeys(case for each in needed.values() for case in each))
    if not cases:
        return []
    request = Request(result.calls, steps=TRACED_STEPS, record=True)
    outcomes = judge.harness.run(request, judge.given(result.calls, cases))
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
