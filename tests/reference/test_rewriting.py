"""Each rewrite keeps the language and reaches its aim, on random grammars."""

import random

import pytest

from reference.analysis.first_follow import Analysis
from reference.errors import GrammarError
from reference.grammar import Grammar, Production, TokenRule
from reference.notation.reader import Style, read_grammar
from reference.notation.style_guessing import guess_grammar
from reference.rewriting.bnf import to_bnf
from reference.rewriting.factoring import left_factor
from reference.rewriting.left_recursion_removal import remove_left_recursion
from reference.rewriting.writing import write_grammar
from tests.grammars import random_grammar, sentences

GRAMMARS = [random_grammar(seed) for seed in range(400)]


def language(grammar):
    return sentences(grammar, 4)[grammar.start]


def pasted_back(grammar):
    return guess_grammar(write_grammar(grammar, Style())).reading.grammar


def is_left_recursive(grammar):
    return any(Analysis(grammar).left_cycles.values())


def is_factored(grammar):
    return all(len({e.body[:1] for e in rule}) == len(rule) for rule in grammar.rules.values())


def test_removing_left_recursion():
    changed = 0
    for grammar in filter(is_left_recursive, GRAMMARS):
        if grammar.start not in Analysis(grammar).shortest:
            with pytest.raises(GrammarError, match="derives no sentence"):
                remove_left_recursion(grammar)
            continue
        result = pasted_back(remove_left_recursion(grammar))
        assert not is_left_recursive(result), grammar
        assert language(result) == language(grammar), grammar
        assert not is_left_recursive(left_factor(result)), grammar
        changed += 1
    assert changed > 200


def test_left_factoring():
    unfactored = [each for each in GRAMMARS if not is_factored(each)]
    assert len(unfactored) > 200
    for grammar in unfactored:
        result = pasted_back(left_factor(grammar))
        assert is_factored(result), grammar
        assert language(result) == language(grammar), grammar


def random_ebnf(rng, depth=0):
    def item():
        if depth == 2 or rng.random() < 0.6:
            return rng.choice("aabbsp") + rng.choice(["", "", "", "*", "+", "?"])
        shape = rng.choice(["( {} )", "[ {} ]", "{{ {} }}", "( {} )+", "( {} )*"])
        return shape.format(random_ebnf(rng, depth + 1))

    sizes = rng.choices([0, 1, 1, 1, 2, 2, 3], k=rng.randint(1, 2))
    return " | ".join(" ".join(item() for _ in range(size)) or "ε" for size in sizes)


def test_ebnf_to_bnf():
    rng = random.Random(0)
    for _ in range(150):
        grammar = read_grammar(f"s = {random_ebnf(rng)}\np = {random_ebnf(rng)}", ebnf=True).grammar
        result = pasted_back(to_bnf(grammar)[0])
        assert not result.brackets
        assert language(result) == language(grammar), grammar


def test_rules_on_no_cycle_are_left_alone():
    grammar = read_grammar("S -> A S | B\nA -> A a | B b\nB -> c | ε").grammar
    assert write_grammar(remove_left_recursion(grammar), Style()).splitlines() == [
        "S -> A S | B",
        "A -> B b A'",
        "A' -> a A' | ε",
        "B -> c | ε",
    ]


def test_new_names_avoid_rules_and_tokens():
    grammar = read_grammar("""A -> A A' | "A''" | A3\nA' -> a""").grammar
    assert list(remove_left_recursion(grammar).rules) == ["A", "A4", "A'"]


def test_an_exponential_result_is_refused():
    rules = [f"r{n} -> r{n - 1} a | r{n - 1} b" for n in range(1, 40)]
    with pytest.raises(GrammarError, match="over 2,000 alternatives"):
        remove_left_recursion(read_grammar("\n".join(["r0 -> r39 c | d", *rules])).grammar)


def test_nested_repetitions_stay_small():
    grammar = read_grammar("S -> " + "(a " * 29 + ")+" * 29, ebnf=True).grammar
    assert len(to_bnf(grammar)[0].productions) == 59


@pytest.mark.parametrize("ebnf", [False, True])
def test_any_literal_can_be_pasted_back(ebnf):
    texts = [*"|ε\"'\\;#(){}[]*+?<>=λS \n", "=>", "->", "...", "epsilon", "<S>", "aS", "S'", "ab"]
    rng = random.Random(1)
    for _ in range(150):
        tokens = [TokenRule("", text) for text in rng.sample(texts, 3)]
        symbols = ["S", *(token.symbol for token in tokens)]
        bodies = [tuple(rng.choices(symbols, k=rng.randint(0, 3))) for _ in range(3)]
        grammar = Grammar(tuple(Production("S", each, "", "S") for each in bodies), tuple(tokens))
        text = write_grammar(grammar, Style(), lambda text: read_grammar(text, ebnf=ebnf).grammar)
        for again in (read_grammar(text, ebnf=ebnf), guess_grammar(text).reading):
            assert [each.body for each in again.grammar.productions] == bodies, text
