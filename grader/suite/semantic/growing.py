"""Chooses the programs of a suite: scenarios, tables, and what is bred from them."""

import itertools
import random
import re
from collections.abc import Iterable, Iterator, Sequence

from grader.languages.outcomes import NOT_RUN, Place, Status
from grader.spec.model import Step
from grader.suite.answer_key import AnswerKey
from grader.suite.run_rules import RunRules, words_in
from grader.suite.semantic.crossover import Breeder
from grader.suite.semantic.grown import Grown
from grader.suite.semantic.ideas import LOOPS
from grader.suite.semantic.idiom_discovery import Discovery
from grader.suite.semantic.idioms import Idioms
from grader.suite.semantic.name_uses import NameUses
from grader.suite.semantic.output_discovery import discover_output
from grader.suite.semantic.scenarios import SCENARIOS
from grader.suite.semantic.templates import Template, Templates
from grader.suite.semantic.translation import Extra, translations
from grader.suite.semantic.tryouts import Solution, Tried
from grader.suite.semantic.value_tables import TableEntry, Tables
from grader.suite.semantic.vocabulary import Vocabulary
from grader.suite.sentences import interleave

_FUNCTIONS = (
    "def f(a):\n return 1\nshow(f)",
    "def f(a):\n return a + 1\nshow(f)",
    "def f():\n return 1\nshow(f)",
    "show(lambda a: a)",
    "show(lambda a: 1)",
    "b: new = 1\nshow(lambda a: a + b)",
)
_TABLE_FOR_A_CASE, _BRED_FOR_A_CASE = 2.0, 0.8
"""How many are tried, for each that the budget allows."""
_BRED_AT_ONCE = 200
_ALIKE_KEPT, _FAILING_KEPT = 2, 10


def grow(answer_key: AnswerKey, step: Step, budget: int, seed: int, drawn: Sequence[str]) -> Grown:
    """`drawn` are good inputs to breed from too. The answer key learns its `run_rules`."""
    return _Grower(Solution(answer_key, step), budget).grown(seed, drawn)


class _Grower:
    def __init__(self, solution: Solution, budget: int) -> None:
        self.solution, self.budget, self.found = solution, budget, Grown()
        self.vocabulary = Vocabulary(solution.speller)
        self.templates = Templates(self.vocabulary)
        self.kept: dict[str, Tried] = {}
        self.lines: set[Place] = set()
        self.lazy: set[Template] = set()
        self.looping: set[Template] = set()
        self.operators: dict[str, Template | None] = {}
        self.fails = solution.answer_key.assignment.interface.failure is not None

    def grown(self, seed: int, drawn: Sequence[str]) -> Grown:
        solution, found = self.solution, self.found
        idioms, prints = discover_output(solution, self.templates)
        solution.answer_key.run_rules = RunRules(prints)
        if not idioms:
            return found
        discovery = Discovery(solution, self.templates, idioms)
        idioms, tables = discovery.idioms, Tables(discovery)
        found.has_variables = bool(idioms.declare or idioms.let or idioms.definers)
        found.skills, found.name_uses = dict(discovery.skills), NameUses(discovery)
        if not found.has_variables and not self.fails:
            return found
        sorts = self._sorts(discovery, tables.literals())
        self._scenarios(discovery)
        parents = set(found.steady)
        self._tables(discovery, tables.entries(sorts, self._built_ins(discovery, tables, sorts)))
        found.loop_words = self._loop_words(discovery)
        self._breed(random.Random(seed), parents, drawn)
        # A program starts afresh for each input, where a function may keep something.
        is_afresh = solution.answer_key.assignment.interface.program
        unsteady = (
            set() if is_afresh else solution.answer_key.unsteady(solution.step, list(self.kept))
        )
        found.steady = {text: each for text, each in found.steady.items() if text not in unsteady}
        found.bred = [each for each in found.bred if each not in unsteady]
        return found

    def _texts(self, discovery: Discovery, entry: TableEntry) -> Iterator[str]:
        for ways in translations(
            self.templates, discovery.idioms, entry.scenario, entry.extras, False
        ):
            # Most are never kept, and only those that are need be parsed.
            text = (
                self.solution.speller.join(ways[0])
                if ways[0] == ways[-1]
                else self.solution.text(ways)
            )
            yield from filter(None, [text])

    def _sorts(self, discovery: Discovery, literals: list[Extra]) -> list[list[Extra]]:
        """The literals that run, by their look. Also learns how a function's value shows."""
        sorts: dict[str, dict[str, Extra]] = {}
        plain: set[str] = set()
        for each in literals:
            texts = list(self._texts(discovery, TableEntry("show(X)", {"X": each}, None)))
            for tried in (e for e in self.solution.run(texts[:1]) if e.ends_well):
                sorts.setdefault(_sort_of(tried), {}).setdefault(tried.answer, each)
                plain |= words_in(tried.answer)
        texts = [
            text
            for way in discovery.ways
            for scenario in (*_FUNCTIONS, "show(7)")
            for each in translations(self.templates, way, scenario)
            if (text := self.solution.text(each))
        ]
        shown = self.solution.run(texts)
        plain |= {word for each in shown if "7" in each.text for word in words_in(each.answer)}
        marks = {word for each in shown if each.ends_well for word in words_in(each.answer)}
        rules = self.solution.answer_key.run_rules
        self.solution.answer_key.run_rules = rules._replace(
            of_functions=frozenset(marks - plain), is_strict=True
        )
        return [list(each.values()) for each in sorts.values()]

    def _built_ins(
        self, discovery: Discovery, tables: Tables, sorts: list[list[Extra]]
    ) -> list[str]:
        calls = tables.calls_of_words(sorts)
        words = {text: word for word, each in calls for text in self._texts(discovery, each)}
        return list(
            dict.fromkeys(words[e.text] for e in self.solution.run(list(words)) if e.ends_well)
        )

    def _keep(self, tried: Tried) -> bool:
        """Whether it has one right answer, which is now a case."""
        answer_key, outcome = self.solution.answer_key, tried.outcome
        # A check before the run, as of types, may refuse what the grammar takes.
        is_refused = outcome.status is Status.REJECTED and self.solution.step.parses
        is_refused &= "Exception" not in answer_key.assignment.interface.rejection.raises
        if tried.text in self.kept or not (is_refused or answer_key.is_fair(outcome)):
            return False
        if not self.solution.is_grammatical(tried.text):
            return False
        self.kept[tried.text] = tried
        self.lines.update(outcome.trace.lines)
        return True

    def _is_new(self, tried: Tried) -> bool:
        return not self.lines.issuperset(tried.outcome.trace.lines)

    def _scenarios(self, discovery: Discovery) -> None:
        def written(way: Idioms) -> Iterator[tuple[str, tuple[str, ...]]]:
            for ideas, code in SCENARIOS:
                texts = map(self.solution.text, translations(self.templates, way, code))
                yield from ((text, ideas) for text in texts if text)

        own = dict(itertools.chain.from_iterable(map(written, discovery.ways)))
        for tried in self.solution.run(list(own)[: self.budget]):
            if self._keep(tried):
                self.found.steady[tried.text] = own[tried.text]

    def _tables(self, discovery: Discovery, streams: list[Iterator[TableEntry]]) -> None:
        seen: dict[object, int] = {}
        entries = itertools.islice(interleave(streams), int(self.budget * _TABLE_FOR_A_CASE))
        while batch := list(itertools.islice(entries, _BRED_AT_ONCE)):
            safe = (each for each in batch if not each.may_loop or self.solution.may_risk_a_loop)
            own = {text: each for each in safe for text in self._texts(discovery, each)}
            for tried in self.solution.run(list(own)):
                entry = own[tried.text]
                key = entry.template, entry.scenario, tried.answer, tried.outcome.status
                seen[key] = seen.get(key, 0) + 1
                is_telling = entry.scenario == "show(X)" or not entry.template
                if not tried.ends_well:
                    # Each sort of operand may have a check of its own.
                    is_operator = entry.template in discovery.binary and not entry.ideas
                    is_telling &= is_operator or seen[key] <= _FAILING_KEPT
                if (is_telling or seen[key] <= _ALIKE_KEPT or self._is_new(tried)) and self._keep(
                    tried
                ):
                    self.found.steady[tried.text] = entry.ideas
                if "lazy" in entry.ideas and entry.template and _skips_an_operand(entry, tried):
                    self.lazy.add(entry.template)
                if "lazy" in entry.ideas:
                    self.operators[tried.text] = entry.template
                if tried.outcome.status is Status.HUNG and entry.template and entry.may_loop:
                    self.looping.add(entry.template)
        for text, template in self.operators.items():
            if text in self.found.steady and template not in self.lazy:
                self.found.steady[text] = tuple(e for e in self.found.steady[text] if e != "lazy")
        self.found.skills |= {
            e.production: LOOPS for e in self.looping if e.production not in self.found.skills
        }

    def _loop_words(self, discovery: Discovery) -> frozenset[str]:
        loops = [*self.looping, *(each.template for each in [discovery.idioms.loop] if each)]
        return frozenset(word for each in loops for word in each.words[:1] if word.isalpha())

    def _breed(self, chance: random.Random, parents: set[str], drawn: Iterable[str]) -> None:
        breeder = Breeder(self.solution, self.vocabulary, chance)
        examples = [each.text for each in self.solution.answer_key.assignment.examples]
        tables = [
            each for each in self.kept.values() if each.text not in parents and each.ends_well
        ]
        own = [self.kept[e] for e in self.kept if e in parents] + tables[:: len(tables) // 300 + 1]
        for each in [*own, *self.solution.run(examples)]:
            if each.ends_well:
                breeder.add(each, breeds=each.text in parents or len(each.text) > 40)
        for text in drawn:
            breeder.add(Tried(text, NOT_RUN), breeds=False)
        room = self.budget // 6
        for _ in range(
            int(self.budget * _BRED_FOR_A_CASE) // _BRED_AT_ONCE if breeder.parents else 0
        ):
            children = dict(filter(None, (breeder.child() for _ in range(_BRED_AT_ONCE))))
            texts = [e for e in children if self.solution.may_risk_a_loop or not self._may_loop(e)]
            for tried in self.solution.run(texts):
                differs = tried.ends_well and tried.answer != children[tried.text].answer
                if (
                    (differs and len(self.found.bred) < room) or self._is_new(tried)
                ) and self._keep(tried):
                    self.found.bred.append(tried.text)
                    if tried.ends_well:
                        breeder.add(tried, breeds=True)

    def _may_loop(self, text: str) -> bool:
        return not self.found.loop_words.isdisjoint(re.findall(r"\w+", text))


def _sort_of(tried: Tried) -> str:
    """Of the literal that it shows."""
    if re.search("[\"']", tried.text):
        return "text"
    if re.search(r"(?i)true|false|#[tf]", tried.answer):
        return "truth"
    return "".join(dict.fromkeys(re.findall(r"[^\w\s,]|[^\W\d]+", tried.text)))


def _skips_an_operand(entry: TableEntry, tried: Tried) -> bool:
    if "order" in entry.ideas:
        return "show(6)" in entry.scenario and 5 in tried.numbers and 6 not in tried.numbers
    return tried.ends_well and not re.search(r"(?i)inf|nan", tried.answer) and "/" in tried.text
