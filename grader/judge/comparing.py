"""Whether an outcome is the right one."""

import functools
import re

from grader.judge.error_details import first_wrong_detail
from grader.judge.loose_tokens import shows_tokens
from grader.languages.outcomes import Outcome, Status
from grader.spec.model import Assignment, Step, Task
from grader.values import plain
from grader.values import text_answers as text
from grader.values.plain import Plain
from grader.values.runs import is_run, read_run

_HAS_TWO_SPELLINGS = re.compile(r'\{"(?!list")|\d[.e]')
"""Such as a float or a named tuple. Without one, values are the same only if their texts are."""
_LIST = '{"list":'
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
    if step.recovers:
        return False
    if step.runs and (is_run(expected) or is_run(outcome.value)):
        right, theirs = read_run(expected), read_run(outcome.value)
        if right.failed != theirs.failed or not text.same(
            right.printed, theirs.printed, step.compare or "exact"
        ):
            return False
        return right.failed or is_right(
            assignment, step, right.value, outcome._replace(value=theirs.value)
        )
    if step.compare:
        given = plain.read(outcome.value)
        return type(given) is str and text.same(plain.read(expected), given, step.compare)
    if step.prints_nothing and step.task is not Task.ERRORS:
        return False
    if step.task is Task.ERRORS:
        return first_wrong_detail(plain.read(expected), plain.read(outcome.value)) is None
    if step.task is Task.PRODUCTIONS:
        wanted, given = plain.read(expected), plain.read(outcome.value)
        keys = [list(map(production_key, plain.items_of(each))) for each in (wanted, given)]
        return plain.tag_of(given) in ("list", "tuple") and keys[0] == keys[1]
    if step.task is Task.TOKENS and not assignment.interface.token_format:
        wanted = plain.items_of(plain.read(expected))
        return shows_tokens(assignment.oracle.grammar, wanted, plain.read(outcome.value))
    # No spelling of the right answer is this much longer, and reading it would be slow.
    if len(outcome.value) > 10 * len(expected) + 500:
        return False
    has_two_spellings = _HAS_TWO_SPELLINGS.search(expected + outcome.value)
    if not (step.printout or has_two_spellings or lacks_a_list(expected, outcome)):
        return False
    typed = assignment.typed_numbers and not step.printout
    return plain.same(plain.read(expected), plain.read(outcome.value), typed)


def lacks_a_list(expected: str, outcome: Outcome) -> bool:
    return expected.count(_LIST) > outcome.value.count(_LIST)


def production_key(written: Plain) -> object:
    """The same for each usual spelling of one production."""
    return _plainly_spelt(written) if type(written) is str else repr(written)


@functools.lru_cache(maxsize=4096)
def _plainly_spelt(written: str) -> str:
    head, *body = _ARROW.split(written, maxsplit=1) if len(written) < 1000 else [written]
    parts = ["".join(each.split()) for each in (head, *body)]
    parts[-1] = "" if parts[-1] in _EMPTY else parts[-1]
    return "→".join(_DECORATION.sub(r"\1\2", each.replace("’", "'")) for each in parts)
