"""Does a spec from `new --from` accept what the grammar's own tool does, and with the same trees?

python -m benchmarks.notations [--grammars N] [--seed N] [--notation N] [--verbose] [FILE...]

Without files it takes the samples and N random grammars of each notation. It exits 1 if a spec
differs from the tool with no warning or a warning is false, and 2 if a tool is missing.
"""

import argparse
import re
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from enum import Enum
from pathlib import Path
from random import Random

from benchmarks.notations.grammars import WRITERS
from benchmarks.notations.tools import TOOLS, Input, RefusedError, Shape, missing, shape
from grader import UsageError
from grader.authoring.drafting import draft, spec_text
from grader.authoring.grammars.bare_grammar import Subject, read_subject
from grader.authoring.starting import from_grammar
from grader.spec.loading import load_assignment
from grader.suite.patterns import Pattern
from reference.analysis.first_follow import Analysis
from reference.errors import InputError
from reference.grammar import Role, TokenRule
from reference.oracle import Oracle

SAMPLES = Path(__file__).parents[2] / "tests" / "samples"
SUFFIXES = {"yacc": ".y", "antlr": ".g4", "lark": ".lark"}
INPUTS = 200


class Verdict(Enum):
    AGREES = "agrees"
    WARNED = "differs, and a warning shows an input"
    AMBIGUOUS = "differs, and `new` shows an ambiguous input"
    REFUSED = "refused by rdgrade"
    FAULT = "differs with no warning"
    FALSE_ALARM = "agrees, even on a warning's input"
    INVALID = "refused by the tool"


def lexemes(token: TokenRule) -> list[str]:
    if not token.is_pattern:
        return [token.text]
    texts = [text for text, _ in Pattern(token.text).variations() if re.fullmatch(token.text, text)]
    return [text for text in texts if text.isascii() and text.isprintable()] or texts[:1] or [""]


def inputs(oracle: Oracle, has_lexer: bool) -> Iterator[Input]:
    """Random derivations that ignore precedence. One in ten loses a token."""
    rng, grammar = Random(0), oracle.grammar.as_written
    shortest = Analysis(grammar).shortest
    texts = {symbol: lexemes(token) for symbol, token in grammar.terminals.items()}
    gaps = [" "] if any(re.fullmatch(e.text, " ") for e in oracle.skip if not e.closer) else [""]
    for _ in range(INPUTS):
        sentence, steps = [grammar.start], rng.randint(2, 2 * len(grammar.named_rules) + 8)
        while slots := [at for at, symbol in enumerate(sentence) if symbol in grammar.rules]:
            at, steps = rng.choice(slots), steps - 1
            own = grammar.rules[sentence[at]]
            sentence[at : at + 1] = rng.choice(own).body if steps > 0 else shortest[sentence[at]]
        if sentence and rng.random() < 0.1:
            del sentence[rng.randrange(len(sentence))]
        text, tokens = "", []
        for symbol in sentence:
            tokens.append((grammar.terminals[symbol], len(text)))
            text += rng.choice(texts[symbol]) + rng.choice(gaps * 2 + [""] * has_lexer)
        if has_lexer or lexed(oracle, text) == sentence:
            yield Input(text, tokens)


def lexed(oracle: Oracle, text: str) -> list[str] | None:
    try:
        return [token.symbol for token in oracle.tokenize(text)]
    except InputError:
        return None


def our_shape(oracle: Oracle, text: str) -> Shape | None:
    try:
        tree = oracle.parse_tree(text)
    except InputError:
        return None
    offsets = [token.position for token in oracle.tokenize(text)]
    nodes = (node for node in tree.walk() if node.production.role is Role.RULE)
    return shape(offsets[node.start : node.end] for node in nodes)


def judge(path: Path, notation: str, folder: Path) -> tuple[Verdict, str]:
    """With the shortest input that differs, or the reason for a refusal."""
    try:
        subject = read_subject(str(path), notation, None)
        spec = spec_text(draft("g", subject.guess, subject.translation), is_ambiguous=True)
        (folder / "spec.yaml").write_text(spec, encoding="utf-8")
        oracle = load_assignment(folder / "spec.yaml").oracle
        parsers = TOOLS[notation](path, oracle.grammar.start)
    except UsageError as refusal:
        return Verdict.REFUSED, str(refusal).split("\n")[0]
    except RefusedError:
        return Verdict.INVALID, ""
    warned = list(warned_inputs(subject, oracle, notation != "yacc"))
    tried = [*inputs(oracle, notation != "yacc"), *warned]
    for given in sorted(tried, key=lambda each: len(each.text)):
        ours = our_shape(oracle, given.text)
        for theirs in (parse(given) for parse in parsers):
            if theirs != ours:
                said = f"`{given.text}`: here {shown(ours)}, by the tool {shown(theirs)}"
                return Verdict.WARNED if warned else what_new_says(subject), said
    return (Verdict.FALSE_ALARM, warned[0].text) if warned else (Verdict.AGREES, "")


def warned_inputs(subject: Subject, oracle: Oracle, has_lexer: bool) -> Iterator[Input]:
    for warning in subject.warnings:
        if not (found := re.search(r"(?s)reads `(.*)`", warning.message)):
            continue
        if has_lexer:
            yield Input(found[1].replace("\\n", "\n"), ())
            continue
        by_name = {str(token): token for token in subject.reading.grammar.tokens}
        text, tokens = "", []
        for name in filter(None, found[1].split(" ")):
            tokens.append((token := oracle.grammar.terminals[by_name[name].symbol], len(text)))
            text += lexemes(token)[-1] + " "
        yield Input(text, tokens)


def shown(tree: Shape | None) -> str:
    return "refused" if tree is None else str(sorted((node[0], node[-1]) for node in tree))


def what_new_says(subject: Subject) -> Verdict:
    try:
        notes = from_grammar("g", subject).notes
    except UsageError:
        return Verdict.REFUSED
    return Verdict.AMBIGUOUS if any("is ambiguous" in note for note in notes) else Verdict.FAULT


def grammars(notation: str, options: argparse.Namespace, folder: Path) -> Iterator[Path]:
    suffix = SUFFIXES[notation]
    if options.files:
        yield from (path for path in options.files if path.suffix == suffix)
        return
    yield from sorted(SAMPLES.glob(f"**/notations/*{suffix}"))
    for number in range(options.grammars):
        path = folder / f"G{suffix}"
        path.write_text(WRITERS[notation](Random(f"{options.seed} {number}")), encoding="utf-8")
        yield path


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--grammars", type=int, default=200)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--notation", choices=list(TOOLS), action="append")
    parser.add_argument("--verbose", action="store_true", help="show every difference")
    options, status = parser.parse_args(), 0
    for notation in options.notation or TOOLS:
        if programs := missing(notation):
            print(f"{notation}: not run, since PATH has no {' and no '.join(programs)}")
            status = status or 2
            continue
        counts = Counter[Verdict]()
        with tempfile.TemporaryDirectory() as name:
            for path in grammars(notation, options, folder := Path(name)):
                verdict, detail = judge(path, notation, folder)
                counts[verdict] += 1
                if verdict in (Verdict.FAULT, Verdict.FALSE_ALARM) or (options.verbose and detail):
                    source = path.read_text(encoding="utf-8") if path.parent == folder else path
                    print(f"{source}\n{verdict.value}: {detail}\n", flush=True)
        for verdict in Verdict:
            print(f"{notation:6}{counts[verdict]:5}  {verdict.value}", flush=True)
        status = 1 if counts[Verdict.FAULT] or counts[Verdict.FALSE_ALARM] else status
    return status


if __name__ == "__main__":
    sys.exit(main())
