"""Names a mistake from its evidence. To add one, write its function and list it here."""

from collections.abc import Callable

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

# The first that the evidence supports gives the name, so the more specific come first.
_NAMERS: tuple[Callable[[Evidence], Diagnosis | None], ...] = (
    missing_name,
    bad_recovery,
    wrong_run,
    wrong_error_report,
    unusable_rejection,
    length_limit,
    end_taken_for_a_token,
    left_recursion,
    infinite_loop,
    error_swallowed,
    misread_layout,
    crash_at_end,
    misplaced_token,
    misread_comment,
    trailing_input,
    illegal_character,
    token_boundary,
    wrong_separator,
    unchecked_token,
    refusal_dropped,
    missing_production,
    chain_stops_early,
    wrong_productions,
    dangling_part,
    regrouped,
    wrong_node,
    wrong_value,
    keyword_as_a_name,
    narrow_part,
)

_MOST_TOKENS_NAMED = 600
"""Some of the above compare every part of an input with every other."""
_ROOT_CAUSES_FIRST = (
    *("load-error", "left-recursion", "infinite-loop", "state-leak", "token-boundary"),
    *("keyword-as-name", "list-needs-item"),
    *("missing-production", "chain-stops-early", "wrong-node", "precedence", "associativity"),
    *("error-swallowed", "trailing-input", "unchecked-token", "illegal-character"),
    *("extra-separator", "missing-separator", "crash-at-end", "wrong-value"),
    *("missed-run-time-error", "stops-at-first-error", "bad-recovery", "other"),
)


def rank_as_root_cause(mistake: str) -> int:
    return _ROOT_CAUSES_FIRST.index(mistake)


def diagnose(evidence: Evidence) -> Diagnosis:
    namers = _NAMERS if len(evidence.tokens) <= _MOST_TOKENS_NAMED else ()
    try:
        return next(filter(None, (name(evidence) for name in namers)), None) or other(evidence)
    except BudgetSpentError:
        return other(evidence)
