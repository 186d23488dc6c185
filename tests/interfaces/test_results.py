"""What a parser gives back: trees of several shapes, productions, yes or no, or print."""

import pytest

from tests.interfaces.sums import (
    GROUPS_RIGHT,
    NO_ACTIONS,
    NO_CLOSE_CHECK,
    NO_END_CHECK,
    assert_full_marks,
    assert_named,
    parser,
    refusal,
    spec,
)
from tests.sources import edited, losing, mistakes

CONCRETE = """
    def parse_E(tokens):
        left = parse_T(tokens)
        if tokens[0][0] != "PLUS":
            return ("E", left)
        return ("E", left, match(tokens, "PLUS"), parse_E(tokens))
    def parse_T(tokens):
        if tokens[0][0] != "OPEN":
            return ("T", match(tokens, "NUM"))
        return ("T", match(tokens, "OPEN"), parse_E(tokens), match(tokens, "CLOSE"))
"""


def test_a_concrete_parse_tree(grade):
    concrete = spec("rejects: ParseError\ntree: parse(text)", NO_ACTIONS)
    assert_full_marks(grade(parser(CONCRETE), concrete))
    assert_named(grade(parser(CONCRETE, ('("E", left)', '("e", left)')), concrete), "wrong-node")


LISTING = """
    def walk(tree):
        if type(tree) is tuple:
            body = [each[0] if type(each) is tuple else each for each in tree[1:]]
            yield tree[0], " ".join("NUM" if each.isdigit() else each for each in body)
            for child in tree[1:]:
                yield from walk(child)
    def used(text): return [f"{head} ::= {body}" for head, body in walk(parse(text))]
    def numbers(text):
        return [["T + E", "T", "NUM", "( E )"].index(body) + 1 for _, body in walk(parse(text))]
"""


def test_the_productions_used(grade):
    listed = spec("rejects: ParseError\nproductions: used(text)", NO_ACTIONS)
    assert_full_marks(grade(parser(CONCRETE + LISTING), listed))
    backwards = ("walk(parse(text))]\ndef", "walk(parse(text))][::-1]\ndef")
    assert_named(grade(parser(CONCRETE + LISTING, backwards), listed), "wrong-node", "wrong order")


@pytest.mark.thorough
def test_the_productions_by_number(grade):
    keys = "rejects: ParseError\nproductions: numbers(text)\nproduction: number"
    assert_full_marks(grade(parser(CONCRETE + LISTING), spec(keys, NO_ACTIONS)))
    from_zero = parser(CONCRETE + LISTING, ("(body) + 1", "(body)"))
    assert_named(grade(from_zero, spec(keys, NO_ACTIONS)), "wrong-node", "The derivation uses 3")


ANSWERING = """
    def answer(text):
        try:
            parse(text)
        except ParseError:
            return "Invalid"
        return "valid"
"""


def test_yes_or_no(grade):
    words = spec("accepts: answer(text)\nanswers: [valid, invalid]")
    assert_full_marks(grade(parser(ANSWERING), words))
    finding = assert_named(grade(parser(ANSWERING, NO_END_CHECK), words), "trailing-input")
    assert (finding["expected"], finding["actual"]) == ("'invalid'", "'valid'")
    result = grade(parser(ANSWERING, ('"valid"', "True")), words)
    assert assert_named(result, "other", "'valid' or 'invalid'")["actual"] == "True"
    assert grade("def answer(text): return 'invalid'", words)["score"] == 0


DICTS = spec("""
    rejects: ParseError
    nodes:
      Num(n): {"type": "num", "value": n}
      any: {"type": label.lower(), "args": children}
    tree: parse(text)
    value: total(tree)
""")
AS_DICTS = """
    def make(label, *children):
        if label == "Num":
            return {"value": children[0], "type": "num"}
        return {"type": "add", "args": list(children)}
    def total(tree):
        return tree["value"] if tree["type"] == "num" else sum(map(total, tree["args"]))
"""


def test_nodes_as_dicts(grade):
    assert_full_marks(grade(parser(AS_DICTS), DICTS))
    result = grade(parser(AS_DICTS, ('{"value"', '{"val"')), DICTS)
    assert_named(result, "other", "lacks the key 'value'")
    assert losing(result) == {"tree"}


def test_a_mistake_is_named_through_a_shape_that_computes(grade):
    assert_named(grade(parser(AS_DICTS, GROUPS_RIGHT), DICTS), "associativity")


ONE_CLASS = spec("""
    rejects: ParseError
    nodes: Node(kind=label, children=children)
    tree: parse(text)
    value: tree.total()
""")
AS_NODES = """
    class Node:
        def __init__(self, kind):
            self.parent, self.children, self.kind = None, [], kind
        def total(self):
            return self.children[0] if self.kind == "Num" else sum(e.total() for e in self.children)
    def make(label, *children):
        node = Node(label)
        node.children += children
        return node
"""


def test_one_node_class(grade):
    assert_full_marks(grade(parser(AS_NODES), ONE_CLASS))
    result = grade(parser(AS_NODES, GROUPS_RIGHT), ONE_CLASS)
    assert_named(result, "associativity")
    assert losing(result) == {"tree"}
    assert_named(grade(parser(AS_NODES, ('"Add"', '"Plus"')), ONE_CLASS), "wrong-node", "not Add")


SCRIPT = """
    import sys
    try:
        print(value(parse(sys.stdin.read())))
    except ParseError as error:
        print(error, file=sys.stderr)
        sys.exit(65)
"""


def test_a_script_that_reads_stdin_and_prints(grade):
    script = spec("run: python parser.py\nprints: value\nrejects: {exit: 65}")
    assert_full_marks(grade(parser(SCRIPT), script))
    assert_named(grade(parser(SCRIPT, NO_CLOSE_CHECK), script), "unchecked-token")
    assert_named(grade(parser(SCRIPT, ("exit(65)", "exit(1)")), script), "other", "code 65")


@pytest.mark.parametrize(
    "edit",
    [
        ("sys.stdin.read()", '"".join(l for l, _ in zip(__import__("fileinput").input(), "x"))'),
        ("sys.exit(65)", 'try: __import__("os")._exit(65)\n    except: print("never")'),
    ],
    ids=["state in a library", "os._exit"],
)
def test_a_script_is_graded_as_if_it_had_a_process_for_each_input(grade, edit):
    script = spec("run: python parser.py\nreads: line\nprints: value\nrejects: {exit: 65}")
    source = parser(SCRIPT, edit)
    assert_full_marks(grade(source, script))
    assert mistakes(grade(edited(*NO_END_CHECK, source), script)) == ["trailing-input"]


def test_a_script_that_prompts_for_a_line_and_answers(grade):
    script = spec("run: python parser.py\nreads: line\nanswers: [valid, invalid]")
    main = ANSWERING + '    if __name__ == "__main__": print(answer(input("Input? ")))'
    assert_full_marks(grade(parser(main), script))
    assert_full_marks(grade(parser(main + '; input("Press Enter")'), script))
    assert (
        grade(parser(main.replace('input("Input? ")', "input() + input()")), script)["score"] == 0
    )
    assert_named(grade(parser(main, NO_END_CHECK), script), "trailing-input")


def test_symbols_that_run_together(grade):
    text = "format: 1\nname: t\nlimits: {cases: 100}\ngrammar: S -> aSb | ε\nskip: []\n"
    text += "submission: {accepts: ok(text)}\nsymbols: characters\n"
    source = "def ok(t): return t == 'a' * (len(t) // 2) + 'b' * (len(t) // 2)"
    assert_full_marks(grade(source, text))
    assert "did you mean `characters`" in refusal(grade, text.replace("characters", "character"))


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("tree: f(text)\nproduction: number", "no use without the `productions` stage"),
        ("productions: f(text)\nproduction: numbr", "did you mean `number`"),
        ("tree: f(text)\nanswers: [y, n]", "no use without the `accepts` stage"),
        ("accepts: f(text)\nanswers: [yes, YES]", "lists two words"),
        ("accepts: f(text)\nanswers: yes", "must be a list"),
        ("tree: f(text)\nnodes: Node(label, kids)", "`kids` is not defined"),
        ("tree: f(text)\nnodes:\n  Add(*all): all", "name each child"),
        ("tree: f(text)\nnodes:\n  Nun(n): n", "did you mean `Num`"),
        ("tree: f(text)\nnodes:\n  Add(a): a", "`Add` is built with 2 children"),
        ("tree: f(text)\nnodes:\n  Num(n): n[0]", "TypeError"),
        ('tree: f(text)\nnodes: {type: label, "all": Children}', "did you mean `children`"),
        ("accepts: f(text)\nnodes: (label, children)", "`nodes` has no use"),
        ("run: python parser.py\ntree: f(text)", "a program has no `tree`"),
        ("run: python parser.py\nprints: ast", "`prints` must be"),
    ],
)
def test_a_bad_use_of_a_key(grade, keys, words):
    assert words in refusal(grade, spec(keys))
