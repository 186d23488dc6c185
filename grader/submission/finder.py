"""Decides which of one student's files is the one to grade, and says what it had to guess."""

import posixpath
import re
from collections import ChainMap, Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from grader.spec.model import Assignment
from grader.submission import notebooks
from grader.submission.limits import Allowance, UnusableError, require_readable
from reference.errors import either

MAX_NESTING = 4
_MAX_RIVALS = 8

_ARCHIVE = re.compile(r"\.(zip|tar|tgz|tar\.gz|tar\.bz2|tar\.xz)$", re.IGNORECASE)
# What browsers, file managers and editors add to a name.
_COPY_MARK = re.compile(r"(?i)( ?\(\d+\)|-\d+| \d+| (- )?copy){1,4}(?=\.\w+$)")
_SECOND_SUFFIX = re.compile(r"(?i)(\.\w+)(\.txt|\1)$")
# Tests, packaging, and the tables that ply writes.
_SUPPORT = re.compile(
    r"(?i)(^|/)(tests?/|(tests?[_.]|conftest\.|setup\.|__init__\.|(parse|lex)tab\.)[^/]*$)|_tests?\."
)

Files = Mapping[str, bytes]
Narrow = Callable[[Files, list[str], list[str]], list[str]]
"""From the files, those that their names speak for, and all sources: the possible main files."""


@dataclass(frozen=True)
class Choice:
    opened: Files
    """All that was handed in, with the archives that had to be unpacked."""
    layout: Mapping[str, str]
    """For each file to keep: its path once copies have their names back, and that in `opened`."""
    notes: tuple[str, ...] = ()
    main: str = ""
    """In `opened`. Empty where the spec's commands find their own files."""
    wanted: str = ""
    """The name in the spec that `main` stands for."""
    doubtful: bool = False
    """Nothing but the lack of a better file speaks for this one."""
    rivals: tuple[str, ...] = ()
    """Those in `layout` that may hold the work, should the main file be an untouched starter."""

    @property
    def files(self) -> Files:
        return {path: self.opened[source] for path, source in self.layout.items()}

    @property
    def main_in_layout(self) -> str:
        return next((path for path, source in self.layout.items() if source == self.main), "")


def wanted_files(assignment: Assignment) -> tuple[str, ...]:
    """The main file in each language that the spec takes. A program may have none."""
    files = (each.interface.file for each in (assignment, *assignment.alternatives))
    return tuple(dict.fromkeys(filter(None, files)))


def language_without_main_file(assignment: Assignment) -> Assignment | None:
    languages = (assignment, *assignment.alternatives)
    return next(
        (e for e in languages if e.interface.program and not e.interface.program.names_file), None
    )


def archive_suffix(name: str) -> str:
    return found[0] if (found := _ARCHIVE.search(name)) else ""


def _original_name(path: str) -> str:
    return _COPY_MARK.sub("", _SECOND_SUFFIX.sub(r"\1", posixpath.basename(path)))


def _named(name: str, wanted: Sequence[str]) -> str | None:
    return next((e for e in wanted if posixpath.basename(e).casefold() == name.casefold()), None)


def resembles(path: str, wanted: Sequence[str]) -> str | None:
    """The wanted name that this is, or is a copy of."""
    return _named(posixpath.basename(path), wanted) or _named(_original_name(path), wanted)


def same_language(path: str, wanted: Sequence[str]) -> str | None:
    suffix = posixpath.splitext(_original_name(path))[1].casefold()
    return next(
        (e for e in wanted if suffix and posixpath.splitext(e)[1].casefold() == suffix), None
    )


def choose(
    files: Files,
    wanted: Sequence[str],
    allowance: Allowance,
    needs_main_file: bool = True,
    narrow: Narrow | None = None,
) -> Choice:
    """Raises UnusableError where a person has to decide. Few of `files` are read."""
    files, paths, roots = opened_archives(files, wanted, allowance)
    if not needs_main_file and not any(resembles(path, wanted) for path in paths):
        unpacked = tuple(f"{root[:-1]} was unpacked." for root in roots[1:])
        return Choice(files, {path: path for path in paths}, unpacked)
    in_spec = list(wanted)
    wanted = list(map(notebooks.name_for, wanted)) if _is_in_a_notebook(paths, wanted) else wanted
    alike = [path for path in paths if resembles(path, wanted)]
    candidates = _best_named(alike, wanted) if alike else _best_of_the_rest(paths, wanted)
    if narrow and (not alike or len(candidates) == 1):
        sources = _sources(paths, wanted)
        candidates = narrow(files, candidates if alike else _hinted(sources, wanted), sources)
    main, *other_languages = _one_in_each_language(candidates, wanted) or candidates[:1]
    if not other_languages and any(files[each] != files[main] for each in candidates[1:]):
        likely = dict.fromkeys([*candidates, *_hinted(_sources(paths, wanted), wanted)])
        raise UnusableError(f"The file to grade could be any of {_listed(list(likely))}.")
    require_readable(main, len(files[main]), lambda: files[main])

    name = resembles(main, wanted) or same_language(main, wanted) or wanted[0]
    in_spec_name = in_spec[list(wanted).index(name)]
    root = max((each for each in roots if main.startswith(each)), key=len)
    notes = [f"{root[:-1]} was unpacked."] * bool(root)
    if other_languages:
        notes.append(
            f"{main} was graded, and {other_languages[0]} was not. Hand in only one of them."
        )
    elif alike and main not in alike:
        notes.append(f"{alike[0]} does not answer by itself, so {main} was graded.")
        alike = []
    elif main != root + in_spec_name:
        notes.append(f"There is no {in_spec_name}, so {main.removeprefix(root)} was graded.")
    passed_over = [
        e for e in alike if e not in (main, *other_languages) and files[e] != files[main]
    ]
    passed_over += [path for path in paths if archive_suffix(path)]
    notes += [f"Not graded: {_listed(passed_over)}."] * bool(passed_over)

    # Python runs a file under any name, and the others may import it by its own.
    keeps_its_name = main.endswith(".py") and not resembles(main, wanted)
    misnamed = not _named(posixpath.basename(main), wanted) and not keeps_its_name
    if misnamed or (len(alike) > 1 and main != root + name):
        root = main[: main.rfind("/") + 1]
    layout = {path.removeprefix(root): path for path in paths if path.startswith(root)}
    if misnamed:
        layout[posixpath.basename(name)] = layout.pop(posixpath.basename(main))
        notes += _restore_names(layout, wanted)
    sources = sorted(_sources(layout, wanted), key=lambda path: path.count("/"))
    others = dict.fromkeys([*_hinted(sources, wanted), *(e for e in sources if e.endswith(".py"))])
    rivals = [e for e in others if layout[e] != main and files[layout[e]] != files[main]]
    return Choice(
        files, layout, tuple(notes), main, in_spec_name, not alike, tuple(rivals[:_MAX_RIVALS])
    )


def _is_in_a_notebook(paths: list[str], wanted: Sequence[str]) -> bool:
    if any(resembles(path, wanted) for path in paths):
        return False
    if any(resembles(path, list(map(notebooks.name_for, wanted))) for path in paths):
        return True
    has_sources = any(same_language(path, wanted) for path in paths)
    return not has_sources and any(map(notebooks.is_notebook, paths))


def _one_in_each_language(candidates: list[str], wanted: Sequence[str]) -> list[str]:
    """Main files that lie side by side, in the order in which the spec lists their languages."""
    names = {_named(posixpath.basename(path), wanted) or "": path for path in candidates}
    is_one_place = len(set(map(posixpath.dirname, candidates))) == 1 or set(candidates) <= set(
        wanted
    )
    if len(names) < len(candidates) or "" in names or not is_one_place:
        return []
    return [names[each] for each in wanted if each in names]


def opened_archives(
    files: Files, wanted: Sequence[str], allowance: Allowance
) -> tuple[Files, list[str], list[str]]:
    """Archives become folders, one level at a time, until the wanted file is in sight."""
    unpacked: dict[str, bytes] = {}
    opened, paths, roots = ChainMap(unpacked, files), list(files), [""]  # type: ignore[arg-type]
    for depth in range(MAX_NESTING + 1):
        packed = [path for path in paths if archive_suffix(path)]
        if not packed or any(resembles(path, wanted) for path in paths):
            break
        if depth == MAX_NESTING:
            raise UnusableError(f"Archives are nested over {MAX_NESTING} deep: {packed[0]}.")
        from grader.submission.archives import unpack

        paths = [path for path in paths if not archive_suffix(path)]
        for path in packed:
            inside = unpack(path, opened[path], allowance)
            unpacked |= {f"{path}/{name}": data for name, data in inside.items()}
            paths += [f"{path}/{name}" for name in inside]
            roots.append(f"{path}/")
    return opened, paths, roots


def _best_named(alike: list[str], wanted: Sequence[str]) -> list[str]:
    if in_place := [path for path in alike if path in wanted]:
        return in_place
    depth = min(path.count("/") for path in alike)
    nearest = [path for path in alike if path.count("/") == depth]
    named = [path for path in alike if _named(posixpath.basename(path), wanted)]
    # A copy at the top against the right name further down is anyone's guess.
    return [path for path in nearest if path in named] or nearest + named


def _best_of_the_rest(files: list[str], wanted: Sequence[str]) -> list[str]:
    sources = _sources(files, wanted)
    if not sources:
        others = f", only {_listed(list(files))}" if files else ""
        raise UnusableError(f"There is no {either(list(wanted))}{others}.")
    return _hinted(sources, wanted) or sources


def is_test(path: str) -> bool:
    return bool(_SUPPORT.search(path))


def _sources(files: Iterable[str], wanted: Sequence[str]) -> list[str]:
    return [path for path in files if same_language(path, wanted) and not is_test(path)]


def _hinted(sources: list[str], wanted: Sequence[str]) -> list[str]:
    stems = [posixpath.splitext(posixpath.basename(each))[0].casefold() for each in wanted]
    return [e for e in sources if any(stem in posixpath.basename(e).casefold() for stem in stems)]


def _restore_names(files: dict[str, str], wanted: Sequence[str]) -> list[str]:
    """Where the main file is `parser (1).py`, the `lexer` that it imports is `lexer (1).py`."""
    beside = [path for path in files if "/" not in path and same_language(path, wanted)]
    claims = Counter(map(_original_name, beside))
    copies = [e for e in beside if _original_name(e) != e and claims[_original_name(e)] == 1]
    for path in copies:
        files[_original_name(path)] = files.pop(path)
    return [f"{path} was taken as {_original_name(path)}." for path in copies]


def _listed(paths: Sequence[str]) -> str:
    return ", ".join(paths[:5]) + f" and {len(paths) - 5} more" * (len(paths) > 5)
