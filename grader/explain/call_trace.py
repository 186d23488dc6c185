"""Lists a student's real calls on one input, up to where their results part from the oracle's."""

from collections.abc import Iterator, Sequence

from grader.judge.node_labels import node_labels
from grader.languages.outcomes import Call, Outcome, Status
from grader.results.result import Drawing
from grader.spec.model import Step, Task
from grader.suite.answer_key import AnswerKey
from grader.suite.cases import Case
from grader.values import plain
from grader.values.plain import Plain, items_of, label_of, tag_of
from reference.errors import OracleError
from reference.trees import Node

_MAX_LINES = 120
_LINES_OF_A_HANG = 14
_LONGEST_VALUE = 60


def student_calls(
    answer_key: AnswerKey, step: Step, case: Case, outcome: Outcome, right: bool
) -> Drawing:
    follower = _Follower(answer_key, step, case)
    calls = _outside_helpers([e for e in outcome.trace.calls if e.place.function[:1] != "<"])
    hung = outcome.status is Status.HUNG
    lines: list[tuple[str, bool]] = []
    for call, entering, leaving in _events(calls):
        parts = leaving and not right and not hung and follower.parts_here(call, outcome)
        line = ("  " * (call.depth - 1) + follower.describe(call, entering, leaving), parts)
        # Looking at one token three times says no more than looking once.
        if line not in lines[-1:]:
            lines.append(line)
        if parts:
            return tuple(lines)
        if len(lines) == (_LINES_OF_A_HANG if hung else _MAX_LINES):
            break
    if hung:
        return (*lines, ("… and it never returns", True))
    if len(lines) == _MAX_LINES:
        return (*lines, ("…", False))
    return (*lines[:-1], (lines[-1][0], not right)) if lines else ()


def _outside_helpers(calls: Sequence[Call]) -> list[Call]:
    """Without what happens inside `match_token` and its like: shallow, and used from all over."""
    callers: dict[str, set[str]] = {}
    heights: dict[str, int] = {}
    stacks: list[list[Call]] = []
    for call in calls:
        stack = [each for each in (stacks[-1] if stacks else []) if each.depth < call.depth]
        callers.setdefault(call.place.function, set()).update(e.place.function for e in stack[-1:])
        for height, outer in enumerate(reversed(stack[-2:]), 1):
            heights[outer.place.function] = max(heights.get(outer.place.function, 0), height)
        stacks.append([*stack, call])
    helpers = {name for name in heights if heights[name] == 1 and len(callers[name]) > 1}
    return [each[-1] for each in stacks if len(each) < 2 or each[-2].place.function not in helpers]


def _events(calls: Sequence[Call]) -> Iterator[tuple[Call, bool, bool]]:
    """Each call's entry and exit in order of time, as one event where it calls nothing."""
    open_calls: list[Call] = []
    for call, after in zip(calls, [*calls[1:], None], strict=False):
        is_leaf = after is None or after.depth <= call.depth
        yield call, True, is_leaf and bool(call.left_at)
        open_calls += [] if is_leaf else [call]
        while open_calls and (after is None or open_calls[-1].depth >= after.depth):
            if (done := open_calls.pop()).left_at:
                yield done, False, True


class _Follower:
    def __init__(self, answer_key: AnswerKey, step: Step, case: Case) -> None:
        self.answer_key = answer_key
        self.step = step
        self.case = case
        self.nodes = node_labels(answer_key.assignment, step)
        tokens = answer_key.tokenize(case.text)
        self.lexemes = [token.text for token in tokens] if isinstance(tokens, list) else []
        self.right_nodes = list(_nodes(plain.read(case.expected or "null")))
        self.labels = {label_of(node) for node in self.right_nodes} | set(
            answer_key.oracle.actions.shapes
        )

    def parts_here(self, call: Call, outcome: Outcome) -> bool:
        """Whether this call's result cannot be a part of the right answer."""
        if call.raised:
            # Only the exception that ends the run: a parser that backtracks catches others.
            return outcome.stack[-1:] == (call.place._replace(line=call.left_at),)
        if call.result is None:
            return False
        result = plain.read(call.result)
        if self.case.expected is None:
            lefts = [self._tokens_left(part) for part in (result, *items_of(result))]
            return any(left is not None and len(left) < self._left_at_error() for left in lefts)
        if "tree" in self.step.needs:
            return self._misevaluates(call, result)
        built = [node for node in _nodes(result) if label_of(node) in self.labels]
        return self.step.task is Task.TREE and any(
            not any(plain.same(right, node) for right in self.right_nodes) for node in built
        )

    def _left_at_error(self) -> int:
        reading = self.answer_key.read(self.case.text)
        position = reading.error.position if reading.error else len(self.case.text)
        return sum(token.position >= position for token in reading.tokens or ())

    def _misevaluates(self, call: Call, result: Plain) -> bool:
        trees = [plain.read(given) for _, given in call.given if given]
        try:
            right = [
                self.answer_key.oracle.evaluator.evaluate(_as_nodes(e))
                for e in trees
                if label_of(e)
            ]
        except OracleError:
            return False
        return len(right) == 1 and not tag_of(result) and not plain.same(right[0], result)

    def describe(self, call: Call, entering: bool, leaving: bool) -> str:
        text = call.place.function
        if entering:
            given = (self._argument(name, value) for name, value in call.given)
            text += f"({', '.join(filter(None, given))})"
        if leaving:
            text += f" raises {call.raised}" if call.raised else f" → {self._shown(call.result)}"
        return text

    def _argument(self, name: str, written: str | None) -> str:
        if name != "self":
            return self._shown(written)
        # Of a parser object, only its place in the input is of interest.
        fields = items_of(plain.read(written or "null"))
        lists = [left for each in fields if (left := self._tokens_left(each)) is not None]
        numbers = [each for each in fields if type(each) is int]
        if len(lists) != 1 or len(numbers) > 1:
            return ""
        return f"at {_as_input(lists[0][sum(numbers) :])}"

    def _shown(self, written: str | None) -> str:
        if written is None:
            return "…"
        value = plain.read(written)
        parts = value if tag_of(value) == "tuple" and not label_of(value) else [value]
        lefts = [self._tokens_left(part) for part in parts]
        shown = ", ".join(
            plain.show(part, self.nodes) if left is None else _as_input(left)
            for part, left in zip(parts, lefts, strict=True)
        )
        return shown if len(shown) <= _LONGEST_VALUE else shown[:_LONGEST_VALUE] + "…"

    def _tokens_left(self, value: Plain) -> list[str] | None:
        """The end of the input that `value` holds, if it is a list of tokens."""
        if tag_of(value) != "list" or self.step.task is Task.TOKENS or "tree" in self.step.needs:
            return None
        tokens = items_of(value)
        if any(label_of(token) in self.labels - {None} for token in tokens):
            return None
        for count in (len(tokens), len(tokens) - 1):
            left = self.lexemes[len(self.lexemes) - count :]
            pairs = zip(left, tokens, strict=False)
            fits = all(text in map(str, plain.leaves(token)) for text, token in pairs)
            if tokens and 0 <= count <= len(self.lexemes) and fits:
                return left
        return None


def _as_input(lexemes: list[str]) -> str:
    return f"`{' '.join(lexemes)}`" if lexemes else "the end"


def _nodes(value: Plain) -> Iterator[Plain]:
    if label_of(value):
        yield value
    for item in items_of(value):
        yield from _nodes(item)


def _as_nodes(value: Plain) -> object:
    items = [_as_nodes(item) for item in items_of(value)]
    return Node(items) if label_of(value) else items if tag_of(value) else value
