"""Which of a student's files import which. It goes by words, so a file need not compile."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import PurePosixPath

from grader.submission.limits import MAX_SOURCE_BYTES, UnusableError
from grader.system.decoding import decode_python

ImportGraph = Mapping[str, set[str]]
"""For each file, those that it imports."""

_IMPORT = re.compile(
    r"^[ \t]*(?:from|import|open|# *include|require\w*|.{0,80}= *require)\b([^#;\n]*)", re.MULTILINE
)


def import_graph(files: Mapping[str, bytes], paths: Sequence[str]) -> ImportGraph:
    graph, stems = {}, {each: PurePosixPath(each).stem for each in paths}
    for path in paths:
        text = ""
        with suppress(UnusableError):
            text = decode_python(files[path][:MAX_SOURCE_BYTES])[0]
        words = set(re.findall(r"\w+", " ".join(_IMPORT.findall(text))))
        graph[path] = {e for e in paths if e != path and stems[e] in words}
    return graph


def not_imported(graph: ImportGraph, paths: Sequence[str]) -> list[str]:
    """Those of `paths` that no other of them imports. Where they form a ring, all of them."""
    imported = set[str]().union(*(graph[each] for each in paths))
    return [each for each in paths if each not in imported] or list(paths)


def importers(graph: ImportGraph, paths: Sequence[str]) -> list[str]:
    """The other files that import one of `paths`, themselves or through a third."""
    found = list(paths)
    for imported in found:
        found += (each for each in graph if imported in graph[each] and each not in found)
    return found[len(paths) :]
