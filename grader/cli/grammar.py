"""`rdgrade grammar`: analyse or rewrite a grammar."""

import argparse
import sys

from grader import UsageError
from grader.authoring.grammars.bare_grammar import NOTATION_NAMES, Subject, read_subject
from grader.authoring.grammars.rewriting import REWRITES, rewrite
from grader.authoring.grammars.surveying import survey
from grader.cli.main import complain
from grader.report.grammar_text import grammar_data, rewrite_report, survey_report
from grader.report.json_format import as_json
from grader.report.terminal import Terminal
from reference.errors import GrammarError


def declare(parser: argparse.ArgumentParser) -> None:
    meaning = "a bundled assignment's name, a spec or its folder, a grammar file, or - for stdin"
    parser.add_argument("grammar", metavar="GRAMMAR", help=meaning)
    parser.add_argument(
        "--rewrite",
        action="append",
        choices=[*REWRITES, "all"],
        help="print a rewritten grammar instead of the analysis; may be repeated",
    )
    default = "(default: what the spec says, or what the text looks like)"
    parser.add_argument(
        "--notation", choices=NOTATION_NAMES, help=f"in bnf, brackets are tokens {default}"
    )
    parser.add_argument(
        "--symbols",
        choices=["spaced", "characters"],
        help=f"whether aSa is one symbol or three {default}",
    )
    parser.add_argument("--format", choices=["text", "json"], default="text")


def run(options: argparse.Namespace) -> int:
    run_together = options.symbols and options.symbols == "characters"
    subject = read_subject(options.grammar, options.notation, run_together)
    for warning in subject.warnings:
        complain(str(warning))
    try:
        sys.stdout.write(_answer(subject, options))
    except GrammarError as error:
        lines = [f"{subject.source.file}: {error.message}", error.hint]
        raise UsageError("\n  ".join(filter(None, lines))) from None
    return 0


def _answer(subject: Subject, options: argparse.Namespace) -> str:
    terminal = Terminal.of(sys.stdout)
    if not options.rewrite:
        found = survey(subject.reading.grammar)
        if options.format == "json":
            return as_json(grammar_data(subject, found))
        return survey_report(subject, found, terminal)
    rewritten = rewrite(subject, REWRITES if "all" in options.rewrite else options.rewrite)
    if options.format == "json":
        return as_json(grammar_data(subject, rewritten))
    page = rewrite_report(subject, rewritten, terminal)
    grammar = subject.reading.grammar
    names = [*grammar.named_rules, *map(str, grammar.tokens)]
    for name in (each for each in names if each in rewritten.grammar and each not in page):
        complain(f"{name!a} cannot be shown here as it is: take the grammar from --format json")
    return page
