"""`errors: {all: true}`: each broken statement is reported at its line."""

import pytest

from grader import UsageError
from grader.spec.loading import load_assignment
from tests.sources import edited, mistakes

SPEC = """
format: 1
name: orders
tokens: {NUM: "/[0-9]+/"}
skip: /[ \\n]+/
notation: ebnf
grammar: |
  program -> order*
  order -> "move" NUM NUM ";" | "turn" "(" NUM ")" ";"
limits: {cases: 100}
submission:
  accepts: accepts(text)
"""
PARSER = r"""
import re, sys

FORMS = {"move": ["NUM", "NUM", ";"], "turn": ["(", "NUM", ")", ";"]}

class Broken(Exception):
    pass

def find_errors(text):
    tokens = [
        ("NUM" if word.isdigit() else word, number)
        for number, line in enumerate(text.split("\n"), 1)
        for word in re.findall(r"[0-9]+|move|turn|[^ ]", line)
    ] + [("END", text.count("\n") + 1)]
    at, errors = 0, []
    while tokens[at][0] != "END":
        try:
            for kind in [tokens[at][0], *FORMS[tokens[at][0]]]:
                at += {kind: 1}[tokens[at][0]]
        except KeyError:
            errors = [*errors, tokens[at][1]][:50]
            while tokens[at][0] not in (";", "END"):
                at += 1
            at += tokens[at][0] == ";"
    return errors

def accepts(text):
    if errors := find_errors(text):
        error = Broken()
        error.errors = errors
        raise error
    return True
"""
RAISED = "  rejects: Broken\n  errors: {all: true}"
PANIC = PARSER[
    PARSER.index('while tokens[at][0] not in (";"') : PARSER.index("\n    return errors")
]
TO_A_KEYWORD = 'while tokens[at][0] not in (*FORMS, "END"):\n                at += 1'
ON_STDERR = 'print(*(f"[line {n}] Error" for n in errors), sep="\\n", file=sys.stderr)'


@pytest.mark.parametrize(
    ("keys", "old", "new"),
    [
        (RAISED, PANIC, PANIC),
        (RAISED, PANIC, TO_A_KEYWORD),
        (RAISED, "error.errors = errors", ON_STDERR),
        ("  rejects: Broken\n  errors: {all: true, call: find_errors(text)}", PANIC, PANIC),
    ],
    ids=["an attribute", "to the next keyword", "lines on stderr", "a returned list"],
)
def test_any_sound_recovery_gets_full_marks(grade, keys, old, new):
    assert grade(PARSER.replace(old, new), SPEC + keys)["score"] == 100


EDIT_OF_MISTAKE = {
    "stops-at-first-error": (PANIC, "break"),
    "bad-recovery": ("tokens[at][1]][:50]", "tokens[at][1], tokens[at][1] + 1][:50]"),
}


@pytest.mark.parametrize("mistake", EDIT_OF_MISTAKE)
def test_a_mistake_in_recovery_is_named(grade, mistake):
    assert mistakes(grade(edited(*EDIT_OF_MISTAKE[mistake], PARSER), SPEC + RAISED)) == [mistake]


@pytest.mark.thorough
def test_a_recovery_that_never_moves_on_is_an_endless_loop(grade):
    assert mistakes(grade(edited(PANIC, "continue", PARSER), SPEC + RAISED)) == ["infinite-loop"]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("  errors: {all: true, column: error.column}", "held only to its line"),
        ("  errors: {list: error.errors}", "it needs `all`"),
        ("  fails: Broken", "without the `value` stage"),
    ],
)
def test_a_key_that_has_no_use_is_refused(write, keys, words):
    with pytest.raises(UsageError, match=words):
        load_assignment(write("spec.yaml", SPEC + keys))
