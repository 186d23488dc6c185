"""What a few failing cases say of the edit that is needed."""

import ast
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property

from grader.faults.clustering import STATE_LEAK, Fault
from grader.judge.comparing import is_rejection
from grader.languages.outcomes import Outcome, Status
from grader.languages.patch import Symptom
from grader.languages.python.ingredients import END_MARK, Idiom, Ingredients, style_of
from grader.languages.python.sites import Site
from grader.spec.model import Task
from grader.suite.answer_key import AnswerKey
from grader.suite.cases import Case
from grader.suite.skills.skill_map import ILLEGAL_CHARACTER
from grader.values import plain
from reference.errors import InputError, LexError, OracleError, ParseError

END = ""
"""The symbol for the end of the input."""

_LEXICAL = ("token ", "stray ", ILLEGAL_CHARACTER)
_UNRELATED = 0.03
_IDIOMS_TRIED = 3


class Hints:
    def __init__(
        self,
        words: Ingredients,
        answer_key: AnswerKey,
        fault: Fault,
        failing: Sequence[tuple[Case, Outcome]],
        passing: Sequence[Case],
    ) -> None:
        self.words, self.answer_key, self.step = words, answer_key, fault.step
        self.grammar = answer_key.oracle.grammar
        self.failing, self.passing = [case for case, _ in failing], passing
        self.case, self.outcome = failing[0]
        self.rule = fault.skill.id.partition("parse-")[2]
        """The one that is blamed, if any."""
        self.leaks = STATE_LEAK in fault.keys
        self.is_lexical = all(each.startswith(_LEXICAL) for each in fault.keys)
        self._tokens: dict[str, list[tuple[str, float]]] = {}

    @cached_property
    def symptom(self) -> Symptom:
        if self.outcome.status in (Status.HUNG, Status.NOT_RUN):
            return Symptom.HANGS
        if self.outcome.status in (Status.CRASHED, Status.MISSING):
            return Symptom.CRASHES
        if self.case.expected is None:
            return Symptom.ACCEPTS
        return Symptom.REFUSES if is_rejection(self.step, self.outcome) else Symptom.ANSWERS_WRONGLY

    def is_for_its_rule(self, function: str) -> bool:
        """Students name a function after its rule, in full or in short."""
        rule = self.rule.lower().replace("_", "").replace("-", "")
        name = re.sub(r"^_*(parse|read)?|_", "", function.lower())
        return name == rule or (
            min(len(name), len(rule)) > 2 and (name.startswith(rule) or rule.startswith(name))
        )

    def _symbols(self, case: Case) -> set[str]:
        tokens = self.answer_key.tokenize(case.text)
        return {each.symbol for each in tokens} if isinstance(tokens, list) else set()

    def _error(self, case: Case) -> InputError | None:
        try:
            return None if case.expected else self.answer_key.read(case.text).error
        except OracleError:
            return None

    @cached_property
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

    @cached_property
    def symbols(self) -> dict[str, float]:
        """How much each has to do with the failures."""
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

    @cached_property
    def literals(self) -> dict[str, float]:
        """The texts of those symbols that have only one."""
        rules = ((self.grammar.terminals.get(e), fit) for e, fit in self.symbols.items())
        return {rule.text: fit for rule, fit in rules if rule and not rule.is_pattern}

    @cached_property
    def labels(self) -> list[str]:
        """Those of the right answer that the student's lacks."""
        given = self.outcome.value if self.outcome.status is Status.RETURNED else ""
        wanted = plain.read(self.case.expected or "null")
        return [e for e in dict.fromkeys(_labels_in(wanted)) if f'"{e}"' not in given]

    @cached_property
    def limits(self) -> list[str]:
        """The numbers that the spec compares something with, such as the most items in a list."""
        found = re.findall(r"[<>]=? *([0-9]+)", self.answer_key.assignment.source.text)
        return list(dict.fromkeys(found))[:5]

    @cached_property
    def characters(self) -> dict[str, float]:
        """Those of the smallest failing input, by how seldom a passing one has them."""
        others = len(self.passing) + 1
        fits = {
            each: sum(each in case.text for case in self.failing)
            / len(self.failing)
            * (1 - sum(each in case.text for case in self.passing) / others) ** 2
            for each in dict.fromkeys(self.case.text)
        }
        best = max(fits.values(), default=0) or 1
        return {each: fit / best for each, fit in fits.items()}

    @cached_property
    def _fits(self) -> dict[str, float]:
        """By a token's bare name, in lower case."""
        fits = dict.fromkeys((each.lower() for each in self.labels), 1.0)
        for symbol, fit in self.symbols.items():
            if rule := self.grammar.terminals.get(symbol):
                for name in (rule.name, rule.text, *self.words.kinds_of.get(rule.text, ())):
                    fits[name.lower()] = max(fits.get(name.lower(), 0), fit)
        fits.pop("", None)
        return fits

    def tokens(self, style: str) -> list[tuple[str, float]]:
        """Those that can be written in `style`, each with its fit, the best first."""
        if style not in self._tokens:
            known = dict(self.words.tokens.get(style, {}))
            if style == "text":
                rules = filter(None, map(self.grammar.terminals.get, self.symbols))
                texts = (each.kind for each in rules)
                known |= {repr(each): each for each in (*texts, *self.literals, *self.labels)}
            at_end = self.symbols.get(END, _UNRELATED)
            fits = {
                written: self._fits.get(name.lower())
                or (at_end if END_MARK.fullmatch(name) else _UNRELATED)
                for written, name in known.items()
            }
            self._tokens[style] = sorted(fits.items(), key=lambda each: -each[1])
        return self._tokens[style]

    def likely_tokens(self, style: str) -> list[tuple[str, float]]:
        return [each for each in self.tokens(style)[:8] if each[1] > _UNRELATED]

    def fit_of(self, node: ast.AST) -> float:
        name = getattr(node, "value", "") if style_of(node) == "text" else ast.unparse(node)
        stray = self.characters.get(name, 0) * (self.is_lexical and not name.isalnum())
        return self._fits.get(name.rpartition(".")[2].lower() or name, max(stray, _UNRELATED))

    def filled(self, idioms: Sequence[Idiom], site: Site) -> Iterator[tuple[str, float]]:
        """The first few of `idioms` that can stand at `site`, with each likely token."""
        usable = [each for idiom in idioms for each in self.words.adapted(idiom, site)]
        for rank, idiom in enumerate(usable[: 2 * _IDIOMS_TRIED]):
            share = 1 if rank < _IDIOMS_TRIED else 0.3
            for token, fit in self.likely_tokens(idiom.style) if idiom.style else [("", 1)]:
                yield idiom.before + token + idiom.after, fit * share * 0.9**rank


def _labels_in(value: plain.Plain) -> Iterator[str]:
    if label := plain.label_of(value):
        yield label
    for each in plain.items_of(value) if plain.tag_of(value) in ("list", "tuple", "named") else ():
        yield from _labels_in(each)
