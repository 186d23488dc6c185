"""The seven assignments from lectures: the courses' own answers, other styles, typical mistakes."""

import runpy

import pytest

from grader.explain.walkthrough import explain
from grader.spec.loading import bundled_assignments, load_assignment
from grader.spec.model import Task
from grader.suite.answer_key import AnswerKey
from grader.values import plain
from tests.sources import edited, losing, mistakes


def solution_file(name):
    return bundled_assignments()[name].parent / "solution" / "parser.py"


def solution(name):
    return solution_file(name).read_text(encoding="utf-8")


def answer(name, task, text):
    """What the grader expects, or None for a rejection."""
    assignment = load_assignment(name)
    written = AnswerKey(assignment).expected(assignment.interface.stage(task), text)
    return written and plain.show(plain.read(written))


def spec_of(write, grammar, more=""):
    text = f"format: 1\nname: t\nsubmission:\n  accepts: f(text)\n{more}\ngrammar: |\n"
    return load_assignment(write("spec.yaml", text + "".join(f"  {rule}\n" for rule in grammar)))


def derivation(assignment, text):
    return " ⇒ ".join(form.replace(" ", "") for form in explain(assignment, text, None).derivation)


def test_zeros_ones():
    used = ["S -> AB", *["A -> 0A"] * 2, "A -> ε", *["B -> 1B"] * 3, "B -> ε"]
    assert answer("zeros-ones", Task.PRODUCTIONS, "00111") == str(used)
    assert answer("zeros-ones", Task.PRODUCTIONS, "011110") is None


def test_palindrome():
    used = [f"S -> {body}" for body in ("bSb", "bSb", "aSa", "aSa", "x")]
    assert answer("palindrome", Task.PRODUCTIONS, "bbaaxaabb") == str(used)


def test_parse_trees():
    assert answer("parse-trees", Task.TREE, "( a + b ) * c - d") == (
        "Minus_Expr(Mult_Term(Parenthesized_Expr_as_Factor(Plus_Expr(Factor_as_Term("
        "Id_as_Factor('a')), Term_as_Expr(Factor_as_Term(Id_as_Factor('b'))))), "
        "Factor_as_Term(Id_as_Factor('c'))), Term_as_Expr(Factor_as_Term(Id_as_Factor('d'))))"
    )
    assert "Div_Term(" in answer("parse-trees", Task.TREE, "a / b")
    position, why = explain(load_assignment("parse-trees"), "( a + b * c - d", None).error
    assert position == 15 and "')'" in why


def test_parse_trees_expr_leaves_what_the_whole_input_check_refuses():
    text, assignment = "a + b ) * c - d (", load_assignment("parse-trees")
    step = next(each for each in assignment.interface.steps if each.rule == "expr")
    tree, rest = plain.read(AnswerKey(assignment).expected(step, text))
    assert plain.show(tree) == answer("parse-trees", Task.TREE, "a + b")
    assert " ".join(plain.items_of(rest)) == ") * c - d ("
    assert answer("parse-trees", Task.TREE, text) is None


def test_the_parse_trees_solution_reads_no_further_than_it_must():
    names = runpy.run_path(solution_file("parse-trees"))
    _, rest = names["factor"](names["stream"](names["tokenize"]("a + @")))
    assert rest.first == "+"


def test_tails():
    calls = explain(load_assignment("tails"), "1 + 2 * 3", None).calls
    assert [f"{what} | {left}".strip(" |") for what, left in calls if " " in what.strip()] == [
        *("match 1 | + 2 * 3", "t_tail takes ε | + 2 * 3", "match + | 2 * 3", "match 2 | * 3"),
        *("match * | 3", "match 3", "t_tail takes ε", "e_tail takes ε"),
    ]
    entered = " ".join(what.split()[0] for what, _ in calls if "match" not in what)
    assert entered == "expr term factor t_tail e_tail term factor t_tail factor t_tail e_tail"
    contracted = "Node('+', ['1', Node('*', ['2', '3'])])"
    assert answer("tails", Task.VALUE, "1 + 2 * 3") == contracted


def test_left_recursion():
    assert answer("left-recursion", Task.TREE, "8 - 5 + 3") == "('+', ('-', '8', '5'), '3')"
    assert derivation(load_assignment("left-recursion"), "a + b * 3") == (
        "E ⇒ E+T ⇒ T+T ⇒ F+T ⇒ a+T ⇒ a+T*F ⇒ a+F*F ⇒ a+b*F ⇒ a+b*3"
    )


@pytest.mark.parametrize(
    ("text", "accepted"),
    [("b", True), ("dc", True), ("dbaabc", True), ("dbabc", False), ("bb", False), ("", False)],
)
def test_recognizer(text, accepted):
    assert answer("recognizer", Task.ACCEPTS, text) == ("True" if accepted else None)


def test_if_else():
    assignment = load_assignment("if-else")
    assert assignment.oracle.accepts("22 * 7 + 17 * 9 * 42 + 3 + 42")
    report = answer("if-else", Task.ERRORS, "if 1 < 2 3 end")
    assert report == "{'position': 9, 'expected': ['then', '+', '*']}"


def test_an_option_and_a_repetition_in_one_rule(write):
    rules = ["I → if C : B { elif C : B } [else : B]", "C → c", "B → b"]
    accepts = spec_of(write, rules, "notation: ebnf").oracle.accepts
    assert accepts("if c : b") and accepts("if c : b elif c : b elif c : b else : b")
    assert not accepts("if c : b else : b elif c : b") and not accepts("if c : b else : b else : b")


LISTS = """
def expr(tokens):
    left, rest = term(tokens)
    if rest[:1] not in (["+"], ["-"]):
        return Term_as_Expr(left), rest
    right, after = expr(rest[1:])
    return (Plus_Expr if rest[0] == "+" else Minus_Expr)(left, right), after

def term(tokens):
    left, rest = factor(tokens)
    if rest[:1] not in (["*"], ["/"]):
        return Factor_as_Term(left), rest
    right, after = term(rest[1:])
    return (Mult_Term if rest[0] == "*" else Div_Term)(left, right), after

def factor(tokens):
    if tokens and tokens[0].isalpha():
        return Id_as_Factor(tokens[0]), tokens[1:]
    if tokens[:1] == ["("]:
        inside, rest = expr(tokens[1:])
        if rest[:1] == [")"]:
            return Parenthesized_Expr_as_Factor(inside), rest[1:]
    raise ParseError

def parse(tokens):
    tree, rest = expr(tokens)
    if rest:
        raise ParseError
    return tree

del stream
"""
LOOPS_AND_AN_EAGER_LEXER = """
class ParseError(Exception): pass

class Lexer:
    def __init__(self, text):
        self.tokens, self.at = [c for c in text if not c.isspace()], 0
        if not all(c in "ab+-*/" or c.isdigit() for c in self.tokens):
            raise ParseError
    def peek(self): return self.tokens[self.at] if self.at < len(self.tokens) else None
    def next(self):
        token, self.at = self.peek(), self.at + 1
        return token
    def take(self, *wanted): return self.peek() in wanted and self.next()

class Parser:
    def __init__(self, lexer): self.lexer = lexer
    def parse(self):
        tree = self.E()
        if self.lexer.next():
            raise ParseError(f"at token {self.lexer.at}")
        return tree
    def chain(self, operand, operators):
        tree = operand()
        while operator := self.lexer.take(*operators):
            tree = (operator, tree, operand())
        return tree
    def E(self): return self.chain(self.T, "+-")
    def T(self): return self.chain(self.F, "*/")
    def F(self):
        if token := self.lexer.take(*"ab0123456789"):
            return token
        raise ParseError(f"at token {self.lexer.at}")
"""
A_CLASS_WITH_LOOPS = """
class ParseError(Exception): pass

class Parser:
    def __init__(self, text): self.left, self.used = list(text), ["S → A B"]
    def parse_S(self): self.parse_A(), self.parse_B()
    def parse_A(self): self.run("A", "0")
    def parse_B(self): self.run("B", "1")
    def run(self, rule, digit):
        while self.left[:1] == [digit]:
            self.used.append(f"{rule}→{self.left.pop(0)}{rule}")
        self.used.append(f"{rule} -> epsilon")

def parse(text):
    parser = Parser(text)
    parser.parse_S()
    if parser.left:
        raise ParseError
    return parser.used
"""
BOOLEANS = """
def take(wanted):
    global token
    return token == wanted and bool(token := next(source))
def S(): return A() and take("c") if take("d") else take("b")
def A(): return take("a") and B() if take("b") else True
def B(): return take("a") and S()
def recognize(tokens):
    global source, token
    source = iter(tokens)
    token = next(source)
    return "Yes" if S() and token == "$" else "No"
"""
A_PLAIN_NODE = """class Node:
    def __init__(self, label, children=()):
        self.parent, self.children, self.label = None, list(children), label
"""
OTHER_STYLES = {
    "zeros-ones": A_CLASS_WITH_LOOPS,
    "recognizer": BOOLEANS,
    "parse-trees": solution("parse-trees") + LISTS,
    "left-recursion": LOOPS_AND_AN_EAGER_LEXER,
    "tails": solution("tails") + A_PLAIN_NODE,
    "if-else": edited("list(kinds), token", "kinds[-1], token", solution("if-else")),
}


@pytest.mark.parametrize("name", OTHER_STYLES)
@pytest.mark.thorough
def test_another_style_gets_full_marks(grade, name):
    result = grade(OTHER_STYLES[name], name)
    assert (result["score"], result["findings"]) == (100, [])


@pytest.mark.parametrize(
    ("name", "old", "new", "mistake", "words"),
    [
        ("zeros-ones", 'used.append("B -> ε")', "pass", "wrong-node", "uses 'B -> ε'"),
        ("palindrome", "(text):\n    used = []", "(text, used=[]):", "state-leak", "first call"),
        ("recognizer", 'if token == "$" else "no"', "", "trailing-input", "what is left"),
        ("recognizer", "raise ParseError(", "print(", "error-swallowed", "must answer 'no'"),
        ("parse-trees", "Term_as_Expr(left),", "left,", "other", "where Term_as_Expr(…) belongs"),
        ("tails", '"t_tail", ["ε"]', '"t_tail", []', "other", "t_tail has 0 children"),
        ("if-else", 'if self.sees("else")', "if True", "missing-production", "leaves out [ else"),
        ("if-else", '"else": other', '"or": other', "other", "lacks the key 'else'"),
        ("if-else", "found.start()))", "found.end()))", "wrong-node", "The position of"),
        (
            "left-recursion",
            "self.parse_E_prime((self.lexer.next(), left, self.parse_T()))",
            "(self.lexer.next(), left, self.parse_E())",
            "associativity",
            "groups to the left",
        ),
    ],
)
@pytest.mark.thorough
def test_a_typical_mistake_is_named(grade, name, old, new, mistake, words):
    result = grade(edited(old, new, solution(name)), name)
    finding = result["findings"][0]
    assert result["score"] < 100 and finding["mistake"] == mistake
    assert words in f"{finding['message']} {finding['next_step']}"


@pytest.mark.thorough
def test_a_lexer_s_fault_costs_the_parser_over_it_nothing(grade):
    consuming = 'self.unread = self.unread.lstrip(" \\t\\n")', "self.unread = self.unread[1:]"
    result = grade(edited(*consuming, solution("left-recursion")), "left-recursion")
    assert "tokens" in losing(result) and not losing(result) & {"tree", "rejects bad input"}


def test_a_regular_expression_is_no_recursive_descent(grade):
    source = "import re\nWHOLE = re.compile('0*1*')\n" + solution("zeros-ones")
    result = grade(source, "zeros-ones")
    assert (result["score"], mistakes(result)) == (50, ["forbidden-tool"])
