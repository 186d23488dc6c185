"""Ranks statements by how much more the failing inputs run them than the passing ones do."""

import ast
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence

from grader.languages.outcomes import Outcome
from grader.languages.python.sites import Site, last_name, text_in
from grader.repair.hints import END, Hints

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
    hints: Hints,
    failing: Sequence[Outcome],
    passing: Sequence[Outcome],
    sound: Collection[Line],
) -> dict[Site, float]:
    """Ochiai's measure, squared. Only what the first failure runs can change its outcome.

    `sound` are the lines of earlier stages, which gave the right answers.
    """
    sites, lexer = hints.words.sites, hints.words.lexer
    at_line = defaultdict[Line, list[Site]](list)
    for site in sites:
        for line in site.lines:
            at_line[site.file.name, line].append(site)

    def run_by(outcome: Outcome) -> Iterable[Site]:
        return dict.fromkeys(site for line in lines_of(outcome) for site in at_line[line])

    in_failing = Counter(site for each in failing for site in run_by(each))
    in_passing = Counter(site for each in passing for site in run_by(each))
    first, suspects = failing[0], dict[Site, float]()
    ran = list(run_by(first))
    shared = hints.words.helpers if passing else set()
    # Lines are in the order in which each last ran, so the outermost functions come first.
    entered = list(dict.fromkeys(e.function for e in ran if e.function not in lexer))
    outermost = (e for e in ran if e.function in entered[:_OUTERMOST])
    exits = {*ran[-_LAST_LINES:], *(e for e in outermost if isinstance(e.node, ast.Return))}
    by_node: dict[ast.AST, Site] = {site.node: site for site in ran}
    stack = [site for each in first.stack for site in at_line[each[:2]]]
    for site in ran:
        own = in_failing[site]
        suspects[site] = own * own / (len(failing) * (own + in_passing[site]))
        if (site.file.name, site.node.lineno) in sound:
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
        elif site.function in lexer and hints.case.expected is None:
            suspects[site] /= 2
    for site in ran:
        # A condition answers for what runs only because of it.
        if not site.index and (head := by_node.get(site.holder)):
            suspects[head] = max(suspects[head], suspects[site])
    suspects |= _tables(sites, suspects, hints)
    most = max(suspects.values(), default=1)
    return {site: suspicion / most for site, suspicion in suspects.items()}


def _tables(sites: Sequence[Site], suspects: dict[Site, float], hints: Hints) -> dict[Site, float]:
    """A table at the top of a file is as suspect as the lines that read it."""
    tables = {site: _defined(site) for site in sites if not site.functions}
    found: dict[Site, float] = {}
    for _ in range(_TABLES_DEEP):
        reading: dict[str, float] = {}
        for site, suspicion in (suspects | found).items():
            for name in site.names - tables.get(site, set()):
                reading[name] = max(reading.get(name, 0), suspicion * _FOR_A_TABLE)
        for site, names in tables.items():
            if suspicion := max((reading.get(name, 0) for name in names), default=0):
                found[site] = suspicion
    makes_tokens = [each for each in found if hints.is_lexical and _holds_tokens(each, hints)]
    return found | {each: _FOR_A_TOKEN_S_PATTERN * found[each] for each in makes_tokens}


def _holds_tokens(site: Site, hints: Hints) -> bool:
    texts = {word for node, _ in site.parts for word in (text_in(node) or "").split()}
    is_spelt_here = any(each.text in texts for each in hints.grammar.tokens)
    return is_spelt_here or hints.words.is_of_the_lexer(site)


def _defined(site: Site) -> set[str]:
    if isinstance(site.node, ast.Assign):
        return set(map(last_name, site.node.targets))
    has_one = isinstance(site.node, ast.AnnAssign | ast.AugAssign)
    return {last_name(site.heads[0])} if has_one else set()
