"""Reads a Jupyter notebook as the Python in its code cells."""

import json
import re
import warnings
from functools import lru_cache

from grader.system.decoding import decode

SUFFIX = ".ipynb"
MAX_BYTES = 10 << 20
"""Most of a notebook is pictures and other output."""

_RUNS_ITS_CELL = ("%%time", "%%capture", "%%prun", "%%writefile", "%%file")
_MAGIC = re.compile(r"^([ \t]*)(?:\w+ *= *)?[%!](?=[A-Za-z%./]).*|^\??[\w.]+\?+$|^\?+[\w.]+$")


def is_notebook(name: str) -> bool:
    return name.lower().endswith(SUFFIX)


def name_for(wanted: str) -> str:
    """What a notebook is called that stands for this file."""
    return re.sub(r"\.py$", SUFFIX, wanted)


@lru_cache(maxsize=4)
def code_of(data: bytes) -> str:
    """Raises ValueError if it is no notebook."""
    try:
        cells = json.loads(decode(data))["cells"]
        sources = ["".join(each["source"]) for each in cells if each["cell_type"] == "code"]
    except (LookupError, TypeError, RecursionError):
        raise ValueError("it has no list of cells") from None
    return "".join(_as_python(each) + "\n" for each in sources)


def _as_python(cell: str) -> str:
    """Only IPython knows `%time` and `!pip`. Each line keeps its place."""
    lines = cell.splitlines()
    if cell.lstrip().startswith("%%") and not cell.lstrip().startswith(_RUNS_ITS_CELL):
        return "\n".join(f"# {line}" for line in lines)
    if not _compiles(cell):
        lines = [_MAGIC.sub(lambda magic: f"{magic[1] or ''}pass", line) for line in lines]
    return "\n".join(lines)


def _compiles(cell: str) -> bool:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return bool(compile(cell, "", "exec", dont_inherit=True))
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return False
