"""The bundles of Gradescope and Classroom 50. Each grades with its own spec, suite and rdgrade."""

import re

from grader.release import wheel
from grader.release.files import Files, from_template, inside, joined
from grader.spec.model import Assignment

_UBUNTU_PACKAGES = {
    **dict.fromkeys(("gcc", "g++", "cc", "c++", "make"), "build-essential"),
    **dict.fromkeys(("java", "javac"), "default-jdk-headless"),
    **dict.fromkeys(("ocaml", "ocamlc", "ocamlopt"), "ocaml-nox"),
    **dict.fromkeys(("clang", "clang++"), "clang"),
    **{"ocamlfind": "ocaml-findlib", "dune": "ocaml-dune", "node": "nodejs", "go": "golang-go"},
    **{"runghc": "ghc", "kotlinc": "kotlin", "python": "python-is-python3"},
    **{each: each for each in ("ruby", "perl", "rustc", "cargo", "ghc", "racket", "cmake")},
}


def gradescope_bundle(assignment: Assignment, spec: Files) -> Files:
    extra = assignment.path.parent / "setup.sh"
    # bash takes a carriage return for a part of the command.
    own = {"own_setup.sh": extra.read_bytes().replace(b"\r\n", b"\n")} if extra.is_file() else {}
    setup = from_template("setup.sh", wheel=wheel.NAME, tools=_tools(assignment), own=bool(own))
    ours = {"setup.sh": setup, "run_autograder": from_template("run_autograder")}
    return joined(ours, own, {wheel.NAME: wheel.own_wheel()}, inside("assignment", spec))


def _tools(assignment: Assignment) -> dict[str, str]:
    interfaces = (each.interface for each in (assignment, *assignment.alternatives))
    programs = [each.program for each in interfaces if each.program and not each.is_python]
    words = re.findall(r"[\w+./-]+", " ".join(f"{each.build} {each.run}" for each in programs))
    return {word: _UBUNTU_PACKAGES[word] for word in words if word in _UBUNTU_PACKAGES}


def classroom50_bundle(spec: Files) -> Files:
    entry = {"autograder.py": from_template("autograder.py", wheel=wheel.NAME)}
    return joined(entry, {wheel.NAME: wheel.own_wheel()}, inside("assignment", spec))
