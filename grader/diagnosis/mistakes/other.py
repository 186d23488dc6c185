"""Where the evidence supports no name: say plainly what happened."""

import re
from collections.abc import Hashable

from grader.diagnosis.clues.differences import difference_in_words
from grader.diagnosis.clues.wrong_trees import first_difference
from grader.diagnosis.evidence import Diagnosis, Evidence
from grader.judge.node_labels import node_labels
from grader.languages.outcomes import ErrorKind, Outcome, Status
from grader.spec.model import Task
from grader.values import plain, printed
from grader.values import text_answers as text
from reference.errors import InputError, LexError, ParseError, either

_LONGEST_LABEL = 80
HANGS = {
    "recursion": "calls itself without end",
    "steps": "runs far longer than this input needs",
    "cpu": "runs past the time limit",
    "native": "runs past the time limit, inside one call that never returns",
    "waiting": "waits or sleeps instead of finishing",
    "slow": "is too slow, over many inputs together",
    "memory": "runs out of memory",
    "output": "prints without end",
}


def hang_in_words(outcome: Outcome) -> str:
    return HANGS.get(outcome.reason, "never finishes")


def other(evidence: Evidence) -> Diagnosis:
    title, message, next_step = _in_words(evidence)
    error = evidence.reading.error
    position = evidence.error_position
    return Diagnosis(
        "other",
        message,
        next_step,
        position,
        why_bad(error) if error and position is not None else "",
        evidence.step.rule or None,
        None if evidence.rejected else evidence.raised_at,
        cause=_cause(evidence),
        title=title,
    )


def _cause(evidence: Evidence) -> Hashable:
    error = evidence.outcome.error
    if not evidence.crashed:
        return evidence.step.name, evidence.failure.symptom
    # Rejecting in one's own wrong way is one mistake, wherever it is done.
    exits = evidence.outcome.error_kind is ErrorKind.EXIT
    on_purpose = exits or evidence.source_at(evidence.raised_at).startswith("raise")
    own_way = on_purpose and not evidence.good
    return error if own_way else (error, evidence.raised_at)


def why_bad(error: InputError) -> str:
    if isinstance(error, ParseError):
        return f"expected {either(error.expected)}"
    return "no token starts like this" if type(error) is LexError else str(error).partition(": ")[2]


def _in_words(evidence: Evidence) -> tuple[str, str, str]:
    outcome, reject = evidence.outcome, evidence.reject
    if outcome.status is Status.HUNG:
        next_step = "Run it on this input yourself, and press Ctrl-C to see where it is."
        return "It does not finish", f"On this input your code {hang_in_words(outcome)}.", next_step
    if (
        outcome.error_kind is ErrorKind.NOT_IMPLEMENTED
        or "not implemented" in outcome.message.lower()
    ):
        who = "Your program" if evidence.interface.program else evidence.step.call
        message = f"{who} stops at a part that is not implemented."
        return "Not written yet", message, "Write that part, then check again."
    if evidence.interface.program and evidence.crashed:
        how = f"ends with {outcome.error}" if outcome.error else "ends"
        if evidence.good:
            next_step = "Run it on this input yourself, and read what it prints."
            return "A crash on good input", f"Your program {how} here.", next_step
        message = f"This input is bad, but your program {how}, which is no rejection."
        return "A crash on bad input", message, f"Test for this case, and {reject}."
    if outcome.error_kind is ErrorKind.EXIT or (evidence.crashed and not outcome.error):
        next_step = f"Return a result, or {reject} on bad input."
        next_step += " Never exit." * (not evidence.interface.rejection.exits)
        return "The program ends", "Your code ends the whole program on this input.", next_step
    if evidence.crashed and evidence.good:
        next_step = "Run it on this input yourself, and read the traceback from the bottom."
        return "A crash on good input", f"Your code raises {outcome.error} here.", next_step
    if evidence.crashed:
        message = f"This input is bad, but {outcome.error} is a crash and not a rejection."
        return "A crash on bad input", message, f"Test for this case, and {reject}."
    if evidence.rejected:
        next_step = "Follow your code on this input, up to the point where it gives up."
        return "Good input is rejected", "This input is valid, but your code refuses it.", next_step
    if evidence.step.task is Task.ACCEPTS and not evidence.accepted:
        next_step = "Make sure that every path ends with one of the two answers."
        return "Neither yes nor no", _difference(evidence), next_step
    if not evidence.good:
        next_step = f"Follow your code up to the marked place, where it should {reject}."
        return (
            "Bad input is accepted",
            "This input is not valid, but your code accepts it.",
            next_step,
        )
    verb = "print" if evidence.step.printout else "return"
    return "A wrong answer", _difference(evidence), f"Compare what you {verb} with the handout."


def _label_before_the_answer(evidence: Evidence) -> str:
    """The `Result:` of a line that is right without it."""
    line = evidence.actual if isinstance(evidence.actual, str) else ""
    for gap in re.finditer(r"[\s:=>]+", line[:_LONGEST_LABEL]):
        rest = printed.flattened(printed.read(line[gap.end() :]), evidence.step.task is Task.TREE)
        if plain.same(plain.read(evidence.failure.case.expected or "null"), rest):
            return line[: gap.end()].strip()
    return ""


def _difference(evidence: Evidence) -> str:
    expected, actual = evidence.expected, evidence.actual
    if evidence.step.keeps_tokens and plain.tag_of(actual) == "tuple" and len(actual) == 2:
        if plain.same(expected[0], actual[0]):
            return f"{evidence.step.name} must only look, but it changes the list that it is given."
        expected, actual = expected[0], actual[0]
    if evidence.step.answers:
        return f"The answer must be {either([repr(each) for each in evidence.step.answers])}."
    if evidence.step.printout and plain.tag_of(actual) == "other":
        return f"The answer is not where the handout puts it: there is {actual['other']}."
    if evidence.step.compare and type(actual) is str and actual:
        if evidence.step.compare == "xml" and text.xml_lines(actual) is None:
            return "Your text is not XML. Is each tag closed, and are < and & written as entities?"
        if "".join(actual.split()) == "".join(str(expected).split()):
            return "Your text differs only in its spaces or line breaks, which count here."
        return "Your text differs from the right one."
    if evidence.step.compare and not evidence.step.printout and actual not in (None, ""):
        return f"{evidence.step.call} must give a string."
    if evidence.step.printout and (label := _label_before_the_answer(evidence)):
        return f"The answer is right, but it needs a line of its own, without {label!r}."
    if evidence.step.printout:
        who = "Your program" if evidence.interface.program else evidence.step.call
        return f"{who} prints " + ("nothing." if actual == "" else "another answer.")
    if actual is None:
        return f"{evidence.step.call} returns None. Is a `return` missing?"
    if evidence.step.task is Task.ACCEPTS:
        return "The answer must be exactly True or False."
    if evidence.step.task is Task.TOKENS and not evidence.interface.token_format:
        return "Give a list of one item for each token, in any form that shows its text."
    wanted, given = first_difference(expected, actual)
    if not plain.tag_of(wanted) and not plain.tag_of(given) and type(wanted) is not type(given):
        yours, right = (f"the {type(each).__name__} {each!r:.60}" for each in (given, wanted))
        return f"You give {yours} where {right} belongs."
    if {plain.tag_of(wanted), plain.tag_of(given)} == {"list", "tuple"}:
        return f"You give a {plain.tag_of(given)} where a {plain.tag_of(wanted)} belongs."
    if plain.label_of(wanted) and (
        plain.label_of(given) in (None, *evidence.interface.fields) and plain.tag_of(given)
    ):
        # A node that does not fit the spec's shape is compared as it is written.
        written = (evidence.failure.case.expected or "null", evidence.outcome.value)
        expected, actual = map(plain.read, written)
    nodes = node_labels(evidence.answer_key.assignment, evidence.step)
    return difference_in_words(expected, actual, evidence.interface.fields, nodes)
