"""A recursive descent parser for any context-free grammar, on `lookahead` and `match_token`.

`parse_rule` is what a student writes once for each nonterminal. It differs in three ways:

- Where one token does not decide, it tries each alternative, and so returns every match of the
  rule instead of the first. A memo keeps that from repeating work.
- A left-recursive call is not made. It waits, and goes on from each match that the other
  alternatives find, which is the usual loop.
- It calls another rule by yielding to `descend`, so that Python's stack sets no limit.
"""

from collections.abc import Generator, Sequence
from functools import partial

from reference.analysis.first_follow import Analysis
from reference.errors import LimitError, ParseError
from reference.grammar import END
from reference.lexer import Token
from reference.parsing.forest import Match, Progress, TreeReader, only_tree
from reference.parsing.phrases import LONGEST, Found, Phrases
from reference.parsing.prediction import ANY_TOKEN, Position, entry_places
from reference.trees import ParseTree

MAX_NESTING = 1000

_Call = tuple[str, int, bool]
"""A rule, the token to start at, and whether the caller has more to match after it."""


class Parser:
    def __init__(self, analysis: Analysis, read_tree: TreeReader = only_tree) -> None:
        self.analysis = analysis
        self.grammar = analysis.grammar
        self.entries = entry_places(analysis)
        self.phrases = {any_follow: Phrases() for any_follow in (False, True)}
        self._read_tree = partial(read_tree, operands={})

    def parse(self, tokens: Sequence[Token], length: int) -> ParseTree:
        """Parse all of `tokens`, which come from a text of `length` characters."""
        matches, stop = _Descent(self, tokens).descend(self.grammar.start)
        for match in matches:
            if match.length == len(tokens):
                return self._read_tree(match, tokens)
        found = tokens[stop] if stop < len(tokens) else Token(END, "", length)
        raise ParseError(found.position, found.text, lambda: self.expected_after(tokens[:stop]))

    def parse_prefix(self, rule: str, tokens: Sequence[Token]) -> tuple[ParseTree | None, int]:
        """The longest start of `tokens` that `rule` derives, and how far any attempt got."""
        matches, farthest = _Descent(self, tokens, any_follow=True).descend(rule)
        longest = max(matches, key=lambda match: match.length, default=None)
        return self._read_tree(longest, tokens) if longest else None, farthest

    def expected_after(self, tokens: Sequence[Token]) -> list[str]:
        return list(map(self.grammar.describe, self.symbols_after(self.grammar.start, tokens)))

    def symbols_after(self, rule: str, tokens: Sequence[Token]) -> list[str]:
        """What can come next in a sentence of `rule` that starts with `tokens`."""
        descent = _Descent(self, tokens, last=ANY_TOKEN)
        matches, _ = descent.descend(rule)
        symbols = [symbol for symbol in self.grammar.terminals if symbol in descent.wanted]
        if any(match.length == len(tokens) for match in matches):
            symbols.append(END)
        return symbols


class _Descent:
    """One run of the parser over one list of tokens."""

    def __init__(
        self, parser: Parser, tokens: Sequence[Token], last: str = END, any_follow: bool = False
    ) -> None:
        self.entries = parser.entries
        self.follow = parser.analysis.follow
        self.left_cycles = parser.analysis.left_cycles
        self.phrases = parser.phrases[any_follow]
        self.symbols = [*[token.symbol for token in tokens], last]
        self.any_follow = any_follow
        self.memo: dict[tuple[str, int], Found] = {}
        self.wanted: set[str] = set()

    def lookahead(self, at: int) -> str:
        return self.symbols[at]

    def match_token(self, at: int, symbol: str) -> bool:
        if self.symbols[at] == symbol:
            return True
        self.wanted.add(symbol)
        return False

    def parse_rule(self, rule: str, start: int) -> Generator[_Call, None, None]:
        """Find every match of `rule` from token `start`, and leave them in the memo."""
        cycle = self.left_cycles[rule]
        found: dict[str, dict[int, Match]] = {rule: {}}
        waiting: dict[str, list[tuple[Progress, Position]]] = {rule: []}
        reached: dict[tuple[Position, int], Progress] = {}
        todo, farthest = [Progress(self.entries[rule], 0, [])], start

        def advance(before: Progress, after: Position, child: Match) -> None:
            length = before.length + child.length
            if known := reached.get((after, length)):
                known.ways.append((before, child))
            else:
                todo.append(new := Progress(after, length, [(before, child)]))
                reached[after, length] = new

        while todo:
            progress = todo.pop()
            place, length = progress.place, progress.length
            if (at := start + length) > farthest:
                farthest = at
            ahead = self.lookahead(at)
            for symbol, after in place.predicted.get(ahead, place.otherwise):
                if symbol not in self.entries:
                    if self.match_token(at, symbol):
                        todo.append(Progress(after, length + 1, [(progress, None)]))
                elif not length and symbol in cycle:
                    if symbol not in found:
                        found[symbol], waiting[symbol] = {}, []
                        todo.append(Progress(self.entries[symbol], 0, []))
                    waiting[symbol].append((progress, after))
                    for match in found[symbol].values():
                        advance(progress, after, match)
                else:
                    if (symbol, at) not in self.memo:
                        yield symbol, at, bool(after.onward)
                    matches, taken = self.memo[symbol, at]
                    if at + taken > farthest:
                        farthest = at + taken
                    for match in matches:
                        advance(progress, after, match)
            # FOLLOW leaves an LL(1) rule with one match, which keeps the whole parse linear.
            if place.finished and (
                ahead in self.follow[place.rule] or self.any_follow or ahead == ANY_TOKEN
            ):
                if length in found[place.rule]:
                    found[place.rule][length].ways.append(progress)
                    continue
                match = found[place.rule][length] = Match(progress)
                for before, after in waiting[place.rule]:
                    advance(before, after, match)
        matches = list(found[rule].values())
        self.memo[rule, start] = matches, farthest - start
        if farthest - start < LONGEST and self.symbols[farthest] != ANY_TOKEN:
            self.phrases.keep(rule, self.symbols[start : farthest + 1], matches)

    def descend(self, rule: str) -> Found:
        stack = [(self.parse_rule(rule, 0), rule, False)]
        nesting: dict[str, int] = {}
        all_nesting = 0
        while stack:
            if call := next(stack[-1][0], None):
                callee, at, nests = call
                # A call at the end of an alternative continues a list; it does not nest.
                depth = nesting.get(callee, 0)
                if depth > MAX_NESTING:
                    raise LimitError(f"the input is nested more than {MAX_NESTING:,} levels deep")
                # Whether an input is past the limit must not depend on the inputs before it.
                is_shallow = all_nesting < MAX_NESTING - LONGEST
                if is_shallow and (known := self.phrases.find(callee, self.symbols, at)):
                    self.memo[callee, at] = known
                    continue
                nesting[callee] = depth + nests
                all_nesting += nests
                stack.append((self.parse_rule(callee, at), callee, nests))
            else:
                _, callee, nests = stack.pop()
                nesting[callee] = nesting.get(callee, 0) - nests
                all_nesting -= nests
        return self.memo[rule, 0]
