"""Tells what a build has made from what a student wrote, so that only the source is graded."""

import os
import re
import shutil
from collections.abc import Container, Iterator, Sequence
from pathlib import Path

BUILD_FOLDERS = re.compile(r"_build|CMakeFiles|cmake-build-.*|dist-newstyle|.*\.dSYM")
_BUILD_RECORDS = ("CMakeCache.txt",)
_OBJECTS = {
    *(".o", ".obj", ".d", ".a", ".lib", ".so", ".dylib", ".dll", ".pyd", ".gch", ".pch", ".class"),
    *(".cmi", ".cmo", ".cmx", ".cma", ".cmxa", ".cmxs", ".hi", ".beam", ".rlib", ".zo"),
}
_SOURCES = {
    *(".c", ".cc", ".cpp", ".cxx", ".l", ".y", ".java", ".kt", ".scala", ".py"),
    *(".ml", ".mll", ".mly", ".hs", ".erl", ".rs", ".go", ".rkt", ".cs"),
}
_HEADERS = {".h", ".hpp", ".mli"}
_OF_HEADERS = {".gch", ".pch"}
_GENERATORS = {".l": "flex", ".y": "bison", ".mll": "ocamllex", ".mly": "ocamlyacc"}
_LONG_AGO, _A_DAY = 1_000_000_000, 86_400
# ELF, Mach-O in its three forms, Windows' PE, and OCaml's bytecode.
_EXECUTABLE = re.compile(
    rb"\x7fELF|[\xce\xcf]\xfa\xed\xfe|\xca\xfe\xba\xbe|MZ.{0,60}\0|#!.*ocamlrun"
)


def build_products(files: Sequence[Path], run: Container[str] = ()) -> Iterator[Path]:
    """Those that the sources beside them gave. Any other is a library, as a course may hand out.

    `run` are the words of the commands, which name the executable that is built.
    """
    sources = [each for each in files if each.suffix.lower() in _SOURCES]
    stems = {_stem(each) for each in sources}
    names = {each.name.encode(errors="replace") for each in sources}
    for file in files:
        if file.name in _BUILD_RECORDS or file.suffix in _OF_HEADERS:
            yield file
        elif file.suffix.lower() in _OBJECTS or _is_executable(file):
            is_named = _stem(file) in stems or (file.suffix not in _OBJECTS and file.stem in run)
            # A compiler records the source's name, which is how a second class in a file is told.
            if is_named or any(map(file.read_bytes().__contains__, names)):
                yield file


def date_for_a_clean_build(files: Sequence[Path]) -> None:
    """Makes whatever else was generated, such as a jar or flex's output, look stale to `make`."""
    for file in files:
        suffix = file.suffix.lower()
        if suffix not in _GENERATORS or not shutil.which(_GENERATORS[suffix]):
            time = _LONG_AGO + _A_DAY * (suffix in _SOURCES | _HEADERS)
            os.utime(file, (time, time))


def _stem(file: Path) -> str:
    return re.split(r"[.$]", file.name)[0].casefold()


def _is_executable(file: Path) -> bool:
    with file.open("rb") as opened:
        return bool(_EXECUTABLE.match(opened.read(200)))
