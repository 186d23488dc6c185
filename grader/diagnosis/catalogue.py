"""Every mistake that a report can name. A new one is a file in mistakes/, and a line here."""

from collections.abc import Callable
from typing import NamedTuple

from grader.diagnosis.evidence import Diagnosis, Evidence
from grader.diagnosis.mistakes.bad_recovery import bad_recovery
from grader.diagnosis.mistakes.chain_stops_early import chain_stops_early
from grader.diagnosis.mistakes.crash_at_end import crash_at_end
from grader.diagnosis.mistakes.error_swallowed import error_swallowed, refusal_dropped
from grader.diagnosis.mistakes.illegal_character import illegal_character
from grader.diagnosis.mistakes.infinite_loop import infinite_loop
from grader.diagnosis.mistakes.keyword_as_name import keyword_as_a_name
from grader.diagnosis.mistakes.left_recursion import left_recursion
from grader.diagnosis.mistakes.length_limit import length_limit
from grader.diagnosis.mistakes.load_error import missing_name, unusable_rejection
from grader.diagnosis.mistakes.misplaced_token import misplaced_token
from grader.diagnosis.mistakes.misread_comment import misread_comment
from grader.diagnosis.mistakes.misread_layout import misread_layout
from grader.diagnosis.mistakes.missing_production import missing_production
from grader.diagnosis.mistakes.narrow_part import narrow_part
from grader.diagnosis.mistakes.other import other
from grader.diagnosis.mistakes.token_boundary import token_boundary
from grader.diagnosis.mistakes.trailing_input import trailing_input
from grader.diagnosis.mistakes.unchecked_token import end_taken_for_a_token, unchecked_token
from grader.diagnosis.mistakes.wrong_error_report import wrong_error_report
from grader.diagnosis.mistakes.wrong_grouping import dangling_part, regrouped
from grader.diagnosis.mistakes.wrong_node import wrong_node
from grader.diagnosis.mistakes.wrong_productions import wrong_productions
from grader.diagnosis.mistakes.wrong_run import wrong_run
from grader.diagnosis.mistakes.wrong_separator import wrong_separator
from grader.diagnosis.mistakes.wrong_value import wrong_value
from grader.diagnosis.prober import BudgetSpentError

Namer = Callable[[Evidence], Diagnosis | None]


class Mistake(NamedTuple):
    id: str
    title: str
    rank: int
    """Of two in one step, the lower is likelier to be the root cause, and is told first."""
    namer: Namer | None = None


# The first namer that the evidence supports gives the name, so the more specific come first.
# One that stands alone finds another form of a mistake that has its own line.
_CATALOGUE: tuple[Mistake | Namer, ...] = (
    Mistake("load-error", "A required name is missing", 10, missing_name),
    Mistake("bad-recovery", "Recovery from an error goes wrong", 230, bad_recovery),
    Mistake("missed-run-time-error", "A run-time error is missed", 210, wrong_run),
    wrong_error_report,
    unusable_rejection,
    length_limit,
    end_taken_for_a_token,
    Mistake("left-recursion", "Left recursion", 20, left_recursion),
    Mistake("infinite-loop", "Endless loop", 30, infinite_loop),
    Mistake("error-swallowed", "An error is noticed, but not raised", 130, error_swallowed),
    misread_layout,
    Mistake("crash-at-end", "Reads past the end of the input", 190, crash_at_end),
    misplaced_token,
    misread_comment,
    Mistake("trailing-input", "Input left over is ignored", 140, trailing_input),
    Mistake("illegal-character", "An illegal character gets through", 160, illegal_character),
    Mistake("token-boundary", "Tokens are split or joined wrongly", 50, token_boundary),
    Mistake("extra-separator", "A separator too many is accepted", 170, wrong_separator),
    Mistake("unchecked-token", "A required token is not checked", 150, unchecked_token),
    refusal_dropped,
    Mistake("missing-production", "An alternative is never parsed", 80, missing_production),
    Mistake("chain-stops-early", "A chain stops early", 90, chain_stops_early),
    wrong_productions,
    dangling_part,
    Mistake("precedence", "Operators bind in the wrong order", 110, regrouped),
    Mistake("wrong-node", "A node is built wrongly", 100, wrong_node),
    Mistake("wrong-value", "The value is wrong", 200, wrong_value),
    Mistake("keyword-as-name", "A keyword is taken for a name", 60, keyword_as_a_name),
    narrow_part,
    # These are named by a namer above, by a second run, or by their repair.
    Mistake("associativity", "Operators group the wrong way", 120),
    Mistake("state-leak", "Something is left over from an earlier call", 40),
    Mistake("misspelt-name", "A name is misspelt", 240),
    Mistake("wrong-rule", "The wrong rule is called", 240),
    Mistake("missing-separator", "A separator may be left out", 180),
    Mistake("list-needs-item", "An empty list is handled wrongly", 70),
    Mistake("stops-at-first-error", "Parsing stops at the first error", 220),
    Mistake("other", "A wrong answer", 240),
)
MISTAKES = {each.id: each for each in _CATALOGUE if isinstance(each, Mistake)}

_NAMERS = [each.namer if isinstance(each, Mistake) else each for each in _CATALOGUE]
_MOST_TOKENS_NAMED = 600
"""Some of the above compare every part of an input with every other."""


def diagnose(evidence: Evidence) -> Diagnosis:
    namers = filter(None, _NAMERS) if len(evidence.tokens) <= _MOST_TOKENS_NAMED else ()
    try:
        return next(filter(None, (name(evidence) for name in namers)), None) or other(evidence)
    except BudgetSpentError:
        return other(evidence)
