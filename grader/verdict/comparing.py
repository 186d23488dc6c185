"""Whether an outcome is the right one."""

import functools
import re

from grader import values
from grader.runner.outcomes import Outcome, Status
from grader.spec.model import Assignment, Step, Task
from grader.values import Plain, leaves
from grader.verdict.error_reports import first_wrong_detail

_ARROW = re.compile("-+>|→|⟶|::=|=>")
_EMPTY = ("ε", "ϵ", "λ", "eps", "epsilon", "\\epsilon", "lambda", "''", '""')
_DECORATION = re.compile(r'<([^\W\d][\w\'-]*)>|"([^"]+)"')


def is_rejection(step: Step, outcome: Outcome) -> bool:
    says_no = step.task is Task.ACCEPTS and outcome.value == "false"
    return says_no or outcome.status is Status.REJECTED


def is_acceptance(step: Step, outcome: Outcome) -> bool:
    if step.task is Task.ACCEPTS:
        return outcome.value == "true"
    return outcome.status is Status.RETURNED


def is_right(assignment: Assignment, step: Step, expected: str | None, outcome: Outcome) -> bool:
    if expected is None:
        return is_rejection(step, outcome)
    if outcome.status is not Status.RETURNED:
        return False
    if outcome.value == expected:
        return True
    if step.task is Task.ERRORS:
        return first_wrong_detail(values.read(expected), values.read(outcome.value)) is None
    if step.task is Task.PRODUCTIONS:
        wanted, given = values.read(expected), values.read(outcome.value)
        keys = [list(map(production_key, values.items_of(each))) for each in (wanted, given)]
        return values.tag_of(given) in ("list", "tuple") and keys[0] == keys[1]
    if step.task is Task.TOKENS and not assignment.interface.token_format:
        kinds = {token.name for token in assignment.oracle.grammar.tokens if token.name}
        return _carries_tokens(
            values.items_of(values.read(expected)), values.read(outcome.value), kinds
        )
    # No spelling of the right answer is this much longer, and reading it would be slow.
    if len(outcome.value) > 10 * len(expected) + 500:
        return False
    typed = assignment.typed_numbers and not assignment.interface.program
    return values.same(values.read(expected), values.read(outcome.value), typed)


def production_key(written: Plain) -> object:
    """The same for each usual spelling of one production."""
    return _plainly_spelt(written) if type(written) is str else repr(written)


@functools.lru_cache(maxsize=4096)
def _plainly_spelt(written: str) -> str:
    head, *body = _ARROW.split(written, maxsplit=1) if len(written) < 1000 else [written]
    parts = ["".join(each.split()) for each in (head, *body)]
    parts[-1] = "" if parts[-1] in _EMPTY else parts[-1]
    return "→".join(_DECORATION.sub(r"\1\2", each.replace("’", "'")) for each in parts)


def _carries_tokens(wanted: list[Plain], given: Plain, kinds: set[str]) -> bool:
    """Where the spec leaves the look of tokens open, any that shows the right split will do."""
    if values.tag_of(given) != "list":
        return False
    tokens = values.items_of(given)
    if len(tokens) == len(wanted) + 1:
        marks = {each for each in leaves(tokens.pop()) if isinstance(each, str)}
        if marks & (kinds | {text for _, text in wanted}):
            return False
    return len(tokens) == len(wanted) and all(
        _carries(token, kind, text, kinds)
        for token, (kind, text) in zip(tokens, wanted, strict=True)
    )


def _carries(token: Plain, kind: str, text: str, kinds: set[str]) -> bool:
    fields = leaves(token)
    words = {each for each in fields if isinstance(each, str)}
    if (words - {text}) & (kinds - {kind}):
        return False
    if text in words or (text[0] == text[-1] in "\"'" and text[1:-1] in words):
        return True
    try:
        return any(type(each) in (int, float) and float(each) == float(text) for each in fields)
    except (ValueError, OverflowError):
        # A token such as `+` or `if` may be known by its kind alone.
        return len(fields) <= 2 and words <= {kind, kind.lower(), text.upper()} and bool(words)
