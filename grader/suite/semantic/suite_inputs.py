"""Adds programs to a suite's inputs, and says which inputs are then worth running."""

import re
from collections.abc import Sequence

from grader.languages.registry import language_of
from grader.spec.model import Assignment, Step, Task
from grader.suite.answer_key import AnswerKey
from grader.suite.cases import EXAMPLE, PROGRAM, RANDOM, SYSTEMATIC
from grader.suite.selection import Input
from grader.suite.semantic.growing import grow

_FOR_FUNCTIONS, _FOR_A_SCRIPT, _FOR_PROCESSES = 1500, 700, 350
_EFFORT = 2
_DRAWN_TO_BREED_FROM = 150
_DRAWN_TO_RUN = 300


def _budget(assignment: Assignment) -> int:
    interface = assignment.interface
    if interface.needs_a_process_a_case:
        return max(_FOR_PROCESSES, (assignment.limits.cases or 0) // 2)
    return _FOR_A_SCRIPT if interface.program else _FOR_FUNCTIONS


def with_programs(answer_key: AnswerKey, inputs: list[Input], seed: int) -> list[Input]:
    assignment = answer_key.assignment
    step = assignment.interface.stage(Task.VALUE)
    if not step or not assignment.solution_oracle:
        return inputs
    drawn = [each.text for each in inputs if each.origin == SYSTEMATIC][:_DRAWN_TO_BREED_FROM]
    grown = answer_key.grown = grow(answer_key, step, _budget(assignment), seed, drawn)
    origins = dict.fromkeys(grown.bred, RANDOM) | dict.fromkeys(grown.steady, PROGRAM)
    known = {each.text: each for each in inputs}
    for text, origin in origins.items():
        if text not in known or known[text].origin != EXAMPLE:
            known[text] = Input(text, origin, None, _EFFORT, False)
    return sorted(known.values(), key=lambda each: len(each.text))


def for_step(answer_key: AnswerKey, step: Step, inputs: Sequence[Input]) -> Sequence[Input]:
    """What the grammar alone draws seldom runs far, so it is for the parser."""
    grown, interface = answer_key.grown, answer_key.assignment.interface
    if not grown or not grown.steady:
        return inputs
    programs = {*grown.steady, *grown.bred}
    if not step.runs:
        feeds = step.task is Task.TREE and any("tree" in each.needs for each in interface.steps)
        return [e for e in inputs if feeds or e.text not in programs]
    others = [each for each in inputs if each.text not in programs and each.origin != EXAMPLE]
    if not language_of(interface).counts_lines:
        loops = (e for e in others if not grown.loop_words.isdisjoint(re.findall(r"\w+", e.text)))
        left_out = {each.text for each in loops if not answer_key.read(each.text).error}
    else:
        left_out = set()
    if step is not interface.parser_step:
        left_out |= {each.text for each in others[_DRAWN_TO_RUN:]}
    return [each for each in inputs if each.text not in left_out]
