"""Works out the hints for a patch, from a few failing cases and the oracle."""

import re
from collections import Counter
from collections.abc import Iterator

from grader.faults.clustering import STATE_LEAK, Fault
from grader.judge.comparing import is_rejection
from grader.languages.hints import END, Hints
from grader.languages.outcomes import Status
from grader.languages.patch import Symptom
from grader.repair.sample import Sample
from grader.spec.model import Task
from grader.suite.answer_key import AnswerKey
from grader.suite.cases import Case
from grader.suite.skills.skill_map import ILLEGAL_CHARACTER
from grader.values import plain
from reference.errors import InputError, LexError, OracleError, ParseError

_LEXICAL = ("token ", "stray ", ILLEGAL_CHARACTER)


def hints_for(fault: Fault, sample: Sample) -> Hints:
    answer_key = sample.judge.answer_key
    failures = _Failures(answer_key, fault, sample)
    case, grammar, symbols = failures.case, failures.grammar, failures.symbols()
    rules = ((grammar.terminals.get(each), fit) for each, fit in symbols.items())
    limits = re.findall(r"[<>]=? *([0-9]+)", answer_key.assignment.source.text)
    return Hints(
        answer_key.oracle,
        case.text,
        case.expected is not None,
        failures.outcome,
        failures.symptom(),
        rule=fault.skill.id.partition("parse-")[2],
        leaks=STATE_LEAK in fault.keys,
        is_lexical=all(each.startswith(_LEXICAL) for each in fault.keys),
        ends_too_soon=failures.ends_too_soon(),
        symbols=symbols,
        literals={rule.text: fit for rule, fit in rules if rule and not rule.is_pattern},
        characters=failures.characters(),
        labels=failures.labels(),
        limits=list(dict.fromkeys(limits))[:5],
    )


class _Failures:
    def __init__(self, answer_key: AnswerKey, fault: Fault, sample: Sample) -> None:
        self.answer_key, self.grammar, self.step = answer_key, answer_key.oracle.grammar, fault.step
        self.failing, self.passing = (
            sample.failing[: len(sample.failing_runs)],
            sample.traced_passing,
        )
        self.case, self.outcome = sample.failing[0], sample.failing_runs[0]

    def symptom(self) -> Symptom:
        if self.outcome.status in (Status.HUNG, Status.NOT_RUN):
            return Symptom.HANGS
        if self.outcome.status in (Status.CRASHED, Status.MISSING):
            return Symptom.CRASHES
        if self.case.expected is None:
            return Symptom.ACCEPTS
        return Symptom.REFUSES if is_rejection(self.step, self.outcome) else Symptom.ANSWERS_WRONGLY

    def _symbols(self, case: Case) -> set[str]:
        tokens = self.answer_key.tokenize(case.text)
        return {each.symbol for each in tokens} if isinstance(tokens, list) else set()

    def _error(self, case: Case) -> InputError | None:
        try:
            return None if case.expected else self.answer_key.read(case.text).error
        except OracleError:
            return None

    def ends_too_soon(self) -> bool:
        error = self._error(self.case)
        return isinstance(error, LexError) or (error is not None and not error.found)

    def _found(self, case: Case) -> str | None:
        """The symbol at which a bad input goes wrong."""
        error, tokens = self._error(case), self.answer_key.tokenize(case.text)
        own = (
            (e.symbol for e in tokens if e.position == error.position)
            if error and isinstance(tokens, list)
            else iter(())
        )
        return next(own, None)

    def _missed(self, case: Case) -> set[str]:
        """The symbols that could have come where a bad input goes wrong."""
        if self.step.task is Task.TOKENS:
            return set()
        if isinstance(error := self._error(case), LexError):
            # A lexer may pass on a word that the language lacks, and leave it to the parser.
            error = self._error(Case(case.text[: error.position], None))
            if not error:
                return {END}
        if not isinstance(error, ParseError):
            return set()
        described = {self.grammar.describe(each): each for each in self.grammar.terminals}
        return {described.get(each, END) for each in error.expected}

    def symbols(self) -> dict[str, float]:
        having = Counter(e for case in self.failing for e in self._symbols(case))
        usual = Counter(e for case in self.passing for e in self._symbols(case))
        missed = Counter(e for case in self.failing for e in self._missed(case))
        count, others = len(self.failing), len(self.passing) + 1
        fits = {
            e: having[e] / count * (1 - 0.8 * usual[e] / others) for e in self._symbols(self.case)
        }
        if self.case.expected is None:
            fits = {each: fit / 2 for each, fit in fits.items()}
        for each in (own := self._missed(self.case)):
            share = 1 if each == END else len(own) ** -0.5
            fits[each] = max(fits.get(each, 0), share * (missed[each] / count) ** 2)
        found = Counter(filter(None, map(self._found, self.failing)))
        if own_found := self._found(self.case):
            fits[own_found] = max(fits.get(own_found, 0), (found[own_found] / count) ** 2)
        return dict(sorted(fits.items(), key=lambda each: (-each[1], each[0])))

    def labels(self) -> list[str]:
        given = self.outcome.value if self.outcome.status is Status.RETURNED else ""
        wanted = plain.read(self.case.expected or "null")
        return [e for e in dict.fromkeys(_labels_in(wanted)) if f'"{e}"' not in given]

    def characters(self) -> dict[str, float]:
        others = len(self.passing) + 1
        fits = {
            each: sum(each in case.text for case in self.failing)
            / len(self.failing)
            * (1 - sum(each in case.text for case in self.passing) / others) ** 2
            for each in dict.fromkeys(self.case.text)
        }
        best = max(fits.values(), default=0) or 1
        return {each: fit / best for each, fit in fits.items()}


def _labels_in(value: plain.Plain) -> Iterator[str]:
    if label := plain.label_of(value):
        yield label
    for each in plain.items_of(value) if plain.tag_of(value) in ("list", "tuple", "named") else ():
        yield from _labels_in(each)
