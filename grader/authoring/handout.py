"""Writes the skeleton of a handout, with a worked example from the oracle."""

import re
import textwrap

from grader.authoring.starter import PURPOSES
from grader.spec.model import Assignment, Task
from grader.suite.answer_key import AnswerKey
from grader.suite.cases import SYSTEMATIC, Case, Suite
from grader.system.shell import name_word
from grader.values import plain

_TOKENS_IN_AN_EXAMPLE = 3


def worked_example(assignment: Assignment, suite: Suite) -> Case | None:
    """The shortest good input that is more than a token or two."""
    step = next((each for each in assignment.interface.steps if each.parses), None)
    cases = suite.cases[step.name] if step else ()
    good = [each for each in cases if each.expected and each.origin == SYSTEMATIC]
    lengths = ((each, len(assignment.oracle.tokenize(each.text))) for each in good)
    longer = (each for each, length in lengths if length >= _TOKENS_IN_AN_EXAMPLE)
    return next(longer, good[-1] if good else None)


def handout_text(assignment: Assignment, suite: Suite, with_points: bool = True) -> str:
    interface, grammar = assignment.interface, assignment.oracle.grammar
    lines = [
        *(f"# {assignment.name}", ""),
        "TODO: say what this language is for, and when the work is due.",
        "",
        f"Write a recursive descent parser in `{interface.file}`, starting from the file in",
        "`starter/`. Check your work as often as you like:",
        *("", f"    rdgrade check {name_word(assignment.name)}", ""),
        *("## The language", "", textwrap.indent(str(grammar), "    "), ""),
        *_tokens(assignment),
        *("## What to write", ""),
        f"On bad input, {interface.rejection.advice}. Any other failure counts as a crash.",
        "",
        *(f"- `{each.call}`: {PURPOSES[each.task].lower()}." for each in interface.steps),
        "",
    ]
    if (
        assignment.solution_oracle
        or interface.program
        or any(each.compare for each in interface.steps)
    ):
        lines += ["TODO: show an input, and the exact form of its answer.", ""]
    elif not grammar.has_actions and interface.stage(Task.TREE) and not interface.nodes:
        lines += [
            "A tree is a tuple: the rule's name, and then a tree for each nonterminal and the",
            "text of each token. An empty alternative has only the name."
            + " Brackets of EBNF leave no node." * bool(grammar.brackets),
            "",
        ]
    unknown = ["## Points", "", "TODO: copy them from `rdgrade audit`.", ""]
    lines += _points(suite) if with_points else unknown
    return "\n".join([*lines, *_example(assignment, suite)]).rstrip() + "\n"


def _points(suite: Suite) -> list[str]:
    """A hidden check's name is for the instructor to give away."""
    shown = suite.public or suite
    skills = shown.skill_map.skills if shown.skill_map and shown.scores_by_skill else ()
    lines = ["## Points", "", "| Check | Skill | Points |", "|---|---|---|"]
    for check, points in shown.points.items():
        own = [each for each in skills if each.check == check]
        rows = [(check, "", points), *(("", e.name, e.points) for e in own if len(own) > 1)]
        for *words, hundredths in rows:
            cells = (re.sub(r"[\\|*_`<\[]", r"\\\g<0>", each) for each in words)
            lines.append(f"| {' | '.join(cells)} | {hundredths / 100:g} |")
    return [*lines, ""]


def _tokens(assignment: Assignment) -> list[str]:
    named = [each for each in assignment.oracle.grammar.tokens if each.name]
    lines = [
        f"- `{each.name}` matches `{each.text}`."
        if each.is_pattern
        else f"- `{each.name}` is `{each.text!r}`."
        for each in named
    ]
    if form := assignment.interface.token_format:
        others = "Any other token's" if named else "A token's"
        lines += [""] * bool(named) + [
            f"A token is `{form.token_call}`. {others} kind is its text."
        ]
    if assignment.oracle.skip:
        skipped = " or ".join(f"`{each.text}`" for each in assignment.oracle.skip)
        lines += [f"Between tokens, skip whatever matches {skipped}."]
    if named:
        lines += ["The longest match wins, and on a tie a keyword beats a pattern."]
    return ["## Tokens", "", *lines, ""] if lines else []


def _example(assignment: Assignment, suite: Suite) -> list[str]:
    case = worked_example(assignment, suite)
    if case is None or assignment.interface.program:
        return []
    lines = ["## An example", "", f"    >>> text = {case.text!r}"]
    answer_key = AnswerKey(assignment)
    for step in assignment.interface.steps:
        if step.task in (Task.TOKENS, Task.TREE) and (
            answer := answer_key.expected(step, case.text)
        ):
            shown = plain.show(plain.read(answer), lambda label: False)
            lines += [f"    >>> {step.name} = {step.call}; {step.name}", f"    {shown}"]
    return lines
