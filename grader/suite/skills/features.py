"""Says which skills an input needs in one step, by listing its features."""

from collections.abc import Iterator
from functools import cache, cached_property, lru_cache
from typing import Any

from grader.spec.model import Step, Task
from grader.suite.answer_key import AnswerKey, UnjudgedError
from grader.suite.semantic.ideas import SKILLS
from grader.suite.skills import skill_map
from grader.suite.skills.constructs import Construct, Constructs
from grader.suite.skills.lexical_features import LexicalFeatures, touching_next
from grader.suite.skills.run_features import RunFeatures
from grader.suite.skills.skill_map import (
    ANY_INPUT,
    BASIC,
    CONTEXT,
    DETAIL,
    ERROR_SITE,
    EXPRESSIONS,
    Feature,
    slug,
)
from grader.suite.skills.syntax_features import SEPARATORS, SyntaxFeatures
from grader.suite.spelling import Speller
from grader.values.runs import read_run
from reference.analysis.first_follow import Analysis
from reference.errors import IndentError, InputError, LexError, OpenCommentError, ParseError
from reference.grammar import END, Production
from reference.lexer import Token
from reference.parser import Parser
from reference.trees import Node, ParseTree

_WHOLE_INPUT = (Task.TREE, Task.VALUE, Task.PRODUCTIONS, Task.ACCEPTS)
_OF_THE_LEXER = (skill_map.ILLEGAL_CHARACTER, skill_map.BAD_MARGIN, skill_map.OPEN_COMMENT)
_MOST_CONSTRUCTS = 12
_FEWER_CONSTRUCTS = 9
_MOST_IN_A_FURTHER_CHECK = 4


class Features:
    def __init__(self, answer_key: AnswerKey) -> None:
        self.answer_key = answer_key
        self.interface = answer_key.assignment.interface
        self.grammar = answer_key.oracle.grammar
        self.lexical = LexicalFeatures(Speller(answer_key.assignment))
        self.main_step = self.interface.parser_step
        self.names = {
            **skill_map.BAD_INPUT_SKILLS,
            **{each: each for each in skill_map.GROUPING_SKILLS},
        }
        """Of each skill, in the order of a report."""
        self.names |= self.lexical.names
        self.names |= SKILLS if any(each.runs for each in self.interface.steps) else {}
        self.syntax = cache(self._syntax)
        self._as_spelling = cache(self._spelling_feature)
        self._expected_after = lru_cache(20_000)(self._symbols_after)
        self._of_symbols: dict[object, list[Feature]] = {}
        self._has_lexer_check = bool(self.interface.stage(Task.TOKENS))

    def _syntax(self, step: Step) -> SyntaxFeatures:
        is_main = step is self.main_step
        stages = [each for each in self.interface.steps if each.task in _WHOLE_INPUT]
        most = _MOST_CONSTRUCTS if len(stages) == 1 else _FEWER_CONSTRUCTS
        constructs = Constructs(
            self.answer_key.oracle.analysis, most if is_main else _MOST_IN_A_FURTHER_CHECK
        )
        if step.task not in _WHOLE_INPUT:
            self.names[own := slug(step.name)] = step.name
            return SyntaxFeatures(constructs, lambda part: own * (part.owner == step.rule))
        ids: dict[Production, str] = {}
        for construct in constructs.all:
            skill = self._new_id("parse" if is_main else slug(step.name), construct)
            self.names[skill] = construct.name
            ids |= dict.fromkeys(construct.productions, skill)
        folds = self.grammar.has_actions or bool(self.answer_key.assignment.solution_oracle)
        return SyntaxFeatures(constructs, lambda part: ids.get(part, slug(step.name)), folds)

    def _new_id(self, prefix: str, construct: Construct) -> str:
        plain = f"{prefix}-{construct.words[0]}"
        ids = (plain, f"{plain}-{construct.productions[0].owner}", f"{plain}-{len(self.names)}")
        return next(each for each in ids if each not in self.names)

    def of(self, step: Step, text: str, is_good: bool) -> list[Feature]:
        lexed = self.answer_key.tokenize(text)
        tokens = lexed if isinstance(lexed, list) else self._tokens_before(text, lexed)
        lexable = text if isinstance(lexed, list) else text[: lexed.position]
        spelling = list(dict.fromkeys(self.lexical.of(lexable, tokens)))
        if tokens and lexable != text and lexable.endswith(tokens[-1].text):
            spelling.append(touching_next(tokens[-1].symbol))
        if step.task is not Task.TOKENS or not is_good:
            spelling = [self._as_spelling(step, each, is_good) for each in spelling]
        if len(text) > skill_map.VERY_LONG:
            spelling.append(skill_map.LONG_INPUT)
        if step.recovers:
            return [self._whole_step(step, ERROR_SITE, False), *spelling]
        if step.task is Task.HELPER or (step.task is Task.RULE and not is_good):
            own = [self._whole_step(step, BASIC if is_good else ERROR_SITE, is_good)]
        elif step.task is Task.ERRORS or not is_good:
            own = list(self._of_error(step, text, lexed, tokens))
        elif step.task is Task.TOKENS:
            first = next(iter(self.grammar.terminals), None)
            own = [self.lexical.of_token(first)._replace(key=f"token {ANY_INPUT}")] if first else []
        else:
            own = self._of_sentence(step, text, tokens)
        return list(dict.fromkeys([*own, *spelling]))

    def of_spelling(self, step: Step, text: str) -> list[Feature]:
        tokens = self.answer_key.tokenize(text)
        own = self.lexical.of(text, tokens) if isinstance(tokens, list) else ()
        return [self._as_spelling(step, each, True) for each in own]

    def _whole_step(self, step: Step, level: int, is_good: bool) -> Feature:
        self.names[skill := slug(step.name)] = step.name
        return Feature(f"{step.name} on {'good' if is_good else 'bad'} input", level, skill, skill)

    def _tokens_before(self, text: str, error: LexError) -> list[Token]:
        tokens = self.answer_key.tokenize(text[: error.position])
        return tokens if isinstance(tokens, list) else []

    def _spelling_feature(self, step: Step, feature: Feature, is_good: bool) -> Feature:
        """Outside the lexer's check, a token's form is a matter for the code that converts it."""
        if feature.level == BASIC or not is_good or step.task not in _WHOLE_INPUT:
            return Feature(feature.key, CONTEXT)
        if step is self.main_step and not self._has_lexer_check and "text" in step.needs:
            return feature
        productions = self.grammar.productions
        reader = next((each for each in productions if feature.part in each.body), productions[0])
        if self.evaluates(step):
            return Feature(feature.key, CONTEXT)
        own = self.syntax(step).feature(reader)
        return own._replace(key=feature.key, level=DETAIL, is_narrow=feature.is_narrow)

    def evaluates(self, step: Step) -> bool:
        return step.task is Task.VALUE and step is not self.main_step

    def _of_sentence(self, step: Step, text: str, tokens: list[Token]) -> list[Feature]:
        if step.task is Task.RULE:
            tree = self.answer_key.oracle.parser.parse_prefix(step.rule, tokens)[0]
        else:
            tree = self.answer_key.read(text).parse_tree
        assert tree
        if step.runs and (runs := self.runs):
            fails = read_run(self._answer(step, text)).failed
            ideas = runs.of_ideas(text, self.answer_key.read(text), fails)
            if self.evaluates(step):
                own = runs.of_constructs(tree)
                start = Feature("any value", BASIC, EXPRESSIONS, "any value")
                context = (
                    Feature(each.key, CONTEXT) for each in self.of_tree(step, tree) if step.parses
                )
                return [start, *own, *ideas, *context]
            own = [each._replace(level=DETAIL) for each in runs.of_constructs(tree)]
            return [*self.of_tree(step, tree), *own, *ideas]
        # Many inputs differ only in their spelling.
        key = step, *[each.symbol if each.text not in SEPARATORS else each[:2] for each in tokens]
        if (features := self._of_symbols.get(key)) is None:
            features = self._of_symbols[key] = list(dict.fromkeys(self.of_tree(step, tree)))
        if self.evaluates(step):
            nodes = self._of_nodes(self.answer_key.read(text).tree)
            if nodes and self.grammar.has_actions:
                context = (Feature(each.key, CONTEXT) for each in features)
                return [nodes[0]._replace(key="any value"), *nodes, *context]
        return features

    @cached_property
    def runs(self) -> RunFeatures | None:
        """For a language whose programs have variables."""
        if not (grown := self.answer_key.grown) or not grown.steady:
            return None
        return RunFeatures(grown, Constructs(self.answer_key.oracle.analysis, 0))

    def _answer(self, step: Step, text: str) -> str:
        try:
            return self.answer_key.expected(step, text) or ""
        except UnjudgedError:
            return ""

    def of_tree(self, step: Step, tree: ParseTree) -> list[Feature]:
        syntax = self.syntax(step)
        features = list(syntax.of(tree))
        first = self.grammar.rules[tree.production.head][0]
        root = syntax.feature(first)._replace(key=ANY_INPUT)
        if step.task is Task.RULE:
            root = self._whole_step(step, BASIC, True)
            features = [
                each if each.skill else root._replace(key=each.key, level=DETAIL)
                for each in features
            ]
        if step is not self.main_step or step.task is Task.ACCEPTS:
            features = [each._replace(grouping="") if each.grouping else each for each in features]
        return [root, *features]

    def _of_nodes(self, tree: Any) -> list[Feature]:
        features: list[Feature] = []
        todo: list[tuple[Any, Feature | None]] = [(tree, None)]
        while todo:
            value, parent = todo.pop()
            if isinstance(value, Node):
                signs = [
                    each for each in value.children if type(each) is str and each in self._signs
                ]
                part, skill = " ".join([value.label, *signs[:1]]), f"value-{value.label}"
                self.names[skill] = value.label
                features.append(feature := Feature(f"node {part}", BASIC, skill, part))
                if parent:
                    features.append(parent._replace(key=f"{parent.key} of {part}", level=DETAIL))
                parent = feature
            if isinstance(value, tuple | list):
                todo += [(each, parent) for each in reversed(value)]
        return features

    @cached_property
    def _signs(self) -> set[str]:
        literals = (each for each in self.grammar.tokens if not each.is_pattern)
        return {word for each in literals for word in (each.text, each.kind)}

    def _symbols_after(self, symbols: tuple[str, ...]) -> list[str]:
        tokens = [Token(symbol, "", 0) for symbol in symbols]
        return self.answer_key.oracle.parser.symbols_after(self.grammar.start, tokens)

    def _of_error(
        self, step: Step, text: str, lexed: list[Token] | LexError, tokens: list[Token]
    ) -> Iterator[Feature]:
        kind, sites = self._error_site(step, text, lexed, tokens)
        skill = kind
        if step.task is Task.ERRORS:
            skill = self._whole_step(step, ERROR_SITE, False).skill
        elif kind in _OF_THE_LEXER and self._has_lexer_check and step.parses:
            skill = skill_map.EXTRA_TOKEN
        yield Feature(kind, ERROR_SITE, skill, skill)
        yield from (Feature(site, ERROR_SITE) for site in (kind, *sites))
        if isinstance(lexed, LexError):
            # A string that is never closed says nothing new of a lexer that cannot read strings.
            plain = self.lexical.speller.plain
            for symbol in self.lexical.speller.patterns:
                if any(each[0] == lexed.found for each in plain[symbol]):
                    yield Feature(self.lexical.of_token(symbol).key, CONTEXT)

    def _error_site(
        self, step: Step, text: str, lexed: list[Token] | LexError, tokens: list[Token]
    ) -> tuple[str, list[str]]:
        if not isinstance(lexed, LexError):
            return self._site(self.answer_key.read(text).error, tokens)
        if isinstance(lexed, IndentError | OpenCommentError):
            return skill_map.BAD_MARGIN if isinstance(
                lexed, IndentError
            ) else skill_map.OPEN_COMMENT, []
        touched = [e for e in tokens[-1:] if e.position + len(e.text) == lexed.position]
        sites = [skill_map.ILLEGAL_CHARACTER, f"stray {lexed.found}"]
        sites += (f"stray after {each.symbol}" for each in touched)
        error = self.answer_key.read(text[: lexed.position]).error if step.parses else lexed
        # A parser that reads tokens as it goes may stop before it comes to the character.
        if isinstance(error, ParseError) and error.found:
            kind, earlier = self._site(error, tokens)
            return kind, [*earlier, *sites]
        return skill_map.ILLEGAL_CHARACTER, sites + [skill_map.TRAILING] * (error is None)

    def _site(self, error: InputError | None, tokens: list[Token]) -> tuple[str, list[str]]:
        if not isinstance(error, ParseError):
            return skill_map.EXTRA_TOKEN, ["refused by the spec"]
        symbols = [token.symbol for token in tokens]
        at = sum(token.position < error.position for token in tokens)
        expected = self._expected_after(tuple(symbols[:at]))
        before, found, following = symbols[at - 1] if at else "", *[*symbols[at:], END, END][:2]
        sites = [f"after {before}", f"finds {found}", f"finds {found} after {before}"]
        sites += (f"expects {each}" for each in expected if each != END)
        if found == END:
            return skill_map.CUT_OFF, sites
        if self._fails_only_by_the_table(symbols[: at + 1]):
            return skill_map.CHAINED, sites
        if END in expected:
            return skill_map.TRAILING, sites
        return skill_map.EXTRA_TOKEN if following in expected else skill_map.MISSING_TOKEN, sites

    def _fails_only_by_the_table(self, symbols: list[str]) -> bool:
        """As `a < b <` does, where `<` does not chain."""
        if symbols[-1] not in self.grammar.unchained:
            return False
        parser = self._parser_without_levels
        tokens = [Token(symbol, "", 0) for symbol in symbols[:-1]]
        return symbols[-1] in parser.symbols_after(parser.grammar.start, tokens)

    @cached_property
    def _parser_without_levels(self) -> Parser:
        return Parser(Analysis(self.grammar.as_written))

    def is_untested(self, step: Step, text: str, is_good: bool) -> bool:
        """Whether the input needs a skill that the course leaves open."""
        untested = self.answer_key.assignment.untested
        if not untested:
            return False
        features = self.of(step, text, is_good)
        if step is not self.main_step and self.main_step and self.answer_key.read(text).parse_tree:
            features += self.of(self.main_step, text, True) if step.task is not Task.TOKENS else []
        if isinstance(tokens := self.answer_key.tokenize(text), list):
            features += self.lexical.of(text, tokens)
        words = {word for each in features for word in (each.skill, each.grouping, each.key)}
        return not words.isdisjoint(untested)
