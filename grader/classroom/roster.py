"""Recognises a download's layout, and lists who handed in what."""

import itertools
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from grader import UsageError
from grader.classroom.download import (
    File,
    Folder,
    Items,
    folder_of,
    open_download,
    open_inner_zip,
    walk,
)
from grader.classroom.lms import LAYOUTS
from grader.classroom.students import Student, latest_attempts, with_usable_ids
from grader.submission.finder import archive_suffix, is_test, resembles, same_language
from grader.submission.imports import import_graph, not_imported
from grader.submission.limits import MAX_SOURCE_BYTES, MAX_ZIP_ENTRIES, UnusableError

PLAIN = "folder"

_MAX_ENCLOSURES = 8
_MAX_PARTS = 20
_ROOTS_FOR_AN_IMPORT = 4
"""More files that share one import are a class, with a file that the course gave."""
_PAPERWORK = (".csv", ".tsv", ".xls", ".xlsx", ".md", ".txt", ".html", ".yml", ".yaml", ".json")


@dataclass(frozen=True)
class Roster:
    layout: str
    students: Sequence[Student]
    notes: tuple[str, ...]


def call_roll(source: Path, wanted: Sequence[str], resources: ExitStack) -> Roster:
    """The students' files can be read for as long as `resources` is open."""
    try:
        top = open_download(source, resources).children(str(source))
    except UnusableError as error:
        raise UsageError(str(error)) from None
    for level in _levels(top, wanted, resources):
        if recognised := _recognise(level[1], wanted):
            break
    else:
        # A class of one student also has a lone folder at the top.
        level = level if _is_class(level[1], wanted) else ("", top)
    (path, items), (layout, students, claimed) = level, recognised or (PLAIN, [], set())
    notes = [f"The submissions were taken from inside {path}"] * bool(path)
    others = {name: node for name, node in items.items() if name not in claimed}
    added = [_named_after(name, others, wanted) for name in _possible_students(others, wanted)]
    ignored = sorted(others.keys() - set(_possible_students(others, wanted)))
    if ignored := [e for e in ignored if (layout, e) != ("Brightspace", "index.html")]:
        notes.append(f"Not taken as anyone's submission: {', '.join(ignored)}")
    if not students and not added:
        raise UsageError("\n".join([f"the source {source} holds no submissions", *notes]))
    return Roster(layout, with_usable_ids([*students, *added]), tuple(notes))


def _levels(
    items: Items, wanted: Sequence[str], resources: ExitStack
) -> Iterator[tuple[str, Items]]:
    """The top, and then the inside of each folder or zip that is alone at its level."""
    path = ""
    for _ in range(_MAX_ENCLOSURES):
        yield path, items
        inner = [e for e, node in items.items() if isinstance(node, Folder) or _is_work(e, wanted)]
        if len(inner) != 1:
            return
        node = items[inner[0]]
        folder = node if isinstance(node, Folder) else open_inner_zip(node, resources)
        if not folder:
            return
        beside = [name for name in _possible_students(items, wanted) if name != inner[0]]
        path += f"{inner[0]}/" + f" (leaving out {', '.join(beside)}) " * bool(beside)
        try:
            items = folder.children()
        except UnusableError:
            return


def _recognise(items: Items, wanted: Sequence[str]) -> tuple[str, list[Student], set[str]] | None:
    found = {layout: list(attempts(items)) for layout, attempts in LAYOUTS.items()}
    claims = {layout: {e for each in found[layout] for e in each.items} for layout in found}
    layout = max(claims, key=lambda each: len(claims[each]))
    # A few names can look like an LMS's by chance, and an instructor may add a few to a download.
    unclaimed = set(_possible_students(items, wanted)) - claims[layout]
    if not claims[layout] or len(unclaimed) > len(claims[layout]):
        return None
    return layout, list(latest_attempts(found[layout])), claims[layout]


def _is_work(name: str, wanted: Sequence[str]) -> bool:
    return bool(archive_suffix(name) or same_language(name, wanted))


def _possible_students(items: Items, wanted: Sequence[str]) -> list[str]:
    return [
        name
        for name, node in items.items()
        if isinstance(node, Folder)
        or not node.open
        or _is_work(name, wanted)
        or PurePosixPath(name).suffix.lower() not in ("", *_PAPERWORK)
    ]


def _is_class(items: Items, wanted: Sequence[str]) -> bool:
    """Whether these are several students' things, and not the parts of one student's."""
    files = [name for name, node in items.items() if not isinstance(node, Folder)]
    if any(resembles(name, wanted) for name in files):
        return False
    folders = (e for e in items.values() if isinstance(e, Folder) and _holds_work(e, wanted))
    whole = len(list(itertools.islice(folders, 2))) + sum(bool(archive_suffix(e)) for e in files)
    loose = [name for name in files if _is_work(name, wanted)]
    return whole > 1 or (len(loose) > 1 + whole and not _are_one_program(loose, items))


def _are_one_program(names: Sequence[str], items: Items) -> bool:
    """Whether these files import each other, as no two students' do, or one is `main`."""
    if len(names) > _MAX_PARTS:
        return False
    names = [name for name in names if not is_test(name)]
    if len(names) < 2 or any(PurePosixPath(name).stem.lower() == "main" for name in names):
        return True
    texts = {}
    for name in names:
        with suppress(UnusableError):
            node = items[name]
            texts[name] = node.read(name, MAX_SOURCE_BYTES) if isinstance(node, File) else b""
    roots = not_imported(import_graph(texts, list(texts)), list(texts))
    return len(roots) <= _ROOTS_FOR_AN_IMPORT * (len(texts) - len(roots))


def _holds_work(folder: Folder, wanted: Sequence[str]) -> bool:
    try:
        paths = (path for path, _ in itertools.islice(walk(folder), MAX_ZIP_ENTRIES))
        return any(archive_suffix(path) or resembles(path, wanted) for path in paths)
    except UnusableError:
        return False


def _named_after(item: str, items: Items, wanted: Sequence[str]) -> Student:
    node = items[item]
    if isinstance(node, Folder):
        return Student(item, "", node, (item,))
    stem = item.removesuffix(archive_suffix(item) or PurePosixPath(item).suffix)
    # The file's name says who wrote it, so it cannot be the wanted one as well.
    name = PurePosixPath(same_language(item, wanted) or item).name
    return Student(item if stem in items else stem, "", folder_of({name: node}), (stem,))
