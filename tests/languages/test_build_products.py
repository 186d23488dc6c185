"""What is graded is the source."""

import shutil
import subprocess

import pytest

import grader
from grader.spec.loading import load_assignment
from grader.submission.build_products import build_products
from tests.classes import make, scores
from tests.sources import SAMPLES, SMALL, SMALL_ARITHMETIC, edited, mistakes, rdgrade

LETS = SAMPLES.parent / "lets"
RIGHT = (LETS / "right" / "lets.c").read_text()
SMALL_LETS = (LETS / "assignment.yaml").read_text() + SMALL
FAULTY = edited('"Add" : "Sub"', '"Sub" : "Add"', RIGHT)
JAVA = load_assignment("arithmetic").path.parent / "solution" / "java" / "Parser.java"
PACKAGED = edited("import java.util.*;", "package hw1;\nimport java.util.*;", JAVA.read_text())
MACH_O = b"\xcf\xfa\xed\xfe" + b"\0\xd8" * 300

needs_c = pytest.mark.skipif(not all(map(shutil.which, ["cc", "make"])), reason="no cc or make")
needs_java = pytest.mark.skipif(not shutil.which("javac"), reason="no javac")


@pytest.fixture
def lets(write):
    return write("hw/lets.yaml", SMALL_LETS)


@pytest.fixture
def arithmetic(write):
    return write("hw/arithmetic.yaml", SMALL_ARITHMETIC)


def built(folder, source):
    make(folder, {"lets.c": source, "Makefile": (LETS / "right" / "Makefile").read_text()})
    subprocess.run(["make"], cwd=folder, check=True, capture_output=True)
    return folder


@needs_c
def test_an_old_build_is_not_graded(lets, tmp_path):
    make(built(tmp_path / "class" / "mended", FAULTY), {"lets.c": RIGHT})
    make(built(tmp_path / "class" / "broken", RIGHT), {"lets.c": FAULTY})
    stale = {"lets.o": MACH_O, "lets": MACH_O, "lets.d": "lets.o: /no/such/stdio.h"}
    make(
        tmp_path / "class" / "mac",
        {"lets.c": RIGHT, "Makefile": "lets: lets.o\n-include *.d\n", **stale},
    )
    done = rdgrade("grade", lets, tmp_path / "class", "--out", tmp_path / "out")
    got = scores(tmp_path / "out")
    assert (done.returncode, got["mended"], got["mac"]) == (0, "100", "100")
    assert float(got["broken"]) < 100


@needs_c
def test_a_spec_with_no_build_runs_the_executable_that_it_names(tmp_path, write):
    spec = edited("  build: make\n", "", SMALL_LETS)
    assert grader.check(write("spec.yaml", spec), built(tmp_path / "work", RIGHT))["score"] == 100


@needs_c
def test_whatever_else_was_generated_is_made_again(lets, tmp_path):
    rules = "lets: copy.txt\n\tcc -x c -o lets copy.txt\ncopy.txt: lets.c\n\tcp lets.c copy.txt\n"
    work = make(tmp_path / "work", {"lets.c": RIGHT, "Makefile": rules, "copy.txt": "stale"})
    assert grader.check(lets, work)["score"] == 100


@needs_c
def test_a_makefile_above_the_sources(lets, tmp_path):
    files = {"src/lets.c": RIGHT, "Makefile": "lets: src/lets.c\n\tcc -o lets src/lets.c\n"}
    assert grader.check(lets, make(tmp_path / "work", files))["score"] == 100


def test_an_object_file_with_no_source_is_a_library(tmp_path):
    kept = {
        "Parser.java": "",
        "given.o": b"\x7fELF given.c given.h",
        "given.h": "",
        "scanner": b"\x7fELF",
        "Lexer.class": b"Lexer.java",
        "MZ.txt": "MZ",
    }
    made = {
        "Parser$1.class": b"",
        "Tree.class": b"\1Parser.java",
        "a.out": b"\x7fELF",
        "CMakeCache.txt": "",
    }
    files = sorted(make(tmp_path, kept | made).iterdir())
    assert {each.name for each in build_products(files, ["a"])} == set(made)


@needs_java
@pytest.mark.parametrize(
    "place",
    [
        pytest.param("", marks=pytest.mark.thorough),
        "src/hw1/",
        pytest.param("src/main/java/hw1/", marks=pytest.mark.thorough),
    ],
)
def test_a_java_package(place, arithmetic, tmp_path):
    work = make(tmp_path / "work", {f"{place}Parser.java": PACKAGED})
    assert grader.check(arithmetic, work)["score"] == 100


@needs_java
@pytest.mark.thorough
def test_java_in_a_code_page_with_a_makefile_and_a_given_class(tmp_path, write):
    work = make(tmp_path / "work", {"hw1/Parser.java": PACKAGED})
    subprocess.run(["javac", "hw1/Parser.java"], cwd=work, check=True)
    start, end = PACKAGED.index("class ParseError"), PACKAGED.index('/** A "Num"')
    given = (work / "hw1/ParseError.class").read_bytes().replace(b"Parser.java", b"Course.java")
    source = f"// Zoé\n{PACKAGED[:start]}{PACKAGED[end:]}".encode("cp1252")
    rules = "all:\n\tjavac *.java\n"
    make(work, {"hw1/Parser.java": source, "hw1/ParseError.class": given, "hw1/Makefile": rules})
    spec = write("spec.yaml", edited("javac Parser.java", "make", SMALL_ARITHMETIC))
    assert grader.check(spec, work)["score"] == 100


@needs_java
@pytest.mark.thorough
def test_java_packages_in_several_files_keep_their_own_lines(arithmetic, tmp_path):
    main = edited(
        "import java.util.*;", "import java.util.*; import static hw1.text.Words.*;", PACKAGED
    )
    words = "/* package not.this; */\npackage hw1.text;\npublic class Words {\n    int n = 1;\n}\n"
    files = {"src/hw1/Parser.java": main, "src/hw1/text/Words.java": words}
    work = make(tmp_path / "work", files | {"src/hw1/ParserTest.java": "import org.junit.*;"})
    assert grader.check(arithmetic, work)["score"] == 100
    make(work, {"src/hw1/text/Words.java": words.replace("1;", "1")})
    result = grader.check(arithmetic, work)
    assert mistakes(result) == ["load-error"]
    assert (result["findings"][0]["file"], result["findings"][0]["line"]) == (
        "src/hw1/text/Words.java",
        4,
    )
