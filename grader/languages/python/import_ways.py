"""The ways in which Python could be asked to run a main file, the likeliest first."""

import re
from pathlib import Path
from typing import NamedTuple

from grader.sandbox.scratch import Scratch

_IMPORTED = re.compile(r"^[ \t]*(?:from|import)[ \t]+(\.+|\w+)", re.MULTILINE)
_MAX_PACKAGE_DEPTH = 4


class ImportWay(NamedTuple):
    package: str
    """As in `python -m PACKAGE.parser`. With none, it is `python parser.py`."""
    first: list[str]
    """The folders that come before Python's own library."""
    last: list[str]


def import_ways(scratch: Scratch, source: str, is_module: bool = False) -> list[ImportWay]:
    """`source` is the main file's. With `is_module`, the spec says `python -m`."""
    home, top = scratch.main.parent, scratch.work
    folders = [home, *(each for each in home.parents if each.is_relative_to(top.parent))]
    # An installed project has its packages under src/.
    others = [str(each) for each in (*folders, top / "src") if each.is_dir()]
    if is_module and scratch.home != home:
        package = ".".join(home.relative_to(scratch.home).parts)
        return [ImportWay(package, [str(scratch.home)], others)]
    script = ImportWay("", list(dict.fromkeys([str(home), str(top)])), others)
    imported = set(_IMPORTED.findall(source))
    dots = max((len(each) for each in imported if each[0] == "."), default=0)

    def unlikeliness(outermost: Path) -> tuple[bool, bool, bool]:
        is_too_shallow = len(home.relative_to(outermost.parent).parts) < dots
        is_inner = (outermost.parent / "__init__.py").exists()
        return is_too_shallow, outermost.name not in imported, is_inner

    packages = sorted(folders[:-1][:_MAX_PACKAGE_DEPTH], key=unlikeliness)
    modules = [
        ImportWay(".".join(parts), [str(each.parent)], others)
        for each in packages
        if "." not in "".join(parts := home.relative_to(each.parent).parts)
    ]
    # Beside a `lexer.py`, a folder that is called `lexer` too is not what `import lexer` means.
    names = {e.name for e in packages if e.name == scratch.main.stem or not _is_module(home, e)}
    return [*modules, script] if dots or names & imported else [script, *modules]


def _is_module(home: Path, package: Path) -> bool:
    return (home / f"{package.name}.py").exists()
