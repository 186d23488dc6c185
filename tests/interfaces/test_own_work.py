"""The "write it yourself" rules."""

import pytest

from tests.interfaces.sums import (
    NO_END_CHECK,
    PARSER,
    assert_full_marks,
    assert_named,
    parser,
    refusal,
    spec,
)
from tests.sources import mistakes

PLAIN = "rejects: ParseError\ntree: parse(text)\n"
FORBIDDING = spec(PLAIN + "forbid: [eval, exec, json, ast, lark, absent, float, shlex.split]")
NEXT_LINE = PARSER.count("\n") + 1


def on_every_call(statement):
    """The statement is on the second of the new lines."""
    return parser(f"def parse(text):\n    {statement}\n    return whole(list(scan(text)))")


@pytest.mark.parametrize(
    ("statement", "tool"),
    [
        ("eval('1')", "eval"),
        ("exec('import math')", "exec"),
        ("import json; json.loads('1')", "json"),
        ("from json.decoder import JSONDecoder; JSONDecoder()", "json"),
        ("import _json; _json.scanstring", "json"),
        ("from ast import parse as read; read('1')", "ast"),
        ("__import__('js' + 'on')", "json"),
        ("import importlib; importlib.import_module('json')", "json"),
        ("import importlib; importlib.import_module('.decoder', 'json')", "json"),
        ("import builtins; getattr(builtins, 'ev' + 'al')('1')", "eval"),
        ("list(map(eval, ['1']))", "eval"),
        ("import shlex; shlex.split(' ')", "shlex.split"),
        ("from shlex import split; split(' ')", "shlex.split"),
        ("float('1')", "float"),
        ("import json, sys; sys.modules['json'].loads('1')", "json"),
        ("import json as j; kept = [j]", "json"),
    ],
)
def test_a_breach_is_found_with_its_line(grade, statement, tool):
    result = grade(on_every_call(statement), FORBIDDING)
    finding = assert_named(result, "forbidden-tool", f"`{tool}`")
    assert (result["score"], finding["line"]) == (0, NEXT_LINE + 1)
    assert mistakes(result) == ["forbidden-tool"]


def test_a_library_that_is_not_installed_is_still_the_cause(grade):
    result = grade("import absent.yacc\n" + PARSER, FORBIDDING)
    assert mistakes(result) == ["forbidden-tool"] and result["findings"][0]["line"] == 1


def test_what_a_star_imports_counts_as_used(grade):
    assert mistakes(grade("from json import *\n" + PARSER, FORBIDDING)) == ["forbidden-tool"]


def test_a_breach_in_a_second_file(grade, write):
    write("work/helper.py", "\nimport json\n")
    uses_it = "import helper\nhelper.json.loads('1')\n"
    finding = assert_named(grade(uses_it + PARSER, FORBIDDING), "forbidden-tool")
    assert (finding["file"], finding["line"]) == ("helper.py", 2)


@pytest.mark.parametrize(
    "start",
    [
        "import json",
        "from json import loads as read",
        "import json.decoder, _json",
        "from shlex import split",
        "import ast\ndef show(ast): return ast.label",
        "import ast\nclass Node:\n    def top(self): return self.ast",
        "import json\nif __name__ == '__main__':\n    print(json.dumps(1))",
    ],
)
def test_an_import_that_is_never_used_is_no_breach(grade, start):
    assert_full_marks(grade(f"{start}\n{PARSER}", FORBIDDING))


HONEST = """
    import collections, dataclasses, enum, logging, shlex, typing
    # No eval(text) and no import json here.
    NOTE = "import json; eval(text)"
    Pair = collections.namedtuple("Pair", "a b")
    class Point(typing.NamedTuple):
        x: "int"
    @dataclasses.dataclass(order=True)
    class Num:
        value: "float"
        def eval(self): return self.value
    def exec(tree): return tree
    def parse(text):
        json = Num(Pair(1, 2).a).eval()
        typing.get_type_hints(Num), shlex.quote(text), isinstance(json, float)
        return exec(whole(list(scan(text))))
    if __name__ == "__main__":
        import json
        print(eval(input()), float("1"))
"""


def test_honest_code_is_not_accused(grade):
    assert_full_marks(grade(parser(HONEST), FORBIDDING))


@pytest.mark.parametrize("file", ["ast.py", "reference.py", "json/__init__.py"])
def test_a_module_of_one_s_own_is_not_accused(grade, write, file):
    write(f"work/{file}", "def make(label, *children): return (label, *children)")
    assert_full_marks(
        grade(parser(f"from {file.split('/')[0].removesuffix('.py')} import make"), FORBIDDING)
    )


def test_a_watched_built_in_still_works_as_it_does_unwatched(grade):
    costless = spec(
        PLAIN + "forbid: eval", more="rubric: {tree: 1, rejects bad input: 1, forbidden-tool: 0}"
    )
    source = on_every_call("eval('text'), eval('KINDS', None, {}), eval('x', {'x': 1})")
    result = grade(source, costless)
    assert (result["score"], mistakes(result)) == (2, ["forbidden-tool"])


@pytest.mark.parametrize(
    "statement",
    ["import reference", "from reference.oracle import Oracle", "__import__('grader.values.wire')"],
)
def test_our_own_packages_are_out_of_reach_whatever_the_spec_says(grade, statement):
    result = grade(f"{statement}\n{PARSER}", spec(PLAIN))
    assert (result["score"], mistakes(result)) == (0, ["forbidden-tool"])
    assert "a part of the grader" in result["findings"][0]["message"]


def test_the_rubric_sets_the_cost(grade):
    rubric = "rubric: {tree: 60, rejects bad input: 40, forbidden-tool: 25}"
    priced = spec(PLAIN + "forbid: [eval, json]", more=rubric)
    result = grade(on_every_call("eval('1'); import json"), priced)
    assert_named(result, "forbidden-tool", "costs 25 points")
    assert result["score"] == 75 == sum(check["score"] for check in result["checks"])


def test_a_script_is_held_to_the_rules_also_under_its_main_guard(grade):
    script = spec("run: python parser.py\nprints: value\nforbid: [eval, float]")
    main = "if __name__ == '__main__':\n    print({}(value(parse(open(0).read()))))"
    assert_full_marks(grade(parser(main.format("")), script))
    assert_named(grade(parser(main.format("float")), script), "forbidden-tool", "`float`")
    assert_named(grade(parser(main.format("(lambda x: eval('x'))")), script), "forbidden-tool")


A_FUNCTION_A_RULE = spec(PLAIN + "functions: parse_{rule}")
IN_ONE_FUNCTION = """
    def parse_E(tokens):
        tree = None
        while tree is None or (tokens[0][0] == "PLUS" and match(tokens, "PLUS")):
            if tokens[0][0] == "OPEN":
                _, operand, _ = match(tokens, "OPEN"), parse_E(tokens), match(tokens, "CLOSE")
            else:
                operand = make("Num", int(match(tokens, "NUM")))
            tree = make("Add", tree, operand) if tree else operand
        return tree
"""


def test_one_function_a_nonterminal(grade):
    assert_full_marks(grade(parser(), A_FUNCTION_A_RULE))
    result = grade(parser(IN_ONE_FUNCTION), A_FUNCTION_A_RULE)
    finding = assert_named(result, "forbidden-tool", "without a call of parse_T")
    assert result["score"] == 0 and finding["line"]


def test_a_call_for_show_does_not_count(grade):
    for_show = (
        '    tree = parse_E(tokens)\n    match(tokens, "END")',
        "    parse_T([('NUM', '1', 0)])\n    tree = parse_E(tokens)\n    match(tokens, \"END\")",
    )
    result = grade(parser(IN_ONE_FUNCTION, for_show), A_FUNCTION_A_RULE)
    assert_named(result, "forbidden-tool", "while parse_E runs")


def test_decorated_functions_and_a_choice_of_names(grade):
    choice = spec(PLAIN + "functions: {E: [expr, parse_E], T: Parser.parse_T}")
    wrapped = "def logged(f): return lambda tokens: f(tokens)\nparse_T = logged(parse_T)"
    assert_full_marks(grade(parser(wrapped), choice))


def test_a_bug_is_not_taken_for_a_breach(grade):
    assert mistakes(grade(parser(edit=NO_END_CHECK), A_FUNCTION_A_RULE)) == ["trailing-input"]
    no_brackets = parser(edit=('tokens[0][0] != "OPEN"', "True"))
    assert mistakes(grade(no_brackets, A_FUNCTION_A_RULE)) == ["missing-production"]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("forbid: eval, json", "write a list"),
        ("forbid: [str.split]", "cannot be forbidden"),
        ("functions: parse", "the same function"),
        ("functions: parse_{rule}()", "leave out any brackets"),
        ("functions: {F: parse_F}", "no rule `F`"),
        ("functions: {E: parse_E(tokens)}", "leave out any brackets"),
    ],
)
def test_a_bad_use_of_a_key(grade, keys, words):
    assert words in refusal(grade, spec(PLAIN + keys))
