"""Bad input that gets an answer."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice, product

from grader import values
from grader.runner.outcomes import Call, Place, Status
from grader.spec.model import Task
from grader.suite.cases import NO_TOKENS
from grader.verdict.comparing import is_acceptance
from grader.verdict.evidence import Diagnosis, Evidence, last
from grader.verdict.inquiry import Observation
from grader.verdict.mistakes.crashing import is_about_none, more_input_cures
from grader.verdict.mistakes.operators import is_sign
from reference.errors import LexError, ParseError, either
from reference.grammar import Production, Role
from reference.lexer import Token

_PASSING_SEARCHED = 200
_RUNS_COMPARED = 2


def error_swallowed(evidence: Evidence) -> Diagnosis | None:
    if evidence.good or not (evidence.accepted or is_about_none(evidence)):
        return None
    noticed = (
        _printed_only_here(evidence)
        or _caught_only_here(evidence)
        or _returned_as_a_value(evidence)
        or _made_but_not_raised(evidence)
        or _turned_to_none(evidence)
    )
    return _swallowed(evidence, *noticed) if noticed else None


def refusal_dropped(evidence: Evidence) -> Diagnosis | None:
    """Where each function answers yes or no, one's no is the error, and its caller says yes."""
    if evidence.good or not evidence.accepted or evidence.step.task is not Task.ACCEPTS:
        return None
    for caller, final in _last_rules_called(evidence.trace.calls):
        if (final.result, caller.result) != ("false", "true"):
            continue
        usual = [call for run in _good_runs(evidence) for call in run.outcome.trace.calls]
        answers = {e.result for e in usual if e.place.function == final.place.function}
        if answers == {"true"}:
            what = f"gets False from {final.place.function}"
            return _swallowed(evidence, what, caller.place._replace(line=caller.left_at))
    return None


def _last_rules_called(calls: Sequence[Call]) -> list[tuple[Call, Call]]:
    """An earlier one may be a try at another alternative. One that calls nothing is no rule."""
    found: dict[int, tuple[Call, Call]] = {}
    stack: list[Call] = []
    for call in calls:
        stack[call.depth - 1 :] = [call]
        if len(stack) > 2:
            found[id(stack[-3])] = stack[-3], stack[-2]
    return list(found.values())


def _swallowed(evidence: Evidence, what: str, place: Place | None) -> Diagnosis:
    return Diagnosis(
        "error-swallowed",
        "An error is noticed, but not raised",
        f"This input is bad. Your code {what} and carries on, so the caller never hears of it.",
        f"Stop parsing there. The whole parse must {evidence.reject}.",
        evidence.error_position,
        "the error is here",
        place=place,
        explains=lambda other: not other.is_good_input and _shows_none(other),
    )


def _shows_none(seen: Observation) -> bool:
    return "null" in seen.outcome.value or "NoneType" in seen.outcome.message


def _good_runs(evidence: Evidence) -> list[Observation]:
    """Traced runs on good inputs that use the same tokens, and so the same branches."""
    symbols = {token.symbol for token in evidence.tokens}
    alike = (
        e for e in evidence.passing if symbols <= {"", *(evidence.speller.symbols_of(e.text) or ())}
    )
    chosen = [*evidence.passing[:1], next(alike, None)]
    return [evidence.inquiry.record(each.case) for each in chosen if each]


def _printed_only_here(evidence: Evidence) -> tuple[str, Place] | None:
    if not evidence.trace.printers or not evidence.passing:
        return None
    usual = {place for run in _good_runs(evidence) for place in run.outcome.trace.printers}
    place = next((each for each in evidence.trace.printers if each not in usual), None)
    return ("prints a message", place) if place else None


def _caught_only_here(evidence: Evidence) -> tuple[str, Place | None] | None:
    """A parser that backtracks catches its own errors on good input too."""
    rejects = evidence.interface.rejection.raises
    caught = [place for name, place in evidence.trace.raised if name in rejects]
    if not caught or not evidence.accepted or not evidence.passing:
        return None
    if any(run.outcome.trace.raised for run in _good_runs(evidence)):
        return None
    return f"catches its own {rejects[0]}", last(evidence.telling_lines())


def _returned_as_a_value(evidence: Evidence) -> tuple[str, Place] | None:
    rejects = evidence.interface.rejection.raises
    for call in evidence.trace.calls:
        if call.result and values.label_of(values.read(call.result)) in rejects:
            what = f"returns a {rejects[0]} instead of raising it,"
            return what, call.place._replace(line=call.left_at)
    return None


def _made_but_not_raised(evidence: Evidence) -> tuple[str, Place] | None:
    if not evidence.accepted or not evidence.passing:
        return None
    raised = {name for name, _ in evidence.trace.raised}
    for name in (each for each in evidence.interface.rejection.raises if each not in raised):
        makes = re.compile(rf"(return\s+)?{re.escape(name)}\(")
        for place in (e for e in evidence.telling_lines() if makes.match(evidence.source_at(e))):
            if not any(place in run.outcome.trace.lines for run in _good_runs(evidence)):
                return f"makes its {name} without raising it,", place
    return None


def _turned_to_none(evidence: Evidence) -> tuple[str, Place | None] | None:
    if evidence.crashed:
        if not is_about_none(evidence) or more_input_cures(evidence):
            return None
    elif not evidence.passing or not _has_unusual_none(evidence):
        return None
    finished = [call for call in evidence.parsing_calls if "null" in (call.result or "")]
    telling = evidence.telling_lines()
    places = [call.place._replace(line=call.left_at) for call in finished]
    inside = (each for each in telling if places and each.function == places[-1].function)
    place = last(each for each in places if each in telling) or last(inside) or last(places)
    return "returns None or a message in place of a result", place


def _has_unusual_none(evidence: Evidence) -> bool:
    answers = [each.case.expected or "" for each in evidence.passing[:200]]
    actual = evidence.actual
    if evidence.step.task is Task.ACCEPTS:
        return False
    if actual is False or isinstance(actual, str):
        return not any(answer[0] == evidence.outcome.value[0] for answer in answers)
    if None not in values.leaves(actual) or evidence.answered_prefix is not None:
        return False
    # Right trees may hold None too, as for a missing `else`.
    return not any(_fitting_edits(evidence))


def trailing_input(evidence: Evidence) -> Diagnosis | None:
    count = evidence.answered_prefix if evidence.accepted and not evidence.good else None
    if count is None:
        return None
    if not evidence.tokens[count].symbol and _only_the_lexer_stops(evidence, count):
        return None
    # Where most tokens can go on a sentence, only one such as `)` makes a parser stop.
    if not evidence.ignores_token_between(evidence.lexemes[:count], []) and not _has_stopped(
        evidence
    ):
        return None
    return Diagnosis(
        "trailing-input",
        "Input left over is ignored",
        "Your parser reads a whole sentence, then returns without looking at what is left.",
        f"Once {evidence.grammar.start} is parsed, what should the next token be?",
        evidence.tokens[count].position,
        "your parser stopped before this",
        place=evidence.returned_at,
        explains=lambda other: not other.is_good_input and _has_valid_prefix(evidence, other),
    )


def _only_the_lexer_stops(evidence: Evidence, count: int) -> bool:
    """A parser that refuses every token left over does look: it is not given this character."""
    accepted = evidence.accepts_wrong_tokens(evidence.lexemes[:count], [])
    return bool(accepted) and not any(accepted)


def _has_stopped(evidence: Evidence) -> bool:
    """Whether the answer stays the same, whatever else follows."""
    speller = evidence.speller
    longer = (speller.join([evidence.text, each[0], each[0]]) for each in speller.plain.values())
    seen = evidence.inquiry.ask_about(longer)
    return bool(seen) and all(each.outcome[:2] == evidence.outcome[:2] for each in seen)


def _has_valid_prefix(evidence: Evidence, seen: Observation) -> bool:
    error = evidence.examiner.read(seen.text).error
    case = evidence.inquiry.case(seen.text[: error.position].rstrip(" ")) if error else None
    return case is not None and case.expected is not None


def unchecked_token(evidence: Evidence) -> Diagnosis | None:
    if evidence.good or not evidence.accepted:
        return None
    if evidence.step.task is Task.HELPER:
        return _unchecked_by_helper(evidence)
    repair = next(_repairs(evidence), None)
    if repair is None:
        return _last_alternative_assumed(evidence)
    symbols, production, repaired, index = repair
    described = list(map(evidence.grammar.describe, symbols))
    wanted = either(described)
    return Diagnosis(
        "unchecked-token",
        "A required token is not checked",
        f"The grammar requires {wanted} here. Your parser goes on as if it had seen one.",
        f"Look at the token before you move past it, and reject unless it is {wanted}.",
        evidence.error_position,
        f"{wanted} must come here",
        production.owner,
        _line_for(evidence, production, repaired, index),
        cause=symbols[0],
        explains=lambda other: not other.is_good_input and _wants(evidence, other, described[0]),
    )


def _last_alternative_assumed(evidence: Evidence) -> Diagnosis | None:
    """As when whatever is not a number is taken for an opening bracket."""
    lexemes = evidence.lexemes
    for text, index, replaces in _fitting_edits(evidence):
        reading = evidence.examiner.read(text)
        if not replaces or not reading.parse_tree or not reading.tokens:
            continue
        token = reading.tokens[index]
        production = next(e for e in reading.parse_tree.walk() if token in e.children).production
        accepted = evidence.accepts_wrong_tokens(lexemes[:index], lexemes[index + 1 :])
        if production.role is Role.RULE and len(accepted) > 1 and all(accepted):
            wanted = evidence.grammar.describe(token.symbol)
            return Diagnosis(
                "unchecked-token",
                "A required token is not checked",
                f"Your parser takes any token here for {wanted}, if it fits nothing else.",
                f"Look at the token for the last alternative too. If none fits, {evidence.reject}.",
                evidence.tokens[index].position,
                f"this is taken for {wanted}",
                production.owner,
                _line_for(evidence, production, text, index),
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
        found = unchecked_token(Evidence(evidence.inquiry, evidence.inquiry.record(seen[0].case)))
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
    for seen in islice(alike, _PASSING_SEARCHED):
        symbols = list(speller.symbols_of(seen.text) or ())
        if symbols[:count] == start and symbols[count:]:
            endings.setdefault(symbols[count], speller.lexemes(symbols[count:]))
    return list(endings.values())


def _wants(evidence: Evidence, seen: Observation, wanted: str) -> bool:
    error = evidence.examiner.read(seen.text).error
    if isinstance(error, LexError):
        error = evidence.examiner.read(seen.text[: error.position]).error
    return isinstance(error, ParseError) and wanted in error.expected


def _unchecked_by_helper(evidence: Evidence) -> Diagnosis | None:
    kind = evidence.failure.case.kind
    if kind in ("", NO_TOKENS) or not evidence.passing:
        return None
    return Diagnosis(
        "unchecked-token",
        "A required token is not checked",
        f"{evidence.step.name} is asked for {kind!r}, and accepts a token of another kind.",
        f"Compare the first token's kind, and {evidence.reject} if it differs.",
        0,
        f"this is no {kind}",
        place=evidence.returned_at,
    )


def _fitting_edits(evidence: Evidence) -> Iterator[tuple[str, int, bool]]:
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
        marks = {e for e in values.leaves(evidence.actual) if isinstance(e, str)} - {*lexemes}
        for symbol, mark in product(sorted(speller.patterns), sorted(marks)):
            lexeme = speller.plain[symbol][0]
            if evidence.would_be_right_for(
                text := speller.join([*lexemes, lexeme]), (lexeme, mark)
            ):
                yield text, error_index, True


def _repairs(evidence: Evidence) -> Iterator[tuple[list[str], Production, str, int]]:
    """Required tokens which, put in or put right, make the student's answer the right one."""
    lexemes = evidence.lexemes
    for text, index, replaces in _fitting_edits(evidence):
        required = _required_at(evidence, text, index)
        if required and (
            not replaces or evidence.ignores_token_between(lexemes[:index], lexemes[index + 1 :])
        ):
            yield *required, text, index


def _required_at(evidence: Evidence, text: str, index: int) -> tuple[list[str], Production] | None:
    """The tokens that may stand at `index`, if that is not what chooses their production."""
    reading = evidence.examiner.read(text)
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
    analysis = evidence.examiner.oracle.analysis
    can_differ = len(analysis.first[rule]) > 1 or rule in analysis.nullable
    return can_differ and len(evidence.grammar.rules[rule]) > 1


def _line_for(
    evidence: Evidence, production: Production, repaired: str, index: int
) -> Place | None:
    """The first line of `production` that runs once the token before `index` has been read."""
    own = _lines_of(evidence, production, repaired)
    cut = evidence.speller.join(evidence.lexemes[: max(index - 1, 0)])
    later = evidence.lines_beyond(cut, evidence.trace.lines)
    if index and evidence.baseline and evidence.uses(evidence.baseline, production):
        # Then no line is telling, but the function that misses the token before is the one.
        function = _function_that_wants(evidence, cut, evidence.tokens[index - 1])
        own = [line for line in evidence.trace.lines if line.function == function]
    later = [line for line in later if line in own]
    wanted = (evidence.examiner.read(repaired).tokens or [])[index]
    # A line of the lexer names the token too, but it runs before those of the production.
    naming = last(line for line in later if _names(evidence, line, wanted))
    first = next((line for line in later if line.function == own[-1].function), None)
    # A line that names another token looks for an optional part, which may be of any length.
    others = (Token(symbol, each[0], 0) for symbol, each in evidence.speller.plain.items())
    if first and any(_names(evidence, first, each) for each in others):
        first = None
    return naming or first or last(own)


def _function_that_wants(evidence: Evidence, text: str, token: Token) -> str | None:
    """The function that rejects `text` for want of `token`, itself or through a helper."""
    case = evidence.inquiry.case(text)
    stack = evidence.inquiry.record(case).outcome.stack if case else ()
    naming = last(place for place in stack[-2:] if _names(evidence, place, token))
    return naming.function if naming else None


def _names(evidence: Evidence, place: Place, token: Token) -> bool:
    quoted = (mark + name + mark for mark in "'\"" for name in (token.text, token.symbol))
    return any(each in evidence.source_at(place) for each in quoted)


def _lines_of(evidence: Evidence, production: Production, repaired: str) -> list[Place]:
    """The lines that run here, and not on good inputs that are alike but for `production`."""
    others = _productions_in(evidence, repaired) - {production}
    uses = ((e, _productions_in(evidence, e.text)) for e in evidence.passing[:_PASSING_SEARCHED])
    without = [(seen, used) for seen, used in uses if production not in used]
    shared: set[Place] = set()
    for _ in range(_RUNS_COMPARED if without else 0):
        seen, used = max(without, key=lambda pair: len(pair[1] & others))
        if used & others:
            shared.update(evidence.inquiry.record(seen.case).outcome.trace.lines)
            others -= used
    tree = evidence.examiner.read(repaired).parse_tree
    lines = [line for line in evidence.telling_lines() if line not in shared]
    part = next((e for e in (tree.walk() if tree else ()) if e.production is production), None)
    beyond = evidence.lines_beyond(evidence.shortened(repaired, part), lines) if part else []
    return beyond or lines


def _productions_in(evidence: Evidence, text: str) -> set[Production]:
    tree = evidence.examiner.read(text).parse_tree
    return {each.production for each in tree.walk()} if tree else set()
