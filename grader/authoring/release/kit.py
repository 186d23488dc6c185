"""The students' repository."""

import re
import shlex
from pathlib import Path, PurePosixPath
from urllib.parse import unquote

from grader import UsageError
from grader.authoring.release import wheel
from grader.authoring.release.bundle_files import Files, from_template, inside, joined, read_folder
from grader.authoring.release.requirements import distributions_for
from grader.authoring.release.restoring import OURS
from grader.authoring.release.toolchains import packages_for
from grader.spec.model import Assignment
from grader.submission.finder import wanted_files
from grader.suite.cache import suite_for
from grader.system.decoding import decode
from reference.errors import did_you_mean

_LINK = re.compile(r"""(?:\]\(<?|src=["'])([^()<>"'\s#?:]+\.(?:png|jpe?g|gif|svg|pdf))""", re.I)
_SECTION = re.compile(r"^## In (?P<names>[^\r\n]+)(?P<body>.*?)(?=^## |\Z)", re.M | re.S)
_OR = r"(?:,?\s+(?:or|and)\s+|,\s+)"
_GROWING = {
    ".gitignore": "__pycache__/\n.venv/\n.pytest_cache/\n.hypothesis/\n",
    ".gitattributes": f"{OURS}/** binary linguist-generated\n",
}
"""Files of ours that a starter may have too."""


def languages_of(assignment: Assignment) -> dict[str, Assignment]:
    """By the name of each one's folder in `starter/`."""
    every = (assignment, *assignment.alternatives)
    return {(e.interface.program and e.interface.program.language) or "python": e for e in every}


def starter_files(assignment: Assignment, language: str | None) -> Files:
    """Without a `language`, those of other languages stay under `starter/` to be chosen from."""
    folder, languages = assignment.path.parent / "starter", languages_of(assignment)
    if language is not None and language not in languages:
        hint = did_you_mean(language, languages) or f"it takes {', '.join(languages)}"
        raise UsageError(f"the spec has no language `{language}`: {hint}")
    files = read_folder(folder)
    owners = {name: name.partition("/")[0] for name in files if "/" in name}
    others = {name: files[name] for name in owners if owners[name] in languages}
    top = {name: data for name, data in files.items() if name not in others}
    if language is None and len(languages) > 1:
        return top | inside("starter", others)
    language = language or next(iter(languages))
    own = {name.partition("/")[2]: files[name] for name in others if owners[name] == language}
    if not own and languages[language] is not assignment:
        raise UsageError(f"there is no starter in {folder / language}")
    return own or top


def students_kit(
    assignment: Assignment, spec: Files, starter: Files, language: str | None
) -> Files:
    handout, own = handout_of(assignment), dict(starter)
    chosen = languages_of(assignment)[language] if language else assignment
    suite = suite_for(chosen)
    readme = from_template(
        "README.md",
        name=assignment.name,
        handout=_for_a_kit(_in_language(handout, assignment, language), assignment.name),
        files=wanted_files(chosen),
        has_choice=any(name.startswith("starter/") for name in starter),
        fingerprint=(suite.public or suite).fingerprint,
        hides=assignment.hidden is not None,
    )
    ours = {
        "README.md": readme,
        "test_assignment.py": from_template("test_assignment.py"),
        "pytest.ini": from_template("pytest.ini"),
        ".github/workflows/check.yml": from_template("check.yml", tools=_tools(assignment)),
        f"{OURS}/{wheel.NAME}": wheel.own_wheel(),
    }
    needs = "\n".join([f"./{OURS}/{wheel.NAME}", *distributions_for(assignment), ""])
    for name, text in {"requirements.txt": needs, **_GROWING}.items():
        ours[name] = (text + _text(own.pop(name, b""), name)).encode()
    if "README.md" in own:
        own["STARTER.md"] = own.pop("README.md")
    figures = {name: e for name, e in _figures(assignment, handout).items() if name not in own}
    return joined(ours, spec, figures, own)


def _tools(assignment: Assignment) -> list[tuple[str, str, str]]:
    """Each with the file that calls for it, so that no push waits for another language."""
    return [
        (shlex.quote(each.interface.file) * bool(assignment.alternatives), *pair)
        for each in (assignment, *assignment.alternatives)
        for pair in packages_for(each.interface).items()
    ]


def _text(data: bytes, name: object) -> str:
    try:
        return decode(data)
    except UnicodeDecodeError:
        raise UsageError(f"{name} is not valid UTF-8: save it with that encoding") from None


def handout_of(assignment: Assignment) -> str:
    beside = sorted(assignment.path.parent.iterdir())
    path = next((each for each in beside if each.name.lower() == "readme.md"), None)
    return _text(path.read_bytes(), path) if path else ""


def _in_language(handout: str, assignment: Assignment, language: str | None) -> str:
    """Without the sections, such as "In Ruby or C", and the starters that are for others."""
    if language is None:
        return handout
    known = {name.casefold() for name in languages_of(assignment)}

    def section(match: re.Match[str]) -> str:
        names = {each.casefold(): each for each in re.split(_OR, match["names"].strip())}
        if not known.issuperset(names):
            return match[0]
        own = names.get(language.casefold())
        return f"## In {own}{match['body']}" if own else ""

    handout = _SECTION.sub(section, handout)
    folder = rf"`starter/(?:{'|'.join(map(re.escape, languages_of(assignment)))})/?`"
    ours = re.compile(rf"`starter/{re.escape(language)}/?`")
    folders = rf"{folder}(?:{_OR}{folder})*"
    return re.sub(folders, lambda run: "this folder" if ours.search(run[0]) else run[0], handout)


def _for_a_kit(handout: str, name: str) -> str:
    """In a kit the spec is the one in the folder, whatever else is installed under its name."""
    handout = handout.replace("`starter/`", "this folder")
    named = rf"\brdgrade (check|explain) {re.escape(name)}(?![\w./-])"
    handout = re.sub(named, r"rdgrade \1 .", handout)
    return re.sub(r"(?m)\brdgrade check \.(?=`|$)", "rdgrade check", handout).strip()


def _figures(assignment: Assignment, handout: str) -> Files:
    folder = assignment.path.parent.resolve()
    names = (PurePosixPath(unquote(each)) for each in _LINK.findall(handout))
    return {
        name.as_posix(): Path(folder, name).read_bytes()
        for name in names
        if not name.is_absolute() and ".." not in name.parts and name.parts[0] != "solution"
        if Path(folder, name).is_file()
    }
