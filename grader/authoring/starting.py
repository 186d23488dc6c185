"""Makes the files of a new assignment, and tries them before any is written."""

import re
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

from grader import UsageError
from grader.authoring.drafting import SpecDraft, draft, scalar, spec_text
from grader.authoring.grammars.bare_grammar import Subject
from grader.authoring.handout import handout_text, worked_example
from grader.authoring.notations.spec_text import Translation
from grader.authoring.schema import SCHEMA, with_comments, with_schema_line
from grader.authoring.starter import starter_text
from grader.languages.registry import language_of
from grader.spec.loading import ANSWERS, load_assignment
from grader.spec.model import Assignment
from grader.spec.remarks import SpecError
from grader.spec.source import Source
from grader.suite.cache import suite_for
from grader.suite.cases import Suite
from grader.system.shell import name_word

SPEC = "assignment.yaml"

_MOST_PRODUCTIONS_TRIED_IN_FULL = 30
_SAMPLE_OF_A_SUITE = "limits: {cases: 300}\n"


@dataclass(frozen=True)
class Start:
    files: dict[str, bytes]
    """By their paths inside the new folder."""
    notes: list[str]
    """What the instructor should look at."""


def from_grammar(name: str, subject: Subject) -> Start:
    assert subject.guess
    drafted, notes, is_ambiguous = draft(name, subject.guess, subject.translation), [], False
    try:
        assignment, suite = _tried(drafted, False, subject.source)
    except SpecError as error:
        if "is ambiguous" not in error.remark.message:
            raise
        is_ambiguous = True
        assignment, suite = _tried(drafted, True, subject.source)
        problem = error.remark.message.replace("the", "The", 1)
        notes.append(
            f"{problem}\nSo the spec has `ambiguity: longest`. See if that is what you mean."
        )
    stated = subject.translation.tokens if subject.translation else {}
    rules = [(e.rule, e.is_placeholder) for e in drafted.tokens if e.rule not in stated]
    if patterns := [f"{rule.name} as /{rule.text}/" for rule, _ in rules if rule.is_pattern]:
        notes.append(f"Read {', '.join(patterns)}. Change them under `tokens`.")
    if unknown := [rule.name for rule, is_placeholder in rules if is_placeholder]:
        notes.append(f"Read as keywords, for want of a rule: {', '.join(unknown)}. See `tokens`.")
    notes += _doubtful_literals(assignment, subject.guess.reading.style.quoted)
    example = worked_example(assignment, suite)
    spec = spec_text(drafted, is_ambiguous, example.text if example else None)
    if assignment.limits.cases:
        notes.append("Only a sample of its suite was tried. The first `check` builds all of it.")
    handout = handout_text(assignment, suite, with_points=not assignment.limits.cases)
    files = {SPEC: with_schema_line(spec).encode(), "README.md": handout.encode()}
    return Start(_completed(files, assignment), notes)


def _doubtful_literals(assignment: Assignment, quoted: frozenset[str]) -> list[str]:
    """A book's unquoted `value` or `$` may not be meant as text that the input holds."""
    tokens = assignment.oracle.grammar.tokens
    bare = [each.text for each in tokens if not each.name and each.text not in quoted]
    notes = []
    if words := [each for each in bare if re.fullmatch(r"[^\W\d][\w-]+", each)]:
        notes.append(f"Read as keywords: {', '.join(words)}. Any that is not goes under `tokens`.")
    notes += [
        f"Inputs must hold the text {each}. If it only marks the end, take it out of the grammar."
        for each in bare
        if each in ("$", "$$", "eof", "⊣")
    ]
    return notes


def _tried(drafted: SpecDraft, is_ambiguous: bool, source: Source) -> tuple[Assignment, Suite]:
    with tempfile.TemporaryDirectory(prefix="rdgrade-") as folder:
        path = Path(folder) / SPEC
        path.write_text(spec_text(drafted, is_ambiguous), encoding="utf-8")
        try:
            assignment = load_assignment(path)
            if len(assignment.oracle.grammar.productions) > _MOST_PRODUCTIONS_TRIED_IN_FULL:
                # A whole language's suite may take a minute, and its spec is yet to be edited.
                path.write_text(assignment.source.text + _SAMPLE_OF_A_SUITE, encoding="utf-8")
                assignment = load_assignment(path)
            return assignment, suite_for(assignment)
        except SpecError as error:
            raise _in_the_grammar_file(error, source, drafted.translation) from None


def _in_the_grammar_file(
    error: SpecError, source: Source, translation: Translation | None
) -> UsageError:
    """The spec that it speaks of is never written."""
    remark = error.remark
    lines = [line.split() for line in source.text.split("\n")]
    starts = (
        n for n, words in enumerate(lines, 1) if words and words[0] in remark.source.split()[:1]
    )
    number = (
        lines.index(remark.source.split()) + 1
        if remark.source.split() in lines
        else next(starts, 1)
    )
    if translation:
        written = map(str.strip, translation.text.split("\n"))
        origins = dict(zip(written, translation.origins, strict=False))
        origins |= {scalar(rule.name): line for rule, line in translation.tokens.items()}
        own = remark.source.strip()
        number = origins.get(own) or origins.get(own.partition(":")[0], 1)
    return SpecError(replace(remark, file=source.file, line=number, source=source.line(number)))


def from_assignment(name: str, assignment: Assignment) -> Start:
    folder = assignment.path.parent
    if assignment.frozen and assignment.frozen.name != ANSWERS:
        raise UsageError(f"{folder} is a release: start from the spec that it was made from")
    beside = [folder / "README.md", *(folder / each for each in assignment.companions)]
    beside += [each for part in ("starter", "solution") for each in (folder / part).rglob("*")]
    try:
        files = {
            each.relative_to(folder).as_posix(): each.read_bytes()
            for each in sorted(beside)
            if each.is_file() and "__pycache__" not in each.parts
        }
    except OSError as error:
        raise UsageError(f"cannot read {error.filename}: {error.strerror}") from None
    spec = re.sub(r"(?m)^name:.*", lambda _: f"name: {scalar(name)}", assignment.source.text)
    files[SPEC] = with_schema_line(with_comments(spec)).encode()
    if "README.md" in files:
        command = rb"(rdgrade \w+ )" + re.escape(assignment.name.encode()) + rb"(?![\w-])"
        new = name_word(name).encode()
        files["README.md"] = re.sub(command, lambda found: found[1] + new, files["README.md"])
    return Start(_completed(files, assignment, name), [])


def with_a_handout_to_write(start: Start) -> Start:
    """An example's README speaks to the instructor. `release` warns while it has a TODO."""
    todo = "TODO: put your handout in place of this note, since students get this file.\n\n"
    files = start.files | {"README.md": todo.encode() + start.files["README.md"]}
    note = "README.md says how to adapt this spec. Then put your handout in its place."
    return Start(files, [*start.notes, note])


def _completed(files: dict[str, bytes], assignment: Assignment, name: str = "") -> dict[str, bytes]:
    files = files | {SCHEMA.name: SCHEMA.read_bytes()}
    if "README.md" not in files:
        named = replace(assignment, name=name or assignment.name)
        files["README.md"] = handout_text(named, suite_for(assignment)).encode()
    has_a_starter = any(each.startswith("starter/") for each in files)
    if not has_a_starter and not language_of(assignment.interface).uses_commands:
        files[f"starter/{assignment.interface.file}"] = starter_text(assignment).encode()
    return files


def write_new(folder: Path, files: dict[str, bytes]) -> None:
    """All of the files or none, and never over one that exists."""
    for name in (*files, "assignment.yml"):
        if (folder / name).exists() or (folder / name).is_symlink():
            raise UsageError(f"{folder / name} exists already, so nothing is written")
    written = []
    try:
        for name, content in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            with (folder / name).open("xb") as file:
                written.append(folder / name)
                file.write(content)
    except OSError as error:
        for path in written:
            path.unlink()
        raise UsageError(f"cannot write {error.filename or folder}: {error.strerror}") from None
