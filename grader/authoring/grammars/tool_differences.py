"""Looks for inputs that a translated grammar reads otherwise than Bison or Lark does."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice, product, takewhile, zip_longest

from lark import Lark, Tree
from lark.exceptions import LarkError

from grader.authoring.notations.spec_text import Translation, translated
from grader.authoring.notations.yacc import Yacc
from grader.suite.patterns import Pattern, plainness
from grader.suite.sentences import Sentences, interleave
from reference.analysis.first_follow import Analysis
from reference.errors import GrammarError, InputError
from reference.grammar import Grammar, Sentence
from reference.lexer import Lexer, Token
from reference.notation.reader import read_grammar
from reference.parser import Parser
from reference.parsing.forest import any_tree, longest_tree
from reference.parsing.lalr import Lalr
from reference.rewriting.draft import reachable_part, without_endless
from reference.trees import concrete_tree

_MOST_SENTENCES = 3000
_LONGEST_IN_FULL = 12
_MOST_TEXTS = 3000
_MOST_LEXEMES = 4
_MOST_WARNINGS = 3
_RULE_PRIORITY = r"(?m)^[ \t]*[?!_]*[a-z]\w*\s*\.\s*[-+]?\d"
_NOT_LALR = r"(?m)^%(?:glr-parser|define\s+lr\.type\W+(?:ielr|canonical))"


def differences(source: str, translation: Translation, grammar: Grammar) -> list[GrammarError]:
    """Warnings, each with an input. `grammar` is the translation with its levels."""
    useful = reachable_part(without_endless(grammar.as_written), [grammar.start])
    if not useful.productions or re.search(_NOT_LALR, source):
        return []
    own = Sentences(Analysis(useful))
    short = takewhile(lambda each: len(each.focus) <= _LONGEST_IN_FULL, own.shortest_first())
    streams = own.productions(), own.children(), own.siblings(), short
    made = (each.sentence for each in islice(interleave(streams), _MOST_SENTENCES))
    sentences, analysis = sorted(dict.fromkeys(made), key=len), Analysis(grammar)
    parser = Parser(analysis, any_tree if analysis.self_deriving else longest_tree)
    if translation.notation == "yacc":
        return list(islice(_from_bison(source, parser, sentences), 1))
    return list(islice(_from_lark(source, translation, parser, sentences), _MOST_WARNINGS))


def _from_bison(source: str, parser: Parser, sentences: list[Sentence]) -> Iterator[GrammarError]:
    """Bison settles every conflict by one token of lookahead, even if the input then fails."""
    declared, terminals = translated("yacc", Yacc(source).as_declared()), parser.grammar.terminals
    named = [token for token in terminals.values() if token.name]
    grammar = read_grammar(declared.text, named, ebnf=True).grammar
    bison = Lalr(Analysis(grammar), declared.table)
    for sentence in sentences:
        tokens = [Token(symbol, str(terminals[symbol]), 0) for symbol in sentence]
        ours, theirs = None, bison.parse(sentence)
        with suppress(InputError):
            ours = concrete_tree(parser.parse(tokens, 0))
        if str(ours) != str(theirs):
            text = " ".join(token.text for token in tokens)
            message = f"Bison reads `{text}` otherwise, by how it settles a conflict"
            hint = f"Bison: {theirs or 'refused'}\n  here:  {ours or 'refused'}"
            yield GrammarError(message, declared.origins[0], hint=hint)


def _from_lark(
    source: str, translation: Translation, parser: Parser, sentences: list[Sentence]
) -> Iterator[GrammarError]:
    """Lark's lexers try only the tokens that fit where they are. One input for each pattern."""
    grammar, larks = parser.grammar, {}
    lexer = Lexer(grammar.tokens, translation.skip or ())
    # Priorities settle conflicts between rules, after which LALR may reduce for ever.
    for name in ("earley",) if re.search(_RULE_PRIORITY, source) else ("earley", "lalr"):
        with suppress(LarkError):
            larks[name] = Lark(source, parser=name, start=grammar.start, keep_all_tokens=True)
    lines = {token.symbol: line for token, line in translation.tokens.items() if token.is_pattern}
    blamed = set()
    for text, sentence in islice(_texts(grammar, lexer, sentences), _MOST_TEXTS):
        ours, tokens = None, []
        with suppress(InputError):
            parser.parse(tokens := lexer.tokenize(text), len(text))
            ours = [token.text for token in tokens]
        pairs = zip_longest((token.symbol for token in tokens), sentence)
        confused = next((pair for pair in pairs if pair[0] != pair[1]), ())
        culprit = next((symbol for symbol in confused if symbol in lines), "")
        for name, lark in larks.items():
            # Earley is slow, and takes any sentence whose tokens are in no doubt.
            if culprit in blamed or (name == "earley" and not confused):
                continue
            if (theirs := _tokens_by(lark, text)) != ours:
                blamed.add(culprit)
                message = f"Lark's {name} parser reads `{text}` otherwise".replace("\n", "\\n")
                hint = f"Lark: {theirs or 'refused'}\n  here: {ours or 'refused'}"
                if confused:
                    hint += "\n  Here the longest token wins, whatever the parser expects."
                yield GrammarError(message, lines.get(culprit, translation.origins[0]), hint=hint)


def _tokens_by(lark: Lark, text: str) -> list[str] | None:
    try:
        return list(map(str, Tree[object]("", [lark.parse(text)]).scan_values(bool)))
    except LarkError:
        return None


def _texts(
    grammar: Grammar, lexer: Lexer, sentences: list[Sentence]
) -> Iterator[tuple[str, Sentence]]:
    """Each token after each two others, apart and touching, and spelt as any it resembles."""
    lexemes, gap, seen = _lexemes(grammar), "", set()
    with suppress(InputError):
        gap = "" if lexer.tokenize(" ") else " "
    for sentence in sentences:
        words = [lexemes[symbol][0] for symbol in sentence]
        for at, symbol in enumerate(sentence):
            if (context := sentence[max(at - 2, 0) : at + 1]) not in seen:
                seen.add(context)
                for lexeme, between in product(lexemes[symbol], dict.fromkeys((gap, ""))):
                    after = gap.join([lexeme, *words[at + 1 :]])
                    yield (gap.join(words[:at]) + between + after).strip(" "), sentence


def _lexemes(grammar: Grammar) -> dict[str, list[str]]:
    """For a pattern: its plainest text, one with each set of signs, and other tokens' texts."""
    patterns = {token.symbol: token.text for token in grammar.tokens if token.is_pattern}
    lexemes = {token.symbol: [token.text] for token in grammar.tokens}
    for symbol, pattern in patterns.items():
        by_signs: dict[str, str] = {}
        for text in sorted((text for text, _ in Pattern(pattern).variations()), key=plainness):
            if re.fullmatch(pattern, text):
                by_signs.setdefault(re.sub(r"\w", "", text), text)
        lexemes[symbol] = list(by_signs.values())[:_MOST_LEXEMES] or [""]
    plainest = dict.fromkeys(own[0] for own in lexemes.values())
    for symbol, pattern in patterns.items():
        lexemes[symbol] += (
            e for e in plainest if e not in lexemes[symbol] and re.fullmatch(pattern, e)
        )
    return lexemes
