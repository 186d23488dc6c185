"""Turns a table of precedence into ordinary rules, one for each level, as a textbook would.

The trees are those that yacc builds. An operator at the right edge of a left operand, or at the
left edge of a right operand, must bind more tightly than the one whose operand that is. So a rule
is made for each set of operators that may stand at the edges. Most tables give one for each level.
A loose prefix such as `let`, which may end any right operand, gives a second. So does an operator
that binds more tightly on one side than on the other.
"""

from collections.abc import Callable, Iterator, Sequence, Set
from dataclasses import replace
from typing import NamedTuple

from reference.analysis.first_follow import Analysis
from reference.errors import GrammarError, did_you_mean
from reference.grammar import Grammar, Level, Production, Role
from reference.notation.reader import MAX_PRODUCTIONS
from reference.rewriting.draft import reachable_part, without_endless

_NAMES_IN_A_TITLE = 4


class _Binding(NamedTuple):
    """An operator's level on each side. They differ only for an infix with a %last."""

    left: int
    right: int


class _Operator(NamedTuple):
    """An alternative, and on which sides it has an operand."""

    production: Production
    binding: _Binding
    left: bool
    right: bool

    @property
    def level(self) -> int | None:
        return self.binding.left if self.left or self.right else None


class _Edges(NamedTuple):
    """The levels of the operators that may be outermost."""

    infix: tuple[_Binding, ...] = ()
    prefix: tuple[_Binding, ...] = ()
    postfix: tuple[_Binding, ...] = ()
    barred_left: frozenset[_Binding] = frozenset()
    """Those with two levels that may stand nowhere along the left edge. A tighter operator above
    them does not keep them out, as it does those with one."""
    barred_right: frozenset[_Binding] = frozenset()


def with_levels(grammar: Grammar, table: Sequence[Level]) -> Grammar:
    """`table` has the loosest level first."""
    ranks = ranks_of(grammar, table)
    levelled = grammar
    for head in grammar.named_rules:
        if head in levelled.rules:
            levelled = _Levelling(levelled, head, table, ranks).grammar()
    unchained = frozenset(key for key, rank in ranks.items() if table[rank].grouping == "none")
    return (
        grammar if levelled is grammar else replace(levelled, written=grammar, unchained=unchained)
    )


def ranks_of(grammar: Grammar, table: Sequence[Level]) -> dict[str, int]:
    """By symbol, and by the name after a %prec or a %last."""
    symbols = {name: each.symbol for each in grammar.tokens for name in (str(each), each.kind)}
    ranks = {
        key: rank
        for rank, level in enumerate(table)
        for name in level.names
        for key in (f"%{name}", symbols.get(name, f"%{name}"))
    }
    for each in grammar.productions:
        for used in each.level_names:
            rank = ranks.get(f"%{used}", ranks.get(symbols.get(used, "")))
            if rank is None:
                listed = [name for level in table for name in level.names]
                hint = did_you_mean(used, listed) or "add it to `precedence`"
                raise GrammarError(f"`{used}` has no level", each.line, "%prec", hint)
            ranks[f"%{used}"] = rank
    return ranks


class _Levelling:
    """Rewrites one rule."""

    def __init__(
        self, before: Grammar, head: str, table: Sequence[Level], ranks: dict[str, int]
    ) -> None:
        self.before, self.head, self.table, self.ranks = before, head, table, ranks
        self.rules = before.rules
        self.made: list[Production] = []
        self.brackets, self.titles = dict(before.brackets), dict(before.titles)
        self.names: dict[object, str] = {}
        self.taken = set(self.rules)
        self.todo: list[_Edges] = []
        self.tails = self._rules_that(lambda body: body[-1:])
        """The other rules that can end in this one, as `let_body -> ID = E in E` does."""

    def _rules_that(self, edge: Callable[[tuple[str, ...]], tuple[str, ...]]) -> set[str]:
        found = {self.head}
        while more := {
            each.head
            for each in self.before.productions
            if each.head not in found and not found.isdisjoint(edge(each.body))
        }:
            found |= more
        return found - {self.head}

    def grammar(self) -> Grammar:
        own, head = self.rules[self.head], self.head
        opens_left = any(each.body[:1] == (head,) for each in own)
        open_right = [e for e in own if e.body and e.body[-1] in (head, *self.tails)]
        if not (opens_left and open_right) or not any(map(self._has_a_level, own)):
            return self.before
        self._require_plain_edges()
        self.operators = [each for production in own for each in self._classified(production)]
        for level in sorted({each.level for each in self.operators if each.level is not None}):
            self._owner(level)
        self.every = _Edges(self._bindings(1, 1), self._bindings(0, 1), self._bindings(1, 0))
        whole = self._rule(self.every)
        while self.todo:
            self._fill(self.todo.pop(0))
            if len(self.made) > MAX_PRODUCTIONS:
                message = f"the levels of `{head}` need over {MAX_PRODUCTIONS} alternatives"
                raise GrammarError(message, own[0].line, head)
        return self._assembled(self._passing(head, whole))

    def _assembled(self, entry: Production) -> Grammar:
        productions, first = [], self.rules[self.head][0]
        for each in self.before.productions:
            if each is first:
                productions += [entry, *self.made]
            elif each.head != self.head:
                productions.append(each)
        start = self.before.start
        whole = Grammar(tuple(productions), self.before.tokens)
        kept = reachable_part(without_endless(whole), [start])
        if self.head not in kept.rules:
            raise GrammarError(f"with its levels, `{self.head}` derives no sentence", first.line)
        brackets = {name: text for name, text in self.brackets.items() if name in kept.rules}
        return Grammar(kept.productions, kept.tokens, brackets, self.titles)

    def _require_plain_edges(self) -> None:
        """Each of these would be left ambiguous, and `longest` would then group it wrongly."""
        nullable, head = Analysis(self.before).nullable, self.head
        starters = self._rules_that(lambda body: body[:1])
        for each in self.rules[head]:
            body = list(each.body)
            if body == [head]:
                raise GrammarError(f"`{head}` can derive just itself", each.line, head)
            if body and body[0] in starters:
                name = self.before.describe(body[0])
                message = f"`{name}` starts with `{head}`, so `precedence` cannot place it"
                hint = f"write its alternatives in `{head}` itself"
                raise GrammarError(message, each.line, name, hint)
            while body and body[-1] in nullable:
                body.pop()
            if body[-1:] == [head] and len(body) < len(each.body):
                message = f"this ends in `{head}` only where its last part is left out"
                hint = "write it twice: with that part, and without"
                raise GrammarError(message, each.line, each.written, hint)

    def _has_a_level(self, production: Production) -> bool:
        body = production.body
        is_open = body and (body[0] == self.head or body[-1] in (self.head, *self.tails))
        return bool(is_open) and any(rank is not None for _, rank in self._by_level(production))

    def _own_level(self, production: Production) -> int | None:
        if production.precedence:
            return self.ranks[f"%{production.precedence}"]
        return next((self.ranks[e] for e in reversed(production.body) if e in self.ranks), None)

    def _by_level(self, production: Production) -> Iterator[tuple[Production, int | None]]:
        """`E binop E` is one alternative for each level that `binop` has a sign of."""
        body, terminals = production.body, self.before.terminals.keys()
        for at in () if production.precedence else reversed(range(len(body))):
            if body[at] in self.ranks:
                break
            signs = self.rules.get(body[at], ())
            levels = dict.fromkeys(map(self._own_level, signs))
            if all(each.body and terminals >= set(each.body) for each in signs) and any(
                each is not None for each in levels
            ):
                for level in levels:
                    part = body[at] if len(levels) == 1 else self._signs(body[at], level)
                    yield _with(production, at, part), level
                return
        level = self._own_level(production)
        yield production, self._level_of_tail(body[-1:], set()) if level is None else level

    def _level_of_tail(self, last: tuple[str, ...], seen: set[str]) -> int | None:
        if not last or last[0] not in self.tails - seen:
            return None
        seen.add(last[0])
        for each in self.rules[last[0]]:
            level = self._own_level(each) if each.body[-1:] == (self.head,) else None
            if (
                level is not None
                or (level := self._level_of_tail(each.body[-1:], seen)) is not None
            ):
                return level
        return None

    def _classified(self, production: Production) -> Iterator[_Operator]:
        for each, level in self._by_level(production):
            last = each.body[-1] if each.body else ""
            left = each.body[:1] == (self.head,)
            forms = [(each, last == self.head or last in self.tails)]
            if last in self.tails:
                forms.append((_with(each, -1, self._tail(last, None)), False))
            for form, right in forms:
                if (left or right) and level is None:
                    hint = "list one of its tokens under `precedence`, or end it with %prec NAME"
                    raise GrammarError(f"`{production}` has no level", each.line, "", hint)
                own = level or 0
                if right and each.last_precedence:
                    after = self.ranks[f"%{each.last_precedence}"]
                    yield _Operator(form, _Binding(own if left else after, after), left, right)
                else:
                    yield _Operator(form, _Binding(own, own), left, right)

    def _bindings(self, left: int, right: int) -> tuple[_Binding, ...]:
        return tuple(
            sorted({e.binding for e in self.operators if (e.left, e.right) == (left, right)})
        )

    def _title(self, level: int | None) -> str:
        names = self.table[level].names if level is not None else ("other",)
        more = " …" * (len(names) > _NAMES_IN_A_TITLE)
        return f"[{' '.join(names[:_NAMES_IN_A_TITLE])}{more}]"

    def _level_name(self, level: int | None) -> str:
        return self.head + (self._title(level) if level is not None else "[operand]")

    def _new_name(self, key: object, name: str) -> str:
        while name in self.taken:
            name += "'"
        self.taken.add(name)
        self.names[key] = name
        return name

    def _copy(self, key: object, rule: str, name: str) -> str:
        name = self._new_name(key, name)
        if rule in self.brackets:
            self.brackets[name] = self.brackets[rule]
        return name

    def _signs(self, rule: str, level: int | None) -> str:
        key = "signs", rule, level
        if key not in self.names:
            name = self._copy(key, rule, rule + self._title(level))
            own = (each for each in self.rules[rule] if self._own_level(each) == level)
            self.made += [self._moved(each, name) for each in own]
        return self.names[key]

    def _tail(self, rule: str, operand: str | None) -> str:
        """The part of `rule` that ends in `operand` or, with none, that ends in a token."""
        if rule == self.head and operand:
            return operand
        key = "tail", rule, operand
        if key not in self.names:
            name = self._copy(key, rule, rule)
            for each in self.rules[rule]:
                last = each.body[-1] if each.body else ""
                if last in self.tails or (last == self.head and operand):
                    ending = _with(each, -1, self._tail(last, operand))
                    self.made.append(self._moved(ending, name))
                elif last != self.head and not operand:
                    self.made.append(self._moved(each, name))
        return self.names[key]

    def _moved(self, production: Production, head: str) -> Production:
        owner = head if production.role is Role.RULE else production.owner
        return replace(production, head=head, owner=owner, source=production.as_written)

    def _rule(self, edges: _Edges) -> str:
        if edges not in self.names:
            outermost = edges.infix or edges.prefix or edges.postfix
            self._new_name(edges, self._level_name(outermost[0].left if outermost else None))
            self.todo.append(edges)
        return self.names[edges]

    def _fill(self, edges: _Edges) -> None:
        name = self.names[edges]
        if edges.infix:
            sides, levels, rest = (1, 1), edges.infix[:1], edges._replace(infix=edges.infix[1:])
        elif edges.prefix:
            sides, levels, rest = (0, 1), edges.prefix, edges._replace(prefix=())
        else:
            sides, levels, rest = (bool(edges.postfix), 0), edges.postfix, _Edges()
        for each in self.operators:
            if (each.left, each.right) == sides and (each.binding in levels or not any(sides)):
                self.made.append(self._placed(each, edges, name))
        if any(sides):
            self.made.append(self._passing(name, self._rule(rest)))

    def _placed(self, operator: _Operator, edges: _Edges, head: str) -> Production:
        production, (left, right) = operator.production, operator.binding
        if operator.left:
            least = left + (self.table[left].grouping != "left")
            loose = {each for each in self.every.infix if each.right < least}
            prefix = tuple(each for each in self.every.prefix if each.right >= least)
            operand = self._operand(prefix, edges.postfix, edges.barred_left, loose)
            production = _with(production, 0, operand)
        if operator.right:
            least = right + (self.table[right].grouping != "right")
            loose = {each for each in self.every.infix if each.left < least}
            postfix = tuple(each for each in self.every.postfix if each.left >= least)
            operand = self._operand(edges.prefix, postfix, loose, edges.barred_right)
            production = _with(production, -1, self._tail(production.body[-1], operand))
        owner = self._owner(operator.level)
        return replace(production, head=head, owner=owner, source=production.as_written)

    def _operand(
        self,
        prefix: tuple[_Binding, ...],
        postfix: tuple[_Binding, ...],
        barred_left: Set[_Binding],
        barred_right: Set[_Binding],
    ) -> str:
        infix = tuple(e for e in self.every.infix if e not in barred_left and e not in barred_right)
        uneven = frozenset(each for each in self.every.infix if each.left != each.right)
        return self._rule(
            _Edges(infix, prefix, postfix, uneven & barred_left, uneven & barred_right)
        )

    def _owner(self, level: int | None) -> str:
        """All the rules of one level go by one name, and are shown as they were written."""
        name = self._level_name(level)
        if name not in self.titles:
            written = dict.fromkeys(
                e.production.written for e in self.operators if e.level == level
            )
            self.titles[name] = f"{self.head} -> {' | '.join(written)}"
            if level is not None:
                self.titles[name] += f"   ({self.table[level]})"
        return name

    def _passing(self, head: str, tighter: str) -> Production:
        line = self.rules[self.head][0].line
        return Production(head, (tighter,), tighter, self.head, line, role=Role.LEVEL)


def _with(production: Production, at: int, symbol: str) -> Production:
    body = list(production.body)
    body[at] = symbol
    return replace(production, body=tuple(body), source=production.as_written)
