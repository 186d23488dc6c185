"""Times `rdgrade grade` beside by_hand.py looped over the same class on the same cores.

python -m benchmarks.class_speed [--count 500] [--sample 24]
"""

import argparse
import random
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from benchmarks.check_speed import by_hand, seconds, start
from benchmarks.classes import mixed_sources, timed_grade, write_class
from grader.classroom.scheduling import all_cores


def loop_seconds(submissions: list[Path], scratch: str) -> float:
    """For each submission, with every core busy."""
    words, settings = by_hand()

    def one(folder: Path) -> float:
        began = time.perf_counter()
        start((words, settings | {"SUBMISSION": str(folder / "parser.py")}), scratch).wait()
        return time.perf_counter() - began

    seconds(by_hand(), scratch)
    with ThreadPoolExecutor(all_cores()) as threads:
        # A sum, so that a core that idles at the sample's end is not held against the loop.
        return sum(threads.map(one, submissions)) / len(submissions) / all_cores()


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("--count", type=int, default=500)
    parser.add_argument("--sample", type=int, default=24, help="how many the loop is timed on")
    options = parser.parse_args()
    count = options.count
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        source = write_class(scratch / "class", mixed_sources(count, scratch), count)
        run = timed_grade("arithmetic", source, scratch / "out", scratch)
        # With, without, without, with: a drift in the machine's speed then favours neither.
        bare = [
            timed_grade("arithmetic", source, scratch / each, scratch, "--no-sandbox").seconds
            for each in ("bare-1", "bare-2")
        ]
        contained = [run.seconds, timed_grade("arithmetic", source, scratch / "2", scratch).seconds]
        again = timed_grade("arithmetic", source, scratch / "out", scratch)
        sample = random.Random(0).sample(sorted(source.iterdir()), min(options.sample, count))
        loop = loop_seconds(sample, name) * count

    print(f"{count} submissions on {all_cores()} cores")
    print(f"by_hand.py, from a sample of {len(sample)}: {loop:.1f} s")
    print(f"rdgrade grade: {run.seconds:.1f} s, {loop / run.seconds:.1f}x faster")
    added = sum(contained) / sum(bare) - 1
    print(f"without the sandbox: {sum(bare) / 2:.1f} s, so it adds {added:.0%}")
    print(f"again, with nothing changed: {again.seconds:.1f} s")
    print(
        f"CPU time: {run.cpu_seconds:.1f} s, {run.main_cpu_seconds:.1f} s of it in the main process"
    )
    if theirs := run.student_seconds:
        ours = (run.cpu_seconds - theirs) / theirs
        print(f"students' own code: {theirs:.1f} s; our cost is {ours:.1f}x that")


if __name__ == "__main__":
    main()
