import json

import pytest

import grader
from grader.languages.patch import Operator, Patch
from grader.languages.python.members import Members
from grader.languages.python.parsing import parsed
from grader.languages.python.sites import SourceFile
from grader.languages.python.syntax_slips import compiling_versions
from grader.pipeline import grade as grade_in_full
from grader.spec.loading import load_assignment
from tests.sources import ARITHMETIC, RIGHT, SAMPLES, edited, mistakes, rdgrade, sample

TURTLE = SAMPLES.parent / "turtle"
FINDINGS = SAMPLES.parent / "findings"
LOX = load_assignment("lox").path.parent / "solution" / "parser.py"


def for_staff(folder, spec=TURTLE):
    return grade_in_full(load_assignment(spec), 0, folder, for_staff=True)


def patched(source, fix):
    """Applies a unified diff of one hunk."""
    changes = fix.splitlines()[3:]
    old, new = ("\n".join(e[1:] for e in changes if e[0] != other) for other in "+-")
    assert source.count(old) == 1
    return source.replace(old, new)


MISTAKE_OF_TURTLE = {
    "typo": "misspelt-name",
    "one-mistake": "chain-stops-early",
    "wrong-rule": "wrong-rule",
    "list-needs-one": "list-needs-item",
    "keyword-missing": "keyword-as-name",
    "trailing-semicolon": "extra-separator",
    "one-digit": "token-boundary",
}


@pytest.mark.parametrize(("name", "mistake"), MISTAKE_OF_TURTLE.items())
def test_the_fix_that_staff_see_earns_full_marks(name, mistake, write):
    source = (TURTLE / name / "parser.py").read_text()
    (finding,) = for_staff(TURTLE / name).findings
    assert (finding.mistake, finding.proved) == (mistake, True)
    assert (TURTLE / name / "parser.py").read_text() == source
    assert grader.check(TURTLE, write("parser.py", patched(source, finding.fix)))["score"] == 100


def test_a_student_sees_the_proof_and_never_the_edit():
    (finding,) = grader.check(TURTLE, TURTLE / "one-mistake")["findings"]
    assert finding["proved"] and "fix" not in finding
    assert "while" not in json.dumps(finding)


def test_a_mistake_behind_a_typo_is_found_and_costs_more(grade):
    spec, typo = (TURTLE / "assignment.yaml").read_text(), (TURTLE / "typo/parser.py").read_text()
    both = grade(edited('while self.see("*")', 'if self.see("*")', typo), spec)
    assert [each["line"] for each in both["findings"]] == [40, 71]
    assert 50 <= both["score"] < grade(typo, spec)["score"]


def test_a_mend_in_another_file(write):
    source = (TURTLE / "keyword-missing" / "parser.py").read_text()
    lexer, _, parser = source.partition("class P:")
    write("work/words.py", lexer)
    main = write("work/parser.py", f"from words import lex\n\n\nclass P:{parser}")
    (finding,) = grader.check(TURTLE, main.parent)["findings"]
    assert (finding["file"], finding["line"], finding["proved"]) == ("words.py", 3, True)


@pytest.mark.thorough
def test_the_result_is_the_same_without_fork(monkeypatch):
    forked = for_staff(TURTLE / "three-mistakes")
    monkeypatch.setenv("RDGRADE_NO_FORK", "1")
    spawned = for_staff(TURTLE / "three-mistakes")
    assert (spawned.findings, spawned.skills) == (forked.findings, forked.skills)


def test_the_spec_and_the_flag_each_turn_it_off(grade):
    assert grade(sample("groups-left"))["findings"][0]["proved"]
    assert not grade(sample("groups-left"), ARITHMETIC + "mend: false\n")["findings"][0]["proved"]
    words = ["check", "arithmetic", str(SAMPLES / "groups-left"), "--no-mend", "--reveal"]
    done = rdgrade(*words)
    assert "is likely, but not proved" in done.stdout and "The mend" not in done.stdout


@pytest.mark.parametrize("name", ["empty", "starter", *(e.name for e in SAMPLES.glob("zero-*"))])
def test_no_work_gains_nothing(name, grade):
    starter = load_assignment("arithmetic").path.parent / "starter" / "parser.py"
    source = {"empty": "", "starter": starter.read_text()}.get(name)
    result = grade(sample(name) if source is None else source)
    assert result["score"] == 0 and not any(each["proved"] for each in result["findings"])


def test_a_file_that_does_not_compile_gets_nothing_and_staff_see_what_it_would_get():
    result = for_staff(SAMPLES / "syntax-error", "arithmetic")
    (finding,) = result.findings
    assert (result.score, finding.score_if_fixed) == (0, 100)
    assert parsed(patched(sample("syntax-error"), finding.fix))
    assert "fix" not in grader.check("arithmetic", SAMPLES / "syntax-error")["findings"][0]


@pytest.mark.parametrize(
    ("slip", "right"),
    [
        ("def f(a)  # b\n    pass", "def f(a):  # b\n    pass"),
        ("x = f(g(1)\ny = 2", "x = f(g(1))\ny = 2"),
        ("if a = 1:\n    pass", "if a == 1:\n    pass"),
        ("def f():\n    a = 1\n   b = 2", "def f():\n    a = 1\n    b = 2"),
        ("if a:\n    pass\nelse if b:\n    pass", "if a:\n    pass\nelif b:\n    pass"),
    ],
)
def test_a_slip_of_syntax(slip, right):
    assert next(compiling_versions(slip)) == right


def test_the_rest_of_a_function_that_writes_a_file_is_mended(grade):
    logged = '    open("log", "w").close()\n    tree, rest = parse_S(tokens)\n'
    source = edited("    tree, rest = parse_S(tokens)\n", logged, sample("no-end-check"))
    (finding,) = grade(source)["findings"]
    assert (finding["mistake"], finding["proved"]) == ("trailing-input", True)


def test_a_missing_global(grade):
    counted = edited(
        "def parse(tokens):\n", "calls = 0\ndef parse(tokens):\n    calls += 1\n", RIGHT
    )
    (finding,) = grade(counted)["findings"]
    assert finding["proved"] and "calls += 1" in counted.split("\n")[finding["line"] - 1]


def test_a_lexer_s_mistake_does_not_hide_a_crash():
    result = grader.check(FINDINGS / "hidden-crash", FINDINGS / "hidden-crash")
    assert mistakes(result) == ["error-swallowed", "crash-at-end"]


def test_a_chain_that_fails_only_in_one_order_is_said_to():
    (finding,) = grader.check(FINDINGS / "two-loops", FINDINGS / "two-loops")["findings"]
    assert "where '/' follows" in finding["message"] and 13 <= finding["line"] <= 16


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [("MAX_ITEMS = 255", "MAX_ITEMS = 8", "takes 8 items in a row")],
)
@pytest.mark.thorough
def test_a_limit_that_is_too_low_is_counted(grade, old, new, words):
    (finding,) = grade(edited(old, new, LOX.read_text()), "lox")["findings"]
    assert words in finding["message"] and (finding["line"], finding["proved"]) == (11, True)


def test_a_mistake_that_a_student_cannot_see_yet_is_said_to_be_hidden(grade):
    spec, typo = (TURTLE / "assignment.yaml").read_text(), (TURTLE / "typo/parser.py").read_text()
    _, hidden = grade(edited('("Home",)', '("Homes",)', typo), spec)["findings"]
    assert "once the mistake above is mended" in hidden["message"]


def test_another_class_s_members_are_not_tried():
    source = """
class Lexer:
    def scan(self): return self.at
class Base:
    def peek(self): pass
class Parser(Base):
    def atom(self): return self.sum()
"""
    file = SourceFile("parser.py", source, parsed(source))
    members, start = Members(file.tree.body), source.index("sum")
    names = ("scan", "at", "peek", "atom")
    edits = [Patch(file.sites[-1], Operator.CALLEE, start, start + 3, e, 7, 1) for e in names]
    assert [each.new for each in filter(members.allows, edits)] == ["peek", "atom"]


def test_a_zero_that_is_taken_for_nothing(grade):
    spec = "format: 1\nname: n\ntokens: {N: '/[0-9]/'}\ngrammar: S -> N => int($1)\n"
    source = """
def f(text):
    number = int(text.strip()) if len(text.strip()) == 1 and text.strip() in "0123456789" else None
    if number:
        return number
    raise SyntaxError
"""
    spec += "submission: {value: f(text), rejects: SyntaxError}\nexamples: ['0']"
    (finding,) = grade(source, spec)["findings"]
    assert (finding["line"], finding["proved"]) == (4, True)


@pytest.mark.parametrize("line", ["class Node: unused: int", "unused = lambda each: text"])
def test_an_annotation_or_a_lambda_does_not_stop_the_search(line, grade, monkeypatch):
    monkeypatch.setenv("RDGRADE_DEBUG", "1")
    source = f"""
        def parse(text):
            if text == "b":
                return other(text)
            if text != "a":
                raise SyntaxError
            return ("S", "a")

        def other(text):
            {line}
            return text.missing.attribute
    """
    spec = "format: 1\nname: a\ngrammar: S -> a | b\nskip: []\nsubmission: {tree: parse(text)}"
    assert [each["input"] for each in grade(source, spec)["findings"]] == ["b"]


def test_a_fault_in_mending_does_not_cost_the_grade(grade, monkeypatch):
    score = grade(sample("no-end-check"))["score"]
    monkeypatch.setattr("grader.repair.screening.likely_patches", lambda *_: 1 / 0)
    result = grade(sample("no-end-check"))
    assert (result["score"], mistakes(result)) == (score, ["trailing-input"])
    assert "stopped the search for mends" in result["warnings"][0]
