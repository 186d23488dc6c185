"""Short ways to make an oracle in a test."""

from reference.grammar import TokenRule
from reference.notation import read_grammar
from reference.oracle import Oracle


def oracle(grammar, ebnf=False, longest=False, **tokens):
    rules = [
        TokenRule(name, text[1:-1], is_pattern=True)
        if len(text) > 2 and text[0] == text[-1] == "/"
        else TokenRule(name, text)
        for name, text in tokens.items()
    ]
    return Oracle(read_grammar(grammar, rules, ebnf).grammar, prefer_longest=longest)


def tree(grammar, text, **options):
    return str(oracle(grammar, **options).parse(text))
