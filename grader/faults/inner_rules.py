"""Tries the student's own functions for the inner rules, where no whole input gets to them.

A function's name is no evidence. It counts for what it gives on a rule's sentences.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from grader.faults.clustering import Clustering, skill_for
from grader.judge.comparing import is_right
from grader.judge.judge import Judge
from grader.languages.outcomes import Outcome, Status
from grader.languages.request import Request
from grader.spec.model import Step, Task
from grader.suite.cases import Case
from grader.suite.node_shapes import in_shape
from grader.suite.skills.features import Features
from grader.suite.skills.skill_map import (
    ANY_INPUT,
    BASIC,
    CUT_OFF,
    EXTRA_TOKEN,
    GROUPING_SKILLS,
    MISSING_TOKEN,
    Feature,
    Skill,
    SkillMap,
    numbers_in,
)
from grader.values import plain, wire
from reference.errors import OracleError
from reference.lexer import Token
from reference.trees import ParseTree

_MOST_FRAGMENTS = 200
_MOST_CALLS = 200
_STEPS = 20_000
_TO_SCREEN = 8


@dataclass(frozen=True, eq=False)
class _Fragment:
    """A sentence of an inner rule."""

    rule: str
    case: Case
    features: list[Feature]


def reach_inner_rules(judge: Judge, clustering: Clustering) -> None:
    """Adds to `clustering` the parts that have not been reached, and work."""
    step, skill_map, harness = judge.interface.parser_step, judge.skill_map, judge.harness
    if not step or step.task not in (Task.TREE, Task.VALUE) or judge.interface.program:
        return
    skills = [each for each in skill_map.skills if each.check == step.name]
    failed = {each.skill for each in clustering.faults if ANY_INPUT not in each.keys}
    wanted = {(e.id, part) for e in skills if e not in failed for part in e.parts}
    wanted -= {(skill, part) for skill, parts in clustering.reached.items() for part in parts}
    if not wanted or judge.assignment.solution_oracle or not judge.language.syntax:
        return
    search = _Search(judge, step)
    fragments = search.fragments(skill_map, skills, wanted)
    sources = (harness.submission.source(each) for each in harness.files)
    calls = judge.language.syntax().rule_calls(sources, step)
    passing = search.passing(islice(calls, _MOST_CALLS), fragments)
    if not passing:
        return
    works = {(skill_for(e, skills).id, e.part) for each in passing for e in each.features}
    for skill in GROUPING_SKILLS:
        showing = [each for each in fragments if any(e.grouping == skill for e in each.features)]
        works |= {(skill, skill)} if showing and all(e in passing for e in showing) else set()
    kinds = search.rejected_kinds(passing)
    for skill, part in works & wanted | {(each, each) for each in kinds}:
        clustering.reached[skill].add(part)
    parts = [(e.id, part) for e in skills if e.id.startswith("parse-") for part in e.parts]
    share = sum(part in clustering.reached[skill] for skill, part in parts) / len(parts)
    clustering.working_share[step.name] = max(clustering.working_share[step.name], share)


class _Search:
    def __init__(self, judge: Judge, step: Step) -> None:
        self.judge, self.step, self.answer_key = judge, step, judge.answer_key
        self.features = Features(self.answer_key)
        self._features_of: dict[tuple[str, int], list[Feature]] = {}

    def fragments(
        self, skill_map: SkillMap, skills: list[Skill], wanted: set[tuple[str, str]]
    ) -> list[_Fragment]:
        """From the simplest case with each feature, the parts that have that feature."""
        result, found = self.judge.results[self.step.name], dict[object, _Fragment]()
        for feature, cases in skill_map.tables[self.step.name].cases_with.items():
            parts = {
                (skill_for(feature, skills).id, feature.part),
                (feature.grouping, feature.grouping),
            }
            is_telling = feature.level == BASIC or feature.grouping or feature.is_lexical
            first = next(numbers_in(cases & result.step_cases.sets.good), None)
            if first is None or not is_telling or parts.isdisjoint(wanted):
                continue
            for each in islice(self._having(feature, result.cases[first].text), 3):
                found.setdefault(each.case, each)
        return sorted(found.values(), key=lambda each: len(each.case.text))[:_MOST_FRAGMENTS]

    def _having(self, feature: Feature, text: str) -> Iterator[_Fragment]:
        reading, named = self.answer_key.read(text), self.answer_key.oracle.grammar.named_rules
        tokens, trees = (
            reading.tokens or [],
            reading.parse_tree.walk() if reading.parse_tree else (),
        )
        for tree in sorted(trees, key=lambda each: each.end - each.start):
            if tree.production.head in named[1:] and tree.end > tree.start:
                own = tokens[tree.start : tree.end]
                start, end = own[0].position, own[-1].position + len(own[-1].text)
                # Each feature asks about the same few cases.
                if (key := (text, id(tree))) not in self._features_of:
                    spelling = self.features.of_spelling(self.step, text[start:end])
                    self._features_of[key] = self.features.of_tree(self.step, tree)[1:] + spelling
                features = self._features_of[key]
                if feature in features and (expected := self._answer(tree, tokens, text)):
                    case = Case(text[start:end], expected)
                    yield _Fragment(tree.production.head, case, [e for e in features if e.skill])

    def _answer(self, tree: ParseTree, tokens: list[Token], text: str) -> str | None:
        oracle = self.answer_key.oracle
        try:
            made = oracle.actions.run(tree, tokens)
            made = oracle.evaluator.evaluate(made) if self.step.task is Task.VALUE else made
            return wire.encode(in_shape(made, self.judge.interface.nodes), wire.allowance(text))
        except (OracleError, wire.TooBigError):
            return None

    def _run(self, call: str, cases: Sequence[Case]) -> list[Outcome]:
        *before, own = self.judge.results[self.step.name].calls
        calls = (*before, replace(own, call=call))
        return self.judge.run(Request(calls, steps=_STEPS), cases)

    def passing(self, calls: Iterable[str], fragments: list[_Fragment]) -> dict[_Fragment, str]:
        """Each with the call that gets it right."""
        found: dict[_Fragment, str] = {}
        wholes = {e.case.text for e in fragments if self.answer_key.read(e.case.text).parse_tree}
        for call in calls:
            # What the step's own function gives on a whole input has been judged already.
            judged = wholes if self._is_the_step_s_own(call) else set()
            left = [e for e in fragments if e not in found and e.case.text not in judged]
            screen = list({each.rule: each for each in reversed(left)}.values())[-_TO_SCREEN * 2 :]
            for batch in (screen, left) if left else ():
                outcomes = self._run(call, [each.case for each in batch])
                right = [e for e, o in zip(batch, outcomes, strict=False) if self._gives(e.case, o)]
                if len(batch) > 1 and len({each[:2] for each in outcomes}) == 1:
                    right = []  # One answer to everything is right only by luck.
                found |= dict.fromkeys(right, call)
                if not right:
                    break
        return found

    def _is_the_step_s_own(self, call: str) -> bool:
        return "".join(call.split()) == "".join(self.step.call.split())

    def _gives(self, case: Case, outcome: Outcome) -> bool:
        """Alone, or in a pair with the position or the tokens that are left."""
        if is_right(self.judge.assignment, self.step, case.expected, outcome):
            return True
        if outcome.status is not Status.RETURNED or len(outcome.value) > 50 * len(case.text) + 2000:
            return False
        answer, expected = plain.read(outcome.value), plain.read(case.expected or "null")
        pair = plain.items_of(answer) if plain.tag_of(answer) == "tuple" else []
        return len(pair) == 2 and any(plain.same(expected, each) for each in pair)

    def rejected_kinds(self, passing: dict[_Fragment, str]) -> set[str]:
        """The kinds of bad input that the working functions refuse, every time."""
        verdicts: dict[str, list[bool]] = {}
        for call in dict.fromkeys(passing.values()):
            spoilt = dict(
                e for each, own in passing.items() if own == call for e in self._spoilt(each)
            )
            outcomes = self._run(call, [Case(text, None) for text in spoilt]) if spoilt else []
            for kind, outcome in zip(spoilt.values(), outcomes, strict=False):
                verdicts.setdefault(kind, []).append(outcome.status is Status.REJECTED)
        return {kind for kind, each in verdicts.items() if all(each)}

    def _spoilt(self, fragment: _Fragment) -> Iterator[tuple[str, str]]:
        """Edits of which no start is a sentence of any rule that could be meant."""
        tokens, join = (
            self.answer_key.tokenize(fragment.case.text),
            self.features.lexical.speller.join,
        )
        words = [each.text for each in tokens] if isinstance(tokens, list) else []
        for at in range(1, min(len(words), _TO_SCREEN)):
            for kind, edited in (
                (CUT_OFF, words[:at]),
                (MISSING_TOKEN, words[:at] + words[at + 1 :]),
                (EXTRA_TOKEN, words[: at + 1] + words[at:]),
            ):
                lexed = self.answer_key.tokenize(text := join(edited))
                parse = self.answer_key.oracle.parser.parse_prefix
                if isinstance(lexed, list) and parse(fragment.rule, lexed)[0] is None:
                    yield text, kind
