"""Ranks statements by how much more the failing inputs run them than the passing ones do."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence

from grader.languages.hints import END, Hints
from grader.languages.outcomes import Outcome
from grader.languages.statement import Statement
from grader.languages.syntax import Code

Line = tuple[str, int]

_FOR_A_TABLE = 0.9
_FOR_A_SOUND_STAGE = 0.05
_FOR_THE_LAST_LINES = 1.5
_LAST_LINES = _OUTERMOST = 4
_FOR_A_CRASH = _FOR_AN_END_CHECK = 3
_FOR_THE_RULE_S_FUNCTION = 2
_FOR_A_TOKEN_S_PATTERN = 4
_FOR_A_HELPER = 0.4
_TABLES_DEEP = 3


def lines_of(outcome: Outcome) -> list[Line]:
    return [each[:2] for each in outcome.trace.lines]


def rank(
    code: Code,
    hints: Hints,
    failing: Sequence[Outcome],
    passing: Sequence[Outcome],
    sound: Collection[Line],
) -> dict[Statement, float]:
    """Ochiai's measure, squared. Only what the first failure runs can change its outcome.

    `sound` are the lines of earlier stages, which gave the right answers.
    """
    sites, lexer = code.statements, code.lexer
    at_line = defaultdict[Line, list[Statement]](list)
    for site in sites:
        for line in site.lines:
            at_line[site.file.name, line].append(site)

    def run_by(outcome: Outcome) -> Iterable[Statement]:
        return dict.fromkeys(site for line in lines_of(outcome) for site in at_line[line])

    in_failing = Counter(site for each in failing for site in run_by(each))
    in_passing = Counter(site for each in passing for site in run_by(each))
    first, suspects = failing[0], dict[Statement, float]()
    ran = list(run_by(first))
    shared = code.helpers if passing else ()
    # Lines are in the order in which each last ran, so the outermost functions come first.
    entered = list(dict.fromkeys(e.function for e in ran if e.function not in lexer))
    outermost = (e for e in ran if e.function in entered[:_OUTERMOST])
    exits = {*ran[-_LAST_LINES:], *(e for e in outermost if e.returns)}
    stack = [site for each in first.stack for site in at_line[each[:2]]]
    for site in ran:
        own = in_failing[site]
        suspects[site] = own * own / (len(failing) * (own + in_passing[site]))
        if (site.file.name, site.lines[0]) in sound:
            suspects[site] *= _FOR_A_SOUND_STAGE
        elif first.error and site in stack[-1:]:
            suspects[site] *= _FOR_A_CRASH
        elif site in exits and hints.symbols.get(END) == 1:
            suspects[site] *= _FOR_AN_END_CHECK
        elif site in stack or site in ran[-_LAST_LINES:]:
            suspects[site] *= _FOR_THE_LAST_LINES
        if site.function and hints.is_for_its_rule(site.function.name):
            suspects[site] *= _FOR_THE_RULE_S_FUNCTION
        if site.function in shared and site.function not in lexer and not first.error:
            suspects[site] *= _FOR_A_HELPER
        if hints.is_lexical and lexer:
            is_in_it = site.function in lexer
            suspects[site] = max(suspects[site], 0.4) if is_in_it else suspects[site] / 5
        elif site.function in lexer and not hints.is_good_input:
            suspects[site] /= 2
    for site in ran:
        # A condition answers for what runs only because of it.
        if (head := site.condition) and head in suspects:
            suspects[head] = max(suspects[head], suspects[site])
    suspects |= _tables(code, suspects, hints)
    most = max(suspects.values(), default=1)
    return {site: suspicion / most for site, suspicion in suspects.items()}


def _tables(code: Code, suspects: dict[Statement, float], hints: Hints) -> dict[Statement, float]:
    """A table at the top of a file is as suspect as the lines that read it."""
    tables = {site: site.defines for site in code.statements if not site.function}
    found: dict[Statement, float] = {}
    for _ in range(_TABLES_DEEP):
        reading: dict[str, float] = {}
        for site, suspicion in (suspects | found).items():
            for name in site.names - tables.get(site, set()):
                reading[name] = max(reading.get(name, 0), suspicion * _FOR_A_TABLE)
        for site, names in tables.items():
            if suspicion := max((reading.get(name, 0) for name in names), default=0):
                found[site] = suspicion
    if hints.is_lexical:
        texts = {each.text for each in hints.grammar.tokens}
        for site in found:
            if not texts.isdisjoint(site.words) or code.is_of_the_lexer(site):
                found[site] *= _FOR_A_TOKEN_S_PATTERN
    return found
