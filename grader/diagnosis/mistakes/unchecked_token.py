"""Bad input that gets an answer because a required token is never looked at."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import islice, product

from grader.diagnosis.clues.operators import is_sign
from grader.diagnosis.evidence import PASSING_SEARCHED, Diagnosis, Evidence
from grader.diagnosis.prober import Observation
from grader.judge.comparing import is_acceptance
from grader.languages.outcomes import Status
from grader.spec.model import Task
from grader.suite.cases import NO_TOKENS
from grader.values import plain
from reference.errors import LexError, ParseError, either
from reference.grammar import Production, Role


def unchecked_token(evidence: Evidence) -> Diagnosis | None:
    if evidence.good or not evidence.accepted:
        return None
    if evidence.step.task is Task.HELPER:
        return _unchecked_by_helper(evidence)
    repair = next(_repairs(evidence), None)
    if repair is None:
        return _last_alternative_assumed(evidence)
    symbols, production, _, _ = repair
    described = list(map(evidence.grammar.describe, symbols))
    wanted = either(described)
    return Diagnosis(
        "unchecked-token",
        f"The grammar requires {wanted} here. Your parser goes on as if it had seen one.",
        f"Look at the token before you move past it, and reject unless it is {wanted}.",
        evidence.error_position,
        f"{wanted} must come here",
        production.owner,
        cause=symbols[0],
        explains=lambda other: not other.is_good_input and _wants(evidence, other, described[0]),
    )


def _last_alternative_assumed(evidence: Evidence) -> Diagnosis | None:
    """As when whatever is not a number is taken for an opening bracket."""
    lexemes = evidence.lexemes
    for text, index, replaces in fitting_edits(evidence):
        reading = evidence.answer_key.read(text)
        if not replaces or not reading.parse_tree or not reading.tokens:
            continue
        token = reading.tokens[index]
        production = next(e for e in reading.parse_tree.walk() if token in e.children).production
        accepted = evidence.accepts_wrong_tokens(lexemes[:index], lexemes[index + 1 :])
        if production.role is Role.RULE and len(accepted) > 1 and all(accepted):
            wanted = evidence.grammar.describe(token.symbol)
            return Diagnosis(
                "unchecked-token",
                f"Your parser takes any token here for {wanted}, if it fits nothing else.",
                f"Look at the token for the last alternative too. If none fits, {evidence.reject}.",
                evidence.tokens[index].position,
                f"this is taken for {wanted}",
                production.owner,
                cause=token.symbol,
                explains=partial(_wants, evidence, wanted=wanted),
            )
    return None


def end_taken_for_a_token(evidence: Evidence) -> Diagnosis | None:
    """Code that skips a token unseen skips the end too, and then crashes or goes round."""
    goes_astray = evidence.crashed or evidence.outcome.status is Status.HUNG
    if not goes_astray or not evidence.step.parses or evidence.error_position != len(evidence.text):
        return None
    for rest in _endings(evidence):
        seen = evidence.with_wrong_tokens(evidence.lexemes, rest[1:])
        if len(seen) < 2 or not all(is_acceptance(evidence.step, each.outcome) for each in seen):
            continue
        found = unchecked_token(Evidence(evidence.prober, evidence.prober.record(seen[0].case)))
        if found:
            break
    else:
        return None
    explains, symptom = found.explains, evidence.failure.symptom
    return replace(
        found,
        message=f"Your parser moves past a token here without looking at it: it accepts "
        f"{seen[0].text!r}. On this input, it moves past the end.",
        position=len(evidence.text),
        pointer="a token must come here",
        explains=lambda other: other.symptom == symptom or bool(explains and explains(other)),
    )


def _endings(evidence: Evidence) -> list[list[str]]:
    """For each token that can come next, lexemes that make the input one that works."""
    speller, count = evidence.speller, len(evidence.tokens)
    start = [token.symbol for token in evidence.tokens]
    signs = {token.text for token in evidence.tokens if token.symbol not in speller.patterns}
    alike = (seen for seen in evidence.passing if all(sign in seen.text for sign in signs))
    endings: dict[str, list[str]] = {}
    for seen in islice(alike, PASSING_SEARCHED):
        symbols = list(speller.symbols_of(seen.text) or ())
        if symbols[:count] == start and symbols[count:]:
            endings.setdefault(symbols[count], speller.lexemes(symbols[count:]))
    return list(endings.values())


def _wants(evidence: Evidence, seen: Observation, wanted: str) -> bool:
    error = evidence.answer_key.read(seen.text).error
    if isinstance(error, LexError):
        error = evidence.answer_key.read(seen.text[: error.position]).error
    return isinstance(error, ParseError) and wanted in error.expected


def _unchecked_by_helper(evidence: Evidence) -> Diagnosis | None:
    kind = evidence.failure.case.kind
    if kind in ("", NO_TOKENS) or not evidence.passing:
        return None
    return Diagnosis(
        "unchecked-token",
        f"{evidence.step.name} is asked for {kind!r}, and accepts a token of another kind.",
        f"Compare the first token's kind, and {evidence.reject} if it differs.",
        0,
        f"this is no {kind}",
        place=evidence.returned_at,
    )


def fitting_edits(evidence: Evidence) -> Iterator[tuple[str, int, bool]]:
    """Good inputs, one token away, that the student's answer is right for.

    Each comes with the index of that token, and whether it takes the place of another.
    """
    position, lexemes, speller = evidence.error_position, evidence.lexemes, evidence.speller
    if position is None:
        return
    error_index = sum(token.position < position for token in evidence.tokens)
    # With a separator left out, the oracle may get one token further before it sees so.
    for index in range(error_index, max(error_index - 2, -1), -1):
        for wrong in ([], lexemes[index : index + 1]):
            before, after = lexemes[:index], lexemes[index + len(wrong) :]
            for lexeme, *_ in speller.plain.values():
                text = speller.join([*before, lexeme, *after])
                if evidence.would_be_right_for(text, (lexeme, wrong[0]) if wrong else None):
                    yield text, index, bool(wrong)
    if error_index == len(lexemes):
        # Code that takes any token for a name takes the mark that ends the input too.
        marks = {e for e in plain.leaves(evidence.actual) if isinstance(e, str)} - {*lexemes}
        for symbol, mark in product(sorted(speller.patterns), sorted(marks)):
            lexeme = speller.plain[symbol][0]
            if evidence.would_be_right_for(
                text := speller.join([*lexemes, lexeme]), (lexeme, mark)
            ):
                yield text, error_index, True


def _repairs(evidence: Evidence) -> Iterator[tuple[list[str], Production, str, int]]:
    """Required tokens which, put in or put right, make the student's answer the right one."""
    lexemes = evidence.lexemes
    for text, index, replaces in fitting_edits(evidence):
        required = _required_at(evidence, text, index)
        if required and (
            not replaces or evidence.ignores_token_between(lexemes[:index], lexemes[index + 1 :])
        ):
            yield *required, text, index


def _required_at(evidence: Evidence, text: str, index: int) -> tuple[list[str], Production] | None:
    """The tokens that may stand at `index`, if that is not what chooses their production."""
    reading = evidence.answer_key.read(text)
    if not reading.parse_tree or not reading.tokens or index >= len(reading.tokens):
        return None
    token, trees = reading.tokens[index], list(reading.parse_tree.walk())
    owner = next(tree for tree in trees if token in tree.children)
    started = (tree for tree in trees if tree.start == index < tree.end)
    chooses = any(_has_a_choice(evidence, tree.production.head) for tree in started)
    if owner.children[0] != token or not chooses:
        return [token.symbol], owner.production
    # One of several signs may be required, as in `test -> sum ("<" | "=") sum`.
    choices = [each.body for each in evidence.grammar.rules[owner.production.head]]
    parent = next((e for e in trees if any(owner is child for child in e.children[1:])), None)
    if (
        not parent
        or not is_sign(evidence, owner)
        or parent.production.head == parent.production.body[0]
    ):
        return None
    return [body[0] for body in choices], parent.production


def _has_a_choice(evidence: Evidence, rule: str) -> bool:
    """Whether its first token decides anything, as it does not in `ids -> ID , ids | ID`."""
    analysis = evidence.answer_key.oracle.analysis
    can_differ = len(analysis.first[rule]) > 1 or rule in analysis.nullable
    return can_differ and len(evidence.grammar.rules[rule]) > 1
