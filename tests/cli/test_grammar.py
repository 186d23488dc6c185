"""`rdgrade grammar`, with the answers that lectures give."""

import io
import json
import subprocess
import sys

import pytest

from grader.authoring.grammars import surveying
from grader.cli.main import main
from grader.spec.loading import bundled_assignments, load_assignment
from reference.analysis.derivation import leftmost_derivation
from reference.notation.style_guessing import guess_grammar
from reference.oracle import Oracle
from tests.grammars import sentences
from tests.sources import COMMAND

SPEC = "format: 1\nname: t\n{}\nsubmission:\n  accepts: recognise(text)\n"


@pytest.fixture
def grammar(write, capsys, monkeypatch):
    """What the command prints for a text. With `code` 2, its complaint."""
    # An unambiguous grammar uses up the whole bound.
    monkeypatch.setattr(surveying, "AMBIGUITY_STEPS", 5000)

    def grammar(text, *flags, name="g.txt", code=0):
        assert main(["grammar", str(write(name, text)), *flags]) == code
        printed = capsys.readouterr()
        return printed.err if code else printed.out

    return grammar


@pytest.fixture
def facts(grammar):
    return lambda *given, **options: json.loads(grammar(*given, "--format", "json", **options))


@pytest.fixture
def rewritten(facts):
    return lambda text, how: facts(text, "--rewrite", how)["grammar"].splitlines()


def language(*lines):
    read = guess_grammar("\n".join(lines)).reading.grammar
    return sentences(read, 6)[read.start]


def oracle(text):
    return Oracle(guess_grammar(text).reading.grammar)


def test_direct_left_recursion(facts):
    (cycle,) = facts("S → aBa\nB → bC\nC → ε | Cc")["left_recursion"]
    assert cycle == {"rules": ["C"], "kind": "direct", "productions": [4], "behind": []}


def test_indirect_left_recursion(grammar):
    page = grammar("A ::= B w | x\nB ::= A v | y")
    assert "A → B → A: indirect" in page and "No lookahead settles left recursion" in page


def test_left_recursion_behind_epsilon(grammar, rewritten):
    text = "A → B A c | d\nB → b | ε"
    assert "A → A: direct, behind B, which can derive ε" in grammar(text)
    assert rewritten(text, "left-recursion") == ["A → B' A c A' | d A'", "A' → c A' | ε", "B' → b"]


def test_removing_left_recursion_warns_that_the_tree_leans_right(grammar):
    page = grammar("E → E + T | T", "--rewrite", "left-recursion")
    assert page.endswith("\nE → T E'\nE' → + T E' | ε\n")
    assert "# Warning: the parse tree now leans right." in page


def test_left_factoring(rewritten):
    assert rewritten("A → a b c | a b d", "factor") == ["A → a b A'", "A' → c | d"]


def test_pairwise_disjointness(grammar, facts, rewritten):
    text = "<S> ::= <A> a <B> b\n<A> ::= <A> b | b\n<B> ::= a <B> | a"
    assert "A fails on b\n    FIRST(A b) = { b }\n    FIRST(b) = { b }" in grammar(text)
    assert [rule["disjoint"] for rule in facts(text)["rules"].values()] == [True, False, False]
    assert rewritten(text, "all")[1:] == [
        "<A> ::= b <A'>",
        "<A'> ::= b <A'> | ε",
        "<B> ::= a <B'>",
        "<B'> ::= a <B'> | ε",
    ]


def test_an_option_to_bnf(rewritten):
    assert rewritten("<expr> ::= <term> [ ( + | - ) <expr> ]", "bnf") == [
        "<expr> ::= <term> <expr-option>",
        "<expr-option> ::= + <expr> | - <expr> | ε",
    ]


def test_a_repetition_to_bnf(rewritten):
    assert rewritten('list = item { "," item } ;', "bnf") == [
        "list = item list-tail",
        'list-tail = "," item list-tail | ε',
    ]


def test_postfix_signs_to_bnf(rewritten):
    answer = "S ::= A B | C", "A ::= a A | ε", "B ::= b", "C ::= c D", "D ::= c D | ε"
    assert language(*rewritten("a* b | c+", "bnf")) == language(*answer)


def test_the_leftmost_derivation():
    tree = oracle("S -> A + S | A\nA -> B * A | B\nB -> 0 | 1 | ... | 9").parse_tree("2+3*4")
    steps = " ⇒ ".join(map("".join, leftmost_derivation(tree)))
    assert steps == "S ⇒ A+S ⇒ B+S ⇒ 2+S ⇒ 2+A ⇒ 2+B*A ⇒ 2+3*A ⇒ 2+3*B ⇒ 2+3*4"


def test_loops_are_ll1_and_accept_a_long_sum(facts):
    text = "E → T {+ T}\nT → int {* int}"
    assert facts(text)["ll1"]
    digits = "\nint → digit { digit }\ndigit → 0 | 1 | ... | 9"
    assert oracle(text + digits).accepts("22 * 7 + 17 * 9 * 42 + 3 + 42")
    assert not oracle(text + digits).accepts("22 * 7 +")


@pytest.mark.parametrize(
    ("text", "table"),
    [
        ("S → CC\nC → aC | b", {"S": {"a": [1], "b": [1]}, "C": {"a": [2], "b": [3]}}),
        ("S → xyz | abc", {"S": {"x": [1], "a": [2]}}),
        ("S → aS | qp", {"S": {"a": [1], "q": [2]}}),
    ],
)
def test_ll1_as_they_stand(facts, text, table):
    found = facts(text)
    assert (found["ll1"], found["table"], found["symbols"]) == (True, table, "characters")
    assert found["ambiguity"]["ambiguous"] is False


def test_option_and_repetition_in_one_rule(facts, rewritten):
    text = "I → if C : B { elif C : B } [else : B]"
    assert facts(text)["ll1"]
    assert facts(text)["rules"]["I'"]["stands_for"] == "{ elif C : B }"
    assert rewritten(text, "bnf") == [
        "I → if C : B I' I''",
        "I' → elif C : B I' | ε",
        "I'' → else : B | ε",
    ]


@pytest.mark.parametrize(
    ("text", "tail"),
    [
        ("E -> 0 T\nT -> + T | 1 | 2 | 3 | ε", "T"),
        ("E → 0 E'\nE’ → ‘+’ E’ | 1 | … | 3 | λ", "E'"),
        (
            "<e> ::= 0 <list-tail>\n<list-tail> ::= '+' <list-tail> | 1 | ... | 3 | epsilon",
            "list-tail",
        ),
        ('e = 0 e_tail ;\ne_tail = "+" e_tail | 1 | 2 | 3 | \\epsilon ;', "e_tail"),
        ("E -> 0\n  T\nT -> “+” T\n  | 1 | 2\nT -> 3\nT -> ε", "T"),
        ("E → 0E'\nE' → +E’|1|...|3|ε", "E'"),
    ],
)
def test_spellings_of_one_grammar(facts, text, tail):
    found = facts(text)
    assert found["table"][tail] == {"+": [2], "1": [3], "2": [4], "3": [5], "$": [6]}
    assert (found["rules"][tail]["nullable"], found["warnings"]) == (True, [])


def test_first_and_follow(facts):
    rules = facts("E → TE'\nE' → +TE' | ε\nT → FT'\nT' → *FT' | ε\nF → (E) | id")["rules"]
    assert {head: (" ".join(e["first"]), " ".join(e["follow"])) for head, e in rules.items()} == {
        "E": ("( id", ") $"),
        "E'": ("+ ε", ") $"),
        "T": ("( id", "+ ) $"),
        "T'": ("* ε", "+ ) $"),
        "F": ("( id", "+ * ) $"),
    }


@pytest.mark.parametrize(
    ("text", "meets", "settled_by"),
    [
        ("S → x A\nA → a b c | a b d", (["x", "a", "b", "c"], 1), 3),
        ("S → A a b\nA → a | ε", (["a", "b"], 0), 2),
        ("S → a | a b", (["a"], 0), 2),
        ("S → a a a a b | a a a a c", (["a", "a", "a", "a", "b"], 0), 5),
        ("S → A b | A c\nA → a A | a", (["a", "b"], 0), None),
    ],
)
def test_a_conflict_has_an_input_and_a_lookahead(facts, text, meets, settled_by):
    conflict = facts(text)["conflicts"][0]
    assert (conflict["input"], conflict["position"]) == meets
    assert conflict["settled_by"] == settled_by


def test_the_dangling_else(grammar):
    page = grammar("S -> if c then S [else S] | x")
    assert "S' on else  (FIRST/FOLLOW)\n    shortest input  if c then x else x\n" in page
    assert "two parse trees:  if c then if c then x else x" in page
    assert "  └─ S'         │     └─ S\n     ├─ else    │        └─ x\n" in page
    assert "The search is bounded" in page


def test_a_search_that_finds_nothing_says_that_it_is_bounded(grammar, facts):
    assert "this is no proof" in " ".join(grammar("S → aSa | bSb | ε").split())
    assert facts("S → aSa | bSb | ε")["ambiguity"]["ambiguous"] is None


def test_useless_rules_and_ambiguity_in_a_spec_are_analysed(facts):
    spec = SPEC.format("grammar: |\n  S -> S S | a | L\n  L -> L b\n  U -> S c")
    found = facts(spec, name="assignment.yaml")
    assert (found["unreachable"], found["endless"]) == (["U"], ["L"])
    assert found["rules"]["S"]["follow"] == ["a", "$"]
    assert {tree["text"] for tree in found["ambiguity"]["trees"]} == {
        "S(S(S('a'), S('a')), S('a'))",
        "S(S('a'), S(S('a'), S('a')))",
    }


def test_an_empty_language(grammar):
    text = "A ::= B w\nB ::= A v"
    assert "The language is empty" in grammar(text) and "A → B → A" in grammar(text)
    assert "a way out" in grammar(text, "--rewrite", "all", code=2)


def test_a_token_is_never_mistaken_for_a_mark_or_a_rule(facts):
    assert facts('S -> "$" | "ε" | "S" | " " | ε')["rules"]["S"]["first"] == [
        *('"$"', '"ε"', '"S"', '" "', "ε")
    ]


def test_assumptions_are_stated_and_can_be_overruled(grammar, facts):
    page = grammar("S → a{bS}")
    assert "Assumed EBNF" in page and "Assumed that symbols run together" in page
    found = facts("S → a{bS}", "--notation", "bnf", "--symbols", "characters")
    assert (found["terminals"], found["assumptions"]) == (["a", "{", "b", "}"], [])
    assert (
        "pass `--symbols characters`" in facts("S → aS | b", "--symbols", "spaced")["warnings"][0]
    )


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_encodings_in_a_file_and_on_standard_input(grammar, encoding, monkeypatch, capsys):
    text = "S → a S\r\n  | ε\r\n"
    clean = grammar(text.replace("\r", ""))
    assert grammar(text.encode(encoding)) == clean
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text.encode(encoding))))
    assert main(["grammar", "-"]) == 0
    assert capsys.readouterr().out == clean


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("", "g.txt:1: the grammar has no rule"),
        ("some words", "g.txt:1: a grammar starts with a rule"),
        ("S -> a\nA -> 'b", "g.txt:2: this quote is never closed"),
        ("S -> é".encode("cp1252"), "save it with the encoding UTF-8"),
        ("\n".join(f"r{n} -> r{n + 1} r{n + 1}" for n in range(40)), "the limit of 500 tokens"),
    ],
)
def test_bad_input_is_named(grammar, text, complaint):
    assert complaint in grammar(text, code=2)


def test_tokens_cannot_steer_the_terminal(grammar):
    text = 'S -> S "\x1b[2J" | S "\x1b[2J" | "##[error]"'
    for flags in ((), ("--rewrite", "all")):
        assert "\x1b" not in grammar(text, *flags) and "##[" not in grammar(text, *flags)


@pytest.mark.parametrize("name", bundled_assignments())
def test_a_rewritten_bundled_grammar_keeps_its_language(name, capsys):
    assert main(["grammar", name, "--rewrite", "all"]) == 0
    before = load_assignment(name).oracle.grammar
    after = guess_grammar(capsys.readouterr().out).reading.grammar

    def texts(each):
        return {tuple(str(each.terminals[s]) for s in e) for e in sentences(each, 3)[each.start]}

    assert texts(after) == texts(before)


def test_the_output_can_be_pasted_into_its_spec(grammar, write):
    head = "notation: ebnf\ntokens:\n  NUM: /[0-9]+/\ngrammar: |\n"
    rules = '  e -> e ("+" | "|") t => Bin($1, $3)\n | t\n t -> NUM | "(" [e] ")" => $2'
    page = grammar(SPEC.format(head + rules.replace("\n", "\n  ")), "--rewrite", "all")
    assert "the actions are left out" in page
    pasted = head + "".join(f"  {line}\n" for line in page.splitlines())
    accepts = load_assignment(write("again.yaml", SPEC.format(pasted))).oracle.accepts
    assert accepts("1+(23|())") and not accepts("1+")


def test_a_rewrite_pipes_into_an_analysis():
    def piped(data, *flags):
        command = [COMMAND, "grammar", "-", *flags]
        return subprocess.run(command, input=data, capture_output=True, check=True).stdout

    assert b"is LL(1)." in piped(piped(b"E -> E + n | E - n | n", "--rewrite", "all"))
