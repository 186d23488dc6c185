"""Removes left recursion: direct, indirect and behind ε. Rules on no cycle stay as they are."""

from collections.abc import Iterable, Iterator, Sequence

from reference.analysis.cycles import left_calls
from reference.analysis.first_follow import Analysis
from reference.errors import GrammarError
from reference.grammar import Grammar, Sentence
from reference.rewriting.draft import Draft, reachable_part, within_limits, without_endless


def remove_left_recursion(grammar: Grammar) -> Grammar:
    """`grammar` is BNF. If it is left-recursive, rules that derive no sentence are dropped."""
    analysis = Analysis(grammar)
    if not any(analysis.left_cycles.values()):
        return grammar
    ending = without_endless(grammar)
    if grammar.start not in ending.rules:
        hint = "give the recursion a way out: an alternative that does not lead back into it"
        raise GrammarError(f"`{grammar.start}` derives no sentence", hint=hint)
    removal = _Removal(ending)
    removal.run()
    # What the author left unused is theirs to keep; what the rewrite leaves unused goes.
    unused = [head for head in grammar.rules if head not in analysis.reach[grammar.start]]
    return reachable_part(removal.draft.grammar(), [grammar.start, *unused])


class _Removal:
    def __init__(self, grammar: Grammar) -> None:
        self.draft = Draft(grammar)
        self.rules = self.draft.rules
        self.analysis = Analysis(grammar)
        self.nullable = set(self.analysis.nullable)
        self.only_empty = {head for head in self.nullable if not self.analysis.first[head]}
        self.non_empty: dict[str, str] = {}
        self.unwritten: list[str] = []
        self.size = len(grammar.productions)

    def run(self) -> None:
        self._expose_hidden_calls()
        # A rule that is made on the way may copy a cycle that is still to be broken.
        while cycles := self._cycles(Analysis(self.draft.grammar())):
            for cycle in cycles:
                for index, head in enumerate(cycle):
                    for earlier in cycle[:index]:
                        self._substitute(earlier, head)
                    self._remove_direct(head)

    @staticmethod
    def _cycles(analysis: Analysis) -> list[list[str]]:
        cycles: dict[frozenset[str], list[str]] = {}
        for head, cycle in analysis.left_cycles.items():
            if cycle:
                cycles.setdefault(cycle, []).append(head)
        return list(cycles.values())

    def _set(self, head: str, bodies: Iterable[Sentence]) -> None:
        others = self.size - len(self.rules[head])
        self.rules[head] = list(dict.fromkeys(within_limits(bodies, others)))
        self.size = others + len(self.rules[head])

    def _expose_hidden_calls(self) -> None:
        """Substitution looks only at first symbols, so those must not be able to vanish."""
        analysis = self.analysis
        self_deriving = set(analysis.self_deriving)
        tangled = [
            head
            for cycle in self._cycles(analysis)
            if self_deriving.intersection(cycle)
            or any(call.position for each in cycle for call in left_calls(analysis, each))
            for head in cycle
        ]
        wrappers = {
            head: [*self._non_empty_forms([(head,)]), ()]
            for head in tangled
            if head in self.nullable
        }
        for head in tangled:
            if head not in wrappers:
                self._set(head, self._non_empty_forms(self.rules[head]))
        self._write_non_empty_rules()
        for head, bodies in wrappers.items():
            self._set(head, bodies)

    def _non_empty_forms(self, bodies: Sequence[Sentence]) -> Iterator[Sentence]:
        """Bodies for all but ε of `bodies`, each with a first symbol that cannot vanish."""
        for body in bodies:
            for index, symbol in enumerate(body):
                if symbol not in self.nullable:
                    yield body[index:]
                    break
                if symbol not in self.only_empty:
                    if symbol not in self.non_empty:
                        self.non_empty[symbol] = self.draft.new_rule(symbol, "nonempty")
                        self.unwritten.append(symbol)
                    yield self.non_empty[symbol], *body[index + 1 :]

    def _write_non_empty_rules(self) -> None:
        while self.unwritten:
            symbol = self.unwritten.pop()
            self._set(self.non_empty[symbol], self._non_empty_forms(self.rules[symbol]))

    def _substitute(self, earlier: str, head: str) -> None:
        def forms(body: Sentence) -> Iterable[Sentence]:
            if body[:1] != (earlier,):
                return [body]
            return (start + body[1:] for start in self.rules[earlier])

        if any(body[:1] == (earlier,) for body in self.rules[head]):
            self._set(head, (each for body in self.rules[head] for each in forms(body)))

    def _remove_direct(self, head: str) -> None:
        exits = [body for body in self.rules[head] if body[:1] != (head,)]
        rounds: list[Sentence] = []
        for rest in (body[1:] for body in self.rules[head] if body[:1] == (head,)):
            # A round that consumes nothing would make the tail left-recursive in its turn.
            rounds += self._non_empty_forms([rest]) if self.nullable.issuperset(rest) else [rest]
        self._write_non_empty_rules()
        if rounds:
            tail = self.draft.new_rule(head, "tail")
            self.nullable.add(tail)
            self._set(head, ((*body, tail) for body in exits))
            self._set(tail, [*((*body, tail) for body in rounds), ()])
        else:
            self._set(head, exits)
