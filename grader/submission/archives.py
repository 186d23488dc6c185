"""Unpacks a student's zip or tar in memory: within limits, without links, and without clutter."""

import bz2
import gzip
import io
import lzma
import re
import stat
import tarfile
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import IO, NamedTuple

from grader.submission.build_products import BUILD_FOLDERS
from grader.submission.limits import (
    MAX_ZIP_BYTES,
    Allowance,
    UnusableError,
    too_large,
    too_many,
)

ENVIRONMENT_MARKS = frozenset({"pyvenv.cfg", "conda-meta"})
DAMAGE = (
    *(zipfile.BadZipFile, tarfile.TarError, zlib.error, lzma.LZMAError),
    *(OSError, RuntimeError, EOFError, ValueError, OverflowError),
)
"""What the standard library raises on a damaged archive."""

# Clutter is never unpacked, but a listing or a tar has to be read through.
_MAX_LISTED = 100_000
_MAX_TAR_BYTES = 4 * MAX_ZIP_BYTES
_MAX_DEPTH = 100
_UTF8_NAME, _ENCRYPTED = 0x800, 0x1
# A dot and a space is no hidden file: it is how an LMS writes someone who has only one name.
_CLUTTER = re.compile(
    r"\.[^ ].*|__MACOSX|__pycache__|node_modules|(site|dist)-packages|Thumbs\.db|desktop\.ini", re.S
)
_IN_ENVIRONMENT = {"bin", "scripts", "lib", "lib64", "library", "include", "share", "etc"}
_COMPRESSIONS: dict[bytes, Callable[[IO[bytes]], io.BufferedIOBase]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ": lzma.open,
}


class _Member(NamedTuple):
    path: tuple[str, ...]
    size: int
    read: Callable[[], bytes] | None


def is_clutter(name: str, in_environment: bool) -> bool:
    """After `python -m venv .` the student's own files lie in the environment, and are kept."""
    if in_environment and (name in ENVIRONMENT_MARKS or name.lower() in _IN_ENVIRONMENT):
        return True
    return bool(_CLUTTER.fullmatch(name) or BUILD_FOLDERS.fullmatch(name))


def safe_path(name: str) -> tuple[str, ...]:
    """The steps of a stored name, less any that could lead out of a folder."""
    # Some Windows tools write backslashes, and macOS writes accents apart from their letters.
    steps = unicodedata.normalize("NFC", re.sub(r"^[A-Za-z]:(?=[/\\])", "", name))
    return tuple(step for step in re.split(r"[/\\]", steps) if step.strip(". "))


def zip_path(entry: zipfile.ZipInfo) -> tuple[str, ...]:
    if not entry.flag_bits & _UTF8_NAME:
        try:
            # Many tools write UTF-8 without saying so.
            return safe_path(entry.filename.encode("cp437").decode())
        except UnicodeError:
            pass
    return safe_path(entry.filename)


def is_folder(entry: zipfile.ZipInfo) -> bool:
    return entry.filename.endswith(("/", "\\"))


def is_link(entry: zipfile.ZipInfo) -> bool:
    return stat.S_ISLNK(entry.external_attr >> 16)


def open_entry(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> IO[bytes]:
    if entry.flag_bits & _ENCRYPTED:
        raise ValueError("it needs a password")
    # With any other method, zipfile expands a block whole, whatever size the entry claims.
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ValueError("it is compressed by a method other than Deflate")
    return archive.open(entry)


def unpack(name: str, data: bytes, allowance: Allowance) -> dict[str, bytes]:
    """The files by their paths. The kind of archive is told from its bytes, not from `name`."""
    try:
        is_tar = data.startswith(tuple(_COMPRESSIONS)) or data[257:262] == b"ustar"
        members = list((_tar_members if is_tar else _zip_members)(name, data))
        if any(len(each.path) > _MAX_DEPTH for each in members):
            raise UnusableError(f"{name} has folders over {_MAX_DEPTH} deep.")
        members = _without_clutter(members)
        for member in members:
            allowance.spend(member.size, name)
        allowance.skipped += ["/".join(each.path) for each in members if not each.read]
        return {"/".join(each.path): each.read() for each in members if each.read}
    except DAMAGE as error:
        raise UnusableError(f"{name} cannot be unzipped: {error}.") from None


def _zip_members(name: str, data: bytes) -> Iterator[_Member]:
    if data.count(b"PK\x01\x02") > _MAX_LISTED:
        raise too_many(name, _MAX_LISTED)
    archive = zipfile.ZipFile(io.BytesIO(data))

    def read(entry: zipfile.ZipInfo) -> bytes:
        with open_entry(archive, entry) as file:
            return file.read(entry.file_size + 1)

    for entry in archive.infolist():
        if not is_folder(entry):
            reader = None if is_link(entry) else partial(read, entry)
            yield _Member(zip_path(entry), entry.file_size, reader)


def _tar_members(name: str, data: bytes) -> Iterator[_Member]:
    for mark, opener in _COMPRESSIONS.items():
        if data.startswith(mark):
            data = opener(io.BytesIO(data)).read(_MAX_TAR_BYTES + 1)
            break
    if len(data) > _MAX_TAR_BYTES:
        raise too_large(name, _MAX_TAR_BYTES)
    archive = tarfile.TarFile(fileobj=io.BytesIO(data))

    def read(entry: tarfile.TarInfo) -> bytes:
        file = archive.extractfile(entry)
        return file.read() if file else b""

    for count, entry in enumerate(archive):
        if count > _MAX_LISTED:
            raise too_many(name, _MAX_LISTED)
        if entry.size < 0:
            raise ValueError("a file in it has a negative size")
        if not entry.isdir():
            reader = partial(read, entry) if entry.isfile() else None
            yield _Member(safe_path(entry.name), entry.size, reader)


def _without_clutter(members: list[_Member]) -> list[_Member]:
    environments = {
        each.path[: each.path.index(mark)]
        for each in members
        for mark in ENVIRONMENT_MARKS.intersection(each.path)
    }

    def cluttered(path: tuple[str, ...]) -> bool:
        return any(
            is_clutter(step, step.lower() in names and path[:at] in environments)
            for at, step in enumerate(path)
        )

    names = _IN_ENVIRONMENT | ENVIRONMENT_MARKS
    return [each for each in members if each.path and not cluttered(each.path)]


def write_files(files: Mapping[str, bytes], into: Path) -> None:
    """A full disk is no fault of the student's, so that stays an OSError."""
    for name, data in files.items():
        # On Windows a colon would name a drive or a stream.
        steps = [step.replace(":", "_") for step in safe_path(name)] or ["_"]
        too_long = any(len(step.encode(errors="replace")) > 255 for step in steps)
        if too_long or len(name) > 800 or len(steps) > _MAX_DEPTH or "\0" in name:
            raise UnusableError(f"The name {name[:60]}… is too long, or cannot be a file's.")
        path = into.joinpath(*steps)
        try:
            if len(steps) > 1:
                path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(data)
        except (FileExistsError, NotADirectoryError, IsADirectoryError):
            raise UnusableError(f"{name} uses one name for a file and a folder.") from None
