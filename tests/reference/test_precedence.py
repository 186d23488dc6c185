import random

import pytest

from reference.analysis.first_follow import Analysis
from reference.errors import GrammarError, InputError
from reference.grammar import Level
from reference.notation.reader import read_grammar
from reference.oracle import Oracle
from reference.parsing.lalr import Lalr
from reference.precedence import with_levels


def levelled(grammar, *table, ebnf=False):
    levels = [Level(each.split()[0], tuple(each.split()[1:])) for each in table]
    return Oracle(with_levels(read_grammar(grammar, (), ebnf).grammar, levels))


def parsed(oracle, text):
    try:
        return str(oracle.parse(text))
    except InputError:
        return None


def shift_and_reduce(tokens, sorts, levels, groupings):
    """As yacc settles its conflicts. It shares no code with what it checks."""
    operands, operators, wants_operand = [], [], True

    def reduce():
        sign, right = operators.pop(), operands.pop()
        left = f"{operands.pop()}, " if sorts[sign] == "infix" else ""
        operands.append(f"{sign}({left}{right})")

    for token in tokens:
        if wants_operand != (token == "n" or sorts[token] == "prefix"):
            return None
        while not wants_operand and operators and levels[operators[-1]] >= levels[token]:
            if levels[operators[-1]] == levels[token] and groupings[levels[token]] != "left":
                if groupings[levels[token]] == "none":
                    return None
                break
            reduce()
        if token == "n":
            operands.append("n")
        elif sorts[token] == "postfix":
            operands.append(f"{token}({operands.pop()})")
        else:
            operators.append(token)
        wants_operand = token != "n" and sorts[token] != "postfix"
    while operators and not wants_operand:
        reduce()
    return None if wants_operand else operands[0]


@pytest.mark.parametrize("seed", range(60))
def test_a_random_table_gives_the_trees_of_a_shift_reduce_parser(seed):
    rng = random.Random(seed)
    sorts = {"a": "infix"} | {e: rng.choice(["infix", "prefix", "postfix"]) for e in "bcdefg"}
    groupings = [rng.choice(["left", "right", "none"]) for _ in range(rng.randint(1, 6))]
    levels = {sign: rng.randrange(len(groupings)) for sign in sorts}
    forms = {"infix": "E @ E => node('@', $1, $3)", "prefix": "@ E => node('@', $2)"}
    forms["postfix"] = "E @ => node('@', $1)"
    grammar = "E -> n | " + " | ".join(forms[sorts[sign]].replace("@", sign) for sign in sorts)
    table = (
        " ".join([each, *(e for e in sorts if levels[e] == n)]) for n, each in enumerate(groupings)
    )
    oracle = levelled(grammar, *table)

    def some(sort, most):
        signs = [sign for sign in sorts if sorts[sign] == sort]
        return rng.choices(signs, k=rng.randint(0, most)) if signs else []

    for _ in range(60):
        tokens = [*some("prefix", 2), "n", *some("postfix", 2)]
        for sign in some("infix", 3):
            tokens += [sign, *some("prefix", 2), "n", *some("postfix", 1)]
        if rng.random() < 0.1:
            del tokens[rng.randrange(len(tokens))]
        right = shift_and_reduce(tokens, sorts, levels, groupings)
        assert parsed(oracle, " ".join(tokens)) == right, tokens


def test_prec_gives_a_sign_a_second_level():
    grammar = "E -> E - E => Sub($1, $3) | E * E => Mul($1, $3) | - E %prec NEG => Neg($2) | n"
    oracle = levelled(grammar, "left -", "left *", "right NEG")
    assert parsed(oracle, "- n * n - n") == "Sub(Mul(Neg(n), n), n)"


def test_last_gives_the_last_operand_a_level_of_its_own():
    grammar = "E -> E + E => Add($1, $3) | E = E %last LOW => Set($1, $3) | n"
    oracle = levelled(grammar, "right LOW", "left +", "left =")
    assert parsed(oracle, "n + n = n + n") == "Add(n, Set(n, Add(n, n)))"


@pytest.mark.parametrize("seed", range(30))
def test_two_levels_give_the_trees_of_an_lalr_parser(seed):
    rng = random.Random(seed)
    names = rng.sample("abcdefgh", 8)
    table = [Level(rng.choice(["left", "right", "none"]), (name,)) for name in names]
    infix = [f"E {sign} E %prec {rng.choice(names)}" for sign in "abc"]
    for_yacc = "E -> n | d E | E e | " + " | ".join(infix)
    lalr = Lalr(Analysis(read_grammar(for_yacc).grammar), table)
    oracle = Oracle(with_levels(read_grammar(for_yacc.replace("%prec", "%last")).grammar, table))
    for _ in range(40):
        operands = rng.choices(["n", "n", "d n", "n e"], k=rng.randint(1, 5))
        text = "".join(f"{each} {rng.choice('abc')} " for each in operands) + "n"
        tree = lalr.parse(tuple(token.symbol for token in oracle.tokenize(text)))
        assert parsed(oracle, text) == (tree and str(tree)), text


@pytest.mark.parametrize("signs", ["op", '("+" | "*")'])
def test_each_sign_of_a_choice_has_its_own_level(signs):
    grammar = f"E -> E {signs} E => node($2, $1, $3) | n" + '\nop -> "+" | "*"' * (signs == "op")
    oracle = levelled(grammar, "left +", "left *", ebnf=True)
    assert parsed(oracle, "n + n * n + n") == "+(+(n, *(n, n)), n)"


def test_the_last_operand_may_lie_in_another_rule():
    grammar = """E -> E + E => Add($1, $3) | atom
                 atom -> n | let rest => $2
                 rest -> x , rest => Let($3) | x in E %prec let => Let($3)"""
    oracle = levelled(grammar, "right let", "left +")
    assert parsed(oracle, "n + let x, x in n + n") == "Add(n, Let(Let(Add(n, n))))"


def test_a_parse_tree_has_the_rules_as_they_were_written():
    oracle = levelled("E -> E + E | E * E | n", "left +", "left *")
    assert parsed(oracle, "n + n * n") == "E(E(n), +, E(E(n), *, E(n)))"
    assert str(oracle.grammar) == "E -> E + E | E * E | n"


@pytest.mark.parametrize(
    ("grammar", "words"),
    [
        ("E -> E + E | E * E | n", "`E -> E * E` has no level"),
        ("E -> E + E %prec SUM | n", "`SUM` has no level"),
        ("E -> E + E | call | n\ncall -> E !", "`call` starts with `E`"),
        ('E -> E + E | if E ["else" E] | n', "only where its last part is left out"),
        ("E -> E + E %last SUM | n", "`SUM` has no level"),
        ("E -> E + E %last + %last + | n", "%last stands at the end"),
        ("E -> E + E | E %prec + | n", "can derive just itself"),
        ("E -> E + %prec + E | n", "stands at the end"),
    ],
)
def test_what_a_table_cannot_settle_is_refused(grammar, words):
    with pytest.raises(GrammarError) as refusal:
        levelled(grammar, "left + if", ebnf=True)
    assert words in refusal.value.message
