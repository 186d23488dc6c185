"""Files, stages, printed text and test files, as courses have them."""

import shutil

import pytest

import grader
from grader.spec.loading import example_assignments, load_assignment
from grader.spec.remarks import SpecError
from grader.suite.cache import suite_for
from tests.authoring.release.course import course, release, result_of, run
from tests.interfaces.sums import (
    GROUPS_RIGHT,
    NO_END_CHECK,
    assert_full_marks,
    assert_named,
    parser,
    refusal,
    spec,
)
from tests.sources import ROOT, edited

COURSES = ROOT / "tests" / "samples" / "courses"
SHOW = 'show:\n  Add(a, b): f"(+ {a} {b})"\n  Num(n): str(n)\n'
SHOWN = """
    def shown(tree):
        return str(tree[1]) if tree[0] == "Num" else f"(+ {shown(tree[1])} {shown(tree[2])})"
"""
STAGES = f"""{SHOWN}
    import sys
    try:
        text = open(sys.argv[2]).read()
        if sys.argv[1] == "lex":
            print("\\n".join([f"{{kind}} {{word}}" for kind, word, _ in scan(text)]))
        else:
            print(shown(parse(text)))
    except ParseError:
        sys.exit(3)
"""
BY_STAGE = """
    run:
      tokens: python {command} lex {{input}}
      tree: python {command} parse {{input}}
    prints: [tokens, text]
    token: f"{{kind}} {{text}}"
    end: '"END"'
    rejects: {{exit: nonzero}}
"""
XML = """
    import sys
    def tagged(tree):
        inside = f" {tree[1]} " if tree[0] == "Num" else "\\n  " + "".join(map(tagged, tree[1:]))
        return f"<{tree[0]}>{inside}</{tree[0]}>\\n"
    open(sys.argv[1][:-3] + "xml", "w").write(tagged(parse(open(sys.argv[1]).read())))
"""
XML_SPEC = spec(
    "run: python parser.py {input}\ninput: in/Main.sum\noutput: in/Main.xml\nprints: text\n"
    "compare: xml\nrejects: ParseError",
    more="show:\n  any: f\"<{label}>{''.join(map(str, children))}</{label}>\"",
)


@pytest.mark.parametrize(
    "name",
    ["file-argument", "labelled-answer", "leftovers-open", "printed-text", "reject-by-printing"],
)
def test_a_right_solution_in_a_course_s_own_style(name):
    assert_full_marks(grader.check(COURSES / name, COURSES / name))


def test_a_module_with_a_command_for_each_stage(write):
    path = write("spec.yaml", spec(BY_STAGE.format(command="-m app.main"), more=SHOW))
    assert load_assignment(path).interface.is_script
    assert_full_marks(grader.check(path, write("work/app/main.py", parser(STAGES)).parents[1]))
    wrong = write("wrong/app/main.py", parser(STAGES, GROUPS_RIGHT)).parents[1]
    assert_named(grader.check(path, wrong), "associativity")


def test_a_script_whose_files_are_slow_to_import_starts_afresh_for_each_input(write):
    slow = "runs = [each for each in range(400_000) if each < 0]"
    work = write("work/slow.py", slow).parent
    write(
        "work/parser.py",
        "import slow\nslow.runs.append(1)\nassert slow.runs == [1]\n" + parser(XML),
    )
    assert_full_marks(grader.check(write("spec.yaml", XML_SPEC), work))
    write("work/slow.py", "def f(:")
    assert grader.check(work.parent / "spec.yaml", work)["findings"][0]["mistake"] == "load-error"


def test_a_wrong_token_is_shown_as_a_diff(grade):
    text = spec(BY_STAGE.format(command="parser.py"), more=SHOW)
    result = grade(
        parser(STAGES.replace("{kind} {word}", "{kind} {word.zfill(len(word) * 2)}")), text
    )
    assert "- PLUS +" in str(result["findings"]) or "- NUM 1" in str(result["findings"])


@pytest.mark.thorough
def test_an_xml_file_may_have_any_spacing(grade):
    assert_full_marks(grade(parser(XML), XML_SPEC))
    assert_named(grade(parser(XML, GROUPS_RIGHT), XML_SPEC), "associativity")
    result = grade(parser(XML.replace('"xml"', '"txt"')), XML_SPEC)
    assert "no file in/Main.xml" in result["findings"][0]["actual"]


@pytest.mark.parametrize(("compare", "is_right"), [("words", True), ("exact", False)])
def test_a_function_that_prints(grade, compare, is_right):
    text = spec(
        f"tree: main(text)\nprints: text\ncompare: {compare}\nrejects: ParseError", more=SHOW
    )
    source = parser(SHOWN) + 'def main(text):\n    print(shown(parse(text)).replace(" ", "  "))\n'
    assert (grade(source, text)["score"] == 100) is is_right


def test_a_returned_failure_names_the_token_s_kind(grade):
    keys = """
        text: main(text)
        rejects: {returns: /^Failure/}
        token: (kind, text)
        end: ("END", "")
        errors:
          wording: f"Failure {kind}"
    """
    main = """
def main(text):
    try:
        return shown(parse(text))
    except ParseError as error:
        if text[error.position :][:1] not in "0123456789+()":
            return "Failure"
        kinds = [kind for kind, _, at in scan(text[: error.position + 1]) if at == error.position]
        return f"Failure {kinds[0]}"
"""
    text, source = spec(keys, more=SHOW), parser(SHOWN) + main
    assert_full_marks(grade(source, text))
    assert_named(
        grade(edited("kinds[0]", "kinds[0].lower()", source), text), "other", "wrong wording"
    )


def test_a_list_that_must_be_recursive(grade):
    keys = "tree: parse(text)\nrejects: ParseError\nfunctions: parse_{rule}\nrecursive: [E]"
    assert_named(grade(parser(), spec(keys)), "forbidden-tool", "has a loop")


@pytest.mark.skipif(not shutil.which("sh"), reason="needs sh")
def test_a_process_a_case_gets_the_same_marks_on_any_number_of_cores(write, monkeypatch):
    text = "format: 1\nname: x\ngrammar: S -> a S | b\nlimits: {cases: 100}\n"
    path = write("spec.yaml", text + "submission:\n  run: sh p.sh {input}\n  rejects: {exit: 1}")
    work = write("work/p.sh", "grep -qx 'a*b.*' $1").parent
    scores = []
    for cores in (1, 3):
        monkeypatch.setattr("os.sched_getaffinity", lambda _, n=cores: range(n), raising=False)
        scores.append(result_of(path, work)["skills"])
    assert scores[0] == scores[1]
    assert "trailing-input" in [each["id"] for each in scores[0] if each["status"] == "failed"]


FILES = 'examples:\n  - {files: cases/in*.txt, output: "out*.txt"}\n'
CASES = {"cases/in1.txt": "40 + 2\r\n", "cases/out1.txt": "(+ 40 2)\r\n"}
WITH_FILES = spec("text: shown(parse(text))\nrejects: ParseError", more=SHOW + FILES)


def test_test_files_join_the_suite_and_the_kit(tmp_path):
    files = {**CASES, "solution/parser.py": parser(SHOWN)}
    kit = release(course(tmp_path / "c", WITH_FILES, **files), "students", tmp_path / "kit")
    assert all((kit / name).is_file() for name in CASES)
    (kit / "parser.py").write_text(
        edited("int(match", "lower(match", parser(SHOWN))
        + "lower = lambda n: 0 if n == '40' else int(n)"
    )
    assert result_of(kit, kit)["score"] < 100


def test_a_test_file_that_the_oracle_contradicts_is_refused(tmp_path):
    folder = course(tmp_path, WITH_FILES, **CASES | {"cases/out1.txt": "(+ 2 40)"})
    with pytest.raises(SpecError, match=r"(?s)in1.txt does not give out1.txt.*- \(\+ 2 40\)"):
        grader.check(folder, folder / "solution")


def test_what_the_course_leaves_open_costs_nothing(grade):
    text = spec("tree: parse(text)\nrejects: ParseError", more="untested: [trailing-input]")
    assert_full_marks(grade(parser(edit=NO_END_CHECK), text))


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("tree: parse(text)\ncompare: words", "`compare` has no use"),
        ("run: python p.py {output}\nprints: tree", "this needs `output`"),
        ("run: python p.py\nprints: value\nanswer: Result", "a pattern between slashes"),
        ("run: python p.py {input}\ninput: ../x", "inside the submission"),
    ],
)
def test_a_faulty_interface_is_refused(grade, keys, words):
    assert words in refusal(grade, spec(keys))


@pytest.mark.parametrize("name", example_assignments())
def test_an_example_loads_without_a_warning_or_an_adapter(name):
    assignment = load_assignment(example_assignments()[name])
    assert (assignment.warnings, assignment.interface.adapter) == ((), "")


@pytest.mark.thorough
@pytest.mark.parametrize("name", example_assignments())
def test_new_takes_an_example_by_name(name, tmp_path):
    assert run("new", tmp_path / "hw", "--from", name).code == 0
    assert load_assignment(tmp_path / "hw").name == "hw"


def test_leftovers_that_only_a_later_stage_reads_are_not_tested(write):
    later = """
format: 1
name: later
tokens: {N: "/[0-9]/"}
grammar: |
  E -> N + E => Add($1, $3) | N ( ) => Call() | N => Num($1)
show: {"Add(a, b)": a + b, Num(n): n, Call(): "str(1 // 0)"}
submission: {run: python parser.py, prints: text, rejects: {exit: 1}}
untested: [trailing-input]
"""
    cases = suite_for(load_assignment(write("spec.yaml", later))).cases["tree"]
    bad = {"".join(each.text.split()) for each in cases if not each.expected}
    assert "1+" in bad and not any("1(" in each for each in bad)
