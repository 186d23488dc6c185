"""What code may do in its own way at no cost. Where the handout asks otherwise, it is told."""

from collections.abc import Sequence
from dataclasses import dataclass

from grader.languages.outcomes import Outcome, Status
from grader.suite.cases import Case

_LONGEST_QUOTE = 100


@dataclass
class Allowances:
    tuple_for_list: bool = False
    spare_fields: bool = False
    slow_input: str | None = None
    """The shortest long or deep input on which the code really ran out of time."""

    def note_slow(self, text: str) -> None:
        self.slow_input = min(filter(None, [self.slow_input, text]), key=len, default=None)

    def in_words(self) -> list[str]:
        said = []
        if self.tuple_for_list:
            said.append("You give a tuple where the handout has a list. That costs no points.")
        if self.spare_fields:
            said.append(
                "Your nodes or tokens have a field for a line, a position or an annotation that "
                "the handout does not have. It is ignored, and costs no points."
            )
        if (text := self.slow_input) is not None:
            shown = repr(text[:_LONGEST_QUOTE]) + "…" * (len(text) > _LONGEST_QUOTE)
            said.append(
                f"Your code is very slow on long or deeply nested input, such as {shown}. That "
                "costs no points. It may be parsing or evaluating the same part again and again."
            )
        return said


def says_yes_by_returning(cases: Sequence[Case], outcomes: Sequence[Outcome]) -> bool:
    """Whether a recogniser has no answer of its own for no, but raises."""
    good, bad = set[str](), set[str]()
    for case, outcome in zip(cases, outcomes, strict=True):
        if outcome.status is Status.RETURNED:
            (good if case.expected else bad).add(outcome.value)
    has_two_answers = len(good) == 1 and bool(bad - good)
    rejects = any(each.status is Status.REJECTED for each in outcomes)
    return rejects and not has_two_answers and not {"true", "false"} & (good | bad)
