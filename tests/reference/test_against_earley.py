"""The oracle accepts exactly the grammar's language, as Lark's Earley parser judges it."""

import itertools

import lark
import pytest

from reference.errors import AmbiguityError, ParseError
from tests.grammars import oracle, random_rules, rules_text

TEXTS = ["".join(letters) for n in range(6) for letters in itertools.product("ab", repeat=n)]
SEEDS = range(400)


def ours(rules):
    return oracle(rules_text(rules), A="a", B="b")


def earley(rules):
    def written(body):
        return " ".join(symbol if symbol in rules else f'"{symbol}"' for symbol in body)

    text = "\n".join(f"{head}: " + " | ".join(map(written, rules[head])) for head in rules)
    parser = lark.Lark(text, start="s", parser="earley", lexer="dynamic", ambiguity="forest")

    def accepts(sentence):
        try:
            parser.parse(sentence)
        except lark.UnexpectedInput:
            return False
        return True

    return accepts


@pytest.mark.parametrize("seed", SEEDS)
def test_same_language_as_earley(seed):
    rules = random_rules(seed)
    assert list(filter(ours(rules).accepts, TEXTS)) == list(filter(earley(rules), TEXTS))


def test_the_random_grammars_have_every_hard_feature():
    counts = dict.fromkeys(["empty", "prefix", "direct", "indirect", "hidden"], 0)
    for seed in SEEDS:
        analysis = ours(random_rules(seed)).analysis
        if "s" not in analysis.shortest:
            continue
        bodies = [(each.head, each.body) for each in analysis.grammar.productions]
        starts = [(head, body[0]) for head, body in bodies if body]
        counts["empty"] += bool(analysis.nullable)
        counts["prefix"] += len(set(starts)) < len(starts)
        counts["direct"] += any(head == first for head, first in starts)
        counts["indirect"] += any(len(cycle) > 1 for cycle in analysis.left_cycles.values())
        counts["hidden"] += any(head in list(analysis.leading(body))[1:] for head, body in bodies)
    assert min(counts.values()) >= 15, counts


@pytest.mark.parametrize("seed", SEEDS[:60])
def test_errors_expect_exactly_the_tokens_that_would_get_further(seed):
    language = ours(random_rules(seed))

    def stops_at(text):
        try:
            language.parse(text)
        except ParseError as error:
            return error
        except AmbiguityError as error:
            assert repr(error.trees[0]) != repr(error.trees[1])
        return None

    for text in TEXTS[:31]:
        if error := stops_at(text):
            before = text[: error.position]
            further = {
                repr(letter)
                for letter in "ab"
                if not (later := stops_at(before + letter)) or later.position > len(before)
            }
            assert set(error.expected) - {"the end of the input"} == further
