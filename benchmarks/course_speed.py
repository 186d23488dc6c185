"""Times a program with a process for each case beside its bare starts, and a Jack analyser.

python -m benchmarks.course_speed [FOLDER]

FOLDER holds a right JackAnalyzer.py. The project has none, since that is a course's homework.
"""

import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from benchmarks.language_speed import json_in_node
from benchmarks.timing import ROOT, ROUNDS, Time, by_hand, check, median, now, ratio, since, timed
from grader.languages.machine import usable_cores
from grader.spec.loading import load_assignment
from grader.suite.cache import suite_for


def bare_starts(texts: list[str], work: Path) -> Time:
    def start(text: str) -> None:
        # As a submission has it: a variable such as NODE_EXTRA_CA_CERTS slows every start.
        bare = {"PATH": os.environ["PATH"]}
        command = ["node", "parser.js"]
        subprocess.run(command, input=text.encode(), cwd=work, env=bare, capture_output=True)

    began = now()
    with ThreadPoolExecutor(usable_cores()) as pool:
        list(pool.map(start, texts))
    return since(began)


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        cache = os.environ["RDGRADE_CACHE"] = f"{scratch}/cache"
        for folder in sys.argv[1:]:
            jack = check(Path(folder).absolute(), cache, str(ROOT / "examples" / "jack"))
            pairs = [(timed(jack, scratch), timed(by_hand(), scratch)) for _ in range(ROUNDS + 1)]
            print(f"jack, cached: {_ratio_of(pairs[1:])} the baseline", flush=True)
        work, spec = json_in_node(Path(scratch))
        texts = [e.text for own in suite_for(load_assignment(spec)).cases.values() for e in own]
        node = check(work, cache, spec)
        pairs = [(timed(node, scratch), bare_starts(texts, work)) for _ in range(3)]
        print(f"a process a case: {_ratio_of(pairs)} {len(texts)} bare starts")


def _ratio_of(pairs: list[tuple[Time, Time]]) -> str:
    return ratio(*map(median, zip(*pairs, strict=True)))


if __name__ == "__main__":
    main()
