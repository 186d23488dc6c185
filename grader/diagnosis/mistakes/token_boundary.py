"""Tokens that are split or joined wrongly, whether or not the lexer is a stage of its own."""

from itertools import combinations, pairwise

from grader.diagnosis.evidence import Diagnosis, Evidence
from grader.diagnosis.prober import Observation
from grader.judge.comparing import is_acceptance
from grader.languages.outcomes import ErrorKind, Status
from grader.spec.model import Task
from grader.values import plain
from grader.values.runs import read_run
from reference.errors import LexError
from reference.lexer import Token

_COMPREHENSIONS = ("<listcomp>", "<setcomp>", "<dictcomp>", "<genexpr>")


def token_boundary(evidence: Evidence) -> Diagnosis | None:
    if not evidence.lexes or evidence.outcome.status is Status.HUNG:
        return None
    if evidence.step.task is Task.TOKENS and evidence.good and evidence.accepted:
        found = _split_differently(evidence)
    else:
        found = (
            joined_across_a_space(evidence)
            or _needs_a_space(evidence)
            or _lexeme_is_cut(evidence)
            or _swallows_its_twin(evidence)
            or takes_in_a_stray(evidence)
            or _converts_a_stretch(evidence)
        )
    if not found:
        return None
    token, message = found
    return Diagnosis(
        "token-boundary",
        message,
        "A token is the longest text that fits, and it ends at a space. Where does yours end?",
        token.position,
        f"the token here is {token.text!r}",
        explains=lambda other: _is_lexical(evidence, other),
    )


def _is_lexical(evidence: Evidence, seen: Observation) -> bool:
    """Whether the input has unusual lexemes or spacing, or the same pair of like tokens."""
    if evidence.prober.is_of_programs and seen.is_good_input:
        # Nearly every program has names of its own choosing.
        return seen.outcome.status is Status.REJECTED
    symbols = evidence.speller.symbols_of(seen.text)
    if symbols is None:
        return evidence.speller.symbols_of("".join(seen.text.split())) is not None
    own = [token.symbol for token in evidence.tokens if token.symbol in evidence.speller.patterns]
    has_twins = evidence.good and any(min(own.count(e), symbols.count(e)) > 1 for e in own)
    return has_twins or evidence.speller.spell(symbols) != seen.text


def _split_differently(evidence: Evidence) -> tuple[Token, str] | None:
    if plain.tag_of(evidence.actual) != "list" or not evidence.tokens or not evidence.passing:
        return None
    given, wanted = plain.items_of(evidence.actual), plain.items_of(evidence.expected)
    tight = "".join(evidence.lexemes)
    has_format = bool(evidence.interface.token_format)
    kept_as_text = plain.leaves(evidence.expected) if has_format else []
    for index, token in enumerate(evidence.tokens):
        leaves = plain.leaves(given[index]) if index < len(given) else []
        # Where the text is kept as text, a number beside it is a line or a position.
        is_text = token.text in kept_as_text
        own = {str(leaf) for leaf in leaves if isinstance(leaf, str) or not is_text}
        offset = len("".join(evidence.lexemes[:index]))
        if keyword := _keyword_at_its_start(evidence, token, own):
            return token, f"{token.text!r} only starts with {keyword!r}, but is taken for it."
        for text in sorted(own - {"", token.text}) if token.text not in own else ():
            if token.text.startswith(text):
                return token, f"{token.text!r} is one token, but your lexer ends it after {text!r}."
            if tight.startswith(text.replace(" ", ""), offset):
                return token, _runs_on(token, text)
    # Some tokens carry no text, and then only their number shows a split.
    longer = [token for token in evidence.tokens if len(token.text) > 1]
    if longer and len(given) > len(wanted) + (not has_format):
        return longer[0], f"{longer[0].text!r} is one token, but your lexer makes several of it."
    return None


def _keyword_at_its_start(evidence: Evidence, token: Token, given: set[str]) -> str | None:
    """The keyword whose kind the student gives to the whole of a longer name."""
    if token.text not in given or token.symbol not in evidence.speller.patterns:
        return None
    for rule in evidence.grammar.tokens:
        is_start = not rule.is_pattern and token.text.startswith(rule.text)
        if is_start and (rule.name or rule.text) in given - {token.text}:
            return rule.text
    return None


def joined_across_a_space(evidence: Evidence) -> tuple[Token, str] | None:
    tokens, text = evidence.tokens, evidence.text
    for left, right in pairwise(tokens if evidence.accepted else ()):
        joined = text[: left.position + len(left.text)] + text[right.position :]
        merges = len(evidence.speller.symbols_of(joined) or tokens) < len(tokens)
        if (
            merges
            and evidence.would_be_right_for(joined)
            and _ignores_spaces(evidence, left, joined)
        ):
            return left, f"{left.text!r} and {right.text!r} stand apart, but are read as one."
    return None


def _ignores_spaces(evidence: Evidence, token: Token, joined: str) -> bool:
    """A mere yes to `var a` does not show that it was read as `vara`. A yes to `v ara` does."""
    if evidence.step.runs and read_run(evidence.outcome.value).failed:
        return False
    if evidence.step.runs and evidence.outcome.value in ("null", '""'):
        if len(token.text) == 1:
            return False
    elif evidence.step.task is not Task.ACCEPTS or len(token.text) == 1:
        return True
    cut = token.position + 1
    seen = evidence.prober.ask_about([f"{joined[:cut]} {joined[cut:]}"])
    return all(is_acceptance(evidence.step, each.outcome) for each in seen)


def _swallows_its_twin(evidence: Evidence) -> tuple[Token, str] | None:
    """A greedy pattern reads from the first string's quote to the last one's."""
    patterns = [each for each in evidence.tokens if each.symbol in evidence.speller.patterns]
    for first, second in combinations(patterns[:6], 2):
        end = second.position + len(second.text)
        stretch = evidence.text[first.position : end]
        # The rest of the input is passed around for other reasons.
        if (
            first.symbol == second.symbol
            and end < len(evidence.text)
            and stretch in _texts_handled(evidence)
        ):
            return first, _runs_on(first, stretch)
    return None


def _converts_a_stretch(evidence: Evidence) -> tuple[Token, str] | None:
    """A pattern that matches too much hands `float` two numbers at once."""
    is_conversion = evidence.outcome.error_kind is ErrorKind.BAD_VALUE
    for first, second in combinations(evidence.tokens[:12] if is_conversion else (), 2):
        stretch = evidence.text[first.position : second.position + len(second.text)]
        quoted = any(f"{mark}{stretch}{mark}" in evidence.outcome.message for mark in "'\"")
        if quoted and first.symbol in evidence.speller.patterns and evidence.passing:
            return first, _runs_on(first, stretch)
    return None


def _runs_on(token: Token, made: str) -> str:
    return f"Your lexer runs on past the token {token.text!r}, and makes {made!r}."


def takes_in_a_stray(evidence: Evidence) -> tuple[Token, str] | None:
    """The point of `1.` belongs in other numbers, and is refused where it stands alone."""
    error, text, speller = evidence.reading.error, evidence.text, evidence.speller
    if not evidence.accepted or not isinstance(error, LexError):
        return None
    at = error.position
    for token in evidence.tokens:
        is_before = token.position + len(token.text) == at
        if not (is_before or token.position == at + 1) or token.symbol not in speller.patterns:
            continue
        lexemes = (e for e, _ in speller.variations[token.symbol] if error.found in e)
        if not token.text.isalnum() or not any(speller.is_lexeme(e, token.symbol) for e in lexemes):
            continue
        if _is_right_on(evidence, f"{text[:at]} {error.found} {text[at + 1 :]}".strip(" ")):
            whole = token.text + error.found if is_before else error.found + token.text
            return token, f"{whole!r} is no {token.symbol}, but your lexer takes it for one."
    return None


def _needs_a_space(evidence: Evidence) -> tuple[Token, str] | None:
    text = evidence.text
    for left, right in pairwise(evidence.reading.tokens or ()):
        end = left.position + len(left.text)
        if end == right.position and _is_right_on(
            evidence, evidence.speller.join([text[:end], text[end:]])
        ):
            return right, f"{left.text!r} and {right.text!r} are two tokens, even without a space."
    return None


def _is_right_on(evidence: Evidence, text: str) -> bool:
    return text != evidence.text and any(e.right for e in evidence.prober.ask_about([text]))


def _lexeme_is_cut(evidence: Evidence) -> tuple[Token, str] | None:
    text, speller = evidence.text, evidence.speller
    for token in evidence.tokens if evidence.good else ():
        before, after = text[: token.position], text[token.position + len(token.text) :]
        is_pattern = evidence.grammar.terminals[token.symbol].is_pattern
        starts = [token.text[:n] for n in range(1, len(token.text))]
        if is_pattern or token.text.isalpha():
            # A lexer that knows no escapes ends "a\"b" at its second quote.
            quote = token.text[0] if token.text[0] == token.text[-1] in "\"'" else None
            starts = [e for e in starts if speller.symbols_of(e) or e[1:][-1:] == quote]
        # A crash that quotes all of the token shows that it was read whole.
        if not starts or (evidence.crashed and repr(token.text) in evidence.outcome.message):
            continue
        splits = (f"{before}{start} {token.text[len(start) :]}{after}" for start in starts)
        if evidence.accepted and any(map(evidence.would_be_right_for, splits)):
            is_cut = True
        elif is_pattern:
            cut_short = any(evidence.would_be_right_for(before + start) for start in starts)
            plain_works = _is_right_on(evidence, before + speller.plain[token.symbol][0] + after)
            if plain_works and not evidence.accepted:
                return (
                    token,
                    f"{token.text!r} is one token. Your code takes a simpler one, not this.",
                )
            is_cut = plain_works and cut_short
        else:
            seen = _texts_handled(evidence)
            is_cut = token.text not in seen and (
                not seen.isdisjoint(starts) or _fails_as_if_split(evidence, token, starts)
            )
        if is_cut:
            return token, f"{token.text!r} is one token, but your code reads only its start as one."
    return None


def _fails_as_if_split(evidence: Evidence, token: Token, starts: list[str]) -> bool:
    """Whether code that knows of `<=` gives up on it just as it does on `< =`."""
    submission, text = evidence.prober.judge.harness.submission, evidence.text
    is_known = any(token.text in line for line in submission.source_lines(submission.main))
    if not is_known or token.text.isalpha() or any(token.text in e.text for e in evidence.passing):
        return False
    for start in filter(evidence.speller.symbols_of, starts):
        cut = token.position + len(start)
        split = f"{text[:cut]} {text[cut:]}"
        case = evidence.prober.case(split)
        error = evidence.answer_key.read(split).error if case else None
        # Where `<` may not stand either, the two fail alike however they are split.
        if case and error and error.position > token.position and evidence.trace.raised:
            own, other = evidence.outcome, evidence.prober.record(case).outcome
            same_end = (own.stack, own.trace.raised) == (other.stack, other.trace.raised)
            if same_end and set(own.trace.lines) <= set(other.trace.lines):
                return True
    return False


def _texts_handled(evidence: Evidence) -> set[object]:
    """The texts that the student's functions return, keep in globals, or pass on in containers."""
    # A comprehension, which is a call before Python 3.12, may list candidates that then lose.
    calls = [each for each in evidence.trace.calls if each.place.function not in _COMPREHENSIONS]
    passed = {value for call in calls for _, value in call.given if value and value[0] in "[{"}
    written = {*passed, *evidence.trace.changed, *(call.result for call in calls if call.result)}
    return {leaf for each in written for leaf in plain.leaves(plain.read(each))}
