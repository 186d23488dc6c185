"""Chooses a suite's inputs, within its budget and the most telling first."""

import itertools
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from grader.spec.model import Assignment, Step, Task
from grader.suite.answer_key import AnswerKey
from grader.suite.cases import EDIT, EXAMPLE, LONG, PROBE, RANDOM, SYSTEMATIC
from grader.suite.edits import all_edits, habits
from grader.suite.fairness import MAX_BACKTRACKING_CALLS, Fairness
from grader.suite.layout_probes import layout_probes
from grader.suite.long_inputs import long_inputs
from grader.suite.neighbours import bracketed_operators, touching_tokens
from grader.suite.probes import Probes
from grader.suite.repetitions import Repetitions
from grader.suite.sentences import Focused, Sentences, interleave
from grader.suite.skills.features import Features
from grader.suite.skills.skill_map import VERY_LONG
from grader.suite.spelling import Speller
from grader.suite.strategies import draw_seeded, edited_texts, valid_texts
from reference.errors import AmbiguityError, GrammarError, LimitError, OracleError

REDUCED_BUDGET = 400

_SHORTEST_SENTENCES = 150
_LEAST_LAYOUTS = 36
_LEAST_GROWTH = 16
_CALLS_PER_EFFORT = 100
"""Ample also for an edit that opens one more bracket, which multiplies the work."""
_MAX_EFFORT = 12
_STAGES = (Task.TOKENS, Task.TREE, Task.VALUE, Task.PRODUCTIONS, Task.ACCEPTS)


class Input(NamedTuple):
    text: str
    origin: str
    near: str | None
    effort: int
    deep: bool


def usual_budget(assignment: Assignment) -> int:
    if assignment.interface.needs_a_process_a_case:
        return REDUCED_BUDGET
    return min(2000 + 70 * len(assignment.oracle.grammar.productions), 10_000)


def choose_inputs(answer_key: AnswerKey, seed: int, extra: Iterable[str] = ()) -> list[Input]:
    assignment = answer_key.assignment
    budget = assignment.limits.cases or usual_budget(assignment)
    sentences, speller = Sentences(answer_key.oracle.analysis), Speller(assignment)
    chosen = _Chosen(answer_key, Fairness(answer_key, speller))
    spell = speller.spell
    # Only a budget that the instructor sets, or that a process a case calls for, cuts probes short.
    is_roomy = not assignment.limits.cases and not assignment.interface.needs_a_process_a_case

    # Each production is tested whatever the budget, and small inputs show a faulty spec best.
    chosen.take(SYSTEMATIC, ((spell(each.sentence), None) for each in sentences.productions()))
    shortest = _shortest(sentences, assignment.limits.nesting)
    chains = list(sentences.chains(assignment.limits.nesting))
    children = sentences.children()
    larger = interleave([children, children, children, sentences.siblings(), chains, shortest])
    systematic = list(itertools.islice(larger, budget))
    repetitions = Repetitions(sentences, speller, chosen.steps_for)
    touching, bracketed = _pairs(repetitions, budget // (10 if is_roomy else 25))
    # Where there is room, the last systematic inputs say less than the pairs that take their place.
    displaced = min(len(touching) + len(bracketed), budget // 10) if is_roomy else 0
    spelt = ((spell(each.sentence), None) for each in systematic)
    chosen.take(SYSTEMATIC, spelt, budget * 2 // 5 - displaced)
    chosen.take(SYSTEMATIC, ((text, None) for text in bracketed))
    if _has_only_values(assignment):
        chosen.take(SYSTEMATIC, _telling_values(sentences, speller), budget // 20)
    chosen.take(PROBE, layout_probes(sentences, speller), max(budget // 10, _LEAST_LAYOUTS))
    probes = Probes(sentences, speller)
    own = probes.of_each_token()
    chosen.take(PROBE, interleave([own, probes.others()]), budget * 3 // 10)
    chosen.take(PROBE, ((text, None) for text in touching))
    chosen.take(LONG, long_inputs(probes, repetitions))
    before, share = len(chosen.inputs), budget // (10 if is_roomy else 40)
    chosen.take(PROBE, probes.of_each_token(), budget * is_roomy)
    chosen.take(SYSTEMATIC, _repeated_lexemes(sentences, speller), share)
    chosen.take(EDIT, ((spell(edited), spell(base)) for edited, base in habits(sentences)), share)
    budget += (len(chosen.inputs) - before) * is_roomy
    count = budget // 25
    valid = draw_seeded(valid_texts(speller), f"valid {seed}", count)
    chosen.take(RANDOM, ((text, None) for text in valid))
    chosen.take(RANDOM, draw_seeded(edited_texts(speller), f"edited {seed}", count // 2))
    further = sorted(dict.fromkeys(systematic), key=lambda each: len(each.sentence))[: budget // 20]
    edits = ((spell(edited), spell(base)) for edited, base in all_edits(sentences, further))
    chosen.take(EDIT, edits, max(budget - len(chosen.inputs), budget * 3 // 10))
    chosen.take(PROBE, ((text, None) for text in extra))
    for example in assignment.examples:
        chosen.add_example(example.text, example.line)
    return sorted(chosen.inputs.values(), key=lambda each: len(each.text))


def _pairs(repetitions: Repetitions, share: int) -> tuple[list[str], list[str]]:
    """Tokens that touch, and operators in brackets. A small share packs them, and drops none."""
    sentences, speller = repetitions.sentences, repetitions.speller
    touching = repetitions.packed(touching_tokens(sentences, speller), speller.spell_tightly, share)
    if _has_only_values(speller.assignment) and not speller.assignment.solution_oracle:
        share = REDUCED_BUDGET  # In one value, a wrong item that is multiplied by 0 goes unseen.
    bracketed = repetitions.packed(bracketed_operators(sentences), speller.spell, share)
    return list(touching), list(bracketed)


def _shortest(sentences: Sentences, nesting: int) -> list[Focused]:
    """Where a language has few short sentences, the next shortest are deeply nested."""
    found = list(itertools.islice(sentences.shortest_first(), _SHORTEST_SENTENCES))
    growth = max(nesting, _LEAST_GROWTH)
    return [each for each in found if len(each.sentence) <= len(found[0].sentence) + growth]


def _repeated_lexemes(sentences: Sentences, speller: Speller) -> Iterator[tuple[str, None]]:
    """Elsewhere neighbours differ, which hides code that treats `a - a` or `class a < a` apart."""
    for each in sentences.productions():
        yield speller.join([speller.plain[symbol][0] for symbol in each.sentence]), None


def _has_only_values(assignment: Assignment) -> bool:
    tasks = {step.task for step in assignment.interface.steps}
    return Task.VALUE in tasks and Task.TREE not in tasks


def _telling_values(sentences: Sentences, speller: Speller) -> Iterator[tuple[str, None]]:
    """Without a tree, only a value shows the grouping, and empty operands all give the same."""
    for each in sentences.nonempty_pairs():
        yield speller.spell(each.sentence), None
        # A difference of sets shows its grouping only where they overlap.
        yield speller.join([speller.plain[symbol][0] for symbol in each.sentence]), None


class _Chosen:
    def __init__(self, answer_key: AnswerKey, fairness: Fairness) -> None:
        self.answer_key = answer_key
        self.fairness = fairness
        self.inputs: dict[str, Input] = {}
        self.max_calls = 0
        self.features = Features(answer_key)

    def steps_for(self, text: str) -> frozenset[str]:
        """The stages for which `text` is a fair and good input with an answer."""
        try:
            if self.fairness.is_debatable(text) or self.answer_key.read(text).error:
                return frozenset()
        except OracleError:
            return frozenset()
        stages = filter(None, map(self.answer_key.assignment.interface.stage, _STAGES))
        return frozenset(step.name for step in stages if self._is_answered(step, text))

    def _is_answered(self, step: Step, text: str) -> bool:
        try:
            answer = self.answer_key.by_the_grammar(step, text, "")
        except Exception:  # The spec's own code may raise anything.
            return False
        return answer is not None and not self.features.is_untested(step, text, True)

    def take(
        self, origin: str, candidates: Iterable[tuple[str, str | None]], most: int = 10**9
    ) -> None:
        enough = len(self.inputs) + most
        for text, near in candidates:
            if len(self.inputs) >= enough:
                return
            if text in self.inputs or self.fairness.is_debatable(text):
                continue
            try:
                self._add(text, origin, near)
            except LimitError:
                continue

    def add_example(self, text: str, line: int) -> None:
        try:
            self._add(text, EXAMPLE, None)
        except LimitError as error:
            raise self.answer_key.assignment.source.error(line, str(error)) from None
        # What the instructor asks for by name is asked of every parser.
        self.inputs[text] = self.inputs[text]._replace(effort=_MAX_EFFORT, deep=False)

    def _add(self, text: str, origin: str, near: str | None) -> None:
        try:
            reading = self.answer_key.read(text)
        except (AmbiguityError, GrammarError) as error:
            raise self.answer_key.spec_fault(text, error) from None
        if reading.parse_tree is not None and not reading.error:
            calls = self.fairness.backtracking_calls(reading.parse_tree)
            self.max_calls = self.max_calls or max(MAX_BACKTRACKING_CALLS, 4 * calls)
            effort = min(1 + calls // _CALLS_PER_EFFORT, _MAX_EFFORT)
            deep = calls > self.max_calls or (origin == LONG and len(text) > VERY_LONG)
            self.inputs[text] = Input(text, origin, None, effort, deep)
            return
        if near is not None and near not in self.inputs:
            self.take(origin, [(near, None)])
        base = self.inputs.get(near or "", Input("", origin, None, 1, False))
        # The student's process is told the effort, so it must not tell bad inputs from good.
        self.inputs[text] = Input(text, origin, near, base.effort, base.deep)
