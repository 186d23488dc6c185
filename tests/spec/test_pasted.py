"""Grammars and specs that came through slides, a word processor or a PDF."""

import json

import pytest

import grader
from grader.authoring.grammars.bare_grammar import read_subject
from grader.spec.loading import load_assignment
from grader.spec.remarks import SpecError
from tests.authoring.release.course import run
from tests.sources import ROOT

SLIDES = ROOT / "tests" / "samples" / "from-slides"
TALLY = "S -> x S | y"
SUMS = "E -> T R\nR -> - T R | * T R | ε\nT -> num | ( E )"


def rules(grammar):
    return [(each.head, each.body) for each in grammar.productions]


def said(warnings):
    return "\n".join(each.message for each in warnings)


def spec(grammar, more=""):
    body = "".join(f"  {line}\n" for line in grammar.split("\n"))
    return f"format: 1\nname: t\n{more}\ngrammar: |\n{body}submission:\n  accepts: ok(text)\n"


@pytest.fixture
def bare(write):
    def bare(text):
        subject = read_subject(str(write("g.txt", _as_bytes(text))), None, None)
        return rules(subject.reading.grammar), said(subject.warnings)

    return bare


@pytest.fixture
def loaded(write):
    return lambda text: load_assignment(write("spec.yaml", _as_bytes(text)))


def _as_bytes(text):
    return text if isinstance(text, bytes) else text.encode()


@pytest.fixture(params=["bare", "in a spec"])
def read(request, bare, loaded):
    def in_a_spec(text):
        assignment = loaded(spec(text))
        return rules(assignment.oracle.grammar), said(assignment.warnings)

    return bare if request.param == "bare" else in_a_spec


@pytest.mark.parametrize(
    ("name", "plain", "warning"),
    [
        ("endash", "D -> num - D | num", "U+2013 EN DASH"),
        ("page-number", "D -> num - D | num", "a page number"),
        ("symbol-epsilon", "D -> num R\nR -> - num R | ε", "U+F065"),
        ("word-arrow", TALLY, "U+F0E0"),
        ("numbered", TALLY, "the number"),
        ("bullets", TALLY, "U+2022 BULLET"),
        ("title", TALLY, "a title"),
    ],
)
def test_a_slide_is_read_as_meant(read, name, plain, warning):
    grammar, warnings = read((SLIDES / f"{name}.txt").read_text("utf-8"))
    assert (grammar, "") == read(plain)
    assert warning in warnings


@pytest.mark.parametrize("name", ["plain", "endash", "page-number"])
def test_a_right_parser_loses_nothing_to_a_slide(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    done = run("new", "x", "--from", SLIDES / f"{name}.txt")
    assert (done.code, f"{name}.txt:" in done.out + done.err) == (0, name != "plain")
    assert grader.check(tmp_path / "x", SLIDES / "parser.py")["score"] == 100


@pytest.mark.parametrize(
    ("old", "new", "warning"),
    [
        (" - ", " − ", "U+2212"),
        (" - ", " — ", "U+2014"),
        (" - ", " \uf02d ", "U+F02D"),
        ("*", "∗", "U+2217"),
        ("|", "∣", "U+2223"),
        ("|", "│", "U+2502"),
        ("(", "（", "U+FF08"),
        ("ε", "ɛ", "U+025B"),
        ("ε", "𝜀", "U+1D700"),
        ("ε", "Îµ", "`ε`"),
        ("( E", "( Е", "U+0415"),
        ("( E", "( Ε", "U+0395"),
        ("T", "𝑇", "U+1D447"),
        ("T R", "T\xa0R", "U+00A0"),
        ("num", "n\u200bum", "U+200B"),
        ("num", "n\xadum", "U+00AD"),
        ("\nT", "\n\ufeffT", "U+FEFF"),
        ("->", "–>", "U+2013"),
        ("->", "\uf0ae", "U+F0AE"),
        ("->", "\uf0e8", "U+F0E8"),
        ("->", "⇒", "U+21D2"),
        ("->", "➔", "U+2794"),
        ("->", "-->", "the arrow"),
        ("->", "à", "U+00E0"),
    ],
)
def test_a_character_is_read_as_the_one_it_looks_like(read, old, new, warning):
    grammar, warnings = read(SUMS.replace(old, new))
    assert grammar == read(SUMS)[0]
    assert warning in warnings


@pytest.mark.parametrize(
    "line",
    [
        *("{n}. {rule}", "({n}) {rule}", "{n}) {rule}", "R{n}: {rule}", "{n}\t{rule}"),
        *("{rule}    ({n})", "▪ {rule}", "- {rule}", "\uf0a7 {rule}", "\uf0d8\t{rule}"),
    ],
)
def test_numbers_and_bullets_are_left_out(read, line):
    lines = (line.format(n=n, rule=rule) for n, rule in enumerate(SUMS.split("\n"), 1))
    grammar, warnings = read("\n".join(lines))
    assert grammar == read(SUMS)[0]
    assert "left out" in warnings


@pytest.mark.parametrize(
    "page",
    [
        *("Example 4.2: Sums\n{}", "Lecture 7\nThe grammar:\n\n{}", "{}\n\n12", "{}\n\n12 / 40"),
        *("{}\n\nSlide 12", "{}\n\n- 3 -", "{}\n\nCMSC 330 Fall 2024", "{}\n\n© 2024 Pearson"),
    ],
)
def test_a_title_and_a_footer_are_left_out(read, page):
    grammar, warnings = read(page.format(SUMS))
    assert grammar == read(SUMS)[0]
    assert "left out" in warnings


@pytest.mark.parametrize("character", ["\ue123", "\ufffd"])
def test_what_cannot_be_told_is_refused_by_its_code_point(read, character):
    with pytest.raises(SpecError, match=rf"U\+{ord(character):04X}"):
        read(f"S -> x S | {character}")


def test_a_sign_with_no_twin_stays_with_a_warning(read):
    grammar, warnings = read("S -> x × S | y")
    assert "×" in str(grammar)
    assert "U+00D7 MULTIPLICATION SIGN is read as itself" in warnings


@pytest.mark.parametrize("page", ["cp1250", "cp1251", "cp1252"])
def test_a_dash_is_the_same_in_every_code_page(bare, loaded, page):
    grammar, warnings = bare("S -> x – S | y".encode(page))
    assert (grammar, "code page" in warnings) == (bare("S -> x - S | y")[0], True)
    assert rules(loaded(spec("S -> x – S | y").encode(page)).oracle.grammar) == grammar


def test_a_byte_on_which_code_pages_differ_is_refused(bare):
    with pytest.raises(SpecError, match="0xE9"):
        bare("S -> é S | y".encode("cp1252"))


@pytest.mark.parametrize(
    ("grammar", "more", "text"),
    [
        ('S -> x "–" S | y', "", "x–y"),
        ("S -> x “–” S | y", "", "x–y"),
        ("S -> x – S | y", "examples: [x–y]", "x–y"),
        ("S -> x – S | y", "tokens: {DASH: –}", "x–y"),
        ("S -> x − S | x - S | y", "", "x−x-y"),
        ("S -> x D x\nD -> -\n  | – | —", "", "x—x"),
        ("S -> x D S | y", "tokens: {D: '/[–—]/'}", "x—y"),
        ("S -> а S | б", "", "аб"),
        ("S -> α S | β", "", "αβ"),
        ("S -> ⟨ S ⟩ | y", "", "⟨y⟩"),
        ("S -> x • S | y", "", "x•y"),
        ("S -> x ⇒ S | y", "", "x⇒y"),
        ("S -> S ∧ A | A\nA -> ¬ A | p", "", "p∧¬p"),
        ("S -> x S |\n  1", "", "x1"),
        ("S -> x\n     1", "", "x1"),
    ],
)
def test_a_spec_keeps_the_characters_that_it_means(loaded, grammar, more, text):
    assert loaded(spec(grammar, more)).oracle.parse(text) is not None


def test_the_rest_of_a_spec_is_mended_too(loaded):
    text = spec("S -> NUM PLUS S | NUM", "tokens:\n  NUM: /[0–9]+/\n  PLUS: “+”")
    assignment = loaded(text.replace("ok(text)", "ok(tеxt)"))
    assert [each.text for each in assignment.oracle.tokenize("5+17")] == ["5", "+", "17"]
    assert all(each in said(assignment.warnings) for each in ("U+2013", "U+201C", "U+0435"))


def test_indentation_by_no_break_spaces_is_named(loaded):
    with pytest.raises(SpecError, match=r"U\+00A0"):
        loaded(spec(TALLY).replace("  accepts", "\xa0\xa0accepts"))


def test_a_release_says_what_the_spec_was_taken_to_mean(write, tmp_path):
    write("a/assignment.yaml", spec("Tally\n1. S -> x – S\n2. S -> y").encode())
    right = "import re\ndef ok(text): return bool(re.fullmatch('(x-)*y', text))"
    write("a/solution/parser.py", right)
    assert run("release", tmp_path / "a", "--for", "students", "--out", tmp_path / "kit").code == 0
    done = run("check", tmp_path / "kit", tmp_path / "a" / "solution", "--format", "json")
    assert (json.loads(done.out)["score"], "U+" in done.err) == (100, False)
