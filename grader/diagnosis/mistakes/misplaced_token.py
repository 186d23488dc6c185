"""Tokens that are right but for the line, column or position that they carry."""

from grader.diagnosis.evidence import Diagnosis, Evidence
from grader.spec.model import Task
from grader.suite.error_answers import place_of
from grader.values import plain

_NEXT_STEPS = {
    "line": "Count every line break that you pass, also those inside comments and strings.",
    "column": "Columns count from 1, and start again after every line break.",
    "position": "Count every character before the token, also those that you skip.",
}


def misplaced_token(evidence: Evidence) -> Diagnosis | None:
    token_format = evidence.interface.token_format
    if evidence.step.task is not Task.TOKENS or not (evidence.good and token_format):
        return None
    if not evidence.accepted or plain.tag_of(evidence.actual) != "list":
        return None
    wanted, given = plain.items_of(evidence.expected), plain.items_of(evidence.actual)
    for token, right, own in zip(evidence.tokens, wanted, given, strict=False):
        leaves = plain.leaves(right), plain.leaves(own)
        differences = [(a, b) for a, b in zip(*leaves, strict=False) if a != b]
        if len(wanted) != len(given) or not all(type(e) is int for p in differences for e in p):
            return None
        position, line, column = place_of(evidence.text, token.position)
        places = {"line": line, "column": column, "position": position}
        for number, yours in differences:
            names = (e for e in places if e in token_format.parameters and places[e] == number)
            if not (name := next(names, None)):
                return None
            return Diagnosis(
                "wrong-node",
                f"The {name} of {token.text!r} is {number}, but your lexer gives {yours}.",
                _NEXT_STEPS[name],
                token.position,
                f"{name} {number}",
                cause=name,
                title=f"A token's {name} is wrong",
            )
    return None
