"""Holds the time and memory of `rdgrade grade` on a large class against a tenth of it.

python -m benchmarks.class_scaling [--count 5000]
"""

import argparse
import tempfile
from pathlib import Path

from benchmarks.classes import mixed_sources, timed_grade, write_class


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("--count", type=int, default=5000)
    large = parser.parse_args().count
    small = large // 10
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        # The large class repeats the small one's mixture, so that only the count differs.
        sources = mixed_sources(small, scratch)
        runs = []
        # The small class goes before and after, since the machine's speed drifts.
        for number, count in enumerate((small, large, small)):
            source = write_class(scratch / f"class-{number}", sources, count)
            runs.append(
                run := timed_grade("arithmetic", source, scratch / f"out-{number}", scratch)
            )
            print(
                f"{count:6} submissions: {run.seconds:6.1f} s, {run.cpu_seconds:6.1f} s of CPU, "
                f"{run.student_seconds:.1f} s of it the students'; "
                f"main process {run.main_cpu_seconds:.1f} s and {run.main_megabytes:.0f} MB"
            )
    before, whole, after = runs
    growth = 2 * whole.seconds / (before.seconds + after.seconds)
    # The students' own work grows exactly as the count does, so it shows how fast the machine was.
    theirs = 2 * whole.student_seconds / (before.student_seconds + after.student_seconds)
    print(f"{large / small:g}x the count takes {growth:.1f}x the time")
    print(f"the students' own code took {theirs:.1f}x the time")


if __name__ == "__main__":
    main()
