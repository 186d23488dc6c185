"""Writes a commented spec around a grammar that came with nothing else."""

import json
import re
import textwrap
from dataclasses import dataclass

from grader.authoring.notations.spec_text import Translation
from grader.authoring.usual_tokens import GuessedToken, guess_tokens
from reference.errors import GrammarError
from reference.grammar import Grammar, TokenRule
from reference.notation.reader import read_grammar
from reference.notation.style_guessing import Guess

_OWN_WORK = """\
  # "Write it yourself": modules and built-ins that may not be used, and a function for each rule.
  # forbid: [eval, exec, ast, lark, ply, pyparsing]
  # functions: parse_{rule}
"""


@dataclass(frozen=True)
class SpecDraft:
    name: str
    grammar: str
    tokens: list[GuessedToken]
    ebnf: bool
    run_together: bool
    has_lexer: bool
    translation: Translation | None = None


def draft(name: str, guess: Guess, translation: Translation | None = None) -> SpecDraft:
    if translation:
        own = [*map(GuessedToken, translation.tokens), *guess_tokens(guess, translation.tokens)]
        return SpecDraft(name, guess.text, own, True, False, True, translation)
    tokens, grammar = guess_tokens(guess), guess.reading.grammar
    is_respelt = guess.parentheses_are_tokens or guess.parted
    try:
        rules = [each.rule for each in tokens]
        again = read_grammar(guess.text, rules, guess.ebnf, guess.run_together).grammar
        keeps_text = _outline(again) == _outline(grammar) and not is_respelt
    except GrammarError:
        keeps_text = False
    are_characters = not tokens and all(len(each.text) == 1 for each in grammar.tokens)
    return SpecDraft(
        name,
        guess.text if keeps_text else guess.spelt_out,
        tokens,
        guess.ebnf,
        guess.run_together and keeps_text,
        not (guess.run_together and are_characters),
    )


def _outline(grammar: Grammar) -> list[tuple[str, list[str]]]:
    """What is the same however its tokens are declared."""
    rules = grammar.rules
    return [(e.head, [s if s in rules else "" for s in e.body]) for e in grammar.productions]


def spec_text(draft: SpecDraft, is_ambiguous: bool = False, example: str | None = None) -> str:
    sections = [
        f"format: 1\nname: {scalar(draft.name)}\n",
        _tokens(draft),
        _grammar(draft, is_ambiguous),
        _submission(draft),
        _examples(example),
        "# Points by check or skill, which `rdgrade audit` lists. By default they make 100.\n"
        "# rubric:\n"
        + "#   tokens: 15\n#   rejects bad characters: 5\n" * draft.has_lexer
        + f"#   tree: {50 if draft.has_lexer else 60}\n"
        + f"#   rejects bad input: {30 if draft.has_lexer else 40}\n",
    ]
    return "\n".join(sections)


def scalar(text: str) -> str:
    """`text` as YAML."""
    if re.fullmatch(r"[A-Za-z][\w-]*( [\w-]+)*", text) and not re.fullmatch(
        "(?i)y|n|yes|no|on|off|true|false|null", text
    ):
        return text
    return "'" + text.replace("'", "''") + "'" if text.isprintable() else json.dumps(text)


def _tokens(draft: SpecDraft) -> str:
    if not draft.has_lexer:
        return "# Each character is a token, and nothing may stand between two.\nskip: []\n"
    lines = ["# Named tokens: /a regular expression/, or literal text. Other symbols are literals."]
    lines += ["tokens:"] if draft.tokens else ["# tokens:", "#   NUM: /[0-9]+/"]
    for token in draft.tokens:
        rule = token.rule
        note = "  # TODO: say what this is" if token.is_placeholder else ""
        written = scalar(f"/{rule.text}/" if rule.is_pattern else rule.text)
        lines.append(f"  {scalar(rule.name)}: {written}{note}")
    has_newline = "\\n" in draft.grammar or any(each.rule.text == "\n" for each in draft.tokens)
    skip = r"/[ \t]+/" if has_newline else r"/[ \t\n]+/"
    if draft.translation and draft.translation.skip is not None:
        skip = f"[{', '.join(map(_skipped, draft.translation.skip))}]"
    elif draft.translation and draft.translation.notation != "yacc":
        return "\n".join(
            [*lines, "# Without `skip`, spacing is not tested.", f"# skip: {skip}", ""]
        )
    return "\n".join([*lines, "# What may stand between tokens.", f"skip: {skip}", ""])


def _skipped(rule: TokenRule) -> str:
    if rule.closer:
        return f"{{nested: [{scalar(rule.text)}, {scalar(rule.closer)}]}}"
    return scalar(f"/{rule.text}/" if rule.is_pattern else rule.text)


def _grammar(draft: SpecDraft, is_ambiguous: bool) -> str:
    text = ""
    if table := draft.translation and draft.translation.table:
        text += "# The loosest level comes first.\nprecedence:\n"
        text += "".join(f"  - {e.grouping}: [{', '.join(map(scalar, e.names))}]\n" for e in table)
    if draft.ebnf:
        text += "# { } repeats, [ ] is optional and ( ) groups. Quote a bracket that is a token.\n"
        text += "notation: ebnf\n"
    if draft.run_together:
        text += "# aSa is three symbols.\nsymbols: characters\n"
    if is_ambiguous:
        text += (
            "# TODO: the grammar is ambiguous. Rewrite it, or keep this, which suits a dangling\n"
        )
        text += "# else: each symbol, from the left, takes as much input as it can.\n"
        text += "ambiguity: longest\n"
    # The 2 lets the first line be indented further than the others.
    rules = textwrap.dedent(draft.grammar.expandtabs(4)).strip("\n")
    header = "grammar: |2" if rules[:1].isspace() else "grammar: |"
    return (
        f"{text}# The first rule is the start. With no actions, students build the parse tree.\n"
        "# For an AST, end alternatives with actions, as in  E -> E + T  => Add($1, $3)\n"
        f"{header}\n" + "".join(f"  {line}".rstrip() + "\n" for line in rules.split("\n"))
    )


def _submission(draft: SpecDraft) -> str:
    stages = "  tree: parse(text)\n"
    if draft.has_lexer:
        stages = (
            "  # How a token looks. With this, a parser is tested even where its lexer is wrong.\n"
            "  token: (kind, text)\n  tokens: tokenize(text)\n  tree: parse(tokens)\n"
        )
    return (
        "# What the student writes. Each stage is Python, run in the student's file.\n"
        "submission:\n  file: parser.py\n"
        "  # The exception that rejects bad input. Any other is a crash.\n"
        f"  rejects: ParseError\n{stages}"
        "  # For a recogniser, put this in place of `tree`:\n  # accepts: recognize(text)\n"
        + _OWN_WORK
    )


def _examples(example: str | None) -> str:
    if example is None:
        return ""
    return (
        "# Inputs of your own, beside the generated ones. A stated answer checks the grammar.\n"
        f"examples:\n  - input: {scalar(example)}\n    accepts: true\n"
    )
