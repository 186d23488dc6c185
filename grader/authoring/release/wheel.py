"""A wheel of this very rdgrade, made from its installed files, with no checkout or build tool."""

import base64
import hashlib
import importlib.metadata
from collections.abc import Iterator
from pathlib import Path

import grader
import reference
from grader import UsageError
from grader.authoring.release.bundle_files import as_zip
from grader.system.libraries import is_for_instructors

NAME = f"rdgrade-{grader.__version__}-py3-none-any.whl"
ENTRY_POINTS = """\
[console_scripts]
rdgrade = grader.cli.main:run

[pytest11]
rdgrade = grader.pytest_plugin
"""

_WHEEL = "Wheel-Version: 1.0\nGenerator: rdgrade\nRoot-Is-Purelib: true\nTag: py3-none-any\n"
# An assignment that is bundled may be the very one whose hidden parts must stay behind.
_LEFT_OUT = {"bundled", "solution", "__pycache__"}


def own_wheel() -> bytes:
    try:
        installed = importlib.metadata.distribution("rdgrade")
    except importlib.metadata.PackageNotFoundError:
        raise UsageError(
            "a release carries rdgrade, which must first be installed by pip"
        ) from None
    info = f"rdgrade-{grader.__version__}.dist-info"
    files = dict(_sources())
    files[f"{info}/METADATA"] = _metadata(installed).encode()
    files[f"{info}/WHEEL"] = _WHEEL.encode()
    files[f"{info}/entry_points.txt"] = ENTRY_POINTS.encode()
    if licence := installed.read_text("licenses/LICENSE"):
        files[f"{info}/licenses/LICENSE"] = licence.encode()
    rows = [f"{name},sha256={_digest(data)},{len(data)}\n" for name, data in files.items()]
    files[f"{info}/RECORD"] = f"{''.join(rows)}{info}/RECORD,,\n".encode()
    return as_zip(files)


def _sources() -> Iterator[tuple[str, bytes]]:
    for package in (Path(grader.__file__).parent, Path(reference.__file__).parent):
        for path in sorted(package.rglob("*")):
            name = path.relative_to(package.parent)
            is_stray = any(part in _LEFT_OUT or part.startswith(".") for part in name.parts)
            if path.is_file() and not is_stray:
                yield name.as_posix(), path.read_bytes()


def _metadata(installed: importlib.metadata.Distribution) -> str:
    """The headers, less what only instructors need. An editable install may have an old version."""
    headers = (installed.read_text("METADATA") or "").partition("\n\n")[0].split("\n")
    headers = [e for e in headers if not is_for_instructors(e.removeprefix("Requires-Dist: "))]
    version = f"Version: {grader.__version__}"
    return "".join(f"{version if e.startswith('Version:') else e}\n" for e in headers if e)


def _digest(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
