"""The spec as it is released, with the files that it names and its frozen suites."""

import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path

import yaml

from grader import UsageError
from grader.authoring.release.bundle_files import Files, joined, write_folder
from grader.spec.document import Entry, read_document
from grader.spec.loading import content_of, load_assignment
from grader.spec.model import Assignment, Hidden
from grader.spec.source import Source
from grader.spec.tidy_document import read_spec
from grader.suite.cache import suite_lines
from grader.suite.frozen import SEED, freeze, suite_kind

SPEC = "assignment.yaml"
SUITES = "suite.jsonl"


def packed_spec(assignment: Assignment, public: bool, suites_file: str = SUITES) -> Files:
    """Neither form holds the solution: where it is the oracle, the suite has its answers."""
    text = _spec_text(assignment, public, suites_file)
    files = joined({SPEC: text.encode()}, _companions(assignment, public))
    suites = {}
    for language in (assignment, *assignment.alternatives):
        lines = suite_lines(language, SEED)
        suites[suite_kind(language)] = lines[-1:] if public else lines
    with tempfile.TemporaryDirectory(prefix="rdgrade-") as scratch:
        write_folder(files, Path(scratch))
        digest = load_assignment(Path(scratch, SPEC)).digest
    return joined(files, {suites_file: freeze(digest, suites)})


def _companions(assignment: Assignment, public: bool) -> Files:
    folder, solution = assignment.path.parent, assignment.solution_oracle
    secret = {each.path for each in assignment.tests if each.hidden and public}
    if public and assignment.hidden:
        secret |= {file for each in assignment.hidden.examples for file in each.files}
    return {
        path.as_posix(): (folder / path).read_bytes()
        for path in assignment.companions
        if path not in secret and not (solution and (folder / path).is_relative_to(solution))
    }


def _spec_text(assignment: Assignment, public: bool, suites_file: str) -> str:
    source = assignment.source
    # A released spec is read as it stands, so it must say what this one was taken to mean.
    keys = dict(read_spec(source)[0].mapping())
    loses_secrets = public and keys.pop("hidden", None) is not None
    if public and assignment.hidden:
        keys["withheld"] = _withheld(assignment.hidden, source)
    keys["frozen"] = Entry(source, 0, suites_file)
    # A comment or an anchor may hold a secret too, so then the text is written anew.
    attempts = [] if loses_secrets else [f"{source.text.rstrip()}\n\nfrozen: {suites_file}\n"]
    root = Entry(source, 0, keys)
    for text in (*attempts, _emitted(keys)):
        try:
            if content_of(read_document(Source(source.file, text))) == content_of(root):
                return text
        except UsageError:
            continue
    raise RuntimeError("the spec does not read back as it was written")


def _withheld(hidden: Hidden, source: Source) -> Entry:
    checks = Entry(source, 0, [Entry(source, 0, name) for name in hidden.checks])
    cases = Entry(source, 0, str(hidden.has_cases).lower())
    return Entry(source, 0, {"checks": checks, "cases": cases})


def _emitted(keys: Mapping[str, Entry]) -> str:
    """Through events, since the reader keeps every scalar as text and nothing must convert one."""
    start = [yaml.StreamStartEvent(), yaml.DocumentStartEvent()]
    end = [yaml.DocumentEndEvent(), yaml.StreamEndEvent()]
    return str(yaml.emit([*start, *_mapping(keys), *end], width=10**6, allow_unicode=True))


def _scalar(text: str, style: str = "") -> yaml.Event:
    # Other styles would fold the line breaks that YAML knows beside \n.
    style = '"' if set(text) & set("\x85\u2028\u2029") else style
    return yaml.ScalarEvent(None, None, (True, True), text, style=style or None)


def _mapping(keys: Mapping[str, Entry]) -> Iterator[yaml.Event]:
    yield yaml.MappingStartEvent(None, None, True)
    for key, entry in keys.items():
        yield _scalar(key)
        yield from _events(entry)
    yield yaml.MappingEndEvent()


def _events(entry: Entry) -> Iterator[yaml.Event]:
    if isinstance(entry.content, dict):
        yield from _mapping(entry.content)
    elif isinstance(entry.content, list):
        yield yaml.SequenceStartEvent(None, None, True)
        for each in entry.content:
            yield from _events(each)
        yield yaml.SequenceEndEvent()
    else:
        yield _scalar(entry.content, entry.style)
