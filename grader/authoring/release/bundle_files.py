"""A bundle is made whole in memory, and only then written."""

import io
import os
import stat
import zipfile
from collections.abc import Mapping
from pathlib import Path

import jinja2

from grader import UsageError
from grader.sandbox.scratch import MAX_BYTES, MAX_FILES

Files = dict[str, bytes]
"""By path, with forward slashes."""

_LITTER = {"__pycache__", ".git", ".DS_Store", ".pytest_cache", ".hypothesis", ".mypy_cache"}
_LITTER |= {".ruff_cache", "node_modules", "Thumbs.db", ".venv"}


def from_template(name: str, /, **known: object) -> bytes:
    text = (Path(__file__).with_name("templates") / f"{name}.j2").read_text(encoding="utf-8")
    template = jinja2.Template(
        text, trim_blocks=True, keep_trailing_newline=True, undefined=jinja2.StrictUndefined
    )
    return str(template.render(known)).encode()


def read_folder(folder: Path) -> Files:
    files: Files = {}
    size = 0
    for parent, folders, names in os.walk(folder):
        folders[:] = sorted(each for each in folders if each not in _LITTER)
        for path in (Path(parent, e) for e in (*folders, *sorted(names)) if e not in _LITTER):
            if path.is_symlink():
                raise UsageError(f"{path} is a link: put a copy of what it leads to in its place")
            # An editor's backup may be of the solution that a starter was cut down from.
            if not path.is_file() or path.name.endswith(("~", ".swp", ".bak", ".orig", ".pyc")):
                continue
            size += path.stat().st_size
            if len(files) == MAX_FILES or size > MAX_BYTES:
                raise UsageError(f"{folder} has over {MAX_FILES:,} files or {MAX_BYTES >> 20} MB")
            files[path.relative_to(folder).as_posix()] = path.read_bytes()
    return files


def joined(*parts: Mapping[str, bytes]) -> Files:
    files: Files = {}
    # Students' disks often ignore letter case.
    taken: set[str] = set()
    for name, data in (pair for part in parts for pair in part.items()):
        if name.casefold() in taken:
            raise UsageError(f"the release would have two files named {name}: rename your own")
        taken.add(name.casefold())
        files[name] = data
    return files


def inside(folder: str, files: Mapping[str, bytes]) -> Files:
    return {f"{folder}/{name}": data for name, data in files.items()}


def _mode(data: bytes) -> int:
    return 0o755 if data.startswith(b"#!") else 0o644


def as_zip(files: Mapping[str, bytes]) -> bytes:
    """The same files give the same bytes."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.create_system, entry.external_attr = 3, (stat.S_IFREG | _mode(data)) << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def write_folder(files: Mapping[str, bytes], folder: Path) -> None:
    for name, data in files.items():
        path = folder / name
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.unlink(missing_ok=True)
            with open(os.open(path, os.O_WRONLY | os.O_CREAT, _mode(data)), "wb") as file:
                file.write(data)
        except OSError as error:
            raise UsageError(f"cannot write {path}: {error.strerror}") from None


def left_over(files: Mapping[str, bytes], folder: Path) -> list[str]:
    """An earlier release may have left a test that has been hidden since."""
    ours = {name.partition("/")[0] for name in files}
    return sorted(set(os.listdir(folder)) - ours - _LITTER)
