"""How many one-edit faults the suite finds, beside examples alone and plain Hypothesis.

python -m benchmarks.fault_finding [LANGUAGE ...]
"""

import multiprocessing
import re
import sys
from collections import Counter
from dataclasses import replace
from pathlib import Path

import lark
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from hypothesis.extra.lark import from_lark

from benchmarks.brute_force import Language
from grader.authoring.audit.auditing import Variant, VariantRunner
from grader.languages.python.variants import variants
from grader.spec.loading import load_assignment
from grader.spec.model import Assignment, Program
from grader.submission.opening import open_submission
from grader.suite.answer_key import AnswerKey
from grader.suite.building import build_cases
from grader.suite.cache import suite_for
from grader.suite.cases import Suite
from grader.suite.selection import REDUCED_BUDGET, choose_inputs
from reference.grammar import Grammar

LANGUAGES = Path(__file__).parent.parent / "tests" / "samples" / "languages"
COLUMNS = ("variants", "faults", "examples", "Hypothesis", "rdgrade", "reduced", "beyond")


def hundred(strategy: st.SearchStrategy[str]) -> list[str]:
    drawn = []
    quiet = {"database": None, "deadline": None, "suppress_health_check": list(HealthCheck)}

    @settings(derandomize=True, max_examples=100, phases=[Phase.generate], **quiet)
    @given(strategy)
    def collect(text: str) -> None:
        drawn.append(text)

    collect()
    return drawn


def plain_hypothesis(grammar: Grammar, space: str) -> list[str]:
    """100 sentences from `from_lark`, and 100 random strings of the characters in them."""
    names = {symbol: f"r{n}" for n, symbol in enumerate(grammar.rules)}
    names |= {symbol: f"T{n}" for n, symbol in enumerate(grammar.terminals)}
    lines = [
        f"{names[head]}: " + " | ".join(" ".join(map(names.get, each.body)) for each in productions)
        for head, productions in grammar.rules.items()
    ]
    for symbol, token in grammar.terminals.items():
        pattern = token.text if token.is_pattern else re.escape(token.text)
        # The space keeps neighbouring words apart.
        lines.append(f"{names[symbol]}: /(?:{pattern.replace('/', chr(92) + '/')}){space}/")
    parser = lark.Lark("\n".join(lines), start=names[grammar.start])
    sentences = hundred(
        from_lark(parser, alphabet=st.characters(min_codepoint=32, max_codepoint=126))
    )
    return sentences + hundred(st.text(sorted(set("".join(sentences) + "@")), max_size=8))


def reduced_suite(assignment: Assignment) -> Suite:
    """The same stages, on only the inputs that a program with one process a case is given."""
    interface = replace(assignment.interface, program=Program("./parser"))
    as_program = AnswerKey(replace(assignment, interface=interface))
    texts = {each.text for each in choose_inputs(as_program, 0)}
    few = replace(assignment, limits=replace(assignment.limits, cases=REDUCED_BUDGET))
    built = build_cases(AnswerKey(few), 0, sorted(texts))
    cases = {step: tuple(e for e in each if e.text in texts) for step, each in built.items()}
    return replace(suite_for(assignment), cases=cases)


def measure(folder: Path) -> Counter[str]:
    language, assignment = Language(folder), load_assignment(folder)
    brute_force = language.judged(language.inputs())
    baselines = {
        "examples": language.judged(language.examples),
        "Hypothesis": language.judged(plain_hypothesis(assignment.oracle.grammar, language.space)),
    }
    sources = variants(language.solution)
    found = {
        name: [language.differs(source, *cases) for source in sources]
        for name, cases in baselines.items()
    }
    # The examples are among the inputs of brute force.
    shown = [
        text or language.differs(source, *brute_force)
        for source, text in zip(sources, found["examples"], strict=True)
    ]
    with open_submission(folder / "solution", assignment) as (solution, _):
        bench = VariantRunner(assignment, solution)
        made = [Variant(solution.main, source) for source in sources]
        failures = bench.first_failures(made, suite_for(assignment), lambda *_: None)
        reduced = bench.first_failures(made, reduced_suite(assignment), lambda *_: None)
    counts = Counter(variants=len(made))
    for number, (text, failure) in enumerate(zip(shown, failures, strict=True)):
        if text is None:
            counts["beyond"] += failure is not None
            continue
        counts.update(["faults", *(name for name in found if found[name][number])])
        counts["rdgrade"] += failure is not None
        counts["reduced"] += reduced[number] is not None
        if failure is None:
            print(
                f"missed in {folder.name}, on {text}:\n{bench.diff(made[number])}", file=sys.stderr
            )
    return counts


def main() -> None:
    print("'faults' are the variants that brute force tells from the solution.")
    print("'reduced' is the suite for programs that need one process for each case.")
    print("'beyond' are further variants that only rdgrade does.")
    print(f"{'':10}" + "".join(f"{each:>12}" for each in COLUMNS))
    total: Counter[str] = Counter()
    folders = [LANGUAGES / name for name in sys.argv[1:]] or sorted(LANGUAGES.iterdir())
    with multiprocessing.Pool(2, maxtasksperchild=1) as pool:
        for folder, counts in zip(folders, pool.imap(measure, folders), strict=True):
            total += counts
            print(f"{folder.name:10}" + "".join(f"{counts[e]:>12}" for e in COLUMNS), flush=True)
    print(f"{'all':10}" + "".join(f"{total[each]:>12}" for each in COLUMNS))
    print(f"{'':34}" + "".join(f"{total[each] / total['faults']:>12.2%}" for each in COLUMNS[2:6]))


if __name__ == "__main__":
    main()
