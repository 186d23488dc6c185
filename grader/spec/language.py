"""The keys that define the language: tokens, skip, grammar, python and evaluate."""

import re
from collections.abc import Mapping
from dataclasses import replace

from grader.spec.document import Entry
from grader.spec.precedence_key import with_precedence
from grader.spec.remarks import Remark, SpecError
from reference.analysis.first_follow import Analysis
from reference.errors import GrammarError, LexError, did_you_mean
from reference.evaluator import EvaluationRule, Evaluator, evaluation_rule
from reference.grammar import Grammar, Role, TokenRule
from reference.layout import Layout
from reference.lexer import WHITESPACE, compile_pattern
from reference.notation.reader import ARROWS, read_grammar
from reference.oracle import Oracle
from reference.semantics.expressions import Scope

_NEEDS_LINE_BREAKS = ("the grammar must be text with its line breaks", "write `grammar: |`")


def read_scope(keys: Mapping[str, Entry]) -> Scope:
    if "python" not in keys:
        return Scope()
    with keys["python"].blamed():
        return Scope(keys["python"].text())


def read_language(keys: Mapping[str, Entry], scope: Scope) -> tuple[Oracle, list[Remark]]:
    declared = keys["tokens"].mapping() if "tokens" in keys else {}
    layout = read_layout(keys)
    tokens = read_tokens(declared) + (layout.tokens if layout else [])
    skip = list(map(_skipped, keys["skip"].one_or_more())) if "skip" in keys else [WHITESPACE]
    ebnf = "notation" in keys and keys["notation"].choice(["bnf", "ebnf"]) == "ebnf"
    longest = "ambiguity" in keys and keys["ambiguity"].choice(["refuse", "longest"]) == "longest"
    together = "symbols" in keys and keys["symbols"].choice(["spaced", "characters"]) != "spaced"
    entry = keys["grammar"]
    if entry.style == ">" or not isinstance(entry.content, str):
        raise entry.key_error(*_NEEDS_LINE_BREAKS)
    table = keys["evaluate"].mapping() if "evaluate" in keys else {}
    evaluation = [_evaluation_rule(each, scope) for each in table.values()]
    with entry.blamed():
        reading = read_grammar(entry.text(), tokens, ebnf, run_together=together)
        if entry.style != "|" and any(each.mark in ARROWS for each in reading.warnings):
            raise entry.key_error(*_NEEDS_LINE_BREAKS)
        Analysis(reading.grammar).require_useful_rules(reading.warnings)
        grammar = with_precedence(reading.grammar, keys)
        oracle = Oracle(grammar, skip, scope, evaluation, longest, layout)
    if table:
        _match_rules_to_nodes(oracle, evaluation, keys["evaluate"])
    doubts = [*reading.warnings, *_without_action(reading.grammar)]
    warnings = [entry.source.place(doubt, entry.lines_before) for doubt in doubts]
    used = oracle.analysis.reach[oracle.grammar.start]
    for name in (name for name in declared if name not in used and not _prints_tokens(keys)):
        message = f"no rule uses the token `{name}`"
        warnings.append(entry.source.remark(declared[name].key_line, message, name))
    if "skip" in keys and skip and not any(_is_legal(oracle, each) for each in " \t\n"):
        message = "`skip` takes the place of white space, so a space is now an illegal character"
        hint = r"to allow it, list '/[ \t\n]+/' too"
        warnings.append(entry.source.remark(keys["skip"].key_line, message, "skip", hint))
    return oracle, warnings


def _prints_tokens(keys: Mapping[str, Entry]) -> bool:
    """A course's lexer may know tokens that its parser meets only in a later stage."""
    run = keys["submission"].mapping().get("run")
    return run is not None and isinstance(run.content, dict) and "tokens" in run.content


def read_layout(keys: Mapping[str, Entry]) -> Layout | None:
    if "layout" not in keys:
        return None
    roles = ["newline", "indent", "dedent"]
    own = keys["layout"].mapping([*roles, "brackets"], roles)
    taken = set(keys["tokens"].mapping() if "tokens" in keys else ())
    for entry in (own[role] for role in roles):
        if not (name := entry.text()).isidentifier() or name in taken:
            hint = "`layout` makes this token: give it a name of its own, not listed in `tokens`"
            raise entry.error(f"`{name}` cannot be the name of this token", name, hint)
        taken.add(name)
    newline, indent, dedent = (own[role].text() for role in roles)
    return Layout(newline, indent, dedent, "brackets" not in own or own["brackets"].truth())


def _skipped(entry: Entry) -> TokenRule:
    if not isinstance(entry.content, dict):
        return _token_rule("", entry)
    if len(keys := entry.mapping(["nested", "examples_only"])) != 1:
        raise entry.error("this has either `nested` or `examples_only`")
    if "examples_only" in keys:
        return replace(_token_rule("", keys["examples_only"]), examples_only=True)
    marks = [each.text() for each in keys["nested"].sequence()]
    if len(marks) != 2 or marks[0] == marks[1]:
        hint = 'as in {nested: ["(*", "*)"]}'
        raise keys["nested"].key_error("`nested` lists an opener and another closer", hint)
    return TokenRule("", marks[0], closer=marks[1])


def _is_legal(oracle: Oracle, text: str) -> bool:
    try:
        oracle.tokenize(text)
    except LexError:
        return False
    return True


def read_tokens(declared: Mapping[str, Entry]) -> list[TokenRule]:
    tokens: dict[tuple[str, bool], TokenRule] = {}
    for name, entry in declared.items():
        if not re.fullmatch(r"[^\W\d][\w' -]*", name):
            hint = "the name comes first, as in `ADD: '+'`"
            raise entry.key_error(f"`{name}` cannot be a token's name", hint)
        token = _token_rule(name, entry)
        if token.is_pattern and any(each.match("") for each in compile_pattern(token.text)):
            hint = "a token has at least one character: did you mean + for *?"
            raise entry.error(f"the pattern of `{name}` matches the empty text", entry.text(), hint)
        if (twin := tokens.setdefault((token.text, token.is_pattern), token)) is not token:
            raise entry.key_error(f"`{name}` is the same token as `{twin.name}`")
    return list(tokens.values())


def _token_rule(name: str, entry: Entry) -> TokenRule:
    text = entry.text()
    if len(text) > 2 and text[0] == text[-1] == "/":
        with entry.blamed():
            compile_pattern(text[1:-1])
        if text[1] == "^" or (name and re.search(r"(?<![\\\[])\$/$", text)):
            hint = "a pattern is tried wherever a token may start: remove the ^ and the $"
            raise entry.error("this pattern is anchored to an end of the whole input", text, hint)
        if posix := re.search(r"\[:[a-z]{5,6}:\]", text):
            hint = "list the characters, as in [0-9] or [A-Za-z]"
            raise entry.error("Python's patterns have no POSIX classes", posix[0], hint)
        return TokenRule(name, text[1:-1], is_pattern=True)
    if flagged := re.fullmatch(r"/(.{2,})/([imsx]+)", text):
        hint = f"did you mean `/(?{flagged[2]}){flagged[1]}/`?"
        raise entry.error("a pattern's flags stand inside its slashes", text, hint)
    if len(text) > 2 and text[0] == "/" and not entry.style and re.search(r"[\w\[\\]", text):
        hint = "end it with a slash, and put it in single quotes if it holds ` #`"
        raise entry.error("this pattern has no closing slash", text, hint)
    if re.search(r"\[.+\]|\\[dws]", text) or (not entry.style and text in (r"\n", r"\t")):
        raw = re.fullmatch(r"r(['\"])(.+)\1", text)
        hint = f"did you mean `/{raw[2] if raw else text}/`?"
        raise entry.error(
            "this looks like a pattern, but without slashes it is literal", text, hint
        )
    return TokenRule(name, text)


def read_show(keys: Mapping[str, Entry], oracle: Oracle, scope: Scope) -> Evaluator:
    table = dict(keys["show"].mapping()) if "show" in keys else {}
    rest = table.pop("any", None)
    rules = [_evaluation_rule(each, scope) for each in table.values()]
    if rules:
        _match_rules_to_nodes(oracle, rules, keys["show"])
    otherwise = _evaluation_rule(replace(rest, key="any(label, children)"), scope) if rest else None
    return Evaluator(rules, otherwise)


def _evaluation_rule(entry: Entry, scope: Scope) -> EvaluationRule:
    with entry.blamed():
        return evaluation_rule(entry.key, entry.text(), scope, entry.key_line)


def _match_rules_to_nodes(oracle: Oracle, rules: list[EvaluationRule], table: Entry) -> None:
    """Refuse rules for nodes that nothing builds. The suite finds nodes that have no rule."""
    grammar, shapes = oracle.grammar, oracle.actions.shapes
    # Labels can also be computed, so only a label that is written nowhere is surely a slip.
    words = re.findall(r"\w+", table.source.text)
    for rule in rules:
        sizes = shapes.get(rule.label)
        if sizes and not any(rule.takes(size) for size in sizes):
            message = (
                f"`{rule.label}` is built with {min(sizes)} children, "
                f"but evaluated with {len(rule.parameters)}"
            )
            raise table.source.error(rule.line, message, rule.label)
        if not sizes and words.count(rule.label) == 1:
            hint = did_you_mean(rule.label, [*shapes, *grammar.named_rules])
            message = f"no action builds a node `{rule.label}`"
            raise SpecError(table.source.remark(rule.line, message, rule.label, hint))


def _without_action(grammar: Grammar) -> list[GrammarError]:
    return [
        GrammarError(
            f"`{each}` has no action, so it builds a node `{each.head}` of all its symbols",
            each.line,
            each.written,
            "add `=> ...` to build something else",
        )
        for each in grammar.productions
        if each.role is Role.RULE and each.action is None and len(each.body) > 1
        if grammar.has_actions
    ]
