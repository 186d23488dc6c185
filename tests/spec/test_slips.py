"""Slips that would otherwise make another language than the one that was meant."""

import pytest

from grader.cli.main import main
from grader.spec.loading import load_assignment
from grader.spec.remarks import SpecError
from grader.suite.cache import suite_for

HEAD = "format: 1\nname: slip\nlimits: {cases: 100}\n"
TREE = "\nsubmission:\n  tree: parse(text)\n"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("grammar:\n  S -> a T\n  T -> b" + TREE, "write `grammar: |`"),
        ("tokens:\n  W: /[a-z]+/i\ngrammar: S -> W" + TREE, "`/(?i)[a-z]+/`"),
        ("tokens:\n  N: r'\\d+'\ngrammar: S -> N" + TREE, "`/\\d+/`"),
        ("tokens:\n  NL: \\n\ngrammar: S -> a NL" + TREE, "`/\\n/`"),
        ("tokens:\n  N: /[[:digit:]]+/\ngrammar: S -> N" + TREE, "no POSIX classes"),
        ("grammar: S -> a" + TREE + "  rejects: false\n", "not the name of an exception"),
        ("grammar: S -> a => map(str, $1)" + TREE, "a `map` cannot be compared"),
    ],
)
def test_a_slip_is_refused(write, text, words):
    with pytest.raises(SpecError) as caught:
        suite_for(load_assignment(write("spec.yaml", HEAD + text)))
    assert words in str(caught.value)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("grammar: S -> n { + n }", "notation: ebnf"),
        ('grammar: S -> "if" n [ "else" n ]', "notation: ebnf"),
        ("grammar: S -> { n } | [ n ]", None),
        ("skip: whitespace\ngrammar: S -> a b", "a space is now an illegal character"),
        ("skip: '/#.*/'\ngrammar: S -> a b", "a space is now an illegal character"),
        ("skip: []\ngrammar: S -> a b", None),
    ],
)
def test_a_likely_slip_earns_a_warning(write, text, words):
    warnings = load_assignment(write("spec.yaml", HEAD + text + TREE)).warnings
    assert [words in str(each) for each in warnings] == [True] * bool(words)


def test_a_closure_is_no_case_for_the_value_check(grade):
    rules = "grammar: S -> f => F() | n => N()\nevaluate:\n  F(): 'lambda: 1'\n  N(): 1"
    source = """
        class Closure: pass
        def parse(text):
            if text not in ("f", "n"):
                raise ValueError
            return (text.upper(),)
        def evaluate(tree):
            return Closure() if tree == ("F",) else 1
    """
    assert grade(source, HEAD + rules + TREE + "  value: evaluate(tree)\n")["score"] == 100


def test_new_says_which_words_the_input_must_hold(write, tmp_path, capsys):
    grammar = write("book.txt", "program -> show item $$\nitem -> literal | value\n")
    assert main(["new", str(tmp_path / "book"), "--from", str(grammar)]) == 0
    said = " ".join(capsys.readouterr().out.split())
    assert "literal as /[0-9]+/" in said
    assert "Read as keywords: show, value." in said
    assert "Inputs must hold the text $$." in said
