"""Fills every template with values of every sort, and in every setting.

The scenarios know the common constructs. This reaches the others too: `for`, `break`, lists.
"""

import itertools
import math
import random
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeVar

from grader.suite.semantic.idiom_discovery import Discovery
from grader.suite.semantic.templates import BODY, EXPRESSION, NAME, Template
from grader.suite.semantic.translation import Extra, Fill, Fragment, Translator, code_of

T = TypeVar("T")

_NUMBER_PAIRS = ("7 2", "2 7", "2 2", "0 3", "3 0", "6 3", "0-7 2", "7 0-2", "1 1", "0 0")
_MOST_OF_A_SORT = 3
_OF_EACH_SETTING = 24
_OF_A_LOOP, _OF_A_SHARED_VALUE = 160, 4
_MOST_WORDS, _MOST_BUILT_INS = 60, 12

_PLAIN = "a: new = 1; b: new = 3\n{}\nshow(a); show(b)"
_SETTINGS = [
    "a: new = 0; b: new = 3\nwhile a < 4:\n a = a + 1\n if a == 2:\n  {}\n"
    " b = b + a\nshow(a); show(b)",
    "a: new = 0; b: new = 0\nwhile a < 2:\n a = a + 1\n c: new = 0\n while c < 3:\n"
    "  c = c + 1\n  if c == 2:\n   {}\n  b = b + 1\n b = b + 5\nshow(b)",
    "a: new = 1; b: new = 3\ndef f(a):\n {}\n show(a)\n return 8\nshow(f(2)); show(a); show(b)",
    "a: new = 1; b: new = 3\nwith block:\n {}\nshow(a); show(b); show(c)",
    "a: new = 1; b: new = 3\n{}\nshow(c)",
]
_USES_OF_A_CONDITION = (
    *("show(X)", "show(1 if X else 2)", "if X:\n show(1)\nelse:\n show(2)"),
    "a: new = 1\nif X:\n a = 2\nshow(a)",
)
_BODIES = ("show(a)", "b = b + a", "show(c)", "a = a + 1", "b = b + 2\na = a + 1", "b = b + c")
_OPERANDS = ("a", "b", "0", "2", "a < 3", "2 < a", "a + 1", "a = a + 1", "a = 0", "b - a")


class TableEntry(NamedTuple):
    scenario: str
    extras: dict[str, Extra]
    template: Template | None
    ideas: tuple[str, ...] = ()
    may_loop: bool = False


class Tables:
    def __init__(self, discovery: Discovery) -> None:
        self.discovery, self.idioms = discovery, discovery.idioms
        self.vocabulary = discovery.templates.vocabulary
        self.usable = [each for each in discovery.all if discovery.templates.is_usable(each)]
        self.has_variables = bool(self.idioms.declare or self.idioms.let)
        self.chance = random.Random(0)
        """Not the suite's seed: every seed has these cases."""

    def literals(self) -> list[Extra]:
        """Those that may be values: the solution will say."""
        found: list[Extra] = [Fragment((each,)) for each in self.vocabulary.literals]
        words = (e for e in self.usable if e.is_expression and not e.holes)
        found += (Fragment(each.filled([])) for each in words)
        found += map(_expression, ("True", "False"))
        for each in self.usable:
            is_enclosed = each.items[0] in ("[", "{") or (
                each.items[0] == "(" and "," in each.words
            )
            if each.is_expression and is_enclosed and set(each.kinds) == {EXPRESSION}:
                found.append(_filled(each, ["4", "5", "6"] * len(each.holes)))
        return found

    def calls_of_words(self, sorts: list[list[Extra]]) -> Iterator[tuple[str, TableEntry]]:
        """One of these runs, if the word is a built-in function."""
        for word in self.vocabulary.words[:_MOST_WORDS] if self.idioms.calls else ():
            for value in (_expression("2"), *(each[0] for each in sorts)):
                for scenario in ("show(F(X))", "show(F(X, X))"):
                    yield word, TableEntry(scenario, {"F": Fragment((word,)), "X": value}, None)

    def entries(self, sorts: list[list[Extra]], built_ins: list[str]) -> list[Iterator[TableEntry]]:
        """A stream for each construct. `sorts` are the literals that run, by their sort."""
        numbers = [_expression(each) for each in ("2", "0", "1", "0 - 1")]
        self.sorts = [numbers, *(each[:_MOST_OF_A_SORT] for each in sorts)]
        self.values = [each for own in [numbers, *sorts] for each in own]
        streams = [
            self._of_values(),
            *map(self._of_built_in, built_ins[:_MOST_BUILT_INS]),
        ]
        for each in self.usable:
            if each.is_expression and each.holes and set(each.kinds) == {EXPRESSION}:
                streams += [self._of_operator(each), self._of_laziness(each)]
            if self.has_variables and not (
                each.is_expression and each in self.idioms.operators.values()
            ):
                streams.append(self._in_settings(each))
        return streams

    def _of_values(self) -> Iterator[TableEntry]:
        for scenario, idea in (
            ("show(X)", ""),
            ("if X:\n show(1)\nelse:\n show(2)", "branch"),
            ("show(1 if X else 2)", "branch"),
            ("a: new = 1\nif X:\n a = 2\nshow(a)", "branch"),
            ("a: new = X\nshow(a)", "reading"),
            ("a: new = 1\na = X\nshow(a)", "reading"),
            ("a: new = X\na = 1\nshow(a)", "reading"),
            ("a: new = 1\nwith block:\n a: new = X\n with block:\n  show(a)", "shadow"),
            ("a: new = X; b: new = 0\nwhile a:\n a = False\n b = b + 1\nshow(b)", "turns"),
            ("a: new = X; b: new = 0\nwhile a:\n a = 0\n b = b + 1\nshow(b)", "turns"),
            ("def f(a):\n return a\nshow(f(X))", "arguments"),
            ("def f(a):\n return X\n return 5\nshow(f(1))", "return"),
        ):
            yield from (
                TableEntry(scenario, {"X": e}, None, (idea,) * bool(idea)) for e in self.values
            )

    def _of_built_in(self, word: str) -> Iterator[TableEntry]:
        name: dict[str, Extra] = {"F": Fragment((word,))}
        yield from (TableEntry("show(F(X))", {**name, "X": each}, None) for each in self.values)
        for one, other in self._pairs():
            scenario = (
                "a: new = X\nshow(F(a, Y)); show(a)" if self.has_variables else "show(F(X, Y))"
            )
            yield TableEntry(scenario, {**name, "X": one, "Y": other}, None)

    def _pairs(self) -> Iterator[Sequence[Extra]]:
        yield from ([_expression(e) for e in pair.split()] for pair in _NUMBER_PAIRS)
        for own in self.sorts[1:]:
            yield from itertools.product(own, repeat=2)
        for one, other in itertools.permutations(self.sorts, 2):
            yield one[0], other[0]
        # Python takes 1 for True, 0 for False, and -1 for the last place of a list.
        _, zero, unit, negative = self.sorts[0]
        for each in (each for own in self.sorts[1:] for each in own[:2]):
            yield from ((zero, each), (each, zero), (each, unit), (each, negative))

    def _of_operator(self, template: Template) -> Iterator[TableEntry]:
        count = len(template.holes)
        if count == 2:
            rows: list[Sequence[Extra]] = list(self._pairs())
        else:
            rows = self._sample([self.values] * count, max(len(self.values), _OF_EACH_SETTING))
        yield from (TableEntry("show(X)", {"X": _filled(template, row)}, template) for row in rows)
        for row in rows[:: len(rows) // 8 + 1] if self.has_variables else ():
            # An operator must leave its operands as they are.
            extras = {"X": _filled(template, ["a", *row[1:]]), "Y": row[0]}
            yield TableEntry("a: new = Y\nshow(X); show(a)", extras, template)

    def _of_laziness(self, template: Template) -> Iterator[TableEntry]:
        """Each operand says so when it is evaluated, or cannot be."""
        count = len(template.holes)
        if not 1 < count < 4:
            return
        truths = [["True", "False"], ["1", "0"], ["7", "2"]]
        rows = [row for own in truths for row in itertools.product(own, repeat=count)]
        for first in ("True", "False", "1", "0"):
            for last in ("1 / 0", "c", "1 / 0 < 1"):
                own = [first, *[first] * (count - 2), last]
                for scenario in _USES_OF_A_CONDITION[: 3 if self.idioms.shows_many else 4]:
                    yield TableEntry(scenario, {"X": _filled(template, own)}, template, ("lazy",))
        for row in rows[: 3 * 4] if count == 2 else rows[::3]:
            calls = [f"{name}()" for name in "fgh"[:count]]
            marks = "".join(
                f"def {n}():\n a = a * 3 + {i}\n return {v}\n"
                for i, (n, v) in enumerate(zip("fgh", row, strict=False), 1)
            )
            noisy = "".join(
                f"def {n}():\n show({i})\n return {v}\n"
                for i, (n, v) in enumerate(zip("fgh", row, strict=False), 5)
            )
            extras = {"X": _filled(template, calls)}
            ideas = ("lazy", "order")
            if self.idioms.shows_many:
                yield TableEntry(f"{noisy}show(X)", extras, template, ideas)
                typed = [f"{call} < 1" for call in calls]
                if row[0] in "10":
                    yield TableEntry(
                        f"{noisy}show(X)", {"X": _filled(template, typed)}, template, ideas
                    )
            else:
                yield TableEntry(f"a: new = 0\n{marks}b: new = X\nshow(a)", extras, template, ideas)
            if self.idioms.printer:
                printed = [_then(self.idioms.printer, n, each) for n, each in enumerate(row, 5)]
                yield TableEntry("show(X)", {"X": _filled(template, printed)}, template, ideas)
            if self.idioms.assign and self.idioms.assign.template.is_expression:
                own = [f"a = {row[0]}", *(f"b = {each}" for each in row[1:])]
                yield TableEntry(
                    "a: new = 5; b: new = 6\nshow(X); show(b)",
                    {"X": _filled(template, own)},
                    template,
                    ideas,
                )

    def _in_settings(self, template: Template) -> Iterator[TableEntry]:
        others = [each[0] for each in self.sorts[1:]]
        options: list[Sequence[Extra | str]] = [
            {NAME: ("a", "c", "b"), BODY: _BODIES, EXPRESSION: (*_OPERANDS, *others)}[each.kind]
            for each in template.holes
        ]
        forms = (self.idioms.if_else, self.idioms.if_only, self.idioms.loop, self.idioms.block)
        definers = (e.form for way in self.discovery.ways for e in way.definers.values())
        if any(each and each.template == template for each in (*forms, *definers)):
            return
        may_loop = BODY in template.kinds and EXPRESSION in template.kinds
        use = "show(X)" if template.is_expression else "X"
        for row in self._sample(options, _OF_A_LOOP if may_loop else 2 * _OF_EACH_SETTING):
            yield TableEntry(
                _PLAIN.format(use), {"X": _filled(template, row)}, template, (), may_loop
            )
        is_plain = (
            template.is_expression and BODY not in template.kinds and NAME not in template.kinds
        )
        is_plain |= template.production in self.discovery.skills and template.words[:1] != [
            "return"
        ]
        for setting in () if is_plain else _SETTINGS:
            for row in self._sample(options, _OF_EACH_SETTING // 4):
                yield TableEntry(
                    setting.format(use), {"X": _filled(template, row)}, template, (), may_loop
                )
        yield from self._on_shared_values(template, use, may_loop)

    def _on_shared_values(
        self, template: Template, use: str, may_loop: bool
    ) -> Iterator[TableEntry]:
        """A list or a string has two names, and stands in each hole in turn."""
        usual = {NAME: ("c",), EXPRESSION: ("1", "0", "a"), BODY: _BODIES}
        scenario = f"a: new = Y; b: new = a\n{use}\nshow(a); show(b)"
        places = [at for at, kind in enumerate(template.kinds) if kind != BODY][:2]
        for own, place in itertools.product(self.sorts[1:], places):
            options = [("a",) if n == place else usual[e] for n, e in enumerate(template.kinds)]
            for row in self._sample(options, _OF_A_SHARED_VALUE):
                extras = {"X": _filled(template, row), "Y": own[-1]}
                yield TableEntry(scenario, extras, template, (), may_loop)

    def _sample(self, options: Sequence[Sequence[T]], most: int) -> list[Sequence[T]]:
        if math.prod(map(len, options)) <= most:
            return list(itertools.product(*options))
        return [[self.chance.choice(each) for each in options] for _ in range(most)]


def _expression(scenario: str) -> Extra:
    return lambda translator: translator.expression(scenario)


def _then(printer: Template, number: int, result: str) -> Extra:
    def write(translator: Translator) -> Fragment:
        translator.extras = {
            **translator.extras,
            "P": translator.phrase(printer, [Fragment((str(number),))]),
        }
        return translator.expression(f"t: new = P\n{result}")

    return write


def _filled(template: Template, row: Sequence[Extra | str]) -> Extra:
    def write(translator: Translator) -> Fragment:
        fills: list[Fill] = []
        for hole, each in zip(template.holes, row, strict=False):
            if isinstance(each, str):
                fills.append(code_of(each) if hole.kind == BODY else translator.expression(each))
            else:
                fills.append(each if isinstance(each, Fragment) else each(translator))
        return translator.phrase(template, fills)

    return write
