"""Tells what a build has made from what a student wrote, so that only the source is graded."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

BUILD_FOLDERS = re.compile(r"_build|CMakeFiles|cmake-build-.*|dist-newstyle|.*\.dSYM")
_BUILD_RECORDS = ("CMakeCache.txt",)
_OBJECTS = {
    *(".o", ".obj", ".d", ".a", ".lib", ".so", ".dylib", ".dll", ".pyd", ".gch", ".pch", ".class"),
    *(".cmi", ".cmo", ".cmx", ".cma", ".cmxa", ".cmxs", ".hi", ".beam", ".rlib", ".zo"),
}
_SOURCES = {
    *(".c", ".h", ".cc", ".cpp", ".cxx", ".hpp", ".l", ".y", ".java", ".kt", ".scala", ".py"),
    *(".ml", ".mli", ".mll", ".mly", ".hs", ".erl", ".rs", ".go", ".rkt", ".cs"),
}
# ELF, Mach-O in its three forms, Windows' PE, and OCaml's bytecode.
_EXECUTABLE = re.compile(
    rb"\x7fELF|[\xce\xcf]\xfa\xed\xfe|\xca\xfe\xba\xbe|MZ.{0,60}\0|#!.*ocamlrun"
)


def build_products(files: Sequence[Path]) -> Iterator[Path]:
    """An object file that none of the sources gave is a library, which a course may hand out."""
    sources = [each for each in files if is_source(each)]
    stems = {_stem(each) for each in sources}
    names = {each.name.encode(errors="replace") for each in sources}
    for file in files:
        if file.suffix.lower() in _OBJECTS:
            # A compiler records the source's name, which is how a second class in a file is told.
            if _stem(file) in stems or any(map(file.read_bytes().__contains__, names)):
                yield file
        elif file.name in _BUILD_RECORDS or _is_executable(file):
            yield file


def is_source(file: Path) -> bool:
    return file.suffix.lower() in _SOURCES


def _stem(file: Path) -> str:
    return re.split(r"[.$]", file.name)[0].casefold()


def _is_executable(file: Path) -> bool:
    with file.open("rb") as opened:
        return bool(_EXECUTABLE.match(opened.read(200)))
