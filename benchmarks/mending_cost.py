"""The time that mending adds to a check, beside a run of by_hand.py.

python -m benchmarks.mending_cost [COUNT]
"""

import argparse
import random
import statistics
import tempfile
import time

from benchmarks.planted import Variant
from benchmarks.timing import LOX, SAMPLES, by_hand, seconds
from grader.languages.python.variants import variants
from grader.spec.loading import load_assignment


def added_seconds(variant: Variant) -> float | None:
    """None for one that turns out to be right."""
    taken = {}
    for mend in (False, True):
        began = time.perf_counter()
        result = variant.graded(mend=mend)
        taken[mend] = time.perf_counter() - began
    return taken[True] - taken[False] if result.findings else None


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("count", nargs="?", type=int, default=100, help="of lox's variants")
    of_lox = variants((LOX / "parser.py").read_text("utf-8"))
    random.Random(0).shuffle(of_lox)
    sources = {
        "arithmetic": [each.read_text("utf-8") for each in sorted(SAMPLES.glob("*/parser.py"))],
        "lox": of_lox[: arguments.parse_args().count],
    }
    with tempfile.TemporaryDirectory() as scratch:
        seconds(by_hand(), scratch)
        for name, own in sources.items():
            assignment, baselines, added = load_assignment(name), [], []
            Variant(assignment, name, own[0], ()).graded()
            for number, source in enumerate(own):
                if not number % 10:
                    baselines.append(seconds(by_hand(), scratch))
                added += filter(None, [added_seconds(Variant(assignment, name, source, ()))])
            baseline = statistics.median(baselines)
            median, most = statistics.median(added) / baseline, max(added) / baseline
            print(f"{name}, {len(added)} faulty: median {median:.2f}x baseline, most {most:.2f}x")
            print(f"  the baseline took {baseline:.2f} s")


if __name__ == "__main__":
    main()
