"""Faults that show only on input as people type it. The labels are model-labelled."""

import shutil

import pytest

import grader
from tests.sources import RIGHT, ROOT, edited, mistakes, rdgrade

LETS = ROOT / "tests" / "samples" / "lets"
SOURCE = (LETS / "right" / "lets.c").read_text()
KEYWORDS = 'token = !strcmp(word, "let")'
NEGATIVE_NUMBERS = (
    "else if (isdigit(*at)) {",
    "else if (isdigit(*at) || (*at == '-' && isdigit(at[1]))) { word[n++] = *at++;",
)
needs_c = pytest.mark.skipif(not shutil.which("cc") or not shutil.which("make"), reason="no C")


@pytest.fixture
def lets(write):
    def lets(old, new):
        write("work/Makefile", (LETS / "right" / "Makefile").read_bytes())
        return write("work/lets.c", edited(old, new, SOURCE).encode()).parent

    return lets


def one_slip(result):
    (finding,) = result["findings"]
    assert 88 <= result["score"] <= 97
    return finding


@needs_c
def test_the_right_program_gets_full_marks():
    assert grader.check(LETS, LETS / "right")["score"] == 100


@needs_c
def test_an_operator_kept_in_a_static(lets):
    work = lets("int sign = token;", "static int sign; sign = token;")
    assert one_slip(grader.check(LETS, work))["input"] == "show 1+(2-3)."


@needs_c
@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        (KEYWORDS, "word[8] = 0; " + KEYWORDS, "ID has 8 characters, but not with 9"),
        # An overflow of `word[32]` is undefined, so this aborts as a checked build does.
        (KEYWORDS, "if (n >= 32) abort(); " + KEYWORDS, "ID has 31 characters, but not with 32"),
        ("source[100000]", "source[100]", "at 99 characters, but not at 100"),
        ("source[100000]", "source[1024]", "at 1023 characters, but not at 1024"),
    ],
)
@pytest.mark.thorough
def test_a_fixed_buffer_is_found_with_its_size(lets, old, new, said):
    assert said in one_slip(grader.check(LETS, lets(old, new)))["message"]


@needs_c
@pytest.mark.parametrize("seed", [0, 1, 2])
@pytest.mark.thorough
def test_a_minus_read_as_part_of_a_number(lets, seed):
    finding = one_slip(grader.check(LETS, lets(*NEGATIVE_NUMBERS), seed=seed))
    assert (finding["mistake"], finding["input"]) == ("token-boundary", "show 1-2.")


@needs_c
@pytest.mark.parametrize(
    ("old", "new", "text"),
    [
        ("at += 2;", "at += at[2] ? 3 : 2;", "let a:=1."),
        ("token = *at++;", "{ token = *at++; if (token == '%' && *at) at++; }", "show 1%2."),
    ],
)
@pytest.mark.thorough
def test_a_character_lost_after_a_token_shows_on_good_input(lets, old, new, text):
    finding = one_slip(grader.check(LETS, lets(old, new)))
    assert (finding["mistake"], finding["input"]) == ("token-boundary", text)


@pytest.mark.skipif(not shutil.which("javac"), reason="no javac")
def test_a_java_char_need_not_hold_an_emoji():
    course = ROOT / "tests" / "samples" / "wrong-grades" / "java-char-emoji"
    assert grader.check(course / "hw", course / "student")["score"] == 100


def test_a_long_input_is_abridged_in_the_report(write):
    source = RIGHT + "\n\nwhole = tokenize\n\ndef tokenize(text):\n    return whole(text[:1024])\n"
    report = rdgrade("check", "arithmetic", write("parser.py", source), "--no-mend").stdout
    (shown,) = (line for line in report.split("\n") if line.startswith("  input"))
    assert "A long input is misread" in report
    assert "…" in shown
    assert len(shown) < 120


def test_a_lexer_that_recurs_for_each_character_gets_full_marks(grade):
    source = RIGHT + (
        "\n\nwhole = tokenize\n\n"
        "def copied(text):\n    return text and text[0] + copied(text[1:])\n\n"
        "def tokenize(text):\n    return whole(copied(text))\n"
    )
    result = grade(source)
    assert (result["score"], mistakes(result)) == (100, [])
