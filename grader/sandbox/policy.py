"""What contained code may read, and which of the user's variables it sees."""

import glob
import os
import site
import sys
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from pathlib import Path

from grader import UsageError

SETTING = "RDGRADE_SANDBOX"
OUR_PACKAGES = ("reference", "grader")
PROTECTIONS = {
    "files": "read and write your files",
    "environment": "see your environment variables",
    "network": "use the network",
    "signals": "signal your other programs",
    "lifetime": "outlive its run",
    "processes": "start any number of processes",
    "memory": "use any amount of memory",
    "root": "act as root",
}
"""Each with what code can do where it is missing."""

_RUNTIME_FOLDERS = ("bin", "sbin", "lib", "lib32", "lib64", "libexec", "include", "share", "conf")
_SYSTEM_PATTERNS = (
    *("/etc/ld.so.*", "/etc/alternatives", "/etc/localtime", "/etc/timezone", "/etc/passwd"),
    *("/etc/group", "/etc/nsswitch.conf", "/etc/java*", "/etc/ocamlfind.conf*", "/etc/python3*"),
    *("/etc/ssl/openssl.cnf", "/etc/mime.types", "/var/lib/gems", "/nix/store"),
    *("/dev/zero", "/dev/random", "/dev/urandom", "/proc", "/sys/devices/system/cpu"),
    *("/sys/fs/cgroup", "/sys/kernel/mm/transparent_hugepage"),
)
_TOOLCHAIN_SETTINGS = (
    *("PATH", "JAVA_HOME", "OCAMLPATH", "OCAMLLIB", "CAML_LD_LIBRARY_PATH", "OPAM_SWITCH_PREFIX"),
    *("GEM_HOME", "GEM_PATH", "RBENV_ROOT", "PYENV_ROOT", "RUSTUP_HOME", "GOROOT", "PATHEXT"),
)


def mode() -> str:
    chosen = os.environ.get(SETTING, "").strip().lower() or "on"
    if chosen not in ("on", "off", "require"):
        raise UsageError(f"{SETTING} must be on, off or require, not `{chosen}`")
    return chosen


def gaps_in_words(held: Mapping[str, bool]) -> str:
    gaps = [risk for name, risk in PROTECTIONS.items() if not held.get(name)]
    return f"here, submitted code can {'; '.join(gaps)}" if gaps else ""


def environment(scratch: Path) -> dict[str, str]:
    if mode() == "off":
        return {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
    kept = {name: os.environ[name] for name in _TOOLCHAIN_SETTINGS if name in os.environ}
    own = dict.fromkeys(("HOME", "USERPROFILE", "TMPDIR", "TEMP", "TMP"), str(scratch))
    # The sandbox's uid has no name, and a REPL may greet its user.
    return kept | own | {"LANG": "C.UTF-8", "USER": "student"}


def reach(tools: Iterable[str], secrets: Iterable[Path]) -> tuple[list[str], list[str]]:
    """The paths that can be read, and the folders that can only be listed."""
    further = os.environ.get("RDGRADE_READABLE", "").split(os.pathsep)
    return _reach(tuple(tools), tuple(secrets), tuple(filter(None, further)))


@lru_cache(maxsize=16)
def _reach(
    tools: tuple[str, ...], secrets: tuple[Path, ...], further: tuple[str, ...]
) -> tuple[list[str], list[str]]:
    here = Path(__file__).resolve().parents[2]
    ours = (here / each for each in OUR_PACKAGES)
    hidden = {os.path.realpath(each) for each in (*secrets, *ours)}
    wanted = [*_system(), *_python(), *further, *(p for tool in tools for p in _toolchain(tool))]
    roots: list[str] = []
    for path in sorted({os.path.realpath(each) for each in wanted if os.path.exists(each)}):
        if not any(_holds(root, path) for root in roots):
            roots.append(path)
    readable: list[str] = []
    listable: list[str] = []
    # Landlock can only allow. So a folder with a secret in it is allowed piece by piece.
    while roots:
        path = roots.pop()
        if not any(_holds(path, each) for each in hidden):
            readable.append(path)
        elif path not in hidden:
            listable.append(path)
            roots += [each.path for each in os.scandir(path) if not each.is_symlink()]
    return readable, listable


def _holds(folder: str, path: str) -> bool:
    return (path + os.sep).startswith(folder.rstrip(os.sep) + os.sep)


def _runtime_under(prefix: str) -> list[str]:
    return [os.path.join(prefix, name) for name in _RUNTIME_FOLDERS]


def _system() -> Iterator[str]:
    # Not all of /usr: a container often keeps its project in /usr/src.
    for prefix in ("/", "/usr", "/usr/local"):
        yield from _runtime_under(prefix)
    for pattern in _SYSTEM_PATTERNS:
        yield from glob.glob(pattern)


def _python() -> Iterator[str]:
    """Not all of `sys.path`, where an editable install puts a whole project."""
    for prefix in (sys.prefix, sys.base_prefix):
        yield from (os.path.join(prefix, name) for name in ("bin", "lib", "lib64", "pyvenv.cfg"))
    yield from (os.path.dirname(os.__file__), *site.getsitepackages())
    if site.ENABLE_USER_SITE:
        yield site.getusersitepackages()


def _toolchain(tool: str) -> Iterator[str]:
    """Where a compiler that is installed elsewhere keeps its libraries."""
    home = os.path.expanduser("~")
    for path in (tool, os.path.realpath(tool)):
        folder = os.path.dirname(path)
        prefix = os.path.dirname(folder)
        yield path
        if prefix in (home, os.path.join(home, ".local")):
            continue
        if os.path.basename(folder) == "shims":
            yield prefix
        elif os.path.basename(folder) == "bin":
            yield from _runtime_under(prefix)
