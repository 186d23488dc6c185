"""The LALR(1) parser that Bison would build. No oracle uses it: it shows where the two differ."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from reference.analysis.first_follow import Analysis
from reference.grammar import END, Level, Production, Sentence
from reference.precedence import ranks_of
from reference.trees import Node

_MOST_STEPS = 10_000
"""Settled conflicts can make a parser reduce for ever."""

_Item = tuple[Production, int]
_State = frozenset[_Item]


class Lalr:
    def __init__(self, analysis: Analysis, table: Sequence[Level]) -> None:
        self.analysis, self.grammar, self.table = analysis, analysis.grammar, table
        self.ranks = ranks_of(self.grammar, table)
        self.root = Production("", (self.grammar.start,), "", "")
        self.start: _State = frozenset({(self.root, 0)})
        self.shifts: dict[_State, dict[str, _State]] = defaultdict(dict)
        self.lookaheads: dict[_State, dict[_Item, set[str]]] = defaultdict(lambda: defaultdict(set))
        self.lookaheads[self.start][self.root, 0].add(END)
        todo = {self.start: None}
        while todo:
            del todo[state := next(iter(todo))]
            self._close(self.lookaheads[state])
            todo |= dict.fromkeys(self._advance(state))

    def _close(self, items: dict[_Item, set[str]]) -> None:
        todo = list(items)
        while todo:
            production, at = item = todo.pop()
            if at == len(production.body) or production.body[at] not in self.grammar.rules:
                continue
            ahead = self.analysis.first_of(rest := production.body[at + 1 :])
            if self.analysis.is_nullable(rest):
                ahead |= items[item]
            for each in self.grammar.rules[production.body[at]]:
                if not ahead <= items[each, 0]:
                    items[each, 0] |= ahead
                    todo.append((each, 0))

    def _advance(self, state: _State) -> Iterator[_State]:
        """Passes the lookaheads on, and yields each state that gains one."""
        kernels: dict[str, dict[_Item, set[str]]] = defaultdict(dict)
        for (production, at), ahead in self.lookaheads[state].items():
            if at < len(production.body):
                kernels[production.body[at]][production, at + 1] = ahead
        for symbol, kernel in kernels.items():
            target = self.shifts[state][symbol] = frozenset(kernel)
            for item, ahead in kernel.items():
                if not ahead <= self.lookaheads[target][item]:
                    self.lookaheads[target][item] |= ahead
                    yield target

    def _action(self, state: _State, token: str) -> _State | Production | None:
        """Levels settle a conflict if both sides have one. Then a shift wins, or the first rule."""
        shift, reductions = self.shifts[state].get(token), []
        items = self.lookaheads[state].items()
        finished = [each for (each, at), ahead in items if at == len(each.body) and token in ahead]
        for each in sorted(finished, key=lambda each: each.line):
            own, other = self._rank(each), self.ranks.get(token)
            if shift and own is not None and other is not None:
                grouping = self.table[own].grouping
                if own == other and grouping == "none":
                    return None
                if own < other or (own == other and grouping == "right"):
                    continue
                shift = None
            reductions.append(each)
        return shift or next(iter(reductions), None)

    def _rank(self, production: Production) -> int | None:
        if production.precedence:
            return self.ranks[f"%{production.precedence}"]
        tokens = [symbol for symbol in production.body if symbol in self.grammar.terminals]
        return self.ranks.get(tokens[-1]) if tokens else None

    def parse(self, sentence: Sentence) -> Node | None:
        """The parse tree, or None for a syntax error."""
        ahead, states = [END, *reversed(sentence)], [self.start]
        trees: list[Node | str] = []
        for _ in range(_MOST_STEPS):
            action = self._action(states[-1], ahead[-1])
            if action is None or action is self.root:
                return Node(trees[0]) if action else None
            if isinstance(action, Production):
                cut = len(trees) - len(action.body)
                trees[cut:] = [Node((action.head, *trees[cut:]))]
                states[cut + 1 :] = [self.shifts[states[cut]][action.head]]
            else:
                trees.append(str(self.grammar.terminals[ahead.pop()]))
                states.append(action)
        return None
