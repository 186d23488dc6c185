"""A bad spec gets its file, line, cause and a hint."""

import pytest

import grader
from grader.spec.loading import load_assignment
from grader.suite.cache import suite_for
from tests.sources import ARITHMETIC, edited


def refusal(write, content):
    path = write("calc.yaml", content)
    with pytest.raises(grader.UsageError) as caught:
        suite_for(load_assignment(path))
    return str(caught.value).removeprefix(f"{path}:")


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("evaluate:", "evalute:", "did you mean `evaluate`?"),
        ("  rejects: P", "  reject: P", "did you mean `rejects`?"),
        ("format: 1", "format: 2", "upgrade rdgrade"),
        ('  SUB: "-"', '  ADD: "-"', "`ADD` is repeated from line 6"),
        ('  SUB: "-"', '  SUB: "+"', "same token as `ADD`"),
        ('MULT: "*"', "MULT: *", "put the whole value in quotes"),
        ('SUB: "-"', "SUB: -", "put the whole value in quotes"),
        ('SUB: "-"', "SUB: !=", "put the whole value in quotes"),
        ('SUB: "-"', "SUB: #", "put it in quotes"),
        ('SUB: "-"', "SUB: [", "put the whole value in quotes"),
        ('  SUB: "-"', '\tSUB: "-"', "not tabs"),
        ("/[0-9]+/", "/[0-9+/", "not valid"),
        ("/[0-9]+/", "/[0-9]*/", "matches the empty text"),
        ("/[0-9]+/", "'[0-9]+'", "did you mean `/[0-9]+/`?"),
        ("/[0-9]+/", '"/\\d+/"', "single quotes"),
        ("/[0-9]+/", "/^[0-9]+/", "remove the ^"),
        ('end: ("END", "")', "end: EOF", "does not say what `EOF` is"),
        ("  - input: 1++12", "  - {1, 2}\n  - input: 1++12", "in quotes"),
        ("Mult($1, $3)", "Mult($1, $4)", "no `$4`"),
        ("int($1)", "itn($1)", "did you mean `int`?"),
        ("int($1)", "int($1, 2)", "raises ValueError"),
        ("     | ( S )    => $2", "  C -> ( S )    => $2", "`C` is unreachable"),
        ("B -> NUM      => Num(int($1))", "B -> NUM B    => Num(int($1))", "`B` is endless"),
        ("  A -> B * A    =>", "  A -> A * A    =>", "has two parse trees"),
        ("grammar: |", "grammar: >", "write `grammar: |`"),
        ("Mult(a, b): a * b", "Mul(a, b): a * b", "did you mean `Mult`?"),
        ("Mult(a, b): a * b", "Mult(a): a", "built with 2 children"),
        ("Mult(a, b): a * b", "Mult(a, b): a * c", "`c` is not defined"),
        ("Mult(a, b): a * b", "Mult(a, b): a *", "not valid Python"),
        ("tree: parse(tokens)", "tree: parse(token)", "did you mean `tokens`?"),
        ("    A: parse_A", "    a: parse_A", "did you mean `A`?"),
        ("lookahead: look", "lookahed: look", "did you mean `lookahead`?"),
        ("value: 69", "value: 70", "is 69, not `70`"),
        ("value: 69", "value: no", "is 69, not `no`"),
        (
            "Sub(Num(8), Sub(Num(5), Num(2)))",
            "Sub(Sub(Num(8), Num(5)), Num(2))",
            "is Sub(Num(8), Sub(",
        ),
        ("    value: 107", "    accepts: no", "the grammar accepts it"),
        ("  tokens: 15", "  tokens: 010", "did you mean `10`?"),
        ("  tokens: 15", "  tokens: many", "must be a number"),
        ("  tokens: 15", "  tokns: 15", "did you mean `tokens`?"),
    ],
)
def test_a_fault_is_reported_at_its_line(write, old, new, said):
    spec = edited(old, new, ARITHMETIC)
    if said in ("raises ValueError", "has two parse trees"):
        spec = spec[: spec.index("examples:")]
    message = refusal(write, spec)
    assert said in message
    assert int(message.partition(":")[0]) == ARITHMETIC[: ARITHMETIC.index(old)].count("\n") + 1


@pytest.mark.parametrize(
    ("old", "said"),
    [
        ("name: arithmetic\n", "`name` is missing"),
        ("  rule B: 4\n", "leaves out the check `rule B`"),
        ("  Sub(a, b): a - b\n", "no rule evaluates `Sub`"),
        ('  token: (kind, text)\n  end: ("END", "")\n', "does not say how they look"),
    ],
)
def test_something_left_out(write, old, said):
    assert said in refusal(write, edited(old, "", ARITHMETIC))


def test_a_typo_that_strands_a_rule_is_the_cause(write):
    spec = "format: 1\nname: x\nsubmission: {tree: f(text)}\n"
    spec += "grammar: |\n  expr -> expr + trem | 0\n  term -> 1"
    assert refusal(write, spec).splitlines()[1:] == [
        "  expr -> expr + trem | 0",
        '                 ^^^^ did you mean `term`? If it is a keyword, write "trem".',
    ]


BOMB = "a: &a [x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"{b}: &{b} [{', '.join(['*' + a] * 9)}]\n"
    for a, b in zip("abcdefghijk", "bcdefghijkl", strict=True)
)


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (BOMB, "aliases expand the spec past the limit"),
        ("a: &a [*a]", "unknown alias"),
        ("#" * 300_000, "larger than the limit of 256 KB"),
        ("[" * 100_000, "nested more than 40"),
        ("a: !!python/object/apply:os.getcwd []", "no YAML tags"),
        ("", "empty"),
        ("```yaml\nformat: 1\n```", "remove the Markdown fence"),
        ("format: 1\nname:\xa0x\ngrammar: y", "U+00A0"),
        ("- a", "must be a mapping"),
        ("a: 1\n---\nb: 2", "one YAML document"),
        ("a: \x07", "control character"),
        ("a: 1\n# é".encode("cp1252"), "2: byte 0xE9 is not valid UTF-8"),
    ],
    ids=lambda each: str(each)[:20],
)
def test_files_that_are_no_spec(write, content, said):
    assert said in refusal(write, content)
