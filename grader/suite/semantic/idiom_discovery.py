"""Learns a language's idioms by trying each template of the right shape on the solution."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import islice, product

from grader.suite.semantic.ideas import ASSIGNMENT, BRANCHES, CALLS, LOOPS, SCOPE
from grader.suite.semantic.idioms import Definer, IdiomForm, Idioms
from grader.suite.semantic.templates import BODY, EXPRESSION, NAME, Template, Templates
from grader.suite.semantic.translation import translations
from grader.suite.semantic.tryouts import Solution
from reference.grammar import Production

_SPELLINGS = {
    "+": ("+", "plus", "add"),
    "-": ("-", "minus", "sub"),
    "*": ("*", "times", "mul"),
    "/": ("/", "div", "//"),
    "<": ("<", "lt", "less"),
    ">": (">", "gt"),
    "<=": ("<=", "=<", "≤", "le", "leq"),
    ">=": (">=", "≥", "ge", "geq"),
    "==": ("==", "=", "eq", "is", "equals"),
    "!=": ("!=", "<>", "~=", "/=", "≠"),
}
_WAYS_TO_SAY_LESS = (
    *("L < R", "R > L", "L <= BELOW", "BELOW >= L", "L != R", "R - L"),
    *("L == BELOW", "is_zero(L - BELOW)", "L - BELOW"),
)
"""BELOW is R - 1. The last three end a count down, but no count up. The last is for `if0`."""
_LOOP_WORDS = ("for", "foreach", "each", "while", "repeat", "loop", "times")
_FITS = {"n": "NE", "p": "N", "v": "E", "c": "E", "t": "E", "b": "BE", "e": "BE", "r": "BE"}
_MOST_TRIED, _TRIED_AT_ONCE, _MOST_RENDERED = 240, 30, 3000
_MOST_WAYS = 3


class Discovery:
    """Each test adds 9 to what it shows, so that an answer which holds every variable will do."""

    def __init__(self, solution: Solution, templates: Templates, idioms: Idioms) -> None:
        self.solution, self.templates, self.idioms = solution, templates, idioms
        statement = (*idioms.show[0], "7", *idioms.show[1])
        has_statements = idioms.separator is not None
        self.all = templates.all(templates.bodies(statement) if has_statements else frozenset())
        self.other_ways: list[dict[str, object]] = []
        """Changes to the idioms that work too, such as `const` for `var`."""
        self.other_definers: dict[int, list[Definer]] = {}
        self._by_their_look()
        if templates.vocabulary.names:
            self._variables()
        self._branches()
        if self.idioms.declare or self.idioms.let:
            self._loops()
        if templates.vocabulary.names:
            self._functions()

    @property
    def ways(self) -> list[Idioms]:
        return [self.idioms, *(replace(self.idioms, **each) for each in self.other_ways)]  # type: ignore[arg-type]

    @cached_property
    def skills(self) -> dict[Production, str]:
        found: dict[Production, str] = {}
        for way in self.ways:
            functions = [e.form for e in way.definers.values() if not e.anonymous]
            for skill, own in (
                (ASSIGNMENT, [way.declare, way.let, way.assign]),
                (SCOPE, [way.block]),
                (BRANCHES, [way.if_else, way.if_only, way.choice]),
                (LOOPS, [way.loop]),
                (CALLS, [*functions, *way.anonymous.values(), *way.calls.values(), way.result]),
            ):
                for each in filter(None, own):
                    template = each.template if isinstance(each, IdiomForm) else each
                    found.setdefault(template.production, skill)
        for template in (each for each in self.all if BODY in each.kinds and each.words):
            if template.words[0].lower() in _LOOP_WORDS:
                found.setdefault(template.production, LOOPS)
        name = (self.templates.vocabulary.name_symbol,)
        return found | {e: ASSIGNMENT for e in self.templates.grammar.productions if e.body == name}

    @cached_property
    def binary(self) -> set[Template]:
        own = {each for each in self.all if each.kinds == "EE" and each.is_expression}
        return own - {*self.idioms.calls.values()}

    def forms(self, *shapes: str) -> list[IdiomForm]:
        def fits(template: Template, roles: str) -> bool:
            kinds = template.kinds
            return len(kinds) == len(roles) and all(
                kind in _FITS[role] for kind, role in zip(kinds, roles, strict=True)
            )

        found = [
            IdiomForm(each, roles) for each in self.all for roles in shapes if fits(each, roles)
        ]
        return sorted(found, key=lambda e: e.template.kinds[:1] != NAME and "n" in e.roles)

    def _working(
        self,
        candidates: Iterable[Idioms],
        scenario: str,
        shown: int,
        hidden: int = 0,
        most: int = 1,
    ) -> list[Idioms]:
        if self.idioms.operators.keys().isdisjoint("+-"):
            scenario, shown, hidden = scenario.replace(" + 9", ""), shown - 9, hidden - 9

        def written() -> Iterator[tuple[Idioms, str]]:
            for each in islice(candidates, _MOST_RENDERED):
                programs = list(translations(self.templates, each, scenario, every_way=False))
                if programs and (text := self.solution.text(programs[0])):
                    yield each, text

        found, pending = list[Idioms](), islice(written(), _MOST_TRIED)
        while len(found) < most and (batch := list(islice(pending, _TRIED_AT_ONCE))):
            for (each, _), tried in zip(
                batch, self.solution.run([e for _, e in batch]), strict=True
            ):
                found += [each] * (tried.numbers.count(shown) > 0 and hidden not in tried.numbers)
            if found and most < _MOST_TRIED:
                break
        return found[:most]

    def _adopt(self, found: list[Idioms], *fields: str) -> bool:
        """The first becomes the usual way, and the others differ from it in `fields`."""
        self.idioms = found[0] if found else self.idioms
        self.other_ways += ({name: getattr(e, name) for name in fields} for e in found[1:])
        return bool(found)

    def _each(self, field: str, values: Iterable[object]) -> Iterator[Idioms]:
        return (replace(self.idioms, **{field: each}) for each in values)  # type: ignore[arg-type]

    def _by_their_look(self) -> None:
        def first(test: Callable[[Template], object]) -> Template | None:
            return next(filter(test, self.all), None)

        binary = [each for each in self.all if each.kinds == "EE" and each.is_expression]
        operators = {
            sign: own[0]
            for sign, spellings in _SPELLINGS.items()
            if (own := [e for word in spellings for e in binary if _signs(e) == [word]])
        }
        brackets = first(lambda e: e.kinds == "E" and e.items[::2] == ("(", ")") == tuple(e.words))
        brackets = brackets or first(
            lambda e: e.is_expression and e.items[::2] == ("(", ")") == tuple(e.words)
        )
        statement = first(
            lambda e: (
                e.kinds == "E"
                and not e.is_expression
                and e.items[1:] in ((";",), ("\n",))
                and not isinstance(e.items[0], str)
            )
        )
        if self.idioms.separator:
            statement = None
        self.idioms = replace(
            self.idioms, operators=operators, brackets=brackets, statement=statement
        )
        if brackets and not self._working(
            [replace(self.idioms, brackets=brackets)], "show((3 + 4) + 9)", 16
        ):
            self.idioms = replace(self.idioms, brackets=None if "+" in operators else brackets)

    def _variables(self) -> None:
        read, written = "a: new = 7\nshow(a + 9)", "a: new = 7\na = 8\nshow(a + 9)"
        enclosing = self._working(
            self._each("let", self.forms("nvr", "rnv")), read, 16, most=_MOST_WAYS
        )
        self._adopt(enclosing, "let")
        plain, assigns = self.forms("nv"), self.forms("nv")
        if self.idioms.separator is None:
            self._adopt(self._working(self._each("assign", assigns), written, 17, 16))
            return
        declares = [
            e.declare for e in self._working(self._each("declare", plain), read, 16, most=8)
        ]
        # Where `a = 7` declares too, a keyword is what makes a new variable.
        declares.sort(key=lambda e: not (e and any(map(str.isalpha, e.template.words))))
        if not declares and not enclosing:
            return self._declared_apart(assigns, written)
        pairs = product(declares or [None], assigns)
        both = (replace(self.idioms, declare=one, assign=other) for one, other in pairs)
        found = self._working(both, written, 17, 16, most=_MOST_TRIED)
        # To declare again is the last resort.
        found.sort(
            key=lambda e: bool(
                e.assign and any(map(str.isalpha, e.assign.template.words)) and e.assign in declares
            )
        )
        self._adopt(found[:1] or list(self._each("declare", declares[:1])))
        others = [each for each in declares if each != self.idioms.declare]
        self.other_ways += ({"declare": each} for each in others[: _MOST_WAYS - 1])
        hoisted = (e._replace(hoisted_to=at) for e in plain for at in self._places())
        found = self._working(self._each("declare_global", hoisted), read, 16)
        self.other_ways += ({"declare_global": each.declare_global} for each in found)

    def _places(self) -> range:
        return range(len(self.idioms.frame[0]))

    def _declared_apart(self, assigns: list[IdiomForm], scenario: str) -> None:
        """`int a;` before `a = 7;`, or all of them in a section before the statements."""
        idioms, names = self.idioms, self.templates.vocabulary.names
        bare = [each for each in self.forms("n", "nr") if each.template.kinds[0] == NAME]
        candidates = [replace(idioms, declare=one, assign=e) for one in bare for e in assigns]
        own = [(names[each],) for each in "abc"]
        sections = [each.filled(own) for each in self.all if each.kinds == NAME * 3]
        sections += (sum((e.filled([n]) for n in own), ()) for e in self.all if e.kinds == NAME)
        before, after = idioms.frame
        for section, at in product(sections, range(len(before) + 1)):
            frame = (*before[:at], *section, *before[at:]), after
            candidates += (replace(idioms, frame=frame, declare=e, assign=e) for e in assigns)
        self._adopt(self._working(candidates, scenario, 17, 16))

    def _branches(self) -> None:
        blocks = [each for each in self.forms("b") if each.template.kinds == BODY]
        self._adopt(self._working(self._each("block", blocks), "with block:\n show(7 + 9)", 16))
        tests = (e for e in self.all if e.kinds == EXPRESSION and "zero" in "".join(e.words))
        usual = self.idioms = replace(self.idioms, zero_test=next(tests, None))
        for less in _WAYS_TO_SAY_LESS[: 1 if "<" in usual.operators else None]:
            self.idioms = replace(usual, less=less)
            self._conditionals()
            if self.idioms.choice or self.idioms.if_else or self.idioms.if_only:
                return
        self.idioms = replace(usual, less="R > L" if ">" in usual.operators else "R - L")

    def _conditionals(self) -> None:
        statements = [e for e in self.forms("cbe") if BODY in e.template.kinds]
        expressions = [e for e in self.forms("cbe", "bce") if e.template.is_expression]
        only = [
            e
            for e in self.forms("cb")
            if BODY in e.template.kinds and "while" not in e.template.words
        ]
        chosen = "show((7 if 8 < {} else 8) + 9)"
        shown = "if 8 < {}:\n show(7 + 9)\nelse:\n show(8 + 9)"
        stored = "a: new = 8\nif a < {}:\n a = 7\nelse:\n a = 8\nshow(a + 9)"
        alone = "if 8 < {}:\n show(7 + 9)\nshow(5)"
        many = self.idioms.shows_many
        for field, forms, scenario in (
            ("choice", expressions, chosen),
            ("if_else", statements, shown if many else stored),
            ("if_only", only, alone if many else stored.replace("else:\n a = 8\n", "")),
        ):
            otherwise = 5 if scenario == alone else 17
            tests = [(scenario.format(8), otherwise, 16), (scenario.format(9), 16, 17)]
            found = list(self._each(field, forms))
            for test in tests:
                found = self._working(found, *test, most=_MOST_TRIED)
            self._adopt(found[:1])

    def _loops(self) -> None:
        scenario = "a: new = 1\nwhile a < 4:\n a = a + 1\nshow(a + 9)"
        self._adopt(self._working(self._each("loop", self.forms("cb")), scenario, 13))

    def _functions(self) -> None:
        returns = [
            each
            for each in self.all
            if each.kinds == EXPRESSION and any(map(str.isalpha, each.words))
            if "return" in each.words or not (each.is_expression or self._is_the_show(each))
        ]
        returns.sort(key=lambda each: "return" not in each.words)
        kinds = [(each, True) for each in returns[:2]] + [(None, True), (None, False)]
        for count, (result, has_results) in product((1, 0), kinds):
            idioms, self.idioms = (
                self.idioms,
                replace(self.idioms, result=result, has_results=has_results),
            )
            if self._function_of(count):
                break
            self.idioms = idioms
        else:
            return
        for other in (each for each in (0, 2, 3) if each != count):
            self._function_of(other)
        self._anonymous_functions()

    def _is_the_show(self, template: Template) -> bool:
        return self.idioms.shows_many and template.words == [
            *self.idioms.show[0],
            *self.idioms.show[1],
        ]

    def _calls(self, count: int) -> list[Template]:
        own = (each for each in self.templates.all() if each.kinds[1:] == EXPRESSION * count)
        signs = {*self.idioms.operators.values(), self.idioms.brackets}
        calls = [
            e for e in own if e.kinds and e not in signs and not set(_signs(e)) - {"call", "@"}
        ]
        return [each for each in calls if each.kinds[0] != BODY and (count or each.words)][:6]

    def _lambdas(self, count: int) -> list[IdiomForm]:
        shapes = ("p" * count + ending for ending in ("b", "bt"))
        own = [each for each in self.forms(*shapes) if each.template.is_expression]
        return [
            each
            for each in own
            if count or any(map(str.isalpha, each.template.words)) or each.template.words[2:]
        ]

    def _function_of(self, count: int) -> bool:
        idioms, names = self.idioms, "p" * count
        shapes = (f"n{names}{ending}" for ending in ("b", "br", "bt"))
        named = [e for e in self.forms(*shapes) if e.template.kinds[0] == NAME]
        definers = [Definer(each) for each in named]
        definers += (Definer(e._replace(hoisted_to=at)) for e in named for at in self._places())
        binders = [each for each in self.forms("nv", "nvr") if each.template.kinds[0] == NAME]
        definers += (Definer(e, own) for own in self._lambdas(count)[:8] for e in binders[:12])
        if not count:
            # A variable, or a block, passes for a function that takes nothing.
            own = (replace(idioms, definers={0: each}) for each in definers)
            hasty = self._working(own, "def f():\n return 7 + 9\nshow(f)", 16, most=_MOST_TRIED)
            definers = [e for e in definers if e not in (each.definers[0] for each in hasty)]
        candidates = (
            replace(
                idioms,
                definers={**idioms.definers, count: each},
                calls={**idioms.calls, count: call},
            )
            for call in self._calls(count)
            for each in definers
        )
        given = ", ".join(["7", "2", "3"][:count])
        parameters, result = ", ".join("abc"[:count]), "a" if count else "7"
        scenario = f"def f({parameters}):\n return {result} + 9\nshow(f({given}))"
        if not (found := self._working(candidates, scenario, 16, most=2 * _MOST_WAYS)):
            return False
        self.idioms = found[0]
        # One way may recur, or be a statement, where another does not.
        ways = {_look(each.definers[count]): each.definers[count] for each in found[::-1]}
        del ways[_look(found[0].definers[count])]
        self.other_definers[count] = list(ways.values())[::-1][:_MOST_WAYS]
        return True

    def _anonymous_functions(self) -> None:
        for count in self.idioms.calls:
            own = (
                replace(self.idioms, anonymous={**self.idioms.anonymous, count: e})
                for e in self._lambdas(count)
            )
            given = ", ".join(["7", "2", "3"][:count])
            scenario = (
                f"show((lambda {', '.join('abc'[:count])}: {'a' if count else 7} + 9)({given}))"
            )
            known = [self.idioms.definers[count], *self.other_definers[count]]
            if form := next((each.anonymous for each in known if each.anonymous), None):
                self.idioms = replace(self.idioms, anonymous={**self.idioms.anonymous, count: form})
            else:
                self._adopt(self._working(own, scenario, 16))
        for turn in range(max(map(len, self.other_definers.values()))):
            others = {n: own[turn] for n, own in self.other_definers.items() if own[turn:]}
            self.other_ways.append({"definers": {**self.idioms.definers, **others}})


def _signs(template: Template) -> list[str]:
    is_enclosed = (template.items[0], template.items[-1]) in (("{", "}"), ("[", "]"))
    words = template.words[1:-1] if is_enclosed else template.words
    return [each for each in words if each not in ("(", ")", ",", ";", "\n")]


def _look(definer: Definer) -> object:
    """The same for those that differ only in their types."""
    return definer.form.template.production, *definer.form.template.words[:2], not definer.anonymous
