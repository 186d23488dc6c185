"""How many planted mistakes get their name as the first finding.

python -m benchmarks.naming
"""

import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import yaml

import grader

LANGUAGES = Path(__file__).parent.parent / "tests" / "samples" / "languages"


def planted(folder: Path) -> Iterator[tuple[str, str]]:
    """Each mistake's name, and the solution with that mistake in it."""
    for mistake in yaml.safe_load((folder / "planted.yaml").read_text("utf-8")):
        source = (folder / "solution" / "parser.py").read_text("utf-8")
        for edit in mistake.get("edits", [mistake]):
            if source.count(edit["old"]) != 1:
                raise ValueError(f"{folder.name}: {edit['old']!r} does not occur exactly once")
            source = source.replace(edit["old"], edit["new"])
        yield mistake["mistake"], source


def names_found(folder: Path, source: str) -> list[str]:
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "parser.py").write_text(source, "utf-8")
        return [finding["mistake"] for finding in grader.check(folder, scratch)["findings"]]


def main() -> None:
    counts: Counter[str] = Counter()
    for folder in sorted(LANGUAGES.iterdir()):
        for number, (name, source) in enumerate(planted(folder)):
            found = names_found(folder, source)
            verdict = (
                {name: "right", "other": "other"}.get(found[0], "wrong") if found else "missed"
            )
            counts.update(["planted", verdict, *["one finding"] * (len(found) == 1)])
            if found != [name]:
                print(f"{folder.name} {number}: {name} gives {found}")
    for key in ("planted", "right", "other", "wrong", "missed", "one finding"):
        print(f"{key:12}{counts[key]:5}{counts[key] / counts['planted']:8.1%}")


if __name__ == "__main__":
    main()
