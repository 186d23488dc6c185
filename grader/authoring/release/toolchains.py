"""The Ubuntu packages that a language's commands need."""

import re

from grader.spec.model import Interface

_UBUNTU_PACKAGES = {
    **dict.fromkeys(("gcc", "g++", "cc", "c++", "make"), "build-essential"),
    **dict.fromkeys(("java", "javac"), "default-jdk-headless"),
    **dict.fromkeys(("ocaml", "ocamlc", "ocamlopt"), "ocaml-nox"),
    **dict.fromkeys(("clang", "clang++"), "clang"),
    **{"ocamlfind": "ocaml-findlib", "dune": "ocaml-dune", "node": "nodejs", "go": "golang-go"},
    **{"runghc": "ghc", "kotlinc": "kotlin", "python": "python-is-python3"},
    **{each: each for each in ("ruby", "perl", "rustc", "cargo", "ghc", "racket", "cmake")},
}


def packages_for(interface: Interface) -> dict[str, str]:
    """By the tool that each one brings."""
    if not interface.program or interface.is_script:
        return {}
    words = re.findall(r"[\w+./-]+", " ".join(interface.program.commands))
    return {word: _UBUNTU_PACKAGES[word] for word in words if word in _UBUNTU_PACKAGES}
