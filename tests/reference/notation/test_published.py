"""Grammars in the notations of other tools, from their text to a spec."""

import random

import pytest

from grader import UsageError
from grader.authoring.drafting import draft, spec_text
from grader.authoring.grammars.bare_grammar import read_subject
from grader.authoring.notations.notations import NOTATIONS, notation_of, translate
from grader.spec.loading import load_assignment
from reference.errors import GrammarError
from tests.authoring.release.course import run
from tests.sources import ROOT

SAMPLES = ROOT / "tests" / "samples" / "courses" / "notations"
HARD = ROOT / "tests" / "samples" / "notations"
KINDS = {"antlr.g4": "antlr", "calc.lark": "lark", "iso.txt": "iso", "peg.txt": "peg"}
KINDS |= {"pegjs.txt": "peg", "w3c.txt": "w3c", "yacc.y": "yacc"}
ANTLR = """grammar G;
s : e EOF ;
e : <assoc=right> e '^' e | '-' e | e ('*'|'/') e {count++;} | e '-' e
  | 'if' e 'then' e ('else' e)? | l=NUM # number ;
fragment D : '0'..'9' ;
NUM : D+ | D+ '.' D+ ;
C : '(*' (C | .)*? '*)' -> skip ;
WS : ' '+ -> channel(HIDDEN) ;
ANY : . ;
"""
YACC = """%{ int x; %}
%union { int n; }
%token <n> NUM "number" LE "<="
%nonassoc LE
%left '-'
%right NEG
%start s
%%
e : NUM { $$ = '}'; } | e "<=" e | e '-' e | '-' e %prec NEG | e '!' | 'f' e
s : %empty | s e ';' | s error ';' ;
%%
int main() {}
"""


@pytest.fixture
def oracle(write):
    def oracle(text, name="g.txt"):
        subject = read_subject(str(write(name, text)), None, None)
        spec = spec_text(draft("g", subject.guess, subject.translation), is_ambiguous=True)
        return load_assignment(write("spec.yaml", spec)).oracle

    return oracle


def grouped(tree):
    if isinstance(tree, str):
        return tree
    own = [grouped(each) for each in tree.children if each[1:] or isinstance(each, str)]
    return own[0] if len(own) == 1 else f"({' '.join(own)})"


@pytest.mark.parametrize(("name", "notation"), KINDS.items())
def test_the_notation_is_told_from_the_text_alone(name, notation, tmp_path):
    assert notation_of((SAMPLES / name).read_text()) == notation
    assert f"Read as {NOTATIONS[notation]}" in run("grammar", SAMPLES / name).out


@pytest.mark.parametrize(
    "text",
    [
        "E -> E + T | T",
        "<list> ::= <item> { , <item> } [ ; ]",
        'list = item { , item } "." ;',
        'op = "+" | / | "-"',
        "S -> id <- E | [ data-files ]",
    ],
)
def test_a_slide_is_no_published_notation(text):
    assert notation_of(text) is None


@pytest.mark.parametrize(
    ("text", "source", "tree"),
    [
        (ANTLR, "1-2-3*4", "((1 - 2) - (3 * 4))"),
        (ANTLR, "-1^2^3.5 (* a (* b *) *) / 4", "((- (1 ^ (2 ^ 3.5))) / 4)"),
        (ANTLR, "1 * if 2 then 3 - 4", "(1 * (if 2 then (3 - 4)))"),
        (YACC, "-1-2<=3!;", "((((- 1) - 2) <= (3 !)) ;)"),
        (YACC, "1-f 2<=3;", "((1 - (f (2 <= 3))) ;)"),
    ],
)
def test_operators_group_as_in_their_own_tool(oracle, text, source, tree):
    assert grouped(oracle(text).parse(source)) == tree


@pytest.mark.parametrize(
    ("text", "good", "bad"),
    [
        (YACC, "1;2;", "1<=2<=3;"),
        ("%%\ns : 'a' t ;\n%token NUM;\nt : NUM ;", "a1", "a"),
        ('%token NUM _("number")\n%%\ns : "number" ;', "12", "number"),
        (
            "grammar G; options {caseInsensitive=true;} s: 'go' ~'go'+; I: [a-z]+; W: ' ' -> skip;",
            "GO Ab",
            "go gO",
        ),
        ("grammar G; s: S; S: '\"' (~[\"\\\\] | '\\\\' .)* '\"';", r'"a\"b"', '"a"b"'),
        (
            'start: "a"i ~ 2..3 [W]\nW: /x|y/ ("1".."3")+\n%import common.WS\n%ignore WS',
            "a A y12",
            "a x1",
        ),
        ('a list = 2 * item, {",", item}-; (* two *)\nitem = "a" | "b";', "ab,a", "ab"),
        (
            "[1] S ::= Name (S1 Name)*\n[2] Name ::= ([a-z] - 'q') [#x30-#x39]*\nS1 ::= #x20+",
            "a1 b",
            "q",
        ),
        (
            "s <- _ k _ '=' _ v !.\nk <- [a-z]+ _\nv <- '\"' (!'\"' .)* '\"'\n_ <- [ \\t]*",
            'k = "a b"',
            'k="a"b"',
        ),
        ('s "start" = a:[0-9]+ b:("+" @s)? { return a }', "1+23", "1+"),
        (
            "class: 'class' name '{' member* '}'\nmember: 'a' | 'b'\nname: 'N'",
            "class N{a b}",
            "class{}",
        ),
        ("list:\n  item\n  list , item\nitem:\n  a\n  b", "a,b", "a a,b"),
    ],
)
def test_the_language_is_kept(oracle, text, good, bad):
    own = oracle(text)
    assert own.accepts(good) and not own.accepts(bad)


@pytest.mark.parametrize(
    ("name", "source", "tree"),
    [
        ("slice.y", "a + b[c:d]", "(a + (b [ c : d ]))"),
        ("let.y", "let x = a in b = c", "(let x = a in (b = c))"),
        ("A7.g4", "if a then b ; c", "(if a then (b ; c))"),
        ("digit-class.txt", "#01 + a", "((# 0 1) + a)"),
        ("iso-brackets.txt", "[a,b,a]", "([ a , b , a ])"),
        ("iso-nested-comment.txt", "[a,b]", "([ a , b ])"),
    ],
)
def test_a_sample_is_read_as_by_its_own_tool(oracle, name, source, tree):
    assert grouped(oracle((HARD / name).read_text(), name).parse(source)) == tree


def yacc(table, rules):
    return f"{table}\n%%\ne : 'n' | {rules} ;"


def antlr(rules):
    return f"grammar G;\ne : {rules} | 'n' ;"


@pytest.mark.parametrize(
    ("text", "source", "tree"),
    [
        (
            yacc("%left '-' %left '*'", "e '-' e %prec '*' | e '*' e"),
            "n*n-n*n",
            "(((n * n) - n) * n)",
        ),
        (
            yacc("%left ':' %left '+' %left '?'", "e '?' e ':' e | e '+' e"),
            "n+n?n:n+n",
            "(n + (n ? n : (n + n)))",
        ),
        (yacc("%left '+'", "e '+' e | e '*' e"), "n+n*n+n", "(n + (n * (n + n)))"),
        (yacc("%left '+' %right NEG", "e '+' e | t ; t : '-' e %prec NEG"), "-n+n", "((- n) + n)"),
        (antlr("e '^'<assoc=right> e"), "n^n^n", "((n ^ n) ^ n)"),
        (antlr("'-' (e) | e '+' e"), "-n+n", "(- (n + n))"),
        (antlr("e '?' e (':' e)? | e '+' e"), "n+n?n+n", "(n + (n ? (n + n)))"),
        (antlr("e '?' e (':' e)? | e '+' e"), "n?n?n:n", "(n ? (n ? n : n))"),
        (antlr("e (',' e)+"), "n,n,n", "(n , (n , n))"),
        (antlr("'i' e (: 'e' e)?"), "inen", "(i n e n)"),
        (antlr("'i' e (options {greedy=true;} : 'e' e)?"), "inen", "(i n e n)"),
    ],
)
def test_each_side_of_an_operator_binds_as_in_its_own_tool(oracle, text, source, tree):
    assert grouped(oracle(text).parse(source)) == tree


def test_a_rule_s_number_may_stand_above_it(oracle):
    assert oracle("[1]\ns ::= [a-z] t\n[2]\nt ::= '!'").accepts("a!")


def test_a_rule_called_grammar_does_not_make_a_file_a_spec(oracle):
    assert oracle("%%\ngrammar: 'a' | grammar 'b' ;", "g.y").accepts("abb")


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("g.lark", (HARD / "signed.lark").read_text(), "Lark's earley parser reads `1 -1`"),
        ("g.lark", (HARD / "ctx.lark").read_text(), "reads `repeat 1 move 1`"),
        ("g.lark", 'start: a "b" | "a" "b" "c"\na: "a"', "Lark's lalr parser reads `ab`"),
        ("g.lark", "start: A | B\nA.2: /[0-9]/\nB: /[0-9][.]?/", "lalr parser reads `1.`"),
        ("g.y", "%%\ne : 'n' | e '+' e ;", "Bison reads `n + n + n`"),
        ("g.y", "%%\ns : a 'x' 'y' | b 'x' 'z' ;\na : 'n' ;\nb : 'n' ;", "Bison reads `n x z`"),
        ("g.y", yacc("%left '|'", "e '|' e | '|' e '|'"), "Bison: refused"),
        ("g.y", yacc("%left '+'", "e '+' e\n| e '*' e"), "4: this operator has no level"),
        (
            "g.g4",
            "grammar G; s: IF ID; ID: [a-z]+; IF: 'if';",
            "ANTLR reads `if` as the earlier ID",
        ),
    ],
)
def test_a_difference_from_the_tool_is_warned_of(write, name, text, words):
    assert words in run("grammar", write(name, text)).err


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("g.y", (HARD / "let.y").read_text()),
        ("g.y", "%%\ns : 'x' | 'i' s | 'i' s 'e' s ;"),
        ("g.y", "%glr-parser\n%%\ns : a 'x' 'y' | b 'x' 'z' ;\na : 'n' ;\nb : 'n' ;"),
        ("g.lark", (SAMPLES / "calc.lark").read_text()),
        ("g.g4", "grammar G; s: IF ID; IF: 'if'; ID: [a-z]+;"),
    ],
)
def test_a_grammar_that_agrees_with_its_tool_has_no_warning(write, name, text):
    assert not read_subject(str(write(name, text)), None, None).warnings


def test_an_iso_exception_of_words_is_refused_as_the_manual_says():
    said = run("grammar", HARD / "iso-exception.txt").err
    assert "2: an exception of more than single characters" in said
    rows = (ROOT / "docs" / "grammar.md").read_text(encoding="utf-8").splitlines()
    assert "exception of more than" in next(row for row in rows if row.startswith("| `iso`"))


def test_a_lexer_s_file_beside_the_parser_s(oracle, write):
    write("L.g4", "lexer grammar L;\nA : 'a'+ ;\nB : 'b' ;")
    assert oracle("parser grammar P; options {tokenVocab=L;} s : A 'b' ;", "P.g4").accepts("aab")


def test_new_says_what_it_dropped(write, tmp_path):
    said = run("new", tmp_path / "hw", "--from", write("g.y", YACC)).out
    assert all(e in said for e in ("actions (line 9)", "`error` (line 10)", "code (line 1 and"))
    assert "read as a free choice" in run("grammar", SAMPLES / "peg.txt").err


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("grammar G;\ns : A ;\nA : 'a' -> pushMode(M) ;", "3: the lexer's command `pushMode`"),
        ("grammar G;\ns : A ;\nA : '(' A? ')' ;", "3: a token that holds itself"),
        ("grammar G;\ns : ( A ;", "2: expected `)`, found `;`"),
        ("%left '+'\n%%\ne : 'n' | e '+' e\n | '-' e %prec NEG ;", "4: `NEG` has no level"),
        ('s = t - "if";\nt = "i", {"f"};', "1: an exception of more than single characters"),
        ('s = "a";\n(* a (* b *)\nt = "b";', "1: a comment after this is never closed"),
        ('start: list{A}\nlist{x}: x+\nA: "a"\n%ignore A', "1: a template"),
        ('s = "a", t;\nt = ? any ?;', "2: a special sequence"),
        (
            's ::= [ t ] [0-9]+\nt ::= "a"\ns ::= [ tail ]\ntail ::= "b"',
            "brackets hold a rule's name",
        ),
        ('s = { "a" ~ t }', "1: pest's notation"),
        ('s = 1*DIGIT / "a"', "1: ABNF"),
        ("op: one of\n  + -\ns:\n  op", "1: `one of`"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_line(oracle, text, words):
    with pytest.raises(UsageError) as refusal:
        oracle(text)
    assert words in str(refusal.value)


@pytest.mark.parametrize("rounds", [100, pytest.param(3000, marks=pytest.mark.thorough)])
@pytest.mark.parametrize("name", KINDS)
def test_damaged_text_is_read_or_refused(name, rounds):
    chance = random.Random(name)
    texts = [(SAMPLES / name).read_text(), ANTLR, YACC]
    pieces = [*"()[]{}'\"\\|*+?~;:.-%<>/^,=!&#\n", "%%", "..", "/*", "EOF", "(" * 50, "\\u{FFFFFF}"]
    for _ in range(rounds):
        text = chance.choice([texts[0], *texts])
        for _ in range(chance.randint(1, 3)):
            at, other = chance.randrange(len(text)), chance.randrange(len(text))
            new = chance.choice([chance.choice(pieces), text[other : other + 9], ""])
            text = text[:at] + new + text[at + chance.randrange(4) :]
        try:
            own = translate(text, KINDS[name])
        except GrammarError as error:
            assert 1 <= error.line <= text.count("\n") + 2, text
        else:
            assert own.text.count("\n") == len(own.origins), text
