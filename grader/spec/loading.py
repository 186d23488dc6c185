"""Finds a spec and reads it whole."""

import hashlib
import os
import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from grader import UsageError
from grader.spec.companions import Companions
from grader.spec.document import Entry, read_document
from grader.spec.examples import read_examples
from grader.spec.hiding import HIDDEN_KEYS, read_hidden
from grader.spec.interface import read_interface, running
from grader.spec.language import read_language, read_scope, read_show
from grader.spec.model import (
    BY_CASES,
    BY_SKILLS,
    USUAL_WORTH,
    Assignment,
    Example,
    Interface,
    Limits,
    OwnTests,
    Points,
)
from grader.spec.programs import read_programs
from grader.spec.source import read_source
from grader.spec.tidy_document import read_spec
from reference.errors import did_you_mean
from reference.grammar import Grammar
from reference.semantics.expressions import Scope

FORMAT = 1
ANSWERS = "answers.jsonl"
BREACH = "forbidden-tool"

_REQUIRED = ["format", "name", "grammar", "submission"]
_KEYS = [
    *_REQUIRED,
    *("tokens", "skip", "notation", "ambiguity", "python", "evaluate", "numbers"),
    *("symbols", "oracle", "programs", "examples", "rubric", "limits"),
    *("tests", "hidden", "withheld", "frozen", "requires", "scoring", "untested", "mend"),
    *("precedence", "layout", "show", "manual"),
]
# Each name under `manual` stands beside these, in adjustments.csv and grades.csv.
_CLASS_COLUMNS = (
    *("id", "name", "score", "add", "comment", "file", "due", "max_score", "status", "late"),
    *("mistakes", "notes", "auto_score", "late_penalty"),
)
_KIT_DEPTH = 3
_LIMIT_RANGES = {
    "cpu_seconds": (0.1, 60.0),
    "wait_seconds": (0.1, 60.0),
    "memory_mb": (128, 65536),
    "output_mb": (1, 1024),
    "nesting": (1, 50),
    "cases": (100, 100_000),
}
_SPEC_NAMES = ("assignment.yaml", "assignment.yml")


def load_assignment(assignment: str | Path) -> Assignment:
    path = locate(assignment)
    source = read_source(path)
    root, retyped = read_spec(source)
    # A newer format may have keys that this version does not know, so it is checked first.
    if (stated := root.mapping().get("format")) and stated.number(1, 999, whole=True) > FORMAT:
        raise stated.error(f"this rdgrade reads spec format {FORMAT}", hint="upgrade rdgrade")
    keys = root.mapping(_KEYS, _REQUIRED)
    scope = read_scope(keys)
    oracle, warnings = read_language(keys, scope)
    companions = Companions(path.parent)
    interfaces = _interfaces(keys, oracle.grammar.as_written, scope, companions)
    interfaces = [running(e) if "oracle" in keys or e.failure else e for e in interfaces]
    points = keys["rubric"].mapping() if "rubric" in keys else {}
    judge = None if "oracle" in keys else oracle
    tests = _tests(keys, interfaces, companions)
    frozen = companions.frozen(keys["frozen"]) if "frozen" in keys else None
    frozen = frozen or _answers_in_place_of_a_solution(keys, path.parent)
    untested = keys["untested"].one_or_more() if "untested" in keys else []

    def examples(its: Mapping[str, Entry]) -> tuple[Example, ...]:
        return read_examples(its["examples"], judge, scope, companions) if "examples" in its else ()

    public, hidden = examples(keys), read_hidden(keys, interfaces, tests, examples)
    first = Assignment(
        name=keys["name"].text().strip(),
        path=path,
        source=source,
        oracle=oracle,
        interface=interfaces[0],
        examples=public,
        rubric=_rubric(keys["rubric"]) if "rubric" in keys else None,
        limits=_limits(keys["limits"]) if "limits" in keys else Limits(),
        states_skip="skip" in keys or "layout" in keys,
        typed_numbers="numbers" in keys and keys["numbers"].choice(["equal", "typed"]) == "typed",
        grammar_line=keys["grammar"].lines_before,
        warnings=(*retyped, *warnings),
        breach_cost=_hundredths(points[BREACH]) if BREACH in points else None,
        solution_oracle=_stand_in(keys, companions, frozen),
        companions=tuple(companions.files),
        tests=tests,
        hidden=hidden,
        frozen=frozen,
        requires=tuple(map(_library, keys["requires"].one_or_more())) if "requires" in keys else (),
        scoring=keys["scoring"].choice([BY_SKILLS, BY_CASES]) if "scoring" in keys else BY_SKILLS,
        untested={e.text().strip(): e.line for e in untested},
        mends="mend" not in keys or keys["mend"].truth(),
        manual=_manual(keys["manual"]) if "manual" in keys else {},
        show=read_show(keys, oracle, scope),
        digest=_digest(keys, companions),
    )
    _require_a_text(keys, interfaces)
    other = _for_programs(keys["programs"], first) if "programs" in keys else first
    others = (replace(other, interface=each) for each in interfaces[1:])
    return replace(first, alternatives=tuple(others))


def _interfaces(
    keys: Mapping[str, Entry], grammar: Grammar, scope: Scope, companions: Companions
) -> list[Interface]:
    entry = keys["submission"]
    if "run" in entry.mapping() or "languages" in entry.mapping():
        if "programs" in keys:
            hint = "list each language under `languages` in `submission`"
            raise keys["programs"].key_error("the submission is a program already", hint)
        return read_programs(entry, grammar, scope)
    adapter = entry.mapping().get("adapter")
    functions = read_interface(
        entry, grammar, scope, companions.adapter(adapter) if adapter else ""
    )
    if "programs" not in keys:
        return [functions]
    if "oracle" in keys:
        raise keys["oracle"].key_error("a solution in Python cannot answer for `programs`")
    return [functions, *read_programs(keys["programs"], grammar, scope, ["rubric"])]


def _require_a_text(keys: Mapping[str, Entry], interfaces: list[Interface]) -> None:
    steps = [(each, step) for each in interfaces for step in each.steps if step.compare]
    if "show" in keys and not steps:
        hint = "add `prints: text` to `submission`, or the stage `text`"
        raise keys["show"].key_error("`show` has no use, since no stage gives text", hint)
    for interface, step in steps:
        if step.name == "tokens" and not interface.token_format and "oracle" not in keys:
            message = "the spec does not say how a token is printed"
            raise keys["submission"].source.error(
                step.line, message, hint='add `token: f"{kind} {text}"`'
            )


def _library(entry: Entry) -> str:
    name = entry.text().strip()
    if not all(map(str.isidentifier, name.split("."))):
        hint = "write it as `import` does, with no version: [ply, yaml]"
        raise entry.error(f"`{name}` is not the name of a Python library", name, hint)
    return name


def _tests(
    keys: Mapping[str, Entry], interfaces: list[Interface], companions: Companions
) -> tuple[OwnTests, ...]:
    secret = keys["hidden"].mapping(HIDDEN_KEYS) if "hidden" in keys else {}
    taken = {step.name for each in interfaces for step in each.steps}
    files = []
    for owner in (each for each in (keys, secret) if "tests" in each):
        for entry in owner["tests"].one_or_more():
            files.append(companions.tests(entry, owner is secret, taken))
            taken.update(files[-1].names)
    return tuple(files)


def _stand_in(
    keys: Mapping[str, Entry], companions: Companions, frozen: Path | None
) -> Path | None:
    if "oracle" not in keys:
        return None
    # No release holds the solution, and a student's file of the same name must not pass for it.
    return frozen.with_name("no solution") if frozen else companions.solution_oracle(keys["oracle"])


def content_of(entry: Entry) -> object:
    """What it says, without comments, quotes, anchors or layout."""
    if isinstance(entry.content, dict):
        return {key: content_of(each) for key, each in entry.content.items()}
    return entry.content if isinstance(entry.content, str) else list(map(content_of, entry.content))


def _answers_in_place_of_a_solution(keys: Mapping[str, Entry], folder: Path) -> Path | None:
    """An installed rdgrade has no solutions, so a bundled spec whose oracle is one has this."""
    is_missing = "oracle" in keys and not (folder / keys["oracle"].text().strip()).exists()
    return folder / ANSWERS if is_missing and (folder / ANSWERS).is_file() else None


def _digest(keys: Mapping[str, Entry], companions: Companions) -> str:
    said = {key: content_of(each) for key, each in keys.items() if key != "frozen"}
    return hashlib.sha256(ascii((said, companions.texts)).encode()).hexdigest()[:16]


def _for_programs(programs: Entry, first: Assignment) -> Assignment:
    """Programs have other checks than functions, and are worth the same."""
    entry = programs.mapping().get("rubric")
    worth = sum(each.hundredths for each in first.rubric.values()) if first.rubric else USUAL_WORTH
    return replace(first, rubric=_rubric(entry) if entry else None, worth=worth)


def bundled_assignments() -> Mapping[str, Path]:
    return _specs_in("bundled", "assignments")


def example_assignments() -> Mapping[str, Path]:
    """Specs for well-known courses, to start from."""
    return _specs_in("examples", "examples")


def _specs_in(installed: str, checked_out: str) -> Mapping[str, Path]:
    package = Path(__file__).resolve().parent.parent
    # The wheel carries them inside the package; a checkout has them beside it.
    folder = package / installed if (package / installed).is_dir() else package.parent / checked_out
    return {spec.parent.name: spec for spec in sorted(folder.glob("*/assignment.yaml"))}


def locate(assignment: str | Path) -> Path:
    """A bare bundled name means the bundled spec, so that no local file can stand in for it."""
    bundled = bundled_assignments()
    if isinstance(assignment, str) and assignment in bundled:
        return bundled[assignment]
    path = Path(assignment)
    try:
        if path.is_file():
            return path
        if path.is_dir():
            return _spec_in(path)
    except OSError as error:
        raise UsageError(f"cannot read {path}: {error.strerror}") from None
    if (kit := kit_at_hand()) and kit.name == str(assignment):
        return kit.spec
    if example := example_assignments().get(str(assignment)):
        return example
    listed = f"the bundled ones are {', '.join(bundled)}"
    others = "in a kit, write `.`" if kit or not bundled else listed
    hint = did_you_mean(str(assignment), bundled) or others
    raise UsageError(f"`{assignment}` is no file, folder or bundled assignment: {hint}")


class Kit(NamedTuple):
    name: str
    spec: Path


def kit_at_hand() -> Kit | None:
    """The students' kit that the current folder is, or lies in."""
    for depth in range(_KIT_DEPTH + 1):
        path = Path(*[os.pardir] * depth, _SPEC_NAMES[0])
        try:
            keys = read_document(read_source(path)).mapping() if os.path.isfile(path) else {}
            if "frozen" in keys and "name" in keys:
                return Kit(keys["name"].text().strip(), path)
        except UsageError:
            continue
    return None


def _spec_in(folder: Path) -> Path:
    files = sorted(each for each in folder.iterdir() if each.suffix.lower() in (".yaml", ".yml"))
    named = [each for each in files if each.name.lower() in _SPEC_NAMES]
    if named or len(files) == 1:
        return (named or files)[0]
    raise UsageError(f"the folder {folder} has no assignment.yaml")


def _hundredths(entry: Entry) -> int:
    if entry.key == BREACH:
        # A cost may be written with its sign.
        entry = replace(entry, content=entry.text().removeprefix("-"))
    points = entry.number(0, 100_000)
    if re.search(r"\.\d\d0*[1-9]", entry.text()):
        raise entry.error("points have at most two decimals", entry.text())
    return round(points * 100)


def _rubric(entry: Entry) -> dict[str, Points]:
    checks = {name: each for name, each in entry.mapping().items() if name != BREACH}
    rubric = {name: Points(_hundredths(each), each.key_line) for name, each in checks.items()}
    if not any(points.hundredths for points in rubric.values()):
        raise entry.key_error("the rubric gives no points")
    return rubric


def _manual(entry: Entry) -> dict[str, float]:
    taken = set(_CLASS_COLUMNS)
    for name, each in entry.mapping().items():
        if name.casefold() in taken or not re.fullmatch(r"\w+([ -]\w+)*", name):
            raise each.key_error(f"`{name}` cannot head a column of its own", "choose another name")
        taken.add(name.casefold())
    return {name: _hundredths(each) / 100 for name, each in entry.mapping().items()}


def _limits(entry: Entry) -> Limits:
    stated = {}
    for name, each in entry.mapping(list(_LIMIT_RANGES)).items():
        low, high = _LIMIT_RANGES[name]
        stated[name] = type(low)(each.number(low, high, whole=isinstance(low, int)))
    return Limits(**stated)  # type: ignore[arg-type]
